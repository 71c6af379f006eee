//! Choosing the variant of an untagged enum, by trying to make each in turn.
//!
//! A trial plans and applies as a call does, and throws the outcome away. It stops at an untagged
//! enum inside: that one's variant is chosen once and remembered. So each value is tried only
//! against the variants of the nearest enum above it, however deeply they are nested.

use std::any::Any;
use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::drawn::is_sent_back;
use super::variants::waiting_at;
use super::{Decider, Destination, Stored, is_blank_secret};
use crate::convert::Claim;
use crate::error::Report;
use crate::hints::Hints;
use crate::input::{Dialect, Role, Sent, Span, ValueKind, Values};
use crate::model::{Flags, Layout, Record, Variant};
use crate::path::{Cursor, Step};
use crate::plan::resolve::Waiting;
use crate::plan::{AccessState, Call, Content, Mode, NodeId, Status, Tree, Trial, Write};

/// The verdicts that were reached during trials, until the plan proper takes them.
#[derive(Default)]
pub(crate) struct VerdictCache(RefCell<Verdicts>);

#[derive(Default)]
struct Verdicts {
    /// The verdicts on entries that are all of an enum's input. There may be a million, so enums share
    /// a table, and another is added only when one entry is asked a further question.
    on_entries: Vec<Vec<Answer>>,
    /// The questions that `on_entries` has answers to, numbered from 1.
    numbers: BTreeMap<Question, u16>,
    /// For other input: by how many items were sent, and where the first is.
    on_parts: BTreeMap<(Question, u32, (u32, u32)), Option<Verdict>>,
}

/// An enum's table of variants, and whether the trial that asks is exact.
type Question = (usize, bool);

#[derive(Clone, Copy, Default)]
struct Answer {
    /// The question's number, or 0 while the place is free.
    question: u16,
    verdict: Option<Verdict>,
}

impl Verdicts {
    fn place(
        &mut self,
        record: &Record,
        waiting: &[Waiting<'_>],
        call: &Call<'_>,
    ) -> &mut Option<Verdict> {
        let question = (record.variants.as_ptr().addr(), call.is_exact_trial());
        let entries = call.values.entries().len();
        let first = waiting.first().map(Waiting::position).unwrap_or_default();
        match waiting {
            [only] if only.unread.is_done() && (first.0 as usize) < entries => {
                self.place_on_entry(question, first.0 as usize, entries)
            }
            _ => self.on_parts.entry((question, waiting.len() as u32, first)).or_default(),
        }
    }

    fn place_on_entry(
        &mut self,
        question: Question,
        entry: usize,
        entries: usize,
    ) -> &mut Option<Verdict> {
        let next = self.numbers.len() as u16 + 1;
        let number = *self.numbers.entry(question).or_insert(next);
        let has_place = |table: &Vec<Answer>| [0, number].contains(&table[entry].question);
        let table = self.on_entries.iter().position(has_place).unwrap_or_else(|| {
            self.on_entries.push(vec![Answer::default(); entries]);
            self.on_entries.len() - 1
        });
        let answer = &mut self.on_entries[table][entry];
        answer.question = number;
        &mut answer.verdict
    }

    fn is_empty(&self) -> bool {
        self.on_entries.is_empty() && self.on_parts.is_empty()
    }
}

#[derive(Clone, Copy)]
enum Verdict {
    Fits(u16),
    /// None fits, and only this one could have been meant. Its errors say what is wrong.
    Nearest(u16),
    NoneFits,
}

struct Outcome {
    variant: usize,
    fits: bool,
    /// The layer of each name that it has no use for, strongest first. The least of these lists
    /// loses the least.
    dropped_names: Vec<u16>,
}

impl Decider<'_> {
    /// Takes one value that no variant need be tried on as the enum's own.
    pub(super) fn arrange_untagged(&mut self, id: NodeId, to: &Destination<'_>) {
        let waiting = waiting_at(self.tree, id, self.call.values);
        let Some(strongest) = waiting.iter().rev().max_by_key(|it| it.item.sent.rank()) else {
            return;
        };
        let sent = strongest.item.sent;
        let is_blank = || waiting.iter().all(|it| it.is_blank(self.call.values));
        if sent.is_from_form()
            && !(to.at.shape.is_optional() && is_blank() && self.is_drawn_blank(to))
            && self.clear_if_unchosen(id, Sent { span: Span::default(), ..sent }, to.at)
        {
            return;
        }
        if !strongest.unread.is_done() {
            return;
        }
        self.tree[id].content = Content::value(sent);
        let removes = matches!(to.at.step, Step::Key(_)) && !self.call.takes_null_literally(&sent);
        if self.converts_whole(id, to.at)
            || (sent.kind == ValueKind::Null && (removes || to.at.shape.is_optional()))
        {
            self.tree.relink(id, []);
        } else {
            self.tree[id].content = Content::Parts;
        }
    }

    pub(super) fn choose_by_trial(
        &mut self,
        id: NodeId,
        record: &Record,
        waiting: &[Waiting<'_>],
        to: &Destination<'_>,
    ) -> Option<usize> {
        let current = to.value().map(record.variant);
        if current.is_some() && self.is_variant_as_drawn(id, record, waiting, to) {
            return current;
        }
        if self.call.trial.is_some_and(|trial| trial.is_update) && !self.trial_needs_value(to.at) {
            self.tree[id].status = Status::Accepted(Write::Skip);
            return None;
        }
        let fills_other = |this: &Self, variant: u16| {
            this.fills_other_variant(id, record, to.at, (variant.into(), current), waiting)
        };
        let chosen = match self.remembered_verdict(id, record, waiting, to) {
            Verdict::Fits(_) if self.call.trial.is_some() && !self.trial_needs_value(to.at) => {
                self.tree[id].status = Status::Accepted(Write::Skip);
                return None;
            }
            // Either choice would drop something that the user has filled in.
            Verdict::Fits(variant)
                if (current.is_some() || is_one_layer(waiting, self.call.values))
                    && fills_other(self, variant) =>
            {
                return None;
            }
            // With none chosen, the page shows all that was typed.
            Verdict::Fits(variant) | Verdict::Nearest(variant)
                if self.report.is_press && fills_other(self, variant) =>
            {
                return None;
            }
            Verdict::Fits(variant) => variant,
            Verdict::Nearest(variant) if self.call.trial.is_none() => variant,
            Verdict::Nearest(_) | Verdict::NoneFits => return None,
        };
        Some(chosen.into())
    }

    /// Whether a form has sent back what it shows for the stored variant, whichever else would take it.
    /// For a read-only variant or an unlisted choice any input may, since none could choose it again.
    fn is_variant_as_drawn(
        &self,
        id: NodeId,
        record: &Record,
        waiting: &[Waiting<'_>],
        to: &Destination<'_>,
    ) -> bool {
        let Call { conversion, values, .. } = self.call;
        let (Some(value), node) = (to.value(), &self.tree[id]) else { return false };
        let mut filled = waiting.iter().filter(|it| !it.is_blank(values));
        let drawn = || match record.variant_of(value).fields() {
            [content] if to.at.field(content).is_secret() => Some(String::new()),
            [content] if conversion.claim(&to.at.field(content), None) != Claim::Input => None,
            _ => Some(conversion.print(node.shape, to.at, value).unwrap_or_default()),
        };
        let is_form = self.tree.is_from_form(node);
        (is_form || cannot_be_chosen(record, value, self.call.hints))
            && match (filled.next(), filled.next()) {
                (None, _) if is_form => {
                    is_blank_secret(self.tree, node, to.at, values)
                        || drawn().is_none_or(|it| it.trim().is_empty())
                }
                (Some(only), None) if only.unread.is_done() => drawn()
                    .zip(values.text_of(&only.item.sent))
                    .is_some_and(|(drawn, sent)| is_sent_back(&drawn, sent)),
                _ => false,
            }
    }

    /// Whether a `try_from` or a setter between the enum on trial and `at` must see the value there.
    fn trial_needs_value(&self, at: &Cursor<'_>) -> bool {
        let inside =
            at.upwards().count().saturating_sub(self.call.trial.map_or(0, |trial| trial.depth));
        at.upwards()
            .take(inside)
            .any(|at| at.shape.has_intermediate() || at.flags.has(Flags::SETTER))
    }

    fn remembered_verdict(
        &mut self,
        id: NodeId,
        record: &Record,
        waiting: &[Waiting<'_>],
        to: &Destination<'_>,
    ) -> Verdict {
        let Call { verdicts: VerdictCache(verdicts), trial, .. } = self.call;
        // Nothing is nested in a plain value, so trying it again costs little.
        let has_parts = waiting.iter().any(|it| it.item.sent.inside() > 0 || !it.unread.is_done());
        let known = match trial {
            _ if !has_parts || verdicts.borrow().is_empty() => None,
            Some(_) => *verdicts.borrow_mut().place(record, waiting, self.call),
            None => {
                let known = verdicts.borrow_mut().place(record, waiting, self.call).take();
                known.filter(|_| to.value().is_none())
            }
        };
        known.unwrap_or_else(|| {
            let verdict = self.verdict(id, record, waiting, to);
            if trial.is_some() && has_parts {
                *verdicts.borrow_mut().place(record, waiting, self.call) = Some(verdict);
            }
            verdict
        })
    }

    /// Strict input takes the first variant that fits, as serde does. Other input prefers one that
    /// it has the types for, and takes none that drops a name which another has a use for.
    fn verdict(
        &mut self,
        id: NodeId,
        record: &Record,
        waiting: &[Waiting<'_>],
        to: &Destination<'_>,
    ) -> Verdict {
        let (at, current) = (to.at, to.value().map(record.variant));
        let dialect = waiting.iter().map(|it| it.item.sent.dialect).min().unwrap_or_default();
        let is_typed_value = |it: &Waiting<'_>| {
            let sent = &it.item.sent;
            it.unread.is_done()
                && sent.kind != ValueKind::Map
                && (sent.kind != ValueKind::Text || dialect >= Dialect::Document)
        };
        // Parts merge into the stored variant. A value that has a type of its own chooses by that.
        // So does new text in place of one text, which leaves nothing to merge into.
        let is_one_text = |variant: usize| {
            record.fields(variant).iter().all(|it| self.call.conversion.is_one_text(&at.field(it)))
        };
        let is_retyped = |&stored: &usize| {
            is_one_text(stored)
                && waiting.iter().any(|it| it.unread.is_done() && !it.is_blank(self.call.values))
        };
        // A part that has left its choices fits no new value, so another variant would take its text.
        let find_unlisted = |value| self.call.hints.find_unlisted(self.tree[id].shape, value);
        let has_unlisted = self.call.settings.has_choices
            && current.is_some_and(|it| {
                !is_one_text(it) && self.could_be_meant(&record.variants[it], waiting)
            })
            && to.value().and_then(find_unlisted).is_some();
        let stored = current
            .filter(|it| has_unlisted || (!waiting.iter().any(is_typed_value) && !is_retyped(it)));
        let passes: &[bool] = match dialect {
            // An enum that is on an exact trial must not be fitted by converting inside it.
            _ if self.call.is_exact_trial() => &[true],
            Dialect::Strict if self.call.mode == Mode::Construct => &[false],
            _ if dialect >= Dialect::Document => &[true, false],
            _ => &[false],
        };

        let writable =
            || (0..record.variants.len()).filter(|&it| record.variants[it].is_writable());
        let as_new = passes.iter().flat_map(|&exact| writable().map(move |it| (it, exact, false)));

        let takes_first_fit = dialect == Dialect::Strict
            && stored.is_none()
            && is_one_layer(waiting, self.call.values);

        let mut outcomes = Vec::new();
        for (variant, is_exact, is_update) in
            stored.map(|it| (it, false, true)).into_iter().chain(as_new)
        {
            let strict_from = if is_exact { Dialect::Document } else { Dialect::Strict };
            let trial = Trial { is_update, is_exact, depth: at.upwards().count() };
            // What a form sends back as it was drawn need not be valid input.
            let may_send_back = is_update && (dialect == Dialect::Form || has_unlisted);
            let target = if may_send_back { to.stored } else { Stored::New };
            let meant = self.meant_for(id, record, at, (variant, current), waiting);

            let outcome = self.try_variant(
                id,
                (variant, target),
                &meant,
                &Call { root: at, strict_from, trial: Some(trial), ..*self.call },
            );
            if outcome.fits && (outcome.dropped_names.is_empty() || takes_first_fit) {
                return Verdict::Fits(variant as u16);
            }
            if outcome.fits || self.could_be_meant(&record.variants[variant], waiting) {
                outcomes.push(outcome);
            }
        }
        let fewest = outcomes.iter().map(|outcome| &outcome.dropped_names).min().cloned();
        outcomes.retain(|outcome| Some(&outcome.dropped_names) == fewest.as_ref());
        match (outcomes.iter().find(|outcome| outcome.fits), outcomes.first()) {
            (Some(outcome), _) => Verdict::Fits(outcome.variant as u16),
            (_, Some(first))
                if stored == Some(first.variant)
                    || outcomes.iter().all(|it| it.variant == first.variant) =>
            {
                Verdict::Nearest(first.variant as u16)
            }
            _ => Verdict::NoneFits,
        }
    }

    fn try_variant(
        &mut self,
        id: NodeId,
        (variant, stored): (usize, Stored<'_>),
        waiting: &[Waiting<'_>],
        call: &Call<'_>,
    ) -> Outcome {
        let node = &self.tree[id];
        let Some(record) = node.shape.as_record().filter(|it| !it.fields(variant).is_empty())
        else {
            let is_nothing = |it: &Waiting<'_>| {
                let sent = &it.item.sent;
                it.is_blank(call.values)
                    && (sent.kind == ValueKind::Null || !call.is_strict(sent))
                    && (it.unread.is_done() || sent.is_from_form())
            };
            return Outcome {
                variant,
                fits: waiting.iter().all(is_nothing),
                dropped_names: Vec::new(),
            };
        };
        let call = &Call { max_nodes: call.max_nodes.saturating_sub(self.tree.len()), ..*call };
        let (mut tree, mut report) = (Tree::below(node), Report::without_room());
        tree[NodeId::ROOT].is_simple = false;
        let mut decider = Decider::new(call, &mut tree, &mut report, self.budget);
        decider.resolver().resume(NodeId::ROOT, variant, None, waiting);
        // Policy applies once the variant is chosen, and has no say in which it is.
        let access = AccessState::UNRESTRICTED.resume(&call.settings.policy);
        decider.decide_fields(NodeId::ROOT, record, &Destination { at: call.root, stored, access });
        if decider.budget.is_exceeded() {
            self.budget = decider.budget;
        }
        report.has_too_many_parts |= tree.len() > call.max_nodes;
        if !report.has_left_out && !report.has_too_many_parts && !self.budget.is_exceeded() {
            call.stages.make(call, &tree, &mut report);
        }
        self.report.has_too_many_parts |= report.has_too_many_parts;
        report.dropped_names.sort_unstable_by_key(|&layer| Reverse(layer));
        Outcome { variant, fits: !report.has_left_out, dropped_names: report.dropped_names }
    }

    /// Whether the variant takes this sort of input: a plain value, a list, or named parts.
    fn could_be_meant(&self, variant: &Variant, waiting: &[Waiting<'_>]) -> bool {
        let Some(content) = variant.fields().first().map(|it| it.shape().innermost()) else {
            return false;
        };
        let takes = |it: &Waiting<'_>| {
            let is_index = |name: &str| name.bytes().all(|byte| byte.is_ascii_digit());
            match (&content.layout, it.name().map(is_index), it.item.sent.kind) {
                (Layout::Tagged(..), ..)
                | (Layout::Map(_), Some(_), _)
                | (Layout::Struct(_), Some(false), _)
                | (Layout::List(_) | Layout::Tuple(_), Some(true), _)
                | (Layout::Struct(_) | Layout::Map(_), None, ValueKind::Map)
                | (Layout::List(_) | Layout::Tuple(_), None, ValueKind::List) => true,
                (Layout::List(_) | Layout::Tuple(_), None, _) => {
                    it.item.sent.dialect < Dialect::Document && waiting.len() > 1
                }
                (Layout::Scalar(_) | Layout::Choice(_), None, _) => {
                    content.as_opaque().is_some() || !it.item.sent.is_structure()
                }
                _ => false,
            }
        };
        waiting.iter().filter(|it| !it.is_blank(self.call.values)).all(takes)
    }
}

/// Whether input cannot choose the variant of `value`, or the variant or choice which is its content.
fn cannot_be_chosen(record: &Record, value: &dyn Any, hints: &Hints) -> bool {
    let variant = record.variant_of(value);
    let of_content = || {
        let shape = variant.fields().first()?.shape();
        let content = shape.open((record.field)(value, 0)?)?;
        let leaf = shape.innermost();
        Some(
            hints.is_unlisted(leaf, content)
                || !leaf.as_record()?.variant_of(content).is_writable(),
        )
    };
    !variant.is_writable() || of_content() == Some(true)
}

/// A plain value or a list replaces all that weaker layers sent, so those have no say in the choice.
pub(super) fn drop_overridden(waiting: &mut Vec<Waiting<'_>>, values: &Values) {
    let replaces = |it: &&Waiting<'_>| {
        let sent = &it.item.sent;
        it.unread.is_done()
            && sent.role == Role::Value
            && sent.kind != ValueKind::Map
            && !(sent.is_from_form() && it.is_blank(values))
    };
    if let Some(layer) = waiting.iter().filter(replaces).map(|it| it.item.sent.layer).max() {
        waiting.retain(|it| it.item.sent.layer >= layer);
    }
}

/// All the input may wait as one map, whose members then have the layers.
fn is_one_layer(waiting: &[Waiting<'_>], values: &Values) -> bool {
    let members =
        |it: &Waiting<'_>| values.parts_of(&it.item.sent).map(|at| values.sent_at(at).layer);
    let mut layers = waiting.iter().flat_map(|it| members(it).chain([it.item.sent.layer]));
    !values.has_layers() || layers.next().is_none_or(|first| layers.all(|layer| layer == first))
}
