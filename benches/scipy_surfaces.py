"""scipy_surfaces.py MODEL: evaluates the grids of generated/benches/surfaces.rs, each in one call of scipy."""

import sys
import time

import ifcopenshell
import numpy as np
from scipy.interpolate import NdBSpline

SIDE = 200
jobs: list[tuple[NdBSpline, np.ndarray]] = []
model = ifcopenshell.open(sys.argv[1])
for surface in model.by_type("IfcRationalBSplineSurfaceWithKnots"):
    points = np.array([[point.Coordinates for point in row] for row in surface.ControlPointsList])
    weights = np.array(surface.WeightsData)[..., np.newaxis]
    knots = (np.repeat(surface.UKnots, surface.UMultiplicities), np.repeat(surface.VKnots, surface.VMultiplicities))
    degrees = (surface.UDegree, surface.VDegree)
    steps = [np.linspace(knot[degree], knot[-degree - 1], SIDE) for knot, degree in zip(knots, degrees)]
    grid = np.stack(np.meshgrid(*steps, indexing="ij"), axis=-1).reshape(-1, 2)
    jobs.append((NdBSpline(knots, np.concatenate([points * weights, weights], axis=2), degrees), grid))

start = time.perf_counter()
for spline, grid in jobs:
    values = spline(grid)
    np.divide(values[:, :3], values[:, 3:])
seconds = time.perf_counter() - start
print(f"{len(jobs) * SIDE * SIDE / seconds:.0f} points a second\nown time: {seconds}")
