//! Writes a value in an older spelling of the same: `display:inline flex`, `opacity:50%`, a color stop
//! with two positions, a string in `image-set()`, `format(woff2)`, `var(--a,)`.
//!
//! A property with an older name gets that before it, and so does `content` without its alternative text.

use super::rewrite::{Lowering, declare_like, replace_declarations, replace_token};
use crate::knowledge::{Color, Feature, Function, Match, Targets, has_empty_fallback, match_value};
use crate::model::{
    AtRuleKind, Decimal, Declaration, Kind, PropertyId, Role, Scope, Stylesheet, Token,
};
use crate::passes::values::position::Site;
use crate::passes::values::tokens::{join_with_commas, spaced, split_at_commas};
use crate::passes::values::{display, letter_case};
use crate::syntax::{tokenize, tokens_to_string};

const OLDER_NAMES: [(&str, &str); 4] = [
    ("gap", "grid-gap"),
    ("row-gap", "grid-row-gap"),
    ("column-gap", "grid-column-gap"),
    ("overflow-wrap", "word-wrap"),
];

/// Sets of keywords, in alphabetical order, with the one keyword that means the same.
const OLDER_KEYWORDS: [(PropertyId, &str, &str); 13] = [
    (PropertyId::DISPLAY, "flow", "block"),
    (PropertyId::DISPLAY, "block list-item", "list-item"),
    (PropertyId::DISPLAY, "flow list-item", "list-item"),
    (PropertyId::DISPLAY, "block flow list-item", "list-item"),
    (PropertyId::WHITE_SPACE, "wrap", "normal"),
    (PropertyId::WHITE_SPACE, "collapse", "normal"),
    (PropertyId::WHITE_SPACE, "collapse wrap", "normal"),
    (PropertyId::WHITE_SPACE, "collapse nowrap", "nowrap"),
    (PropertyId::WHITE_SPACE, "nowrap preserve", "pre"),
    (PropertyId::WHITE_SPACE, "preserve", "pre-wrap"),
    (PropertyId::WHITE_SPACE, "preserve wrap", "pre-wrap"),
    (PropertyId::WHITE_SPACE, "preserve-breaks", "pre-line"),
    (PropertyId::WHITE_SPACE, "preserve-breaks wrap", "pre-line"),
];

pub(super) fn lower_values(sheet: &mut Stylesheet, lowering: &Lowering) {
    replace_declarations(sheet, |declaration| lower(declaration, lowering).unwrap_or_default());
}

fn lower(declaration: &Declaration, lowering: &Lowering) -> Option<Vec<Declaration>> {
    if let Some((_, older)) = OLDER_NAMES.iter().find(|(name, _)| *name == declaration.name()) {
        let (own, alias) =
            (declaration.property()?.support(), PropertyId::from_name(older)?.support());
        return (lowering.lacks(declaration) && lowering.targets.may_need(alias, own)).then(|| {
            vec![
                declare_like(declaration, older, declaration.value(), lowering.context),
                declaration.clone(),
            ]
        });
    }
    if let Some(plain) = without_alternative_text(declaration, lowering) {
        return Some(vec![plain, declaration.clone()]);
    }
    if declaration.scope == Scope::Descriptor(AtRuleKind::FontFace) {
        return Some(vec![with_quoted_formats(declaration, lowering)?]);
    }
    let lowered = lowering.rewrite(declaration, |tokens| {
        // As text, since a copy of a long value's tokens would be 56 times as large.
        let written = tokens_to_string(tokens);
        respell(tokens, declaration, lowering);
        let is_spaced = !lowering.targets.support(Feature::EmptyValue) && space_fallbacks(tokens);
        is_spaced || tokens_to_string(tokens) != written
    });
    Some(vec![lowered?])
}

/// `content:"a"` for `content:"a"/"b"`.
fn without_alternative_text(declaration: &Declaration, lowering: &Lowering) -> Option<Declaration> {
    if declaration.property()? != PropertyId::CONTENT
        || declaration.substituted
        || !lowering.lacks(declaration)
    {
        return None;
    }
    let tokens = tokenize(declaration.value());
    let slash = tokens.iter().position(|token| token.is_delim('/'))?;
    Some(lowering.with_value(declaration, &tokens[..slash]))
}

/// `format(woff2)` as `format("woff2")`.
fn with_quoted_formats(source: &Declaration, lowering: &Lowering) -> Option<Declaration> {
    if source.name() != "src" || lowering.targets.support(Feature::FontFormatKeyword) {
        return None;
    }
    let (mut tokens, mut is_changed) = (tokenize(source.value()), false);
    for call in tokens.iter_mut().filter(|token| token.is_function("format")) {
        if let [format] = &mut call.children[..]
            && format.kind == Kind::Ident
            && format.text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
        {
            replace_token(format, &format!("\"{}\"", format.lowercase_name()));
            is_changed = true;
        }
    }
    is_changed.then(|| lowering.with_value(source, &tokens))
}

/// Writes `var(--a,)` as `var(--a, )`, and returns whether there was one.
fn space_fallbacks(tokens: &mut [Token]) -> bool {
    tokens.iter_mut().fold(false, |is_found, token| {
        let is_empty = has_empty_fallback(token);
        token.space_at_end |= is_empty;
        space_fallbacks(&mut token.children) || is_empty || is_found
    })
}

fn older_keyword(tokens: &[Token], property: PropertyId) -> Option<&'static str> {
    let mut rows = OLDER_KEYWORDS.iter().filter(|row| row.0 == property).peekable();
    rows.peek().filter(|_| tokens.iter().all(|token| token.kind == Kind::Ident))?;
    let mut words: Vec<_> = tokens.iter().map(Token::lowercase_name).collect();
    words.sort();
    let words = words.join(" ");
    rows.find(|row| row.1 == words).map(|row| row.2)
}

fn respell(tokens: &mut Vec<Token>, declaration: &Declaration, lowering: &Lowering) {
    if let Some(keyword) = declaration.property().and_then(|it| older_keyword(tokens, it)) {
        return *tokens = vec![Token::new(Kind::Ident, keyword)];
    }
    match (declaration.property(), &mut tokens[..]) {
        (Some(property @ PropertyId::DISPLAY), _) if lowering.lacks(declaration) => {
            let Declaration { scope, substituted, .. } = *declaration;
            tokens.iter_mut().for_each(letter_case::lower_keyword);
            display::shorten(
                tokens,
                &Site { property, scope, substituted, context: lowering.context },
            );
        }
        (Some(property), [share])
            if share.kind == Kind::Percentage
                && property.name().ends_with("opacity")
                && lowering.lacks(declaration) =>
        {
            if let Some(number) = Decimal::parse(share.digits_and_unit().0)
                .and_then(|it| it.divided_by(Decimal::HUNDRED))
            {
                replace_token(share, &number.to_string());
            }
        }
        (_, tokens) => lower_images(tokens, lowering.targets),
    }
}

fn lower_images(tokens: &mut [Token], targets: &Targets) {
    for token in tokens.iter_mut().filter(|token| token.kind == Kind::Function) {
        lower_images(&mut token.children, targets);
        let lower: fn(Vec<Token>) -> Vec<Vec<Token>> = match Function::of(token) {
            Function::Gradient if !targets.support(Feature::DoublePositionStops) => {
                with_one_position
            }
            _ if token.is_function("image-set") && lacks_image_strings(targets) => with_url,
            _ => continue,
        };
        let arguments = split_at_commas(std::mem::take(&mut token.children));
        token.children =
            join_with_commas(arguments.into_iter().flat_map(lower).collect::<Vec<_>>());
    }
}

fn lacks_image_strings(targets: &Targets) -> bool {
    let sample = match_value(PropertyId::BACKGROUND_IMAGE, &mut tokenize("image-set('a' 1x)"));
    // Safari had `image-set()` for `url()` alone.
    !matches!(sample, Match::Valid(support) if targets.all_accept(support))
        || ["safari", "ios_saf"].iter().any(|browser| targets.reach_back_to(browser, 13))
}

/// `red 0 50%` as `red 0,red 50%`.
fn with_one_position(stop: Vec<Token>) -> Vec<Vec<Token>> {
    let is_color = |token: &Token| {
        token.role == Role::Color
            || Color::parse(token).is_some()
            || (token.kind == Kind::Function && Function::of(token) == Function::Channels)
    };
    let is_position = |token: &Token| {
        token.is_numeric()
            || (token.kind == Kind::Function && Function::of(token) == Function::Math)
    };
    match &stop[..] {
        [color, from, to] if is_color(color) && is_position(from) && is_position(to) => {
            vec![vec![color.clone(), from.clone()], vec![color.clone(), to.clone()]]
        }
        _ => vec![stop],
    }
}

/// `"a.png"` as `url("a.png") 1x`, which alone `-webkit-image-set()` takes.
fn with_url(mut option: Vec<Token>) -> Vec<Vec<Token>> {
    if let Some(string) = option.first_mut().filter(|first| first.kind == Kind::String) {
        let address = Token { space_before: false, ..string.clone() };
        *string = Token { children: vec![address], ..Token::new(Kind::Function, "url") };
    }
    match &mut option[..] {
        [image] if image.string_value().is_some() => option.push(spaced(Kind::Dimension, "1x")),
        [_, density] if density.digits_and_unit().1 == "dppx" => {
            density.text = format!("{}x", density.digits_and_unit().0).into()
        }
        _ => {}
    }
    vec![option]
}
