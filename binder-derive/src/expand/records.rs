//! The records that a type is described as.
//!
//! Most types are one. An enum has a further one, called a part, for each step in a path that has no
//! type of its own: the fields under `Card` in `{"Card": {"number": 1}}`, and the tagged variants of
//! an enum that has untagged ones too.

use proc_macro2::TokenStream;
use quote::quote;

use crate::check::{Layout, Model, Nesting, Tagging, Variant};

pub(super) struct Record<'m> {
    /// 0 for the type itself.
    pub(super) part: usize,
    pub(super) layout: Layout,
    pub(super) cases: Vec<Case<'m>>,
}

/// One variant of a record.
pub(super) enum Case<'m> {
    /// It has the fields that were declared.
    Declared(&'m Variant<'m>),
    /// Its only field is the part with this number, which has the variant's fields.
    Nested(&'m Variant<'m>, usize),
    /// Its only field is the part with this number, which has these variants.
    Tagged(&'m [Variant<'m>], usize),
}

impl<'m> Record<'m> {
    pub(super) fn all(model: &'m Model<'m>) -> Vec<Self> {
        let is_tagged = |variant: &&Variant<'_>| variant.tagging != Some(Tagging::Untagged);
        let (tagged, untagged) =
            model.variants.split_at(model.variants.iter().take_while(is_tagged).count());
        let mut records = Vec::new();
        if untagged.is_empty() {
            Self::add(&mut records, model.layout, tagged);
        } else {
            Self::add(&mut records, Layout::Tagged(Tagging::Untagged), untagged);
            if !tagged.is_empty() {
                let part = Self::add(&mut records, model.layout, tagged);
                records[0].cases.insert(0, Case::Tagged(tagged, part));
            }
        }
        records
    }

    /// Adds the record that has these variants, and their parts. Returns its number.
    fn add(records: &mut Vec<Self>, layout: Layout, variants: &'m [Variant<'m>]) -> usize {
        let own = records.len();
        records.push(Self { part: own, layout, cases: Vec::new() });
        for variant in variants {
            let layout = match variant.nesting {
                Nesting::Direct => {
                    records[own].cases.push(Case::Declared(variant));
                    continue;
                }
                Nesting::InStruct => Layout::Struct,
                Nesting::InTuple => Layout::Tuple,
            };
            let part = records.len();
            records.push(Self { part, layout, cases: vec![Case::Declared(variant)] });
            records[own].cases.push(Case::Nested(variant, part));
        }
        own
    }

    /// The variants that have their fields in this record, each with its number.
    pub(super) fn declared(&self) -> impl Iterator<Item = (usize, &'m Variant<'m>)> {
        self.cases.iter().enumerate().filter_map(|(number, case)| match case {
            Case::Declared(variant) => Some((number, *variant)),
            _ => None,
        })
    }

    pub(super) fn shape(&self) -> TokenStream {
        shape_of_part(self.part)
    }
}

impl<'m> Case<'m> {
    pub(super) fn variants(&self) -> &'m [Variant<'m>] {
        match *self {
            Self::Declared(variant) | Self::Nested(variant, _) => std::slice::from_ref(variant),
            Self::Tagged(variants, _) => variants,
        }
    }
}

pub(super) fn shape_of_part(part: usize) -> TokenStream {
    match part {
        0 => quote!(<Self as __binder::Bindable>::SHAPE),
        _ => quote!(<Self as __private::Part<#part>>::SHAPE),
    }
}
