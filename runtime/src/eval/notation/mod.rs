//! What lets generated rules read like their EXPRESS. It all forwards to the operators.

mod attribute;
mod initialiser;
mod path;
mod scalar;

pub use attribute::Attribute;
pub use initialiser::{Values, bag, copies, list, set};
pub use path::Path;
pub use scalar::Literal;

use super::{Operand, Value};

/// What can go into a place of the kind `T`. If it is of another kind, it arrives as `?`.
pub trait Fits<T> {
    /// As [`Operand::narrow`].
    fn fit(&self) -> T;
}

impl<V: Clone + Into<Value>, T: Operand> Fits<T> for V {
    #[inline]
    fn fit(&self) -> T {
        T::narrow(self.clone().into())
    }
}
