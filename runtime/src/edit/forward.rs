//! Forwards the edits of [`AnyModel`] from [`Model`]. A `Model` cannot hand out `&mut AnyModel`, because the caller
//! could then replace it with a model of another schema.

use super::{AnyValue, EntityChange, Purge, Removal, Transaction};
use crate::view::AnyId;
use crate::view::{EditError, InstanceId, Model};

macro_rules! forward {
    ($($name:ident$(<$lifetime:lifetime>)?($($parameter:ident: $ty:ty),*) -> $result:ty;)*) => {
        impl<B> Model<B> {$(
            #[doc = concat!("See [`AnyModel::", stringify!($name), "`](crate::AnyModel::", stringify!($name), ").")]
            pub fn $name$(<$lifetime>)?(&mut self, $($parameter: $ty),*) -> Result<$result, EditError> {
                self.model.$name($($parameter),*)
            }
        )*}
    };
}

forward! {
    insert_named<'a>(entity: &str, attributes: impl IntoIterator<Item = (&'a str, AnyValue)>) -> AnyId;
    set_named(id: impl InstanceId, attribute: &str, value: impl Into<AnyValue>) -> ();
    push_named(id: impl InstanceId, attribute: &str, member: impl Into<AnyValue>) -> bool;
    pull_named(id: impl InstanceId, attribute: &str, member: impl Into<AnyValue>) -> usize;
    change_entity_named(id: impl InstanceId, entity: &str) -> EntityChange<AnyId>;
    redirect(from: impl InstanceId, to: impl InstanceId) -> Vec<AnyId>;
    purge(what: impl Into<Purge>) -> Removal;
    undo(transaction: &Transaction) -> ();
    redo(transaction: &Transaction) -> ();
}
