//! Paths into the model, and the ways to spell them.

use crate::dice::Dice;
use crate::model::KEYS;

/// Every path of a `Node` in declared order. `#` is an index and `@` a key.
#[rustfmt::skip]
pub(crate) const FIELDS: &[&str] = &[
    "title", "unitCount", "admin", "note", "tags.#", "scores.#", "grid.#.#", "flags.#", "point.#",
    "attrs.@", "rows.#.sku", "rows.#.qty", "rows.#.price",
    "byId.#.sku", "byId.#.qty", "byId.#.price",
    "payment.type", "payment.holder", "payment.cvc", "payment.days.#", "payment.price",
    "more.outer", "more.outer.Count", "more.outer.Pair.#", "more.outer.Post.parcel.kilos",
    "more.outer.Post.parcel.price", "more.outer.Post.parcel.code", "more.outer.Again.inner.Count",
    "more.events.#.t", "more.events.#.c", "more.events.#.c.#", "more.events.#.c.parcel.price",
    "more.events.#.c.parcel.code", "more.events.#.c.inner.t",
    "more.either.#", "more.either.#.#", "more.either.#.parcel.kilos", "more.either.#.parcel.price",
    "more.either.#.parcel.code", "more.either.#.inner",
    "more.shade", "more.any", "more.object.@", "more.host", "more.word", "more.meta",
    "more.meta.price", "more.small", "more.unit", "more.twice", "more.odd[1]",
    "level", "password", "pins.#", "version", "cache", "next", "children.#",
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    Field(String),
    Index(usize),
    Key(String),
    /// `[]`
    Append,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Path(pub(crate) Vec<Step>);

impl Path {
    /// A path to a field of a node at any depth, or to something on the way there.
    pub(crate) fn random(dice: &mut Dice<'_>) -> Self {
        let mut parts = Vec::new();
        while parts.len() < 4 && dice.one_in(4) {
            parts.push(dice.pick(&["next", "children.#"]));
        }
        // There are as many paths in `more` as outside it, and they get a quarter of the picks.
        let is_in_more = dice.one_in(4);
        let fields = FIELDS.iter().filter(|path| path.starts_with("more.") == is_in_more);
        parts.push(dice.pick(&fields.copied().collect::<Vec<_>>()));
        let mut steps: Vec<_> = (parts.iter().flat_map(|part| part.split('.')))
            .map(|part| match part {
                "#" if dice.one_in(8) => Step::Append,
                "#" => Step::Index(dice.pick(&[0, 1, 0, 1, 2, 3, 5, 300])),
                "@" => Step::Key(dice.pick(KEYS).to_owned()),
                name => Step::Field(name.to_owned()),
            })
            .collect();
        if dice.one_in(5) {
            steps.truncate(1 + dice.below(steps.len()));
        }
        Self(steps)
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.iter().any(|step| matches!(step, Step::Field(field) if field == name))
    }

    /// The usual spelling, which the binder guesses at before it parses.
    pub(crate) fn plain(&self) -> String {
        self.spelled(&mut Dice::new(std::iter::empty()))
    }

    pub(crate) fn spelled(&self, dice: &mut Dice<'_>) -> String {
        let mut name = String::new();
        for step in &self.0 {
            let text = match step {
                Step::Field(field) if field == "title" && dice.one_in(3) => "heading".to_owned(),
                Step::Index(index) if dice.one_in(5) => format!("0{index}"),
                Step::Index(index) => index.to_string(),
                Step::Field(text) | Step::Key(text) => text.clone(),
                Step::Append => String::new(),
            };
            let is_word = !text.is_empty() && text.chars().all(char::is_alphanumeric);
            name += &match (step, dice.below(5)) {
                (Step::Append, _) => "[]".to_owned(),
                _ if name.is_empty() => text,
                (Step::Field(_), 0) | (Step::Index(_) | Step::Key(_), 1) if is_word => {
                    format!(".{text}")
                }
                (_, 0 | 1) if is_word => format!("[{text}]"),
                (_, 0 | 2) if !text.contains("']") => format!("['{text}']"),
                (_, 1 | 3) if !text.contains("\"]") => format!("[\"{text}\"]"),
                _ => format!("[##'{text}'##]"),
            };
        }
        name
    }
}
