//! An aggregate initialiser that goes straight into a LIST, a SET or a BAG.

use super::{Aggregate, Operand, Value, aggregate_of};

macro_rules! initialisers {
    ($($kind:literal $filled:ident $empty:ident $conversion:ident;)*) => {$(
        #[doc = concat!("`[a, b, c]` as a ", $kind, ".")]
        #[inline]
        pub fn $filled(members: impl IntoIterator<Item: Into<Value>>) -> Self {
            Self::narrow(aggregate_of(members).$conversion())
        }

        #[doc = concat!("`[]` as a ", $kind, ".")]
        #[inline]
        pub fn $empty() -> Self {
            Self::narrow(Value::EMPTY.$conversion())
        }
    )*};
}

impl<T: Operand> Aggregate<T> {
    initialisers! {
        "LIST" list empty_list to_list;
        "SET" set empty_set to_set;
        "BAG" bag empty_bag to_bag;
    }
}
