//! Specificity, and whether two selectors can meet on one element.

use compact_str::CompactString;

use super::acceptance::Acceptance;
use crate::knowledge::Targets;
use crate::model::escapes::unescape;
use crate::model::{
    ComplexSelector, Part, Pseudo, Selector, SelectorScope, Specificity, Subject, name_hash,
    strip_vendor_prefix,
};

pub(crate) const ID: Specificity = Specificity([1, 0, 0]);
pub(crate) const CLASS: Specificity = Specificity([0, 1, 0]);
pub(crate) const ELEMENT: Specificity = Specificity([0, 0, 1]);
/// Browsers stop counting somewhere above this.
pub(crate) const HIGHEST_SURE_COUNT: u16 = 250;

/// The facts about `parts`, which are printed as `text`.
pub(crate) fn describe_selector(
    text: CompactString,
    parts: &[Part],
    scope: SelectorScope,
    targets: &Targets,
) -> Selector {
    let acceptance = Acceptance::of(parts, scope, targets);
    let is_parent = |part: &Part| matches!(part, Part::Parent);
    let written_parents = parts.iter().filter(|part| is_parent(part)).count();
    let hides_parent = parts.iter().any(|part| !is_parent(part) && part.contains(&is_parent));
    let is_nested = scope == SelectorScope::Nested;
    let implies_parent =
        is_nested && (written_parents == 0 || parts.first().is_some_and(Part::is_combinator));
    let specificity = specificity_of(parts);
    let is_sure = acceptance.specificity_is_sure
        && !hides_parent
        && (is_nested || written_parents == 0)
        && written_parents < 100
        && specificity.0.iter().all(|&count| count <= HIGHEST_SURE_COUNT);
    let (validity, acceptance) = acceptance.resolve(targets);
    Selector {
        text,
        scope,
        validity,
        acceptance,
        specificity: is_sure.then_some(specificity),
        parent_references: (written_parents + usize::from(implies_parent)) as u8,
        subject: subject_of(parts),
    }
}

/// The specificity by Selectors Level 4, with `&` counting as nothing.
pub(crate) fn specificity_of(parts: &[Part]) -> Specificity {
    let highest = |list: &[ComplexSelector]| {
        list.iter().map(|parts| specificity_of(parts)).max().unwrap_or_default()
    };
    parts.iter().fold(Specificity::default(), |sum, part| {
        sum + match part {
            Part::Id(_) => ID,
            Part::Class(_) | Part::Attribute(_) => CLASS,
            Part::Element(_) => ELEMENT,
            Part::PseudoElement(_) => ELEMENT + highest(part.inner_selectors()),
            Part::PseudoClass(pseudo) if pseudo.argument.is_none() => CLASS,
            Part::PseudoClass(pseudo) => match &*pseudo.plain_name() {
                "where" => Specificity::default(),
                "is" | "not" | "has" | "matches" => highest(part.inner_selectors()),
                "-webkit-any" | "-moz-any" => CLASS,
                _ => CLASS + highest(part.inner_selectors()),
            },
            Part::Combinator(_) | Part::Parent | Part::Namespace(_) | Part::Universal => {
                Specificity::default()
            }
        }
    })
}

/// False only if no element can be the subject of both: `a` and `p`, or `.a` and `.a::before`.
pub(crate) fn may_meet(a: Subject, b: Subject) -> bool {
    let agree = |a: u32, b: u32| a == 0 || b == 0 || a == b;
    agree(a.element, b.element) && agree(a.id, b.id) && agree(a.pseudo_element, b.pseudo_element)
}

fn subject_of(parts: &[Part]) -> Subject {
    let mut subject = Subject { pseudo_element: Subject::NO_PSEUDO_ELEMENT, ..Subject::default() };
    let compound = parts.rsplit(Part::is_combinator).next().unwrap_or_default();
    for part in compound {
        match part {
            Part::Element(name) => subject.element = short_hash(&unescape(name)),
            // Ids ignore letter case in quirks mode, and so does the hash.
            Part::Id(name) => subject.id = short_hash(&unescape(name)),
            Part::PseudoElement(pseudo) => match box_of(pseudo) {
                Some(hash) if subject.pseudo_element == Subject::NO_PSEUDO_ELEMENT => {
                    subject.pseudo_element = hash
                }
                _ => return Subject::default(),
            },
            Part::Parent if subject.pseudo_element == Subject::NO_PSEUDO_ELEMENT => {
                subject.pseudo_element = 0
            }
            _ => {}
        }
    }
    subject
}

/// A hash of the box that the pseudo-element styles, if no differently named selector reaches it.
fn box_of(pseudo: &Pseudo) -> Option<u32> {
    let name = pseudo.plain_name();
    let plain = strip_vendor_prefix(&name).unwrap_or(&name);
    let shared_name = match plain {
        _ if pseudo.argument.is_some() => return None,
        "input-placeholder" => "placeholder",
        "file-upload-button" | "browse" => "file-selector-button",
        "details-marker" | "list-bullet" | "list-number" => "marker",
        "before"
        | "after"
        | "first-line"
        | "first-letter"
        | "marker"
        | "selection"
        | "backdrop"
        | "placeholder"
        | "file-selector-button" => plain,
        _ if plain.len() < name.len() => plain,
        _ => return None,
    };
    Some(short_hash(shared_name))
}

/// Never zero or one, which mean something else in a [`Subject`].
pub(crate) fn short_hash(name: &str) -> u32 {
    (name_hash(name) >> 16) as u32 | 2
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::parse_selector;

    #[test]
    fn counts_specificity() {
        let of = |text| specificity_of(&parse_selector(text).unwrap()).0;
        assert_eq!(of("#a .b[c]:hover d::before"), [1, 3, 2]);
        assert_eq!(of(":is(#a,b):where(#c):not(.d):nth-child(2 of e)"), [1, 2, 1]);
    }

    #[test]
    fn tells_subjects_apart() {
        let meet = |a, b| {
            may_meet(
                subject_of(&parse_selector(a).unwrap()),
                subject_of(&parse_selector(b).unwrap()),
            )
        };
        assert!(!meet("p a", "a p") && !meet("#a", "#b") && !meet(".a", ".a:before"));
        assert!(meet("A", "a") && meet(".a", "p.b") && meet("a::slotted(p)", "p"));
        assert!(meet("::placeholder", "::-webkit-input-placeholder"));
    }
}
