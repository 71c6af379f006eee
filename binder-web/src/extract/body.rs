//! Feeding a streamed body to its reader.

use std::future::poll_fn;
use std::io;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::task::{Poll, ready};

use futures_util::{Stream, StreamExt, stream};

use crate::read::{Accept, Body, BodyReader, Fault, Header, Headers, Options};
use crate::upload::UploadedFile;

pub(super) async fn read<B: AsRef<[u8]> + Send + 'static>(
    headers: &impl Headers,
    body: impl Stream<Item = io::Result<B>>,
    options: Options,
) -> Result<Body, Fault> {
    let (mut body, mut first) = (pin!(body), None);

    // Some clients label every request as JSON, even one with no body. A body that is announced is
    // not waited for, since it may be refused unread.
    let length = headers.first(Header::ContentLength);
    let length = length.and_then(|digits| str::from_utf8(digits).ok()?.parse().ok()).unwrap_or(0);
    if options.accept == Accept::Any && length == 0 {
        first = next_chunk(body.as_mut()).await;
        if first.is_none() {
            return Ok(Body::default());
        }
    }

    refuse_codings(headers)?;
    let content_type = headers.first(Header::ContentType).unwrap_or_default();
    let reader = BodyReader::new(content_type, options)?;
    reader.expect(length)?;

    if first.is_none() {
        first = next_chunk(body.as_mut()).await;
    }
    let Some(first) = first.transpose().map_err(broken)? else { return reader.finish() };
    let mut second = None;
    if reader.is_text() {
        reader.expect(first.as_ref().len() as u64)?;
        second = next_chunk(body.as_mut()).await;
        if second.is_none() {
            return reader.read_all(first.as_ref());
        }
    }
    // Boxed, since the usual body has one chunk, and its future is copied whole.
    Box::pin(read_in_chunks(
        reader,
        stream::iter([Ok(first)].into_iter().chain(second)).chain(body),
    ))
    .await
}

/// The next one that is not empty.
fn next_chunk<B: AsRef<[u8]>>(
    mut body: Pin<&mut impl Stream<Item = io::Result<B>>>,
) -> impl Future<Output = Option<io::Result<B>>> {
    poll_fn(move |context| {
        loop {
            match ready!(body.as_mut().poll_next(context)) {
                Some(Ok(chunk)) if chunk.as_ref().is_empty() => {}
                next => return Poll::Ready(next),
            }
        }
    })
}

async fn read_in_chunks<B: AsRef<[u8]> + Send + 'static>(
    mut reader: BodyReader,
    body: impl Stream<Item = io::Result<B>>,
) -> Result<Body, Fault> {
    let mut body = pin!(body);
    while let Some(chunk) = next_chunk(body.as_mut()).await.transpose().map_err(broken)? {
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
