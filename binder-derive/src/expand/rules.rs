//! The entries of a table of rules. Each has a closure that tests, from `calls`, and one that
//! describes, from `describe`.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::parse_quote;

use super::describe::describe;
use super::scope::Scope;
use super::target::{Layer, Target};
use super::{calls, optional};
use crate::check::{Body, Condition, Custom, Options, Rule, Siblings, TypeCheck};
use crate::span::pointing_at;

pub(super) fn rule(rule: &Rule, target: &Target<'_>) -> TokenStream {
    let (name, at) = (&rule.name, pointing_at(&rule.name));
    let entry = match &rule.body {
        Body::Single(test) => {
            let (call, kind) = (calls::call(name, test, target), describe(name, test, target));
            quote_spanned! {at=>
                __binder::Rule::new(&__private::TestFn(|__cx| { #call }), || __private::Some(#kind))
            }
        }
        Body::Awaited(custom) => {
            let prepare = calls::awaited(custom, target);
            quote_spanned!(at=> __binder::Rule::awaited(&__private::AwaitedFn(#prepare)))
        }
        Body::Each(rules) => nesting(name, rules, target, "view", "element"),
        Body::Keys(rules) => nesting(name, rules, target, "view_map", "key"),
    };
    with_options(entry, &rule.options, target.siblings)
}

/// `each` or `keys`, with the methods of `ValueRef` that give the collection and step into it.
fn nesting(
    name: &Ident,
    rules: &[Rule],
    target: &Target<'_>,
    view: &str,
    step: &str,
) -> TokenStream {
    let at = pointing_at(name);
    let (view, step) = (Ident::new(view, at), Ident::new(step, at));
    let (value, peeled) = (target.value_ref(at), Layer::Innermost.peel(at));
    let inside = target.inside(quote_spanned!(at=> #peeled.#step()));
    let rules = rules.iter().map(|nested| rule(nested, &inside));
    quote_spanned! {at=>
        __binder::Rule::#name(
            &[#(#rules),*],
            &__private::ViewFn(|__value| #value.read(__private::Some(__value)) #peeled.#view()),
        )
    }
}

pub(super) fn type_check(check: &TypeCheck, fields: Siblings<'_>) -> TokenStream {
    let Custom { function, context } = &check.custom;
    let at = pointing_at(function);
    let run = match context {
        Some(context) => quote_spanned!(at=> check_type_with::<#context, Self>),
        None => quote_spanned!(at=> check_type::<Self>),
    };
    let entry = quote_spanned! {at=>
        __binder::Rule::new(
            &__private::TypeCheckFn(|__value, __result| __rules::#run(__value, __result, #function)),
            || __private::Some(__binder::RuleKind::Custom),
        )
    };
    with_options(entry, &check.options, fields)
}

fn with_options(entry: TokenStream, options: &Options, siblings: Siblings<'_>) -> TokenStream {
    let Options { code, message, groups, when } = options;
    if groups.is_empty() && when.is_none() && code.is_none() && message.is_none() {
        return entry;
    }
    let (code, message) = (optional(code.as_ref()), optional(message.as_ref()));
    let when = optional(when.as_ref().map(|when| condition(when, siblings)));
    quote! {
        #entry.with_options(&__private::RuleOptions {
            code: #code,
            message: #message,
            groups: &[#(#groups),*],
            when: #when,
        })
    }
}

fn condition(when: &Condition, siblings: Siblings<'_>) -> TokenStream {
    let mut scope = Scope::new(siblings);
    let holds = match when {
        Condition::Function(function) => {
            let parent = scope.resolve(&parse_quote!(self));
            quote_spanned!(pointing_at(function)=> __rules::call_condition(#parent, #function))
        }
        Condition::Expression(expr) => scope.resolve(expr),
    };
    let reads = scope.reads();
    quote!(&__private::ConditionFn(|__cx| { #reads __private::Some(#holds) }))
}
