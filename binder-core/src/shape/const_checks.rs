//! Compile-time checks that the derive cannot make, since it sees one type at a time.

use super::{ConstText, Layout, ScalarKind, Shape, Variant};

/// An attribute that only some types can honour.
#[derive(Clone, Copy, Debug)]
pub enum Needs {
    /// `flag`
    Bool,
    /// `split`, `gaps`
    List,
    /// `format`
    Temporal,
}

/// Fails the build with `complaint` unless the shape, or a map's values, can be what is needed.
pub const fn check_fit(shape: &Shape, needs: Needs, complaint: &str) {
    match (&core(shape).layout, needs) {
        (Layout::Map(map), Needs::List | Needs::Temporal) => check_fit(map.value, needs, complaint),
        (Layout::List(list), Needs::Temporal) => check_fit(list.element, needs, complaint),
        (Layout::Scalar(scalar), Needs::Temporal) if scalar.takes_format() => {}
        (Layout::Wrapper(_), _) | (Layout::List(_) | Layout::Tuple(_), Needs::List) => {}
        (Layout::Scalar(scalar), Needs::Bool) if matches!(scalar.kind, ScalarKind::Bool) => {}
        _ => panic!("{}", complaint),
    }
}

/// Fails the build if a flattened field has no named parts, or brings in a name already taken.
pub(super) const fn check_flattened(variants: &[Variant], tag: Option<&str>) {
    let mut v = 0;
    while v < variants.len() {
        let fields = variants[v].fields;
        let mut f = 0;
        while f < fields.len() {
            if let Some(shape) = fields[f].inlined {
                if !has_named_parts(shape) {
                    ConstText::new()
                        .push("cannot flatten `")
                        .push(shape.name)
                        .push("`: only a struct, a tagged enum or a map has named parts; ")
                        .push("give the field a name of its own")
                        .fail();
                }
                check_names(shape, &Siblings { of: &variants[v], except: f, tag });
            }
            f += 1;
        }
        v += 1;
    }
}

/// The names that stand beside one flattened field.
struct Siblings<'a> {
    of: &'a Variant,
    except: usize,
    tag: Option<&'a str>,
}

impl Siblings<'_> {
    const fn must_lack(&self, name: &str) {
        let is_tag = matches!(self.tag, Some(tag) if ConstText::same(tag, name));
        if is_tag || variant_declares(self.of, name, Some(self.except)) {
            ConstText::new()
                .push("the name `")
                .push(name)
                .push("` is used twice once `")
                .push(self.of.fields[self.except].rust_name())
                .push("` is flattened; rename one of them")
                .fail();
        }
    }
}

/// Looks through `Option` and `Box`. A newtype's content is out of a constant's reach.
const fn core(shape: &Shape) -> &Shape {
    match &shape.layout {
        Layout::Option(option) => core(option.inner),
        Layout::Wrapper(record) => match record.variants[0].fields[0].inlined {
            Some(inner) => core(inner),
            None => shape,
        },
        _ => shape,
    }
}

const fn has_named_parts(shape: &Shape) -> bool {
    matches!(
        core(shape).layout,
        Layout::Struct(_) | Layout::Tagged(..) | Layout::Map(_) | Layout::Wrapper(_)
    )
}

const fn named_parts(shape: &Shape) -> (&'static [Variant], Option<&'static str>) {
    match &core(shape).layout {
        Layout::Struct(record) => (record.variants, None),
        Layout::Tagged(record, tag) => (record.variants, Some(*tag)),
        _ => (&[], None),
    }
}

const fn check_names(shape: &Shape, siblings: &Siblings<'_>) {
    let (mut variants, tag) = named_parts(shape);
    if let Some(tag) = tag {
        siblings.must_lack(tag);
    }
    while let [variant, later @ ..] = variants {
        let mut fields = variant.fields;
        while let [field, later @ ..] = fields {
            match field.inlined {
                Some(inner) => check_names(inner, siblings),
                None => siblings.must_lack(field.name()),
            }
            let mut aliases = field.aliases();
            while let [alias, later @ ..] = aliases {
                siblings.must_lack(alias);
                aliases = later;
            }
            fields = later;
        }
        variants = later;
    }
}

const fn declares(shape: &Shape, name: &str) -> bool {
    let (mut variants, tag) = named_parts(shape);
    while let [variant, later @ ..] = variants {
        if variant_declares(variant, name, None) {
            return true;
        }
        variants = later;
    }
    matches!(tag, Some(tag) if ConstText::same(tag, name))
}

const fn variant_declares(variant: &Variant, name: &str, except: Option<usize>) -> bool {
    let mut index = 0;
    while index < variant.fields.len() {
        let field = &variant.fields[index];
        let mut found = match field.inlined {
            Some(inner) => declares(inner, name),
            None => ConstText::same(field.name(), name),
        };
        let mut aliases = field.aliases();
        while let [alias, later @ ..] = aliases {
            found |= ConstText::same(alias, name);
            aliases = later;
        }
        if found && !matches!(except, Some(except) if except == index) {
            return true;
        }
        index += 1;
    }
    false
}
