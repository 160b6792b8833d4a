//! What `verify` covered and found, as text and as JSON.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Write as _;

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize, Serializer};

use super::Options;
use crate::cli::failure::Failure;
use crate::cli::terminal::{BOLD, MOST_SHOWN, counted, escape, grouped};
use crate::diagnostic::Code;

/// A longer value, such as a data URL, is cut in the text.
const LONGEST_VALUE: usize = 120;

/// The result of one comparison. `Findings` in `page/comparison.mjs` is the same.
#[derive(Deserialize)]
pub(super) struct Findings {
    covered: Covered,
    differences: Vec<Difference>,
    warnings: Vec<String>,
}

impl Findings {
    pub fn is_empty(&self) -> bool {
        self.differences.is_empty() && self.covered.values == 0
    }
}

#[derive(Deserialize, Serialize)]
struct Difference {
    /// The pages or stylesheets that have it. The other fields describe it in the first.
    #[serde(skip_deserializing)]
    files: Vec<String>,
    element: String,
    condition: String,
    property: String,
    before: Value,
    after: Value,
    /// How many elements differ in this way.
    count: usize,
}

#[derive(Clone, Default, PartialEq, Eq, Hash, Deserialize, Serialize)]
struct Value {
    /// `None` where no rule sets the property, and the page's other stylesheets would decide.
    value: Option<String>,
    /// The place of the declaration that set it.
    file: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
}

#[derive(Default, Deserialize, Serialize)]
struct Covered {
    pages: usize,
    stylesheets: usize,
    elements: usize,
    pairs: usize,
    keyframes: usize,
    values: usize,
    conditions: BTreeSet<String>,
    /// Hashes, so that a selector counts once however many pages have it.
    #[serde(serialize_with = "count")]
    selectors: HashSet<u64>,
    #[serde(serialize_with = "count")]
    matched_selectors: HashSet<u64>,
}

#[derive(Default)]
pub(crate) struct Report {
    covered: Covered,
    /// Like differences have the same property and values, from the same places.
    differences: IndexMap<(String, Value, Value), Difference>,
    /// The files that only the first folder has.
    missing: Vec<String>,
    screenshots: Vec<String>,
    warnings: IndexSet<String>,
}

fn count<S: Serializer>(set: &HashSet<u64>, serializer: S) -> Result<S::Ok, S::Error> {
    set.len().serialize(serializer)
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("same", &self.is_same())?;
        map.serialize_entry("covered", &self.covered)?;
        map.serialize_entry("differences", &Vec::from_iter(self.differences.values()))?;
        map.serialize_entry("missing", &self.missing)?;
        map.serialize_entry("screenshots", &self.screenshots)?;
        map.serialize_entry("warnings", &Vec::from_iter(&self.warnings))?;
        map.end()
    }
}

impl Report {
    /// `name_of` gives the file for a side and a path of the server.
    pub(super) fn add(
        &mut self,
        name: &str,
        findings: Findings,
        name_of: &dyn Fn(usize, &str) -> String,
    ) {
        if findings.is_empty() && findings.covered.pages == 0 {
            self.warn(format!("{name} has nothing to compare"));
        }
        self.covered.add(findings.covered);
        self.warnings.extend(findings.warnings);
        for mut found in findings.differences {
            for (side, value) in [&mut found.before, &mut found.after].into_iter().enumerate() {
                value.file = value.file.take().map(|path| name_of(side, &path));
            }
            let key = (found.property.clone(), found.before.clone(), found.after.clone());
            let count = std::mem::take(&mut found.count);
            let group = self.differences.entry(key).or_insert(found);
            group.count += count;
            if group.files.last().is_none_or(|last| last != name) {
                group.files.push(name.into());
            }
        }
    }

    /// Adds the coverage and the warnings of a report that has no difference.
    pub fn absorb(&mut self, Report { covered, warnings, .. }: Report) {
        self.covered.add(covered);
        self.warnings.extend(warnings);
    }

    /// Whether one side has an import that the browser could not load, and the other has not.
    pub fn has_unloaded_import(&self) -> bool {
        self.differences.values().any(|difference| difference.element == "@import")
    }

    pub(super) fn add_missing(&mut self, file: String) {
        self.missing.push(file);
    }

    pub(super) fn add_screenshot(&mut self, file: String) {
        self.screenshots.push(file);
    }

    pub(super) fn warn(&mut self, warning: String) {
        self.warnings.insert(warning);
    }

    pub fn is_same(&self) -> bool {
        self.differences.is_empty() && self.missing.is_empty()
    }

    /// Whether nothing was compared.
    pub fn is_empty(&self) -> bool {
        self.is_same() && self.covered.values == 0
    }

    pub(super) fn verdict(&self) -> Result<(), Failure> {
        if self.is_same() { Ok(()) } else { Err(Failure::Reported) }
    }

    pub fn print_warnings(&self, options: &Options) {
        let shown = self.warnings.iter().filter(|_| !options.quiet).take(MOST_SHOWN);
        options.ignore.warn(Code::NotCompared, shown);
    }

    /// The differences, and then what was covered.
    pub fn render(&self, is_quiet: bool) -> String {
        let mut text = String::new();
        for file in &self.missing {
            _ = writeln!(text, "{BOLD}{file}{BOLD:#} is missing from the second folder");
        }
        // The longhands of one shorthand share a heading.
        let mut blocks: IndexMap<_, Vec<&Difference>> = IndexMap::new();
        for it in self.differences.values() {
            blocks.entry((&it.files, &it.element, &it.condition, it.count)).or_default().push(it);
        }
        for (&(files, element, condition, count), block) in blocks.iter().take(MOST_SHOWN) {
            let [element, condition] = [element, condition].map(|it| escape(it));
            _ = write!(text, "{}: {BOLD}{element}{BOLD:#} at {condition}", files[0]);
            _ = match (count, files.len()) {
                (..=1, _) => writeln!(text),
                (_, 1) => writeln!(text, " ({} like it)", counted(count - 1, "more element")),
                (_, files) => writeln!(text, " ({} in {files} files)", counted(count, "element")),
            };
            for Difference { property, before, after, .. } in block {
                _ = writeln!(text, "  {}", escape(property));
                let values = shortened([before, after].map(|it| it.value.as_deref()));
                let width = values.iter().map(|it| it.chars().count()).max().unwrap_or(0);
                for ((label, side), value) in
                    [("before", before), ("after", after)].iter().zip(values)
                {
                    let line = format!("    {label:6}  {value:width$}  {}", side.place());
                    _ = writeln!(text, "{}", line.trim_end());
                }
            }
        }
        if blocks.len() > MOST_SHOWN {
            let rest: usize = blocks.values().skip(MOST_SHOWN).map(Vec::len).sum();
            _ = writeln!(
                text,
                "{} more not shown; `cssopt verify --json` lists them",
                grouped(rest as u64)
            );
        }
        if !is_quiet {
            self.screenshots.iter().for_each(|file| _ = writeln!(text, "saved {file}"));
            let verdict = match self.differences.len() + self.missing.len() {
                0 => "same".into(),
                count => counted(count, "difference"),
            };
            _ = writeln!(text, "{BOLD}{verdict}:{BOLD:#} {}", self.covered.render());
        }
        text
    }
}

impl Value {
    fn place(&self) -> String {
        let numbers = [self.line, self.column].into_iter().flatten().map(|it| it.to_string());
        self.file.iter().cloned().chain(numbers).collect::<Vec<_>>().join(":")
    }
}

/// Cuts long values to the stretch where they begin to differ.
fn shortened(values: [Option<&str>; 2]) -> [String; 2] {
    let [before, after] = values.map(|value| match value {
        None => "(not set)",
        Some("") => "(empty)",
        Some(value) => value,
    });
    let common = before.chars().zip(after.chars()).take_while(|(a, b)| a == b).count();
    let start = if common < LONGEST_VALUE * 3 / 4 { 0 } else { common - LONGEST_VALUE / 4 };
    [before, after].map(|value| {
        let mut characters = value.chars().skip(start);
        let kept: String = characters.by_ref().take(LONGEST_VALUE).collect();
        let [head, tail] =
            [start > 0, characters.next().is_some()].map(|cut| "…".repeat(cut.into()));
        format!("{head}{}{tail}", escape(&kept))
    })
}

impl Covered {
    fn add(&mut self, other: Covered) {
        self.pages += other.pages;
        self.stylesheets += other.stylesheets;
        self.elements += other.elements;
        self.pairs += other.pairs;
        self.keyframes += other.keyframes;
        self.values += other.values;
        self.conditions.extend(other.conditions);
        self.selectors.extend(other.selectors);
        self.matched_selectors.extend(other.matched_selectors);
    }

    fn render(&self) -> String {
        let counts = [
            (self.pages, "page"),
            (self.stylesheets, "stylesheet"),
            (self.elements, "element"),
            (self.pairs, "selector pair"),
            (self.keyframes, "animation"),
            (self.conditions.len(), "condition"),
        ];
        let counts = counts.iter().filter(|it| it.0 > 0).map(|&(count, noun)| counted(count, noun));
        let matched = grouped(self.matched_selectors.len() as u64);
        let selectors = counted(self.selectors.len(), "selector");
        format!("{}; {matched} of {selectors} matched", counts.collect::<Vec<_>>().join(", "))
    }
}
