//! Writes font weights as numbers and family names without quotes: `bold` and `"Open Sans"`.
//!
//! Quotes stay where the bare words would be invalid or a keyword: `"Font 5"`, `"serif"`, `"unset"`.

use super::position::Site;
use super::tokens::{is_comma, replace, spaced};
use crate::knowledge::Feature;
use crate::model::{Kind, PropertyId, Role, Token};
use crate::passes::{Context, Pass};

const NORMAL: (&str, &str) = ("normal", "400");
const BOLD: (&str, &str) = ("bold", "700");

pub(crate) fn shorten(tokens: &mut Vec<Token>, site: &Site) {
    match (site.property, &mut tokens[..]) {
        (PropertyId::FONT_WEIGHT, [weight]) => write_weight(weight, NORMAL),
        (PropertyId::FONT_FEATURE_SETTINGS, _) if !site.substituted => {
            // A feature that is listed is on.
            tokens.retain(|token| !matches!(&*token.text, "1" | "on"));
            let off = tokens.iter_mut().filter(|token| token.text == "off");
            off.for_each(|token| replace(token, Kind::Number, "0"));
        }
        (PropertyId::FONT | PropertyId::FONT_FAMILY, _) => {
            // Beside a variable, only what stands alone between commas is known to be a family.
            unquote_families(tokens, |before, string| {
                string.role == Role::FontFamily
                    || before.map_or(site.property == PropertyId::FONT_FAMILY, is_comma)
            });
        }
        _ => {}
    }
}

/// A pass of its own, since brotli has `font-weight:bold` in its dictionary and may do better with it.
pub(crate) fn shorten_bold(tokens: &mut Vec<Token>, site: &Site) {
    if matches!(site.property, PropertyId::FONT | PropertyId::FONT_WEIGHT) {
        tokens.iter_mut().for_each(|token| write_weight(token, BOLD));
    }
}

/// For a valid descriptor of `@font-face` or `@font-palette-values`.
pub(crate) fn shorten_descriptor(name: &str, tokens: &mut Vec<Token>, context: &Context) {
    match name {
        "font-weight" => {
            for token in tokens {
                write_weight(token, NORMAL);
                if context.runs(Pass::BoldWeight) {
                    write_weight(token, BOLD);
                }
            }
        }
        "font-family" => unquote_families(tokens, |_, _| true),
        "src" => tokens.iter_mut().for_each(|token| shorten_source(token, context)),
        _ => {}
    }
}

fn shorten_source(token: &mut Token, context: &Context) {
    const FORMATS: [&str; 4] = ["woff2", "woff", "truetype", "opentype"];
    if token.is_function("local") {
        unquote_families(&mut token.children, |_, _| true);
    } else if token.is_function("format")
        && context.targets().support(Feature::FontFormatKeyword)
        && let [format] = &mut token.children[..]
        && let Some(name) = format.string_value()
        && let Some(keyword) = FORMATS.into_iter().find(|keyword| *keyword == name)
    {
        replace(format, Kind::Ident, keyword);
    }
}

fn write_weight(token: &mut Token, (keyword, number): (&str, &'static str)) {
    if token.role == Role::Keyword && token.text == keyword {
        replace(token, Kind::Number, number);
        token.role = Role::Number;
    }
}

/// `is_family` is asked about each string that ends an entry of the list, with the token before it.
fn unquote_families(tokens: &mut Vec<Token>, is_family: impl Fn(Option<&Token>, &Token) -> bool) {
    if !tokens.iter().any(|token| token.kind == Kind::String) {
        return;
    }
    let mut rest = std::mem::take(tokens).into_iter().peekable();
    while let Some(token) = rest.next() {
        let is_whole_name = token.kind == Kind::String
            && rest.peek().is_none_or(is_comma)
            && is_family(tokens.last(), &token);
        match token.string_value().filter(|name| is_whole_name && can_be_bare(name, &token.text)) {
            Some(name) => {
                let word = |word: &str| Token {
                    role: Role::FontFamily,
                    ..spaced(Kind::Ident, word.to_owned())
                };
                tokens.extend(name.split(' ').map(word));
            }
            None => tokens.push(token),
        }
    }
}

/// Words that some browser refuses anywhere in a bare name.
const RESERVED: [&str; 7] =
    ["inherit", "initial", "unset", "revert", "revert-layer", "revert-rule", "default"];

/// Words that some browser takes as a keyword at the start of a bare name.
const KEYWORDS: [&str; 17] = [
    "serif",
    "sans-serif",
    "monospace",
    "cursive",
    "fantasy",
    "system-ui",
    "emoji",
    "math",
    "fangsong",
    "generic",
    "none",
    "caption",
    "icon",
    "menu",
    "message-box",
    "small-caption",
    "status-bar",
];

fn can_be_bare(name: &str, written: &str) -> bool {
    let is_among = |word: &str, list: &[&str]| list.iter().any(|it| it.eq_ignore_ascii_case(word));
    // A leading hyphen is a vendor's keyword, as in `-apple-system`.
    let is_identifier = |word: &str| {
        word.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && word.chars().all(|it| it.is_alphanumeric() || matches!(it, '-' | '_'))
    };
    let first = name.split(' ').next().unwrap_or(name);
    !written.contains('\\')
        && name.split(' ').all(|word| is_identifier(word) && !is_among(word, &RESERVED))
        && !is_among(first, &KEYWORDS)
        && !first.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("ui-"))
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_stays};

    #[test]
    fn writes_weights_as_numbers() {
        assert_respells("font-weight:normal", "font-weight:400");
        assert_respells("font:bold 1em bold", "font:700 1em bold");
        assert_stays("font-weight:bolder");
    }

    #[test]
    fn writes_switches_as_numbers() {
        assert_respells(
            r#"font-feature-settings:"liga" on,"kern" off"#,
            r#"font-feature-settings:"liga","kern"0"#,
        );
    }

    #[test]
    fn unquotes_plain_names() {
        assert_respells("font-family:'PT Serif', \"Arial\"", "font-family:PT Serif,Arial");
        assert_respells("font:1em'A B'", "font:1em A B");
        assert_respells("font-family:var(--a), 'A B'", "font-family:var(--a),A B");
    }

    #[test]
    fn keeps_the_quotes_that_matter() {
        assert_stays(r#"font-family:"Serif Nine","Font 5","A  B","","unset","-apple-system""#);
        assert_stays("font-family:monospace,monospace");
    }
}
