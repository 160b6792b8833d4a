//! Reads the `syntax` descriptor of `@property`.

use super::tokenize::tokenize;
use crate::model::Kind;

/// The types that the descriptor's value names: `length` and `url` for `"<length>+ | auto | <url>"`.
pub(crate) fn property_syntax_types(value: &str) -> Vec<String> {
    let tokens = tokenize(value);
    let string = tokens.iter().find(|token| token.kind == Kind::String);
    let Some(syntax) = string.and_then(|token| token.string_value()) else { return Vec::new() };
    let tokens = tokenize(&syntax);
    let types = tokens.windows(3).filter(|it| it[0].is_delim('<') && it[2].is_delim('>'));
    types.map(|it| it[1].name().into_owned()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_types_however_they_are_spelled() {
        assert_eq!(property_syntax_types(r"'<length>+ | url | \3c image>#'"), ["length", "image"]);
        assert_eq!(property_syntax_types("/* <url> */ '*'"), [""; 0]);
    }
}
