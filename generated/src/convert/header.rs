//! Corrects what a file claims about its old schema: an IFC view, or a STEP protocol.

use express_runtime::AnyModel;
use express_runtime::convert::{ChangeKind, Context};
use express_schemas::PROTOCOLS;

use crate::by_name::{all, id, text};

const PROTOCOL: &str = "application_protocol_definition";
const SCHEMA_NAME: &str = "application_interpreted_model_schema_name";

pub fn correct_claims(source: &AnyModel, result: &mut AnyModel, context: &mut Context<'_>) {
    let (mut header, target) = (result.header(), context.target().name());
    let is_ours = |it: &&express_schemas::Protocol| it.schema.eq_ignore_ascii_case(target);
    let protocol = PROTOCOLS.iter().find(is_ours);
    let is_other = !source.schema().name().eq_ignore_ascii_case(target);
    let is_step = is_other && source.schema().has(PROTOCOL);
    let is_ifc = is_other && source.schema().has("IfcRoot");
    let is_stale = |line: &mut String| {
        let packed = line.to_ascii_uppercase().replace([' ', '-'], "");
        let numbers = packed.match_indices("AP2").filter_map(|(at, _)| packed.get(at..at + 5));
        let mut numbers = numbers.filter(|it| it.bytes().skip(2).all(|digit| digit.is_ascii_digit()));
        is_ifc && packed.contains("VIEWDEFINITION[")
            || is_step && numbers.any(|number| protocol.is_none_or(|it| it.number != number))
    };
    // No view is put in the place of the old one, since nothing has checked that the result keeps to it.
    let stale: Vec<_> = header.description.extract_if(.., is_stale).collect();
    for line in &stale {
        context.note(ChangeKind::Rewritten, "FILE_DESCRIPTION", &format!("it no longer claims {line:?}"), None);
    }
    if !stale.is_empty() {
        header.description.resize(header.description.len().max(1), String::new());
        result.set_header(header);
    }

    let name = target.to_ascii_lowercase();
    let claims = all(result, PROTOCOL).filter(|&it| is_step && text(it, SCHEMA_NAME) != Some(&name));
    for claim in Vec::from_iter(claims.map(id)) {
        let year = protocol.map_or(Ok(()), |it| result.set_named(claim, "application_protocol_year", it.year));
        if year.and(result.set_named(claim, SCHEMA_NAME, &*name)).is_ok() {
            context.note(ChangeKind::Rewritten, PROTOCOL, &format!("it now names {name}"), Some(claim));
        }
    }
}
