//! `--explain`: which changes are asked for, and their list as text.

use std::borrow::Cow;
use std::fmt::Write as _;

use crate::cli::flags::pass_name;
use crate::cli::terminal::{BOLD, counted, escape, one_line};
use crate::options::Options;
use crate::pipeline::{Change, LOWER, PURGE, is_part_of_lowering};

/// What `--explain` stands for without a name.
const ALL: &str = "all";

#[derive(clap::Args)]
#[command(next_help_heading = "Reports")]
pub(crate) struct ExplainFlag {
    /// List each change, or those of some passes
    #[arg(long, value_name = "PASS", value_delimiter = ',', value_parser = step_name)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = ALL)]
    pub(super) explain: Vec<String>,
}

fn step_name(name: &str) -> Result<String, String> {
    if [ALL, LOWER, PURGE].contains(&name) { Ok(name.into()) } else { pass_name(name) }
}

/// What the user asked to have explained.
pub(crate) struct Explain {
    /// Empty without `--explain`.
    pub(super) passes: Vec<String>,
    pub(super) as_json: bool,
}

impl Explain {
    /// The options for the run that is to be explained.
    pub fn options<'a>(&self, options: &'a Options) -> Cow<'a, Options> {
        match self.passes.is_empty() {
            true => Cow::Borrowed(options),
            false => Cow::Owned(Options { explain: true, ..options.clone() }),
        }
    }

    /// The changes that were asked for. They go to `messages`, or else are given for the JSON report.
    pub fn tell(
        &self,
        input: &str,
        mut changes: Vec<Change>,
        messages: &mut String,
    ) -> Option<Vec<Change>> {
        changes.retain(|change| {
            self.passes.iter().any(|name| match name.as_str() {
                ALL => true,
                LOWER if is_part_of_lowering(&change.pass) => true,
                name => name == change.pass,
            })
        });
        if self.as_json {
            return (!self.passes.is_empty()).then_some(changes);
        }
        changes.iter().for_each(|change| add_line(input, change, messages));
        None
    }
}

/// `site.css:3:5: zero-units: top:0px → top:0 (2 bytes saved)`.
fn add_line(input: &str, change: &Change, text: &mut String) {
    let Change { pass, file, line, column, before, after, saved, .. } = change;
    let file = escape(file.as_deref().unwrap_or(input));
    let place = if *line == 0 { file } else { format!("{file}:{line}:{column}") };
    let what = match (before.as_str(), after.as_str()) {
        ("", "") => "summed up".into(),
        (before, "") => format!("{} → (nothing)", one_line(before)),
        ("", after) => format!("(nothing) → {}", one_line(after)),
        (before, after) => format!("{} → {}", one_line(before), one_line(after)),
    };
    let bytes = counted(saved.unsigned_abs() as usize, "byte");
    let verb = if *saved < 0 { "added" } else { "saved" };
    let _ = writeln!(text, "{place}: {BOLD}{pass}{BOLD:#}: {what} ({bytes} {verb})");
}
