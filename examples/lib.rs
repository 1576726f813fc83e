//! This library holds the STEP bindings of one example, and makes the manual's code run as doc tests. The package's
//! programs are its examples.

/// The entities of AP242 that make up an assembly.
#[cfg(feature = "ap242")]
pub mod ap242 {
    include!(concat!(env!("OUT_DIR"), "/ap242.rs"));
}

#[cfg(doctest)]
#[doc = include_str!("../docs/models.md")]
struct Models;

#[cfg(doctest)]
#[doc = include_str!("../docs/editing.md")]
struct Editing;

#[cfg(doctest)]
#[doc = include_str!("../docs/recipes.md")]
struct Recipes;

#[cfg(doctest)]
#[doc = include_str!("../docs/purging.md")]
struct Purging;

#[cfg(doctest)]
#[doc = include_str!("../docs/generator-options.md")]
struct GeneratorOptions;
