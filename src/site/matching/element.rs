//! Shows an element of the document to Servo's selector matcher.

use std::fmt;

use html5ever::{Namespace, ns};
use scraper::selector::{CssLocalName, CssString};
use selectors::OpaqueElement;
use selectors::attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint};
use selectors::bloom::BloomFilter;
use selectors::matching::{ElementSelectorFlags, MatchingContext};

use super::dialect::{Css, PARENT, Pseudo};
use super::siblings::SIBLING;
use super::states::{holds, is_link};
use super::{List, Matcher};
use crate::site::document::{Element, ElementId};

#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub matcher: &'a Matcher<'a>,
    /// The list that is being matched. It knows what `&` stands for.
    pub list: &'a List,
    /// What `:scope` stands for.
    pub root: Option<ElementId>,
    pub id: ElementId,
}

impl Candidate<'_> {
    fn element(&self) -> &Element {
        &self.matcher.document.elements[self.id]
    }

    pub fn at(&self, id: Option<ElementId>) -> Option<Self> {
        // A debug build of Servo counts siblings twice, and panics if a walk is cut short in between.
        id.filter(|_| self.matcher.steps.take(1) || cfg!(debug_assertions))
            .map(|id| Candidate { id, ..*self })
    }
}

impl fmt::Debug for Candidate<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.element().fmt(formatter)
    }
}

impl selectors::Element for Candidate<'_> {
    type Impl = Css;

    fn opaque(&self) -> OpaqueElement {
        OpaqueElement::new(self.element())
    }

    fn parent_element(&self) -> Option<Self> {
        self.at(self.element().parent)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.at(self.element().previous)
    }

    fn next_sibling_element(&self) -> Option<Self> {
        self.at(self.element().next)
    }

    fn first_element_child(&self) -> Option<Self> {
        self.at(self.element().children.map(|(first, _)| first))
    }

    fn is_html_element_in_html_document(&self) -> bool {
        self.element().namespace == ns!(html)
    }

    fn has_local_name(&self, name: &CssLocalName) -> bool {
        self.element().name == name.0
    }

    fn has_namespace(&self, namespace: &Namespace) -> bool {
        self.element().namespace == *namespace
    }

    fn is_same_type(&self, other: &Self) -> bool {
        self.element().name == other.element().name
            && other.has_namespace(&self.element().namespace)
    }

    fn attr_matches(
        &self,
        namespace: &NamespaceConstraint<&Namespace>,
        local_name: &CssLocalName,
        operation: &AttrSelectorOperation<&CssString>,
    ) -> bool {
        self.element().attributes.iter().any(|(name, value)| {
            name.local == local_name.0
                && !matches!(namespace, NamespaceConstraint::Specific(url) if **url != name.ns)
                && operation.eval_str(value)
        })
    }

    fn match_non_ts_pseudo_class(
        &self,
        pseudo: &Pseudo,
        context: &mut MatchingContext<Css>,
    ) -> bool {
        let is_negated = context.in_negation();
        if let Some(index) = pseudo.name.strip_prefix(SIBLING).and_then(|it| it.parse().ok()) {
            return self.list.has_sibling(index, self, is_negated);
        }
        match &self.list.place.parent {
            Some(list) if pseudo.name == PARENT => {
                list.holds(self.matcher, self.id, self.root, is_negated)
            }
            _ => holds(pseudo, self.matcher, self.id)
                .unwrap_or(is_negated == self.matcher.is_negated),
        }
    }

    fn is_link(&self) -> bool {
        is_link(self.element())
    }

    fn has_id(&self, id: &CssLocalName, case: CaseSensitivity) -> bool {
        self.element().attribute("id").is_some_and(|own| case.eq(own.as_bytes(), id.0.as_bytes()))
    }

    fn has_class(&self, name: &CssLocalName, case: CaseSensitivity) -> bool {
        self.element().words("class").any(|own| case.eq(own.as_bytes(), name.0.as_bytes()))
    }

    fn is_empty(&self) -> bool {
        !self.element().has_text && self.element().children.is_none()
    }

    fn is_root(&self) -> bool {
        self.element().parent.is_none()
    }

    // There are no shadow trees, and a pseudo-element is matched by the element that it belongs to.

    fn parent_node_is_shadow_root(&self) -> bool {
        false
    }

    fn containing_shadow_host(&self) -> Option<Self> {
        None
    }

    fn is_pseudo_element(&self) -> bool {
        false
    }

    fn match_pseudo_element(&self, _: &Pseudo, _: &mut MatchingContext<Css>) -> bool {
        false
    }

    fn is_html_slot_element(&self) -> bool {
        false
    }

    fn has_custom_state(&self, _: &CssLocalName) -> bool {
        false
    }

    fn imported_part(&self, _: &CssLocalName) -> Option<CssLocalName> {
        None
    }

    fn is_part(&self, _: &CssLocalName) -> bool {
        false
    }

    fn apply_selector_flags(&self, _: ElementSelectorFlags) {}

    fn add_element_unique_hashes(&self, _: &mut BloomFilter) -> bool {
        false
    }
}
