//! Reads a file or standard input, within the size limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::failure::Failure;
use super::terminal;
use crate::error::Error;
use crate::minify::read_limited;
use crate::syntax::{DecodeOptions, Decoded, decode_stylesheet};

pub(crate) const STANDARD_INPUT: &str = "<stdin>";

/// The bytes of one stylesheet.
pub(crate) struct Input {
    /// For messages.
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Input {
    /// Reads the file that the user named, or standard input for `None` and `-`.
    pub fn read(path: Option<&Path>) -> Result<Input, Failure> {
        Opened::named(path)?.read()
    }

    /// Reads a file that was found in a folder or named by another file.
    pub fn read_file(path: &Path) -> Result<Input, Failure> {
        Opened::file(path)?.read()
    }

    /// The text, unless the bytes seem to be something other than a stylesheet.
    pub fn decode(&self, options: &DecodeOptions) -> Result<Decoded<'_>, Failure> {
        decode_stylesheet(&self.bytes, options).map_err(|error| self.failure(error))
    }

    pub fn failure(&self, error: Error) -> Failure {
        Failure::File(self.name.clone(), error)
    }
}

/// An input that has not been read yet.
pub(crate) struct Opened {
    pub name: String,
    pub reader: Box<dyn Read>,
    /// Zero if it is not known.
    size: u64,
}

impl Opened {
    /// Opens the file that the user named, or standard input for `None` and `-`.
    pub fn named(path: Option<&Path>) -> Result<Opened, Failure> {
        let Some(path) = file_path(path) else {
            return Ok(Opened {
                name: STANDARD_INPUT.into(),
                reader: Box::new(io::stdin()),
                size: 0,
            });
        };
        if path.is_dir() {
            let name = terminal::name_of(path);
            return Err(Failure::Usage(format!("{name} is a folder; this command takes a file")));
        }
        Opened::file(path)
            .map_err(|failure| if path.exists() { failure } else { failure.into_usage() })
    }

    fn file(path: &Path) -> Result<Opened, Failure> {
        let file = File::open(path).map_err(|error| Failure::io("read", path, &error))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Ok(Opened { name: terminal::name_of(path), reader: Box::new(file), size })
    }

    fn read(self) -> Result<Input, Failure> {
        match read_limited(self.reader, self.size) {
            Ok(bytes) => Ok(Input { name: self.name, bytes }),
            Err(error) => Err(Failure::File(self.name, error)),
        }
    }
}

/// The path, unless it stands for a standard stream.
pub(crate) fn file_path(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| !["-", "/dev/stdin", "/dev/stdout"].iter().any(|it| path.as_os_str() == *it))
}

/// A settings file, as editors save it: UTF-8 or UTF-16, with or without a mark.
pub(crate) fn read_text(path: &Path) -> Result<String, Failure> {
    let input = Input::read_file(path)?;
    let options = DecodeOptions { guess: true, ..DecodeOptions::default() };
    Ok(crate::syntax::decode(&input.bytes, &options).text.into_owned())
}
