//! Drops the declarations that no target reads, and the prefixed ones beside a twin that serves every
//! target that reads them: `-webkit-transform:none;transform:none` becomes `transform:none`.
//!
//! A prefixed declaration with no twin in its block stays. So does one that comes after its twin
//! with another value, since it wins there.

use rustc_hash::FxHashMap;

use super::font_sources::drop_needless_sources;
use super::unread::{is_unread, support_of};
use crate::cascade::may_overlap;
use crate::knowledge::Vendor;
use crate::model::{
    AtRuleKind, Declaration, DeclarationId, DeclarationKind, Declarations, Fact, PropertyId, Rule,
    Scope, Stylesheet, Table, Validity, walk_mut,
};
use crate::passes::declarations::transition_lists::TransitionLists;
use crate::passes::{Context, Pass, declare};
use crate::syntax::split_words;

/// How many declarations away a twin may stand. That keeps the time linear.
const REACH: usize = 64;

pub(super) fn drop_needless_declarations(sheet: &mut Stylesheet, context: &Context) {
    let table = &mut sheet.declarations;
    if context.runs(Pass::OtherBrowsers) {
        let unread: Vec<_> =
            table.entries().iter().map(|it| is_unread(it, context.targets())).collect();
        walk_mut(&mut sheet.rules, &mut |rule| match rule {
            Rule::At(rule) if rule.kind == AtRuleKind::FontFace => {
                let blocks = rule.body.iter_mut().flatten().filter_map(Rule::declarations_mut);
                blocks.for_each(|block| drop_needless_sources(block, table, context));
            }
            _ => {
                let Some(block) = rule.declarations_mut() else { return };
                block.retain(|placed| unread.get(placed.id.0 as usize) != Some(&true));
            }
        });
    }
    if context.runs(Pass::Prefixes) {
        let may_shorten_transitions = TransitionLists::of(table).longhands.is_empty();
        let mut twins =
            Twins { table, context, served: FxHashMap::default(), may_shorten_transitions };
        walk_mut(&mut sheet.rules, &mut |rule| {
            let Some(block) = rule.declarations_mut() else { return };
            let all = || block.iter().map(|placed| &twins.table[placed.id]);
            // The condition of a template may stand between two declarations.
            if all().any(|it| it.vendor_specific)
                && all().all(|it| it.kind != DeclarationKind::Verbatim)
            {
                twins.drop_from(block);
            }
        });
    }
}

struct Twins<'a> {
    table: &'a mut Table<Declaration>,
    context: &'a Context<'a>,
    /// Whether each target that reads the first also reads the second.
    served: FxHashMap<(DeclarationId, DeclarationId), bool>,
    /// No `transition-delay:1s,2s` or the like pairs its entries with those of a `transition`.
    may_shorten_transitions: bool,
}

impl Twins<'_> {
    fn drop_from(&mut self, block: &mut Declarations) {
        let mut is_dropped = vec![false; block.len()];
        for index in 0..block.len() {
            if self.table[block[index].id].vendor_specific {
                is_dropped[index] = self.has_twin(block, index, &is_dropped);
            }
        }
        let mut verdicts = is_dropped.into_iter();
        block.retain(|_| verdicts.next() != Some(true));
        for placed in block.iter_mut().filter(|_| self.may_shorten_transitions) {
            if let Some(shorter) = without_twin_transitions(&self.table[placed.id], self.context) {
                placed.id = self.table.intern(shorter);
            }
        }
    }

    fn has_twin(&mut self, block: &Declarations, index: usize, is_dropped: &[bool]) -> bool {
        let id = block[index].id;
        let own = &self.table[id];
        let Some(standard) = standard_property(own) else { return false };
        let is_twin = |twin: &Declaration| {
            (twin.property() == Some(standard) || twin.name() == own.name())
                && twin.important >= own.important
                && !(twin.important && twin.scope == Scope::Keyframe)
        };
        let later = block[index + 1..].iter().take(REACH).filter(|it| is_twin(&self.table[it.id]));
        let earlier =
            (0..index).rev().take(REACH).filter(|&at| !is_dropped[at]).map(|at| &block[at]);
        let restated = { earlier }
            .find(|placed| may_overlap(self.table[placed.id].footprint, own.footprint))
            .filter(|placed| {
                is_twin(&self.table[placed.id]) && restates(own, &self.table[placed.id])
            });
        later.chain(restated).any(|twin| {
            let serves = || serves_every_reader(own, &self.table[twin.id], self.context);
            *self.served.entry((id, twin.id)).or_insert_with(serves)
        })
    }
}

/// The property that overrides this declaration in the browsers that know both.
fn standard_property(declaration: &Declaration) -> Option<PropertyId> {
    if !matches!(declaration.scope, Scope::Style | Scope::Keyframe) {
        return None;
    }
    match declaration.property() {
        // These do more than the properties that they are named after.
        Some(own @ (PropertyId::WEBKIT_BORDER_IMAGE | PropertyId::WEBKIT_LINE_CLAMP)) => Some(own),
        Some(own) => own.unprefixed().or(Some(own)),
        None => PropertyId::from_name(Vendor::split(declaration.name())?.1),
    }
}

/// Whether a prefixed declaration says just what `twin` says.
fn restates(own: &Declaration, twin: &Declaration) -> bool {
    let reads_values_otherwise = match own.property() {
        Some(PropertyId::WEBKIT_BACKGROUND_SIZE | PropertyId::MOZ_BORDER_IMAGE) => true,
        Some(PropertyId::WEBKIT_BORDER_RADIUS) => own.substituted || own.facts.has(Fact::Several),
        _ => false,
    };
    own.value() == twin.value() && !reads_values_otherwise
}

fn serves_every_reader(own: &Declaration, twin: &Declaration, context: &Context) -> bool {
    let targets = context.targets();
    let vendor = Vendor::split(own.name()).map(|(vendor, _)| vendor);
    // A browser may parse the standard name and yet do less with it.
    let is_called_for = vendor.is_some_and(|vendor| targets.need_prefix(vendor, twin.name()));
    let readers =
        support_of(own).or(own.property().map(PropertyId::support)).or(vendor.map(Vendor::readers));
    !is_called_for
        && readers.zip(support_of(twin)).is_some_and(|(own, twin)| !targets.may_need(own, twin))
}

/// `transition:transform 1s,-webkit-transform 1s` without its last entry.
fn without_twin_transitions(declaration: &Declaration, context: &Context) -> Option<Declaration> {
    let is_candidate = declaration.vendor_specific
        && declaration.property() == Some(PropertyId::TRANSITION)
        && declaration.validity == Validity::Supported
        && !declaration.substituted;
    let words = is_candidate.then(|| split_words(declaration.value()))??;
    let mut entries: Vec<&[&str]> = words.split(|&word| word == ",").take(REACH).collect();
    let count = entries.len();
    let targets = context.targets();
    // Only from the end, since another rule's list of delays or durations goes by position.
    while let Some(([name, timing @ ..], others)) =
        entries.split_last().map(|(it, rest)| (*it, rest))
        && let Some((vendor, plain)) = Vendor::split(name)
        && let Some(standard) = PropertyId::from_name(plain)
        && targets.all_accept(standard.support())
        && !targets.need_prefix(vendor, plain)
        && others
            .iter()
            .rfind(|other| other.first() == Some(&plain))
            .is_some_and(|it| it[1..] == *timing)
        && !others.iter().any(|other| {
            other.first().is_none_or(|it| {
                !it.starts_with(char::is_alphabetic) && !it.starts_with('-') || *it == "all"
            })
        })
    {
        entries.pop();
    }
    (entries.len() < count && count < REACH).then(|| {
        let entries: Vec<_> = entries.iter().map(|entry| entry.join(" ")).collect();
        let importance = if declaration.important { Declaration::IMPORTANT } else { "" };
        declare("transition", &(entries.join(",") + importance), declaration.scope, context)
    })
}
