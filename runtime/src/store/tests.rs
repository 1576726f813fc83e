use super::Parameter::{Integer, List, Null, Reference, Star, Typed};
use super::*;

fn text(text: &str) -> Parameter {
    Parameter::String(text.to_owned())
}

fn parameters(store: &Store, index: u32) -> Vec<Parameter> {
    store.cells(index).iter().map(|&cell| store.parameter(cell)).collect()
}

/// A store with one instance that has no parameters.
fn started() -> (Store, KindId) {
    let mut store = Store::default();
    let kind = store.simple_kind("a");
    assert_eq!(store.push(kind, &[]), Ok(0));
    (store, kind)
}

fn every_form() -> Vec<Parameter> {
    let integers = [0, -1, (1 << 47) - 1, 1 << 47, -(1 << 47), -(1 << 47) - 1, i64::MIN, i64::MAX];
    vec![
        Null,
        Star,
        List(integers.map(Integer).into()),
        List([0.0, -1.5, f64::MIN, f64::MAX, 5e-324].map(Parameter::real).into()),
        text(""),
        text(&"é".repeat(40_000)),
        Parameter::Binary("0FF".to_owned()),
        Parameter::Item("T".to_owned()),
        List(vec![Reference(0); 70_000]),
        Typed("LABEL".to_owned(), List(vec![List(vec![]), text("x")]).into()),
    ]
}

#[test]
fn every_value_comes_back() {
    let (mut store, kind) = started();
    assert_eq!(store.push(kind, &every_form()), Ok(1));
    assert_eq!(parameters(&store, 1), every_form());
    assert_eq!((store.id(1), store.line(1), store.index_of(2)), (2, None, Some(1)));
    assert_eq!(size_of::<Cell>(), 8);
}

#[test]
fn values_that_part_21_lacks_become_malformed_tokens() {
    let (mut store, kind) = started();
    store.push(kind, &[Parameter::real(f64::NAN), Parameter::Binary("0\");".to_owned())]).unwrap();
    assert!(matches!(store.decode(store.cells(1)[0]), Raw::Malformed("NaN")));
    assert!(matches!(store.decode(store.cells(1)[1]), Raw::Malformed("\"0???\"")));
}

#[test]
fn a_loop_of_edits_stays_small_and_keeps_the_rest() {
    let (mut store, kind) = started();
    store.push(kind, &every_form()).unwrap();
    let cells = store.cell_count();
    for round in 0..20_000 {
        store.set(0, 0, &List(vec![Integer(round); 50])).unwrap();
        let passing = store.push(kind, &[List(vec![Null; 50])]).unwrap();
        store.remove(passing);
        assert!(store.cell_count() < 3 * cells);
    }
    assert_eq!(parameters(&store, 0), [List(vec![Integer(19_999); 50])]);
    assert_eq!(parameters(&store, 1), every_form());
}

#[test]
fn set_pads_and_truncate_cuts_the_last_parts() {
    let mut store = Store::default();
    let kind = store.complex_kind(&[("A", 1), ("B", 1)]);
    store.push(kind, &[Integer(1), Integer(2)]).unwrap();
    store.set(0, 3, &Star).unwrap();
    assert_eq!(parameters(&store, 0), [Integer(1), Integer(2), Null, Star]);
    assert_eq!(store.kind(0), store.complex_kind(&[("A", 1), ("B", 3)]));
    store.truncate(0, 1);
    assert_eq!(parameters(&store, 0), [Integer(1)]);
    assert_eq!(store.kind(0), store.complex_kind(&[("A", 1), ("B", 0)]));
}

#[test]
fn a_removed_instance_keeps_its_index_and_its_id_is_not_reused() {
    let (mut store, kind) = started();
    store.remove(0);
    assert_eq!(store.kinds()[store.kind(0).index()], Kind::Removed);
    assert_eq!(store.index_of(1), None);
    assert_eq!(store.set(0, 0, &Null), Err(Full));
    assert_eq!(store.push(kind, &[]), Ok(1));
    assert_eq!(store.id(1), 2);
}

#[test]
fn references_are_found_through_lists_and_typed_values() {
    let (mut store, kind) = started();
    let set = Typed("SET".to_owned(), List(vec![Reference(1), Parameter::real(1.0)]).into());
    store.push(kind, &[]).unwrap();
    store.push(kind, &[List(vec![set, Reference(0)])]).unwrap();
    let mut found = Vec::new();
    store.for_each_reference(store.cells(2)[0], |index| found.push(index));
    assert_eq!(found, [1, 0]);
}

#[test]
fn what_does_not_fit_is_refused_and_changes_nothing() {
    let (mut store, kind) = started();
    let nested = |depth| (0..depth).fold(Null, |inner, _| List(vec![inner]));
    assert_eq!(store.push(kind, &[nested(MAX_NESTING + 1)]), Err(Full));
    assert_eq!(store.push(kind, &[Reference(7)]), Err(Full));
    assert_eq!(store.set(0, MAX_VALUES, &Null), Err(Full));
    assert_eq!(store.clone().push(kind, &[nested(MAX_NESTING)]), Ok(1));

    store.capacity = 2;
    assert_eq!(store.push(kind, &[List(vec![Null; 2])]), Err(Full));
    assert_eq!(store.set(0, 0, &text("abc")), Err(Full));
    assert_eq!((store.len(), store.cell_count()), (1, 0));
    assert_eq!(store.push(kind, &[]), Ok(1));
    assert_eq!(store.push(kind, &[]), Err(Full));
    assert_eq!(store.append(&store.select(|_| true), 0), Err(Full));

    let (mut store, kind) = started();
    store.reserve_id(u64::MAX);
    assert_eq!(store.push(kind, &[]), Err(Full));
}

#[test]
fn broken_records_keep_their_texts_through_appends_and_compactions() {
    let texts = [0, 1, 254, 255, 256, 70_000].map(|length| vec![length as u8; length]);
    let mut batch = Batch::default();
    texts.iter().for_each(|text| batch.push_broken(None, 0, &[text, b";"]));
    let (mut store, _) = started();
    for _ in 0..2 {
        store.append(&batch, 0).unwrap();
        (0..200).for_each(|_| store.set(0, 0, &List(vec![Null; 100])).unwrap());
    }
    assert!(store.cell_count() < 20_000);
    for (index, text) in (1..).zip(texts.iter().chain(&texts)) {
        assert_eq!(store.broken_text(index), Some(&[text, &b";"[..]].concat()[..]));
        assert!(store.cells(index).is_empty());
    }
}
