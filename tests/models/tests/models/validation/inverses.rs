use super::{expect, expect_messages};

#[test]
fn a_single_user() {
    expect(&[
        ("#1=KEY(); #2=RING(#1);", ""),
        ("#1=KEY(); #2=(BIG_RING()RING(#1)TAGGED_RING(1));", ""),
        ("#1=KEY();", "inverse #1 key.holder"),
        ("#1=KEY(); #2=RING(#1); #3=BIG_RING(#1);", "inverse #1 key.holder"),
    ]);
    expect_messages(&[(
        "#1=KEY(); #2=RING(#1); #3=RING(#1);",
        "holder: exactly 1 ring must refer to it through held, and 2 do (#2, #3)",
    )]);
}

#[test]
fn a_set_counts_users_and_a_bag_counts_uses() {
    expect(&[
        ("#1=STOP();", ""),
        ("#1=STOP(); #2=ROUTE((#1,#1,#1)); #3=ROUTE((#1));", ""),
        ("#1=STOP(); #2=ROUTE((#1)); #3=ROUTE((#1)); #4=NIGHT_ROUTE((#1));", "inverse #1 stop.routes"),
        ("#1=BUSY_STOP(); #2=ROUTE((#1,#1));", ""),
        ("#1=BUSY_STOP(); #2=ROUTE((#1));", "inverse #1 busy_stop.calls"),
        ("#1=BUSY_STOP(); #2=ROUTE((#1,#1)); #3=ROUTE((#1,#1));", "inverse #1 busy_stop.calls"),
    ]);
}

#[test]
fn a_redeclared_inverse() {
    expect(&[
        ("#1=TERMINUS(); #2=NIGHT_ROUTE((#1));", ""),
        ("#1=TERMINUS(); #2=ROUTE((#1));", "inverse #1 stop.routes"),
        ("#1=TERMINUS(); #2=NIGHT_ROUTE((#1)); #3=NIGHT_ROUTE((#1));", "inverse #1 stop.routes"),
        ("#1=TERMINUS(); #2=NIGHT_ROUTE((#1)); #3=NIGHT_ROUTE((#1)); #4=NIGHT_ROUTE((#1));", "inverse #1 stop.routes"),
    ]);
}

#[test]
fn users_through_a_typed_aggregate_in_a_select() {
    expect(&[
        ("#1=SAILOR(); #2=SAILOR(); #3=SAILOR(); #4=SHIP(CREW((#1,#2))); #5=SHIP(#3);", ""),
        ("#1=SAILOR(); #2=SAILOR(); #3=SHIP(CREW((#1,#2))); #4=SHIP(#2);", "inverse #2 sailor.ships"),
    ]);
}

#[test]
fn a_faulty_user_is_not_also_a_missing_one() {
    expect(&[
        ("#1=KEY(); #2=RING((#1));", "type #2 ring.held"),
        ("#1=KEY(); #2=RING('extra',#1);", "type #2"),
        ("#1=KEY(); #2=RINNG(#1);", "type #2"),
        ("#1=KEY(); #2=(BIG_RING()RING(#1,1)TAGGED_RING(1));", "type #2"),
        ("#1=KEY(); #2=TAGGED_RING(#1,,1);", "syntax #2"),
        ("#1=KEY(); #2=KEY(); #3=RINNG(#1);", "inverse #2 key.holder, type #3"),
    ]);
}
