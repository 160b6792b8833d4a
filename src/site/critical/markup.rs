//! What is written into a page, and taken out of it again.
//!
//! Text is only ever added, around each link and so at its place in the cascade:
//!
//! ```text
//! <style>…</style><link media="print" …><noscript>THE LINK AS IT WAS</noscript><script>…</script>
//! ```

use std::fmt::Write;
use std::ops::Range;

use super::Link;
use crate::site::Page;
use crate::site::encoding::Edit;
use crate::site::sheets::MEDIA_ATTRIBUTE;
use crate::site::tags::{harmless, quoted};

/// Marks the elements that were added.
const MARK: &str = "data-cssopt-critical";

/// Gives each link its real media once it has loaded. Until then it is for print, and blocks nothing.
const SCRIPT: &str = "document.querySelectorAll(\"link[data-cssopt-media]\").forEach(function(l){\
    function a(){l.media=l.dataset.cssoptMedia}l.sheet?a():l.addEventListener(\"load\",a)})";

/// The page with `css` inlined for each of `links`, which then load without blocking.
pub(super) fn defer(page: &Page, links: &[Link], css: &[String], nonce: Option<&str>) -> Vec<u8> {
    let last_loaded = links.iter().rposition(|link| !link.is_replaced);
    let mut edits = Vec::new();
    for (index, (link, css)) in links.iter().zip(css).enumerate() {
        let Some(tag) = tag_of(page, link) else { continue };
        let mut before = style(page, link, css, nonce);
        let wrapper = if link.is_replaced { "template" } else { "noscript" };
        if !link.is_replaced {
            before += &link_for_print(page, link, nonce);
        }
        _ = write!(before, "<{wrapper} {MARK}>");
        let mut after = format!("</{wrapper}>");
        if Some(index) == last_loaded {
            _ = write!(after, "<script {MARK}{}>{SCRIPT}</script>", attribute("nonce", nonce));
        }
        edits.push(Edit { range: tag.start..tag.start, text: before });
        // With scripts on, `</noscript>` would end the wrapper even from inside an attribute.
        let end_tags =
            page.decoded.text[tag.clone()].match_indices("</").map(|it| tag.start + it.0);
        edits.extend(end_tags.map(|at| Edit { range: at..at + 1, text: "&lt;".into() }));
        edits.push(Edit { range: tag.end..tag.end, text: after });
    }
    page.decoded.edit(&page.bytes, &edits)
}

/// The page with `css` in the place of each of `links`.
#[cfg(feature = "cli")]
pub(super) fn withhold(
    page: &Page,
    links: &[Link],
    css: &[String],
    nonce: Option<&str>,
) -> Vec<u8> {
    let edits = links.iter().zip(css).filter_map(|(link, css)| {
        Some(Edit { range: tag_of(page, link)?, text: style(page, link, css, nonce) })
    });
    page.decoded.edit(&page.bytes, &edits.collect::<Vec<_>>())
}

/// The page as it was before an earlier run, and the CSS which that inlined. `None` if there was none.
pub(super) fn undo(page: &Page) -> Option<(Page, String)> {
    let text = &page.decoded.text;
    let (mut ranges, mut css) = (Vec::new(), String::new());
    for element in
        page.document.elements.iter().filter(|it| it.has(MARK) || it.has(MEDIA_ATTRIBUTE))
    {
        let tag = element.tag.clone()?;
        if element.is(&["link"]) {
            ranges.push(tag);
            continue;
        }
        let end_tag = format!("</{}>", element.name);
        let close = tag.end + text[tag.end..].find(&end_tag)?;
        if element.is(&["noscript", "template"]) {
            ranges.extend([tag, close..close + end_tag.len()]);
        } else {
            ranges.push(tag.start..close + end_tag.len());
        }
        css += &element.css;
    }
    let is_in_order = ranges.windows(2).all(|pair| pair[0].end <= pair[1].start);
    let edits: Vec<_> =
        ranges.into_iter().map(|range| Edit { range, text: String::new() }).collect();
    (is_in_order && !edits.is_empty())
        .then(|| (page.with_bytes(page.decoded.edit(&page.bytes, &edits)), css))
}

fn tag_of(page: &Page, link: &Link) -> Option<Range<usize>> {
    page.document.elements[link.element].tag.clone()
}

fn style(page: &Page, link: &Link, css: &str, nonce: Option<&str>) -> String {
    if css.is_empty() {
        return String::new();
    }
    let media = attribute("media", Some(link.media).filter(|media| !media.is_empty()));
    let css = harmless(css, page.decoded.takes_any_character());
    format!("<style {MARK}{media}{}>{css}</style>", attribute("nonce", nonce))
}

fn link_for_print(page: &Page, link: &Link, nonce: Option<&str>) -> String {
    let element = &page.document.elements[link.element];
    let is_plain = |name: &str| name.is_ascii() && !name.contains(['<', '"', '\'', '=']);
    let kept = element
        .attributes
        .iter()
        .filter(|(name, _)| &*name.local != "media" && is_plain(&name.local));
    let kept: String = kept.map(|(name, value)| attribute(&name.local, Some(value))).collect();
    let media =
        attribute(MEDIA_ATTRIBUTE, Some(if link.media.is_empty() { "all" } else { link.media }));
    let nonce = attribute("nonce", nonce.filter(|_| !element.has("nonce")));
    format!("<link{kept} media=\"print\"{media}{nonce}>")
}

/// ` name="value"` in ASCII, or nothing.
fn attribute(name: &str, value: Option<&str>) -> String {
    value.map(|value| format!(" {name}={}", quoted(value, '"', false))).unwrap_or_default()
}
