//! Recognises the small shapes of expression that several passes look for.

use crate::*;

impl Expr {
    pub(crate) fn argument_of(&self, builtin: Builtin) -> Option<&Expr> {
        match &self.kind {
            ExprKind::Builtin(own, arguments) if *own == builtin => arguments.first(),
            _ => None,
        }
    }

    pub(super) fn operands_of(&self, operator: Operator) -> Option<(&Expr, &Expr)> {
        match &self.kind {
            ExprKind::Operation(own, left, right) if *own == operator => Some((left, right)),
            _ => None,
        }
    }

    pub(super) fn negated(&self) -> Option<&Expr> {
        if let ExprKind::Not(operand) = &self.kind { Some(operand) } else { None }
    }

    /// The `x` of `SIZEOF(x) > 0`, however that is spelt.
    pub(super) fn has_members(&self) -> Option<&Expr> {
        let spellings = [(Operator::Greater, 0), (Operator::NotEqual, 0), (Operator::GreaterOrEqual, 1)];
        spellings.into_iter().find_map(|(operator, bound)| {
            let (size, other) = self.operands_of(operator)?;
            size.argument_of(Builtin::Sizeof).filter(|_| other.kind == ExprKind::Integer(bound))
        })
    }

    /// The expression without its conversions to SET, BAG or LIST. Those keep every distinct member, and the order in
    /// which the members first occur.
    pub(super) fn unconverted(&self) -> &Expr {
        match &self.kind {
            ExprKind::Convert(value, Conversion::Set | Conversion::Bag | Conversion::List) => value.unconverted(),
            _ => self,
        }
    }

    pub(crate) fn is_empty_aggregate(&self) -> bool {
        matches!(&self.unconverted().kind, ExprKind::Aggregate(members) if members.is_empty())
    }

    pub(crate) fn is_logical(&self, value: bool) -> bool {
        self.kind == ExprKind::Logical(Some(value))
    }

    /// If the expression gives the users of an instance, that instance and the link to its users. The expression may
    /// give a user twice.
    pub(super) fn link(&self) -> Option<(&Expr, Link)> {
        match &self.unconverted().kind {
            ExprKind::UsedIn(start, Role::Any) => Some((start, Link { role: None, types: Vec::new() })),
            &ExprKind::UsedIn(ref start, Role::Attribute(entity, attribute)) => {
                Some((start, Link { role: Some((entity, attribute)), types: Vec::new() }))
            }
            ExprKind::Query(user, source, condition) => {
                let (start, mut link) = source.link().filter(|(_, link)| link.types.is_empty())?;
                condition.note_types(*user, &mut link.types)?;
                Some((start, link)).filter(|(_, link)| !link.types.is_empty())
            }
            _ => None,
        }
    }

    /// The link, if the expression gives the users of `variable`.
    pub(super) fn link_from(&self, variable: VariableId) -> Option<Link> {
        self.link().filter(|(start, _)| start.is_variable(variable)).map(|(_, link)| link)
    }

    /// If the expression tests whether `variable` is of one of several types, adds those types to `types`.
    fn note_types(&self, variable: VariableId, types: &mut Vec<Named>) -> Option<()> {
        match &self.kind {
            ExprKind::IsA(value, named) if value.is_variable(variable) => {
                types.extend(named);
                Some(())
            }
            _ => {
                let (left, right) = self.operands_of(Operator::Or)?;
                left.note_types(variable, types).and(right.note_types(variable, types))
            }
        }
    }
}

impl Function {
    /// The walk whose result the function returns, if the function does nothing else.
    pub(super) fn walk(&self) -> Option<&Walk> {
        let Body::Block(block) = &self.code.body else { return None };
        match &block.statements[..] {
            [Statement::Return(Some(Expr { kind: ExprKind::Walk(walk, _), .. }))] => Some(walk),
            _ => None,
        }
    }
}
