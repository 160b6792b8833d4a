//! A distinct declaration, shared by every rule that holds it.

use compact_str::CompactString;

use super::{AtRuleKind, Footprint, PropertyId};

/// The kind of block that a declaration stands in, which decides what its name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    Style,
    Keyframe,
    /// Directly inside `@font-face`, `@page`, `@property` or their like.
    Descriptor(AtRuleKind),
    /// Anywhere inside an at-rule that nothing is known about.
    Unknown,
}

impl Scope {
    /// A number below 64 that tells the scopes apart.
    pub fn code(self) -> u8 {
        match self {
            Scope::Style => 0,
            Scope::Keyframe => 1,
            Scope::Unknown => 2,
            Scope::Descriptor(rule) => 3 + rule as u8,
        }
    }
}

/// What an entry of a declaration block is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DeclarationKind {
    Property(PropertyId),
    Custom,
    /// A name that the tables lack, a descriptor, or a hack such as `*zoom`.
    Other,
    /// Text that browsers skip up to the next semicolon.
    Garbage,
    /// Stays as written and in its place: protected by a comment, or holding a template placeholder.
    Verbatim,
    Comment,
}

/// What is proven about the browsers that accept a declaration or a selector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Validity {
    /// Invalid, or beyond what the tables know.
    Unproven,
    /// Valid, but a target may lack it.
    Valid,
    /// Every target accepts it.
    Supported,
}

/// Something that is true of a value, however its names are escaped or cased.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fact {
    /// It holds `revert-rule` at any depth: `var(--a,revert-rule)`.
    RevertRule,
    /// It holds a name that starts with `--`, at any depth.
    DashedName,
    /// It holds `style()` at any depth.
    StyleQuery,
    /// It holds a vendor's name, an escape, a `:` or a `!`, at any depth.
    PrefixOrHack,
    /// It runs into the next declaration: `color:red top:0`.
    MissingSemicolon,
    /// This and those below are not derived for a custom property.
    Empty,
    /// It is `initial`.
    Initial,
    /// It is a CSS-wide keyword that takes the value from elsewhere: `inherit`, `revert-layer`.
    Defers,
    /// It is one other identifier, one number or one dimension.
    Simple,
    /// It has more than one component.
    Several,
}

/// A set of [`Fact`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Facts(u16);

impl Facts {
    pub fn has(self, fact: Fact) -> bool {
        self.0 & 1 << fact as u16 != 0
    }

    /// Adds `fact` if it `holds`.
    pub fn add_if(&mut self, fact: Fact, holds: bool) {
        self.0 |= u16::from(holds) << fact as u16;
    }

    pub fn union(self, other: Facts) -> Facts {
        Facts(self.0 | other.0)
    }
}

/// A declaration in the spelling that is printed, with the facts that structural passes ask for.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    /// `name:value`, then `!important` if it is. The whole text, for an entry that is no declaration.
    pub text: CompactString,
    /// The index of the colon in `text`, or zero for an entry that is no declaration.
    pub colon: u32,
    pub scope: Scope,
    pub kind: DeclarationKind,
    pub validity: Validity,
    pub footprint: Footprint,
    pub important: bool,
    /// The value holds `var()` or the like, so its parts are not known.
    pub substituted: bool,
    /// The name or the value has a vendor prefix or a hack.
    pub vendor_specific: bool,
    /// Derived from the value's tokens. A pass asks these, and never searches `text`.
    pub facts: Facts,
}

impl Declaration {
    pub const IMPORTANT: &str = "!important";

    /// An entry that is no `name:value` pair.
    pub fn opaque(text: &str, scope: Scope, kind: DeclarationKind) -> Self {
        Declaration {
            text: text.into(),
            colon: 0,
            scope,
            kind,
            validity: Validity::Unproven,
            footprint: if kind == DeclarationKind::Comment {
                Footprint::NOTHING
            } else {
                Footprint::UNKNOWN
            },
            important: false,
            substituted: false,
            vendor_specific: false,
            facts: Facts::default(),
        }
    }

    /// The name as printed: in lowercase, if it is a known property's.
    pub fn name(&self) -> &str {
        &self.text[..self.colon as usize]
    }

    /// The value as printed, without `!important`.
    pub fn value(&self) -> &str {
        let start = if self.colon == 0 { 0 } else { self.colon as usize + 1 };
        &self.text[start..self.text.len() - if self.important { Self::IMPORTANT.len() } else { 0 }]
    }

    pub fn property(&self) -> Option<PropertyId> {
        match self.kind {
            DeclarationKind::Property(property) => Some(property),
            _ => None,
        }
    }
}
