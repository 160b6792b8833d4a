//! One form for selectors that mean the same: `.b.a` is `.a.b`, and `p>:is(a,b)` is `p>a` and `p>b`.

use crate::cascade::{is_supported_everywhere, specificity_if_accepted};
use crate::model::{Argument, ComplexSelector, Part, Selector, SelectorScope, SpanKind, Validity};
use crate::passes::{Context, selector_from_parts};
use crate::syntax::selector_to_string;

/// A selector that would spread into more than this many stays whole.
const MOST_SPREAD: usize = 4096;

/// Selectors that together match what this one does, each with its specificity. `None` if it is its own form.
///
/// `budget` is how many more parts spreading may write.
pub(super) fn normal_forms(
    selector: &Selector,
    context: &Context,
    budget: &mut usize,
) -> Option<Vec<Selector>> {
    if selector.validity == Validity::Unproven || is_plainly_normal(selector) {
        return None;
    }
    let mut whole = selector.parts()?;
    spread_in_lists(&mut whole, context, budget);
    let forms = spread_all(&whole, selector.scope, context, budget).unwrap_or_else(|| vec![whole]);
    let finish = |mut parts: ComplexSelector| {
        sort(&mut parts);
        selector_from_parts(parts, selector.scope, context)
    };
    Some(forms.into_iter().map(finish).collect())
}

/// Whether it has no function, and its compounds are in order.
fn is_plainly_normal(selector: &Selector) -> bool {
    let mut previous = "";
    selector.spans().all(|span| match span.kind {
        SpanKind::Id | SpanKind::Class | SpanKind::PseudoClass => {
            let text = &selector.text[span.start..span.end];
            std::mem::replace(&mut previous, text) <= text
        }
        SpanKind::Combinator(_) => {
            previous = "";
            true
        }
        SpanKind::Element | SpanKind::Universal | SpanKind::PseudoElement => true,
        _ => false,
    })
}

/// `:is(p:is(.a,.b),#c)` becomes `:is(p.a,p.b,#c)`, which is what nesting makes of the parents `p.a,p.b,#c`.
fn spread_in_lists(parts: &mut [Part], context: &Context, budget: &mut usize) {
    for part in parts.iter_mut().take_while(|part| !part.is_pseudo_element()) {
        let Part::PseudoClass(pseudo) = part else { continue };
        let takes_any = matches!(&*pseudo.plain_name(), "is" | "where");
        if let (true, Some(Argument::Selectors(list))) = (takes_any, pseudo.argument.as_deref_mut())
        {
            for mut member in std::mem::take(list) {
                spread_in_lists(&mut member, context, budget);
                let forms = spread_all(&member, SelectorScope::Nested, context, budget);
                list.extend(forms.unwrap_or_else(|| vec![member]));
            }
        }
    }
}

fn spread_all<'a>(
    whole: &ComplexSelector<'a>,
    scope: SelectorScope,
    context: &Context,
    budget: &mut usize,
) -> Option<Vec<ComplexSelector<'a>>> {
    if context.has_namespaces {
        return None;
    }
    let (mut pending, mut done) = (vec![whole.clone()], Vec::new());
    while let Some(parts) = pending.pop() {
        let elements = parts.iter().take_while(|part| !part.is_pseudo_element()).count();
        let may_spread = |&at: &usize| can_spread(&parts, at, scope, context);
        let Some(at) = (0..elements).find(may_spread) else {
            done.push(parts);
            continue;
        };
        let members = parts[at].inner_selectors();
        if done.len() + pending.len() + members.len() > MOST_SPREAD {
            return None;
        }
        *budget = budget.checked_sub(members.len() * size_of_parts(&parts, at))?;
        let start = start_of_compound(&parts, at);
        for member in members.iter().rev() {
            let (own, after) = (&parts[start..at], &parts[at + 1..]);
            let pieces = match own.first().is_some_and(is_type) {
                true => {
                    let (before, last) = member.split_at(start_of_compound(member, member.len()));
                    [&parts[..start], before, own, last, after].concat()
                }
                false => [&parts[..start], member, own, after].concat(),
            };
            pending.push(pieces);
        }
    }
    Some(done)
}

/// How many parts there are at any depth, with the one at `skipped` counted as one.
fn size_of_parts(parts: &[Part], skipped: usize) -> usize {
    let inner = |part: &Part| -> usize {
        part.inner_selectors().iter().map(|it| size_of_parts(it, usize::MAX)).sum()
    };
    parts.iter().enumerate().map(|(at, part)| 1 + if at == skipped { 0 } else { inner(part) }).sum()
}

/// Whether the part at `at` is an `:is()`, each member of which can stand in its place.
fn can_spread(parts: &[Part], at: usize, scope: SelectorScope, context: &Context) -> bool {
    let (part, members) = (&parts[at], parts[at].inner_selectors());
    let Some(first) = members.first().filter(|_| is_named(part, &["is"])) else { return false };
    let start = start_of_compound(parts, at);
    let mut compound = parts[start..].iter().take_while(|it| !it.is_combinator());
    // A shadow host has no name or class, and matches only what names it.
    let is_host = |part: &Part| is_named(part, &["host", "host-context"]);
    let has_feature = |part: &Part| matches!(part, Part::Element(_) | Part::Class(_) | Part::Id(_));
    let may_be_host = !compound.clone().any(has_feature);
    let is_special = |part: &Part| {
        matches!(part, Part::Parent)
            || is_named(part, &["scope", "link", "visited"])
            || (may_be_host && is_host(part))
    };
    let specificity = specificity_if_accepted(first);
    let fits = |member: &ComplexSelector| {
        let last = start_of_compound(member, member.len());
        // In `a :is(b c)`, the `b` need not be inside the `a`.
        (last == 0 || (start == 0 && scope == SelectorScope::TopLevel))
            && specificity_if_accepted(member) == specificity
            && !(is_type(&parts[start]) && member.get(last).is_some_and(is_type))
    };
    members.iter().all(fits)
        && !part.contains(&is_special)
        && !compound.any(is_host)
        && is_supported_everywhere(&parts[at..=at], context.targets())
}

fn is_named(part: &Part, names: &[&str]) -> bool {
    matches!(part, Part::PseudoClass(pseudo) if names.contains(&&*pseudo.plain_name()))
}

fn start_of_compound(parts: &[Part], at: usize) -> usize {
    parts[..at].iter().rposition(Part::is_combinator).map_or(0, |combinator| combinator + 1)
}

fn is_type(part: &Part) -> bool {
    matches!(part, Part::Element(_) | Part::Universal | Part::Namespace(_))
}

/// Sorts each compound up to its pseudo-element, and each list whose order means nothing.
fn sort(parts: &mut [Part]) {
    for part in parts.iter_mut() {
        if is_named(part, &["is", "where", "not", "has"]) {
            let list = part.inner_selectors_mut();
            list.iter_mut().for_each(|member| sort(member));
            list.sort_by_cached_key(|member| selector_to_string(member));
        }
    }
    for compound in parts.split_mut(Part::is_combinator) {
        let end = compound.iter().take_while(|part| !part.is_pseudo_element()).count();
        let start = compound.iter().take_while(|part| is_type(part)).count();
        compound[start..end]
            .sort_by_cached_key(|part| selector_to_string(std::slice::from_ref(part)));
    }
}
