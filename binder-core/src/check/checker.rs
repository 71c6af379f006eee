//! The walk that finds each rule and its value. On valid input it builds no path.

use std::any::Any;
use std::borrow::Cow;

use super::context::{Parent, ParentValue, Subject};
use super::{CollectionView, ConditionFn, Failures, Queue, RuleContext, TestFn, ViewFn, has_rules};
use crate::error::{Limit, Rejection};
use crate::model::{Layout, ListStyle, Map, Placement, Record, Rule, RuleBody, Shape, cast};
use crate::path::{Cursor, MAX_DEPTH, Step};
use crate::result::BindingResult;

/// `partial.rs` adds the methods for partial values, `report.rs` those that record errors, and
/// `awaited.rs` the one for rules that await.
pub(super) struct Checker<'a> {
    pub(super) result: &'a mut BindingResult,
    /// `None` if everything did bind.
    pub(super) failures: Option<&'a Failures>,
    pub(super) pending: Queue<'a>,
    /// How many `each` and `keys` enclose the current rule.
    pub(super) each_depth: u32,
    /// Whether the current value is a map's key, which shares its entry's path.
    pub(super) is_in_key: bool,
    /// Whether to check the intermediate value of a type with `try_from`. Where there is input, that
    /// has been done before the conversion.
    pub(super) converts_back: bool,
    /// How many records enclose the current value.
    pub(super) depth: usize,
}

/// Guards the stack against a value that the program built. The deepest input fits, even with a
/// box and a newtype at every level.
const MAX_NESTING: usize = 3 * MAX_DEPTH;

/// What to do with one element or key of a collection.
type VisitElement<'v, 'a> = dyn FnMut(&mut Checker<'a>, &Cursor<'_>, &dyn Any) + 'v;

impl<'a> Checker<'a> {
    #[inline]
    pub(super) fn new(
        result: &'a mut BindingResult,
        failures: Option<&'a Failures>,
        pending: Queue<'a>,
    ) -> Self {
        Self {
            result,
            failures,
            pending,
            each_depth: 0,
            is_in_key: false,
            converts_back: false,
            depth: 0,
        }
    }

    /// Whether the value at `at` is what the client sent, and so is worth checking.
    #[inline]
    pub(super) fn is_as_sent(&self, at: &Cursor<'_>) -> bool {
        self.failures.is_none_or(|failures| !failures.differs_from_input(at))
    }

    #[inline]
    pub(super) fn visit_root(&mut self, value: Option<&dyn Any>) {
        let root = Cursor::root(self.result.settings.root);
        if let Some(value) = value.filter(|_| self.is_as_sent(&root)) {
            self.visit(root.shape, &root, value);
        }
    }

    /// Runs the rules declared inside `value`, whose type is `shape` and whose path is `at`.
    pub(super) fn visit(&mut self, shape: &'static Shape, at: &Cursor<'_>, value: &dyn Any) {
        match &shape.layout {
            Layout::Scalar(_) => {
                if let Some(content) = shape.opaque_content() {
                    // serde has converted all that is inside, and run no rule first.
                    let converts_back = std::mem::replace(&mut self.converts_back, true);
                    self.visit(content, &Cursor { shape: content, ..*at }, value);
                    self.converts_back = converts_back;
                }
            }
            Layout::Option(option) => {
                if let Some(inner) = (option.get)(value) {
                    self.visit(option.inner, at, inner);
                }
            }
            Layout::List(list) => {
                let view = match list.style {
                    ListStyle::Set { .. } => CollectionView::Set((list.view)(value)),
                    _ => CollectionView::Sequence((list.view)(value)),
                };
                self.visit_elements(list.element, at, view);
            }
            Layout::Map(map) => {
                if may_hold_rules(map.key) {
                    self.for_keys(map.key, at, (map.view)(value), &mut |checker, at, key| {
                        checker.visit(map.key, at, key);
                    });
                }
                self.visit_elements(map.value, at, CollectionView::Map((map.view)(value)));
            }
            Layout::Choice(record)
            | Layout::Wrapper(record)
            | Layout::Struct(record)
            | Layout::Tuple(record)
            | Layout::Tagged(record, _) => self.visit_record(shape, record, at, value),
        }
    }

    fn visit_elements(
        &mut self,
        element: &'static Shape,
        at: &Cursor<'_>,
        view: CollectionView<'_>,
    ) {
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
            return self.report_too_deep(shape, at);
        }
        let variant = if record.variants.len() > 1 { (record.variant)(value) } else { 0 };
        let fields = record.fields(variant);
        let parent = Parent { at, fields, value: ParentValue::Complete(record, value) };
        self.depth += 1;
        match record.intermediate() {
            None => self.visit_fields(&parent),
            Some(_) if self.converts_back => {
                record.with_wrapped(value, |inner| self.visit(record.wrapped().shape(), at, inner));
            }
            Some(_) => {}
        }
        self.depth -= 1;
        for check in record.checks {
            let subject = Subject { at, shape, value: Some(value), parent: Some(&parent) };
            if self.is_enabled(check, &subject) {
                self.run_type_check(check, at, value);
            }
        }
    }

    #[cold]
    fn report_too_deep(&mut self, shape: &'static Shape, at: &Cursor<'_>) {
        if has_rules(shape) {
            let why =
                Rejection::limit_exceeded(Limit::Depth, MAX_NESTING).sentence("tooDeepToCheck");
            self.report(&Subject { at, shape, value: None, parent: None }, why);
        }
    }

    #[inline]
    pub(super) fn visit_fields(&mut self, parent: &Parent<'_>) {
        for (index, field) in parent.fields.iter().enumerate() {
            let shape = field.shape();
            let goes_deeper = may_hold_rules(shape);
            if field.rules.is_empty() && !goes_deeper {
                continue;
            }
            let Some(value) = parent.field(index) else { continue };
            let at = parent.at.field(field);
            // A newtype's content has the newtype's path, which was tested already.
            if self.failures.is_some()
                && field.placement != Placement::Wrapped
                && !self.is_as_sent(&at)
            {
                continue;
            }
            self.apply(
                field.rules,
                &Subject { at: &at, shape, value: Some(value), parent: Some(parent) },
            );
            if goes_deeper {
                self.visit(shape, &at, value);
            }
        }
    }

    #[inline(always)]
    pub(super) fn apply(&mut self, rules: &'static [Rule], subject: &Subject<'_>) {
        for rule in rules {
            if !self.is_enabled(rule, subject) {
                continue;
            }
            if let RuleBody::Each(nested) | RuleBody::Keys(nested) = rule.body {
                self.apply_nested(rule, nested, subject);
                continue;
            }
            // A collection that lost an element is not the one that the client meant.
            if self.failures.is_some_and(|failures| failures.is_incomplete(subject.at)) {
                continue;
            }
            if let RuleBody::Awaited = rule.body {
                self.queue(rule, subject);
            } else if let Some(violation) = cast::<TestFn>(rule.run).0(&self.context(subject)) {
                self.report_violation(rule, subject, violation);
            }
        }
    }

    /// Applies the `rules` inside an `each` or `keys`.
    #[inline(never)]
    fn apply_nested(&mut self, outer: &Rule, rules: &'static [Rule], subject: &Subject<'_>) {
        let Some(view) = subject.value.and_then(cast::<ViewFn>(outer.run).0) else { return };
        let mut apply = |checker: &mut Self, at: &Cursor<'_>, value: &dyn Any| {
            let parent = subject.parent;
            checker.apply(rules, &Subject { at, shape: at.shape, value: Some(value), parent });
        };
        let (mut at, mut shape) = (subject.at.opened(), subject.shape.innermost());
        if let Some(content) = shape.opaque_content() {
            (at.shape, shape) = (content, content.innermost());
        }
        self.each_depth += 1;
        match (outer.body, view) {
            (RuleBody::Keys(..), CollectionView::Map(map)) => {
                self.for_keys(shape.key().unwrap_or(OPAQUE), &at, map, &mut apply);
            }
            _ => self.for_elements(shape.element().unwrap_or(OPAQUE), &at, view, &mut apply),
        }
        self.each_depth -= 1;
        if let (0, Some(pending)) = (self.each_depth, self.pending) {
            pending.borrow_mut().forget_copies();
        }
    }

    /// Whether the rule's groups and condition let it run.
    #[inline]
    pub(super) fn is_enabled(&self, rule: &Rule, subject: &Subject<'_>) -> bool {
        let Some(options) = rule.options else { return true };
        let holds = |when| cast::<ConditionFn>(when).0(&self.context(subject)) == Some(true);
        rule.groups_allow(|group| self.result.hints().has_group(group))
            && options.when.is_none_or(|when| holds(when))
    }

    #[inline]
    pub(super) fn context<'c>(&'c self, subject: &'c Subject<'c>) -> RuleContext<'c> {
        RuleContext::new(subject, self.result, self.failures)
    }

    /// Visits each element that did bind, under the index or key that the client sent.
    fn for_elements(
        &mut self,
        shape: &'static Shape,
        at: &Cursor<'_>,
        view: CollectionView<'_>,
        visit: &mut VisitElement<'_, 'a>,
    ) {
        let mut enter = |checker: &mut Self, step: Step<'_>, value: &dyn Any| {
            let at = at.element(step, shape);
            if checker.is_as_sent(&at) {
                visit(checker, &at, value);
            }
        };
        let is_opaque = shape.is::<Opaque>();
        match view {
            CollectionView::Sequence(list) if !is_opaque => {
                let sent = self.result.report.renumbering.of(at).map(<[u64]>::to_vec);
                for position in 0..list.count() {
                    let index = sent.as_ref().and_then(|sent| sent.get(position).copied());
                    if let Some(element) = list.element(position) {
                        enter(self, Step::Index(index.unwrap_or(position as u64)), element);
                    }
                }
            }
            CollectionView::Set(set) if !is_opaque && !shape.innermost().is_leaf() => {
                let sent = self.result.report.renumbering.of(at).map(<[u64]>::to_vec);
                for (position, element) in set.elements().enumerate() {
                    let index = sent.as_ref().and_then(|sent| sent.get(position).copied());
                    enter(self, Step::Index(index.unwrap_or(position as u64)), element);
                }
            }
            CollectionView::Map(map) if !is_opaque => {
                for (key, value) in map.entries() {
                    let key = self.key_text(at.shape.innermost().key().unwrap_or(OPAQUE), key);
                    enter(self, Step::Key(&key), value);
                }
            }
            // These elements have no path of their own, so their errors are the collection's.
            CollectionView::Sequence(list) | CollectionView::Set(list) => {
                list.elements().for_each(|element| visit(self, &Cursor { shape, ..*at }, element));
            }
            CollectionView::Map(map) => {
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
            if self.is_as_sent(&entry) {
                self.with_key(shape, &entry, |checker, at| visit(checker, at, key));
            }
        }
    }

    /// Runs `body` with a cursor for the key of `entry`.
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

/// Lets the walk skip plain values and collections of them.
#[inline(always)]
pub(crate) fn may_hold_rules(shape: &Shape) -> bool {
    match &shape.layout {
        Layout::Scalar(_) => shape.opaque_content().is_some(),
        _ => may_have_parts_with_rules(shape),
    }
}

#[inline(never)]
fn may_have_parts_with_rules(mut shape: &Shape) -> bool {
    loop {
        shape = match &shape.layout {
            Layout::Scalar(_) => return shape.opaque_content().is_some(),
            Layout::Choice(record) => return !record.checks.is_empty(),
            Layout::Option(option) => option.inner,
            Layout::List(list) => list.element,
            Layout::Map(map)
                if matches!(map.key.layout, Layout::Scalar(_))
                    && map.key.opaque_content().is_none() =>
            {
                map.value
            }
            _ => return true,
        };
    }
}
