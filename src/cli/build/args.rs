//! The arguments of `build`, as they were given.

use std::path::PathBuf;

use crate::cli::budget::Budget;
use crate::cli::flags::{MinifyFlags, RunFlags};
use crate::cli::invocation::Configured;
use crate::cli::maps::MapFlag;
use crate::cli::patterns::Pattern;
use crate::cli::report::{ExplainFlag, ReportFlags};

const EXAMPLES: &str = "\
Each option but --browser is also a key of cssopt.toml, and has a --no- form that unsets it.

Examples:
  cssopt build src/ -o dist/ --report
  cssopt build 'css/**/*.css' --suffix .min --watch
  cssopt build src/ -o dist/ --bundle --precompress --budget gzip=30kb";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Folders, files and quoted globs
    pub input: Vec<PathBuf>,
    /// The output folder, or a file if it ends in .css
    #[arg(short, long, value_name = "DIR", help_heading = "Files")]
    pub output: Option<PathBuf>,
    /// Write name.css as name<TEXT>.css
    #[arg(long, value_name = "TEXT", value_parser = suffix, allow_hyphen_values = true)]
    #[arg(help_heading = "Files")]
    pub suffix: Option<String>,
    /// Overwrite the sources
    #[arg(long, help_heading = "Files")]
    pub in_place: bool,
    /// Take only the files that match
    #[arg(long, value_name = "GLOB", value_parser = Pattern::parse, help_heading = "Files")]
    pub include: Vec<Pattern>,
    /// Skip the files and folders that match
    #[arg(long, value_name = "GLOB", value_parser = Pattern::parse, help_heading = "Files")]
    pub exclude: Vec<Pattern>,
    /// Inline local @imports; join inputs for -o FILE
    #[arg(long, help_heading = "Files")]
    pub bundle: bool,
    /// Copy the fonts and images that the output names
    #[arg(long, help_heading = "Files")]
    pub copy_assets: bool,
    #[command(flatten, next_help_heading = "Files")]
    pub map: MapFlag,
    /// Write .gz and .br beside each output
    #[arg(long, help_heading = "Files")]
    pub precompress: bool,

    /// Drop what these pages and scripts never use
    #[arg(long, value_name = "GLOB", help_heading = "Purging")]
    pub purge: Vec<PathBuf>,
    /// Count a name, or a /regex/, as used
    #[arg(long, value_name = "NAME", allow_hyphen_values = true, help_heading = "Purging")]
    pub safelist: Vec<String>,
    /// List what was purged in this file
    #[arg(long, value_name = "FILE", help_heading = "Purging")]
    pub rejected: Option<PathBuf>,

    #[command(flatten)]
    pub minify: MinifyFlags,
    #[command(flatten)]
    pub report: ReportFlags,
    #[command(flatten)]
    pub explain: ExplainFlag,
    /// Write a page with sizes and savings per pass
    #[arg(long, value_name = "FILE", help_heading = "Reports")]
    pub report_html: Option<PathBuf>,
    /// Fail if an output is larger, as in gzip=30kb
    #[arg(long, value_name = "LIMIT", value_parser = Budget::parse, help_heading = "Reports")]
    pub budget: Vec<Budget>,

    /// Write only outputs that a browser finds equal to their sources
    #[arg(long, help_heading = "Running")]
    pub verify: bool,
    /// The Chromium, Chrome or Edge that --verify asks
    #[arg(long, value_name = "PROGRAM", help_heading = "Running")]
    pub browser: Option<String>,
    /// Build again whenever a file changes
    #[arg(short, long, help_heading = "Running")]
    pub watch: bool,
    #[command(flatten)]
    pub run: RunFlags,
}

impl Configured for Args {
    fn minify_flags(&mut self) -> &mut MinifyFlags {
        &mut self.minify
    }
}

fn suffix(text: &str) -> Result<String, &'static str> {
    let text = text.strip_suffix(".css").unwrap_or(text);
    if text.is_empty() || text.starts_with("--") || text.contains(std::path::is_separator) {
        return Err("expected a part of a file name, such as .min");
    }
    Ok(text.into())
}
