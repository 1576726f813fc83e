"""Converts a model with IfcOpenShell's Migrator: migrate.py IN SCHEMA OUT."""

import contextlib
import sys

import ifcopenshell
from ifcopenshell.util.schema import Migrator


def main(source: str, schema: str, target: str) -> None:
    old, new, migrator = ifcopenshell.open(source), ifcopenshell.file(schema=schema), Migrator()
    for instance in old:
        # It fails on some instances, and goes on with the others.
        with contextlib.suppress(Exception):
            migrator.migrate(instance, new)
    new.write(target)


if __name__ == "__main__":
    main(*sys.argv[1:])
