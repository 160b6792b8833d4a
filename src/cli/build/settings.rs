//! The arguments of `build`, checked and resolved.

use std::path::{Path, PathBuf};

use super::args::Args;
use crate::cli::budget::Budget;
use crate::cli::failure::Failure;
use crate::cli::flags::{IgnoreFlags, Lookup, RunFlags};
use crate::cli::invocation::Invocation;
use crate::cli::maps::MapMode;
use crate::cli::patterns::Pattern;
use crate::cli::report::{Explain, Report};
use crate::cli::terminal::name_of;
use crate::cli::verify;
use crate::load::url::has_extension;
use crate::options::{Measure, Options};

pub(crate) struct Settings {
    pub inputs: Vec<PathBuf>,
    pub destination: Destination,
    pub suffix: Option<String>,
    pub in_place: bool,
    pub include: Vec<Pattern>,
    pub exclude: Vec<Pattern>,
    pub bundle: bool,
    pub copy_assets: bool,
    pub source_map: Option<MapMode>,
    /// The configuration file that had a part in these settings.
    pub config: Option<PathBuf>,
    /// The folder of the configuration, from which its globs start.
    pub base: PathBuf,
    pub options: Options,
    pub purge: PurgeSettings,
    pub precompress: bool,
    pub report: Option<Report>,
    pub explain: Explain,
    pub report_html: Option<PathBuf>,
    pub budgets: Vec<Budget>,
    pub verify: Option<verify::Options>,
    pub watch: bool,
    pub run: RunFlags,
}

/// What the arguments say about purging.
pub(crate) struct PurgeSettings {
    pub content: Vec<PathBuf>,
    pub safelist: Vec<String>,
    pub rejected: Option<PathBuf>,
}

pub(crate) enum Destination {
    Folder(PathBuf),
    File(PathBuf),
    BesideSource,
}

impl Settings {
    pub fn of(invocation: &Invocation<Args>) -> Result<Settings, Failure> {
        let (args, config) = invocation.resolve()?;
        let settings =
            Settings::resolve(args, config.as_ref().map_or(Path::new(""), |it| it.folder()))?;
        Ok(Settings { config: config.map(|config| config.path), ..settings })
    }

    fn resolve(args: Args, base: &Path) -> Result<Settings, Failure> {
        if args.input.is_empty() {
            return Err(Failure::usage(
                "no input: name one, as in `cssopt build src/ -o dist/`, or set `input` in cssopt.toml",
            ));
        }
        if args.report_html.as_deref().is_some_and(|it| has_extension(it, &["css"])) {
            return Err(Failure::usage("--report-html takes the page to write, not a stylesheet"));
        }
        let destination = destination(&args)?;
        let options = args.minify.resolve(Lookup::EnvironmentAndFiles)?;
        let ignore = IgnoreFlags { ignore: options.ignore.clone() };
        Ok(Settings {
            destination,
            options,
            config: None,
            base: base.into(),
            inputs: args.input,
            suffix: args.suffix,
            in_place: args.in_place,
            include: args.include,
            exclude: args.exclude,
            purge: PurgeSettings {
                content: args.purge,
                safelist: args.safelist,
                rejected: args.rejected,
            },
            bundle: args.bundle,
            copy_assets: args.copy_assets,
            source_map: args.map.source_map,
            precompress: args.precompress,
            report: args.report.resolve()?,
            explain: args.report.explain(&args.explain),
            report_html: args.report_html,
            budgets: args.budget,
            verify: args.verify.then(|| verify::Options {
                browser: args.browser.map(Into::into),
                ignore,
                quiet: args.run.quiet,
                ..verify::Options::default()
            }),
            watch: args.watch,
            run: args.run,
        })
    }

    pub fn reports(&self) -> bool {
        self.report.is_some() || self.report_html.is_some()
    }

    /// Whether anything needs the outputs compressed in this way.
    pub fn compresses(&self, measure: Measure) -> bool {
        self.precompress || self.reports() || self.budgets.iter().any(|it| it.measure == measure)
    }
}

fn destination(args: &Args) -> Result<Destination, Failure> {
    let Some(path) = args.output.clone() else {
        if args.in_place || args.suffix.is_some() {
            return Ok(Destination::BesideSource);
        }
        return Err(Failure::usage("no output: give -o DIR, --suffix .min or --in-place"));
    };
    let ends_in_slash = path.to_string_lossy().ends_with(std::path::is_separator);
    if has_extension(&path, &["css"]) && !ends_in_slash && !path.is_dir() {
        Ok(Destination::File(path))
    } else if path.as_os_str() == "-" {
        Err(Failure::usage("`build` writes files; `cssopt minify` writes standard output"))
    } else if path.metadata().is_ok_and(|metadata| !metadata.is_dir()) {
        let name = name_of(&path);
        Err(Failure::Usage(format!(
            "{name} is no folder, and -o names a file only if it ends in .css"
        )))
    } else {
        Ok(Destination::Folder(path))
    }
}
