//! What the targets make of the prefixed pseudo-classes and pseudo-elements in a selector.

use crate::knowledge::hacks::is_foreign;
use crate::knowledge::{Targets, Vendor, pseudo_class_support, pseudo_element_support};
use crate::model::{Part, Selector, Validity};
use crate::syntax::selector_to_string;

fn may_have_prefix(selector: &Selector) -> bool {
    selector.validity != Validity::Supported && selector.has_prefixed_pseudo()
}

/// Whether every target rejects the selector for another browser's prefix, and with it the whole list.
pub(super) fn is_rejected(selector: &Selector, targets: &Targets) -> bool {
    may_have_prefix(selector)
        && selector.parts().is_some_and(|parts| has_foreign_part(&parts, targets))
}

fn has_foreign_part(parts: &[Part], targets: &Targets) -> bool {
    parts.iter().any(|part| {
        let Some(pseudo) = part.pseudo() else { return false };
        let name = pseudo.plain_name();
        let support = match part {
            Part::PseudoClass(_) => pseudo_class_support(&name, pseudo.argument.is_some()),
            _ => pseudo_element_support(&name, pseudo.argument.is_some()),
        };
        // `:is()` and `:where()` skip what they do not know; `:not()` does not.
        let inner = if name == "not" { part.inner_selectors() } else { &[] };
        (is_foreign(&name, targets) && support.is_none_or(|it| targets.none_accepts(it)))
            || inner.iter().any(|parts| has_foreign_part(parts, targets))
    })
}

/// The selector with standard names for its prefixed ones, if it has any and no target needs them.
pub(super) fn standard_twin(selector: &Selector, targets: &Targets) -> Option<String> {
    let mut parts = may_have_prefix(selector).then(|| selector.parts())??;
    unprefix(&mut parts, targets).then(|| selector_to_string(&parts))
}

fn unprefix(parts: &mut [Part], targets: &Targets) -> bool {
    let mut is_changed = false;
    for part in parts {
        for inner in part.inner_selectors_mut() {
            is_changed |= unprefix(inner, targets);
        }
        let (Part::PseudoClass(pseudo) | Part::PseudoElement(pseudo)) = part else { continue };
        let name = pseudo.plain_name();
        let Some((vendor, plain)) = Vendor::split(&name) else { continue };
        let standard = match (pseudo.single_colon, plain) {
            (false, "placeholder" | "input-placeholder") => "::placeholder",
            (false, "file-upload-button" | "browse") => "::file-selector-button",
            (false, "selection") => "::selection",
            (false, "backdrop") => "::backdrop",
            (true, "full-screen" | "fullscreen") => ":fullscreen",
            (true, "placeholder-shown") => ":placeholder-shown",
            (true, "autofill") => ":autofill",
            (true, "any-link") => ":any-link",
            (true, "read-only") => ":read-only",
            (true, "read-write") => ":read-write",
            _ => continue,
        };
        if !targets.need_prefix(vendor, standard) {
            pseudo.name = standard.trim_start_matches(':').into();
            is_changed = true;
        }
    }
    is_changed
}
