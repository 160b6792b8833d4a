//! Ranks the declarations that match one element, longhand by longhand.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;

use super::collect::{Block, Entry, Facts, tidy};
use super::longhands::Flow;
use super::{CascadedDeclaration, CascadedProperty, Verdict};
use crate::model::escapes::unescape;
use crate::model::{DeclarationKind, Fact, PropertyId, Specificity};
use crate::passes::Context;
use crate::site::document::ElementId;
use crate::site::matching::{Caches, Matcher};

/// A declaration that matches.
#[derive(Clone, Copy)]
pub(super) struct Contender<'a> {
    block: &'a Block<'a>,
    entry: &'a Entry<'a>,
    facts: &'a Facts,
    /// The most specific of the block's selectors that match.
    selector: usize,
    specificity: Specificity,
    /// The root of its `@scope`. A later element is nearer.
    root: Option<ElementId>,
    order: usize,
}

/// What matches the element, or the pseudo-element of it, from the winner down.
pub(super) fn contenders<'a>(
    blocks: impl Iterator<Item = &'a Block<'a>>,
    matcher: &Matcher,
    (id, pseudo_element): (ElementId, &str),
    context: &Context,
    caches: &mut Caches,
) -> Vec<Contender<'a>> {
    let mut found = Vec::new();
    for block in blocks {
        let best = match &block.list {
            Some(list) => (list.selectors.iter().enumerate())
                .filter_map(|(index, selector)| {
                    let root = list.root_of_match(selector, matcher, id, caches)?;
                    (selector.pseudo_element() == pseudo_element)
                        .then(|| (selector.specificity(), root, Reverse(index)))
                })
                .max(),
            None => pseudo_element.is_empty().then_some(Default::default()),
        };
        let Some((specificity, root, Reverse(selector))) = best else { continue };
        for entry in &block.entries {
            let (facts, order) = (entry.facts(context), found.len());
            found.push(Contender { block, entry, facts, selector, specificity, root, order });
        }
    }
    found.sort_by(|a, b| b.compare(a).0);
    found
}

/// The keyword that wins for an inherited longhand, unless it is inherited after all.
pub(super) fn keyword_of(contenders: &[Contender], longhand: PropertyId) -> Option<String> {
    let sets = |it: &&Contender| it.facts.longhands.iter().any(|written| written.0 == longhand);
    let winner = contenders.iter().filter(|it| it.applies()).find(sets)?;
    let declaration = &winner.facts.declaration;
    let tokens = crate::syntax::tokenize(declaration.value());
    let keyword = tokens.first().filter(|_| !declaration.facts.has(Fact::Defers))?;
    Some(keyword.lowercase_name().into_owned())
}

/// The properties in the order of their names, with custom ones last.
pub(super) fn properties(contenders: &[Contender], flow: Flow) -> Vec<CascadedProperty> {
    // For each longhand, its contenders by rank, and whether any does more than reset it.
    let mut candidates: BTreeMap<(bool, String), (Vec<usize>, bool)> = BTreeMap::new();
    let mut alls = Vec::new();
    for (rank, Contender { facts, entry, .. }) in contenders.iter().enumerate() {
        let mut enter = |name: &str, is_reset: bool| {
            let candidate =
                candidates.entry((name.starts_with("--"), name.to_owned())).or_default();
            candidate.0.push(rank);
            candidate.1 |= !is_reset;
        };
        match facts.declaration.kind {
            DeclarationKind::Property(PropertyId::ALL) => alls.push(rank),
            DeclarationKind::Property(_) => (facts.longhands.iter())
                .for_each(|&(longhand, is_reset)| enter(flow.physical(longhand).name(), is_reset)),
            _ => enter(&unescape(entry.name), false),
        }
    }
    if !alls.is_empty() {
        candidates.insert((false, "all".into()), (Vec::new(), true));
    }
    let set = candidates.into_iter().filter(|(_, (_, is_set))| *is_set);
    set.map(|((_, name), (mut ranks, _))| {
        if PropertyId::from_name(&name).is_some() && !matches!(&*name, "direction" | "unicode-bidi")
        {
            ranks.extend(&alls);
        }
        ranks.sort_unstable();
        ranks.dedup();
        let ranked = || ranks.iter().map(|&rank| &contenders[rank]);
        let winner = ranked().find(|contender| contender.applies());
        let declarations = ranked().map(|contender| contender.describe(winner)).collect();
        CascadedProperty { name, declarations }
    })
    .collect()
}

impl Contender<'_> {
    fn applies(&self) -> bool {
        self.facts.is_accepted && self.block.surroundings.container.is_none()
    }

    /// How it stands against `other`, and which step of the cascade decides that.
    fn compare(&self, other: &Contender) -> (Ordering, Verdict) {
        let is_important = self.facts.declaration.important;
        // Rules that are directly in a layer come after its sublayers.
        let layer = |it: &Contender| {
            it.block.surroundings.layer.iter().copied().chain([usize::MAX]).collect::<Vec<_>>()
        };
        let by_layer = layer(self).cmp(&layer(other));
        let steps = [
            (is_important.cmp(&other.facts.declaration.important), Verdict::Importance),
            (self.block.list.is_none().cmp(&other.block.list.is_none()), Verdict::StyleAttribute),
            (if is_important { by_layer.reverse() } else { by_layer }, Verdict::Layer),
            (self.specificity.cmp(&other.specificity), Verdict::Specificity),
            (self.root.cmp(&other.root), Verdict::Proximity),
            (self.order.cmp(&other.order), Verdict::Order),
        ];
        steps.into_iter().find(|step| step.0.is_ne()).unwrap_or((Ordering::Equal, Verdict::Wins))
    }

    fn describe(&self, winner: Option<&Contender>) -> CascadedDeclaration {
        let surroundings = &self.block.surroundings;
        let verdict = match winner.map(|winner| self.compare(winner)) {
            _ if !self.facts.is_accepted => Verdict::Rejected,
            Some((Ordering::Less | Ordering::Equal, verdict)) => verdict,
            _ => Verdict::Undecided,
        };
        let important = self.facts.declaration.important;
        let value = tidy(self.entry.value);
        let plain = value.rsplit_once('!').filter(|_| important).map_or(&*value, |it| it.0);
        CascadedDeclaration {
            verdict,
            name: self.entry.name.into(),
            value: plain.trim_end().into(),
            important,
            file: self.block.file.to_string(),
            line: self.entry.line,
            selector: surroundings.selectors.get(self.selector).cloned(),
            specificity: self.specificity.0,
            layer: surroundings.layer_name.as_deref().map(Into::into),
            container: surroundings.container.as_deref().map(Into::into),
        }
    }
}
