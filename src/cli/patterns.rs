//! The globs that pick files: those of `--include`, `--exclude` and `--budget`.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};

use crate::load::url::normalize;

/// A glob as in `.gitignore`: without a slash it matches a name at any depth, and a folder's match
/// covers all that is in it.
#[derive(Clone, Debug)]
pub(crate) struct Pattern(GlobMatcher);

impl Pattern {
    pub fn parse(glob: &str) -> Result<Pattern, String> {
        // On Windows a backslash separates names. Elsewhere it escapes a wildcard.
        let glob = glob.replace(std::path::MAIN_SEPARATOR, "/");
        let glob = glob.trim_end_matches('/');
        match glob.strip_prefix("./") {
            None if !glob.contains('/') => matcher(&format!("**/{glob}")),
            anchored => matcher(anchored.unwrap_or(glob)),
        }
        .map(Pattern)
    }

    /// `name` is the file's path below its input or output folder. The glob may also spell out the
    /// way to that folder from `base`.
    pub fn matches(&self, name: &Path, path: &Path, base: &Path) -> bool {
        let covers = |path: &Path| {
            path.ancestors().any(|part| !part.as_os_str().is_empty() && self.0.is_match(part))
        };
        if covers(name) {
            return true;
        }
        if self.0.glob().glob().starts_with("**/") {
            return false;
        }
        let whole = absolute(path);
        covers(&normalize(path))
            || covers(&whole)
            || whole.strip_prefix(absolute(base)).is_ok_and(covers)
    }
}

/// A glob whose `*` stops at a slash. On Windows it ignores letter case, as wildcards there do.
pub(super) fn matcher(glob: &str) -> Result<GlobMatcher, String> {
    let glob = GlobBuilder::new(glob)
        .literal_separator(true)
        .empty_alternates(true)
        .case_insensitive(cfg!(windows))
        .build();
    glob.map(|glob| glob.compile_matcher()).map_err(|error| error.kind().to_string())
}

/// The path from the root, worked out without a look at the disk.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    normalize(&std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_below_the_input_or_from_the_base() {
        let matches = |glob| {
            let (name, path) = (Path::new("lib/old/a.css"), Path::new("./src/lib/old/a.css"));
            Pattern::parse(glob).unwrap().matches(name, path, Path::new(""))
        };
        for glob in ["*.css", "old", "old/", "lib/**", "lib/*/a.css", "src/lib", "./src/**/a.css"] {
            assert!(matches(glob), "{glob}");
        }
        for glob in ["b.css", "old/a.css", "lib/*.css", "src"] {
            assert!(!matches(glob), "{glob}");
        }
    }
}
