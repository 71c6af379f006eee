//! Feeding a streamed body to its reader.

use std::future::ready;
use std::io;
use std::pin::pin;
use std::sync::Arc;

use binder_core::Values;
use futures_util::{Stream, StreamExt, TryStreamExt};
use http::Method;
use http::header::{CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE};
use http::request::Parts;

use crate::read::{BodyReader, Fault, Options};

pub(super) async fn read<B: AsRef<[u8]> + Send + 'static>(
    head: &Parts,
    body: impl Stream<Item = io::Result<B>>,
    options: Options,
) -> Result<Values, Fault> {
    if matches!(head.method, Method::GET | Method::HEAD) {
        return Ok(Values::new());
    }
    let chunks = body.map_err(broken).try_filter(|chunk| ready(!chunk.as_ref().is_empty()));
    let mut chunks = pin!(chunks.peekable());

    // Some clients label every request as JSON, even a DELETE with no body.
    let content_type = head.headers.get(CONTENT_TYPE).map(|value| value.as_bytes());
    let needs_body = matches!(head.method, Method::POST | Method::PUT | Method::PATCH);
    if !(needs_body && content_type.is_some()) && chunks.as_mut().peek().await.is_none() {
        return Ok(Values::new());
    }

    refuse_codings(head)?;
    let mut reader = BodyReader::new(content_type.unwrap_or_default(), options)?;
    let length =
        head.headers.get(CONTENT_LENGTH).and_then(|value| value.to_str().ok()?.parse().ok());
    reader.expect(length.unwrap_or(0))?;

    while let Some(chunk) = chunks.try_next().await? {
        let may_block = reader.may_block(chunk.as_ref().len());
        let push = move || reader.push(chunk.as_ref()).map(|()| reader);
        reader = if may_block { off_the_executor(push).await? } else { push()? };
    }
    reader.finish()
}

fn broken(error: io::Error) -> Fault {
    match error.kind() {
        io::ErrorKind::FileTooLarge => Fault::Capped,
        _ => Fault::CutOff(Some(Arc::new(error))),
    }
}

/// A middleware that decompresses bodies takes the header away.
fn refuse_codings(head: &Parts) -> Result<(), Fault> {
    let mut codings = head.headers.get_all(CONTENT_ENCODING).iter().map(|value| value.as_bytes());
    let coding = codings.find(|name| !name.is_empty() && !name.eq_ignore_ascii_case(b"identity"));
    coding.map_or(Ok(()), |coding| Err(Fault::Coding(Fault::quote(coding))))
}

/// If the request is dropped meanwhile, so is the reader when `work` ends, and with it its files.
async fn off_the_executor(
    work: impl FnOnce() -> Result<BodyReader, Fault> + Send + 'static,
) -> Result<BodyReader, Fault> {
    #[cfg(any(feature = "actix", feature = "axum"))]
    if let Ok(runtime) = tokio::runtime::Handle::try_current() {
        let outcome = runtime.spawn_blocking(work).await;
        return outcome.map_err(|error| Fault::Storage(Arc::new(error.into())))?;
    }
    work()
}
