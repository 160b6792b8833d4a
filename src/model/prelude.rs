//! The prelude of an at-rule: its text, and what that text means.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use compact_str::CompactString;

use super::{Condition, ContainerQueryList, Import, MediaQueryList, Namespace};

/// Made by `syntax::parse_prelude`, and never changed. Rules with one prelude share one copy.
///
/// Two are equal if their texts are.
#[derive(Clone, Debug)]
pub(crate) struct Prelude(Arc<(CompactString, ParsedPrelude)>);

/// What a prelude means for its kind of at-rule.
#[derive(Clone, Debug)]
pub(crate) enum ParsedPrelude {
    Media(MediaQueryList<'static>),
    Supports(Condition<'static>),
    Container(ContainerQueryList<'static>),
    Import(Import),
    Namespace(Namespace),
    /// Empty for an anonymous layer. A block with several names is invalid.
    Layers(Vec<LayerName>),
    /// What `@keyframes`, `@property` and their like define, without quotes and escapes.
    Name(CompactString),
    /// A malformed prelude, or that of another kind of rule.
    Other,
}

/// `a.b`. Two are equal if they name one layer, however they are spelled.
#[derive(Clone, Debug)]
pub(crate) struct LayerName {
    /// As written, without comments.
    pub text: CompactString,
    /// Outermost first, without escapes. Never empty.
    pub parts: Vec<CompactString>,
}

impl Prelude {
    pub fn new(text: CompactString, parsed: ParsedPrelude) -> Prelude {
        Prelude(Arc::new((text, parsed)))
    }

    /// As printed, without the space that may have to come before it.
    pub fn text(&self) -> &str {
        &self.0.0
    }

    pub fn parsed(&self) -> &ParsedPrelude {
        &self.0.1
    }

    pub fn is_empty(&self) -> bool {
        self.text().is_empty()
    }
}

impl PartialEq for Prelude {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.text() == other.text()
    }
}

impl Eq for Prelude {}

impl Hash for Prelude {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text().hash(state);
    }
}

impl PartialEq for LayerName {
    fn eq(&self, other: &Self) -> bool {
        self.parts == other.parts
    }
}

impl Eq for LayerName {}

impl Hash for LayerName {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.parts.hash(state);
    }
}
