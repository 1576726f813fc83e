"""Prints what IfcOpenShell finds of each product: its GlobalId, name and properties, and with a second argument its mesh."""

import hashlib
import re
import sys

import ifcopenshell
import ifcopenshell.geom
from ifcopenshell.util import element


def mesh(product: ifcopenshell.entity_instance) -> str:
    if not any(it.RepresentationIdentifier == "Body" for it in getattr(product.Representation, "Representations", [])):
        return ""
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), product)
    points = [round(value, 6) + 0.0 for value in (*shape.geometry.verts, *shape.transformation.matrix)]
    return "mesh " + hashlib.sha256(repr((points, shape.geometry.faces)).encode()).hexdigest()


def main(path: str, has_meshes: bool) -> None:
    model = ifcopenshell.open(path)
    for product in sorted(model.by_type("IfcProduct"), key=lambda product: product.id()):
        sets = element.get_psets(product).items()
        values = sorted((name or "", sorted(it for it in values.items() if it[1] is not None)) for name, values in sets)
        # A count was a NUMBER, and is now an INTEGER.
        text = re.sub(r"(?<=\d)\.0\)", ")", ascii((product.id(), product.GlobalId, product.Name, values)))
        print(text, mesh(product) if has_meshes else "")


if __name__ == "__main__":
    main(sys.argv[1], len(sys.argv) > 2)
