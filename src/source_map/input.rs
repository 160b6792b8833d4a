//! Finds and reads the source map that an input came with.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use oxc_sourcemap::{SourceMap, Token};
use percent_encoding::percent_decode_str;
use rustc_hash::FxHashSet;

use super::position::Position;
use crate::syntax::{Contents, Item, Scanner};

const LINK_KEY: &str = "sourceMappingURL=";

/// A `/*# sourceMappingURL=… */` comment.
pub(crate) struct Link<'a> {
    pub url: &'a str,
    /// The byte offset of the comment.
    pub at: usize,
}

impl<'a> Link<'a> {
    /// The last link of a stylesheet, which is the one that browsers follow.
    pub fn find(css: &'a str) -> Option<Self> {
        memchr::memmem::find(css.as_bytes(), LINK_KEY.as_bytes())?;
        let mut scanner = Scanner::new(css, Contents::Rules);
        let links = std::iter::from_fn(|| scanner.next_item().ok()?).filter_map(|item| {
            let Item::Comment(span) = item else { return None };
            let body = css[span.clone()].strip_prefix("/*")?.strip_prefix(['#', '@'])?;
            let url = body.trim_ascii_start().strip_prefix(LINK_KEY)?;
            Some(Link { url: url.strip_suffix("*/").unwrap_or(url).trim_ascii(), at: span.start })
        });
        links.last()
    }

    /// The map itself, if the link is a `data:` URL.
    pub fn embedded_map(&self) -> Option<Result<InputMap, String>> {
        let (header, data) = self.url.split_once(',')?;
        let header = header.to_ascii_lowercase();
        let header = header.strip_prefix("data:")?;
        let data: Vec<u8> = percent_decode_str(data).collect();
        if !header.ends_with(";base64") {
            return Some(InputMap::parse(&data));
        }
        let digits = data.split(|&byte| byte == b'=').next().unwrap_or_default();
        let json = STANDARD_NO_PAD.decode(digits).map_err(|_| "it is not valid base64".to_owned());
        Some(json.and_then(|json| InputMap::parse(&json)))
    }
}

/// The map from an input back to the files that it was generated from.
pub(crate) struct InputMap {
    pub originals: Vec<Original>,
    /// In the order of their places in the input.
    tokens: Vec<Token>,
}

pub(crate) struct Original {
    /// With the map's `sourceRoot` before it. A source need not have one.
    pub name: Option<String>,
    pub content: Option<String>,
    /// It is on the map's `ignoreList`, so debuggers hide it.
    pub is_ignored: bool,
}

impl InputMap {
    /// Reads a regular or an index map. The error says what is wrong with it.
    pub fn parse(json: &[u8]) -> Result<InputMap, String> {
        let json = str::from_utf8(json).map_err(|_| "it is not UTF-8".to_owned())?;
        let json = json.trim_start_matches('\u{feff}');
        // Some servers put this line first, so that the map cannot be loaded as a script.
        let json = match json.strip_prefix(")]}'") {
            Some(rest) => rest.split_once(['\n', '\r']).map_or(rest, |(_, after)| after),
            None => json,
        };
        let map = SourceMap::from_json_string(json).map_err(|error| error.to_string())?;

        let root = map.get_source_root().unwrap_or_default();
        let separator = if root.is_empty() || root.ends_with('/') { "" } else { "/" };
        let ignored: FxHashSet<u32> =
            map.get_ignore_list().into_iter().flatten().copied().collect();
        let originals = map.get_sources().zip(0..).map(|(name, index)| Original {
            name: name.map(|name| match name.contains("://") {
                true => name.to_owned(),
                false => format!("{root}{separator}{name}"),
            }),
            is_ignored: ignored.contains(&index),
            content: map.get_source_content(index).map(str::to_owned),
        });
        let mut tokens: Vec<Token> = map.get_tokens().collect();
        tokens.sort_by_key(generated);
        Ok(InputMap { originals: originals.collect(), tokens })
    }

    /// Sass starts compressed output that is not ASCII with a byte-order mark, and counts it as a column.
    fn counts_a_mark(&self, input: &str) -> bool {
        self.tokens.first().map(generated) == Some(Position { line: 0, column: 1 })
            && !input.strip_prefix('\u{feff}').unwrap_or(input).starts_with(char::is_whitespace)
    }

    /// The index of the original that `position` of `input` came from, and the position there.
    pub(super) fn trace(&self, input: &str, mut position: Position) -> Option<(usize, Position)> {
        position.column += u32::from(position.line == 0 && self.counts_a_mark(input));
        let after = self.tokens.partition_point(|token| generated(token) <= position);
        // Some tools map an indented line from its first word only, so the next token may be the one.
        let mut around = self.tokens.iter().take(after + 1).skip(after.saturating_sub(1));
        let token = around.find(|token| token.get_dst_line() == position.line)?;
        let original = token.get_source_id()? as usize;
        let position = Position { line: token.get_src_line(), column: token.get_src_col() };
        (original < self.originals.len()).then_some((original, position))
    }
}

fn generated(token: &Token) -> Position {
    Position { line: token.get_dst_line(), column: token.get_dst_col() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn takes_the_last_link_that_is_a_comment() {
        let css = "/*# sourceMappingURL=a */\n/*@ sourceMappingURL=b*/\
                   a{content:'/*# sourceMappingURL=c */'}";
        assert_eq!(Link::find(css).map(|link| link.url), Some("b"));
    }

    #[test]
    fn puts_the_root_before_each_source() {
        let json = br#"{"version":3,"sourceRoot":"scss","sources":["a.scss"],"mappings":""}"#;
        assert_eq!(
            InputMap::parse(json).unwrap().originals[0].name.as_deref(),
            Some("scss/a.scss")
        );
    }
}
