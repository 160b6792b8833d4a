//! Puts rules into a `data:` URL, so that an import can stand for them where no rule may.

use std::cell::OnceCell;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use rustc_hash::{FxHashMap, FxHashSet};

use super::references::References;
use super::splice::Splice;
use super::steps::{PartId, import};
use super::{Note, Sheet};
use crate::diagnostic::Code;
use crate::error::Error;
use crate::options::Options;
use crate::pipeline::{self, Job};

/// What would end the URL, its string or a `<style>` around it, and the sign of an escape.
const ESCAPED: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b'"').add(b'\\').add(b'<');

pub(super) struct Carrier<'a> {
    sheets: &'a [Sheet],
    options: &'a Options,
    /// The custom properties that hold a URL without a scheme, directly or through others.
    url_holders: OnceCell<FxHashSet<String>>,
    pub notes: Vec<Note>,
    /// All the rules that are carried.
    pub text: String,
}

impl<'a> Carrier<'a> {
    pub fn new(sheets: &'a [Sheet], options: &'a Options) -> Self {
        Carrier {
            sheets,
            options,
            url_holders: OnceCell::new(),
            notes: Vec::new(),
            text: String::new(),
        }
    }

    /// The URL of the minified `contents`, which `cause` makes necessary. `None` if nothing is left of them.
    pub fn url_of(&mut self, contents: &Splice, cause: PartId) -> Result<Option<String>, Note> {
        if let Some(obstacle) = self.obstacle(&contents.text) {
            return Err(self.refusal(cause, &format!("{obstacle} would name no file in one")));
        }
        let trace = |offset, message, topic| {
            let (sheet, at) = contents.origin(offset);
            Note { sheet, at, message, topic }
        };
        let compiled = pipeline::compile(&contents.text, self.options, Job::default());
        let compiled = compiled.map_err(|error| match error {
            Error::Input(it) => trace(it.offset, it.message, None),
            other => trace(0, other.to_string(), None),
        })?;
        self.notes
            .extend(compiled.warnings.into_iter().map(|it| trace(it.offset, it.message, it.topic)));
        let code = compiled.code.trim_ascii_end();
        if code.is_empty() {
            return Ok(None);
        }
        if self.text.is_empty() {
            let (need, advice) = self.explanation(cause);
            let message = format!(
                "{need}, so the bundle holds a `data:` import, which a Content Security Policy must \
                 allow with `style-src data:`; to avoid it, {advice}"
            );
            let topic = Some(Code::DataImport.into());
            self.notes.push(Note { topic, ..Note::at_part(self.sheets, cause, message) });
        }
        self.text.push_str(code);
        let charset = if code.is_ascii() { "" } else { ";charset=utf-8" };
        Ok(Some(format!("data:text/css{charset},{}", utf8_percent_encode(code, ESCAPED))))
    }

    pub fn refusal(&self, cause: PartId, obstacle: &str) -> Note {
        let (need, advice) = self.explanation(cause);
        let message = format!("{need}, which takes a `data:` import, but {obstacle}; {advice}");
        Note::at_part(self.sheets, cause, message)
    }

    /// Why rules must be carried, and what the author can do about it.
    fn explanation(&self, cause: PartId) -> (&'static str, &'static str) {
        match import(self.sheets, cause) {
            Some(_) => (
                "an import that is not inlined must keep its place and its conditions here",
                "move that import to the top of the entry file, or load it with a <link>",
            ),
            None => (
                "these rules need other @namespace rules than those before them",
                "give each namespace a prefix that no other file uses",
            ),
        }
    }

    /// What in `css` depends on the address of its stylesheet.
    fn obstacle(&self, css: &str) -> Option<String> {
        let found = References::of(css);
        if found.holders_of_local_urls().next().is_some() {
            let url =
                found.urls.first().map(|it| &it.url).or(found.unmoved.first().map(|it| &it.0))?;
            return Some(format!("url({url})"));
        }
        let holders = || self.url_holders.get_or_init(|| url_holders(self.sheets));
        let usage = found.uses.iter().find(|usage| holders().contains(&usage.name))?;
        Some(format!("the URL in {}", usage.name))
    }
}

fn url_holders(sheets: &[Sheet]) -> FxHashSet<String> {
    let references: Vec<_> = sheets.iter().map(|sheet| References::of(sheet.as_read())).collect();
    let mut users: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    for usage in references.iter().flat_map(|found| &found.uses) {
        users.entry(&usage.name).or_default().extend(usage.holder.as_deref());
    }
    let mut pending: Vec<&str> =
        references.iter().flat_map(References::holders_of_local_urls).flatten().collect();
    let mut holders = FxHashSet::default();
    while let Some(name) = pending.pop() {
        holders.insert(name.to_owned());
        pending.extend(users.remove(name).into_iter().flatten());
    }
    holders
}
