//! Compiles small schemas, and prints IR in a form that is short enough to compare.
#![allow(dead_code)]

use express_ir::*;

pub fn text(name: &str, text: &str) -> Input {
    Input::Text { name: name.to_owned(), bytes: text.into() }
}

pub fn options(source: &str) -> Options {
    Options { inputs: vec![text("test.exp", source)], ..Options::default() }
}

pub fn wrap(declarations: &str) -> String {
    format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;")
}

pub fn schema_from(options: &Options) -> Schema {
    let compilation = compile(options).unwrap();
    let report = compilation.render(false);
    compilation.schema.unwrap_or_else(|| panic!("{report}"))
}

/// The schema `s` with these declarations.
pub fn schema(declarations: &str) -> Schema {
    schema_from(&options(&wrap(declarations)))
}

pub fn codes(options: &Options) -> Vec<&'static str> {
    compile(options).unwrap().diagnostics.iter().map(|it| it.code).collect()
}

pub fn entity<'s>(schema: &'s Schema, name: &str) -> &'s Entity {
    schema.entities.values().find(|it| it.declaration.name == name).expect(name)
}

pub fn defined<'s>(schema: &'s Schema, name: &str) -> &'s Defined {
    schema.types.values().find(|it| it.declaration.name == name).expect(name)
}

pub fn function<'s>(schema: &'s Schema, name: &str) -> &'s Function {
    schema.functions.values().find(|it| it.declaration.name == name).expect(name)
}

pub fn entity_names(schema: &Schema) -> Vec<&str> {
    schema.entities.values().map(|it| it.declaration.name.as_str()).collect()
}

pub fn join(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().collect::<Vec<_>>().join(", ")
}

pub fn type_name(schema: &Schema, ty: &Type) -> String {
    match ty {
        Type::Entity(id) => schema.entities[*id].declaration.name.clone(),
        Type::Defined(id) => schema.types[*id].declaration.name.clone(),
        Type::Aggregate(it) => {
            let kind = it.kind.map_or("Aggregate".to_owned(), |kind| format!("{kind:?}"));
            format!("{kind}<{}>", type_name(schema, &it.element))
        }
        Type::String(_) => "String".to_owned(),
        other => format!("{other:?}"),
    }
}

/// The locals and the statements of a function, one to a line.
pub fn body(schema: &Schema, name: &str) -> Vec<String> {
    let code = &function(schema, name).code;
    let Body::Block(block) = &code.body else { panic!("{:?}", code.body) };
    let printer = Printer(schema, &code.variables);
    let local = |(id, value): &(VariableId, Option<Expr>)| {
        let value = value.as_ref().map_or("unset".to_owned(), |it| printer.expr(it));
        format!("let {} = {value}", code.variables[*id].name)
    };
    block.locals.iter().map(local).chain(block.statements.iter().map(|it| printer.statement(it))).collect()
}

pub struct Printer<'s>(pub &'s Schema, pub &'s Arena<Variable>);

impl Printer<'_> {
    fn named(&self, named: Named) -> String {
        self.0.declaration(named).name.clone()
    }

    fn attribute(&self, id: AttributeId) -> String {
        format!("{}:{}", self.named(Named::Entity(id.entity)), self.0.attribute(id).declaration.name)
    }

    fn selector(&self, selector: &Selector) -> String {
        match selector {
            Selector::One(id) => self.attribute(*id),
            Selector::AnyOf(ids) => {
                format!("any({})", join(ids.iter().map(|id| self.attribute(*id))))
            }
            Selector::Named(name) => format!("named({name})"),
        }
    }

    fn apply<'e>(&self, name: impl std::fmt::Display, operands: impl IntoIterator<Item = &'e Expr>) -> String {
        format!("{name}({})", join(operands.into_iter().map(|it| self.expr(it))))
    }

    pub fn expr(&self, expr: &Expr) -> String {
        use ExprKind::*;
        match &expr.kind {
            Indeterminate => "?".to_owned(),
            Integer(value) => value.to_string(),
            Real(value) => format!("{value:?}"),
            String(value) => format!("'{value}'"),
            Item(id, position) => match &self.0.types[*id].underlying {
                Underlying::Enumeration(items) => {
                    format!("{}.{}", self.named(Named::Defined(*id)), items[*position])
                }
                other => panic!("{other:?}"),
            },
            Variable(id) => self.1[*id].name.clone(),
            Constant(id) => self.0.constants[*id].declaration.name.clone(),
            Population(id) => format!("all({})", self.named(Named::Entity(*id))),
            Attribute(base, selector) => format!("{}.{}", self.expr(base), self.selector(selector)),
            Group(base, id) => format!("{}\\{}", self.expr(base), self.named(Named::Entity(*id))),
            Index(base, index) => format!("{}[{}]", self.expr(base), self.expr(index)),
            Negate(operand) => self.apply("Negate", [&**operand]),
            Operation(op, left, right) => self.apply(format!("{op:?}"), [&**left, right]),
            Aggregate(members) => {
                let member = |(value, count): &(Expr, Option<Expr>)| {
                    self.expr(value) + &count.as_ref().map(|it| format!(" : {}", self.expr(it))).unwrap_or_default()
                };
                format!("[{}]", join(members.iter().map(member)))
            }
            Query(_, source, condition) => self.apply("Query", [&**source, condition]),
            Call(id, arguments) => self.apply(&self.0.functions[*id].declaration.name, arguments),
            Builtin(builtin, arguments) => self.apply(format!("{builtin:?}"), arguments),
            Construct(entities, values) => {
                let entities = join(entities.iter().map(|id| self.named(Named::Entity(*id))));
                self.apply(format!("new<{entities}>"), values.iter().map(|(_, value)| value))
            }
            IsA(value, named) => self.apply(format!("IsA<{}>", join(named.map(|it| self.named(it)))), [&**value]),
            IsNamed(value, name) => self.apply("IsNamed", [&**value, name]),
            CountTypes(value, types) => {
                self.apply(format!("Count<{}>", join(types.iter().map(|it| self.named(*it)))), [&**value])
            }
            TypesAmong(value, names) => self.apply("TypesAmong", [&**value, names]),
            UsedIn(value, Role::Attribute(_, id)) => self.apply(format!("UsedIn<{}>", self.attribute(*id)), [&**value]),
            UsedIn(value, role) => self.apply(format!("UsedIn<{role:?}>"), [&**value]),
            Convert(value, Conversion::Defined(id)) => self.apply(self.named(Named::Defined(*id)), [&**value]),
            Convert(value, Conversion::Array(start)) => {
                self.apply(format!("Array<{}>", join(start.as_ref().map(|it| self.expr(it)))), [&**value])
            }
            Convert(value, conversion) => self.apply(format!("{conversion:?}"), [&**value]),
            other => format!("{other:?}"),
        }
    }

    fn place(&self, place: &Place) -> String {
        let step = |step: &Step| match step {
            Step::Attribute(selector) => format!(".{}", self.selector(selector)),
            Step::Index(index) => format!("[{}]", self.expr(index)),
            Step::Slice(ends) => format!("[{}:{}]", self.expr(&ends[0]), self.expr(&ends[1])),
        };
        self.1[place.variable].name.clone() + &place.path.iter().map(step).collect::<String>()
    }

    fn statement(&self, statement: &Statement) -> String {
        match statement {
            Statement::Assign(place, value) => {
                format!("{} := {}", self.place(place), self.expr(value))
            }
            Statement::Extend(id, values) => self.apply(format!("{} += ", self.1[*id].name), values),
            Statement::Return(value) => self.apply("return", value),
            Statement::Call(id, arguments) => {
                let argument = |it: &Argument| match it {
                    Argument::Value(value) => self.expr(value),
                    Argument::Place(place) => format!("&{}", self.place(place)),
                };
                format!("{}({})", self.0.functions[*id].declaration.name, join(arguments.iter().map(argument)))
            }
            other => format!("{other:?}"),
        }
    }
}
