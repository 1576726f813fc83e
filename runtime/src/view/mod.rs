//! The typed layer over a model, which generated structs and views plug into.

mod binary;
mod bridge;
mod call;
mod constructed;
mod content;
mod data;
mod debug;
mod field;
mod id;
mod instance;
mod list;
mod macros;
mod record;
mod select;
#[cfg(feature = "serde")]
mod serde;
mod stand_in;

pub use binary::{Binary, BinaryRef};
pub use bridge::{Verdict, check_global_rule, check_type_rule, native, native_argument};
pub use call::{Argument, Returned, call_exposed};
pub use content::Content;
pub use data::{Bindings, Data, Entity, Generic, Is, View};
pub use field::Field;
pub use id::{AnyId, Attribute, FromId, Id, attribute};
pub use instance::Instance;
pub use list::{Iter, List};
pub use record::Reader;
pub use select::{Plain, ToContent};

pub(crate) use constructed::is_constructed_number;
