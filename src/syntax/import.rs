//! Reads the preludes of `@import` and `@namespace`, and prints an import's conditions.

use cssparser::ToCss;

use super::layer_name::parse_layer_name;
use super::parse_condition::{parse_import_supports, parse_media_queries, without_comments};
use super::{condition_to_string, tokenize, tokens_to_string};
use crate::model::{
    Condition, Import, ImportConditions, ImportLayer, Kind, Namespace, Test, Token,
};

/// Where the parts of an import stand among its tokens. The address is the first.
pub(crate) struct ImportParts {
    pub layer: Option<ImportLayer>,
    pub supports: Option<usize>,
    /// The media queries run from here to the end.
    pub media: usize,
}

impl ImportParts {
    /// `None` without an address, for which browsers drop the rule.
    pub fn of(tokens: &[Token]) -> Option<ImportParts> {
        tokens.first()?.string_value()?;
        // A malformed `layer(a b)` is read as a media query, which never matches.
        let layer = tokens.get(1).and_then(|token| match token {
            _ if token.is_keyword("layer") => Some(ImportLayer::Anonymous),
            _ if token.is_function("layer") => {
                parse_layer_name(&token.children).map(ImportLayer::Named)
            }
            _ => None,
        });
        let next = 1 + usize::from(layer.is_some());
        let supports =
            tokens.get(next).is_some_and(|it| it.is_function("supports")).then_some(next);
        Some(ImportParts { layer, supports, media: next + usize::from(supports.is_some()) })
    }
}

pub(super) fn parse_import(tokens: &[Token]) -> Option<Import> {
    let mut tokens: Vec<_> = without_comments(tokens).iter().map(Token::to_static).collect();
    let ImportParts { layer, supports, media } = ImportParts::of(&tokens)?;
    let media = match tokens.split_off(media) {
        all if matches!(&all[..], [only] if only.is_keyword("all")) => Vec::new(),
        queries => parse_media_queries(queries),
    };
    let supports = supports.map(|at| {
        let children = std::mem::take(&mut tokens[at].children);
        parse_import_supports(&children).unwrap_or_else(|| {
            Condition::Test(Test::Unknown(Token { children, ..Token::new(Kind::Parentheses, "") }))
        })
    });
    let url = tokens[0].string_value()?.into_owned();
    Some(Import { url, conditions: ImportConditions { layer, supports, media } })
}

pub(super) fn parse_namespace(tokens: &[Token]) -> Option<Namespace> {
    let tokens = without_comments(tokens);
    let (prefix, url) = match &*tokens {
        [url] => (None, url),
        [prefix, url] if prefix.kind == Kind::Ident => (Some(prefix.name().into_owned()), url),
        _ => return None,
    };
    Some(Namespace { prefix, url: url.string_value()?.into_owned() })
}

/// The condition that a browser rejects a selector list: `not selector(::-moz-selection)`.
pub(crate) fn rejection_of_selectors(list: &str) -> Condition<'static> {
    let test = |selector: &[Token]| {
        let mut children: Vec<_> = selector.iter().map(Token::to_static).collect();
        children.iter_mut().take(1).for_each(|first| first.space_before = false);
        Condition::Test(Test::Selector(Token {
            children,
            ..Token::new(Kind::Function, "selector")
        }))
    };
    let mut tests: Vec<_> = tokenize(list).split(|it| it.kind == Kind::Comma).map(test).collect();
    Condition::Not(if tests.len() == 1 { tests.remove(0) } else { Condition::And(tests) }.into())
}

/// The heads of the blocks that do what the conditions do, outermost first.
///
/// The layer is innermost, since an import declares it only while the conditions hold.
pub(crate) fn import_blocks(conditions: &ImportConditions) -> Vec<String> {
    let supports = conditions.supports.as_ref().map(condition_to_string);
    let layer = conditions.layer.as_ref().map(|layer| match layer {
        ImportLayer::Anonymous => String::new(),
        ImportLayer::Named(name) => name.text.to_string(),
    });
    let preludes = [("supports", supports), ("media", media_text(conditions)), ("layer", layer)];
    preludes.into_iter().filter_map(|(name, text)| Some(format!("@{name} {}{{", text?))).collect()
}

/// A whole `@import` rule.
pub(crate) fn import_to_string(url: &str, conditions: &ImportConditions) -> String {
    let mut rule =
        format!("@import {}", cssparser::Token::QuotedString(url.into()).to_css_string());
    rule.extend(conditions.layer.iter().map(|layer| match layer {
        ImportLayer::Anonymous => " layer".to_owned(),
        ImportLayer::Named(name) => format!(" layer({})", name.text.trim_ascii_start()),
    }));
    rule.extend(
        conditions.supports.iter().map(|it| format!(" supports({})", condition_to_string(it))),
    );
    rule.extend(media_text(conditions).map(|queries| format!(" {queries}")));
    rule + ";"
}

fn media_text(conditions: &ImportConditions) -> Option<String> {
    let queries = conditions.media.iter().map(|entry| match entry.query {
        Some(_) => tokens_to_string(&entry.tokens),
        // It means the same, and a stray `}` in the malformed query would end a block around it.
        None => "not all".to_owned(),
    });
    let text = queries.collect::<Vec<_>>().join(",");
    (!text.is_empty()).then(|| text.trim_ascii_start().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reprint(prelude: &str) -> Option<String> {
        parse_import(&tokenize(prelude)).map(|it| import_to_string(&it.url, &it.conditions))
    }

    #[test]
    fn reads_each_part() {
        assert_eq!(
            reprint(r"url(\61) LAYER(b.c) supports(d:e) print, (f)").unwrap(),
            r#"@import "a" layer(b.c) supports((d:e)) print,(f);"#
        );
        assert_eq!(reprint("'a' layer all").unwrap(), r#"@import "a" layer;"#);
        assert_eq!(reprint("'a' print, }").unwrap(), r#"@import "a" print,not all;"#);
        assert_eq!(reprint("a"), None);
    }
}
