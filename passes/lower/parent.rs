//! Writes a parent's selectors in place of `&`, which means `:is()` of them.
//!
//! They are written out where that matches the same elements with the same specificity:
//! `a b{& i{}}` gives `a b i`, while `a b{i &{}}` gives `i :is(a b)`.

use crate::cascade::{implies_parent, specificity_if_accepted};
use crate::model::{Argument, Combinator, ComplexSelector, Part, Pseudo, Specificity};

/// Where `:is()` is at hand, one nested selector is written out into at most this many.
const MOST_WRITTEN_OUT: usize = 8;

pub(super) struct Parents<'a> {
    list: Vec<ComplexSelector<'a>>,
    /// The highest among them, which `&` has whichever of them matches.
    specificity: Specificity,
    /// In every browser: `:is(#a:new,b)` and `#c.d` have not.
    pub have_one_specificity: bool,
    may_use_is: bool,
    /// Some result could only come close, for want of `:is()`.
    pub is_approximate: bool,
}

impl<'a> Parents<'a> {
    pub fn new(mut list: Vec<ComplexSelector<'a>>, may_use_is: bool) -> Self {
        // `&` never stands for a pseudo-element.
        list.retain(|parts| !parts.iter().any(|part| matches!(part, Part::PseudoElement(_))));
        let specificity =
            list.iter().map(|parts| specificity_if_accepted(parts)).max().unwrap_or_default();
        let have_one_specificity =
            list.iter().all(|parts| specificity_if_accepted(parts) == specificity);
        Parents { list, specificity, have_one_specificity, may_use_is, is_approximate: false }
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
            };
            let are_exact = self.list.iter().all(is_exact);
            if self.may_use_is && !(writes_out && are_exact) {
                joined.push(with_part(own, self.as_is()));
                continue;
            }
            self.is_approximate |= !are_exact;
            for parent in &self.list {
                let padding = padding(specificity_if_accepted(parent), self.specificity);
                self.is_approximate |= padding.is_none();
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
        let Some(Argument::Selectors(list) | Argument::Nth { of: list, .. }) =
            pseudo.argument.as_deref_mut()
        else {
            return;
        };
        let are_compounds = !self.list.iter().flatten().any(Part::is_combinator);
        for mut inner in std::mem::take(list) {
            if self.list.len() == 1 && (takes_any || are_compounds) {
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

pub(super) fn call<'a>(name: &'a str, list: Vec<ComplexSelector<'a>>) -> Part<'a> {
    let argument = Some(Box::new(Argument::Selectors(list)));
    Part::PseudoClass(Pseudo { name: name.into(), single_colon: true, argument })
}

/// `:not(*)`.
pub(super) fn nothing<'a>() -> Part<'a> {
    call("not", vec![vec![Part::Universal]])
}

fn is_type(part: &Part) -> bool {
    matches!(part, Part::Element(_) | Part::Universal | Part::Namespace(_))
}

fn last_compound<'p, 'a>(parts: &'p [Part<'a>]) -> &'p [Part<'a>] {
    parts.rsplit(Part::is_combinator).next().unwrap_or_default()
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

/// Parts that match every element and raise `own` to `wanted`, if adding can.
fn padding<'a>(own: Specificity, wanted: Specificity) -> Option<Vec<Part<'a>>> {
    let absent = [Part::Id("\\#".into()), Part::Class("\\#".into()), Part::Element("\\#".into())];
    let mut parts = Vec::new();
    for (index, absent) in absent.into_iter().enumerate() {
        let count = wanted.0[index].checked_sub(own.0[index])?;
        parts.extend(std::iter::repeat_n(call("not", vec![vec![absent]]), count.into()));
    }
    Some(parts)
}
