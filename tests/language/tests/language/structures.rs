//! Each kind of type and entity: built from its struct, written, read again and viewed.

use express_language_tests::structures::*;
use express_runtime::{Binary, Complex, Logical};

use crate::back_ends::{BackEnds, Models, records};

fn both(records: &str) -> Models {
    BackEnds::of::<Schema>("schemas/structures.exp").read(records)
}

/// Checks that `model` is valid and is written as `expected`, and reads that again.
#[track_caller]
fn reread(model: &Model, expected: &[&str]) -> Model {
    assert_eq!(records(model), expected.join("\n"));
    assert_eq!(both(&records(model)).findings(), []);
    let mut file = Vec::new();
    model.write(&mut file).unwrap();
    Model::from_reader(file.as_slice()).unwrap()
}

#[test]
fn enumerations_selects_and_renamed_types() {
    let mut model = Model::new();
    let point = model.insert(Point::default()).unwrap();
    let holder = Holder {
        tint: Colour::Blue,
        extra_tint: MoreColour::Green,
        warm: WarmColour(Colour::Red),
        nothing: None,
        nobody: None,
        owned_by: Owner::Point(point),
        contents: vec![
            Label::from("a").into(),
            ShortSpan(2.0).into(),
            WarmColour(Colour::Red).into(),
            Octet(Binary::from_bytes(&[0xA5])).into(),
            Answer(Logical::Unknown).into(),
            Forest(vec![point.into(), Forest(vec![Span(1.0).into()]).into()]).into(),
        ],
        plain: PlainContent(Span(3.0).into()),
        nested: Nest(vec![Nest(vec![]), Nest(vec![Nest(vec![])])]),
        at: Corner(point),
        figure: OtherNumeric(Answer(Logical::True).into()),
        wrapped: ShortSpan(4.0).into(),
    };
    let id = model.insert(holder.clone()).unwrap();
    let contents =
        r#"(LABEL('a'),SHORT_SPAN(2.),WARM_COLOUR(.RED.),OCTET("0A5"),ANSWER(.U.),FOREST((#1,FOREST((SPAN(1.))))))"#;
    let record = format!(
        "#2=HOLDER(.BLUE.,.GREEN.,.RED.,$,$,#1,{contents},SPAN(3.),((),(())),#1,ANSWER(.T.),PLAIN_CONTENT(SHORT_SPAN(4.)));"
    );
    let model = reread(&model, &["#1=POINT(0.,0.);", &record]);

    let view = model.get(id).unwrap();
    assert_eq!(view.to_struct().unwrap(), holder);
    assert!(matches!(view.contents().get(1), Some(ContentRef::ShortSpan(ShortSpan(2.0)))));
    assert!(matches!(view.contents().get(5), Some(ContentRef::Forest(trees)) if trees.len() == 2));
    assert!(matches!(view.plain(), Some(ContentRef::Span(Span(3.0)))));
    assert_eq!(view.at().and_then(PointRef::x), Some(0.0));
    assert_eq!(view.nested().and_then(|nest| nest.get(1)).map(|nest| nest.len()), Some(1));
    assert_eq!(WarmColour(Colour::Green).warm(&model), Ok(Logical::False));
    assert_eq!(NoItem::ALL, []);
    assert_eq!(Wrapper::from(point), Wrapper::Point(point));
}

#[test]
fn the_rules_of_renamed_types_apply() {
    let models = both(
        "#1=POINT(0.,0.);
         #2=HOLDER(.RED.,.RED.,.GREEN.,.RED.,#1,#1,(FOREST((SHORT_SPAN(-1.)))),FOREST(()),(),#1,LABEL(''),#1);",
    );
    let expected = [
        "#2 where warm_colour.warm",
        "#2 type holder.nothing",
        "#2 type holder.nobody",
        "#2 where span.positive",
        "#2 where plain_content.flat",
        "#2 type holder.figure",
    ];
    assert_eq!(models.summary(), expected);
}

#[test]
fn aggregates_binaries_and_computed_bounds() {
    let mut model = Model::new();
    let point = model.insert(Point::default()).unwrap();
    let collections = Collections {
        n: 2,
        sparse: vec![None, Some(Span(1.5)), None],
        shifted: vec![true, false, false],
        repeats: vec![7, 7],
        grid: vec![vec![point]],
        mask: [true, false, true].into_iter().collect(),
        amount: 0.5,
    };
    let id = model.insert(collections.clone()).unwrap();
    let record = r#"#2=COLLECTIONS(2,($,1.5,$),(.T.,.F.,.F.),(7,7),((#1)),"15",0.5);"#;
    let model = reread(&model, &["#1=POINT(0.,0.);", record]);

    let view = model.get(id).unwrap();
    assert_eq!(view.to_struct().unwrap(), collections);
    assert_eq!(view.sparse().iter().collect::<Vec<_>>(), collections.sparse);
    assert_eq!((view.shifted().first_index(), view.shifted().at(2)), (2, Some(true)));

    let summary = both(&format!("#1=POINT(0.,0.);{}", record.replace("(2,", "(0,"))).summary();
    assert_eq!(
        summary,
        ["#2 cardinality collections.shifted", "#2 cardinality collections.repeats", "#2 type collections.mask"]
    );
}

#[test]
fn a_diamond_has_each_attribute_once() {
    let mut model = Model::new();
    let brick = Brick { name: Some("red".into()), size: 1.5, priced_size: 4 };
    let id = model.insert(brick.clone()).unwrap();
    let model = reread(&model, &["#1=BRICK('red',1.5,4);"]);

    let view = model.get(id).unwrap();
    assert_eq!(view.to_struct().unwrap(), brick);
    assert_eq!((view.size(), view.priced_size(), view.upcast::<Priced>().size()), (Some(1.5), Some(4), Some(4)));
    assert_eq!((view.name(), view.product(), few_bricks(&model)), (Some("red"), Some(6.0), Ok(Logical::True)));

    let models = both("#1=BRICK($,20.,100);");
    assert_eq!(models.summary(), ["#1 where brick.cheap", "#0 global few_bricks.light"]);
    assert_eq!([models.value(1, "solid.size"), models.value(1, "priced.size")], ["20.0", "100"]);
}

#[test]
fn a_complex_instance_is_each_of_its_entities() {
    let mut model = Model::new();
    let parts = Complex::new(Priced { name: Some("box".into()), size: 3 }).with(Hollow { name: None });
    let id = model.insert_complex(parts).unwrap();
    assert!(model.insert_complex(Complex::new(Solid::new(1.0)).with_type::<Hollow>()).is_err());
    let model = reread(&model, &["#1=(HOLLOW()ITEM('box')PRICED(3));"]);
    assert_eq!(model.get(id).unwrap().downcast::<Hollow>().and_then(|hollow| hollow.name()), Some("box"));
}

#[test]
fn subtype_constraints_hold() {
    let models = both(
        "#1=CAR();#2=(BOAT()TOY()VEHICLE());#3=(BOAT()CAR()TOY()VEHICLE());
         #4=VEHICLE();#5=BOAT();#6=(CAR()TOY()VEHICLE());#7=ITEM($);#8=(HOLLOW()ITEM($)SOLID(1.));",
    );
    let forbidden: Vec<_> = models.findings().iter().filter_map(|finding| finding.instance).collect();
    assert_eq!(forbidden, [4, 5, 6, 7, 8]);
}

#[test]
fn redeclarations_show_through_a_supertype() {
    let mut model = Model::new();
    let anchor = model.insert(Anchored::new()).unwrap();
    let link = FirmLink { anchor, load: 3 };
    let id = model.insert(link.clone()).unwrap();
    let model = reread(&model, &["#1=ANCHORED($);", "#2=FIRM_LINK(#1,3,*);"]);

    let (view, general) = (model.get(id).unwrap(), model.all::<Link>().next().unwrap());
    assert_eq!(view.to_struct().unwrap(), link);
    assert_eq!((view.load(), view.grade()), (Some(3), Some(2)));
    assert_eq!((general.load(), general.rank(), general.note()), (Some(3.0), Some(2), Some("firm")));
    assert_eq!(general.target().map(|target| target.id().number()), Some(1));
    let anchor = view.anchor().unwrap();
    assert_eq!(
        (anchor.only_link().map(FirmLinkRef::id), anchor.links().get(0).map(FirmLinkRef::id)),
        (Some(id), Some(id))
    );

    let models = both("#1=ANCHORED($);#2=FIRM_LINK($,1,*);#3=LINK(#1,0.5,'loose');");
    assert_eq!([models.value(2, "summary"), models.value(3, "summary")], ["'firm2'", "'loose1'"]);
    let kinds: Vec<_> = models.findings().iter().map(|finding| finding.kind.to_string()).collect();
    assert_eq!(kinds, ["inverse", "inverse", "type"]);
}

#[test]
fn generic_attributes_take_the_type_of_their_redeclaration() {
    let mut model = Model::new();
    let subject = model.insert(Point::default()).unwrap();
    model.insert(PointRelation { subject, members: vec![4, 5] }).unwrap();
    let model = reread(&model, &["#1=POINT(0.,0.);", "#2=POINT_RELATION(#1,(4,5));"]);
    let general = model.all::<Relation>().next().unwrap();
    assert_eq!((general.subject().map(|subject| subject.number()), general.members().len()), (Some(1), 2));
}

#[test]
fn the_build_script_can_add_derives_and_attributes() {
    assert_eq!((Point::default().x, align_of::<Point>()), (0.0, 64));
}
