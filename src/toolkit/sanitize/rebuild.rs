//! Judges each token of a value, selector or prelude, and makes a new one from what it decodes to.

use super::spelling::{identifier, name, string};
use super::{Policy, Verdict, url};
use crate::knowledge::{pseudo_class_support, pseudo_element_support};
use crate::model::escapes::unescape;
use crate::model::{Kind, Token, strip_vendor_prefix};
use crate::syntax::is_identifier_start;
use crate::toolkit::suggest::quoted;

/// Where tokens stand, which decides what they may be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TokenContext {
    Value,
    /// It can end up inside any other value.
    CustomValue,
    /// Inside a function that reads a string as an address.
    Addresses,
    /// The prelude of `@import` or `@namespace`.
    Import,
    /// The prelude of `@media`, `@supports` and their like.
    Condition,
    Selector,
}

impl TokenContext {
    fn delimiters(self) -> &'static str {
        match self {
            TokenContext::Value | TokenContext::CustomValue | TokenContext::Addresses => "+-*/",
            TokenContext::Import | TokenContext::Condition => "+-*/<>=.",
            TokenContext::Selector => "+-*>~.|&=^$",
        }
    }

    fn is_value(self) -> bool {
        matches!(self, TokenContext::Value | TokenContext::CustomValue | TokenContext::Addresses)
    }
}

/// Replaces the tokens one by one, since a long value has no room for two lists.
pub(super) fn rebuild<'a>(
    mut tokens: Vec<Token<'a>>,
    context: TokenContext,
    policy: &Policy,
) -> Verdict<Vec<Token<'a>>> {
    for index in 0..tokens.len() {
        let (rebuilt, rest) = tokens.split_at_mut(index);
        let (previous, token) = (rebuilt.last(), &mut rest[0]);
        // Old browsers skip the comment of `expr/**/ession(` and the space of `expression (`.
        let is_split_name = token.kind == Kind::Comment
            || (context.is_value()
                && token.kind == Kind::Parentheses
                && previous.is_some_and(|it| it.kind == Kind::Ident));
        if is_split_name {
            return Err("a comment or a space splits a name".into());
        }
        let mut new = rebuild_one(token, context, policy)?;
        new.space_before = match previous {
            None => false,
            // No tag can start with `< `.
            Some(previous) if previous.is_delim('<') => token.space_before || !token.is_delim('='),
            Some(previous) => {
                token.space_before && previous.kind != Kind::Comma && token.kind != Kind::Comma
            }
        };
        *token = new;
    }
    Ok(tokens)
}

fn rebuild_one<'a>(
    token: &mut Token<'a>,
    context: TokenContext,
    policy: &Policy,
) -> Verdict<Token<'a>> {
    let refusal = || {
        Err(format!(
            "it holds {}",
            quoted(&crate::syntax::tokens_to_string(std::slice::from_ref(&*token)))
        ))
    };
    let text = match token.kind {
        Kind::Url => return address(token, policy),
        Kind::Function if token.is_function("url") => return address(token, policy),
        Kind::Function => return function(token, context, policy),
        Kind::String => {
            let text = token.string_value().unwrap_or_default();
            match context {
                TokenContext::Addresses | TokenContext::Import => url::judge(&text, policy)?,
                TokenContext::CustomValue if url::resembles_address(&text) => {
                    url::judge(&text, policy)?
                }
                _ => {}
            }
            string(&text)
        }
        // Old browsers decode `expression\28` before they look for functions.
        Kind::Ident | Kind::Hash
            if context != TokenContext::Selector && !is_plain(&token.name()) =>
        {
            return refusal();
        }
        Kind::Ident => identifier(&token.name()),
        Kind::Hash
            if context == TokenContext::Selector && is_identifier_start(&token.text[1..]) =>
        {
            format!("#{}", identifier(&token.name()))
        }
        Kind::Hash => format!("#{}", name(&token.name())),
        Kind::Number | Kind::Percentage | Kind::Comma => token.text.to_string(),
        Kind::Dimension => {
            let (digits, unit) = token.digits_and_unit();
            let unit = unescape(unit);
            // In `2n-1` the unit is `n-1`.
            let is_formula = context == TokenContext::Selector
                && unit.starts_with(['n', 'N'])
                && is_plain(&unit);
            if !unit.bytes().all(|byte| byte.is_ascii_alphabetic()) && !is_formula {
                return refusal();
            }
            format!("{digits}{}", name(&unit))
        }
        Kind::Colon if !context.is_value() => ":".into(),
        Kind::Delim if context.delimiters().contains(&*token.text) => token.text.to_string(),
        Kind::Parentheses | Kind::Brackets => {
            let inside =
                if context == TokenContext::Import { TokenContext::Condition } else { context };
            return Ok(Token {
                children: rebuild(std::mem::take(&mut token.children), inside, policy)?,
                ..Token::new(token.kind, "")
            });
        }
        _ => return refusal(),
    };
    Ok(Token::new(token.kind, text))
}

/// Whether a decoded name is free of punctuation, in ASCII and in the full-width forms of it.
fn is_plain(name: &str) -> bool {
    name.chars().all(|character| match character {
        '\u{ff01}'..='\u{ff0f}' | '\u{ff1a}'..='\u{ff20}' | '\u{fffd}' => false,
        _ if character.is_ascii() => {
            character.is_ascii_alphanumeric() || "-_ .".contains(character)
        }
        _ => !character.is_control(),
    })
}

fn address(token: &Token, policy: &Policy) -> Verdict<Token<'static>> {
    let address = token.string_value().ok_or("its url() holds more than an address")?;
    url::judge(&address, policy)?;
    let children = vec![Token::new(Kind::String, string(&address))];
    Ok(Token { children, ..Token::new(Kind::Function, "url") })
}

fn function<'a>(
    token: &mut Token<'a>,
    context: TokenContext,
    policy: &Policy,
) -> Verdict<Token<'a>> {
    let name = token.name().to_ascii_lowercase();
    let plain = strip_vendor_prefix(&name).unwrap_or(&name);
    let refusal = |why: &str| Err(format!("{} {why}", quoted(&format!("{name}()"))));
    let inside = match (context, plain) {
        (TokenContext::Selector, _) => {
            let is_known =
                pseudo_class_support(&name, true).or(pseudo_element_support(&name, true)).is_some();
            if !is_known {
                return refusal("is not understood");
            }
            TokenContext::Selector
        }
        (TokenContext::Condition | TokenContext::Import, "selector") => TokenContext::Selector,
        (
            TokenContext::Condition | TokenContext::Import,
            "layer" | "supports" | "style" | "scroll-state" | "font-format" | "font-tech",
        ) => TokenContext::Condition,
        _ if !policy.allows_function(&name) => return refusal("is not allowed by the policy"),
        (_, "image-set" | "image" | "image-rect" | "filter" | "src") => TokenContext::Addresses,
        // What these stand for is not known here, and may be a string.
        (TokenContext::Addresses, _) if is_substitution(plain) => {
            return refusal("could supply any address");
        }
        (_, "attr") if token.children.iter().skip(1).any(|it| it.is_keyword("url")) => {
            return refusal("could supply any address");
        }
        (TokenContext::CustomValue, "attr") => return refusal("could supply any address"),
        (TokenContext::Addresses, "type") if matches!(&token.children[..], [only] if only.kind == Kind::String) => {
            TokenContext::Value
        }
        (TokenContext::Condition | TokenContext::Import, _) => TokenContext::Value,
        _ => context,
    };
    let children = rebuild(std::mem::take(&mut token.children), inside, policy)?;
    // The space of `var(--a, )` is an empty fallback.
    let space_at_end =
        token.space_at_end && children.last().is_some_and(|last| last.kind == Kind::Comma);
    Ok(Token { children, space_at_end, ..Token::new(Kind::Function, identifier(&name)) })
}

fn is_substitution(name: &str) -> bool {
    name.starts_with("--")
        || matches!(
            name,
            "var" | "env" | "constant" | "attr" | "if" | "inherit" | "random-item" | "toggle"
        )
}
