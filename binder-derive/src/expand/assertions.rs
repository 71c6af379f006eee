//! Checks that need other types' metadata or the value of a constant, so the compiler makes them.
//!
//! They stand apart from the table, which cannot look into a type that contains the table's own.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use crate::check::{Body, Field, MIN_ABOVE_MAX, Model, Placement, Rule, Sizes, Test};
use crate::span::pointing_at;

/// The checks as free constants, which `cargo check` evaluates, and as statements for a function,
/// where a generic type's must wait until it is used.
pub(super) fn assertions(model: &Model<'_>) -> (TokenStream, TokenStream) {
    let mut assertions = Vec::new();
    for (number, variant) in model.variants.iter().enumerate() {
        for (index, field) in variant.bound_fields().enumerate() {
            sizes_in_order(&field.rules, &mut assertions);
            assertions.extend(fits(field));
            assertions.extend(flattens(field, number, index));
        }
    }
    match model.generics.params.is_empty() {
        true => {
            let assertions =
                assertions.into_iter().map(|assertion| naming_self(assertion, model.ident));
            (quote!(#(const _: () = #assertions;)*), TokenStream::new())
        }
        false => (TokenStream::new(), quote!(#(const { #assertions };)*)),
    }
}

/// Asserts `min <= max` for each `length` or `file_size` whose bounds are constants.
fn sizes_in_order(rules: &[Rule], assertions: &mut Vec<TokenStream>) {
    for rule in rules {
        match &rule.body {
            Body::Each(nested) | Body::Keys(nested) => sizes_in_order(nested, assertions),
            Body::Single(test) => {
                let (sizes, ty) = match &**test {
                    Test::Length(sizes, _) => (sizes, quote!(usize)),
                    Test::FileSize(sizes) => (sizes, quote!(u64)),
                    _ => continue,
                };
                if let Sizes { min: Some(min), max: Some(max), needs_assertion: true } = sizes {
                    let (min, max, at) = (&min.expr, &max.expr, pointing_at(&min.expr));
                    // Bounds made of literals alone would otherwise be `i32`.
                    let typed = quote!(::core::convert::identity::<::core::primitive::#ty>);
                    assertions.push(quote_spanned! {at=>
                        ::core::assert!(#typed(#min) <= #typed(#max), #MIN_ABOVE_MAX)
                    });
                }
            }
        }
    }
}

fn fits(field: &Field<'_>) -> impl Iterator<Item = TokenStream> {
    let needs = [
        ("flag", "Bool", "a `bool`"),
        ("key", "Leaf", "a type that is written as one text"),
        ("split", "List", "a list"),
        ("gaps", "List", "a list"),
        ("format", "Temporal", "a date or time"),
    ];
    needs.into_iter().filter(|_| !field.has("with")).filter_map(|(key, needs, what)| {
        let (ty, needs) = (field.ty, format_ident!("{needs}"));
        let patterns = &field.attrs.formats;
        let patterns = (key == "format").then(|| quote!((&[#(#patterns),*])));
        let complaint = format!("`{key}` needs {what}, which `{}` is not", field.rust_name);
        let fault = quote! {
            __private::misfit(<#ty as __binder::Bindable>::SHAPE, __private::Needs::#needs #patterns, #complaint)
        };
        Some(refuse(&fault, pointing_at(&field.attrs.keys.span(key)?)))
    })
}

fn flattens(field: &Field<'_>, variant: usize, index: usize) -> Option<TokenStream> {
    (field.placement == Placement::Flattened).then(|| {
        let (at, advice) = match field.attrs.keys.span("flatten") {
            Some(key) => (pointing_at(&key), "remove `flatten`"),
            None => {
                (pointing_at(field.ty), "give the field a name with `#[bind(rename = \"...\")]`")
            }
        };
        let shape = quote!(<Self as __binder::Bindable>::SHAPE);
        refuse(&quote!(__private::flatten_fault(#shape, #variant, #index, #advice)), at)
    })
}

/// Stops the build at `at` if `fault` gives a text.
fn refuse(fault: &TokenStream, at: Span) -> TokenStream {
    quote_spanned! {at=>
        if let __private::Some(__fault) = #fault {
            ::core::panic!("{}", __fault.as_str())
        }
    }
}

fn naming_self(tokens: TokenStream, name: &Ident) -> TokenStream {
    let rename = |token| match token {
        TokenTree::Ident(ident) if ident == "Self" => name.clone().into(),
        TokenTree::Group(group) => {
            let mut renamed = Group::new(group.delimiter(), naming_self(group.stream(), name));
            renamed.set_span(group.span());
            renamed.into()
        }
        other => other,
    };
    tokens.into_iter().map(rename).collect::<TokenStream>()
}
