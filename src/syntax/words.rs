//! Groups the tokens of [`Spans`] into the top-level components of a value, as slices of its text.

use super::Spans;
use crate::knowledge::shorthands::Words;
use crate::model::Kind;

/// `None` for a value with a comment, or an escape that could hide a keyword.
pub(crate) fn split_words(value: &str) -> Option<Words<'_>> {
    let has_escape = memchr::memchr(b'\\', value.as_bytes()).is_some();
    let mut words = Words::new();
    let (mut depth, mut start) = (0_usize, 0);
    let mut spans = Spans::new(value);
    loop {
        spans.skip_whitespace();
        let Some((Some(kind), range)) = spans.next() else { break };
        if depth == 0 {
            start = range.start;
        }
        match kind {
            Kind::Comment => return None,
            Kind::String | Kind::Url => {}
            _ if has_escape && depth == 0 && value[range.clone()].contains('\\') => return None,
            Kind::Function | Kind::Parentheses | Kind::Brackets | Kind::Braces => depth += 1,
            Kind::StrayClose => depth = depth.checked_sub(1)?,
            _ => {}
        }
        if depth == 0 {
            words.push(&value[start..range.end]);
        }
    }
    (depth == 0).then_some(words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_at_the_top_level() {
        let words = split_words(r#"solid#000 a(b (c))0/1px,"x y"[d e]"#).unwrap();
        assert_eq!(*words, ["solid", "#000", "a(b (c))", "0", "/", "1px", ",", "\"x y\"", "[d e]"]);
        assert_eq!(split_words(r"\61uto"), None);
        assert_eq!(split_words("0/**/0"), None);
    }
}
