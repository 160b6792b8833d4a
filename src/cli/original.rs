//! Keeps a write in place from losing what the file holds: a later edit, or text that was misread.

use std::fs::File;
use std::io;
use std::path::Path;

use flate2::{Crc, CrcReader};

use super::failure::Failure;
use super::input::Input;
use crate::diagnostic::Diagnostic;
use crate::syntax::{DecodeOptions, decode};

/// What a file held when it was read. Its time would not do: some tools keep that across an edit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Original {
    length: u64,
    checksum: u32,
}

impl Original {
    pub fn of(bytes: &[u8]) -> Original {
        let mut crc = Crc::new();
        crc.update(bytes);
        Original { length: bytes.len() as u64, checksum: crc.sum() }
    }

    /// For a file that is about to be read in some other way. It takes no memory.
    pub fn at(path: &Path) -> Result<Original, Failure> {
        Original::read(path).map_err(|error| Failure::io("read", path, &error))
    }

    /// For a stylesheet whose decoded text will replace it.
    pub fn of_stylesheet(input: &Input, decoding: &DecodeOptions) -> Result<Original, Failure> {
        match decode(&input.bytes, decoding).warnings.first() {
            Some(doubt) => Err(unsure_encoding(&input.name, doubt)),
            None => Ok(Original::of(&input.bytes)),
        }
    }

    pub fn is_still_at(self, path: &Path) -> bool {
        Original::read(path).is_ok_and(|now| now == self)
    }

    fn read(path: &Path) -> io::Result<Original> {
        let mut reader = CrcReader::new(File::open(path)?);
        let length = io::copy(&mut reader, &mut io::sink())?;
        Ok(Original { length, checksum: reader.crc().sum() })
    }
}

/// `doubt` is the decoder's warning, which says what to do.
pub(crate) fn unsure_encoding(name: &str, doubt: &Diagnostic) -> Failure {
    let Diagnostic { line, column, message, .. } = doubt;
    Failure::Message(format!(
        "{name}:{line}:{column}: not rewritten, as its encoding is unsure: {message}"
    ))
}
