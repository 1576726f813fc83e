use std::fmt;

use express_runtime::Instance;

/// Why geometry could not be read or evaluated, and which instance is at fault.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    subject: Subject,
    kind: ErrorKind,
}

/// What is wrong with the instance that an [`Error`] names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// There is no evaluator for its entity, or none for this question about it.
    Unsupported,
    /// The attribute of this name is missing, or something in it is not of its type.
    Unreadable(&'static str),
    /// Its values define no shape or unit. The text says why, for people to read.
    Invalid(&'static str),
    /// It is defined in terms of itself.
    Cycle,
    /// A parameter is outside its domain, or is not finite.
    OutsideDomain,
    /// It is trimmed beyond the domain of its basis.
    OutsideBasis,
    /// It has no tangent or normal at these parameters.
    Singular,
    /// A result does not fit an `f64`.
    Overflow,
    /// It has too many parts or turns, or needs too many points for the tolerance.
    TooComplex,
}

impl Error {
    /// The number of the instance: 12 for `#12`.
    pub fn instance(&self) -> u64 {
        self.subject.number
    }

    /// What is wrong with it.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}={}: ", self.subject.number, self.subject.entity)?;
        f.write_str(match self.kind {
            ErrorKind::Unsupported => "the evaluators do not support this",
            ErrorKind::Unreadable(attribute) => return write!(f, "{attribute} is missing or not of its type"),
            ErrorKind::Invalid(reason) => reason,
            ErrorKind::Cycle => "it is defined in terms of itself",
            ErrorKind::OutsideDomain => "a parameter is outside its domain",
            ErrorKind::OutsideBasis => "it is trimmed beyond the domain of its basis",
            ErrorKind::Singular => "it has no tangent or normal there",
            ErrorKind::Overflow => "a result is too large to represent",
            ErrorKind::TooComplex => "it has too many parts or turns, or needs too many points",
        })
    }
}

impl std::error::Error for Error {}

/// The instance that a curve or surface was read from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Subject {
    number: u64,
    entity: String,
}

impl Subject {
    pub fn of(instance: Instance<'_>) -> Self {
        Self { number: instance.number(), entity: instance.entity_name() }
    }

    pub fn error(&self, kind: ErrorKind) -> Error {
        Error { subject: self.clone(), kind }
    }

    /// The last guard of every result, so that no NaN or infinity gets out.
    pub fn finite<T>(&self, value: T, is_finite: bool) -> Result<T, Error> {
        if is_finite { Ok(value) } else { Err(self.error(ErrorKind::Overflow)) }
    }
}
