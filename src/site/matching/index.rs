//! Finds the few elements that a selector may match, by its last id, class or element name.

use rustc_hash::FxHashMap;
use selectors::parser::Component;

use super::{Caches, List, Matcher, Selector, States, Steps};
use crate::model::name_hash;
use crate::site::document::{Document, ElementId};

/// A job may take the steps of this many selectors that each take all they may for each element.
const COSTLY_SELECTORS: usize = 25;
/// Added to the number of elements, so that a small page has steps enough for a large stylesheet.
const SMALL_PAGE: usize = 20_000;

/// Some elements of a document.
pub(in crate::site) struct Index<'a> {
    document: &'a Document,
    epoch: usize,
    /// For all selectors together.
    steps: Steps,
    all: Vec<ElementId>,
    /// By the hash of a name in lowercase, whichever kind of name it is.
    named: FxHashMap<u64, Vec<ElementId>>,
}

impl<'a> Index<'a> {
    /// `epoch` tells the documents of one job apart.
    pub fn new(document: &'a Document, all: Vec<ElementId>, epoch: usize) -> Self {
        let mut named: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for &id in &all {
            let element = &document.elements[id];
            for name in
                element.words("class").chain(element.attribute("id")).chain([&*element.name])
            {
                named.entry(name_hash(name)).or_default().push(id);
            }
        }
        let steps = Steps::for_one_selector(document);
        steps.allow(COSTLY_SELECTORS * (document.elements.len() + SMALL_PAGE));
        Index { document, epoch, steps, all, named }
    }

    /// Whether `selector` of `list` matches one of the elements, in some state.
    ///
    /// Where that takes too many steps to tell, it is taken to: a rule too many changes no rendering.
    pub fn has_match(&self, list: &List, selector: &Selector) -> bool {
        let names = selector.inner.iter_from(selector.offset).filter_map(|part| match part {
            Component::ID(name) | Component::Class(name) => Some(name),
            Component::LocalName(element) => Some(&element.name),
            _ => None,
        });
        let with = |name: &str| self.named.get(&name_hash(name)).map_or(&[][..], Vec::as_slice);
        let fewest = names.map(|name| with(&name.0)).min_by_key(|elements| elements.len());
        let elements = fewest.unwrap_or(&self.all);
        if self.steps.are_spent() {
            return !elements.is_empty();
        }
        let (steps, mut caches) = (Steps::for_one_selector(self.document), Caches::default());
        let (matcher, before) =
            (Matcher::new(self.document, States::Any, self.epoch, &steps), steps.left());
        let matches = elements.iter().any(|&id| {
            list.root_of_match(selector, &matcher, id, &mut caches).is_some() || steps.are_spent()
        });
        self.steps.take(before - steps.left());
        matches
    }
}
