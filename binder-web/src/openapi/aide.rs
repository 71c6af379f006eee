//! aide reads a handler's arguments and its return type.

use ::aide::generate::GenContext;
use ::aide::openapi::{
    Operation, Parameter, ParameterData, ParameterSchemaOrContent, QueryStyle, ReferenceOr,
    Response, SchemaObject,
};
use ::aide::{OperationInput, OperationOutput};
use binder_core::Bindable;

use super::extractors::Describe;
use super::placeholder::{MARK, UNFINISHED, name_for};
use crate::extract::{Form, Json, Patch, Path, Query};
use crate::{Input, Problem, Submitted, Valid};

/// For an `Option` of the extractor, aide then makes the parameter optional.
fn leave_placeholder<E: Describe>(operation: &mut Operation) {
    let any = SchemaObject { json_schema: Default::default(), external_docs: None, example: None };
    let parameter_data = ParameterData {
        name: name_for::<E>(),
        description: Some(UNFINISHED.to_owned()),
        required: true,
        deprecated: None,
        format: ParameterSchemaOrContent::Schema(any),
        example: None,
        examples: Default::default(),
        explode: None,
        extensions: [(MARK.to_owned(), true.into())].into(),
    };
    operation.parameters.push(ReferenceOr::Item(Parameter::Query {
        parameter_data,
        allow_reserved: false,
        style: QueryStyle::Form,
        allow_empty_value: None,
    }));
}

macro_rules! inputs {
    ($($extractor:ident),*) => {$(
        impl<T: Bindable> OperationInput for $extractor<T> {
            fn operation_input(_: &mut GenContext, operation: &mut Operation) {
                leave_placeholder::<Self>(operation);
            }
        }
    )*};
}

inputs!(Form, Json, Patch, Path, Query, Submitted, Valid);

impl OperationInput for Input {
    fn operation_input(_: &mut GenContext, operation: &mut Operation) {
        leave_placeholder::<Self>(operation);
    }
}

macro_rules! outputs {
    ($($response:ident),*) => {$(
        /// As axum's own, for a `T` that is `JsonSchema`.
        impl<T> OperationOutput for $response<T>
        where
            axum::$response<T>: OperationOutput,
        {
            type Inner = T;

            fn operation_response(
                context: &mut GenContext,
                operation: &mut Operation,
            ) -> Option<Response> {
                axum::$response::<T>::operation_response(context, operation)
            }

            /// Without the rejections of axum's extractor, which aide can be told to add.
            fn inferred_responses(
                context: &mut GenContext,
                operation: &mut Operation,
            ) -> Vec<(Option<u16>, Response)> {
                let response = Self::operation_response(context, operation);
                Vec::from_iter(response.map(|response| (Some(200), response)))
            }
        }
    )*};
}

outputs!(Form, Json);

/// A handler that returns one has found errors in fields.
impl OperationOutput for Problem {
    type Inner = Self;

    fn operation_response(_: &mut GenContext, _: &mut Operation) -> Option<Response> {
        let extensions = [(MARK.to_owned(), true.into())].into();
        Some(Response { description: UNFINISHED.to_owned(), extensions, ..Response::default() })
    }

    fn inferred_responses(
        context: &mut GenContext,
        operation: &mut Operation,
    ) -> Vec<(Option<u16>, Response)> {
        Vec::from_iter(Self::operation_response(context, operation).map(|it| (Some(422), it)))
    }
}
