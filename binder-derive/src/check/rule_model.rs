//! A rule as the derive understands it.

use proc_macro2::Ident;
use syn::{Expr, LitStr, Type};

use super::number::Number;

pub(crate) struct Rule {
    /// As it was written. Errors in the rule's code point at it.
    pub(crate) name: Ident,
    pub(crate) options: Options,
    pub(crate) body: Body,
}

pub(crate) enum Body {
    Single(Box<Test>),
    /// `custom_async`
    Awaited(Box<Custom>),
    Each(Vec<Rule>),
    Keys(Vec<Rule>),
}

/// `custom` on a struct or enum.
pub(crate) struct TypeCheck {
    pub(crate) custom: Custom,
    pub(crate) options: Options,
}

/// What every rule takes.
#[derive(Default)]
pub(crate) struct Options {
    pub(crate) code: Option<LitStr>,
    pub(crate) message: Option<LitStr>,
    pub(crate) groups: Vec<Expr>,
    pub(crate) when: Option<Condition>,
}

pub(crate) enum Condition {
    /// A `fn(&Self) -> bool`.
    Function(Expr),
    /// A `bool`.
    Expression(Expr),
}

/// A rule on one value, with its arguments.
pub(crate) enum Test {
    /// A rule that takes no arguments, such as `email`.
    Plain,
    Required,
    /// `contains`, `prefix` or `suffix`.
    Substring(Operand),
    /// `past` or `future`.
    Time {
        or_present: bool,
    },
    /// The unit is a variant of the runtime's `LengthUnit`. Without one, the field's type decides.
    Length(Sizes, Option<Ident>),
    FileSize(Sizes),
    Range {
        min: Option<Bound>,
        max: Option<Bound>,
    },
    MultipleOf(Operand),
    /// `one_of(a, b)`
    OneOf(Vec<Operand>),
    /// `one_of = LIST`
    OneOfList(Operand),
    /// The other field's index in the table.
    Equals(usize),
    Pattern(Pattern),
    Url(Names),
    /// A variant of the runtime's `IpVersion`.
    Ip(Option<Ident>),
    Extension(Names),
    ContentType(Names),
    Custom(Custom),
}

#[derive(Clone)]
pub(crate) struct Operand {
    pub(crate) expr: Expr,
    pub(crate) kind: OperandKind,
}

#[derive(Clone, Copy)]
pub(crate) enum OperandKind {
    /// A number literal with no suffix, which fits every type of number.
    Number(Number),
    /// A string literal, which fits every type of text.
    Text,
    /// Any other expression that does not read `self`.
    Value,
    /// `self.field`, by the field's index in the table.
    Field(usize),
    /// Any other expression that reads `self`.
    Computed,
}

impl Operand {
    pub(crate) fn is_literal(&self) -> bool {
        matches!(self.kind, OperandKind::Number(_) | OperandKind::Text)
    }

    pub(crate) fn needs_context(&self) -> bool {
        matches!(self.kind, OperandKind::Field(_) | OperandKind::Computed)
    }
}

/// The bounds of `length` or `file_size`.
pub(crate) struct Sizes {
    pub(crate) min: Option<Operand>,
    pub(crate) max: Option<Operand>,
    /// Whether both are constants whose order only the compiler can tell.
    pub(crate) needs_assertion: bool,
}

/// A bound of `range`.
pub(crate) struct Bound {
    pub(crate) operand: Operand,
    pub(crate) is_exclusive: bool,
}

/// Schemes, extensions or media types.
pub(crate) enum Names {
    Listed(Vec<Expr>),
    /// An expression that gives the list.
    List(Box<Expr>),
}

pub(crate) struct Pattern {
    pub(crate) written: String,
    pub(crate) anchored: String,
    pub(crate) ecmascript: Option<String>,
    pub(crate) matches_empty: bool,
}

pub(crate) struct Custom {
    pub(crate) function: Expr,
    pub(crate) context: Option<Type>,
}
