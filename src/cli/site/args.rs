//! The arguments of `site`, as they were given and once they are checked.

use std::path::{Path, PathBuf};

use crate::cli::browser::{Viewport, viewport};
use crate::cli::budget::Budget;
use crate::cli::critical::safelist_entry;
use crate::cli::failure::Failure;
use crate::cli::flags::{Lookup, MinifyFlags, RunFlags};
use crate::cli::invocation::{Configured, Invocation};
use crate::cli::patterns::absolute;
use crate::cli::report::{Report, ReportFlags};
use crate::cli::terminal::name_of;
use crate::options::Options;
use crate::site::deploy::base_path;

const EXAMPLES: &str = "\
Each option but --browser is also a key under [site] in cssopt.toml, and has a --no- form that unsets it.

Examples:
  cssopt site public/ -o dist/
  cssopt site public/ -o dist/ --all --verify
  cssopt site public/ -o dist/ --all --no-critical --base /docs/";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The folder of the built site, which is never changed
    #[arg(value_name = "IN")]
    input: Option<PathBuf>,
    /// The folder to deploy
    #[arg(short, long, value_name = "DIR", help_heading = "Files")]
    output: Option<PathBuf>,
    /// The URL path at which the site is served
    #[arg(long, value_name = "PATH", help_heading = "Files")]
    base: Option<String>,

    /// Take the next five steps
    #[arg(long, help_heading = "Steps")]
    all: bool,
    /// Drop what the pages and scripts never use
    #[arg(long, help_heading = "Steps")]
    pub purge: bool,
    /// Rename custom properties, keyframes and layers
    #[arg(long, help_heading = "Steps")]
    pub shorten_names: bool,
    /// Inline what each page needs, and defer the rest
    #[arg(long, help_heading = "Steps")]
    pub critical: bool,
    /// Name each stylesheet by its content
    #[arg(long, help_heading = "Steps")]
    pub hash: bool,
    /// Write .gz and .br for stylesheets and pages
    #[arg(long, help_heading = "Steps")]
    pub precompress: bool,
    /// Fail if a page looks different in Chromium
    #[arg(long, help_heading = "Steps")]
    pub verify: bool,

    /// More scripts or templates that use names
    #[arg(long, value_name = "GLOB", help_heading = "For the steps")]
    pub content: Vec<PathBuf>,
    /// Count a name, or a /regex/, as used
    #[arg(long, value_name = "NAME", allow_hyphen_values = true, value_parser = safelist_entry)]
    #[arg(help_heading = "For the steps")]
    pub safelist: Vec<String>,
    /// List what was purged in this file
    #[arg(long, value_name = "FILE", help_heading = "For the steps")]
    pub rejected: Option<PathBuf>,
    /// The nonce of the pages' Content Security Policy
    #[arg(long, value_name = "TEXT", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    #[arg(help_heading = "For the steps")]
    pub nonce: Option<String>,
    /// Inline only what Chromium shows at this size
    #[arg(long, value_name = "WxH", value_parser = viewport, help_heading = "For the steps")]
    pub viewport: Vec<Viewport>,
    /// The Chromium to ask (default: the one on PATH)
    #[arg(long, value_name = "PROGRAM", help_heading = "For the steps")]
    pub browser: Option<std::ffi::OsString>,

    #[command(flatten)]
    minify: MinifyFlags,
    #[command(flatten)]
    report: ReportFlags,
    /// Write a page with sizes and savings per pass
    #[arg(long, value_name = "FILE", help_heading = "Reports")]
    pub report_html: Option<PathBuf>,
    /// Fail if a stylesheet is larger, as in gzip=30kb
    #[arg(long, value_name = "LIMIT", value_parser = Budget::parse, help_heading = "Reports")]
    pub budget: Vec<Budget>,
    #[command(flatten)]
    pub run: RunFlags,
}

impl Configured for Args {
    const TABLE: Option<&str> = Some("site");

    fn minify_flags(&mut self) -> &mut MinifyFlags {
        &mut self.minify
    }
}

pub(super) struct Settings {
    pub input: PathBuf,
    pub output: PathBuf,
    /// As in `/docs/`.
    pub base: String,
    pub options: Options,
    pub report: Option<Report>,
    /// The configuration file that had a part in them.
    pub config: Option<PathBuf>,
    /// With `--all` spelled out.
    pub args: Args,
}

impl Settings {
    pub fn resolve(invocation: &Invocation<Args>) -> Result<Settings, Failure> {
        let (mut args, config) = invocation.resolve()?;
        for (step, key) in [
            (&mut args.purge, "purge"),
            (&mut args.shorten_names, "shorten-names"),
            (&mut args.critical, "critical"),
            (&mut args.hash, "hash"),
            (&mut args.precompress, "precompress"),
        ] {
            *step |= args.all && !invocation.turns_off(key, config.as_ref());
        }
        let (Some(input), Some(output)) = (args.input.take(), args.output.take()) else {
            return Err(Failure::usage(
                "name both folders, as in `cssopt site public/ -o dist/`, or set `input` and \
                 `output` under [site] in cssopt.toml",
            ));
        };
        // A key may wait in the configuration for a step that only some runs take.
        for (id, is_served, step) in [
            ("content", args.purge || args.shorten_names, "--purge or --shorten-names"),
            ("rejected", args.purge, "--purge"),
            ("nonce", args.critical, "--critical"),
            ("viewport", args.critical, "--critical"),
        ] {
            if invocation.gives(id) && !is_served {
                return Err(Failure::Usage(format!("--{id} needs {step}")));
            }
        }
        let settings = Settings {
            input,
            output,
            base: base_path(args.base.as_deref().unwrap_or_default()),
            options: args.minify.resolve(Lookup::EnvironmentAndFiles)?,
            report: args.report.resolve()?,
            config: config.map(|config| config.path),
            args,
        };
        settings.check_places()?;
        Ok(settings)
    }

    pub fn reads_content(&self) -> bool {
        self.args.purge || self.args.shorten_names
    }

    fn check_places(&self) -> Result<(), Failure> {
        let [input, output] = [&self.input, &self.output].map(|path| name_of(path));
        let [real_input, real_output] = [&self.input, &self.output].map(|path| real_path(path));
        let mut reports = [&self.args.rejected, &self.args.report_html].into_iter().flatten();
        let is_in_input =
            |it: &&PathBuf| it.as_os_str() != "-" && real_path(it).starts_with(&real_input);
        Err(Failure::Usage(if !self.input.is_dir() {
            format!("{input} is no folder; `site` takes the folder of a built site")
        } else if output == "-" || (self.output.exists() && !self.output.is_dir()) {
            format!("{output} is no folder")
        } else if real_output.starts_with(&real_input) {
            format!("{input} is never changed, so -o {output} must lie outside it")
        } else if real_input.starts_with(&real_output) {
            format!("{input} is never changed, so it must lie outside -o {output}")
        } else if let Some(report) = reports.find(is_in_input) {
            format!("{input} is never changed, so {} must lie outside it", name_of(report))
        } else {
            return Ok(());
        }))
    }
}

/// Where a path leads past all symbolic links, whether or not its end exists.
pub(super) fn real_path(path: &Path) -> PathBuf {
    let whole = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let real = whole
        .ancestors()
        .find_map(|start| Some(start.canonicalize().ok()?.join(whole.strip_prefix(start).ok()?)));
    absolute(&real.unwrap_or(whole))
}
