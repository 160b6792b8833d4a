//! `cssopt sanitize`: keeps of untrusted CSS only what a policy allows.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::each_file::Inputs;
use super::failure::Failure;
use super::guard::Guard;
use super::input::{file_path, read_text};
use super::original::Original;
use super::{output, precompressed, terminal};
use crate::error::Error;
use crate::toolkit::Policy;

const EXAMPLES: &str = "\
A policy allows only what it lists, unless it extends the built-in one:
  extends = \"default\"
  properties = [\"anchor-*\"]
  at-rules = [\"font-face\"]
  functions = [\"anchor\"]
  protocols = [\"https\", \"relative\"]
  comments = true
  hacks = true
  deny.properties = [\"position\"]

Examples:
  cssopt sanitize theme.css -o safe.css
  cssopt sanitize --policy policy.toml --style-attribute < attribute.txt";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A TOML policy (default: ordinary presentation, no URL, no @import)
    #[arg(long, value_name = "FILE")]
    policy: Option<PathBuf>,
    /// The input is a bare list of declarations
    #[arg(long)]
    style_attribute: bool,
    /// Where to write (default: standard output)
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Do not list what was removed
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    inputs: Inputs,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let policy = args.policy.as_deref().map_or_else(|| Ok(Policy::default()), read_policy)?;
    if let Some(path) = &args.policy {
        // `--quiet` is for the removals. A policy that may not do what it says is always worth a word.
        let name = terminal::name_of(path);
        terminal::print_error_text(&terminal::render_diagnostics(&name, policy.warnings()));
    }
    let sanitize = if args.style_attribute {
        crate::toolkit::sanitize_style_attribute
    } else {
        crate::toolkit::sanitize
    };
    let (inputs, destination) = (args.inputs.list()?, file_path(args.output.as_deref()));
    let mut guard = Guard::default();
    guard.reads(&args.policy, "the policy");
    // `sanitize a.css -o a.css` says what it means.
    guard.reads(inputs.files.iter().filter(|_| args.inputs.are_several()), "one of the inputs");
    guard.writes(destination, "the output");
    guard.check()?;

    let (mut results, mut original) = (Vec::new(), None);
    inputs.for_each(|input, path| {
        if output::replaces(destination, Some(path)) {
            original = Some(Original::of_stylesheet(input, &args.inputs.decoding())?);
        }
        // Input that looks like HTML is not refused: here it is what the command is for.
        let decoded = crate::syntax::decode(&input.bytes, &args.inputs.decoding());
        let sanitized = sanitize(&decoded.text, &policy).map_err(|error| input.failure(error))?;
        if !args.quiet {
            let mut text = terminal::render_diagnostics(&input.name, &decoded.warnings);
            for removal in &sanitized.removed {
                let _ = writeln!(text, "{}:{}", input.name, terminal::escape(&removal.to_string()));
            }
            terminal::print_error_text(&text);
        }
        results.push(sanitized.code);
        Ok(())
    })?;
    let separator = if args.style_attribute { ";" } else { "\n" };
    let code = results.join(separator);
    match destination {
        Some(path) => precompressed::write_and_refresh(path, code.as_bytes(), original, args.quiet),
        None => output::write_standard_output(code.as_bytes()),
    }
}

fn read_policy(path: &Path) -> Result<Policy, Failure> {
    let name = terminal::name_of(path);
    Policy::from_toml(&read_text(path).map_err(Failure::into_usage)?).map_err(|error| match error {
        Error::Input(diagnostic) => Failure::Usage(format!("{name}:{diagnostic}")),
        error => Failure::Usage(format!("{name}: {error}")),
    })
}
