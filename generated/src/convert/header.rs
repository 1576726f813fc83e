//! Corrects what a file claims about its old schema: an IFC view, or a STEP protocol.

use express_runtime::convert::{ChangeKind, Context};
use express_runtime::{AnyModel, Options, Report};
use express_schemas::{PROTOCOLS, Protocol};

use crate::by_name::{all, id};

const PROTOCOL: &str = "application_protocol_definition";
const SCHEMA_NAME: &str = "application_interpreted_model_schema_name";

pub fn correct_claims(source: &AnyModel, result: &mut AnyModel, context: &mut Context<'_>) {
    let (mut header, target) = (result.header(), context.target().name());
    let protocol = PROTOCOLS.iter().find(|it| it.schema.eq_ignore_ascii_case(target));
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

    if is_step {
        name_protocol(result, context, protocol);
    }
}

fn name_protocol(result: &mut AnyModel, context: &mut Context<'_>, protocol: Option<&Protocol>) {
    let claims = Vec::from_iter(all(result, PROTOCOL).map(id));
    let name_all = |result: &mut AnyModel, name: &str| {
        claims.iter().try_for_each(|&claim| {
            protocol.map_or(Ok(()), |it| result.set_named(claim, "application_protocol_year", it.year))?;
            result.set_named(claim, SCHEMA_NAME, name)
        })
    };
    let whole = context.target().name().to_ascii_lowercase();
    // Some protocols have a rule that wants their name without the mark of a long form.
    let short = whole.strip_suffix("_mim_lf").filter(|short| {
        let rule = Options::new().elements(false).rule("application_protocol_definition_required");
        let is_kept = |report: Report| report.findings.iter().all(|it| it.rule.is_none());
        name_all(result, short).is_ok() && result.validate_with(&rule).is_ok_and(is_kept)
    });
    let name = short.unwrap_or(&whole);
    if name_all(result, name).is_ok() {
        let message = format!("it now names {name}");
        claims.iter().for_each(|&claim| context.note(ChangeKind::Rewritten, PROTOCOL, &message, Some(claim)));
    }
}
