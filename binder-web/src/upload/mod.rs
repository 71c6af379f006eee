//! Uploaded files.

mod safe_name;
mod spool;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fmt, fs};

use binder_core::__private::{ReadBytes, Upload};
use binder_core::{Bindable, BoxError, Scalar, ScalarKind, Shape};
use encoding_rs::{Encoding, UTF_8};

pub(crate) use spool::{Spool, Stored};

use crate::charset;

/// A file from a multipart request.
///
/// Use it as a field's type, alone or in an `Option` or list. A large file is held in temporary
/// storage, which is removed when the last clone, and the input that it came from, are dropped.
///
/// ```
/// use binder_core::{Bindable, Binder};
/// use binder_web::UploadedFile;
///
/// #[derive(Bindable)]
/// struct Application {
///     letter: UploadedFile,
///     photo: Option<UploadedFile>,
/// }
///
/// let body = "--x\r\n\
///     Content-Disposition: form-data; name=\"letter\"; filename=\"../my %22letter%22.txt\"\r\n\
///     \r\n\
///     Dear all\r\n\
///     --x--\r\n";
/// let values = binder_web::read_bytes("multipart/form-data; boundary=x", body.as_bytes())?;
/// let application = Binder::<Application>::new().construct(values).into_result()?;
///
/// assert_eq!(application.letter.file_name(), "../my \"letter\".txt");
/// assert_eq!(application.letter.safe_file_name(), "my _letter_.txt");
/// assert_eq!(application.letter.bytes()?, b"Dear all");
/// assert!(application.photo.is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct UploadedFile(Arc<ReceivedFile>);

struct ReceivedFile {
    file_name: String,
    content_type: Option<String>,
    /// What a text field reads the content as, unless it starts with a byte-order mark.
    charset: &'static Encoding,
    content: Stored,
    /// The content of a file on disk, from when it is loaded until it is bound.
    loaded: Mutex<Option<Vec<u8>>>,
}

impl UploadedFile {
    /// A file that was uploaded earlier, for a stored value that is loaded from a database. An edit
    /// form shows its name, and keeps it if no other is chosen.
    ///
    /// ```
    /// use binder_web::UploadedFile;
    ///
    /// let file = UploadedFile::from_bytes("May.pdf", Some("application/pdf"), b"%PDF".to_vec());
    /// assert_eq!((file.file_name(), file.size()), ("May.pdf", 4));
    /// ```
    pub fn from_bytes(file_name: &str, content_type: Option<&str>, content: Vec<u8>) -> Self {
        let content_type = content_type.map(str::to_owned);
        Self::new(file_name.to_owned(), content_type, UTF_8, Stored::Memory(content))
    }

    pub(crate) fn new(
        file_name: String,
        content_type: Option<String>,
        charset: &'static Encoding,
        content: Stored,
    ) -> Self {
        Self(Arc::new(ReceivedFile {
            file_name,
            content_type,
            charset,
            content,
            loaded: Mutex::default(),
        }))
    }

    /// Reads the content now, so that binding it to bytes or text will not block.
    pub(crate) fn load(&self) -> io::Result<()> {
        *self.loaded() = Some(self.bytes()?);
        Ok(())
    }

    fn loaded(&self) -> MutexGuard<'_, Option<Vec<u8>>> {
        self.0.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The name that the client gave. It may hold a path or any character, so to name a file on
    /// disk use [`safe_file_name`](Self::safe_file_name).
    pub fn file_name(&self) -> &str {
        &self.0.file_name
    }

    /// The name as one path component that is valid on Unix and Windows: never empty, at most 255
    /// bytes, with no directory, leading dot, control character or device name.
    ///
    /// Two uploads may still have the same name.
    pub fn safe_file_name(&self) -> String {
        safe_name::safe_name(self.file_name())
    }

    /// The content type that the client declared, in lower case and without parameters. Nothing
    /// checks it against the content.
    pub fn content_type(&self) -> Option<&str> {
        self.0.content_type.as_deref()
    }

    /// The size in bytes.
    pub fn size(&self) -> u64 {
        self.0.content.size()
    }

    /// Reads the whole content into memory. Like [`open`](Self::open), it may block on the disk.
    pub fn bytes(&self) -> io::Result<Vec<u8>> {
        match &self.0.content {
            Stored::Memory(bytes) => Ok(bytes.clone()),
            Stored::Disk { path, .. } => fs::read(path),
        }
    }

    /// Reads the content from its start.
    pub fn open(&self) -> io::Result<impl Read + Send + '_> {
        let reader: Box<dyn Read + Send> = match &self.0.content {
            Stored::Memory(bytes) => Box::new(bytes.as_slice()),
            Stored::Disk { path, .. } => Box::new(File::open(path)?),
        };
        Ok(reader)
    }

    /// Copies the content to a new file. If `path` exists already, it is left alone and the error
    /// is [`AlreadyExists`](io::ErrorKind::AlreadyExists).
    pub fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        io::copy(&mut self.open()?, &mut File::create_new(path)?).map(drop)
    }
}

impl fmt::Debug for UploadedFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("UploadedFile")
            .field("file_name", &self.file_name())
            .field("content_type", &self.content_type())
            .field("size", &self.size())
            .finish_non_exhaustive()
    }
}

impl Bindable for UploadedFile {
    const SHAPE: &'static Shape = &Shape::scalar::<Self>("UploadedFile");
}

/// No text is a file. A file prints as its name.
impl Scalar for UploadedFile {
    const KIND: ScalarKind = ScalarKind::File;

    fn parse(_: &str) -> Result<Self, BoxError> {
        Err("text was sent, not a file; a form needs enctype=\"multipart/form-data\"".into())
    }

    fn print(&self) -> String {
        self.file_name().to_owned()
    }

    fn same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

#[doc(hidden)]
impl ReadBytes for UploadedFile {
    fn bytes(&self) -> io::Result<Vec<u8>> {
        let loaded = self.loaded().take();
        loaded.map_or_else(|| self.bytes(), Ok)
    }

    fn text(&self) -> io::Result<Option<String>> {
        let bytes = ReadBytes::bytes(self)?;
        let (charset, content) = charset::strip_mark(&bytes).unwrap_or((self.0.charset, &bytes));
        Ok(charset::decode(charset, content).map(String::from))
    }

    fn name(&self) -> Option<&str> {
        Some(self.file_name())
    }
}

#[doc(hidden)]
impl Upload for UploadedFile {
    fn file_name(&self) -> &str {
        self.file_name()
    }

    fn content_type(&self) -> Option<&str> {
        self.content_type()
    }

    fn size(&self) -> u64 {
        self.size()
    }
}
