//! Respells the commonest declarations of design systems in one scan, without a tree of tokens:
//! `--a:calc(0.5 * var(--b))` and `color:var(--a)`.
//!
//! It gives what `respell_declaration` would, and declines the rest. A test holds it to that result.

use std::slice;

use super::custom_properties::{has_leading_zero, shorten_tokens};
use crate::cascade::footprint_of;
use crate::knowledge::{Function, facts_of_contents, is_dashed, support_of_variable_in};
use crate::model::runs::end_of_plain_name;
use crate::model::{
    Declaration, DeclarationKind, Fact, Facts, Kind, PropertyId, Scope, Token, Validity,
};
use crate::passes::{Context, Pass};
use crate::syntax::Spans;

/// For a declaration of a style rule. `None` if it needs the full path.
#[inline]
pub(super) fn declare_plain(name: &str, value: &str, context: &Context) -> Option<Declaration> {
    if !context.runs(Pass::Whitespace) {
        return None;
    }
    let value = value.trim_ascii();
    let bare = value.strip_suffix(Declaration::IMPORTANT).map(str::trim_ascii_end);
    let (value, important) = (bare.unwrap_or(value), bare.is_some());
    let is_variable =
        value.strip_prefix("var(").and_then(|it| it.strip_suffix(')')).is_some_and(is_plain_dashed);
    let (name, kind, is_supported) = if is_plain_dashed(name) {
        (name, DeclarationKind::Custom, true)
    } else {
        let property = is_variable.then(|| PropertyId::from_name(name))??;
        let is_supported = context.targets().all_accept(support_of_variable_in(property));
        (property.name(), DeclarationKind::Property(property), is_supported)
    };

    let mut text =
        String::with_capacity(name.len() + value.len() + 1 + usize::from(important) * 10);
    text.push_str(name);
    text.push(':');
    let mut facts = Facts::default();
    if is_variable {
        facts.add_if(Fact::DashedName, true);
        text.push_str(value);
    } else if !context.is_style_queried(name) {
        facts = print_custom_value(value, context, &mut text)?;
    } else {
        return None;
    }
    if important {
        text.push_str(Declaration::IMPORTANT);
    }
    let is_custom = kind == DeclarationKind::Custom;
    Some(Declaration {
        text: text.into(),
        colon: name.len() as u32,
        scope: Scope::Style,
        kind,
        validity: if is_supported { Validity::Supported } else { Validity::Valid },
        footprint: footprint_of(kind, name, Scope::Style),
        important,
        substituted: !is_custom,
        vendor_specific: !is_custom && name.starts_with('-'),
        facts,
    })
}

#[inline]
fn is_plain_dashed(name: &str) -> bool {
    name.len() > 2 && name.starts_with("--") && end_of_plain_name(name.as_bytes(), 0) == name.len()
}

/// What the last token was, which decides what may follow it.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    /// Nothing, an opening bracket, `,`, `*` or `/`. No space is needed after it.
    Separator,
    /// `+` or `-`.
    Sign,
    /// A name, a number or a hash.
    Word,
    /// A closing bracket or a string.
    Close,
    /// `var(`.
    Variable,
    /// The name in `var(`.
    VariableName,
}

/// Appends a value of words, known functions and operators between them.
fn print_custom_value(value: &str, context: &Context, out: &mut String) -> Option<Facts> {
    if memchr::memchr3(b'\\', b'\r', 0, value.as_bytes()).is_some() {
        return None;
    }
    let shortens = context.runs(Pass::CustomProperties);
    let (mut spans, mut facts) = (Spans::new(value), Facts::default());
    let (mut last, mut depth) = (Last::Separator, 0_usize);
    loop {
        let is_spaced = spans.skip_whitespace();
        let Some((kind, range)) = spans.next() else { break };
        let mut token = Token::new(kind?, &value[range]);
        let follows_operand = matches!(last, Last::Word | Last::Close);
        let may_be_operand = match last {
            Last::Separator | Last::Close => true,
            Last::Sign | Last::Word => is_spaced,
            Last::Variable | Last::VariableName => false,
        };
        let mut keeps_space = is_spaced && (follows_operand || last == Last::Sign);
        last = match (token.kind, token.text.as_bytes()) {
            (Kind::Ident, _) if last == Last::Variable && is_dashed(&token) => {
                facts.add_if(Fact::DashedName, true);
                Last::VariableName
            }
            (Kind::Comma, _) | (Kind::Delim, b"*" | b"/")
                if follows_operand || (last == Last::VariableName && token.kind == Kind::Comma) =>
            {
                keeps_space = false;
                Last::Separator
            }
            (Kind::Delim, b"+" | b"-") if follows_operand && is_spaced => Last::Sign,
            (Kind::StrayClose, b")") if follows_operand || last == Last::VariableName => {
                (depth, keeps_space) = (depth.checked_sub(1)?, false);
                Last::Close
            }
            _ if !may_be_operand => return None,
            (Kind::Ident, _) => {
                facts = facts.union(facts_of_contents(slice::from_ref(&token), ""));
                Last::Word
            }
            (Kind::Number | Kind::Percentage | Kind::Dimension | Kind::Hash, _) => {
                if has_leading_zero(&token) {
                    return None;
                }
                if shortens {
                    shorten_tokens(slice::from_mut(&mut token), false, context);
                }
                Last::Word
            }
            (Kind::String, [quote, .., last]) if quote == last => Last::Close,
            (Kind::Function, b"var(") => {
                depth += 1;
                Last::Variable
            }
            (Kind::Parentheses, _) | (Kind::Function, b"calc(") => {
                depth += 1;
                Last::Separator
            }
            (Kind::Function, _) if takes_plain_values(&token, context) => {
                depth += 1;
                Last::Separator
            }
            _ => return None,
        };
        if shortens {
            if keeps_space {
                out.push(' ');
            }
            out.push_str(&token.text);
        }
    }
    if !shortens {
        out.push_str(value);
    }
    (depth == 0 && matches!(last, Last::Word | Last::Close)).then_some(facts)
}

/// `opener` is spelled with its `(`. A color function may be written as hex, which needs its arguments.
fn takes_plain_values(opener: &Token, context: &Context) -> bool {
    let name = &opener.text[..opener.text.len() - 1];
    let function = Function::of(&Token::new(Kind::Function, name));
    !matches!(function, Function::Unknown | Function::Url | Function::Variable)
        && !name.starts_with('-')
        && !context.runs(Pass::CustomColors)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::knowledge::Targets;
    use crate::options::Preset;
    use crate::passes::testing::{options, safe};
    use crate::passes::values::respell_declaration::declare_in_full;

    /// Whether the fast path took it.
    #[track_caller]
    fn agrees(name: &str, value: &str, context: &Context) -> bool {
        let Some(quick) = declare_plain(name, value, context) else { return false };
        let full = declare_in_full(name, value, Scope::Style, context);
        assert_eq!(format!("{quick:?}"), format!("{full:?}"), "{name}:{value}");
        true
    }

    #[test]
    fn agrees_with_the_full_path_on_custom_properties() {
        let names = ["--a", "--a", "--a", "--A_1", "---", "--", r"--\61", "--é", "--queried"];
        let common = " | | |  |\n|,|a|1|0.50|1.0px|#FFFFFF|*|/| + | - |var(--b)|)|)|calc(|rgb(|(";
        let rare = r#"var(|var(--b,|VAR(|--b|--|-|+|-1|+1|01|-01|00%|1e3|1e|1-a|#12|#g|'s'|"|"t"|url(u)|env(|f(|-moz-a|-moz-calc(|style(|--f(|revert-rule|!important|!|[|]|{|}|;|:|/**/|\9|é|color-mix(|MIN(|u+1"#;
        let pieces = [common, common, rare].map(|it| it.split('|').collect::<Vec<_>>());
        let (mut random, mut taken) = (fastrand::Rng::with_seed(1), 0);
        for options in [options(|_| ()), safe(), options(|it| it.preset = Preset::Aggressive)] {
            let mut context = Context::new(&options).unwrap();
            context.style_queried.insert("--queried".into());
            for _ in 0..100_000 {
                let value: String = (0..random.usize(..8))
                    .map(|_| random.choice(&pieces).and_then(|it| random.choice(it)).unwrap())
                    .copied()
                    .collect();
                taken += usize::from(agrees(random.choice(names).unwrap(), &value, &context));
            }
        }
        assert!(taken > 10_000, "{taken}");
    }

    #[test]
    fn agrees_with_the_full_path_on_a_variable_in_any_property() {
        let old = options(|it| it.targets = Targets::from_query("ie 11").unwrap());
        for options in [options(|it| it.preset = Preset::Aggressive), safe(), old] {
            let context = Context::new(&options).unwrap();
            for name in PropertyId::all().map(PropertyId::name) {
                assert!(agrees(name, " var(--a)", &context));
                assert!(agrees(&name.to_uppercase(), "var(--a) !important", &context));
            }
            assert!(!agrees("future", "var(--a)", &context));
        }
    }
}
