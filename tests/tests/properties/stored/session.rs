//! One stored value on one page, and what must hold when the page is sent back.

use binder_core::{
    BindError, Bindable, Binder, BindingResult, Form, FormField, RowAction, RowButton,
};
use binder_tests::browser::{Markup, Page, drawn_fields};
use binder_tests::faults;

use super::model::SETTER_CALLS;
use super::sample::{Edit, Sample};
use crate::dice::Dice;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Setup {
    Open,
    Strict,
    Allowing,
    Prefixed,
}

impl Setup {
    pub(super) const ALL: [Self; 4] = [Self::Open, Self::Strict, Self::Allowing, Self::Prefixed];

    pub(super) fn name(self) -> &'static str {
        ["open binder", "strict binder", "allow list", "form prefix"][self as usize]
    }

    fn prefix(self) -> &'static str {
        if self == Self::Prefixed { "ship." } else { "" }
    }
}

/// A part of the model, beside an input that can be mistyped whatever the part is.
#[derive(Bindable, Clone, Debug)]
pub(super) struct Record<T> {
    age: u8,
    #[bind(flatten)]
    part: T,
}

pub(super) struct Session<T: Bindable> {
    setup: Setup,
    markup: Markup,
    binder: Binder<Record<T>>,
    stored: Record<T>,
    form: Form,
    page: Page,
}

impl<T: Bindable + Sample> Session<T> {
    pub(super) fn open(
        setup: Setup,
        allowed: impl Iterator<Item = String>,
        part: T,
        dice: &mut Dice<'_>,
    ) -> Self {
        let builder = Binder::builder().ignore_unknown(setup == Setup::Open);
        let always = T::REQUIRED.iter().copied().chain(["age"]);
        let builder = match setup {
            Setup::Allowing => builder.allow(allowed.chain(always.map(str::to_owned))),
            _ => builder,
        };
        let (binder, stored) = (builder.build().unwrap(), Record { age: 1, part });
        let markup = Markup { has_textareas: dice.one_in(3), is_multipart: dice.one_in(2) };
        let form = binder.form(&stored).with_prefix(setup.prefix());
        Self { setup, markup, binder, stored, page: Page::with(markup, &form), form }
    }

    pub(super) fn changes_nothing(&self) {
        self.saves("untouched", &self.page, None, &self.stored.part);
    }

    pub(super) fn changes_only(&self, edit: &Edit, expected: &T) {
        let page = self.enter(self.page.clone(), &edit.at.path, &edit.texts);
        self.saves("edited", &page, Some(edit), expected);
    }

    /// The edited input or another one is mistyped, and mended on the page that is then drawn.
    pub(super) fn changes_only_after_a_refusal(
        &self,
        edit: &Edit,
        is_mistyped: bool,
        expected: &T,
    ) {
        let (path, mistake) = match edit.mistake.filter(|_| is_mistyped) {
            Some(mistake) => (edit.at.path.as_str(), mistake),
            None => ("age", "x"),
        };
        let page = self.enter(self.page.clone(), &edit.at.path, &edit.texts);
        let (value, outcome) = self.send(&self.enter(page, path, &[mistake]));
        let Err(error) = outcome else { panic!("{path} took {mistake}") };
        let errors =
            error.result().field_errors().map(|it| (self.canonical(it.field()), it.code()));
        assert_eq!(Vec::from_iter(errors), [(self.canonical(path), "typeMismatch")]);
        assert_same(&value.part, &self.stored.part, "refused");

        let mut page = Page::with(self.markup, &error.result().form(&value));
        // A secret is never drawn, so it is typed again.
        if is_mistyped || edit.at.is_secret {
            page = self.enter(page, &edit.at.path, &edit.texts);
        }
        self.saves("redrawn", &self.enter(page, "age", &["1"]), Some(edit), expected);
    }

    /// A row is added and removed, or moved and moved back.
    pub(super) fn changes_nothing_after_presses(&self, dice: &mut Dice<'_>) {
        let mut offers = Vec::new();
        for (position, field) in fields_of(&self.form).iter().enumerate() {
            let buttons = field.row_buttons().into_iter();
            let undoable =
                buttons.filter(|it| matches!(it.action(), RowAction::Add | RowAction::MoveUp));
            offers.extend(undoable.map(|button| (position, button)));
        }
        if offers.is_empty() {
            return;
        }
        let (position, button) = &offers[(dice.below(256) * 256 + dice.below(256)) % offers.len()];
        let field = &fields_of(&self.form)[*position];
        let press = |page: Page, button: &RowButton| {
            let (value, outcome) = self.send(&page.set(button.name(), button.value()));
            outcome.unwrap_err().result().form(&value)
        };
        let page = self.page.clone();
        let form = press(
            field.new_key().iter().fold(page.clone(), |_, key| page.clone().set(key.name(), "77")),
            button,
        );

        let is_add = button.action() == RowAction::Add;
        let mut rows = fields_of(&form);
        rows.retain(|it| it.name() == field.name());
        if is_add {
            let known: Vec<_> = field.rows().iter().map(FormField::key).collect();
            rows = rows[0].rows().into_iter().filter(|it| !known.contains(&it.key())).collect();
            // The key may not be of the map's type.
            assert!(rows.len() == 1 || field.new_key().is_some(), "{button:?} added {rows:?}");
        }
        let undo = if is_add { RowAction::Remove } else { RowAction::MoveDown };
        // A key that was not added would keep the page from saving.
        let cleared =
            |page: Page| field.new_key().iter().fold(page, |it, key| it.set(key.name(), ""));
        let form = rows.first().map_or(form.clone(), |row| {
            let undo = row.row_buttons().into_iter().find(|it| it.action() == undo);
            press(
                Page::with(self.markup, &form),
                &undo.unwrap_or_else(|| panic!("{button:?} cannot be undone")),
            )
        });
        self.saves(
            button.value(),
            &cleared(Page::with(self.markup, &form)),
            None,
            &self.stored.part,
        );
    }

    #[track_caller]
    fn saves(&self, step: &str, page: &Page, edit: Option<&Edit>, expected: &T) {
        let edited = edit.map(|edit| (&edit.at.path, &edit.texts));
        let case = format!("{step} {edited:?}, {:?}, {:?}", self.setup, self.markup);
        let (value, outcome) = self.send(page);
        let result = outcome.unwrap_or_else(|error| panic!("{:?}: {case}", faults(error.result())));
        assert_same(&value.part, expected, &case);
        assert_eq!(value.age, self.stored.age, "{case}");

        let changed = Vec::from_iter(edit.map(|edit| self.canonical(&edit.changed)));
        let made = edit.and_then(|edit| edit.made.as_ref()).map(|path| self.canonical(path));
        let is_beside = |path: &str| {
            changed != [path] && made.as_ref().is_some_and(|made| path.starts_with(made))
        };
        let found: Vec<_> =
            result.changed().map(|path| self.canonical(path)).filter(|it| !is_beside(it)).collect();
        assert_eq!(found, changed, "changed: {case}");
        assert_eq!(result.suppressed().next(), None, "suppressed: {case}");
        assert_eq!(SETTER_CALLS.get(), edit.map_or(0, |edit| edit.setter_calls), "setters: {case}");
    }

    fn send(&self, page: &Page) -> (Record<T>, Result<BindingResult, BindError>) {
        let (mut value, mut input) = (self.stored.clone(), page.submit());
        if let Some(prefix) = self.setup.prefix().strip_suffix('.') {
            input = input.narrow(prefix, ".");
        }
        SETTER_CALLS.set(0);
        let outcome = self.binder.apply(&mut value, input);
        (value, outcome)
    }

    fn enter(&self, page: Page, path: &str, texts: &[&str]) -> Page {
        let name = self.form.field(path).unwrap().name();
        assert!(page.has(&name), "{name:?} is disabled or not on the page: {:?}", self.setup);
        page.set_all(&name, texts)
    }

    /// The model quotes every key, and results only those that need it.
    fn canonical(&self, path: &str) -> String {
        self.form.clone().with_prefix("").field(path).unwrap().name()
    }
}

fn fields_of(form: &Form) -> Vec<FormField> {
    drawn_fields(form.field("").unwrap())
}

/// Shows only what differs, since the values are large.
#[track_caller]
fn assert_same<T: Sample>(value: &T, expected: &T, case: &str) {
    let (found, expected) = (value.facts(), expected.facts());
    let only_in = |a: &[String], b: &[String]| {
        a.iter().filter(|fact| !b.contains(fact)).cloned().collect::<Vec<_>>().join("; ")
    };
    assert!(
        found == expected,
        "found {} but expected {}: {case}",
        only_in(&found, &expected),
        only_in(&expected, &found)
    );
}
