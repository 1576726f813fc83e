//! Each test holds generated code and the interpreter to the same results.

mod back_ends;
mod bound;
mod collisions;
mod differential;
mod golden;
mod keywords;
mod lenient;
mod limits;
mod lookups;
mod modules;
mod notation;
mod optimiser;
mod structures;
mod tables;
