//! An instance with many users, which the index of users treats apart.

use std::collections::BTreeSet;

use express_model_tests::workshop::*;
use express_runtime::EditError;

#[test]
fn a_hub_knows_its_users_after_edits_in_any_order() -> Result<(), EditError> {
    const COUNT: usize = 3000;
    let mut model = Model::new();
    let hub = model.insert(Shelf {})?;
    let washer = Washer { store: Some(hub), ..Washer::new("a".into()) };
    let ids = (0..COUNT).map(|_| model.insert(washer.clone())).collect::<Result<Vec<_>, _>>()?;
    let mut expected: BTreeSet<_> = ids.iter().map(|id| id.number()).collect();
    for step in 0..2 * COUNT {
        let id = ids[if step < 500 { step } else { step * step % 2999 }];
        if step % 7 == 0 && model.remove(id).is_ok() || step % 2 == 0 && model.unset(id, Item::STORE).is_ok() {
            expected.remove(&id.number());
        } else if model.set(id, Item::STORE, hub).is_ok() {
            expected.insert(id.number());
        }
        if step % 500 < 3 {
            let hub = model.get(hub).unwrap();
            assert!(hub.stock().iter().map(|item| item.number()).eq(expected.iter().copied()), "step {step}");
            assert_eq!(hub.users(), Some(expected.len() as i64));
        }
    }
    Ok(())
}
