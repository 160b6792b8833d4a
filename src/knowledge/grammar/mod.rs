//! Matches a value against its property's grammar.

mod matcher;
mod math;
pub(super) mod node;
mod strings;
mod substitution;
#[cfg(test)]
mod tests;

use super::Support;
use super::generated::grammars::{
    CSS_WIDE_KEYWORD, DESCRIPTOR_NAMES, DESCRIPTORS, MATH_NAMES, NODES, PROPERTIES, TYPE_NAMES,
    TYPES, WORDS, needs,
};
use crate::model::{Kind, PropertyId, Role, Token, strip_vendor_prefix};
use matcher::Matcher;
pub(crate) use matcher::is_dashed;
use node::Op;
use substitution::Survey;
pub(crate) use substitution::has_empty_fallback;

/// What is proven about a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Match {
    /// Browsers accept it, in the versions given.
    Valid(Support),
    /// It holds a well-formed `var()` or the like, so these versions accept it whatever else it holds.
    Substituted(Support),
    /// Invalid, or beyond what the tables know.
    Unproven,
}

/// Matches `tokens`, without `!important`, and gives each the role that is proven for it.
pub(crate) fn match_value(property: PropertyId, tokens: &mut [Token]) -> Match {
    let grammar = PROPERTIES[usize::from(property.0)];
    let survey = Survey::of(tokens);
    if survey.may_match_grammar() {
        let root = if is_css_wide(tokens) { CSS_WIDE_KEYWORD } else { grammar };
        // The data often dates a value from after the prefixed property was given up.
        let is_prefixed = property.name().starts_with('-');
        let browsers = if is_prefixed { Support::EVERYWHERE } else { property.support() };
        if let Some(support) = prove(root, tokens, &survey, browsers) {
            return Match::Valid(support.and(property.support()));
        }
    }
    clear_roles(tokens);
    let Some(support) = survey.substitution_support() else { return Match::Unproven };
    substitution::assign_roles(grammar, tokens);
    Match::Substituted(support.and(property.support()))
}

/// Who accepts the property with a value whose only substitution is `var()`.
pub(crate) fn support_of_variable_in(property: PropertyId) -> Support {
    Support::row(needs::VAR).and(property.support())
}

/// As [`match_value`], for a descriptor of an at-rule, named without its `@`: `("font-face", "src")`.
/// The value of a media feature counts as a descriptor of `media`, less `min-` or `max-`.
///
/// `None` for a name that the at-rule lacks, such as a property in `@page`, and for `unicode-range`
/// and `initial-value`.
pub(crate) fn match_descriptor(at_rule: &str, name: &str, tokens: &mut [Token]) -> Option<Match> {
    Some(match_plain(descriptor(at_rule, name)?, tokens))
}

/// As [`match_value`], for a type that `@property` allows, named without brackets: `length`.
pub(crate) fn match_type(name: &str, tokens: &mut [Token]) -> Option<Match> {
    Some(match_plain(TYPES[TYPE_NAMES.find(name)?], tokens))
}

/// Who knows the math function or the constant of this lowercase name.
pub(crate) fn support_of_math(name: &str) -> Option<Support> {
    let (call, arguments): (_, &[_]) = match name {
        "pi" | "e" | "infinity" | "-infinity" => ("calc", &[(Kind::Ident, name)]),
        "round" | "mod" | "rem" | "pow" | "atan2" => (name, &[ONE, COMMA, ONE]),
        "clamp" => (name, &[ONE, COMMA, ONE, COMMA, ONE]),
        _ => (name, &[ONE]),
    };
    const ONE: (Kind, &str) = (Kind::Number, "1");
    const COMMA: (Kind, &str) = (Kind::Comma, ",");
    let children = arguments.iter().map(|&(kind, text)| Token::new(kind, text)).collect();
    let mut sample = [Token { children, ..Token::new(Kind::Function, call) }];
    ["number", "angle"].into_iter().find_map(|kind| match match_type(kind, &mut sample)? {
        Match::Valid(support) => Some(support),
        _ => None,
    })
}

/// Whether a value is plainly wrong. An unproven one need not be: it may be a vendor's, be in a
/// standard and in no browser, or be too involved to match.
pub(crate) fn is_mismatch(property: PropertyId, tokens: &[Token]) -> bool {
    !is_css_wide(tokens) && contradicts(PROPERTIES[usize::from(property.0)], tokens)
}

/// As [`is_mismatch`], for a descriptor. `None` as for [`match_descriptor`].
pub(crate) fn is_descriptor_mismatch(at_rule: &str, name: &str, tokens: &[Token]) -> Option<bool> {
    Some(contradicts(descriptor(at_rule, name)?, tokens))
}

/// The descriptors that [`match_descriptor`] knows for an at-rule.
pub(crate) fn descriptor_names(at_rule: &str) -> impl Iterator<Item = &'static str> {
    DESCRIPTOR_NAMES.iter().filter_map(move |entry| entry.strip_prefix(at_rule)?.strip_prefix(' '))
}

/// Every keyword and function name of any grammar.
pub(crate) fn keywords() -> impl Iterator<Item = &'static str> {
    WORDS.iter()
}

/// The functions that a value may hold. A name may come twice.
pub(crate) fn function_names() -> impl Iterator<Item = &'static str> {
    let calls = NODES.iter().filter_map(|node| match node.4 {
        Op::Calls(span) => Some(span.entries()),
        _ => None,
    });
    let of_grammars = calls.flatten().map(|entry| WORDS.get(entry.0.into()));
    let substituted = ["var", "env", "constant", "attr", "if", "inherit", "ident", "random-item"];
    of_grammars.chain(MATH_NAMES.iter()).chain(substituted).chain(["url", "src"])
}

fn descriptor(at_rule: &str, name: &str) -> Option<u16> {
    DESCRIPTOR_NAMES
        .find(&compact_str::format_compact!("{at_rule} {name}"))
        .map(|at| DESCRIPTORS[at])
}

fn match_plain(grammar: u16, tokens: &mut [Token]) -> Match {
    let survey = Survey::of(tokens);
    clear_roles(tokens);
    let support =
        survey.may_match_grammar().then(|| prove(grammar, tokens, &survey, Support::EVERYWHERE));
    support.flatten().map_or(Match::Unproven, Match::Valid)
}

/// Who accepts the tokens among `browsers`, if any is known to. Only then do they get their roles.
fn prove(
    grammar: u16,
    tokens: &mut [Token],
    survey: &Survey,
    browsers: Support,
) -> Option<Support> {
    let mut matcher = Matcher::new(survey.token_count);
    let support = matcher.match_all(grammar, tokens).then(|| matcher.support(browsers))?;
    support.is_anywhere().then(|| matcher.assign_roles(tokens))?;
    Some(support)
}

fn contradicts(grammar: u16, tokens: &[Token]) -> bool {
    let survey = Survey::of(tokens);
    let is_vendors = |token: &Token| strip_vendor_prefix(&token.name()).is_some();
    if survey.has_comment || tokens.iter().any(|token| token.contains(&is_vendors)) {
        return false;
    }
    if survey.is_malformed || survey.substitution_support().is_some() {
        return survey.is_malformed;
    }
    let mut matcher = Matcher::new(survey.token_count);
    !matcher.match_all(grammar, tokens) && !matcher.gave_up
}

/// Whether a value holds `var()` or the like, well-formed or not.
pub(crate) fn has_substitution(tokens: &[Token]) -> bool {
    Survey::of(tokens).has_substitution()
}

pub(super) fn is_css_wide(tokens: &[Token]) -> bool {
    matches!(tokens, [only] if only.kind == Kind::Ident && matcher::is_css_wide(&only.name()))
}

fn clear_roles(tokens: &mut [Token]) {
    for token in tokens {
        token.role = Role::Unknown;
        if !token.children.is_empty() {
            clear_roles(&mut token.children);
        }
    }
}
