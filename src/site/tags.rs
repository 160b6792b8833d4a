//! Finds the places within markup that the parser does not report, and writes text for them.

use std::fmt::Write;
use std::ops::Range;

/// The offset of the end tag of `name` in `text`, or the length of `text`.
pub(super) fn end_tag(text: &str, name: &str) -> usize {
    let ends_name = |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, b'/' | b'>');
    let found = text.match_indices("</").map(|it| it.0).find(|at| {
        let rest = text.as_bytes()[at + 2..].split_at_checked(name.len());
        rest.is_some_and(|(own, rest)| {
            own.eq_ignore_ascii_case(name.as_bytes()) && rest.first().is_some_and(ends_name)
        })
    });
    found.unwrap_or(text.len())
}

/// The value of the attribute `name` with its quotes, in the start tag at `tag`.
pub(super) fn value_range(text: &str, tag: Range<usize>, name: &str) -> Option<Range<usize>> {
    let bytes = &text.as_bytes()[..tag.end.saturating_sub(1)];
    let skip = |at: usize, test: &dyn Fn(u8) -> bool| {
        at + bytes[at.min(bytes.len())..].iter().take_while(|&&it| test(it)).count()
    };
    let is_gap = |byte: u8| byte.is_ascii_whitespace() || byte == b'/';
    let mut at = skip(tag.start, &|it| !is_gap(it));
    loop {
        let start = skip(at, &is_gap);
        if start >= bytes.len() {
            return None;
        }
        let end = skip(start + 1, &|it| !is_gap(it) && it != b'=');
        let is_wanted = bytes[start..end].eq_ignore_ascii_case(name.as_bytes());
        at = skip(end, &|it| it.is_ascii_whitespace());
        let mut value = None;
        if bytes.get(at) == Some(&b'=') {
            let start = skip(at + 1, &|it| it.is_ascii_whitespace());
            at = match bytes.get(start) {
                Some(&quote @ (b'"' | b'\'')) => skip(start + 1, &|it| it != quote) + 1,
                _ => skip(start, &|it| !it.is_ascii_whitespace()),
            };
            value = Some(start..at);
        }
        if is_wanted {
            return value;
        }
    }
}

/// `value` between two of `quote`. It cannot end a `<noscript>` around its tag.
pub(super) fn quoted(value: &str, quote: char, keeps_unicode: bool) -> String {
    let mut text = String::from(quote);
    for (at, character) in value.char_indices() {
        match character {
            '&' => text += "&amp;",
            '<' if value[at..].starts_with("</") => text += "&lt;",
            '"' if quote == '"' => text += "&quot;",
            '\'' if quote == '\'' => text += "&#39;",
            _ if character != '\r' && (keeps_unicode || character.is_ascii()) => {
                text.push(character)
            }
            _ => _ = write!(text, "&#x{:x};", u32::from(character)),
        }
    }
    text.push(quote);
    text
}

/// The same CSS, spelled so that it ends no `<style>` or `<noscript>`, and in ASCII unless `keeps_unicode`.
pub(super) fn harmless(css: &str, keeps_unicode: bool) -> String {
    let mut spelled = String::with_capacity(css.len());
    let mut is_escaped = false;
    for (at, character) in css.char_indices() {
        let starts = |name: &[u8]| {
            css.as_bytes().get(at..at + name.len()).is_some_and(|it| it.eq_ignore_ascii_case(name))
        };
        let starts_end_tag = css[..at].ends_with("</") && (starts(b"style") || starts(b"noscript"));
        if starts_end_tag || !(keeps_unicode || character.is_ascii()) {
            spelled.extend((!is_escaped).then_some('\\'));
            _ = write!(spelled, "{:x} ", u32::from(character));
        } else {
            spelled.push(character);
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    spelled
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_value_and_no_look_alike() {
        let value = |tag: &'static str| value_range(tag, 0..tag.len(), "style").map(|it| &tag[it]);
        assert_eq!(value("<p title='style=\"a\"' STYLE = \"b>\"style=c>"), Some("\"b>\""));
        assert_eq!(value("<p/hidden data-style=a style=b/>"), Some("b/"));
        assert_eq!(value("<style style>"), None);
    }
}
