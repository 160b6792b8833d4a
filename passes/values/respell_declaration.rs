//! Takes one distinct declaration from its source text through the value passes to its printed text.

use std::borrow::Cow;

use super::custom_properties;
use super::custom_properties::Written;
use super::defaults::drop_defaults;
use super::plain_declaration::declare_plain;
use super::position::Site;
use super::respell_descriptor::respell_descriptor;
use super::respell_value::respell_value;
use super::style_queries::print_queries_as_written;
use crate::cascade::footprint_of;
use crate::knowledge::{
    Feature, Match, facts_of_contents, facts_of_shape, has_empty_fallback, is_dashed, match_value,
    runs_into_next_declaration,
};
use crate::model::escapes::{normalize_newlines, unescape};
use crate::model::{
    AtRuleKind, Declaration, DeclarationKind, Fact, Kind, PropertyId, Role, Scope, Token, Validity,
    lowercase,
};
use crate::passes::trivia::whitespace;
use crate::passes::{Context, Pass};
use crate::syntax::{
    RawDeclaration, RawShape, Tokenized, close_open_constructs, is_custom_property, print_tokens,
    tokens_to_string,
};

pub(crate) fn respell_declaration(raw: &RawDeclaration, context: &Context) -> Declaration {
    let opaque = |text: &str, kind| Declaration {
        facts: facts_of_contents(&tokenize(text, context).tokens, text),
        ..Declaration::opaque(text, raw.scope, kind)
    };
    match raw.shape {
        RawShape::Pair { name_end, colon } => {
            let (name, value) = (&raw.text[..name_end as usize], &raw.text[colon as usize + 1..]);
            let declaration = declare(name, value, raw.scope, context);
            // After `@value red:#c00`, `red` is no color, and `#f00` must not become it.
            if [value, declaration.value()].iter().any(|it| context.value_names.occur_in(it)) {
                let text = close_open_constructs(&[name, ":", value.trim_ascii_start()].concat());
                return opaque(&text, DeclarationKind::Verbatim);
            }
            declaration
        }
        RawShape::Garbage => opaque(
            &normalize_newlines(&tokens_to_string(&tokenize(raw.text, context).tokens)),
            DeclarationKind::Garbage,
        ),
        RawShape::Verbatim => opaque(&close_open_constructs(raw.text), DeclarationKind::Verbatim),
        RawShape::Comment => opaque(&close_open_constructs(raw.text), DeclarationKind::Comment),
    }
}

/// The source with only its whitespace reduced, if some target rejects it. `shortest` is its usual spelling.
pub(crate) fn keeping_fallback(
    raw: &RawDeclaration,
    shortest: &Declaration,
    context: &Context,
) -> Option<Declaration> {
    let RawShape::Pair { colon, .. } = raw.shape else { return None };
    let mut tokens = tokenize(&raw.text[colon as usize + 1..], context).tokens;
    take_important(&mut tokens);
    let facts = facts_of_contents(&tokens, raw.text).union(facts_of_shape(&tokens));
    if validity_of(match_value(shortest.property()?, &mut tokens), context) != Validity::Valid {
        return None;
    }
    if context.runs(Pass::Whitespace) {
        whitespace::tighten_value(&mut tokens, context);
    }
    let importance = if shortest.important { Declaration::IMPORTANT } else { "" };
    let text = [shortest.name(), ":", &tokens_to_string(&tokens), importance].concat();
    let text = normalize_newlines(&text).into();
    Some(Declaration { text, facts, validity: Validity::Valid, ..shortest.clone() })
}

/// The declaration `name:value` in its shortest spelling. The value may end in `!important`.
pub(crate) fn declare(name: &str, value: &str, scope: Scope, context: &Context) -> Declaration {
    if scope == Scope::Style
        && let Some(plain) = declare_plain(name, value, context)
    {
        return plain;
    }
    declare_in_full(name, value, scope, context)
}

/// As [`declare`], by way of tokens.
pub(super) fn declare_in_full(
    name: &str,
    value: &str,
    scope: Scope,
    context: &Context,
) -> Declaration {
    if is_property_of_at_rule(name, scope) {
        let Declaration { text, colon, important, vendor_specific, facts, .. } =
            declare(name, value, Scope::Style, context);
        let other = Declaration::opaque("", scope, DeclarationKind::Other);
        let footprint = footprint_of(other.kind, &text[..colon as usize], scope);
        return Declaration { text, colon, important, vendor_specific, facts, footprint, ..other };
    }
    let declaration = declare_parts(name, value, scope, context);
    if !context.runs(Pass::Defaults) {
        return declaration;
    }
    drop_defaults(declaration, context, |value| declare_parts(name, value, scope, context))
}

/// Such a property is spelled as in a style rule, but takes no part in the cascade of those.
fn is_property_of_at_rule(name: &str, scope: Scope) -> bool {
    use AtRuleKind::{Page, PageMargin, PositionTry};
    matches!(scope, Scope::Descriptor(Page | PageMargin | PositionTry))
        && !name.eq_ignore_ascii_case("size")
        && PropertyId::from_name(name).is_some()
}

/// As [`declare`], with each part of the value respelled and none dropped.
fn declare_parts(name: &str, value: &str, scope: Scope, context: &Context) -> Declaration {
    let Tokenized { mut tokens, is_closed } = tokenize(value, context);
    let important = take_important(&mut tokens);
    let facts = facts_of_contents(&tokens, value);
    let stays_as_written =
        facts.has(Fact::StyleQuery) && is_closed && !print_queries_as_written(&tokens, value);
    let mut declaration =
        Declaration { important, facts, ..Declaration::opaque("", scope, DeclarationKind::Other) };
    let is_custom = is_custom_property(name);
    let property = match scope {
        Scope::Style | Scope::Keyframe if !is_custom => {
            PropertyId::from_name(name).or_else(|| PropertyId::from_name(&unescape(name)))
        }
        _ => None,
    };
    if is_custom {
        declaration.kind = DeclarationKind::Custom;
        declaration.validity = validity_of_custom_value(&tokens, context);
    } else {
        declaration.vendor_specific = facts.has(Fact::PrefixOrHack)
            || !name.starts_with(|first: char| first.is_ascii_alphabetic());
    }
    if let Some(property) = property {
        declaration.kind = DeclarationKind::Property(property);
        // A keyframe should ignore an important declaration. Chromium does so only for some values.
        let is_ignored = important && scope == Scope::Keyframe;
        let mut matched =
            if is_ignored { Match::Unproven } else { match_value(property, &mut tokens) };
        declaration.substituted = matches!(matched, Match::Substituted(_));
        if matched != Match::Unproven {
            let site = Site { property, scope, substituted: declaration.substituted, context };
            // A shorter spelling may be one that more targets accept.
            if !declaration.substituted
                && validity_of(matched, context) == Validity::Valid
                && context.targets().all_accept(property.support())
            {
                let mut shorter = tokens.clone();
                respell_value(&mut shorter, &site);
                let rematched = match_value(property, &mut shorter);
                if may_respell(&tokens, matched, rematched, context) {
                    (tokens, matched) = (shorter, rematched);
                }
            } else {
                respell_value(&mut tokens, &site);
            }
        }
        declaration.validity = validity_of(matched, context);
        let runs_on = matched == Match::Unproven && runs_into_next_declaration(&tokens);
        declaration.facts.add_if(Fact::MissingSemicolon, runs_on);
    }

    let mut name = Cow::Borrowed(property.map_or(name, |property| property.name()));
    let mut is_understood = declaration.validity != Validity::Unproven;
    if let Scope::Descriptor(rule) = scope {
        let lowered = lowercase(name.clone());
        if respell_descriptor(rule, &lowered, &mut tokens, context) {
            (name, is_understood) = (lowered, true);
        }
    }
    let name = &*name;
    if !is_custom {
        declaration.facts = declaration.facts.union(facts_of_shape(&tokens));
    }

    let mut text = String::with_capacity(name.len() + value.len() + 1);
    text.push_str(name);
    text.push(':');
    let is_initial_value = scope == Scope::Descriptor(AtRuleKind::Property)
        && name.eq_ignore_ascii_case("initial-value");
    let written = Written { text: value, important, is_closed };
    if is_custom && value.is_empty() && drops_empty_value(context) {
        declaration.validity = Validity::Valid;
    } else if stays_as_written {
        custom_properties::print_as_written(written, &tokens, &mut text);
    } else if declaration.kind == DeclarationKind::Custom || is_initial_value {
        custom_properties::print_value(name, written, &mut tokens, context, &mut text);
    } else {
        match (context.runs(Pass::Whitespace), is_understood) {
            (true, true) => whitespace::tighten_value(&mut tokens, context),
            (true, false) => whitespace::reduce(&mut tokens),
            (false, _) => {}
        }
        print_tokens(&tokens, &mut text);
    }
    if important {
        text.push_str(Declaration::IMPORTANT);
    }
    declaration.footprint = footprint_of(declaration.kind, name, scope);
    if let Cow::Owned(normalized) = normalize_newlines(&text) {
        text = normalized;
    }
    (declaration.text, declaration.colon) = (text.into(), name.len() as u32);
    declaration
}

/// A named target that drops `color:lab(0 0 0)` must go on doing so, unless the user asked for lowering.
/// Colors are then left to `lower-colors`, which must see that `color:lab(0 0 0)` is no fallback for a later color.
fn may_respell(tokens: &[Token], written: Match, shorter: Match, context: &Context) -> bool {
    let (Match::Valid(written), Match::Valid(shorter)) = (written, shorter) else { return true };
    let targets = context.targets().with_data();
    let is_color_call = |token: &Token| token.role == Role::Color && token.kind == Kind::Function;
    (context.options.lower && !tokens.iter().any(|token| token.contains(&is_color_call)))
        || !targets.are_explicit()
        || targets.acceptance(written) == targets.acceptance(shorter)
}

/// Whether a named target drops `--a:;`, and has to go on doing so. It would read `--a: ;`.
fn drops_empty_value(context: &Context) -> bool {
    let targets = context.targets();
    targets.are_explicit()
        && !context.options.lower
        && !targets.with_data().support(Feature::EmptyValue)
}

fn validity_of(matched: Match, context: &Context) -> Validity {
    match matched {
        Match::Unproven => Validity::Unproven,
        Match::Valid(support) | Match::Substituted(support) => {
            if context.targets().all_accept(support) {
                Validity::Supported
            } else {
                Validity::Valid
            }
        }
    }
}

fn tokenize<'a>(text: &'a str, context: &Context) -> Tokenized<'a> {
    Tokenized::new(text, &|comment| context.keeps_comment(comment, false))
}

/// Takes `!important` off the end, if it is there. Comments that are kept stay in the value.
fn take_important(tokens: &mut Vec<Token>) -> bool {
    let mut significant =
        tokens.iter().enumerate().rev().filter(|(_, token)| token.kind != Kind::Comment);
    match (significant.next(), significant.next()) {
        (Some((word, keyword)), Some((bang, mark)))
            if keyword.is_keyword("important") && mark.is_delim('!') =>
        {
            tokens.remove(word);
            tokens.remove(bang);
            true
        }
        _ => false,
    }
}

/// A custom property takes anything but broken tokens, a stray `!` and a malformed `var()`.
fn validity_of_custom_value(tokens: &[Token], context: &Context) -> Validity {
    if tokens.iter().any(|token| token.is_delim('!')) || has_broken_token(tokens) {
        Validity::Unproven
    } else if tokens.iter().any(|token| token.contains(&has_empty_fallback)) {
        validity_of(Match::Substituted(Feature::EmptyValue.support()), context)
    } else {
        Validity::Supported
    }
}

fn has_broken_token(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| match token.kind {
        Kind::BadString | Kind::BadUrl | Kind::StrayClose => true,
        Kind::Function => may_be_malformed(token) || has_broken_token(&token.children),
        Kind::Parentheses | Kind::Brackets | Kind::Braces => has_broken_token(&token.children),
        _ => false,
    })
}

/// Whether it is a call that browsers check even in a custom property, and not known to be right.
fn may_be_malformed(call: &Token) -> bool {
    match (&*call.lowercase_name(), call.children.as_slice()) {
        ("var", [name, rest @ ..]) => {
            name.kind != Kind::Ident
                || !is_dashed(name)
                || rest.first().is_some_and(|next| next.kind != Kind::Comma)
                || rest.iter().any(|token| token.is_delim('!') || token.kind == Kind::Semicolon)
        }
        ("var" | "attr" | "if" | "inherit", _) => true,
        ("env", arguments) => arguments.first().is_none_or(|name| name.kind != Kind::Ident),
        (name, _) => name.starts_with("--"),
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::assert_respells_for;

    #[test]
    fn an_empty_value_without_a_space_overrides_nothing_for_an_old_target() {
        for css in ["top:0;top:var(--a,)", "--a:0;--a:var(--b,)", "--a:0;--a:"] {
            assert_respells_for("chrome 112", css, css);
        }
        assert_respells_for("chrome 112", "--a:0;--a:\n;--b: ", "--a: ;--b: ");
        assert_respells_for("chrome 112", "top:0;top:var(--a, )", "top:var(--a, )");
        assert_respells_for("chrome 123", "top:0;top:var(--a,);--a:0;--a:", "top:var(--a,);--a: ");
    }
}
