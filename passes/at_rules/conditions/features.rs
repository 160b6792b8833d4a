//! Shortens what stands in one pair of parentheses: a feature, a range or a declaration.

use super::ranges;
use crate::knowledge::hacks::has_escape;
use crate::knowledge::{Feature, Match, match_descriptor, media_feature_support};
use crate::model::{AtRuleKind, Decimal, Kind, Scope, Token, strip_vendor_prefix};
use crate::passes::trivia::whitespace::{Tightness, tighten};
use crate::passes::values::position::Site;
use crate::passes::values::respell_token::respell_tokens;
use crate::passes::values::tokens::amount_of;
use crate::passes::values::{letter_case, numbers};
use crate::passes::{Context, Pass};

pub(super) fn shorten(tokens: &mut Vec<Token>, kind: AtRuleKind, context: &Context) {
    if context.runs(Pass::Whitespace) {
        tighten_colon(tokens);
    }
    if kind == AtRuleKind::Supports {
        return;
    }
    match &mut tokens[..] {
        [name, colon, value @ ..] if colon.kind == Kind::Colon => {
            if respell(name, value, kind, context) && ranges::may_write(kind, context) {
                ranges::write_bound(tokens);
            }
        }
        range => shorten_range(range, kind, context),
    }
}

/// The space of an empty value stays: `(--a: )`.
pub(super) fn tighten_colon(tokens: &mut [Token]) {
    if let [name, colon, value, ..] = tokens
        && name.kind == Kind::Ident
        && colon.kind == Kind::Colon
    {
        (name.space_before, colon.space_before, value.space_before) = (false, false, false);
    }
}

fn is_comparison(token: &Token) -> bool {
    ['<', '>', '='].into_iter().any(|sign| token.is_delim(sign))
}

fn shorten_range(tokens: &mut [Token], kind: AtRuleKind, context: &Context) {
    if context.runs(Pass::Whitespace) {
        for at in 1..tokens.len() {
            // `< =` is invalid, and has to stay so.
            tokens[at].space_before &= is_comparison(&tokens[at - 1]) == is_comparison(&tokens[at]);
        }
    }
    let parts = tokens.split_mut(is_comparison).filter(|part| !part.is_empty());
    let (mut names, values): (Vec<_>, Vec<_>) =
        parts.partition(|part| matches!(part, [only] if only.kind == Kind::Ident));
    if let [[name]] = &mut names[..] {
        for value in values {
            respell(name, value, kind, context);
        }
    }
}

/// Returns whether the feature is a standard one with a valid value.
fn respell(name: &mut Token, value: &mut [Token], kind: AtRuleKind, context: &Context) -> bool {
    if name.kind != Kind::Ident || has_escape(name) {
        return false;
    }
    let lowercase = name.text.to_ascii_lowercase();
    let feature = ["min-", "max-"].iter().find_map(|bound| lowercase.strip_prefix(bound));
    // The sizes of a container take the same values as those of the viewport.
    let feature = match feature.unwrap_or(&lowercase) {
        "inline-size" | "block-size" if kind == AtRuleKind::Container => "width",
        feature => feature,
    };
    let matched = match_descriptor("media", feature, value);
    let is_hack = value.iter().any(has_escape);
    if !matches!(matched, Some(Match::Valid(_))) || is_hack {
        if let [number] = value
            && number.is_numeric()
            && context.runs(Pass::Numbers)
            && media_feature_support(&lowercase).is_some()
        {
            numbers::shorten(number, true);
        }
        return false;
    }
    if context.runs(Pass::LetterCase) {
        letter_case::lower(name);
    }
    respell_tokens(value, &Site::outside_properties(Scope::Descriptor(kind), context));
    if let [amount] = value
        && context.runs(Pass::Units)
        && context.targets().support(Feature::ResolutionX)
    {
        shorten_resolution(amount);
    }
    if context.runs(Pass::Whitespace) {
        tighten(value, Tightness::Operators);
    }
    strip_vendor_prefix(&lowercase).is_none()
}

fn shorten_resolution(token: &mut Token) {
    const DOTS_PER_INCH: Decimal = Decimal::whole(96);
    let density = match amount_of(token) {
        Some((value, "dppx")) => Some(value),
        Some((value, "dpi")) => value.divided_by(DOTS_PER_INCH),
        _ => None,
    };
    let spelled = density.map(|density| format!("{density}x"));
    if let Some(shorter) = spelled.filter(|it| it.len() < token.text.len()) {
        token.text = shorter.into();
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::at_rules::conditions::tests::{assert_becomes, assert_becomes_for};

    #[test]
    fn respells_the_value_of_a_feature() {
        assert_becomes("@media ( MIN-width : 0.50EM )", "@media(min-width:.5em)");
        assert_becomes("@media (aspect-ratio: 16 / 9)", "@media(aspect-ratio:16/9)");
        assert_becomes("@media (0px < width <= calc(2px * 3))", "@media(0<width<=6px)");
        assert_becomes("@media (width < = 1px)", "@media(width< =1px)");
        assert_becomes_for("safari 17", "@media (resolution: 192dpi)", "@media(resolution:2x)");
    }

    #[test]
    fn leaves_the_value_of_a_vendors_feature() {
        assert_becomes("@media (-ms-high-contrast: none)", "@media(-ms-high-contrast:none)");
        assert_becomes("@media (hover: future)", "@media(hover:future)");
    }

    #[test]
    fn keeps_the_spelling_that_is_tested() {
        assert_becomes(
            "@supports (color: rgb(0 0 0 / 0.50))",
            "@supports(color:rgb(0 0 0 / 0.50))",
        );
        assert_becomes("@container style(--a:b  c/*d*/e)", "@container style(--a:b  c/*d*/e)");
        assert_becomes("@supports (--a: )", "@supports(--a: )");
        assert_becomes("@container style(--a: 0.50, b)", "@container style(--a:0.50, b)");
    }
}
