//! The sizes of a run's files: as a table, as JSON and as a page.

mod explain;
mod html;
mod json;
mod savings;
mod table;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::compress::Compressed;
use super::failure::Failure;
use crate::options::Measure;
use crate::pipeline::Change;
pub(crate) use explain::{Explain, ExplainFlag};
pub(crate) use html::{is_page, page};
pub(crate) use savings::savings;

#[derive(clap::Args)]
#[command(next_help_heading = "Reports")]
pub(crate) struct ReportFlags {
    /// Print a table of raw, gzip and brotli sizes
    #[arg(long)]
    report: bool,
    /// Print those sizes as JSON
    #[arg(long)]
    json: bool,
    /// Add the change since an earlier --json
    #[arg(long, value_name = "FILE")]
    compare: Option<PathBuf>,
}

impl ReportFlags {
    pub fn explain(&self, flag: &ExplainFlag) -> Explain {
        Explain { passes: flag.explain.clone(), as_json: self.json }
    }

    pub fn resolve(&self) -> Result<Option<Report>, Failure> {
        let earlier = self.compare.as_deref().map(json::read).transpose()?;
        let is_wanted = self.report || self.json || earlier.is_some();
        Ok(is_wanted.then_some(Report { as_json: self.json, earlier, file: self.compare.clone() }))
    }
}

/// The report that the user asked for.
pub(crate) struct Report {
    as_json: bool,
    earlier: Option<Vec<Entry>>,
    file: Option<PathBuf>,
}

impl Report {
    /// The file of `--compare`.
    pub fn compared_file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    pub fn render(&self, entries: &[&Entry]) -> String {
        let comparison = self.earlier.as_deref().map(|earlier| Comparison::of(entries, earlier));
        if self.as_json {
            json::render(entries, comparison.as_ref())
        } else {
            table::render(entries, comparison.as_ref())
        }
    }
}

/// The bytes that each step saved, in their order.
pub(crate) type Savings = Vec<(&'static str, i64)>;

/// One output.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub input: String,
    /// `-` for standard output.
    pub output: String,
    #[serde(flatten)]
    pub sizes: Sizes,
    /// The minified bytes that `--purge` saved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub purged: Option<u64>,
    /// What `--explain` asked for.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub changes: Option<Vec<Change>>,
    /// Only the page asks for these.
    #[serde(skip)]
    pub savings: Savings,
}

impl Entry {
    fn name(&self) -> &str {
        if self.output == "-" { &self.input } else { &self.output }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Sizes {
    pub original: u64,
    pub minified: u64,
    pub gzip: u64,
    pub brotli: u64,
}

impl Sizes {
    pub fn new(original: u64, code: &str, compressed: &Compressed) -> Sizes {
        Sizes {
            original,
            minified: code.len() as u64,
            gzip: compressed.gzip.len() as u64,
            brotli: compressed.brotli.len() as u64,
        }
    }

    pub fn total<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> Sizes {
        entries.into_iter().fold(Sizes::default(), |sum, Entry { sizes, .. }| Sizes {
            original: sum.original.saturating_add(sizes.original),
            minified: sum.minified.saturating_add(sizes.minified),
            gzip: sum.gzip.saturating_add(sizes.gzip),
            brotli: sum.brotli.saturating_add(sizes.brotli),
        })
    }

    pub fn by(self, measure: Measure) -> u64 {
        match measure {
            Measure::Raw => self.minified,
            Measure::Gzip => self.gzip,
            Measure::Brotli => self.brotli,
        }
    }

    /// What minifying saved, as in `21.4%`.
    pub fn saving(self) -> String {
        let saved = self.original as f64 - self.minified as f64;
        format!("{:.1}%", 100.0 * saved / self.original.max(1) as f64)
    }

    fn columns(self) -> [u64; 4] {
        [self.original, self.minified, self.gzip, self.brotli]
    }
}

fn total_purged(entries: &[&Entry]) -> Option<u64> {
    entries.iter().filter_map(|entry| entry.purged).reduce(u64::saturating_add)
}

/// The names of [`Sizes::columns`].
const COLUMNS: [&str; 4] = ["original", "minified", "gzip", "brotli"];

/// An earlier report, lined up with this one.
struct Comparison<'a> {
    /// For each of today's entries. `None` for a new file.
    sizes: Vec<Option<Sizes>>,
    removed: Vec<&'a Entry>,
    total: Sizes,
}

impl<'a> Comparison<'a> {
    /// Files pair up by their output, or else by their input, since the output folder may differ.
    fn of(entries: &[&Entry], earlier: &'a [Entry]) -> Comparison<'a> {
        let mut unpaired: Vec<Option<&Entry>> = earlier.iter().map(Some).collect();
        let mut sizes = vec![None; entries.len()];
        let keys: [fn(&Entry) -> &str; 2] = [|it| &it.output, |it| &it.input];
        for key in keys {
            let key = |entry| key(entry).trim_start_matches("./");
            let places: rustc_hash::FxHashMap<&str, usize> =
                earlier.iter().enumerate().map(|(at, entry)| (key(entry), at)).collect();
            for (entry, found) in entries.iter().zip(&mut sizes).filter(|(_, it)| it.is_none()) {
                let paired = places.get(key(entry)).and_then(|&at| unpaired[at].take());
                *found = paired.map(|it| it.sizes);
            }
        }
        let removed = unpaired.into_iter().flatten().collect();
        Comparison { sizes, removed, total: Sizes::total(earlier) }
    }
}
