//! The tree of rules. Selectors and declarations in it are indexes into the stylesheet's tables.

use compact_str::CompactString;
use smallvec::SmallVec;

use super::Prelude;

/// An index into [`Stylesheet::declarations`](super::Stylesheet). Equal ids mean equal text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DeclarationId(pub u32);

/// An index into [`Stylesheet::selectors`](super::Stylesheet). Equal ids mean equal text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SelectorId(pub u32);

/// One use of a shared declaration or selector. Uses are equal wherever they came from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed<Id> {
    pub id: Id,
    /// The byte offset in the source that a source map gives for it.
    pub at: u32,
}

impl<Id: PartialEq> PartialEq for Placed<Id> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

pub(crate) type Declarations = SmallVec<[Placed<DeclarationId>; 4]>;
pub(crate) type Selectors = SmallVec<[Placed<SelectorId>; 2]>;

/// An entry of a stylesheet or of a block.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Rule {
    /// A style rule or a keyframe.
    Style(StyleRule),
    /// A run of declarations after a nested rule, or directly inside an at-rule.
    Declarations(Declarations),
    At(Box<AtRule>),
    Text(TextKind, CompactString, u32),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct StyleRule {
    pub selectors: Selectors,
    /// The declarations before the first nested rule.
    pub declarations: Declarations,
    pub nested: Vec<Rule>,
}

/// Why a stretch of text among the rules is printed as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextKind {
    Comment,
    /// A rule that a comment protects or that holds a template placeholder. Nothing moves past it.
    Verbatim,
    /// `a` in `b{}a`: a selector that the input ends on. It stays last, or it would join the next rule's selector.
    Garbage,
}

#[derive(Clone, Debug)]
pub(crate) struct AtRule {
    pub kind: AtRuleKind,
    /// As printed, without the `@`.
    pub name: CompactString,
    pub prelude: Prelude,
    /// Whether a space is printed between the name and the prelude.
    pub space_before_prelude: bool,
    /// `None` for a statement such as `@import`.
    pub body: Option<Vec<Rule>>,
    pub at: u32,
}

impl AtRule {
    /// Whether the two are alike up to their blocks.
    pub fn has_same_head(&self, other: &AtRule) -> bool {
        self.kind == other.kind && self.prelude == other.prelude && self.name == other.name
    }
}

impl PartialEq for AtRule {
    fn eq(&self, other: &Self) -> bool {
        self.has_same_head(other) && self.body == other.body
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum AtRuleKind {
    Charset,
    Import,
    Namespace,
    Media,
    Supports,
    Container,
    Layer,
    Scope,
    StartingStyle,
    /// `@document` and `@-moz-document`.
    Document,
    /// With or without a vendor prefix.
    Keyframes,
    FontFace,
    FontFeatureValues,
    FontPaletteValues,
    CounterStyle,
    Page,
    /// A margin box of `@page`, such as `@top-left`.
    PageMargin,
    Property,
    PositionTry,
    ViewTransition,
    Unknown,
}

impl AtRuleKind {
    /// The kind for a lowercase name without its `@`.
    pub fn from_name(name: &str) -> AtRuleKind {
        match name {
            "charset" => Self::Charset,
            "import" => Self::Import,
            "namespace" => Self::Namespace,
            "media" => Self::Media,
            "supports" => Self::Supports,
            "container" => Self::Container,
            "layer" => Self::Layer,
            "scope" => Self::Scope,
            "starting-style" => Self::StartingStyle,
            "document" | "-moz-document" => Self::Document,
            "keyframes" | "-webkit-keyframes" | "-moz-keyframes" | "-o-keyframes"
            | "-ms-keyframes" => Self::Keyframes,
            "font-face" => Self::FontFace,
            "font-feature-values" => Self::FontFeatureValues,
            "font-palette-values" => Self::FontPaletteValues,
            "counter-style" => Self::CounterStyle,
            "page" => Self::Page,
            "property" => Self::Property,
            "position-try" => Self::PositionTry,
            "view-transition" => Self::ViewTransition,
            "top-left-corner"
            | "top-left"
            | "top-center"
            | "top-right"
            | "top-right-corner"
            | "bottom-left-corner"
            | "bottom-left"
            | "bottom-center"
            | "bottom-right"
            | "bottom-right-corner"
            | "left-top"
            | "left-middle"
            | "left-bottom"
            | "right-top"
            | "right-middle"
            | "right-bottom" => Self::PageMargin,
            _ => Self::Unknown,
        }
    }

    /// Whether its block holds ordinary style rules.
    pub fn is_group(self) -> bool {
        self.is_conditional() || matches!(self, Self::Layer | Self::Scope)
    }

    /// Whether it only decides when its rules apply, and leaves their rank in the cascade alone.
    pub fn is_conditional(self) -> bool {
        matches!(
            self,
            Self::Media | Self::Supports | Self::Container | Self::StartingStyle | Self::Document
        )
    }
}

impl Rule {
    /// The rules nested in this one.
    pub fn children(&self) -> &[Rule] {
        match self {
            Rule::Style(rule) => &rule.nested,
            Rule::At(rule) => rule.body.as_deref().unwrap_or_default(),
            Rule::Declarations(_) | Rule::Text(..) => &[],
        }
    }

    pub fn children_mut(&mut self) -> Option<&mut Vec<Rule>> {
        match self {
            Rule::Style(rule) => Some(&mut rule.nested),
            Rule::At(rule) => rule.body.as_mut(),
            Rule::Declarations(_) | Rule::Text(..) => None,
        }
    }

    /// The declarations that this rule holds directly.
    pub fn declarations(&self) -> &[Placed<DeclarationId>] {
        match self {
            Rule::Style(StyleRule { declarations, .. }) | Rule::Declarations(declarations) => {
                declarations
            }
            Rule::At(_) | Rule::Text(..) => &[],
        }
    }

    pub fn declarations_mut(&mut self) -> Option<&mut Declarations> {
        match self {
            Rule::Style(StyleRule { declarations, .. }) | Rule::Declarations(declarations) => {
                Some(declarations)
            }
            Rule::At(_) | Rule::Text(..) => None,
        }
    }

    /// The byte offset in the source at which it starts.
    pub fn place(&self) -> u32 {
        match self {
            Rule::Style(rule) => rule.selectors.first().map_or(0, |first| first.at),
            Rule::Declarations(run) => run.first().map_or(0, |first| first.at),
            Rule::At(rule) => rule.at,
            Rule::Text(.., at) => *at,
        }
    }

    pub fn is_comment(&self) -> bool {
        matches!(self, Rule::Text(TextKind::Comment, ..))
    }
}

/// Calls `visit` on each rule at any depth, parents first.
pub(crate) fn walk<'a>(rules: &'a [Rule], visit: &mut impl FnMut(&'a Rule)) {
    for rule in rules {
        visit(rule);
        walk(rule.children(), visit);
    }
}

/// As [`walk`], with leave to change the rules.
pub(crate) fn walk_mut(rules: &mut [Rule], visit: &mut impl FnMut(&mut Rule)) {
    for rule in rules {
        visit(rule);
        if let Some(children) = rule.children_mut() {
            walk_mut(children, visit);
        }
    }
}
