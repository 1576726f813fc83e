//! The schemas that are compiled into the command: our geometry schema, and those that build.rs has added.

use express_runtime::{Bindings, Schema};

macro_rules! schemas {
    ($($module:ident),*) => {
        $(mod $module {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($module), ".rs"));
        })*

        pub fn all() -> Vec<&'static Schema> {
            vec![express_ifc::ifc_geometry::Schema::schema(), $($module::Schema::schema()),*]
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/compiled_in.rs"));
