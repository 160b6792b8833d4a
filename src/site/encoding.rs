//! Decodes a page as browsers do, and finds the way back from its text to its bytes.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, X_USER_DEFINED};

use super::parse_html::find_encoding_label;
use crate::syntax::decode::is_mostly_utf8;

#[derive(Clone, Debug)]
pub(super) struct DecodedPage {
    /// Without a byte-order mark.
    pub text: String,
    pub encoding: &'static Encoding,
    /// The page names its encoding. Otherwise that is a guess, which an HTTP header may overrule.
    pub is_declared: bool,
}

/// By the byte-order mark, else by `<meta>`, else as UTF-8 if it mostly is, else as Windows-1252.
pub(super) fn decode_page(bytes: &[u8]) -> DecodedPage {
    let declared = declared_encoding(bytes);
    let guess = || if is_mostly_utf8(bytes) { UTF_8 } else { WINDOWS_1252 };
    let encoding = declared.unwrap_or_else(guess);
    let text = encoding.decode_with_bom_removal(bytes).0.into_owned();
    DecodedPage { text, encoding, is_declared: declared.is_some() }
}

/// The encoding that the byte-order mark or a `<meta>` names.
pub(crate) fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_bom(bytes).map(|found| found.0).or_else(|| meta_encoding(bytes))
}

fn meta_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let opens_meta =
        |at: usize| bytes[at..].get(1..5).is_some_and(|it| it.eq_ignore_ascii_case(b"meta"));
    memchr::memchr_iter(b'<', bytes).find(|&at| opens_meta(at))?;
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    Some(match find_encoding_label(&text, |label| Encoding::for_label(label.as_bytes()))? {
        encoding if encoding == X_USER_DEFINED => WINDOWS_1252,
        // A page whose `<meta>` could be read as ASCII is not UTF-16.
        encoding if encoding == UTF_16LE || encoding == UTF_16BE => UTF_8,
        encoding => encoding,
    })
}

/// Replaces a stretch of a page's text that starts and ends at the edge of a tag.
pub(super) struct Edit {
    pub range: std::ops::Range<usize>,
    /// ASCII, unless the page declares UTF-8.
    pub text: String,
}

impl DecodedPage {
    /// `bytes`, which this page was decoded from, with edits that are in order and apart.
    pub fn edit(&self, bytes: &[u8], edits: &[Edit]) -> Vec<u8> {
        let mut decoder = self.encoding.new_decoder_with_bom_removal();
        let (mut read, mut written) = (0, 0);
        let mut bytes_through = |offset: usize| {
            while written < offset && read < bytes.len() {
                written += decoder.decode_to_utf8(&bytes[read..=read], &mut [0; 32], false).2;
                read += 1;
            }
            read
        };
        // A broken character is only decoded with the byte after it, so count back from the `<`.
        let bracket = self.encode("<").len();
        let mark = bytes.strip_suffix(self.text.as_bytes()).filter(|_| self.encoding == UTF_8);
        let mut byte_offset = |offset: usize| match self.text.as_bytes().get(offset) {
            _ if let Some(mark) = mark => mark.len() + offset,
            Some(b'<') => bytes_through(offset + 1) - bracket,
            _ => bytes_through(offset),
        };
        let mut edited = Vec::with_capacity(bytes.len());
        let mut copied = 0;
        for edit in edits {
            edited.extend(&bytes[copied..byte_offset(edit.range.start).max(copied)]);
            edited.extend(self.encode(&edit.text));
            copied = byte_offset(edit.range.end);
        }
        edited.extend(&bytes[copied..]);
        edited
    }

    pub fn takes_any_character(&self) -> bool {
        self.is_declared && self.encoding == UTF_8
    }

    fn encode(&self, text: &str) -> Vec<u8> {
        if self.encoding == UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            text.into()
        }
    }
}
