//! Values as text, to compare.

use express_runtime::{AnyModel, Content, Field};

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// That of the tables, with reals to 12 places.
    Plain,
    /// With every digit, and the name of each defined type.
    Exact,
}

impl Notation {
    pub fn of(self, model: &AnyModel, instance: u64, attribute: &str) -> String {
        match model.instance(instance).expect("the instance").attribute(attribute) {
            Ok(field) => self.field(field.expect("the attribute")),
            Err(error) => format!("fails: {error}"),
        }
    }

    fn field(self, field: Field<'_>) -> String {
        match field.type_name().filter(|_| self == Self::Exact) {
            Some(name) => format!("{name}({})", self.content(field.content())),
            None => self.content(field.content()),
        }
    }

    fn content(self, content: Content<'_>) -> String {
        match content {
            Content::Unset => "?".to_owned(),
            Content::Logical(logical) => logical.to_string(),
            Content::Integer(integer) => integer.to_string(),
            Content::Real(real) if self == Self::Plain => format!("{:?}", (real * 1e12).round() / 1e12),
            Content::Real(real) => format!("{real:?}"),
            Content::String(text) => format!("'{text}'"),
            Content::Binary(bits) => format!("{bits:?}"),
            Content::Item(item) => item.to_owned(),
            Content::Instance(instance) if instance.is_stored() => format!("#{}", instance.number()),
            Content::Instance(instance) => {
                let values = instance.explicit_attributes().map(|name| instance.attribute(name).unwrap());
                format!("{}({})", instance.entity_name(), self.sequence(values))
            }
            Content::List(list) => {
                let members = self.sequence((0..list.len()).map(|position| list.get(position)));
                match list.first_index() {
                    1 => format!("[{members}]"),
                    first => format!("{first}:[{members}]"),
                }
            }
            other => format!("{other:?}"),
        }
    }

    fn sequence<'m>(self, fields: impl Iterator<Item = Option<Field<'m>>>) -> String {
        fields.map(|field| field.map_or("?".to_owned(), |field| self.field(field))).collect::<Vec<_>>().join(", ")
    }
}
