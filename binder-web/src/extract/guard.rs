//! Keeping a request that only asks for a check from the extractors that give a value.
//!
//! The routing in `live` is what keeps it from every handler. This catches a missing routing.

use binder_core::Hints;
use http::request::Parts;

use crate::problem::Problem;
use crate::read::{Fault, Headers, LiveFault};
use crate::setup::Binders;

/// In the extensions of a live request that was sent to the checks.
#[derive(Clone, Copy)]
pub(crate) struct Diverted;

/// A request's head, whichever framework holds it.
pub(crate) trait Guard {
    /// The call that gives a route its `Binders`.
    const SETUP: &str;
    /// The call that routes live requests.
    const ROUTING: &str;

    fn request_headers(&self) -> &impl Headers;
    fn binders(&self) -> Option<&Binders>;
    fn given_hints(&self) -> Option<Hints>;
    fn is_diverted(&self) -> bool;

    /// For an extractor whose value a handler may save.
    #[inline]
    fn refuse_live(&self) -> Result<(), Problem> {
        if self.is_live() { Err(self.refuse(self.misrouted())) } else { Ok(()) }
    }

    /// For `Path` and `Query`, which a check may take too.
    #[inline]
    fn beside_check<T>(&self, outcome: Result<T, Problem>) -> Result<T, Problem> {
        match self.is_live() {
            false => outcome,
            true if self.is_diverted() => outcome.map_err(Problem::for_check),
            true => Err(self.refuse(self.misrouted())),
        }
    }

    /// For `Live`.
    fn admit_check(&self) -> Result<(), Problem> {
        match self.request_headers().asks_for_check() {
            false => Err(self.refuse(LiveFault::NotLive)),
            true if self.is_turned_on() && self.is_diverted() => Ok(()),
            true if self.binders().is_none() => {
                Err(self.refuse(Fault::NoSetup { line: Self::SETUP }))
            }
            true => Err(self.refuse(self.misrouted())),
        }
    }

    /// `Precognition` means nothing to a program that has not asked for it.
    #[inline]
    fn is_live(&self) -> bool {
        let headers = self.request_headers();
        headers.may_ask_for_check()
            && (headers.asks_for_markup()
                || (headers.is_precognitive() && (self.is_turned_on() || self.is_diverted())))
    }

    fn is_turned_on(&self) -> bool {
        self.binders().is_some_and(Binders::validates_live)
    }

    fn misrouted(&self) -> LiveFault {
        let asks_for_markup = self.request_headers().asks_for_markup();
        match (self.is_turned_on(), self.is_diverted()) {
            (false, _) if asks_for_markup => LiveFault::NoMarkup,
            (false, _) => LiveFault::TurnedOff,
            (true, false) => LiveFault::NotRouted { line: Self::ROUTING },
            (true, true) => LiveFault::GivesValue,
        }
    }

    #[cold]
    fn refuse(&self, fault: impl Into<Fault>) -> Problem {
        let binders = self.binders().unwrap_or_else(|| Binders::none());
        let hints = binders.hints(self.given_hints().as_ref(), self.request_headers());
        binders.refuse(fault.into(), &hints).for_check()
    }
}

impl Guard for Parts {
    const SETUP: &str = ".layer(Extension(binders))";
    const ROUTING: &str = "live::route(app, checks)";

    fn request_headers(&self) -> &impl Headers {
        &self.headers
    }

    fn binders(&self) -> Option<&Binders> {
        self.extensions.get()
    }

    fn given_hints(&self) -> Option<Hints> {
        self.extensions.get().cloned()
    }

    fn is_diverted(&self) -> bool {
        self.extensions.get::<Diverted>().is_some()
    }
}
