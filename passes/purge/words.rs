//! Cuts content into words, and undoes the escapes that hide them.

use std::borrow::Cow;
use std::ops::Range;

use compact_str::CompactString;
use html5ever::data::NAMED_ENTITIES;
use rustc_hash::FxHashSet;

use crate::model::name_hash;

/// What joins the parts of a name within a word.
pub(super) const JOINTS: [char; 2] = ['-', '_'];
/// More punctuation than this between two words is not recorded, and so not asked for.
const LONGEST_GAP: usize = 8;
/// The longest start or end of a name that is looked for as a fragment.
pub(super) const LONGEST_FRAGMENT: usize = 64;

pub(super) type Names = FxHashSet<CompactString>;

/// The runs of letters, digits, `-`, `_` and characters outside ASCII.
pub(super) fn words_of(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | 0x80..);
    let bytes = text.as_bytes();
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + bytes[end..].iter().position(is_word)?;
        end = start + bytes[start..].iter().take_while(|byte| is_word(byte)).count();
        Some(start..end)
    })
}

/// The hash of two words with the punctuation between them.
pub(super) fn pair(text: &str, first: Range<usize>, second: Range<usize>) -> Option<u64> {
    let gap = &text.as_bytes()[first.end..second.start];
    (gap.len() <= LONGEST_GAP && !gap.iter().any(u8::is_ascii_whitespace))
        .then(|| name_hash(&text[first.start..second.end]))
}

/// `text` with HTML's character references, the backslash escapes of strings and Razor's `@@` decoded.
pub(super) fn without_escapes(text: &str) -> Cow<'_, str> {
    let mut plain = String::new();
    let mut copied = 0;
    for at in memchr::memchr3_iter(b'&', b'\\', b'@', text.as_bytes()) {
        let decode = match text.as_bytes()[at] {
            b'&' => character_reference,
            b'@' => |rest: &str| rest.starts_with('@').then_some(('@', 1)),
            _ => string_escape,
        };
        if at >= copied
            && let Some((character, length)) = decode(&text[at + 1..])
        {
            plain.push_str(&text[copied..at]);
            plain.push(character);
            copied = at + 1 + length;
        }
    }
    if copied == 0 { text.into() } else { (plain + &text[copied..]).into() }
}

/// The character that the text after a `&` stands for, and how many bytes it takes.
fn character_reference(text: &str) -> Option<(char, usize)> {
    let length = text.bytes().take(32).position(|byte| byte == b';')? + 1;
    let code = match text[..length - 1].strip_prefix('#') {
        Some(number) => match number.strip_prefix(['x', 'X']) {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => number.parse().ok()?,
        },
        None => NAMED_ENTITIES.get(&text[..length])?.0,
    };
    Some((char::from_u32(code)?, length))
}

/// As [`character_reference`], for the text after a backslash.
fn string_escape(text: &str) -> Option<(char, usize)> {
    let hex = |digits: usize| {
        let code = u32::from_str_radix(text.get(1..=digits)?, 16).ok()?;
        Some((char::from_u32(code)?, digits + 1))
    };
    match text.chars().next()? {
        'u' => hex(4),
        'x' => hex(2),
        'n' | 'r' | 't' => Some((' ', 1)),
        character => character.is_ascii_punctuation().then_some((character, 1)),
    }
}
