//! Checks the name, the place and the shape of an at-rule.

use super::Checker;
use crate::knowledge::hacks::has_control_escape;
use crate::knowledge::{at_rule_names, at_rule_support};
use crate::model::{AtRuleKind, Kind, Token};
use crate::syntax::tokenize;
use crate::toolkit::suggest::{hint, quoted};
use crate::toolkit::{Node, NodeKind};

/// The parts of a stylesheet, in the order that they must come in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Phase {
    Start,
    Imports,
    Namespaces,
    Rules,
}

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
        self.place_in_order(node, kind, &tokens);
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
        } else if kind == AtRuleKind::Import {
            let is_option = |it: &&Token| {
                it.is_keyword("layer") || it.is_function("layer") || it.is_function("supports")
            };
            self.media_queries(
                node,
                &tokens[1 + tokens[1..].iter().take_while(is_option).count()..],
            );
        }
        has_block && kind != AtRuleKind::FontFeatureValues
    }

    fn place_in_order(&mut self, node: Node, kind: AtRuleKind, prelude: &[Token]) {
        let at = node.range().start;
        let phase = match kind {
            AtRuleKind::Charset => return,
            AtRuleKind::Layer if node.block_range().is_none() && self.phase == Phase::Start => {
                return;
            }
            AtRuleKind::Import => Phase::Imports,
            AtRuleKind::Namespace => Phase::Namespaces,
            _ => Phase::Rules,
        };
        if phase < self.phase {
            let code = if phase == Phase::Imports { "misplaced-import" } else { "invalid-at-rule" };
            let place = if node.parent().is_some() {
                "is inside a block"
            } else {
                "comes after other rules"
            };
            return self.error(
                code,
                at,
                format!("browsers ignore an @{} that {place}", node.plain_name()),
            );
        }
        self.phase = phase;
        if let (AtRuleKind::Namespace, [prefix, _]) = (kind, prelude) {
            self.namespaces.insert(prefix.name().into());
        }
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
