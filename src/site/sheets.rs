//! Reads the stylesheets of a page, linked and inline, with all that they import.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::document::{Element, ElementId};
use super::page::{SiteFiles, line_starts};
use super::{Page, SiteError};
use crate::knowledge::Targets;
use crate::limits::MAX_INPUT_BYTES;
use crate::load::{self, Graph, ImportId, ImportRule, Location, Target, Visit, url};
use crate::model::Namespace;
use crate::syntax::{DecodeOptions, without_ignore_comments};

/// Holds the real `media` of a link that loads without blocking.
pub(super) const MEDIA_ATTRIBUTE: &str = "data-cssopt-media";

const MOST_IMPORTS: usize = 4096;
const DEEPEST_IMPORT: usize = 32;
/// Each link or import of a file that the page already has costs that file's memory again.
const MOST_REPEATED_BYTES: usize = 16 << 20;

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
    /// Empty for a `<style>`.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    path: PathBuf,
    /// The line of that file on which the text starts.
    pub first_line: usize,
    /// Its address as the page would spell it. Empty for a `<style>`.
    pub url: String,
    pub text: String,
    /// In the order of the text.
    pub imports: Vec<Imported>,
    /// Those that count, each with the offset of its `@`.
    pub namespaces: Vec<(usize, Namespace)>,
}

pub(super) struct Imported {
    pub rule: ImportRule,
    /// `None` if it is on another site, missing, or imports itself.
    pub sheet: Option<Sheet>,
}

impl Sheet {
    pub fn import_at(&self, at: u32) -> Option<&Imported> {
        let found = self.imports.binary_search_by_key(&(at as usize), |import| import.rule.at);
        found.ok().map(|index| &self.imports[index])
    }

    pub fn has_namespace_at(&self, at: u32) -> bool {
        self.namespaces.binary_search_by_key(&(at as usize), |namespace| namespace.0).is_ok()
    }

    /// This sheet, then those that it imports at any depth.
    pub fn with_imports(&self) -> Vec<&Sheet> {
        let imported = self.imports.iter().filter_map(|import| import.sheet.as_ref());
        std::iter::once(self).chain(imported.flat_map(Sheet::with_imports)).collect()
    }
}

/// In the order of the cascade, with what one of `browsers` imports. What is not read is named in `warnings`.
pub(super) fn read_styles(
    page: &Page,
    browsers: &Targets,
    warnings: &mut Vec<String>,
) -> Result<Vec<Style>, SiteError> {
    page.check_limits()?;
    if !page.decoded.is_declared && str::from_utf8(&page.bytes).is_err() {
        let encoding = page.decoded.encoding.name();
        warnings.push(page.note(
            None,
            format!("it is not valid UTF-8 and has no <meta charset>; it was read as {encoding}"),
        ));
    }
    let elements = &page.document.elements;
    let base = page.base_url();
    let decoding = DecodeOptions { guess: true, ..DecodeOptions::default() };
    let mut reader = Reader {
        page,
        base,
        browsers,
        decoding,
        warnings,
        imports: 0,
        size: 0,
        seen: FxHashSet::default(),
        repeated_bytes: 0,
    };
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

#[cfg(feature = "cli")]
impl Page {
    /// The files that it links or imports as stylesheets. None, if one of them cannot be read.
    pub(crate) fn stylesheet_files(&self) -> Vec<PathBuf> {
        let styles = read_styles(self, &Targets::newest(), &mut Vec::new()).unwrap_or_default();
        let sheets = styles.iter().flat_map(|style| &style.sheet).flat_map(Sheet::with_imports);
        sheets.map(|sheet| sheet.path.clone()).collect()
    }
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
    browsers: &'a Targets,
    decoding: DecodeOptions,
    warnings: &'a mut Vec<String>,
    imports: usize,
    size: usize,
    seen: FxHashSet<PathBuf>,
    repeated_bytes: usize,
}

impl Reader<'_> {
    fn linked(&mut self, id: ElementId) -> Result<Option<Sheet>, SiteError> {
        let page = self.page;
        let url = page.document.elements[id].attribute("href").unwrap_or_default().trim();
        let Some(path) = page.file_of(url, self.base) else {
            self.warnings.push(page.note(Some(id), not_local(url)));
            return Ok(None);
        };
        let encoding = self.page_encoding().filter(|_| page.decoded.is_declared);
        let file = load::Sheet::read(path.clone(), encoding, &self.decoding, &SiteFiles)
            .map_err(|cause| page.error(Some(id), self.unreadable(&path, url, &cause)))?;
        self.with_imports(load::Sheet { url: url.into(), ..file }, 1).map(Some)
    }

    fn inline(&mut self, id: ElementId) -> Result<Sheet, SiteError> {
        let (page, element) = (self.page, &self.page.document.elements[id]);
        let style = load::Sheet {
            name: page.name(),
            text: element.css.to_string(),
            encoding_for_imports: self.page_encoding(),
            ..load::Sheet::default()
        };
        self.with_imports(style, element.tag.as_ref().map_or(1, |tag| page.line_at(tag.end)))
    }

    /// The encoding that the page's stylesheets inherit, unless it is the usual.
    fn page_encoding(&self) -> Option<&'static str> {
        Some(self.page.decoded.encoding.name()).filter(|name| !name.starts_with("UTF-"))
    }

    /// Unfolds the import graph of `entry` into a tree.
    fn with_imports(&mut self, entry: load::Sheet, first_line: usize) -> Result<Sheet, SiteError> {
        let locate = |rule: &ImportRule, importer: &load::Sheet| {
            let url = url::join(&importer.url, &rule.import.url);
            match self.page.file_of(&url, self.base) {
                Some(path) => Location::File { path, url },
                None => Location::External,
            }
        };
        let graph = Graph::load(vec![entry], self.browsers, &self.decoding, &SiteFiles, &locate);
        graph.nodes.iter().for_each(|node| self.warn_of_encoding(&node.sheet));
        let mut current = Sheet { first_line, ..self.sheet(&graph, 0)? };
        let mut importers = Vec::new();
        for visit in graph.walk(0) {
            let (id, sheet) = match visit {
                Visit::Enter(id, node) => {
                    self.count_import(graph.rule(id), &current, importers.len())?;
                    importers.push(std::mem::replace(&mut current, self.sheet(&graph, node)?));
                    continue;
                }
                Visit::Leave(id) => {
                    (id, importers.pop().map(|importer| std::mem::replace(&mut current, importer)))
                }
                Visit::Skip(id) => {
                    self.count_import(graph.rule(id), &current, importers.len())?;
                    let failure = self.failure(&graph, id);
                    self.warnings.extend(failure.map(|it| note(&current, graph.rule(id), &it)));
                    (id, None)
                }
            };
            current.imports.push(Imported { rule: graph.rule(id).clone(), sheet });
        }
        Ok(current)
    }

    fn sheet(&mut self, graph: &Graph, node: usize) -> Result<Sheet, SiteError> {
        let (file, preamble) = (&graph.nodes[node].sheet, &graph.nodes[node].preamble);
        self.size += file.bytes;
        if !self.seen.insert(file.path.clone()) {
            self.repeated_bytes += file.bytes;
        }
        if self.repeated_bytes > MOST_REPEATED_BYTES {
            let (name, size) = (&file.name, MOST_REPEATED_BYTES >> 20);
            let message = format!(
                "loading {name} again is past the limit of {size} MiB of repeated stylesheets"
            );
            return Err(self.page.error(None, message));
        }
        Ok(Sheet {
            name: file.name.clone(),
            path: file.path.clone(),
            first_line: 1,
            url: file.url.clone(),
            text: without_ignore_comments(&file.text),
            imports: Vec::new(),
            namespaces: preamble.namespaces.clone(),
        })
    }

    fn count_import(
        &mut self,
        rule: &ImportRule,
        importer: &Sheet,
        depth: usize,
    ) -> Result<(), SiteError> {
        self.imports += 1;
        if self.imports <= MOST_IMPORTS && depth < DEEPEST_IMPORT && self.size <= MAX_INPUT_BYTES {
            return Ok(());
        }
        let size = MAX_INPUT_BYTES >> 20;
        let message = format!(
            "the page is past the limit of {MOST_IMPORTS} imports, {DEEPEST_IMPORT} deep, or {size} MiB"
        );
        Err(SiteError::new(note(importer, rule, &message)))
    }

    /// Why the rules of an import are not read, if a browser would have any.
    fn failure(&self, graph: &Graph, id: ImportId) -> Option<String> {
        match graph.target(id) {
            Target::Sheet(_) | Target::Empty => None,
            Target::External => Some(not_local(graph.rule(id).import.url.trim())),
            Target::Missing(message) => Some(message.clone()),
            Target::Unreadable { path, url, cause } => Some(self.unreadable(path, url, cause)),
        }
    }

    fn unreadable(&self, path: &Path, url: &str, cause: &str) -> String {
        let is_absolute = url::join(self.base.unwrap_or_default(), url).starts_with('/');
        let lacks_root = is_absolute && !self.page.has_root() && !path.is_file();
        let hint = match (lacks_root, is_absolute && !path.is_file()) {
            (true, _) => "; name the site's folder with --root",
            (_, true) => "; if the site is served below a path, name that with --base",
            _ => "",
        };
        format!("cannot read the stylesheet {}: {cause}{hint}", path.display())
    }

    fn warn_of_encoding(&mut self, load::Sheet { name, warnings, misread_as, .. }: &load::Sheet) {
        self.warnings.extend(warnings.iter().map(|warning| format!("{name}:{warning}")));
        self.warnings.extend(misread_as.map(|encoding| {
            format!(
                "{name}: it looks like UTF-8, but browsers read it as {encoding}, like the file \
                 that loads it; start it with @charset \"UTF-8\";"
            )
        }));
    }
}

/// `message` behind the file and line of an import.
fn note(importer: &Sheet, rule: &ImportRule, message: &str) -> String {
    let line = importer.first_line + line_starts(&importer.text[..rule.at]).len();
    format!("{}:{line}: {message}", importer.name)
}

fn not_local(url: &str) -> String {
    let start: String = url.chars().take(80).collect();
    format!("the stylesheet {start} is not a local file, so its rules are not read")
}
