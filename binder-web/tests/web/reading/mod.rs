//! The framework-neutral layer.

mod choices;
mod encodings;
mod limits;
#[cfg(feature = "axum")]
mod loading;
mod merge_patch;
mod negotiation;
mod parts;
mod row_buttons;
mod setup;
mod uploads;

use binder_core::{Bindable, Binder, BindingResult};
use binder_web::read_bytes;

fn bound<T: Bindable>(content_type: &str, body: impl AsRef<[u8]>) -> T {
    let values = read_bytes(content_type, body.as_ref()).unwrap();
    Binder::new().construct(values).into_result().unwrap()
}

fn errors<T: Bindable>(content_type: &str, body: impl AsRef<[u8]>) -> Vec<String> {
    let values = read_bytes(content_type, body.as_ref()).unwrap();
    listed(Binder::<T>::new().construct(values).result())
}

fn listed(result: &BindingResult) -> Vec<String> {
    result.field_errors().map(|error| format!("{}: {}", error.field(), error.code())).collect()
}

#[track_caller]
fn assert_refused(content_type: &str, body: impl AsRef<[u8]>, status: u16, cause: &str) {
    let error = read_bytes(content_type, body.as_ref()).unwrap_err();
    assert_eq!(error.status(), status, "{error}");
    assert!(error.to_string().contains(cause), "{error}");
}
