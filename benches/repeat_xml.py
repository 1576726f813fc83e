"""Writes an ifcXML file with its instances repeated under new ids: SOURCE COPIES OUTPUT."""

import re
import sys
from pathlib import Path


def main(source: Path, copies: int, output: Path) -> None:
    text = source.read_text(encoding="utf-8-sig")
    start, end = text.index("<Ifc"), text.rindex("</uos" if "</uos" in text else "</ifcXML")
    parts = re.split(r'(?<=="i)(\d+)(?=")', text[start:end])
    numbers = [int(number) for number in parts[1::2]]
    with output.open("w", encoding="utf-8") as out:
        out.write(text[:start])
        for offset in range(0, copies * max(numbers), max(numbers)):
            parts[1::2] = [str(number + offset) for number in numbers]
            out.write("".join(parts))
        out.write(text[end:])


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]))
