use express_model_tests::studio::*;
use express_runtime::{EditError, Purge};

use super::{model, records};

/// The records that are left. The preview must say the same as the purge, and change nothing.
#[track_caller]
fn purged(data: &str, purge: impl Into<Purge>) -> Result<String, EditError> {
    let (mut model, purge) = (model(data), purge.into());
    let (before, preview) = (records(&model), model.preview_purge(purge.clone()));
    assert_eq!(records(&model), before);
    let removal = model.purge(purge);
    assert!(removal == preview && (removal.is_ok() || records(&model) == before));
    removal.map(|_| records(&model))
}

#[test]
fn a_purge_says_what_goes_and_what_changes() {
    let model = model("#1=LEAF('a',#2,$); #2=NODE('b',$); #3=EDGE('c',$,#1); #4=BUNDLE('d',#1,(#1,#4),$,$);");
    let removal = model.preview_purge(1).unwrap();
    let names = [removal.removed, removal.changed].map(|list| list.iter().map(ToString::to_string).collect::<Vec<_>>());
    assert_eq!(names, [&["#1=leaf", "#2=node", "#3=edge"][..], &["#4=bundle"]]);
}

#[test]
fn arrays_and_typed_lists_lose_what_they_can() {
    let users = "#3=RACK((#2,#2),(#1,#2)); #4=RACK((#1,#2),($,$)); #5=SHEET((PAIR((#1,#2)),PAIR((#2,#1,#2)),#1,SPAN(1.)),$,$,$);";
    assert_eq!(
        purged(&format!("#1=NODE('a',$); #2=NODE('b',$); {users}"), 1).unwrap(),
        "#2=NODE('b',$); #3=RACK((#2,#2),($,#2)); #5=SHEET((PAIR((#2,#2)),SPAN(1.)),$,$,$);"
    );
}

#[test]
fn an_instance_goes_with_a_user_that_a_rule_needs() {
    let data = |name| format!("#1=EDGE('a',$,#2); #2={name}('b',$); #3=BUNDLE('c',$,(#2,#3),$,$);");
    assert_eq!(purged(&data("BODY"), 1).unwrap(), "#3=BUNDLE('c',$,(#3),$,$);");
    assert_eq!(purged(&data("HOLE"), 1).unwrap(), "#3=BUNDLE('c',$,(#3),$,$);");
    assert_eq!(purged(&data("NODE"), 1).unwrap(), "#2=NODE('b',$); #3=BUNDLE('c',$,(#2,#3),$,$);");
    assert!(purged(&data("BODY"), Purge::from(1).keep(2)).unwrap().starts_with("#2=BODY"));
    assert!(purged(&(data("BODY") + "#4=NODE('d',#2);"), 1).unwrap().starts_with("#2=BODY"));
    // It broke the rule before.
    assert!(purged(&data("BODY").replace("EDGE('a',$,#2)", "NODE('a',#2)"), 1).unwrap().starts_with("#2=BODY"));
}

#[test]
fn followed_users_keep_nothing_in_use() {
    let data = "#1=NODE('a',#2); #2=NODE('b',$); #3=LEAF('c',#2,$); #4=BUNDLE('d',$,(#2,#5),$,$); #5=NODE('e',$);";
    let purge = Purge::from(1).follow(Node::BUNDLES);
    assert!(purged(data, purge.clone()).unwrap().starts_with("#2=NODE"));
    assert_eq!(purged(data, purge.follow("leaf.link")).unwrap(), "#4=BUNDLE('d',$,(#5),$,$); #5=NODE('e',$);");
    assert_eq!(purged(data, Purge::from(1).follow("leef.link")), Err(EditError::NoSuchEntity("leef".to_owned())));
}

#[test]
fn a_user_that_can_neither_change_nor_go_stops_it() {
    for (user, purge) in [
        ("#3=NONSENSE(#2);", Purge::from(1)),
        ("#3=NODE(#2,,);", 1.into()),
        ("#3=EDGE('c',$,#2);", Purge::from(1).keep(3)),
    ] {
        let data = format!("#1=NODE('a',$); #2=EDGE('b',$,#1); {user}");
        assert!(
            matches!(purged(&data, purge), Err(EditError::StillUsed { instance: 2, by, .. }) if by == [3]),
            "{user}"
        );
        assert_eq!(purged(&data, Purge::new([1, 3])).unwrap(), "");
    }
}

#[test]
fn a_long_chain_needs_no_stack() {
    let chain: String = (1..30_000).map(|number| format!("#{number}=EDGE('',#30000,#{});", number + 1)).collect();
    assert_eq!(purged(&(chain + "#30000=NODE('',$);"), 15_000).unwrap(), "");
}
