//! What each extractor reads on a route, and how it can refuse.

use binder_core::{Bindable, Descriptor, Source};
use binder_schema::openapi::{Components, Inputs, Layers, Misfit};

use super::problems::Refusal;
use super::route::Route;
use crate::extract::{Form, Json, Patch, Path, Query};
use crate::read::Fault;
use crate::setup::header_names;
use crate::{Input, ReadError, Submitted, Valid};

/// A `_charset_` in a query string may name one that is unknown.
const OF_A_QUERY: [Refusal; 3] = [Refusal::TooLarge, Refusal::Unsupported, Refusal::Invalid];

pub(super) trait Describe: 'static {
    /// Whether a refusal reaches the handler, and the client only if that returns a `Problem`.
    const LEAVES_REFUSALS: bool = false;

    /// `is_optional` if the handler takes an `Option` of it.
    fn inputs(route: &Route<'_>, is_optional: bool, components: &mut Components) -> InputsResult;

    fn refusals(_: &Route<'_>) -> Vec<Refusal> {
        Refusal::ALL.into()
    }
}

pub(super) type InputsResult = Result<Inputs, Obstacle>;

#[derive(Debug, thiserror::Error)]
pub(super) enum Obstacle {
    /// What the route would answer with status 500.
    #[error("{}", ReadError(.0.clone()))]
    Fault(Fault),
    #[error("{0}")]
    Misfit(Misfit),
}

impl<T: Bindable> Describe for Json<T> {
    fn inputs(route: &Route<'_>, is_optional: bool, components: &mut Components) -> InputsResult {
        let mut inputs = components.json(single::<T>(route, Source::Body)?);
        inputs.body.iter_mut().for_each(|body| body["required"] = (!is_optional).into());
        Ok(inputs)
    }
}

impl<T: Bindable> Describe for Patch<T> {
    fn inputs(route: &Route<'_>, _: bool, components: &mut Components) -> InputsResult {
        Ok(components.merge_patch(single::<T>(route, Source::Body)?))
    }
}

impl<T: Bindable> Describe for Form<T> {
    fn inputs(route: &Route<'_>, is_optional: bool, components: &mut Components) -> InputsResult {
        match route.may_have_body() {
            true => components.form(&single::<T>(route, Source::Body)?).map_err(Obstacle::Misfit),
            false => Query::<T>::inputs(route, is_optional, components),
        }
    }

    fn refusals(route: &Route<'_>) -> Vec<Refusal> {
        if route.may_have_body() { Refusal::ALL.into() } else { OF_A_QUERY.into() }
    }
}

impl<T: Bindable> Describe for Query<T> {
    fn inputs(route: &Route<'_>, _: bool, components: &mut Components) -> InputsResult {
        components.query(&single::<T>(route, Source::Query)?).map_err(Obstacle::Misfit)
    }

    fn refusals(_: &Route<'_>) -> Vec<Refusal> {
        OF_A_QUERY.into()
    }
}

impl<T: Bindable> Describe for Path<T> {
    fn inputs(route: &Route<'_>, is_optional: bool, components: &mut Components) -> InputsResult {
        let (target, variables) = (single::<T>(route, Source::Path)?, route.variables());
        // Only actix-web lets a tuple leave out the last variables.
        match components.path(&target, &variables, cfg!(feature = "actix")) {
            Err(Misfit::Variables(_)) if is_optional && variables.is_empty() => {
                Ok(Inputs::default())
            }
            outcome => outcome.map_err(Obstacle::Misfit),
        }
    }

    fn refusals(route: &Route<'_>) -> Vec<Refusal> {
        match route.variables().is_empty() {
            true => Vec::new(),
            false => vec![Refusal::Malformed, Refusal::Invalid],
        }
    }
}

impl<T: Bindable> Describe for Valid<T> {
    fn inputs(route: &Route<'_>, _: bool, components: &mut Components) -> InputsResult {
        let target = route.binders.target::<T>(None).map_err(Obstacle::Fault)?;
        let variables = if target.reads(Source::Path) { route.variables() } else { Vec::new() };
        let body = route.may_have_body().then_some(Source::Body);
        let layers = Layers {
            variables: &variables,
            usual: body.into_iter().chain([Source::Query]).find(|source| target.reads(*source)),
            header_name: |field| header_names(field).swap_remove(0),
        };
        components.request(&target.binder.descriptor(), &layers).map_err(Obstacle::Misfit)
    }

    fn refusals(route: &Route<'_>) -> Vec<Refusal> {
        let has_only_a_query = !route.may_have_body() && route.variables().is_empty();
        if has_only_a_query { OF_A_QUERY.into() } else { Refusal::ALL.into() }
    }
}

impl<T: Bindable> Describe for Submitted<T> {
    const LEAVES_REFUSALS: bool = true;

    fn inputs(route: &Route<'_>, is_optional: bool, components: &mut Components) -> InputsResult {
        Valid::<T>::inputs(route, is_optional, components)
    }

    fn refusals(route: &Route<'_>) -> Vec<Refusal> {
        Valid::<T>::refusals(route)
    }
}

/// It has no type to describe, and leaves errors in fields to the handler.
impl Describe for Input {
    fn inputs(_: &Route<'_>, _: bool, _: &mut Components) -> InputsResult {
        Ok(Inputs::default())
    }

    fn refusals(route: &Route<'_>) -> Vec<Refusal> {
        let mut refusals = Valid::<bool>::refusals(route);
        refusals.retain(|refusal| *refusal != Refusal::Invalid);
        refusals
    }
}

/// The binder of an extractor that reads one source.
fn single<T: Bindable>(route: &Route<'_>, source: Source) -> Result<Descriptor, Obstacle> {
    let target = route.binders.target_or_default::<T>().map_err(Obstacle::Fault)?;
    target.pins.refuse_outside(source).map_err(Obstacle::Fault)?;
    Ok(target.binder.descriptor())
}
