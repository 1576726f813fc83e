"""IFC4 models whose shape invites quadratic cost. Each function gives the records for a size."""

import math
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

Shape = Callable[[int], Iterator[str]]


def guid(number: int) -> str:
    return f"'{number:022d}'"


def references(numbers: Iterable[int]) -> str:
    return "(" + ",".join(f"#{number}" for number in numbers) + ")"


def relationship(members: int) -> Iterator[str]:
    """One relationship that relates every wall."""
    yield f"#1=IFCBUILDINGSTOREY({guid(1)},$,$,$,$,$,$,$,$,$);"
    walls = range(3, 3 + members)
    yield f"#2=IFCRELCONTAINEDINSPATIALSTRUCTURE({guid(2)},$,$,$,{references(walls)},#1);"
    yield from (f"#{wall}=IFCWALL({guid(wall)},$,$,$,$,$,$,$,$);" for wall in walls)


def property_set(members: int) -> Iterator[str]:
    """One SET, whose rule collects the names of the members in another."""
    properties = range(2, 2 + members)
    yield f"#1=IFCPROPERTYSET({guid(1)},$,'Set',$,{references(properties)});"
    yield from (f"#{each}=IFCPROPERTYSINGLEVALUE('P{each}',$,IFCREAL(1.),$);" for each in properties)


def control_net(points: int) -> Iterator[str]:
    """A square net, which IfcMakeArrayOfArray assigns into an array member by member."""
    side = math.isqrt(points)
    rows = ",".join(references(range(2 + row * side, 2 + (row + 1) * side)) for row in range(side))
    weights = ",".join(["(" + ",".join(["1."] * side) + ")"] * side)
    repeats = "(" + ",".join(["2", *["1"] * (side - 2), "2"]) + ")"
    knots = "(" + ",".join(f"{knot}." for knot in range(side)) + ")"
    yield (
        f"#1=IFCRATIONALBSPLINESURFACEWITHKNOTS(1,1,({rows}),.UNSPECIFIED.,.F.,.F.,.F.,"
        f"{repeats},{repeats},{knots},{knots},.UNSPECIFIED.,({weights}));"
    )
    yield from (f"#{2 + at}=IFCCARTESIANPOINT(({at // side}.,{at % side}.,0.));" for at in range(side * side))


def boolean_chain(length: int) -> Iterator[str]:
    """Boolean results, each the first operand of the one before."""
    yield "#1=IFCCARTESIANPOINT((0.,0.,0.));\n#2=IFCAXIS2PLACEMENT3D(#1,$,$);\n#3=IFCBLOCK(#2,1.,1.,1.);"
    last = 3 + length
    yield from (f"#{at}=IFCBOOLEANRESULT(.UNION.,#{at + 1 if at < last else 3},#3);" for at in range(4, last + 1))


SHAPES: dict[str, tuple[Shape, int]] = {
    "relationship": (relationship, 200_000),
    "set": (property_set, 100_000),
    "control net": (control_net, 300 * 300),
    "boolean chain": (boolean_chain, 20_000),
}


def write(shape: Shape, size: int, path: Path) -> None:
    with path.open("w") as file:
        file.write("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n")
        file.write("FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n")
        file.writelines(f"{record}\n" for record in shape(size))
        file.write("ENDSEC;\nEND-ISO-10303-21;\n")


if __name__ == "__main__":
    write(SHAPES[sys.argv[1]][0], int(sys.argv[2]), Path(sys.argv[3]))
