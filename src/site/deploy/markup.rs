//! The CSS in a page, its links to stylesheets and its policies, each with its place in the text.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{UTF_8, WINDOWS_1252};
use html5ever::ns;

use super::address::Address;
use super::digests::{digests_in, digests_of, with_digests};
use crate::error::Error;
use crate::site::critical::is_never_on_screen;
use crate::site::document::Element;
use crate::site::encoding::{DecodedPage, Edit, decode_page};
use crate::site::parse_html::parse_html;
use crate::site::tags::{end_tag, harmless, quoted, value_range};
use crate::syntax::{parse_media_queries, tokenize};

/// The elements whose contents the parser sets aside, and names of the same length under which it does not.
const HIDING_ELEMENTS: [(&str, &str); 2] = [("template", "x-mplate"), ("noscript", "x-script")];

pub(crate) struct Markup<'a> {
    pub bytes: Vec<u8>,
    decoded: DecodedPage,
    /// What its URLs lead from.
    pub address: Address<'a>,
    pub styles: Vec<InlineCss>,
    pub links: Vec<Link>,
    policies: Vec<Attribute>,
}

/// A `<style>` element or a `style` attribute.
pub(crate) struct InlineCss {
    /// As the browser reads it.
    pub css: String,
    pub is_attribute: bool,
    /// In SVG, the text of an element is markup.
    is_markup: bool,
    /// `None` if it must stay as it is.
    range: Option<Range<usize>>,
}

/// A `<link>`.
pub(crate) struct Link {
    pub href: Attribute,
    integrity: Option<Attribute>,
    pub is_stylesheet: bool,
    /// A browser with scripts on fetches it with the page.
    pub is_loaded: bool,
    pub blocks_rendering: bool,
}

pub(crate) struct Attribute {
    pub value: String,
    /// With its quotes.
    range: Range<usize>,
}

/// What is to become of a page.
#[derive(Default)]
pub(crate) struct Changes {
    /// For each of the page's styles, its new text.
    pub styles: Vec<Option<String>>,
    /// For each of its links, the new address.
    pub links: Vec<Option<String>>,
    /// The old and the new digests of the stylesheets that it links.
    pub digests: Vec<(String, String)>,
}

impl InlineCss {
    pub fn is_editable(&self) -> bool {
        self.range.is_some()
    }
}

impl<'a> Markup<'a> {
    /// It fails on a page that is past a limit.
    pub fn parse(bytes: Vec<u8>, address: Address<'a>) -> Result<Markup<'a>, Error> {
        let decoded = decode_page(&bytes);
        let exposed = expose(&decoded.text);
        let document = parse_html(&exposed)
            .map_err(|(at, limit)| Error::at(&decoded.text, at, limit.message()))?;
        let source = Source { decoded: &decoded, exposed: &exposed };
        let (mut styles, mut links, mut policies, mut base) = (vec![], vec![], vec![], None);
        for (id, element) in document.elements.iter().enumerate() {
            let is_inert = || {
                let names = HIDING_ELEMENTS.map(|it| it.1);
                document.lineage(id).any(|it| document.elements[it].is(&names))
            };
            styles.extend(source.style_attribute(element));
            match &*element.name {
                "style" => styles.extend(source.style_element(element)),
                "link" => links.extend(source.link(element, is_inert())),
                "base" if base.is_none() && !is_inert() => base = element.attribute("href"),
                "meta" if has_word(element, "http-equiv", "content-security-policy") => {
                    policies.extend(source.attribute(element, "content"))
                }
                _ => {}
            }
        }
        let address = address.moved_to(base.unwrap_or_default());
        Ok(Markup { bytes, decoded, address, styles, links, policies })
    }

    /// The encoding that its stylesheets inherit, unless it is the usual.
    pub fn legacy_encoding(&self) -> Option<&'static str> {
        let name = self.decoded.encoding.name();
        (self.decoded.is_declared && !name.starts_with("UTF-")).then_some(name)
    }

    /// The line and the column at which a style starts.
    pub fn start_of(&self, style: &InlineCss) -> (usize, usize) {
        let offset = style.range.as_ref().map_or(0, |range| range.start);
        crate::diagnostic::Locator::new(&self.decoded.text).locate(offset)
    }

    /// The text without the `<style>` elements and links that the caller will rewrite, and without policies.
    pub fn rest(
        &self,
        takes_style: impl Fn(&InlineCss) -> bool,
        takes_link: impl Fn(&Link) -> bool,
    ) -> String {
        let styles = self.styles.iter().filter(|it| !it.is_attribute && takes_style(it));
        let links = self.links.iter().filter(|link| takes_link(link));
        let attributes = links.flat_map(|it| it.integrity.iter().chain([&it.href]));
        let mut ranges: Vec<_> = (styles.filter_map(|it| it.range.as_ref()))
            .chain(attributes.chain(&self.policies).map(|it| &it.range))
            .collect();
        ranges.sort_by_key(|range| range.start);
        let (text, mut rest, mut copied) = (&self.decoded.text, String::new(), 0);
        for range in ranges {
            rest += &text[copied.min(range.start)..range.start];
            copied = range.end;
        }
        rest + &text[copied..]
    }

    /// The page's bytes after `changes`, with the digests that they would break brought up to date.
    pub fn apply(&self, changes: Changes) -> Vec<u8> {
        let Changes { styles, links, mut digests } = changes;
        let mut edits = Vec::new();
        for (link, href) in self.links.iter().zip(links) {
            edits.extend(href.and_then(|href| self.set(&link.href, &href)));
            let integrity = link.integrity.as_ref();
            edits.extend(
                integrity.and_then(|it| self.set(it, &with_digests(&it.value, &digests, " "))),
            );
        }
        let has_digests = self.policies.iter().any(|it| digests_in(&it.value).next().is_some());
        for (style, css) in self.styles.iter().zip(styles) {
            let changed =
                css.filter(|css| *css != style.css).and_then(|it| self.restyle(style, it));
            if has_digests {
                let new = changed.as_ref().map_or(&style.css, |it| &it.1);
                let [old, new] = [&style.css, new].map(|css| digests_of(css.as_bytes()));
                digests.extend(old.into_iter().zip(new));
            }
            edits.extend(changed.map(|it| it.0));
        }
        for policy in &self.policies {
            edits.extend(self.set(policy, &with_digests(&policy.value, &digests, "' '")));
        }
        edits.sort_by_key(|edit| edit.range.start);
        edits.dedup_by(|later, earlier| later.range.start < earlier.range.end);
        self.decoded.edit(&self.bytes, &edits)
    }

    /// The edit, and the CSS that the browser then reads.
    fn restyle(&self, style: &InlineCss, css: String) -> Option<(Edit, String)> {
        let range = style.range.clone()?;
        // The parser would turn a carriage return in a comment into a line feed.
        let css = css.replace("\r\n", "\n").replace('\r', "\n");
        if style.is_attribute {
            return Some((self.quote(range, &css), css));
        }
        let css = harmless(&css, self.keeps_unicode(&range));
        let text = if style.is_markup {
            css.replace('&', "&amp;").replace('<', "&lt;")
        } else {
            css.clone()
        };
        Some((Edit { range, text }, css))
    }

    fn set(&self, attribute: &Attribute, value: &str) -> Option<Edit> {
        (attribute.value != value).then(|| self.quote(attribute.range.clone(), value))
    }

    /// A value keeps its kind of quotes, or stays without where it can.
    fn quote(&self, range: Range<usize>, value: &str) -> Edit {
        let needs_quotes = |it: char| !it.is_ascii_graphic() || "\"'`=<>&".contains(it);
        let text = match self.decoded.text[range.clone()].chars().next() {
            Some(quote @ ('"' | '\'')) => quoted(value, quote, self.keeps_unicode(&range)),
            _ if value.is_empty() || value.contains(needs_quotes) => {
                quoted(value, '"', self.keeps_unicode(&range))
            }
            _ => value.into(),
        };
        Edit { range, text }
    }

    /// Where a page declares no encoding, its own characters keep their bytes, and it gains no others.
    fn keeps_unicode(&self, range: &Range<usize>) -> bool {
        self.decoded.encoding == UTF_8
            && (self.decoded.is_declared || !self.decoded.text[range.clone()].is_ascii())
    }
}

/// A page's text, and the same as it was parsed.
struct Source<'a> {
    decoded: &'a DecodedPage,
    exposed: &'a str,
}

impl Source<'_> {
    /// Whether what the parser made of this stretch is certain to be what a browser reads there.
    fn is_certain(&self, range: &Range<usize>) -> bool {
        let DecodedPage { text, encoding, is_declared } = self.decoded;
        let Some(own) = text.get(range.clone()) else { return false };
        Some(own) == self.exposed.get(range.clone())
            && !own.contains(['\u{fffd}', '\0'])
            && (*is_declared || *encoding != WINDOWS_1252 || own.is_ascii())
    }

    fn attribute(&self, element: &Element, name: &str) -> Option<Attribute> {
        let value = element.attribute(name)?.into();
        let range = value_range(self.exposed, element.tag.clone()?, name)?;
        self.is_certain(&range).then_some(Attribute { value, range })
    }

    fn style_attribute(&self, element: &Element) -> Option<InlineCss> {
        let css = element.attribute("style")?.into();
        let range = self.attribute(element, "style").map(|it| it.range);
        Some(InlineCss { css, is_attribute: true, is_markup: false, range })
    }

    fn style_element(&self, element: &Element) -> Option<InlineCss> {
        let kind = element.attribute("type").unwrap_or_default();
        if !(kind.is_empty() || kind.eq_ignore_ascii_case("text/css")) {
            return None;
        }
        let is_markup = element.namespace != ns!(html);
        let range = element.tag.as_ref().and_then(|tag| {
            let range = tag.end..tag.end + end_tag(&self.exposed[tag.end..], "style");
            let inside = self.exposed[range.clone()].trim();
            let is_section = inside.strip_prefix("<![CDATA[").and_then(|it| it.split_once("]]>"));
            let is_text = !inside.contains('<') || is_section.is_some_and(|it| it.1.is_empty());
            let is_whole = !is_markup || (is_text && !self.exposed[..tag.end].ends_with("/>"));
            // AMP accepts its boilerplate only letter for letter.
            (is_whole && !element.has("amp-boilerplate") && self.is_certain(&range))
                .then_some(range)
        });
        Some(InlineCss { css: element.css.to_string(), is_attribute: false, is_markup, range })
    }

    fn link(&self, element: &Element, is_inert: bool) -> Option<Link> {
        let is = |relation| has_word(element, "rel", relation);
        let is_stylesheet = is("stylesheet");
        let is_active = !is_inert && !element.has("disabled");
        let media = element.attribute("media").unwrap_or_default();
        Some(Link {
            href: self.attribute(element, "href").filter(|it| !it.value.trim().is_empty())?,
            integrity: self.attribute(element, "integrity"),
            is_stylesheet,
            is_loaded: is_active && (is_stylesheet || is("preload")),
            blocks_rendering: is_active
                && is_stylesheet
                && !is("alternate")
                && !is_never_on_screen(&parse_media_queries(tokenize(media))),
        })
    }
}

fn has_word(element: &Element, attribute: &str, word: &str) -> bool {
    element.words(attribute).any(|own| own.eq_ignore_ascii_case(word))
}

/// `text` with the tags of [`HIDING_ELEMENTS`] renamed. No offset moves.
fn expose(text: &str) -> Cow<'_, str> {
    let mut exposed = Cow::Borrowed(text);
    for bracket in memchr::memchr_iter(b'<', text.as_bytes()) {
        let start = bracket + 1 + usize::from(text[bracket..].starts_with("</"));
        for (name, other) in HIDING_ELEMENTS {
            let range = start..start + name.len();
            if text.get(range.clone()).is_some_and(|own| own.eq_ignore_ascii_case(name)) {
                exposed.to_mut().replace_range(range, other);
            }
        }
    }
    exposed
}
