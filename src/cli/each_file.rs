//! The inputs of a command that reads stylesheets one by one: files, folders or standard input.

use std::path::{Path, PathBuf};

use globset::GlobMatcher;

use super::failure::Failure;
use super::flags::{EncodingFlags, Lookup};
use super::input::{Input, file_path};
use super::root::Root;
use super::terminal;
use super::walk::{Hidden, Walk};
use crate::load::url::has_extension;
use crate::syntax::DecodeOptions;
use crate::toolkit::BYTE_ORDER_MARK;

#[derive(clap::Args)]
pub(super) struct Inputs {
    /// Stylesheets, folders or globs (default: standard input)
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
        let is_list =
            |path: &PathBuf| matches!(Root::of(path), Ok(Root::Folder(_) | Root::Glob { .. }));
        self.paths.len() > 1 || self.paths.iter().any(is_list)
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
            // No shell of Windows expands a wildcard, so globs are taken here too.
            let (root, glob) = match file_path(Some(path)).map(Root::of).transpose()? {
                Some(Root::Folder(folder)) => (folder, None),
                Some(Root::Glob { prefix, rest }) => (prefix, Some(rest)),
                Some(Root::File(_)) | None => {
                    files.push(path.clone());
                    continue;
                }
            };
            let found = stylesheets_in(&root, glob.as_ref(), &mut failures);
            if found.is_empty() && failures.is_empty() {
                return Err(Failure::Usage(format!(
                    "{} holds no .css file",
                    terminal::name_of(path)
                )));
            }
            files.extend(found);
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

fn stylesheets_in(
    root: &Path,
    glob: Option<&GlobMatcher>,
    failures: &mut Vec<Failure>,
) -> Vec<PathBuf> {
    let takes = |path: &Path, _: &Path| has_extension(path, &["css"]);
    Walk { root, glob, hidden: Hidden::Skip, enters: &|_, _| true, takes: &takes }.files(failures)
}

/// The text behind the UTF-8 byte-order mark that decoding took off, so that offsets are the file's.
pub(super) fn with_mark(input: &Input, text: &str) -> String {
    let has_mark = input.bytes.starts_with(BYTE_ORDER_MARK.as_bytes());
    let is_whole = text.len() == input.bytes.len();
    [if has_mark && !is_whole { BYTE_ORDER_MARK } else { "" }, text].concat()
}
