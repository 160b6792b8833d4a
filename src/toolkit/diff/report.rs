//! Words what the comparison found, with the lines and the spelling of the sources.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::compare::Findings;
use super::layers::Siblings;
use super::settings::{Role, UNKNOWN_SHARE, share_of, take_apart};
use super::writes::{Shared, Side, Write};
use super::{Difference, DifferenceKind, Occurrence, load};
use crate::diagnostic::Locator;
use crate::knowledge::shorthands::words_to_string;
use crate::limits::MAX_LISTED_DIFFERENCES;
use crate::model::{PropertyId, walk};
use crate::syntax::{RawDeclaration, RawShape, split_words, without_ignore_comments};

const OTHER_BROWSERS: &str = "a browser may accept or apply only one of the two";
const OTHER_RULES_BEFORE: &str = "other rules come before it, which decide whether it counts";
const UNPROVEN_ORDER: &str = "too much has moved to prove this and later changes of order harmless";
const LAYER_ORDER: &str = "the layers are first named in this order, or under other conditions";

/// A write before and after. One of the two may be missing.
type Pair<'a> = [Option<&'a Write>; 2];

pub(super) fn report(
    findings: &Findings,
    sides: &[Side; 2],
    shared: &Shared,
    texts: [&str; 2],
) -> Vec<Difference> {
    let Findings { unmatched, swaps, layers } = findings;
    if unmatched.iter().all(Vec::is_empty) && swaps.is_empty() && layers.is_empty() {
        return Vec::new();
    }
    let texts = texts.map(without_ignore_comments);
    let mut pairs = pair_up(unmatched, shared);
    let mut unlisted = pairs.len().saturating_sub(MAX_LISTED_DIFFERENCES);
    pairs.truncate(MAX_LISTED_DIFFERENCES);
    let sources = [0, 1].map(|side| {
        let moved = swaps.iter().flat_map(|it| [&it.winner_before[side], &it.winner_after[side]]);
        let writes = pairs.iter().filter_map(|pair| pair[side]).chain(moved).map(|it| it.at);
        Source::new(&texts[side], writes.chain(sides[side].layers.iter().map(|it| it.at)).collect())
    });
    let reporter = Reporter { shared, sources };
    let mut differences: Vec<_> = layers.iter().map(|it| reporter.layers(it)).collect();
    differences.extend(pairs.into_iter().map(|it| reporter.change(it)));
    let mut listed = FxHashSet::default();
    for swap in swaps {
        let ([own, _], [_, other]) = (&swap.winner_before, &swap.winner_after);
        if !listed.insert((own.at, own.target, other.at, other.target)) {
            continue;
        }
        if differences.len() >= MAX_LISTED_DIFFERENCES {
            unlisted += 1;
            continue;
        }
        let moved = |pair: &[Write; 2]| {
            reporter.difference(DifferenceKind::Reordered, pair.each_ref().map(Some))
        };
        differences.push(Difference {
            note: (!swap.is_proven).then(|| UNPROVEN_ORDER.into()),
            rival: Some(moved(&swap.winner_after).into()),
            ..moved(&swap.winner_before)
        });
    }
    let mut groups: IndexMap<_, Vec<_>, FxBuildHasher> = IndexMap::default();
    for difference in differences {
        let key = (difference.conditions.clone(), difference.selector.clone());
        groups.entry(key).or_default().push(difference);
    }
    let mut differences: Vec<_> = groups.into_values().flatten().collect();
    if let Some(last) = differences.last_mut().filter(|_| unlisted > 0) {
        let own = last.note.take().map_or_else(String::new, |note| note + "; ");
        last.note = Some(format!(
            "{own}{unlisted} more are not listed, past the limit of {MAX_LISTED_DIFFERENCES}"
        ));
    }
    differences
}

/// Joins what was removed with what was added for the same selector and property, last with last.
fn pair_up<'a>([removed, added]: &'a [Vec<Write>; 2], shared: &Shared) -> Vec<Pair<'a>> {
    let key = |write: &Write| (write.place, write.target, shared.setting(write).property);
    let mut candidates: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (index, write) in added.iter().enumerate() {
        candidates.entry(key(write)).or_default().push(index);
    }
    let mut unpaired: Vec<_> = added.iter().map(Some).collect();
    let pair = |write| {
        let partner = candidates.get_mut(&key(write)).and_then(Vec::pop);
        [Some(write), partner.and_then(|index| unpaired[index].take())]
    };
    let mut pairs: Vec<Pair> = removed.iter().rev().map(pair).collect();
    pairs.reverse();
    pairs.extend(unpaired.into_iter().flatten().map(|write| [None, Some(write)]));

    // From `inset:0` to `inset:0 1px`, the top also differs in who accepts it. That goes unsaid.
    let declarations = |pair: &Pair| pair.map(|write| write.map(|it| (it.at, it.target)));
    let has_news = |pair: &Pair| !has_one_value(*pair, shared);
    let told: FxHashSet<_> = pairs.iter().filter(|it| has_news(it)).map(declarations).collect();
    pairs.retain(|pair| has_news(pair) || !told.contains(&declarations(pair)));
    pairs
}

fn has_one_value(pair: Pair, shared: &Shared) -> bool {
    let [Some(a), Some(b)] = pair.map(|write| write.map(|it| shared.setting(it))) else {
        return false;
    };
    (a.value, a.important) == (b.value, b.important)
}

struct Source<'a> {
    /// The line and the column of each offset that is reported.
    places: FxHashMap<u32, (usize, usize)>,
    declarations: FxHashMap<u32, RawDeclaration<'a>>,
}

impl<'a> Source<'a> {
    fn new(text: &'a str, mut offsets: Vec<u32>) -> Self {
        offsets.sort_unstable();
        offsets.dedup();
        let mut locator = Locator::new(text);
        let places: FxHashMap<_, _> =
            offsets.into_iter().map(|at| (at, locator.locate(at as usize))).collect();
        let (parsed, mut declarations) =
            (load::parse(text).unwrap_or_default(), FxHashMap::default());
        walk(&parsed.rules, &mut |rule| {
            let raw = |index: u32| parsed.declarations[index as usize];
            let reported = rule.declarations().iter().filter(|it| places.contains_key(&it.at));
            declarations.extend(reported.map(|it| (it.at, raw(it.id.0))));
        });
        Source { places, declarations }
    }

    fn occurrence(&self, at: u32, value: String, shorthand: Option<String>) -> Occurrence {
        let (line, column) = self.places.get(&at).copied().unwrap_or_default();
        Occurrence { line, column, value, shorthand }
    }
}

struct Reporter<'a> {
    shared: &'a Shared<'a>,
    sources: [Source<'a>; 2],
}

impl Reporter<'_> {
    fn change(&self, pair: Pair) -> Difference {
        let [Some(before), Some(after)] = pair else {
            let is_added = pair[0].is_none();
            let kind = if is_added { DifferenceKind::Added } else { DifferenceKind::Removed };
            return self.difference(kind, pair);
        };
        let (before, after) = (self.shared.setting(before), self.shared.setting(after));
        let note = match before.role {
            Role::Barrier if before.origin == after.origin => Some(OTHER_RULES_BEFORE),
            _ => has_one_value(pair, self.shared).then_some(OTHER_BROWSERS),
        };
        Difference { note: note.map(Into::into), ..self.difference(DifferenceKind::Changed, pair) }
    }

    fn difference(&self, kind: DifferenceKind, pair: Pair) -> Difference {
        let (names, write) = (&self.shared.names, pair[0].or(pair[1]));
        let outer = |place: u32| self.shared.places[place as usize].outer;
        let heads = std::iter::successors(write.and_then(|it| outer(it.place)), |it| outer(it.0));
        let mut conditions: Vec<String> = heads.map(|(_, head)| names.text(head).into()).collect();
        conditions.reverse();
        let [before, after] = [0, 1].map(|side| pair[side].map(|it| self.occurrence(it, side)));
        Difference {
            kind,
            conditions,
            selector: write.map_or("", |it| names.text(it.label)).into(),
            property: write.map_or("", |it| names.text(self.shared.setting(it).property)).into(),
            before,
            after,
            note: None,
            rival: None,
        }
    }

    fn occurrence(&self, write: &Write, side: usize) -> Occurrence {
        let (source, setting) = (&self.sources[side], self.shared.setting(write));
        let [property, origin] =
            [setting.property, setting.origin].map(|it| self.shared.names.text(it));
        let Some(&RawDeclaration { text, shape: RawShape::Pair { name_end, colon }, .. }) =
            source.declarations.get(&write.at).filter(|_| !property.is_empty())
        else {
            return source.occurrence(write.at, origin.into(), None);
        };
        let (name, mut value) = (&text[..name_end as usize], &text[colon as usize + 1..]);
        if setting.important {
            value = value.rsplit_once('!').map_or(value, |(value, _)| value);
        }
        let shorthand = PropertyId::from_name(name).filter(|it| it.name() != property);
        let is_expanded = !self.shared.names.text(setting.value).starts_with(UNKNOWN_SHARE);
        let share = shorthand.filter(|_| is_expanded).and_then(|shorthand| {
            let (words, longhand) = (split_words(value)?, PropertyId::from_name(property)?);
            Some(words_to_string(&share_of(longhand, &words, &take_apart(shorthand, &words)?)))
        });
        let mut value = share.unwrap_or_else(|| value.trim_ascii().into());
        if setting.important {
            value.push_str(" !important");
        }
        source.occurrence(write.at, value, shorthand.map(|it| it.name().into()))
    }

    fn layers(&self, siblings: &Siblings) -> Difference {
        let [a, b] = siblings;
        let alike = a.iter().zip(b).take_while(|(a, b)| a.layer == b.layer).count();
        let [before, after] = [0, 1].map(|side| {
            let list = &siblings[side];
            let name = |layer| self.shared.layers.name(layer, &self.shared.names);
            let order: Vec<_> = list.iter().map(|it| name(it.layer)).collect();
            let first_unlike = list.get(alike).or(list.last())?;
            Some(self.sources[side].occurrence(first_unlike.at, order.join(", "), None))
        });
        Difference {
            kind: match (&before, &after) {
                (None, _) => DifferenceKind::Added,
                (_, None) => DifferenceKind::Removed,
                _ => DifferenceKind::Changed,
            },
            conditions: Vec::new(),
            selector: "@layer".into(),
            property: String::new(),
            note: (before.is_some() && after.is_some()).then(|| LAYER_ORDER.into()),
            before,
            after,
            rival: None,
        }
    }
}
