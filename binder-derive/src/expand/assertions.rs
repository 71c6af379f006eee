//! Checks that need other types' metadata or the value of a constant, so the compiler makes them.
//!
//! They stand apart from the table, which cannot look into a type that contains the table's own.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use syn::Type;

use super::foreign;
use super::records::Record;
use crate::check::{
    Body, Field, Layout, MIN_ABOVE_MAX, Model, Nesting, Placement, Rule, Sizes, Tagging, Test,
    type_name,
};
use crate::span::pointing_at;

/// The checks as free constants, which `cargo check` evaluates, and as statements for a function,
/// where a generic type's must wait until it is used.
pub(super) fn assertions(model: &Model<'_>, records: &[Record<'_>]) -> (TokenStream, TokenStream) {
    let mut assertions = Vec::new();
    for record in records {
        for (number, variant) in record.declared() {
            for (index, field) in variant.bound_fields().enumerate() {
                sizes_in_order(&field.rules, &mut assertions);
                assertions.extend(fits(field));
                assertions.extend(widget_fits(field));
                assertions.extend(flattens(field, &record.shape(), number, index));
                assertions.extend(hides_no_rules(model, field));
            }
        }
    }
    if records[0].layout == Layout::Tagged(Tagging::Untagged) {
        assertions.push(quote!(<Self as __binder::Bindable>::MUST_NOT_CONTAIN_ITSELF));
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

/// The constant that names those of the types which input reaches with no step in its path.
pub(super) fn no_cycle(model: &Model<'_>) -> Option<TokenStream> {
    let inline = model.variants.iter().flat_map(|variant| {
        variant.bound_fields().filter(move |field| match field.placement {
            _ if field.is_foreign() => false,
            Placement::Content => variant.tagging == Some(Tagging::Untagged),
            Placement::Flattened => {
                variant.nesting == Nesting::Direct || variant.tagging == Some(Tagging::Untagged)
            }
            placement => placement == Placement::Wrapped,
        })
    });
    let types: Vec<_> = inline.map(|field| field.ty).chain(&model.attrs.try_from).collect();
    (!types.is_empty()).then(
        || quote!(const MUST_NOT_CONTAIN_ITSELF: () = { #(let () = <#types as __binder::Bindable>::MUST_NOT_CONTAIN_ITSELF;)* };),
    )
}

/// Nothing can look into another crate's container, so what it holds must have nothing to enforce.
fn hides_no_rules(model: &Model<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let outer = foreign::deserialized(field)?;
    // A constant is written as a type would be.
    let is_constant = |ty: &Type| {
        let name = type_name(ty);
        model.generics.const_params().any(|param| param.ident == name)
            || (name.len() > 1 && !name.contains(char::is_lowercase))
    };
    let (mut inside, mut next) = (foreign::arguments(outer), 0);
    while let Some(ty) = inside.get(next) {
        (inside, next) = ([inside.clone(), foreign::arguments(ty)].concat(), next + 1);
    }
    inside.retain(|ty| !is_constant(ty));
    let message = format!(
        "serde reads `{}` as a whole, which would skip the rules, secrets and read-only fields of \
         the bindable type inside it; wrap it in a type with `#[bind(try_from = ...)]`",
        field.rust_name
    );
    (!inside.is_empty()).then(|| quote_spanned! {pointing_at(outer)=>
        ::core::assert!(<__optional::Type<#outer>>::SHAPE.is_some() || !(#(<__optional::Type<#inside>>::MAY_BE_GUARDED)||*), #message)
    })
}

/// Asserts `min <= max` for each `length` or `file_size` whose bounds are constants.
fn sizes_in_order(rules: &[Rule], assertions: &mut Vec<TokenStream>) {
    for rule in rules {
        match &rule.body {
            Body::Awaited(_) => {}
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
        let (at, needs) = (field.attrs.keys.span(key)?, format_ident!("{needs}"));
        let shape = shape_of(field);
        let patterns = &field.attrs.formats;
        let patterns = (key == "format").then(|| quote!((&[#(#patterns),*])));
        let complaint = format!("`{key}` needs {what}, which `{}` is not", field.rust_name);
        let fault = quote! {
            __private::misfit(#shape, __private::Needs::#needs #patterns, #complaint)
        };
        Some(refuse(&fault, pointing_at(&at)))
    })
}

fn widget_fits(field: &Field<'_>) -> Option<TokenStream> {
    let (widget, at) = (field.attrs.widget.as_ref()?, field.attrs.keys.span("widget")?);
    let name = widget.to_string().to_lowercase();
    let what = match name.as_str() {
        "textarea" => "text",
        "radios" => "an enum, a `bool` or a value with choices",
        "checkboxes" => "a list or set of choices",
        _ => "a plain value other than a file",
    };
    // These make one text of any type.
    let shape = match field.attrs.keys.has_any(&["with", "json"]) {
        true => quote!(<__private::String as __binder::Bindable>::SHAPE),
        false => shape_of(field),
    };
    let complaint =
        format!("`widget = \"{name}\"` needs {what}, which `{}` is not", field.rust_name);
    let has_choices = field.has("choices");
    let needs = quote!(__private::Needs::Widget(__binder::Widget::#widget, #has_choices));
    let fault = quote!(__private::misfit(#shape, #needs, #complaint));
    Some(refuse(&fault, pointing_at(&at)))
}

fn shape_of(field: &Field<'_>) -> TokenStream {
    let ty = field.ty;
    match field.is_foreign() {
        true => foreign::shape(field),
        false => quote!(<#ty as __binder::Bindable>::SHAPE),
    }
}

fn flattens(
    field: &Field<'_>,
    shape: &TokenStream,
    variant: usize,
    index: usize,
) -> Option<TokenStream> {
    (field.placement == Placement::Flattened).then(|| {
        let (at, advice) = match field.attrs.keys.span("flatten") {
            Some(key) if type_name(field.ty) == "Value" => {
                (pointing_at(&key), "make it a `serde_json::Map<String, Value>`")
            }
            Some(key) => (pointing_at(&key), "remove `flatten`"),
            None => {
                (pointing_at(field.ty), "give the field a name with `#[bind(rename = \"...\")]`")
            }
        };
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
