//! The main job, as the library offers it.

use std::io::{Read, Write};

use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::limits::MAX_INPUT_BYTES;
use crate::options::Options;
use crate::passes::purge::Rejected;
use crate::pipeline::{self, Change, Compiled, Job};
use crate::source_map;
use crate::syntax::decode_stylesheet;

/// A minified stylesheet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Minified {
    /// The stylesheet's text.
    pub code: String,
    /// The version 3 source map as JSON, if [`Options::source_map`] asked for one. `code` does not link it.
    pub map: Option<String>,
    /// The syntax errors that were recovered from, and other things worth a look.
    pub warnings: Vec<Diagnostic>,
    /// What each pass did, if [`Options::explain`] asked for it. They are ordered by pass, then by place.
    pub changes: Vec<Change>,
}

/// Minifies a stylesheet.
///
/// Broken CSS is no error: it is read as a browser reads it, with a warning for each fault.
///
/// ```
/// let minified = cssopt::minify("a { color: red; }", &cssopt::Options::default())?;
/// assert_eq!(minified.code, "a{color:red}");
/// # Ok::<(), cssopt::Error>(())
/// ```
///
/// # Errors
///
/// If the input is past a limit, or the options name a pass that does not exist.
pub fn minify(css: &str, options: &Options) -> Result<Minified, Error> {
    Ok(compile_text(css, options, Job::default())?.0)
}

/// Minifies a stylesheet's bytes, which are [decoded](crate::decode) as [`Options::decoding`] says.
///
/// ```
/// let minified = cssopt::minify_slice(b"a { top: 1px }", &cssopt::Options::default())?;
/// assert_eq!(minified.code, "a{top:1px}");
/// # Ok::<(), cssopt::Error>(())
/// ```
///
/// # Errors
///
/// As for [`minify`], and if the bytes seem not to be CSS.
pub fn minify_slice(bytes: &[u8], options: &Options) -> Result<Minified, Error> {
    Ok(compile_slice(bytes, options, Job::default())?.0)
}

/// The result, and what a purge in `job` removed.
pub(crate) fn compile_slice(
    bytes: &[u8],
    options: &Options,
    job: Job,
) -> Result<(Minified, Vec<Rejected>), Error> {
    let decoded = decode_stylesheet(bytes, &options.decoding)?;
    let job = Job { declares_encoding: decoded.declares_encoding, ..job };
    let (mut minified, rejected) = compile_text(&decoded.text, options, job)?;
    minified.warnings.splice(0..0, decoded.warnings);
    minified.warnings.retain(|warning| !warning.is_ignored(&options.ignore));
    Ok((minified, rejected))
}

/// As [`compile_slice`], for text.
pub(crate) fn compile_text(
    css: &str,
    options: &Options,
    job: Job,
) -> Result<(Minified, Vec<Rejected>), Error> {
    let job = Job { wants_mappings: options.source_map.is_some(), ..job };
    let Compiled { code, mut warnings, mappings, rejected, changes, .. } =
        pipeline::compile(css, options, job)?;
    let map = (options.source_map.as_ref())
        .map(|wanted| source_map::for_text(css, &code, &mappings, wanted, &mut warnings));
    warnings.retain(|warning| !warning.is_ignored(&options.ignore));
    Ok((Minified { code, map, warnings, changes }, rejected))
}

/// Minifies all that `input` holds, writes it to `output` as UTF-8, and returns the warnings.
///
/// The bytes are [decoded](crate::decode) as [`Options::decoding`] says. If [`Options::source_map`]
/// asks for a map, the output ends in a comment that holds it as a `data:` URL.
///
/// ```
/// let input: &[u8] = b"@charset \"latin1\"; a { content: \"\xe9\"; }";
/// let mut output = Vec::new();
/// let warnings = cssopt::minify_reader(input, &mut output, &cssopt::Options::default())?;
/// assert_eq!(output, "@charset \"UTF-8\";a{content:\"é\"}".as_bytes());
/// assert!(warnings.is_empty());
/// # Ok::<(), cssopt::Error>(())
/// ```
///
/// # Errors
///
/// As for [`minify`], and if reading or writing fails or the bytes seem not to be CSS. Nothing is
/// written before the whole result is ready.
pub fn minify_reader(
    input: impl Read,
    mut output: impl Write,
    options: &Options,
) -> Result<Vec<Diagnostic>, Error> {
    let Minified { mut code, map, warnings, .. } = minify_slice(&read_limited(input, 0)?, options)?;
    if let Some(map) = map {
        source_map::append_link(&mut code, &source_map::data_url(&map));
    }
    output.write_all(code.as_bytes())?;
    output.flush()?;
    Ok(warnings)
}

#[cfg(feature = "cli")]
pub(crate) fn minify_bytes(bytes: &[u8], options: &Options, job: Job) -> Result<Compiled, Error> {
    let decoded = decode_stylesheet(bytes, &options.decoding)?;
    let job = Job { declares_encoding: decoded.declares_encoding, ..job };
    let compiled = pipeline::compile(&decoded.text, options, job)?;
    Ok(with_decoding_warnings(compiled, decoded.warnings, options))
}

/// As [`minify_bytes`], in less memory.
#[cfg(feature = "cli")]
pub(crate) fn minify_owned(
    mut bytes: Vec<u8>,
    options: &Options,
    job: Job,
) -> Result<Compiled, Error> {
    let decoded = decode_stylesheet(&bytes, &options.decoding)?;
    let job = Job { declares_encoding: decoded.declares_encoding, ..job };
    let warnings = decoded.warnings;
    let source = match decoded.text {
        // UTF-8, perhaps behind a byte-order mark.
        std::borrow::Cow::Borrowed(text)
            if bytes.as_ptr_range().end == text.as_bytes().as_ptr_range().end =>
        {
            let mark = bytes.len() - text.len();
            bytes.drain(..mark);
            String::from_utf8(bytes).map_err(std::io::Error::other)?
        }
        text => text.into_owned(),
    };
    Ok(with_decoding_warnings(pipeline::compile_owned(source, options, job)?, warnings, options))
}

#[cfg(feature = "cli")]
fn with_decoding_warnings(
    mut compiled: Compiled,
    warnings: Vec<Diagnostic>,
    options: &Options,
) -> Compiled {
    compiled.warnings.splice(0..0, warnings);
    compiled.warnings.retain(|warning| !warning.is_ignored(&options.ignore));
    compiled
}

/// Reads to the end, or to just past the size limit. `expected` is the size, or zero if unknown.
pub(crate) fn read_limited(input: impl Read, expected: u64) -> Result<Vec<u8>, Error> {
    let limit = MAX_INPUT_BYTES as u64;
    if expected > limit {
        return Err(Error::TooLarge);
    }
    // The spare byte lets the read that finds the end do so without growing the buffer.
    let mut bytes = Vec::with_capacity(expected as usize + 1);
    input.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_INPUT_BYTES { Err(Error::TooLarge) } else { Ok(bytes) }
}
