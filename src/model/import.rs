//! What `@import` and `@namespace` say, and what matters of the rules before them.

use compact_str::CompactString;

use super::{ComplexSelector, Condition, LayerName, MediaQueryList};

/// `"a.css" layer(b) supports(c:d) print`.
#[derive(Clone, Debug)]
pub(crate) struct Import {
    /// Without quotes and escapes.
    pub url: String,
    pub conditions: ImportConditions,
}

/// The layer that an import's rules go into, and when they apply.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ImportConditions {
    pub layer: Option<ImportLayer>,
    pub supports: Option<Condition<'static>>,
    /// Empty for all media.
    pub media: MediaQueryList<'static>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ImportLayer {
    Anonymous,
    Named(LayerName),
}

/// `svg "http://www.w3.org/2000/svg"`, without quotes and escapes.
#[derive(Clone, Debug)]
pub(crate) struct Namespace {
    /// `None` for the default namespace.
    pub prefix: Option<String>,
    pub url: String,
}

impl ImportConditions {
    /// Adds a condition that must hold as well.
    pub fn require(&mut self, condition: Condition<'static>) {
        self.supports = Some(match self.supports.take() {
            Some(Condition::And(mut operands)) => {
                operands.push(condition);
                Condition::And(operands)
            }
            Some(own) => Condition::And(vec![own, condition]),
            None => condition,
        });
    }
}

/// A top-level rule, as far as it decides whether an `@import` after it counts.
pub(crate) enum RuleHead<'a> {
    /// Every browser drops it.
    Malformed,
    Style(Vec<ComplexSelector<'a>>),
    /// The selectors in the prelude of `@scope`.
    Scope(Vec<ComplexSelector<'a>>),
    Import(Import),
    Namespace(Namespace),
    LayerStatement(Vec<LayerName>),
    /// Any other at-rule, by its lowercase name. Without `is_checked`, it may still be malformed.
    At {
        name: CompactString,
        is_checked: bool,
    },
}
