//! Respells the most common selectors straight from their bytes: `.a > b:not([c="d"])::before`.
//!
//! It gives what the full parser and the passes would, in a tenth of the time, and declines the rest.

use smallvec::SmallVec;

use crate::cascade::{CLASS, ELEMENT, HIGHEST_SURE_COUNT, ID, short_hash};
use crate::knowledge::{Support, pseudo_class_support, pseudo_element_support};
use crate::model::escapes::{is_name_byte, is_plain_name_byte, is_whitespace};
use crate::model::runs::end_of_plain_name;
use crate::model::{Selector, SelectorScope, Specificity, Subject, Validity};
use crate::passes::{Context, Pass};
use crate::syntax::is_legacy_pseudo_element;

/// A top-level selector that every target accepts, or `None` if it needs a closer look.
pub(crate) fn respell_plain_selector(text: &str, context: &Context) -> Option<Selector> {
    // Each part takes a byte or more, so a short text cannot count past what browsers do.
    if text.len() > usize::from(HIGHEST_SURE_COUNT) || !context.runs(Pass::Whitespace) {
        return None;
    }
    let shortens = context.runs(Pass::Selectors);
    let mut reader = Reader { text, context, shortens, at: 0, copied: 0, out: SmallVec::new() };
    let mut specificity = Specificity::default();
    let mut compound = reader.compound(&mut specificity)?;
    while reader.at < text.len() {
        reader.combinator()?;
        compound = reader.compound(&mut specificity)?;
    }
    let hash = |name: Option<&str>| name.map(short_hash);
    let subject = Subject {
        element: hash(compound.element).unwrap_or(0),
        id: hash(compound.id).unwrap_or(0),
        pseudo_element: hash(compound.pseudo_element).unwrap_or(Subject::NO_PSEUDO_ELEMENT),
    };
    let text = if reader.copied == 0 {
        text
    } else {
        reader.replace(text.len(), b"");
        str::from_utf8(&reader.out).ok()?
    };
    Some(Selector {
        text: text.into(),
        scope: SelectorScope::TopLevel,
        validity: Validity::Supported,
        acceptance: 0,
        specificity: Some(specificity),
        parent_references: 0,
        subject,
    })
}

#[derive(Default)]
struct Compound<'a> {
    element: Option<&'a str>,
    id: Option<&'a str>,
    pseudo_element: Option<&'a str>,
}

struct Reader<'a> {
    text: &'a str,
    context: &'a Context<'a>,
    shortens: bool,
    at: usize,
    /// The respelling of the text up to this offset is in `out`.
    copied: usize,
    out: SmallVec<[u8; 256]>,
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

    /// Writes `spelling` for the text from `start` up to here.
    fn replace(&mut self, start: usize, spelling: &[u8]) {
        self.out.extend_from_slice(&self.text.as_bytes()[self.copied..start]);
        self.out.extend_from_slice(spelling);
        self.copied = self.at;
    }

    fn accepts(&self, support: Option<Support>) -> Option<()> {
        (self.context.targets().acceptance(support?) == 0).then_some(())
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
        let spelling = [sign.unwrap_or(b' ')];
        match &self.text.as_bytes()[start..self.at] {
            [] => return None,
            written if written == spelling => {}
            _ => self.replace(start, &spelling),
        }
        Some(())
    }

    fn compound(&mut self, specificity: &mut Specificity) -> Option<Compound<'a>> {
        let (start, mut compound) = (self.at, Compound::default());
        if self.eat(b'*') {
            return Some(compound);
        }
        if self.rest().first()?.is_ascii_alphabetic() {
            compound.element = Some(self.name()?);
            *specificity = *specificity + ELEMENT;
        }
        loop {
            let added = match self.rest() {
                [b'#', ..] => {
                    self.at += 1;
                    compound.id = Some(self.name()?);
                    ID
                }
                [b':', b':', ..] | [b':', b'b', b'e', ..] | [b':', b'a', b'f', ..] => {
                    compound.pseudo_element = Some(self.last_pseudo_element()?);
                    ELEMENT
                }
                [b':', b'n', b'o', b't', b'(', ..] => {
                    self.at += ":not(".len();
                    self.accepts(pseudo_class_support("not", true))?;
                    self.condition()?;
                    self.eat(b')').then_some(CLASS)?
                }
                [b'.' | b':' | b'[', ..] => self.condition().map(|()| CLASS)?,
                _ => return (self.at > start).then_some(compound),
            };
            *specificity = *specificity + added;
        }
    }

    /// A class, an attribute selector or a pseudo-class with no argument.
    fn condition(&mut self) -> Option<()> {
        if self.eat(b'.') {
            self.class_name()
        } else if self.eat(b'[') {
            self.attribute()
        } else {
            let name = self.eat(b':').then(|| self.name())??;
            let is_plain = !name.starts_with('-')
                && !is_legacy_pseudo_element(name)
                && !name.bytes().any(|byte| byte.is_ascii_uppercase());
            self.accepts(pseudo_class_support(name, false).filter(|_| is_plain))
        }
    }

    fn last_pseudo_element(&mut self) -> Option<&'a str> {
        self.at += 1;
        if self.eat(b':') && self.shortens {
            self.replace(self.at - 1, b"");
        }
        let name = self.name().filter(|name| matches!(*name, "before" | "after"))?;
        self.accepts(pseudo_element_support(name, false))?;
        self.rest().is_empty().then_some(name)
    }

    fn attribute(&mut self) -> Option<()> {
        self.name()?;
        match self.rest() {
            [b'=', ..] => self.at += 1,
            [b'~' | b'^' | b'$' | b'*', b'=', ..] => self.at += 2,
            _ => return self.eat(b']').then_some(()),
        }
        match self.rest().first()? {
            &quote @ (b'"' | b'\'') => self.quoted_value(quote)?,
            _ => drop(self.name()?),
        }
        self.eat(b']').then_some(())
    }

    /// Words with spaces between them. As a name they are shorter if they need one escape at most.
    fn quoted_value(&mut self, quote: u8) -> Option<()> {
        let start = self.at;
        self.at += 1;
        self.skip_while(|byte| byte == b' ' || is_plain_name_byte(byte));
        let value = &self.text[start + 1..self.at];
        self.eat(quote).then_some(())?;
        if self.shortens {
            starts_name(value.as_bytes()).then_some(())?;
            match value.split_once(' ') {
                None => self.replace(start, value.as_bytes()),
                Some((_, more)) if more.contains(' ') => (quote == b'"').then_some(())?,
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::selector_from_parts;
    use crate::passes::testing::{options, safe};
    use crate::syntax::parse_selector;

    #[test]
    fn agrees_with_the_full_parser_on_all_that_it_takes() {
        let pieces = r##"a|B|.c|.-d|.1|#e|#2|*| | |  >	|+|~|-|\:|.\32x|\31 |\-|é|:hover|:HOVER|:focus-visible|:x|:before|::after|::marker|:first-line|:host|:not(|:not(.f)|)|[g]|[g=h]|[g*="h i"]|[g='h']|[g='h i j']|[g="h i j"]|[g="1"]|[g=""]|[g="h "]|[g=h i]|,|/**/"##;
        let pieces: Vec<&str> = pieces.split('|').collect();
        let old = options(|it| it.targets = crate::knowledge::Targets::from_query("ie 8").unwrap());
        let (mut random, mut taken) = (fastrand::Rng::with_seed(1), 0);
        for options in [options(|_| ()), safe(), old] {
            let context = Context::new(&options).unwrap();
            for _ in 0..8000 {
                let text: String =
                    (0..random.usize(1..5)).map(|_| pieces[random.usize(..pieces.len())]).collect();
                let Some(quick) = respell_plain_selector(&text, &context) else { continue };
                let full = parse_selector(&text)
                    .map(|parts| selector_from_parts(parts, SelectorScope::TopLevel, &context));
                assert_eq!(format!("{:?}", Some(quick)), format!("{full:?}"), "from {text}");
                taken += 1;
            }
        }
        assert!(taken > 2000, "{taken}");
    }
}
