//! The constant that describes a type.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;

use super::target::Target;
use super::{own_default, rules};
use crate::check::{Field, Layout, Model, Placement, Siblings, Variant};
use crate::parse::Naming;
use crate::span::pointing_at;

pub(super) fn shape(model: &Model<'_>) -> TokenStream {
    let name = model.ident.unraw().to_string();
    let variants = (0..model.variants.len()).map(|number| variant(model, number));
    let variants = quote!(&[#(#variants),*]);
    let tag = &model.attrs.tag;
    let mut shape = match model.layout {
        Layout::FromStr => quote!(__binder::Shape::scalar::<Self>(#name)),
        Layout::Struct => quote!(__binder::Shape::of_struct::<Self>(#name, #variants)),
        Layout::Tuple => quote!(__binder::Shape::of_tuple::<Self>(#name, #variants)),
        Layout::Wrapper => quote!(__binder::Shape::of_wrapper::<Self>(#name, #variants)),
        Layout::Choice => quote!(__binder::Shape::of_choice::<Self>(#name, #variants)),
        Layout::Tagged => quote!(__binder::Shape::of_tagged::<Self>(#name, #variants, #tag)),
    };
    shape.extend(model.doc.iter().map(|doc| quote!(.with_doc(#doc))));
    if let Some(span) = model.attrs.keys.span("default") {
        let default =
            quote_spanned!(pointing_at(&span)=> <Self as ::core::default::Default>::default());
        shape.extend(quote!(.with_default(|__out| __out.put(#default))));
    }
    let defaults = model.variants.iter().filter(|variant| variant.attrs.keys.has("default"));
    let defaults = defaults.map(|variant| variant.ident);
    shape.extend(quote!(#(.with_default(|__out| __out.put(Self::#defaults {})))*));
    if let Some(declared) = model.rules.as_ref().filter(|rules| !rules.checks.is_empty()) {
        let fields = Siblings(model.struct_fields());
        let checks = declared.checks.iter().map(|check| rules::type_check(check, fields));
        shape.extend(quote!(.with_checks(&[#(#checks),*])));
    }
    shape
}

fn variant(model: &Model<'_>, number: usize) -> TokenStream {
    let variant = &model.variants[number];
    let name = &variant.name;
    let rust_name = variant.ident.map(|ident| ident.unraw().to_string()).unwrap_or_default();
    let fields = variant.bound_fields().enumerate().map(|(index, field)| {
        let target = Target::field(Siblings(&variant.fields), (number, index));
        self::field(model, variant, field, &target)
    });
    let naming = naming(&variant.attrs.naming, variant.doc.as_ref());
    let read_only = (!variant.is_writable()).then(|| quote!(.with_read_only()));
    quote!(__binder::Variant::new(#name, #rust_name, &[#(#fields),*]) #naming #read_only)
}

fn naming(naming: &Naming, doc: Option<&TokenStream>) -> TokenStream {
    let Naming { aliases, label, .. } = naming;
    let aliases = (!aliases.is_empty()).then(|| quote!(.with_aliases(&[#(#aliases),*])));
    let (label, doc) = (label.iter(), doc.into_iter());
    quote!(#aliases #(.with_label(#label))* #(.with_doc(#doc))*)
}

fn field(
    model: &Model<'_>,
    variant: &Variant<'_>,
    field: &Field<'_>,
    target: &Target<'_>,
) -> TokenStream {
    let Field { ty, rust_name, name, attrs, .. } = field;
    let mut entry = match (&attrs.with, field.placement) {
        (Some(module), _) => {
            let at = pointing_at(module);
            let (parse, print) =
                (quote_spanned!(at=> #module::parse), quote_spanned!(at=> #module::print));
            quote_spanned! {at=>
                __binder::Field::new(#rust_name, || __private::foreign_shape::<#ty, _, _, _>(#parse))
                    .with_converter(__private::FieldConverter {
                        parse: |__text, __out| __private::parse_with(#parse, __text, __out),
                        print: |__value| __private::print_with(#parse, |__value| #print(__value), __value),
                    })
            }
        }
        (None, Placement::Flattened) => quote!(__binder::Field::flattened::<#ty>(#rust_name)),
        (None, _) => quote!(__binder::Field::of::<#ty>(#rust_name)),
    };

    if attrs.with.is_some() {
        entry.extend(quote! {
            .with_flags({
                use __private::NotSecret as _;
                __private::Secrecy::<#ty>::FLAGS
            })
        });
    }
    if name != rust_name {
        entry.extend(quote!(.with_rename(#name)));
    }
    match field.placement {
        Placement::Positional => {
            entry.extend(quote!(.with_placement(__private::Placement::Positional)));
        }
        Placement::Wrapped => entry.extend(quote!(.with_placement(__private::Placement::Wrapped))),
        _ => {}
    }
    entry.extend(naming(&attrs.naming, field.doc.as_ref()));
    let flags = [
        ("REQUIRED", field.has("required")),
        ("SECRET", field.has("secret")),
        ("TRIM", field.has("trim")),
        ("FLAG", field.has("flag")),
        ("READ_ONLY", field.has("read_only") || field.has("key") || !variant.is_writable()),
        ("KEY", field.has("key")),
        ("STRUCT_DEFAULT", model.has_struct_default()),
    ];
    let flags = flags.iter().filter(|(_, is_set)| *is_set).map(|(flag, _)| format_ident!("{flag}"));
    entry.extend(quote!(#(.with_flags(__private::Flags::#flags))*));
    if let Some(default) = own_default(model, field) {
        entry.extend(quote!(.with_default(|__out| __out.put::<#ty>(#default))));
    }
    if let formats @ [_, ..] = &attrs.formats[..] {
        entry.extend(quote!(.with_formats(&[#(#formats),*])));
    }
    entry.extend(attrs.clean.iter().map(|clean| quote!(.with_cleaner(#clean))));
    entry.extend(attrs.split.iter().map(|separator| quote!(.with_split(#separator))));
    entry.extend(attrs.gaps.iter().map(|gaps| quote!(.with_gaps(__private::Gaps::#gaps))));
    entry.extend(attrs.from.iter().map(|source| quote!(.with_source(__binder::Source::#source))));
    entry.extend(attrs.set.iter().map(|set| {
        quote! {
            .with_setter(__private::Setter {
                call: |__owner, __value| __private::call_setter::<Self, #ty, _>(#set, __owner, __value),
                copy: __private::copy_for_setter::<#ty>,
            })
        }
    }));
    if !field.rules.is_empty() {
        let rules = field.rules.iter().map(|rule| rules::rule(rule, target));
        entry.extend(quote!(.with_rules(&[#(#rules),*])));
    }
    entry
}
