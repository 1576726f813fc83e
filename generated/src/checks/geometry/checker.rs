//! The state of checking one batch: the shapes that have been read, and the findings about the current item.

use std::rc::Rc;

use express_runtime::{AnyModel, Finding, Severity};
use foldhash::HashMap;
use glam::DVec3;

use super::Test;
use super::rules::Rule;
use super::shells::Closed;
use super::tolerance::Tolerances;
use super::words::Size;
use crate::Geometry;
use crate::geometry::{Curve, Error, Surface};
use crate::read::node::Node;

/// Below this angle in radians, two directions count as one. Files often round a direction to five or six digits.
const SAME_DIRECTION: f64 = 1e-4;
/// The share of a coordinate that computing a point can lose to rounding.
const NOISE: f64 = 16.0 * f64::EPSILON;

pub struct Checker<'m> {
    pub geometry: Geometry,
    /// What is known of the shells that have been checked, for the solids that they bound.
    pub shells: HashMap<Node<'m>, Option<Closed>>,
    /// The curves that linear placements lie on.
    #[cfg(feature = "normative")]
    pub positioning: crate::read::Positioning,
    tolerances: Tolerances<'m>,
    curves: HashMap<Node<'m>, Result<Rc<Curve>, Error>>,
    surfaces: HashMap<Node<'m>, Result<Rc<Surface>, Error>>,
    item: Option<Node<'m>>,
    findings: Vec<Finding>,
}

impl<'m> Checker<'m> {
    pub fn new(model: &'m AnyModel, geometry: Geometry) -> Self {
        let (shells, curves, surfaces, findings) = Default::default();
        Self {
            geometry,
            shells,
            #[cfg(feature = "normative")]
            positioning: Default::default(),
            tolerances: Tolerances::of(model),
            curves,
            surfaces,
            item: None,
            findings,
        }
    }

    /// Runs a test. Returns its findings, and the error that kept it from finishing.
    pub fn run(&mut self, item: Node<'m>, test: Test) -> (Vec<Finding>, Option<Error>) {
        self.item = Some(item);
        let failure = test(self, item).err();
        (std::mem::take(&mut self.findings), failure)
    }

    pub fn curve(&mut self, curve: Node<'m>) -> Result<Rc<Curve>, Error> {
        self.curves.entry(curve).or_insert_with(|| self.geometry.curve(&curve.0).map(Rc::new)).clone()
    }

    pub fn surface(&mut self, surface: Node<'m>) -> Result<Rc<Surface>, Error> {
        self.surfaces.entry(surface).or_insert_with(|| self.geometry.surface(&surface.0).map(Rc::new)).clone()
    }

    /// The distance within which two points of the current item count as the same.
    pub fn precision(&mut self) -> f64 {
        self.item.map_or(self.tolerances.range[0], |item| self.tolerances.of_item(item))
    }

    /// Whether a distance is beyond the precision. `near` is a point where it was measured, whose coordinates limit
    /// how exact the measure can be.
    pub fn exceeds(&mut self, distance: f64, near: DVec3) -> bool {
        let ([least, most], distance) = (self.tolerances.range, distance - NOISE * near.abs().max_element());
        // A distance that has overflowed is beyond any precision.
        distance.is_nan() || distance > least && (distance > most || distance > self.precision())
    }

    /// Whether an angle between two parts, the shorter of which has this length, makes a corner.
    pub fn is_corner(&mut self, angle: f64, length: f64) -> bool {
        angle > SAME_DIRECTION && self.exceeds(angle * length, DVec3::ZERO)
    }

    /// Whether two directions with this sine between them stay within the precision of each other over `length`.
    pub fn is_parallel(&mut self, sine: f64, length: f64) -> bool {
        let length = if sine <= 0.1 * SAME_DIRECTION { length.min(1.0) } else { length };
        !self.exceeds(sine * length, DVec3::ONE)
    }

    /// Reports a measured miss, and adds the precision to the message.
    pub fn miss(&mut self, rule: &Rule, message: String) {
        let precision = Size(self.precision());
        self.error(rule, format!("{message}, and the precision is {precision}"));
    }

    pub fn error(&mut self, rule: &Rule, message: String) {
        self.report(rule, Severity::Error, message);
    }

    /// Reports what buildingSMART's own examples do as a matter of habit.
    pub fn warning(&mut self, rule: &Rule, message: String) {
        self.report(rule, Severity::Warning, message);
    }

    /// Keeps only the first finding of each rule and severity about an item.
    fn report(&mut self, rule: &Rule, severity: Severity, message: String) {
        if !self.findings.iter().any(|it| it.severity == severity && it.rule.as_deref() == Some(rule.name)) {
            let mut finding = Finding::proposition(rule.name, message);
            (finding.severity, finding.description) = (severity, Some(rule.description.to_owned()));
            self.findings.push(finding);
        }
    }
}
