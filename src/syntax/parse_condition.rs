//! Reads the conditions of `@media`, `@supports` and `@container` from tokens.
//!
//! Only the grammar is checked: `(width:red)` is a test of a feature like any other.

use std::borrow::Cow;

use compact_str::{CompactString, format_compact};

use crate::model::{
    Comparison, Condition, ContainerQuery, ContainerQueryList, FeatureTest, Kind, ListEntry,
    MediaQuery, MediaQueryList, Modifier, Test, Token,
};

/// Reads parentheses or a function as a test, if they hold one that the at-rule has.
type ReadTest = for<'a> fn(&Token<'a>) -> Option<Test<'a>>;

/// What joins the operands at one level of a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    /// There is one operand, and nothing else.
    None,
    Not,
    And,
    Or,
}

pub(crate) fn parse_media_queries(tokens: Vec<Token>) -> MediaQueryList {
    if tokens.is_empty() { Vec::new() } else { list(tokens, parse_media_query) }
}

pub(crate) fn parse_container_queries(tokens: Vec<Token>) -> ContainerQueryList {
    list(tokens, container_query)
}

/// The prelude of `@supports`. `None` if it is malformed.
pub(crate) fn parse_supports_condition<'a>(tokens: &[Token<'a>]) -> Option<Condition<'a>> {
    condition(unbroken(tokens)?, supports_test)
}

/// What stands inside the `supports()` of an `@import`: a condition, or a bare declaration.
pub(crate) fn parse_import_supports<'a>(tokens: &[Token<'a>]) -> Option<Condition<'a>> {
    declaration(unbroken(tokens)?).map(Condition::Test).or_else(|| condition(tokens, supports_test))
}

/// One query of a list, without its commas. `None` if it is malformed.
pub(crate) fn parse_media_query<'a>(tokens: &[Token<'a>]) -> Option<MediaQuery<'a>> {
    let tokens = &*without_comments(unbroken(tokens)?);
    if let Some(condition) = condition(tokens, feature_test) {
        return Some(MediaQuery { modifier: None, media_type: None, condition: Some(condition) });
    }
    let first = tokens.first()?;
    let modifier =
        [Modifier::Not, Modifier::Only].into_iter().find(|it| first.is_keyword(it.as_str()));
    let (media_type, rest) = tokens[usize::from(modifier.is_some())..].split_first()?;
    if !is_name_other_than(media_type, &["not", "only", "and", "or", "layer"]) {
        return None;
    }
    let condition = match rest {
        [] => None,
        // `screen and (a) or (b)` is malformed.
        [and, rest @ ..] if and.is_keyword("and") && connective(rest)? != Connective::Or => {
            Some(condition(rest, feature_test)?)
        }
        _ => return None,
    };
    Some(MediaQuery { modifier, media_type: Some(media_type.clone()), condition })
}

fn container_query<'a>(tokens: &[Token<'a>]) -> Option<ContainerQuery<'a>> {
    let tokens = &*without_comments(unbroken(tokens)?);
    let name = tokens.first().filter(|it| is_name_other_than(it, &["none", "not", "and", "or"]));
    let condition = match &tokens[usize::from(name.is_some())..] {
        [] if name.is_some() => None,
        rest => Some(condition(rest, feature_test)?),
    };
    Some(ContainerQuery { name: name.cloned(), condition })
}

fn list<'a, Query>(
    mut tokens: Vec<Token<'a>>,
    parse: fn(&[Token<'a>]) -> Option<Query>,
) -> Vec<ListEntry<'a, Query>> {
    let entry = |tokens: Vec<Token<'a>>| ListEntry { query: parse(&tokens), tokens };
    let mut entries = Vec::with_capacity(1);
    while let Some(comma) = tokens.iter().rposition(|token| token.kind == Kind::Comma) {
        entries.push(entry(tokens.split_off(comma + 1)));
        tokens.pop();
    }
    entries.push(entry(tokens));
    entries.reverse();
    entries
}

fn is_name_other_than(token: &Token, reserved: &[&str]) -> bool {
    token.kind == Kind::Ident && !reserved.iter().any(|word| token.is_keyword(word))
}

/// `None` if a token is one that not even `<general-enclosed>` may hold.
fn unbroken<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<&'t [Token<'a>]> {
    let is_broken =
        |token: &Token| matches!(token.kind, Kind::BadString | Kind::BadUrl | Kind::StrayClose);
    (!tokens.iter().any(|token| token.contains(&is_broken))).then_some(tokens)
}

/// Without the comments that the tokenizer keeps between two words, as in `not/**/print`.
pub(super) fn without_comments<'t, 'a>(tokens: &'t [Token<'a>]) -> Cow<'t, [Token<'a>]> {
    let is_comment = |token: &Token| token.kind == Kind::Comment;
    if tokens.iter().any(is_comment) {
        tokens.iter().filter(|token| !is_comment(token)).cloned().collect()
    } else {
        tokens.into()
    }
}

/// The outermost level of a condition, without a look inside its operands. `None` if it is malformed.
pub(crate) fn connective(tokens: &[Token]) -> Option<Connective> {
    let is_operand = |token: &Token| matches!(token.kind, Kind::Parentheses | Kind::Function);
    let is_chain = |word: &str| {
        tokens.len() % 2 == 1
            && tokens.iter().step_by(2).all(is_operand)
            && tokens.iter().skip(1).step_by(2).all(|token| token.is_keyword(word))
    };
    match tokens {
        [only] => is_operand(only).then_some(Connective::None),
        [not, operand] => (not.is_keyword("not") && is_operand(operand)).then_some(Connective::Not),
        _ if is_chain("and") => Some(Connective::And),
        _ => is_chain("or").then_some(Connective::Or),
    }
}

fn condition<'a>(tokens: &[Token<'a>], read_test: ReadTest) -> Option<Condition<'a>> {
    let tokens = &*without_comments(tokens);
    let operands = || tokens.iter().step_by(2).map(|token| operand(token, read_test)).collect();
    Some(match connective(tokens)? {
        Connective::None => operand(&tokens[0], read_test),
        Connective::Not => Condition::Not(operand(&tokens[1], read_test).into()),
        Connective::And => Condition::And(operands()),
        Connective::Or => Condition::Or(operands()),
    })
}

fn operand<'a>(token: &Token<'a>, read_test: ReadTest) -> Condition<'a> {
    if token.kind == Kind::Parentheses
        && let Some(inner) = condition(&token.children, read_test)
    {
        return Condition::Parenthesized(inner.into());
    }
    Condition::Test(read_test(token).unwrap_or_else(|| Test::Unknown(token.clone())))
}

fn supports_test<'a>(token: &Token<'a>) -> Option<Test<'a>> {
    if token.kind == Kind::Parentheses {
        return declaration(&token.children);
    }
    let test = match &*token.lowercase_name() {
        "selector" => Test::Selector,
        "font-format" => Test::FontFormat,
        "font-tech" => Test::FontTech,
        "at-rule" => Test::AtRule,
        _ => return None,
    };
    Some(test(token.clone()))
}

fn declaration<'a>(tokens: &[Token<'a>]) -> Option<Test<'a>> {
    let [name, colon, value @ ..] = tokens else { return None };
    (name.kind == Kind::Ident
        && colon.kind == Kind::Colon
        && !value.iter().any(|token| token.kind == Kind::Semicolon))
    .then(|| Test::Declaration { name: name.clone(), value: value.to_vec() })
}

fn feature_test<'a>(token: &Token<'a>) -> Option<Test<'a>> {
    parse_feature(token).map(Test::Feature)
}

/// A pair of parentheses as the test of a feature, if they hold one.
pub(crate) fn parse_feature<'a>(token: &Token<'a>) -> Option<FeatureTest<'a>> {
    let is_name = |token: &Token| token.kind == Kind::Ident;
    let (name, comparisons, is_range_form) = match &token.children[..] {
        _ if token.kind != Kind::Parentheses => return None,
        [name] => (name, Vec::new(), false),
        [name, colon, value @ ..] if is_name(name) && colon.kind == Kind::Colon => {
            let (feature, comparison) = split_bound(&name.lowercase_name());
            let (name, comparisons) = (name.clone(), vec![(comparison, value.to_vec())]);
            return Some(FeatureTest { name, feature, comparisons, is_range_form: false });
        }
        range => {
            let (left, first, rest) = split_at_comparison(range)?;
            let mirrored = || (first.mirrored(), left.to_vec());
            match (left, rest, split_at_comparison(rest)) {
                (_, _, Some(([name], second, right)))
                    if (first.is_lower_bound() && second.is_lower_bound())
                        || (first.is_upper_bound() && second.is_upper_bound()) =>
                {
                    (name, vec![mirrored(), (second, right.to_vec())], true)
                }
                (_, _, Some(_)) => return None,
                ([name], ..) if is_name(name) && !name.is_keyword("infinite") => {
                    (name, vec![(first, rest.to_vec())], true)
                }
                (_, [name], _) => (name, vec![mirrored()], true),
                _ => return None,
            }
        }
    };
    is_name(name).then(|| FeatureTest {
        name: name.clone(),
        feature: name.lowercase_name().into(),
        comparisons,
        is_range_form,
    })
}

/// The feature and the comparison that a name such as `min-width` stands for.
fn split_bound(name: &str) -> (CompactString, Comparison) {
    let (vendor, rest) = name.strip_prefix("-webkit-").map_or(("", name), |it| ("-webkit-", it));
    match rest.split_at_checked(4) {
        Some(("min-", rest)) => (format_compact!("{vendor}{rest}"), Comparison::GreaterOrEqual),
        Some(("max-", rest)) => (format_compact!("{vendor}{rest}"), Comparison::LessOrEqual),
        _ => (name.into(), Comparison::Equal),
    }
}

type Split<'t, 'a> = (&'t [Token<'a>], Comparison, &'t [Token<'a>]);

fn split_at_comparison<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<Split<'t, 'a>> {
    let at = tokens.iter().position(|token| "<>=".chars().any(|sign| token.is_delim(sign)))?;
    let or_equal = tokens.get(at + 1).is_some_and(|next| next.is_delim('=') && !next.space_before);
    let comparison = match (&*tokens[at].text, or_equal) {
        ("<", true) => Comparison::LessOrEqual,
        ("<", false) => Comparison::Less,
        (">", true) => Comparison::GreaterOrEqual,
        (">", false) => Comparison::Greater,
        _ => Comparison::Equal,
    };
    Some((&tokens[..at], comparison, &tokens[at + comparison.as_str().len()..]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{condition_to_string, media_query_to_string, tokenize};

    fn media(text: &str) -> Option<String> {
        parse_media_query(&tokenize(text)).as_ref().map(media_query_to_string)
    }

    fn supports(text: &str) -> Option<String> {
        parse_supports_condition(&tokenize(text)).as_ref().map(condition_to_string)
    }

    #[test]
    fn prints_a_media_query_as_it_read_it() {
        for text in [
            "only screen and (min-width:1px) and (color)",
            "not print and not (a)",
            "(1px<=width<2px) or ((a) and (not (b))) or f(x) or (1 2)",
            "(2px>height>=1px)",
        ] {
            assert_eq!(media(text).as_deref(), Some(text));
        }
        assert_eq!(
            media("NOT/**/print AND/**/( 1px < width )").unwrap(),
            "not print and (width>1px)"
        );
    }

    #[test]
    fn refuses_a_malformed_media_query() {
        let malformed =
            ["", "only (a)", "a and (b) or (c)", "(a) and (b) or (c)", "not (a) and (b)"];
        for text in malformed.into_iter().chain(["and", "a and", "a (b)", "(a])", "(a) (b)"]) {
            assert_eq!(media(text), None, "{text}");
        }
    }

    #[test]
    fn a_malformed_query_spoils_no_other() {
        let list = parse_media_queries(tokenize("a b,,print"));
        assert_eq!(Vec::from_iter(list.iter().map(|it| it.query.is_some())), [false, false, true]);
        assert!(parse_media_queries(Vec::new()).is_empty());
    }

    #[test]
    fn reads_a_bound_in_either_form() {
        for text in ["(MIN-width:1px)", "(width>=1px)", r"(1px<=w\69 dth)"] {
            let test = parse_feature(&tokenize(text)[0]).unwrap();
            assert_eq!(test.feature, "width");
            assert_eq!(test.comparisons, [(Comparison::GreaterOrEqual, tokenize("1px"))]);
        }
        for text in ["(1px<width>2px)", "(1px=width=2px)", "(width< =1px)", "(1px)"] {
            assert_eq!(parse_feature(&tokenize(text)[0]), None, "{text}");
        }
    }

    #[test]
    fn takes_a_bare_declaration_only_in_an_import() {
        let text = "(--a: ) or selector(a > b) or (not font-tech(c))";
        assert_eq!(supports(text).as_deref(), Some(text));
        assert_eq!(supports("a:b"), None);
        assert_eq!(
            parse_import_supports(&tokenize("a:b")),
            parse_import_supports(&tokenize("(a:b)"))
        );
    }

    #[test]
    fn reads_the_name_of_a_container() {
        let names = |text| -> Vec<_> {
            let queries = parse_container_queries(tokenize(text)).into_iter();
            queries.map(|it| Some(it.query?.name.is_some())).collect()
        };
        assert_eq!(names("a,b not (c),not style(--d)"), [Some(true), Some(true), Some(false)]);
        assert_eq!(names("none (a),,a b"), [None; 3]);
    }
}
