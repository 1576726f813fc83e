//! Changes in defined types, enumerations and SELECTs.

use express_ir::{DefinedId, Named, Schema, Select, Type, Underlying};

use super::change::{Aspect, Breaks, Change, Kind, Part, Risk, Subject};
use super::matching::{by_key, by_name};
use super::part21::choices;
use super::rust::{signature, type_renamed};
use super::versions::Versions;
use crate::notation::type_text;

impl Versions<'_> {
    pub fn types(&self) -> Vec<Change> {
        let matched = by_name([self.old.types.iter(), self.new.types.iter()], |(_, ty)| &ty.declaration.name);
        let mut changes = Vec::new();
        for [(old_id, old), (new_id, new)] in matched.kept {
            let subject = Subject::new(Kind::Type, &new.declaration);
            changes.extend(type_renamed(&subject, [&old.declaration.name, &new.declaration.name]));
            match (&old.underlying, &new.underlying) {
                (Underlying::Enumeration(old), Underlying::Enumeration(new)) => {
                    changes.extend(items(&subject, [old, new]))
                }
                (Underlying::Select(old), Underlying::Select(new)) => {
                    changes.extend(self.members(&subject, [old, new]))
                }
                _ => changes.extend(self.underlying(&subject, old_id, new_id)),
            }
            changes.extend(self.where_rules(&subject, [&old.rules, &new.rules]));
        }
        // A removed type is no risk to files by itself. The changes in the attributes and SELECTs that used it show
        // that.
        for (_, old) in matched.removed {
            let subject = Subject::new(Kind::Type, &old.declaration);
            changes.push(subject.removed(&old.declaration.source, Breaks::rust(Risk::Yes)));
        }
        let clashes = self.name_clashes();
        for (_, new) in matched.added {
            let subject = Subject::new(Kind::Type, &new.declaration);
            changes.push(subject.added(&new.declaration.source, clashes(&new.declaration.name)));
        }
        changes
    }

    fn underlying(&self, subject: &Subject, old: DefinedId, new: DefinedId) -> Option<Change> {
        let texts = [(self.old, old), (self.new, new)].map(|(schema, id)| match &schema.types[id].underlying {
            Underlying::Type(ty) => type_text(schema, ty),
            Underlying::Enumeration(_) => "ENUMERATION".to_owned(),
            Underlying::Select(_) => "SELECT".to_owned(),
        });
        if self.is_same(&texts[0], &texts[1]) {
            return None;
        }
        let breaks = match (&self.old.types[old].underlying, &self.new.types[new].underlying) {
            (Underlying::Type(old), Underlying::Type(new)) => {
                // A newtype wraps the type at the end of its chain of defined types, so only that type matters to Rust.
                let wrapped = |schema: &Schema, ty| signature(schema, schema.underlying(ty));
                let rust = Risk::Yes.when(!self.is_same(&wrapped(self.old, old), &wrapped(self.new, new)));
                Breaks { part21: self.retyping(old, new), rust }
            }
            _ => Breaks { part21: self.innermost(&Type::Defined(old), &Type::Defined(new)), rust: Risk::Yes },
        };
        Some(subject.changed(Aspect::Type, texts, breaks))
    }

    /// Lists the changes in the members of a SELECT. The Rust enum has a variant for each member of a nested SELECT,
    /// and none for the nested SELECT itself.
    fn members(&self, owner: &Subject, [old, new]: [&Select; 2]) -> Vec<Change> {
        let named = |schema: &Schema, members: &[Named]| -> Vec<_> {
            members.iter().map(|&member| (schema.declaration(member).name.clone(), member)).collect()
        };
        let flattened = |schema, member: Named| choices(schema, &member.into()).unwrap_or(vec![member]);
        let matched =
            |old, new| by_key([named(self.old, old), named(self.new, new)], |(name, _)| self.common_name(name));
        let (listed, variants) = (matched(&old.listed, &new.listed), matched(&old.members, &new.members));
        let rust = |members: &[Named], changed: &[(String, Named)]| {
            Risk::Yes.when(changed.iter().any(|(_, variant)| members.contains(variant)))
        };
        let removed = listed.removed.iter().map(|(name, member)| {
            let members = flattened(self.old, *member);
            let part21 = Risk::Yes.when(!members.iter().all(|&member| self.admits(&new.members, member)));
            owner.part(Part::Member, name).removed(name, Breaks { part21, rust: rust(&members, &variants.removed) })
        });
        let added = listed.added.iter().map(|(name, member)| {
            let breaks = Breaks::rust(rust(&flattened(self.new, *member), &variants.added));
            owner.part(Part::Member, name).added(name, breaks)
        });
        removed.chain(added).collect()
    }
}

fn items(owner: &Subject, lists: [&Vec<String>; 2]) -> Vec<Change> {
    let matched = by_name(lists, |item| item);
    let item = |name: &str| owner.part(Part::Item, name);
    let mut changes: Vec<_> =
        matched.kept.iter().filter_map(|[old, new]| type_renamed(&item(new), [old, new])).collect();
    if matched.is_reordered {
        // The order can matter to files, since rules can compare items with `<`.
        changes.push(owner.changed(Aspect::Order, lists.map(|items| items.join(", ")), Breaks::part21(Risk::Maybe)));
    }
    let both = Breaks { part21: Risk::Yes, rust: Risk::Yes };
    changes.extend(matched.removed.iter().map(|old| item(old).removed(old, both)));
    changes.extend(matched.added.iter().map(|new| item(new).added(new, Breaks::rust(Risk::Yes))));
    changes
}
