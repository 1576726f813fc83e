//! Describes types and declarations in EXPRESS notation.

use super::Schema;
use crate::table::{AttributeTable, Bound, EntityTable, Origin, Type, TypeId, TypeTable, Underlying};

impl Schema {
    /// The schema as EXPRESS, with only what a rule can name: the entities, their attributes, and the types.
    ///
    /// Rules that are compiled against the outline can run on a model of this schema, because the compiler numbers
    /// declarations by their names. Derived attributes are then computed by this schema, so the outline has `?` for
    /// their expressions.
    #[doc(hidden)]
    pub fn outline(&self) -> String {
        let types = self.table.types.iter().map(|ty| self.outline_type(ty));
        let entities = self.table.entities.iter().map(|entity| self.outline_entity(entity));
        format!("SCHEMA {};\n{}END_SCHEMA;\n", self.name(), types.chain(entities).collect::<String>())
    }

    fn outline_type(&self, ty: &TypeTable) -> String {
        let underlying = match &ty.underlying {
            Underlying::Type(ty) => self.describe(ty),
            Underlying::Enumeration(items) => format!("ENUMERATION OF ({})", items.join(",")),
            Underlying::Select(members) => format!("SELECT ({})", self.names(members)),
        };
        format!("TYPE {} = {underlying}; END_TYPE;\n", ty.name)
    }

    fn outline_entity(&self, entity: &EntityTable) -> String {
        let mut sections = [String::new(), String::new(), String::new()];
        let redeclared =
            entity.redeclarations.iter().map(|(id, it)| (format!("SELF\\{}", self.attribute_name(*id)), it));
        for (name, AttributeTable { ty, origin, .. }) in
            entity.attributes.iter().map(|it| (it.name.to_owned(), it)).chain(redeclared)
        {
            let ty = self.describe(ty);
            let (section, rest) = match origin {
                Origin::Required => (0, ty),
                Origin::Optional => (0, format!("OPTIONAL {ty}")),
                Origin::Derived(_) => (1, format!("{ty} := ?")),
                Origin::Inverse(_, id) => (2, format!("{ty} FOR {}", self.attribute(*id).name)),
            };
            sections[section] += &format!(" {name} : {rest};");
        }
        let sections = ["", " DERIVE", " INVERSE"].into_iter().zip(sections).filter(|(_, text)| !text.is_empty());
        let sections: String = sections.map(|(keyword, text)| format!("{keyword}{text}")).collect();
        let supertypes = match entity.supertypes {
            [] => String::new(),
            all => format!(" SUBTYPE OF ({})", self.names(all)),
        };
        format!("ENTITY {}{supertypes};{sections} END_ENTITY;\n", entity.name)
    }

    fn names(&self, ids: &[TypeId]) -> String {
        ids.iter().map(|&id| self.name_of(id)).collect::<Vec<_>>().join(",")
    }

    pub(crate) fn describe(&self, ty: &Type) -> String {
        let bound = |bound: &Bound| bound.constant().map_or("?".to_owned(), |at| at.to_string());
        match ty {
            Type::Boolean => "BOOLEAN".to_owned(),
            Type::Logical => "LOGICAL".to_owned(),
            Type::Integer => "INTEGER".to_owned(),
            Type::Real => "REAL".to_owned(),
            Type::Number => "NUMBER".to_owned(),
            Type::String(_) => "STRING".to_owned(),
            Type::Binary(_) => "BINARY".to_owned(),
            Type::Named(id) => self.name_of(*id).to_owned(),
            Type::Aggregate(aggregate) => format!(
                "{} [{}:{}] OF {}",
                aggregate.kind.keyword(),
                aggregate.lower.constant().unwrap_or(0),
                bound(&aggregate.upper),
                self.describe(aggregate.element)
            ),
            Type::GenericEntity => "GENERIC_ENTITY".to_owned(),
            Type::Generic => "GENERIC".to_owned(),
        }
    }
}
