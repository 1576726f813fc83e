//! What the runtime derives from a schema's tables: lookups by name, and the shape of each kind of instance.

mod bits;
mod combination;
mod defined;
mod describe;
mod keywords;
mod plain;
mod shape;

use std::fmt;
use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashMapExt, HashSet};

pub(crate) use bits::TypeSet;
pub(crate) use defined::{Base, Defined};
pub(crate) use plain::Plain;
pub(crate) use shape::{Member, Shape, Slot, Source};

use crate::table::{AttributeId, AttributeTable, EntityTable, Origin, SchemaTable, TypeId, Underlying};

/// An EXPRESS schema at run time, for tools that work with any schema.
///
/// Generated bindings return their schema from [`Bindings::schema`](crate::Bindings::schema).
pub struct Schema {
    pub(crate) table: &'static SchemaTable,
    /// Whether the WHERE rules and global rules were left out of the table.
    pub(crate) lacks_rules: bool,
    /// The text of the [`Guide`](crate::Guide) that comes with the schema.
    pub(crate) guide: &'static str,
    /// The names of rules, each with the description that a remark or a page gives it.
    pub(crate) descriptions: &'static [(&'static str, &'static str)],
    /// The names of the rules whose findings are warnings.
    pub(crate) warnings: &'static [&'static str],
    by_name: HashMap<String, TypeId>,
    /// The declarations by the names that interfaces add: each name that a declaration has in some schema, as
    /// `SCHEMA.NAME`.
    by_alias: HashMap<&'static str, TypeId>,
    /// Pairs of a SELECT and a defined type, where some entity redeclares an attribute of the first to be of the
    /// second.
    narrowings: OnceLock<HashSet<(TypeId, TypeId)>>,
    /// A number for each distinct enumeration item, by its upper-case name.
    item_numbers: HashMap<String, u32>,
    /// For each entity, the number of its first attribute among all attributes. A last entry has the count of them all.
    first_attribute: Vec<u16>,
    /// For each attribute number, whether some INVERSE attribute is declared FOR that attribute.
    is_inverted: Vec<bool>,
    /// For each type id, the SELECTs that list the type and, if it is a SELECT, the types that rename it.
    listed_in: Vec<Vec<TypeId>>,
    defined: Vec<OnceLock<Defined>>,
    shapes: Vec<OnceLock<Arc<Shape>>>,
}

// A schema's rules keep no state, and a panic can at worst leave one of its caches empty. Programs can rely on the
// types that refer to a schema, such as `Options`, being unwind safe.
impl std::panic::RefUnwindSafe for Schema {}

impl Schema {
    #[doc(hidden)]
    pub fn new(table: &'static SchemaTable) -> Self {
        let mut first_attribute = vec![0];
        let mut count = 0;
        for entity in table.entities {
            count += entity.attributes.len();
            first_attribute.push(count as u16);
        }
        let mut schema = Self {
            table,
            lacks_rules: false,
            guide: "",
            descriptions: &[],
            warnings: &[],
            by_name: HashMap::new(),
            by_alias: HashMap::new(),
            narrowings: OnceLock::new(),
            item_numbers: HashMap::new(),
            first_attribute,
            is_inverted: vec![false; count],
            listed_in: vec![Vec::new(); table.entities.len() + table.types.len()],
            defined: table.types.iter().map(|_| OnceLock::new()).collect(),
            shapes: table.entities.iter().map(|_| OnceLock::new()).collect(),
        };
        for id in (0..schema.listed_in.len()).map(|index| TypeId(index as u16)) {
            let name = schema.name_of(id).to_ascii_uppercase();
            schema.by_name.entry(name).or_insert(id);
            schema.by_alias.extend(schema.aliases(id).iter().map(|&alias| (alias, id)));
            match schema.is_entity(id) {
                true => schema.index_entity(id),
                false => schema.index_type(id),
            }
        }
        schema
    }

    #[doc(hidden)]
    pub fn without_rules(table: &'static SchemaTable) -> Self {
        Self { lacks_rules: true, ..Self::new(table) }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_guide(self, guide: &'static str) -> Self {
        Self { guide, ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_descriptions(self, descriptions: &'static [(&'static str, &'static str)]) -> Self {
        Self { descriptions, ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_warnings(self, warnings: &'static [&'static str]) -> Self {
        Self { warnings, ..self }
    }

    fn index_entity(&mut self, id: TypeId) {
        let entity = self.entity(id);
        let redeclared = entity.redeclarations.iter().map(|(_, attribute)| attribute);
        for attribute in entity.attributes.iter().chain(redeclared) {
            if let Origin::Inverse(_, inverted) = attribute.origin {
                let number = self.number(inverted);
                self.is_inverted[usize::from(number)] = true;
            }
        }
    }

    fn index_type(&mut self, id: TypeId) {
        match &self.type_table(id).underlying {
            Underlying::Enumeration(items) => {
                for item in *items {
                    let next = self.item_numbers.len() as u32;
                    self.item_numbers.entry(item.to_ascii_uppercase()).or_insert(next);
                }
            }
            Underlying::Select(members) => {
                members.iter().for_each(|member| self.listed_in[member.index()].push(id));
            }
            Underlying::Type(_) => {
                if let Some(select) = self.renamed_select(id) {
                    self.listed_in[select.index()].push(id);
                }
            }
        }
    }

    /// Returns the name of the schema, as it is declared.
    pub fn name(&self) -> &'static str {
        self.table.name
    }

    /// Returns the names of the schema's entities.
    pub fn entity_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.table.entities.iter().map(|entity| entity.name)
    }

    /// Whether the schema has an entity or a type of this name. `Entity.Attribute` asks whether the entity has that
    /// attribute, of its own or inherited.
    pub fn has(&self, name: &str) -> bool {
        match name.split_once('.') {
            Some((entity, attribute)) => {
                self.find_entity(entity).is_some_and(|id| self.shape(id).member_named(self, attribute).is_some())
            }
            None => self.find(name).is_some(),
        }
    }

    /// Returns the items of the enumeration with this name, or `None` if the schema has no such enumeration.
    pub fn enumeration_items(&self, name: &str) -> Option<&'static [&'static str]> {
        match self.type_table(self.find(name).filter(|&id| !self.is_entity(id))?).underlying {
            Underlying::Enumeration(items) => Some(items),
            _ => None,
        }
    }

    /// Finds an entity or a defined type by its name, ignoring the letter case and any schema prefix.
    pub(crate) fn find(&self, name: &str) -> Option<TypeId> {
        let name = name.split_once('.').map_or(name, |(_, name)| name);
        let exact = self.by_name.get(name);
        exact.or_else(|| self.by_name.get(&name.to_ascii_uppercase())).copied()
    }

    pub(crate) fn find_entity(&self, name: &str) -> Option<TypeId> {
        self.find(name).filter(|&id| self.is_entity(id))
    }

    pub(crate) fn item_number(&self, upper_case: &str) -> Option<u32> {
        self.item_numbers.get(upper_case).copied()
    }

    #[inline]
    pub(crate) fn is_entity(&self, id: TypeId) -> bool {
        id.index() < self.table.entities.len()
    }

    pub(crate) fn entity(&self, id: TypeId) -> &'static EntityTable {
        &self.table.entities[id.index()]
    }

    pub(crate) fn name_of(&self, id: TypeId) -> &'static str {
        match self.is_entity(id) {
            true => self.entity(id).name,
            false => self.type_table(id).name,
        }
    }

    fn aliases(&self, id: TypeId) -> &'static [&'static str] {
        if self.is_entity(id) { self.entity(id).aliases } else { self.type_table(id).aliases }
    }

    /// Returns the names that TYPEOF gives for a type, starting with its name in the schema that declares it.
    pub(crate) fn qualified_names(&self, id: TypeId) -> impl Iterator<Item = String> {
        let schema = if self.is_entity(id) { self.entity(id).schema } else { self.type_table(id).schema };
        let only = format!("{}.{}", schema.unwrap_or(self.name()), self.name_of(id)).to_ascii_uppercase();
        let aliases = self.aliases(id).iter().map(|&alias| alias.to_owned());
        self.aliases(id).is_empty().then_some(only).into_iter().chain(aliases)
    }

    /// Finds the type that a string `SCHEMA.NAME` means. A declared name is found whatever the prefix. A name that only
    /// an interface has given needs the right prefix, or a stale one that no schema here has.
    pub(crate) fn find_qualified(&self, name: &str) -> Option<TypeId> {
        if self.by_alias.is_empty() {
            return self.find(name);
        }
        let name = name.to_ascii_uppercase();
        let (prefix, bare) = name.split_once('.').unwrap_or(("", &name));
        let is_declared = |&id: &TypeId| self.aliases(id).first().is_none_or(|it| it.rsplit('.').next() == Some(bare));
        let is_stale = || self.by_alias.keys().all(|alias| alias.split('.').next() != Some(prefix));
        self.by_alias.get(name.as_str()).copied().or_else(|| self.find(bare).filter(|id| is_declared(id) || is_stale()))
    }

    pub(crate) fn attribute(&self, id: AttributeId) -> &'static AttributeTable {
        &self.entity(id.entity).attributes[usize::from(id.index)]
    }

    /// Returns the name of an attribute as `Entity.Attribute`.
    pub(crate) fn attribute_name(&self, id: AttributeId) -> String {
        format!("{}.{}", self.name_of(id.entity), self.attribute(id).name)
    }

    /// Returns the number of an attribute, which is its position among all attributes of the schema.
    #[inline]
    pub(crate) fn number(&self, id: AttributeId) -> u16 {
        self.first_attribute[id.entity.index()] + id.index
    }

    pub(crate) fn attribute_count(&self) -> u16 {
        self.is_inverted.len() as u16
    }

    pub(crate) fn numbered(&self, number: u16) -> AttributeId {
        let entity = self.first_attribute.partition_point(|&first| first <= number) - 1;
        AttributeId { entity: TypeId(entity as u16), index: number - self.first_attribute[entity] }
    }

    pub(crate) fn is_inverted(&self, number: u16) -> bool {
        self.is_inverted[usize::from(number)]
    }

    /// The shape of an instance of just this entity.
    pub(crate) fn shape(&self, entity: TypeId) -> &Arc<Shape> {
        self.shapes[entity.index()].get_or_init(|| Arc::new(Shape::of(self, &[entity])))
    }

    /// The given types, and every SELECT that admits one of them.
    fn with_selects(&self, types: &[TypeId]) -> TypeSet {
        let mut all = TypeSet::default();
        let mut pending = types.to_vec();
        while let Some(id) = pending.pop() {
            if all.insert(id) {
                pending.extend(&self.listed_in[id.index()]);
            }
        }
        all
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Schema").field(&self.name()).finish()
    }
}
