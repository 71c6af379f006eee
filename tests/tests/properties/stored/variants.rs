//! The samples that are no plain structs: a tagged enum, newtypes and a tuple struct.

use binder_core::Bindable;

use super::containers::Key;
use super::sample::{Edit, Place, Sample, facts_of, never, samples, secretly};
use super::scalars::Colour;
use crate::dice::Dice;

#[derive(Bindable, Clone, Debug)]
#[bind(tag = "type")]
pub(super) enum Payment {
    Cash,
    Card(Card),
    #[bind(rename = "bill", rename_all = "UPPERCASE")]
    Invoice {
        days: Vec<u8>,
        #[bind(default = 30)]
        term: u8,
        /// A card has this name too, for another type.
        #[bind(rename = "holder")]
        account: i8,
    },
    Voucher(#[bind(rename = "voucher")] String),
    #[bind(read_only)]
    Cheque {
        number: u8,
    },
    #[bind(skip)]
    Internal(#[expect(dead_code, reason = "`Debug` compares it")] u8),
}

samples! {
    struct Card {
        holder: String,
        save: bool,
        colour: Option<Colour>,
        #[bind(secret)] cvc: Option<u16> => secretly,
        #[bind(read_only)] token: u8 => never,
    }
}

impl Sample for Payment {
    fn stored(dice: &mut Dice<'_>) -> Self {
        match dice.below(7) {
            0 => Self::Cash,
            1 | 2 => Self::Card(Card::stored(dice)),
            3 => {
                let (days, (term, account)) = Sample::stored(dice);
                Self::Invoice { days, term, account }
            }
            4 => Self::Voucher(String::stored(dice)),
            5 => Self::Cheque { number: u8::stored(dice) },
            _ => Self::Internal(u8::stored(dice)),
        }
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        match (self, dice.below(4)) {
            (Self::Cash, _) => None,
            (Self::Card(card), 1..) => card.edit(at, dice),
            (Self::Invoice { days, .. }, 1) if !at.is_secret => days.edit(&at.field("DAYS"), dice),
            (Self::Invoice { term, .. }, 2) => term.edit(&at.field("TERM"), dice),
            (Self::Invoice { account, .. }, 3) => account.edit(&at.field("holder"), dice),
            (Self::Voucher(text), 1..) => text.edit(&at.field("voucher"), dice),
            (payment, _) => {
                *payment = Self::Cash;
                let edit = at.field("type").sends(["Cash"]).refusing("Barter");
                Some(Edit { needs: vec![format!("{}*", at.pattern)], ..edit })
            }
        }
    }
}

/// New text makes a new address, which is not verified.
#[derive(Bindable, Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[bind(transparent)]
pub(super) struct Address {
    text: String,
    #[bind(skip)]
    is_verified: bool,
}

impl Sample for Address {
    fn stored(dice: &mut Dice<'_>) -> Self {
        Self { text: String::stored(dice), is_verified: true }
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        self.is_verified = false;
        self.text.edit(at, dice)
    }
}

#[derive(Bindable, Clone, Debug)]
pub(super) struct Newtype<T>(T);

impl<T: Sample> Sample for Newtype<T> {
    fn stored(dice: &mut Dice<'_>) -> Self {
        Self(T::stored(dice))
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        self.0.edit(at, dice)
    }

    fn facts(&self) -> Vec<String> {
        self.0.facts()
    }
}

#[derive(Bindable, Clone, Debug)]
pub(super) struct TupleStruct(String, Vec<bool>, #[bind(read_only)] u8, #[bind(secret)] String);

impl Sample for TupleStruct {
    fn stored(dice: &mut Dice<'_>) -> Self {
        Self(Sample::stored(dice), Sample::stored(dice), Sample::stored(dice), Sample::stored(dice))
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        match dice.below(3) {
            0 => self.0.edit(&at.position(0), dice),
            1 => self.1.edit(&at.position(1), dice),
            _ => secretly(&mut self.3, &at.position(3), dice),
        }
    }
}

#[derive(Bindable, Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Token(#[bind(secret)] String);

impl Sample for Token {
    fn stored(dice: &mut Dice<'_>) -> Self {
        Self(String::stored(dice))
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        secretly(&mut self.0, at, dice)
    }
}

impl Key for Token {
    fn any(dice: &mut Dice<'_>) -> Self {
        Self::stored(dice)
    }

    fn text(&self) -> String {
        self.0.clone()
    }
}
