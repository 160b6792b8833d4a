//! Finds in a stylesheet what ties it to the rest of its site.

use std::ops::Range;

use cssparser::ToCss;

use crate::model::{AtRuleKind, Kind, Token};
use crate::syntax::{Contents, Item, Scanner, Spans, tokenize};

/// The URL of each `@import`, with the place of its string or unquoted `url()`.
pub(crate) fn imports_of(css: &str) -> Vec<(Range<usize>, String)> {
    let mut imports = Vec::new();
    let mut scanner = Scanner::new(css, Contents::Rules);
    while let Ok(Some(item)) = scanner.next_item() {
        let Item::AtRule { kind: AtRuleKind::Import, prelude, .. } = item else { continue };
        let first = Spans::new(&css[prelude.clone()])
            .find(|it| matches!(it.0, Some(Kind::String | Kind::Url)));
        let Some((_, span)) = first.filter(|_| scanner.depth() == 0) else { continue };
        let span = prelude.start + span.start..prelude.start + span.end;
        let tokens = tokenize(&css[span.clone()]);
        imports.extend(tokens.first().and_then(Token::string_value).map(|it| (span, it.into())));
    }
    imports
}

/// `css` with each import for which `change` gives another URL.
pub(crate) fn with_imports(css: &str, change: impl Fn(&str) -> Option<String>) -> String {
    let (mut changed, mut copied) = (String::new(), 0);
    for (span, url) in imports_of(css) {
        let Some(url) = change(&url) else { continue };
        changed += &css[copied..span.start];
        changed += &cssparser::Token::QuotedString(url.into()).to_css_string();
        copied = span.end;
    }
    changed + &css[copied..]
}

/// In lowercase, the texts that selectors such as `[style*="display: none"]` look for.
pub(crate) fn tested_style_values(css: &str) -> Vec<String> {
    fn collect(tokens: &[Token], values: &mut Vec<String>) {
        for token in tokens {
            let mut inside = token.children.iter();
            if token.kind == Kind::Brackets
                && inside.any(|it| it.is_keyword("style"))
                && inside.any(|it| it.is_delim('='))
                && let Some(value) = inside.find(|it| it.kind != Kind::Comment)
            {
                values.push(value.string_value().unwrap_or_else(|| value.name()).to_lowercase());
            }
            collect(&token.children, values);
        }
    }
    let mut values = Vec::new();
    let mut scanner = Scanner::new(css, Contents::Rules);
    while let Ok(Some(item)) = scanner.next_item() {
        if let Item::Rule { prelude } | Item::AtRule { prelude, .. } = item
            && css[prelude.clone()].contains('=')
        {
            collect(&tokenize(&css[prelude]), &mut values);
        }
    }
    values
}
