//! The schema as a whole, and what all its declarations have in common.

use std::collections::HashSet;

use super::*;

/// A schema together with everything that it interfaces, merged into one long form.
///
/// Each arena is sorted by name, ignoring case, so the order of the text does not matter.
#[derive(Debug, Clone, Default)]
pub struct Schema {
    /// The name of the root schema, as declared.
    pub name: String,
    /// The remarks that belong to the SCHEMA line.
    pub remark: String,
    /// What a tagged remark or a page says about the schema, in the form of [`Declaration::description`].
    pub description: String,
    /// The entities.
    pub entities: Arena<Entity>,
    /// The types that TYPE declares.
    pub types: Arena<Defined>,
    /// The functions and procedures. Nested ones are lifted to this level.
    pub functions: Arena<Function>,
    /// The constants, including those of functions and rules that depend on no variable.
    pub constants: Arena<Constant>,
    /// The global rules.
    pub rules: Arena<GlobalRule>,
    /// How many [`KeyTest`]s the optimiser has made.
    pub key_tests: u32,
}

/// The name, origin and text that every declaration has.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Declaration {
    /// The name as declared or, where the root schema interfaces it with AS, as renamed.
    /// Two declarations from different scopes can have the same name.
    pub name: String,
    /// The name of the schema that holds the declaration.
    pub schema: String,
    /// The qualified names of an entity or a type that other schemas interface: `SCHEMA.NAME` in upper case for each
    /// schema that has it, the declaring schema first. The list is empty for any other declaration.
    pub aliases: Vec<String>,
    /// The declaration's EXPRESS text, with `\n` line ends and without common indentation.
    pub source: String,
    /// The text of the declaration's remarks, without their `(*`, `*)` and `--` marks.
    pub remark: String,
    /// What the declaration means, according to its remarks or a page. It is plain text, and empty if nothing says.
    /// Blank lines separate its paragraphs, and each line of a list starts with `- `.
    pub description: String,
    /// A sentence for each way in which the optimiser has changed the declaration's code.
    pub rewrites: Vec<&'static str>,
    /// Whether the declaration is a rule whose findings are warnings.
    pub is_warning: bool,
    /// Where the declaration is written.
    pub origin: Origin,
}

impl Declaration {
    /// `SCHEMA.NAME` in upper case, with the schema and the name of the original declaration.
    pub fn qualified_name(&self) -> String {
        self.aliases.first().cloned().unwrap_or_else(|| format!("{}.{}", self.schema, self.name).to_ascii_uppercase())
    }
}

impl Schema {
    /// The attribute that `id` names.
    pub fn attribute(&self, id: AttributeId) -> &Attribute {
        &self.entities[id.entity].attributes[id.index]
    }

    /// Whether `entity` is `ancestor` or inherits from it.
    pub fn is_subtype(&self, entity: EntityId, ancestor: EntityId) -> bool {
        self.entities[entity].lineage.contains(&ancestor)
    }

    /// The declaration of an entity or a defined type.
    pub fn declaration(&self, named: Named) -> &Declaration {
        match named {
            Named::Entity(id) => &self.entities[id].declaration,
            Named::Defined(id) => &self.types[id].declaration,
        }
    }

    /// The description of an item of an enumeration, which can come from the type that declares the item.
    pub fn item_description(&self, id: DefinedId, item: &str) -> &str {
        let (own, item) = (&self.types[id], item.to_ascii_lowercase());
        let family = self.types.values().filter(|it| it.family == own.family);
        std::iter::once(own).chain(family).find_map(|it| it.item_descriptions.get(&item)).map_or("", String::as_str)
    }

    /// Each WHERE rule, UNIQUE clause and clause of a global rule, after the declaration that holds it.
    pub fn all_rules(&self) -> impl Iterator<Item = (&Declaration, &Declaration)> {
        let of_entities = self.entities.values().flat_map(|entity| {
            let unique = entity.unique.iter().map(|it| &it.declaration);
            unique.chain(entity.rules.iter().map(|it| &it.declaration)).map(|it| (&entity.declaration, it))
        });
        let of_types = self.types.values().flat_map(|ty| ty.rules.iter().map(|it| (&ty.declaration, &it.declaration)));
        let global = self
            .rules
            .values()
            .flat_map(|rule| rule.code.body.clauses.iter().map(|it| (&rule.declaration, &it.declaration)));
        of_entities.chain(of_types).chain(global)
    }

    /// The name by which findings know each rule that has a description, with that description on one line. A clause of
    /// a global rule that has none of its own has that of the rule.
    pub fn rule_descriptions(&self) -> Vec<(String, String)> {
        let global: HashSet<_> = self.rules.values().map(|it| std::ptr::from_ref(&it.declaration)).collect();
        let described = |(owner, rule): (&Declaration, &Declaration)| {
            let inherits = rule.description.is_empty() && global.contains(&std::ptr::from_ref(owner));
            let words: Vec<_> = if inherits { owner } else { rule }.description.split_whitespace().collect();
            (!words.is_empty()).then(|| (format!("{}.{}", owner.name, rule.name), words.join(" ")))
        };
        self.all_rules().filter_map(described).collect()
    }

    /// The name by which findings know each rule whose findings are warnings.
    pub fn warning_rules(&self) -> Vec<String> {
        let warnings = self.all_rules().filter(|(_, rule)| rule.is_warning);
        warnings.map(|(owner, rule)| format!("{}.{}", owner.name, rule.name)).collect()
    }

    /// Follows a chain of defined types to one that is not just another name for a defined type.
    pub fn base_of(&self, mut id: DefinedId) -> DefinedId {
        while let Underlying::Type(Type::Defined(next)) = self.types[id].underlying {
            id = next;
        }
        id
    }

    /// The type that `ty` rests on, through any chain of defined types. The result is `Defined` only for an enumeration
    /// or a SELECT.
    pub fn underlying<'a>(&'a self, mut ty: &'a Type) -> &'a Type {
        while let Type::Defined(id) = ty
            && let Underlying::Type(inner) = &self.types[*id].underlying
        {
            ty = inner;
        }
        ty
    }
}
