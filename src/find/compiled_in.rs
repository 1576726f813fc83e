//! The schemas that build.rs has compiled into the command.

use express_runtime::{Bindings, Schema};

macro_rules! schemas {
    ($($module:ident),*) => {
        $(mod $module {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($module), ".rs"));
        })*

        pub fn all() -> Vec<&'static Schema> {
            vec![$($module::Schema::schema()),*]
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/compiled_in.rs"));
