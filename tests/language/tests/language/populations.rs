//! Global rules over a population that is large enough to be divided among jobs.

use std::sync::atomic::Ordering::Relaxed;

use express_language_tests::{STARTS, populations};
use express_runtime::Options;

use crate::back_ends::{BackEnds, Models};

/// Each item has its id as its size, but for these.
fn models(others: &[(u64, &str)]) -> Models {
    let size = |id: u64| others.iter().find(|other| other.0 == id).map_or(id.to_string(), |other| other.1.to_owned());
    let records: String = (1..=50_000).map(|id| format!("#{id}=ITEM({});", size(id))).collect();
    BackEnds::of::<populations::Schema>("schemas/populations.exp").read(&records)
}

/// One test, since the count of starts is shared.
#[test]
fn a_costly_query_is_divided_and_gives_what_it_would_in_one_piece() {
    assert_eq!(models(&[]).findings(), []);
    assert!(STARTS.load(Relaxed) > 3, "a first run, a last one, and one for each share");

    let negative = models(&[(2, "-2"), (30_000, "-2"), (50_000, "-2")]);
    let findings = negative.findings();
    assert_eq!(findings.iter().map(|it| it.rule.as_deref()).collect::<Vec<_>>(), [Some("sizes.counted")]);
    assert_eq!(findings[0].culprits.iter().map(|it| it.instance).collect::<Vec<_>>(), [2, 30_000, 50_000]);
    assert_eq!(negative.0[0].validate_with(&Options::new().threads(5)).unwrap().findings, findings);

    // The ill-typed value, in another share, turns FALSE into UNKNOWN.
    assert_eq!(models(&[(2, "-2"), (45_000, "'x'")]).summary(), ["#45000 type item.size"]);

    let endless = ["order.kept", "sizes.counted", "sizes.second"].map(|rule| format!("#0 evaluation {rule}"));
    assert_eq!(models(&[(45_000, "0")]).summary(), endless);
}
