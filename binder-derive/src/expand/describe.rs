//! The expression that gives a rule's `RuleKind`.
//!
//! An operand is written with the same tokens and spans as in the rule's call, so the compiler
//! reports a mistake in it once.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::calls::Arguments;
use super::optional;
use super::target::{Layer, Target};
use crate::case::{Case, Letters, Renaming};
use crate::check::{Bound, Number, Operand, OperandKind, Pattern, Sizes, Test};
use crate::parse::ungrouped;
use crate::span::pointing_at;

pub(super) fn describe(name: &Ident, test: &Test, target: &Target<'_>) -> TokenStream {
    let at = pointing_at(name);
    let writer = Description { test, target, at };
    let arguments = match test {
        Test::Plain | Test::Required | Test::Custom(_) => {
            let variant =
                format_ident!("{}", Renaming(Case::Pascal, Letters::All).field(&name.to_string()));
            return quote!(__binder::RuleKind::#variant);
        }
        Test::Range { min, max } => return writer.range([min.as_ref(), max.as_ref()]),
        Test::Substring(text) => {
            writer.known(text).unwrap_or_else(|| writer.through("describe_text"))
        }
        Test::MultipleOf(step) => {
            writer.known(step).unwrap_or_else(|| writer.through("describe_step"))
        }
        Test::Time { or_present } => quote!(#or_present),
        Test::Length(sizes, unit) => {
            let sizes = writer.sizes(sizes, &quote!(usize));
            let (value, peeled) = (target.value_ref(at), Layer::Innermost.peel(at));
            match unit {
                Some(unit) => quote!(#sizes, __binder::LengthUnit::#unit),
                None => quote!(#sizes, #value #peeled.length_unit()),
            }
        }
        Test::FileSize(sizes) => writer.sizes(sizes, &quote!(u64)),
        Test::OneOf(choices) if choices.iter().any(Operand::needs_context) => {
            quote!(__binder::Operand::Unknown)
        }
        Test::OneOf(choices) => match choices.iter().map(literal).collect::<Option<Vec<_>>>() {
            Some(literals) => {
                let from = quote!(<__binder::Argument as ::core::convert::From<_>>::from);
                quote!(__rules::describe_literals([#(#from(#literals)),*]))
            }
            None => writer.choices(),
        },
        Test::OneOfList(list) if list.needs_context() => writer.known(list).into_token_stream(),
        Test::OneOfList(_) => writer.choices(),
        Test::Equals(index) => target.siblings.get(*index).name.to_token_stream(),
        Test::Pattern(Pattern { written, ecmascript, matches_empty, .. }) => {
            let ecmascript = optional(ecmascript.as_ref());
            quote!(#written, #ecmascript, #matches_empty)
        }
        Test::Url(_) | Test::ContentType(_) => writer.through("describe_names"),
        Test::Extension(_) => writer.through("describe_extensions"),
        Test::Ip(_) => writer.arguments().of(test),
    };
    let constructor = Ident::new(&name.to_string(), at);
    quote!(__binder::RuleKind::#constructor(#arguments))
}

struct Description<'a> {
    test: &'a Test,
    target: &'a Target<'a>,
    /// Points at the rule's name.
    at: Span,
}

impl<'a> Description<'a> {
    fn arguments(&self) -> Arguments<'a> {
        Arguments::new(self.target.siblings, self.at)
    }

    /// Passes the rule's arguments to a function of `binder-validate`.
    fn through(&self, function: &str) -> TokenStream {
        let (function, arguments) = (Ident::new(function, self.at), self.arguments().of(self.test));
        quote_spanned!(self.at=> __rules::#function(#arguments))
    }

    /// The runtime's `Operand`, unless an expression must be evaluated to get it.
    fn known(&self, operand: &Operand) -> Option<TokenStream> {
        match operand.kind {
            OperandKind::Field(index) => {
                let name = &self.target.siblings.get(index).name;
                Some(quote!(__binder::Operand::Field(#name)))
            }
            OperandKind::Computed => Some(quote!(__binder::Operand::Unknown)),
            _ => literal(operand).map(|literal| quote!(__binder::Operand::of(#literal))),
        }
    }

    /// A `None` of the type that the rule's function gets, from which operands' types are inferred.
    fn no_value(&self) -> TokenStream {
        let (value, get) = (self.target.value_ref(self.at), Layer::of(self.test).get(self.at));
        quote!(#value #get)
    }

    fn sizes(&self, Sizes { min, max, .. }: &Sizes, ty: &TokenStream) -> TokenStream {
        let [min, max] = [min, max].map(|size| match size {
            Some(size) if matches!(size.kind, OperandKind::Value) => {
                let size = self.arguments().size(Some(size));
                quote!(__rules::describe_size::<::core::primitive::#ty>(#size))
            }
            _ => optional(size.as_ref().and_then(|size| self.known(size))),
        });
        quote!(#min, #max)
    }

    fn choices(&self) -> TokenStream {
        let (shape, value) = (self.target.field_shape(), self.no_value());
        let choices = self.arguments().of(self.test);
        quote_spanned!(self.at=> __rules::describe_choices(#shape, #value, #choices))
    }

    fn range(&self, bounds: [Option<&Bound>; 2]) -> TokenStream {
        let [min, max] = bounds.map(|bound| match bound {
            None => quote!(::core::ops::Bound::Unbounded),
            Some(bound) => match self.known(&bound.operand) {
                Some(known) if bound.is_exclusive => quote!(::core::ops::Bound::Excluded(#known)),
                Some(known) => quote!(::core::ops::Bound::Included(#known)),
                None => self.evaluate(bound, &mut self.arguments()),
            },
        });
        let range = quote!(__binder::RuleKind::range(#min, #max));
        let bounds = bounds.into_iter().flatten();
        if !bounds.clone().any(|bound| matches!(bound.operand.kind, OperandKind::Value)) {
            return range;
        }
        // One bound's type may follow only from the other's. If that reads `self`, a closure that
        // is never called lets it take part in inference.
        let inference = bounds.filter(|bound| bound.operand.needs_context()).map(|bound| {
            let mut arguments = self.arguments();
            let (bound, reads) = (self.evaluate(bound, &mut arguments), arguments.reads());
            quote!(let _ = |__cx: &__private::RuleContext<'_>| { #reads __private::Some(#bound) };)
        });
        let value = self.no_value();
        quote!({ let __value = #value; #(#inference)* #range })
    }

    fn evaluate(&self, bound: &Bound, arguments: &mut Arguments<'_>) -> TokenStream {
        let (shape, bound) = (self.target.field_shape(), arguments.bound(Some(bound)));
        quote_spanned!(self.at=> __rules::describe_bound(#shape, __value, #bound))
    }
}

/// A literal, in a type that converts to an `Argument` with every digit kept.
fn literal(operand: &Operand) -> Option<TokenStream> {
    Some(match operand.kind {
        OperandKind::Number(Number { digits, scale: 0 }) => quote!(#digits),
        OperandKind::Number(number) => {
            let text = number.to_string();
            match text.parse().ok().filter(|float: &f64| float.to_string() == text) {
                Some(float) => Literal::f64_suffixed(float).into_token_stream(),
                None => quote!(#text),
            }
        }
        OperandKind::Text => ungrouped(&operand.expr).to_token_stream(),
        _ => return None,
    })
}
