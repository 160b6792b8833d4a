//! Recognises files that were saved as `.css` by mistake.

use super::decode::{DecodeOptions, Decoded, decode};
use crate::error::Error;
use crate::limits::MAX_INPUT_BYTES;

/// How many characters at the start are looked at.
const SAMPLE_LENGTH: usize = 2048;

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\x1f\x8b", "a gzip-compressed file"),
    (b"\x28\xb5\x2f\xfd", "a zstd-compressed file"),
    (b"\xfd7zXZ\0", "an xz-compressed file"),
    (b"PK\x03\x04", "a binary file (a ZIP archive)"),
    (b"\x89PNG", "a binary file (a PNG image)"),
    (b"\xff\xd8\xff", "a binary file (a JPEG image)"),
    (b"GIF87a", "a binary file (a GIF image)"),
    (b"GIF89a", "a binary file (a GIF image)"),
    (b"wOFF\0", "a binary file (a WOFF font)"),
    (b"wOF2\0", "a binary file (a WOFF2 font)"),
    (b"%PDF-", "a binary file (a PDF document)"),
    (b"{\\rtf", "an RTF document"),
    (b"\xff\xfe\0\0", "UTF-32 text, which browsers do not read"),
    (b"\0\0\xfe\xff", "UTF-32 text, which browsers do not read"),
];

/// Decodes bytes that are within the size limit and seem to be a stylesheet.
pub(crate) fn decode_stylesheet<'a>(
    bytes: &'a [u8],
    options: &DecodeOptions,
) -> Result<Decoded<'a>, Error> {
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(Error::TooLarge);
    }
    let mut decoded = decode(bytes, options);
    refuse_other_formats(bytes, &decoded.text)?;
    // The parser skips one mark. To a browser, a second one is part of the first selector.
    if decoded.text.starts_with('\u{feff}') {
        decoded.text.to_mut().insert(0, '\u{feff}');
    }
    Ok(decoded)
}

/// Takes the start of a file, before and after decoding.
pub(crate) fn refuse_other_formats(bytes: &[u8], text: &str) -> Result<(), Error> {
    let sample = &text[..text.floor_char_boundary(SAMPLE_LENGTH)];
    let signed = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature));
    match signed {
        Some(&(_, format)) => Err(Error::NotCss(format)),
        None if is_binary(bytes, sample) => Err(Error::NotCss("a binary file")),
        None => markup_format(sample).map_or(Ok(()), |format| Err(Error::NotCss(format))),
    }
}

/// A few control characters are legal in CSS. One random byte in ten is one.
fn is_binary(bytes: &[u8], sample: &str) -> bool {
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let controls = sample.bytes().filter(is_control).count();
    if controls < 3 {
        return false;
    }
    let head = &bytes[..bytes.len().min(SAMPLE_LENGTH)];
    let is_utf8 = str::from_utf8(head).err().is_none_or(|error| error.error_len().is_none());
    let opens_a_rule = sample.bytes().take_while(|byte| !is_control(byte)).any(|byte| byte == b'{');
    let is_dense = controls * 25 > sample.chars().count();
    is_dense && (!is_utf8 || (sample.contains('\0') && !opens_a_rule))
}

/// `<!--` may open a stylesheet, and `<%` or `<?php` a template. No tag can.
fn markup_format(sample: &str) -> Option<&'static str> {
    let mut rest = sample.trim_start();
    while let Some((_, after)) = rest.strip_prefix("<!--").and_then(|it| it.split_once("-->")) {
        rest = after.trim_start();
    }
    let tag = rest.strip_prefix('<')?.to_ascii_lowercase();
    if tag.starts_with("?xml") || tag.starts_with("svg") {
        return Some(if tag.contains("<html") { "an HTML page" } else { "an XML document" });
    }
    let is_html = tag.starts_with("!doctype") || tag.starts_with(|c: char| c.is_ascii_alphabetic());
    is_html.then_some("an HTML page")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn format_of(bytes: &[u8]) -> Option<&'static str> {
        match decode_stylesheet(bytes, &DecodeOptions { guess: true, ..DecodeOptions::default() }) {
            Err(Error::NotCss(format)) => Some(format),
            _ => None,
        }
    }

    #[test]
    fn names_other_formats() {
        assert_eq!(format_of(b"\x1f\x8b\x08"), Some("a gzip-compressed file"));
        assert_eq!(format_of(b"\n<!-- 404 -->\n<!DOCTYPE html>"), Some("an HTML page"));
        assert_eq!(format_of(b"\xff\xfe<\0h\x001\0>\0"), Some("an HTML page"));
        assert_eq!(format_of(&[0; 64]), Some("a binary file"));
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let noise: Vec<u8> = (0..600).map(|_| random.u8(..)).collect();
            assert!(format_of(&noise).is_some());
        }
    }

    #[test]
    fn lets_odd_stylesheets_through() {
        for css in ["", "<!-- a{} -->", "<%= x %>{}", "<?php ?>a{}", "a{content:'\0\0\x01\x1b'}"] {
            assert_eq!(format_of(css.as_bytes()), None, "{css:?}");
        }
    }
}
