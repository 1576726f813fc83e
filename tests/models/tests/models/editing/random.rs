//! After any edits, a model gives what it would give if it were written and read afresh.

use express_model_tests::workshop::*;
use express_runtime::{Complex, EditError, Entity, Report};
use proptest::prelude::*;

use super::model;
use crate::support::{all_values, seeded, written};

const START: &str = "#1=SHELF(); #2=PART('0',#1,3.,.RAW.); #3=WASHER('1',#1,$,$,#2); #4=ASSEMBLY('2',#1,(#2,#3,#2));
    #5=REMARK(BATCH((#2,#4))); #6=PART('3',#1); #7=NONSENSE(#6); #8=(BOUGHT(1)ITEM('4',#1)PART(nan.,$));";

/// The id of one of the model's `T`s, or else of nothing.
fn pick<T: Entity<Bindings = Schema>>(model: &Model, choice: usize) -> Id<T> {
    let numbers: Vec<_> = model.instances().filter(|it| it.is::<T>()).map(|it| it.number()).collect();
    Id::new(numbers.get(choice % numbers.len().max(1)).copied().unwrap_or(0))
}

fn edit(model: &mut Model, (kind, a, b): (u8, usize, usize)) -> Result<(), EditError> {
    let name = Label((a % 12).to_string());
    let (shelf, item) = (pick::<Shelf>(model, b), pick::<Item>(model, a));
    let (part, other, assembly) = (pick::<Part>(model, a), pick::<Part>(model, b), pick::<Assembly>(model, b));
    let fresh = Part { store: Some(shelf), ..Part::new(name.clone(), Mass((b % 9) as f64)) };
    let any = model.instances().nth(a % 14).map_or(0, |instance| instance.number());
    match kind {
        0 => model.insert(Shelf {}).map(drop),
        1 => model.insert(fresh).map(drop),
        2 => model.insert(Assembly::new(name, vec![part, other])).map(drop),
        3 => model.insert(Remark { about: Batch(vec![item, other.upcast()]).into() }).map(drop),
        4 => model.insert_complex(Complex::new(fresh).with(Bought::new(name, 1))).map(drop),
        5 => model.update(assembly, |assembly| assembly.members.push(part)),
        6 => model.update(assembly, |assembly| assembly.members.retain(|&member| member != part)),
        7 => model.update(item, |item| item.store = Some(shelf)),
        8 => model.replace(part, fresh),
        9 => model.set(part, Part::WEIGHT, fresh.weight),
        10 => model.set(pick::<Remark>(model, b), Remark::ABOUT, item),
        11 => model.unset(item, Item::STORE),
        _ => model.remove(any),
    }
}

fn without_places(mut report: Report) -> Report {
    report.findings.iter_mut().for_each(|finding| (finding.line, finding.column) = (None, None));
    report
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn edits_leave_nothing_stale(edits in prop::collection::vec((0..15u8, 0..99usize, 0..99usize), 40)) {
        let mut model = model(START);
        for step in edits {
            let before = written(&model);
            let is_refused = edit(&mut model, step).is_err();
            let text = written(&model);
            prop_assert!(!is_refused || text == before);
            let afresh = Model::from_reader(text.as_bytes()).unwrap();
            prop_assert_eq!(all_values(&model), all_values(&afresh));
            prop_assert_eq!(without_places(model.validate()), without_places(afresh.validate()));
        }
    }
}
