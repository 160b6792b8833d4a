//! Joins URLs, and turns them into paths and back. They stay relative, since no site's address is known.
//!
//! `..` is resolved by the text alone, as a browser does it, and never through symbolic links.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

/// What is escaped in a file's name, so that it is safe in a URL, a `url()` and a comment.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'@').remove(b'+');

/// Browsers read a backslash in a URL as a slash.
const SLASHES: [char; 2] = ['/', '\\'];

/// A URL that is relative to the folder of its stylesheet.
#[derive(Clone, Copy)]
pub(crate) struct Relative<'a> {
    pub path: &'a str,
    /// The query and the fragment.
    pub suffix: &'a str,
}

impl<'a> Relative<'a> {
    /// `None` for a URL with a scheme, one from the site's root, and one with no path.
    pub fn parse(url: &'a str) -> Option<Self> {
        let url = url.trim_matches(|character| character <= ' ');
        if has_scheme(url) || url.starts_with(SLASHES) {
            return None;
        }
        let (path, suffix) = url.split_at(url.find(['?', '#']).unwrap_or(url.len()));
        (!path.is_empty()).then_some(Relative { path, suffix })
    }

    /// The file that it names from `folder`.
    pub fn file(self, folder: &Path) -> PathBuf {
        normalize(&folder.join(decode(self.path).trim_start_matches('/')))
    }

    /// The URL that names from the folder `to` what this one names from the folder `from`.
    pub fn rebase(self, from: &Path, to: &Path) -> String {
        let mut target = segments(from);
        follow(&mut target, self.path, true);
        join_from(&segments(to), &target) + self.suffix
    }
}

/// Moves from the folder `segments` along a relative `path`. `..` stops at the root, if that is known.
fn follow<'a>(segments: &mut Vec<Cow<'a, str>>, path: &'a str, starts_at_root: bool) {
    for segment in path.split(SLASHES) {
        match segment {
            "." => {}
            ".." if segments.last().is_some_and(|last| last != "..") => drop(segments.pop()),
            ".." if starts_at_root => {}
            _ => segments.push(segment.into()),
        }
    }
    // `a/..` names a folder, as `a/../` does.
    if matches!(path.rsplit(SLASHES).next(), Some("." | "..")) {
        segments.push("".into());
    }
}

/// What `url` in the file at the local address `base` names, as an address from where `base` is one.
pub(crate) fn join(base: &str, url: &str) -> String {
    let Some(relative) = Relative::parse(url) else { return url.trim().to_owned() };
    let base = path_of(base);
    let below_root = base.strip_prefix(SLASHES);
    let base = below_root.unwrap_or(base);
    let path = [&base[..base.rfind(SLASHES).map_or(0, |slash| slash + 1)], relative.path].concat();
    let mut segments = Vec::new();
    follow(&mut segments, &path, below_root.is_some());
    let path = match below_root {
        Some(_) => format!("/{}", segments.join("/")),
        None => join_from(&[], &segments),
    };
    path + relative.suffix
}

/// Whether `url` names a file of the site: it has no scheme and no host.
pub(crate) fn is_local(url: &str) -> bool {
    match url.trim().strip_prefix(SLASHES) {
        Some(rest) => !rest.starts_with(SLASHES),
        None => Relative::parse(url).is_some(),
    }
}

/// `url` without its query and fragment.
pub(crate) fn path_of(url: &str) -> &str {
    url.trim().split(['?', '#']).next().unwrap_or_default()
}

/// The file that a relative or a `file:` URL names from `folder`.
pub(crate) fn local_file(url: &str, folder: &Path) -> Option<PathBuf> {
    match url.strip_prefix(if cfg!(windows) { "file:///" } else { "file://" }) {
        Some(path) => Some(normalize(Path::new(&decode(path)))).filter(|path| path.is_absolute()),
        None => Some(Relative::parse(url)?.file(folder)),
    }
}

pub(crate) fn has_scheme(url: &str) -> bool {
    let rest = url.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "+-.".contains(c));
    rest.starts_with(':') && url.starts_with(|first: char| first.is_ascii_alphabetic())
}

/// The path part of a URL without its escapes.
pub(crate) fn decode(path: &str) -> String {
    percent_decode_str(path).decode_utf8_lossy().replace('\\', "/")
}

/// The URL of `file` from `folder`.
pub(crate) fn url_of(file: &Path, folder: &Path) -> String {
    join_from(&segments(folder), &segments(file))
}

/// `path` without `.` and `..`, except the `..` that a relative path starts with.
pub(crate) fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.has_root() || normal.file_name().is_some() => {
                normal.pop();
            }
            _ => normal.push(component),
        }
    }
    normal
}

pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// Whether the file's extension is one of `extensions`, in any letter case.
pub(crate) fn has_extension(file: &Path, extensions: &[&str]) -> bool {
    file.extension().is_some_and(|own| extensions.iter().any(|one| own.eq_ignore_ascii_case(one)))
}

fn segments(path: &Path) -> Vec<Cow<'_, str>> {
    path.components()
        .filter(|component| *component != Component::RootDir)
        .map(|name| percent_encode(name.as_os_str().as_encoded_bytes(), ESCAPED).into())
        .collect()
}

fn join_from(folder: &[Cow<str>], target: &[Cow<str>]) -> String {
    let parents = &target[..target.len().saturating_sub(1)];
    let is_same = |(one, other): &(&Cow<str>, &Cow<str>)| {
        one == other || (cfg!(windows) && one.eq_ignore_ascii_case(other))
    };
    let shared = folder.iter().zip(parents).take_while(is_same).count();
    if cfg!(windows)
        && shared == 0
        && !folder.is_empty()
        && let Some(drive) = target.first().and_then(|it| it.strip_suffix("%3A"))
    {
        // No relative URL leads to another drive.
        return format!("file:///{drive}:/{}", target[1..].join("/"));
    }
    let url = "../".repeat(folder.len() - shared) + &target[shared..].join("/");
    if url.is_empty() || url.starts_with('/') || has_scheme(&url) {
        format!("./{url}")
    } else {
        url
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rebase(url: &str, from: &str, to: &str) -> Option<String> {
        Some(Relative::parse(url)?.rebase(Path::new(from), Path::new(to)))
    }

    #[test]
    fn rebases_a_path_and_keeps_its_spelling() {
        assert_eq!(rebase("./a%20é.png?v#x", "/s/b c", "/s").unwrap(), "b%20c/a%20é.png?v#x");
        assert_eq!(rebase("../css/a.png", "/s/lib", "/s/css").unwrap(), "a.png");
        assert_eq!(rebase("a.png", "/s", "/s/css/deep").unwrap(), "../../a.png");
        assert_eq!(rebase("../a:b.png", "/s/lib", "/s").unwrap(), "./a:b.png");
        assert_eq!(rebase("..", "/s/lib", "/s").unwrap(), "./");
    }

    #[test]
    fn joins_as_a_browser_does() {
        assert_eq!(join("css/a.css?v=1/2", "../img/b.png?x#y"), "img/b.png?x#y");
        assert_eq!(join("../a.css", "../b.png"), "../../b.png");
        assert_eq!(join("/css/a.css", "../../b.png"), "/b.png");
        assert_eq!(join("css/a.css", "../c:d.png"), "./c:d.png");
        assert_eq!(join("css/a.css", "/b.png"), "/b.png");
        assert_eq!(join("css\\lib/a.css", ".."), "css/");
    }

    #[test]
    fn leaves_what_does_not_depend_on_the_folder() {
        for url in ["", "#id", "/a.png", "//host/a.png", " https://host/a", "DATA:,a"] {
            assert_eq!(rebase(url, "/s/lib", "/s"), None, "{url}");
        }
    }
}
