"""Prints what IfcOpenShell finds of each wall of a model: its name, volume, material and property sets."""

import sys

import ifcopenshell
import ifcopenshell.geom
from ifcopenshell.util import element, shape


def main(path: str) -> None:
    model, settings = ifcopenshell.open(path), ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    for wall in model.by_type("IfcWall"):
        mesh = ifcopenshell.geom.create_shape(settings, wall)
        corner = [round(float(value), 4) for value in shape.get_vertices(mesh.geometry).min(axis=0)]
        materials = [material.Name for material in element.get_materials(wall)]
        sets = element.get_psets(wall).items()
        properties = sorted((name, sorted(item for item in values.items() if item[0] != "id")) for name, values in sets)
        print(ascii((wall.Name, round(shape.get_volume(mesh.geometry), 4), corner, materials, properties)))


if __name__ == "__main__":
    main(sys.argv[1])
