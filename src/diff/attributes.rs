//! Changes in attributes.
//!
//! Each entity is compared together with all that it inherits, so that a supertype's effect on the entity's record
//! shows. A change that a supertype has too is listed only under the supertype, and names the entity in `inherited_by`.

use std::collections::HashMap;

use express_ir::{AttributeKind, Bound, Entity, Schema, Type};

use super::change::{Aspect, Breaks, Change, Kind, Part, Risk, Subject};
use super::layout::{Held, attributes};
use super::matching::by_name;
use super::part21::inverse_limit;
use super::rust::{has_constructor, member_renamed, signature};
use super::versions::Versions;
use crate::notation::levels;

impl Versions<'_> {
    pub fn attributes(&self) -> Vec<Change> {
        let mut entities: Vec<_> = self.predecessors.iter().map(|(&new, &old)| (new, old)).collect();
        entities.sort_by_key(|&(id, _)| (self.new.entities[id].lineage.len(), id));
        let mut changes = Vec::<Change>::new();
        let mut listed = HashMap::<_, HashMap<_, usize>>::new();
        for (id, old) in entities {
            let (old, new) = (&self.old.entities[old], &self.new.entities[id]);
            for mut change in self.attributes_of(old, new) {
                // A file has an abstract entity only through its subtypes, so the risk to files is counted for those.
                change.breaks.part21 = change.breaks.part21.when(!old.is_abstract);
                let name = change.subject.part.as_ref().map(|(_, name)| name.clone());
                let owners = listed.entry((name, change.action, change.old.clone(), change.new.clone())).or_default();
                let mut supertypes = new.lineage.iter().filter(|&&supertype| supertype != id);
                if let Some(&at) = supertypes.find_map(|supertype| owners.get(supertype)) {
                    let Change { breaks, inherited_by, .. } = &mut changes[at];
                    breaks.part21 = breaks.part21.max(change.breaks.part21);
                    breaks.rust = breaks.rust.max(change.breaks.rust);
                    inherited_by.push(change.subject.declaration);
                } else {
                    owners.insert(id, changes.len());
                    changes.push(change);
                }
            }
        }
        changes.iter_mut().for_each(|change| change.inherited_by.sort_by_cached_key(|name| name.to_ascii_lowercase()));
        changes
    }

    fn attributes_of(&self, old: &Entity, new: &Entity) -> Vec<Change> {
        let lists = [attributes(self.old, old), attributes(self.new, new)];
        let mapped = |held: &Held| Some(self.mapped_attribute(old, held.name)?.to_ascii_lowercase());
        let matched = by_name(lists, |held| held.name).with_pairs(mapped, |held| Some(held.name.to_ascii_lowercase()));
        // A file knows an attribute only by its position, so a new name at the same position is a renaming too.
        let matched = matched.with_renames(|held| held.position);
        let entity = Subject::new(Kind::Entity, &new.declaration);
        let subject = |held: &Held| entity.part(Part::Attribute, held.name);
        let is_parameter =
            |pair: &[Held; 2]| has_constructor(old) && pair.iter().all(|it| it.is_explicit() && !it.optional);
        let parameters: Vec<_> = matched.kept.iter().filter(|pair| is_parameter(pair)).collect();

        let mut changes = Vec::new();
        for pair @ [old, new] in &matched.kept {
            changes.extend(self.attribute(&subject(new), pair));
            if let (Some(before), Some(after)) = (old.position, new.position)
                && before != after
            {
                let is_passed = |[a, b]: &&[Held; 2]| a.position.cmp(&old.position) != b.position.cmp(&new.position);
                let rust = Risk::Yes.when(is_parameter(pair) && parameters.iter().any(is_passed));
                changes.push(subject(new).changed(
                    Aspect::Position,
                    [before, after],
                    Breaks { part21: Risk::Yes, rust },
                ));
            }
        }
        for old in &matched.removed {
            let breaks = Breaks { part21: Risk::Yes.when(old.position.is_some()), rust: Risk::Yes };
            changes.push(subject(old).removed(&old.text(), breaks));
        }
        for new in &matched.added {
            let breaks = Breaks { part21: self.demand(new), rust: Risk::Yes.when(new.is_explicit()) };
            changes.push(subject(new).added(&new.text(), breaks));
        }
        changes
    }

    fn attribute(&self, subject: &Subject, [old, new]: &[Held; 2]) -> Vec<Change> {
        let mut changes = Vec::from_iter(member_renamed(subject, [old.name, new.name]));
        let is_same_kind = old.kind() == new.kind();
        if !is_same_kind || old.position.is_some() != new.position.is_some() {
            // A view gives a derived aggregate in an `Option`, but an inverse aggregate without one.
            let is_seen =
                old.is_explicit() || new.is_explicit() || !is_same_kind && matches!(new.ty, Type::Aggregate(_));
            let part21 = self.demand(new).max(Risk::Yes.when(old.position.is_some()));
            let kinds = [old, new]
                .map(|it| if it.position.is_some() && !it.is_explicit() { "redeclared as derived" } else { it.kind() });
            changes.push(subject.changed(Aspect::Kind, kinds, Breaks { part21, rust: Risk::Yes.when(is_seen) }));
        }
        if !self.is_same(&old.type_text, &new.type_text) {
            let risk = self.retyping(old.ty, new.ty);
            let part21 = match new.is_inverse() {
                // An inverse attribute whose entity has changed counts other instances.
                true => {
                    let counts_others = !self.is_same(&counted(self.old, old), &counted(self.new, new));
                    risk.max(Risk::Maybe.when(counts_others)).min(self.demand(new))
                }
                false => risk.when(old.is_explicit() && new.is_explicit()),
            };
            let rust = Risk::Yes.when(!self.is_same(&signature(self.old, old.ty), &signature(self.new, new.ty)));
            changes.push(subject.changed(Aspect::Type, [&old.type_text, &new.type_text], Breaks { part21, rust }));
        }
        if is_same_kind && old.optional != new.optional {
            let breaks = Breaks { part21: Risk::Yes.when(old.optional), rust: Risk::Yes };
            changes.push(subject.changed(Aspect::Optional, [old.optional, new.optional], breaks));
        }
        if !self.is_same(old.declared_by, new.declared_by) {
            // The attribute's constant moves to another struct, and its value moves within a complex instance.
            let breaks = Breaks { part21: Risk::Maybe.when(old.position.is_some()), rust: Risk::Yes };
            changes.push(subject.changed(Aspect::DeclaredBy, [old.declared_by, new.declared_by], breaks));
        }
        let sources = [old, new].map(|held| &held.attribute.declaration.source);
        if is_same_kind
            && matches!((self.formula(self.old, old), self.formula(self.new, new)), (Some(a), Some(b)) if a != b)
        {
            changes.push(subject.changed(Aspect::Definition, sources, Breaks::part21(Risk::Maybe)));
        }
        changes
    }

    /// The part of an attribute's definition that its kind and the text of its type do not show: a computed bound, the
    /// expression of a derived attribute, or the attribute that an inverse is for.
    fn formula(&self, schema: &Schema, held: &Held) -> Option<Vec<String>> {
        let after = |marks: &[&str]| {
            let mut essence = self.essence(&held.attribute.declaration.source);
            essence.retain(|token| token != "OPTIONAL");
            essence.split_off(essence.windows(marks.len()).position(|tokens| tokens == marks).unwrap_or(0))
        };
        match held.attribute.kind {
            AttributeKind::Explicit { .. } => levels(held.ty).any(has_computed_bound).then(|| after(&[":"])),
            AttributeKind::Derived(_) => Some(after(&[":", "="])),
            AttributeKind::Inverse { attribute, .. } => {
                Some(self.essence(&schema.attribute(attribute).declaration.name))
            }
        }
    }

    /// The risk that the attribute `new` poses to files that were written without it.
    fn demand(&self, new: &Held) -> Risk {
        let AttributeKind::Inverse { entity, .. } = new.attribute.kind else {
            return Risk::Yes.when(new.position.is_some());
        };
        inverse_limit(new.ty, self.predecessors.keys().any(|&id| self.new.is_subtype(id, entity)))
    }
}

/// The entity whose references an inverse attribute counts.
fn counted(schema: &Schema, held: &Held) -> String {
    signature(schema, levels(held.ty).last().unwrap_or(held.ty))
}

fn has_computed_bound(ty: &Type) -> bool {
    let is_computed = |bound: &Bound| matches!(bound, Bound::Computed(_));
    match ty {
        Type::Aggregate(aggregate) => is_computed(&aggregate.lower) || is_computed(&aggregate.upper),
        Type::String(Some(width)) | Type::Binary(Some(width)) => is_computed(&width.limit),
        _ => false,
    }
}
