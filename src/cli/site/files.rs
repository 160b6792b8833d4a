//! Lists the files of the site, each with the part that it plays.

use std::io::Read;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::args::{Settings, real_path};
use super::log::Log;
use super::stage::RECORD;
use crate::cli::content::PAGES;
use crate::cli::failure::Failure;
use crate::cli::input::Input;
use crate::cli::terminal::name_of;
use crate::cli::walk::{Found, traverse};
use crate::diagnostic::Code;
use crate::load::url::has_extension;

const CODE: &[&str] = &[
    "js", "mjs", "cjs", "jsx", "ts", "tsx", "vue", "wasm", "php", "xhtml", "shtml", "xsl", "xslt",
    "md", "markdown", "hbs", "tpl",
];

/// Files that name every class, or none.
const OPAQUE: &[&str] =
    &["scss", "sass", "less", "styl", "pcss", "map", "pdf", "eps", "gz", "br", "zst"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Page,
    Sheet,
    /// A script or a template.
    Code,
    /// Other text, which code may load.
    Data,
    /// A compressed copy of a page or stylesheet. It is made anew.
    Compressed,
    Opaque,
}

pub(super) struct File {
    pub path: PathBuf,
    /// Its path below the site's folder.
    pub below: PathBuf,
    /// The same as a URL has it, without escapes.
    pub name: String,
    pub size: u64,
    pub kind: Kind,
    /// The site has it as `.gz`, and as `.br`.
    pub compressed: [bool; 2],
}

impl File {
    pub fn new(path: PathBuf, below: PathBuf, size: u64, kind: Kind) -> File {
        let name = below.iter().map(|it| it.to_string_lossy()).collect::<Vec<_>>().join("/");
        File { path, below, name, size, kind, compressed: [false; 2] }
    }

    pub fn read(&self) -> Result<Vec<u8>, Failure> {
        Ok(Input::read_file(&self.path)?.bytes)
    }
}

/// In the order of their names. Unlike a search for sources, it leaves out only `.git`.
pub(super) fn list(settings: &Settings, log: &Log) -> Result<Vec<File>, Failure> {
    let (input, output) = (&settings.input, real_path(&settings.output));
    let skip = |path: &Path, cause: &str| {
        log.warn(Code::NotCopied, name_of(path), format!("it is not copied: {cause}"))
    };
    let is_visited = |entry: &walkdir::DirEntry| {
        let leads_to_output = entry.path_is_symlink() && {
            let target = real_path(entry.path());
            target.starts_with(&output) || output.starts_with(&target)
        };
        if leads_to_output {
            skip(entry.path(), "it is a link to the output");
        }
        !leads_to_output && entry.file_name() != ".git" && entry.file_name() != RECORD
    };
    let read = |path: &Path| {
        let (size, kind) = examine(path).map_err(|it| Failure::io("read", path, &it))?;
        Ok(File::new(path.into(), path.strip_prefix(input).unwrap_or(path).into(), size, kind))
    };
    let mut files = Vec::new();
    traverse(input, usize::MAX, is_visited, |path, found| match found {
        Found::File => files.push(read(path)),
        Found::Special => skip(path, "it is no regular file"),
        Found::Loop => skip(path, "it is a link to a folder above it"),
        Found::Unreadable(_) if path.is_symlink() && !path.exists() => {
            skip(path, "it leads nowhere")
        }
        Found::Unreadable(cause) => files.push(Err(Failure::io("read", path, cause))),
    });
    let mut files = files.into_iter().collect::<Result<Vec<_>, Failure>>()?;
    if files.is_empty() {
        return Err(Failure::Usage(format!("no file in {}", name_of(input))));
    }
    pair_compressed(&mut files, log);
    Ok(files)
}

fn examine(path: &Path) -> std::io::Result<(u64, Kind)> {
    let size = path.metadata()?.len();
    // macOS keeps the attributes of `a.css` in `._a.css`.
    let is_fork = path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"._"));
    let kinds =
        [(PAGES, Kind::Page), (&["css"], Kind::Sheet), (CODE, Kind::Code), (OPAQUE, Kind::Opaque)];
    if let Some((_, kind)) = kinds.into_iter().find(|it| has_extension(path, it.0)) {
        return Ok((size, if is_fork { Kind::Opaque } else { kind }));
    }
    let mut head = Vec::new();
    std::fs::File::open(path)?.take(1024).read_to_end(&mut head)?;
    let start = head.trim_ascii_start().get(..14).unwrap_or_default();
    let kind = if path.extension().is_none() && start.eq_ignore_ascii_case(b"<!doctype html") {
        Kind::Page
    } else if head.contains(&0) || size > crate::limits::MAX_INPUT_BYTES as u64 {
        Kind::Opaque
    } else {
        Kind::Data
    };
    Ok((size, kind))
}

/// A server would send `a.css.gz` in the place of the new `a.css`.
fn pair_compressed(files: &mut [File], log: &Log) {
    let is_rewritten = |file: &&File| matches!(file.kind, Kind::Page | Kind::Sheet);
    let rewritten: FxHashSet<_> =
        files.iter().filter(is_rewritten).map(|it| it.name.clone()).collect();
    let mut copies = FxHashSet::default();
    for file in files.iter_mut() {
        if let Some((plain, format @ ("gz" | "br" | "zst"))) = file.name.rsplit_once('.')
            && rewritten.contains(plain)
        {
            if format == "zst" {
                let message = "it is not copied: it would be out of date";
                log.warn(Code::NotCopied, name_of(&file.path), message.into());
            }
            file.kind = Kind::Compressed;
            copies.insert(file.name.clone());
        }
    }
    for file in files.iter_mut().filter(|_| !copies.is_empty()) {
        file.compressed = ["gz", "br"].map(|it| copies.contains(&format!("{}.{it}", file.name)));
    }
}
