//! Matches the selectors of rules, nested and scoped ones too, against a document.
//!
//! Servo's crate only matches. Which selectors are valid, and their specificity, come from `cascade`.

mod dialect;
mod element;
mod index;
mod states;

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
pub use states::ElementState;

use super::document::{Document, ElementId};
use crate::cascade::{parent_specificity, specificity_of};
use crate::model::{Kind, Specificity};
use crate::syntax::{parse_selector_list, tokenize, tokens_to_string};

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
    /// The answer goes into a `:not()`, where a match is not what keeps a rule.
    is_negated: bool,
}

impl<'a> Matcher<'a> {
    /// Matchers that differ in their document or states need different epochs.
    pub fn new(document: &'a Document, states: States<'a>, epoch: usize) -> Self {
        Matcher { document, states, epoch, is_negated: false }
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
    fn get(&self, epoch: usize, key: K, compute: impl FnOnce() -> V) -> V {
        if self.0.borrow().0 != epoch {
            self.0.replace((epoch, FxHashMap::default()));
        }
        let known = self.0.borrow().1.get(&key).cloned();
        known.unwrap_or_else(|| {
            let value = compute();
            self.0.borrow_mut().1.insert(key, value.clone());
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
        self.roots.get(matcher.epoch, id, || {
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
}

pub(super) struct Selector {
    inner: selectors::parser::Selector<Css>,
    /// Where the part that matches an element starts, from the right, after any pseudo-element.
    offset: usize,
    specificity: Specificity,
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
        for text in texts {
            for parts in parse_selector_list(&tokenize(text))? {
                let (parts, mut list) = dialect.compile(&parts, relative)?;
                if let Some(stand_in) = &stand_in {
                    list = list.replace_parent_selector(stand_in);
                }
                let specificity = specificity_of(&parts, parent.map(|list| list.specificity));
                highest = highest.max(parent_specificity([(&parts[..], specificity)]));
                selectors.push(Selector::new(list.slice().first()?.clone(), specificity));
            }
        }
        Some(List {
            selectors,
            place: place.clone(),
            specificity: highest,
            matches: Memo::default(),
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
        self.matches.get(matcher.epoch, (id, root, matcher.is_negated), || {
            let mut of_elements = self.selectors.iter().filter(|selector| selector.offset == 0);
            of_elements.any(|it| self.test(it, &matcher, id, root, &mut SelectorCaches::default()))
        })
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
        let candidate = Candidate { matcher, parent_rule: self.place.parent.as_deref(), root, id };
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

/// What Servo remembers of siblings and descendants. It holds for one [`Matcher`] and living lists.
#[derive(Default)]
pub(super) struct Caches(SelectorCaches);

impl Selector {
    fn new(inner: selectors::parser::Selector<Css>, specificity: Specificity) -> Selector {
        let leads_to_pseudo_element = |component: &Component<Css>| {
            matches!(component, Component::Combinator(Combinator::PseudoElement))
        };
        let offset = inner.iter_raw_match_order().rposition(leads_to_pseudo_element);
        Selector { inner, offset: offset.map_or(0, |at| at + 1), specificity }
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
