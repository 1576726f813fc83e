"""Prints the take-off of the example `take_off`, as IfcOpenShell finds it."""

import sys
from collections import defaultdict

import ifcopenshell
from ifcopenshell.util import element, unit

model = ifcopenshell.open(sys.argv[1])
totals: dict[tuple[str, str, str], float] = defaultdict(float)
for product in model.by_type("IfcElement"):
    storey = product
    while storey and not storey.is_a("IfcBuildingStorey"):
        storey = element.get_parent(storey)
    place = (getattr(storey, "Name", None) or "-", product.is_a())
    totals[*place, "count"] += 1
    for quantities in element.get_psets(product, qtos_only=True, verbose=True).values():
        for name, quantity in quantities.items():
            if name != "id" and "value" in quantity:
                kind = quantity["class"].removeprefix("IfcQuantity").upper().replace("WEIGHT", "MASS") + "UNIT"
                scale = 1 if kind == "COUNTUNIT" else unit.calculate_unit_scale(model, kind)
                totals[*place, name] += quantity["value"] * scale
for key, total in totals.items():
    print(*key, f"{total:.3f}", sep="\t")
