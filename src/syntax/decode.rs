//! Turns a stylesheet's bytes into text, as CSS Syntax says.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use serde::Deserialize;

use crate::diagnostic::{Code, Diagnostic, Locator};

/// How many bytes at the start can name or betray an encoding.
const HEAD_BYTES: usize = 1024;

/// What is known about a stylesheet's encoding besides its bytes.
///
/// A label is one of the Encoding Standard's, such as `latin1`. Any other counts as absent.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct DecodeOptions {
    /// The label that came with the bytes, as in `Content-Type`. Only a byte-order mark beats it.
    pub protocol_encoding: Option<String>,
    /// The label to fall back on when the stylesheet has neither a mark nor `@charset`.
    pub environment_encoding: Option<String>,
    /// Go beyond the standard: recognise UTF-16 without a mark by its zero bytes, and read
    /// unlabelled bytes that are not UTF-8 as windows-1252, with a warning.
    pub guess: bool,
}

/// A stylesheet's text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded<'a> {
    /// The text, without its byte-order mark. It is borrowed if the bytes were UTF-8.
    pub text: Cow<'a, str>,
    /// The name of the encoding that was used, such as `UTF-8` or `windows-1252`.
    pub encoding: &'static str,
    /// The bytes had a mark or `@charset`, or were not UTF-8. Output that is not ASCII must then
    /// declare its own encoding.
    pub declares_encoding: bool,
    /// Says where the bytes first failed to fit the encoding.
    pub warnings: Vec<Diagnostic>,
}

/// Decodes a stylesheet by the first of: its byte-order mark, the protocol's encoding, its
/// `@charset`, the environment's encoding, and UTF-8.
///
/// ```
/// let bytes = b"@charset \"latin1\"; a { content: '\xe9' }";
/// let decoded = cssopt::decode(bytes, &cssopt::DecodeOptions::default());
/// assert_eq!(decoded.text, "@charset \"latin1\"; a { content: 'é' }");
/// assert_eq!(decoded.encoding, "windows-1252");
/// ```
pub fn decode<'a>(bytes: &'a [u8], options: &DecodeOptions) -> Decoded<'a> {
    let Detected { encoding, mark_length, is_declared, may_guess } = detect(bytes, options);
    let bytes = &bytes[mark_length..];
    let mut decoded = Decoded {
        text: Cow::Borrowed(""),
        encoding: encoding.name(),
        declares_encoding: is_declared || encoding != UTF_8,
        warnings: Vec::new(),
    };
    if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        return Decoded { text, ..decoded };
    }
    let (text, offset, message) = if !may_guess {
        let mut text = String::new();
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let offset = decode_into(&mut decoder, bytes, true, &mut text);
        (text, offset.unwrap_or(0), malformed_message(encoding))
    } else if is_mostly_utf8(bytes) {
        (mend_utf8(bytes), Encoding::utf8_valid_up_to(bytes), STRAY_BYTES.to_owned())
    } else {
        decoded.encoding = WINDOWS_1252.name();
        let text = WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned();
        (text, Encoding::ascii_valid_up_to(bytes), NOT_UTF8.to_owned())
    };
    decoded.warnings.push(Locator::new(&text).warning(Code::Encoding, offset, message));
    Decoded { text: text.into(), declares_encoding: true, ..decoded }
}

pub(crate) const NOT_UTF8: &str =
    "the file is not UTF-8 and was read as windows-1252; name its encoding with --encoding";
pub(crate) const STRAY_BYTES: &str = "the file mixes UTF-8 with other bytes, which were read as windows-1252; \
                           save it as UTF-8, or name its encoding with --encoding";

pub(crate) fn malformed_message(encoding: &'static Encoding) -> String {
    format!(
        "these bytes are not valid {} and became U+FFFD, as in a browser; \
         check the file's byte-order mark, its @charset and --encoding",
        encoding.name()
    )
}

/// The encoding that the start of a stylesheet calls for.
pub(crate) struct Detected {
    pub encoding: &'static Encoding,
    pub mark_length: usize,
    /// By a mark or `@charset`.
    pub is_declared: bool,
    /// Nothing named an encoding, so bytes that are not UTF-8 may be windows-1252.
    pub may_guess: bool,
}

pub(crate) fn detect(bytes: &[u8], options: &DecodeOptions) -> Detected {
    if let Some((encoding, mark_length)) = Encoding::for_bom(bytes) {
        return Detected { encoding, mark_length, is_declared: true, may_guess: false };
    }
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    let labelled = |label: &Option<String>| Encoding::for_label(label.as_ref()?.as_bytes());
    let declared = charset_rule(head);
    let named = labelled(&options.protocol_encoding)
        .or(declared)
        .or_else(|| options.guess.then(|| unmarked_utf16(head)).flatten())
        .or_else(|| labelled(&options.environment_encoding));
    Detected {
        encoding: named.unwrap_or(UTF_8),
        mark_length: 0,
        is_declared: declared.is_some(),
        may_guess: options.guess && named.is_none(),
    }
}

fn charset_rule(head: &[u8]) -> Option<&'static Encoding> {
    let rest = head.strip_prefix(b"@charset \"")?;
    let (label, after) = rest.split_at(memchr::memchr(b'"', rest)?);
    let encoding = Encoding::for_label(label).filter(|_| after.starts_with(b"\";"))?;
    // A rule that can be read as ASCII is not in UTF-16, whatever it says.
    Some(if encoding == UTF_16LE || encoding == UTF_16BE { UTF_8 } else { encoding })
}

/// CSS is mostly ASCII, so in UTF-16 the zero bytes fall on every second place.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    memchr::memchr(0, head)?;
    let (pairs, _) = head.as_chunks::<2>();
    let zeros_at = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let dominates = |many: usize, few: usize| many * 8 > pairs.len() && many > few * 4;
    let starts_in_ascii = |zero: usize| pairs.first().is_some_and(|pair| pair[zero] == 0);
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(zero, _)| {
            dominates(zeros_at(zero), zeros_at(1 - zero))
                && (starts_in_ascii(zero) || zeros_at(zero) * 2 > pairs.len())
        })
        .map(|(_, encoding)| encoding)
}

/// Appends the text of `bytes`, and gives the offset in `text` of the first U+FFFD that it put in.
pub(crate) fn decode_into(
    decoder: &mut encoding_rs::Decoder,
    mut bytes: &[u8],
    is_last: bool,
    text: &mut String,
) -> Option<usize> {
    let mut first_fault = None;
    // A fixed buffer, since the decoder touches all of a string's spare room on every call.
    let mut buffer = "\0".repeat(16 << 10);
    loop {
        let (result, read, written) =
            decoder.decode_to_str_without_replacement(bytes, &mut buffer, is_last);
        bytes = &bytes[read..];
        text.push_str(&buffer[..written]);
        match result {
            DecoderResult::InputEmpty => return first_fault,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => {
                first_fault.get_or_insert(text.len());
                text.push(char::REPLACEMENT_CHARACTER);
            }
        }
    }
}

/// A UTF-8 file with a few foreign bytes, as joining files leaves it, and not a legacy file in
/// which two bytes happen to be a UTF-8 character.
pub(crate) fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut characters, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        characters += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        strays += chunk.invalid().len();
    }
    characters >= strays
}

/// Reads what is UTF-8 as such, and each other byte as windows-1252.
pub(crate) fn mend_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn options(protocol: Option<&str>, environment: Option<&str>, guess: bool) -> DecodeOptions {
        DecodeOptions {
            protocol_encoding: protocol.map(Into::into),
            environment_encoding: environment.map(Into::into),
            guess,
        }
    }

    #[test]
    fn takes_the_sources_of_an_encoding_in_order() {
        let encoding = |bytes, protocol, environment| {
            decode(bytes, &options(protocol, environment, false)).encoding
        };
        let declared = b"@charset \"koi8-r\";";
        assert_eq!(encoding(b"\xef\xbb\xbfa", Some("gbk"), None), "UTF-8");
        assert_eq!(encoding(declared, Some("gbk"), Some("big5")), "GBK");
        assert_eq!(encoding(declared, Some("nonsense"), Some("big5")), "KOI8-R");
        assert_eq!(encoding(b"@charset 'koi8-r';", None, Some("big5")), "Big5");
        assert_eq!(encoding(b"@charset \"utf-16\";", None, Some("big5")), "UTF-8");
    }

    #[test]
    fn borrows_utf8() {
        let decoded = decode("\u{feff}é".as_bytes(), &DecodeOptions::default());
        assert!(matches!(decoded.text, Cow::Borrowed("é")) && decoded.declares_encoding);
    }

    #[test]
    fn guesses_only_when_asked() {
        let text = |bytes, guess| decode(bytes, &options(None, None, guess)).text;
        assert_eq!(text(b"a\0{\0}\0", true), "a{}");
        assert_eq!(text(b"\0a\0{\0}", true), "a{}");
        assert_eq!(text(b"a\0{\0}\0", false), "a\0{\0}\0");
        assert_eq!(text(b"a{\0}", true), "a{\0}");
        assert_eq!(text(b"\xe9\x80 \xe8", true), "é€ è");
        assert_eq!(text(b"\xe9", false), "\u{fffd}");
    }

    #[test]
    fn keeps_the_utf8_of_a_mixed_file() {
        let decoded = decode(b"/* \xa9 */ \xe2\x86\x92", &options(None, None, true));
        assert_eq!(decoded.text, "/* © */ →");
        assert!(decoded.warnings[0].message.contains("--encoding"));
    }

    #[test]
    fn points_at_the_first_replaced_byte() {
        let decoded = decode(b"@charset \"utf-8\";\nab\xff\xff", &options(None, None, true));
        assert!(decoded.text.ends_with("ab\u{fffd}\u{fffd}"));
        assert_eq!((decoded.warnings[0].line, decoded.warnings[0].column), (2, 3));
    }
}
