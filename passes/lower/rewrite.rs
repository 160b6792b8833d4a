//! What the lowering passes share: their state, and the ways to replace declarations and rules.

use smallvec::SmallVec;

use super::gaps::Gaps;
use crate::knowledge::{Match, Targets, at_rule_support, match_value};
use crate::model::escapes::spells;
use crate::model::{
    AtRule, AtRuleKind, Declaration, DeclarationId, DeclarationKind, Declarations, Fact, Placed,
    Rule, Selectors, StyleRule, Stylesheet, Token, Validity, walk_mut,
};
use crate::passes::{Context, declare, respell_prelude};
use crate::syntax::{parse_prelude, tokenize, tokens_to_string};

pub(super) struct Lowering<'a> {
    pub context: &'a Context<'a>,
    /// The targets that have support data. The others call for no lowering.
    pub targets: &'a Targets,
    pub gaps: Gaps<'a>,
}

impl Lowering<'_> {
    /// Whether it is valid, and a target rejects it.
    pub fn lacks(&self, declaration: &Declaration) -> bool {
        let Some(property) =
            declaration.property().filter(|_| declaration.validity == Validity::Valid)
        else {
            return false;
        };
        matches!(match_value(property, &mut tokenize(declaration.value())),
            Match::Valid(support) | Match::Substituted(support) if !self.targets.all_accept(support))
    }

    /// Whether `earlier` is the author's own fallback for `later`: the targets read it as it is written.
    pub fn is_fallback(&self, earlier: &Declaration, later: &Declaration) -> bool {
        earlier.name() == later.name()
            && earlier.important == later.important
            && earlier.validity != Validity::Unproven
            && !self.lacks(earlier)
    }

    /// Whether `@supports` can keep a rule from some browsers and leave it to all the others.
    pub fn may_guard(&self) -> bool {
        at_rule_support("supports").is_some_and(|support| self.targets.all_accept(support))
    }

    /// The value's tokens with their roles, if it may hold something that a target lacks.
    pub fn tokens_to_lower<'d>(&self, declaration: &'d Declaration) -> Option<Vec<Token<'d>>> {
        let is_candidate = match declaration.kind {
            DeclarationKind::Custom => !self.context.is_style_queried(declaration.name()),
            DeclarationKind::Property(_) => {
                declaration.substituted || declaration.validity == Validity::Valid
            }
            // What `@property` starts a custom property with.
            DeclarationKind::Other => {
                spells(declaration.name(), "initial-value")
                    && !self.context.is_style_queried(declaration.name())
            }
            _ => false,
        };
        // A query compares its value as text, so `style(--a:lab(0 0 0))` stays as `--a` does.
        (is_candidate && !declaration.facts.has(Fact::StyleQuery)).then(|| {
            let mut tokens = tokenize(declaration.value());
            if let Some(property) = declaration.property() {
                match_value(property, &mut tokens);
            }
            tokens
        })
    }

    /// The declaration after `change`, if that returns true.
    ///
    /// The tables do not say who accepts `round(2.5)` or `image-set("a")`. A valid result shows that such a value was valid.
    pub fn rewrite(
        &self,
        declaration: &Declaration,
        change: impl FnOnce(&mut Vec<Token>) -> bool,
    ) -> Option<Declaration> {
        let is_unproven =
            declaration.property().is_some() && declaration.validity == Validity::Unproven;
        let mut tokens = if is_unproven {
            tokenize(declaration.value())
        } else {
            self.tokens_to_lower(declaration)?
        };
        let changed = change(&mut tokens).then(|| self.with_value(declaration, &tokens));
        changed.filter(|it| !is_unproven || it.validity != Validity::Unproven)
    }

    pub fn with_value(&self, declaration: &Declaration, tokens: &[Token]) -> Declaration {
        declare_like(declaration, declaration.name(), &tokens_to_string(tokens), self.context)
    }

    /// `@name prelude{body}`, placed where its first declaration stood.
    pub fn group(&self, name: &str, prelude: &str, body: Vec<Rule>) -> Rule {
        let (kind, at) = (AtRuleKind::from_name(name), body.first().map_or(0, Rule::place));
        let mut rule = AtRule {
            kind,
            name: name.into(),
            prelude: parse_prelude(kind, ""),
            space_before_prelude: true,
            body: Some(body),
            at,
        };
        respell_prelude(&mut rule, prelude, self.context);
        Rule::At(Box::new(rule))
    }
}

/// `name:value` with the importance and the scope of `model`.
pub(super) fn declare_like(
    model: &Declaration,
    name: &str,
    value: &str,
    context: &Context,
) -> Declaration {
    let importance = if model.important { Declaration::IMPORTANT } else { "" };
    declare(name, &format!("{value}{importance}"), model.scope, context)
}

pub(super) fn style_rule(selectors: Selectors, declarations: Declarations) -> Rule {
    Rule::Style(StyleRule { selectors, declarations, nested: Vec::new() })
}

/// Puts the first token of `text` in the place of `token`.
pub(super) fn replace_token(token: &mut Token, text: &str) {
    if let Some(new) = tokenize(text).first() {
        *token = Token { space_before: token.space_before, ..new.to_static() };
    }
}

/// Replaces each declaration by what `lower` gives for it, unless that is nothing.
///
/// A result that ends in the declaration itself is a fallback. None is added after the author's own.
pub(super) fn replace_declarations(
    sheet: &mut Stylesheet,
    lower: impl Fn(&Declaration) -> Vec<Declaration>,
) {
    let table = &mut sheet.declarations;
    let lowered: Vec<_> = table.entries().iter().map(lower).collect();
    let lowered: Vec<SmallVec<[DeclarationId; 2]>> = (lowered.into_iter())
        .map(|all| all.into_iter().map(|declaration| table.intern(declaration)).collect())
        .collect();
    walk_mut(&mut sheet.rules, &mut |rule| {
        let Some(block) = rule.declarations_mut() else { return };
        if block.iter().all(|placed| lowered[placed.id.0 as usize].is_empty()) {
            return;
        }
        for placed in std::mem::take(block) {
            let new = &lowered[placed.id.0 as usize];
            let has_fallback = matches!(new[..], [.., fallback, own] if own == placed.id
                && block.last().is_some_and(|last| table[last.id].name() == table[fallback].name()));
            if new.is_empty() || has_fallback {
                block.push(placed);
            } else {
                block.extend(new.iter().map(|&id| Placed { id, at: placed.at }));
            }
        }
    });
}

/// Lets `replace` push what stands for each style rule, inner rules first. Keyframes are passed over.
pub(super) fn replace_style_rules(
    rules: &mut Vec<Rule>,
    replace: &mut impl FnMut(StyleRule, &mut Vec<Rule>),
) {
    for rule in std::mem::replace(rules, Vec::with_capacity(rules.len())) {
        match rule {
            Rule::Style(mut rule) => {
                replace_style_rules(&mut rule.nested, replace);
                replace(rule, rules);
            }
            Rule::At(mut rule) if rule.kind.is_group() => {
                rule.body.iter_mut().for_each(|body| replace_style_rules(body, replace));
                rules.push(Rule::At(rule));
            }
            other => rules.push(other),
        }
    }
}

/// Pushes `rule`, with `addition` after its own declarations and before its nested rules.
pub(super) fn push_with(
    mut rule: StyleRule,
    addition: impl IntoIterator<Item = Rule>,
    out: &mut Vec<Rule>,
) {
    let nested = std::mem::take(&mut rule.nested);
    let rest = (!nested.is_empty()).then(|| StyleRule {
        selectors: rule.selectors.clone(),
        nested,
        ..StyleRule::default()
    });
    out.push(Rule::Style(rule));
    out.extend(addition.into_iter().chain(rest.map(Rule::Style)));
}

/// Takes out each statement such as `@custom-media --a (b);` that `define` accepts, given the tokens
/// of its prelude. One inside `@layer` or `@media` counts too, since a bundle puts it there.
pub(super) fn take_definitions(
    rules: &mut Vec<Rule>,
    at_rule: &str,
    define: &mut impl FnMut(&[Token]) -> Option<()>,
) {
    rules.retain_mut(|rule| match rule {
        Rule::At(rule) => match &mut rule.body {
            None => {
                !spells(&rule.name, at_rule) || define(&tokenize(rule.prelude.text())).is_none()
            }
            Some(body) => {
                if rule.kind.is_group() {
                    take_definitions(body, at_rule, define);
                }
                true
            }
        },
        _ => true,
    });
}
