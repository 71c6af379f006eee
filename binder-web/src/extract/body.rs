//! Feeding a streamed body to its reader.

use std::future::ready;
use std::io;
use std::pin::pin;
use std::sync::Arc;

use futures_util::{Stream, StreamExt, TryStreamExt};
use http::Method;
use http::header::{CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE};
use http::request::Parts;

use crate::read::{Body, BodyReader, Fault, Options};
use crate::upload::UploadedFile;

pub(super) async fn read<B: AsRef<[u8]> + Send + 'static>(
    head: &Parts,
    body: impl Stream<Item = io::Result<B>>,
    options: Options,
) -> Result<Body, Fault> {
    if matches!(head.method, Method::GET | Method::HEAD) {
        return Ok(Body::default());
    }
    let chunks = body.map_err(broken).try_filter(|chunk| ready(!chunk.as_ref().is_empty()));
    let mut chunks = pin!(chunks.peekable());

    // Some clients label every request as JSON, even one with no body. A body that is announced is
    // not waited for, since it may be refused unread.
    let length =
        head.headers.get(CONTENT_LENGTH).and_then(|value| value.to_str().ok()?.parse().ok());
    let length = length.unwrap_or(0);
    if length == 0 && chunks.as_mut().peek().await.is_none() {
        return Ok(Body::default());
    }

    refuse_codings(head)?;
    let content_type = head.headers.get(CONTENT_TYPE).map(|value| value.as_bytes());
    let mut reader = BodyReader::new(content_type.unwrap_or_default(), options)?;
    reader.expect(length)?;

    while let Some(chunk) = chunks.try_next().await? {
        let may_block = reader.may_block(chunk.as_ref().len());
        let push = move || reader.push(chunk.as_ref()).map(|()| reader);
        reader = if may_block { off_the_executor(push).await? } else { push()? };
    }
    reader.finish()
}

/// Brings files from temporary storage into memory.
pub(super) async fn load(files: Vec<UploadedFile>) -> Result<(), Fault> {
    if files.is_empty() {
        return Ok(());
    }
    let load = move || files.iter().try_for_each(UploadedFile::load);
    off_the_executor(move || load().map_err(|error| Fault::Storage(Arc::new(error)))).await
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

/// If the request is dropped meanwhile, so are the files that `work` holds when it ends.
async fn off_the_executor<R: Send + 'static>(
    work: impl FnOnce() -> Result<R, Fault> + Send + 'static,
) -> Result<R, Fault> {
    #[cfg(any(feature = "actix", feature = "axum"))]
    if let Ok(runtime) = tokio::runtime::Handle::try_current() {
        let outcome = runtime.spawn_blocking(work).await;
        return outcome.map_err(|error| Fault::Storage(Arc::new(error.into())))?;
    }
    work()
}
