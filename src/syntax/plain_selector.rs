//! Reads the most common selectors straight from their bytes: `.a > b:not([c="d"])::before`.
//!
//! It gives what the full parser, the `selectors` pass and the printer would, in a tenth of the time,
//! and declines the rest. A test in `respell_selector.rs` holds it to their result.

use compact_str::CompactString;
use smallvec::SmallVec;

use super::is_legacy_pseudo_element;
use crate::knowledge::{Support, Targets, pseudo_class_support, pseudo_element_support};
use crate::model::escapes::{is_name_byte, is_plain_name_byte, is_whitespace};
use crate::model::runs::end_of_plain_name;
use crate::model::{Combinator, Outline, SpanKind, Specificity};

/// The printed text of a top-level selector that every target accepts, with its spans in `outline`.
/// `None` if it needs the full parser. If `shortens`, needless quotes and colons go too.
#[inline]
pub(crate) fn read_plain_selector(
    text: &str,
    targets: &Targets,
    shortens: bool,
    outline: &mut Outline,
) -> Option<CompactString> {
    // Each part takes a byte or more, so a short text cannot count past what browsers do.
    if text.len() > usize::from(Specificity::HIGHEST_SURE_COUNT) {
        return None;
    }
    let out = SmallVec::new();
    let mut reader = Reader { text, targets, shortens, at: 0, copied: 0, out, outline };
    reader.compound()?;
    while reader.at < text.len() {
        reader.combinator()?;
        reader.compound()?;
    }
    if reader.copied == 0 {
        return Some(text.into());
    }
    reader.replace(text.len(), b"");
    str::from_utf8(&reader.out).ok().map(Into::into)
}

struct Reader<'a> {
    text: &'a str,
    targets: &'a Targets,
    shortens: bool,
    at: usize,
    /// The respelling of the text up to this offset is in `out`.
    copied: usize,
    out: SmallVec<[u8; 256]>,
    outline: &'a mut Outline,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.rest().first() == Some(&byte);
        self.at += usize::from(is_next);
        is_next
    }

    /// Notes a span that starts at `start` in the source, where nothing has been replaced yet.
    #[inline]
    fn span(&mut self, kind: SpanKind, start: usize) {
        self.outline.push(kind, self.out.len() + start - self.copied);
    }

    /// Writes `spelling` for the text from `start` up to here.
    fn replace(&mut self, start: usize, spelling: &[u8]) {
        self.out.extend_from_slice(&self.text.as_bytes()[self.copied..start]);
        self.out.extend_from_slice(spelling);
        self.copied = self.at;
    }

    fn accepts(&self, support: Option<Support>) -> Option<()> {
        (self.targets.acceptance(support?) == 0).then_some(())
    }

    fn skip_while(&mut self, test: impl Fn(u8) -> bool) {
        self.at += self.rest().iter().take_while(|&&byte| test(byte)).count();
    }

    fn skip_name_bytes(&mut self) {
        self.at = end_of_plain_name(self.text.as_bytes(), self.at);
    }

    /// An identifier with no escapes.
    fn name(&mut self) -> Option<&'a str> {
        let start = self.at;
        self.skip_name_bytes();
        starts_name(&self.text.as_bytes()[start..self.at]).then(|| &self.text[start..self.at])
    }

    /// An identifier with only such escapes as cannot be shorter: `\32xl\:w-1\/2`.
    fn class_name(&mut self) -> Option<()> {
        match self.rest() {
            [b'\\', b'3', b'0'..=b'9', b'g'..=b'z', ..] => self.at += 3,
            rest if starts_name(rest) => {}
            _ => return None,
        }
        loop {
            self.skip_name_bytes();
            match self.rest() {
                [b'\\', escaped, ..]
                    if escaped.is_ascii_punctuation() && !is_name_byte(*escaped) =>
                {
                    self.at += 2
                }
                _ => return Some(()),
            }
        }
    }

    fn combinator(&mut self) -> Option<()> {
        let start = self.at;
        self.skip_while(is_whitespace);
        let sign = self.rest().first().copied().filter(|sign| matches!(sign, b'>' | b'+' | b'~'));
        self.at += usize::from(sign.is_some());
        self.skip_while(is_whitespace);
        let combinator = match sign {
            Some(b'>') => Combinator::Child,
            Some(b'+') => Combinator::NextSibling,
            Some(_) => Combinator::LaterSibling,
            None => Combinator::Descendant,
        };
        self.span(SpanKind::Combinator(combinator), start);
        let spelling = [sign.unwrap_or(b' ')];
        match &self.text.as_bytes()[start..self.at] {
            [] => return None,
            written if written == spelling => {}
            _ => self.replace(start, &spelling),
        }
        Some(())
    }

    fn compound(&mut self) -> Option<()> {
        let start = self.at;
        if self.eat(b'*') {
            self.span(SpanKind::Universal, start);
            return Some(());
        }
        if self.rest().first()?.is_ascii_alphabetic() {
            self.span(SpanKind::Element, start);
            self.name()?;
        }
        loop {
            match self.rest() {
                [b'#', ..] => {
                    self.span(SpanKind::Id, self.at);
                    self.at += 1;
                    self.name()?;
                }
                [b':', b':', ..] | [b':', b'b', b'e', ..] | [b':', b'a', b'f', ..] => {
                    self.last_pseudo_element()?
                }
                [b':', b'n', b'o', b't', b'(', ..] => {
                    self.span(SpanKind::PseudoClassFunction, self.at);
                    self.at += ":not(".len();
                    self.accepts(pseudo_class_support("not", true))?;
                    self.condition()?;
                    self.span(SpanKind::Close, self.at);
                    self.eat(b')').then_some(())?
                }
                [b':', b'w', b'h', b'e', b'r', b'e', b'(', ..] => self.sole_where()?,
                [b'.' | b':' | b'[', ..] => self.condition()?,
                _ => return (self.at > start).then_some(()),
            }
        }
    }

    /// `:where(.a[b])`. A second one after it would be merged with it.
    fn sole_where(&mut self) -> Option<()> {
        self.span(SpanKind::PseudoClassFunction, self.at);
        self.at += ":where(".len();
        self.accepts(pseudo_class_support("where", true))?;
        self.condition()?;
        while self.rest().first() != Some(&b')') {
            self.condition()?;
        }
        self.span(SpanKind::Close, self.at);
        self.at += 1;
        (!self.rest().starts_with(b":where(")).then_some(())
    }

    /// A class, an attribute selector or a pseudo-class with no argument.
    fn condition(&mut self) -> Option<()> {
        let start = self.at;
        if self.eat(b'.') {
            self.span(SpanKind::Class, start);
            self.class_name()
        } else if self.eat(b'[') {
            self.span(SpanKind::Attribute, start);
            self.attribute()
        } else {
            self.span(SpanKind::PseudoClass, start);
            let name = self.eat(b':').then(|| self.name())??;
            let is_plain = !name.starts_with('-')
                && !is_legacy_pseudo_element(name)
                && !name.bytes().any(|byte| byte.is_ascii_uppercase());
            self.accepts(pseudo_class_support(name, false).filter(|_| is_plain))
        }
    }

    fn last_pseudo_element(&mut self) -> Option<()> {
        self.span(SpanKind::PseudoElement, self.at);
        self.at += 1;
        if self.eat(b':') && self.shortens {
            self.replace(self.at - 1, b"");
        }
        let name = self.name().filter(|name| matches!(*name, "before" | "after"))?;
        self.accepts(pseudo_element_support(name, false))?;
        self.rest().is_empty().then_some(())
    }

    fn attribute(&mut self) -> Option<()> {
        self.name()?;
        let operator = self.at;
        match self.rest() {
            [b'=', ..] => self.at += 1,
            [b'~' | b'^' | b'$' | b'*', b'=', ..] => self.at += 2,
            _ => return self.eat(b']').then_some(()),
        }
        match self.rest().first()? {
            &quote @ (b'"' | b'\'') => self.quoted_value(quote, operator)?,
            _ => {
                self.span(SpanKind::AttributeIdent, operator);
                self.name()?;
            }
        }
        self.eat(b']').then_some(())
    }

    /// Words with spaces between them. As a name they are shorter if they need one escape at most.
    fn quoted_value(&mut self, quote: u8, operator: usize) -> Option<()> {
        let start = self.at;
        self.at += 1;
        self.skip_while(|byte| byte == b' ' || is_plain_name_byte(byte));
        let value = &self.text[start + 1..self.at];
        self.eat(quote).then_some(())?;
        let stays_quoted = !self.shortens || value.bytes().filter(|&byte| byte == b' ').count() > 1;
        let kind = if stays_quoted { SpanKind::AttributeString } else { SpanKind::AttributeIdent };
        self.span(kind, operator);
        if self.shortens {
            starts_name(value.as_bytes()).then_some(())?;
            match value.split_once(' ') {
                None => self.replace(start, value.as_bytes()),
                Some(_) if stays_quoted => (quote == b'"').then_some(())?,
                Some((first, second)) => {
                    self.replace(start, first.as_bytes());
                    self.out.extend_from_slice(b"\\ ");
                    self.out.extend_from_slice(second.as_bytes());
                }
            }
        }
        Some(())
    }
}

fn starts_name(text: &[u8]) -> bool {
    let first = text.strip_prefix(b"-").unwrap_or(text).first();
    first.is_some_and(|&first| first.is_ascii_alphabetic() || first == b'_')
}
