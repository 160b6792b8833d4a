//! Writes a parent's selectors in place of `&`, which means `:is()` of them.
//!
//! They are written out where that matches the same elements with the same specificity:
//! `a b{& i{}}` gives `a b i`, while `a b{i &{}}` gives `i :is(a b)`.

use super::selectors::{call, is_type, last_compound, nothing, padding};
use crate::cascade::{implies_parent, specificity_if_accepted};
use crate::model::{Argument, Combinator, ComplexSelector, Part, Specificity};

/// Where `:is()` is at hand, one nested selector is written out into at most this many.
const MOST_WRITTEN_OUT: usize = 8;

pub(super) struct Parents<'a> {
    list: Vec<ComplexSelector<'a>>,
    /// The highest among them, which `&` has whichever of them matches.
    specificity: Specificity,
    /// In every browser: `:is(#a:new,b)` and `#c.d` have not.
    pub have_one_specificity: bool,
    /// Every target has `:is()`. If not, it is the last resort, and a later pass lowers it.
    may_use_is: bool,
    /// A parent holds a marker such as `::ng-deep`, which is written out as a preprocessor would.
    has_marker: bool,
}

impl<'a> Parents<'a> {
    pub fn new(mut list: Vec<ComplexSelector<'a>>, may_use_is: bool) -> Self {
        // `&` never stands for a pseudo-element.
        list.retain(|parts| !parts.iter().any(|part| part.is_pseudo_element() && !is_marker(part)));
        let has_marker = list.iter().flatten().any(is_marker);
        let may_use_is = may_use_is && !has_marker;
        let specificity =
            list.iter().map(|parts| specificity_if_accepted(parts)).max().unwrap_or_default();
        let have_one_specificity =
            list.iter().all(|parts| specificity_if_accepted(parts) == specificity);
        Parents { list, specificity, have_one_specificity, may_use_is, has_marker }
    }

    /// How many selectors [`Self::resolve`] gives at most.
    pub fn count_for(&self, child: &[Part]) -> usize {
        if self.writes_out(child) { self.combinations(child) } else { 1 }
    }

    fn combinations(&self, child: &[Part]) -> usize {
        self.list.len().saturating_pow(child.iter().filter(|part| is_parent(part)).count() as u32)
    }

    fn writes_out(&self, child: &[Part]) -> bool {
        !self.may_use_is
            || (self.combinations(child) <= MOST_WRITTEN_OUT && self.have_one_specificity)
    }

    /// The selectors that together mean `child`, in which every `&` is written.
    pub fn resolve(&mut self, mut child: ComplexSelector<'a>) -> Vec<ComplexSelector<'a>> {
        child.iter_mut().for_each(|part| self.resolve_arguments(part));
        let writes_out = self.writes_out(&child);
        let mut results = vec![ComplexSelector::new()];
        for piece in child.chunk_by(|a, b| !a.is_combinator() && !b.is_combinator()) {
            let is_first = results.first().is_some_and(Vec::is_empty);
            let mut spellings = vec![piece.iter().filter(|it| !is_parent(it)).cloned().collect()];
            for _ in piece.iter().filter(|part| is_parent(part)) {
                spellings = self.join_with_parents(spellings, is_first, writes_out);
            }
            if let [only] = spellings.as_slice() {
                results.iter_mut().for_each(|start| start.extend_from_slice(only));
                continue;
            }
            let longer = |start: &Vec<_>| -> Vec<_> {
                spellings.iter().map(|end| [start.as_slice(), end].concat()).collect()
            };
            results = results.iter().flat_map(longer).collect();
        }
        results
    }

    /// Each of `owns`, narrowed to the elements that a parent matches too.
    fn join_with_parents(
        &mut self,
        owns: Vec<ComplexSelector<'a>>,
        is_first: bool,
        writes_out: bool,
    ) -> Vec<ComplexSelector<'a>> {
        let mut joined = Vec::new();
        for own in owns {
            let is_exact = |parent: &ComplexSelector| {
                let is_compound = |parts: &[Part]| !parts.iter().any(Part::is_combinator);
                let has_type = |parts: &[Part]| last_compound(parts).first().is_some_and(is_type);
                (is_compound(parent) || (is_first && is_compound(&own)))
                    && !(has_type(parent) && has_type(&own))
                    && padding(specificity_if_accepted(parent), self.specificity).is_some()
            };
            let are_exact = self.list.iter().all(is_exact);
            if !(self.has_marker || (writes_out && are_exact)) {
                joined.push(with_part(own, self.as_is()));
                continue;
            }
            for parent in &self.list {
                let padding = padding(specificity_if_accepted(parent), self.specificity);
                let padding = padding.filter(|_| !self.has_marker);
                let padded = parent.iter().cloned().chain(padding.into_iter().flatten()).collect();
                joined.extend(join(padded, &own));
            }
        }
        joined
    }

    fn resolve_arguments(&mut self, part: &mut Part<'a>) {
        let (Part::PseudoClass(pseudo) | Part::PseudoElement(pseudo)) = part else { return };
        // The others take a compound or a relative selector, in which `a b` is not `:is(a b)`.
        let takes_any = matches!(&*pseudo.plain_name(), "is" | "where" | "not");
        // `:has(a:has(b))` would void its whole list, which `:has(&)` under `a:has(b)` does not.
        let is_has = |part: &Part| part.pseudo().is_some_and(|it| it.plain_name() == "has");
        let nests_has = pseudo.plain_name() == "has"
            && self.list.iter().flatten().any(|it| it.contains(&is_has));
        let Some(Argument::Selectors(list) | Argument::Nth { of: list, .. }) =
            pseudo.argument.as_deref_mut()
        else {
            return;
        };
        let are_compounds = !self.list.iter().flatten().any(Part::is_combinator);
        for mut inner in std::mem::take(list) {
            if self.list.len() == 1 && (takes_any || are_compounds) && !nests_has {
                let resolved = self.resolve(inner);
                list.extend(if resolved.is_empty() { vec![vec![nothing()]] } else { resolved });
            } else if takes_any && inner == [Part::Parent] && !self.list.is_empty() {
                list.extend(self.list.iter().cloned());
            } else {
                for part in &mut inner {
                    self.resolve_arguments(part);
                    if is_parent(part) {
                        *part = self.as_is();
                    }
                }
                list.push(inner);
            }
        }
    }

    fn as_is(&self) -> Part<'a> {
        if self.list.is_empty() { nothing() } else { call("is", self.list.clone()) }
    }
}

/// Whether a framework's compiler takes it out of the selector: `::ng-deep`, `:deep()`, `:global`.
pub(super) fn is_marker(part: &Part) -> bool {
    part.pseudo().is_some_and(|pseudo| match &*pseudo.plain_name() {
        "ng-deep" | "v-deep" | "v-global" | "v-slotted" | "deep" | "global" | "local" => true,
        name => name == "slotted" && pseudo.single_colon,
    })
}

pub(super) fn is_parent(part: &Part) -> bool {
    matches!(part, Part::Parent)
}

/// A nested selector with the `&` that it implies.
pub(super) fn with_implied_parent(child: ComplexSelector<'_>) -> ComplexSelector<'_> {
    let start: &[Part] = match child.first() {
        Some(Part::Combinator(_)) => &[Part::Parent],
        _ if !implies_parent(&child) => &[],
        _ => &[Part::Parent, Part::Combinator(Combinator::Descendant)],
    };
    [start, &child].concat()
}

/// Adds `part` to the last compound, right after its type.
fn with_part<'a>(mut parts: ComplexSelector<'a>, part: Part<'a>) -> ComplexSelector<'a> {
    let after_type = last_compound(&parts).iter().skip_while(|part| is_type(part)).count();
    parts.insert(parts.len() - after_type, part);
    parts
}

/// One selector with the last compounds of both as its last. `None` if they name different elements.
fn join<'a>(parent: ComplexSelector<'a>, own: &[Part<'a>]) -> Option<ComplexSelector<'a>> {
    let cut = |parts: &[Part<'a>]| {
        let (before, compound) = parts.split_at(parts.len() - last_compound(parts).len());
        let (kind, rest) = compound.split_at(compound.iter().take_while(|it| is_type(it)).count());
        [before, kind, rest].map(<[Part]>::to_vec)
    };
    let ([before, kind, rest], [own_before, own_kind, own_rest]) = (cut(&parent), cut(own));
    let kind = match (kind.as_slice(), own_kind.as_slice()) {
        (_, []) => kind,
        ([] | [Part::Universal], _) => own_kind,
        (_, [Part::Universal]) => kind,
        _ => (kind == own_kind).then_some(kind)?,
    };
    Some([own_before, before, kind, rest, own_rest].concat())
}
