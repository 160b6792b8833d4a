//! Prefixed alternatives in conditions: for a declaration in `@supports`, and a resolution in `@media`.

use crate::knowledge::Vendor;
use crate::model::{
    AtRule, Comparison, Condition, Decimal, Declaration, Kind, MediaQuery, MediaQueryList,
    Modifier, ParsedPrelude, Scope, Test, Token,
};
use crate::passes::{Context, declare, respell_prelude};
use crate::syntax::{condition_to_string, media_query_to_string, tokenize, tokens_to_string};

pub(super) fn prefix_condition(rule: &mut AtRule, context: &Context) {
    let prefixed = match rule.prelude.parsed() {
        ParsedPrelude::Supports(condition) => with_prefixed_tests(condition, context),
        ParsedPrelude::Media(queries) => with_pixel_ratios(queries, context),
        _ => None,
    };
    if let Some(prefixed) = prefixed {
        respell_prelude(rule, &prefixed, context);
    }
}

/// `(mask:none)` becomes `((-webkit-mask:none) or (mask:none))`. `None` if no test changes.
fn with_prefixed_tests(condition: &Condition, context: &Context) -> Option<String> {
    let mut written = Vec::new();
    condition.walk(&mut |part| written.extend(tested_declaration(part, context)));
    let mut prefixed = condition.clone();
    add_prefixed_tests(&mut prefixed, &written, context);
    (prefixed != *condition).then(|| condition_to_string(&prefixed))
}

fn tested_declaration(condition: &Condition, context: &Context) -> Option<Declaration> {
    let Condition::Test(Test::Declaration { name, value }) = condition else { return None };
    Some(declare(&name.text, &tokens_to_string(value), Scope::Style, context))
}

/// `written` are the declarations that the author tests anywhere in the rule's condition.
fn add_prefixed_tests(condition: &mut Condition, written: &[Declaration], context: &Context) {
    let Some(standard) = tested_declaration(condition, context) else {
        let operands = condition.operands_mut().iter_mut();
        return operands.for_each(|operand| add_prefixed_tests(operand, written, context));
    };
    let is_written = |twin: &Declaration| {
        let is_renamed = twin.name() != standard.name();
        written
            .iter()
            .any(|it| if is_renamed { it.name() == twin.name() } else { it.text == twin.text })
    };
    // The browsers of the flexbox drafts and of the other prefixes have no `@supports`.
    let twins = [Vendor::Webkit, Vendor::Moz].map(|it| super::twins(&standard, Some(it), context));
    let mut tests: Vec<_> = (twins.iter().flatten())
        .filter(|twin| !twin.text.contains("-box") || standard.text.contains("-box"))
        .filter(|twin| !is_written(twin))
        .map(|twin| {
            Condition::Test(Test::Declaration {
                name: Token::new(Kind::Ident, twin.name().to_owned()),
                value: tokenize(twin.value()).iter().map(Token::to_static).collect(),
            })
        })
        .collect();
    if !tests.is_empty() {
        tests.push(condition.clone());
        *condition = Condition::Parenthesized(Condition::Or(tests).into());
    }
}

/// `(min-resolution:2dppx)` gets `(-webkit-min-device-pixel-ratio:2)` before it.
fn with_pixel_ratios(list: &MediaQueryList, context: &Context) -> Option<String> {
    let tests_feature = |is_wanted: fn(&str) -> bool| {
        let is_test = |condition: &Condition| matches!(condition, Condition::Test(Test::Feature(test)) if is_wanted(&test.feature));
        let mut conditions = list.iter().filter_map(|it| it.query.as_ref()?.condition.as_ref());
        conditions.any(|condition| condition.contains(&is_test))
    };
    if !tests_feature(|name| name == "resolution")
        || tests_feature(|name| name.ends_with("device-pixel-ratio"))
    {
        return None;
    }
    let mut queries = Vec::new();
    for entry in list {
        let prefixes = context.targets().prefixes_for("@resolution");
        let twins =
            prefixes.filter_map(|prefix| prefixed_query(entry.query.as_ref()?, prefix.vendor));
        queries.extend(twins.map(|twin| media_query_to_string(&twin)));
        queries.push(tokens_to_string(&entry.tokens));
    }
    (queries.len() > list.len()).then(|| queries.join(","))
}

fn prefixed_query<'a>(query: &MediaQuery<'a>, vendor: Vendor) -> Option<MediaQuery<'a>> {
    let mut twin = query.clone();
    let tests = match twin.condition.as_mut()? {
        // Where the prefixed feature is unknown, its negation would not be the same query.
        _ if query.modifier == Some(Modifier::Not) => return None,
        Condition::And(tests) | Condition::Or(tests) => &mut tests[..],
        only => std::slice::from_mut(only),
    };
    let renamed = tests.iter_mut().filter_map(|test| as_pixel_ratio(test, vendor)).count();
    (renamed > 0).then_some(twin)
}

fn as_pixel_ratio(condition: &mut Condition, vendor: Vendor) -> Option<()> {
    let Condition::Test(Test::Feature(test)) = condition else { return None };
    let (side, value) = match &mut test.comparisons[..] {
        _ if test.feature != "resolution" || test.is_range_form => return None,
        [(Comparison::GreaterOrEqual, value)] => ("min", value),
        [(Comparison::LessOrEqual, value)] => ("max", value),
        _ => return None,
    };
    let [value] = &mut value[..] else { return None };
    let (digits, unit) = value.digits_and_unit();
    let per_pixel = match unit {
        "dppx" | "x" => 1.0,
        "dpi" => 96.0,
        "dpcm" => 96.0 / 2.54,
        _ => return None,
    };
    let ratio = Decimal::parse(&format!("{:.5}", digits.parse::<f64>().ok()? / per_pixel))?;
    test.name.text = match vendor {
        Vendor::Webkit => format!("-webkit-{side}-device-pixel-ratio").into(),
        Vendor::Moz => format!("{side}--moz-device-pixel-ratio").into(),
        _ => return None,
    };
    *value = Token::new(Kind::Number, ratio.to_string());
    Some(())
}
