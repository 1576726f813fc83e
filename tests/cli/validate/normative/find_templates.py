"""Prints the folder in which IfcOpenShell keeps buildingSMART's property templates."""

from pathlib import Path

import ifcopenshell

print(Path(ifcopenshell.__file__).parent / "util" / "schema")
