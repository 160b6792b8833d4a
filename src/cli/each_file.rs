//! The inputs of a command that reads stylesheets one by one: files, folders or standard input.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::failure::Failure;
use super::flags::{EncodingFlags, Lookup};
use super::input::{Input, file_path};
use super::terminal;
use crate::syntax::DecodeOptions;
use crate::toolkit::BYTE_ORDER_MARK;

#[derive(clap::Args)]
pub(super) struct Inputs {
    /// Stylesheets, or folders of them (default: standard input)
    #[arg(value_name = "FILE")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    encoding: EncodingFlags,
}

impl Inputs {
    pub fn decoding(&self) -> DecodeOptions {
        self.encoding.resolve()
    }

    pub fn has_standard_input(&self) -> bool {
        self.paths.is_empty() || self.paths.iter().any(|path| file_path(Some(path)).is_none())
    }

    pub fn are_several(&self) -> bool {
        self.paths.len() > 1 || self.paths.iter().any(|path| path.is_dir())
    }

    pub fn lookup(&self) -> Lookup {
        let has_file = self.paths.iter().any(|path| file_path(Some(path)).is_some());
        if has_file { Lookup::EnvironmentAndFiles } else { Lookup::Environment }
    }

    /// Calls `work` with each input and its path. One that fails is reported, and the others go on.
    pub fn for_each(
        &self,
        mut work: impl FnMut(&Input, &Path) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut verdict = Ok(());
        for path in self.files()? {
            match Input::read(Some(&path)).and_then(|input| work(&input, &path)) {
                Ok(()) => {}
                Err(Failure::ClosedPipe) => return Err(Failure::ClosedPipe),
                Err(failure) => {
                    terminal::print_error_text(&failure.render());
                    verdict = Err(Failure::Reported);
                }
            }
        }
        verdict
    }

    fn files(&self) -> Result<Vec<PathBuf>, Failure> {
        let mut files = Vec::from_iter(self.paths.is_empty().then(|| "-".into()));
        for path in &self.paths {
            if file_path(Some(path)).is_some() {
                path.metadata().map_err(|error| Failure::io("read", path, &error).into_usage())?;
            }
            files.extend(if path.is_dir() { stylesheets_in(path)? } else { vec![path.clone()] });
        }
        Ok(files)
    }
}

/// In the order of their names, less hidden folders and `node_modules`.
fn stylesheets_in(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let is_wanted = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().as_encoded_bytes();
        entry.depth() == 0 || !(name.starts_with(b".") || name == b"node_modules")
    };
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_wanted) {
        let path = entry.map_err(|error| Failure::io("read", folder, &error.into()))?.into_path();
        if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("css")) && path.is_file() {
            files.push(path);
        }
    }
    if files.is_empty() {
        return Err(Failure::Usage(format!("{} holds no .css file", terminal::name_of(folder))));
    }
    Ok(files)
}

/// The text behind the UTF-8 byte-order mark that decoding took off, so that offsets are the file's.
pub(super) fn with_mark(input: &Input, text: &str) -> String {
    let has_mark = input.bytes.starts_with(BYTE_ORDER_MARK.as_bytes());
    let is_whole = text.len() == input.bytes.len();
    [if has_mark && !is_whole { BYTE_ORDER_MARK } else { "" }, text].concat()
}
