//! Joins the command line of `build` or `site` with `cssopt.toml`.
//!
//! Each key and each `--no-` form is derived from a flag, so a new flag needs nothing here.

use std::any::TypeId;
use std::error::Error;
use std::ffi::{OsStr, OsString};
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command, FromArgMatches};

use super::config::{Config, ConfigFlags, Setting, Value};
use super::failure::Failure;
use super::flags::MinifyFlags;
use super::{budget, terminal};

/// The headings in `cssopt.toml` that belong to a command.
const TABLES: [&str; 1] = ["site"];

/// The arguments of a command that reads `cssopt.toml`.
pub(crate) trait Configured: clap::Args {
    /// The heading of its keys. It then takes from the top only how to minify, and the safelist.
    const TABLE: Option<&str> = None;

    fn minify_flags(&mut self) -> &mut MinifyFlags;
}

/// The command line, kept so that `--watch` can apply it to a changed configuration.
pub(crate) struct Invocation<A>(ArgMatches, PhantomData<A>);

impl<A: Configured> clap::Args for Invocation<A> {
    fn augment_args(command: Command) -> Command {
        // The `--no-` forms double the flags, which a run without one would feel at start-up.
        let negates = std::env::args_os().any(|it| it.as_encoded_bytes().starts_with(b"--no-"));
        with_flags::<A>(command, negates)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<A> FromArgMatches for Invocation<A> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Invocation(matches.clone(), PhantomData))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.clone_from(matches);
        Ok(())
    }
}

impl<A: Configured> Invocation<A> {
    /// The arguments, and the configuration that had a part in them.
    pub fn resolve(&self) -> Result<(A, Option<Config>), Failure> {
        let Some(config) = ConfigFlags::from_arg_matches(&self.0)?.load()? else {
            return Ok((A::from_arg_matches(&self.0)?, None));
        };
        let mut args = self.merge(&config)?;
        if !self.gives("targets") {
            let setting = settings_for::<A>(&config)?.into_iter().find(|it| it.key == "targets");
            args.minify_flags().targets.origin = setting.map(|it| config.place_of(it));
        }
        Ok((args, Some(config)))
    }

    /// Whether a `--no-` form or a `false` asks for a switch to be off.
    pub fn turns_off(&self, key: &str, config: Option<&Config>) -> bool {
        let mut settings = config.into_iter().flat_map(settings_for::<A>).flatten();
        self.gives(&format!("no-{key}"))
            || settings.any(|it| it.key == key && matches!(it.value, Value::Switch(false)))
    }

    /// Spells the keys that still count as flags, and parses them with the real flags behind them.
    fn merge(&self, config: &Config) -> Result<A, Failure> {
        let mut parser = parser::<A>();
        let mut words = Vec::new();
        for setting in settings_for::<A>(config)? {
            let flag = flag_for(setting, config, &parser)?.clone();
            let spell = |value: &Option<OsString>| word(&flag, value.as_deref());
            let mut values = values_of(setting, &flag, config)?;
            if let Err(error) = parser.try_get_matches_from_mut(values.iter().map(spell)) {
                return Err(config.error(setting, &complaint(setting, &flag, &error)));
            }
            values.retain(|value| !self.overrules(&flag, value.as_deref()));
            words.extend(values.iter().map(spell));
        }
        for flag in parser.get_arguments().filter(|flag| self.gives(flag.get_id().as_str())) {
            if flag.get_action().takes_values() {
                words.extend(self.values(flag.get_id().as_str()).map(|it| word(flag, Some(it))));
            } else {
                words.push(word(flag, None));
            }
        }
        Ok(A::from_arg_matches(&parser.try_get_matches_from(words)?)?)
    }

    /// Whether the command line has this flag.
    pub fn gives(&self, id: &str) -> bool {
        self.0.try_contains_id(id).unwrap_or(false)
            && self.0.value_source(id) == Some(ValueSource::CommandLine)
    }

    fn values(&self, id: &str) -> impl Iterator<Item = &OsStr> {
        self.0.get_raw(id).into_iter().flatten()
    }

    /// Whether the command line sets aside one value of the configuration.
    fn overrules(&self, flag: &Arg, value: Option<&OsStr>) -> bool {
        let is_negated = |name: &str| self.gives(&format!("no-{name}"));
        let is_contradicted = match key_of(flag) {
            "output" => self.gives("in_place"),
            "disable" => self.values("enable").any(|pass| Some(pass) == value),
            "preset" => ["safe", "aggressive"]
                .into_iter()
                .any(|preset| value == Some(preset.as_ref()) && is_negated(preset)),
            _ => false,
        };
        is_contradicted
            || (self.gives(flag.get_id().as_str()) && key_of(flag) != "ignore")
            || flag.get_long().is_some_and(is_negated)
    }
}

/// The keys of the configuration that count for a command.
fn settings_for<A: Configured>(config: &Config) -> Result<Vec<&Setting>, Failure> {
    let top = config.settings.iter().filter(|setting| !TABLES.contains(&&*setting.key));
    let Some(name) = A::TABLE else { return Ok(top.collect()) };
    let own = match config.get(name) {
        None => &[][..],
        Some(Setting { value: Value::Table(table), .. }) => table,
        Some(other) => return Err(config.error(other, &format!("expected the heading [{name}]"))),
    };
    let minifying = <MinifyFlags as clap::Args>::augment_args(Command::new("cssopt"));
    let is_shared =
        |key: &str| key == "safelist" || minifying.get_arguments().any(|it| key_of(it) == key);
    let inherited = top.filter(|it| is_shared(&it.key) && own.iter().all(|own| own.key != it.key));
    Ok(inherited.chain(own).collect())
}

fn with_flags<A: Configured>(command: Command, negates: bool) -> Command {
    let command = A::augment_args(command);
    let negation = |flag: &Arg| {
        // clap takes only names that live for good.
        let name: &'static str = format!("no-{}", flag.get_long()?).leak();
        let negation = Arg::new(name).long(name).action(ArgAction::SetTrue).hide(true);
        Some(negation.overrides_with(flag.get_id().clone()))
    };
    let negations: Vec<Arg> =
        command.get_arguments().filter(|_| negates).filter_map(negation).collect();
    let command = <ConfigFlags as clap::Args>::augment_args(command.args(negations));
    // Under the last heading, since one of its own would lengthen the help.
    let help = Arg::new("help").short('h').long("help").help("Print help").action(ArgAction::Help);
    command.disable_help_flag(true).arg(help)
}

/// Parses the flags that have a key.
fn parser<A: Configured>() -> Command {
    let command = Command::new("cssopt").no_binary_name(true).disable_help_flag(true);
    let mut command = A::augment_args(command.args_override_self(true));
    command.build();
    command
}

fn key_of(flag: &Arg) -> &str {
    flag.get_long().unwrap_or(flag.get_id().as_str())
}

fn takes_paths(flag: &Arg) -> bool {
    flag.get_value_parser().type_id() == TypeId::of::<PathBuf>()
}

fn flag_for<'a>(
    setting: &Setting,
    config: &Config,
    parser: &'a Command,
) -> Result<&'a Arg, Failure> {
    let key = setting.key.as_str();
    if key == "browser" {
        // Building someone else's checkout must not run a program of their choice.
        return Err(config.error(setting, "a program to run is named only by the flag --browser"));
    }
    parser.get_arguments().find(|flag| key_of(flag) == key).ok_or_else(|| {
        let nearest = terminal::nearest(key, parser.get_arguments().map(key_of));
        let advice = match setting.value {
            Value::Table(_) if key == "build" => "; keys stand at the top, under no heading",
            _ => "",
        };
        let message = format!("unknown key `{key}`; the nearest valid key is `{nearest}`{advice}");
        config.error(setting, &message)
    })
}

/// One entry for each time that the flag would be given, with its value if it has one.
fn values_of(
    setting: &Setting,
    flag: &Arg,
    config: &Config,
) -> Result<Vec<Option<OsString>>, Failure> {
    let Setting { key, value, .. } = setting;
    let takes_values = flag.get_action().takes_values();
    let may_stand_alone = flag.get_num_args().is_some_and(|count| count.min_values() == 0);
    let is_repeatable = matches!(flag.get_action(), ArgAction::Append);
    let expected = |what| config.error(setting, &format!("`{key}` takes {what}"));
    let texts = match (value, value.texts()) {
        (Value::Switch(false), _) => Vec::new(),
        (Value::Switch(true), _) if may_stand_alone => return Ok(vec![None]),
        _ if !takes_values => return Err(expected("true or false")),
        (Value::Table(table), _) if key == "budget" => budget::spell_table(table, config)?,
        (_, Some(queries)) if key == "targets" => vec![queries.join(", ")],
        (Value::Text(text), _) => vec![text.clone()],
        (_, Some(texts)) if is_repeatable => texts,
        _ if is_repeatable => return Err(expected("a string or a list of strings")),
        _ => return Err(expected("one string or number")),
    };
    let base = if takes_paths(flag) { config.folder() } else { Path::new("") };
    Ok(texts.into_iter().map(|text| Some(base.join(text).into())).collect())
}

/// One argument, in a spelling that no value can be mistaken for a flag in.
fn word(flag: &Arg, value: Option<&OsStr>) -> OsString {
    let mut word = OsString::from(match (flag.get_long(), value) {
        (Some(long), Some(_)) => format!("--{long}="),
        (Some(long), None) => format!("--{long}"),
        (None, Some(path)) if path.as_encoded_bytes().starts_with(b"-") => "./".into(),
        (None, _) => String::new(),
    });
    word.extend(value);
    word
}

fn complaint(setting: &Setting, flag: &Arg, error: &clap::Error) -> String {
    let words = flag.get_possible_values();
    let words: Vec<&str> = words.iter().map(|word| word.get_name()).collect();
    let reason = match error.source() {
        Some(reason) => reason.to_string(),
        None if !words.is_empty() => format!("expected one of {}", words.join(", ")),
        None if error.kind() == ErrorKind::InvalidValue => "it is empty".into(),
        None => error.kind().to_string(),
    };
    format!("invalid value for `{}`: {reason}", setting.key)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cli::build::Flags as Args;

    fn merge(toml: &str, flags: &[&str]) -> Result<Args, Failure> {
        let command = Command::new("build").no_binary_name(true);
        let matches = with_flags::<Args>(command, true).get_matches_from(flags);
        Invocation::<Args>(matches, PhantomData)
            .merge(&Config::parse("site/cssopt.toml".into(), toml.into())?)
    }

    #[test]
    fn every_flag_has_a_key_a_negation_and_a_place_in_the_manual() {
        let manual = include_str!("../../docs/build.md");
        for flag in parser::<Args>().get_arguments() {
            let key = key_of(flag);
            let word = flag.get_possible_values().first().map(|it| format!("{:?}", it.get_name()));
            let samples =
                ["true", "1", "'gzip=1'", "'comments'", "'utf-8'", "'syntax'"].map(String::from);
            let negation: Vec<_> = flag.get_long().iter().map(|it| format!("--no-{it}")).collect();
            let negation: Vec<&str> = negation.iter().map(String::as_str).collect();
            let is_accepted = |value| merge(&format!("{key} = {value}"), &negation).is_ok();
            assert_eq!(samples.into_iter().chain(word).any(is_accepted), key != "browser", "{key}");
            assert!(flag.is_positional() || manual.contains(&format!("--{key}")), "{key}");
        }
    }

    #[test]
    fn every_file_and_folder_is_relative_to_the_configuration() {
        for flag in parser::<Args>().get_arguments() {
            let names = flag.get_value_names().unwrap_or_default();
            let names_a_path = names.iter().any(|name| *name == "FILE" || *name == "DIR");
            assert!(!names_a_path || takes_paths(flag), "{flag} must be a PathBuf");
        }
        let args = merge("input = ['a', '/b']\noutput = 'c'", &[]).unwrap();
        assert_eq!(args.input, [Path::new("site/a"), Path::new("/b")]);
        assert_eq!(args.output.unwrap(), Path::new("site/c"));
    }
}
