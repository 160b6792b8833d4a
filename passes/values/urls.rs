//! Drops the quotes of a `url()` where that is shorter: `url("a.png")` becomes `url(a.png)`.
//!
//! The address itself stays, apart from the encoding of an SVG image in it.

use super::strings::{must_stay, non_ascii_count, push_escaped, quote};
use super::svg_urls;
use super::tokens::replace;
use crate::model::{Kind, Token};
use crate::passes::{Context, Pass};

fn is_special(character: char) -> bool {
    matches!(character, ' ' | '"' | '\'' | '(' | ')')
}

/// Whether it is printable ASCII that needs neither quotes nor escapes.
fn is_bare(address: &str) -> bool {
    let is_plain = |byte: u8| byte.is_ascii_graphic() & !is_special(byte.into()) & (byte != b'\\');
    // Without an early exit, the check of a long data URL is vectorized.
    address.bytes().fold(true, |all, byte| all & is_plain(byte))
}

pub(crate) fn shorten(token: &mut Token, context: &Context) {
    if !context.runs(Pass::Urls) {
        return;
    }
    let Some(mut address) = token.string_value() else { return };
    let written = token.children.first().map_or(&token.text, |string| &string.text);
    if must_stay(written) || non_ascii_count(&address) != non_ascii_count(written) {
        return;
    }
    if context.runs(Pass::SvgUrls)
        && let Some(shorter) = svg_urls::shorten(&address, context)
    {
        address = shorter.into();
    }
    if is_bare(&address) {
        let is_shortest = token.text.len() == address.len() + 5 && token.text.starts_with("url(");
        if !is_shortest && !must_stay(&address) {
            let text = ["url(", &address, ")"].concat();
            replace(token, Kind::Url, text);
        }
        return;
    }
    // The quotes around a `style` attribute may be of either kind.
    if context.options.style_attribute || must_stay(&address) {
        return;
    }
    let quoted = quote(&address, true);
    let specials = address.chars().filter(|&character| is_special(character)).take(2).count();
    if specials < 2 && !address.ends_with(' ') {
        let mut text = String::from("url(");
        push_escaped(&address, is_special, true, &mut text);
        replace(token, Kind::Url, text + ")");
    } else {
        replace(token, Kind::Function, "url");
        token.children = vec![Token::new(Kind::String, quoted)];
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_stays};

    #[test]
    fn quotes_only_where_that_is_shorter() {
        assert_respells("mask-image:URL( 'a/b.png?c=%2C' )", "mask-image:url(a/b.png?c=%2C)");
        assert_respells("mask-image:url( a.png )", "mask-image:url(a.png)");
        assert_respells("mask-image:url('a b.png')", r"mask-image:url(a\ b.png)");
        assert_respells(r"mask-image:url(a\ \(b\).png)", "mask-image:url(\"a (b).png\")");
    }

    #[test]
    fn leaves_placeholders() {
        assert_stays("mask-image:url('{{asset}}')");
        assert_stays("mask-image:url(\"${base}/a.png\")");
    }
}
