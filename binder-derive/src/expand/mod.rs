//! Writing the impls: a field table, and accessors that take one step. All logic is in the runtime.

mod accessors;
mod assertions;
mod bounds;
mod calls;
mod describe;
mod foreign;
mod records;
mod rules;
mod scope;
mod table;
mod target;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{DeriveInput, Expr, ExprLit, Generics, Lit, Path, parse_quote};

use crate::check::{Field, Layout, Model, Variant};
use crate::errors::Warning;
use crate::span::pointing_at;
use records::Record;

pub(crate) fn bindable(model: &Model<'_>, warnings: &[Warning]) -> TokenStream {
    let core = model.attrs.core();
    let ident = model.ident;
    let generics = bounds::with_bounds(model);
    let (params, arguments, bounds) = generics.split_for_impl();
    let implement = |name: TokenStream, items: TokenStream| quote!(#[automatically_derived] impl #params #name for #ident #arguments #bounds { #items });
    let records = Record::all(model);
    let (free_assertions, generic_assertions) = assertions::assertions(model, &records);
    let impls = records.iter().map(|record| {
        let (part, shape) = (record.part, table::shape(model, record));
        let shape = quote!(const SHAPE: &'static __binder::Shape = &#shape;);
        let (described, assertions) = match part {
            0 => {
                let no_cycle = assertions::no_cycle(model);
                (
                    implement(quote!(__binder::Bindable), quote!(#shape #no_cycle)),
                    Some(&generic_assertions),
                )
            }
            _ => (implement(quote!(__private::Part<#part>), shape), None),
        };
        let accessors = match model.layout {
            Layout::FromStr => Some(implement(quote!(__binder::Scalar), from_str())),
            Layout::TryFrom => None,
            _ => Some(implement(
                quote!(__private::Composite<#part>),
                accessors::composite(model, record, assertions),
            )),
        };
        quote!(#described #accessors)
    });
    let validate = model.rules.iter().map(|rules| &rules.validate);
    let has_foreign_field = model
        .variants
        .iter()
        .flat_map(Variant::bound_fields)
        .any(|it| it.is_foreign() && !it.has("with"));
    let optional = (has_foreign_field || model.layout == Layout::TryFrom).then(|| {
        quote!(
            use __private::optional::{self as __optional, Lacking as _};
        )
    });
    let wraps = wraps(model, &generics);
    let warnings = warnings.iter().map(warning);
    quote! {
        #[allow(deprecated, reason = "a deprecated field can still be bound")]
        const _: () = {
            use #core::{self as __binder, __private};
            #(use #validate::__private::{self as __rules, layers::*};)*
            #optional
            #(#impls)*
            #wraps
            #free_assertions
        };
        #(#warnings)*
    }
}

/// A macro has no other way to warn than to use something deprecated.
fn warning(Warning { span, message }: &Warning) -> TokenStream {
    let used = quote_spanned!(*span=> IgnoredSerdeAttribute);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            struct #used;
            let _ = #used;
        };
    }
}

/// Lets the rules on a field look through this newtype.
fn wraps(model: &Model<'_>, generics: &Generics) -> Option<TokenStream> {
    let body = model.variants.first().filter(|_| model.layout == Layout::Wrapper)?;
    let (ident, Field { member, ty, .. }) = (model.ident, body.bound_fields().next()?);
    let (params, arguments, bounds) = generics.split_for_impl();
    Some(quote! {
        #[automatically_derived]
        impl #params __private::Wraps<#ty> for #ident #arguments #bounds {
            fn inner(&self) -> &#ty {
                &self.#member
            }
        }
    })
}

fn from_str() -> TokenStream {
    let parse = parse_from_str(&quote!(Self));
    quote! {
        fn parse(__text: &::core::primitive::str) -> ::core::result::Result<Self, __binder::BoxError> {
            #parse
        }

        fn print(&self) -> __private::String {
            __private::ToString::to_string(self as &dyn ::core::fmt::Display)
        }
    }
}

/// Statements that parse `__text` as a `ty`, and give the result with its error boxed.
fn parse_from_str(ty: &TokenStream) -> TokenStream {
    quote_spanned! {pointing_at(ty)=>
        use __private::failure::{AsError as _, AsNothing as _, AsText as _, Failure};
        <#ty as ::core::str::FromStr>::from_str(__text).map_err(|__error| (&&&Failure::new(__error)).boxed())
    }
}

/// The value that `default` on the type stands for.
fn type_default(model: &Model<'_>) -> Option<TokenStream> {
    let at = pointing_at(&model.attrs.keys.span("default")?);
    Some(match &model.attrs.default {
        Some(function) => quote_spanned!(at=> #function()),
        None => quote_spanned!(at=> <Self as ::core::default::Default>::default()),
    })
}

/// The errors, inside an impl that keeps each use of the type from adding an error of its own:
/// the compiler says nothing more about a constant that is an error.
pub(crate) fn stub(input: &DeriveInput, core: &Path, error: syn::Error) -> TokenStream {
    let error = error.into_compile_error();
    let ident = &input.ident;
    let mut generics = input.generics.clone();
    generics.make_where_clause().predicates.push(parse_quote!(Self: 'static));
    let (params, arguments, bounds) = generics.split_for_impl();
    quote! {
        #[automatically_derived]
        impl #params #core::Bindable for #ident #arguments #bounds {
            const SHAPE: &'static #core::Shape = { #error };
        }
    }
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(__private::Some(#value)),
        None => quote!(__private::None),
    }
}

/// The value of a field that has its own default, or that needs one because input cannot set it.
fn own_default(model: &Model<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let ty = field.ty;
    match &field.attrs.default {
        // A string literal serves for any type of text.
        Some(text @ Expr::Lit(ExprLit { lit: Lit::Str(_), .. })) => Some(
            quote_spanned!(pointing_at(text)=> <#ty as ::core::convert::From<&::core::primitive::str>>::from(#text)),
        ),
        Some(expr) => Some(quote!(#expr)),
        None if field.has("default") => Some(quote!(<#ty as ::core::default::Default>::default())),
        None if field.is_unbound() && !model.has_struct_default() => {
            Some(quote!(<#ty as __private::Unbound>::unbound()))
        }
        None => None,
    }
}
