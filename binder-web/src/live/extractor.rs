//! The extractor for checks.

use std::marker::PhantomData;
use std::{fmt, io};

use binder_core::__private::PendingRules;
use binder_core::{
    Bindable, Binder, BindingResult, ErrorKind, Form, FormField, Hints, Kind, Values,
};
use futures_util::Stream;

use super::answer::Answer;
use super::names::Names;
use super::question::Question;
use super::sources::{Extractor, Makes, Reads};
use crate::extract::Patch;
use crate::extract::guard::Guard;
use crate::extract::received::{Head, Received};
use crate::extract::single::SingleSource;
use crate::problem::{Problem, is_server_fault};
use crate::read::{Accept, Fault, Headers, LiveFault};
use crate::{Binders, Input};

/// The check for a route whose own handler takes the extractor `E`, as in
/// `post(live::check::<Json<Signup>>)`.
pub async fn check<E: Makes>(live: Live<E>) -> Result<Answer, Problem> {
    live.check().await
}

/// Extracts a live request, for a check that needs a stored value, hints or other extractors.
///
/// `E` is the extractor of the route's own handler, and the request is read and bound as that
/// would. The methods give an [`Answer`], and never a value.
///
/// ```
/// use binder_web::extract::Path;
/// use binder_web::{Problem, live::{Answer, Live}};
///
/// #[derive(binder_core::Bindable, Clone)]
/// struct Profile {
///     name: String,
/// }
/// # async fn load(_: u64) -> Profile { Profile { name: "Ada".into() } }
///
/// async fn check_update(Path(id): Path<u64>, live: Live) -> Result<Answer, Problem> {
///     live.check_onto(&load(id).await).await
/// }
/// ```
pub struct Live<E = Input> {
    question: Question,
    input: Input,
    extractor: PhantomData<fn() -> E>,
}

impl Live<Input> {
    /// Checks the input as [`Input::valid_async`] would bind it.
    pub async fn check<T: Bindable>(&self) -> Result<Answer, Problem> {
        self.check_new::<T>().await
    }

    /// Checks the input on a copy of `stored`, as [`Input::apply_async`] would bind it.
    pub async fn check_onto<T: Bindable + Clone>(&self, stored: &T) -> Result<Answer, Problem> {
        self.check_copy(stored.clone()).await
    }

    /// The part under a prefix, as [`Input::under`] picks it. Names and ids keep the prefix.
    #[must_use]
    pub fn under(&self, prefix: &str, separator: &str) -> Self {
        let input = self.input.under(prefix, separator);
        Self { question: self.question.clone(), input, extractor: PhantomData }
    }

    /// Uses the binders of this object name, as [`Input::named`] does.
    #[must_use]
    pub fn named(self, object_name: impl Into<String>) -> Self {
        Self { input: self.input.named(object_name), ..self }
    }
}

impl<E: Makes> Live<E> {
    /// Checks the input as `E` would bind it.
    pub async fn check(&self) -> Result<Answer, Problem> {
        self.check_new::<E::Target>().await
    }
}

impl<T: Bindable + Clone> Live<Patch<T>> {
    /// Checks the patch on a copy of `stored`, as [`Patch::apply_async`] would merge it.
    pub async fn check_onto(&self, stored: &T) -> Result<Answer, Problem> {
        self.check_copy(stored.clone()).await
    }
}

impl<E: Extractor> Live<E> {
    /// Changes the locale, groups, choices or context of the check.
    #[must_use]
    pub fn map_hints(self, change: impl FnOnce(Hints) -> Hints) -> Self {
        Self { input: self.input.map_hints(change), ..self }
    }

    /// The request's hints. Their locale is the one chosen from `Accept-Language`.
    pub fn hints(&self) -> &Hints {
        self.input.hints()
    }

    /// Reads what `reads` says, which is `E::READS` unless the framework departs from that.
    pub(crate) async fn read<B: AsRef<[u8]> + Send + 'static>(
        request: &impl Guard,
        reads: Reads,
        head: Head<'_, impl Headers>,
        body: impl Stream<Item = io::Result<B>>,
    ) -> Result<Self, Problem> {
        request.admit_check()?;
        let (headers, hints) = (head.headers, request.given_hints());
        let question = Question::of(headers).map_err(|fault| request.refuse(fault))?;
        let accept = match reads {
            Reads::All => {
                let binders = request.binders().unwrap_or_else(|| Binders::none());
                let mut received = Received::new(Ok(binders), hints.as_ref(), headers);
                received.read(head, body).await;
                let input = received.into_input(headers.as_map().into_owned()).await;
                return Self::new(question, input);
            }
            Reads::Json => Some(Accept::Json),
            Reads::Patch => Some(Accept::Patch),
            Reads::Form => Some(Accept::Form),
            Reads::Query => None,
        };
        let single = SingleSource::new(request.binders(), hints.as_ref(), headers);
        let unbound = match accept {
            Some(accept) => single.read_body::<E::Target, _>(accept, headers, body).await,
            None => single.query(head.query),
        };
        Self::new(question, unbound.map(|(_, values)| single.into_input(values)))
    }

    fn new(question: Question, input: Result<Input, Problem>) -> Result<Self, Problem> {
        Ok(Self { question, input: input.map_err(Problem::for_check)?, extractor: PhantomData })
    }

    fn prepare<T: Bindable>(&self) -> Result<(&Binder<T>, Values), Problem> {
        if E::READS == Reads::All {
            return self.input.prepare().map_err(Problem::for_check);
        }
        let target = self.input.binders.target_or_default().map_err(|fault| self.refuse(fault))?;
        Ok((&target.binder, self.input.values().clone()))
    }

    async fn check_new<T: Bindable>(&self) -> Result<Answer, Problem> {
        let (binder, values) = self.prepare::<T>()?;
        let (mut bound, pending) = binder.construct_pending(values, self.hints());
        self.await_rules(pending, bound.result_mut()).await?;
        self.answer(bound.result(), || bound.form())
    }

    async fn check_copy<T: Bindable>(&self, mut copy: T) -> Result<Answer, Problem> {
        let (binder, values) = self.prepare()?;
        let (mut result, pending) = binder.bind_pending(&mut copy, values, self.hints());
        self.await_rules(pending, &mut result).await?;
        self.answer(&result, || result.form(&copy))
    }

    /// Awaits only the rules whose errors the answer would show.
    async fn await_rules(
        &self,
        mut pending: PendingRules,
        result: &mut BindingResult,
    ) -> Result<(), Problem> {
        let names = match &self.question {
            Question::AllErrors => None,
            Question::ErrorsOf(names) => Some(names.clone()),
            Question::Markup(id) => {
                Some(Vec::from_iter(result.submitted_form().field_by_id(id).map(|it| it.name())))
            }
        };
        if let Some(names) = &names {
            let names = Names::new(names, result, self.input.prefix());
            pending.retain(|path| names.would_show(path));
        }
        pending.run(result).await.map_err(|failure| self.refuse(failure))
    }

    fn answer(
        &self,
        result: &BindingResult,
        form: impl FnOnce() -> Form,
    ) -> Result<Answer, Problem> {
        // No rule runs after a row button.
        if is_server_fault(result) || result.is_row_press() {
            return Err(self.input.reject(result.clone()).for_check());
        }
        // Past a limit, a field may have no error only because it was not looked at.
        let mut errors = result.field_errors();
        if let Some(limit) = errors.find(|it| matches!(it.kind(), ErrorKind::LimitExceeded { .. }))
        {
            return Err(self.refuse(LiveFault::Unchecked(limit.message())));
        }
        let prefix = self.input.prefix();
        Ok(match &self.question {
            Question::AllErrors => Answer::all_errors(result, prefix),
            Question::ErrorsOf(names) => {
                Answer::errors(Names::new(names, result, prefix).errors(), result)
            }
            Question::Markup(id) => {
                let draw =
                    self.input.binders.markup().ok_or_else(|| self.refuse(LiveFault::NoMarkup))?;
                let no_input = || self.refuse(LiveFault::NoInput(Fault::quote(id.as_bytes())));
                // Drawn again, the input of another variant would lose what was typed into it.
                let markup = field_to_draw(&form(), result, id)
                    .map(|field| (!field.is_in_other_variant()).then(|| draw(&field)));
                Answer::markup(markup.ok_or_else(no_input), result)
            }
        })
    }

    fn refuse(&self, fault: impl Into<Fault>) -> Problem {
        self.input.binders.refuse(fault.into(), self.hints()).for_check()
    }
}

/// A client chooses the id, so it must not get to read a stored field that it cannot write.
fn field_to_draw(form: &Form, result: &BindingResult, id: &str) -> Option<FormField> {
    let field = form.field_by_id(id)?;
    let as_sent = || result.submitted_form().field_by_id(id);
    if field.input_type() == "group" || !field.fields().is_empty() {
        return as_sent();
    }
    if field.is_read_only() || field.is_pinned_and_unsent() {
        return None;
    }
    // One text, such as JSON, can stand for several parts, of which some may be refused.
    let has_parts = !matches!(field.kind(), Kind::Scalar(_)) && field.input_type() != "select";
    if has_parts { as_sent() } else { Some(field) }
}

impl<E> fmt::Debug for Live<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Live").field("question", &self.question).finish_non_exhaustive()
    }
}
