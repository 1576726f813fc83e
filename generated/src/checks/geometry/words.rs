//! How findings write numbers, places and instances.

use std::fmt;

use glam::DVec3;

use crate::read::node::Node;

/// A measured number, which is shown with three significant digits.
pub struct Size(pub f64);

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded = format!("{:.2e}", self.0).parse().unwrap_or(self.0);
        if rounded == 0.0 || (1e-3..1e6).contains(&f64::abs(rounded)) {
            write!(f, "{rounded}")
        } else {
            write!(f, "{rounded:e}")
        }
    }
}

/// A point, in the coordinates of its item. A z of 0 is left out.
pub struct Place(pub DVec3);

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        let [x, y, z] = self.0.to_array().map(|it| (it * 1e6).round() / 1e6 + 0.0);
        if self.0.z == 0.0 { write!(f, "({x}, {y})") } else { write!(f, "({x}, {y}, {z})") }
    }
}

/// An angle in radians, which is shown in degrees.
pub struct Angle(pub f64);

impl fmt::Display for Angle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} degrees", Size(self.0.to_degrees()))
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0.number())
    }
}
