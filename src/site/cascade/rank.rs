//! Ranks the declarations that match one element, longhand by longhand.

use std::borrow::Cow;
use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::collect::{Block, Entry, Facts, tidy};
use super::longhands::Flow;
use super::{CascadedDeclaration, CascadedProperty, Verdict};
use crate::model::escapes::unescape;
use crate::model::{DeclarationKind, Fact, PropertyId, Specificity};
use crate::passes::Context;
use crate::site::document::ElementId;
use crate::site::matching::{Caches, Matcher};

/// The most declarations that are listed for one property, besides a winner that comes after them.
pub(super) const MOST_PER_PROPERTY: usize = 2000;
/// The most that are listed for one element.
const MOST_PER_ELEMENT: usize = 75_000;
/// So much of a declaration's selector, layer and container counts as one more.
const BYTES_PER_DECLARATION: usize = 256;

/// A declaration that matches.
#[derive(Clone, Copy)]
pub(super) struct Contender<'a> {
    block: &'a Block<'a>,
    entry: &'a Entry<'a>,
    line: u32,
    facts: &'a Facts,
    /// The most specific of the block's selectors that match.
    selector: u32,
    specificity: Specificity,
    /// The root of its `@scope`. A later element is nearer.
    root: Option<ElementId>,
    order: u32,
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
        let best = match block.list() {
            Some(list) => (list.selectors.iter().enumerate())
                .filter_map(|(index, selector)| {
                    let root = list.root_of_match(selector, matcher, id, caches)?;
                    (selector.pseudo_element() == pseudo_element)
                        .then(|| (selector.specificity(), root, Reverse(index as u32)))
                })
                .max(),
            None => pseudo_element.is_empty().then_some(Default::default()),
        };
        let Some((specificity, root, Reverse(selector))) = best else { continue };
        for (entry, line) in &block.entries {
            let (facts, line, order) = (entry.facts(context), *line as u32, found.len() as u32);
            found.push(Contender { block, entry, line, facts, selector, specificity, root, order });
        }
    }
    found.sort_unstable_by(|a, b| b.compare(a).0);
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

/// The contenders for one longhand that are listed.
#[derive(Default)]
struct Shortlist {
    ranks: Vec<usize>,
    winner: Option<usize>,
    /// One of them does more than reset it.
    is_set: bool,
    is_cut_short: bool,
}

impl Shortlist {
    /// To be called from the highest rank down.
    fn enter(&mut self, rank: usize, contender: &Contender) {
        if self.ranks.last() == Some(&rank) {
            return;
        }
        let wins = self.winner.is_none() && contender.applies();
        if wins {
            self.winner = Some(rank);
        }
        if wins || self.ranks.len() < MOST_PER_PROPERTY {
            self.ranks.push(rank);
        } else {
            self.is_cut_short = true;
        }
    }

    fn joined(&self, other: &Shortlist, contenders: &[Contender]) -> Shortlist {
        let mut ranks = [&self.ranks[..], &other.ranks].concat();
        ranks.sort_unstable();
        let is_cut_short = self.is_cut_short || other.is_cut_short;
        let mut joined = Shortlist { is_cut_short, ..Shortlist::default() };
        ranks.into_iter().for_each(|rank| joined.enter(rank, &contenders[rank]));
        joined
    }
}

/// The properties in the order of their names, with custom ones last, and whether a list is cut short.
/// The error is the message of a limit.
pub(super) fn properties(
    contenders: &[Contender],
    flow: Flow,
) -> Result<(Vec<CascadedProperty>, bool), String> {
    let past_limit = || format!("its cascade is past the limit of {MOST_PER_ELEMENT} declarations");
    let mut shortlists: BTreeMap<(bool, Cow<str>), Shortlist> = BTreeMap::new();
    let (mut alls, mut physical) = (Shortlist::default(), FxHashMap::default());
    for (rank, contender @ Contender { facts, entry, .. }) in contenders.iter().enumerate() {
        let mut enter = |is_custom, name, is_reset: bool| {
            let shortlist = shortlists.entry((is_custom, name)).or_default();
            shortlist.enter(rank, contender);
            shortlist.is_set |= !is_reset;
        };
        match facts.declaration.kind {
            DeclarationKind::Property(PropertyId::ALL) => alls.enter(rank, contender),
            DeclarationKind::Property(_) => {
                for &(longhand, is_reset) in &facts.longhands {
                    let own = physical.entry(longhand).or_insert_with(|| flow.physical(longhand));
                    enter(false, own.name().into(), is_reset);
                }
            }
            _ => {
                let name = unescape(entry.name);
                enter(name.starts_with("--"), name, false)
            }
        }
        if shortlists.len() > MOST_PER_ELEMENT {
            return Err(past_limit());
        }
    }
    if !alls.ranks.is_empty() {
        shortlists
            .insert((false, "all".into()), Shortlist { is_set: true, ..Shortlist::default() });
    }
    let (mut properties, mut is_cut_short, mut count) = (Vec::new(), false, 0);
    for ((_, name), mut shortlist) in shortlists.into_iter().filter(|(_, it)| it.is_set) {
        if PropertyId::from_name(&name).is_some() && !matches!(&*name, "direction" | "unicode-bidi")
        {
            shortlist = shortlist.joined(&alls, contenders);
        }
        is_cut_short |= shortlist.is_cut_short;
        let winner = shortlist.winner.map(|rank| &contenders[rank]);
        let mut declarations = Vec::with_capacity(shortlist.ranks.len());
        for rank in shortlist.ranks {
            let it = contenders[rank].describe(winner);
            let texts = [&it.selector, &it.layer, &it.container].into_iter().flatten();
            count += 1 + texts.map(String::len).sum::<usize>() / BYTES_PER_DECLARATION;
            if count > MOST_PER_ELEMENT {
                return Err(past_limit());
            }
            declarations.push(it);
        }
        properties.push(CascadedProperty { name: name.into(), declarations });
    }
    Ok((properties, is_cut_short))
}

impl Contender<'_> {
    fn applies(&self) -> bool {
        self.facts.is_accepted && self.block.surroundings.container.is_none()
    }

    /// How it stands against `other`, and which step of the cascade decides that.
    fn compare(&self, other: &Contender) -> (Ordering, Verdict) {
        let is_important = self.facts.declaration.important;
        // Rules that are directly in a layer come after its sublayers.
        let [own, others] = [&self.block.surroundings, &other.block.surroundings]
            .map(|it| it.layer.iter().chain(&[usize::MAX]));
        let by_layer = own.cmp(others);
        let steps = [
            (is_important.cmp(&other.facts.declaration.important), Verdict::Importance),
            (
                self.block.list().is_none().cmp(&other.block.list().is_none()),
                Verdict::StyleAttribute,
            ),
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
            line: self.line as usize,
            selector: surroundings.selector(self.selector as usize),
            specificity: self.specificity.0,
            layer: surroundings.layer_name.as_deref().map(Into::into),
            container: surroundings.container.as_deref().map(Into::into),
        }
    }
}
