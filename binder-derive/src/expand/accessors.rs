//! Putting a value together from its parts, and reaching one part.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Index;

use super::own_default;
use crate::check::{Field, Layout, Model, Placement, Variant};
use crate::span::pointing_at;

pub(super) fn composite(model: &Model<'_>, assertions: &TokenStream) -> TokenStream {
    let assemble = model.variants.iter().enumerate().filter(|(_, variant)| variant.is_writable());
    let assemble = assemble.map(|(number, variant)| {
        let body = assemble_variant(model, variant);
        quote!(#number => { #body })
    });
    let (field, field_mut) = (field_arms(model, &quote!(&)), field_arms(model, &quote!(&mut)));
    let variant = matches!(model.layout, Layout::Choice | Layout::Tagged).then(|| {
        let paths = model.variants.iter().map(path);
        let numbers = 0..model.variants.len();
        quote! {
            fn variant(&self) -> ::core::primitive::usize {
                match self { #(#paths { .. } => #numbers,)* }
            }
        }
    });
    quote! {
        fn assemble(
            __variant: ::core::primitive::usize,
            __fill: &mut __private::Fill<'_>,
        ) -> __private::Option<Self> {
            #assertions
            match __variant {
                #(#assemble)*
                _ => __private::None,
            }
        }

        fn field(&self, __index: ::core::primitive::usize) -> __private::Option<&dyn __private::AnyValue> {
            #field
        }

        fn field_mut(
            &mut self,
            __index: ::core::primitive::usize,
        ) -> __private::Option<&mut dyn __private::AnyValue> {
            #field_mut
        }

        #variant
    }
}

fn path(variant: &Variant<'_>) -> TokenStream {
    variant.ident.map_or_else(|| quote!(Self), |ident| quote!(Self::#ident))
}

fn assemble_variant(model: &Model<'_>, variant: &Variant<'_>) -> TokenStream {
    let path = path(variant);
    if model.layout == Layout::Choice {
        return quote!(__private::Some(#path {}));
    }
    let types = variant.bound_fields().map(|field| field.ty);
    let members: Vec<_> = variant.bound_fields().map(|field| &field.member).collect();
    let positions: Vec<_> = (0..members.len()).map(Index::from).collect();
    let (skipped, defaults): (Vec<_>, Vec<_>) = (variant.fields.iter())
        .filter(|field| field.placement == Placement::Skipped)
        .filter_map(|field| Some((&field.member, own_default(model, field)?)))
        .unzip();

    let finish = if let Some(span) =
        model.attrs.keys.span("default").filter(|_| model.has_struct_default())
    {
        let default =
            quote_spanned!(pointing_at(&span)=> <Self as ::core::default::Default>::default());
        quote! {
            let mut __value = #default;
            #(if let __private::Some(__part) = __parts.#positions { __value.#members = __part; })*
            #(__value.#skipped = #defaults;)*
            __private::Some(__value)
        }
    } else {
        let parts: Vec<_> =
            (0..members.len()).map(|index| format_ident!("__part{index}")).collect();
        quote! {
            match __parts {
                (#(__private::Some(#parts),)*) => {
                    __private::Some(#path { #(#members: #parts,)* #(#skipped: #defaults,)* })
                }
                _ => __private::None,
            }
        }
    };
    quote! {
        let mut __parts = (#(__private::None::<#types>,)*);
        if !__fill(&mut [#(&mut __parts.#positions),*]) {
            return __private::None;
        }
        #finish
    }
}

fn field_arms(model: &Model<'_>, reference: &TokenStream) -> TokenStream {
    if let [body @ Variant { ident: None, .. }] = &model.variants[..] {
        let members = body.bound_fields().map(|field| &field.member);
        let indexes = 0..body.fields.len();
        return quote! {
            match __index {
                #(#indexes => __private::Some(#reference self.#members),)*
                _ => __private::None,
            }
        };
    }
    let arms = model.variants.iter().flat_map(|variant| {
        let path = path(variant);
        variant.bound_fields().enumerate().map(move |(index, Field { member, .. })| {
            quote!((#path { #member: __part, .. }, #index) => __private::Some(__part),)
        })
    });
    quote! {
        match (self, __index) {
            #(#arms)*
            _ => __private::None,
        }
    }
}
