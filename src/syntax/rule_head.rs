//! Reads a top-level rule as far as it takes to tell whether it is well formed.

use compact_str::CompactString;

use super::parse_selector::parse_selector_list_text;
use super::{Contents, Item, Scanner, parse_prelude, parse_selector_list, tokenize};
use crate::model::escapes::unescape;
use crate::model::{AtRuleKind, ComplexSelector, Kind, ParsedPrelude, RuleHead, Token, lowercase};

/// The names that no author can give to anything.
const RESERVED: [&str; 6] = ["initial", "inherit", "unset", "revert", "revert-layer", "default"];
/// The counter styles that cannot be defined again.
const FIXED_COUNTER_STYLES: [&str; 7] =
    ["none", "decimal", "disc", "square", "circle", "disclosure-open", "disclosure-closed"];

/// `item` is from the top level of `text`.
pub(crate) fn parse_rule_head<'a>(text: &'a str, item: &Item) -> RuleHead<'a> {
    let head = match item {
        Item::Rule { prelude } => {
            parse_selector_list_text(&text[prelude.clone()]).map(RuleHead::Style)
        }
        Item::AtRule { kind, name, prelude, has_block } => {
            let name = lowercase(unescape(&text[name.clone()])).into();
            let descriptors = || descriptor_names(&text[item.start()..]);
            at_rule_head(*kind, name, &text[prelude.clone()], *has_block, descriptors)
        }
        _ => None,
    };
    head.unwrap_or(RuleHead::Malformed)
}

fn at_rule_head(
    kind: AtRuleKind,
    name: CompactString,
    prelude: &str,
    has_block: bool,
    descriptors: impl Fn() -> Vec<String>,
) -> Option<RuleHead<'_>> {
    use AtRuleKind::*;
    let (parsed, tokens) = (parse_prelude(kind, prelude), tokenize(prelude));
    let has = |descriptor: &str| descriptors().iter().any(|name| name == descriptor);
    let is_one_of = |names: &[&str]| names.iter().any(|name| tokens[0].is_keyword(name));
    let mut is_checked = true;
    let is_well_formed = match (kind, parsed.parsed()) {
        (_, ParsedPrelude::Import(import)) if !has_block => {
            return Some(RuleHead::Import(import.clone()));
        }
        (_, ParsedPrelude::Namespace(namespace)) if !has_block => {
            return Some(RuleHead::Namespace(namespace.clone()));
        }
        (_, ParsedPrelude::Layers(names)) if !has_block && !names.is_empty() => {
            return Some(RuleHead::LayerStatement(names.clone()));
        }
        (Scope, _) if has_block => return scope_selectors(&tokens).map(RuleHead::Scope),
        (Unknown, _) => {
            is_checked = false;
            true
        }
        _ if !has_block => false,
        (Media, _) | (_, ParsedPrelude::Supports(_)) => true,
        (_, ParsedPrelude::Container(queries)) => queries.iter().all(|it| it.query.is_some()),
        (_, ParsedPrelude::Layers(names)) => names.len() <= 1,
        (FontFace | StartingStyle | ViewTransition, _) => tokens.is_empty(),
        (Keyframes, ParsedPrelude::Name(name)) => {
            !name.is_empty() && !is_one_of(&RESERVED) && !is_one_of(&["none"])
        }
        (CounterStyle, ParsedPrelude::Name(_)) => {
            // Firefox drops one that has no symbols, and Chromium keeps it.
            is_checked = ["symbols", "additive-symbols", "system"].into_iter().any(has);
            !is_one_of(&RESERVED) && !is_one_of(&FIXED_COUNTER_STYLES)
        }
        (Property, ParsedPrelude::Name(name)) => {
            name.starts_with("--") && has("syntax") && has("inherits")
        }
        (PositionTry | FontPaletteValues, ParsedPrelude::Name(name)) => name.starts_with("--"),
        (FontFeatureValues, _) => tokens.split(|it| it.kind == Kind::Comma).all(is_family_name),
        (Page, _) => is_page_selector(&tokens),
        (Document, _) => {
            is_checked = false;
            !tokens.is_empty()
        }
        _ => false,
    };
    is_well_formed.then_some(RuleHead::At { name, is_checked })
}

/// The lowercase names in the block of the at-rule that `text` starts with.
fn descriptor_names(text: &str) -> Vec<String> {
    let (mut scanner, mut names) = (Scanner::new(text, Contents::Rules), Vec::new());
    while let Ok(Some(item)) = scanner.next_item()
        && scanner.depth() > 0
    {
        if let Item::Declaration { span, name_end, .. } = item {
            names.push(unescape(&text[span.start..name_end]).to_ascii_lowercase());
        }
    }
    names
}

/// `a` and `b` in `(a) to (b)`, of which either half may be missing.
fn scope_selectors<'a>(tokens: &[Token<'a>]) -> Option<Vec<ComplexSelector<'a>>> {
    let bounds = match tokens {
        [] => vec![],
        [start] => vec![start],
        [to, end] if to.is_keyword("to") => vec![end],
        [start, to, end] if to.is_keyword("to") => vec![start, end],
        _ => return None,
    };
    let mut selectors = Vec::new();
    for bound in bounds {
        let is_bracketed = bound.kind == Kind::Parentheses;
        selectors.extend(parse_selector_list(&bound.children).filter(|_| is_bracketed)?);
    }
    Some(selectors)
}

fn is_family_name(tokens: &[Token]) -> bool {
    matches!(tokens, [only] if only.kind == Kind::String)
        || (!tokens.is_empty() && tokens.iter().all(|word| word.kind == Kind::Ident))
}

/// `name:first`, of which either half may be missing.
fn is_page_selector(tokens: &[Token]) -> bool {
    let has_name = tokens.first().is_some_and(|first| first.kind == Kind::Ident);
    tokens[usize::from(has_name)..].chunks(2).all(|pseudo| {
        matches!(pseudo, [colon, name] if colon.kind == Kind::Colon
            && ["first", "left", "right", "blank"].iter().any(|known| name.is_keyword(known)))
    })
}
