//! Reads the stylesheets of a page, linked and inline, with all that they import.

use std::path::PathBuf;

use super::document::{Element, ElementId};
use super::page::read_file;
use super::{Page, SiteError, urls};
use crate::bundle::{Conditions, Import};
use crate::limits::MAX_INPUT_BYTES;
use crate::model::AtRuleKind;
use crate::syntax::{Contents, DecodeOptions, Item, Scanner, decode_stylesheet};

/// Holds the real `media` of a link that loads without blocking.
pub(super) const MEDIA_ATTRIBUTE: &str = "data-cssopt-media";

const MOST_IMPORTS: usize = 4096;
const DEEPEST_IMPORT: usize = 32;

/// A `<link>` or `<style>` that applies to the page.
pub(super) struct Style {
    pub element: ElementId,
    pub media: String,
    /// `None` if it is on another site.
    pub sheet: Option<Sheet>,
}

pub(super) struct Sheet {
    /// The file that messages name.
    pub name: String,
    /// The line of that file on which the text starts.
    pub first_line: usize,
    /// Its address as the page would spell it. Empty for a `<style>`.
    pub url: String,
    pub text: String,
    /// In the order of the text.
    pub imports: Vec<Imported>,
}

pub(super) struct Imported {
    /// The offset of the `@import`.
    pub at: usize,
    pub conditions: Conditions,
    /// `None` if it is on another site, missing, or imports itself.
    pub sheet: Option<Sheet>,
}

impl Sheet {
    pub fn import_at(&self, at: u32) -> Option<&Imported> {
        let found = self.imports.binary_search_by_key(&(at as usize), |import| import.at);
        found.ok().map(|index| &self.imports[index])
    }

    /// This sheet, then those that it imports at any depth.
    pub fn with_imports(&self) -> Vec<&Sheet> {
        let imported = self.imports.iter().filter_map(|import| import.sheet.as_ref());
        std::iter::once(self).chain(imported.flat_map(Sheet::with_imports)).collect()
    }
}

/// In the order of the cascade. What is not read is named in `warnings`.
pub(super) fn read_styles(
    page: &Page,
    warnings: &mut Vec<String>,
) -> Result<Vec<Style>, SiteError> {
    if !page.decoded.is_declared && str::from_utf8(&page.bytes).is_err() {
        let encoding = page.decoded.encoding.name();
        warnings.push(page.note(
            None,
            format!("it is not valid UTF-8 and has no <meta charset>; it was read as {encoding}"),
        ));
    }
    let elements = &page.document.elements;
    let base = elements.iter().filter(|it| it.is(&["base"])).find_map(|it| it.attribute("href"));
    let mut reader = Reader { page, base, warnings, open: Vec::new(), imports: 0, size: 0 };
    let mut preferred_title = None;
    let mut styles = Vec::new();
    for (id, element) in elements.iter().enumerate().filter(|(_, element)| is_style(element)) {
        // Of the sheets that have a title, only those with the first title apply.
        let title = element.attribute("title").filter(|title| !title.is_empty());
        if title.is_some_and(|title| *preferred_title.get_or_insert(title) != title) {
            continue;
        }
        let sheet =
            if element.is(&["link"]) { reader.linked(id)? } else { Some(reader.inline(id)?) };
        let media = element.attribute(MEDIA_ATTRIBUTE).or(element.attribute("media"));
        styles.push(Style { element: id, media: media.unwrap_or_default().into(), sheet });
    }
    Ok(styles)
}

fn is_style(element: &Element) -> bool {
    let has_relation = |name| element.words("rel").any(|word| word.eq_ignore_ascii_case(name));
    let is_link = element.is(&["link"])
        && has_relation("stylesheet")
        && !has_relation("alternate")
        && !element.has("disabled")
        && element.words("href").next().is_some();
    let kind = element.attribute("type").unwrap_or_default().split(';').next().unwrap_or_default();
    (is_link || &*element.name == "style")
        && (kind.is_empty() || kind.eq_ignore_ascii_case("text/css"))
}

struct Reader<'a> {
    page: &'a Page,
    base: Option<&'a str>,
    warnings: &'a mut Vec<String>,
    /// The files that are being read, outermost first.
    open: Vec<PathBuf>,
    imports: usize,
    size: usize,
}

impl Reader<'_> {
    fn linked(&mut self, id: ElementId) -> Result<Option<Sheet>, SiteError> {
        let page = self.page;
        let url = page.document.elements[id].attribute("href").unwrap_or_default().trim();
        let Some(file) = page.file_of(url, self.base) else {
            self.warnings.push(page.note(Some(id), not_local(url)));
            return Ok(None);
        };
        let encoding = page.decoded.is_declared.then(|| page.decoded.encoding.name());
        let (text, encoding) =
            self.read(&file, url, encoding).map_err(|it| page.error(Some(id), it))?;
        self.file(file, url.into(), text, encoding).map(Some)
    }

    fn inline(&mut self, id: ElementId) -> Result<Sheet, SiteError> {
        let (page, element) = (self.page, &self.page.document.elements[id]);
        let first_line = element.tag.as_ref().map_or(1, |tag| page.line_at(tag.end));
        let text = without_ignore_comments(&element.css);
        let sheet =
            Sheet { name: page.name(), first_line, url: String::new(), text, imports: vec![] };
        self.follow_imports(sheet, page.decoded.encoding.name())
    }

    /// The text and the name of its encoding.
    fn read(
        &mut self,
        file: &std::path::Path,
        url: &str,
        fallback: Option<&str>,
    ) -> Result<(String, &'static str), String> {
        let is_absolute = urls::join(self.base.unwrap_or_default(), url).starts_with('/');
        let hint = if is_absolute && !self.page.has_root() {
            "; name the site's folder with --root"
        } else {
            ""
        };
        let failure = |cause| format!("cannot read the stylesheet {}: {cause}", file.display());
        let bytes = read_file(file).map_err(|cause| failure(cause + hint))?;
        let environment_encoding =
            fallback.filter(|name| !name.starts_with("UTF-")).map(Into::into);
        let options =
            DecodeOptions { environment_encoding, guess: true, ..DecodeOptions::default() };
        let decoded = decode_stylesheet(&bytes, &options).map_err(|it| failure(it.to_string()))?;
        self.warnings.extend(decoded.warnings.iter().map(|it| format!("{}:{it}", file.display())));
        let is_misread = !decoded.text.starts_with("@charset")
            && options.environment_encoding.as_deref() == Some(decoded.encoding)
            && str::from_utf8(&bytes).is_ok_and(|text| text != decoded.text);
        if is_misread {
            self.warnings.push(format!(
                "{}: it looks like UTF-8, but browsers read it as {}, like the file that loads it; \
                 start it with @charset \"UTF-8\";",
                file.display(),
                decoded.encoding
            ));
        }
        self.size += bytes.len();
        Ok((without_ignore_comments(&decoded.text), decoded.encoding))
    }

    fn file(
        &mut self,
        file: PathBuf,
        url: String,
        text: String,
        encoding: &str,
    ) -> Result<Sheet, SiteError> {
        let sheet =
            Sheet { name: file.display().to_string(), first_line: 1, url, text, imports: vec![] };
        self.open.push(file);
        let sheet = self.follow_imports(sheet, encoding);
        self.open.pop();
        sheet
    }

    fn follow_imports(&mut self, mut sheet: Sheet, encoding: &str) -> Result<Sheet, SiteError> {
        for (at, Import { url, conditions, .. }) in imports_of(&sheet.text) {
            let line = sheet.first_line + sheet.text[..at].matches('\n').count();
            let note = |message: &str| format!("{}:{line}: {message}", sheet.name);
            self.imports += 1;
            if self.imports > MOST_IMPORTS
                || self.open.len() > DEEPEST_IMPORT
                || self.size > MAX_INPUT_BYTES
            {
                let size = MAX_INPUT_BYTES >> 20;
                return Err(SiteError::new(note(&format!(
                    "the page is past the limit of {MOST_IMPORTS} imports, {DEEPEST_IMPORT} deep, or {size} MiB"
                ))));
            }
            let url = urls::join(&sheet.url, &url);
            let read = match self.page.file_of(&url, self.base) {
                Some(file) if self.open.contains(&file) => Ok(None),
                Some(file) => self.read(&file, &url, Some(encoding)).map(|read| Some((file, read))),
                None => Err(not_local(&url)),
            };
            let imported = match read.inspect_err(|message| self.warnings.push(note(message))) {
                Ok(Some((file, (text, encoding)))) => Some(self.file(file, url, text, encoding)?),
                _ => None,
            };
            sheet.imports.push(Imported { at, conditions, sheet: imported });
        }
        Ok(sheet)
    }
}

fn not_local(url: &str) -> String {
    let start: String = url.chars().take(80).collect();
    format!("the stylesheet {start} is not a local file, so its rules are not read")
}

/// The imports that a browser follows, with their offsets.
pub(crate) fn imports_of(text: &str) -> Vec<(usize, Import)> {
    let mut scanner = Scanner::new(text, Contents::Rules);
    let mut imports = Vec::new();
    while let Ok(Some(item)) = scanner.next_item() {
        match item {
            Item::AtRule { kind: AtRuleKind::Import, name, prelude, has_block: false } => {
                imports.extend(Import::parse(&text[prelude], false).map(|it| (name.start - 1, it)));
            }
            Item::AtRule { kind: AtRuleKind::Layer, has_block: false, .. }
                if imports.is_empty() => {}
            Item::AtRule {
                kind: AtRuleKind::Charset | AtRuleKind::Unknown,
                has_block: false,
                ..
            }
            | Item::Comment(_) => {}
            _ => break,
        }
    }
    imports
}

/// A protected rule is opaque to the parser. Here it must be seen into, and no offset may move.
fn without_ignore_comments(text: &str) -> String {
    const MARK: &str = "cssopt-ignore";
    let mut plain = text.to_owned();
    for (at, _) in text.match_indices(MARK) {
        if text[at + MARK.len()..].trim_start_matches([' ', '\t', '\r', '\n', '*']).starts_with('/')
        {
            plain.replace_range(at..=at, " ");
        }
    }
    plain
}
