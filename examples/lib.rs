//! The programs are the examples of this package. This only has the tests run the manual's code.

#[cfg(doctest)]
#[doc = include_str!("../docs/models.md")]
struct Models;

#[cfg(doctest)]
#[doc = include_str!("../docs/editing.md")]
struct Editing;
