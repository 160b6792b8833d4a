//! Spaces the tokens of one selector list, value or prelude.
//!
//! A space comes or goes only where the minifier ignores it too, so both spellings minify alike.

use crate::knowledge::at_rule_support;
use crate::knowledge::hacks::is_explorer_syntax;
use crate::model::escapes::ends_in_hex_escape;
use crate::model::{Argument, Kind, Part};
use crate::options::{Options, Preset};
use crate::syntax::{parse_selector_list, tokenize};
use crate::toolkit::values::values_in;
use crate::toolkit::{ComponentValue, TokenKind};

/// Adds a space that is only for looks, unless an escape would swallow it.
pub(super) fn pad(out: &mut String) {
    if !out.is_empty() && !out.ends_with([' ', '\t', '\n', '\r']) && !ends_in_hex_escape(out) {
        out.push(' ');
    }
}

/// Which spaces are added, besides the one after a comma.
#[derive(Clone, Copy, Default)]
struct Style<'a> {
    /// In place of the space after an outermost comma.
    after_comma: Option<&'a str>,
    /// In place of the outermost whitespace that holds a line end.
    line_break: Option<&'a str>,
    /// In place of whitespace beside a comment that holds a line end, at any depth.
    beside_comment: &'a str,
    /// No space comes or goes at a comma: `@apply w-[min(1px,2vw)]` names one class.
    keeps_commas: bool,
    around_combinators: bool,
    /// After the colon of `(name:value)` and around `<`, `>` and `=`, inside brackets.
    in_conditions: bool,
}

pub(super) fn selectors(text: &str, are_selectors: bool, line_break: &str, out: &mut String) {
    let is_opaque = |part: &Part| {
        part.pseudo().is_some_and(|pseudo| {
            takes_selectors(&pseudo.plain_name())
                && matches!(pseudo.argument.as_deref(), Some(Argument::Tokens(_)))
        })
    };
    // A comment beside a combinator is a hack.
    let around_combinators = are_selectors
        && text.contains(['>', '+', '~'])
        && !text.contains("/*")
        && tokenize(text).split(|token| token.kind == Kind::Comma).all(|selector| {
            parse_selector_list(selector)
                .is_some_and(|list| !list.iter().flatten().any(|part| part.contains(&is_opaque)))
        });
    let style = Style {
        after_comma: Some(line_break),
        beside_comment: line_break,
        around_combinators,
        ..Style::default()
    };
    write(&values_in(text, 0..text.len()), style, out);
}

fn takes_selectors(name: &str) -> bool {
    ["is", "where", "not", "has"].iter().any(|known| name.eq_ignore_ascii_case(known))
}

/// Writes a value and the whitespace before it. The rows of a grid get a line each.
pub(super) fn value(property: &str, text: &str, line_break: &str, out: &mut String) {
    if is_explorer_syntax(&tokenize(text)) {
        return out.extend([" ", text]);
    }
    let values = values_in(text, 0..text.len());
    let rows = || values.iter().filter(|value| value.kind() != TokenKind::Whitespace);
    let is_grid = property == "grid" || property.starts_with("grid-template");
    if is_grid && rows().count() > 1 && rows().all(|row| row.kind() == TokenKind::String) {
        // Strings that touch are apart to the minifier only if they are valid rows.
        let touch = values.len() + 1 < rows().count() * 2;
        let spaced: Vec<_> = rows().map(|row| row.token().raw()).collect();
        let rule = |value: &str| format!("a{{{property}:{value}}}");
        if !touch || minifies_alike(&rule(text), &rule(&spaced.join(" "))) {
            return spaced.iter().for_each(|row| out.extend([line_break, row]));
        }
    }
    let has_rows = is_grid && values.iter().any(ends_line);
    out.push_str(if has_rows { line_break } else { " " });
    let style = Style { beside_comment: line_break, ..Style::default() };
    write(&values, Style { line_break: has_rows.then_some(line_break), ..style }, out);
}

/// Whether `rest` starts with comments that end their line, and goes on after them.
fn starts_with_last_comments(rest: &[ComponentValue]) -> bool {
    let blanks = rest.iter().take_while(|value| value.kind().is_blank()).count();
    rest[..blanks].iter().any(ends_line)
        && rest.get(blanks).is_some_and(|next| next.kind() != TokenKind::Comma)
}

fn ends_line(value: &ComponentValue) -> bool {
    value.kind() == TokenKind::Whitespace && value.token().raw().contains(['\n', '\r'])
}

/// An at-rule from its `@` to the end of its prelude, in the roomiest spacing that means the same.
pub(super) fn at_rule_head(text: &str, has_block: bool, line_break: &str) -> String {
    let values = values_in(text, 0..text.len());
    let Some((keyword, prelude)) = values.split_first() else { return text.into() };
    let was_apart = prelude.first().is_some_and(|first| first.kind() == TokenKind::Whitespace);
    let name = keyword.token().value().unwrap_or_default().to_ascii_lowercase();
    let is_foreign = name == "apply" || at_rule_support(&name).is_none();
    let style = Style { beside_comment: line_break, keeps_commas: is_foreign, ..Style::default() };
    let spaced = |is_apart: bool, in_conditions: bool| {
        let mut head = keyword.token().raw().to_owned();
        if was_apart {
            head.push(' ');
        } else if is_apart && !prelude.is_empty() {
            pad(&mut head);
        }
        write(prelude, Style { in_conditions: in_conditions && !is_foreign, ..style }, &mut head);
        head
    };
    let rule = |head: &str| [head, if has_block { "{a{b:c}}" } else { ";" }].concat();
    [(true, true), (true, false), (false, false)]
        .into_iter()
        .map(|(is_apart, in_conditions)| spaced(is_apart, in_conditions))
        .find(|head| head == text || minifies_alike(&rule(head), &rule(text)))
        .unwrap_or_else(|| text.into())
}

fn minifies_alike(one: &str, other: &str) -> bool {
    let options = Options { preset: Preset::Safe, ..Options::default() };
    let minified = |css| crate::minify::minify(css, &options).ok().map(|minified| minified.code);
    minified(one) == minified(other)
}

fn write(values: &[ComponentValue], style: Style, out: &mut String) {
    let mut previous: Option<&ComponentValue> = None;
    let mut space: Option<&ComponentValue> = None;
    let is_test = style.in_conditions && out.ends_with('(');
    let is_operator = |value: &ComponentValue| match value.token().raw() {
        ">" => style.around_combinators || is_test,
        "+" | "~" => style.around_combinators,
        "<" | "=" => is_test,
        _ => false,
    };
    let is_comment = |value: &ComponentValue| value.kind() == TokenKind::Comment;
    for (index, value) in values.iter().enumerate() {
        if value.kind() == TokenKind::Whitespace {
            space = Some(value);
            continue;
        }
        let space = space.take();
        match previous {
            None => {}
            Some(_) if value.kind() == TokenKind::Comma && !style.keeps_commas => {}
            Some(previous)
                if (is_comment(previous) || is_comment(value)) && space.is_some_and(ends_line) =>
            {
                out.push_str(style.beside_comment)
            }
            Some(comma) if comma.kind() == TokenKind::Comma && !style.keeps_commas => {
                let is_trailing = is_comment(value) && starts_with_last_comments(&values[index..]);
                let kept = style.line_break.filter(|_| space.is_some_and(ends_line));
                out.push_str(style.after_comma.filter(|_| !is_trailing).or(kept).unwrap_or(" "));
            }
            Some(_) if space.is_some() => out
                .push_str(style.line_break.filter(|_| space.is_some_and(ends_line)).unwrap_or(" ")),
            Some(previous) if is_operator(previous) && value.token().raw() == "=" => {}
            Some(previous) if is_operator(previous) || is_operator(value) => pad(out),
            Some(colon) if is_test && colon.kind() == TokenKind::Colon => pad(out),
            Some(_) => {}
        }
        write_one(value, style, out);
        previous = Some(value);
    }
    // The space of `var(--a, )` is an empty fallback.
    let kept_after = [TokenKind::Comma, TokenKind::Colon];
    if space.is_some() && previous.is_some_and(|last| kept_after.contains(&last.kind())) {
        out.push(' ');
    }
}

fn write_one(value: &ComponentValue, style: Style, out: &mut String) {
    out.push_str(value.token().raw());
    let Some(closer) = value.kind().closer() else { return };
    let name = value.token().value().unwrap_or_default();
    // A style query compares its value as text.
    if name.eq_ignore_ascii_case("style") {
        value.children().iter().for_each(|child| write_as_written(child, out));
        return out.push(')');
    }
    let inner = Style {
        around_combinators: style.around_combinators && takes_selectors(&name),
        in_conditions: style.in_conditions && !name.eq_ignore_ascii_case("selector"),
        after_comma: None,
        line_break: None,
        ..style
    };
    // Braces keep their spaces: `{{` would read as a template placeholder.
    let keeps_space = |edge: Option<&ComponentValue>| {
        closer == TokenKind::CloseBrace && edge.is_some_and(|it| it.kind() == TokenKind::Whitespace)
    };
    out.extend(keeps_space(value.children().first()).then_some(' '));
    write(value.children(), inner, out);
    if keeps_space(value.children().last()) {
        pad(out);
    }
    out.push_str(closer.name());
}

fn write_as_written(value: &ComponentValue, out: &mut String) {
    out.push_str(value.token().raw());
    value.children().iter().for_each(|child| write_as_written(child, out));
    out.extend(value.kind().closer().map(TokenKind::name));
}
