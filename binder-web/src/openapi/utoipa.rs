//! utoipa's `request_body` and `body` demand `ToSchema` of every generic argument that they see.
//! `params` takes a type as a whole, so every extractor goes there, even one that reads the body.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use ::utoipa::openapi::extensions::Extensions;
use ::utoipa::openapi::path::{Parameter, ParameterBuilder, ParameterIn};
use ::utoipa::openapi::schema::{Object, SchemaType};
use ::utoipa::openapi::{RefOr, Required, Response, ResponseBuilder};
use ::utoipa::{IntoParams, IntoResponses};
use binder_core::Bindable;

use super::extractors::Describe;
use super::placeholder::{MARK, UNFINISHED, name_for};
use crate::extract::{Form, Json, Patch, Path, Query};
use crate::{Input, Problem, Submitted, Valid};

/// Stands in utoipa's `params` for an `Option<Json<T>>` or `Option<Path<T>>`, for which only utoipa
/// could implement its trait.
///
/// ```
/// use binder_web::extract::Json;
/// use binder_web::openapi::OptionOf;
///
/// #[utoipa::path(post, path = "/close", params(OptionOf<Json<String>>), request_body())]
/// async fn close(reason: Option<Json<String>>) {}
/// ```
#[derive(Debug)]
pub struct OptionOf<E>(PhantomData<E>);

fn placeholder<E: Describe>(required: Required) -> Vec<Parameter> {
    let parameter = ParameterBuilder::new()
        .name(name_for::<E>())
        .parameter_in(ParameterIn::Query)
        .description(Some(UNFINISHED))
        .required(required)
        .schema(Some(Object::with_type(SchemaType::AnyValue)))
        .extensions(Some(mark()));
    vec![parameter.build()]
}

fn mark() -> Extensions {
    Extensions::from_iter([(MARK, true)])
}

macro_rules! into_params {
    ($(impl$(<$target:ident>)? for $listed:ty => $extractor:ty, $required:ident;)*) => {$(
        impl$(<$target: Bindable>)? IntoParams for $listed {
            fn into_params(_: impl Fn() -> Option<ParameterIn>) -> Vec<Parameter> {
                placeholder::<$extractor>(Required::$required)
            }
        }
    )*};
}

into_params! {
    impl<T> for Form<T> => Self, True;
    impl<T> for Json<T> => Self, True;
    impl<T> for Patch<T> => Self, True;
    impl<T> for Path<T> => Self, True;
    impl<T> for Query<T> => Self, True;
    impl<T> for Submitted<T> => Self, True;
    impl<T> for Valid<T> => Self, True;
    impl for Input => Self, True;
    impl<T> for OptionOf<Json<T>> => Json<T>, False;
    impl<T> for OptionOf<Path<T>> => Path<T>, False;
}

/// For `responses(Problem)` on a handler that finds errors in fields itself.
impl IntoResponses for Problem {
    fn responses() -> BTreeMap<String, RefOr<Response>> {
        let response = ResponseBuilder::new().description(UNFINISHED).extensions(Some(mark()));
        BTreeMap::from([("422".to_owned(), response.build().into())])
    }
}
