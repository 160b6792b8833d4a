//! The inputs of a command that reads stylesheets one by one: files, folders or standard input.

use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::flags::{EncodingFlags, Lookup};
use super::input::{Input, file_path};
use super::root::has_css_extension;
use super::terminal;
use super::walk::{Hidden, Walk};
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
        work: impl FnMut(&Input, &Path) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.list()?.for_each(work)
    }

    pub fn list(&self) -> Result<Listing, Failure> {
        let mut files = Vec::from_iter(self.paths.is_empty().then(|| "-".into()));
        let mut failures = Vec::new();
        for path in &self.paths {
            if file_path(Some(path)).is_some() {
                path.metadata().map_err(|error| Failure::io("read", path, &error).into_usage())?;
            }
            if path.is_dir() {
                files.extend(stylesheets_in(path, &mut failures)?);
            } else {
                files.push(path.clone());
            }
        }
        Ok(Listing { files, failures })
    }
}

/// The files that the inputs stand for. Standard input is `-`.
pub(super) struct Listing {
    pub files: Vec<PathBuf>,
    /// The folders and links that could not be read.
    failures: Vec<Failure>,
}

impl Listing {
    /// As [`Inputs::for_each`].
    pub fn for_each(
        self,
        mut work: impl FnMut(&Input, &Path) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.failures.iter().for_each(Failure::print);
        let mut verdict = if self.failures.is_empty() { Ok(()) } else { Err(Failure::Reported) };
        for path in self.files {
            match Input::read(Some(&path)).and_then(|input| work(&input, &path)) {
                Ok(()) => {}
                Err(Failure::ClosedPipe) => return Err(Failure::ClosedPipe),
                Err(failure) => {
                    failure.print();
                    verdict = Err(Failure::Reported);
                }
            }
        }
        verdict
    }
}

fn stylesheets_in(folder: &Path, failures: &mut Vec<Failure>) -> Result<Vec<PathBuf>, Failure> {
    let takes = |path: &Path, _: &Path| has_css_extension(path);
    let walk = Walk {
        root: folder,
        glob: None,
        hidden: Hidden::Skip,
        enters: &|_, _| true,
        takes: &takes,
    };
    let files = walk.files(failures);
    if files.is_empty() && failures.is_empty() {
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
