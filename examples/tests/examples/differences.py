"""Prints how IfcOpenShell sees the products of results differ from those of their source.

Usage: differences.py [--meshes] SOURCE RESULT... Products are matched by GlobalId, and lengths are compared in metres.
"""

import math
import os
import sys
from collections.abc import Iterator

import ifcopenshell
import ifcopenshell.geom
from ifcopenshell import entity_instance as Instance
from ifcopenshell.util import element, shape, unit

Facts = dict[str, object]


def colours(model: ifcopenshell.file, product: Instance) -> list[object]:
    """The colours and the layers on the items of a product's shape, and the colours of its materials."""
    roots = [product.Representation] if product.Representation else []
    roots += [it for material in element.get_materials(product) if material for it in material.HasRepresentation]
    parts = [part for root in roots for part in model.traverse(root)]
    styled = [it for part in parts for it in getattr(part, "StyledByItem", [])] + parts
    found = [it for item in styled if item.is_a("IfcStyledItem") for it in model.traverse(item)]
    inverses = ("LayerAssignments", "LayerAssignment")
    layers = [it for part in parts for name in inverses for it in getattr(part, name, [])]
    return [sorted({tuple(it)[1:] for it in found if it.is_a("IfcColourRgb")}), sorted({it.Name for it in layers})]


def properties(model: ifcopenshell.file, product: Instance) -> Facts:
    def in_si(verbose: object) -> object:
        if not isinstance(verbose, dict) or not isinstance(verbose.get("value"), (int, float)):
            return verbose.get("value") if isinstance(verbose, dict) and "value" in verbose else None
        holder = model.by_id(verbose["id"])
        if holder.is_a("IfcRoot"):
            return verbose["value"]
        kind = getattr(unit.get_property_unit(holder, model), "UnitType", None)
        has_own_unit = getattr(holder, "Unit", None)
        is_scaled = kind in ("LENGTHUNIT", "AREAUNIT", "VOLUMEUNIT", "PLANEANGLEUNIT") and not has_own_unit
        return verbose["value"] * (unit.calculate_unit_scale(model, kind) if is_scaled else 1)

    sets = element.get_psets(product, verbose=True).items()
    return {f"{name}.{key}": in_si(value) for name, values in sets for key, value in values.items() if key != "id"}


def meshes(model: ifcopenshell.file) -> Iterator[tuple[str, list[float]]]:
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    iterator = ifcopenshell.geom.iterator(settings, model, os.cpu_count())
    while iterator.initialize():
        mesh = iterator.get()
        points = shape.get_vertices(mesh.geometry)
        if len(points):
            yield mesh.guid, [*points.min(axis=0), *points.max(axis=0), shape.get_area(mesh.geometry)]
        if not iterator.next():
            break


def facts(path: str, has_meshes: bool) -> dict[str, Facts]:
    model, found = ifcopenshell.open(path), {}
    for product in model.by_type("IfcProduct"):
        parent = element.get_parent(product)
        found[product.GlobalId] = properties(model, product) | {
            "type": getattr(element.get_type(product), "GlobalId", None),
            "parent": parent and ("the project" if parent.is_a("IfcProject") else parent.GlobalId),
            "materials": [it.Name for it in element.get_materials(product) if it],
            "colours": colours(model, product),
        }
    for guid, mesh in meshes(model) if has_meshes else []:
        found[guid]["mesh"] = mesh
    return found


def is_same(one: object, other: object) -> bool:
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(is_same, one, other))
    if isinstance(one, (int, float)) and isinstance(other, (int, float)):
        return math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-6)
    return one == other


def main(paths: list[str], has_meshes: bool) -> None:
    source, seen = facts(paths[0], has_meshes), set()
    for path in paths[1:]:
        result = facts(path, has_meshes)
        seen |= result.keys()
        for guid in (it for it in source if it in result):
            for key in sorted(source[guid] | result[guid]):
                if not is_same(source[guid].get(key), result[guid].get(key)):
                    print(ascii(f"{key} of {guid}: {source[guid].get(key)} is now {result[guid].get(key)}")[1:-1])
    print(len(source.keys() & seen), "kept,", len(source.keys() - seen), "missing,", len(seen - source.keys()), "new")


if __name__ == "__main__":
    main([it for it in sys.argv[1:] if it != "--meshes"], "--meshes" in sys.argv)
