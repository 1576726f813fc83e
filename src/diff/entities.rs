//! Changes in entities, except the changes in their attributes.

use express_ir::{Entity, EntityId, SubtypeConstraint, Subtypes};

use super::change::{Aspect, Breaks, Change, Kind, Part, Risk, Subject};
use super::matching::{by_key, by_name};
use super::rust::{has_constructor, type_renamed};
use super::versions::{Versions, entity_name};

impl Versions<'_> {
    pub fn entities(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        for (_, old) in self.old.entities.iter().filter(|(id, _)| !self.successors.contains_key(id)) {
            let breaks = Breaks { part21: loss_of_name(old), rust: Risk::Yes };
            changes.push(Subject::new(Kind::Entity, &old.declaration).removed(&old.declaration.source, breaks));
        }
        let clashes = self.name_clashes();
        for (id, new) in self.new.entities.iter() {
            let subject = Subject::new(Kind::Entity, &new.declaration);
            let Some(old) = self.predecessors.get(&id).map(|&id| &self.old.entities[id]) else {
                changes.push(subject.added(&new.declaration.source, clashes(&new.declaration.name)));
                continue;
            };
            changes.extend(entity_renamed(&subject, [old, new]));
            if old.is_abstract != new.is_abstract {
                let breaks =
                    Breaks { part21: Risk::Yes.when(new.is_abstract), rust: Risk::Yes.when(has_constructor(old)) };
                changes.push(subject.changed(Aspect::Abstract, [old.is_abstract, new.is_abstract], breaks));
            }
            changes.extend(self.supertypes(&subject, [old, new]));
            changes.extend(self.constraints(&subject, [old, new]));
            changes.extend(self.unique_clauses(&subject, [old, new]));
            changes.extend(self.where_rules(&subject, [&old.rules, &new.rules]));
        }
        changes
    }

    fn supertypes(&self, owner: &Subject, [old, new]: [&Entity; 2]) -> Vec<Change> {
        let lists = [(self.old, old), (self.new, new)]
            .map(|(schema, entity)| Vec::from_iter(entity.supertypes.iter().map(|&id| (id, entity_name(schema, id)))));
        let matched = by_key(lists.clone(), |(_, name)| self.common_name(name));
        let mut changes = Vec::new();
        if matched.is_reordered {
            // The order matters to Rust, since a view dereferences to the view of its first supertype.
            let names = lists.map(|list| Vec::from_iter(list.iter().map(|(_, name)| *name)).join(", "));
            changes.push(owner.changed(Aspect::Order, names, Breaks::rust(Risk::Maybe)));
        }
        for (id, name) in matched.removed {
            let is_lost = !self.successors.get(&id).is_some_and(|id| new.lineage.contains(id));
            let breaks = Breaks { part21: Risk::Maybe.when(is_lost), rust: Risk::Yes.when(is_lost) };
            changes.push(owner.part(Part::Supertype, name).removed(name, breaks));
        }
        for (id, name) in matched.added {
            // Rules that the entity gains from the supertype, or that test for that type, can judge its instances
            // differently.
            let is_gained = !self.predecessors.get(&id).is_some_and(|id| old.lineage.contains(id));
            changes.push(owner.part(Part::Supertype, name).added(name, Breaks::part21(Risk::Maybe.when(is_gained))));
        }
        changes
    }

    fn constraints(&self, owner: &Subject, [old, new]: [&Entity; 2]) -> Vec<Change> {
        let sides = [(self.old, old, &self.successors), (self.new, new, &self.predecessors)];
        let lists = sides.map(|(schema, entity, in_both)| {
            let own_name = move |id| entity_name(schema, id).to_owned();
            let common_name = move |id| self.common_name(entity_name(schema, id));
            entity.constraints.iter().map(move |constraint| Constraint {
                name: constraint.name.as_deref().unwrap_or("SUPERTYPE OF"),
                text: constraint_text(&own_name, constraint, &|_| true),
                compared: constraint_text(&common_name, constraint, &|_| true),
                common: constraint_text(&common_name, constraint, &|id| in_both.contains_key(&id)),
            })
        });
        let matched = by_name(lists, |it| it.name);
        let subject = |constraint: &Constraint| owner.part(Part::Constraint, constraint.name);
        let mut changes = Vec::new();
        for [old, new] in matched.kept.iter().filter(|[old, new]| old.compared != new.compared) {
            let breaks = Breaks::part21(Risk::Maybe.when(old.common != new.common));
            changes.push(subject(new).changed(Aspect::Definition, [&old.text, &new.text], breaks));
        }
        changes.extend(matched.removed.iter().map(|old| subject(old).removed(&old.text, Breaks::NOTHING)));
        for new in &matched.added {
            changes.push(subject(new).added(&new.text, Breaks::part21(Risk::Maybe.when(!new.common.is_empty()))));
        }
        changes
    }
}

/// The risk to files if the new schema lacks the name of the entity `old`.
fn loss_of_name(old: &Entity) -> Risk {
    // A file names an abstract entity only in a complex instance.
    if old.is_abstract { Risk::Maybe } else { Risk::Yes }
}

/// The change in an entity's name, unless neither a file nor a program can tell the two names apart.
fn entity_renamed(subject: &Subject, [old, new]: [&Entity; 2]) -> Option<Change> {
    let names = [old, new].map(|entity| entity.declaration.name.as_str());
    let in_rust = type_renamed(subject, names);
    if names[0].eq_ignore_ascii_case(names[1]) {
        return in_rust;
    }
    let breaks = Breaks { part21: loss_of_name(old), rust: Risk::Yes.when(in_rust.is_some()) };
    Some(subject.changed(Aspect::Name, names, breaks))
}

struct Constraint<'s> {
    name: &'s str,
    text: String,
    /// The constraint's text with the [common names](Versions::common_name) of its entities.
    compared: String,
    /// The compared text with only the entities that both versions have.
    common: String,
}

type Filter<'f> = &'f dyn Fn(EntityId) -> bool;
type Namer<'f> = &'f dyn Fn(EntityId) -> String;

fn constraint_text(name: Namer<'_>, constraint: &SubtypeConstraint, has: Filter<'_>) -> String {
    let total = sorted(constraint.total_over.iter().filter(|&&id| has(id)).map(|&id| name(id)));
    let total = (!constraint.total_over.is_empty()).then(|| format!("TOTAL_OVER ({})", total.join(", ")));
    let expression = constraint.expression.as_ref().and_then(|it| expression_text(name, it, has));
    Vec::from_iter(total.into_iter().chain(expression)).join("; ")
}

fn expression_text(name: Namer<'_>, expression: &Subtypes, has: Filter<'_>) -> Option<String> {
    let (before, between, operands) = match expression {
        Subtypes::Entity(id) => return has(*id).then(|| name(*id)),
        Subtypes::OneOf(operands) => ("ONEOF ", ", ", operands),
        Subtypes::And(operands) => ("", " AND ", operands),
        Subtypes::AndOr(operands) => ("", " ANDOR ", operands),
    };
    // An AND keeps all its operands, since needing a new entity as well is a change for an old entity.
    let has = if matches!(expression, Subtypes::And(_)) { &|_| true } else { has };
    let operands = sorted(operands.iter().filter_map(|operand| expression_text(name, operand, has)));
    (!operands.is_empty()).then(|| format!("{before}({})", operands.join(between)))
}

/// Sorts the texts of operands, since their order means nothing.
fn sorted(texts: impl Iterator<Item = String>) -> Vec<String> {
    let mut texts: Vec<_> = texts.collect();
    texts.sort_by_cached_key(|text| text.to_ascii_lowercase());
    texts
}
