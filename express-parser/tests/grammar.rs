//! The tree that each construct gives.

mod common;

use common::parse_clean;
use express_parser::ast::*;
use express_parser::schema_names;

const EVERY_CONSTRUCT: &str = include_str!("every_construct.exp");

macro_rules! declared {
    ($kind:ident, $name:literal) => {{
        let mut declarations = parse_clean("a.exp", EVERY_CONSTRUCT).1.schemas.remove(0).declarations.into_iter();
        match declarations.find(|it| it.name().name == $name) {
            Some(Declaration::$kind(it)) => it,
            other => panic!("{other:?}"),
        }
    }};
}

fn names(idents: &[Ident]) -> Vec<&str> {
    idents.iter().map(|it| it.name.as_str()).collect()
}

/// The expression with every operation in brackets.
fn bracketed(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Name(name) => name.name.clone(),
        ExprKind::Unary { op, operand } => format!("({op:?} {})", bracketed(operand)),
        ExprKind::BinaryOp { op, left, right } => {
            format!("({} {} {})", bracketed(left), op.symbol(), bracketed(right))
        }
        ExprKind::Attribute { base, name } => format!("({}.{})", bracketed(base), name.name),
        ExprKind::Group { base, entity } => format!("({}\\{})", bracketed(base), entity.name),
        ExprKind::Index { base, index, .. } => {
            format!("({}[{}])", bracketed(base), bracketed(index))
        }
        other => format!("{other:?}"),
    }
}

#[test]
fn precedence_and_literals() {
    for (text, expected) in [
        ("a - b - c", "((a - b) - c)"),
        ("a + b * c ** d < e", "((a + (b * (c ** d))) < e)"),
        ("a OR b AND c XOR d", "((a OR (b AND c)) XOR d)"),
        ("a IN b + c || d", "(a IN (b + (c || d)))"),
        ("-a ** b", "((Minus a) ** b)"),
        ("NOT a.b = c", "((Not (a.b)) = c)"),
        ("(a + b) DIV c", "((a + b) DIV c)"),
        ("a\\b.c[d]", "(((a\\b).c)[d])"),
        ("9223372036854775807", "Integer(9223372036854775807)"),
        ("1.+2.5e-1", "(Real(1.0) + Real(0.25))"),
        ("'it''s -- (*'", "String(\"it's -- (*\")"),
        ("'two\nlines'", "String(\"two\\nlines\")"),
        ("'&amp; it\u{2019}s'", "String(\"&amp; it\u{2019}s\")"),
        ("\"000000410001F3E0\"", "String(\"A\u{1F3E0}\")"),
        ("%10", "Binary([true, false])"),
        ("unknown", "Logical(None)"),
    ] {
        let (sources, parsed) =
            parse_clean("a.exp", format!("SCHEMA s; CONSTANT c : t := {text}; END_CONSTANT; END_SCHEMA;"));
        let Declaration::Constant(constant) = &parsed.schemas[0].declarations[0] else { panic!() };
        assert_eq!(bracketed(&constant.value), expected);
        assert_eq!(sources.clean_text(constant.value.span), text);
    }
}

#[test]
fn schema_head_and_interfaces() {
    let (sources, parsed) = parse_clean("a.txt", EVERY_CONSTRUCT);
    let schema = &parsed.schemas[0];
    assert!(!parsed.is_page);
    assert_eq!(schema.version.as_deref(), Some("{ version 1 }"));
    assert_eq!(schema.remarks.leading, ["Every construct of the language, (* with a nested remark *) once."]);
    assert_eq!(schema.interfaces[0].items[0].alias.as_ref().unwrap().name, "b");
    assert_eq!((schema.interfaces[1].kind, schema.interfaces[1].items.len()), (InterfaceKind::Reference, 0));
    assert!(sources.clean_text(schema.span).ends_with("END_SCHEMA;"));
}

#[test]
fn types() {
    let Underlying::Enumeration(more) = declared!(Type, "more").underlying else { panic!() };
    assert_eq!((names(more.based_on.as_slice()), names(&more.items)), (vec!["colour"], vec!["blue"]));
    let Underlying::Select(thing) = declared!(Type, "thing").underlying else { panic!() };
    assert!(thing.extensible && thing.generic_entity && thing.items.is_empty());
    let Underlying::Type(Type { kind: TypeKind::Aggregate(array), .. }) = declared!(Type, "grid").underlying else {
        panic!()
    };
    assert!(array.kind == AggregateKind::Array && array.optional && array.unique);
    let TypeKind::Aggregate(list) = array.element.kind else { panic!() };
    assert_eq!(list.bounds.unwrap().upper.kind, ExprKind::Indeterminate);
    assert!(matches!(list.element.kind, TypeKind::Real(Some(_))));
    assert!(matches!(declared!(Constant, "bits").ty.kind, TypeKind::Binary(Some(Width { fixed: true, .. }))));
}

#[test]
fn entities() {
    use SupertypeExpr::*;
    let point = declared!(Entity, "point");
    assert!(point.is_abstract && point.explicit[1].optional);
    assert_eq!(names(&point.subtype_of), ["p", "q"]);
    let Some(AndOr(operands)) = &point.supertype_of else { panic!() };
    assert!(matches!(&operands[..], [OneOf(_), And(and)] if matches!(and[..], [Entity(_), AndOr(_)])));
    let AttributeName { group, name, renamed, .. } = point.explicit[2].name.clone();
    assert_eq!(names(&[group.unwrap(), name, renamed.unwrap()]), ["p", "old", "new"]);
    let [users, owner] = &point.inverse[..] else { panic!() };
    assert_eq!(
        (users.aggregate, users.for_entity.is_some(), &*users.for_attribute.name),
        (Some(AggregateKind::Bag), true, "ends")
    );
    assert_eq!((owner.aggregate, owner.for_entity.is_some(), &*owner.for_attribute.name), (None, false, "start"));
    let unique: Vec<_> = point.unique.iter().map(|it| (it.label.is_some(), it.attributes.len())).collect();
    assert_eq!(unique, [(true, 2), (false, 1)]);
    let kinds = declared!(SubtypeConstraint, "kinds");
    assert!(kinds.is_abstract && kinds.total_over.len() == 2 && matches!(kinds.expr, Some(OneOf(_))));
}

#[test]
fn remarks_go_to_what_they_stand_before_or_beside() {
    let point = declared!(Entity, "point");
    assert_eq!(point.remarks.text().unwrap(), "A place.\nOn two lines.\n\nHead.");
    let explicit: Vec<_> = point.explicit.iter().map(|it| it.remarks.text().unwrap()).collect();
    assert_eq!(explicit, ["Both.", "Both.", "Redeclared."]);
    assert_eq!(point.derived[0].remarks.trailing, ["Squared."]);
    assert_eq!(declared!(SubtypeConstraint, "kinds").remarks.text(), None);
}

#[test]
fn algorithms() {
    use StmtKind::*;
    let Function { parameters, body, .. } = declared!(Function, "outer");
    assert_eq!((parameters.len(), body.locals.len()), (3, 2));
    let [Declaration::Procedure(inner), Declaration::Constant(_)] = &body.declarations[..] else { panic!() };
    assert_eq!(inner.parameters.iter().map(|it| it.is_var).collect::<Vec<_>>(), [true, false]);
    let kinds: Vec<_> = body.statements.into_iter().map(|it| it.kind).collect();
    let [
        Null,
        Call { args, .. },
        Alias { target, .. },
        Repeat(repeat),
        Case { actions, otherwise: Some(_), .. },
        Return(Some(_)),
    ] = &kinds[..]
    else {
        panic!("{kinds:?}")
    };
    assert_eq!((args.len(), actions[0].labels.len(), &*bracketed(target)), (2, 2, "((a\\point).x)"));
    assert_eq!(bracketed(repeat.increment.as_ref().unwrap().by.as_ref().unwrap()), "(Minus Integer(1))");
    assert_eq!(bracketed(repeat.until_condition.as_ref().unwrap()), "(a :=: b)");
    let If { then, otherwise, .. } = &repeat.body[0].kind else { panic!() };
    assert!(matches!((&then[0].kind, &otherwise[0].kind), (Skip, Compound(_))));
    assert_eq!(names(&declared!(Rule, "few").entities), ["point", "line"]);
}

#[test]
fn names_may_begin_with_a_keyword_or_be_one_of_2004() {
    let words = [
        "generic_id",
        "set_size",
        "end_point",
        "in_1",
        "With",
        "renamed",
        "extensible",
        "based_on",
        "total_over",
        "subtype_constraint",
    ];
    for word in words {
        let text = format!(
            "schema s; Type t = {word}; end_type; eNTITY {word}; {word} : {word}; where {word} > 0; End_Entity; end_schema;"
        );
        let (_, parsed) = parse_clean("a.exp", text);
        let Declaration::Entity(entity) = &parsed.schemas[0].declarations[1] else { panic!() };
        assert_eq!([&entity.name.name, &entity.explicit[0].name.name.name], [word; 2]);
    }
}

#[test]
fn schema_names_sees_through_remarks_and_strings() {
    let text = "(* SCHEMA a; *) -- SCHEMA b;\nschema C 'SCHEMA d;'; END_SCHEMA; SCHEMA (* *) e; END_SCHEMA;";
    assert_eq!(schema_names(text.as_bytes()), ["C", "e"]);
    assert_eq!(parse_clean("a.exp", text).1.schemas.len(), 2);
}
