//! Naming the value that a rule checks, through `binder-validate`'s `ValueRef`.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::records::shape_of_part;
use crate::check::{Siblings, Test};

/// How many options, boxes and newtypes a rule can look through at one level.
const MAX_LAYERS: usize = 5;

/// What a list of rules checks: a field, or the elements or keys somewhere inside it.
pub(super) struct Target<'a> {
    pub(super) siblings: Siblings<'a>,
    /// The number of the record that has the field.
    part: usize,
    /// The indexes of the variant and of the field in the table.
    position: (usize, usize),
    /// A call of `element` or `key` for each enclosing `each` or `keys`.
    steps: TokenStream,
}

impl<'a> Target<'a> {
    pub(super) fn field(siblings: Siblings<'a>, part: usize, position: (usize, usize)) -> Self {
        Self { siblings, part, position, steps: TokenStream::new() }
    }

    pub(super) fn inside(&self, step: TokenStream) -> Self {
        Self { steps: self.steps.clone().into_iter().chain(step).collect(), ..*self }
    }

    /// An empty `ValueRef` of the target's type.
    pub(super) fn value_ref(&self, at: Span) -> TokenStream {
        let (ty, steps) = (self.siblings.get(self.position.1).ty, &self.steps);
        quote_spanned!(at=> __rules::ValueRef::<#ty>::TYPE #steps)
    }

    /// The shape of the field that has the rule.
    pub(super) fn field_shape(&self) -> TokenStream {
        let (variant, index) = self.position;
        let owner = shape_of_part(self.part);
        quote!(__private::field_shape(#owner, #variant, #index))
    }
}

/// Which layer of a field's type a rule gets. All of them look through `Option` and `Box`.
#[derive(Clone, Copy)]
pub(super) enum Layer {
    /// What is inside any newtypes.
    Innermost,
    /// The same, with at least one `Option` on the way.
    InsideOption,
    /// The newtype itself.
    Declared,
    /// Whichever has the type of the rule's operand.
    OfOperand,
}

impl Layer {
    pub(super) fn of(test: &Test) -> Self {
        match test {
            Test::Range { min, max } if min.iter().chain(max).any(|b| !b.operand.is_literal()) => {
                Self::OfOperand
            }
            Test::OneOf(choices) if choices.iter().any(|c| !c.is_literal()) => Self::Declared,
            Test::OneOfList(_) | Test::Equals(_) | Test::Custom(_) => Self::Declared,
            Test::Required => Self::InsideOption,
            _ => Self::Innermost,
        }
    }

    /// The calls that take the outer layers off a `ValueRef`.
    pub(super) fn peel(self, at: Span) -> TokenStream {
        let repeated = |step| std::iter::repeat_n(step, MAX_LAYERS).collect::<TokenStream>();
        match self {
            Self::Innermost => repeated(quote_spanned!(at=> .peel_newtype())),
            Self::InsideOption => {
                let outer = repeated(quote_spanned!(at=> .peel_to_option()));
                let inner = Self::Innermost.peel(at);
                quote_spanned!(at=> #outer.optional() #inner)
            }
            Self::Declared | Self::OfOperand => repeated(quote_spanned!(at=> .peel())),
        }
    }

    /// The calls that turn a `ValueRef` into the rule's `Option<&V>`.
    pub(super) fn get(self, at: Span) -> TokenStream {
        let peeled = self.peel(at);
        match self {
            Self::OfOperand => quote_spanned!(at=> #peeled.layer()),
            _ => quote_spanned!(at=> #peeled.get()),
        }
    }
}
