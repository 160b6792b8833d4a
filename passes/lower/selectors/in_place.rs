//! The rewrites that put one part in the place of another, with the same specificity.

use super::direction::Direction;
use super::expand::{Expander, Lacking, has_nested_not, needs_list_in_not};
use super::parts::{arguments_of, call, is_valid_member, padding};
use crate::cascade::specificity_if_accepted;
use crate::knowledge::Targets;
use crate::model::{Argument, Kind, Part, Pseudo, Specificity, Token};

/// Calls `rewrite` on each part, outer ones first, and puts what it gives in that part's place.
pub(super) fn replace_parts<'a>(
    parts: &mut [Part<'a>],
    rewrite: &impl Fn(&Part<'a>) -> Option<Part<'a>>,
) {
    for part in parts {
        if let Some(new) = rewrite(part) {
            *part = new;
        }
        part.inner_selectors_mut().iter_mut().for_each(|inner| replace_parts(inner, rewrite));
    }
}

/// `:lang(de,"nl")` as `:is(:lang(de),:lang(nl))`. One with a wildcard stays.
pub(super) fn with_plain_languages<'a>(part: &Part<'a>) -> Option<Part<'a>> {
    let languages = language_list(part)?.split(|token| token.kind == Kind::Comma).map(|language| {
        let [language] = language else { return None };
        let name =
            if language.kind == Kind::Ident { language.name() } else { language.string_value()? };
        let is_plain = name.starts_with(|it: char| it.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        let argument = Argument::Tokens(vec![Token::new(Kind::Ident, name.into_owned())]);
        let pseudo =
            Pseudo { name: "lang".into(), single_colon: true, argument: Some(argument.into()) };
        is_plain.then(|| vec![Part::PseudoClass(pseudo)])
    });
    let mut languages: Vec<_> = languages.collect::<Option<_>>()?;
    if languages.len() == 1 { languages.pop()?.pop() } else { Some(call("is", languages)) }
}

/// The argument of a `:lang()` that is more than one identifier.
pub(crate) fn language_list<'p, 'a>(part: &'p Part<'a>) -> Option<&'p [Token<'a>]> {
    let Some(Argument::Tokens(tokens)) = part.argument() else { return None };
    let is_plain = matches!(&tokens[..], [only] if only.kind == Kind::Ident);
    (!is_plain && !part.is_pseudo_element() && part.pseudo()?.plain_name() == "lang")
        .then_some(&tokens[..])
}

pub(super) fn with_dir_attributes<'a>(part: &Part<'a>) -> Option<Part<'a>> {
    let negated = || match arguments_of(part, "not")? {
        [only] if only.len() == 1 => Some(Direction::of(&only[0])?.opposite()),
        _ => None,
    };
    Direction::of(part).or_else(negated).map(Direction::by_nearest_attribute)
}

/// `:not(a,b)` as `:not(:is(a,b))`, which Firefox had first.
pub(super) fn with_is_in_not<'a>(part: &Part<'a>, targets: &Targets) -> Option<Part<'a>> {
    let members = part.inner_selectors();
    // `:is()` would forgive an invalid member.
    if !needs_list_in_not(part) || !members.iter().all(|it| is_valid_member(it)) {
        return None;
    }
    if !has_nested_not(part) {
        return Some(call("not", vec![vec![call("is", members.to_vec())]]));
    }
    // It took no `:not()` inside another, however deep.
    let own = std::slice::from_ref(part);
    let expander = Expander::new(Lacking { is: true, not: true, dir: false }, targets);
    let alternatives =
        expander.expand(own).filter(|it| !it.is_empty() && !expander.has_unsure_member.get())?;
    let mut compound = vec![call("where", alternatives)];
    compound.extend(padding(Specificity::default(), specificity_if_accepted(own))?);
    let result = call("is", vec![compound]);
    (!result.contains(&has_nested_not)).then_some(result)
}
