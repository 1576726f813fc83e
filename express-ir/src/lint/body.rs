//! The pieces of code in a schema, and the parts of their statements.

use crate::*;

/// A function, a procedure, a rule, a derived attribute or a constant.
pub struct Piece<'s> {
    pub declaration: &'s Declaration,
    pub kind: PieceKind<'s>,
    pub variables: &'s Arena<Variable>,
    pub block: Option<&'s Block>,
    /// The expressions that are evaluated after the block: the conditions of a rule, or the value.
    pub results: Vec<&'s Expr>,
}

#[derive(Clone, Copy)]
pub enum PieceKind<'s> {
    Function(&'s Function),
    GlobalRule(&'s GlobalRule),
    Rule,
    Value,
}

impl<'s> Piece<'s> {
    pub fn all(schema: &'s Schema) -> impl Iterator<Item = Self> {
        let of_entities = schema.entities.values().flat_map(|it| &it.rules);
        let rules = of_entities.chain(schema.types.values().flat_map(|it| &it.rules));
        let rules = rules.map(|it| Self::expression(&it.declaration, PieceKind::Rule, &it.code));
        let attributes = schema
            .entities
            .values()
            .flat_map(|entity| entity.attributes.iter().chain(entity.redeclarations.iter().map(|it| &it.attribute)));
        let derived = attributes.filter_map(|it| match &it.kind {
            AttributeKind::Derived(code) => Some(Self::expression(&it.declaration, PieceKind::Value, code)),
            _ => None,
        });
        let constants =
            schema.constants.values().map(|it| Self::expression(&it.declaration, PieceKind::Value, &it.code));
        let functions = schema.functions.values().map(|it| Self {
            declaration: &it.declaration,
            kind: PieceKind::Function(it),
            variables: &it.code.variables,
            block: if let Body::Block(block) = &it.code.body { Some(block) } else { None },
            results: Vec::new(),
        });
        let global = schema.rules.values().map(|it| Self {
            declaration: &it.declaration,
            kind: PieceKind::GlobalRule(it),
            variables: &it.code.variables,
            block: Some(&it.code.body.block),
            results: it.code.body.clauses.iter().map(|it| &it.condition).collect(),
        });
        rules.chain(derived).chain(constants).chain(functions).chain(global)
    }

    fn expression(declaration: &'s Declaration, kind: PieceKind<'s>, code: &'s Code<Expr>) -> Self {
        Self { declaration, kind, variables: &code.variables, block: None, results: vec![&code.body] }
    }

    pub fn is_rule(&self) -> bool {
        matches!(self.kind, PieceKind::Rule | PieceKind::GlobalRule(_))
    }
}
