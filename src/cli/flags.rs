//! The flags that several commands share, and how they resolve to the library's options.

use std::num::NonZeroUsize;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::browserslist::{self, Query};
use super::failure::Failure;
use super::terminal;
use crate::diagnostic::{Code, Diagnostic, validate_pattern};
use crate::error::Error;
use crate::knowledge::Targets;
use crate::options::{AfterRule, Comments, Measure, Options, Preset};
use crate::passes::{Context, PASSES};
use crate::syntax::DecodeOptions;

pub(crate) const PRESETS: &[(&str, Preset)] =
    &[("safe", Preset::Safe), ("default", Preset::Default), ("aggressive", Preset::Aggressive)];
pub(crate) const MEASURES: &[(&str, Measure)] =
    &[("brotli", Measure::Brotli), ("gzip", Measure::Gzip), ("raw", Measure::Raw)];
const COMMENTS: &[(&str, Comments)] = &[
    ("license", Comments::License),
    ("first", Comments::First),
    ("all", Comments::All),
    ("none", Comments::None),
];
const AFTER_RULE: &[(&str, AfterRule)] =
    &[("none", AfterRule::None), ("space", AfterRule::Space), ("newline", AfterRule::Newline)];

/// Parses one of a few words.
pub(crate) fn choice<T>(words: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(words.iter().map(|&(word, _)| word)).try_map(|given| {
        words.iter().find(|(word, _)| *word == given).map(|&(_, value)| value).ok_or("unknown word")
    })
}

#[derive(clap::Args)]
#[command(next_help_heading = "Minifying")]
pub(crate) struct MinifyFlags {
    /// safe, default or aggressive
    #[arg(long, value_name = "NAME", value_parser = choice(PRESETS), hide_possible_values = true)]
    #[arg(overrides_with_all = ["safe", "aggressive"])]
    preset: Option<Preset>,
    /// Only respell: nothing moves, merges or goes
    #[arg(long, overrides_with = "aggressive")]
    safe: bool,
    /// Also search for what compresses best
    #[arg(long)]
    aggressive: bool,
    /// What to search for: brotli (default), gzip, raw
    #[arg(long, value_name = "SIZE", value_parser = choice(MEASURES), hide_possible_values = true)]
    optimize_for: Option<Measure>,
    /// How long to search, from 1 to 9 (default 5)
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=9))]
    effort: Option<u8>,
    /// Run a pass that the preset does not
    #[arg(long, value_name = "PASS", value_delimiter = ',', value_parser = pass_name)]
    enable: Vec<String>,
    /// Skip a pass; `cssopt passes` lists them
    #[arg(long, value_name = "PASS", value_delimiter = ',', value_parser = pass_name)]
    disable: Vec<String>,
    /// Keep license (default), first, all or none
    #[arg(long, value_name = "WHICH", value_parser = choice(COMMENTS), hide_possible_values = true)]
    comments: Option<Comments>,
    /// Add none (default), space or newline
    #[arg(long, value_name = "WHAT", value_parser = choice(AFTER_RULE), hide_possible_values = true)]
    after_rule: Option<AfterRule>,
    #[command(flatten)]
    pub targets: TargetFlags,
    /// Rewrite what a target lacks; add its prefixes
    #[arg(long)]
    lower: bool,
    #[command(flatten)]
    encoding: EncodingFlags,
    #[command(flatten)]
    ignore: IgnoreFlags,
}

impl MinifyFlags {
    /// The preset, if the user chose one.
    pub fn preset(&self) -> Option<Preset> {
        let short = self.safe.then_some(Preset::Safe);
        self.preset.or(short).or(self.aggressive.then_some(Preset::Aggressive))
    }

    pub fn resolve(&self, lookup: Lookup) -> Result<Options, Failure> {
        let default = Options::default();
        Ok(Options {
            preset: self.preset().unwrap_or_default(),
            enable: self.enable.clone(),
            disable: self.disable.clone(),
            comments: self.comments.unwrap_or_default(),
            after_rule: self.after_rule.unwrap_or_default(),
            targets: self.targets.resolve(lookup)?,
            lower: self.lower,
            optimize_for: self.optimize_for.unwrap_or_default(),
            effort: self.effort.unwrap_or(default.effort),
            decoding: self.encoding.resolve(),
            ignore: self.ignore.ignore.clone(),
            ..default
        })
    }
}

pub(crate) fn pass_name(name: &str) -> Result<String, String> {
    match Context::new(&Options { enable: vec![name.into()], ..Options::default() }) {
        Err(error @ Error::UnknownPass(_)) => {
            let nearest = terminal::nearest(name, PASSES.iter().map(|pass| pass.name));
            Err(format!("{error}; the nearest is `{nearest}`, and `cssopt passes` lists all"))
        }
        _ => Ok(name.into()),
    }
}

#[derive(clap::Args, Clone, Default)]
pub(crate) struct IgnoreFlags {
    /// Silence a warning's CODE, or CODE:NAME
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = ignore_pattern)]
    pub ignore: Vec<String>,
}

impl IgnoreFlags {
    /// Prints warnings of one kind, unless that is silenced.
    pub fn warn<'a>(&self, code: Code, messages: impl IntoIterator<Item = &'a String>) {
        for message in messages.into_iter().filter_map(|it| code.label(it, &self.ignore)) {
            terminal::print_error_text(&terminal::warning_line(&message));
        }
    }
}

fn ignore_pattern(pattern: &str) -> Result<String, String> {
    validate_pattern(pattern).map(|()| pattern.into())
}

#[derive(clap::Args)]
pub(crate) struct TargetFlags {
    /// The browsers, as a browserslist query, or none
    #[arg(long, value_name = "QUERY")]
    pub targets: Option<String>,
    /// The place in `cssopt.toml`, if the query came from there.
    #[arg(skip)]
    pub origin: Option<String>,
}

/// Where to look for a browser query when no flag gives one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lookup {
    /// For standard input, which belongs to no project.
    Environment,
    EnvironmentAndFiles,
}

impl TargetFlags {
    pub fn query(&self, lookup: Lookup) -> Result<Option<Query>, Failure> {
        let origin = || self.origin.clone().unwrap_or_else(|| "--targets".into());
        let flag = self.targets.clone().map(|text| Query { text, origin: origin() });
        match flag.or_else(browserslist::from_environment) {
            None if lookup == Lookup::EnvironmentAndFiles => browserslist::from_files(),
            query => Ok(query),
        }
    }

    pub fn resolve(&self, lookup: Lookup) -> Result<Targets, Failure> {
        self.query(lookup)?.as_ref().map_or_else(|| Ok(Targets::default()), targets_of)
    }
}

pub(crate) fn targets_of(query: &Query) -> Result<Targets, Failure> {
    Targets::from_project_query(&query.text, &super::project_terms::resolve)
        .map_err(|error| Failure::Usage(format!("{}: {error}", query.origin)))
}

#[derive(clap::Args)]
pub(crate) struct EncodingFlags {
    /// The encoding of inputs that declare none
    #[arg(long, value_name = "LABEL", value_parser = encoding_label)]
    encoding: Option<String>,
}

impl EncodingFlags {
    pub fn resolve(&self) -> DecodeOptions {
        DecodeOptions {
            environment_encoding: self.encoding.clone(),
            guess: true,
            ..DecodeOptions::default()
        }
    }
}

/// Also takes the spellings of other tools, such as `latin-1` and `utf_8`.
fn encoding_label(label: &str) -> Result<String, &'static str> {
    [label.into(), label.replace('_', "-"), label.replace(['-', '_'], "")]
        .into_iter()
        .find(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).is_some())
        .ok_or("expected an encoding that browsers read, such as utf-8, windows-1251 or shift_jis")
}

#[derive(clap::Args, Clone, Copy)]
#[command(next_help_heading = "Running")]
pub(crate) struct RunFlags {
    /// Fail on a warning, and do not write that file
    #[arg(long)]
    pub strict: bool,
    /// Print only errors
    #[arg(short, long)]
    pub quiet: bool,
    /// The most threads to use (default: one per core)
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

impl RunFlags {
    /// Prints news to standard error, unless `--quiet` was given.
    pub fn say(self, text: impl FnOnce() -> String) {
        if !self.quiet {
            terminal::print_error_text(&text());
        }
    }

    /// Adds what is to be said about a file's warnings to `messages`. `first` holds the first of
    /// `count` warnings. Under `--strict` a warning is a failure.
    pub fn review(
        self,
        name: &str,
        first: &[Diagnostic],
        count: usize,
        messages: &mut String,
    ) -> Result<(), Failure> {
        if self.strict || !self.quiet {
            messages.push_str(&terminal::render_first_diagnostics(name, first, count));
        }
        if self.strict && count > 0 {
            let warnings = terminal::counted(count, "warning");
            return Err(Failure::Message(format!(
                "{name}: {warnings} under --strict; not written"
            )));
        }
        Ok(())
    }
}
