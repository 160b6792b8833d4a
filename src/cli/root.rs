//! What a file, folder or glob on the command line stands for.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use globset::GlobMatcher;

use super::failure::Failure;
use super::patterns;
use super::terminal::name_of;

/// A stylesheet to read.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub path: PathBuf,
    /// Its path below the folder or the glob's fixed prefix. For a file that was named, its name.
    pub name: PathBuf,
    /// The user named it, rather than a folder or a glob that holds it.
    pub is_named: bool,
    pub stamp: Stamp,
}

impl Source {
    /// The folder from which `name` starts.
    pub fn root(&self) -> &Path {
        self.path.ancestors().nth(self.name.iter().count()).unwrap_or(Path::new(""))
    }
}

/// Enough of a file's metadata to tell that it has changed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Stamp {
    pub size: u64,
    pub modified: Option<SystemTime>,
    /// Tells apart two files of one size and time, as a rename may swap them.
    identity: (u64, i64),
}

impl Stamp {
    pub fn of(metadata: &Metadata) -> Stamp {
        #[cfg(unix)]
        let identity = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ino(), metadata.ctime_nsec())
        };
        #[cfg(not(unix))]
        let identity = (0, 0);
        Stamp { size: metadata.len(), modified: metadata.modified().ok(), identity }
    }
}

/// What one argument stands for.
pub(crate) enum Root {
    File(Source),
    Folder(PathBuf),
    Glob { prefix: PathBuf, rest: GlobMatcher },
}

impl Root {
    pub fn of(input: &Path) -> Result<Root, Failure> {
        match fs::metadata(input) {
            Ok(metadata) if metadata.is_dir() => Ok(Root::Folder(input.into())),
            Ok(metadata) => Ok(Root::File(Source {
                path: input.into(),
                name: input.file_name().unwrap_or_default().into(),
                is_named: true,
                stamp: Stamp::of(&metadata),
            })),
            Err(_) if has_wildcard(input) => Root::glob(input),
            Err(_) if input.as_os_str() == "-" => {
                Err(Failure::usage("`build` reads files; `cssopt minify` reads standard input"))
            }
            Err(error) => Err(Failure::io("read", input, &error).into_usage()),
        }
    }

    fn glob(input: &Path) -> Result<Root, Failure> {
        // A folder that exists is meant as it is spelled, even `[slug]`.
        let is_fixed = |prefix: &&Path| !has_wildcard(prefix) || prefix.is_dir();
        let prefix = input.ancestors().find(is_fixed).unwrap_or(Path::new(""));
        let parts = input.strip_prefix(prefix).unwrap_or(input).iter();
        let rest = parts.map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
        match patterns::matcher(&rest) {
            Ok(rest) => Ok(Root::Glob { prefix: prefix.into(), rest }),
            Err(reason) => Err(Failure::Usage(format!("bad glob {}: {reason}", name_of(input)))),
        }
    }
}

fn has_wildcard(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().iter().any(|byte| b"*?[{".contains(byte))
}
