//! Line breaks count nowhere in a file.

use express_model_tests::checks;
use express_runtime::{Bindings, Report};
use proptest::prelude::*;
use proptest::sample::select;

use super::{file, report};
use crate::mutation::SOUND;
use crate::support::{all_values, read, seeded, written};

/// Faults of several kinds, and the tokens that `SOUND` lacks.
const MORE: &str = r"#101=SPAN(2.5E+01,-1.25); #102=POINTER(#999); #103=NOTE('it''s \X2\00E9\X0\ /* no */ \\');
    /* a remark */ #104=PAINTED(.BLUE.); #105=FLAGS(.T.,.U.); #106=LISTED((1,2,3,4)); #107=STRANGER(1); #108=SPAN(1,2.);";

fn wrapped(text: &str, widths: &[usize], line_end: &str) -> String {
    let (mut rest, mut lines) = (text, Vec::new());
    for &width in widths.iter().cycle() {
        let Some((line, after)) = rest.split_at_checked(width) else { break };
        lines.push(line);
        rest = after;
    }
    lines.push(rest);
    lines.join(line_end)
}

fn without_places(report: Report) -> Vec<String> {
    let mut findings = report.findings;
    findings.iter_mut().for_each(|finding| (finding.line, finding.column) = (None, None));
    let mut texts: Vec<_> = findings.iter().map(|finding| format!("{finding:?}")).collect();
    texts.sort();
    texts
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_wrapped_file_equals_the_clean_one(
        widths in prop::collection::vec(1..90_usize, 1..6),
        line_end in select(vec!["\n", "\r\n", "\r"]),
        is_one_line in any::<bool>(),
    ) {
        let clean = file(&format!("{SOUND}{MORE}"));
        let text = wrapped(&if is_one_line { clean.replace('\n', "") } else { clean.clone() }, &widths, line_end);
        let [expected, found] = [&clean, &text].map(|text| read(checks::Schema::schema(), text));
        prop_assert_eq!(written(&found), written(&expected));
        prop_assert_eq!(all_values(&found), all_values(&expected));
        let findings = without_places(report(&clean));
        prop_assert_eq!(findings.len(), 6);
        prop_assert_eq!(without_places(report(&text)), findings);
    }
}

#[test]
fn a_finding_is_on_the_line_where_its_record_starts() {
    let text = file("#1=SPAN(1.,2.); #2=SPAN(2.,1.);").replace("#1=SPAN(1.", "#1=S\nP\nAN(1\n.");
    let lines: Vec<_> = report(&text).findings.iter().map(|finding| finding.line).collect();
    assert_eq!(lines, [Some(super::FIRST_LINE + 4)]);
}
