//! The parts of a stylesheet that the comments of PurgeCSS, Critters and Beasties protect.

use std::ops::Range;

use crate::syntax::{Contents, Item, PurgeDirective, Scanner};

/// Byte ranges of the source, in order and apart.
#[derive(Default)]
pub(crate) struct Ignored(Vec<Range<usize>>);

impl Ignored {
    /// What is never purged.
    pub fn find(source: &str) -> Ignored {
        if !PurgeDirective::may_be_in(source) {
            return Ignored::default();
        }
        Ignored::of(protected_ranges(source, PurgeDirective::of))
    }

    /// What is always critical.
    pub fn find_critical(source: &str) -> Ignored {
        if !PurgeDirective::critical_may_be_in(source) {
            return Ignored::default();
        }
        Ignored::of(protected_ranges(source, PurgeDirective::of_critical))
    }

    fn of(mut ranges: Vec<Range<usize>>) -> Ignored {
        ranges.sort_by_key(|range| range.start);
        ranges.dedup_by(|later, earlier| {
            let overlaps = later.start <= earlier.end;
            if overlaps {
                earlier.end = earlier.end.max(later.end);
            }
            overlaps
        });
        Ignored(ranges)
    }

    pub fn contains(&self, at: u32) -> bool {
        let at = at as usize;
        let index = self.0.partition_point(|range| range.end <= at);
        self.0.get(index).is_some_and(|range| range.contains(&at))
    }
}

fn protected_ranges(source: &str, read: fn(&str) -> Option<PurgeDirective>) -> Vec<Range<usize>> {
    let mut scanner = Scanner::new(source, Contents::Rules);
    let mut ranges = Vec::new();
    // Where each open rule starts, and whether it is protected.
    let mut open: Vec<(usize, bool)> = Vec::new();
    let mut stretch_start = None;
    let mut protects_next = false;
    while let Ok(Some(item)) = scanner.next_item() {
        let is_protected = std::mem::take(&mut protects_next);
        match item {
            Item::Comment(span) => {
                protects_next = is_protected;
                match (read(&source[span.clone()]), open.last_mut()) {
                    (Some(PurgeDirective::Next), _) => protects_next = true,
                    (Some(PurgeDirective::Current), Some((_, is_protected))) => {
                        *is_protected = true
                    }
                    (Some(PurgeDirective::Start), _) => _ = stretch_start.get_or_insert(span.start),
                    (Some(PurgeDirective::End), _) => {
                        ranges.extend(stretch_start.take().map(|start| start..span.end))
                    }
                    _ => {}
                }
            }
            Item::Rule { prelude } => open.push((prelude.start, is_protected)),
            Item::AtRule { name, has_block: true, .. } => open.push((name.start - 1, is_protected)),
            Item::Close(end) => {
                ranges.extend(open.pop().filter(|rule| rule.1).map(|(start, _)| start..end.end))
            }
            Item::Declaration { span, .. } if is_protected => ranges.push(span),
            _ => {}
        }
    }
    ranges.extend(stretch_start.map(|start| start..source.len()));
    ranges
}
