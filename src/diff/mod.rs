//! `express-gen diff`: what changed between two versions of a schema, and what that breaks.

mod attributes;
mod change;
mod entities;
mod json;
mod layout;
mod matching;
mod part21;
mod rules;
mod rust;
mod text;
mod tokens;
mod types;
mod versions;

use crate::arguments::{Diff, Format};
use crate::failure::{Failure, print};
use versions::Versions;

pub fn run(arguments: &Diff) -> Result<(), Failure> {
    let old = arguments.reading.compile_quietly(&arguments.old)?;
    let new = arguments.reading.compile_quietly(&arguments.new)?;
    let versions = Versions::new(&old, &new);
    let mut changes = [versions.entities(), versions.attributes(), versions.types(), versions.algorithms()].concat();
    changes.sort_by_cached_key(|change| {
        let subject = &change.subject;
        (subject.kind, subject.declaration.to_ascii_lowercase(), subject.part.as_ref().map(|(part, _)| *part))
    });
    print(&match arguments.format {
        Format::Text => text::write(&versions, &changes),
        Format::Json => json::write(&versions, &changes),
    })
}
