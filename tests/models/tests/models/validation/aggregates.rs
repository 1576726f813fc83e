use super::{expect, expect_messages};

#[test]
fn constant_bounds() {
    expect(&[
        ("#1=LISTED((1)); #2=LISTED((1,1,1)); #3=ARRAYED((1,1)); #4=SPARSE(($,1,$)); #5=WORDS(());", ""),
        ("#1=LISTED(());", "cardinality #1 listed.v"),
        ("#1=LISTED((1,2,3,4));", "cardinality #1 listed.v"),
        ("#1=ARRAYED((1));", "cardinality #1 arrayed.v"),
        ("#1=SPARSE((1,2,3,$));", "cardinality #1 sparse.v"),
        ("#1=ROWS(((1.,2.),(1.)));", "cardinality #1 rows.v"),
        ("#1=CHOSEN(RISING((1.,2.,3.)));", "cardinality #1 chosen.v"),
    ]);
}

#[test]
fn computed_bounds() {
    expect(&[
        ("#1=SIZED(2,(1,2),(1,2),'ab'); #2=SIZED(1,(1,2),(1,2,3),'');", ""),
        ("#1=SIZED(2,(1),(1,2),'ab');", "cardinality #1 sized.l"),
        ("#1=SIZED(2,(1,2,3,4),(1,2),'ab');", "cardinality #1 sized.l"),
        ("#1=SIZED(2,(1,2),(1,2,3),'ab');", "cardinality #1 sized.a"),
        ("#1=SIZED(2,(1,2),(1,2),'abc');", "type #1 sized.s"),
        ("#1=SIZED('two',(1),(1),'abc');", "type #1 sized.n"),
        ("#1=SIZED($,(1),(1),'abc');", "type #1 sized.n"),
    ]);
}

#[test]
fn members() {
    expect(&[
        ("#1=LISTED(1);", "type #1 listed.v"),
        ("#1=LISTED((1,$));", "type #1 listed.v"),
        ("#1=LISTED((1,*));", "type #1 listed.v"),
        ("#1=LISTED(((1)));", "type #1 listed.v"),
        ("#1=ARRAYED(($,1));", "type #1 arrayed.v"),
        ("#1=GRID((1.));", "type #1 grid.v"),
        ("#1=WORDS((1,2));", "type #1 words.v"),
    ]);
    expect_messages(&[
        ("#1=ARRAYED(('a',1));", "v[0] must be INTEGER, and is the string 'a'"),
        ("#1=SIZED(2,(1,2),(1,'a'),'');", "a[3] must be INTEGER, and is the string 'a'"),
        ("#1=SETS(((1),(2,'a')));", "v[2][2] must be INTEGER, and is the string 'a'"),
    ]);
}

#[test]
fn unique_members() {
    expect(&[
        // Two instances with equal values are different members.
        ("#1=WHOLE(1); #2=WHOLE(1); #3=GATHERED((#1,#2),(#1,#1));", ""),
        ("#1=WHOLE(1); #2=GATHERED((#1,#1,#1),());", "cardinality #2 gathered.s"),
        ("#1=WORDS(('a','A'));", ""),
        (r"#1=WORDS(('a','b','\X\61'));", "cardinality #1 words.v"),
        ("#1=SPARSE((1,$,1));", "cardinality #1 sparse.v"),
        ("#1=SETS(((1,2),(2,1)));", "cardinality #1 sets.v"),
        ("#1=SETS(((9007199254740992,9007199254740993)));", ""),
        ("#1=ROWS(((1.,2.),(2.,1.)));", ""),
        ("#1=ROWS(((1.,0.),(0.,1.),(1.,-0.)));", "cardinality #1 rows.v"),
        ("#1=CHOICES((MASS(1.),DISTANCE(1.)));", ""),
        ("#1=CHOICES((MASS(1.),DISTANCE(1.),MASS(1.)));", "cardinality #1 choices.v"),
    ]);
}

#[test]
fn a_repeat_is_found_among_many_members() {
    let members: String = (0..500).map(|number| format!("'{number}',")).collect();
    let words = |last| format!("#1=WORDS(({members}'{last}'));");
    expect(&[(&words(500), ""), (&words(7), "cardinality #1 words.v")]);
}
