mod meaning;
mod official;

use serde_json::{Value, json};

use crate::support::Folder;

const OLD: &str = "SCHEMA shop;
TYPE money = REAL; END_TYPE; TYPE small_money = money; END_TYPE; TYPE words = STRING; END_TYPE;
TYPE amount = SELECT (small_money, words); END_TYPE;
TYPE grade = ENUMERATION OF (good, fiar, poor, lost); END_TYPE;
ENTITY day; year, month : INTEGER; half : OPTIONAL grade; note : OPTIONAL STRING; END_ENTITY;
ENTITY thing; name : STRING; END_ENTITY;
ENTITY gadget SUBTYPE OF (thing); volts : INTEGER; END_ENTITY;
ENTITY heavy SUBTYPE OF (thing); mass : REAL; END_ENTITY;
ENTITY lamp SUBTYPE OF (thing); lumens : INTEGER; END_ENTITY;
ENTITY ghost; END_ENTITY;
ENTITY bag_of; things : SET OF thing; END_ENTITY;
TYPE content = SELECT (thing, bag_of, ghost); END_TYPE;
ENTITY client; phone : STRING; fax : OPTIONAL STRING; since : OPTIONAL day; state : grade; END_ENTITY;
ENTITY sale; price : amount; count : REAL; goods : SET [1:?] OF content; buyer : OPTIONAL client; END_ENTITY;
ENTITY sheet; width : money; depth : OPTIONAL money; END_ENTITY;
ENTITY folder; papers : SET OF paper; END_ENTITY;
ENTITY paper; INVERSE kept_in : SET OF folder FOR papers; END_ENTITY;
END_SCHEMA;";

const NEW: &str = "SCHEMA shop;
TYPE money = REAL; END_TYPE; TYPE phrase = STRING; END_TYPE; TYPE date = STRING; END_TYPE;
TYPE amount = SELECT (money, phrase); END_TYPE;
TYPE grade = ENUMERATION OF (fair, good, bad, not_known); END_TYPE;
ENTITY thing; name : STRING; END_ENTITY;
ENTITY heavy SUBTYPE OF (thing); mass : REAL; END_ENTITY;
ENTITY lamp SUBTYPE OF (thing); lumens : REAL; WHERE bright : lumens > 5; END_ENTITY;
ENTITY customer; state : grade; since : OPTIONAL date; telephone : STRING; mail : OPTIONAL STRING; END_ENTITY;
ENTITY sale; buyer : OPTIONAL LIST OF customer; goods : SET [1:?] OF thing; count : INTEGER; price : amount; END_ENTITY;
ENTITY sheet; facts : SET [1:?] OF fact; END_ENTITY;
ENTITY fact; key : STRING; content : amount; END_ENTITY;
ENTITY folder; END_ENTITY;
ENTITY paper; home : OPTIONAL folder; END_ENTITY;
END_SCHEMA;";

const MAPPING: &str = r#"# Each sort of line.
entity client -> customer
attribute client.phone -> telephone
attribute paper.kept_in -> home
item grade.fiar -> fair
item grade.poor ~> bad
default customer.state -> not_known
inline bag_of -> things
text day -> date "{year:4}-{month:2|01}[ {half:good=+}]"
spill sheet.facts -> fact key content
"#;

fn shop(data: &str) -> Folder {
    let folder = Folder::new();
    let head = "HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('SHOP'));ENDSEC;";
    folder.write("old/shop.exp", OLD).write("new/shop.exp", NEW).write("shop.map", MAPPING);
    folder.write("in.stp", format!("ISO-10303-21;{head}\nDATA;\n{}ENDSEC;END-ISO-10303-21;", data.replace(';', ";\n")));
    folder
}

const CONVERT: &str = "convert in.stp -o out.stp --schema old/shop.exp --to new/shop.exp --mapping shop.map";

/// The records that were written, and the changes.
#[track_caller]
fn converted(command: &str, data: &str, status: i32) -> (String, Vec<String>) {
    let folder = shop(data);
    let report: Value = serde_json::from_str(&folder.run(&format!("{command} --format json"), status).out).unwrap();
    let changes = report["changes"].as_array().unwrap().iter();
    let ended = changes.clone().filter(|it| it["kind"] == "dropped" || it["kind"] == "merged");
    let ended: u64 = ended.map(|change| change["count"].as_u64().unwrap()).sum();
    assert_eq!(
        (&report["read"], &report["complete"]),
        (&json!(report["kept"].as_u64().unwrap() + ended), &json!(status == 0))
    );
    let changes = changes.map(|it| format!("{} {} {}", it["kind"], it["subject"], it["instances"]).replace('"', ""));
    (folder.read("out.stp").lines().filter(|line| line.starts_with('#')).collect(), changes.collect())
}

#[track_caller]
fn check(data: &str, status: i32, records: &str, changes: &[&str]) {
    let (written, noted) = converted(CONVERT, data, status);
    assert_eq!((&*written, noted), (records, changes.iter().map(|it| it.to_string()).collect()));
}

#[test]
fn names_and_the_mapping_carry_all_over_with_ids_and_order() {
    check(
        "#9=SALE(WORDS('free'),2.,(#3),#5);#3=(HEAVY(2.)LAMP(7)THING('a'));#5=CLIENT('1',$,$,.FIAR.);",
        0,
        "#9=SALE((#5),(#3),2,PHRASE('free'));#3=(HEAVY(2.)LAMP(7.)THING('a'));#5=CUSTOMER(.FAIR.,$,'1',$);",
        &[],
    );
}

#[test]
fn instances_become_values_and_values_instances() {
    check(
        "#1=DAY(987,3,.GOOD.,$);#2=DAY(2001,$,$,$);#3=CLIENT('1',$,#1,.GOOD.);#4=CLIENT('2',$,#2,.GOOD.);",
        0,
        "#3=CUSTOMER(.GOOD.,'0987-03 +','1',$);#4=CUSTOMER(.GOOD.,'2001-01','2',$);",
        &["merged day [1,2]"],
    );
    check(
        "#1=THING('a');#2=THING('b');#3=BAG_OF((#2,#1));#4=SALE(WORDS(''),1.,(#1,#3),$);",
        0,
        "#1=THING('a');#2=THING('b');#4=SALE($,(#1,#2),1,PHRASE(''));",
        &["merged bag_of [3]"],
    );
    check("#7=SHEET(2.,$);", 0, "#7=SHEET((#8));#8=FACT('width',MONEY(2.));", &[]);
    check("#1=FOLDER((#2));#2=PAPER();#3=PAPER();", 0, "#1=FOLDER();#2=PAPER(#1);#3=PAPER($);", &[]);
}

#[test]
fn each_loss_and_gap_is_reported() {
    check(
        "#1=GADGET('a',5);#2=GHOST();#3=SALE(SMALL_MONEY(1.),2.5,(#1,#2,#77),$);#4=SALE(WORDS(''),1.,(#2),$);#5=LAMP('b',1);",
        1,
        "#1=THING('a');#3=SALE($,(#1),$,MONEY(1.));#4=SALE($,$,1,PHRASE(''));#5=LAMP('b',1.);",
        &[
            "dropped ghost [2]",
            "generalised gadget [1]",
            "generalised sale.price [3]",
            "value-dropped gadget.volts [1]",
            "value-dropped sale.count [3]",
            "value-dropped sale.goods [3]",
            "value-dropped sale.goods [3,4]",
            "unset sale.count [3]",
            "unset sale.goods [4]",
            "violation lamp.bright [5]",
        ],
    );
    check(
        "#1=CLIENT('1','2',#3,.POOR.);#2=CLIENT('1',$,$,.LOST.);#3=DAY(1,2,$,'x');#4=DAY(1,2,$,$);",
        1,
        "#1=CUSTOMER(.BAD.,'0001-02','1',$);#2=CUSTOMER(.NOT_KNOWN.,$,'1',$);",
        &[
            "dropped day [4]",
            "generalised client.state [1]",
            "value-dropped client.fax [1]",
            "value-dropped client.since [1]",
            "value-dropped client.state [2]",
            "merged day [3]",
            "defaulted customer.state [2]",
        ],
    );
}

#[test]
fn an_error_of_the_source_stays_and_is_no_gap() {
    check("#1=THING(5);#2=SALE(WORDS(''),1.,(#2),$);", 0, "#1=THING(5);#2=SALE($,(#2),1,PHRASE(''));", &[]);
}

#[test]
fn without_a_schema_only_what_is_not_part_21_goes() {
    let rewrite = "convert in.stp -o out.stp";
    assert_eq!(converted(rewrite, "#2 = any( 1.50, .x. );", 0), ("#2=ANY(1.5,.X.);".to_owned(), vec![]));
    let (records, changes) = converted(rewrite, "#1=A((#2,#9,#1),#9);#2=B(();#1=C();", 1);
    assert_eq!(records, "#1=A((#1),$);#10=C();");
    assert_eq!(changes, ["dropped a record [2]", "value-dropped A [1]", "value-dropped A [1]", "renumbered C [10]"]);
}

#[test]
fn the_text_gives_counts_and_examples() {
    let folder = shop("#1=GHOST();#2=GHOST();#3=GHOST();#4=GHOST();");
    let expected = "dropped 4 ghost: shop has nothing that could stand for it (#1, #2, #3, ...)\n\
                    4 instances read, 0 kept, 0 added; there are losses or gaps\n";
    assert_eq!(folder.run(CONVERT, 1).out, expected);
    shop("#1=THING('a');").run(CONVERT, 0).prints("1 instance read, 1 kept");
}

#[test]
fn with_status_2_the_old_output_is_untouched() {
    let folder = shop("#1=THING('a');");
    folder.write("out.stp", "mine").write("broken.exp", "SCHEMA a; ENTITY").write("empty.stp", "");
    for (line, reason) in [
        ("entity klient -> customer", "line 2: shop has no entity klient"),
        ("attribute client.phone -> fone", "line 2: shop has no attribute *.fone"),
        ("attribute phone -> telephone", "must be written as OWNER.NAME"),
        ("entity client customer", "write it as `entity OLD -> NEW`"),
        ("rename a -> b", "and not with `rename`"),
        ("text day -> date \"{year\"", "is not closed"),
    ] {
        folder.write("shop.map", format!("\n{line}")).run(CONVERT, 2).tells(reason).tells("shop.map");
    }
    folder.run("convert in.stp -o out.stp --schema old/shop.exp --to broken.exp", 2);
    folder.run("convert in.stp -o out.stp --schema old/shop.exp --to NOWHERE", 2).tells("NOWHERE");
    folder.run("convert empty.stp -o out.stp", 2).tells("empty.stp");
    assert_eq!(folder.read("out.stp"), "mine");
}
