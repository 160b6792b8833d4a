//! Checks the name, the place and the shape of an at-rule.

use super::Checker;
use crate::diagnostic::Code;
use crate::knowledge::hacks::has_control_escape;
use crate::knowledge::{at_rule_names, at_rule_support};
use crate::model::{AtRuleKind, ParsedPrelude};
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
                    Code::UnknownAtRule.about(&name),
                    at,
                    format!("unknown at-rule {}{hint}", quoted(&format!("@{name}"))),
                );
            }
        }
        if kind == AtRuleKind::Unknown {
            return false;
        }
        let prelude = parse_prelude(kind, node.body());
        self.place_of_at_rule(node, kind, prelude.parsed());
        let is_statement =
            matches!(kind, AtRuleKind::Charset | AtRuleKind::Import | AtRuleKind::Namespace);
        if has_block == is_statement && kind != AtRuleKind::Layer {
            let wanted =
                if is_statement { "ends in `;` and has no block" } else { "needs a block" };
            self.error(Code::InvalidAtRule.about(&name), at, format!("`@{name}` {wanted}"));
            return false;
        }
        if has_control_escape(&tokens) || self.value_names.occur_in(node.body()) {
            return true;
        }
        if let Some(wanted) = unmet_prelude(kind, prelude.parsed(), tokens.is_empty(), has_block) {
            self.error(
                Code::InvalidAtRule.about(&name),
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

    fn place_of_at_rule(&mut self, node: Node, kind: AtRuleKind, prelude: &ParsedPrelude) {
        let at = node.range().start;
        let must_lead = match prelude {
            ParsedPrelude::Import(_) | ParsedPrelude::Namespace(_) => node.block_range().is_none(),
            _ if kind == AtRuleKind::Charset => return,
            _ => false,
        };
        if must_lead && !self.preamble.counts(at) {
            let code = if kind == AtRuleKind::Import {
                Code::MisplacedImport.into()
            } else {
                Code::InvalidAtRule.about("namespace")
            };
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
            self.error(Code::InvalidAtRule.about(&node.plain_name()), at, message);
        }
    }
}

/// What the prelude should have been, if it is not that.
fn unmet_prelude(
    kind: AtRuleKind,
    prelude: &ParsedPrelude,
    is_empty: bool,
    has_block: bool,
) -> Option<&'static str> {
    use AtRuleKind::*;
    let is_parsed = !matches!(prelude, ParsedPrelude::Other);
    let layers = if let ParsedPrelude::Layers(names) = prelude { Some(names.len()) } else { None };
    let (is_met, wanted) = match kind {
        Import => (is_parsed, "a string or a url() first"),
        Namespace => (is_parsed, "a string or a url(), with at most one name before it"),
        Keyframes | CounterStyle => (is_parsed, "one name"),
        Property | PositionTry | FontPaletteValues => (
            matches!(prelude, ParsedPrelude::Name(name) if name.starts_with("--")),
            "a name that starts with `--`",
        ),
        FontFace | StartingStyle | ViewTransition => (is_empty, "nothing before its block"),
        Supports => (is_parsed, "a condition such as `(display: grid)`"),
        Container => (
            matches!(prelude, ParsedPrelude::Container(list) if list.iter().all(|it| it.query.is_some())),
            "a query such as `(width > 30em)`",
        ),
        Layer if has_block => (matches!(layers, Some(0 | 1)), "at most one name"),
        Layer => (matches!(layers, Some(1..)), "a list of names"),
        _ => return None,
    };
    (!is_met).then_some(wanted)
}
