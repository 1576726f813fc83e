"""Checks that IfcOpenShell reads the same from both files of each pair: ORIGINAL COPY..."""

import sys

import ifcopenshell


def plain(value: object) -> object:
    """A value that compares exactly: a reference by its number, and anything else with its type."""
    if isinstance(value, ifcopenshell.entity_instance):
        return value.id() or (value.is_a(), plain(value[0]))
    if isinstance(value, tuple):
        return [plain(member) for member in value]
    return repr(value)


def contents(path: str) -> dict[object, object]:
    model = ifcopenshell.open(path)
    description, name = model.header.file_description, model.header.file_name
    header = (model.schema_identifier, description.description, name.name, name.time_stamp, name.author)
    return {"header": header} | {each.id(): (each.is_a(), [plain(value) for value in each]) for each in model}


def main(paths: list[str]) -> None:
    for original, copy in zip(paths[::2], paths[1::2], strict=True):
        before, after = contents(original), contents(copy)
        for key in before | after:
            if before.get(key) != after.get(key):
                sys.exit(f"{original}: {key} was {before.get(key)} and is {after.get(key)}")
        print(len(before) - 1, "instances are the same")


if __name__ == "__main__":
    main(sys.argv[1:])
