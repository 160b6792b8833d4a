//! `cssopt diff`: what two stylesheets do differently.

use std::fmt::Write as _;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::styling::{AnsiColor, Style};
use serde::Serialize;

use super::failure::Failure;
use super::flags::{EncodingFlags, Lookup, TargetFlags};
use super::input::{Input, file_path};
use super::terminal::{BOLD, counted, escape, one_line};
use super::{output, threads};
use crate::error::Error;
use crate::toolkit::{DiffOptions, Difference, DifferenceKind, Occurrence, diff};

/// Rises only when a key goes or changes its meaning.
const VERSION: u32 = 1;
const DIM: Style = Style::new().dimmed();

const EXAMPLES: &str = "\
Exit 0 means the same, 1 a difference, and 2 that they could not be compared.

Examples:
  cssopt diff old.css new.css
  sass site.scss | cssopt diff dist/site.css - --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The first stylesheet, or - for standard input
    before: PathBuf,
    /// The second stylesheet, or - for standard input
    after: PathBuf,
    /// Print the differences as JSON
    #[arg(long)]
    json: bool,
    /// Print nothing; the exit code tells
    #[arg(short, long, conflicts_with = "json")]
    quiet: bool,
    #[command(flatten)]
    targets: TargetFlags,
    #[command(flatten)]
    encoding: EncodingFlags,
    /// The most threads to use (default: one per core)
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    before: &'a str,
    after: &'a str,
    same: bool,
    differences: &'a [Difference],
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    // As in diff(1), 1 is for a difference alone.
    match compare(&args).map_err(|failure| Failure::Misconfigured(failure.render()))? {
        true => Ok(()),
        false => Err(Failure::Reported),
    }
}

/// Whether the two are the same.
fn compare(args: &Args) -> Result<bool, Failure> {
    let paths = [&args.before, &args.after].map(|path| file_path(Some(path)));
    if paths == [None, None] {
        return Err(Failure::usage("only one of the two stylesheets can be standard input"));
    }
    let options = DiffOptions { targets: args.targets.resolve(Lookup::EnvironmentAndFiles)? };
    let [before, after] = [Input::read(paths[0])?, Input::read(paths[1])?];
    threads::start(args.jobs, before.bytes.len().max(after.bytes.len()) as u64);
    let decoding = args.encoding.resolve();
    let texts = [before.decode(&decoding)?.text, after.decode(&decoding)?.text];
    let differences = diff(&texts[0], &texts[1], &options).map_err(|mut error| {
        let side = if let Error::Input(place) = &mut error { place.file.take() } else { None };
        if side.as_deref() == Some("after") { &after } else { &before }.failure(error)
    })?;
    let (before, after, same) = (&*before.name, &*after.name, differences.is_empty());
    let printed = if args.json {
        let differences = &differences;
        output::write_json(&Document { version: VERSION, before, after, same, differences })
    } else if same || args.quiet {
        Ok(())
    } else {
        output::print(&render(&differences, [before, after]))
    };
    match printed {
        Ok(()) | Err(Failure::ClosedPipe) => Ok(same),
        Err(failure) => Err(failure),
    }
}

fn render(differences: &[Difference], files: [&str; 2]) -> String {
    let mut text = String::new();
    let are_alike = |a: &Difference, b: &Difference| {
        (&a.conditions, &a.selector) == (&b.conditions, &b.selector)
    };
    for group in differences.chunk_by(are_alike) {
        let _ = writeln!(text, "{BOLD}{}{BOLD:#}", heading(&group[0]));
        group.iter().for_each(|difference| add_entry(difference, files, &mut text));
    }
    text + &counted(differences.len(), "difference") + "\n"
}

/// `@media print { a }`.
fn heading(difference: &Difference) -> String {
    let inner = Some(&difference.selector).filter(|it| !it.is_empty());
    let parts: Vec<_> = difference.conditions.iter().chain(inner).map(|it| one_line(it)).collect();
    match parts.len() {
        0 => "(unread text)".into(),
        count => parts.join(" { ") + &" }".repeat(count - 1),
    }
}

fn add_entry(difference: &Difference, files: [&str; 2], text: &mut String) {
    let (color, sign) = match difference.kind {
        DifferenceKind::Added => (AnsiColor::Green, "added"),
        DifferenceKind::Removed => (AnsiColor::Red, "removed"),
        DifferenceKind::Changed => (AnsiColor::Yellow, "changed"),
        DifferenceKind::Reordered => (AnsiColor::Cyan, "reordered"),
    };
    let color = color.on_default();
    let _ = writeln!(text, "  {color}{sign:9}{color:#} {}", statement(difference, files));
    if let Some(rival) = &difference.rival {
        let (place, rival) = (heading(rival), statement(rival, files));
        let _ = writeln!(text, "  {:9} now comes before {place} {rival}", "");
    }
    if let Some(note) = &difference.note {
        let _ = writeln!(text, "  {:9} {note}", "");
    }
}

/// `top: 0 → 1px  (a.css:3, b.css:1)`.
fn statement(difference: &Difference, files: [&str; 2]) -> String {
    let sides = [&difference.before, &difference.after];
    let mut values: Vec<_> = sides.into_iter().flatten().map(|it| one_line(&it.value)).collect();
    if difference.kind == DifferenceKind::Reordered {
        values.truncate(1);
    }
    let place = |(side, file): (&Option<Occurrence>, &str)| {
        let Occurrence { line, shorthand, .. } = side.as_ref()?;
        let source = shorthand.as_ref().map_or(String::new(), |name| format!(" in {name}"));
        Some(format!("{file}:{line}{source}"))
    };
    let places: Vec<_> = sides.into_iter().zip(files).filter_map(place).collect();
    let colon = if difference.property.is_empty() { "" } else { ": " };
    let (property, values) = (escape(&difference.property), values.join(" → "));
    format!("{property}{colon}{values}  {DIM}({}){DIM:#}", places.join(", "))
}
