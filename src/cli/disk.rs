//! The file system as a bundle sees it, with a record of what the bundle depends on.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::failure::{Failure, cause};
use super::input::Input;
use super::terminal::name_of;
use crate::error::Error;
use crate::load::url::normalize;
use crate::load::{Files, Sheet};
use crate::minify::read_limited;
use crate::syntax::DecodeOptions;

pub(crate) struct Disk<'a> {
    working_folder: PathBuf,
    decoding: &'a DecodeOptions,
    /// Each file that was read or looked for, whether or not it is there.
    dependencies: RefCell<&'a mut Vec<PathBuf>>,
}

impl<'a> Disk<'a> {
    pub fn new(
        decoding: &'a DecodeOptions,
        dependencies: &'a mut Vec<PathBuf>,
    ) -> Result<Self, Failure> {
        let working_folder = env::current_dir()
            .map_err(|error| Failure::io("find", Path::new("the working folder"), &error))?;
        Ok(Disk { working_folder, decoding, dependencies: RefCell::new(dependencies) })
    }

    pub fn absolute(&self, path: &Path) -> PathBuf {
        normalize(&self.working_folder.join(path))
    }

    /// The stylesheet that the user named, which was read from `path`.
    pub fn entry(&self, input: &Input, path: &Path) -> Result<Sheet, Failure> {
        let decoded = input.decode(self.decoding)?;
        Ok(Sheet::new(self.absolute(path), input.name.clone(), decoded, input.bytes.len()))
    }

    /// The path from the working folder, if it lies below that.
    pub fn shorten<'p>(&self, path: &'p Path) -> &'p Path {
        path.strip_prefix(&self.working_folder).unwrap_or(path)
    }
}

impl Files for Disk<'_> {
    fn is_file(&self, path: &Path) -> bool {
        self.dependencies.borrow_mut().push(path.to_owned());
        path.is_file()
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        // Opening a pipe would wait for ever.
        if !self.is_file(path) {
            return Err("there is no such file".to_owned());
        }
        let read = || {
            let file = fs::File::open(path)?;
            read_limited(&file, file.metadata()?.len())
        };
        read().map_err(|error| match error {
            Error::Io(error) => cause(&error),
            other => other.to_string(),
        })
    }

    fn real_path(&self, path: &Path) -> Option<PathBuf> {
        // On Windows, `fs::canonicalize` gives `\\?\C:\a`, which shares no start with `C:\b`.
        dunce::canonicalize(path).ok()
    }

    fn is_link(&self, path: &Path) -> bool {
        path.is_symlink()
    }

    fn name(&self, path: &Path) -> String {
        name_of(self.shorten(path))
    }
}
