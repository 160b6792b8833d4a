//! Drops the whitespace between tokens that means nothing.
//!
//! In a value that is not understood, a space may matter to whoever reads it, so it goes only beside
//! commas and inside brackets. The space of an empty fallback stays: `var(--a, )`.

use crate::knowledge::Function;
use crate::model::{Kind, Token};
use crate::passes::Context;

/// For tokens that nothing is known about.
pub(crate) fn reduce(tokens: &mut [Token]) {
    let mut follows_comma = true;
    for token in tokens {
        token.space_before &= !follows_comma && token.kind != Kind::Comma;
        follows_comma = token.kind == Kind::Comma;
        reduce_inside(token);
    }
}

fn reduce_inside(token: &mut Token) {
    if token.kind.brackets().is_none() {
        return;
    }
    trim_end(token);
    // A style query compares its value as text.
    if !token.is_function("style") {
        reduce(&mut token.children);
    }
}

fn trim_end(token: &mut Token) {
    token.space_at_end &=
        token.children.last().is_some_and(|last| matches!(last.kind, Kind::Comma | Kind::Colon));
}

/// Which spaces go, each with those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tightness {
    /// Around `,`, `/` and `*`.
    Operators,
    /// After a closing bracket or a string.
    Brackets,
    /// All that no two tokens need: `1px solid#000`. That compresses worse.
    Everything,
}

/// For a value that browsers read by a grammar.
pub(crate) fn tighten_value(tokens: &mut [Token], context: &Context) {
    let tightness = match tokens {
        [only] if only.children.is_empty() => Tightness::Operators,
        // Old versions of Internet Explorer drop `url(a)no-repeat`.
        _ if context.targets().reach_back_to("ie", 9) => Tightness::Operators,
        _ if context.choices.keeps_spaces => Tightness::Operators,
        _ if context.choices.is_eager => Tightness::Everything,
        _ => Tightness::Brackets,
    };
    tighten(tokens, tightness);
}

pub(crate) fn tighten(tokens: &mut [Token], tightness: Tightness) {
    let is_operator =
        |token: &Token| token.kind == Kind::Comma || token.is_delim('/') || token.is_delim('*');
    for at in 0..tokens.len() {
        let (before, rest) = tokens.split_at_mut(at);
        let token = &mut rest[0];
        token.space_before &= before.last().is_some_and(|previous| match previous.kind {
            _ if is_operator(previous) || is_operator(token) => false,
            // `+` and `-` need their spaces.
            _ if previous.kind == Kind::Delim || token.kind == Kind::Delim => true,
            Kind::Function | Kind::Url | Kind::String | Kind::Brackets => {
                tightness < Tightness::Brackets
            }
            _ if token.kind == Kind::Brackets => tightness < Tightness::Brackets,
            _ => tightness < Tightness::Everything,
        });
        let inside = match token.kind {
            Kind::Function => match Function::of(token) {
                // A variable in a sum may hold the sign, which needs the spaces around it.
                Function::Math => Tightness::Operators,
                Function::Unknown if token.role == Default::default() => {
                    reduce_inside(token);
                    continue;
                }
                _ => tightness,
            },
            Kind::Parentheses | Kind::Brackets | Kind::Braces => Tightness::Operators,
            _ => continue,
        };
        trim_end(token);
        tighten(&mut token.children, inside);
    }
}

/// For the prelude of `@scope`: two selector lists in parentheses, with `to` between them.
pub(crate) fn tighten_scope(tokens: &mut [Token]) {
    let is_combinator = |token: &Token| token.is_delim('>') || token.is_delim('~');
    for token in tokens {
        token.space_before &= !token.is_keyword("to");
        let list = &mut token.children;
        for at in 1..list.len() {
            list[at].space_before &= is_combinator(&list[at - 1]) == is_combinator(&list[at]);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_respells_for, assert_stays};

    #[test]
    fn is_tight_where_the_grammar_is_known() {
        assert_respells("font: 1px / 2 a , b", "font:1px/2 a,b");
        assert_respells("filter: blur( 1px ) invert(.5)", "filter:blur(1px)invert(.5)");
        assert_respells("quotes: \"a\" \"b\"", "quotes:\"a\"\"b\"");
        assert_respells("top:calc( var(--a) * 2 + var(--b) )", "top:calc(var(--a)*2 + var(--b))");
    }

    #[test]
    fn keeps_the_spaces_that_may_matter() {
        assert_respells("future: a( 1 ) / b , c", "future:a(1) / b,c");
        assert_stays("top:calc(var(--a) var(--sign) var(--b))");
        assert_stays("filter:var(--a, )");
        assert_respells_for("ie 8", "background:url(a) fixed", "background:url(a) fixed");
    }
}
