//! What goes to standard error: diagnostics with their carets, in color where that is wanted.

use std::fmt::Write as _;
use std::io::Write as _;
use std::path::Path;

use clap::builder::styling::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use crate::diagnostic::{Diagnostic, Severity};

/// How many diagnostics of one file are shown.
pub(crate) const MOST_SHOWN: usize = 20;

pub(crate) const BOLD: Style = Style::new().bold();
const ERROR: Style = AnsiColor::Red.on_default().bold();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();
const GUTTER: Style = AnsiColor::Blue.on_default();

/// Writes to standard error, less the colors if it is no terminal or `NO_COLOR` is set.
pub(crate) fn print_error_text(text: &str) {
    if !text.is_empty() {
        // There is nowhere left to complain to.
        let _ = std::io::stderr().write_all(adapt(text, &std::io::stderr()).as_bytes());
    }
}

/// The text with its colors only if the stream wants them. It can then go out in one write.
pub(crate) fn adapt(text: &str, stream: &impl anstream::stream::RawStream) -> String {
    match anstream::AutoStream::choice(stream) {
        anstream::ColorChoice::Never => anstream::adapter::strip_str(text).to_string(),
        _ => text.to_owned(),
    }
}

pub(crate) fn error_line(message: &str) -> String {
    labelled(ERROR, "error", message)
}

pub(crate) fn warning_line(message: &str) -> String {
    labelled(WARNING, "warning", message)
}

fn labelled(style: Style, label: &str, message: &str) -> String {
    let lines: Vec<String> = message.lines().map(escape).collect();
    format!("{style}{label}:{style:#} {}\n", lines.join("\n"))
}

/// The first few diagnostics of the file `name`, then a count of the rest.
pub(crate) fn render_diagnostics(name: &str, diagnostics: &[Diagnostic]) -> String {
    render_first_diagnostics(name, diagnostics, diagnostics.len())
}

/// The same, for a caller that kept only the first of `count`.
pub(crate) fn render_first_diagnostics(name: &str, first: &[Diagnostic], count: usize) -> String {
    let mut text: String = first.iter().take(MOST_SHOWN).map(|it| render(name, it)).collect();
    let count = count + first.last().map_or(0, |last| last.unlisted);
    if count > MOST_SHOWN {
        let _ = writeln!(text, "{}: {} more not shown", escape(name), count - MOST_SHOWN);
    }
    text
}

pub(crate) fn render(name: &str, diagnostic: &Diagnostic) -> String {
    let Diagnostic { line, column, excerpt, .. } = diagnostic;
    let (style, label) = match diagnostic.severity {
        Severity::Warning => (WARNING, "warning"),
        Severity::Error => (ERROR, "error"),
    };
    let name = escape(diagnostic.file.as_deref().unwrap_or(name));
    let message = escape(&match (diagnostic.code(), diagnostic.subject()) {
        (Some(code), Some(subject)) => format!("{} [{code}:{subject}]", diagnostic.message),
        (Some(code), None) => format!("{} [{code}]", diagnostic.message),
        (None, _) => diagnostic.message.clone(),
    });
    let (before, after) =
        excerpt.split_at_checked(diagnostic.excerpt_offset).unwrap_or(("", excerpt));
    let [before, after] = [before, after].map(|side| escape(&side.replace('\t', "    ")));
    let (margin, indent) = (line.to_string().len(), before.width());
    format!(
        "{BOLD}{name}:{line}:{column}:{BOLD:#} {style}{label}:{style:#} {message}\n\
         {GUTTER} {line} |{GUTTER:#} {before}{after}\n\
         {GUTTER} {:margin$} |{GUTTER:#} {:indent$}{style}^{style:#}\n",
        "", ""
    )
}

/// A path as it is shown: control characters and bytes that are not UTF-8 are escaped.
/// It has slashes on every system, so that a report made on one compares on another.
pub(crate) fn name_of(path: &Path) -> String {
    let mut name = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        name.push_str(&escape(&chunk.valid().replace(std::path::MAIN_SEPARATOR, "/")));
        name.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    name
}

/// Spells out the characters that would steer a terminal or turn the text's direction.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\0'..='\x1f' | '\x7f' => {
                escaped.extend((character as u8).escape_ascii().map(char::from))
            }
            '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                escaped.extend(character.escape_unicode());
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A stretch of CSS on one line, without its middle if it is very long.
pub(crate) fn one_line(css: &str) -> String {
    const LONGEST_SIDE: usize = 200;
    let lines: Vec<_> = css.lines().map(str::trim_ascii).collect();
    let mut line = if lines.len() > 1 { lines.join(" ") } else { css.to_owned() };
    if line.len() > 2 * LONGEST_SIDE {
        let ends = [LONGEST_SIDE, line.len() - LONGEST_SIDE].map(|at| line.floor_char_boundary(at));
        line.replace_range(ends[0]..ends[1], "…");
    }
    escape(&line)
}

/// `1,234,567`.
pub(crate) fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 file`, `2 files`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// The candidate that is most like a misspelled `word`.
pub(crate) fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> &'a str {
    let likeness = |candidate: &&str| strsim::jaro_winkler(word, candidate);
    candidates.max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
}
