//! Finds the rules that follow a pattern, such as `.m-1{margin:1px}.p-1{padding:1px}.m-2{…}.p-2{…}`.
//!
//! Brotli spends a few bits on each: it copies an earlier one from the same distance as the last time,
//! and fits its codes to that. The search's model has no such codes, and takes breaking the pattern for a gain.

use std::hash::Hasher;

use rustc_hash::FxHashMap;

use super::outline::{Piece, Shape};
use crate::model::{Declaration, Rule, Table, WideHasher, walk};

/// How many rules in a row make a pattern.
const RUN: usize = 3;

/// Marks the runs of pieces whose properties come in that order at least `fewest_repeats` times.
pub(super) fn mark(pieces: &mut [Piece], table: &Table<Declaration>, fewest_repeats: usize) {
    let forms: Vec<u64> = pieces.iter().map(|piece| form_of(piece, table)).collect();
    let mut counts = FxHashMap::<&[u64], usize>::default();
    forms.windows(RUN).for_each(|run| *counts.entry(run).or_default() += 1);
    for (start, run) in forms.windows(RUN).enumerate() {
        if counts[run] >= fewest_repeats {
            pieces[start..start + RUN].iter_mut().for_each(|piece| piece.is_in_series = true);
        }
    }
}

/// A hash of the names of its properties, and of how many selectors it has.
fn form_of(piece: &Piece, table: &Table<Declaration>) -> u64 {
    let mut hasher = WideHasher::default();
    if let Shape::Rule(rule) = &piece.shape {
        walk(std::slice::from_ref(rule), &mut |rule| {
            rule.declarations().iter().for_each(|it| hasher.write(table[it.id].name().as_bytes()));
            if let Rule::Style(rule) = rule {
                hasher.write(&(rule.selectors.len() as u64).to_le_bytes());
            }
        });
    }
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use super::super::outline::Outline;
    use crate::options::Options;
    use crate::pipeline::{Job, load};

    #[test]
    fn marks_a_series_and_not_the_rules_around_it() {
        let series: String =
            (1..=4).map(|n| format!(".m{n}{{margin:{n}px}}.p{n}{{padding:{n}px}}")).collect();
        let (css, options) = (format!("a{{top:0}}{series}b{{margin:0;top:0}}"), Options::default());
        let sheet = load(&css, &options, Job::default()).unwrap().sheet;
        let mut pieces = Outline::new(sheet.rules, 0).pieces;
        super::mark(&mut pieces, &sheet.declarations, 3);
        let marks: String =
            pieces.iter().map(|it| if it.is_in_series { 's' } else { '-' }).collect();
        assert_eq!(marks, "-ssssssss-");
    }
}
