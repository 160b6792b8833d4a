//! Runs the value passes on a descriptor of `@font-face`, `@property` and their like.

use super::position::Site;
use super::respell_token::respell_tokens;
use super::{fonts, strings, unicode_ranges};
use crate::knowledge::{Match, match_descriptor};
use crate::model::{AtRuleKind, Kind, Scope, Token};
use crate::passes::{Context, Pass};

/// Returns whether the value is known to be valid. `name` is in lowercase.
pub(crate) fn respell_descriptor(
    rule: AtRuleKind,
    name: &str,
    tokens: &mut Vec<Token>,
    context: &Context,
) -> bool {
    let at_rule = match rule {
        AtRuleKind::FontFace => "font-face",
        AtRuleKind::FontPaletteValues => "font-palette-values",
        AtRuleKind::CounterStyle => "counter-style",
        AtRuleKind::Page => "page",
        AtRuleKind::Property => "property",
        AtRuleKind::ViewTransition => "view-transition",
        _ => return false,
    };
    if (rule, name) == (AtRuleKind::FontFace, "unicode-range") {
        if context.runs(Pass::UnicodeRanges) {
            unicode_ranges::shorten(tokens);
        }
        return false;
    }
    if !matches!(match_descriptor(at_rule, name, tokens), Some(Match::Valid(_))) {
        return false;
    }
    respell_tokens(tokens, &Site::outside_properties(Scope::Descriptor(rule), context));
    match (rule, &mut tokens[..]) {
        (AtRuleKind::FontFace | AtRuleKind::FontPaletteValues, _) if context.runs(Pass::Fonts) => {
            fonts::shorten_descriptor(name, tokens, context);
        }
        (AtRuleKind::Property, [syntax])
            if syntax.kind == Kind::String && context.runs(Pass::Strings) =>
        {
            tighten_syntax(syntax);
        }
        _ => {}
    }
    true
}

/// Drops the spaces around each `|`.
fn tighten_syntax(token: &mut Token) {
    let Some(syntax) = token.string_value().filter(|it| it.is_ascii() && !it.contains('\\')) else {
        return;
    };
    let choices: Vec<&str> = syntax.split('|').map(str::trim_ascii).collect();
    if !strings::must_stay(&syntax) {
        token.text = strings::quote(&choices.join("|"), false).into();
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies, assert_unchanged};

    #[test]
    fn respells_valid_descriptors() {
        assert_minifies(
            "@font-face{FONT-family:'A B';font-weight:bold;src:local('A B'), url('a') format('woff')}",
            "@font-face{font-family:A B;font-weight:700;src:local(A B),url(a)format(\"woff\")}",
        );
        assert_minifies(
            "@property --a{syntax:'<length> | auto';inherits:false;initial-value:0.0px}",
            "@property --a{syntax:\"<length>|auto\";inherits:false;initial-value:0px}",
        );
        assert_minifies("@page :first{margin:0px 0px;size:A4}", "@page:first{margin:0;size:A4}");
    }

    #[test]
    fn leaves_the_rest() {
        assert_unchanged("@font-face{font-family:\"serif\";font-weight:0.50;future:0.50}");
        assert_unchanged("@property --a{syntax:\"*\";inherits:false;initial-value: }");
    }
}
