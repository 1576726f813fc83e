"""Prints how many findings of a JSON report name an element, and each that IfcOpenShell does not give to it."""

import json
import sys
from pathlib import Path

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util import element as elements


def parts(model: ifcopenshell.file, element: entity_instance) -> set[int]:
    """The element, its shapes, and the properties and quantities of it, its type and its materials."""
    sets = elements.get_psets(element)
    roots = [model.by_id(values["id"]) for values in sets.values()]
    roots += [material_set for material in elements.get_materials(element) for material_set in material.HasProperties]
    roots += getattr(element, "RepresentationMaps", None) or []
    roots += [shape for shape in [getattr(element, "Representation", None)] if shape]
    return {element.id()} | {part.id() for root in roots for part in model.traverse(root)}


def main(model_path: str, report_path: str) -> None:
    model = ifcopenshell.open(model_path)
    findings = json.loads(Path(report_path).read_text())["files"][0]["findings"]
    kinds = ("IfcPhysicalQuantity", "IfcProperty", "IfcRepresentation")
    findings = [it for it in findings if any(model.by_id(it["instance"]).is_a(kind) for kind in kinds)]
    for finding in findings:
        ours = finding["element"]
        element = model.by_guid(ours["id"])
        if (element.id(), element.Name) != (ours["instance"], ours["name"]) or finding["instance"] not in parts(model, element):
            print("differs:", finding)
    print(len(findings), "compared")


if __name__ == "__main__":
    main(*sys.argv[1:])
