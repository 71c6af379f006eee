//! The walk that finds each rule and its value. On valid input it builds no path.

use std::any::Any;
use std::borrow::Cow;

use super::context::{Owner, OwnerValue, Subject};
use super::rule::Action;
use super::{Failures, Options, Rule, Trial, View, has_rules};
use crate::error::{Limit, Rejection};
use crate::model::{Layout, ListStyle, Map, Placement, Record, Shape};
use crate::path::{Cursor, MAX_DEPTH, Step};
use crate::result::BindingResult;

pub(super) struct Checker<'a> {
    pub(super) result: &'a mut BindingResult,
    /// `None` if everything did bind.
    pub(super) failures: Option<&'a Failures>,
    /// Whether the value in hand is a map's key, which shares its entry's path.
    pub(super) is_in_key: bool,
    /// How many records enclose the value in hand.
    depth: usize,
}

/// Guards the stack against a value that the program built. It leaves the deepest input room for a
/// box and a newtype at every level.
const MAX_NESTING: usize = 3 * MAX_DEPTH;

/// What to do with one element or key of a collection.
type VisitElement<'v, 'a> = dyn FnMut(&mut Checker<'a>, &Cursor<'_>, &dyn Any) + 'v;

impl<'a> Checker<'a> {
    #[inline]
    pub(super) fn new(result: &'a mut BindingResult, failures: Option<&'a Failures>) -> Self {
        Self { result, failures, is_in_key: false, depth: 0 }
    }

    #[inline]
    pub(super) fn may_enter(&self, at: &Cursor<'_>) -> bool {
        self.failures.is_none_or(|failures| !failures.differs_from_input(at))
    }

    /// Runs the rules declared inside `value`, which is the layer `shape` of the type at `at`.
    pub(super) fn visit(&mut self, shape: &'static Shape, at: &Cursor<'_>, value: &dyn Any) {
        match &shape.layout {
            Layout::Scalar(_) => {}
            Layout::Option(option) => {
                if let Some(inner) = (option.get)(value) {
                    self.visit(option.inner, at, inner);
                }
            }
            Layout::List(list) => {
                let view = match list.style {
                    ListStyle::Set { .. } => View::Set((list.view)(value)),
                    _ => View::Sequence((list.view)(value)),
                };
                self.visit_elements(list.element, at, view);
            }
            Layout::Map(map) => {
                if may_hold_rules(map.key) {
                    self.for_keys(map.key, at, (map.view)(value), &mut |checker, at, key| {
                        checker.visit(map.key, at, key);
                    });
                }
                self.visit_elements(map.value, at, View::Map((map.view)(value)));
            }
            Layout::Choice(record)
            | Layout::Wrapper(record)
            | Layout::Struct(record)
            | Layout::Tuple(record)
            | Layout::Tagged(record, _) => self.visit_record(shape, record, at, value),
        }
    }

    fn visit_elements(&mut self, element: &'static Shape, at: &Cursor<'_>, view: View<'_>) {
        if may_hold_rules(element) {
            self.for_elements(element, at, view, &mut |checker, at, value| {
                checker.visit(element, at, value);
            });
        }
    }

    fn visit_record(
        &mut self,
        shape: &'static Shape,
        record: &Record,
        at: &Cursor<'_>,
        value: &dyn Any,
    ) {
        if self.depth == MAX_NESTING {
            return self.refuse_depth(shape, at);
        }
        let variant = if record.variants.len() > 1 { (record.variant)(value) } else { 0 };
        let content = OwnerValue::Whole(record, value);
        let owner = Owner { at, fields: record.fields(variant), content };
        self.depth += 1;
        self.visit_fields(&owner);
        self.depth -= 1;
        for check in record.checks {
            let subject = Subject { at, shape, value: Some(value), owner: Some(&owner) };
            if self.admits(check.options, &subject) {
                self.run_struct_check(check, at, value);
            }
        }
    }

    #[cold]
    fn refuse_depth(&mut self, shape: &'static Shape, at: &Cursor<'_>) {
        if has_rules(shape) {
            let why =
                Rejection::limit_exceeded(Limit::Depth, MAX_NESTING).sentence("tooDeepToCheck");
            self.report(&Subject { at, shape, value: None, owner: None }, why);
        }
    }

    #[inline]
    pub(super) fn visit_fields(&mut self, owner: &Owner<'_>) {
        for (index, field) in owner.fields.iter().enumerate() {
            let shape = field.shape();
            let goes_deeper = may_hold_rules(shape);
            if field.rules.is_empty() && !goes_deeper {
                continue;
            }
            let Some(value) = owner.field(index) else { continue };
            let at = owner.at.field(field);
            // A newtype's content is at the place that has just been entered.
            if self.failures.is_some()
                && field.placement != Placement::Wrapped
                && !self.may_enter(&at)
            {
                continue;
            }
            self.apply(
                field.rules,
                &Subject { at: &at, shape, value: Some(value), owner: Some(owner) },
            );
            if goes_deeper {
                self.visit(shape, &at, value);
            }
        }
    }

    #[inline(always)]
    pub(super) fn apply(&mut self, rules: &'static [Rule], subject: &Subject<'_>) {
        for rule in rules {
            if !self.admits(rule.options, subject) {
                continue;
            }
            let Action::Test(test) = rule.action else {
                self.apply_inside(rule.action, subject);
                continue;
            };
            // A collection that lost an element is not the one that the client meant.
            if self.failures.is_some_and(|failures| failures.is_incomplete(subject.at)) {
                continue;
            }
            if let Some(rejection) = test(&self.trial(subject)) {
                self.report_broken(rule.options, subject, rejection);
            }
        }
    }

    #[inline(never)]
    fn apply_inside(&mut self, action: Action, subject: &Subject<'_>) {
        let (Action::Each(open, rules) | Action::Keys(open, rules)) = action else { return };
        let Some(view) = subject.value.and_then(open) else { return };
        let mut apply = |checker: &mut Self, at: &Cursor<'_>, value: &dyn Any| {
            let owner = subject.owner;
            checker.apply(rules, &Subject { at, shape: at.shape, value: Some(value), owner });
        };
        let (at, shape) = (subject.at.opened(), subject.shape.innermost());
        match (action, view) {
            (Action::Keys(..), View::Map(map)) => {
                self.for_keys(shape.key().unwrap_or(OPAQUE), &at, map, &mut apply);
            }
            _ => self.for_elements(shape.element().unwrap_or(OPAQUE), &at, view, &mut apply),
        }
    }

    #[inline]
    pub(super) fn admits(&self, options: Option<&Options>, subject: &Subject<'_>) -> bool {
        options.is_none_or(|options| {
            options.admit(&|group| self.result.hints().has_group(group), &self.trial(subject))
        })
    }

    #[inline]
    fn trial<'t>(&'t self, subject: &'t Subject<'t>) -> Trial<'t> {
        Trial::checking(subject, self.result, self.failures)
    }

    /// Visits each element that did bind, under the index or key that the client sent.
    fn for_elements(
        &mut self,
        shape: &'static Shape,
        at: &Cursor<'_>,
        view: View<'_>,
        visit: &mut VisitElement<'_, 'a>,
    ) {
        let mut enter = |checker: &mut Self, step: Step<'_>, value: &dyn Any| {
            let at = at.element(step, shape);
            if checker.may_enter(&at) {
                visit(checker, &at, value);
            }
        };
        let is_opaque = shape.is::<Opaque>();
        match view {
            View::Sequence(list) if !is_opaque => {
                let sent = self.result.report.renumbering.of(|| at.path()).map(<[u64]>::to_vec);
                for position in 0..list.count() {
                    let index = sent.as_ref().and_then(|sent| sent.get(position).copied());
                    if let Some(element) = list.element(position) {
                        enter(self, Step::Index(index.unwrap_or(position as u64)), element);
                    }
                }
            }
            View::Set(set) if !is_opaque && !shape.innermost().is_leaf() => {
                for (position, element) in (0..).zip(set.elements()) {
                    enter(self, Step::Index(position), element);
                }
            }
            View::Map(map) if !is_opaque => {
                for (key, value) in map.entries() {
                    let key = self.key_text(at.shape.innermost().key().unwrap_or(OPAQUE), key);
                    enter(self, Step::Key(&key), value);
                }
            }
            // These elements have no path of their own, so their faults are the collection's.
            View::Sequence(list) | View::Set(list) => {
                list.elements().for_each(|element| visit(self, &Cursor { shape, ..*at }, element));
            }
            View::Map(map) => {
                map.entries().for_each(|(_, value)| visit(self, &Cursor { shape, ..*at }, value));
            }
        }
    }

    fn for_keys(
        &mut self,
        shape: &'static Shape,
        at: &Cursor<'_>,
        map: &dyn Map,
        visit: &mut VisitElement<'_, 'a>,
    ) {
        for (key, _) in map.entries() {
            if shape.is::<Opaque>() {
                visit(self, &Cursor { shape, ..*at }, key);
                continue;
            }
            let text = self.key_text(shape, key);
            let entry =
                at.element(Step::Key(&text), at.shape.innermost().element().unwrap_or(OPAQUE));
            if self.may_enter(&entry) {
                self.with_key(shape, &entry, |checker, at| visit(checker, at, key));
            }
        }
    }

    /// Runs `body` at the place of the key of `entry`.
    pub(super) fn with_key(
        &mut self,
        shape: &'static Shape,
        entry: &Cursor<'_>,
        body: impl FnOnce(&mut Self, &Cursor<'_>),
    ) {
        let was_in_key = std::mem::replace(&mut self.is_in_key, true);
        body(self, &Cursor { shape, owner: None, ..*entry });
        self.is_in_key = was_in_key;
    }

    fn key_text<'k>(&self, shape: &'static Shape, key: &'k dyn Any) -> Cow<'k, str> {
        let conversion = self.result.settings.conversion(self.result.hints());
        match key.downcast_ref::<String>() {
            Some(text) if conversion.converters.is_empty() => text.into(),
            _ => conversion.print_key(shape, key).unwrap_or_default().into(),
        }
    }
}

/// Stands for the elements of a collection that a `with` module reads as one piece of text.
struct Opaque;

const OPAQUE: &Shape = &Shape::foreign::<Opaque>();

/// Spares the walk plain values and collections of them.
#[inline(always)]
fn may_hold_rules(mut shape: &Shape) -> bool {
    loop {
        shape = match &shape.layout {
            Layout::Scalar(_) => return false,
            Layout::Choice(record) => return !record.checks.is_empty(),
            Layout::Option(option) => option.inner,
            Layout::List(list) => list.element,
            Layout::Map(map) if matches!(map.key.layout, Layout::Scalar(_)) => map.value,
            _ => return true,
        };
    }
}
