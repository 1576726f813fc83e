//! A start tag, with the XML attributes that Part 28 defines set apart from the others.

use std::borrow::Cow;

use quick_xml::XmlVersion;
use quick_xml::events::attributes::Attribute;
use quick_xml::name::QName;

use super::attributes::Attributes;
use super::numbers::NumberList;
use super::scanner::Start;
use crate::part21::Position;

type Text<'a> = Cow<'a, str>;

#[derive(Default)]
pub(super) struct Tag<'a> {
    /// Without its prefix.
    pub name: &'a str,
    pub at: Position,
    pub id: Option<Text<'a>>,
    /// `ref` or `href`.
    pub target: Option<Text<'a>>,
    /// `xsi:type`.
    pub ty: Option<Text<'a>>,
    pub pos: Option<Text<'a>>,
    pub array_size: Option<Text<'a>>,
    pub extra_bits: Option<Text<'a>>,
    pub is_nil: bool,
    /// Namespaces and schema locations, by their whole names.
    pub declarations: Vec<(&'a str, Text<'a>)>,
    /// All others.
    pub fields: Vec<Field<'a>>,
}

pub(super) struct Field<'a> {
    pub name: &'a str,
    pub text: Text<'a>,
    pub ahead: Option<&'a NumberList>,
}

pub(super) fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

/// With its references resolved, and a space for each other blank.
#[inline]
fn normalised(value: &str) -> Result<Text<'_>, String> {
    // Without a branch, so that it compiles to vector instructions.
    if value.bytes().fold(0, |odd, it| odd | u8::from(it == b'&') | u8::from(it < b' ')) == 0 {
        return Ok(value.into());
    }
    let attribute = Attribute { key: QName(""), value: value.into() };
    attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| error.to_string())
}

impl<'a> Tag<'a> {
    /// Fills an empty one, which is too large to return. The error says how it is malformed.
    #[inline]
    pub fn read(&mut self, start: &Start<'a>) -> Result<(), String> {
        (self.name, self.at) = (local(start.name()), start.at);
        if self.name.is_empty() {
            return Err("a tag has no name".to_owned());
        }
        // A field that is given twice is found where it is used.
        for (index, attribute) in Attributes(start.attributes()).enumerate() {
            let (whole, value) = attribute?;
            let (name, value) = (local(whole), normalised(value)?);
            let place = match name {
                _ if whole.starts_with("xmlns") => None,
                "id" => Some(&mut self.id),
                "ref" | "href" => Some(&mut self.target),
                "type" if whole != name => Some(&mut self.ty),
                "pos" => Some(&mut self.pos),
                "arraySize" => Some(&mut self.array_size),
                "extraBits" => Some(&mut self.extra_bits),
                "schemaLocation" | "noNamespaceSchemaLocation" => None,
                "nil" => {
                    self.is_nil = matches!(value.trim_ascii(), "true" | "1");
                    continue;
                }
                // These repeat what the schema or the nesting says.
                "cType" | "itemType" | "path" => continue,
                _ => {
                    let ahead = start.lists.binary_search_by_key(&index, |list| list.attribute).ok();
                    self.fields.push(Field { name, text: value, ahead: ahead.map(|found| &start.lists[found]) });
                    continue;
                }
            };
            match place {
                Some(Some(earlier)) if *earlier != value => return Err(format!("a tag has two values for {name}")),
                Some(place) => *place = Some(value),
                None => self.declarations.push((whole, value)),
            }
        }
        Ok(())
    }

    /// Whether it stands for `$`.
    pub fn is_blank(&self) -> bool {
        self.is_nil && self.target.is_none() && self.id.is_none() && self.fields.is_empty()
    }

    pub fn field(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|field| field.name == name).map(|field| &*field.text)
    }
}
