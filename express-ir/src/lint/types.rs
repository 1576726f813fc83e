//! Tells which values two declared types can have in common.

use super::Input;
use crate::*;

impl Input<'_> {
    /// The types that a value of `ty` can have: the members of a SELECT, or else `ty` itself. The result is `None` if
    /// the declaration does not limit them.
    fn alternatives(self, ty: &Type) -> Option<Vec<Type>> {
        match self.schema.underlying(ty) {
            Type::Generic => None,
            entity @ Type::Entity(_) => Some(vec![entity.clone()]),
            Type::Defined(id) => match &self.schema.types[*id].underlying {
                Underlying::Select(select) if select.members.is_empty() => None,
                Underlying::Select(select) => Some(select.members.iter().map(|&it| it.into()).collect()),
                _ => Some(vec![ty.clone()]),
            },
            _ => Some(vec![ty.clone()]),
        }
    }

    /// Whether `test` holds for some alternative of `one` with some alternative of `other`, or might.
    fn any_pair(self, one: &Type, other: &Type, test: impl Fn(&Type, &Type) -> bool) -> bool {
        let Some((ones, others)) = self.alternatives(one).zip(self.alternatives(other)) else { return true };
        ones.iter().any(|one| others.iter().any(|other| test(one, other)))
    }

    /// Whether one instance can be of both types. The result is `None` if neither is an entity.
    fn share_instances(self, one: &Type, other: &Type) -> Option<bool> {
        match (one, other) {
            (&Type::Entity(one), &Type::Entity(other)) => Some(self.hierarchy.combines_with(self.schema, one)(other)),
            (Type::Entity(_) | Type::GenericEntity, Type::Entity(_) | Type::GenericEntity) => Some(true),
            (Type::Entity(_) | Type::GenericEntity, _) | (_, Type::Entity(_) | Type::GenericEntity) => Some(false),
            _ => None,
        }
    }

    /// Whether a value of `one` can equal a value of `other`.
    pub(super) fn can_be_equal(self, one: &Type, other: &Type) -> bool {
        let family = |id: &DefinedId| self.schema.types[*id].family;
        self.any_pair(one, other, |one, other| {
            self.share_instances(one, other).unwrap_or_else(|| {
                match (self.schema.underlying(one), self.schema.underlying(other)) {
                    (Type::Defined(one), Type::Defined(other)) => family(one) == family(other),
                    _ => true,
                }
            })
        })
    }

    /// Whether TYPEOF can list `named` for a value of `ty`.
    pub(super) fn can_be(self, ty: &Type, named: Named) -> bool {
        self.any_pair(ty, &named.into(), |own, asked| {
            self.share_instances(own, asked).unwrap_or_else(|| match (own, self.schema.underlying(own)) {
                (_, Type::Defined(_)) => self.can_be_equal(own, asked),
                (&Type::Defined(id), _) => {
                    self.renamed(id).any(|it| Type::Defined(it) == *asked)
                        || matches!(*asked, Type::Defined(asked) if self.renamed(asked).any(|it| it == id))
                }
                _ => true,
            })
        })
    }

    /// Whether TYPEOF lists `named` for every value of `ty`.
    pub(super) fn is_always(self, ty: &Type, named: Named) -> bool {
        let Some((own, asked)) = self.alternatives(ty).zip(self.alternatives(&named.into())) else { return false };
        let is_within = |own: &Type, asked: &Type| match (own, asked) {
            (&Type::Entity(own), &Type::Entity(asked)) => self.schema.is_subtype(own, asked),
            (&Type::Defined(own), &Type::Defined(asked)) => self.renamed(own).any(|it| it == asked),
            _ => false,
        };
        own.iter().all(|own| asked.iter().any(|asked| is_within(own, asked)))
    }

    /// The type, the type that it renames, and so on.
    fn renamed(self, id: DefinedId) -> impl Iterator<Item = DefinedId> {
        std::iter::successors(Some(id), move |&id| match self.schema.types[id].underlying {
            Underlying::Type(Type::Defined(next)) => Some(next),
            _ => None,
        })
    }
}
