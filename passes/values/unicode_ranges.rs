//! Sorts and joins the ranges of `unicode-range`: `U+0500-0503,U+0504-05FF` becomes `U+5??`.
//!
//! A list with an invalid range stays, since browsers ignore all of it.

use crate::model::{Kind, Token};
use crate::syntax::tokens_to_string;

const LAST_CODE_POINT: u32 = 0x10_ffff;

pub(crate) fn shorten(tokens: &mut Vec<Token>) {
    let written = tokens_to_string(tokens);
    let ranges: Option<Vec<_>> = written.split(',').map(|it| parse(it.trim_ascii())).collect();
    let Some(mut ranges) = ranges else { return };
    ranges.sort_unstable();
    ranges.dedup_by(|(start, end), (_, earlier_end)| {
        let touches = *start <= *earlier_end + 1;
        if touches {
            *earlier_end = (*earlier_end).max(*end);
        }
        touches
    });
    let spelled: Vec<String> = ranges.into_iter().map(spell).collect();
    // A range is no token of its own, so the list goes on as one piece of text.
    *tokens = vec![Token::new(Kind::Ident, spelled.join(","))];
}

fn parse(range: &str) -> Option<(u32, u32)> {
    let range = range.strip_prefix(['U', 'u'])?.strip_prefix('+')?;
    let code = |digits: &str| {
        let is_hex = digits.len() <= 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        u32::from_str_radix(digits, 16).ok().filter(|_| is_hex)
    };
    let (start, end) = match range.split_once('-') {
        Some((start, end)) => (code(start)?, code(end)?),
        None if range.trim_end_matches('?').contains('?') => return None,
        None => (code(&range.replace('?', "0"))?, code(&range.replace('?', "f"))?),
    };
    (start <= end && end <= LAST_CODE_POINT).then_some((start, end))
}

fn spell((start, end): (u32, u32)) -> String {
    let free_digits = (start.trailing_zeros().min(end.trailing_ones()) / 4) as usize;
    let fixed = start >> (4 * free_digits);
    match (fixed == end >> (4 * free_digits), fixed) {
        (true, 0) if free_digits > 0 => format!("U+{:?<free_digits$}", ""),
        (true, _) => format!("U+{fixed:X}{:?<free_digits$}", ""),
        (false, _) => format!("U+{start:X}-{end:X}"),
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::assert_minifies;

    #[track_caller]
    fn assert_becomes(input: &str, expected: &str) {
        let face = |ranges| format!("@font-face{{unicode-range:{ranges}}}");
        assert_minifies(&face(input), &face(expected));
    }

    #[test]
    fn sorts_joins_and_uses_wildcards() {
        assert_becomes("u+0e01-0e5b, U+0000-00FF, U+1e3", "U+??,U+1E3,U+E01-E5B");
        assert_becomes("U+4??,U+399-500,U+501,U+0", "U+0,U+399-501");
        assert_becomes("U+1E00-1EFF,U+2000-21FF", "U+1E??,U+2000-21FF");
    }

    #[test]
    fn leaves_an_invalid_list() {
        for list in ["U+09-01,U+01", "U+??????,U+01", "U+0?1", "U+01,", "U+0000001", "U+ 01"] {
            assert_becomes(list, list);
        }
    }
}
