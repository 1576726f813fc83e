//! A Rust expression that knows its type, and so how to fit each place where it can stand.

use express_ir::Class;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

#[derive(Clone)]
pub struct Term {
    tokens: TokenStream,
    pub class: Class,
    form: Form,
    /// A shorter way to write it for a place that is declared as an `Aggregate`.
    as_aggregate: Option<TokenStream>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// `a + b` or `a - b`.
    Sum,
    /// `a * b` or `a / b`.
    Product,
    /// `!a`, `-a` or `*a`.
    Prefix,
    /// A call or a constant.
    Postfix,
    /// A Rust literal or enum variant, which converts into the class.
    Literal,
    /// `?`, which any class has.
    Unset,
    /// A variable that is not `Copy`.
    Variable,
    /// A shared reference to one.
    Borrowed,
    /// A mutable reference to one.
    MutablyBorrowed,
}

pub fn is_scalar(class: &Class) -> bool {
    matches!(class, Class::Logical | Class::Integer | Class::Real)
}

/// The name of a class's Rust type, without its parameter.
fn constructor(class: &Class) -> TokenStream {
    match class {
        Class::Logical => quote!(Truth),
        Class::Integer => quote!(Integer),
        Class::Real => quote!(Real),
        Class::Text => quote!(Text),
        Class::Item => quote!(Item),
        Class::Entity => quote!(Entity),
        Class::Aggregate(_) => quote!(Aggregate),
        Class::Any => quote!(Value),
    }
}

pub fn rust_type(class: &Class) -> TokenStream {
    let Class::Aggregate(member) = class else { return constructor(class) };
    let member = rust_type(member);
    quote!(Aggregate<#member>)
}

/// As [`rust_type`], before `::`.
fn path(class: &Class) -> TokenStream {
    let Class::Aggregate(member) = class else { return constructor(class) };
    let member = rust_type(member);
    quote!(Aggregate::<#member>)
}

impl Term {
    pub fn new(form: Form, class: Class, tokens: TokenStream) -> Self {
        Self { tokens, class, form, as_aggregate: None }
    }

    /// An initialiser that becomes a `kind`: `list`, `set` or `bag`. `members` is a Rust array, or none for `[]`.
    pub fn collected(kind: &str, members: Option<TokenStream>) -> Self {
        let [conversion, filled, empty] = ["to_", "", "empty_"].map(|prefix| format_ident!("{prefix}{kind}"));
        let (value, aggregate) = match members {
            Some(members) => (quote!(aggregate_of(#members)), quote!(Aggregate::#filled(#members))),
            None => (quote!(Value::EMPTY), quote!(Aggregate::#empty())),
        };
        Self { as_aggregate: Some(aggregate), ..Self::call(Class::Any, quote!(#value.#conversion())) }
    }

    pub fn call(class: Class, tokens: TokenStream) -> Self {
        Self::new(Form::Postfix, class, tokens)
    }

    pub fn unset() -> Self {
        Self::new(Form::Unset, Class::Any, quote!(Value::UNSET))
    }

    pub fn integer(value: i64) -> Self {
        let literal = Literal::i64_unsuffixed(value);
        Self::new(Form::Literal, Class::Integer, quote!(#literal))
    }

    pub fn real(value: f64) -> Self {
        // `Debug` has exponents, where the literal of a float spells out every zero.
        let literal = format!("{value:?}").parse().unwrap_or_else(|_| Literal::f64_unsuffixed(value));
        Self::new(Form::Literal, Class::Real, quote!(#literal))
    }

    /// The same value, or `?` if it is not of `class`.
    pub fn narrowed(self, class: &Class) -> Self {
        if self.class == *class || *class == Class::Any {
            return self;
        }
        let ty = path(class);
        if self.form == Form::Unset {
            return Self::new(Form::Unset, class.clone(), quote!(#ty::UNSET));
        }
        let argument = self.argument();
        Self::call(class.clone(), quote!(#ty::of(#argument)))
    }

    /// For a place that is declared with the Rust type of `class`.
    pub fn owned(self, class: &Class) -> TokenStream {
        if let (Class::Aggregate(_), Some(aggregate)) = (class, &self.as_aggregate) {
            return aggregate.clone();
        }
        let (ty, tokens) = (constructor(class), &self.tokens);
        match self.form {
            Form::Unset => quote!(#ty::UNSET),
            Form::Variable | Form::Borrowed | Form::MutablyBorrowed if self.class == *class => quote!(#tokens.clone()),
            form if form != Form::Literal && self.class == *class => self.tokens,
            _ => {
                let argument = self.argument();
                quote!(#ty::of(#argument))
            }
        }
    }

    /// As [`Term::owned`], where the variable is not needed again.
    pub fn moved(self, class: &Class) -> TokenStream {
        if self.form == Form::Variable && self.class == *class { self.tokens } else { self.owned(class) }
    }

    /// For a parameter of type `impl Into<Value>`.
    pub fn argument(self) -> TokenStream {
        let tokens = self.tokens;
        match self.form {
            Form::Variable => quote!(&#tokens),
            Form::MutablyBorrowed => quote!(&*#tokens),
            _ => tokens,
        }
    }

    /// As [`Term::argument`], for a call that also changes a variable, which may be this one.
    pub fn detached(self) -> TokenStream {
        let tokens = self.tokens;
        if matches!(self.form, Form::Variable | Form::MutablyBorrowed) { quote!(#tokens.clone()) } else { tokens }
    }

    /// For a parameter of type `impl Into<Integer>` or `impl Into<Real>`.
    pub fn number(self, class: &Class) -> TokenStream {
        if self.form == Form::Literal && self.class == *class { self.tokens } else { self.owned(class) }
    }

    /// As [`Term::number`], on the right of an operator.
    pub fn right_operand(self, class: &Class, operator: Form) -> TokenStream {
        let needs_brackets = self.class == *class && self.form <= operator;
        let tokens = self.number(class);
        if needs_brackets { quote!((#tokens)) } else { tokens }
    }

    /// With the Rust type of its class, and in brackets if it binds less tightly than `operator`.
    pub fn operand(self, operator: Form) -> TokenStream {
        let (ty, tokens) = (path(&self.class), self.tokens);
        match self.form {
            Form::Literal => quote!(#ty::of(#tokens)),
            form if form < operator => quote!((#tokens)),
            _ => tokens,
        }
    }

    /// Before a method of its own class.
    pub fn receiver(self) -> TokenStream {
        self.operand(Form::Postfix)
    }

    /// Before a method of `Value`, which all but the scalars dereference to.
    pub fn value(self) -> TokenStream {
        if is_scalar(&self.class) { self.owned(&Class::Any) } else { self.receiver() }
    }

    /// An array for a parameter of type `impl IntoIterator<Item: Into<Value>>`.
    pub fn array(terms: Vec<Self>) -> TokenStream {
        // Items of different enumerations have different Rust types.
        let enumeration = |term: &Self| {
            (term.class == Class::Item).then(|| term.tokens.to_string().rsplit_once("::").map(|(ty, _)| ty.to_owned()))
        };
        let is_like_first = |term: &Self| {
            term.form == Form::Literal && term.class == terms[0].class && enumeration(term) == enumeration(&terms[0])
        };
        let are_literals = terms.iter().all(is_like_first);
        let is_plain =
            |class: &&Class| !matches!(class, Class::Aggregate(_)) && terms.iter().all(|term| term.class == **class);
        let class = terms.first().map(|term| &term.class).filter(is_plain).cloned().unwrap_or(Class::Any);
        let members = terms.into_iter().map(|term| if are_literals { term.tokens } else { term.owned(&class) });
        quote!([#(#members),*])
    }
}
