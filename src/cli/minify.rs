//! `cssopt minify`: one stylesheet in, one out.

use std::path::{Path, PathBuf};

use super::compress::Compressed;
use super::failure::Failure;
use super::flags::{Lookup, MinifyFlags, RunFlags};
use super::guard::Guard;
use super::input::{Input, Opened, STANDARD_INPUT, file_path};
use super::maps::{self, MapFlag};
use super::original::{Original, unsure_encoding};
use super::output::{self, Replacement, STANDARD_OUTPUT};
use super::precompressed::{self, write_and_refresh};
use super::report::{Entry, ExplainFlag, Report, ReportFlags, Sizes};
use super::stream::{self, Fault};
use super::terminal::{self, name_of};
use super::{browserslist, progress, threads};
use crate::diagnostic::Diagnostic;
use crate::limits::MAX_INPUT_BYTES;
use crate::minify::minify_owned;
use crate::options::{Options, Preset};
use crate::pipeline::Job;

const EXAMPLES: &str = "\
Examples:
  cssopt minify site.css -o site.min.css --report
  sass site.scss | cssopt minify --targets defaults > site.css
  cssopt minify --stream huge.css -o huge.min.css";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The stylesheet (default: standard input)
    file: Option<PathBuf>,
    /// Where to write (default: standard output)
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Overwrite the source
    #[arg(long, requires = "file")]
    in_place: bool,
    /// The input is a bare list of declarations
    #[arg(long)]
    style_attribute: bool,
    /// As --safe, a few rules at a time, in flat memory
    #[arg(long, conflicts_with_all = ["style_attribute", "enable", "lower", "source_map"])]
    #[arg(conflicts_with_all = ["report", "json", "compare", "explain"])]
    stream: bool,
    #[command(flatten)]
    map: MapFlag,
    #[command(flatten)]
    minify: MinifyFlags,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    explain: ExplainFlag,
    #[command(flatten)]
    run: RunFlags,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let file = file_path(args.file.as_deref());
    let destination = file_path(args.output.as_deref().or(file.filter(|_| args.in_place)));
    let lookup = if file.is_some() { Lookup::EnvironmentAndFiles } else { Lookup::Environment };
    let options = Options { style_attribute: args.style_attribute, ..args.minify.resolve(lookup)? };
    let (report, mut guard) = (args.report.resolve()?, Guard::default());
    guard.reads(file, "the source");
    guard.reads(report.as_ref().and_then(Report::compared_file), "the earlier report");
    if let Some(destination) = destination {
        guard.reads(browserslist::possible_files(), "a source of targets");
        guard.writes_from(destination, file.unwrap_or(STANDARD_INPUT.as_ref()), args.in_place);
    }
    guard.check()?;
    if args.stream {
        in_batches(&args, destination, Options { preset: Preset::Safe, ..options })
    } else {
        at_once(&args, destination, &options, report, guard)
    }
}

fn at_once(
    args: &Args,
    destination: Option<&Path>,
    options: &Options,
    report: Option<Report>,
    mut guard: Guard,
) -> Result<(), Failure> {
    let file = file_path(args.file.as_deref());
    let mut input = Input::read(file)?;
    let original = output::replaces(destination, file)
        .then(|| Original::of_stylesheet(&input, &options.decoding))
        .transpose()?;
    let size = input.bytes.len() as u64;
    let work = threads::work(size, options, report.is_some());
    threads::start(args.run.jobs, work);
    let explain = args.report.explain(&args.explain);
    let options = &*explain.options(options);
    let (code, changes) = match args.map.source_map {
        Some(mode) => {
            let mapped = maps::minify(&input, file, destination, mode, options, args.run)?;
            guard.reads(mapped.dependencies, "named by the source or by its map");
            match &mapped.map_file {
                // The source's own map is read, and becomes part of the new one.
                Some((path, _)) if original.is_some() => guard.writes_from(path, path, true),
                map => guard.writes(map.as_ref().map(|(path, _)| path), "--source-map"),
            }
            guard.check()?;
            if let (Some((path, json)), Some(destination)) = (mapped.map_file, destination) {
                output::check_unchanged(destination, original)?;
                write_and_refresh(&path, &json, None, args.run.quiet)?;
            }
            (mapped.code, mapped.changes)
        }
        None => {
            let compiled = progress::show(work, args.run.quiet, |progress| {
                let advance = progress.part(work);
                minify_owned(
                    std::mem::take(&mut input.bytes),
                    options,
                    Job { progress: Some(&advance), is_last: true, ..Job::default() },
                )
            });
            let compiled = compiled.map_err(|error| input.failure(error))?;
            review(args.run, &input.name, &compiled.warnings, compiled.warnings.len())?;
            (compiled.code, compiled.changes)
        }
    };
    match destination {
        Some(path) => write_and_refresh(path, code.as_bytes(), original, args.run.quiet)?,
        None => output::write_standard_output(code.as_bytes())?,
    }
    let mut explanation = String::new();
    let changes = explain.tell(&input.name, changes, &mut explanation);
    terminal::print_error_text(&explanation);
    if let Some(report) = report {
        let compressed = Compressed::of(code.as_bytes(), true, true);
        let entry = Entry {
            sizes: Sizes::new(size, &code, &compressed.map_err(|it| input.failure(it.into()))?),
            input: input.name,
            output: destination.map_or("-".into(), name_of),
            changes,
            ..Entry::default()
        };
        terminal::print_error_text(&report.render(&[&entry]));
    }
    Ok(())
}

fn in_batches(args: &Args, destination: Option<&Path>, options: Options) -> Result<(), Failure> {
    if args.minify.preset().is_some_and(|preset| preset != Preset::Safe) {
        return Err(Failure::usage(
            "--stream runs only the safe preset; the others need the whole file",
        ));
    }
    if args.run.strict && destination.is_none() {
        return Err(Failure::usage(
            "--stream --strict needs -o FILE, since what is printed cannot be taken back",
        ));
    }
    let replaced = destination.filter(|_| output::replaces(destination, args.file.as_deref()));
    let original = replaced.map(Original::at).transpose()?;
    let Opened { name, reader, .. } = Opened::named(args.file.as_deref())?;
    threads::start(args.run.jobs, 0);
    let unwritable =
        |error| Failure::io("write", destination.unwrap_or(STANDARD_OUTPUT.as_ref()), &error);
    let mut file = destination.map(Replacement::begin).transpose().map_err(unwritable)?;
    let streamed = match &mut file {
        Some(file) => stream::minify(reader, file, &options, stream::CHUNK_BYTES),
        None => stream::minify(reader, &mut std::io::stdout(), &options, stream::CHUNK_BYTES),
    };
    let warnings = streamed.map_err(|fault| match fault {
        Fault::Input(error) => Failure::File(name.clone(), error),
        Fault::RuleTooLarge { line } => Failure::Message(format!(
            "{name}:{line}: one top-level rule is larger than the limit of {} MiB",
            MAX_INPUT_BYTES >> 20
        )),
        Fault::Output(error) => unwritable(error),
    })?;
    if let (Some(_), Some(doubt)) = (original, &warnings.of_encoding) {
        return Err(unsure_encoding(&name, doubt));
    }
    review(args.run, &name, &warnings.first, warnings.count)?;
    let (Some(file), Some(path)) = (file, destination) else { return Ok(()) };
    file.finish(original).map_err(unwritable)?;
    let refreshed = precompressed::refresh_from_disk(path)?;
    args.run.say(|| precompressed::news(&refreshed));
    Ok(())
}

fn review(run: RunFlags, name: &str, first: &[Diagnostic], count: usize) -> Result<(), Failure> {
    let mut messages = String::new();
    let verdict = run.review(name, first, count, &mut messages);
    terminal::print_error_text(&messages);
    verdict
}
