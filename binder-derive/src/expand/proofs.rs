//! Checks that need other types' metadata or the value of a constant, so the compiler makes them.
//!
//! They stand apart from the table, which cannot look into a type that contains the table's own.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::pointing_at;
use crate::model::{Field, Model, Placement};

/// The checks as free constants, which `cargo check` evaluates, and as statements for a function,
/// where a generic type's must wait until it is used.
pub(super) fn proofs(model: &Model<'_>) -> (TokenStream, TokenStream) {
    let mut proofs = model.rules.proofs.clone();
    for (number, variant) in model.variants.iter().enumerate() {
        for (index, field) in variant.bound_fields().enumerate() {
            proofs.extend(fits(field));
            proofs.extend(flattens(field, number, index));
        }
    }
    match model.generics.params.is_empty() {
        true => {
            let proofs = proofs.into_iter().map(|proof| naming_self(proof, model.ident));
            (quote!(#(const _: () = #proofs;)*), TokenStream::new())
        }
        false => (TokenStream::new(), quote!(#(const { #proofs };)*)),
    }
}

fn fits(field: &Field<'_>) -> impl Iterator<Item = TokenStream> {
    let needs = [
        ("flag", "Bool", "a `bool`"),
        ("split", "List", "a list"),
        ("gaps", "List", "a list"),
        ("format", "Temporal", "a date or time"),
    ];
    needs.into_iter().filter(|_| !field.has("with")).filter_map(|(key, needs, what)| {
        let (ty, needs) = (field.ty, format_ident!("{needs}"));
        let pattern = field.attrs.format.iter().filter(|_| key == "format");
        let complaint = format!("`{key}` needs {what}, which `{}` is not", field.rust_name);
        let fault = quote! {
            __private::misfit(<#ty as __binder::Bindable>::SHAPE, __private::Needs::#needs #((#pattern))*, #complaint)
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
