//! The pseudo-classes that depend on what an element is, and on what the user does to it.

use super::dialect::Pseudo;
use super::{Matcher, States};
use crate::site::document::{Document, Element, ElementId};

const TEXT_INPUTS: &[&str] = &["text", "search", "url", "tel", "email", "password", "number"];
const DATE_INPUTS: &[&str] = &["date", "month", "week", "time", "datetime-local"];
const PICKERS: &[&str] = &["checkbox", "radio", "file"];
const VALUELESS_INPUTS: &[&str] =
    &["hidden", "range", "color", "submit", "image", "reset", "button"];

const RADIO_TESTS_PER_STEP: u64 = 8;

/// What the user may do to an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum ElementState {
    /// The pointer is over it, and so over its ancestors.
    Hover,
    /// It is being pressed, as are its ancestors.
    Active,
    /// It has the focus, which is within its ancestors.
    Focus,
    /// It has the focus, and the browser shows that.
    FocusVisible,
    /// It is a link that was followed before.
    Visited,
    /// It is ticked or selected.
    Checked,
    /// The address points at it.
    Target,
}

pub(super) fn is_link(element: &Element) -> bool {
    matches!(&*element.name, "a" | "area") && element.has("href")
}

/// Whether the pseudo-class matches, or `None` if that is left open.
pub(super) fn holds(pseudo: &Pseudo, matcher: &Matcher, id: ElementId) -> Option<bool> {
    if let Some(holds) = holds_always(pseudo, matcher.document, id) {
        return Some(holds);
    }
    let States::Given { subject, states } = matcher.states else { return None };
    let (document, element) = (matcher.document, &matcher.document.elements[id]);
    let is_set = |state| id == subject && states.contains(&state);
    let is_within = |state| states.contains(&state) && document.lineage(subject).any(|it| it == id);
    // A radio button looks through the page for a chosen one.
    let looks_around = matches!(&*pseudo.name, "indeterminate" | "valid" | "invalid");
    if looks_around && is_input(element, &[&["radio"]]) {
        matcher.steps.take(document.elements.len() as u64 / RADIO_TESTS_PER_STEP);
    }
    Some(match &*pseudo.name {
        "hover" => is_within(ElementState::Hover),
        "active" => is_within(ElementState::Active),
        "focus" => is_set(ElementState::Focus) || is_set(ElementState::FocusVisible),
        "focus-visible" => is_set(ElementState::FocusVisible),
        "focus-within" => is_within(ElementState::Focus) || is_within(ElementState::FocusVisible),
        "target" => is_set(ElementState::Target),
        "visited" => is_link(element) && is_set(ElementState::Visited),
        "link" => is_link(element) && !is_set(ElementState::Visited),
        "checked" => is_set(ElementState::Checked) || is_checked(document, id),
        "default" => {
            is_checked(document, id) && (element.has("checked") || element.has("selected"))
        }
        "indeterminate" => is_indeterminate(document, id),
        "placeholder-shown" => {
            (element.is(&["textarea"]) || is_input(element, &[TEXT_INPUTS]))
                && element.has("placeholder")
                && !has_value(element)
        }
        "valid" => validity(document, id) == Some(true),
        "invalid" => validity(document, id) == Some(false),
        "open" => element.is(&["details", "dialog"]) && element.has("open"),
        "defined" => !element.name.contains('-'),
        _ => false,
    })
}

/// The answer, where it follows from the markup whatever the user does.
fn holds_always(pseudo: &Pseudo, document: &Document, id: ElementId) -> Option<bool> {
    let element = &document.elements[id];
    let takes_value = || element.is(&["input", "select", "textarea"]);
    let is_required =
        || takes_value() && element.has("required") && !is_input(element, &[VALUELESS_INPUTS]);
    let can_be_disabled =
        || takes_value() || element.is(&["button", "fieldset", "optgroup", "option"]);
    Some(match &*pseudo.name {
        "any-link" | "-webkit-any-link" => is_link(element),
        "link" | "visited" if !is_link(element) => false,
        "disabled" => can_be_disabled() && is_disabled(document, id),
        "enabled" => can_be_disabled() && !is_disabled(document, id),
        "required" => is_required(),
        "optional" => (takes_value() || element.is(&["button"])) && !is_required(),
        "read-write" => is_editable(document, id),
        "read-only" => !is_editable(document, id),
        "lang" => {
            let language = document.inherited_attribute(id, "lang").unwrap_or_default();
            pseudo.arguments.iter().any(|range| is_in_language_range(language, range))
        }
        "dir" => {
            let written = document.inherited_attribute(id, "dir").unwrap_or_default();
            let direction = if written.eq_ignore_ascii_case("rtl") { "rtl" } else { "ltr" };
            pseudo.arguments.iter().any(|asked| asked.eq_ignore_ascii_case(direction))
        }
        _ => return None,
    })
}

fn is_in_language_range(language: &str, range: &str) -> bool {
    let mut subtags = language.split('-');
    let mut wanted = range.split('-');
    let starts_alike = (subtags.next().zip(wanted.next()))
        .is_some_and(|(first, wanted)| wanted == "*" || first.eq_ignore_ascii_case(wanted));
    starts_alike && wanted.all(|wanted| subtags.any(|subtag| subtag.eq_ignore_ascii_case(wanted)))
}

/// An unknown or missing type is `text`.
fn is_input(element: &Element, types: &[&[&str]]) -> bool {
    let written = element.attribute("type").unwrap_or_default();
    let mut known = [TEXT_INPUTS, DATE_INPUTS, PICKERS, VALUELESS_INPUTS].into_iter().flatten();
    let kind = known.find(|kind| kind.eq_ignore_ascii_case(written)).unwrap_or(&"text");
    element.is(&["input"]) && types.iter().any(|types| types.contains(kind))
}

fn has_value(element: &Element) -> bool {
    element.has_text || element.attribute("value").is_some_and(|value| !value.is_empty())
}

fn is_disabled(document: &Document, id: ElementId) -> bool {
    let at = |id: ElementId| &document.elements[id];
    let disables = |(child, parent): (ElementId, ElementId)| {
        let is_legend = |id: &ElementId| at(*id).is(&["legend"]);
        let mut earlier = std::iter::successors(at(child).previous, |&id| at(id).previous);
        let mut is_first_legend = || is_legend(&child) && !earlier.any(|it| is_legend(&it));
        at(parent).has("disabled")
            && (at(parent).is(&["optgroup", "select"])
                || (at(parent).is(&["fieldset"]) && !is_first_legend()))
    };
    at(id).has("disabled") || document.lineage(id).zip(document.lineage(id).skip(1)).any(disables)
}

fn is_editable(document: &Document, id: ElementId) -> bool {
    let element = &document.elements[id];
    if element.is(&["input", "textarea"]) {
        let takes_text =
            element.is(&["textarea"]) || is_input(element, &[TEXT_INPUTS, DATE_INPUTS]);
        return takes_text && !element.has("readonly") && !is_disabled(document, id);
    }
    let editable = document.inherited_attribute(id, "contenteditable");
    editable.is_some_and(|value| !value.eq_ignore_ascii_case("false"))
}

fn is_checked(document: &Document, id: ElementId) -> bool {
    let at = |id: ElementId| &document.elements[id];
    if !at(id).is(&["option"]) {
        return is_input(at(id), &[&["checkbox", "radio"]]) && at(id).has("checked");
    }
    // A drop-down list with nothing selected shows its first option.
    let is_shown = |select: ElementId| {
        let options = || {
            let groups = document.children(select);
            let inside = groups.flat_map(|it| std::iter::once(it).chain(document.children(it)));
            inside.filter(|&it| at(it).is(&["option"]))
        };
        !at(id).has("disabled")
            && options().find(|&it| !at(it).has("disabled")) == Some(id)
            && !at(select).has("multiple")
            && !options().any(|it| at(it).has("selected"))
    };
    at(id).has("selected")
        || document.lineage(id).find(|&it| at(it).is(&["select"])).is_some_and(is_shown)
}

fn is_indeterminate(document: &Document, id: ElementId) -> bool {
    let element = &document.elements[id];
    let is_radio = |element: &Element| is_input(element, &[&["radio"]]);
    let is_chosen = |other: &Element| {
        other.has("checked")
            && is_radio(other)
            && other.attribute("name") == element.attribute("name")
    };
    (element.is(&["progress"]) && !element.has("value"))
        || (is_radio(element) && !document.elements.iter().any(is_chosen))
}

/// Whether a control, or each control of a form, has the value that `required` asks for.
fn validity(document: &Document, id: ElementId) -> Option<bool> {
    let element = &document.elements[id];
    if element.is(&["form", "fieldset"]) {
        let is_inside = |&other: &ElementId| document.lineage(other).any(|it| it == id);
        let mut inside = (id + 1..document.elements.len()).take_while(is_inside);
        return Some(inside.all(|other| control_validity(document, other) != Some(false)));
    }
    control_validity(document, id)
}

fn control_validity(document: &Document, id: ElementId) -> Option<bool> {
    let element = &document.elements[id];
    let is_validated = element.is(&["input", "select", "textarea", "button"])
        && !is_input(element, &[&["hidden", "reset", "button"]])
        && !element.has("readonly")
        && !is_disabled(document, id);
    let is_filled = || {
        if is_input(element, &[&["radio"]]) {
            !is_indeterminate(document, id)
        } else if is_input(element, &[PICKERS]) {
            element.has("checked")
        } else {
            element.is(&["select"]) || has_value(element)
        }
    };
    is_validated.then(|| !element.has("required") || is_filled())
}
