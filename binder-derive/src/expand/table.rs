//! The constant that describes a type.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Expr, Type};

use super::records::{Case, Record, shape_of_part};
use super::target::Target;
use super::{foreign, own_default, rules, type_default};
use crate::check::{Field, Layout, Model, Placement, Siblings, Tagging, Variant};
use crate::parse::{FieldAttrs, Naming, SerdeMode, is_skipped_by_serde};
use crate::span::pointing_at;

pub(super) fn shape(model: &Model<'_>, record: &Record<'_>) -> TokenStream {
    let (mut name, part) = (model.ident.unraw().to_string(), record.part);
    if let (Layout::Struct | Layout::Tuple, [Case::Declared(Variant { ident: Some(ident), .. })]) =
        (record.layout, &record.cases[..])
    {
        name = ident.unraw().to_string();
    }
    let variants =
        record.cases.iter().enumerate().map(|(number, case)| variant(model, record, number, case));
    let variants = quote!(&[#(#variants),*]);
    let styled = |style| quote!(.with_style(__private::Style::#style));
    let mut shape = match record.layout {
        Layout::FromStr => quote!(__binder::Shape::scalar::<Self>(#name)),
        Layout::TryFrom => converted(model, &name),
        Layout::Struct | Layout::Unit => {
            quote!(__binder::Shape::of_struct::<Self, #part>(#name, #variants))
        }
        Layout::Tuple => quote!(__binder::Shape::of_tuple::<Self, #part>(#name, #variants)),
        Layout::Wrapper => quote!(__binder::Shape::of_wrapper::<Self>(#name, #variants)),
        Layout::Choice => quote!(__binder::Shape::of_choice::<Self, #part>(#name, #variants)),
        Layout::Tagged(tagging) => {
            let (tag, content) = (&model.attrs.tag, &model.attrs.content);
            let tagging = match tagging {
                Tagging::Internal => quote!(Internal { tag: #tag }),
                Tagging::Adjacent => quote!(Adjacent { tag: #tag, content: #content }),
                Tagging::External => quote!(External),
                Tagging::Untagged => quote!(Untagged),
            };
            quote!(__binder::Shape::of_tagged::<Self, #part>(#name, #variants, __binder::Tagging::#tagging))
        }
    };
    match record.layout {
        _ if part > 0 => return shape,
        Layout::Unit => shape.extend(styled(quote!(Unit))),
        Layout::Wrapper if !model.attrs.keys.has("transparent") => {
            shape.extend(styled(quote!(Newtype)));
        }
        _ => {}
    }
    shape.extend(model.doc.iter().map(|doc| quote!(.with_doc(#doc))));
    shape.extend(model.attrs.schema.iter().map(schema));
    if let Some(default) = type_default(model) {
        shape.extend(quote!(.with_default(|__out| __out.put::<Self>(#default))));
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

/// The shape of a type with `try_from`.
fn converted(model: &Model<'_>, name: &str) -> TokenStream {
    let from = &model.attrs.try_from;
    let by_field = model.only_field.iter().map(|(member, ty)| {
        quote!((<__optional::Types<#ty, #from>>::CLONE, &__private::cast::<Self>(__value).#member),)
    });
    quote_spanned! {pointing_at(from)=>
        __binder::Shape::of_converted::<Self>(
            #name,
            &[__binder::Variant::new("", "", &[__binder::Field::of::<#from>("").with_placement(__private::Placement::Wrapped)])],
            &__private::Intermediate {
                convert: __private::try_from::<Self, #from>,
                convert_back: |__value, __out| __optional::convert_with(
                    &[
                        (<__optional::Types<Self, #from>>::INTO, __value),
                        #(#by_field)*
                        (<__optional::Types<Self, #from>>::TO_STRING, __value),
                    ],
                    __out,
                ),
                same: <__optional::Type<Self>>::SAME,
            },
        )
    }
}

fn variant(model: &Model<'_>, record: &Record<'_>, number: usize, case: &Case<'_>) -> TokenStream {
    let of_part = |part| {
        let shape = shape_of_part(part);
        quote!(__binder::Field::of_part("", #shape))
    };
    let (variant, fields) = match *case {
        Case::Tagged(_, part) => {
            let (name, field, untagged) =
                (model.ident.unraw().to_string(), of_part(part), untagged());
            return quote!(__binder::Variant::new(#name, #name, &[#field #untagged]));
        }
        Case::Nested(variant, part) => {
            let (field, content) = (of_part(part), content(model, variant));
            let read_only =
                (!variant.is_writable()).then(|| quote!(.with_flags(__private::Flags::READ_ONLY)));
            (variant, vec![quote!(#field #content #read_only)])
        }
        Case::Declared(variant) => {
            let fields = variant.bound_fields().enumerate().map(|(index, field)| {
                let target = Target::field(Siblings(&variant.fields), record.part, (number, index));
                self::field(model, variant, field, &target)
            });
            (variant, fields.collect())
        }
    };
    let name = &variant.name;
    let rust_name = variant.ident.map(|ident| ident.unraw().to_string()).unwrap_or_default();
    let mut entry = quote!(__binder::Variant::new(#name, #rust_name, &[#(#fields),*]));
    let denies_unknown = match record.layout {
        Layout::Tagged(Tagging::Adjacent) => model.attrs.keys.has("deny_unknown_fields"),
        _ => variant.denies_unknown && matches!(case, Case::Declared(_)),
    };
    entry.extend(naming(&variant.attrs.naming, variant.doc.as_ref()));
    entry.extend((!variant.is_writable()).then(|| quote!(.with_read_only())));
    entry.extend(variant.attrs.keys.has("other").then(|| quote!(.with_other())));
    entry.extend(denies_unknown.then(|| quote!(.with_unknown_denied())));
    let is_exposed = |it: &&Field<'_>| {
        it.placement == Placement::Skipped
            && !is_skipped_by_serde(it.declared)
            && !is_phantom(it.ty)
    };
    let exposed = variant.fields.iter().find(is_exposed).map(|field| &field.rust_name).into_iter();
    entry.extend(quote!(#(.with_field_that_serde_reads(#exposed))*));
    entry
}

fn is_phantom(ty: &Type) -> bool {
    matches!(ty, Type::Path(ty) if ty.path.segments.last().is_some_and(|it| it.ident == "PhantomData"))
}

/// What makes a field the one that has all of a variant's data.
fn content(model: &Model<'_>, variant: &Variant<'_>) -> TokenStream {
    match variant.tagging {
        Some(Tagging::Adjacent) => {
            let name = &model.attrs.content;
            quote!(.with_rename(#name))
        }
        Some(Tagging::Untagged) => untagged(),
        _ => {
            let (name, naming) = (&variant.name, naming(&variant.attrs.naming, None));
            quote!(.with_rename(#name) #naming .with_flags(__private::Flags::EXPLICIT))
        }
    }
}

fn untagged() -> TokenStream {
    quote!(.with_placement(__private::Placement::Flattened).with_flags(__private::Flags::UNTAGGED))
}

fn schema(text: &Expr) -> TokenStream {
    quote_spanned!(pointing_at(text)=> .with_schema(|| ::std::string::ToString::to_string(&#text)))
}

fn naming(naming: &Naming, doc: Option<&TokenStream>) -> TokenStream {
    let Naming { aliases, label, .. } = naming;
    let aliases = (!aliases.is_empty()).then(|| quote!(.with_aliases(&[#(#aliases),*])));
    let (label, doc) = (label.iter(), doc.into_iter());
    quote!(#aliases #(.with_label(#label))* #(.with_doc(#doc))*)
}

fn presentation(attrs: &FieldAttrs) -> Option<TokenStream> {
    let FieldAttrs { widget, help, placeholder, autocomplete, .. } = attrs;
    let (widget, help) = (widget.iter(), help.iter());
    let (placeholder, autocomplete) = (placeholder.iter(), autocomplete.iter());
    let given = quote! {
        #(widget: __private::Some(__binder::Widget::#widget),)*
        #(help: __private::Some(#help),)*
        #(placeholder: __private::Some(#placeholder),)*
        #(autocomplete: __private::Some(#autocomplete),)*
    };
    (!given.is_empty()).then(|| {
        quote!(.with_presentation(&__private::Presentation { #given ..__private::Presentation::NONE }))
    })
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
        (None, _) if field.is_foreign() => {
            let shape = foreign::shape(field);
            let new = if field.has("choices") { quote!(of_choices) } else { quote!(new) };
            quote!(__binder::Field::#new(#rust_name, || const { #shape }))
        }
        (None, Placement::Flattened) => quote!(__binder::Field::flattened::<#ty>(#rust_name)),
        (None, _) => quote!(__binder::Field::of::<#ty>(#rust_name)),
    };

    if field.is_foreign() {
        entry.extend(quote! { .with_flags({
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
        Placement::Content => entry.extend(content(model, variant)),
        Placement::Wrapped => entry.extend(quote!(.with_placement(__private::Placement::Wrapped))),
        _ => {}
    }
    entry.extend(naming(&attrs.naming, field.doc.as_ref()));
    entry.extend(presentation(attrs));
    let flags = [
        ("REQUIRED", field.has("required")),
        ("SECRET", field.has("secret")),
        ("TRIM", field.has("trim")),
        ("FLAG", field.has("flag")),
        ("READ_ONLY", field.has("read_only") || field.has("key") || !variant.is_writable()),
        ("KEY", field.has("key")),
        ("JSON", field.has("json")),
        // serde asks no function about a missing field.
        ("EXPLICIT", attrs.serde_with.is_some()),
        // serde reads a flattened field even if none of its parts was sent.
        (
            "STRUCT_DEFAULT",
            model.has_struct_default()
                && !(model.attrs.serde == SerdeMode::Read && field.has("flatten")),
        ),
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
    entry.extend(attrs.schema.iter().map(schema));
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
