//! Types and counts as the command prints them.

use express_ir::{AggregateKind, Bound, Schema, Type, Width};

pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// A type in EXPRESS. A bound that each instance computes is written `expr`.
pub fn type_text(schema: &Schema, mut ty: &Type) -> String {
    let mut text = String::new();
    loop {
        let innermost = match ty {
            Type::Aggregate(aggregate) => {
                let kind = match aggregate.kind {
                    Some(AggregateKind::Array) => "ARRAY",
                    Some(AggregateKind::List) => "LIST",
                    Some(AggregateKind::Set) => "SET",
                    Some(AggregateKind::Bag) => "BAG",
                    None => "AGGREGATE",
                };
                text += &match (&aggregate.lower, &aggregate.upper) {
                    (Bound::Open, Bound::Open) if kind == "ARRAY" => format!("{kind} OF "),
                    (lower, Bound::Open) if kind == "ARRAY" => format!("{kind} [{}:expr] OF ", bound(lower)),
                    (Bound::Open, upper) if kind == "ARRAY" => format!("{kind} [expr:{}] OF ", bound(upper)),
                    (Bound::Open, upper) => format!("{kind} [0:{}] OF ", bound(upper)),
                    (lower, upper) => format!("{kind} [{}:{}] OF ", bound(lower), bound(upper)),
                };
                text += if aggregate.optional { "OPTIONAL " } else { "" };
                text += if aggregate.unique { "UNIQUE " } else { "" };
                ty = &aggregate.element;
                continue;
            }
            Type::Boolean => "BOOLEAN",
            Type::Logical => "LOGICAL",
            Type::Integer => "INTEGER",
            Type::Real => "REAL",
            Type::Number => "NUMBER",
            Type::String(limit) => &format!("STRING{}", width(limit.as_deref())),
            Type::Binary(limit) => &format!("BINARY{}", width(limit.as_deref())),
            Type::Entity(id) => &schema.entities[*id].declaration.name,
            Type::Defined(id) => &schema.types[*id].declaration.name,
            Type::GenericEntity => "GENERIC_ENTITY",
            Type::Generic => "GENERIC",
        };
        return text + innermost;
    }
}

fn bound(bound: &Bound) -> String {
    match bound {
        Bound::Open => "?".to_owned(),
        Bound::Constant(value) => value.to_string(),
        Bound::Computed(_) => "expr".to_owned(),
    }
}

fn width(width: Option<&Width>) -> String {
    width.map_or_else(String::new, |it| format!("({}){}", bound(&it.limit), if it.fixed { " FIXED" } else { "" }))
}

/// A type and then, while it is an aggregate, the type of its members.
pub fn levels(ty: &Type) -> impl Iterator<Item = &Type> {
    std::iter::successors(Some(ty), |ty| match ty {
        Type::Aggregate(aggregate) => Some(&aggregate.element),
        _ => None,
    })
}
