//! Writes out an `:is()` that does not select the element itself: one after a pseudo-element, or in
//! `:host()` or `::slotted()`. `::part(a):is(:hover,:focus)` gives `::part(a):hover,::part(a):focus`.

use super::expand::{Expander, Lacking};
use super::parts::{arguments_of, is_standard, split_at_pseudo_element};
use crate::knowledge::Targets;
use crate::model::{ComplexSelector, Part};

const MOST_ALTERNATIVES: usize = 32;

/// The valid selectors that together mean `parts`. `None` if it has no such `:is()`, or too many.
pub(super) fn spread_inner_is<'a>(
    parts: &[Part<'a>],
    lacking: Lacking,
    targets: &Targets,
) -> Option<Vec<ComplexSelector<'a>>> {
    let is_list = |part: &Part| arguments_of(part, "is").is_some();
    let element_length = split_at_pseudo_element(parts).0.len();
    if !lacking.is || !parts.iter().any(|part| part.contains(&is_list)) {
        return None;
    }
    let expander = Expander::new(Lacking { is: true, not: false, dir: false }, targets);
    let (mut results, mut is_spread) = (vec![ComplexSelector::new()], false);
    for (at, part) in parts.iter().enumerate() {
        let takes_compound =
            part.pseudo().is_some_and(|it| matches!(&*it.plain_name(), "host" | "slotted"));
        let ends = match part.inner_selectors() {
            [compound] if takes_compound && compound.iter().any(is_list) => {
                let with_argument = |argument| {
                    let mut part = part.clone();
                    part.inner_selectors_mut()[0] = argument;
                    vec![part]
                };
                expander.expand(compound)?.into_iter().map(with_argument).collect()
            }
            _ if at > element_length && is_list(part) => {
                let mut members = expander.expand(std::slice::from_ref(part))?;
                members.retain(|it| it.iter().all(|part| matches!(part, Part::PseudoClass(_))));
                members
            }
            _ => {
                results.iter_mut().for_each(|start| start.push(part.clone()));
                continue;
            }
        };
        if results.len() * ends.len() > MOST_ALTERNATIVES {
            return None;
        }
        let longer = |start: &Vec<_>| -> Vec<_> {
            ends.iter().map(|end| [start.as_slice(), end].concat()).collect()
        };
        (results, is_spread) = (results.iter().flat_map(longer).collect(), true);
    }
    results.retain(|it| is_standard(it));
    is_spread.then_some(results)
}
