//! Makes the site in a temporary folder, and moves it into the output only once all has gone well.
//!
//! The output keeps a record of what was written, by which a later run knows its own stale files.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use tempfile::TempDir;
use walkdir::WalkDir;

use crate::cli::failure::Failure;
use crate::cli::patterns::absolute;

pub(super) const RECORD: &str = ".cssopt-site.json";

#[derive(Default, Serialize, Deserialize)]
struct Record {
    /// The start of each file's SHA-256, by its path below the output.
    files: BTreeMap<String, String>,
}

/// How the temporary folders start, and the file in each that is locked while its run lives.
const PREFIX: &str = ".cssopt-site-";
const LOCK: &str = "running.lock";

pub(super) struct Stage {
    /// First, since Windows removes no folder with an open file.
    _lock: fs::File,
    temporary: TempDir,
    /// The new site, inside `temporary`.
    folder: PathBuf,
    output: PathBuf,
}

impl Stage {
    /// On the output's file system, so that files move by renaming.
    pub fn beside(output: &Path) -> Result<Stage, Failure> {
        let make = |folder: &Path| {
            remove_abandoned(folder);
            tempfile::Builder::new().prefix(PREFIX).tempdir_in(folder)
        };
        let whole = output.canonicalize().unwrap_or_else(|_| absolute(output));
        let above = whole.ancestors().skip(1).find(|folder| folder.is_dir()).unwrap_or(&whole);
        let temporary = match make(above) {
            Ok(temporary) if is_same_device(above, &whole) => Ok(temporary),
            _ if whole.is_dir() => make(&whole),
            other => other,
        };
        let failure = |error| Failure::io("write", output, &error);
        let temporary = temporary.map_err(failure)?;
        // The file gets its name once it is locked. Where nothing can be locked, nothing is removed.
        let unnamed = temporary.path().join("starting");
        let lock = fs::File::create(&unnamed).map_err(failure)?;
        _ = lock.lock().and_then(|()| fs::rename(&unnamed, temporary.path().join(LOCK)));
        Ok(Stage {
            _lock: lock,
            folder: temporary.path().join("new"),
            temporary,
            output: output.into(),
        })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn write(&self, below: &Path, bytes: &[u8]) -> Result<(), Failure> {
        with_folder(&self.folder.join(below), |path| fs::write(path, bytes))
            .map_err(|error| Failure::io("write", &self.output.join(below), &error))
    }

    pub fn copy(&self, below: &Path, source: &Path) -> Result<(), Failure> {
        with_folder(&self.folder.join(below), |path| fs::copy(source, path).map(drop))
            .map_err(|error| Failure::io("copy", source, &error))
    }

    /// Gives the number of the site's files. An equal file is not touched, and a failure undoes all.
    pub fn commit(self) -> Result<usize, Failure> {
        let failure = |error: io::Error| Failure::io("write", &self.output, &error);
        let mut files = Vec::new();
        for entry in WalkDir::new(&self.folder) {
            let entry = entry.map_err(|error| failure(error.into()))?;
            let below = entry.path().strip_prefix(&self.folder).unwrap_or(entry.path());
            files.extend(entry.file_type().is_file().then(|| below.to_owned()));
        }
        // Pages come last, so that a server never finds the files that they name missing.
        files.sort_by_cached_key(|it| (it.to_string_lossy().contains(".htm"), it.clone()));
        let digests = files.par_iter().map(|below| digest_of(&self.folder.join(below)));
        let digests: Vec<_> = digests.collect::<Result<_, _>>().map_err(failure)?;
        let names = files
            .iter()
            .map(|below| below.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"));
        let record = Record { files: names.zip(digests.iter().cloned()).collect() };
        let stale = self.stale_files(&record);
        let json = serde_json::to_string_pretty(&record).unwrap_or_default() + "\n";
        self.write(RECORD.as_ref(), json.as_bytes())?;

        let is_in_place =
            |below: &Path, digest: &str| self.is_below_folders(below) && self.holds(below, digest);
        let changed = files.par_iter().zip(&digests).filter(|(below, it)| !is_in_place(below, it));
        let mut changed: Vec<&Path> = changed.map(|it| it.0.as_path()).collect();
        if fs::read(self.output.join(RECORD)).ok().is_none_or(|old| old != json.as_bytes()) {
            changed.push(RECORD.as_ref());
        }
        let mut moves = Vec::new();
        let moved = self.move_in(&changed, &stale, &mut moves);
        if moved.is_err() {
            for (from, to) in moves.iter().rev() {
                _ = with_folder(from, |from| fs::rename(to, from));
                self.remove_empty_folders(to);
            }
        }
        moved.map(|()| files.len())
    }

    /// Adds each renaming to `moves`.
    fn move_in(
        &self,
        changed: &[&Path],
        stale: &[PathBuf],
        moves: &mut Vec<(PathBuf, PathBuf)>,
    ) -> Result<(), Failure> {
        let mut count = 0;
        let mut spare = || {
            count += 1;
            self.temporary.path().join(format!("old-{count}"))
        };
        // A stale file may stand where a folder must, or the other way around.
        let is_in_way = |stale: &&PathBuf| {
            self.folder.join(stale).is_dir()
                || stale.ancestors().any(|it| self.folder.join(it).is_file())
        };
        let (first, last): (Vec<_>, Vec<_>) = stale.iter().partition(is_in_way);
        let steps = (first.into_iter().map(|it| (it.as_path(), true)))
            .chain(changed.iter().map(|&it| (it, false)))
            .chain(last.into_iter().map(|it| (it.as_path(), true)));
        for (below, is_stale) in steps {
            let (path, old) = (self.output.join(below), spare());
            let mut step = || {
                if !self.is_below_folders(below)
                    || path.symlink_metadata().is_ok_and(|it| it.is_dir())
                {
                    return Err(io::Error::other(
                        "a folder, file or link of another's is in the way",
                    ));
                }
                // A second link keeps the old file, so that its name is never missing.
                if path.symlink_metadata().is_ok() {
                    if is_stale || fs::hard_link(&path, &old).is_err() {
                        fs::rename(&path, &old)?;
                    }
                    moves.push((path.clone(), old.clone()));
                }
                if is_stale {
                    self.remove_empty_folders(&path);
                } else {
                    let new = self.folder.join(below);
                    with_folder(&path, |path| fs::rename(&new, path))?;
                    moves.push((new, path.clone()));
                }
                Ok(())
            };
            step().map_err(|error| Failure::io("write", &path, &error))?;
        }
        Ok(())
    }

    /// What an earlier run wrote, nobody has changed since, and `new` lacks.
    fn stale_files(&self, new: &Record) -> Vec<PathBuf> {
        let json = fs::read(self.output.join(RECORD)).unwrap_or_default();
        let old: Record = serde_json::from_slice(&json).unwrap_or_default();
        let is_stale = |(name, digest): &(String, String)| {
            let below = Path::new(name);
            // On some file systems, `A.css` is the `a.css` of the new site.
            !new.files.contains_key(name)
                && below.components().all(|part| matches!(part, Component::Normal(_)))
                && !self.folder.join(below).is_file()
                && self.is_below_folders(below)
                && self.holds(below, digest)
        };
        old.files.into_iter().filter(is_stale).map(|it| it.0.into()).collect()
    }

    fn holds(&self, below: &Path, digest: &str) -> bool {
        let path = self.output.join(below);
        path.symlink_metadata().is_ok_and(|it| it.is_file())
            && digest_of(&path).is_ok_and(|own| own == digest)
    }

    /// Whether no link or file stands on the way from the output to `below`. A link may lead anywhere.
    fn is_below_folders(&self, below: &Path) -> bool {
        let mut folders = below.ancestors().skip(1).filter(|it| !it.as_os_str().is_empty());
        folders.all(|it| self.output.join(it).symlink_metadata().ok().is_none_or(|it| it.is_dir()))
    }

    fn remove_empty_folders(&self, file: &Path) {
        let inside = |it: &&Path| it.starts_with(&self.output) && *it != self.output;
        _ = file.ancestors().skip(1).take_while(inside).try_for_each(fs::remove_dir);
    }
}

/// Removes the temporary folders of runs that were interrupted.
fn remove_abandoned(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(PREFIX.as_bytes())
            && fs::File::open(entry.path().join(LOCK)).is_ok_and(|lock| lock.try_lock().is_ok())
        {
            _ = fs::remove_dir_all(entry.path());
        }
    }
}

/// Makes the folder of `path` if `write` misses it.
fn with_folder(path: &Path, write: impl Fn(&Path) -> io::Result<()>) -> io::Result<()> {
    write(path).or_else(|error| match (error.kind(), path.parent()) {
        (io::ErrorKind::NotFound, Some(folder)) => {
            fs::create_dir_all(folder).and_then(|()| write(path))
        }
        _ => Err(error),
    })
}

fn digest_of(path: &Path) -> io::Result<String> {
    let (mut file, mut hasher, mut buffer) = (fs::File::open(path)?, Sha256::new(), [0; 16 << 10]);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(hex(&hasher.finalize()[..8])),
            count => hasher.update(&buffer[..count]),
        }
    }
}

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// True too if `inner` does not exist.
#[cfg(unix)]
fn is_same_device(outer: &Path, inner: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let device = |path: &Path| path.metadata().map(|metadata| metadata.dev()).ok();
    device(inner).is_none_or(|own| Some(own) == device(outer))
}

#[cfg(not(unix))]
fn is_same_device(_: &Path, _: &Path) -> bool {
    true
}
