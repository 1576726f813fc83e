use express_runtime::{FindingKind, limits};

use super::{expect, expect_messages, file, report};

#[test]
fn abstract_entities() {
    expect(&[
        ("#1=VAN('a',4);", ""),
        ("#1=VEHICLE('a'); #2=GARAGE(#1,());", "supertype #1"),
        ("#1=(VEHICLE('a'));", "supertype #1"),
    ]);
}

#[test]
fn oneof_and_andor() {
    expect(&[
        ("#1=ELECTRIC('a',1.); #2=(BOAT()ELECTRIC(1.)VEHICLE('a')); #3=(BOAT()RENTED()VEHICLE('a'));", ""),
        ("#1=(CAR(4)ELECTRIC(1.)RENTED()VAN()VEHICLE('a'));", ""),
        ("#1=(BOAT()CAR(4)VEHICLE('a'));", "supertype #1"),
        ("#1=(BOAT()CAR(4)ELECTRIC(1.)VAN()VEHICLE('a'));", "supertype #1"),
    ]);
}

#[test]
fn and() {
    expect(&[
        ("#1=PERSON(); #2=(PERSON()VISITOR()YOUNG()); #3=(LOCAL_PERSON()OLD()PERSON());", ""),
        ("#1=YOUNG();", "supertype #1"),
        ("#1=(OLD()PERSON()YOUNG());", "supertype #1"),
        ("#1=(OLD()PERSON()VISITOR()YOUNG());", "supertype #1"),
    ]);
}

#[test]
fn an_entity_in_several_operands() {
    expect(&[
        ("#1=SOUP(); #2=FISH(); #3=(BREAD()MEAL()SOUP());", ""),
        ("#1=BREAD();", "supertype #1"),
        ("#1=(BREAD()FISH()MEAL());", "supertype #1"),
        ("#1=(BREAD()FISH()MEAL()SOUP());", "supertype #1"),
    ]);
}

#[test]
fn subtype_constraints() {
    expect(&[
        ("#1=SHUT(); #2=(DOOR()OAK()OPENED());", ""),
        ("#1=DOOR();", "supertype #1"),
        ("#1=OAK();", "supertype #1"),
        ("#1=(DOOR()OPENED()SHUT());", "supertype #1"),
    ]);
    expect_messages(&[
        ("#1=OAK();", "the SUBTYPE_CONSTRAINT door_state needs an instance to be one of opened, shut"),
        ("#1=YOUNG();", "the SUPERTYPE clause of person allows young only together with another subtype"),
    ]);
}

#[test]
fn each_part_is_checked_in_any_order() {
    expect(&[
        ("#1=(VEHICLE('a')ELECTRIC(1.)CAR(4)); #2=CAR_PARK(#1,(#1));", ""),
        ("#1=(VEHICLE('a')ELECTRIC(1.)CAR(2));", "where #1 car.rolls"),
        ("#1=(VEHICLE('a')ELECTRIC(0.)CAR(4));", "where #1 positive.above_zero"),
        ("#1=(VEHICLE(1)ELECTRIC(1.)CAR(4));", "type #1 vehicle.name"),
        ("#1=(SPAN(0.,*)UNIT_SPAN());", ""),
        ("#1=(SPAN(0.,1.)UNIT_SPAN());", "type #1 span.high"),
    ]);
}

#[test]
fn malformed_complex_instances() {
    expect(&[
        ("#1=(CAR(4)ELECTRIC(1.));", "supertype #1"),
        ("#1=(CAR(4)ELECTRIC(1.)CAR(4)VEHICLE('a'));", "supertype #1"),
        ("#1=(CAR(4)VEHICLE('a')WHOLE(1));", "supertype #1"),
        ("#1=(CAR()ELECTRIC(1.)VEHICLE('a'));", "type #1"),
        ("#1=(CAR('a',1)ELECTRIC(1.)VEHICLE('a'));", "type #1"),
        ("#1=(CAR(4)NONSENSE()VEHICLE('a')); #2=GARAGE(#1,());", "type #1"),
        ("#1=();", "syntax #1"),
    ]);
}

#[test]
fn too_many_combinations_are_never_valid() {
    let counts = |number: usize| [number % 23, number / 23 % 23, number / 529].map(|count| vec!["1"; count].join(","));
    let record = |number| {
        let [boat, rented, vehicle] = counts(number);
        format!("#{}=(BOAT({boat})RENTED({rented})VEHICLE({vehicle}));", number + 1)
    };
    let report = report(&file(&(0..limits::MAX_COMBINATIONS + 200).map(record).collect::<String>()));
    let first = report.findings.iter().find(|finding| finding.kind == FindingKind::Evaluation).unwrap();
    assert!(first.instance > Some(limits::MAX_COMBINATIONS as u64));
    assert_eq!(first.message, "the model has more than 10000 kinds of complex instance");
}

#[test]
fn unknown_entities_do_not_count_as_combinations() {
    let unknown: String = (2..limits::MAX_COMBINATIONS + 200).map(|number| format!("#{number}=X{number}();")).collect();
    let report = report(&file(&(unknown + "#1=(BOAT()RENTED()VEHICLE('a'));")));
    assert!(report.findings.iter().all(|finding| finding.instance != Some(1)));
}
