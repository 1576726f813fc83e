use super::expect;

#[test]
fn a_narrower_entity_bound_or_optionality() {
    expect(&[
        ("#1=VAN('a',4); #2=BOAT('b'); #3=GARAGE($,(#1,#2,#2)); #4=CAR_PARK(#1,(#1,#1));", ""),
        ("#1=CAR_PARK($,());", "type #1 garage.main"),
        ("#1=BOAT('b'); #2=CAR_PARK(#1,());", "type #2 garage.main"),
        ("#1=VAN('a',4); #2=BOAT('b'); #3=CAR_PARK(#1,(#1,#2));", "type #3 garage.others"),
        ("#1=VAN('a',4); #2=CAR_PARK(#1,(#1,#1,#1));", "cardinality #2 garage.others"),
    ]);
}

#[test]
fn a_narrower_type() {
    expect(&[
        ("#1=AMOUNT(1.5,-1.,DISTANCE(1.)); #2=STRICT_AMOUNT(1,1.,MASS(1.)); #3=MEASURED(SMALL(1.));", ""),
        ("#1=STRICT_AMOUNT(1.5,1.,MASS(1.));", "type #1 amount.n"),
        ("#1=STRICT_AMOUNT(1,-1.,MASS(1.));", "where #1 positive.above_zero"),
        ("#1=STRICT_AMOUNT(1,1.,DISTANCE(1.));", "type #1 amount.m"),
        ("#1=MEASURED(CODE('a'));", "type #1 chosen.v"),
        ("#1=WHOLE(1); #2=MEASURED(#1);", "type #2 chosen.v"),
    ]);
}

#[test]
fn what_breaks_both_declarations_is_one_finding() {
    expect(&[
        ("#1=WHOLE(1); #2=CAR_PARK(#1,());", "type #2 garage.main"),
        ("#1=VAN('a',4); #2=CAR_PARK(#1,(#9));", "reference #2 garage.others"),
        ("#1=VAN('a',4); #2=CAR_PARK(#1,(nan.));", "syntax #2"),
        ("#1=VAN('a',4); #2=NONSENSE(); #3=CAR_PARK(#1,(#2));", "type #2"),
        ("#1=MEASURED(POSITIVE(-1.));", "where #1 positive.above_zero"),
    ]);
}
