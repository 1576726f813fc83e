"""peers.py QUESTION MODEL: prints what scipy or IfcOpenShell makes of a model, a line for each answer."""

import math
import sys
from collections.abc import Callable, Iterator

import ifcopenshell
import ifcopenshell.geom
import numpy as np
from ifcopenshell import ifcopenshell_wrapper as wrapper
from ifcopenshell.util import element, placement
from scipy.integrate import quad
from scipy.interpolate import BSpline

Lines = Iterator[list[object]]
TERMS = ["Constant", "Linear", "Quadratic", "Cubic", "Quartic", "Quintic", "Sextic", "Septic"]


def splines(model: ifcopenshell.file) -> Lines:
    """The parameter, the point and the derivative."""
    for curve in model.by_type("IfcBSplineCurveWithKnots"):
        points = np.array([(*point.Coordinates, 0.0)[:3] for point in curve.ControlPointsList])
        weights = np.array(getattr(curve, "WeightsData", [1.0] * len(points)))[:, np.newaxis]
        knots = np.repeat(curve.Knots, curve.KnotMultiplicities)
        spline = BSpline(knots, np.hstack([points * weights, weights]), curve.Degree)
        for t in np.linspace(knots[curve.Degree], knots[-curve.Degree - 1], 12):
            value, slope = spline(t), spline(t, nu=1)
            point = value[:3] / value[3]
            yield [curve.id(), t, *point, *((slope[:3] - slope[3] * point) / value[3])]


def spirals(model: ifcopenshell.file) -> Lines:
    """The distance and the point, by integrating the curvature twice. Each segment starts at the origin, along x."""
    for segment in model.by_type("IfcCurveSegment"):
        spiral, start, length = segment.ParentCurve, segment.SegmentStart[0], segment.SegmentLength[0]
        terms = [getattr(spiral, f"{name}Term", None) for name in TERMS]
        terms[1] = getattr(spiral, "ClothoidConstant", terms[1])

        def curvature(s: float) -> float:
            waves = math.cos(math.pi * s / length) / getattr(spiral, "CosineTerm", math.inf)
            waves += math.sin(2 * math.pi * s / length) / getattr(spiral, "SineTerm", math.inf)
            return waves + sum(term * s**power / abs(term) ** (power + 2) for power, term in enumerate(terms) if term)

        def integral(function: Callable[[float], float], end: float) -> float:
            return quad(function, start, end, epsabs=1e-12, epsrel=1e-12, limit=200)[0]

        for distance in np.linspace(0, length, 5):
            parts = (integral(lambda s: part(integral(curvature, s)), start + distance) for part in (math.cos, math.sin))
            yield [segment.id(), distance, *parts]


def alignments(model: ifcopenshell.file) -> Lines:
    """The distance in plan and the point."""
    settings = ifcopenshell.geom.settings()
    for curve in model.by_type("IfcCompositeCurve"):
        function = wrapper.map_shape(settings, getattr(curve, "wrapped_data", curve))
        evaluator = wrapper.function_item_evaluator(settings, function)
        for distance in np.linspace(function.start(), function.end(), 200):
            yield [curve.id(), distance, *np.array(evaluator.evaluate(distance))[:3, 3]]


def placements(model: ifcopenshell.file) -> Lines:
    """The matrix, by columns."""
    for product in model.by_type("IfcProduct"):
        yield [product.id(), *placement.get_local_placement(product.ObjectPlacement)[:3].T.flatten()]


def properties(model: ifcopenshell.file) -> Lines:
    """The set's name, the property's and the value, with text as the hex digits of its UTF-8."""

    def spelt(value: object) -> str:
        if isinstance(value, (list, tuple)):
            return ",".join(map(spelt, value))
        if isinstance(value, ifcopenshell.entity_instance):
            return f"#{value.id()}"
        return value.encode().hex() if isinstance(value, str) else str(np.float64(value).view(np.uint64))

    for product in model.by_type("IfcObjectDefinition"):
        for name, values in element.get_psets(product).items():
            for key, value in values.items():
                if key != "id" and value is not None:
                    yield [product.id(), spelt(name or ""), spelt(key), "complex" if isinstance(value, dict) else spelt(value)]


if __name__ == "__main__":
    questions = {it.__name__: it for it in (splines, spirals, alignments, placements, properties)}
    for line in questions[sys.argv[1]](ifcopenshell.open(sys.argv[2])):
        print(*line)
