//! `cssopt targets`: the browsers that a build would serve.

use std::fmt::Write;

use super::config::ConfigFlags;
use super::failure::Failure;
use super::flags::{Lookup, TargetFlags, targets_of};
use super::output;
use super::terminal::{BOLD, escape};
use crate::knowledge::Targets;

const EXAMPLES: &str = "\
Examples:
  cssopt targets
  cssopt targets --targets 'baseline widely available'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    targets: TargetFlags,
    #[command(flatten)]
    config: ConfigFlags,
}

pub(super) fn run(mut args: Args) -> Result<(), Failure> {
    if args.targets.targets.is_none()
        && let Some(config) = args.config.load()?
        && let Some(setting) = config.get("targets")
    {
        args.targets.targets = setting.value.texts().map(|queries| queries.join(", "));
        args.targets.origin = Some(config.place_of(setting));
    }
    let query = args.targets.query(Lookup::EnvironmentAndFiles)?;
    let targets = query.as_ref().map_or_else(|| Ok(Targets::default()), targets_of)?;
    let (text, origin) = match &query {
        Some(query) => (query.text.as_str(), query.origin.as_str()),
        None => ("none", "the default; no flag, BROWSERSLIST or project file names browsers"),
    };
    let mut report =
        format!("{BOLD}Query:{BOLD:#} {}\n{BOLD}From:{BOLD:#}  {}\n", escape(text), escape(origin));
    list(&mut report, "Browsers, each from this version on:", &targets.browsers());
    list(
        &mut report,
        "Ignored, for lack of support data; they only keep newer syntax from being written:",
        targets.ignored(),
    );
    if !targets.are_explicit() {
        report.push_str("\nThese are the default browsers: every vendor prefix and hack stays.\n");
    }
    output::print(&report)
}

fn list(report: &mut String, heading: &str, browsers: &[String]) {
    if !browsers.is_empty() {
        let _ = writeln!(report, "\n{BOLD}{heading}{BOLD:#}\n  {}", browsers.join("\n  "));
    }
}
