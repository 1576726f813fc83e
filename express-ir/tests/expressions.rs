//! What expressions lower to, and their types.

mod common;
use common::*;
use express_ir::*;

const DECLARATIONS: &str = "
CONSTANT prefix : label := 'S.'; two : INTEGER := 1 + 1; END_CONSTANT;
TYPE label = STRING; END_TYPE;
TYPE distance = REAL; END_TYPE;
TYPE colour = ENUMERATION OF (red, circle); END_TYPE;
TYPE light = ENUMERATION OF (amber, red); END_TYPE;
TYPE signal = light; END_TYPE;
TYPE rows = LIST OF shape; END_TYPE;
TYPE either = SELECT (circle, square, rows); END_TYPE;
ENTITY shape SUPERTYPE OF (ONEOF (circle, square)); name : label; size : NUMBER; END_ENTITY;
ENTITY circle SUBTYPE OF (shape); SELF\\shape.size : INTEGER; width : REAL; radius : distance; END_ENTITY;
ENTITY square SUBTYPE OF (shape); width : INTEGER; END_ENTITY;
ENTITY filled SUBTYPE OF (shape); tint : colour; END_ENTITY;
ENTITY drawing; parts : SET OF shape; END_ENTITY;
FUNCTION first(all : LIST OF GENERIC : t) : GENERIC : t; RETURN (all[1]); END_FUNCTION;
";

const PARAMETERS: &str = "i : INTEGER; r : REAL; g : GENERIC; s : shape; c : circle; e : either; l : signal;
    ints : LIST [2:5] OF INTEGER; grid : LIST OF LIST OF INTEGER; shapes : SET OF shape";

#[track_caller]
fn check(written: &str, lowered: &str, ty: &str) {
    let schema =
        schema(&format!("{DECLARATIONS} FUNCTION f({PARAMETERS}) : GENERIC; RETURN ({written}); END_FUNCTION;"));
    let code = &function(&schema, "f").code;
    let Body::Block(block) = &code.body else { panic!() };
    let [Statement::Return(Some(expr))] = &block.statements[..] else { panic!() };
    let found = (Printer(&schema, &code.variables).expr(expr), type_name(&schema, &expr.ty));
    assert_eq!(found, (lowered.to_owned(), ty.to_owned()));
}

#[test]
fn arithmetic_has_the_kind_that_is_certain() {
    check("i + i", "Add(i, i)", "Integer");
    check("i * r", "Multiply(i, r)", "Real");
    check("i / i", "Divide(i, i)", "Real");
    check("r DIV i", "Div(r, i)", "Integer");
    check("i ** i", "Power(i, i)", "Number");
    check("g * 2", "Multiply(g, 2)", "Number");
    check("g + 2", "Add(g, 2)", "Generic");
    check("-c.radius", "Negate(c.circle:radius)", "Real");
    check("NVL(i, r)", "Nvl(i, r)", "Number");
}

#[test]
fn constants_are_folded() {
    check("-two * 3", "-6", "Integer");
    check("prefix + 'A' + 'B'", "'S.AB'", "String");
    check("HIBOUND(ints) - LOBOUND(ints)", "3", "Integer");
    check("9223372036854775807 + 1", "Add(9223372036854775807, 1)", "Integer");
    check("1 DIV 0", "Div(1, 0)", "Integer");
}

#[test]
fn attributes_are_found_wherever_an_instance_can_have_them() {
    check("c.size", "c.shape:size", "Integer");
    check("c\\shape.size", "c.shape:size", "Integer");
    check("s\\circle.size", "s\\circle.shape:size", "Integer");
    check("s.radius", "s.circle:radius", "distance");
    check("c.tint", "c.filled:tint", "colour");
    check("s.width", "s.any(circle:width, square:width)", "Number");
    check("e.name", "e.shape:name", "label");
    check("g.parts", "g.drawing:parts", "Set<shape>");
    check("e[1].name", "e[1].shape:name", "label");
}

#[test]
fn items_are_resolved_by_context() {
    check("l = red", "Equal(l, light.red)", "Logical");
    check("red = l", "Equal(light.red, l)", "Logical");
    check("l IN [red]", "In(l, [light.red])", "Logical");
    check("circle", "colour.circle", "colour");
    check("signal.red", "light.red", "light");
    check("l.amber", "light.amber", "light");
}

#[test]
fn aggregates_have_the_common_type_of_their_members() {
    check("[i, r, ?]", "[i, r, ?]", "Aggregate<Number>");
    check("[i, 'a']", "[i, 'a']", "Aggregate<Generic>");
    check("shapes + c", "Add(shapes, c)", "Set<shape>");
    check("ints + r", "Add(ints, r)", "List<Number>");
    check("ints + g", "Add(ints, g)", "Aggregate<Generic>");
    check("grid + ints", "Add(grid, [ints])", "List<List<Integer>>");
    check("NVL(shapes, [])", "Nvl(shapes, [])", "Aggregate<shape>");
    check("first(grid)", "first(grid)", "List<Integer>");
    check("first(g)", "first(List(g))", "Generic");
}

#[test]
fn type_and_role_idioms_are_folded() {
    check("prefix + 'Circle' IN TYPEOF(s)", "IsA<circle>(s)", "Logical");
    check("'OLD.CIRCLE' IN TYPEOF(s)", "IsA<circle>(s)", "Logical");
    check("'S.OVAL' IN TYPEOF(s)", "IsA<>(s)", "Logical");
    check("'CIRCLE' IN TYPEOF(s)", "IsA<>(s)", "Logical");
    check("'real' IN TYPEOF(g)", "IsNamed(g, 'REAL')", "Logical");
    check("SIZEOF(TYPEOF(s) * ['S.SQUARE', 's.square', 'S.OVAL', 'S.CIRCLE'])", "Count<circle, square>(s)", "Integer");
    check("['old.circle', 'REAL', 'SQUARE'] * TYPEOF(g)", "TypesAmong(g, ['S.CIRCLE', 'REAL'])", "Set<String>");
    check("TYPEOF(s) >= ['old.circle']", "GreaterOrEqual(Typeof(s), ['S.CIRCLE'])", "Logical");
    check("'s.drawing.parts' IN ROLESOF(s)", "In('S.DRAWING.PARTS', Rolesof(s))", "Logical");
    check("USEDIN(s, 'S.DRAWING.' + 'PARTS')", "UsedIn<drawing:parts>(s)", "Bag<drawing>");
    check("USEDIN(s, '')", "UsedIn<Any>(s)", "Bag<GenericEntity>");
    check("USEDIN(s, 'S.DRAWING.BITS')", "UsedIn<Nothing>(s)", "Bag<GenericEntity>");
}

#[test]
fn constructors_are_joined_and_their_arguments_converted() {
    check("shape('a', 1) || circle(2, 3)", "new<circle>(label('a'), 1, 2.0, distance(3.0))", "circle");
    check("square(1) || filled(red)", "new<square, filled>(1, colour.red)", "GenericEntity");
    check("s || square(1)", "Combine(s, new<square>(1))", "square");
}

#[test]
fn a_name_that_many_entities_have_is_left_to_run_time() {
    let entities: String = (0..5).map(|n| format!("ENTITY e{n}; x : REAL; END_ENTITY;")).collect();
    let schema = schema(&format!("{entities} FUNCTION f(g : GENERIC) : REAL; RETURN (g.x); END_FUNCTION;"));
    assert_eq!(body(&schema, "f"), ["return(g.named(x))"]);
}
