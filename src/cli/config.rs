//! Finds and reads `cssopt.toml`. What its keys mean is up to the command.

use std::path::{Path, PathBuf};

use toml::de::{DeTable, DeValue};

use super::failure::Failure;
use super::input::read_text;
use super::terminal::{self, name_of};
use crate::diagnostic::Locator;

const FILE_NAME: &str = "cssopt.toml";

#[derive(clap::Args)]
#[command(next_help_heading = "Running")]
pub(crate) struct ConfigFlags {
    /// Read this instead of the nearest cssopt.toml
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Read no cssopt.toml
    #[arg(long, overrides_with = "config")]
    no_config: bool,
}

impl ConfigFlags {
    pub fn load(&self) -> Result<Option<Config>, Failure> {
        if self.no_config {
            return Ok(None);
        }
        self.config.clone().or_else(nearest).map(Config::read).transpose()
    }
}

/// The path is relative, so that messages and reports name files as the user would.
fn nearest() -> Option<PathBuf> {
    let working_folder = std::env::current_dir().ok()?;
    let steps_up = working_folder.ancestors().position(|it| it.join(FILE_NAME).is_file())?;
    Some(std::iter::repeat_n("..", steps_up).chain([FILE_NAME]).collect())
}

pub(crate) struct Config {
    pub path: PathBuf,
    text: String,
    /// In the order of the file.
    pub settings: Vec<Setting>,
}

pub(crate) struct Setting {
    pub key: String,
    pub value: Value,
    /// The byte offset of the key.
    at: usize,
}

pub(crate) enum Value {
    Switch(bool),
    /// A string or a number.
    Text(String),
    List(Vec<Value>),
    Table(Vec<Setting>),
}

impl Config {
    fn read(path: PathBuf) -> Result<Config, Failure> {
        let text = read_text(&path).map_err(Failure::into_usage)?;
        Config::parse(path, text)
    }

    pub fn parse(path: PathBuf, text: String) -> Result<Config, Failure> {
        let mut config = Config { path, text, settings: Vec::new() };
        config.settings = match DeTable::parse(&config.text) {
            Ok(table) => settings_of(table.get_ref()),
            Err(error) => {
                let at = error.span().map_or(0, |span| span.start);
                return Err(config.error_at(at, error.message()));
            }
        };
        Ok(config)
    }

    /// The folder from which the file's paths start.
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    pub fn get(&self, key: &str) -> Option<&Setting> {
        self.settings.iter().find(|setting| setting.key == key)
    }

    /// `cssopt.toml:3`.
    pub fn place_of(&self, setting: &Setting) -> String {
        format!("{}:{}", name_of(&self.path), Locator::new(&self.text).locate(setting.at).0)
    }

    pub fn error(&self, setting: &Setting, message: &str) -> Failure {
        self.error_at(setting.at, message)
    }

    fn error_at(&self, at: usize, message: &str) -> Failure {
        let diagnostic = Locator::new(&self.text).error(at, message);
        Failure::Misconfigured(terminal::render_diagnostics(&name_of(&self.path), &[diagnostic]))
    }
}

impl Value {
    /// A text, or the texts of a list. `None` for any other shape.
    pub fn texts(&self) -> Option<Vec<String>> {
        let text = |value: &Value| match value {
            Value::Text(text) => Some(text.clone()),
            _ => None,
        };
        match self {
            Value::List(values) => values.iter().map(text).collect(),
            _ => Some(vec![text(self)?]),
        }
    }
}

fn settings_of(table: &DeTable) -> Vec<Setting> {
    let mut settings = Vec::new();
    for (key, value) in table {
        let (key, at) = (key.get_ref().to_string(), key.span().start);
        settings.push(Setting { key, value: value_of(value.get_ref()), at });
    }
    settings.sort_by_key(|setting| setting.at);
    settings
}

fn value_of(value: &DeValue) -> Value {
    match value {
        DeValue::Boolean(is_on) => Value::Switch(*is_on),
        DeValue::String(text) => Value::Text(text.to_string()),
        DeValue::Integer(number) => Value::Text(number.to_string()),
        DeValue::Float(number) => Value::Text(number.to_string()),
        DeValue::Datetime(time) => Value::Text(time.to_string()),
        DeValue::Array(list) => Value::List(list.iter().map(|it| value_of(it.get_ref())).collect()),
        DeValue::Table(table) => Value::Table(settings_of(table)),
    }
}
