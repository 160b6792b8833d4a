//! A stylesheet as a flat list of texts with their source offsets, and the edits between two such lists.

use compact_str::{CompactString, format_compact};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::error::Error;
use crate::limits::EXPLAINED_ITEMS;
use crate::model::{DeclarationId, Placed, Rule, SelectorId, Stylesheet, walk};
use crate::options::Options;
use crate::syntax::{self, Contents, RawShape};

/// A selector, a declaration, or the head of an at-rule.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Item {
    at: u32,
    text: CompactString,
}

/// A rule without the rules in it.
#[derive(PartialEq, Eq, Hash)]
struct Block {
    heads: Vec<Item>,
    declarations: Vec<Item>,
    has_braces: bool,
    has_rules: bool,
}

pub(super) struct Snapshot {
    /// `None` past [`EXPLAINED_ITEMS`], so that the passes next to it are only summed up.
    blocks: Option<Vec<Block>>,
    /// The bytes of the whole text.
    pub size: usize,
    /// How many blocks end in a semicolon. It is known only for the source.
    pub last_semicolons: usize,
}

pub(super) struct Edit {
    pub at: u32,
    pub before: String,
    pub after: String,
    pub saved: i64,
}

impl Snapshot {
    /// The space around a declaration's colon counts as layout.
    pub fn of_source(source: &str, options: &Options) -> Result<Snapshot, Error> {
        let contents =
            if options.style_attribute { Contents::Declarations } else { Contents::Rules };
        let parsed = syntax::parse(source, contents, &|_, _| true)
            .map_err(|limit| Error::past_limit(source, limit))?;
        let declaration = |id: DeclarationId| {
            let raw = &parsed.declarations[id.0 as usize];
            let RawShape::Pair { name_end, colon } = raw.shape else { return raw.text.into() };
            let value = raw.text[colon as usize + 1..].trim_ascii();
            format_compact!("{}:{value}", &raw.text[..name_end as usize])
        };
        let selector = |id: SelectorId| parsed.selectors[id.0 as usize].text.into();
        let ends_in_semicolon = |run: &[Placed<DeclarationId>]| {
            let end = |it: &Placed<DeclarationId>| {
                it.at as usize + parsed.declarations[it.id.0 as usize].text.len()
            };
            let last = run
                .iter()
                .rfind(|it| parsed.declarations[it.id.0 as usize].shape != RawShape::Comment);
            let rest = last.and_then(|it| source.get(end(it)..)).unwrap_or_default();
            usize::from(rest.trim_ascii_start().starts_with(';'))
        };
        let last_run = |rules: &[Rule]| match rules.last() {
            Some(Rule::Declarations(run)) => ends_in_semicolon(run),
            _ => 0,
        };
        let mut last_semicolons = last_run(&parsed.rules);
        walk(&parsed.rules, &mut |rule| {
            last_semicolons += match rule {
                Rule::Style(rule) if rule.nested.is_empty() => {
                    ends_in_semicolon(&rule.declarations)
                }
                _ => last_run(rule.children()),
            };
        });
        let blocks = blocks_of(&parsed.rules, source.len(), selector, declaration);
        Ok(Snapshot { blocks, size: source.len(), last_semicolons })
    }

    pub fn of_sheet(sheet: &Stylesheet, size: usize) -> Snapshot {
        let selector = |id| sheet.selectors[id].text.clone();
        let declaration = |id| sheet.declarations[id].text.clone();
        Snapshot {
            blocks: blocks_of(&sheet.rules, size, selector, declaration),
            size,
            last_semicolons: 0,
        }
    }

    /// `merges_groups` says that a group rule which is gone has joined another.
    pub fn edits_to(&self, next: &Snapshot, merges_groups: bool) -> Vec<Edit> {
        let mut edits = Vec::new();
        let (Some(own), Some(next)) = (&self.blocks, &next.blocks) else { return edits };
        for [before, after] in related(unshared(own, next)) {
            let size = |blocks: &[&Block]| blocks.iter().map(|it| it.size()).sum::<i64>();
            let text = |blocks: &[&Block]| blocks.iter().map(|it| it.text()).collect::<String>();
            let saved = size(&before) - size(&after);
            let at = before.iter().chain(&after).flat_map(|it| it.offsets()).min().unwrap_or(0);
            match (&before[..], &after[..]) {
                ([old], [new]) if old.has_braces == new.has_braces => {
                    edits.extend(edits_within(old, new, saved));
                }
                ([group], []) if merges_groups && group.has_rules => {
                    let after = group.text();
                    edits.push(Edit { at, before: after.repeat(2), after, saved });
                }
                _ => edits.push(Edit { at, before: text(&before), after: text(&after), saved }),
            }
        }
        edits
    }
}

fn count_items(rules: &[Rule]) -> usize {
    let mut count = 0;
    walk(rules, &mut |rule| {
        let heads = if let Rule::Style(rule) = rule { rule.selectors.len() } else { 1 };
        count += 1 + heads + rule.declarations().len();
    });
    count
}

fn blocks_of(
    rules: &[Rule],
    size: usize,
    selector: impl Fn(SelectorId) -> CompactString,
    declaration: impl Fn(DeclarationId) -> CompactString,
) -> Option<Vec<Block>> {
    if count_items(rules) > EXPLAINED_ITEMS.for_input(size) {
        return None;
    }
    let mut blocks = Vec::new();
    walk(rules, &mut |rule| {
        let (heads, has_braces) = match rule {
            Rule::Style(rule) => {
                let list =
                    rule.selectors.iter().map(|it| Item { at: it.at, text: selector(it.id) });
                (list.collect(), true)
            }
            Rule::Declarations(_) => (Vec::new(), false),
            Rule::At(rule) => {
                let space = if rule.space_before_prelude { " " } else { "" };
                let end = if rule.body.is_some() { "" } else { ";" };
                let prelude = rule.prelude.text().trim_ascii();
                let text = format_compact!("@{}{space}{prelude}{end}", rule.name);
                (vec![Item { at: rule.at, text }], rule.body.is_some())
            }
            Rule::Text(_, text, at) => (vec![Item { at: *at, text: text.clone() }], false),
        };
        let run = rule.declarations().iter().map(|it| Item { at: it.at, text: declaration(it.id) });
        let has_rules = !rule.children().is_empty();
        blocks.push(Block { heads, declarations: run.collect(), has_braces, has_rules });
    });
    Some(blocks)
}

impl Block {
    fn offsets(&self) -> impl Iterator<Item = u32> {
        self.heads.iter().chain(&self.declarations).map(|item| item.at)
    }

    fn own_text(&self, inner_rules: &str) -> String {
        let (heads, declarations) = (join(&self.heads, ','), join(&self.declarations, ';'));
        let [open, close] = if self.has_braces { ["{", "}"] } else { ["", ""] };
        [&heads, open, &declarations, inner_rules, close].concat()
    }

    fn text(&self) -> String {
        self.own_text(if self.has_rules { "…" } else { "" })
    }

    fn size(&self) -> i64 {
        self.own_text("").len() as i64
    }
}

/// No separator follows a comment.
fn join<'a>(items: impl IntoIterator<Item = &'a Item>, separator: char) -> String {
    let (mut text, mut owed) = (String::new(), None);
    for item in items {
        text.extend(owed);
        text.push_str(&item.text);
        owed = Some(separator).filter(|_| !item.text.starts_with("/*"));
    }
    text
}

/// What each list has more often than the other, in its order.
fn unshared<'a, T: Eq + std::hash::Hash>(before: &'a [T], after: &'a [T]) -> [Vec<&'a T>; 2] {
    if before == after {
        return [Vec::new(), Vec::new()];
    }
    [(before, after), (after, before)].map(|(own, other)| {
        let mut counts: FxHashMap<&T, usize> = FxHashMap::default();
        other.iter().for_each(|entry| *counts.entry(entry).or_default() += 1);
        let is_own = |entry: &&'a T| {
            counts.get_mut(entry).filter(|count| **count > 0).map(|count| *count -= 1).is_none()
        };
        own.iter().filter(is_own).collect()
    })
}

/// Groups the blocks that have a source offset in common, directly or through others.
fn related(sides: [Vec<&Block>; 2]) -> impl Iterator<Item = [Vec<&Block>; 2]> {
    let blocks: Vec<_> =
        (0..2).flat_map(|side| sides[side].iter().map(move |&it| (side, it))).collect();
    let mut leaders: Vec<usize> = (0..blocks.len()).collect();
    let leader_of = |leaders: &mut [usize], mut index: usize| {
        while leaders[index] != index {
            leaders[index] = leaders[leaders[index]];
            index = leaders[index];
        }
        index
    };
    let mut first_with_offset = FxHashMap::default();
    for (index, (_, block)) in blocks.iter().enumerate() {
        for at in block.offsets() {
            let other = leader_of(&mut leaders, *first_with_offset.entry(at).or_insert(index));
            let own = leader_of(&mut leaders, index);
            leaders[own] = other;
        }
    }
    let mut groups: IndexMap<usize, [Vec<&Block>; 2], FxBuildHasher> = IndexMap::default();
    for (index, (side, block)) in blocks.into_iter().enumerate() {
        groups.entry(leader_of(&mut leaders, index)).or_default()[side].push(block);
    }
    groups.into_values()
}

/// The edits in a rule that stays one rule. Together they save `saved` bytes.
fn edits_within(before: &Block, after: &Block, saved: i64) -> Vec<Edit> {
    let mut edits = Vec::new();
    let lists =
        [(&before.heads, &after.heads, ','), (&before.declarations, &after.declarations, ';')];
    for (old, new, separator) in lists {
        let mut add = |old: &[&Item], new: &[&Item]| {
            let size =
                |items: &[&Item]| items.iter().map(|it| it.text.len() as i64 + 1).sum::<i64>();
            let at = old.first().or(new.first()).map_or(0, |item| item.at);
            let [before, after] = [old, new].map(|items| join(items.iter().copied(), separator));
            edits.push(Edit { at, before, after, saved: size(old) - size(new) });
        };
        let [old, new] = unshared(old, new);
        if old.iter().map(|it| it.at).eq(new.iter().map(|it| it.at)) {
            old.iter().zip(&new).for_each(|(&old, &new)| add(&[old], &[new]));
        } else if old.is_empty() || new.is_empty() {
            old.iter().for_each(|&old| add(&[old], &[]));
            new.iter().for_each(|&new| add(&[], &[new]));
        } else {
            add(&old, &new);
        }
    }
    // The last entry of a list has no separator.
    let listed: i64 = edits.iter().map(|edit| edit.saved).sum();
    edits.last_mut().into_iter().for_each(|last| last.saved += saved - listed);
    edits
}
