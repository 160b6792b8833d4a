//! What a value pass is told about where its value, or its token, stands.

use super::colors::ColorTolerance;
use crate::knowledge::Function;
use crate::model::{PropertyId, Scope, Token};
use crate::passes::{Context, Pass};

/// Where a value stands.
#[derive(Clone, Copy)]
pub(crate) struct Site<'c> {
    pub property: PropertyId,
    pub scope: Scope,
    /// The value holds `var()` or the like, which may stand for any number of tokens.
    pub substituted: bool,
    pub context: &'c Context<'c>,
}

impl<'c> Site<'c> {
    /// For a descriptor or a media feature. `all` stands in, since no pass singles it out.
    pub fn outside_properties(scope: Scope, context: &'c Context<'c>) -> Self {
        Site { property: PropertyId::ALL, scope, substituted: false, context }
    }
}

/// What is around a token.
#[derive(Clone, Copy)]
pub(crate) struct TokenPosition<'s> {
    pub site: &'s Site<'s>,
    /// The nearest function around it that is no variable.
    pub parent: Option<Function>,
    /// It is all of the value.
    pub is_alone: bool,
    pub in_fallback: bool,
    pub tolerance: ColorTolerance,
}

impl TokenPosition<'_> {
    pub fn runs(&self, pass: Pass) -> bool {
        self.site.context.runs(pass)
    }

    pub fn in_math(&self) -> bool {
        self.parent == Some(Function::Math)
    }

    pub fn inside(self, token: &Token, function: Function) -> Self {
        let tolerance = self.tolerance.inside(token, function);
        let inside = TokenPosition { is_alone: false, tolerance, ..self };
        match function {
            Function::Variable => TokenPosition { in_fallback: true, ..inside },
            _ => TokenPosition { parent: Some(function), in_fallback: false, ..inside },
        }
    }
}
