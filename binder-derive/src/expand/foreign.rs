//! The shapes of fields whose types need not be bindable: those marked `from_str`, `deserialize` or
//! `choices`, or that serde reads through a function.

use std::iter;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{GenericArgument, LitStr, PathArguments, Type};

use crate::check::{Field, type_name};
use crate::parse::{SerdeWith, Serialize};
use crate::span::pointing_at;

/// A constant expression that gives the field's `&'static Shape`.
pub(super) fn shape(field: &Field<'_>) -> TokenStream {
    match &field.attrs.serde_with {
        Some(with) => read_by(field.ty, with),
        None => inside_containers(field.ty, field),
    }
}

/// The type that serde reads as a whole, if any does.
pub(super) fn deserialized<'a>(field: &Field<'a>) -> Option<&'a Type> {
    match field.attrs.serde_with {
        Some(_) => Some(field.ty),
        None => field.has("deserialize").then(|| leaf(field.ty)),
    }
}

/// What is inside all the options, lists and maps of a type.
pub(super) fn leaf(ty: &Type) -> &Type {
    container(ty).map_or(ty, |(_, element)| leaf(element))
}

/// The keys of the maps that are around the [`leaf`].
pub(super) fn keys(ty: &Type) -> impl Iterator<Item = &Type> {
    iter::successors(container(ty), |(_, element)| container(element)).filter_map(|(key, _)| key)
}

/// The key and element of a standard container, going by its name.
fn container(ty: &Type) -> Option<(Option<&Type>, &Type)> {
    match (ty, &*type_name(ty), &arguments(ty)[..]) {
        (Type::Group(group), ..) => container(&group.elem),
        (Type::Array(array), ..) => Some((None, &array.elem)),
        (_, "Option" | "Vec" | "VecDeque" | "HashSet" | "BTreeSet" | "IndexSet", [element, ..]) => {
            Some((None, element))
        }
        (_, "HashMap" | "BTreeMap" | "IndexMap", [key, value, ..]) => Some((Some(key), value)),
        _ => None,
    }
}

/// The types that a type is written with.
pub(super) fn arguments(ty: &Type) -> Vec<&Type> {
    match ty {
        Type::Group(group) => arguments(&group.elem),
        Type::Array(array) => vec![&array.elem],
        Type::Slice(slice) => vec![&slice.elem],
        Type::Tuple(tuple) => tuple.elems.iter().collect(),
        Type::Path(path) => match path.path.segments.last().map(|last| &last.arguments) {
            Some(PathArguments::AngleBracketed(list)) => (list.args.iter())
                .filter_map(|it| if let GenericArgument::Type(ty) = it { Some(ty) } else { None })
                .collect(),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

fn inside_containers(ty: &Type, field: &Field<'_>) -> TokenStream {
    let (at, name) = (pointing_at(ty), type_name(ty));
    let Some((key, element)) = container(ty) else {
        if field.has("choices") {
            let list = field.attrs.choices.as_ref().map_or(field.rust_name.clone(), LitStr::value);
            return quote_spanned!(at=> &__binder::Shape::of_choices::<#ty>(#name, &#list));
        }
        if !field.has("from_str") {
            return opaque(ty, &quote_spanned!(at=> __private::deserialize::<#ty>), None);
        }
        let parse = super::parse_from_str(&quote!(#ty));
        return quote_spanned! {at=>
            &__binder::Shape::of_parsed::<#ty>(#name, |__text, __out| { #parse }.map(|__value| __out.put(__value)))
        };
    };
    let way = if field.has("deserialize") { quote!(DESERIALIZED_KEY) } else { quote!(PARSED_KEY) };
    let key = key.map(|key| {
        quote_spanned!(pointing_at(key)=> .with_key(__optional::key_shape([<__optional::Type<#key>>::BOUND_KEY, <__optional::Type<#key>>::#way])))
    });
    let element = inside_containers(element, field);
    quote_spanned!(at=> &<#ty as __private::Container>::OUTLINE.with_element(const { #element }) #key)
}

fn read_by(ty: &Type, SerdeWith { deserialize, serialize }: &SerdeWith) -> TokenStream {
    let read = quote_spanned! {pointing_at(deserialize)=>
        |__document, __out| {
            __out.put::<#ty>(#deserialize(__document)?);
            ::core::result::Result::Ok(())
        }
    };
    let write = serialize.as_ref().map(|serialize| match serialize {
        Serialize::Function(function) => quote!(#function(__typed, __writer)),
        // The module's own `serialize` hides the stand-in.
        Serialize::Module(module) => quote!({
            use __optional::no_serialize as serialize;
            {
                use #module::*;
                serialize(__typed, __writer)
            }
        }),
    });
    opaque(ty, &read, write)
}

fn opaque(ty: &Type, read: &TokenStream, write: Option<TokenStream>) -> TokenStream {
    let (name, traits) = (type_name(ty), quote!(<__optional::Type<#ty>>));
    let own = quote!(__optional::write_with(&[#traits::SERIALIZE, #traits::DISPLAY], __value));
    let write = write.map_or(own.clone(), |write| {
        quote!({
            let __typed = __private::cast::<#ty>(__value);
            __private::JsonWriter::run(|__writer| #write).or_else(|| #own)
        })
    });
    quote! {
        &__binder::Shape::of_opaque::<#ty>(#name, &__private::Opaque {
            read: #read,
            write: |__value| #write,
            same: #traits::SAME,
            content: #traits::SHAPE,
        })
    }
}
