//! The `where` clause. It bounds type parameters rather than field types, since a bound on a field
//! of a recursive type sends the compiler in circles.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Generics, Type, WherePredicate, parse_quote};

use super::foreign;
use crate::check::{Layout, Model, Placement};

pub(super) fn with_bounds(model: &Model<'_>) -> Generics {
    let mut generics = model.generics.clone();
    if generics.params.is_empty() && model.attrs.bound.is_none() {
        return generics;
    }
    let params: Vec<&Ident> = model.generics.type_params().map(|param| &param.ident).collect();
    let predicates = &mut generics.make_where_clause().predicates;
    predicates
        .extend(params.iter().map(|param| -> WherePredicate { parse_quote!(#param: 'static) }));
    match &model.attrs.bound {
        Some(given) => predicates.extend(given.iter().cloned()),
        None => predicates.extend(inferred(model, &params)),
    }
    generics
}

fn inferred(model: &Model<'_>, params: &[&Ident]) -> Vec<WherePredicate> {
    let mut bounds: Vec<WherePredicate> = Vec::new();
    if model.layout == Layout::FromStr {
        bounds.push(parse_quote!(Self: ::core::str::FromStr + ::core::fmt::Display));
    }
    if let Some(from) = &model.attrs.try_from {
        bounds
            .extend(uses(from, params).iter().map(|used| parse_quote!(#used: __binder::Bindable)));
        bounds
            .push(parse_quote!(Self: ::core::convert::TryFrom<#from, Error: ::core::fmt::Display>));
    }
    if model.attrs.keys.has("default") && model.attrs.default.is_none() {
        bounds.push(parse_quote!(Self: ::core::default::Default));
    }
    for field in model.variants.iter().flat_map(|variant| &variant.fields) {
        let ty = field.ty;
        let used = uses(ty, params);
        if used.is_empty() {
            continue;
        }
        let leaf = foreign::leaf(ty);
        if field.attrs.keys.has_any(&["from_str", "deserialize", "choices"]) {
            // A key of the leaf's own type is read as the leaf is.
            let is_leaf = |key: &Type| quote!(#key).to_string() == quote!(#leaf).to_string();
            let in_keys =
                foreign::keys(ty).filter(|key| !is_leaf(key)).flat_map(|key| uses(key, params));
            bounds.extend(in_keys.map(|used| parse_quote!(#used: __binder::Bindable)));
        }
        if field.has("from_str") {
            bounds.push(parse_quote!(#leaf: ::core::str::FromStr + ::core::fmt::Display));
        } else if field.has("choices") {
            let shared = quote!(::core::marker::Send + ::core::marker::Sync);
            bounds.push(parse_quote!(#leaf: ::core::clone::Clone + #shared));
        } else if field.has("deserialize") {
            bounds.push(parse_quote!(#leaf: __private::DeserializeOwned));
        } else if field.placement != Placement::Skipped && !field.has("with") {
            let deserialized = used.iter().filter(|_| field.has("deserialize_with"));
            bounds
                .extend(deserialized.map(|used| parse_quote!(#used: __private::DeserializeOwned)));
            bounds.extend(used.iter().map(|used| parse_quote!(#used: __binder::Bindable)));
        }
        let takes_default =
            field.has("default") || (field.is_unbound() && !model.has_struct_default());
        if takes_default && field.attrs.default.is_none() {
            bounds.push(parse_quote!(#ty: ::core::default::Default));
        }
        if field.has("set") {
            bounds.push(parse_quote!(#ty: ::core::clone::Clone));
        }
    }
    bounds
}

/// Each type parameter in `ty`, together with any projection from it such as `T::Id`.
fn uses(ty: &Type, params: &[&Ident]) -> Vec<TokenStream> {
    let mut found = Vec::new();
    scan(ty.to_token_stream(), params, &mut found);
    match ty {
        Type::Path(path) if path.qself.is_some() && !found.is_empty() => vec![quote!(#ty)],
        _ => found,
    }
}

fn scan(tokens: TokenStream, params: &[&Ident], found: &mut Vec<TokenStream>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is_colon = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == ':');
    for (at, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => scan(group.stream(), params, found),
            TokenTree::Ident(ident)
                if params.contains(&ident) && !tokens[..at].last().is_some_and(is_colon) =>
            {
                found.push(match &tokens[at + 1..] {
                    [a, b, TokenTree::Ident(item), ..] if is_colon(a) && is_colon(b) => {
                        quote!(#ident::#item)
                    }
                    _ => quote!(#ident),
                });
            }
            _ => {}
        }
    }
}
