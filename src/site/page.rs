//! A page of a site: its bytes, its elements, and the files that its addresses name.

use std::fmt;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::document::{Document, ElementId};
use super::encoding::{DecodedPage, decode_page};
use super::html_limits::Limit;
use super::matching::{Caches, Dialect, List, Matcher, NestingContext, States, Steps};
use super::parse_html::parse_html;
use super::{ElementState, SiteError};
use crate::limits::MAX_INPUT_BYTES;
use crate::load::Files;
use crate::load::url::{self, normalize};

/// An HTML page, parsed as a browser parses it. Its scripts are not run.
///
/// ```
/// let page = cssopt::Page::parse("<ul><li>One<li class=last>Two</ul>");
/// let found = page.select("li + li:not(:has(a))")?;
/// assert_eq!(found[0].to_string(), "li.last");
/// # Ok::<(), cssopt::SiteError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Page {
    path: PathBuf,
    root: Option<PathBuf>,
    /// The path at which the root is served, as in `/docs/`.
    base: String,
    pub(super) bytes: Vec<u8>,
    pub(super) decoded: DecodedPage,
    pub(super) document: Document,
    /// Where the page went past a limit. Then its document is empty.
    exceeded: Option<(usize, Limit)>,
    /// The offset in the text of each line after the first.
    line_starts: Vec<usize>,
}

/// An element of a [`Page`]. It is displayed as `name#id.class`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PageElement {
    /// Its name, such as `a`.
    pub name: String,
    /// Its attributes, as names and values.
    pub attributes: Vec<(String, String)>,
    /// Its place among all elements of the page, from 0.
    pub index: usize,
    /// The line of its start tag, from 1. `None` if it has none, as `tbody` often does.
    pub line: Option<usize>,
}

impl fmt::Display for PageElement {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.name)?;
        for (attribute, sigil) in [("id", '#'), ("class", '.')] {
            let values = self.attributes.iter().filter(|(name, _)| name == attribute);
            for word in values.flat_map(|(_, value)| value.split_ascii_whitespace()) {
                write!(formatter, "{sigil}{word}")?;
            }
        }
        Ok(())
    }
}

impl Page {
    /// Reads a file, in the encoding that its byte-order mark or `<meta>` names.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is past a limit, or is not text.
    pub fn read(path: impl AsRef<Path>) -> Result<Page, SiteError> {
        let path = path.as_ref();
        let failure = |cause| SiteError::new(format!("cannot read {}: {cause}", path.display()));
        let bytes = read_file(path).map_err(failure)?;
        let decoded = decode_page(&bytes);
        if decoded.text.bytes().take(1024).filter(|&byte| byte == 0).count() > 3 {
            return Err(failure("it is binary, or UTF-16 without a byte-order mark".into()));
        }
        let page = Page::new(path.into(), None, bytes, decoded);
        page.check_limits().map(|()| page)
    }

    /// A page that is no file. Its links lead from the working folder.
    pub fn parse(html: &str) -> Page {
        let text = html.strip_prefix('\u{feff}').unwrap_or(html).into();
        let decoded = DecodedPage { text, encoding: encoding_rs::UTF_8, is_declared: false };
        Page::new("page.html".into(), None, html.into(), decoded)
    }

    /// Names the folder from which links such as `/css/site.css` lead. By default it is the page's.
    pub fn with_root(self, root: impl Into<PathBuf>) -> Page {
        Page { root: Some(root.into()), ..self }
    }

    /// Names the URL path at which the root is served. With `/docs/`, the link `/docs/site.css` leads
    /// to `site.css` in the root, and `/site.css` to another site.
    pub fn with_base(self, base: &str) -> Page {
        Page { base: base_path(base), ..self }
    }

    /// The elements that match a list of selectors, in document order.
    ///
    /// # Errors
    ///
    /// If the selector is malformed, or has a pseudo-class that Chromium does not know. If the page
    /// is past a limit.
    pub fn select(&self, selector: &str) -> Result<Vec<PageElement>, SiteError> {
        let found = self.find(selector, &[])?.into_iter();
        Ok(found.filter(|it| it.1.is_empty()).map(|(id, _)| self.element(id)).collect())
    }

    fn new(path: PathBuf, root: Option<PathBuf>, bytes: Vec<u8>, decoded: DecodedPage) -> Page {
        let line_starts = line_starts(&decoded.text);
        let parsed = parse_html(&decoded.text);
        let (exceeded, document) = (parsed.as_ref().err().copied(), parsed.unwrap_or_default());
        Page { path, root, base: "/".into(), bytes, document, exceeded, decoded, line_starts }
    }

    /// The same page with other contents in the same encoding.
    pub(super) fn with_bytes(&self, bytes: Vec<u8>) -> Page {
        let text = self.decoded.encoding.decode_with_bom_removal(&bytes).0.into_owned();
        let decoded = DecodedPage { text, ..self.decoded };
        Page {
            base: self.base.clone(),
            ..Page::new(self.path.clone(), self.root.clone(), bytes, decoded)
        }
    }

    /// Each element that matches while it has `states`, with the pseudo-element that was asked for.
    pub(super) fn find(
        &self,
        selector: &str,
        states: &[ElementState],
    ) -> Result<Vec<(ElementId, String)>, SiteError> {
        let list = List::parse([selector], &NestingContext::default(), &Dialect::chromium());
        let list = list.ok_or_else(|| SiteError::new(format!("invalid selector `{selector}`")))?;
        self.check_limits()?;
        let steps = Steps::for_one_selector(&self.document);
        steps.allow(self.document.elements.len() * list.selectors.len());
        let mut found = Vec::new();
        let mut caches = Caches::default();
        for id in 0..self.document.elements.len() {
            if !states.is_empty() {
                caches = Caches::default();
            }
            let (given, epoch) =
                (States::Given { subject: id, states }, if states.is_empty() { 0 } else { id });
            let matcher = Matcher::new(&self.document, given, epoch, &steps);
            let matching = (list.selectors.iter()).filter(|selector| {
                list.root_of_match(selector, &matcher, id, &mut caches).is_some()
            });
            found.extend(matching.map(|selector| (id, selector.pseudo_element())));
        }
        steps.check().map_err(|message| self.error(None, message))?;
        found.sort();
        found.dedup();
        Ok(found)
    }

    /// A page that is past a limit has no elements, which must not pass for an empty page.
    pub(super) fn check_limits(&self) -> Result<(), SiteError> {
        let Some((at, limit)) = self.exceeded else { return Ok(()) };
        Err(SiteError::new(format!("{}:{}: {}", self.name(), self.line_at(at), limit.message())))
    }

    pub(super) fn element(&self, index: ElementId) -> PageElement {
        let element = &self.document.elements[index];
        let attributes = element.attributes.iter().map(|it| (it.0.local.to_string(), it.1.clone()));
        PageElement {
            name: element.name.to_string(),
            attributes: attributes.collect(),
            index,
            line: element.tag.as_ref().map(|tag| self.line_at(tag.start)),
        }
    }

    pub(super) fn name(&self) -> String {
        self.path.display().to_string()
    }

    pub(super) fn line_at(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) + 1
    }

    /// `message` behind the page's name and the element's line.
    pub(super) fn note(&self, element: Option<ElementId>, message: impl fmt::Display) -> String {
        match element.and_then(|id| self.element(id).line) {
            Some(line) => format!("{}:{line}: {message}", self.name()),
            None => format!("{}: {message}", self.name()),
        }
    }

    pub(super) fn error(
        &self,
        element: Option<ElementId>,
        message: impl fmt::Display,
    ) -> SiteError {
        SiteError::new(self.note(element, message))
    }

    /// The address in `<base href>`.
    pub(super) fn base_url(&self) -> Option<&str> {
        let elements = self.document.elements.iter();
        elements.filter(|it| it.is(&["base"])).find_map(|it| it.attribute("href"))
    }

    /// The file that an address in the page names, unless it is on another site.
    pub(super) fn file_of(&self, url: &str, base: Option<&str>) -> Option<PathBuf> {
        let base = base.filter(|base| !url::path_of(base).is_empty());
        if !url::is_local(url) || !base.is_none_or(url::is_local) {
            return None;
        }
        let url = url::join(base.unwrap_or_default(), url);
        let path = url::decode(url::path_of(&url));
        let own_folder = self.path.parent().unwrap_or(Path::new(""));
        let folder = self.root.as_deref().filter(|_| path.starts_with('/')).unwrap_or(own_folder);
        let below = if path.starts_with('/') { path.strip_prefix(&self.base)? } else { &path };
        Some(normalize(&folder.join(below.trim_start_matches('/'))))
    }

    pub(super) fn has_root(&self) -> bool {
        self.root.is_some()
    }

    /// The folders that a server of the site would search, and the page's path below the first.
    #[cfg(feature = "cli")]
    pub(super) fn place_in_site(&self) -> (Vec<PathBuf>, Vec<String>) {
        let whole = |path: &Path| normalize(&std::path::absolute(path).unwrap_or(path.into()));
        let file = whole(&self.path);
        let above = |levels| file.ancestors().take(levels + 2).last().unwrap_or(&file).to_owned();
        let root = self.root.as_deref().map_or_else(|| above(0), whole);
        let folders = if self.has_root() && file.starts_with(&root) {
            vec![root]
        } else {
            let loaders = self.document.elements.iter().filter(|it| !it.is(&["a", "area"]));
            let addresses =
                loaders.flat_map(|it| [it.attribute("href"), it.attribute("src")]).flatten();
            let levels = addresses.map(|url| url.split('/').take_while(|it| *it == "..").count());
            vec![above(levels.max().unwrap_or(0)), root]
        };
        let below = file.strip_prefix(&folders[0]).unwrap_or(&file);
        let segments = below.iter().map(|name| name.to_string_lossy().into_owned()).collect();
        (folders, segments)
    }
}

/// `/docs/` for `docs`, `/docs` and `https://example.org/docs/`, without escapes.
pub(crate) fn base_path(base: &str) -> String {
    let after_host =
        |(_, rest): (&str, &str)| rest.split_once('/').unwrap_or_default().1.to_owned();
    let path = url::decode(&base.split_once("://").map_or(base.into(), after_host));
    let segments = path.split('/').filter(|segment| !matches!(*segment, "" | "."));
    segments.fold("/".into(), |path, segment| path + segment + "/")
}

/// The offset of each line after the first.
pub(super) fn line_starts(text: &str) -> Vec<usize> {
    let ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes());
    ends.filter(|&at| !text[at..].starts_with("\r\n")).map(|at| at + 1).collect()
}

/// The disk that a page and its stylesheets are on.
pub(super) struct SiteFiles;

impl Files for SiteFiles {
    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        // Opening a pipe would wait for ever. The user may name one as the page, but a page may not.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Err("it is not a regular file".into());
        }
        read_file(path)
    }
}

fn read_file(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let limit = MAX_INPUT_BYTES as u64;
    match std::fs::File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes)) {
        Ok(length) if length > MAX_INPUT_BYTES => Err(crate::error::Error::TooLarge.to_string()),
        Ok(_) => Ok(bytes),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            Err("there is no such file".into())
        }
        Err(error) => Err(error.kind().to_string()),
    }
}
