use super::{expect, expect_messages};

#[test]
fn a_record_has_one_value_for_each_attribute() {
    expect(&[
        ("#1=SPAN(1.,2.);", ""),
        ("#1=SPAN(1.);", "type #1"),
        ("#1=SPAN();", "type #1"),
        ("#1=SPAN(1.,2.,3.);", "type #1"),
        ("#1=SPAN('extra',1.,2.);", "type #1"),
        ("#1=SPAN(); #2=POINTER(#1);", "type #1"),
        ("#1=CAPTAIN($);", "type #1"),
    ]);
    expect_messages(&[("#1=SPAN(1.);", "the record has 1 value, and span needs 2 (low, high)")]);
}

#[test]
fn simple_types() {
    expect(&[
        ("#1=WHOLE(-9223372036854775808); #2=FRACTION(-1.E-300); #3=NUMERIC(1); #4=NUMERIC(1.5);", ""),
        ("#1=FLAGS(.T.,.U.); #2=FLAGS(.F.,.F.); #3=NOTE('');", ""),
        ("#1=WHOLE(1.5);", "type #1 whole.v"),
        ("#1=WHOLE('1');", "type #1 whole.v"),
        ("#1=WHOLE((1));", "type #1 whole.v"),
        ("#1=WHOLE(#1);", "type #1 whole.v"),
        ("#1=FRACTION(.T.);", "type #1 fraction.v"),
        ("#1=FRACTION(DISTANCE(1.));", "type #1 fraction.v"),
        ("#1=NUMERIC('1');", "type #1 numeric.v"),
        ("#1=NOTE(\"0F\");", "type #1 note.v"),
        ("#1=FLAGS(.U.,.U.);", "type #1 flags.b"),
        ("#1=FLAGS(.T.,.TRUE.);", "type #1 flags.l"),
        ("#1=FLAGS(1,0);", "type #1 flags.b, type #1 flags.l"),
    ]);
}

#[test]
fn a_sloppy_number_has_its_evident_value_and_a_finding() {
    expect(&[
        ("#1=SPAN(7,8.);", "type #1 span.low"),
        ("#1=SPAN(9,8.);", "type #1 span.low, where #1 span.ordered"),
        ("#1=WHOLE(3.);", "type #1 whole.v"),
        ("#1=WHOLE(1.E30);", "type #1 whole.v"),
        ("#1=SPAN(2E-3,1.);", "syntax #1"),
        ("#1=SPAN(2.e3,1.);", "syntax #1, where #1 span.ordered"),
        ("#1=GRID(((1.,2)));", "type #1 grid.v"),
        ("#1=CHOSEN(MASS(7));", "type #1 chosen.v"),
    ]);
    expect_messages(&[
        ("#1=FRACTION(7);", "v is a REAL: write 7. in place of 7"),
        ("#1=WHOLE(3.);", "v is an INTEGER: write 3 without a decimal point"),
    ]);
}

#[test]
fn a_real_that_is_not_finite_is_one_error_and_keeps_its_place() {
    expect(&[
        ("#1=SPAN(1.#IND,2.);", "syntax #1"),
        ("#1=SPAN(nan.,2.);", "syntax #1"),
        ("#1=SPAN(-nan(ind).,'x');", "syntax #1, type #1 span.high"),
        ("#1=RANGED((1.,1.E999));", "syntax #1"),
        ("#1=CHOSEN(POSITIVE(nan.));", "syntax #1"),
    ]);
}

#[test]
fn dollars_and_stars() {
    expect(&[
        ("#1=NOTE($); #2=UNIT_SPAN(0.,*);", ""),
        ("#1=SPAN(1.,$);", "type #1 span.high"),
        ("#1=SPAN(*,2.);", "type #1 span.low"),
        ("#1=UNIT_SPAN(0.,-1.);", "type #1 span.high"),
        ("#1=UNIT_SPAN(2.,*);", "where #1 span.ordered"),
        ("#1=CHOSEN(MASS($));", "type #1 chosen.v"),
        // `$` is well formed, and a rule that asks whether there is a value gets the true answer.
        ("#1=SPAN($,2.);", "type #1 span.low, where #1 span.has_low"),
    ]);
    expect_messages(&[
        ("#1=UNIT_SPAN(0.,$);", "high is derived in this entity: write *"),
        ("#1=NOTE(*);", "v is not derived: write $ or a value in place of *"),
        ("#1=WHOLE(*);", "v is not derived: write a value in place of *"),
        ("#1=WHOLE($);", "v is not OPTIONAL: write a value in place of $"),
    ]);
}

#[test]
fn enumeration_items() {
    expect(&[
        ("#1=PAINTED(.GREEN.); #2=CHOSEN(COLOUR(.RED.));", ""),
        ("#1=PAINTED(.BLUE.);", "type #1 painted.v"),
        ("#1=PAINTED(.LEFT.);", "type #1 painted.v"),
        ("#1=PAINTED('RED');", "type #1 painted.v"),
        ("#1=CHOSEN(COLOUR(.LEFT.));", "type #1 chosen.v"),
    ]);
}

#[test]
fn select_membership() {
    expect(&[
        ("#1=WHOLE(1); #2=CHOSEN(#1); #3=CHOSEN(MASS(1.)); #4=CHOSEN(RISING((1.,2.)));", ""),
        ("#1=NOTE($); #2=CHOSEN(#1);", "type #2 chosen.v"),
        ("#1=CHOSEN(SIDE(.LEFT.));", "type #1 chosen.v"),
        ("#1=CHOSEN(NONSENSE(1.));", "type #1 chosen.v"),
        ("#1=CHOSEN(WHOLE(1));", "type #1 chosen.v"),
        ("#1=CHOSEN(MASS('heavy'));", "type #1 chosen.v"),
        ("#1=CHOSEN(SMALL(POSITIVE(1.)));", "type #1 chosen.v"),
        ("#1=CHOSEN(.RED.);", "type #1 chosen.v"),
    ]);
    expect_messages(&[(
        "#1=CHOSEN(1.5);",
        "v must be anything, and is the real 1.5, but a value in a SELECT needs the name of its type around it",
    )]);
}

#[test]
fn widths_count_characters() {
    expect(&[
        ("#1=TEXTS('','ab'); #2=TEXTS('abc','''''');", ""),
        (r"#1=TEXTS('\X2\00E900E900E9\X0\','\X4\0001F3E0\X0\\\'); #2=TEXTS('\X\E9\S\ia','éé');", ""),
        ("#1=TEXTS('abcd','ab');", "type #1 texts.short"),
        ("#1=TEXTS('','a');", "type #1 texts.exact"),
        ("#1=TEXTS('','abc');", "type #1 texts.exact"),
        ("#1=CHOSEN(CODE('abc'));", "type #1 chosen.v"),
    ]);
}

#[test]
fn widths_count_bits() {
    expect(&[
        (r#"#1=BITS("31F","0FF"); #2=BITS("0","000");"#, ""),
        (r#"#1=BITS("23F","0FF");"#, "type #1 bits.short"),
        (r#"#1=BITS("0","17F");"#, "type #1 bits.exact"),
        (r#"#1=BITS("0","31FF");"#, "type #1 bits.exact"),
    ]);
}

#[test]
fn references() {
    expect(&[
        ("#9=POINTER(#2); #2=UNIT_SPAN(0.,*);", ""),
        ("#1=POINTER(#2);", "reference #1 pointer.target"),
        ("#1=POINTER(#1);", "type #1 pointer.target"),
        ("#1=CHOSEN(#2);", "reference #1 chosen.v"),
        ("#1=WHOLE(1); #2=GATHERED((#1,#3),());", "reference #2 gathered.s"),
        ("#1=SHIP(CREW((#2)));", "reference #1 ship.hands"),
    ]);
}

#[test]
fn huge_ids_are_kept_apart() {
    expect(&[
        ("#1=WHOLE(1); #4294967297=SPAN(1.,2.); #18446744073709551615=POINTER(#4294967297);", ""),
        ("#1=SPAN(1.,2.); #2=POINTER(#4294967297);", "reference #2 pointer.target"),
        ("#18446744073709551615=SPAN(2.,1.);", "where #18446744073709551615 span.ordered"),
    ]);
}

#[test]
fn a_record_that_is_not_understood_has_the_only_finding() {
    expect(&[
        ("#1=NONSENSE(1); #2=POINTER(#1); #3=CHOSEN(#1);", "type #1"),
        ("#1=DISTANCE(1.);", "type #1"),
        ("#1=SPAN(1.,,2.); #2=POINTER(#1);", "syntax #1"),
        ("#1=SPAN(1.,,2.); #2=SPAN(2.,1.);", "syntax #1, where #2 span.ordered"),
    ]);
}
