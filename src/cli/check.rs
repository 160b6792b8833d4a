//! `cssopt check`: reports what browsers reject.

use serde::Serialize;

use super::config::ConfigFlags;
use super::each_file::{Inputs, with_mark};
use super::failure::Failure;
use super::flags::{IgnoreFlags, TargetFlags};
use super::input::Input;
use super::{output, terminal};
use crate::diagnostic::{Diagnostic, Severity, validate_pattern};
use crate::error::Error;
use crate::toolkit::{CheckOptions, Finding};

/// Findings are printed in writes of about this size.
const MOST_HELD_BYTES: usize = 64 << 10;

const EXAMPLES: &str = "\
Examples:
  cssopt check src/
  cssopt check site.css --targets 'safari >= 15' --strict --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Print the findings as JSON on standard output
    #[arg(long)]
    json: bool,
    /// Exit 1 on a warning too
    #[arg(long)]
    strict: bool,
    /// The input is a bare list of declarations
    #[arg(long)]
    style_attribute: bool,
    #[command(flatten)]
    targets: TargetFlags,
    #[command(flatten)]
    ignore: IgnoreFlags,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    config: ConfigFlags,
}

#[derive(Default, Serialize)]
struct Report {
    version: u32,
    files: usize,
    errors: usize,
    warnings: usize,
    diagnostics: Vec<Entry>,
}

#[derive(Serialize)]
struct Entry {
    file: String,
    line: usize,
    column: usize,
    offset: usize,
    severity: &'static str,
    code: &'static str,
    subject: Option<String>,
    message: String,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let targets = args.targets.resolve(args.inputs.lookup())?;
    let options =
        CheckOptions { targets, style_attribute: args.style_attribute, ignore: ignored(&args)? };
    let mut report = Report { version: 1, ..Report::default() };
    let verdict = args.inputs.for_each(|input, _| {
        let mut text = String::new();
        for Finding { code, diagnostic } in findings(input, &args, &options)? {
            let is_error = diagnostic.severity == Severity::Error;
            *(if is_error { &mut report.errors } else { &mut report.warnings }) +=
                1 + diagnostic.unlisted;
            if args.json {
                let subject = diagnostic.subject().map(str::to_owned);
                let Diagnostic { line, column, offset, message, .. } = diagnostic;
                let (file, severity) =
                    (input.name.clone(), if is_error { "error" } else { "warning" });
                report.diagnostics.push(Entry {
                    file,
                    line,
                    column,
                    offset,
                    severity,
                    code,
                    subject,
                    message,
                });
            } else {
                text.push_str(&terminal::render(&input.name, &diagnostic));
                if text.len() > MOST_HELD_BYTES {
                    terminal::print_error_text(&std::mem::take(&mut text));
                }
            }
        }
        report.files += 1;
        terminal::print_error_text(&text);
        Ok(())
    });
    if matches!(verdict, Err(Failure::Usage(_))) {
        return verdict;
    }
    let printed = if args.json { output::write_json(&report) } else { Ok(()) };
    if !args.json && report.errors + report.warnings > 0 {
        let counts =
            [(report.errors, "error"), (report.warnings, "warning"), (report.files, "file")];
        let [errors, warnings, files] = counts.map(|(count, noun)| terminal::counted(count, noun));
        terminal::print_error_text(&format!("{errors} and {warnings} in {files}\n"));
    }
    if report.errors > 0 || (args.strict && report.warnings > 0) {
        return Err(Failure::Reported);
    }
    verdict.and(printed)
}

/// The patterns of the flag and of `cssopt.toml`.
fn ignored(args: &Args) -> Result<Vec<String>, Failure> {
    let mut patterns = args.ignore.ignore.clone();
    if let Some(config) = args.config.load()?
        && let Some(setting) = config.get("ignore")
    {
        let refuse = |cause: &str| config.error(setting, cause);
        let texts = setting.value.texts();
        let texts = texts.ok_or_else(|| refuse("`ignore` takes a string or a list of strings"))?;
        for pattern in texts.iter().flat_map(|text| text.split(',')) {
            validate_pattern(pattern).map_err(|cause| refuse(&cause))?;
            patterns.push(pattern.into());
        }
    }
    Ok(patterns)
}

fn findings(input: &Input, args: &Args, options: &CheckOptions) -> Result<Vec<Finding>, Failure> {
    let decoded = input.decode(&args.inputs.decoding())?;
    let found = match crate::toolkit::check(&with_mark(input, &decoded.text), options) {
        Ok(found) => found,
        Err(Error::Input(diagnostic)) => vec![Finding { code: "syntax", diagnostic: *diagnostic }],
        Err(error) => return Err(input.failure(error)),
    };
    let of_decoding = decoded
        .warnings
        .into_iter()
        .filter(|it| !it.is_ignored(&options.ignore))
        .map(|diagnostic| Finding { code: "encoding", diagnostic });
    Ok(of_decoding.chain(found).collect())
}
