//! The hacks of a selector list that is still text.

pub(super) fn has_control_escape(text: &str) -> bool {
    crate::knowledge::hacks::is_selector_hack(&crate::syntax::tokenize(text))
}
