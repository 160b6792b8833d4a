//! The CSS that a first visit to a page downloads, and the part of it that blocks rendering.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::sheets::{Sheet, Sheets};
use crate::cli::terminal::{BOLD, counted, grouped};
use crate::options::Measure;
use crate::site::deploy::{Markup, imports_of};

/// Bytes as they are, and after gzip.
type Weight = [u64; 2];

#[derive(Clone, Copy, Default)]
pub(super) struct Visit {
    downloaded: Weight,
    blocking: Weight,
}

impl std::iter::Sum for Visit {
    fn sum<I: Iterator<Item = Visit>>(visits: I) -> Visit {
        visits.fold(Visit::default(), |sum, visit| Visit {
            downloaded: add(sum.downloaded, visit.downloaded),
            blocking: add(sum.blocking, visit.blocking),
        })
    }
}

fn add(one: Weight, other: Weight) -> Weight {
    [one[0] + other[0], one[1] + other[1]]
}

fn weight_of(bytes: &[u8]) -> Weight {
    let gzip = || Measure::Gzip.size_of(&String::from_utf8_lossy(bytes));
    [bytes.len() as u64, if bytes.is_empty() { 0 } else { gzip() as u64 }]
}

/// The stylesheets of the site, before or after.
pub(super) struct Weights {
    /// By the old name and by the new.
    places: FxHashMap<String, usize>,
    /// Each with those that it imports.
    sheets: Vec<(Weight, Vec<usize>)>,
}

impl Weights {
    pub fn of(sheets: &Sheets, bytes: impl for<'s> Fn(&'s Sheet) -> &'s [u8]) -> Weights {
        let names = |(at, it): (usize, &Sheet)| [(it.file.name.clone(), at), (it.new_name(), at)];
        let weigh = |it: &Sheet| (weight_of(bytes(it)), it.imports.iter().map(|it| it.1).collect());
        Weights {
            places: sheets.0.iter().enumerate().flat_map(names).collect(),
            sheets: sheets.0.iter().map(weigh).collect(),
        }
    }

    /// The CSS in the page itself counts as both downloaded and blocking.
    pub fn visit(&self, markup: &Markup) -> Visit {
        let inline: String = markup.styles.iter().map(|style| &*style.css).collect();
        let elements = markup.styles.iter().filter(|style| !style.is_attribute);
        let imports: Vec<_> = elements.flat_map(|style| imports_of(&style.css)).collect();
        let own = weight_of(inline.as_bytes());
        let weigh = |must_block: bool| {
            let links = markup
                .links
                .iter()
                .filter(|it| it.is_loaded && (it.blocks_rendering || !must_block));
            let urls = links.map(|link| &link.href.value).chain(imports.iter().map(|it| &it.1));
            let place_of = |url: &String| self.places.get(&markup.address.file_of(url)?).copied();
            let mut pending: Vec<_> = urls.filter_map(place_of).collect();
            let (mut seen, mut sum) = (FxHashSet::default(), own);
            while let Some(at) = pending.pop() {
                if seen.insert(at) {
                    sum = add(sum, self.sheets[at].0);
                    pending.extend(&self.sheets[at].1);
                }
            }
            sum
        };
        Visit { downloaded: weigh(false), blocking: weigh(true) }
    }
}

/// The sums over all pages.
pub(super) struct Visits {
    pub pages: usize,
    pub before: Visit,
    pub after: Visit,
}

impl Visits {
    /// Empty for a site without pages.
    pub fn table(&self) -> String {
        let mut table = String::new();
        let Visits { pages: pages @ 1.., before, after } = *self else { return table };
        let mut row = |style, label: &str, [a, b, c, d]: [String; 4]| {
            _ = writeln!(table, "{style}{label:<32}{a:>11}{b:>11}{c:>13}{d:>12}{style:#}");
        };
        let headings = ["before", "after", "gzip before", "gzip after"].map(String::from);
        row(BOLD, &format!("first visit, mean of {}", counted(pages, "page")), headings);
        for (label, before, after) in [
            ("CSS bytes downloaded", before.downloaded, after.downloaded),
            ("CSS bytes that block rendering", before.blocking, after.blocking),
        ] {
            let mean = |sum: u64| grouped((sum + pages as u64 / 2) / pages as u64);
            row(Default::default(), label, [before[0], after[0], before[1], after[1]].map(mean));
        }
        table
    }
}
