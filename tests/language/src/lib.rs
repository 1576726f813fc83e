//! The bindings of the test schemas, all in one crate. They must compile without a warning, and no
//! remark of a schema may become a doctest.

#![deny(warnings)]

mod native;

macro_rules! bindings {
    ($($name:ident),*) => {$(
        #[doc = concat!("The bindings of `", stringify!($name), ".exp`.")]
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}

bindings!(
    assembly, bound, cases, collisions, faulty, graphs, keywords, lookups, oddities, random, runaways, structures
);
