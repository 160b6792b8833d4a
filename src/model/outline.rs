//! The parts of a printed selector, as a flat list of kinds and offsets into its text.
//!
//! `a>:not(.b)` is an element at 0, a combinator at 1, a function at 2, a class at 7 and a close at 9.
//! The printer writes the list along with the text, so that no pass reads the text again.

use std::borrow::Cow;
use std::ops::Range;

use super::escapes::spells;
use super::{
    Argument, Attribute, Combinator, ComplexSelector, Kind, Part, Pseudo, Selector, Token,
};

/// What a stretch of a selector's text is. It reaches to the start of the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SpanKind {
    /// With the spaces around it.
    Combinator(Combinator),
    Parent,
    /// `svg|`.
    Namespace,
    Universal,
    Element,
    Id,
    Class,
    /// `[a`. The last span of an attribute selector also holds its `]`.
    Attribute,
    /// `|b` in `[a|b]`.
    AttributeLocalName,
    /// `^=b`.
    AttributeIdent,
    /// `^="b"`.
    AttributeString,
    /// ` i`.
    AttributeFlag,
    PseudoClass,
    PseudoElement,
    /// `:not(`. Its argument follows, and then a [`SpanKind::Close`].
    PseudoClassFunction,
    /// `::part(`.
    PseudoElementFunction,
    /// `2n+1`, or an argument that is kept as tokens. The outline holds its value.
    Argument,
    /// A comma, or the ` of ` after a formula.
    Separator,
    Close,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub kind: SpanKind,
    pub start: usize,
    pub end: usize,
}

const INLINE_SPANS: usize = 11;

/// Empty for a selector that was not read: a malformed one, or a keyframe's.
#[derive(Clone, Debug)]
pub(crate) struct Outline(Storage);

#[derive(Clone, Debug)]
enum Storage {
    /// Holds nearly every selector, with no allocation.
    Inline {
        count: u8,
        starts: [(SpanKind, u8); INLINE_SPANS],
    },
    Boxed(Box<Boxed>),
}

#[derive(Clone, Debug, Default)]
struct Boxed {
    starts: Vec<(SpanKind, u32)>,
    /// The value of each [`SpanKind::Argument`], by its offset.
    arguments: Vec<(usize, Argument<'static>)>,
}

impl Default for Outline {
    fn default() -> Self {
        Outline(Storage::Inline { count: 0, starts: [(SpanKind::Close, 0); INLINE_SPANS] })
    }
}

impl Outline {
    #[inline]
    pub fn push(&mut self, kind: SpanKind, start: usize) {
        if let Storage::Inline { count, starts } = &mut self.0
            && let (Some(free), Ok(start)) = (starts.get_mut(usize::from(*count)), start.try_into())
        {
            *free = (kind, start);
            *count += 1;
        } else {
            self.push_boxed(kind, start, None);
        }
    }

    /// For a formula without its `of`, or for tokens.
    pub fn push_argument(&mut self, argument: Argument<'static>, start: usize) {
        self.push_boxed(SpanKind::Argument, start, Some(argument));
    }

    #[inline(never)]
    fn push_boxed(&mut self, kind: SpanKind, start: usize, argument: Option<Argument<'static>>) {
        if let Storage::Inline { count, starts: inline } = &self.0 {
            let mut starts = Vec::with_capacity(2 * INLINE_SPANS);
            starts.extend(inline[..usize::from(*count)].iter().map(|it| (it.0, u32::from(it.1))));
            self.0 = Storage::Boxed(Box::new(Boxed { starts, arguments: Vec::new() }));
        }
        if let Storage::Boxed(boxed) = &mut self.0 {
            boxed.starts.push((kind, start as u32));
            boxed.arguments.extend(argument.map(|argument| (start, argument)));
        }
    }

    /// The kind and offset of each span, those inside arguments included.
    #[inline]
    pub fn starts(&self) -> Starts<'_> {
        match &self.0 {
            Storage::Inline { count, starts } => {
                Starts { inline: starts[..usize::from(*count)].iter(), boxed: [].iter() }
            }
            Storage::Boxed(boxed) => Starts { inline: [].iter(), boxed: boxed.starts.iter() },
        }
    }

    /// The spans of a text that is `length` bytes long.
    #[inline]
    fn spans(&self, length: usize) -> Spans<'_> {
        let mut starts = self.starts();
        Spans { next: starts.next(), starts, length }
    }

    fn arguments(&self) -> &[(usize, Argument<'static>)] {
        match &self.0 {
            Storage::Inline { .. } => &[],
            Storage::Boxed(boxed) => &boxed.arguments,
        }
    }

    fn argument_at(&self, start: usize) -> Option<&Argument<'static>> {
        let arguments = self.arguments();
        Some(&arguments[arguments.binary_search_by_key(&start, |it| it.0).ok()?].1)
    }
}

/// One of the two is empty.
pub(crate) struct Starts<'a> {
    inline: std::slice::Iter<'a, (SpanKind, u8)>,
    boxed: std::slice::Iter<'a, (SpanKind, u32)>,
}

impl Iterator for Starts<'_> {
    type Item = (SpanKind, usize);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self.inline.next() {
            Some(&(kind, start)) => Some((kind, start.into())),
            None => self.boxed.next().map(|&(kind, start)| (kind, start as usize)),
        }
    }
}

struct Spans<'a> {
    next: Option<(SpanKind, usize)>,
    starts: Starts<'a>,
    length: usize,
}

impl Iterator for Spans<'_> {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        let (kind, start) = std::mem::replace(&mut self.next, self.starts.next())?;
        Some(Span { kind, start, end: self.next.map_or(self.length, |next| next.1) })
    }
}

/// The text of a selector and its outline, while they are written.
#[derive(Clone, Debug, Default)]
pub(crate) struct PrintedSelector {
    pub text: String,
    pub outline: Outline,
}

impl PrintedSelector {
    /// Starts a span with `text`.
    #[inline]
    pub fn push(&mut self, kind: SpanKind, text: &str) {
        self.outline.push(kind, self.text.len());
        self.text.push_str(text);
    }

    /// Appends the spans of `selector` that lie in `range`.
    pub fn copy(&mut self, selector: &Selector, range: Range<usize>) {
        for (kind, start) in selector.outline.starts().take_while(|it| it.1 < range.end) {
            let Some(offset) = start.checked_sub(range.start) else { continue };
            let at = self.text.len() + offset;
            match (kind == SpanKind::Argument).then(|| selector.outline.argument_at(start)) {
                Some(Some(argument)) => self.outline.push_argument(argument.clone(), at),
                _ => self.outline.push(kind, at),
            }
        }
        self.text.push_str(&selector.text[range]);
    }

    pub fn parts(&self) -> Option<ComplexSelector<'_>> {
        parts_of(&self.text, &self.outline)
    }
}

impl Selector {
    /// Its parts as a tree, for a pass that rewrites it. `None` if it was not read.
    pub fn parts(&self) -> Option<ComplexSelector<'_>> {
        parts_of(&self.text, &self.outline)
    }

    /// All its spans, those inside arguments included.
    #[inline]
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.outline.spans(self.text.len())
    }

    /// Its combinators and simple selectors. A function's span ends at its `(`.
    #[inline]
    pub fn outer_spans(&self) -> impl Iterator<Item = Span> {
        use SpanKind::*;
        let (mut spans, mut depth) = (self.spans(), 0_usize);
        std::iter::from_fn(move || {
            loop {
                let (span, is_outer) = (spans.next()?, depth == 0);
                match span.kind {
                    PseudoClassFunction | PseudoElementFunction => depth += 1,
                    Close => depth -= 1,
                    AttributeLocalName | AttributeIdent | AttributeString | AttributeFlag => {
                        continue;
                    }
                    _ => {}
                }
                if is_outer {
                    return Some(span);
                }
            }
        })
    }

    /// The name of an element, id, class, pseudo-class or pseudo-element, as spelled.
    #[inline]
    pub fn name_of(&self, span: Span) -> &str {
        name_of(&self.text, span)
    }

    /// The names of its pseudo-classes and pseudo-elements at any depth, as spelled.
    pub fn pseudo_names(&self) -> impl Iterator<Item = &str> {
        use SpanKind::*;
        let is_pseudo = |span: &Span| {
            matches!(
                span.kind,
                PseudoClass | PseudoElement | PseudoClassFunction | PseudoElementFunction
            )
        };
        self.spans().filter(is_pseudo).map(|span| self.name_of(span))
    }

    /// Whether it has a pseudo-class or pseudo-element of this name, at any depth.
    pub fn has_pseudo(&self, name: &str) -> bool {
        self.pseudo_names().any(|own| spells(own, name))
    }

    pub fn has_prefixed_pseudo(&self) -> bool {
        self.pseudo_names().any(|name| name.starts_with('-'))
    }

    /// The offset of each `&`, at any depth.
    pub fn parent_offsets(&self) -> impl Iterator<Item = usize> {
        self.outline.starts().filter(|it| it.0 == SpanKind::Parent).map(|it| it.1)
    }

    /// Whether an `&` stands in an argument that is kept as tokens: `:is(&,1)`.
    pub fn has_unread_parent(&self) -> bool {
        self.outline.arguments().iter().any(|(_, argument)| argument.has_unread_parent())
    }

    /// Whether `start` is the text of its first parts: `a:b` is for `a:b c`, but not for `a:bc`.
    pub fn starts_with_parts(&self, start: &str) -> bool {
        self.text.starts_with(start) && self.spans().any(|span| span.end == start.len())
    }
}

#[inline]
fn name_of(text: &str, Span { kind, start, end }: Span) -> &str {
    let colons = || 1 + usize::from(text.as_bytes().get(start + 1) == Some(&b':'));
    match kind {
        SpanKind::Id | SpanKind::Class | SpanKind::PseudoClass => &text[start + 1..end],
        SpanKind::PseudoElement => &text[start + colons()..end],
        SpanKind::PseudoClassFunction | SpanKind::PseudoElementFunction => {
            &text[start + colons()..end - 1]
        }
        SpanKind::Namespace => &text[start..end - 1],
        _ => &text[start..end],
    }
}

fn parts_of<'a>(text: &'a str, outline: &'a Outline) -> Option<ComplexSelector<'a>> {
    let mut builder = TreeBuilder { text, outline, spans: outline.spans(text.len()).peekable() };
    Some(builder.selector()).filter(|parts| !parts.is_empty())
}

struct TreeBuilder<'a> {
    text: &'a str,
    outline: &'a Outline,
    spans: std::iter::Peekable<Spans<'a>>,
}

impl<'a> TreeBuilder<'a> {
    fn next_of(&mut self, kind: SpanKind) -> Option<Span> {
        self.spans.next_if(|span| span.kind == kind)
    }

    fn selector(&mut self) -> ComplexSelector<'a> {
        let mut parts = Vec::new();
        let is_part = |span: &Span| !matches!(span.kind, SpanKind::Separator | SpanKind::Close);
        while let Some(span) = self.spans.next_if(is_part) {
            let name = Cow::Borrowed(name_of(self.text, span));
            parts.push(match span.kind {
                SpanKind::Combinator(combinator) => Part::Combinator(combinator),
                SpanKind::Parent => Part::Parent,
                SpanKind::Namespace => Part::Namespace(name),
                SpanKind::Universal => Part::Universal,
                SpanKind::Element => Part::Element(name),
                SpanKind::Id => Part::Id(name),
                SpanKind::Class => Part::Class(name),
                SpanKind::Attribute => Part::Attribute(self.attribute(span).into()),
                SpanKind::PseudoClass | SpanKind::PseudoClassFunction => {
                    Part::PseudoClass(self.pseudo(span, name))
                }
                _ => Part::PseudoElement(self.pseudo(span, name)),
            });
        }
        parts
    }

    fn attribute(&mut self, first: Span) -> Attribute<'a> {
        let local_name = self.next_of(SpanKind::AttributeLocalName);
        let test = self.next_of(SpanKind::AttributeIdent);
        let test = test.or_else(|| self.next_of(SpanKind::AttributeString));
        let flag = self.next_of(SpanKind::AttributeFlag);
        let (text, bracket) = (self.text, flag.or(test).or(local_name).unwrap_or(first).end - 1);
        let after_sign = |span: Span| &text[span.start + 1..span.end.min(bracket)];
        let test = test.map(|span| {
            let written = &text[span.start..span.end.min(bracket)];
            let operator = Attribute::OPERATORS.into_iter().find(|it| written.starts_with(it));
            let operator = operator.unwrap_or("=");
            let is_string = span.kind == SpanKind::AttributeString;
            let kind = if is_string { Kind::String } else { Kind::Ident };
            (operator, Token::new(kind, &written[operator.len()..]))
        });
        Attribute {
            namespace: local_name.map(|_| after_sign(first).into()),
            name: after_sign(local_name.unwrap_or(first)).into(),
            test,
            flag: flag.map(|_| text.as_bytes()[bracket - 1].into()),
        }
    }

    fn pseudo(&mut self, span: Span, name: Cow<'a, str>) -> Pseudo<'a> {
        let single_colon = self.text.as_bytes().get(span.start + 1) != Some(&b':');
        let is_function =
            matches!(span.kind, SpanKind::PseudoClassFunction | SpanKind::PseudoElementFunction);
        Pseudo { name, single_colon, argument: is_function.then(|| self.argument().into()) }
    }

    fn argument(&mut self) -> Argument<'a> {
        let own = self.next_of(SpanKind::Argument);
        let own = own.and_then(|span| self.outline.argument_at(span.start));
        let mut list = Vec::from_iter(own.is_none().then(|| self.selector()));
        while self.next_of(SpanKind::Separator).is_some() {
            list.push(self.selector());
        }
        self.next_of(SpanKind::Close);
        match own.cloned() {
            Some(Argument::Nth { step, offset, spelling, .. }) => {
                Argument::Nth { step, offset, spelling, of: list }
            }
            Some(tokens) => tokens,
            None => Argument::Selectors(list),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn stays_small() {
        assert!(size_of::<super::Selector>() <= 80);
    }
}
