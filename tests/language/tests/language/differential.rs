//! The back ends against each other. `LANGUAGE_SEED=7 cargo test -p express-language-tests` tries another.

use express_language_tests::{oddities, random};

use crate::back_ends::BackEnds;
use crate::notation::Notation;

const SCHEMA: &str = concat!(env!("OUT_DIR"), "/random.exp");

/// Two subjects with values, one with none, and one whose values break their types.
const RECORDS: &str = r#"
#1=SUBJECT(1,2,1.5,4.,3,.T.,'cab',"0A",.RED.,#5,(3,1,2),(#5,#6),(1.,$,2.5),((1,2),(3)),TALLY(2),#6);
#2=SUBJECT(2,-1,-0.25,0.,0.5,.U.,'7',"31",.BLUE.,#6,(2),(#7),(0.,1.,1.),((2,2)),RUN((1,2)),DISTANCE(2.));
#3=SUBJECT($,$,$,$,$,$,$,$,$,$,$,$,$,$,$,$);
#4=SUBJECT('a',1.5,2,#5,.T.,1,2,3,.PINK.,#1,(1,'b',$),(#5,#1,#99),(1.),(1,(2.5)),7,RUN(1));
#5=NODE('a',1,2.5,3,#6,(1,2));
#6=LEAF('bar',2,0.5,1.5,#7,(3),9.);
#7=NODE('c',3,1.,-2,$,());
"#;

#[test]
fn the_back_ends_agree_on_values_types_and_errors() {
    let models = BackEnds::of::<random::Schema>(SCHEMA).read(RECORDS);
    let cases: Vec<_> = models.0[0].instance(1).unwrap().attributes().filter(|it| it.starts_with("case_")).collect();
    let (mut differences, mut determinate) = (String::new(), 0);
    for case in &cases {
        for subject in 1..=4 {
            let [compiled, interpreted] = models.0.each_ref().map(|model| Notation::Exact.of(model, subject, case));
            determinate += usize::from(subject == 1 && !compiled.starts_with("fails") && !compiled.starts_with("[?"));
            if compiled != interpreted {
                differences += &format!("#{subject}.{case}\n  compiled    {compiled}\n  interpreted {interpreted}\n");
            }
        }
    }
    assert!(differences.is_empty(), "in {SCHEMA}:\n{differences}");
    assert!(determinate > cases.len() / 2, "only {determinate} of {} cases have a value", cases.len());
}

#[test]
fn the_back_ends_agree_on_unlikely_text() {
    let models = BackEnds::of::<oddities::Schema>("schemas/oddities.exp")
        .read("#1=E(1,((())),(((()))),(),$,#1,#1,((.A.,$),$),FL(.T.),NA(()),#1,(1,2.5),(),#1,#1,(),$,'a',(\"31\"));");
    assert!(!models.findings().is_empty());
    for attribute in models.0[0].instance(1).unwrap().attributes() {
        models.value(1, attribute);
    }
    assert_eq!(models.value(1, "d4"), (i64::MIN + 6).to_string());
}
