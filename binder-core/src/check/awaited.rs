//! Rules that await. The walk that finds them cannot wait, so it copies their values into a queue,
//! which is run afterwards.

use std::any::{Any, TypeId};
use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;
use std::task::Poll;

use super::context::Subject;
use super::{AwaitedFn, Checker, Failures};
use crate::error::{Limit, Location, Rejection, RuleFailure};
use crate::hints::Hints;
use crate::model::{BoxError, Rule, Shape, cast};
use crate::path::{OwnedCursor, PathIndex};
use crate::result::BindingResult;

/// How many rules a call may await for each error that it may list.
const RULES_PER_ERROR: usize = 5;

/// What the path of a queued rule may take on average.
const BYTES_PER_RULE: usize = 640;

/// What an awaited rule found: why the value fails, if it does, or why it could not tell.
pub type Verdict = Result<Option<Rejection>, BoxError>;

type Running = Pin<Box<dyn Future<Output = Verdict> + Send>>;

type Shared = Arc<dyn Any + Send + Sync>;

/// One call of a rule that has not started. A future would be larger, and there may be thousands.
#[expect(missing_debug_implementations, reason = "it holds a value that may be secret")]
pub struct RuleCall {
    value: Shared,
    start: Box<dyn FnOnce(Hints) -> Running + Send>,
}

impl RuleCall {
    /// Copies `value`, which `rule` gets later.
    pub fn new<V, F>(value: &V, rule: impl FnOnce(Arc<V>, Hints) -> F + Send + 'static) -> Self
    where
        V: Any + Clone + Send + Sync,
        F: Future<Output = Verdict> + Send + 'static,
    {
        let value = Arc::new(value.clone());
        Self { value: value.clone(), start: Box::new(|hints| Box::pin(rule(value, hints))) }
    }
}

/// Copies of what rules read through `self`. All elements under one `each` share them, or a rule
/// that reads its own list would take quadratic time.
#[derive(Default)]
#[expect(missing_debug_implementations, reason = "it holds values that may be secret")]
pub struct Copies(Vec<(usize, TypeId, Shared)>);

impl Copies {
    /// A copy of `value` that outlives the walk.
    pub fn of<V: Any + Clone + Send + Sync>(&mut self, value: &V) -> Arc<V> {
        let key = (std::ptr::from_ref(value).addr(), TypeId::of::<V>());
        let known = self.0.iter().find(|(address, type_id, _)| (*address, *type_id) == key);
        known.and_then(|(.., copy)| Arc::clone(copy).downcast().ok()).unwrap_or_else(|| {
            let copy = Arc::new(value.clone());
            self.0.push((key.0, key.1, copy.clone()));
            copy
        })
    }
}

/// The rules that a call has still to await.
#[derive(Default)]
#[must_use = "the rules have not run yet"]
pub struct PendingRules {
    queue: Vec<(Queued, RuleCall)>,
    copies: Copies,
    path_bytes: usize,
    has_overflowed: bool,
}

/// What is needed to report a rule's error after the walk.
struct Queued {
    rule: &'static Rule,
    at: OwnedCursor,
    shape: &'static Shape,
    is_key: bool,
}

impl Checker<'_> {
    #[inline(never)]
    pub(super) fn queue(&mut self, rule: &'static Rule, subject: &Subject<'_>) {
        let prepare = cast::<AwaitedFn>(rule.run).0;
        let Some(pending) = self.pending else {
            if prepare(&self.context(subject), None).is_some() {
                self.report(subject, Rejection::new("notAwaited").sentence("notAwaited"));
            }
            return;
        };
        let pending = &mut *pending.borrow_mut();
        if pending.has_overflowed {
            return;
        }
        let call = prepare(&self.context(subject), Some(&mut pending.copies)).flatten();
        if self.each_depth == 0 {
            pending.forget_copies();
        }
        let Some(call) = call else { return };

        let most = self.result.settings.limits.errors().saturating_mul(RULES_PER_ERROR);
        let at = OwnedCursor::of(subject.at);
        pending.path_bytes += at.size();
        if pending.queue.len() == most || pending.path_bytes > most.saturating_mul(BYTES_PER_RULE) {
            *pending = PendingRules { has_overflowed: true, ..PendingRules::default() };
            return;
        }
        let is_checked = |layer: &&Shape| Shape::type_id(layer) == (*call.value).type_id();
        let shape = subject.shape.self_and_inner().find(is_checked).unwrap_or(subject.shape);
        pending.queue.push((Queued { rule, at, shape, is_key: self.is_in_key }, call));
    }
}

impl PendingRules {
    /// The values that were copied may go away, and others take their addresses.
    pub(super) fn forget_copies(&mut self) {
        self.copies.0.clear();
    }

    /// Keeps only the rules whose errors would be at a wanted path.
    pub fn retain(&mut self, mut is_wanted: impl FnMut(&str) -> bool) {
        self.queue.retain(|(queued, _)| is_wanted(&queued.at.with(Location::of).path));
    }

    /// Awaits the rules of the fields that have no error, and adds their errors to `result`.
    pub async fn run(mut self, result: &mut BindingResult) -> Result<(), RuleFailure> {
        if result.report.truncated_at.is_some() {
            return Ok(());
        }
        if self.has_overflowed {
            let why = result.settings.limits.exceeded(Limit::Values);
            result.add_error(Location::default(), why.sentence("limitExceeded.awaited"), None);
            return Ok(());
        }
        if result.has_errors() {
            self.skip_failed(result);
        }
        let concurrency = result.settings.rule_concurrency;
        for (queued, value, why) in await_all(self.queue, concurrency, result.hints()).await? {
            let mut checker =
                Checker { is_in_key: queued.is_key, ..Checker::new(result, None, None) };
            queued.at.with(|at| {
                let value = Some(&*value as &dyn Any);
                let subject = Subject { at, shape: queued.shape, value, parent: None };
                checker.report_violation(queued.rule, &subject, Box::new(why));
            });
        }
        result.close_if_truncated();
        Ok(())
    }

    fn skip_failed(&mut self, result: &BindingResult) {
        let failures = Failures::new(result, PathIndex::default(), Vec::new());
        self.queue.retain(|(queued, _)| !queued.at.with(|at| failures.any_on_field_of(at)));
    }
}

/// Runs at most `concurrency` rules at once, and gives those that were broken in their first order.
/// The first failure cancels the others.
async fn await_all(
    queue: Vec<(Queued, RuleCall)>,
    concurrency: usize,
    hints: &Hints,
) -> Result<impl Iterator<Item = (Queued, Shared, Rejection)> + use<>, RuleFailure> {
    let (mut waiting, mut running, mut broken) = (queue.into_iter().enumerate(), vec![], vec![]);
    poll_fn(|context| {
        let mut polled = 0;
        loop {
            if running.len() < concurrency
                && let Some((position, (queued, call))) = waiting.next()
            {
                running.push((position, queued, call.value, (call.start)(hints.clone())));
            }
            let Some((.., future)) = running.get_mut(polled) else {
                return if running.is_empty() { Poll::Ready(Ok(())) } else { Poll::Pending };
            };
            let Poll::Ready(verdict) = future.as_mut().poll(context) else {
                polled += 1;
                continue;
            };
            let (position, queued, value, _) = running.swap_remove(polled);
            match verdict {
                Ok(why) => broken.extend(why.map(|why| (position, (queued, value, why)))),
                Err(cause) => {
                    let field = queued.at.with(Location::of).path.into_owned();
                    return Poll::Ready(Err(RuleFailure::new(field, cause)));
                }
            }
        }
    })
    .await?;
    broken.sort_unstable_by_key(|(position, _)| *position);
    Ok(broken.into_iter().map(|(_, broken)| broken))
}

impl fmt::Debug for PendingRules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PendingRules").field("count", &self.queue.len()).finish_non_exhaustive()
    }
}
