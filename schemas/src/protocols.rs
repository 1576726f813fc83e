//! The application protocols of STEP that people know by their numbers.

/// An application protocol.
#[derive(Clone, Copy, Debug)]
pub struct Protocol {
    /// The name by which people know the protocol, such as `AP214`.
    pub number: &'static str,
    /// The name of its schema.
    pub schema: &'static str,
    /// The year in which it was first published under that name.
    pub year: i32,
}

/// The protocols. Of those with the same number, the first is the usual one.
pub const PROTOCOLS: [Protocol; 4] = [
    Protocol { number: "AP203", schema: "CONFIG_CONTROL_DESIGN", year: 1994 },
    Protocol {
        number: "AP203",
        schema: "AP203_CONFIGURATION_CONTROLLED_3D_DESIGN_OF_MECHANICAL_PARTS_AND_ASSEMBLIES_MIM_LF",
        year: 2011,
    },
    Protocol { number: "AP214", schema: "AUTOMOTIVE_DESIGN", year: 2001 },
    Protocol { number: "AP242", schema: "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF", year: 2014 },
];

/// The names of the schemas that a user can mean by `name`: that name itself, and those of a protocol with that number.
pub fn names_for(name: &str) -> Vec<String> {
    let protocols = PROTOCOLS.iter().filter(|it| it.number.eq_ignore_ascii_case(name));
    [name].into_iter().chain(protocols.map(|it| it.schema)).map(str::to_owned).collect()
}
