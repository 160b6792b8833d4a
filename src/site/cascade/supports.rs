//! Evaluates the condition of `@supports` for the newest Chromium.

use crate::cascade::{Environment, Grammar, Truth, evaluate};
use crate::knowledge::{at_rule_support, pseudo_element_names};
use crate::model::{
    Condition, Declaration, DeclarationKind, Kind, Part, Scope, Test, Token, Validity,
};
use crate::passes::{Context, declare};
use crate::syntax::{parse_selector_list, tokens_to_string};

// The support tables lack these two lists. `tests/browser/cascade.test.mjs` holds them to Chromium.
const FONT_FORMATS: [&str; 5] = ["collection", "opentype", "truetype", "woff", "woff2"];
const FONT_TECHNOLOGIES: [&str; 8] = [
    "color-cbdt",
    "color-colrv0",
    "color-colrv1",
    "color-sbix",
    "features-aat",
    "features-opentype",
    "palettes",
    "variations",
];

/// Whether the browser of `context` takes the declaration.
pub(super) fn is_accepted(declaration: &Declaration) -> bool {
    matches!(declaration.kind, DeclarationKind::Property(_) | DeclarationKind::Custom)
        && declaration.validity == Validity::Supported
}

/// Whether the condition holds in the browser of `context`.
pub(super) fn supports(condition: &Condition, context: &Context) -> bool {
    evaluate(condition, &Browser(context)) == Truth::Yes
}

struct Browser<'a>(&'a Context<'a>);

impl Environment for Browser<'_> {
    /// Never unknown: a test that a browser cannot read is false, and its negation true.
    fn test(&self, test: &Test) -> Truth {
        let names_one_of = |call: &Token, keywords: &[&str]| matches!(&call.children[..], [name] if keywords.iter().any(|it| name.is_keyword(it)));
        Truth::from(match test {
            Test::Declaration { name, value } => {
                is_accepted(&declare(&name.text, &tokens_to_string(value), Scope::Style, self.0))
            }
            Test::Selector(call) => Self::knows_selector(&call.children),
            Test::FontFormat(call) => names_one_of(call, &FONT_FORMATS),
            Test::FontTech(call) => names_one_of(call, &FONT_TECHNOLOGIES),
            Test::AtRule(call) => matches!(&call.children[..], [name] if self.knows_at_rule(name)),
            Test::Feature(_) | Test::Unknown(_) => false,
        })
    }
}

impl Browser<'_> {
    fn knows_at_rule(&self, keyword: &Token) -> bool {
        let name = keyword.lowercase_name();
        // `@charset` is read before parsing, and is no rule.
        keyword.kind == Kind::AtKeyword
            && name != "charset"
            && at_rule_support(&name).is_some_and(|it| self.0.targets().all_accept(it))
    }

    fn knows_selector(tokens: &[Token]) -> bool {
        let grammar = Grammar { declares: &|_| false, ..Grammar::CHROMIUM };
        matches!(parse_selector_list(tokens).as_deref(), Some([parts])
            if grammar.accepts(parts, false)
                // A rule may have `:is(a,:unknown)` or `::-webkit-unknown`, but the test fails.
                && grammar.without_skipped_members(parts) == *parts
                && parts.iter().all(is_listed))
    }
}

/// False for a pseudo-element that the tables do not name.
fn is_listed(part: &Part) -> bool {
    let Part::PseudoElement(pseudo) = part else { return true };
    pseudo_element_names().any(|name| pseudo.plain_name() == name)
}
