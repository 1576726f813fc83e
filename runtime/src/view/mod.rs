//! The typed layer over a model, which generated structs and views plug into.

mod binary;
mod bridge;
mod call;
mod constructed;
mod content;
mod data;
mod debug;
mod entity;
mod error;
mod field;
mod glue;
mod handle;
mod id;
mod instance;
mod list;
mod macros;
mod model;
mod record;
mod select;
#[cfg(feature = "serde")]
mod serde;
mod stand_in;
mod writer;

pub use crate::eval::Verdict;
pub use binary::{Binary, BinaryRef};
pub use bridge::{check_global_rule, check_type_rule, native, native_argument};
pub use call::{Argument, Returned, call_exposed};
pub use content::Content;
pub use data::{Data, Generic};
pub use entity::{Bindings, Entity, Is, View};
pub use error::EditError;
pub use field::Field;
pub use glue::{Visitor, debug_instance, debug_struct, hash_instance, is_same_instance, read_fields};
pub use handle::InstanceId;
pub use id::{AnyId, Attribute, FromId, Id, attribute};
pub use instance::Instance;
pub use list::{Iter, List};
pub use model::Model;
pub use record::Reader;
pub use select::{Plain, ToContent};
pub use writer::Writer;

pub(crate) use constructed::is_constructed_number;
pub(crate) use handle::{Handle, promised_entity};
pub(crate) use writer::Given;
