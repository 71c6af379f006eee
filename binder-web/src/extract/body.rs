//! Feeding a streamed body to its reader.

use std::future::ready;
use std::io;
use std::pin::pin;
use std::sync::Arc;

use futures_util::{Stream, StreamExt, TryStreamExt};

use crate::read::{Accept, Body, BodyReader, Fault, Header, Headers, Options};
use crate::upload::UploadedFile;

pub(super) async fn read<B: AsRef<[u8]> + Send + 'static>(
    headers: &impl Headers,
    body: impl Stream<Item = io::Result<B>>,
    options: Options,
) -> Result<Body, Fault> {
    let chunks = body.map_err(broken).try_filter(|chunk| ready(!chunk.as_ref().is_empty()));
    let mut chunks = pin!(chunks.peekable());

    // Some clients label every request as JSON, even one with no body. A body that is announced is
    // not waited for, since it may be refused unread.
    let length = headers.first(Header::ContentLength);
    let length = length.and_then(|digits| str::from_utf8(digits).ok()?.parse().ok()).unwrap_or(0);
    if options.accept == Accept::Any && length == 0 && chunks.as_mut().peek().await.is_none() {
        return Ok(Body::default());
    }

    refuse_codings(headers)?;
    let content_type = headers.first(Header::ContentType).unwrap_or_default();
    let mut reader = BodyReader::new(content_type, options)?;
    reader.expect(length)?;

    if reader.is_text()
        && let Some(first) = chunks.try_next().await?
    {
        reader.expect(first.as_ref().len() as u64)?;
        if chunks.as_mut().peek().await.is_none() {
            return reader.read_all(first.as_ref());
        }
        reader.push(first.as_ref())?;
    }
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
fn refuse_codings(headers: &impl Headers) -> Result<(), Fault> {
    let mut codings = headers.lines(Header::ContentEncoding);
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
