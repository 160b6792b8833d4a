//! What the passes that move rules know of a selector, and whether two selectors can meet on one element.

use compact_str::CompactString;

use super::acceptance::Acceptance;
use super::specificity::{implies_parent, specificity_if_accepted, specificity_of_span};
use crate::knowledge::Targets;
use crate::model::escapes::unescape;
use crate::model::{
    Argument, Outline, Part, PrintedSelector, Pseudo, Selector, SelectorScope, SpanKind,
    Specificity, Subject, Validity, name_hash, strip_vendor_prefix,
};

/// The facts about `parts`, which are printed as `printed`.
pub(crate) fn describe_selector(
    printed: PrintedSelector,
    parts: &[Part],
    scope: SelectorScope,
    targets: &Targets,
) -> Selector {
    let acceptance = Acceptance::of(parts, scope, targets);
    let is_parent = |part: &Part| matches!(part, Part::Parent);
    let written_parents = parts.iter().filter(|part| is_parent(part)).count();
    let has_parent =
        |part: &Part| is_parent(part) || part.argument().is_some_and(Argument::has_unread_parent);
    let hides_parent = parts.iter().any(|part| !is_parent(part) && part.contains(&has_parent));
    let is_nested = scope == SelectorScope::Nested;
    let implies_parent = is_nested && (written_parents == 0 || implies_parent(parts));
    let specificity = specificity_if_accepted(parts);
    let is_sure = acceptance.specificity_is_sure
        && !hides_parent
        && (is_nested || written_parents == 0)
        && written_parents < 100
        && specificity.0.iter().all(|&count| count <= Specificity::HIGHEST_SURE_COUNT);
    let (validity, acceptance) = acceptance.resolve(targets);
    Selector {
        text: printed.text.as_str().into(),
        outline: printed.outline,
        scope,
        validity,
        acceptance,
        specificity: is_sure.then_some(specificity),
        parent_references: (written_parents + usize::from(implies_parent)) as u8,
        subject: subject_of(parts),
    }
}

/// The same for what [`crate::syntax::read_plain_selector`] has read, without building its parts.
#[inline]
pub(crate) fn describe_plain_selector(text: CompactString, outline: Outline) -> Selector {
    let anything = Subject { pseudo_element: Subject::NO_PSEUDO_ELEMENT, ..Subject::default() };
    let (mut specificity, mut names_subject) = (Specificity::default(), false);
    let mut is_in_where = false;
    for (kind, start) in outline.starts() {
        match kind {
            SpanKind::PseudoClassFunction => is_in_where = text[start..].starts_with(":where("),
            SpanKind::Close => is_in_where = false,
            _ if is_in_where => {}
            _ => specificity = specificity + specificity_of_span(kind),
        }
        names_subject |= matches!(kind, SpanKind::Element | SpanKind::Id | SpanKind::PseudoElement);
    }
    let mut selector = Selector {
        text,
        outline,
        scope: SelectorScope::TopLevel,
        validity: Validity::Supported,
        acceptance: 0,
        specificity: Some(specificity),
        parent_references: 0,
        subject: anything,
    };
    if names_subject {
        selector.subject = selector.spans().fold(anything, |subject, span| {
            let hash = || short_hash(selector.name_of(span));
            match span.kind {
                SpanKind::Combinator(_) => anything,
                SpanKind::Element => Subject { element: hash(), ..subject },
                SpanKind::Id => Subject { id: hash(), ..subject },
                SpanKind::PseudoElement => Subject { pseudo_element: hash(), ..subject },
                _ => subject,
            }
        });
    }
    selector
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
fn short_hash(name: &str) -> u32 {
    (name_hash(name) >> 16) as u32 | 2
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::parse_selector;

    #[test]
    fn knows_no_specificity_that_browsers_may_disagree_on() {
        let is_known = |text| {
            let (parts, targets) = (parse_selector(text).unwrap(), Targets::default());
            let printed = PrintedSelector::default();
            describe_selector(printed, &parts, SelectorScope::TopLevel, &targets)
                .specificity
                .is_some()
        };
        assert!(
            [":is(#a,.b)", ":is(#a:focus-visible)", ":where(#a:unknown,.b)"]
                .into_iter()
                .all(is_known)
        );
        for text in [
            ":is(#a:unknown,.b)",
            ":is(#a,1)",
            "p:-webkit-any(#a,.b)",
            ":not(:is(#a:focus-visible))",
        ] {
            assert!(!is_known(text), "{text}");
        }
    }

    #[test]
    fn takes_names_with_one_hash_to_meet() {
        let mut seen = std::collections::HashMap::new();
        let ids = (0_u64..).map(|number| format!("a{:x}", number.wrapping_mul(0x9e37_79b9_7f4a)));
        let mut twins = ids.filter_map(|id| Some((seen.insert(short_hash(&id), id.clone())?, id)));
        let (a, b) = twins.next().unwrap();
        let of = |id: &str| subject_of(&[Part::Id(id.into())]);
        assert!(a != b && may_meet(of(&a), of(&b)) && may_meet(of(&a).or(of(&b)), of(&b)));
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
