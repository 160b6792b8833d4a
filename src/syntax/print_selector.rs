//! Prints the parts of a selector, and notes where each stands in the text.

use super::{parse_selector, print_tokens, push_space};
use crate::model::escapes::{ends_in_hex_escape, is_name_byte, normalize_newlines};
use crate::model::{
    Argument, Attribute, Combinator, ComplexSelector, Kind, Part, PrintedSelector, Pseudo, SpanKind,
};

pub(crate) fn selector_to_string(parts: &[Part]) -> String {
    let mut printer = Printer { out: PrintedSelector::default(), readable: false };
    printer.selector(parts);
    printer.out.text
}

/// If `readable`, combinators and commas get spaces. Line ends inside strings and escapes become LF.
pub(crate) fn print_selector(parts: &[Part], readable: bool) -> PrintedSelector {
    let mut printer = Printer { out: PrintedSelector::default(), readable };
    printer.out.text.reserve(64);
    printer.selector(parts);
    match normalize_newlines(&printer.out.text) {
        std::borrow::Cow::Borrowed(_) => printer.out,
        // Dropping a CR moves every span after it.
        std::borrow::Cow::Owned(text) => match parse_selector(&text) {
            Some(parts) => print_selector(&parts, readable),
            None => PrintedSelector { text: text.clone(), ..PrintedSelector::default() },
        },
    }
}

struct Printer {
    out: PrintedSelector,
    readable: bool,
}

impl Printer {
    fn selector(&mut self, parts: &[Part]) {
        for (index, part) in parts.iter().enumerate() {
            match part {
                Part::Combinator(combinator) => self.combinator(*combinator, index == 0),
                Part::Parent => self.out.push(SpanKind::Parent, "&"),
                Part::Universal => self.out.push(SpanKind::Universal, "*"),
                Part::Namespace(prefix) => self.span(SpanKind::Namespace, prefix, "|"),
                Part::Element(name) => self.out.push(SpanKind::Element, name),
                Part::Id(name) => self.span(SpanKind::Id, "#", name),
                Part::Class(name) => self.span(SpanKind::Class, ".", name),
                Part::Attribute(attribute) => self.attribute(attribute),
                Part::PseudoClass(pseudo) => {
                    self.pseudo(pseudo, SpanKind::PseudoClass, SpanKind::PseudoClassFunction)
                }
                Part::PseudoElement(pseudo) => {
                    self.pseudo(pseudo, SpanKind::PseudoElement, SpanKind::PseudoElementFunction)
                }
            }
        }
    }

    fn span(&mut self, kind: SpanKind, start: &str, rest: &str) {
        self.out.push(kind, start);
        self.out.text.push_str(rest);
    }

    /// Starts a span with a space, after the one that may end the name before it: `.\31  a`.
    fn space(&mut self, kind: SpanKind) {
        push_space(&mut self.out.text);
        self.out.outline.push(kind, self.out.text.len() - 1);
    }

    fn list(&mut self, list: &[ComplexSelector]) {
        for (index, selector) in list.iter().enumerate() {
            if index > 0 {
                self.out.push(SpanKind::Separator, if self.readable { ", " } else { "," });
            }
            self.selector(selector);
        }
    }

    fn combinator(&mut self, combinator: Combinator, is_leading: bool) {
        let kind = SpanKind::Combinator(combinator);
        let sign = match combinator {
            Combinator::Descendant => return self.space(kind),
            Combinator::Child => ">",
            Combinator::NextSibling => "+",
            Combinator::LaterSibling => "~",
        };
        let text = &self.out.text;
        // `-->` is a token of its own, unless the dashes end a longer name.
        let would_fuse = || {
            text.strip_suffix("--")
                .is_some_and(|before| !before.bytes().last().is_some_and(is_name_byte))
        };
        if is_leading || !(self.readable || (sign == ">" && would_fuse())) {
            self.out.push(kind, sign);
        } else if ends_in_hex_escape(text) {
            self.out.text.push(' ');
            self.out.push(kind, sign);
        } else {
            self.span(kind, " ", sign);
        }
        if self.readable {
            self.out.text.push(' ');
        }
    }

    fn attribute(&mut self, attribute: &Attribute) {
        let name = &attribute.name;
        self.span(SpanKind::Attribute, "[", attribute.namespace.as_ref().unwrap_or(name));
        if attribute.namespace.is_some() {
            self.span(SpanKind::AttributeLocalName, "|", name);
        }
        if let Some((operator, value)) = &attribute.test {
            let is_ident = value.kind == Kind::Ident;
            let kind = if is_ident { SpanKind::AttributeIdent } else { SpanKind::AttributeString };
            self.span(kind, operator, &value.text);
            match attribute.flag {
                Some(_) if is_ident => self.space(SpanKind::AttributeFlag),
                Some(_) => self.out.push(SpanKind::AttributeFlag, ""),
                None => {}
            }
            self.out.text.extend(attribute.flag);
        }
        self.out.text.push(']');
    }

    fn pseudo(&mut self, pseudo: &Pseudo, plain: SpanKind, function: SpanKind) {
        let kind = if pseudo.argument.is_some() { function } else { plain };
        self.span(kind, if pseudo.single_colon { ":" } else { "::" }, &pseudo.name);
        let Some(argument) = pseudo.argument.as_deref() else { return };
        self.out.text.push('(');
        let start = self.out.text.len();
        match argument {
            Argument::Selectors(list) => self.list(list),
            Argument::Tokens(tokens) | Argument::Malformed { tokens, .. } => {
                self.out.outline.push_argument(argument.to_static(), start);
                print_tokens(tokens, &mut self.out.text);
            }
            &Argument::Nth { step, offset, ref spelling, ref of } => {
                let keeps_spaces = self.readable || spelling.contains('\\');
                let spelling: String = spelling
                    .chars()
                    .filter(|&character| keeps_spaces || character != ' ')
                    .collect();
                self.out.text.push_str(&spelling);
                let formula = Argument::Nth { step, offset, spelling, of: Vec::new() };
                self.out.outline.push_argument(formula, start);
                if !of.is_empty() {
                    self.out.push(SpanKind::Separator, " of ");
                    self.list(of);
                }
            }
        }
        self.out.push(SpanKind::Close, ")");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gives_an_outline_with_the_parts_that_the_text_parses_to() {
        let pieces = concat!(
            r#"a;é;.b;#c;*;&;s|;|d; ;>; + ;~;--;.\31;.\31 ;.e\:;.f\ ;[g];[g\]];[s|g];[|g|=h];[*|g];"#,
            r#"[g=\31 i];[g=\31  i];[g^='h]'s];[g="&"];:hover;:before;::after;:\:x;:is(;:not(;);,;"#,
            r#":is(a,.b>c);:is();:is(&,1);:has(>a);::part(a b);:lang(a);:nth-child(2n + 1);"#,
            ":nth-child(2 of a,:nth-child(3));::slotted(a);[g='h\\\r\ni'];.\\31\r\n",
        );
        let pieces: Vec<&str> = pieces.split(';').collect();
        let (mut random, mut read) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let text: String =
                (0..random.usize(1..8)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let text = ".long".repeat(random.usize(..70) / 64 * 60) + &text;
            let Some(parts) = parse_selector(&text) else { continue };
            let printed = print_selector(&parts, random.bool());
            assert_eq!(printed.parts(), parse_selector(&printed.text), "from {text}");
            read += 1;
        }
        assert!(read > 5000, "{read}");
    }
}
