//! `multer`, driven by hand.
//!
//! Left to pull from a stream, `multer` buffers all that is ready, and any amount of preamble or
//! headers. It also wants the stream to be `Send`, which actix-web's is not. Handing it one slice
//! at a time solves all three.

use std::convert::Infallible;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};

use futures_util::stream::{self, Stream};
use http::HeaderMap;

use crate::read::Fault;
use crate::read::text::refuse_wide_text;

/// The bytes that may lie between the content of two parts, before the first or after the last.
const MAX_FRAMING: usize = 16 * 1024;
const SLICE: usize = 16 * 1024;

pub(super) enum Event<'a> {
    Start(&'a HeaderMap),
    Content(&'a [u8]),
    End,
}

pub(super) type Sink<'a> = dyn FnMut(Event<'_>) -> Result<(), Fault> + 'a;

pub(super) struct Parser {
    multipart: multer::Multipart<'static>,
    inbox: Inbox,
    state: State,
    /// The boundary with the two dashes that come before it.
    delimiter: String,
    /// The bytes handed over since a part last began or had content.
    framing: usize,
}

enum State {
    Preamble,
    /// `opening` is the start of the content, up to the length of a delimiter.
    Part {
        field: Box<multer::Field<'static>>,
        opening: Vec<u8>,
    },
    Between,
    Epilogue,
}

#[derive(Clone, Default)]
struct Inbox(Arc<Mutex<Option<Vec<u8>>>>);

impl Inbox {
    fn lock(&self) -> MutexGuard<'_, Option<Vec<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Parser {
    pub(super) fn new(boundary: String) -> Self {
        let inbox = Inbox::default();
        let source = inbox.clone();
        let slices = stream::poll_fn(move |_| match source.lock().take() {
            Some(slice) => Poll::Ready(Some(Ok::<_, Infallible>(slice))),
            None => Poll::Pending,
        });
        let delimiter = format!("--{boundary}");
        let multipart = multer::Multipart::new(slices, boundary);
        Self { multipart, inbox, state: State::Preamble, delimiter, framing: 0 }
    }

    /// The most bytes that may have been pushed and not yet come out as content.
    pub(super) fn most_held_back(&self) -> usize {
        self.delimiter.len() + "\r\n".len()
    }

    pub(super) fn push(&mut self, bytes: &[u8], sink: &mut Sink<'_>) -> Result<(), Fault> {
        if matches!(self.state, State::Preamble) && self.framing == 0 {
            refuse_wide_text(bytes)?;
        }
        for slice in bytes.chunks(SLICE) {
            *self.inbox.lock() = Some(slice.to_vec());
            self.framing += slice.len();
            while self.step(sink)?.is_ready() {}
            if self.framing > MAX_FRAMING {
                return Err(Fault::LongFraming(MAX_FRAMING));
            }
        }
        Ok(())
    }

    pub(super) fn finish(&self) -> Result<(), Fault> {
        match self.state {
            State::Epilogue => Ok(()),
            State::Part { .. } | State::Between => Err(Fault::CutOff(None)),
            State::Preamble => {
                Err(Fault::BoundaryNotFound(Fault::quote(&self.delimiter.as_bytes()[2..])))
            }
        }
    }

    /// `Pending` means that all the bytes so far have been used.
    fn step(&mut self, sink: &mut Sink<'_>) -> Result<Poll<()>, Fault> {
        let context = &mut Context::from_waker(Waker::noop());
        match &mut self.state {
            State::Epilogue => return Ok(Poll::Pending),
            State::Preamble | State::Between => {
                match self.multipart.poll_next_field(context).map_err(fault)? {
                    Poll::Pending => return Ok(Poll::Pending),
                    Poll::Ready(None) => self.state = State::Epilogue,
                    Poll::Ready(Some(field)) => {
                        sink(Event::Start(field.headers()))?;
                        self.state = State::Part { field: Box::new(field), opening: Vec::new() };
                    }
                }
            }
            State::Part { field, opening } => {
                match Pin::new(field).poll_next(context).map_err(fault)? {
                    Poll::Pending => return Ok(Poll::Pending),
                    Poll::Ready(None) => {
                        sink(Event::End)?;
                        self.state = State::Between;
                    }
                    Poll::Ready(Some(content)) => {
                        // With no line for its empty content, a part would swallow the next one.
                        opening.extend(content.iter().take(self.delimiter.len() - opening.len()));
                        if opening == self.delimiter.as_bytes() {
                            return Err(Fault::BoundaryLine);
                        }
                        sink(Event::Content(&content))?;
                    }
                }
            }
        }
        self.framing = 0;
        Ok(Poll::Ready(()))
    }
}

#[expect(clippy::needless_pass_by_value, reason = "it is passed to `map_err`")]
fn fault(error: multer::Error) -> Fault {
    match error {
        // Our stream never ends, so this can only be about what follows a boundary.
        multer::Error::IncompleteStream => Fault::BoundaryLine,
        _ => Fault::PartHeaders,
    }
}
