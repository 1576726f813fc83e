//! The versions of IFC that the service takes.

use express_runtime::Schema;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Version {
    Ifc2x3,
    Ifc4,
    Ifc4x3,
}

impl Version {
    pub const ALL: [Self; 3] = [Self::Ifc2x3, Self::Ifc4, Self::Ifc4x3];

    pub fn of(schema: &Schema) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(schema.name()))
    }

    /// The name of the official schema.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ifc2x3 => "IFC2X3",
            Self::Ifc4 => "IFC4",
            Self::Ifc4x3 => "IFC4X3_ADD2",
        }
    }

    /// The name without that of the release.
    pub fn short_name(self) -> &'static str {
        self.name().trim_end_matches("_ADD2")
    }
}
