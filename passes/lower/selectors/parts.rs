//! Builds and takes apart the selectors that lowering writes.

use crate::cascade::Grammar;
use crate::model::{Argument, ComplexSelector, Part, Pseudo, Specificity};

pub(crate) fn call<'a>(name: &'a str, list: Vec<ComplexSelector<'a>>) -> Part<'a> {
    let argument = Some(Box::new(Argument::Selectors(list)));
    Part::PseudoClass(Pseudo { name: name.into(), single_colon: true, argument })
}

/// The selectors in the pseudo-class `name`, if the part is that.
pub(super) fn arguments_of<'p, 'a>(
    part: &'p Part<'a>,
    name: &str,
) -> Option<&'p [ComplexSelector<'a>]> {
    let is_call = matches!(part, Part::PseudoClass(pseudo) if pseudo.argument.is_some() && pseudo.plain_name() == name);
    is_call.then(|| part.well_formed_members())
}

/// `:not(*)`.
pub(crate) fn nothing<'a>() -> Part<'a> {
    call("not", vec![vec![Part::Universal]])
}

pub(crate) fn is_type(part: &Part) -> bool {
    matches!(part, Part::Element(_) | Part::Universal | Part::Namespace(_))
}

pub(crate) fn last_compound<'p, 'a>(parts: &'p [Part<'a>]) -> &'p [Part<'a>] {
    parts.rsplit(Part::is_combinator).next().unwrap_or_default()
}

/// What selects the element, and the pseudo-element with all after it.
pub(super) fn split_at_pseudo_element<'p, 'a>(
    parts: &'p [Part<'a>],
) -> (&'p [Part<'a>], &'p [Part<'a>]) {
    parts.split_at(parts.iter().position(Part::is_pseudo_element).unwrap_or(parts.len()))
}

/// Parts that match every element and raise `own` to `wanted`, if adding can.
pub(crate) fn padding<'a>(own: Specificity, wanted: Specificity) -> Option<Vec<Part<'a>>> {
    let absent = [Part::Id("\\#".into()), Part::Class("\\#".into()), Part::Element("\\#".into())];
    let mut parts = Vec::new();
    for (index, absent) in absent.into_iter().enumerate() {
        let count = wanted.0[index].checked_sub(own.0[index])?;
        parts.extend(std::iter::repeat_n(call("not", vec![vec![absent]]), count.into()));
    }
    Some(parts)
}

/// Whether it is meant for every browser: a current one accepts it, and it is no hack such as `_:has(a)`.
pub(crate) fn is_standard(parts: &[Part]) -> bool {
    let is_vendors =
        |part: &Part| matches!(part, Part::PseudoClass(pseudo) if pseudo.name.starts_with('-'));
    let is_hack =
        matches!(parts, [Part::Element(name), next, ..] if name == "_" && next.pseudo().is_some());
    let grammar = Grammar { is_chromium: true, declares: &|_| false };
    grammar.accepts(parts, true) && !is_hack && !parts.iter().any(is_vendors)
}

/// Whether it is standard, and may stand inside `:is()` or `:not()`.
pub(super) fn is_valid_member(parts: &[Part]) -> bool {
    is_standard(parts)
        && !parts.first().is_some_and(Part::is_combinator)
        && !parts.iter().any(Part::is_pseudo_element)
}
