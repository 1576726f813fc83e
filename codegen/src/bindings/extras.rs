//! The derives and attributes that the user adds to generated types.

use express_ir::{Named, Schema};
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::Parser;

use super::Generator;
use crate::Error;
use crate::names::all_named;

/// Selects every type.
const ALL: &str = "*";

/// Rust attributes, each with the EXPRESS name of the type that it is for.
#[derive(Debug, Clone, Default)]
pub struct Extras(pub Vec<(String, String)>);

pub(super) struct Parsed(Vec<(String, TokenStream)>);

impl Extras {
    pub(super) fn parse(&self, schema: &Schema) -> Result<Parsed, Error> {
        let parse = |(target, text): &(String, String)| {
            if target != ALL
                && !all_named(schema).any(|named| schema.declaration(named).name.eq_ignore_ascii_case(target))
            {
                return Err(Error::Config(format!(
                    "{} has no entity or type {target:?} to put {text:?} on",
                    schema.name
                )));
            }
            match syn::Attribute::parse_outer.parse_str(text) {
                Ok(attributes) => Ok((target.clone(), quote!(#(#attributes)*))),
                Err(error) => Err(Error::Config(format!("{text:?} is no Rust attribute: {error}"))),
            }
        };
        self.0.iter().map(parse).collect::<Result<_, _>>().map(Parsed)
    }
}

impl Generator<'_> {
    pub(super) fn extra_attributes(&self, named: Named) -> TokenStream {
        let name = &self.schema.declaration(named).name;
        let chosen = self.extras.0.iter().filter(|(target, _)| target == ALL || target.eq_ignore_ascii_case(name));
        chosen.map(|(_, attributes)| attributes.clone()).collect()
    }
}
