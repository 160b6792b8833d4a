//! Writes results: to standard output, or to a file that is replaced whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::RwLock;
use std::time::Duration;

use tempfile::NamedTempFile;

use super::failure::Failure;
use super::input::file_path;
use super::original::Original;
use super::terminal;

pub(crate) const STANDARD_OUTPUT: &str = "standard output";

/// Read-locked while a temporary file exists.
static WRITING: RwLock<()> = RwLock::new(());

/// Ends the process with success, at a moment when that leaves no temporary file behind.
pub(crate) fn exit_between_writes() -> ! {
    let _no_more_writes = WRITING.write();
    std::process::exit(0)
}

/// Writes to the file, or to standard output for `None` and `-`.
pub(crate) fn write(path: Option<&Path>, bytes: &[u8]) -> Result<(), Failure> {
    file_path(path).map_or_else(|| write_standard_output(bytes), |path| write_file(path, bytes))
}

pub(crate) fn write_standard_output(bytes: &[u8]) -> Result<(), Failure> {
    let mut stream = io::stdout().lock();
    let written = stream.write_all(bytes).and_then(|()| stream.flush());
    written.map_err(|error| Failure::io("write", Path::new(STANDARD_OUTPUT), &error))
}

/// Writes a value to standard output as indented JSON.
pub(crate) fn write_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    let json =
        serde_json::to_string_pretty(value).map_err(|it| Failure::Message(it.to_string()))?;
    write_standard_output((json + "\n").as_bytes())
}

/// Writes text for people to standard output, less its colors if they are not wanted.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    write_standard_output(terminal::adapt(text, &io::stdout()).as_bytes())
}

/// Replaces the file atomically, making its folder if need be. An equal file is not touched.
pub(crate) fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    replace_file(path, bytes, None)
}

/// As [`write_file`]. With an `original`, a file that no longer holds it is left alone.
pub(crate) fn replace_file(
    path: &Path,
    bytes: &[u8],
    original: Option<Original>,
) -> Result<(), Failure> {
    let write = || {
        let old = Old::at(path)?;
        if old.equals(bytes.len() as u64, bytes) {
            return Ok(());
        }
        let _writing = WRITING.read();
        let mut replacement = Replacement::of(old)?;
        replacement.write_all(bytes)?;
        replacement.rename(original)
    };
    write().map_err(|error| Failure::io("write", path, &error))
}

/// For a caller that writes other files first, such as the map of this one.
pub(crate) fn check_unchanged(path: &Path, original: Option<Original>) -> Result<(), Failure> {
    match original.is_none_or(|original| original.is_still_at(path)) {
        true => Ok(()),
        false => Err(Failure::io("write", path, &changed_since_read())),
    }
}

fn changed_since_read() -> io::Error {
    io::Error::other("it changed after it was read, so it is left as it is")
}

/// What stands at an output's path now.
struct Old {
    /// Past any symbolic link, so that the link stays one.
    path: PathBuf,
    metadata: Option<Metadata>,
}

impl Old {
    fn at(path: &Path) -> io::Result<Old> {
        match fs::symlink_metadata(path) {
            Ok(link) if link.is_symlink() => match fs::metadata(path) {
                Ok(target) if target.is_file() => Old::at(&fs::canonicalize(path)?),
                Ok(target) => Ok(Old { path: path.into(), metadata: Some(target) }),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    Old::at(&folder_of(path).join(fs::read_link(path)?))
                }
                Err(error) => Err(error),
            },
            metadata => Ok(Old { path: path.into(), metadata: metadata.ok() }),
        }
    }

    fn equals(&self, length: u64, mut new: impl Read) -> bool {
        if !self.metadata.as_ref().is_some_and(|old| old.is_file() && old.len() == length) {
            return false;
        }
        let mut compare = || -> io::Result<bool> {
            let mut old = File::open(&self.path)?;
            let (mut ours, mut theirs) = ([0; 16 << 10], [0; 16 << 10]);
            loop {
                let count = new.read(&mut ours)?;
                old.read_exact(&mut theirs[..count])?;
                if count == 0 || ours[..count] != theirs[..count] {
                    return Ok(count == 0);
                }
            }
        };
        compare().unwrap_or(false)
    }
}

/// A file that is being written. Dropping it before [`Replacement::finish`] leaves the old one.
pub(crate) struct Replacement {
    old: Old,
    sink: Sink,
}

enum Sink {
    Temporary(NamedTempFile),
    /// A device or a pipe, such as `/dev/null`, which must not be replaced.
    Direct(File),
}

impl Replacement {
    pub fn begin(path: &Path) -> io::Result<Replacement> {
        Replacement::of(Old::at(path)?)
    }

    fn of(old: Old) -> io::Result<Replacement> {
        if old.metadata.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            let sink = Sink::Direct(File::options().write(true).open(&old.path)?);
            return Ok(Replacement { old, sink });
        }
        let folder = folder_of(&old.path);
        let create = || {
            let mut builder = tempfile::Builder::new();
            builder.prefix(".cssopt-").suffix(".tmp");
            builder.make_in(folder, |path| File::create_new(path))
        };
        let file = create().or_else(|error| match error.kind() {
            io::ErrorKind::NotFound => fs::create_dir_all(folder).and_then(|()| create()),
            _ => Err(error),
        })?;
        if let Some(metadata) = &old.metadata {
            keep_owner(file.as_file(), metadata);
            file.as_file().set_permissions(metadata.permissions())?;
        }
        Ok(Replacement { old, sink: Sink::Temporary(file) })
    }

    /// Puts the new file in place, as [`replace_file`] does.
    pub fn finish(self, original: Option<Original>) -> io::Result<()> {
        if self.is_in_place()? { Ok(()) } else { self.rename(original) }
    }

    /// Whether the path already holds the new bytes.
    fn is_in_place(&self) -> io::Result<bool> {
        let Sink::Temporary(file) = &self.sink else { return Ok(false) };
        Ok(Old::at(&self.old.path)?.equals(file.as_file().metadata()?.len(), file.reopen()?))
    }

    fn rename(self, original: Option<Original>) -> io::Result<()> {
        // Last of all, so that an edit has the least time to slip in.
        if matches!(self.sink, Sink::Temporary(_))
            && original.is_some_and(|original| !original.is_still_at(&self.old.path))
        {
            // A file with two names in one build is rewritten under the other name too.
            return if self.is_in_place()? { Ok(()) } else { Err(changed_since_read()) };
        }
        match self.sink {
            Sink::Temporary(file) => put_in_place(file, &self.old.path),
            Sink::Direct(_) => Ok(()),
        }
    }
}

/// Windows refuses to replace a file that a server or a virus scanner has open, so there it waits a second.
fn put_in_place(file: NamedTempFile, path: &Path) -> io::Result<()> {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    let is_busy = |error: &io::Error| {
        cfg!(windows) && matches!(error.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION))
    };
    let mut temporary = file.into_temp_path();
    let mut pauses = (0..10).map(|step| Duration::from_millis(1 << step));
    // Unlike `persist`, `rename` can replace an open file whose reader allows that.
    while let Err(error) = fs::rename(&temporary, path) {
        match pauses.next() {
            _ if !is_busy(&error) => return Err(error),
            Some(pause) => std::thread::sleep(pause),
            None => return Err(io::Error::other("it is read-only, or open in another program")),
        }
    }
    temporary.disable_cleanup(true);
    Ok(())
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.sink {
            Sink::Temporary(file) => file.as_file_mut().write(bytes),
            Sink::Direct(file) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Only a privileged user can give a file away. For anyone else the new file stays their own.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) {}

/// The folder that holds `path`, which is `.` for a bare name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether both paths lead to one existing file.
pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    fs::canonicalize(other).is_ok_and(|other| fs::canonicalize(one).is_ok_and(|one| one == other))
}

/// Whether writing `output` replaces `source`. No source, or `-`, is the file behind standard input.
pub(crate) fn replaces(output: Option<&Path>, source: Option<&Path>) -> bool {
    let source = file_path(source).unwrap_or(Path::new("/dev/stdin"));
    file_path(output).is_some_and(|output| output.is_file() && is_same_file(output, source))
}
