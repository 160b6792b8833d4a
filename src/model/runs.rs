//! Finds where a run of like bytes ends, sixteen bytes at a time.

use wide::u8x16;

use super::escapes::{is_name_byte, is_plain_name_byte, is_whitespace};

const WIDTH: usize = 16;

/// The end of the letters, digits, `-` and `_` from `from` on.
#[inline]
pub(crate) fn end_of_plain_name(text: &[u8], from: usize) -> usize {
    first_stop(text, from, |bytes| !plain_name_bytes(bytes), |byte| !is_plain_name_byte(byte))
}

/// The end of the bytes from `from` on that may stand unescaped in an identifier.
#[inline]
pub(crate) fn end_of_name(text: &[u8], from: usize) -> usize {
    let stops = |bytes| !(plain_name_bytes(bytes) | between(bytes, 0x80, 0xff) | equal(bytes, 0));
    first_stop(text, from, stops, |byte| !BYTES_OF_NAMES[usize::from(byte)])
}

/// The end of the whitespace from `from` on.
#[inline]
pub(crate) fn end_of_whitespace(text: &[u8], from: usize) -> usize {
    let spaces =
        |bytes| equal(bytes, b' ') | between(bytes, b'\t', b'\n') | between(bytes, 0x0c, b'\r');
    first_stop(text, from, |bytes| !spaces(bytes), |byte| !is_whitespace(byte))
}

/// The next byte that may open or close something, or end an entry of a list.
#[inline]
pub(crate) fn next_punctuation(text: &[u8], from: usize) -> usize {
    let stops = |bytes| {
        let brackets = between(bytes, b'\'', b')') | between(bytes, b'[', b']');
        let braces = equal(bytes, b'{') | equal(bytes, b'}');
        let others = equal(bytes, b'"') | equal(bytes, b',') | equal(bytes, b'/');
        brackets | braces | others | between(bytes, b';', b'<')
    };
    first_stop(text, from, stops, |byte| PUNCTUATION[usize::from(byte)])
}

static PUNCTUATION: [bool; 256] = {
    let (mut table, mut marks) = ([false; 256], b"'()[\\]{}\",/;<".as_slice());
    while let [mark, rest @ ..] = marks {
        (table[*mark as usize], marks) = (true, rest);
    }
    table
};

/// The next byte that may not stand as it is in an unquoted `url()`.
pub(crate) fn end_of_plain_address(text: &[u8], from: usize) -> usize {
    let stops = |bytes| {
        let marks = equal(bytes, b'"') | between(bytes, b'\'', b'(') | equal(bytes, b'\\');
        between(bytes, 1, b' ') | marks | equal(bytes, 0x7f)
    };
    first_stop(text, from, stops, |byte| {
        matches!(byte, 1..=b' ' | 0x7f) || b"\"'(\\".contains(&byte)
    })
}

static BYTES_OF_NAMES: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] = is_name_byte(byte as u8);
        byte += 1;
    }
    table
};

/// The first offset from `from` on whose byte stops the run, or the length. Both tests mean the same.
#[inline(always)]
fn first_stop(
    text: &[u8],
    mut from: usize,
    stops: impl Fn(u8x16) -> u8x16,
    is_stop: impl Fn(u8) -> bool,
) -> usize {
    let Some(last_start) = text.len().checked_sub(WIDTH) else {
        return (from..text.len()).find(|&at| is_stop(text[at])).unwrap_or(text.len());
    };
    while from < text.len() {
        // The last load reaches back, and the bytes before `from` are shifted out.
        let start = from.min(last_start);
        let Some(&bytes) = text[start..].first_chunk() else { break };
        let found = stops(u8x16::from_array(bytes)).to_bitmask() >> (from - start);
        if found != 0 {
            return from + found.trailing_zeros() as usize;
        }
        from = start + WIDTH;
    }
    text.len()
}

#[inline(always)]
fn plain_name_bytes(bytes: u8x16) -> u8x16 {
    let letters = between(bytes | u8x16::splat(0x20), b'a', b'z');
    letters | between(bytes, b'0', b'9') | equal(bytes, b'-') | equal(bytes, b'_')
}

#[inline(always)]
fn equal(bytes: u8x16, byte: u8) -> u8x16 {
    bytes.simd_eq(u8x16::splat(byte))
}

#[inline(always)]
fn between(bytes: u8x16, first: u8, last: u8) -> u8x16 {
    let offsets = bytes - u8x16::splat(first);
    offsets.min(u8x16::splat(last - first)).simd_eq(offsets)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_any_byte_at_any_place_in_short_and_long_text() {
        let places = [5, 16, 37].into_iter().flat_map(|len| (0..len).map(move |at| (len, at)));
        for (length, at) in places {
            for byte in 0..=u8::MAX {
                let mut text = vec![b'a'; length];
                text[at] = byte;
                for from in [0, at, at + 1] {
                    let end = |stops: bool| if stops && from <= at { at } else { length };
                    let is_punctuation = b";{}()[]\"'\\/<,".contains(&byte);
                    assert_eq!(end_of_plain_name(&text, from), end(!is_plain_name_byte(byte)));
                    assert_eq!(end_of_name(&text, from), end(!is_name_byte(byte)));
                    let is_special = matches!(byte, 1..=b' ' | b'"' | b'\'' | b'(' | b'\\' | 0x7f);
                    assert_eq!(end_of_plain_address(&text, from), end(is_special));
                    let spaces: Vec<_> =
                        (0..length).map(|it| if it == at { byte } else { b' ' }).collect();
                    assert_eq!(end_of_whitespace(&spaces, from), end(!is_whitespace(byte)));
                    assert_eq!(next_punctuation(&text, from), end(is_punctuation));
                }
            }
        }
    }
}
