//! Which bytes a path of the loopback server names.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::cli::patterns::absolute;

/// Below this path a stylesheet is found by its place on the disk.
const DISK: &str = "/.cssopt/disk/";

#[derive(Clone, Default)]
pub(crate) struct Site {
    /// The path at which the folders are served, such as `/docs/`. Empty for the root.
    pub base: String,
    /// Searched in turn.
    pub folders: Vec<PathBuf>,
    /// What is served in the place of a file, by the file's absolute path.
    pub overlay: Arc<HashMap<PathBuf, Content>>,
    /// Whether the addresses of [`disk_url`] work.
    pub serves_disk: bool,
    /// File names, and the stylesheet that is served for them in any folder.
    pub substitute: Option<(Vec<String>, String)>,
}

#[derive(Clone)]
pub(crate) struct Content {
    pub bytes: Arc<[u8]>,
    /// For the `Content-Type` header.
    pub charset: Option<&'static str>,
}

impl Content {
    pub fn text(text: &str) -> Content {
        Content { bytes: text.as_bytes().into(), charset: Some("utf-8") }
    }
}

impl Site {
    /// The address of a file, from its path below a folder.
    pub fn url_of(&self, relative: &Path) -> String {
        url_of(&Path::new(&self.base).join(relative))
    }

    /// The file that a decoded path names, and its content.
    pub fn find(&self, path: &str) -> Option<(PathBuf, Content)> {
        if let Some(whole) = path.strip_prefix(DISK) {
            let root = if cfg!(windows) { "" } else { "/" };
            return self.read(Path::new(root).join(whole)).filter(|_| self.serves_disk);
        }
        if let Some((names, css)) = &self.substitute
            && let Some(name) = names.iter().find(|name| path.rsplit('/').next() == Some(name))
        {
            return Some((name.into(), Content::text(css)));
        }
        let relative = Path::new(path.trim_start_matches('/'));
        let relative = relative.strip_prefix(self.base.trim_matches('/')).ok()?;
        if !relative.components().all(|part| matches!(part, Component::Normal(_))) {
            return None;
        }
        let index = path.ends_with('/').then_some("index.html");
        let file_in = |folder: &PathBuf| {
            folder.iter().chain(relative).chain(index.map(AsRef::as_ref)).collect()
        };
        self.folders.iter().find_map(|folder| self.read(file_in(folder)))
    }

    fn read(&self, file: PathBuf) -> Option<(PathBuf, Content)> {
        let content = self.overlay.get(&absolute(&file)).cloned().or_else(|| {
            // Opening a pipe would wait for ever.
            let bytes = file.is_file().then(|| std::fs::read(&file))?.ok()?;
            Some(Content { bytes: bytes.into(), charset: None })
        })?;
        Some((file, content))
    }
}

/// An address for any file, from which relative addresses lead as they do on the disk.
pub(crate) fn disk_url(file: &Path) -> String {
    format!("{}{}", DISK.trim_end_matches('/'), url_of(&absolute(file)))
}

pub(super) fn is_on_disk(path: &str) -> bool {
    path.starts_with(DISK)
}

fn url_of(path: &Path) -> String {
    const RESERVED: &percent_encoding::AsciiSet =
        &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');
    let names = path.components().filter(|part| !matches!(part, Component::RootDir));
    let names = names.map(|part| part.as_os_str().to_string_lossy());
    names.map(|name| format!("/{}", utf8_percent_encode(&name, RESERVED))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn serves_only_what_is_below_its_folder_and_its_base() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().join("site");
        std::fs::create_dir(&root).unwrap();
        let outside = folder.path().join("outside.css");
        for file in [&root.join("index.html"), &outside] {
            std::fs::write(file, "").unwrap();
        }
        let site = Site { base: "/docs/".into(), folders: vec![root], ..Site::default() };
        assert_eq!(site.url_of("a b/index.html".as_ref()), "/docs/a%20b/index.html");
        assert!(site.find("/docs/index.html").is_some() && site.find("/docs/").is_some());
        let on_disk = crate::load::url::decode(&disk_url(&outside));
        for path in ["/index.html", "/docs/../outside.css", &on_disk] {
            assert!(site.find(path).is_none(), "{path}");
        }
        assert!(Site { serves_disk: true, ..site }.find(&on_disk).is_some());
    }
}
