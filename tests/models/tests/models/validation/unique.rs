use super::{expect, expect_messages};

#[test]
fn each_later_instance_is_a_finding_across_subtypes() {
    expect(&[
        ("#1=ACCOUNT('a','b'); #2=SAVINGS('b','a'); #3=ACCOUNT('A','c');", ""),
        (
            "#5=ACCOUNT('a',$); #2=SAVINGS('a',$); #3=ACCOUNT('a',$);",
            "unique #2 account.by_id, unique #3 account.by_id",
        ),
        ("#1=ACCOUNT('a','b'); #2=ACCOUNT('a','b');", "unique #2 account.by_id, unique #2 account.by_nickname"),
    ]);
    expect_messages(&[("#1=ACCOUNT('a',$); #2=SAVINGS('a',$);", "#1 also has id = 'a'")]);
}

#[test]
fn missing_and_ill_typed_values_equal_nothing() {
    expect(&[
        ("#1=ACCOUNT('a',$); #2=ACCOUNT('b',$);", ""),
        ("#1=ACCOUNT(1,$); #2=ACCOUNT(1,$);", "type #1 account.id, type #2 account.id"),
        ("#1=PATTERN((1,$)); #2=PATTERN((1,$));", ""),
    ]);
}

#[test]
fn a_compound_clause_compares_instances_and_numbers() {
    expect(&[
        ("#1=WHOLE(1); #2=WHOLE(1); #3=SEAT(#1,1); #4=SEAT(#2,1); #5=SEAT(#1,2);", ""),
        ("#1=WHOLE(1); #2=SEAT(#1,1); #3=SEAT(#1,1.);", "unique #3 seat.taken"),
    ]);
}

#[test]
fn aggregates_and_derived_values() {
    expect(&[
        ("#1=PATTERN((1,2)); #2=PATTERN((2,1));", ""),
        ("#1=PATTERN((1,2)); #2=PATTERN((2,1)); #3=PATTERN((2,1));", "unique #3 pattern.once"),
        ("#1=DOUBLED(1); #2=DOUBLED(2); #3=DOUBLED(-1);", "unique #3 doubled.by_size"),
    ]);
}

/// Comparing each pair of these would take minutes.
#[test]
fn many_aggregates_with_a_missing_member() {
    expect(&[(&(1..20_000).map(|number| format!("#{number}=PATTERN((1,$));")).collect::<String>(), "")]);
}
