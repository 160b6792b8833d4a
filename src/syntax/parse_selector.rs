//! Reads tokens as a selector of Selectors Level 4. Whether its pseudo-classes exist is not decided here.

use std::borrow::Cow;

use super::{Spans, tokenize, tokens_to_string};
use crate::model::escapes::unescape;
use crate::model::{
    Argument, Attribute, Combinator, ComplexSelector, Kind, Part, Pseudo, Token, lowercase,
};

/// One complex selector, which may start with a combinator. `None` if it is malformed.
pub(crate) fn parse_selector(text: &str) -> Option<ComplexSelector<'_>> {
    complex_selector(&tokenize(text))
}

/// A list of selectors. `None` if any is malformed.
pub(crate) fn parse_selector_list<'a>(tokens: &[Token<'a>]) -> Option<Vec<ComplexSelector<'a>>> {
    tokens.split(|token| token.kind == Kind::Comma).map(complex_selector).collect()
}

/// As [`parse_selector_list`], with the tokens of only one selector in memory at a time.
pub(super) fn parse_selector_list_text(text: &str) -> Option<Vec<ComplexSelector<'_>>> {
    let (mut list, mut start, mut closers) = (Vec::new(), 0, Vec::new());
    for (kind, range) in Spans::new(text) {
        match kind {
            Some(Kind::Comma) if closers.is_empty() => {
                list.push(parse_selector(&text[start..range.start])?);
                start = range.end;
            }
            Some(Kind::StrayClose) => _ = closers.pop_if(|it| text[range].starts_with(*it)),
            _ => closers.extend(kind.and_then(Kind::brackets).map(|(_, closer)| closer)),
        }
    }
    list.push(parse_selector(&text[start..])?);
    Some(list)
}

fn complex_selector<'a>(mut tokens: &[Token<'a>]) -> Option<ComplexSelector<'a>> {
    let mut parts: ComplexSelector = Vec::with_capacity(tokens.len());
    while let [first, rest @ ..] = tokens {
        let follows_combinator = parts.last().is_some_and(Part::is_combinator);
        if let Some(combinator) = combinator(first) {
            if follows_combinator {
                return None;
            }
            parts.push(Part::Combinator(combinator));
            tokens = rest;
            continue;
        }
        if first.space_before && !parts.is_empty() && !follows_combinator {
            parts.push(Part::Combinator(Combinator::Descendant));
        }
        tokens = simple_selector(tokens, &mut parts)?;
    }
    parts.last().is_some_and(|last| !last.is_combinator()).then_some(parts)
}

fn combinator(token: &Token) -> Option<Combinator> {
    match (token.kind, &*token.text) {
        (Kind::Delim, ">") => Some(Combinator::Child),
        (Kind::Delim, "+") => Some(Combinator::NextSibling),
        (Kind::Delim, "~") => Some(Combinator::LaterSibling),
        _ => None,
    }
}

/// Pushes the simple selector that `tokens` start with, and gives the tokens after it.
fn simple_selector<'t, 'a>(
    tokens: &'t [Token<'a>],
    parts: &mut ComplexSelector<'a>,
) -> Option<&'t [Token<'a>]> {
    let starts_compound = parts.last().is_none_or(Part::is_combinator);
    let (part, rest) = match tokens {
        [dot, name, rest @ ..]
            if dot.is_delim('.') && name.kind == Kind::Ident && !name.space_before =>
        {
            (Part::Class(name.text.clone()), rest)
        }
        [hash, rest @ ..] if hash.kind == Kind::Hash && is_identifier_start(&hash.text[1..]) => {
            let name = match &hash.text {
                Cow::Borrowed(text) => Cow::Borrowed(&text[1..]),
                Cow::Owned(text) => Cow::Owned(text[1..].to_owned()),
            };
            (Part::Id(name), rest)
        }
        [block, rest @ ..] if block.kind == Kind::Brackets => {
            (Part::Attribute(attribute(&block.children)?.into()), rest)
        }
        [parent, rest @ ..] if parent.is_delim('&') => (Part::Parent, rest),
        [first, second, name, rest @ ..]
            if first.kind == Kind::Colon && second.kind == Kind::Colon && !second.space_before =>
        {
            (Part::PseudoElement(pseudo(name, false)?), rest)
        }
        [colon, name, rest @ ..] if colon.kind == Kind::Colon => {
            let pseudo = pseudo(name, true)?;
            let is_element =
                pseudo.argument.is_none() && is_legacy_pseudo_element(&pseudo.plain_name());
            (if is_element { Part::PseudoElement(pseudo) } else { Part::PseudoClass(pseudo) }, rest)
        }
        _ if starts_compound => {
            let (namespace, name, rest) = qualified_name(tokens)?;
            parts.extend(namespace.map(Part::Namespace));
            (
                if name.kind == Kind::Ident {
                    Part::Element(name.text.clone())
                } else {
                    Part::Universal
                },
                rest,
            )
        }
        _ => return None,
    };
    parts.push(part);
    Some(rest)
}

/// The four pseudo-elements that may be written with one colon.
pub(crate) fn is_legacy_pseudo_element(name: &str) -> bool {
    matches!(name, "before" | "after" | "first-line" | "first-letter")
}

/// Whether a run of name characters and escapes is an identifier: `a1` is, `1a` and `-` are not.
pub(crate) fn is_identifier_start(name: &str) -> bool {
    name.strip_prefix('-')
        .unwrap_or(name)
        .bytes()
        .next()
        .is_some_and(|first| !first.is_ascii_digit())
}

type QualifiedName<'t, 'a> = (Option<Cow<'a, str>>, &'t Token<'a>, &'t [Token<'a>]);

/// `name`, `*`, or either after `prefix|`, `*|` or `|`; and the tokens after that.
fn qualified_name<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<QualifiedName<'t, 'a>> {
    let is_name = |token: &Token| token.kind == Kind::Ident || token.is_delim('*');
    let is_local =
        |bar: &Token, name: &Token| bar.is_delim('|') && is_name(name) && !name.space_before;
    match tokens {
        [prefix, bar, name, rest @ ..]
            if is_name(prefix) && !bar.space_before && is_local(bar, name) =>
        {
            Some((Some(prefix.text.clone()), name, rest))
        }
        [bar, name, rest @ ..] if is_local(bar, name) => Some((Some("".into()), name, rest)),
        [name, rest @ ..] if is_name(name) => Some((None, name, rest)),
        _ => None,
    }
}

fn attribute<'a>(tokens: &[Token<'a>]) -> Option<Attribute<'a>> {
    let (namespace, name, rest) =
        qualified_name(tokens).filter(|(_, name, _)| name.kind == Kind::Ident)?;
    let name = name.text.clone();
    let (operator, rest) = match rest {
        [] => return Some(Attribute { namespace, name, test: None, flag: None }),
        [equals, rest @ ..] if equals.is_delim('=') => ("=", rest),
        [sign, equals, rest @ ..]
            if sign.kind == Kind::Delim && equals.is_delim('=') && !equals.space_before =>
        {
            (
                Attribute::OPERATORS
                    .into_iter()
                    .find(|operator| operator.starts_with(&*sign.text))?,
                rest,
            )
        }
        _ => return None,
    };
    let (value, flag) = match rest {
        [value] => (value, None),
        [value, flag] if flag.is_keyword("i") => (value, Some('i')),
        [value, flag] if flag.is_keyword("s") => (value, Some('s')),
        _ => return None,
    };
    matches!(value.kind, Kind::Ident | Kind::String).then(|| Attribute {
        namespace,
        name,
        test: Some((operator, value.clone())),
        flag,
    })
}

fn pseudo<'a>(name: &Token<'a>, single_colon: bool) -> Option<Pseudo<'a>> {
    let argument = match name.kind {
        _ if name.space_before => return None,
        Kind::Ident => None,
        Kind::Function => {
            Some(Box::new(argument(&lowercase(unescape(&name.text)), &name.children)))
        }
        _ => return None,
    };
    Some(Pseudo { name: name.text.clone(), single_colon, argument })
}

fn argument<'a>(name: &str, tokens: &[Token<'a>]) -> Argument<'a> {
    let malformed = |members| Argument::Malformed { tokens: tokens.to_vec(), members };
    match name {
        "is" | "where" | "not" | "has" | "matches" | "-webkit-any" | "-moz-any" | "host"
        | "host-context" | "slotted" => {
            let written = || tokens.split(|token| token.kind == Kind::Comma);
            let members: Vec<_> = written().filter_map(complex_selector).collect();
            let is_whole = members.len() == written().count();
            if is_whole { Argument::Selectors(members) } else { malformed(members) }
        }
        "nth-child" | "nth-last-child" | "nth-of-type" | "nth-last-of-type" => {
            nth(tokens).unwrap_or_else(|| malformed(Vec::new()))
        }
        _ => Argument::Tokens(tokens.to_vec()),
    }
}

fn nth<'a>(tokens: &[Token<'a>]) -> Option<Argument<'a>> {
    let (formula, of) = match tokens.iter().position(|token| token.is_keyword("of")) {
        Some(of) => (&tokens[..of], parse_selector_list(&tokens[of + 1..])?),
        None => (tokens, Vec::new()),
    };
    let spelling = tokens_to_string(formula);
    let (step, offset) = parse_an_plus_b(&spelling)?;
    // cssparser clamps larger numbers, and browsers differ on them.
    Some(match step.unsigned_abs().max(offset.unsigned_abs()) < 1 << 24 {
        true => Argument::Nth { step, offset, spelling, of },
        false => Argument::Tokens(tokens.to_vec()),
    })
}

/// The `A` and `B` of a whole `An+B` text.
pub(crate) fn parse_an_plus_b(text: &str) -> Option<(i32, i32)> {
    let mut parser = cssparser::Parser::new(text);
    cssparser::parse_nth(&mut parser).ok().filter(|_| parser.is_exhausted())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::selector_to_string;

    fn reprint(text: &str) -> Option<String> {
        parse_selector(text).map(|parts| selector_to_string(&parts))
    }

    #[test]
    fn keeps_only_the_spaces_that_are_combinators() {
        assert_eq!(
            reprint("a > b  ~ .c :not( d , e ) [ f = 'g' i ]").unwrap(),
            "a>b~.c :not(d,e) [f='g'i]"
        );
        assert_eq!(
            reprint(r".\31  a:nth-child( 2n + 1 of b )").unwrap(),
            r".\31  a:nth-child(2n+1 of b)"
        );
        assert_eq!(reprint("> svg|* [*|a|=b i]").unwrap(), ">svg|* [*|a|=b i]");
    }

    #[test]
    fn rejects_malformed_selectors() {
        for text in [
            "", "a >", "a > > b", ". a", "#1a", "a: hover", "[a=1]", ".a*", "&div", "a:::b",
            "[a~ =b]",
        ] {
            assert_eq!(reprint(text), None, "{text}");
        }
    }
}
