//! Checks the name, the place and the shape of an at-rule.

use super::Checker;
use crate::knowledge::hacks::has_control_escape;
use crate::knowledge::{at_rule_names, at_rule_support};
use crate::model::{AtRuleKind, Kind, ParsedPrelude, Token};
use crate::syntax::{ImportParts, parse_prelude, tokenize};
use crate::toolkit::suggest::{hint, quoted};
use crate::toolkit::{Node, NodeKind};

impl<'a> Checker<'a> {
    /// Says whether what the rule holds can be checked.
    pub(super) fn at_rule(&mut self, node: Node<'a>) -> bool {
        let (name, at) = (node.plain_name(), node.range().start);
        let kind = AtRuleKind::from_name(&name);
        let has_block = node.block_range().is_some();
        let tokens = tokenize(node.body());
        match at_rule_support(&name) {
            _ if name.starts_with('-') || name.contains(char::is_control) => {}
            Some(support) => self.require(node, at, support, format_args!("`@{name}`")),
            None => {
                let hint = hint(&name, "@", at_rule_names());
                self.error(
                    "unknown-at-rule",
                    at,
                    format!("unknown at-rule {}{hint}", quoted(&format!("@{name}"))),
                );
            }
        }
        if kind == AtRuleKind::Unknown {
            return false;
        }
        self.place_of_at_rule(node, kind);
        let is_statement =
            matches!(kind, AtRuleKind::Charset | AtRuleKind::Import | AtRuleKind::Namespace);
        if has_block == is_statement && kind != AtRuleKind::Layer {
            let wanted =
                if is_statement { "ends in `;` and has no block" } else { "needs a block" };
            self.error("invalid-at-rule", at, format!("`@{name}` {wanted}"));
            return false;
        }
        if has_control_escape(&tokens) {
            return true;
        }
        if let Some(wanted) = unmet_prelude(kind, &tokens, has_block) {
            self.error(
                "invalid-at-rule",
                node.body_range().start,
                format!("`@{name}` takes {wanted}"),
            );
        } else if kind == AtRuleKind::Media {
            self.media_queries(node, &tokens);
        } else if let (AtRuleKind::Import, Some(parts)) = (kind, ImportParts::of(&tokens)) {
            self.media_queries(node, &tokens[parts.media..]);
        }
        has_block && kind != AtRuleKind::FontFeatureValues
    }

    fn place_of_at_rule(&mut self, node: Node, kind: AtRuleKind) {
        let at = node.range().start;
        let must_lead = match parse_prelude(kind, node.body()).parsed() {
            ParsedPrelude::Import(_) | ParsedPrelude::Namespace(_) => node.block_range().is_none(),
            _ if kind == AtRuleKind::Charset => return,
            _ => false,
        };
        if must_lead && !self.preamble.counts(at) {
            let code =
                if kind == AtRuleKind::Import { "misplaced-import" } else { "invalid-at-rule" };
            let place = node.parent().map_or("comes after other rules", |_| "is inside a block");
            return self.error(
                code,
                at,
                format!("browsers ignore an @{} that {place}", node.plain_name()),
            );
        }
        self.namespaces.extend(self.preamble.namespace_at(at).and_then(|it| it.prefix.clone()));
        if !kind.is_group() && node.ancestors().any(|around| around.kind() == NodeKind::Rule) {
            let message = format!("`@{}` cannot be nested in a style rule", node.plain_name());
            self.error("invalid-at-rule", at, message);
        }
    }
}

/// What the prelude should have been, if it is not that.
fn unmet_prelude(kind: AtRuleKind, tokens: &[Token], has_block: bool) -> Option<&'static str> {
    use AtRuleKind::*;
    let is_name = matches!(tokens, [name] if name.kind == Kind::Ident);
    let (is_met, wanted) = match kind {
        Import => (
            tokens.first().is_some_and(|it| it.string_value().is_some()),
            "a string or a url() first",
        ),
        Keyframes => (is_name || matches!(tokens, [name] if name.kind == Kind::String), "one name"),
        CounterStyle => (is_name, "one name"),
        Property | PositionTry | FontPaletteValues => {
            (is_name && tokens[0].name().starts_with("--"), "a name that starts with `--`")
        }
        FontFace | StartingStyle | ViewTransition => {
            (tokens.is_empty(), "nothing before its block")
        }
        Supports => (is_condition(tokens), "a condition such as `(display: grid)`"),
        Container => {
            let is_query = |query: &[Token]| match query {
                [name, rest @ ..] if name.kind == Kind::Ident && !name.is_keyword("not") => {
                    rest.is_empty() || is_condition(rest)
                }
                _ => is_condition(query),
            };
            (
                tokens.split(|it| it.kind == Kind::Comma).all(is_query),
                "a query such as `(width > 30em)`",
            )
        }
        Layer if has_block => (tokens.is_empty() || is_layer_name(tokens), "at most one name"),
        Layer => (tokens.split(|it| it.kind == Kind::Comma).all(is_layer_name), "a list of names"),
        _ => return None,
    };
    (!is_met).then_some(wanted)
}

/// Bracketed tests joined by `and`, by `or`, or one after `not`.
fn is_condition(tokens: &[Token]) -> bool {
    crate::toolkit::media::parse_media_query(tokens).is_some_and(|query| query.media_type.is_none())
}

fn is_layer_name(tokens: &[Token]) -> bool {
    tokens
        .split(|token| token.is_delim('.'))
        .all(|part| matches!(part, [name] if name.kind == Kind::Ident))
}
