//! Reads the attributes of an instance by name, so that the evaluators work with any bindings of any version.

use express_runtime::{Content, Instance};

use crate::geometry::{Error, ErrorKind, Subject};

/// An instance that is read by name. Each method that fails returns an error that names the instance and the attribute.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node<'m>(pub Instance<'m>);

/// Reads a reference to an `entity`.
pub fn node<'m>(entity: &str) -> impl Fn(Content<'m>) -> Option<Node<'m>> + Copy {
    move |content| content.as_instance().filter(|instance| instance.is_a(entity)).map(Node)
}

/// Reads an aggregate, each of whose members `member` can read.
pub fn list<'m, T>(member: impl Fn(Content<'m>) -> Option<T> + Copy) -> impl Fn(Content<'m>) -> Option<Vec<T>> + Copy {
    move |content| {
        let Content::List(members) = content else { return None };
        (0..members.len()).map(|position| member(members.get(position)?.content())).collect()
    }
}

impl<'m> Node<'m> {
    pub fn is(self, entity: &str) -> bool {
        self.0.is_a(entity)
    }

    /// Returns the instances of `entity` that refer to this one.
    pub fn users(self, entity: &'static str) -> impl Iterator<Item = Self> {
        self.0.referrers().map(Node).filter(move |user| user.is(entity))
    }

    /// Reads an attribute with `read`. Returns `None` if it is unset, or if this version of IFC has no such attribute.
    pub fn optional<T>(
        self,
        attribute: &'static str,
        read: impl Fn(Content<'m>) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        match self.0.attribute(attribute).map(|field| field.map(|field| field.content())) {
            Ok(None | Some(Content::Unset)) => Ok(None),
            content => content.ok().flatten().and_then(read).map(Some).ok_or_else(|| self.unreadable(attribute)),
        }
    }

    pub fn required<T>(self, attribute: &'static str, read: impl Fn(Content<'m>) -> Option<T>) -> Result<T, Error> {
        self.optional(attribute, read)?.ok_or_else(|| self.unreadable(attribute))
    }

    pub fn one(self, attribute: &'static str, entity: &str) -> Result<Self, Error> {
        self.required(attribute, node(entity))
    }

    /// Reads an aggregate of references to `entity`, which must have at least `least` members.
    pub fn many(self, attribute: &'static str, entity: &str, least: usize) -> Result<Vec<Self>, Error> {
        self.required(attribute, |content| list(node(entity))(content).filter(|all| all.len() >= least))
    }

    /// The instances that an attribute refers to, whether it holds one or an aggregate of them. Any other value is
    /// skipped.
    #[cfg(feature = "normative")]
    pub fn follow(self, attribute: &str) -> Vec<Self> {
        crate::by_name::instances(self.0, attribute).map(Self).collect()
    }

    /// The value of an attribute, if it is a string or an item of an enumeration.
    #[cfg(feature = "normative")]
    pub fn text(self, attribute: &str) -> Option<&'m str> {
        crate::by_name::text(self.0, attribute)
    }

    pub fn real(self, attribute: &'static str) -> Result<f64, Error> {
        self.required(attribute, Content::as_f64)
    }

    pub fn flag(self, attribute: &'static str) -> Result<bool, Error> {
        self.required(attribute, Content::as_bool)
    }

    pub fn radius(self, attribute: &'static str) -> Result<f64, Error> {
        let radius = self.real(attribute)?;
        self.ensure(radius > 0.0, "a radius or semi-axis is not above zero")?;
        Ok(radius)
    }

    /// Whether the value of an attribute, which is a SELECT, has the defined type with this name.
    pub fn has_type(self, attribute: &str, name: &str) -> bool {
        self.0
            .attribute(attribute)
            .ok()
            .flatten()
            .and_then(|field| field.type_name())
            .is_some_and(|own| own.eq_ignore_ascii_case(name))
    }

    pub fn subject(self) -> Subject {
        Subject::of(self.0)
    }

    pub fn error(self, kind: ErrorKind) -> Error {
        self.subject().error(kind)
    }

    /// Makes the error for a failure in using another curve. A parameter past the end of that curve is the fault of
    /// this instance, and so becomes `OutsideBasis`.
    pub fn fault_on_basis(self, kind: ErrorKind) -> Error {
        self.error(if kind == ErrorKind::OutsideDomain { ErrorKind::OutsideBasis } else { kind })
    }

    pub fn unreadable(self, attribute: &'static str) -> Error {
        self.error(ErrorKind::Unreadable(attribute))
    }

    pub fn ensure(self, holds: bool, otherwise: &'static str) -> Result<(), Error> {
        if holds { Ok(()) } else { Err(self.error(ErrorKind::Invalid(otherwise))) }
    }
}

pub fn item(content: Content<'_>) -> Option<String> {
    if let Content::Item(name) = content { Some(name.to_ascii_uppercase()) } else { None }
}
