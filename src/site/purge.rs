//! Purging, as the library offers it.

use encoding_rs::{UTF_8, WINDOWS_1252};
use regex_lite::RegexBuilder;

use super::SiteError;
use super::encoding::decode_page;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::minify::{Minified, compile_slice, compile_text};
use crate::options::Options;
use crate::passes::purge::{References, Rejected, Usage, references_after_purge};
use crate::pipeline::{self, Change, Job};

/// The names that a site uses, by which its stylesheets are purged.
///
/// ```
/// let mut purge = cssopt::Purge::default();
/// purge.add_content(r#"<p class="note md:w-1/2">"#);
/// purge.safelist("/^is-/")?;
/// let css = r".note{top:0}.gone{top:1px}.md\:w-1\/2{width:50%}.is-open{left:0}";
/// let purged = purge.minify(css, &cssopt::Options::default())?;
/// assert_eq!(purged.code, r".note{top:0}.md\:w-1\/2{width:50%}.is-open{left:0}");
/// assert_eq!(purged.rejected[0].text, ".gone");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Purge {
    pub(crate) usage: Usage,
}

/// A stylesheet that is purged and minified.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Purged {
    /// The stylesheet's text.
    pub code: String,
    /// The version 3 source map as JSON, if [`Options::source_map`] asked for one.
    pub map: Option<String>,
    /// The syntax errors that were recovered from, and other things worth a look.
    pub warnings: Vec<Diagnostic>,
    /// What went, in the order of the source.
    pub rejected: Vec<Rejected>,
    /// What purging and each pass did, if [`Options::explain`] asked for it.
    pub changes: Vec<Change>,
}

impl Purged {
    fn new(
        (Minified { code, map, warnings, changes }, rejected): (Minified, Vec<Rejected>),
    ) -> Purged {
        Purged { code, map, warnings, rejected, changes }
    }
}

impl Purge {
    /// Takes the names in a page, a script or a template of any language.
    pub fn add_content(&mut self, text: &str) {
        self.usage.add_content(text);
    }

    /// As [`Self::add_content`], for a file's bytes. Its `name` tells a template from a page.
    pub fn add_file(&mut self, name: &str, bytes: &[u8]) {
        // UTF-16 without a byte-order mark is ASCII with zeros in between.
        let mut add = |text: &str| self.usage.add_file(name, &text.replace('\0', ""));
        match str::from_utf8(bytes) {
            Ok(text) => add(text),
            Err(_) => {
                let page = decode_page(bytes);
                add(&page.text);
                if page.encoding == UTF_8 {
                    // Its stray bytes are most likely from this code page.
                    add(&WINDOWS_1252.decode(bytes).0);
                }
            }
        }
    }

    /// Counts a name as used, or with `/regex/` or `/regex/i` each name that the expression finds.
    ///
    /// # Errors
    ///
    /// If the regular expression is malformed.
    pub fn safelist(&mut self, entry: &str) -> Result<(), SiteError> {
        let Some(rest) = entry.strip_prefix('/') else {
            self.usage.keep_name(entry);
            let name = entry.strip_prefix(['.', '#']).unwrap_or(entry);
            self.usage.keep_name(&crate::model::escapes::unescape(name));
            return Ok(());
        };
        let invalid =
            |reason: &str| SiteError::new(format!("invalid safelist entry {entry}: {reason}"));
        let Some((pattern, flags @ ("" | "i"))) = rest.rsplit_once('/') else {
            return Err(invalid("a regular expression ends in `/` or `/i`"));
        };
        let built = RegexBuilder::new(pattern).case_insensitive(flags == "i").build();
        self.usage.keep_pattern(built.map_err(|error| invalid(&error.to_string()))?);
        Ok(())
    }

    /// Keeps the keyframes, fonts and custom properties that `css` refers to once it is purged.
    ///
    /// For a site of several stylesheets, call this for each, after the content and the safelist.
    ///
    /// # Errors
    ///
    /// If the stylesheet is past a limit.
    pub fn add_stylesheet(&mut self, css: &str) -> Result<(), Error> {
        let references = self.references_of(css)?;
        self.usage.references.merge(references);
        Ok(())
    }

    pub(crate) fn references_of(&self, css: &str) -> Result<References, Error> {
        let options = Options { preset: crate::options::Preset::Safe, ..Options::default() };
        let loaded = pipeline::load(css, &options, Job::default())?;
        Ok(references_after_purge(loaded.sheet, css, &self.usage))
    }

    /// Drops what the site does not use from a stylesheet, and minifies the rest.
    ///
    /// # Errors
    ///
    /// As for [`minify`](crate::minify).
    pub fn minify(&self, css: &str, options: &Options) -> Result<Purged, Error> {
        let job = Job { purge: Some(&self.usage), ..Job::default() };
        compile_text(css, options, job).map(Purged::new)
    }

    /// As [`Self::minify`], for bytes, which are [decoded](crate::decode) as [`Options::decoding`] says.
    ///
    /// # Errors
    ///
    /// As for [`minify_slice`](crate::minify_slice).
    pub fn minify_slice(&self, bytes: &[u8], options: &Options) -> Result<Purged, Error> {
        let job = Job { purge: Some(&self.usage), ..Job::default() };
        compile_slice(bytes, options, job).map(Purged::new)
    }
}
