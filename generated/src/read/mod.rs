//! Reads instances into curves, surfaces and placements.

mod alignment;
mod composite;
mod curve;
pub(crate) mod frame;
pub(crate) mod measures;
pub(crate) mod node;
mod owner;
mod placement;
pub(crate) mod precision;
mod profile;
mod spline;
mod surface;
mod unit;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use express_runtime::{AnyModel, Instance};
use glam::{DAffine3, DVec3};

#[cfg(feature = "convert")]
pub(crate) use composite::circle_through;
pub(crate) use composite::segments;
#[cfg(any(feature = "convert", feature = "normative"))]
pub(crate) use composite::{indexed_points, indexed_segments};
pub(crate) use curve::trim;
pub use measures::Units;
pub use unit::length_unit;

use crate::geometry::{Curve, Error, ErrorKind, Surface};
use node::Node;

/// How many levels deep curves and surfaces may be defined in terms of others.
const MOST_LEVELS: usize = 64;
/// How many levels a curve counts for if each of its points needs many evaluations of its basis.
const COSTLY: usize = 16;
/// How many levels a cant counts for. It is costly only if it is offset from its base, and the limit must allow two
/// offset curves on a cant on a gradient.
const CANT_LEVELS: usize = 12;
/// How many instances one curve or surface may be read from. An instance counts each time that it is used.
const MOST_PARTS: usize = 1 << 18;

/// Evaluates the curves, surfaces, points and placements of one model, using its plane angle unit and precision.
///
/// It reads attributes by name, so the model can be of any version of IFC and from any bindings, whole or a subset. You
/// can pass a reference to any view for an [`Instance`], and a reference to any `Model` for an [`AnyModel`].
#[derive(Debug, Clone, Copy)]
pub struct Geometry {
    angle_unit: f64,
    common_precision: Option<f64>,
}

impl Geometry {
    /// Prepares to evaluate the geometry of `model`, by finding its plane angle unit and its precision.
    ///
    /// The unit comes from the project's unit assignment or, in a model without a project, from any unit assignment. If
    /// none is assigned, angles are in radians.
    ///
    /// # Errors
    ///
    /// If the unit cannot be read or converted to radians, or if different units are assigned.
    pub fn new(model: &AnyModel) -> Result<Self, Error> {
        Ok(Self { angle_unit: unit::angle_unit(model)?, common_precision: precision::common(model) })
    }

    /// The size of the model's plane angle unit in radians.
    pub fn angle_unit(&self) -> f64 {
        self.angle_unit
    }

    /// Reads an IfcCurve, or an IfcCurveSegment by itself.
    ///
    /// # Errors
    ///
    /// If the instance, or another that it needs, is unsupported or invalid.
    pub fn curve(&self, curve: &Instance<'_>) -> Result<Curve, Error> {
        self.reader().curve(Node(*curve))
    }

    /// Reads an IfcSurface.
    ///
    /// # Errors
    ///
    /// If the instance, or another that it needs, is unsupported or invalid.
    pub fn surface(&self, surface: &Instance<'_>) -> Result<Surface, Error> {
        self.reader().surface(Node(*surface))
    }

    /// Returns the position of an IfcPoint. The point can be given by coordinates, by parameters on a curve or a
    /// surface, or by a distance along a curve.
    ///
    /// # Errors
    ///
    /// If the instance, or another that it needs, is unsupported or invalid.
    pub fn point(&self, point: &Instance<'_>) -> Result<DVec3, Error> {
        self.reader().point(Node(*point))
    }

    /// Returns the transformation from the coordinates of an IfcProduct or an IfcObjectPlacement to world coordinates,
    /// in the model's length unit. For a product without a placement, it is the identity.
    ///
    /// # Errors
    ///
    /// If the instance, or another that it needs, is unsupported or invalid, or if the alignments or grids that a
    /// placement rests on stand in different places.
    pub fn placement(&self, product: &Instance<'_>) -> Result<DAffine3, Error> {
        self.reader().world_placement(Node(*product))
    }

    /// Reads an IfcPlacement.
    pub(crate) fn frame(&self, placement: Node<'_>) -> Result<DAffine3, Error> {
        self.reader().frame(placement)
    }

    /// Reads an IfcPlacement, and keeps any curve that it lies on in `curves`, for the placements that follow.
    #[cfg(feature = "normative")]
    pub(crate) fn frame_along(&self, placement: Node<'_>, curves: &mut Positioning) -> Result<DAffine3, Error> {
        let mut reader = Reader { positioning: std::mem::take(curves), ..self.reader() };
        let frame = reader.frame(placement);
        *curves = reader.positioning;
        frame
    }

    /// Reads a curve in the u and v of the surface that it bounds.
    pub(crate) fn boundary(&self, curve: Node<'_>, surface: Node<'_>) -> Result<Curve, Error> {
        self.reader().bounding(Some(surface), |reader| reader.curve(curve))
    }

    fn reader(&self) -> Reader {
        Reader {
            angle_unit: self.angle_unit,
            open: Vec::new(),
            levels: 0,
            parts: 0,
            bounded_surface: None,
            common_precision: self.common_precision,
            positioning: HashMap::new(),
        }
    }
}

/// The state of reading one curve, surface, point or placement.
struct Reader {
    angle_unit: f64,
    /// The precision of the whole model, or `None` if its contexts disagree.
    common_precision: Option<f64>,
    /// The instances that are being read, the outermost first.
    open: Vec<u64>,
    levels: usize,
    parts: usize,
    /// The surface whose boundary is being read. Curves on that surface are then read in its u and v.
    bounded_surface: Option<u64>,
    /// A cache of the curves that points by distance lie on, each with its precision. Without it, a curve whose
    /// segments are all placed along another would take quadratic time.
    positioning: Positioning,
}

pub(crate) type Positioning = HashMap<u64, (Rc<Curve>, f64)>;

impl Reader {
    /// Reads a part with `read`. Fails if the part is already being read, which is a cycle, or if a limit is exceeded.
    fn nested<T>(
        &mut self,
        node: Node<'_>,
        levels: usize,
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.open.contains(&node.0.own_number()) {
            return Err(node.error(ErrorKind::Cycle));
        } else if self.levels + levels > MOST_LEVELS {
            return Err(node.error(ErrorKind::TooComplex));
        }
        self.count(node, 0)?;
        self.open.push(node.0.own_number());
        self.levels += levels;
        let result = read(self);
        self.levels -= levels;
        self.open.pop();
        result
    }

    /// Counts an instance that has this many `points` against [`MOST_PARTS`].
    fn count(&mut self, node: Node<'_>, points: usize) -> Result<(), Error> {
        self.parts += 1 + points / 32;
        if self.parts > MOST_PARTS { Err(node.error(ErrorKind::TooComplex)) } else { Ok(()) }
    }
}

/// The instances met along a chain of references, to detect a cycle.
#[derive(Default)]
struct Trail(HashSet<u64>);

impl Trail {
    fn visit(&mut self, node: Node<'_>) -> Result<(), Error> {
        if self.0.insert(node.0.own_number()) { Ok(()) } else { Err(node.error(ErrorKind::Cycle)) }
    }
}
