//! Keeps the names that must be unique so, when two models become one.

use express_runtime::{AnyId, AnyModel, EditError, Instance};
use foldhash::{HashMap, HashSet};

use super::Clash;
use crate::GlobalId;
use crate::by_name::{agree, all, are_twins, get, id, text};

/// The attributes that a UNIQUE rule of some version covers, besides GlobalId.
const UNIQUE: [(&str, &str); 7] = [
    ("IfcApplication", "ApplicationIdentifier"),
    ("IfcPropertyEnumeration", "Name"),
    ("IfcActionRequest", "RequestID"),
    ("IfcCostSchedule", "ID"),
    ("IfcOrderAction", "ActionID"),
    ("IfcPermit", "PermitID"),
    ("IfcProjectOrder", "ID"),
];

/// The applications and enumerations of the second model that the first has too, each with the first model's.
pub fn twins(first: &AnyModel, second: &AnyModel) -> Vec<(AnyId, AnyId)> {
    let applications = all(second, "IfcApplication").filter_map(|theirs| {
        let is_same = |&ours: &Instance<'_>| agree(ours, theirs, &["ApplicationFullName", "Version"]);
        Some((theirs, all(first, "IfcApplication").find(is_same)?))
    });
    let named: HashMap<_, _> = all(first, "IfcPropertyEnumeration").map(|it| (text(it, "Name"), it)).collect();
    let enumerations =
        all(second, "IfcPropertyEnumeration").filter_map(|it| Some((it, *named.get(&text(it, "Name"))?)));
    let twins = applications.chain(enumerations.filter(|&(theirs, ours)| are_twins(ours, theirs)));
    twins.map(|(theirs, ours)| (id(theirs), id(ours))).collect()
}

/// The unique names of the first model, each with its entity.
pub struct Taken(HashSet<(&'static str, String)>);

fn unique_names(instance: Instance<'_>) -> impl Iterator<Item = (&'static str, &'static str, String)> {
    let fitting = [("IfcRoot", "GlobalId")].into_iter().chain(UNIQUE).filter(move |(entity, _)| instance.is_a(entity));
    fitting.filter_map(move |(entity, attribute)| Some((entity, attribute, text(instance, attribute)?.to_owned())))
}

fn owners(model: &AnyModel) -> impl Iterator<Item = Instance<'_>> {
    ["IfcRoot", UNIQUE[0].0, UNIQUE[1].0].into_iter().flat_map(|entity| all(model, entity))
}

impl Taken {
    pub fn of(model: &AnyModel) -> Self {
        Self(owners(model).flat_map(unique_names).map(|(entity, _, name)| (entity, name)).collect())
    }

    /// Gives a new name to each of the `copies` whose name is taken.
    pub fn settle(
        self,
        model: &mut AnyModel,
        copies: impl Iterator<Item = AnyId>,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Clash>, EditError> {
        let (mut clashes, mut in_use, copies) = (Vec::new(), Self::of(model).0, HashSet::from_iter(copies));
        for copy in Vec::from_iter(owners(model).map(id).filter(|it| copies.contains(it))) {
            let names: Vec<_> = unique_names(get(model, copy)?).collect();
            for (entity, attribute, old) in names.into_iter().filter(|it| self.0.contains(&(it.0, it.2.clone()))) {
                if entity == "IfcRoot" {
                    let new = GlobalId::random();
                    model.set_named(copy, attribute, new.to_string())?;
                    clashes.push(Clash { old, new, instance: copy });
                } else if let Some(new) =
                    (2..).map(|n| format!("{old} ({n})")).find(|it| in_use.insert((entity, it.clone())))
                {
                    notes.push(format!("Both models have the {entity} {old:?}, so the second one is now {new:?}."));
                    model.set_named(copy, attribute, new)?;
                }
            }
        }
        Ok(clashes)
    }
}
