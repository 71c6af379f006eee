//! Compile-time checks that the derive cannot make, since it sees one type at a time.

use super::{ConstText, Layout, ScalarKind, Shape, Tagging, Variant, Widget};

/// An attribute that only some types can honour.
#[derive(Clone, Copy, Debug)]
pub enum Needs {
    /// `flag`
    Bool,
    /// `key`
    Leaf,
    /// `split`, `gaps`
    List,
    /// `format`, with its patterns
    Temporal(&'static [&'static str]),
    /// `widget`, and whether the field has `choices`
    Widget(Widget, bool),
}

/// `complaint`, unless the shape, or a map's values, can be what is needed.
pub const fn misfit(shape: &Shape, needs: Needs, complaint: &str) -> Option<ConstText> {
    match (&innermost(shape).layout, needs) {
        (_, Needs::Widget(widget, has_choices)) if can_draw(shape, widget, has_choices) => None,
        (Layout::Map(map), Needs::List | Needs::Temporal(_)) => misfit(map.value, needs, complaint),
        (Layout::List(list), Needs::Temporal(_)) => misfit(list.element, needs, complaint),
        (Layout::Scalar(scalar), Needs::Temporal(mut patterns)) if scalar.takes_format() => {
            while let [pattern, later @ ..] = patterns {
                if let Some(fault) = innermost(shape).format_fault(pattern) {
                    return Some(ConstText::new().push(fault));
                }
                patterns = later;
            }
            None
        }
        (Layout::Wrapper(_), _)
        | (Layout::List(_) | Layout::Tuple(_), Needs::List)
        | (Layout::Scalar(_) | Layout::Choice(_), Needs::Leaf) => None,
        (Layout::Scalar(scalar), Needs::Bool) if matches!(scalar.kind, ScalarKind::Bool) => None,
        _ => Some(ConstText::new().push(complaint)),
    }
}

/// Whether `widget` can stand for the type, or for each of its rows.
const fn can_draw(shape: &Shape, widget: Widget, has_choices: bool) -> bool {
    match (&innermost(shape).layout, widget) {
        (Layout::Wrapper(_), _) => true,
        (Layout::List(list), Widget::Checkboxes) => match innermost(list.element).layout {
            Layout::Choice(_) | Layout::Wrapper(_) => true,
            Layout::Scalar(_) => has_choices,
            _ => false,
        },
        (Layout::List(list), _) => can_draw(list.element, widget, has_choices),
        (Layout::Map(map), _) => can_draw(map.value, widget, has_choices),
        (Layout::Scalar(scalar), _) => match widget {
            Widget::Textarea => {
                !has_choices && matches!(scalar.kind, ScalarKind::Text | ScalarKind::Other)
            }
            Widget::Radios => has_choices || matches!(scalar.kind, ScalarKind::Bool),
            Widget::Checkboxes => false,
            Widget::Hidden => !matches!(scalar.kind, ScalarKind::File),
        },
        (Layout::Choice(_), _) => matches!(widget, Widget::Radios | Widget::Hidden),
        (Layout::Tagged(_, Tagging::Untagged), _) => matches!(widget, Widget::Textarea),
        (Layout::Tagged(..), _) => matches!(widget, Widget::Radios),
        _ => false,
    }
}

/// Why a field of `owner` cannot be flattened: it has no named parts, or brings in a name that is
/// taken. `advice` says how to give it a name instead.
pub const fn flatten_fault(
    owner: &Shape,
    variant: usize,
    index: usize,
    advice: &str,
) -> Option<ConstText> {
    let (variants, tag) = named_parts(owner);
    let field = &variants[variant].fields[index];
    let Some(shape) = field.inlined else { return None };
    if !has_named_parts(shape) {
        let why = "`: only a struct, an enum with data or a map has named parts; ";
        return Some(
            ConstText::new().push("cannot flatten `").push(shape.name).push(why).push(advice),
        );
    }
    let siblings = Neighbours { of: &variants[variant], except: index, tag };
    let Some(name) = siblings.clash_with(shape) else { return None };
    let fault = ConstText::new().push("the name `").push(name).push("` is used twice once `");
    Some(fault.push(field.rust_name()).push("` is flattened; rename one of them"))
}

/// Whether the type may have a rule, a secret or a field that input must not set. A constant
/// cannot look far, so in doubt it may.
pub(crate) const fn may_be_guarded(shape: &Shape) -> bool {
    let record = match &shape.layout {
        // The derive asks about what a container holds as well.
        Layout::Scalar(_) | Layout::Option(_) | Layout::List(_) | Layout::Map(_) => return false,
        Layout::Choice(record)
        | Layout::Wrapper(record)
        | Layout::Struct(record)
        | Layout::Tuple(record)
        | Layout::Tagged(record, _) => record,
    };
    let (mut variants, mut is_guarded) = (record.variants, !record.checks.is_empty());
    while let [variant, later @ ..] = variants {
        let mut fields = variant.declared_fields();
        while let [field, later @ ..] = fields {
            is_guarded |= !field.is_plainly_unguarded();
            fields = later;
        }
        variants = later;
    }
    is_guarded
}

/// The names that stand beside one flattened field.
struct Neighbours<'a> {
    of: &'a Variant,
    except: usize,
    tag: Option<&'a str>,
}

impl Neighbours<'_> {
    const fn have(&self, name: &str) -> bool {
        matches!(self.tag, Some(tag) if ConstText::same(tag, name))
            || variant_declares(self.of, name, Some(self.except))
    }

    /// The first name in `shape` that is one of these too.
    const fn clash_with(&self, shape: &Shape) -> Option<&'static str> {
        let (mut variants, tag) = named_parts(shape);
        if matches!(tag, Some(tag) if self.have(tag)) {
            return tag;
        }
        while let [variant, later @ ..] = variants {
            let mut fields = variant.fields;
            while let [field, later @ ..] = fields {
                let mut clash = match field.inlined {
                    Some(inner) => self.clash_with(inner),
                    None if !field.is_inline() && self.have(field.name()) => Some(field.name()),
                    None => None,
                };
                let mut aliases = field.aliases();
                while let ([alias, later @ ..], None) = (aliases, clash) {
                    clash = if self.have(alias) { Some(alias) } else { None };
                    aliases = later;
                }
                if clash.is_some() {
                    return clash;
                }
                fields = later;
            }
            variants = later;
        }
        None
    }
}

/// Looks through `Option` and `Box`. A newtype's content is out of a constant's reach.
const fn innermost(shape: &Shape) -> &Shape {
    match &shape.layout {
        Layout::Option(option) => innermost(option.inner),
        Layout::Wrapper(record) => match record.variants[0].fields[0].inlined {
            Some(inner) => innermost(inner),
            None => shape,
        },
        _ => shape,
    }
}

const fn has_named_parts(shape: &Shape) -> bool {
    matches!(
        innermost(shape).layout,
        Layout::Struct(_) | Layout::Tagged(..) | Layout::Map(_) | Layout::Wrapper(_)
    )
}

const fn named_parts(shape: &Shape) -> (&'static [Variant], Option<&'static str>) {
    match &innermost(shape).layout {
        Layout::Struct(record) => (record.variants, None),
        Layout::Tagged(record, tagging) => (record.variants, tagging.tag()),
        _ => (&[], None),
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
            None => !field.is_inline() && ConstText::same(field.name(), name),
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
