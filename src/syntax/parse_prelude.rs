//! Reads the prelude of an at-rule.

use super::import::{parse_import, parse_namespace};
use super::layer_name::parse_layer_names;
use super::parse_condition::{
    parse_container_queries, parse_media_queries, parse_supports_condition,
};
use super::tokenize;
use crate::model::{AtRuleKind, Kind, ParsedPrelude, Prelude, Token};

/// `text` as the prelude of a rule of this kind. The text is kept as it is, valid or not.
pub(crate) fn parse_prelude(kind: AtRuleKind, text: &str) -> Prelude {
    let owned_tokens = || tokenize(text).iter().map(Token::to_static).collect::<Vec<_>>();
    let parsed = match kind {
        AtRuleKind::Media => Some(ParsedPrelude::Media(parse_media_queries(owned_tokens()))),
        AtRuleKind::Supports => {
            parse_supports_condition(&owned_tokens()).map(ParsedPrelude::Supports)
        }
        AtRuleKind::Container => {
            Some(ParsedPrelude::Container(parse_container_queries(owned_tokens())))
        }
        AtRuleKind::Import => parse_import(&tokenize(text)).map(ParsedPrelude::Import),
        AtRuleKind::Namespace => parse_namespace(&tokenize(text)).map(ParsedPrelude::Namespace),
        AtRuleKind::Layer => parse_layer_names(&tokenize(text)).map(ParsedPrelude::Layers),
        AtRuleKind::Keyframes
        | AtRuleKind::Property
        | AtRuleKind::CounterStyle
        | AtRuleKind::PositionTry
        | AtRuleKind::FontPaletteValues => match &tokenize(text)[..] {
            [name] if name.kind == Kind::Ident => Some(ParsedPrelude::Name(name.name().into())),
            [name] if name.kind == Kind::String && kind == AtRuleKind::Keyframes => {
                name.string_value().map(|name| ParsedPrelude::Name(name.into()))
            }
            _ => None,
        },
        _ => None,
    };
    Prelude::new(text.into(), parsed.unwrap_or(ParsedPrelude::Other))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn layers(text: &str) -> Option<Vec<String>> {
        match parse_prelude(AtRuleKind::Layer, text).parsed() {
            ParsedPrelude::Layers(names) => {
                Some(names.iter().map(|name| name.parts.join("/")).collect())
            }
            _ => None,
        }
    }

    #[test]
    fn reads_layer_names() {
        assert_eq!(layers(r"a.b , \63, d\.e, f/**/.g").unwrap(), ["a/b", "c", "d.e", "f/g"]);
        assert_eq!(layers("/**/"), Some(Vec::new()));
        for malformed in ["a .b", "a. b", "a.", "a,", "a b", "a/**/b", "'a'", "a.1"] {
            assert_eq!(layers(malformed), None, "{malformed}");
        }
    }

    #[test]
    fn reads_a_name_however_it_is_spelled() {
        for text in ["a", r"\61", "'a'"] {
            let prelude = parse_prelude(AtRuleKind::Keyframes, text);
            assert!(matches!(prelude.parsed(), ParsedPrelude::Name(name) if name == "a"));
            assert_eq!(prelude.text(), text);
        }
    }
}
