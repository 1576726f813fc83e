//! Reads the elements around the instances: the root, the header and the units of serialisation (`uos`).

use super::notes::Notes;
use super::schema_names::SchemaNames;
use super::tag::Tag;
use crate::part21::{Document, Header, Position, ReadError, XML_DOCUMENT};
use crate::schema::Schema;

#[derive(Default)]
pub(super) struct Envelope {
    pub names: SchemaNames,
    header: Header,
    open: Vec<Part>,
    /// The text of the header field that is open.
    text: String,
    notes: Notes,
}

enum Part {
    /// An element that holds instances.
    Container,
    Header,
    Field(fn(&mut Header, String)),
    WithinField,
    /// An element that describes the schema, or that has been reported.
    Other,
}

impl Envelope {
    /// Handles a start tag and returns true, or returns false if the element is an instance and so is the binder's.
    pub fn open(&mut self, tag: &Tag<'_>, has_instances: bool) -> Result<bool, ReadError> {
        // Part 28 starts an entity's name with a capital, so an entity can be called `Header` or `Schema`.
        // Letter case therefore counts once instances have begun.
        let is = |name: &str| if has_instances { tag.name == name } else { tag.name.eq_ignore_ascii_case(name) };
        let is_about_schema = ["express", "schema", "schema_population", "configuration"].into_iter().any(is);
        let part = match self.open.last() {
            None => {
                self.names.gather(tag);
                if !is("iso_10303_28") && !is("uos") && !tag.name.to_ascii_lowercase().ends_with("xml") {
                    return self.names.has_hint().then_some(false).ok_or(ReadError::NotPart21 { found: XML_DOCUMENT });
                }
                self.names.state(tag.field("schema").filter(|_| !is("uos")));
                Part::Container
            }
            Some(Part::Container) if is("uos") => {
                self.names.gather(tag);
                Part::Container
            }
            Some(Part::Container) if is("header") || is("iso_10303_28_header") => Part::Header,
            Some(Part::Container) if is_about_schema => {
                self.names.state(tag.field("schema_name"));
                Part::Other
            }
            Some(Part::Container) => {
                if !has_instances {
                    self.names.gather(tag);
                }
                return Ok(false);
            }
            Some(Part::Header) => field(tag.name).map(Part::Field).unwrap_or_else(|| {
                self.notes.at = tag.at;
                self.notes.passed_over(format!("a header has no field {}, so it was not read", tag.name));
                Part::Other
            }),
            Some(Part::Field(_) | Part::WithinField) => {
                self.text.push(' ');
                Part::WithinField
            }
            Some(Part::Other) => Part::Other,
        };
        if tag.target.is_some() && !matches!(self.open.last(), Some(Part::Other)) && !is_about_schema {
            self.notes.link_not_followed(tag);
        }
        self.open.push(part);
        Ok(true)
    }

    pub fn text(&mut self, text: &str, at: Position) {
        match self.open.last() {
            Some(Part::Field(_) | Part::WithinField) => self.text.push_str(text),
            Some(Part::Other) => {}
            _ => self.notes.stray_text(text, at),
        }
    }

    pub fn close(&mut self) {
        if let Some(Part::Field(set)) = self.open.pop() {
            set(&mut self.header, std::mem::take(&mut self.text));
        }
    }

    /// Makes a document that has the header and the envelope's problems, and no instances yet.
    pub fn into_document(self, schema: Option<&Schema>) -> Document {
        let schemas = schema.map_or_else(|| self.names.all(), |schema| vec![self.names.settle(schema)]);
        let mut document = Document::with_header(Header { schemas, ..self.header });
        document.problems = self.notes.into_problems().into();
        document
    }
}

fn field(name: &str) -> Option<fn(&mut Header, String)> {
    Some(match &*name.to_ascii_lowercase() {
        "name" => |header, text| header.name = text,
        "time_stamp" => |header, text| header.time_stamp = text,
        "author" => |header, text| header.author.push(text),
        "organization" => |header, text| header.organization.push(text),
        "preprocessor_version" => |header, text| header.preprocessor_version = text,
        "originating_system" => |header, text| header.originating_system = text,
        "authorization" => |header, text| header.authorization = text,
        "documentation" | "description" => |header, text| header.description.push(text),
        "implementation_level" => |header, text| header.implementation_level = text,
        _ => return None,
    })
}
