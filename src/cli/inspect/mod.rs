//! `cssopt inspect`: shows how CSS is read and applied.

mod cascade;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::each_file::with_mark;
use super::failure::Failure;
use super::flags::{EncodingFlags, choice};
use super::input::Input;
use super::{output, terminal};
use crate::error::Error;
use crate::toolkit::{Device, EntryPoint, write_ast, write_token};

const EXAMPLES: &str = "\
Examples:
  cssopt inspect tokens site.css
  echo 'color: red' | cssopt inspect ast --as declarations
  cssopt inspect specificity '#nav a:not(.active)'
  cssopt inspect media '(width >= 40em) and (hover)' --width 800 --height 600 --feature hover=none";

const ENTRY_POINTS: &[(&str, EntryPoint)] = &[
    ("stylesheet", EntryPoint::Stylesheet),
    ("rule", EntryPoint::Rule),
    ("declarations", EntryPoint::Declarations),
    ("declaration", EntryPoint::Declaration),
    ("value", EntryPoint::Value),
    ("selector", EntryPoint::Selector),
    ("media", EntryPoint::Media),
];

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, arg_required_else_help = true)]
pub(super) struct Args {
    #[command(subcommand)]
    subject: Subject,
}

#[derive(clap::Subcommand)]
enum Subject {
    /// Each token, with its type, text, value and place
    Tokens(Source),
    /// The syntax tree, with positions
    Ast {
        /// What the text is
        #[arg(long = "as", value_name = "WHAT", default_value = "stylesheet", value_parser = choice(ENTRY_POINTS))]
        entry: EntryPoint,
        #[command(flatten)]
        source: Source,
    },
    /// `[ids,classes,elements]` for each selector of a list
    Specificity {
        /// The selectors (default: standard input)
        selector: Option<String>,
    },
    /// Whether a media query matches a device: true or false
    Media {
        /// The list of queries (default: standard input)
        query: Option<String>,
        /// The viewport's width in CSS pixels
        #[arg(long, value_name = "N", value_parser = pixels)]
        width: f64,
        /// The viewport's height in CSS pixels
        #[arg(long, value_name = "N", value_parser = pixels)]
        height: f64,
        /// A media feature, such as prefers-color-scheme=dark, or type=print
        #[arg(long, value_name = "NAME=VALUE")]
        feature: Vec<String>,
    },
    /// Explain which declaration wins each property of an element
    Cascade(cascade::Args),
}

#[derive(clap::Args)]
struct Source {
    /// The text (default: standard input)
    file: Option<PathBuf>,
    #[command(flatten)]
    encoding: EncodingFlags,
}

impl Source {
    fn read(&self) -> Result<(Input, String), Failure> {
        let input = Input::read(self.file.as_deref())?;
        let decoded = crate::syntax::decode(&input.bytes, &self.encoding.resolve());
        terminal::print_error_text(&terminal::render_diagnostics(&input.name, &decoded.warnings));
        let text = with_mark(&input, &decoded.text);
        Ok((input, text))
    }
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    match args.subject {
        Subject::Tokens(source) => write_tokens(&source.read()?.1)
            .map_err(|error| Failure::io("write", Path::new(output::STANDARD_OUTPUT), &error)),
        Subject::Ast { entry, source } => {
            let (input, text) = source.read()?;
            let mut out = BufWriter::new(io::stdout().lock());
            let written = write_ast(&text, entry, &mut out)
                .and_then(|()| Ok(out.write_all(b"\n").and_then(|()| out.flush())?));
            written.map_err(|error| match error {
                Error::Io(error) => {
                    Failure::io("write", Path::new(output::STANDARD_OUTPUT), &error)
                }
                error => input.failure(error),
            })
        }
        Subject::Specificity { selector } => {
            let list = crate::toolkit::specificity(&argument_or_input(selector)?)
                .map_err(|error| Failure::File("<selector>".into(), error))?;
            output::write_standard_output(format!("{}\n", serde_json::json!(list)).as_bytes())
        }
        Subject::Media { query, width, height, feature } => {
            let device = device(width, height, &feature)?;
            let query = argument_or_input(query)?;
            let query = query.trim_start().strip_prefix("@media").unwrap_or(&query);
            output::write_json(&device.matches(query))
        }
        Subject::Cascade(args) => cascade::run(args),
    }
}

/// One token to a line, as they are read.
fn write_tokens(text: &str) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    out.write_all(b"[")?;
    for (index, token) in crate::toolkit::tokens(text).enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        write_token(&token, &mut out)?;
    }
    out.write_all(b"\n]\n")?;
    out.flush()
}

fn argument_or_input(argument: Option<String>) -> Result<String, Failure> {
    argument.filter(|text| text != "-").map_or_else(
        || {
            Ok(crate::syntax::decode(&Input::read(None)?.bytes, &Default::default())
                .text
                .into_owned())
        },
        Ok,
    )
}

/// A size such as `800` or `800px`.
fn pixels(text: &str) -> Result<f64, &'static str> {
    let size = text.strip_suffix("px").unwrap_or(text).parse().ok();
    size.filter(|size: &f64| size.is_finite() && *size >= 0.0).ok_or("expected a number of pixels")
}

/// A screen of this size, with each `NAME=VALUE` set.
fn device(width: f64, height: f64, features: &[String]) -> Result<Device, Failure> {
    let mut device = Device::new(width, height);
    for feature in features {
        let (name, value) = feature.split_once(['=', ':']).ok_or_else(|| {
            Failure::Usage(format!("--feature takes NAME=VALUE, not `{feature}`"))
        })?;
        device.set(name, value).map_err(|error| Failure::Usage(format!("--feature: {error}")))?;
    }
    Ok(device)
}
