//! The limits that keep the time and memory of parsing a page in proportion to its size.
//!
//! docs/input.md states them. All are far above what a page with closed tags comes to.

use std::cell::Cell;

use super::html_tree::Node;

pub(super) const MOST_ATTRIBUTES: usize = 4096;

/// Each of these is a base, and one more for so many bytes of the page.
const ELEMENTS: (usize, usize) = (200_000, 8);
const IMPLIED_ELEMENTS: (usize, usize) = (100_000, 16);
/// A copied attribute counts as an element, and so do this many bytes of its value.
const BYTES_PER_COPY: usize = 256;

const BASE_STEPS: u64 = 50_000_000;
const STEPS_PER_BYTE: u64 = 200;

#[derive(Clone, Copy, Debug)]
pub(super) enum Limit {
    Attributes,
    Elements,
    /// `<p><font color=…>x</p>` over and over: each paragraph opens every earlier `<font>` again.
    ImpliedElements,
    /// `<div>` over and over: each one makes the parser look through all that are open.
    Steps,
}

impl Limit {
    pub fn message(self) -> String {
        let of = |(base, bytes), what| format!("{base} {what}, and one for every {bytes} bytes");
        let (limit, advice) = match self {
            Limit::Attributes => (format!("{MOST_ATTRIBUTES} attributes in one tag"), ""),
            Limit::Elements => (of(ELEMENTS, "elements"), ""),
            Limit::ImpliedElements => (
                of(IMPLIED_ELEMENTS, "elements without a tag"),
                "; close tags such as <font> and <b>, which browsers open again in each block",
            ),
            Limit::Steps => (
                format!(
                    "{BASE_STEPS} steps through open elements, and {STEPS_PER_BYTE} for each byte"
                ),
                "; close the tags that nest thousands deep",
            ),
        };
        format!("the page is past the limit of {limit}{advice}")
    }
}

/// What parsing a page has cost so far.
pub(super) struct Spending {
    page_bytes: usize,
    elements: Cell<usize>,
    implied_elements: Cell<usize>,
}

impl Spending {
    pub fn of_page(page_bytes: usize) -> Spending {
        Spending { page_bytes, elements: Cell::new(0), implied_elements: Cell::new(0) }
    }

    /// Takes the elements that one token made, and all steps so far. Gives the limit that is now passed.
    pub fn add(&self, created: &[Node], steps: u64) -> Option<Limit> {
        let weight = |node: &Node| {
            1 + node.attributes.iter().map(|it| 1 + it.value.len() / BYTES_PER_COPY).sum::<usize>()
        };
        let implied: usize = created.iter().filter(|node| node.tag.is_empty()).map(weight).sum();
        let passes = |count: &Cell<usize>, more: usize, (base, bytes): (usize, usize)| {
            count.set(count.get() + more);
            count.get() > base + self.page_bytes / bytes
        };
        if passes(&self.implied_elements, implied, IMPLIED_ELEMENTS) {
            Some(Limit::ImpliedElements)
        } else if passes(&self.elements, created.len(), ELEMENTS) {
            Some(Limit::Elements)
        } else {
            (steps > BASE_STEPS + STEPS_PER_BYTE * self.page_bytes as u64).then_some(Limit::Steps)
        }
    }
}

/// The attributes of the first tag in `text`, repeated ones too. None if a comment comes first.
pub(super) fn count_attributes(text: &[u8]) -> usize {
    let opens =
        |it: &[u8]| it[0] == b'<' && (it[1].is_ascii_alphabetic() || b"/!?".contains(&it[1]));
    let start = text.windows(2).position(opens).filter(|&at| !b"!?".contains(&text[at + 1]));
    let mut rest = start.map_or(&[][..], |at| &text[at + 2..]);
    let skip_to = |rest: &mut &[u8], ends: &dyn Fn(u8) -> bool| {
        *rest = &rest[rest.iter().position(|&byte| ends(byte)).unwrap_or(rest.len())..];
    };
    let is_gap = |byte: u8| byte.is_ascii_whitespace() || byte == b'/';
    skip_to(&mut rest, &|byte| is_gap(byte) || byte == b'>');
    let mut count = 0;
    loop {
        skip_to(&mut rest, &|byte| !is_gap(byte));
        if matches!(rest, [] | [b'>', ..]) {
            return count;
        }
        (count, rest) = (count + 1, &rest[1..]);
        skip_to(&mut rest, &|byte| is_gap(byte) || byte == b'>' || byte == b'=');
        match rest.trim_ascii_start().strip_prefix(b"=").map(<[u8]>::trim_ascii_start) {
            Some([quote @ (b'"' | b'\''), value @ ..]) => {
                rest = memchr::memchr(*quote, value).map_or(&[], |end| &value[end + 1..]);
            }
            Some(value) => {
                rest = value;
                skip_to(&mut rest, &|byte| byte.is_ascii_whitespace() || byte == b'>');
            }
            None => {}
        }
    }
}
