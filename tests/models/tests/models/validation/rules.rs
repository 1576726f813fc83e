use super::{expect, expect_messages, file, report};

#[test]
fn a_chain_of_types_keeps_the_rules_of_each() {
    expect(&[
        ("#1=CHAINED(5.);", ""),
        ("#1=CHAINED(0.);", "where #1 positive.above_zero"),
        ("#1=CHAINED(10.);", "where #1 small.below_ten"),
        ("#1=CHAINED('a');", "type #1 chained.v"),
    ]);
}

#[test]
fn type_rules_in_and_on_aggregates() {
    expect(&[
        ("#1=GRID(((1.),(),(2.,3.))); #2=RANGED((1.,2.));", ""),
        ("#1=GRID(((1.),(2.,-3.)));", "where #1 positive.above_zero"),
        ("#1=RANGED((2.,1.));", "where #1 rising.rises"),
        ("#1=RANGED((-1.,1.));", "where #1 positive.above_zero"),
        ("#1=RANGED((1.,'a'));", "type #1 ranged.v"),
    ]);
    expect_messages(&[("#1=GRID(((1.),(2.,-3.)));", "FALSE with v[2][2] = -3")]);
}

#[test]
fn type_rules_in_selects() {
    expect(&[
        ("#1=CHOSEN(DISTANCE(-1.)); #2=CHOSEN(POSITIVE(10.));", ""),
        ("#1=CHOSEN(SMALL(-1.));", "where #1 positive.above_zero"),
        ("#1=CHOICES((MASS(1.),SMALL(10.)));", "where #1 small.below_ten"),
        ("#1=CHOICES((RISING((-1.,1.))));", "where #1 positive.above_zero"),
        ("#1=CHOSEN(RISING((2.,1.)));", "where #1 rising.rises"),
    ]);
}

#[test]
fn rules_of_selects() {
    expect(&[
        ("#1=WHOLE(1); #2=PAINTED(.RED.); #3=PACKED(#1); #4=PACKED(#2); #5=CARRIED(SMALL(1.));", ""),
        ("#1=NOTE($); #2=PACKED(#1);", "where #2 tool.no_note"),
        // It is also a member in its own right.
        ("#1=NOTE($); #2=LOOSELY_PACKED(#1);", ""),
        ("#1=CARRIED(MASS(1.));", "where #1 light.no_mass"),
        ("#1=CARRIED(SMALL(10.));", "where #1 small.below_ten"),
    ]);
}

#[test]
fn entity_rules() {
    expect(&[
        ("#1=SPAN(1.,1.);", "where #1 span.ordered"),
        ("#1=VAN('a',2);", "where #1 car.rolls"),
        ("#1=SPAN(100.,200.); #2=POINTER(#1);", "where #2 pointer.starts_low"),
    ]);
    let finding = report(&file("#1=SPAN(2.,1.);")).findings.remove(0);
    assert_eq!(finding.message, "FALSE with low = 2, high = 1");
    assert_eq!((finding.express, finding.entity.as_deref()), (Some("ordered : low < high"), Some("span")));
}

#[test]
fn unknown_is_counted_and_violates_nothing() {
    let counts = |data| {
        let report = report(&file(data));
        (report.findings.len(), report.instances, report.rules_evaluated, report.rules_unknown)
    };
    assert_eq!(counts(""), (0, 0, 2, 0));
    assert_eq!(counts("#1=RATIO(1,2); #2=RATIO(1,$);"), (0, 2, 4, 1));
    assert_eq!(counts("#1=SPAN('a',1.);"), (1, 1, 4, 2), "EXISTS of an ill-typed value is no second finding");
}

#[test]
fn what_cannot_be_evaluated_is_neither_kept_nor_broken() {
    expect(&[
        ("#1=RATIO(1,0);", "evaluation #1 ratio.proper"),
        ("#1=DOUBLED(-9223372036854775808);", "evaluation #1 doubled.by_size"),
        ("#1=CHAIN_LINK(#1); #2=CHAIN_LINK($);", "evaluation #1 chain_link.counted"),
    ]);
}

#[test]
fn a_derived_value_is_not_held_against_its_type() {
    expect(&[("#1=RATIO(1,2);", "")]);
}

#[test]
fn a_difference_takes_the_member_of_the_same_type_from_equal_ones() {
    expect(&[
        ("#1=READINGS((MASS(0.),DISTANCE(0.)));", ""),
        ("#1=READINGS((MASS(0.),DISTANCE(0.),MASS(1.)));", "where #1 readings.one_of_each"),
    ]);
}

#[test]
fn an_array_whose_repetition_is_lost_is_filled() {
    expect(&[
        ("#1=WEIGHTED((1.)); #2=WEIGHTED((1.,0.,1.));", ""),
        ("#1=WEIGHTED((0.,1.,1.));", "where #1 weighted.ends_positive"),
        ("#1=WEIGHTED((1.,1.,0.));", "where #1 weighted.ends_positive"),
    ]);
}

#[test]
fn a_long_chain_gets_a_verdict() {
    let links: String = (1..20_000).map(|number| format!("#{number}=CHAIN_LINK(#{});", number + 1)).collect();
    expect(&[(&(links + "#20000=CHAIN_LINK($);"), "")]);
}

#[test]
fn each_clause_of_a_global_rule_sees_subtypes() {
    expect(&[
        ("#1=ACTING_CAPTAIN();", ""),
        ("#1=CAPTAIN(); #2=ACTING_CAPTAIN();", "global command.single"),
        (
            "#1=ACTING_CAPTAIN(); #2=ACTING_CAPTAIN(); #3=ACTING_CAPTAIN();",
            "global command.single, global command.few_acting",
        ),
    ]);
}
