//! Splits the parsing of a large stylesheet over the cores.
//!
//! Where top-level rules end is only guessed. A stretch counts if the one before it ends exactly at its
//! start, so the result is that of one parser reading all.

use std::ops::Range;

use rayon::prelude::*;

use super::Parsed;
use super::problem::Problem;
use crate::limits::PastLimit;
use crate::model::{DeclarationId, Rule, walk_mut};

const SHORTEST_STRETCH: usize = 64 << 10;

pub(super) struct Stretch<'a> {
    pub parsed: Parsed<'a>,
    /// The first sign of Sass or Less.
    pub preprocessor: Option<Problem>,
    pub end: usize,
}

/// Zero, and offsets just after a `}` that opens its line, or else one at which the braces are even.
pub(super) fn guess_starts(source: &str) -> Vec<usize> {
    let mut starts = vec![0];
    if source.len() < 2 * SHORTEST_STRETCH {
        return starts;
    }
    let count = rayon::current_num_threads().min(source.len() / SHORTEST_STRETCH);
    let (length, finder) = (source.len() / count, memchr::memmem::Finder::new("\n}"));
    for from in (1..count).map(|index| index * length) {
        let (before, after) = source.as_bytes().split_at(from);
        let ahead = finder.find(&after[..length / 2]);
        let nearer = from - ahead.unwrap_or(length / 2);
        let behind = memchr::memmem::rfind(&before[nearer..], b"\n}").map(|found| nearer + found);
        let own_line = behind.or(ahead.map(|found| from + found)).map(|found| found + 2);
        let last = starts[starts.len() - 1];
        let start = own_line.or_else(|| even_braces(source, last, from..from + length / 2));
        starts.extend(start.filter(|&start| start > last));
    }
    starts
}

/// The first offset in `range` that follows a `}`, with as many `{` as `}` between `top_level` and it.
fn even_braces(source: &str, top_level: usize, range: Range<usize>) -> Option<usize> {
    let before = source.as_bytes().get(top_level..range.start)?;
    let [open, closed] = [b'{', b'}'].map(|brace| memchr::memchr_iter(brace, before).count());
    let mut depth = open.checked_sub(closed)?;
    let ahead = &source.as_bytes()[range.clone()];
    for at in memchr::memchr2_iter(b'{', b'}', ahead) {
        depth = if ahead[at] == b'{' { depth + 1 } else { depth.checked_sub(1)? };
        if depth == 0 {
            return Some(range.start + at + 1);
        }
    }
    None
}

/// `parse_from` takes an index into `starts`.
pub(super) fn parse_and_join<'a>(
    starts: &[usize],
    parse_from: impl Fn(usize) -> Result<Stretch<'a>, PastLimit> + Sync,
) -> Result<Stretch<'a>, PastLimit> {
    if starts.len() == 1 {
        return parse_from(0);
    }
    let rest = || (1..starts.len()).into_par_iter().map(&parse_from).collect::<Vec<_>>();
    let (whole, rest) = rayon::join(|| parse_from(0), rest);
    let mut whole = whole?;
    for (&start, stretch) in starts[1..].iter().zip(rest) {
        if start == whole.end {
            whole.append(stretch?);
        }
    }
    Ok(whole)
}

impl<'a> Stretch<'a> {
    fn append(&mut self, next: Stretch<'a>) {
        let (own, mut more) = (&mut self.parsed, next.parsed);
        let known = |raw| DeclarationId(own.declarations.insert_full(raw).0 as u32);
        let declaration_ids: Vec<_> = more.declarations.into_iter().map(known).collect();
        let first_selector = own.selectors.len() as u32;
        walk_mut(&mut more.rules, &mut |rule| {
            if let Rule::Style(rule) = rule {
                rule.selectors.iter_mut().for_each(|placed| placed.id.0 += first_selector);
            }
            for placed in rule.declarations_mut().into_iter().flatten() {
                placed.id = declaration_ids[placed.id.0 as usize];
            }
        });
        own.rules.reserve_exact(more.rules.len());
        own.selectors.reserve_exact(more.selectors.len());
        own.rules.append(&mut more.rules);
        own.selectors.append(&mut more.selectors);
        own.may_call_style |= more.may_call_style;
        own.problems.append(&mut more.problems);
        (self.preprocessor, self.end) = (self.preprocessor.take().or(next.preprocessor), next.end);
    }
}

#[cfg(test)]
mod tests {
    use crate::minify::minify;
    use crate::options::Options;

    #[test]
    fn gives_the_same_for_any_count_of_threads() {
        let rules: String =
            (0..4000).map(|n| format!(".a{n} {{\n  top: {}px;\n  oops\n}}\n", n % 50)).collect();
        let misleading = [
            format!("@media print {{\n{rules}}}\n"),
            format!("/*{rules}*/"),
            format!("a{{--x:{{{rules}}}}}"),
        ];
        for middle in misleading {
            let css = format!("{rules}{middle}{rules}@import 'late.css';");
            let run = |threads| {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                let minified = pool.install(|| minify(&css, &Options::default()).unwrap());
                (minified.code, minified.warnings.iter().map(|it| it.line).collect::<Vec<_>>())
            };
            assert!(run(1) == run(2) && run(1) == run(5));
        }
    }

    #[test]
    fn splits_a_minified_stylesheet_whatever_braces_its_strings_hold() {
        let rules: String = (0..8000).map(|n| format!("@media print{{.a{n}{{top:0}}}}")).collect();
        for (string, count) in [("", 2), ("}", 2), ("{", 1)] {
            let css = format!("a{{content:'{string}'}}{rules}");
            let run = |threads| {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                let code = pool.install(|| minify(&css, &Options::default()).unwrap().code);
                (code, pool.install(|| super::guess_starts(&css).len()))
            };
            assert!(run(2).0 == run(1).0 && (string == "}" || run(2).1 == count));
        }
    }
}
