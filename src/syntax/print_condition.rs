//! Prints conditions, with a space on each side of `not`, `and` and `or`.

use super::print_tokens::{print_tokens, push_space};
use crate::model::{Condition, FeatureTest, MediaQuery, Test, Token};

pub(crate) fn media_query_to_string(query: &MediaQuery) -> String {
    let mut out = String::new();
    out.extend(query.modifier.iter().flat_map(|modifier| [modifier.as_str(), " "]));
    if let Some(media_type) = &query.media_type {
        out.push_str(&media_type.text);
        if query.condition.is_some() {
            push_space(&mut out);
            out.push_str("and ");
        }
    }
    query.condition.iter().for_each(|condition| print_condition(condition, &mut out));
    out
}

pub(crate) fn condition_to_string(condition: &Condition) -> String {
    let mut out = String::new();
    print_condition(condition, &mut out);
    out
}

fn print_condition(condition: &Condition, out: &mut String) {
    let (before, between) = match condition {
        Condition::Test(test) => return print_test(test, out),
        Condition::Parenthesized(inner) => {
            out.push('(');
            print_condition(inner, out);
            return out.push(')');
        }
        Condition::Not(_) => ("not ", ""),
        Condition::And(_) => ("", " and "),
        Condition::Or(_) => ("", " or "),
    };
    for (index, operand) in condition.operands().iter().enumerate() {
        out.push_str(if index == 0 { before } else { between });
        // A pass may put `(a) or (b)` where `(b)` stood.
        let is_bare = !matches!(operand, Condition::Test(_) | Condition::Parenthesized(_));
        out.extend(is_bare.then_some('('));
        print_condition(operand, out);
        out.extend(is_bare.then_some(')'));
    }
}

fn print_test(test: &Test, out: &mut String) {
    match test {
        Test::Feature(test) => print_feature(test, out),
        Test::Declaration { name, value } => print_pair(name, value, out),
        Test::Selector(token)
        | Test::FontFormat(token)
        | Test::FontTech(token)
        | Test::AtRule(token)
        | Test::Unknown(token) => print_tokens(std::slice::from_ref(token), out),
    }
}

/// The space of an empty value stays: `(--a: )`.
fn print_pair(name: &Token, value: &[Token], out: &mut String) {
    out.extend(["(", &name.text, ":"]);
    print_tokens(value, out);
    out.push_str(if value.is_empty() { " )" } else { ")" });
}

fn print_feature(test: &FeatureTest, out: &mut String) {
    if let ([(_, value)], false) = (&test.comparisons[..], test.is_range_form) {
        return print_pair(&test.name, value, out);
    }
    out.push('(');
    if let [(comparison, value), _] = &test.comparisons[..] {
        print_tokens(value, out);
        out.push_str(comparison.mirrored().as_str());
    }
    out.push_str(&test.name.text);
    if let Some((comparison, value)) = test.comparisons.last() {
        out.push_str(comparison.as_str());
        print_tokens(value, out);
    }
    out.push(')');
}
