//! A stylesheet as a tree that loses nothing of its source.

mod build;
mod edit;
mod node;
mod walk;

use std::fmt;
use std::ops::Range;

use rustc_hash::FxHashMap;

pub use node::{Node, NodeId, NodeKind};
pub use walk::{Step, Walk};

use super::format::{FormatOptions, Formatted, format_sheet};
use crate::diagnostic::{Diagnostic, Listing, Locator, Severity};
use crate::error::Error;
use crate::minify::Minified;
use crate::options::Options;
use crate::syntax::{Contents, Problem};

/// A parsed stylesheet that can be walked, searched, edited and printed.
///
/// It is read as a browser reads it, and what a browser skips becomes a [`NodeKind::Raw`] node.
/// `to_string` gives the text exactly as it was read, with only the edits changed.
///
/// ```
/// let mut sheet = cssopt::Stylesheet::parse("a { color: RED; zoom: 1; }")?;
/// let color = sheet.declarations("color").next().unwrap().id();
/// sheet.set_value(color, "blue")?;
/// sheet.retain(|node| node.name().as_deref() != Some("zoom"));
/// assert_eq!(sheet.to_string(), "a { color: blue; }");
/// # Ok::<(), cssopt::Error>(())
/// ```
#[derive(Clone)]
pub struct Stylesheet {
    source: String,
    contents: Contents,
    /// Each node, then those inside it.
    entries: Vec<Entry>,
    edits: FxHashMap<u32, edit::Edit>,
    problems: Vec<Problem>,
    /// Tells this sheet's ids from another's.
    stamp: u32,
}

/// What is stored of a node.
#[derive(Clone)]
struct Entry {
    kind: NodeKind,
    parent: Option<u32>,
    /// The index after that of its last descendant.
    after: u32,
    /// With its `;` or `}`.
    span: Span,
    name: Span,
    /// The prelude or the value, without the whitespace around it and without `!important`.
    body: Span,
    /// From the `!`.
    important: Option<Span>,
    /// Between the braces.
    block: Option<Span>,
    has_semicolon: bool,
    is_flawed: bool,
    has_template: bool,
    is_removed: bool,
    line: u32,
    column: u32,
}

/// A range of the source, whose size is limited.
#[derive(Clone, Copy, Default)]
struct Span {
    start: u32,
    end: u32,
}

impl Span {
    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }
}

impl Stylesheet {
    /// Parses a stylesheet.
    ///
    /// # Errors
    ///
    /// If the input is past a limit. A syntax error is one of the [`warnings`](Self::warnings).
    pub fn parse(css: &str) -> Result<Stylesheet, Error> {
        build::build(css, Contents::Rules)
    }

    /// Parses a bare list of declarations, as in a `style` attribute.
    ///
    /// # Errors
    ///
    /// If the input is past a limit.
    pub fn parse_declarations(css: &str) -> Result<Stylesheet, Error> {
        build::build(css, Contents::Declarations)
    }

    /// Parses one style rule or at-rule.
    ///
    /// # Errors
    ///
    /// If the input is past a limit, or is anything but one rule with comments around it.
    pub fn parse_rule(css: &str) -> Result<Stylesheet, Error> {
        build::build_rule(css)
    }

    /// Parses one declaration.
    ///
    /// # Errors
    ///
    /// If the input is past a limit, or is anything but one declaration with comments around it.
    pub fn parse_declaration(css: &str) -> Result<Stylesheet, Error> {
        let sheet = Stylesheet::parse_declarations(css)?;
        build::sole_node(&sheet, &[NodeKind::Declaration], "declaration")?;
        Ok(sheet)
    }

    /// The syntax errors that parsing recovered from. [`check`](crate::check) looks much further.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let (mut locator, mut listing) = (Locator::new(&self.source), Listing::default());
        for &Problem { kind, at } in &self.problems {
            listing.push(Severity::Warning, || locator.warning(kind.topic(), at, kind.message()));
        }
        listing.finish()
    }

    /// The nodes at the top level.
    pub fn children(&self) -> impl Iterator<Item = Node<'_>> {
        self.siblings(0..self.entries.len() as u32)
    }

    /// Every node, in the order of the source.
    pub fn descendants(&self) -> impl Iterator<Item = Node<'_>> {
        self.nodes(0..self.entries.len() as u32)
    }

    /// Enters and leaves every node, in the order of the source.
    pub fn walk(&self) -> Walk<'_> {
        Walk::new(self)
    }

    /// Every declaration of a property. Letter case matters only in a custom property's name.
    pub fn declarations(&self, property: &str) -> impl Iterator<Item = Node<'_>> {
        let is_custom = property.starts_with("--");
        self.descendants().filter(move |node| {
            let is_named = |name: &str| {
                if is_custom { name == property } else { name.eq_ignore_ascii_case(property) }
            };
            node.kind() == NodeKind::Declaration && node.name().is_some_and(|name| is_named(&name))
        })
    }

    /// The node with this id, unless it was removed or belongs to another stylesheet.
    pub fn get(&self, id: NodeId) -> Option<Node<'_>> {
        let entry = self.entries.get(id.index as usize)?;
        (id.stamp == self.stamp && !entry.is_removed).then(|| Node::new(self, id.index))
    }

    /// Prints it minified. The places of the warnings are those in `to_string`.
    ///
    /// # Errors
    ///
    /// As for [`minify`](crate::minify).
    pub fn minify(&self, options: &Options) -> Result<Minified, Error> {
        let style_attribute = self.contents == Contents::Declarations;
        crate::minify::minify(&self.to_string(), &Options { style_attribute, ..options.clone() })
    }

    /// Prints it laid out. The places of the warnings are those in `to_string`.
    ///
    /// # Errors
    ///
    /// If it is past a limit, as edits or deep indentation can make it.
    pub fn format(&self, options: &FormatOptions) -> Result<Formatted, Error> {
        format_sheet(&build::build(&self.to_string(), self.contents)?, options)
    }

    /// The text that was parsed.
    pub(crate) fn source(&self) -> &str {
        &self.source
    }

    fn nodes(&self, indices: Range<u32>) -> impl Iterator<Item = Node<'_>> {
        indices.map(|index| Node::new(self, index)).filter(|node| !node.entry().is_removed)
    }

    /// The outermost of these nodes, removed ones too.
    fn outermost(&self, indices: Range<u32>) -> impl Iterator<Item = Node<'_>> {
        let next = |&index: &u32| self.entries.get(index as usize).map(|entry| entry.after);
        std::iter::successors(Some(indices.start), next)
            .take_while(move |&index| index < indices.end)
            .map(|index| Node::new(self, index))
    }

    fn siblings(&self, indices: Range<u32>) -> impl Iterator<Item = Node<'_>> {
        self.outermost(indices).filter(|node| !node.entry().is_removed)
    }
}

impl fmt::Debug for Stylesheet {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Stylesheet").field(&self.to_string()).finish()
    }
}
