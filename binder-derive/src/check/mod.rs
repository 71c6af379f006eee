//! Turning parsed input into a [`Model`], and finding what cannot work.

mod arguments;
mod conflicts;
mod enums;
mod model;
mod number;
#[cfg(feature = "pattern")]
mod pattern;
mod rule_model;
mod rules;
mod siblings;

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Fields, LitStr, Member, Type};

pub(crate) use arguments::MIN_ABOVE_MAX;
pub(crate) use model::{Field, Layout, Model, Nesting, Placement, Tagging, Variant};
pub(crate) use number::Number;
pub(crate) use rule_model::{
    Body, Bound, Condition, Custom, Names, Operand, OperandKind, Options, Pattern, Rule, Sizes,
    Test, TypeCheck,
};
pub(crate) use siblings::{Siblings, starts_with_self};

use crate::case::Renaming;
use crate::errors::Errors;
use crate::parse::{
    FieldAttrs, FieldPosition, Naming, SerdeMode, TypeAttrs, VariantAttrs, doc, is_check,
};
use conflicts::{FIELD_CONFLICTS, PRESENTATION, TYPE_CONFLICTS, conflicts, forbid};
use enums::read_enum;

pub(crate) fn model<'a>(
    input: &'a DeriveInput,
    mut attrs: TypeAttrs,
    errors: &mut Errors,
) -> Model<'a> {
    attrs.add_serde(input, errors);
    conflicts(&attrs.keys, TYPE_CONFLICTS, errors);
    for lifetime in input.generics.lifetimes() {
        errors.on(lifetime, "a bindable type must own its data; use `String` rather than `&str`");
    }
    let (layout, variants) = match &input.data {
        Data::Union(data) => {
            errors.at(
                data.union_token.span,
                "a union cannot be bound; use an enum with `#[bind(tag = \"...\")]`",
            );
            (Layout::FromStr, Vec::new())
        }
        data if attrs.keys.has("from_str") => {
            no_inner_attributes(data, "with `from_str`, `FromStr` reads the whole value", errors);
            (Layout::FromStr, Vec::new())
        }
        data if attrs.keys.has("try_from") => {
            no_inner_attributes(
                data,
                "input fills the type that `try_from` names, so put the attribute there",
                errors,
            );
            (Layout::TryFrom, Vec::new())
        }
        Data::Struct(data) => read_struct(&data.fields, &attrs, errors),
        Data::Enum(data) => read_enum(input, data, &attrs, errors),
    };
    let mut model = Model {
        ident: &input.ident,
        generics: &input.generics,
        attrs,
        doc: doc(&input.attrs),
        layout,
        rules: None,
        only_field: only_field(&input.data),
        variants,
    };
    rules::add_rules(&mut model, &input.attrs, errors);
    model
}

fn only_field(data: &Data) -> Option<(Member, &Type)> {
    let Data::Struct(data) = data else { return None };
    let mut fields = data.fields.members().zip(data.fields.iter().map(|field| &field.ty));
    fields.next().filter(|_| data.fields.len() == 1)
}

fn read_struct<'a>(
    declared: &'a Fields,
    attrs: &TypeAttrs,
    errors: &mut Errors,
) -> (Layout, Vec<Variant<'a>>) {
    for (key, span) in
        attrs.keys.iter().filter(|(key, _)| ["tag", "content", "untagged"].contains(key))
    {
        errors.at(span, format!("`{key}` chooses a variant, so it belongs on an enum"));
    }
    let is_serde = attrs.serde == SerdeMode::Read;
    let mut fields =
        read_fields(declared, attrs.rename_all, attrs.serde, attrs.keys.has("default"), errors);
    if is_serde && attrs.keys.has("transparent") && fields.len() > 1 {
        // serde takes these for markers beside the field that it reads.
        let is_marker =
            |field: &&mut Field<'_>| field.has("default") || type_name(field.ty) == "PhantomData";
        fields.iter_mut().filter(is_marker).for_each(Field::skip);
    }
    let bound = fields.iter().filter(|field| field.placement != Placement::Skipped).count();
    let is_tuple = matches!(declared, Fields::Unnamed(_));
    let layout = match (attrs.keys.span("transparent"), bound) {
        (Some(_), 1) => Layout::Wrapper,
        (Some(span), _) => {
            errors.at(span, "`transparent` needs exactly one field that is not skipped");
            Layout::Struct
        }
        // To serde, a skipped field beside it makes it a tuple.
        (None, 1) if is_tuple && !(is_serde && fields.len() > 1) => Layout::Wrapper,
        (None, _) if is_tuple => Layout::Tuple,
        (None, _) if matches!(declared, Fields::Unit) => Layout::Unit,
        (None, _) => Layout::Struct,
    };
    if layout == Layout::Tuple {
        number_fields(&mut fields, errors);
    }
    for field in fields
        .iter_mut()
        .filter(|it| layout == Layout::Wrapper && it.placement != Placement::Skipped)
    {
        let nameless = ["rename", "alias", "label", "flatten", "read_only", "key", "from", "json"];
        forbid(
            &field.attrs.keys,
            &[&nameless, PRESENTATION].concat(),
            "the field of a newtype; put it where the newtype is used",
            errors,
        );
        field.placement = Placement::Wrapped;
    }
    for span in fields.iter().filter_map(|field| field.attrs.keys.span("key")).skip(1) {
        errors.at(span, "a struct has one `key`; to combine two values, give them a type of their own with `from_str`");
    }
    if layout == Layout::Struct {
        distinct_fields(&fields, None, errors);
    }
    let body = Variant {
        ident: None,
        name: String::new(),
        attrs: VariantAttrs::default(),
        doc: None,
        fields,
        tagging: None,
        nesting: Nesting::Direct,
        denies_unknown: attrs.keys.has("deny_unknown_fields"),
    };
    (layout, vec![body])
}

/// Names the fields of a tuple by their positions, which skipped ones do not have.
fn number_fields(fields: &mut [Field<'_>], errors: &mut Errors) {
    let bound = fields.iter_mut().filter(|field| field.placement != Placement::Skipped);
    for (position, field) in bound.enumerate() {
        let named = ["rename", "alias", "flatten", "json"];
        forbid(&field.attrs.keys, &named, "a field that goes by its position", errors);
        (field.placement, field.name) = (Placement::Positional, position.to_string());
    }
}

/// The last name in a type's path, or `""`.
pub(crate) fn type_name(ty: &Type) -> String {
    match ty {
        Type::Group(group) => type_name(&group.elem),
        Type::Path(path) => {
            path.path.segments.last().map(|it| it.ident.unraw().to_string()).unwrap_or_default()
        }
        _ => String::new(),
    }
}

fn read_fields<'a>(
    declared: &'a Fields,
    case: Option<Renaming>,
    serde: SerdeMode,
    has_struct_default: bool,
    errors: &mut Errors,
) -> Vec<Field<'a>> {
    let position = match declared {
        Fields::Unnamed(_) if declared.len() == 1 => FieldPosition::Alone,
        Fields::Unnamed(_) => FieldPosition::InTuple,
        _ => FieldPosition::Named,
    };
    let read = |(field, member): (&'a syn::Field, Member)| {
        let mut attrs = FieldAttrs::read(&field.attrs, errors);
        let rust_name = match &member {
            Member::Named(ident) => ident.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        };
        let own_name = case.map_or(rust_name.clone(), |case| case.field(&rust_name));
        let is_optional = position == FieldPosition::Named && type_name(&field.ty) == "Option";
        let has_types_default =
            !has_struct_default && (is_optional || attrs.keys.has_any(&["skip", "read_only"]));
        attrs.add_serde(&field.attrs, (position, &own_name), has_types_default, serde, errors);
        conflicts(&attrs.keys, FIELD_CONFLICTS, errors);
        if let (Some(span), None, Member::Unnamed(_)) =
            (attrs.keys.span("choices"), &attrs.choices, &member)
        {
            errors.at(span, "a field with no name must name its list, as in `choices = \"kinds\"`");
        }
        let name = attrs.naming.rename.as_ref().map_or(own_name, LitStr::value);
        attrs.naming.settle(&name);
        let placement = match (attrs.keys.has("skip"), attrs.keys.has("flatten")) {
            (true, _) => Placement::Skipped,
            (false, true) => Placement::Flattened,
            (false, false) => Placement::Named,
        };
        Field {
            member,
            ty: &field.ty,
            rust_name,
            name,
            placement,
            attrs,
            declared: &field.attrs,
            rules: Vec::new(),
            doc: doc(&field.attrs),
        }
    };
    declared.iter().zip(declared.members()).map(read).collect()
}

fn no_inner_attributes(data: &Data, why: &str, errors: &mut Errors) {
    let of_fields =
        |fields: &'_ Fields| fields.iter().flat_map(|field| field.attrs.clone()).collect();
    let attrs: Vec<Attribute> = match data {
        Data::Struct(data) => of_fields(&data.fields),
        Data::Enum(data) => data
            .variants
            .iter()
            .flat_map(|v| [v.attrs.clone(), of_fields(&v.fields)].concat())
            .collect(),
        Data::Union(_) => Vec::new(),
    };
    for attr in attrs.iter().filter(|attr| attr.path().is_ident("bind") || is_check(attr)) {
        errors.on(&attr.meta, format!("this has no effect: {why}"));
    }
}

fn distinct_fields(fields: &[Field<'_>], tag: Option<&LitStr>, errors: &mut Errors) {
    let mut names = UsedNames { tag: tag.map(LitStr::value), ..UsedNames::default() };
    for field in fields.iter().filter(|field| field.placement == Placement::Named) {
        names.claim_all(&field.name, field.member.span(), &field.attrs.naming, errors);
    }
}

#[derive(Default)]
struct UsedNames {
    taken: Vec<String>,
    tag: Option<String>,
}

impl UsedNames {
    fn claim_all(&mut self, name: &str, declared: Span, naming: &Naming, errors: &mut Errors) {
        let own = (name.to_owned(), naming.rename.as_ref().map_or(declared, LitStr::span));
        let aliases = naming.aliases.iter().map(|alias| (alias.value(), alias.span()));
        for (name, span) in [own].into_iter().chain(aliases) {
            if self.tag.as_ref() == Some(&name) {
                errors.at(span, format!("the name `{name}` is the enum's tag; rename one of them"));
            } else if self.taken.contains(&name) {
                errors.at(span, format!("the name `{name}` is used twice; rename one of them"));
            }
            self.taken.push(name);
        }
    }
}
