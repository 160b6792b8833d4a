//! A stylesheet that was read and decoded.

use std::path::PathBuf;

use super::Files;
use crate::diagnostic::Diagnostic;
use crate::syntax::{DecodeOptions, Decoded, decode_stylesheet};

#[derive(Default)]
pub(crate) struct Sheet {
    /// Empty for a `<style>`.
    pub path: PathBuf,
    /// Its address as a page would spell it. Empty for a `<style>`, and where there is no page.
    pub url: String,
    /// What messages call it.
    pub name: String,
    pub text: String,
    /// The size of the file.
    pub bytes: usize,
    pub declares_encoding: bool,
    /// What its imports are read as if they declare nothing, where that is not the usual.
    pub encoding_for_imports: Option<&'static str>,
    /// The encoding that it took from the file that loads it, if it looks like UTF-8 instead.
    pub misread_as: Option<&'static str>,
    /// From decoding.
    pub warnings: Vec<Diagnostic>,
}

impl Sheet {
    pub fn new(path: PathBuf, name: String, decoded: Decoded, bytes: usize) -> Sheet {
        let Decoded { text, encoding, declares_encoding, warnings } = decoded;
        // With a warning, the encoding may be a guess.
        let is_inherited = !encoding.starts_with("UTF") && warnings.is_empty();
        Sheet {
            path,
            name,
            text: text.into_owned(),
            bytes,
            declares_encoding,
            encoding_for_imports: is_inherited.then_some(encoding),
            warnings,
            ..Sheet::default()
        }
    }

    /// Reads a file, or says why it cannot. `inherited` is the encoding of the file that loads it.
    pub fn read(
        path: PathBuf,
        inherited: Option<&str>,
        decoding: &DecodeOptions,
        files: &dyn Files,
    ) -> Result<Sheet, String> {
        let mut decoding = decoding.clone();
        if let Some(inherited) = inherited {
            decoding.environment_encoding = Some(inherited.to_owned());
        }
        let bytes = files.read(&path)?;
        let decoded = decode_stylesheet(&bytes, &decoding).map_err(|error| error.to_string())?;
        let is_misread = inherited == Some(decoded.encoding)
            && !decoded.text.starts_with("@charset")
            && str::from_utf8(&bytes).is_ok_and(|text| text != decoded.text);
        let (name, misread_as) = (files.name(&path), is_misread.then_some(decoded.encoding));
        Ok(Sheet { misread_as, ..Sheet::new(path, name, decoded, bytes.len()) })
    }
}
