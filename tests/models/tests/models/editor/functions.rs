//! EXPRESS functions that are exposed to Rust.

use express_model_tests::studio::*;
use express_runtime::EvalError;

use super::model;

#[test]
fn a_function_takes_ids_views_and_results() -> Result<(), EvalError> {
    let (other, model) = (model("#1=ARROW(5.,5.);"), model("#1=ARROW(1.,2.);"));
    let parts = |arrow: Option<ArrowRef<'_>>| arrow.and_then(|arrow| arrow.x().zip(arrow.y()));
    let once = turned(&model, Id::<Arrow>::new(1))?;
    assert_eq!((parts(once.get()), once.to_value()), (Some((-2.0, 1.0)), None));
    assert_eq!(parts(turned(&model, &once)?.get()), Some((-1.0, -2.0)));
    assert_eq!(parts(turned(&model, once.get().unwrap())?.get()), Some((-1.0, -2.0)));
    assert_eq!(parts(turned(&model, None)?.get()), None);
    assert!(
        turned(&model, Id::<Arrow>::new(2)).is_err() && turned(&model, other.all::<Arrow>().next().unwrap()).is_err()
    );
    Ok(())
}

#[test]
fn a_generic_function_keeps_the_type_of_its_members() -> Result<(), EvalError> {
    let model = Model::new();
    let array = from_index(&model, vec![Span(1.0), Span(2.0)], -1)?;
    assert_eq!((array.get().unwrap().at(0), array.to_value()), (Some(Span(2.0)), Some(vec![Span(1.0), Span(2.0)])));
    assert_eq!(from_index(&model, array.get().unwrap(), 5)?.get().unwrap().first_index(), 5);
    assert!(from_index(&model, vec![f64::NAN], 0).is_err());
    Ok(())
}

#[test]
fn simple_results_are_plain_values() {
    let model = model("#1=LEAF('a',$,$); #2=SHEET((SPAN(1.),#1,TALLY(1.)),$,$,$);");
    let data = model.all::<Sheet>().next().unwrap().data();
    let kinds: Vec<_> = data.iter().map(|datum| kind_of(&model, datum, "a ").unwrap()).collect();
    assert_eq!(kinds, [Some("a span".to_owned()), Some("a a".to_owned()), None]);
    assert_eq!(kind_of(&model, Datum::Span(Span(1.0)), ""), Ok(Some("span".to_owned())));
    assert_eq!(share(&model, vec![1_i64, 1, 2], 4), Ok(Some(0.5)));
    assert!(matches!(share(&model, vec![true], 0), Err(EvalError::Undefined(_))));
}
