//! Matches the selectors of rules, nested and scoped ones too, against a document.
//!
//! Servo's crate only matches. Which selectors are valid, and their specificity, come from `cascade`.

mod dialect;
mod element;
mod index;
mod siblings;
mod states;
mod steps;

use std::cell::RefCell;
use std::rc::Rc;

use cssparser::ToCss;
use rustc_hash::FxHashMap;
use selectors::Element as _;
use selectors::SelectorList;
use selectors::matching::{
    MatchingContext, MatchingForInvalidation, MatchingMode, NeedsSelectorFlags, QuirksMode,
    SelectorCaches, matches_selector,
};
use selectors::parser::{Combinator, Component, ParseRelative};

pub(super) use dialect::Dialect;
use dialect::{Css, PARENT};
use element::Candidate;
pub(super) use index::Index;
use siblings::{Rewriter, SiblingTest, has_later_sibling};
pub use states::ElementState;
pub(super) use steps::Steps;

use super::document::{Document, ElementId};
use crate::cascade::{implies_parent, parent_specificity, specificity_of};
use crate::model::{self, ComplexSelector, Kind, Part, Specificity};
use crate::syntax::{parse_selector_list, selector_to_string, tokenize, tokens_to_string};

/// Matching takes a frame of the stack for each combinator. A selector with more spends all its steps.
const MOST_COMBINATORS: usize = 256;

/// A walk over siblings that took more steps than this is remembered.
const CHEAP_STEPS: u64 = 64;

/// What the user is taken to be doing.
#[derive(Clone, Copy)]
pub(super) enum States<'a> {
    /// Whatever makes a selector match.
    Any,
    /// These things to one element, and nothing else.
    Given { subject: ElementId, states: &'a [ElementState] },
}

/// One document in one state. A [`List`] remembers its matches for as long as `epoch` stays.
#[derive(Clone, Copy)]
pub(super) struct Matcher<'a> {
    document: &'a Document,
    states: States<'a>,
    epoch: usize,
    steps: &'a Steps,
    /// The answer goes into a `:not()`, where a match is not what keeps a rule.
    is_negated: bool,
}

impl<'a> Matcher<'a> {
    /// Matchers that differ in their document or states need different epochs.
    pub fn new(document: &'a Document, states: States<'a>, epoch: usize, steps: &'a Steps) -> Self {
        Matcher { document, states, epoch, steps, is_negated: false }
    }
}

/// The style rule and the `@scope` that a rule stands in.
#[derive(Clone, Default)]
pub(super) struct NestingContext {
    pub parent: Option<Rc<List>>,
    scope: Option<Rc<Scope>>,
}

impl NestingContext {
    pub fn inside_rule(&self, list: Rc<List>) -> NestingContext {
        NestingContext { parent: Some(list), scope: self.scope.clone() }
    }

    /// `None` if the prelude is invalid. `owner` is the root of a scope that names none.
    pub fn inside_scope(
        &self,
        prelude: &str,
        owner: ElementId,
        dialect: &Dialect,
    ) -> Option<NestingContext> {
        let tokens = tokenize(prelude);
        let (start, rest) = match tokens.as_slice() {
            [start, rest @ ..] if start.kind == Kind::Parentheses => (Some(start), rest),
            rest => (None, rest),
        };
        let limit = match rest {
            [] => None,
            [to, limit] if to.is_keyword("to") && limit.kind == Kind::Parentheses => Some(limit),
            _ => return None,
        };
        let parse = |list: Option<&crate::model::Token>, relative| match list {
            Some(list) => {
                let text = tokens_to_string(&list.children);
                List::parse_as([&*text], relative, self, dialect).map(Some)
            }
            None => Some(None),
        };
        let scope = Scope {
            start: parse(start, self.relative())?,
            limit: parse(limit, ParseRelative::ForScope)?,
            owner,
            outer: self.clone(),
            roots: Memo::default(),
        };
        Some(NestingContext { parent: None, scope: Some(Rc::new(scope)) })
    }

    pub fn is_scoped(&self) -> bool {
        self.scope.is_some()
    }

    fn relative(&self) -> ParseRelative {
        match (&self.parent, &self.scope) {
            (Some(_), _) => ParseRelative::ForNesting,
            (None, Some(_)) => ParseRelative::ForScope,
            (None, None) => ParseRelative::No,
        }
    }

    /// The roots whose scope holds `id`, nearest first. Outside `@scope` there is one, `None`.
    fn roots(
        &self,
        matcher: &Matcher,
        id: ElementId,
    ) -> smallvec::SmallVec<[Option<ElementId>; 2]> {
        match &self.scope {
            Some(scope) => scope.roots(matcher, id).into_iter().map(Some).collect(),
            None => smallvec::smallvec![None],
        }
    }
}

/// Answers for one epoch. Without them, each level of nesting would multiply the work.
struct Memo<K, V>(RefCell<(usize, FxHashMap<K, V>)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(RefCell::default())
    }
}

impl<K: std::hash::Hash + Eq, V: Clone> Memo<K, V> {
    fn get(&self, matcher: &Matcher, key: K, compute: impl FnOnce() -> V) -> V {
        self.get_unless_cheap(matcher, key, 0, compute)
    }

    /// An answer that took fewer steps than `cheap` is not worth its memory.
    fn get_unless_cheap(
        &self,
        matcher: &Matcher,
        key: K,
        cheap: u64,
        compute: impl FnOnce() -> V,
    ) -> V {
        if self.0.borrow().0 != matcher.epoch {
            self.0.replace((matcher.epoch, FxHashMap::default()));
        }
        let known = self.0.borrow().1.get(&key).cloned();
        known.unwrap_or_else(|| {
            let before = matcher.steps.left();
            let value = compute();
            if !matcher.steps.are_spent() && before - matcher.steps.left() >= cheap {
                self.0.borrow_mut().1.insert(key, value.clone());
            }
            value
        })
    }
}

struct Scope {
    start: Option<List>,
    limit: Option<List>,
    owner: ElementId,
    outer: NestingContext,
    roots: Memo<ElementId, Vec<ElementId>>,
}

impl Scope {
    fn roots(&self, matcher: &Matcher, id: ElementId) -> Vec<ElementId> {
        self.roots.get(matcher, id, || {
            let outer_roots = self.outer.roots(matcher, id);
            let lineage = || matcher.document.lineage(id);
            let is_root = |root: ElementId| {
                let mut around =
                    outer_roots.iter().filter(|outer| outer.is_none_or(|it| it <= root));
                around.any(|&outer| match &self.start {
                    Some(start) => start.holds(matcher, root, outer, false),
                    None => root == self.owner || matches!(matcher.states, States::Any),
                })
            };
            let is_cut_off = |root: ElementId| {
                let mut path = lineage().take_while(|&it| it >= root);
                (self.limit.as_ref())
                    .is_some_and(|limit| path.any(|it| limit.holds(matcher, it, Some(root), true)))
            };
            lineage().filter(|&root| is_root(root) && !is_cut_off(root)).collect()
        })
    }
}

/// The selectors of one rule.
pub(super) struct List {
    pub selectors: Vec<Selector>,
    place: NestingContext,
    /// What `&` counts in the rules inside.
    specificity: Specificity,
    matches: Memo<(ElementId, Option<ElementId>, bool), bool>,
    sibling_tests: Vec<SiblingTest<Selector>>,
    /// By test, parent, root and negation: the first or last child that passes.
    outermost_siblings: Memo<(usize, ElementId, Option<ElementId>, bool), Option<ElementId>>,
}

pub(super) struct Selector {
    inner: selectors::parser::Selector<Css>,
    /// Where the part that matches an element starts, from the right, after any pseudo-element.
    offset: usize,
    specificity: Specificity,
    is_too_long: bool,
}

impl List {
    /// `None` if any selector is invalid. Each text may be a list itself.
    pub fn parse<'t>(
        texts: impl IntoIterator<Item = &'t str>,
        place: &NestingContext,
        dialect: &Dialect,
    ) -> Option<List> {
        List::parse_as(texts, place.relative(), place, dialect)
    }

    fn parse_as<'t>(
        texts: impl IntoIterator<Item = &'t str>,
        relative: ParseRelative,
        place: &NestingContext,
        dialect: &Dialect,
    ) -> Option<List> {
        let parent = place.parent.as_ref().filter(|_| relative != ParseRelative::ForScope);
        let stand_in = match (parent, relative) {
            // The sheet's default namespace must not narrow what `&` matches.
            (Some(_), _) => {
                Dialect::default().parse(&format!(":where(:{PARENT})"), ParseRelative::No)
            }
            (None, ParseRelative::ForScope) => Some(SelectorList::implicit_scope()),
            (None, _) => None,
        };
        let (mut selectors, mut highest) = (Vec::new(), Specificity::default());
        let mut sibling_tests = Vec::new();
        for text in texts {
            // The tokens are freed before the loop.
            let complex_selectors = parse_selector_list(&tokenize(text))?;
            for parts in complex_selectors {
                let (parts, list) = dialect.compile(&parts, relative)?;
                let specificity = specificity_of(&parts, parent.map(|list| list.specificity));
                highest = highest.max(parent_specificity([(&parts[..], specificity)]));
                let is_too_long = count_combinators(&parts) > MOST_COMBINATORS;
                let finish = |mut list: SelectorList<Css>| {
                    if let Some(stand_in) = &stand_in {
                        list = list.replace_parent_selector(stand_in);
                    }
                    Some(Selector::new(list.slice().first()?.clone(), specificity, is_too_long))
                };
                let compile = |parts: &ComplexSelector| {
                    finish(dialect.parse(&selector_to_string(parts), ParseRelative::No)?)
                };
                // Both change what the part before a `~` means, once that stands alone.
                let is_implicit =
                    relative == ParseRelative::ForScope || dialect.has_default_namespace();
                let rewritten = (has_later_sibling(&parts) && !is_too_long && !is_implicit)
                    .then(|| without_later_siblings(&parts, relative, &mut sibling_tests, compile));
                selectors.push(rewritten.flatten().or_else(|| finish(list))?);
            }
        }
        selectors.shrink_to_fit();
        Some(List {
            selectors,
            place: place.clone(),
            specificity: highest,
            matches: Memo::default(),
            sibling_tests,
            outermost_siblings: Memo::default(),
        })
    }

    /// Whether the list matches the element itself, with `root` as `:scope`.
    fn holds(
        &self,
        matcher: &Matcher,
        id: ElementId,
        root: Option<ElementId>,
        negate: bool,
    ) -> bool {
        let matcher = Matcher { is_negated: matcher.is_negated != negate, ..*matcher };
        self.matches.get(&matcher, (id, root, matcher.is_negated), || {
            let mut of_elements = self.selectors.iter().filter(|selector| selector.offset == 0);
            of_elements.any(|it| self.test(it, &matcher, id, root, &mut SelectorCaches::default()))
        })
    }

    /// Whether a sibling of the element passes the test at `index`.
    fn has_sibling(&self, index: usize, candidate: &Candidate, negate: bool) -> bool {
        let Candidate { matcher, root, id, .. } = *candidate;
        let matcher = Matcher { is_negated: matcher.is_negated != negate, ..*matcher };
        let elements = &matcher.document.elements;
        let (Some(test), Some(parent)) = (self.sibling_tests.get(index), elements[id].parent)
        else {
            return false;
        };
        let key = (index, parent, root, matcher.is_negated);
        let outermost =
            self.outermost_siblings.get_unless_cheap(&matcher, key, CHEAP_STEPS, || {
                let ahead = test.looks_ahead;
                let end =
                    elements[parent].children.map(|(first, last)| if ahead { last } else { first });
                let step =
                    |&id: &ElementId| if ahead { elements[id].previous } else { elements[id].next };
                let mut caches = SelectorCaches::default();
                std::iter::successors(end, step).take_while(|_| !matcher.steps.are_spent()).find(
                    |&id| {
                        test.selectors
                            .iter()
                            .any(|it| self.test(it, &matcher, id, root, &mut caches))
                    },
                )
            });
        outermost.is_some_and(|other| if test.looks_ahead { other > id } else { other < id })
    }

    /// If `selector` matches the element or a pseudo-element of it, the nearest scope's root.
    pub fn root_of_match(
        &self,
        selector: &Selector,
        matcher: &Matcher,
        id: ElementId,
        caches: &mut Caches,
    ) -> Option<Option<ElementId>> {
        self.place.roots(matcher, id).into_iter().find(|&root| match root {
            None => self.test(selector, matcher, id, root, &mut caches.0),
            Some(_) => self.test(selector, matcher, id, root, &mut SelectorCaches::default()),
        })
    }

    fn test(
        &self,
        selector: &Selector,
        matcher: &Matcher,
        id: ElementId,
        root: Option<ElementId>,
        caches: &mut SelectorCaches,
    ) -> bool {
        if !matcher.steps.take(if selector.is_too_long { u64::MAX } else { 1 }) {
            return false;
        }
        let candidate = Candidate { matcher, list: self, root, id };
        let mut context = MatchingContext::new(
            MatchingMode::Normal,
            None,
            caches,
            if matcher.document.is_quirky { QuirksMode::Quirks } else { QuirksMode::NoQuirks },
            NeedsSelectorFlags::No,
            MatchingForInvalidation::No,
        );
        context.scope_element = candidate.at(root).map(|root| root.opaque());
        matches_selector(&selector.inner, selector.offset, None, &candidate, &mut context)
    }
}

fn count_combinators(parts: &[Part]) -> usize {
    let count = std::cell::Cell::new(0);
    let counts = |part: &Part| {
        count.set(count.get() + usize::from(part.is_combinator()));
        false
    };
    parts.iter().for_each(|part| _ = part.contains(&counts));
    count.get()
}

/// The selector with each `~` that it can spare moved into `tests`.
fn without_later_siblings(
    parts: &[Part],
    relative: ParseRelative,
    tests: &mut Vec<SiblingTest<Selector>>,
    compile: impl Fn(&ComplexSelector) -> Option<Selector>,
) -> Option<Selector> {
    let implied = [Part::Parent, Part::Combinator(model::Combinator::Descendant)];
    let is_implied = relative == ParseRelative::ForNesting && implies_parent(parts);
    let count = if is_implied { 2 - usize::from(parts.first()?.is_combinator()) } else { 0 };
    let mut rewriter = Rewriter { first_index: tests.len(), tests: Vec::new() };
    let selector = compile(&rewriter.selector(&[&implied[..count], parts].concat()))?;
    for SiblingTest { looks_ahead, selectors } in rewriter.tests {
        let selectors = selectors.iter().map(&compile).collect::<Option<_>>()?;
        tests.push(SiblingTest { looks_ahead, selectors });
    }
    Some(selector)
}

/// What Servo remembers of siblings and descendants. It holds for one [`Matcher`] and living lists.
#[derive(Default)]
pub(super) struct Caches(SelectorCaches);

impl Selector {
    fn new(
        inner: selectors::parser::Selector<Css>,
        specificity: Specificity,
        is_too_long: bool,
    ) -> Selector {
        let leads_to_pseudo_element = |component: &Component<Css>| {
            matches!(component, Component::Combinator(Combinator::PseudoElement))
        };
        let offset = inner.iter_raw_match_order().rposition(leads_to_pseudo_element);
        Selector { inner, offset: offset.map_or(0, |at| at + 1), specificity, is_too_long }
    }

    pub fn specificity(&self) -> Specificity {
        self.specificity
    }

    /// What follows the element, such as `::before`. Empty if it styles the element itself.
    pub fn pseudo_element(&self) -> String {
        let tail = self.inner.iter_raw_match_order().take(self.offset).rev();
        tail.filter_map(|component| match component {
            Component::PseudoElement(pseudo) => Some(format!("::{}", pseudo.to_css_string())),
            Component::NonTSPseudoClass(pseudo) => Some(format!(":{}", pseudo.to_css_string())),
            _ => None,
        })
        .collect()
    }
}
