//! Putting a value together from its parts, and reaching one part.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Index;

use super::records::{Case, Record};
use super::{own_default, type_default};
use crate::check::{Field, Layout, Model, Placement, Variant};

pub(super) fn composite(
    model: &Model<'_>,
    record: &Record<'_>,
    assertions: Option<&TokenStream>,
) -> TokenStream {
    let assemble = record
        .cases
        .iter()
        .enumerate()
        .filter(|(_, case)| case.variants().iter().any(Variant::is_writable));
    let assemble = assemble.map(|(number, case)| {
        let body = match case {
            Case::Declared(variant) => assemble_variant(model, record, variant),
            // The part is made as the whole enum.
            _ => quote! {
                let mut __part = __private::None::<Self>;
                if __fill(&mut [&mut __part]) { __part } else { __private::None }
            },
        };
        quote!(#number => { #body })
    });
    let (field, field_mut) = (field_arms(record, &quote!(&)), field_arms(record, &quote!(&mut)));
    let variant = matches!(record.layout, Layout::Choice | Layout::Tagged(_)).then(|| {
        let arms = record.cases.iter().enumerate().map(|(number, case)| {
            let paths = case.variants().iter().map(path);
            quote!(#(#paths { .. })|* => #number,)
        });
        // A part is never asked about a variant that it lacks.
        let others = (record.part > 0).then(|| quote!(_ => 0,));
        quote! {
            fn variant(&self) -> ::core::primitive::usize {
                match self { #(#arms)* #others }
            }
        }
    });
    quote! { fn assemble(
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

fn assemble_variant(model: &Model<'_>, record: &Record<'_>, variant: &Variant<'_>) -> TokenStream {
    let path = path(variant);
    if record.layout == Layout::Choice && variant.fields.is_empty() {
        return quote!(__private::Some(#path {}));
    }
    let types = variant.bound_fields().map(|field| field.ty);
    let members: Vec<_> = variant.bound_fields().map(|field| &field.member).collect();
    let positions: Vec<_> = (0..members.len()).map(Index::from).collect();
    let (skipped, defaults): (Vec<_>, Vec<_>) = (variant.fields.iter())
        .filter(|field| field.placement == Placement::Skipped)
        .filter_map(|field| Some((&field.member, own_default(model, field)?)))
        .unzip();

    let finish = if let Some(default) = type_default(model).filter(|_| model.has_struct_default()) {
        quote! { let mut __value = #default;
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

fn field_arms(record: &Record<'_>, reference: &TokenStream) -> TokenStream {
    if let [Case::Declared(body @ Variant { ident: None, .. })] = &record.cases[..] {
        let members = body.bound_fields().map(|field| &field.member);
        let indexes = 0..body.fields.len();
        return quote! {
            match __index {
                #(#indexes => __private::Some(#reference self.#members),)*
                _ => __private::None,
            }
        };
    }
    let arms = record.declared().flat_map(|(_, variant)| {
        let path = path(variant);
        variant.bound_fields().enumerate().map(move |(index, Field { member, .. })| {
            quote!((#path { #member: __part, .. }, #index) => __private::Some(__part),)
        })
    });
    let has_part = record.cases.iter().filter(|case| !matches!(case, Case::Declared(_)));
    let has_part = has_part.flat_map(Case::variants).map(path);
    quote! {
        match (self, __index) {
            #(#arms)*
            #((__whole @ #has_part { .. }, 0) => __private::Some(__whole),)*
            _ => __private::None,
        }
    }
}
