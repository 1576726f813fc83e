//! The typed layer over a model, which generated structs and views plug into.

mod binary;
mod bridge;
mod data;
mod field;
mod id;
mod instance;
mod list;
mod macros;
mod record;

pub use binary::{Binary, BinaryRef};
pub use bridge::{Verdict, check_global_rule, check_type_rule, native, native_argument};
pub use data::{Bindings, Data, Entity, Generic, Is};
pub use field::{Content, Field};
pub use id::{AnyId, Attribute, Id, attribute};
pub use instance::Instance;
pub use list::{Iter, List};
pub use record::Reader;
