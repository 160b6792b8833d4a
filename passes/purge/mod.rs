//! Drops what a site never uses. It needs the site's content, so no preset runs it.
//!
//! `content` finds names, with the help of `fragments`, `markdown` and `frameworks`.
//! `usage` judges selectors by them, `rules` drops the rules that cannot
//! match, and `definitions` drops the keyframes, fonts and custom properties that are then unused.

// Only the command merges content.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod composes;
mod content;
mod definitions;
mod fragments;
mod frameworks;
mod ignored;
mod markdown;
mod remote;
mod rules;
mod usage;
mod vocabulary;
mod words;

use std::borrow::Cow;

use composes::Compositions;
pub(crate) use definitions::{References, drop_definitions};
pub(crate) use ignored::Ignored;
pub(crate) use remote::may_share_names;
pub(crate) use rules::drop_rules;
pub(crate) use usage::Usage;
#[cfg(feature = "cli")]
pub(crate) use vocabulary::Vocabulary;

use crate::diagnostic::Locator;
use crate::model::Stylesheet;

/// Something that purging removed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Rejected {
    /// A selector, the name of a custom property, or an at-rule with its name: `@keyframes spin`.
    pub text: String,
    /// Its byte offset in the stylesheet.
    pub offset: usize,
    /// Its line, from 1.
    pub line: usize,
    /// Its column in characters, from 1.
    pub column: usize,
    /// The imported file that it stood in, if that was bundled.
    pub(crate) file: Option<String>,
}

impl Rejected {
    fn new(text: String, at: u32) -> Rejected {
        Rejected { text, offset: at as usize, line: 0, column: 0, file: None }
    }
}

/// Purges `sheet`, which was read from `source`, and lists what went in the order of the source.
pub(crate) fn purge(sheet: &mut Stylesheet, source: &str, usage: &Usage) -> Vec<Rejected> {
    let usage = &*with_composed(usage, Compositions::of(sheet));
    let ignored = Ignored::find(source);
    let mut rejected = drop_rules(sheet, &ignored, &mut usage.judge());
    let mut references = usage.references.clone();
    references.add(sheet, &ignored, usage);
    rejected.extend(drop_definitions(sheet, &ignored, &references.reachable()));
    rejected.sort_by_key(|rejected| rejected.offset);
    let mut locator = Locator::new(source);
    rejected.iter_mut().for_each(|it| (it.line, it.column) = locator.locate(it.offset));
    rejected
}

/// `usage` with the classes that used ones compose, in this stylesheet or in the site's others.
fn with_composed(usage: &Usage, mut compositions: Compositions) -> Cow<'_, Usage> {
    compositions.merge(usage.references.compositions.clone());
    let mut extended = Cow::Borrowed(usage);
    for class in compositions.composed(|class| usage.has_name(class)) {
        extended.to_mut().keep_name(&class);
    }
    extended
}

/// What `sheet` refers to once it is purged, which the other stylesheets of its site must keep.
pub(crate) fn references_after_purge(
    mut sheet: Stylesheet,
    source: &str,
    usage: &Usage,
) -> References {
    let mut references = References::default();
    references.compositions = Compositions::of(&sheet);
    let usage = &*with_composed(usage, references.compositions.clone());
    let ignored = Ignored::find(source);
    drop_rules(&mut sheet, &ignored, &mut usage.judge());
    references.add(&sheet, &ignored, usage);
    references
}
