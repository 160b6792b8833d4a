//! `cssopt inspect cascade`: which declaration wins each property of an element, and why.

use std::fmt::Write as _;
use std::path::PathBuf;

use clap::builder::styling::Style;
use serde_json::{Value, json};

use crate::cli::critical::{check_root, read_page};
use crate::cli::failure::Failure;
use crate::cli::flags::IgnoreFlags;
use crate::cli::output;
use crate::cli::terminal::{BOLD, escape, name_of};
use crate::diagnostic::Code;
use crate::site::{
    CascadeOptions, CascadedDeclaration, CascadedProperty, ElementCascade, ElementState, Page,
    Verdict,
};

const FAINT: Style = Style::new().dimmed();

const JSON_START: &str = "{\n  \"elements\": [";
const JSON_END: &str = "\n  ],\n  \"version\": 1\n}\n";

const EXAMPLES: &str = "\
Examples:
  cssopt inspect cascade index.html --select 'nav a'
  cssopt inspect cascade index.html --select .btn --width 375 --state hover";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The HTML page
    page: PathBuf,
    /// The elements to explain, or their pseudo-elements
    #[arg(long, value_name = "SELECTOR")]
    select: String,
    /// Show only this property or its longhands (repeatable)
    #[arg(long, value_name = "NAME", value_delimiter = ',', allow_hyphen_values = true)]
    property: Vec<String>,
    /// The viewport's width in pixels
    #[arg(long, value_name = "PX", default_value_t = 1280)]
    width: u32,
    /// The viewport's height in pixels
    #[arg(long, value_name = "PX", default_value_t = 720)]
    height: u32,
    /// A media feature, such as hover=none, or type=print
    #[arg(long, value_name = "NAME=VALUE")]
    feature: Vec<String>,
    /// What the user does to the element (repeatable)
    #[arg(long, value_name = "STATE", value_delimiter = ',')]
    state: Vec<ElementState>,
    /// Where /absolute links lead (default: the page's folder)
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    #[command(flatten)]
    ignore: IgnoreFlags,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Result<(), Failure> {
    let device = super::device(args.width.into(), args.height.into(), &args.feature)?;
    check_root(args.root.as_deref())?;
    let page = read_page(&args.page, args.root.as_deref())
        .map_err(|failure| if args.page.is_file() { failure } else { failure.into_usage() })?;
    // An empty page tells a wrong selector from a page that is past a limit.
    Page::parse("").select(&args.select).map_err(Failure::usage)?;
    let (name, options) = (name_of(&args.page), CascadeOptions { device, states: args.state });
    let (mut warnings, mut is_first) = (Vec::new(), true);
    // Each element is printed at once: a whole page's would take thousands of times its size.
    let printed = page.each_cascade(&args.select, &options, &mut warnings, &mut |mut element| {
        element.properties.retain(|it| args.property.is_empty() || is_named(it, &args.property));
        let is_first = std::mem::take(&mut is_first);
        if args.json {
            print_json(&element, is_first)
        } else {
            output::print(&[if is_first { "" } else { "\n" }, &to_text(&element, &name)].concat())
        }
    });
    args.ignore.warn(Code::NotRead, &warnings);
    printed?;
    if is_first {
        return Err(Failure::Message(format!("no element of {name} matches `{}`", args.select)));
    }
    if args.json { output::write_standard_output(JSON_END.as_bytes()) } else { Ok(()) }
}

fn is_named(property: &CascadedProperty, names: &[String]) -> bool {
    names.iter().any(|name| {
        let rest = property.name.strip_prefix(name);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
            || property.declarations.iter().any(|it| it.name == *name)
    })
}

/// Prints one entry of `elements`, indented as a part of the whole document.
fn print_json(element: &ElementCascade, is_first: bool) -> Result<(), Failure> {
    let entry = format!("\n{:#}", to_json(element)).replace('\n', "\n    ");
    output::write_standard_output(
        [if is_first { JSON_START } else { "," }, &entry].concat().as_bytes(),
    )
}

fn to_text(cascade: &ElementCascade, page: &str) -> String {
    let name = format!("{}{}", cascade.element, cascade.pseudo_element.as_deref().unwrap_or(""));
    let line = cascade.element.line.map(|line| format!(":{line}")).unwrap_or_default();
    let mut text = format!("{BOLD}{}{BOLD:#}  {page}{line}\n", escape(&name));
    if cascade.properties.is_empty() {
        text += "  no declaration applies\n";
    }
    for property in &cascade.properties {
        let describe = |it: &CascadedDeclaration| escape(&describe(it, &property.name));
        let name = escape(&property.name);
        _ = match property.winner() {
            Some(winner) => writeln!(text, "  {BOLD}{name}{BOLD:#}: {}", describe(winner)),
            None => writeln!(text, "  {BOLD}{name}{BOLD:#}: no winner"),
        };
        for other in property.declarations.iter().filter(|it| it.verdict != Verdict::Wins) {
            _ = writeln!(
                text,
                "    {FAINT}{}: {}{FAINT:#}",
                words(other.verdict).1,
                describe(other)
            );
        }
    }
    text
}

/// `0 auto (from margin)  site.css:3  .card (0,1,0) in layer base`
fn describe(declaration: &CascadedDeclaration, longhand: &str) -> String {
    let CascadedDeclaration { name, value, file, line, specificity: [a, b, c], .. } = declaration;
    let mut text = value.clone();
    text.extend(declaration.important.then_some(" !important"));
    text.extend((!name.eq_ignore_ascii_case(longhand)).then(|| format!(" (from {name})")));
    _ = match &declaration.selector {
        Some(selector) => write!(text, "  {file}:{line}  {selector} ({a},{b},{c})"),
        None => write!(text, "  {file}:{line}  style attribute"),
    };
    text.extend(declaration.layer.iter().map(|layer| format!(" in layer {layer}")));
    text.extend(declaration.container.iter().map(|query| format!(" in @container {query}")));
    text
}

/// The verdict for programs, and for people.
fn words(verdict: Verdict) -> (&'static str, &'static str) {
    match verdict {
        Verdict::Wins => ("wins", "wins"),
        Verdict::Importance => ("importance", "beats by importance"),
        Verdict::StyleAttribute => ("style-attribute", "beats as a style attribute"),
        Verdict::Layer => ("layer", "beats by layer"),
        Verdict::Specificity => ("specificity", "beats by specificity"),
        Verdict::Proximity => ("proximity", "beats by scope proximity"),
        Verdict::Order => ("order", "beats by order"),
        Verdict::Rejected => ("rejected", "ignores as invalid or unknown"),
        Verdict::Undecided => ("undecided", "yields, if its container matches, to"),
    }
}

fn to_json(cascade: &ElementCascade) -> Value {
    let declaration = |it: &CascadedDeclaration| {
        json!({
            "verdict": words(it.verdict).0, "name": it.name, "value": it.value,
            "important": it.important, "file": it.file, "line": it.line, "selector": it.selector,
            "specificity": it.specificity, "layer": it.layer, "container": it.container,
        })
    };
    let properties = cascade.properties.iter().map(|it| {
        let declarations: Vec<_> = it.declarations.iter().map(declaration).collect();
        json!({ "name": it.name, "declarations": declarations })
    });
    json!({
        "element": cascade.element.to_string(), "pseudoElement": cascade.pseudo_element,
        "index": cascade.element.index, "line": cascade.element.line,
        "properties": properties.collect::<Vec<_>>(),
    })
}
