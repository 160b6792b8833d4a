//! Decodes a stylesheet chunk by chunk, in the encoding that its first chunk calls for.

use encoding_rs::{Encoding, WINDOWS_1252};

use crate::syntax::DecodeOptions;
use crate::syntax::decode::{
    NOT_UTF8, STRAY_BYTES, decode_into, detect, is_mostly_utf8, malformed_message, mend_utf8,
};

pub(super) struct ChunkDecoder {
    method: Method,
    /// The bytes of the byte-order mark, until they have been passed.
    mark_length: usize,
    pub declares_encoding: bool,
    /// What to say about the first bytes that do not fit. It is said once.
    complaint: Option<String>,
}

enum Method {
    Named(encoding_rs::Decoder),
    GuessedWindows1252,
    /// UTF-8, with other bytes as windows-1252. It holds a character that a chunk's end cut.
    GuessedUtf8(Vec<u8>),
}

impl ChunkDecoder {
    pub fn new(first_chunk: &[u8], options: &DecodeOptions) -> ChunkDecoder {
        let detected = detect(first_chunk, options);
        let whole = &first_chunk[..length_of_whole_characters(first_chunk)];
        let is_utf8 = detected.encoding == encoding_rs::UTF_8 && str::from_utf8(whole).is_ok();
        let (method, complaint) = if !detected.may_guess {
            let decoder = detected.encoding.new_decoder_without_bom_handling();
            (Method::Named(decoder), malformed_message(detected.encoding))
        } else if is_mostly_utf8(whole) {
            (Method::GuessedUtf8(Vec::new()), STRAY_BYTES.into())
        } else {
            (Method::GuessedWindows1252, NOT_UTF8.into())
        };
        ChunkDecoder {
            method,
            mark_length: detected.mark_length,
            declares_encoding: detected.is_declared || !is_utf8,
            complaint: Some(complaint),
        }
    }

    /// Appends the chunk's text. An empty chunk is the end. Gives a warning, with its offset in `text`.
    pub fn decode(&mut self, chunk: &[u8], text: &mut String) -> Option<(usize, String)> {
        let is_last = chunk.is_empty();
        let chunk = &chunk[std::mem::take(&mut self.mark_length)..];
        let start = text.len();
        let fault = match &mut self.method {
            Method::Named(decoder) => decode_into(decoder, chunk, is_last, text),
            Method::GuessedWindows1252 => {
                text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk).0);
                Some(start + Encoding::ascii_valid_up_to(chunk))
            }
            Method::GuessedUtf8(held) => {
                held.extend_from_slice(chunk);
                let length = if is_last { held.len() } else { length_of_whole_characters(held) };
                let valid = Encoding::utf8_valid_up_to(&held[..length]);
                text.push_str(&mend_utf8(&held[..length]));
                held.drain(..length);
                (valid < length).then_some(start + valid)
            }
        };
        Some((fault?, self.complaint.take()?))
    }
}

/// The length without a UTF-8 character that is cut off at the end.
fn length_of_whole_characters(bytes: &[u8]) -> usize {
    let is_cut = |&start: &usize| {
        str::from_utf8(&bytes[start..])
            .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    (bytes.len().saturating_sub(3)..bytes.len()).find(is_cut).unwrap_or(bytes.len())
}
