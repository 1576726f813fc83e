"""Samples the rational B-spline surfaces of a model with scipy, reading them with IfcOpenShell.

Prints a line for each: its number, then u, v, the point and both derivatives for each sample.
"""

import sys
from collections.abc import Iterator

import ifcopenshell
import numpy as np
from scipy.interpolate import NdBSpline


def samples(surface: ifcopenshell.entity_instance) -> Iterator[float]:
    points = np.array([[point.Coordinates for point in row] for row in surface.ControlPointsList])
    weights = np.array(surface.WeightsData)[..., np.newaxis]
    knots = (np.repeat(surface.UKnots, surface.UMultiplicities), np.repeat(surface.VKnots, surface.VMultiplicities))
    degrees = (surface.UDegree, surface.VDegree)
    spline = NdBSpline(knots, np.concatenate([points * weights, weights], axis=2), degrees)

    us, vs = (np.linspace(knot[degree], knot[-degree - 1], 9) for knot, degree in zip(knots, degrees))
    for u in us:
        for v in vs:
            value = spline([u, v])
            point = value[:3] / value[3]
            yield from (u, v, *point)
            for order in ((1, 0), (0, 1)):
                slope = spline([u, v], nu=order)
                yield from (slope[:3] - slope[3] * point) / value[3]


def main(path: str) -> None:
    model = ifcopenshell.open(path)
    for surface in model.by_type("IfcRationalBSplineSurfaceWithKnots"):
        print(surface.id(), *map(float, samples(surface)))


if __name__ == "__main__":
    main(sys.argv[1])
