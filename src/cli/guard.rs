//! Refuses a run in which an output would replace an input, or another output.
//!
//! A command lists what it reads and what it will write, and calls [`Guard::check`] before the
//! first write. Paths are compared by the file that they lead to, whatever their spelling.

use std::collections::hash_map::Entry;
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::failure::Failure;
use super::input::file_path;
use super::output::{folder_of, is_same_file};
use super::terminal::name_of;

/// As many as Linux follows in one path.
const MOST_LINKS: usize = 40;

#[derive(Default)]
pub(crate) struct Guard {
    inputs: Vec<(PathBuf, &'static str)>,
    outputs: Vec<Output>,
}

struct Output {
    path: PathBuf,
    what: &'static str,
    /// The input that it is made from.
    source: Option<PathBuf>,
    may_replace_source: bool,
}

impl Guard {
    /// `role` completes "a.css is …", as `a source` does. A file that is missing needs no guarding.
    pub fn reads(
        &mut self,
        paths: impl IntoIterator<Item = impl Into<PathBuf>>,
        role: &'static str,
    ) {
        self.inputs.extend(paths.into_iter().map(|path| (path.into(), role)));
    }

    /// `what` completes "… would overwrite it", as `--report-html` does.
    pub fn writes(
        &mut self,
        paths: impl IntoIterator<Item = impl Into<PathBuf>>,
        what: &'static str,
    ) {
        let output = |path| Output { path, what, source: None, may_replace_source: false };
        self.outputs.extend(paths.into_iter().map(Into::into).map(output));
    }

    /// An output that is made from `source`. With `in_place` it may replace that, and no other input.
    pub fn writes_from(&mut self, path: impl Into<PathBuf>, source: &Path, in_place: bool) {
        let (path, source) = (path.into(), Some(source.into()));
        self.outputs.push(Output { path, what: "output", source, may_replace_source: in_place });
    }

    pub fn check(&self) -> Result<(), Failure> {
        let mut places = Places::default();
        let (mut taken, mut replaces_any) = (FxHashMap::<Place, &Output>::default(), false);
        for output in &self.outputs {
            let Some((place, exists)) = places.of(&output.path) else { continue };
            replaces_any |= exists;
            match taken.entry(place) {
                Entry::Vacant(free) => drop(free.insert(output)),
                Entry::Occupied(first) if first.get().is_same_as(output) => {}
                Entry::Occupied(first) => {
                    let (one, other, name) = (first.get().name(), output.name(), &output.path);
                    let name = name_of(name);
                    let message = format!("both {one} and {other} would be written to {name}");
                    return Err(Failure::Usage(message));
                }
            }
        }
        for (path, role) in self.inputs.iter().filter(|_| replaces_any) {
            let Some((place, true)) = places.of(path) else { continue };
            let Some(output) = taken.get(&place) else { continue };
            let is_own = output.source.as_ref().is_some_and(|source| {
                source == path || places.of(source).is_some_and(|(own, _)| own == place)
            });
            let name = name_of(&output.path);
            return Err(Failure::Usage(match (is_own, output.may_replace_source) {
                (true, true) => continue,
                (true, false) => format!("{name} is {role}; overwriting it needs --in-place"),
                (false, _) => format!("{name} is {role}, and {} would overwrite it", output.name()),
            }));
        }
        Ok(())
    }
}

impl Output {
    fn name(&self) -> String {
        match &self.source {
            Some(source) => format!("the {} of {}", self.what, name_of(source)),
            None => self.what.into(),
        }
    }

    /// A linked folder gives one source two names, and so its output.
    fn is_same_as(&self, other: &Output) -> bool {
        self.what == other.what
            && match (&self.source, &other.source) {
                (Some(one), Some(other)) => one == other || is_same_file(one, other),
                _ => true,
            }
    }
}

/// What a write to a path would replace.
#[derive(PartialEq, Eq, Hash)]
enum Place {
    /// The device and inode of a file that has one name. They take one system call.
    Inode(u64, u64),
    /// With every symbolic link resolved. Replacing a file leaves its other hard links as they are.
    Path(PathBuf),
}

#[derive(Default)]
struct Places {
    real_folders: FxHashMap<PathBuf, PathBuf>,
}

impl Places {
    /// The place, and whether a file is there. `None` for a stream or a device, which loses nothing.
    fn of(&mut self, path: &Path) -> Option<(Place, bool)> {
        match fs::metadata(file_path(Some(path))?) {
            Ok(metadata) if !metadata.is_file() => None,
            Ok(metadata) => {
                let real = || fs::canonicalize(path).ok().map(Place::Path);
                Some((sole_inode(&metadata).or_else(real)?, true))
            }
            Err(_) => {
                // `new/../a.css` leads to `a.css` once the write has made the folder `new`.
                let real = self.resolve_missing(path);
                match path.components().any(|it| it.as_os_str() == "..") && real.is_file() {
                    true => self.of(&real),
                    false => Some((Place::Path(without_letter_case(real)), false)),
                }
            }
        }
    }

    /// Where the file would be made: past a link that leads to nothing yet, and past its folder's links.
    fn resolve_missing(&mut self, path: &Path) -> PathBuf {
        let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
        let chain = std::iter::successors(Some(path.to_owned()), follow);
        let path = chain.take(MOST_LINKS).last().unwrap_or_default();
        let folder = self.real_folders.entry(folder_of(&path).into());
        folder.or_insert_with_key(|it| real_folder(it)).join(path.file_name().unwrap_or_default())
    }
}

/// On the usual file systems of Windows and macOS, `dist/A.css` and `dist/a.css` would be one file.
fn without_letter_case(path: PathBuf) -> PathBuf {
    match path.to_str() {
        Some(text) if cfg!(any(windows, target_os = "macos")) => text.to_lowercase().into(),
        _ => path,
    }
}

/// As `canonicalize`, for a folder that may be yet to be made.
fn real_folder(folder: &Path) -> PathBuf {
    let whole = std::path::absolute(folder).unwrap_or_else(|_| folder.into());
    fs::canonicalize(&whole).unwrap_or_else(|_| {
        whole.components().fold(PathBuf::new(), |mut real, part| {
            if part.as_os_str() == ".." {
                real.pop();
            } else {
                real.push(part);
            }
            fs::canonicalize(&real).unwrap_or(real)
        })
    })
}

fn sole_inode(metadata: &Metadata) -> Option<Place> {
    #[cfg(unix)]
    let inode = {
        use std::os::unix::fs::MetadataExt;
        (metadata.nlink() == 1 && metadata.ino() != 0).then(|| (metadata.dev(), metadata.ino()))
    };
    #[cfg(not(unix))]
    let inode = None.filter(|_| metadata.is_file());
    inode.map(|(device, inode)| Place::Inode(device, inode))
}
