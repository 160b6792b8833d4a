//! Writes the SVG image in a data URL with the least encoding: `%3Csvg%20` becomes `<svg `.
//!
//! The image keeps every byte. `#`, `%` and line ends stay encoded, as does the `<` of `</style`.
//! Internet Explorer needs the full encoding, so nothing changes where it is a target.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::strings::must_stay;
use crate::passes::Context;

const START: &str = "data:image/svg+xml";

/// The shorter address, if there is one.
pub(crate) fn shorten(address: &str, context: &Context) -> Option<String> {
    let (parameters, body) = address.strip_prefix(START)?.split_once(',')?;
    // A URL parser drops tabs and line ends, and the spaces at the end.
    if context.targets().reach_back_to("ie", 11)
        || context.options.style_attribute
        || body.ends_with(' ')
        || body.bytes().any(|byte| !matches!(byte, b' '..=b'~') || byte == b'#')
    {
        return None;
    }
    let (charset, image) = match parameters.strip_suffix(";base64") {
        Some(charset) => (charset, STANDARD.decode(body).ok()?),
        None if parameters.to_ascii_lowercase().contains("base64") => return None,
        None => (parameters, percent_encoding::percent_decode_str(body).collect()),
    };
    // ASCII reads the same in each of these as in XML's default encoding.
    let is_needless = image.is_ascii()
        && [";charset=utf-8", ";charset=utf8", ";utf8", ";utf-8", ";charset=us-ascii"]
            .iter()
            .any(|name| charset.eq_ignore_ascii_case(name))
        && !image.windows(9).any(|text| text == b"encoding=");
    let mut shorter = [START, if is_needless { "" } else { charset }, ","].concat();
    encode(&image, &mut shorter);
    (shorter.len() < address.len() && !must_stay(&shorter)).then_some(shorter)
}

fn encode(image: &[u8], out: &mut String) {
    for (at, &byte) in image.iter().enumerate() {
        let rest = &image[at + 1..];
        let is_plain = match byte {
            b'#' | b'%' | b'\\' => false,
            b' ' => !rest.is_empty(),
            b'<' => !rest.get(..6).is_some_and(|tag| tag.eq_ignore_ascii_case(b"/style")),
            _ => byte.is_ascii_graphic(),
        };
        if is_plain {
            out.push(byte.into());
        } else {
            out.push_str(percent_encoding::percent_encode_byte(byte));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_respells_for};

    fn image(rest: &str) -> String {
        format!("mask-image:url(\"data:image/svg+xml{rest}\")")
    }

    #[test]
    fn decodes_what_needs_no_encoding() {
        let plain = image(",<svg a='1 2' b='%23f00 5%25'/>");
        assert_respells(&image(";charset=utf-8,%3csvg%20a='1 2' b='%23f00 5%25'/%3E"), &plain);
        assert_respells(&image(";base64,PHN2ZyBhPScxIDInIGI9JyNmMDAgNSUnLz4="), &plain);
    }

    #[test]
    fn keeps_the_encoding_that_is_needed() {
        assert_respells(&image(",%3Ca b c%0A%3C/style%3E%20"), &image(",<a b c%0A%3C/style>%20"));
        assert_respells(&image(",%3Ca b c#d"), &image(",%3Ca b c#d"));
        assert_respells_for("ie 11", &image(",%3Ca b c"), &image(",%3Ca b c"));
    }
}
