//! Chooses critical CSS from what a browser shows on a page's first screen.
//!
//! The guess is checked: the page is laid out again with only its critical CSS, and if anything on
//! the first screen has moved, the rules of more elements are taken.

use std::path::PathBuf;

use html5ever::QualName;
use serde::Deserialize;

use super::critical::{Critical, CriticalOptions, Inliner};
use super::document::{Document, Element};
use super::matching::Index;
use super::{Page, SiteError};

/// A page for the browser to load.
pub(crate) struct Load<'a> {
    /// The folders that a server of the site would search.
    pub folders: Vec<PathBuf>,
    /// The page's path below the first of them.
    pub path: PathBuf,
    pub html: &'a [u8],
    pub charset: &'static str,
    pub runs_scripts: bool,
}

/// Gives a snapshot for each viewport, or the reason why it cannot.
pub(crate) type Measure<'a> = dyn FnMut(Load) -> Result<Vec<Snapshot>, String> + 'a;

/// How near an element is to the first screen. `first-screen.mjs` has the same numbers.
#[derive(Clone, Copy)]
enum Need {
    Seen = 0,
    /// Past the fold, but in a grid, a row or a table that starts before it.
    Beside = 1,
    Below = 2,
}

/// The page as the browser holds it, which scripts may have changed.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Snapshot {
    elements: Vec<SeenElement>,
    is_quirky: bool,
    /// Equal when the first screen is laid out the same.
    layout: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SeenElement {
    parent: Option<usize>,
    /// The namespace and the local name.
    name: [String; 2],
    attributes: Vec<([String; 2], String)>,
    has_text: bool,
    need: u8,
}

impl Snapshot {
    fn document(&self) -> Document {
        let name =
            |[space, local]: &[String; 2]| QualName::new(None, (**space).into(), (**local).into());
        let mut document = Document { elements: Vec::new(), is_quirky: self.is_quirky };
        for (id, seen) in self.elements.iter().enumerate() {
            let attributes = seen.attributes.iter().map(|it| (name(&it.0), it.1.clone())).collect();
            let element =
                Element::new(name(&seen.name), attributes, seen.parent.filter(|&it| it < id));
            document.push(Element { has_text: seen.has_text, ..element });
        }
        document
    }

    fn needed(&self, need: Need) -> Vec<usize> {
        (0..self.elements.len()).filter(|&id| self.elements[id].need <= need as u8).collect()
    }
}

impl Page {
    /// As [`Page::critical`], with only the rules for the first screen of each viewport.
    pub(crate) fn critical_for_first_screen(
        &self,
        options: &CriticalOptions,
        measure: &mut Measure,
    ) -> Result<Critical, SiteError> {
        self.inline(options, |inliner| first_screen(inliner, measure))
    }
}

/// The critical CSS of each deferred stylesheet.
fn first_screen(inliner: &Inliner, measure: &mut Measure) -> Result<Vec<String>, SiteError> {
    let page = inliner.page;
    let mut measure = |html: &[u8], runs_scripts| {
        let (folders, segments) = page.place_in_site();
        let (path, charset) = (segments.iter().collect(), page.decoded.encoding.name());
        measure(Load { folders, path, html, charset, runs_scripts })
            .map_err(|reason| page.error(None, reason))
    };
    let loaded = measure(&page.bytes, true)?;
    // The first paint may come before the scripts have run.
    let has_scripts = page.document.elements.iter().any(|element| element.is(&["script"]));
    let parsed = if has_scripts { measure(&page.bytes, false)? } else { Vec::new() };
    let snapshots = || loaded.iter().chain(&parsed);
    let documents: Vec<_> = snapshots().map(Snapshot::document).collect();
    let css_for = |need| {
        let indexes = snapshots().zip(&documents).enumerate();
        let indexes =
            indexes.map(|(at, (seen, document))| Index::new(document, seen.needed(need), at));
        inliner.css_for(&indexes.collect::<Vec<_>>())
    };
    let mut failed = None;
    for need in [Need::Seen, Need::Beside] {
        let css = css_for(need)?;
        if failed.as_ref() == Some(&css) {
            continue;
        }
        let trial = measure(&inliner.page_without_sheets(&css), true)?;
        if trial.iter().zip(&loaded).all(|(trial, loaded)| trial.layout == loaded.layout) {
            return Ok(css);
        }
        failed = Some(css);
    }
    css_for(Need::Below)
}
