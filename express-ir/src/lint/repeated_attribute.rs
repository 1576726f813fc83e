//! Finds a subtype that declares an attribute with the name of one that it inherits.
//!
//! That makes a second attribute, which hides the first. A record then has a value for each, and the rules of the
//! supertype never see the new one. `SELF\supertype.name` is what narrows an inherited attribute.

use std::collections::HashMap;

use super::Input;
use crate::report::key;
use crate::*;

pub fn check(Input { schema, .. }: Input) -> Vec<Diagnostic> {
    let mut lints = Vec::new();
    for (id, entity) in schema.entities.iter().filter(|(_, it)| !it.attributes.is_empty()) {
        let mut inherited = HashMap::new();
        for &owner in entity.lineage.iter().filter(|&&it| it != id) {
            let supertype = &schema.entities[owner];
            for Redeclaration { original, attribute } in &supertype.redeclarations {
                inherited.remove(&key(&schema.attribute(*original).declaration.name));
                inherited.insert(key(&attribute.declaration.name), (supertype, attribute));
            }
            inherited.extend(supertype.attributes.iter().map(|it| (key(&it.declaration.name), (supertype, it))));
        }
        // An attribute that the entity has RENAMED has given up its name.
        for Redeclaration { original, attribute } in &entity.redeclarations {
            let name = key(&schema.attribute(*original).declaration.name);
            if name != key(&attribute.declaration.name) {
                inherited.remove(&name);
            }
        }
        lints.extend(entity.attributes.iter().filter_map(|Attribute { declaration, .. }| {
            let (name, (supertype, first)) = (&declaration.name, inherited.get(&key(&declaration.name))?);
            let supertype = &supertype.declaration.name;
            let message = format!("`{}` already inherits `{name}` from `{supertype}`", entity.declaration.name);
            let lint = Diagnostic::warning("repeated-attribute", message);
            let lint = lint.at(declaration.origin.0?, "a second attribute of that name");
            let help = format!("remove or rename it, or redeclare the first as `SELF\\{supertype}.{name}`");
            Some(lint.with_label(first.declaration.origin.0?, "the first").with_help(help))
        }));
    }
    lints
}
