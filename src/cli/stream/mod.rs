//! `minify --stream`: the safe preset, a batch of top-level rules at a time.

mod decoder;

use std::io::{self, Read, Write};

use super::terminal::MOST_SHOWN;
use crate::diagnostic::{Code, Diagnostic, Locator};
use crate::error::Error;
use crate::knowledge::Targets;
use crate::limits::MAX_INPUT_BYTES;
use crate::load::Preamble;
use crate::minify::minify_bytes;
use crate::options::Options;
use crate::pipeline::{self, CHARSET_RULE, Job};
use crate::syntax::{Contents, Item, Protection, Scanner, decode, refuse_other_formats};
use decoder::ChunkDecoder;

pub(super) const CHUNK_BYTES: usize = 64 << 10;

#[derive(Debug)]
pub(super) enum Fault {
    Input(Error),
    RuleTooLarge { line: usize },
    Output(io::Error),
}

/// The first few warnings, and how many there were in all.
#[derive(Default)]
pub(super) struct Warnings {
    pub first: Vec<Diagnostic>,
    pub count: usize,
    /// Where the bytes first did not fit their encoding, even if that warning is ignored.
    pub of_encoding: Option<Diagnostic>,
}

impl Warnings {
    fn add(&mut self, warning: Diagnostic) {
        self.count += 1;
        if self.first.len() < MOST_SHOWN {
            self.first.push(warning);
        }
    }
}

pub(super) fn minify(
    mut input: impl Read,
    output: &mut dyn Write,
    options: &Options,
    chunk_bytes: usize,
) -> Result<Warnings, Fault> {
    let unreadable = |error: io::Error| Fault::Input(error.into());
    let mut stream = Stream { output, options, state: State::default() };
    let mut chunk = Vec::with_capacity(chunk_bytes);
    input.by_ref().take(chunk_bytes as u64).read_to_end(&mut chunk).map_err(unreadable)?;
    if chunk.len() < chunk_bytes {
        let compiled = minify_bytes(&chunk, options, Job::default()).map_err(Fault::Input)?;
        stream.write(&compiled.code)?;
        let of_encoding = decode(&chunk, &options.decoding).warnings.pop();
        return Ok(Warnings {
            count: compiled.warnings.len(),
            first: compiled.warnings,
            of_encoding,
        });
    }

    let mut decoder = ChunkDecoder::new(&chunk, &options.decoding);
    let mut pending = String::new();
    let mut length = chunk.len();
    let mut complaint = decoder.decode(&chunk, &mut pending);
    refuse_other_formats(&chunk, &pending).map_err(Fault::Input)?;
    stream.state.owes_charset = decoder.declares_encoding;
    // A rule that spans many chunks is scanned again only each time that it has doubled.
    let mut next_scan = 0;
    loop {
        if let Some((at, message)) = complaint {
            let warning = Locator::new(&pending).warning(Code::Encoding, at, message);
            let warning = stream.state.start.shift(warning, 0);
            stream.state.warnings.of_encoding = Some(warning.clone());
            if !warning.is_ignored(&options.ignore) {
                stream.state.warnings.add(warning);
            }
        }
        if length == 0 {
            return stream.finish(&pending);
        }
        if pending.len() >= next_scan {
            let end = whole_rules(&pending);
            stream.batch(&pending[..end])?;
            stream.state.imports_are_over = stream.state.imports_are_over
                || Preamble::of(&pending[..end], &Targets::newest()).is_over;
            pending.drain(..end);
            if pending.len() > MAX_INPUT_BYTES {
                return Err(Fault::RuleTooLarge { line: stream.state.start.lines + 1 });
            }
            next_scan = (pending.len() * 2).min(MAX_INPUT_BYTES + 1);
        }
        length = read_some(&mut input, &mut chunk).map_err(unreadable)?;
        complaint = decoder.decode(&chunk[..length], &mut pending);
    }
}

/// Takes what is there, so that a slow writer's rules come out as they arrive.
fn read_some(input: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match input.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// The length of the whole top-level rules and comments that open `text`.
fn whole_rules(text: &str) -> usize {
    let mut scanner = Scanner::new(text, Contents::Rules);
    let (mut end, mut protection) = (0, Protection::default());
    loop {
        let item = match scanner.next_item() {
            Ok(Some(item)) => item,
            Ok(None) => return end,
            // Minifying it all runs into the same limit, and says where.
            Err(_) => return text.len(),
        };
        let is_followed = scanner.position() < text.len();
        let is_whole = match item {
            _ if scanner.depth() > 0 => false,
            Item::Comment(span) => {
                protection.pass_comment(&text[span]);
                is_followed && !protection.covers_next()
            }
            Item::Close(brace) => !brace.is_empty(),
            _ => is_followed,
        };
        if is_whole {
            end = scanner.position();
            protection.pass_item();
        }
    }
}

struct Stream<'a> {
    output: &'a mut dyn Write,
    options: &'a Options,
    state: State,
}

#[derive(Default)]
struct State {
    /// Where the next batch starts.
    start: Position,
    imports_are_over: bool,
    has_written: bool,
    /// It must come first, before it is known whether any later rule needs it.
    owes_charset: bool,
    owes_line_end: bool,
    warnings: Warnings,
}

impl Stream<'_> {
    /// A batch is minified behind a rule that stands for all before it, which is then cut off. So a
    /// comment, mark or `@import` at its start is not taken for the start of the file.
    fn batch(&mut self, text: &str) -> Result<(), Fault> {
        if text.is_empty() {
            return Ok(());
        }
        let (options, state) = (self.options, &mut self.state);
        let is_first = state.start == Position::default() && !text.starts_with('\u{feff}');
        let stand_in = match (is_first, state.imports_are_over) {
            (true, _) => "",
            (_, true) => "a{}\n",
            (_, false) => "@layer a;\n",
        };
        let (start, extra_lines) = (state.start, usize::from(!is_first));
        let compile = |source: &str| {
            pipeline::compile(source, options, Job::default()).map_err(|error| match error {
                Error::Input(at) => {
                    Fault::Input(Error::Input(start.shift(*at, extra_lines).into()))
                }
                Error::TooLarge => Fault::RuleTooLarge { line: start.lines + 1 },
                error => Fault::Input(error),
            })
        };
        let compiled = compile(&[stand_in, text].concat())?;
        for warning in compiled.warnings {
            state.warnings.add(start.shift(warning, extra_lines));
        }
        state.start = start.after(text);

        let printed_stand_in = compile(stand_in)?.code;
        let ends_lines = compile("a{}")?.code.ends_with('\n');
        let code = compiled.code.as_str();
        let code = code.strip_suffix('\n').filter(|_| ends_lines).unwrap_or(code);
        let mut code = code.strip_prefix(printed_stand_in.trim_end()).unwrap_or(code);
        if code.is_empty() {
            return Ok(());
        }
        state.owes_line_end = ends_lines;
        if !std::mem::replace(&mut state.has_written, true) {
            code = code.trim_ascii_start();
            if (state.owes_charset || code.starts_with('\u{feff}'))
                && !code.starts_with(CHARSET_RULE)
            {
                self.write(&[CHARSET_RULE, if ends_lines { "\n" } else { "" }].concat())?;
            }
        }
        self.write(code)
    }

    fn finish(mut self, rest: &str) -> Result<Warnings, Fault> {
        self.batch(rest)?;
        self.write(if self.state.owes_line_end { "\n" } else { "" })?;
        Ok(self.state.warnings)
    }

    fn write(&mut self, code: &str) -> Result<(), Fault> {
        let written = self.output.write_all(code.as_bytes());
        written.and_then(|()| self.output.flush()).map_err(Fault::Output)
    }
}

/// The whole lines before a place, and the characters before it on its own line.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Position {
    lines: usize,
    columns: usize,
}

impl Position {
    fn after(self, text: &str) -> Position {
        let (line, column) = Locator::new(text).locate(text.len());
        let columns = if line == 1 { self.columns } else { 0 } + column - 1;
        Position { lines: self.lines + line - 1, columns }
    }

    /// Moves a diagnostic from a text that starts here, behind `extra_lines`, into the whole file.
    fn shift(self, mut diagnostic: Diagnostic, extra_lines: usize) -> Diagnostic {
        diagnostic.line = diagnostic.line.saturating_sub(extra_lines);
        diagnostic.column += if diagnostic.line == 1 { self.columns } else { 0 };
        diagnostic.line += self.lines;
        diagnostic
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::{AfterRule, Comments, Preset};
    use crate::syntax::DecodeOptions;

    const CSS: &str = "/* first */ @import 'a;b';\r\n@import url(c);/* second */ a { top: 0px }\n\
        /* cssopt-ignore */ /* é */ b { top : 0px } \u{feff}c{content:'}→'} @charset \"x\";\n\
        @media print { d { top 1px } /*! kept */ } @import 'late'; }; e{--x:{a;b}} f{top:0.50px";

    #[test]
    fn gives_the_safe_output_and_warnings_wherever_the_chunks_end() {
        let safe = Options {
            preset: Preset::Safe,
            comments: Comments::First,
            decoding: DecodeOptions { guess: true, ..DecodeOptions::default() },
            ..Options::default()
        };
        let spaced = |after_rule| Options { after_rule, ..safe.clone() };
        let readable = Options { disable: vec!["whitespace".into()], ..safe.clone() };
        let places = |all: &[Diagnostic]| all.iter().map(ToString::to_string).collect::<Vec<_>>();
        for options in [spaced(AfterRule::Space), spaced(AfterRule::Newline), readable, safe] {
            let whole = crate::minify::minify(CSS, &options).unwrap();
            for chunk_bytes in (1..CSS.len() + 7).step_by(7) {
                let mut output = Vec::new();
                let warnings = minify(CSS.as_bytes(), &mut output, &options, chunk_bytes).unwrap();
                assert_eq!(String::from_utf8(output).unwrap(), whole.code, "{chunk_bytes}");
                assert_eq!(places(&warnings.first), places(&whole.warnings), "{chunk_bytes}");
            }
        }
    }
}
