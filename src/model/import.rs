//! What `@import` and `@namespace` say.

use super::{Condition, LayerName, MediaQueryList};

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
