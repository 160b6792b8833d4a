//! What at-rules ask for and define, in one form for those that mean the same.

use crate::knowledge::shorthands::is_css_wide;
use crate::model::{
    AtRule, AtRuleKind, Condition, Declaration, DeclarationId, LayerName, MediaQuery, Modifier,
    ParsedPrelude, Placed, Rule, Table,
};
use crate::syntax::{condition_to_string, media_query_to_string};

pub(super) fn head_of(rule: &AtRule) -> String {
    let space = if rule.prelude.is_empty() { "" } else { " " };
    ["@", &rule.name, space, rule.prelude.text()].concat()
}

/// What must all hold for the rules inside to apply: `print` and `(color)` for `@media print and (color)`.
pub(super) fn requirements(rule: &AtRule) -> Vec<String> {
    let queries: Option<Vec<_>> = match rule.prelude.parsed() {
        _ if rule.kind == AtRuleKind::Layer => return Vec::new(),
        ParsedPrelude::Media(list) => list.iter().map(|entry| entry.query.as_ref()).collect(),
        _ => None,
    };
    match queries.as_deref() {
        Some([]) => Vec::new(),
        Some([query]) => tests_in(query).unwrap_or_else(|| vec![head_of(rule)]),
        Some(several) => {
            let mut texts: Vec<_> = several.iter().map(|it| media_query_to_string(it)).collect();
            texts.sort_unstable();
            vec![format!("@media {}", texts.join(","))]
        }
        None => vec![head_of(rule)],
    }
}

/// `None` unless the query is a type and features that `and` joins.
fn tests_in(query: &MediaQuery) -> Option<Vec<String>> {
    let features = match &query.condition {
        Some(Condition::And(operands)) => operands,
        other => other.as_slice(),
    };
    let is_plain = query.modifier != Some(Modifier::Not)
        && features.iter().all(|it| matches!(it, Condition::Test(_)));
    let media_type = query.media_type.iter().filter(|it| !it.is_keyword("all"));
    is_plain.then(|| {
        (media_type.map(|it| it.text.to_string()))
            .chain(features.iter().map(condition_to_string))
            .map(|test| format!("@media {test}"))
            .collect()
    })
}

/// The standard makes `@layer a,initial;` invalid as a whole, and not every browser does.
pub(super) fn has_reserved_name(names: &[LayerName]) -> bool {
    names.iter().flat_map(|name| &name.parts).any(|part| is_css_wide(&[part]))
}

/// Sorts descriptors that cannot compete. None is a shorthand, so only those of one name do.
pub(super) fn sort_descriptors(run: &mut [Placed<DeclarationId>], table: &Table<Declaration>) {
    // `font-width` and `-webkit-font-feature-settings` are aliases.
    let is_plain = |name: &str| {
        name != "font-width"
            && !name.starts_with('-')
            && name.bytes().all(|it| it.is_ascii_lowercase() || it == b'-')
    };
    if run.iter().all(|it| table[it.id].colon > 0 && is_plain(table[it.id].name())) {
        run.sort_by_key(|it| table[it.id].name());
    }
}

/// A text that the rules of one kind share if their order can matter. `None` if it is not known.
pub(super) fn defined_name(rule: &AtRule, table: &Table<Declaration>) -> Option<String> {
    let name = match (rule.kind, rule.prelude.parsed(), rule.body.as_deref()) {
        (AtRuleKind::FontFace, _, Some([Rule::Declarations(run)])) => {
            let descriptors = run.iter().map(|it| &table[it.id]);
            let mut families = descriptors.filter(|it| {
                it.name().eq_ignore_ascii_case("font-family") || it.name().contains('\\')
            });
            let family = families.next().map_or("", |it| it.value());
            let is_read = families.next().is_none() && !family.contains(['\\', '/']);
            is_read.then_some(family)?
        }
        (AtRuleKind::FontFace, ..) => return None,
        (_, ParsedPrelude::Name(name), _) => name,
        _ => "",
    };
    // Quotes, spaces and letter case do not tell two families apart.
    let letters = name.to_uppercase().to_lowercase().replace(|it: char| !it.is_alphanumeric(), "");
    Some(format!("{:?} {letters}", rule.kind))
}
