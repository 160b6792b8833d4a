//! The first reading of the site: how its pages and scripts refer to its CSS.

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::sync::{Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::files::{File, Kind};
use super::log::lock;
use super::run::Run;
use crate::cli::failure::Failure;
use crate::cli::terminal::name_of;
use crate::diagnostic::Code;
use crate::load::url;
use crate::passes::purge::{Vocabulary, may_share_names};
use crate::site::deploy::{
    Address, InlineCss, digests_in, digests_of, imports_of, tested_style_values,
};

#[derive(Default)]
pub(super) struct Survey {
    /// The place of each stylesheet among the site's stylesheets, by its name.
    sheets: FxHashMap<String, usize>,
    /// The stylesheets that a link or an import leads to.
    linked: FxHashSet<usize>,
    /// The ends of stylesheets' names that stand where they are not rewritten, as in a script.
    mentioned: FxHashSet<String>,
    /// The digests that stand where they are not rewritten.
    pinned: FxHashSet<String>,
    /// What selectors look for in `style` attributes.
    tested_values: FxHashSet<String>,
    /// For each distinct `<style>`, by its hash, the first page that has it.
    style_pages: FxHashMap<u64, String>,
    pub legacy_encodings: BTreeSet<&'static str>,
    /// A stylesheet is loaded that is not among the site's, and may share its names.
    pub has_foreign_sheet: bool,
    pub vocabulary: Vocabulary,
}

impl Survey {
    pub fn of(run: &Run) -> Result<Survey, Failure> {
        let names = run.of_kind(|kind| kind == Kind::Sheet).into_iter().map(|it| it.name.clone());
        let sheets: FxHashMap<_, _> = names.zip(0..).collect();
        let survey = Mutex::new(Survey { sheets: sheets.clone(), ..Survey::default() });
        let texts = run.of_kind(|kind| matches!(kind, Kind::Page | Kind::Code | Kind::Data));
        run.each(&texts, 1, |file| {
            if file.kind != Kind::Page {
                let (names, digests) = references_in(&String::from_utf8_lossy(&file.read()?));
                lock(&survey).add_references(names, digests);
                return Ok(());
            }
            let markup = run.markup_of(file)?;
            let is_known = |url: &str| sheet_among(&sheets, &markup.address, url).is_some();
            let rest = markup.rest(InlineCss::is_editable, |link| is_known(&link.href.value));
            let (names, digests) = references_in(&rest);
            let mut survey = lock(&survey);
            survey.add_references(names, digests);
            survey.legacy_encodings.extend(markup.legacy_encoding());
            for link in &markup.links {
                if link.is_stylesheet || is_known(&link.href.value) {
                    survey.add_link(run, file, &markup.address, &link.href.value);
                }
            }
            for style in markup.styles.iter().filter(|style| !style.is_attribute) {
                let first =
                    survey.style_pages.entry(FxBuildHasher.hash_one(&style.css)).or_default();
                let is_new = first.is_empty();
                if is_new || file.name < *first {
                    first.clone_from(&file.name);
                }
                survey.add_css(run, file, &markup.address, &style.css, is_new);
            }
            Ok(())
        })?;
        Ok(survey.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    /// Takes note of a stylesheet or a `<style>` in `file`. One that is not new may only lead elsewhere.
    pub fn add_css(&mut self, run: &Run, file: &File, address: &Address, css: &str, is_new: bool) {
        if is_new {
            self.tested_values.extend(tested_style_values(css));
            if run.settings.reads_content() {
                self.vocabulary.add_stylesheet(css);
            }
        }
        if css.contains('@') {
            imports_of(css).iter().for_each(|(_, url)| self.add_link(run, file, address, url));
        }
    }

    fn add_link(&mut self, run: &Run, file: &File, address: &Address, url: &str) {
        if let Some(sheet) = self.sheet_at(address, url) {
            self.linked.insert(sheet);
            return;
        }
        self.add_text(url);
        let is_remote = url.contains("//") && !url::is_local(url);
        // Without `--base`, `/docs/a.css` is most likely the site's `a.css`.
        let path = url::decode(url::path_of(url));
        let is_own =
            path.match_indices('/').any(|(at, _)| self.sheets.contains_key(&path[at + 1..]));
        self.has_foreign_sheet |= if is_remote { may_share_names(url) } else { !is_own };
        if url::is_local(url) {
            let hint = match url.trim().starts_with('/') {
                true => "; if the site is served below a path, name that with --base",
                false => "",
            };
            let name = address.file_of(url).unwrap_or_else(|| url.into());
            let message = format!("the site has no stylesheet {name}{hint}");
            run.log.warn(Code::MissingStylesheet, name_of(&file.path), message);
        }
    }

    /// Takes note of text that is not rewritten.
    pub fn add_text(&mut self, text: &str) {
        let (names, digests) = references_in(text);
        self.add_references(names, digests);
    }

    fn add_references(&mut self, names: Vec<String>, digests: Vec<String>) {
        self.mentioned.extend(names);
        self.pinned.extend(digests);
    }

    /// The place of the stylesheet that `url` leads to.
    pub fn sheet_at(&self, address: &Address, url: &str) -> Option<usize> {
        sheet_among(&self.sheets, address, url)
    }

    /// Whether something may load the stylesheet by a name that cannot be rewritten.
    pub fn needs_old_name(&self, sheet: usize, name: &str) -> bool {
        !self.linked.contains(&sheet)
            || self.mentioned.contains("")
            || references_in(name).0.iter().any(|end| self.mentioned.contains(end))
    }

    /// Whether a script or a server's configuration holds the digest of these bytes.
    pub fn is_pinned(&self, bytes: &[u8]) -> bool {
        !self.pinned.is_empty() && digests_of(bytes).iter().any(|it| self.pinned.contains(it))
    }

    pub fn may_rewrite(&self, style: &InlineCss) -> bool {
        style.is_editable() && !self.is_pinned(style.css.as_bytes())
    }

    /// Whether a selector may look for a part of this `style` attribute.
    pub fn is_tested(&self, css: &str) -> bool {
        !self.tested_values.is_empty() && {
            let css = css.to_lowercase();
            self.tested_values.iter().any(|value| css.contains(value))
        }
    }

    /// Enough pages to have each distinct `<style>`.
    pub fn pages_with_styles<'a>(&self, run: &Run<'a>) -> Vec<&'a File> {
        let names: FxHashSet<_> = self.style_pages.values().collect();
        run.files.iter().filter(|file| names.contains(&file.name)).collect()
    }
}

fn sheet_among(sheets: &FxHashMap<String, usize>, address: &Address, url: &str) -> Option<usize> {
    // The hash goes before the extension, which must be spelled plainly for that.
    let is_plain = url::path_of(url).to_ascii_lowercase().ends_with(".css");
    sheets.get(&address.file_of(url)?).copied().filter(|_| is_plain)
}

/// The letters, digits, `-` and `_` before each `.css`, and the digests. A name that code completes,
/// as in `theme + ".css"`, gives an empty one.
fn references_in(text: &str) -> (Vec<String>, Vec<String>) {
    let names = memchr::memchr_iter(b'.', text.as_bytes()).filter_map(|dot| {
        text.get(dot + 1..dot + 4).filter(|it| it.eq_ignore_ascii_case("css"))?;
        // `style.cssText` and jQuery's `.css(…)` name no file.
        if text[dot + 4..].starts_with(|it: char| it.is_ascii_alphanumeric() || it == '(') {
            return None;
        }
        let before = text[..dot]
            .trim_end_matches(|it: char| it.is_ascii_alphanumeric() || "-_".contains(it));
        let name = &text[before.len()..dot];
        // After an escape or a placeholder, any name may be meant: `%20a.css`, `${theme}-dark.css`.
        let is_open = before.ends_with(['}', '%', '$'])
            || name.starts_with(['-', '_']) && before.ends_with(['"', '\'', '`']);
        let is_prose = name.is_empty() && before.ends_with([' ', '*', '>', '\\']);
        (!is_prose).then(|| if is_open { String::new() } else { name.to_ascii_lowercase() })
    });
    (names.collect(), digests_in(text).map(|it| it.1).collect())
}
