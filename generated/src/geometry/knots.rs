//! The B-spline basis functions of one parameter.

use super::ErrorKind;
use super::domain::Parameter;

/// The work for each point grows as the square of the degree.
const MAX_DEGREE: usize = 1000;

/// A knot vector that suits its degree and its number of control points.
#[derive(Debug, Clone)]
pub(crate) struct Knots {
    degree: usize,
    /// Each knot as often as its multiplicity says.
    knots: Vec<f64>,
}

/// One basis function at one parameter.
#[derive(Debug, Clone, Copy)]
pub(super) struct Basis {
    /// The index of its control point.
    pub index: usize,
    pub value: f64,
    pub slope: f64,
}

impl Knots {
    pub fn new(degree: i64, multiplicities: &[i64], distinct: &[f64], points: usize) -> Result<Self, ErrorKind> {
        let ensure = |holds: bool, otherwise| if holds { Ok(()) } else { Err(ErrorKind::Invalid(otherwise)) };
        let degree = usize::try_from(degree).unwrap_or(0);
        ensure((1..points).contains(&degree), "a degree is below 1, or not below the number of control points")?;
        if degree > MAX_DEGREE {
            return Err(ErrorKind::Unsupported);
        }
        ensure(multiplicities.len() == distinct.len(), "it has not one multiplicity for each knot")?;
        ensure(distinct.is_sorted_by(|a, b| a < b), "its knots do not rise")?;

        let (mut knots, needed) = (Vec::new(), points + degree + 1);
        for (position, (&knot, &multiplicity)) in distinct.iter().zip(multiplicities).enumerate() {
            let is_end = position == 0 || position == distinct.len() - 1;
            let count = usize::try_from(multiplicity).unwrap_or(0);
            ensure((1..=degree + usize::from(is_end)).contains(&count), "a multiplicity does not suit the degree")?;
            ensure(knots.len() + count <= needed, "it has too many knots for its degree and control points")?;
            knots.extend(std::iter::repeat_n(knot, count));
        }
        ensure(knots.len() == needed, "it has too few knots for its degree and control points")?;
        ensure(knots[degree] < knots[points], "its knots leave no domain")?;
        if (knots[needed - 1] - knots[0]).is_finite() { Ok(Self { degree, knots }) } else { Err(ErrorKind::Overflow) }
    }

    /// The number of control points.
    pub(super) fn points(&self) -> usize {
        self.knots.len() - self.degree - 1
    }

    /// The parameters between which the functions sum to 1. Unclamped knots reach beyond them.
    pub(super) fn ends(&self) -> [f64; 2] {
        [self.knots[self.degree], self.knots[self.points()]]
    }

    /// The index of the knot that starts the piece, never an empty one, to which `t` belongs.
    fn span(&self, t: Parameter) -> usize {
        let [start, end] = self.ends();
        let t = t.nudged().max(start);
        self.knots.partition_point(|&knot| knot <= t && knot < end) - 1
    }

    /// The `degree + 1` functions that can be other than 0 at `t`, by the recurrence of Cox and de Boor.
    pub(super) fn basis(&self, t: Parameter) -> Vec<Basis> {
        let span = self.span(t);
        let mut functions: Vec<_> =
            (span - self.degree..=span).map(|index| Basis { index, value: 0.0, slope: 0.0 }).collect();
        functions[self.degree].value = 1.0;
        for degree in 1..=self.degree {
            // Each function of the degree below hands one share to itself and one to the function before it.
            for position in self.degree + 1 - degree..=self.degree {
                let Basis { index, value, .. } = functions[position];
                let (low, high) = (self.knots[index], self.knots[index + degree]);
                let share = value / (high - low);
                let slope = if degree == self.degree { degree as f64 * share } else { 0.0 };
                functions[position - 1].value += (high - t.value) * share;
                functions[position - 1].slope -= slope;
                functions[position] = Basis { index, value: (t.value - low) * share, slope };
            }
        }
        functions
    }
}
