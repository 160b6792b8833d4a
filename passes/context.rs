//! What every pass may ask: the options, and the facts about the whole input that limit a rewrite.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::choices::PassChoices;
use super::table::{Pass, PassSet};
use crate::error::Error;
use crate::knowledge::Targets;
use crate::model::escapes::unescape;
use crate::model::{AtRuleKind, Kind, Rule, TextKind};
use crate::options::Options;
use crate::syntax::{Parsed, ValueNames, is_custom_property, tokenize};

pub(crate) struct Context<'a> {
    pub options: &'a Options,
    passes: PassSet,
    /// The input declared its encoding, so the output may hold any character.
    pub declares_encoding: bool,
    /// Set by a pass that wrote a non-ASCII character for an escape, so that `@charset` is printed.
    pub writes_escapes_as_utf8: OnceLock<()>,
    /// The input has `@namespace`, under which `*` and `:is()` mean more than they seem to.
    pub has_namespaces: bool,
    /// The custom properties that a `style()` query of the input names, without escapes.
    pub style_queried: FxHashSet<String>,
    /// The custom properties that are part of another's value, which may be a scrap of any kind.
    pub relayed_properties: FxHashSet<String>,
    /// What `@value` of CSS Modules defines.
    pub value_names: ValueNames,
    pub choices: PassChoices,
}

impl<'a> Context<'a> {
    pub fn new(options: &'a Options) -> Result<Self, Error> {
        Ok(Context {
            options,
            passes: PassSet::new(options)?,
            declares_encoding: false,
            writes_escapes_as_utf8: OnceLock::new(),
            has_namespaces: false,
            style_queried: FxHashSet::default(),
            relayed_properties: FxHashSet::default(),
            value_names: ValueNames::default(),
            choices: PassChoices::default(),
        })
    }

    pub fn follow(&mut self, choices: PassChoices) {
        (self.passes, self.choices) = (self.passes.difference(choices.left_out), choices);
    }

    pub fn runs(&self, pass: Pass) -> bool {
        self.passes.contains(pass)
    }

    /// Whether the options ask for the pass, although this candidate may leave it out.
    pub fn allows(&self, pass: Pass) -> bool {
        self.passes.union(self.choices.left_out).contains(pass)
    }

    pub fn targets(&self) -> &Targets {
        &self.options.targets
    }

    /// Gathers the facts about the whole input.
    pub fn learn_from(&mut self, rules: &[Rule]) {
        // Browsers ignore a `@namespace` inside another rule.
        self.has_namespaces = rules.iter().any(|rule| match rule {
            Rule::At(rule) => rule.kind == AtRuleKind::Namespace,
            Rule::Text(TextKind::Verbatim, text, _) => tokenize(text)
                .first()
                .is_some_and(|it| it.kind == Kind::AtKeyword && it.lowercase_name() == "namespace"),
            _ => false,
        });
    }

    /// Gathers what a later run of CSS Modules depends on.
    pub fn learn_about_css_modules(&mut self, parsed: &Parsed) {
        self.value_names = ValueNames::of(&parsed.rules);
        // `composes:a` is an error without a rule for `.a`, if only an empty one.
        if parsed.declarations.iter().any(|raw| raw.text.starts_with("composes")) {
            self.passes = self.passes.difference(PassSet::of(Pass::EmptyRules));
        }
    }

    /// Whether a `style()` query may read the custom property that a declaration of this name sets.
    /// An `initial-value` does not tell whose it is.
    pub fn is_style_queried(&self, name: &str) -> bool {
        !self.style_queried.is_empty()
            && (!is_custom_property(name) || self.style_queried.contains(&*unescape(name)))
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::assert_minifies;

    #[test]
    fn sees_a_protected_namespace() {
        let css = "@namespace \"a\";:not(*.b){top:0}*.c{left:0}";
        assert_minifies(&format!("/* cssopt-ignore */{css}"), css);
    }
}
