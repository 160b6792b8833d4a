//! Prefixed alternatives in conditions: for a declaration in `@supports`, and a resolution in `@media`.

use crate::knowledge::Vendor;
use crate::model::{AtRule, AtRuleKind, Decimal, Kind, Scope, Token};
use crate::passes::{Context, declare, respell_prelude};
use crate::syntax::{tokenize, tokens_to_string};

pub(super) fn prefix_condition(rule: &mut AtRule, context: &Context) {
    let prefixed = match rule.kind {
        AtRuleKind::Supports => {
            let mut tokens = tokenize(&rule.prelude);
            add_prefixed_tests(&mut tokens, &rule.prelude, context)
                .then(|| tokens_to_string(&tokens))
        }
        AtRuleKind::Media => with_pixel_ratios(&rule.prelude, context),
        _ => None,
    };
    if let Some(prefixed) = prefixed {
        respell_prelude(rule, &prefixed, context);
    }
}

/// `(mask:none)` becomes `((-webkit-mask:none) or (mask:none))`. Returns whether any test changed.
fn add_prefixed_tests(tokens: &mut [Token], prelude: &str, context: &Context) -> bool {
    let mut is_changed = false;
    for token in tokens.iter_mut().filter(|token| token.kind == Kind::Parentheses) {
        let [name, Token { kind: Kind::Colon, .. }, value @ ..] = token.children.as_slice() else {
            is_changed |= add_prefixed_tests(&mut token.children, prelude, context);
            continue;
        };
        let standard = declare(&name.text, &tokens_to_string(value), Scope::Style, context);
        // The browsers of the flexbox drafts and of the other prefixes have no `@supports`.
        let twins =
            [Vendor::Webkit, Vendor::Moz].map(|it| super::twins(&standard, Some(it), context));
        let tests: String = (twins.iter().flatten())
            .filter(|twin| !twin.text.contains("-box") || standard.text.contains("-box"))
            .filter(|twin| {
                !prelude.contains(if twin.name() == standard.name() {
                    &twin.text
                } else {
                    twin.name()
                })
            })
            .map(|twin| format!("({}) or ", twin.text))
            .collect();
        if !tests.is_empty() {
            let alternatives = format!("{tests}({})", tokens_to_string(&token.children));
            token.children = tokenize(&alternatives).iter().map(Token::to_static).collect();
            is_changed = true;
        }
    }
    is_changed
}

/// `(min-resolution:2dppx)` gets `(-webkit-min-device-pixel-ratio:2)` before it.
fn with_pixel_ratios(prelude: &str, context: &Context) -> Option<String> {
    if !prelude.contains("-resolution") || prelude.contains("pixel-ratio") {
        return None;
    }
    let tokens = tokenize(prelude);
    let mut queries = Vec::new();
    for query in tokens.split(|token| token.kind == Kind::Comma) {
        // Where the prefixed feature is unknown, its negation would not be the same query.
        let is_negated = query.iter().any(|token| token.is_keyword("not"));
        for prefix in context.targets().prefixes_for("@resolution").filter(|_| !is_negated) {
            let mut twin = query.to_vec();
            let renamed =
                twin.iter_mut().filter_map(|test| as_pixel_ratio(test, prefix.vendor)).count();
            queries.extend((renamed > 0).then(|| tokens_to_string(&twin)));
        }
        queries.push(tokens_to_string(query));
    }
    Some(queries.join(","))
}

fn as_pixel_ratio(test: &mut Token, vendor: Vendor) -> Option<()> {
    let [name, _, value] = test.children.as_mut_slice() else { return None };
    let side = name.text.strip_suffix("-resolution")?;
    let (digits, unit) = value.digits_and_unit();
    let per_pixel = match unit {
        "dppx" | "x" => 1.0,
        "dpi" => 96.0,
        "dpcm" => 96.0 / 2.54,
        _ => return None,
    };
    let ratio = Decimal::parse(&format!("{:.5}", digits.parse::<f64>().ok()? / per_pixel))?;
    name.text = match vendor {
        Vendor::Webkit => format!("-webkit-{side}-device-pixel-ratio").into(),
        Vendor::Moz => format!("{side}--moz-device-pixel-ratio").into(),
        _ => return None,
    };
    *value = Token::new(Kind::Number, ratio.to_string());
    Some(())
}
