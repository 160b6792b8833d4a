//! `cssopt fmt`: lays stylesheets out for reading.

use std::path::{Path, PathBuf};

use super::each_file::{Inputs, with_mark};
use super::failure::Failure;
use super::input::{Input, file_path};
use super::original::Original;
use super::{output, precompressed, terminal};
use crate::syntax::Decoded;
use crate::toolkit::{FormatOptions, Indent};

const EXAMPLES: &str = "\
Examples:
  cssopt fmt site.min.css
  cssopt fmt --in-place --indent tab src/
  cssopt fmt --check src/";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The spaces per level, or tab
    #[arg(long, value_name = "N|tab", default_value = "2", value_parser = indent)]
    indent: Indent,
    /// Rewrite each file
    #[arg(long, conflicts_with_all = ["check", "output"])]
    in_place: bool,
    /// Write nothing; list the files that would change, and exit 1 if any would
    #[arg(long, conflicts_with = "output")]
    check: bool,
    /// Where to write (default: standard output)
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    inputs: Inputs,
}

fn indent(text: &str) -> Result<Indent, &'static str> {
    match text.parse() {
        Ok(count @ 0..=16) => Ok(Indent::Spaces(count)),
        _ if text.eq_ignore_ascii_case("tab") => Ok(Indent::Tab),
        _ => Err("expected a number from 0 to 16, or tab"),
    }
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    if args.in_place && args.inputs.has_standard_input() {
        return Err(Failure::usage("--in-place needs files; it cannot rewrite standard input"));
    }
    if args.output.is_some() && args.inputs.are_several() {
        return Err(Failure::usage("--output takes one stylesheet; use --in-place for several"));
    }
    args.inputs.for_each(|input, path| format_file(&args, input, path))
}

fn format_file(args: &Args, input: &Input, path: &Path) -> Result<(), Failure> {
    let decoding = args.inputs.decoding();
    let decoded = input.decode(&decoding)?;
    let destination = if args.in_place { Some(path) } else { file_path(args.output.as_deref()) };
    let original = output::replaces(destination, Some(path))
        .then(|| Original::of_stylesheet(input, &decoding))
        .transpose()?;
    let options = FormatOptions { indent: args.indent };
    let formatted = crate::toolkit::format(&with_mark(input, &decoded.text), &options)
        .map_err(|it| input.failure(it))?;
    let mut warnings = formatted.warnings;
    warnings.splice(0..0, decoded.warnings.iter().cloned());
    terminal::print_error_text(&terminal::render_diagnostics(&input.name, &warnings));
    if args.check {
        let is_formatted = formatted.code == with_mark(input, &decoded.text);
        if !is_formatted {
            output::print(&format!("{} is not formatted\n", input.name))
                .or_else(ignore_closed_pipe)?;
        }
        return if is_formatted { Ok(()) } else { Err(Failure::Reported) };
    }
    let bytes = match args.in_place {
        true => encode_like(input, &formatted.code, decoded.encoding),
        false => declare_utf8(formatted.code, &decoded).into_bytes(),
    };
    match destination {
        Some(path) => precompressed::write_and_refresh(path, &bytes, original, false),
        None => output::write_standard_output(&bytes),
    }
}

/// The verdict stands even if nobody reads it.
fn ignore_closed_pipe(failure: Failure) -> Result<(), Failure> {
    if matches!(failure, Failure::ClosedPipe) { Ok(()) } else { Err(failure) }
}

/// Text that was not UTF-8 now is, and must say so.
fn declare_utf8(code: String, decoded: &Decoded) -> String {
    const RULE: &str = "@charset \"UTF-8\";";
    if decoded.encoding == "UTF-8" || code.is_ascii() {
        return code;
    }
    match code.strip_prefix("@charset \"").and_then(|rest| rest.split_once("\";")) {
        Some((_, rest)) => format!("{RULE}{rest}"),
        None => format!("{RULE}\n\n{code}"),
    }
}

/// The text in the encoding that the input had.
fn encode_like(input: &Input, code: &str, encoding: &str) -> Vec<u8> {
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
        let mark = input.bytes.starts_with(&to_bytes(0xfeff)).then_some(0xfeff);
        mark.into_iter().chain(code.encode_utf16()).flat_map(to_bytes).collect()
    };
    match (encoding, encoding_rs::Encoding::for_label(encoding.as_bytes())) {
        ("UTF-16LE", _) => utf16(u16::to_le_bytes),
        ("UTF-16BE", _) => utf16(u16::to_be_bytes),
        (_, legacy) => match legacy.map(|legacy| legacy.encode(code)) {
            Some((bytes, _, false)) => bytes.into_owned(),
            // A few characters can be read from an encoding and not written to it.
            _ => [crate::toolkit::BYTE_ORDER_MARK, code].concat().into_bytes(),
        },
    }
}
