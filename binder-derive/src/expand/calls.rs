//! The call into `binder-validate` that runs a rule: `function(context, value, arguments)`.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Expr;

use super::optional;
use super::scope::Scope;
use super::target::{Layer, Target};
use crate::check::{
    Bound, Custom, Names, Number, Operand, OperandKind, Pattern, Siblings, Sizes, Test,
};
use crate::parse::ungrouped;
use crate::span::pointing_at;

/// The body of the closure that tests, whose parameter is `__cx`.
pub(super) fn call(name: &Ident, test: &Test, target: &Target<'_>) -> TokenStream {
    let at = pointing_at(name);
    let mut arguments = Arguments::new(target.siblings, at);
    let (function, own) = (function(name, test), arguments.of(test));
    let (reads, value, get) = (arguments.reads(), target.value_ref(at), Layer::of(test).get(at));
    quote_spanned!(at=> #reads __rules::#function(__cx, #value.read(__cx.value()) #get, #own))
}

/// The closure that copies what a `custom_async` rule reads, and calls the rule later.
pub(super) fn awaited(Custom { function, context }: &Custom, target: &Target<'_>) -> TokenStream {
    let (at, mut scope) = (pointing_at(function), Scope::new(target.siblings));
    let rule = scope.resolve(function);
    let (value, get) = (target.value_ref(at), Layer::Declared.get(at));
    let (reads, variables) = (scope.reads(), scope.variables());
    let context =
        context.as_ref().map(|ty| quote_spanned!(at=> __rules::context::<#ty>(&__hints)?));
    let future = match (ungrouped(function), context) {
        (Expr::Closure(_), None) => quote_spanned!(at=> __rules::start(&*__value, #rule)),
        (Expr::Closure(_), Some(context)) => {
            quote_spanned!(at=> __rules::start_with(&*__value, #context, #rule))
        }
        // A direct call lets a `&String` become a `&str`.
        (_, context) => quote_spanned!(at=> (#rule)(&*__value, #context)),
    };
    quote_spanned! {at=>
        |__cx, __copies| {
            #reads
            let __value = #value.read(__cx.value()) #get?;
            __private::Some(__copies.map(|__copies| {
                #(let #variables = __copies.of(#variables);)*
                __private::RuleCall::new(__value, move |__value, __hints| async move {
                    #(let #variables = &*#variables;)*
                    __rules::AsyncOutcome::verdict(#future.await)
                })
            }))
        }
    }
}

fn function(name: &Ident, test: &Test) -> TokenStream {
    let at = pointing_at(name);
    match test {
        Test::Length(_, Some(_)) => quote_spanned!(at=> length_in),
        Test::OneOf(choices) if choices.iter().all(Operand::is_literal) => {
            quote_spanned!(at=> one_of_literals)
        }
        Test::Custom(Custom { function, context: Some(ty) }) => {
            quote_spanned!(pointing_at(function)=> custom_with::<#ty, _, _>)
        }
        Test::Custom(Custom { function, .. }) => quote_spanned!(pointing_at(function)=> custom),
        _ => Ident::new(&name.to_string(), at).into_token_stream(),
    }
}

/// Writes a rule's own arguments, and notes what they read of `self`.
pub(super) struct Arguments<'a> {
    scope: Scope<'a>,
    /// Points at the rule's name.
    at: Span,
}

impl<'a> Arguments<'a> {
    pub(super) fn new(siblings: Siblings<'a>, at: Span) -> Self {
        Self { scope: Scope::new(siblings), at }
    }

    /// The statements that must come before the arguments.
    pub(super) fn reads(&self) -> TokenStream {
        self.scope.reads()
    }

    pub(super) fn of(&mut self, test: &Test) -> TokenStream {
        match test {
            Test::Plain | Test::Required => TokenStream::new(),
            Test::Substring(text) => {
                let text = self.scope.resolve(&text.expr);
                quote!(&(#text))
            }
            Test::Time { or_present } => edge(!or_present),
            Test::Length(sizes, unit) => {
                let (sizes, unit) = (self.sizes(sizes), unit.iter());
                quote!(__rules::LengthBounds(#sizes), #(__rules::TextUnit::#unit)*)
            }
            Test::FileSize(sizes) => self.sizes(sizes),
            Test::Range { min, max } => {
                let (min, max) = (self.bound(min.as_ref()), self.bound(max.as_ref()));
                quote!(#min, #max)
            }
            Test::MultipleOf(step) => {
                let step = literal(step).unwrap_or_else(|| self.scope.resolve(&step.expr));
                quote!(&(#step))
            }
            Test::OneOf(choices) => {
                let literals: Option<Vec<_>> = choices.iter().map(literal).collect();
                let resolve = |choice: &Operand| self.scope.resolve(&choice.expr);
                let choices = literals.unwrap_or_else(|| choices.iter().map(resolve).collect());
                quote!(&[#(#choices),*])
            }
            Test::OneOfList(list) => {
                let list = self.scope.resolve(&list.expr);
                quote!(&(#list)[..])
            }
            Test::Equals(index) => {
                let other = self.sibling(*index);
                quote!(#other, #index)
            }
            Test::Pattern(Pattern { written, anchored, .. }) => quote!({
                static __PATTERN: __rules::Pattern = __rules::Pattern::new(#written, #anchored);
                &__PATTERN
            }),
            Test::Url(names) | Test::Extension(names) | Test::ContentType(names) => match names {
                Names::Listed(names) => quote!(&[#(#names),*]),
                // The description has the same call, so a wrong type gives one error.
                Names::List(list) => {
                    quote!(::core::convert::identity::<&[&::core::primitive::str]>(&(#list)[..]))
                }
            },
            Test::Ip(version) => {
                optional(version.as_ref().map(|v| quote!(__binder::IpVersion::#v)))
            }
            Test::Custom(custom) => self.custom(custom),
        }
    }

    fn sizes(&mut self, Sizes { min, max, .. }: &Sizes) -> TokenStream {
        let (min, max) = (self.size(min.as_ref()), self.size(max.as_ref()));
        quote!(#min, #max)
    }

    pub(super) fn size(&mut self, size: Option<&Operand>) -> TokenStream {
        optional(size.map(|size| self.scope.resolve(&size.expr)))
    }

    pub(super) fn bound(&mut self, bound: Option<&Bound>) -> TokenStream {
        let edge = edge(bound.is_some_and(|bound| bound.is_exclusive));
        let operand = bound.map_or(quote!(__rules::Unbounded), |b| self.comparable(&b.operand));
        quote_spanned!(self.at=> (#operand, #edge))
    }

    fn comparable(&mut self, operand: &Operand) -> TokenStream {
        let at = pointing_at(&operand.expr);
        let value = match operand.kind {
            _ if let Some(literal) = literal(operand) => return literal,
            OperandKind::Field(index) => self.sibling(index),
            _ => {
                let value = self.scope.resolve(&operand.expr);
                quote_spanned!(at=> __private::Some(&(#value)))
            }
        };
        quote_spanned!(at=> __rules::SameType(#value))
    }

    /// Another field, inside any `Option` or `Box`.
    fn sibling(&mut self, index: usize) -> TokenStream {
        let (sibling, get) = (self.scope.variable(index), Layer::Declared.get(self.at));
        quote!(__rules::ValueRef::of(#sibling) #get)
    }

    fn custom(&mut self, Custom { function, context }: &Custom) -> TokenStream {
        let (at, resolved) = (pointing_at(function), self.scope.resolve(function));
        let parameters = match context {
            Some(_) => quote_spanned!(at=> __value, __context),
            None => quote_spanned!(at=> __value),
        };
        match ungrouped(function) {
            Expr::Closure(_) => resolved,
            // The call in between lets a `&String` become a `&str`.
            _ => quote_spanned!(at=> |#parameters| (#resolved)(#parameters)),
        }
    }
}

/// A number or string that fits a field of any type of its kind.
fn literal(operand: &Operand) -> Option<TokenStream> {
    match operand.kind {
        OperandKind::Number(number @ Number { digits, scale }) => {
            let text = number.to_string();
            let double = Literal::f64_suffixed(text.parse().unwrap_or_default());
            let single = Literal::f32_suffixed(text.parse().unwrap_or_default());
            Some(quote! {
                __rules::Literal { digits: #digits, scale: #scale, double: #double, single: #single }
            })
        }
        OperandKind::Text => Some(ungrouped(&operand.expr).to_token_stream()),
        _ => None,
    }
}

fn edge(is_exclusive: bool) -> TokenStream {
    if is_exclusive { quote!(__rules::Edge::Exclusive) } else { quote!(__rules::Edge::Inclusive) }
}
