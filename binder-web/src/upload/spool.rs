//! Where a file's content goes while it arrives: memory first, then a temporary file.

use std::io::{self, Write};
use std::path::Path;

use tempfile::{NamedTempFile, TempPath};

/// Content that is still arriving.
pub(crate) enum Spool {
    Memory(Vec<u8>),
    Disk { file: NamedTempFile, size: u64 },
}

/// Content that is complete. It keeps no file open, so many uploads need few descriptors.
pub(crate) enum Stored {
    Memory(Vec<u8>),
    Disk { path: TempPath, size: u64 },
}

impl Spool {
    pub(crate) fn new() -> Self {
        Self::Memory(Vec::new())
    }

    /// Appends `bytes`. Memory is taken from `room`, and given back on moving to disk.
    pub(crate) fn write(
        &mut self,
        bytes: &[u8],
        room: &mut usize,
        directory: Option<&Path>,
    ) -> io::Result<()> {
        match self {
            Self::Memory(held) if bytes.len() <= *room => {
                *room -= bytes.len();
                held.extend_from_slice(bytes);
            }
            Self::Memory(held) => {
                let directory = directory.map_or_else(std::env::temp_dir, Path::to_owned);
                let mut file = NamedTempFile::with_prefix_in("binder-upload-", directory)?;
                file.write_all(held)?;
                file.write_all(bytes)?;
                *room += held.len();
                *self = Self::Disk { file, size: (held.len() + bytes.len()) as u64 };
            }
            Self::Disk { file, size } => {
                file.write_all(bytes)?;
                *size += bytes.len() as u64;
            }
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Stored {
        match self {
            Self::Memory(bytes) => Stored::Memory(bytes),
            Self::Disk { file, size } => Stored::Disk { path: file.into_temp_path(), size },
        }
    }
}

impl Stored {
    pub(crate) fn size(&self) -> u64 {
        match self {
            Self::Memory(bytes) => bytes.len() as u64,
            Self::Disk { size, .. } => *size,
        }
    }
}
