//! Bundling as the library offers it, through files that the caller provides.

use std::cell::RefCell;
use std::io;
use std::path::{Component, Path, PathBuf};

use indexmap::IndexSet;

use super::Bundle;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::load::url::normalize;
use crate::load::{Files, Sheet};
use crate::options::Options;
use crate::pipeline::{Compiled, Job};
use crate::syntax::decode_stylesheet;

/// The files that [`bundle`] may read. A function from a path to its bytes is one.
pub trait FileProvider {
    /// The bytes of a file. The path is absolute only if the entry's is.
    ///
    /// # Errors
    ///
    /// If there is no such file, or it cannot be read.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// Whether there is such a file. An import is looked for in several places.
    fn is_file(&self, path: &Path) -> bool {
        self.read(path).is_ok()
    }
}

impl<F: Fn(&Path) -> io::Result<Vec<u8>>> FileProvider for F {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self(path)
    }
}

/// A stylesheet that was joined with its imports and minified.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bundled {
    /// The stylesheet's text. Its URLs are relative to the entry.
    pub code: String,
    /// The source map as JSON, if [`Options::source_map`] is set. It names each source from the
    /// entry's folder and follows the maps that the files link, whatever that option's fields say.
    pub map: Option<String>,
    /// A warning about an imported file has its [`file`](Diagnostic::file).
    pub warnings: Vec<Diagnostic>,
    /// The files that were read, the entry first.
    pub files: Vec<PathBuf>,
}

/// Inlines the local imports of `entry`, as `cssopt build --bundle` does, and minifies the whole.
///
/// ```
/// use std::{io, path::Path};
///
/// let files = |path: &Path| match path {
///     _ if path == "main.css" => Ok(b"@import 'parts/a' print;".to_vec()),
///     _ if path == "parts/a.css" => Ok(b"a { cursor: url(a.cur), auto }".to_vec()),
///     _ => Err(io::Error::from(io::ErrorKind::NotFound)),
/// };
/// let bundled = cssopt::bundle("main.css", &files, &cssopt::Options::default())?;
/// assert_eq!(bundled.code, "@media print{a{cursor:url(parts/a.cur),auto}}");
/// # Ok::<(), cssopt::Error>(())
/// ```
///
/// For the disk, pass `&|path: &Path| std::fs::read(path)`. An import can name any path, `../`
/// included, so a provider for stylesheets that are not trusted must refuse what is private.
///
/// # Errors
///
/// As for [`minify_slice`](crate::minify_slice), and if a file cannot be read or an import cannot be bundled.
pub fn bundle(
    entry: impl AsRef<Path>,
    files: &dyn FileProvider,
    options: &Options,
) -> Result<Bundled, Error> {
    bundle_path(entry.as_ref(), files, options)
}

fn bundle_path(
    entry: &Path,
    provider: &dyn FileProvider,
    options: &Options,
) -> Result<Bundled, Error> {
    let base = match entry.has_root() {
        true => PathBuf::new(),
        false => std::iter::once("/").chain([UNKNOWN_FOLDER; MOST_STEPS_UP]).collect(),
    };
    let path = normalize(&base.join(entry));
    let files = Provided { provider, base, read: RefCell::default() };
    let bytes = provider.read(&files.outer(&path))?;
    files.read.borrow_mut().insert(files.outer(&path));
    let decoded = decode_stylesheet(&bytes, &options.decoding)?;
    let sheet = Sheet::new(path.clone(), files.name(&path), decoded, bytes.len());

    let mut bundle = Bundle::join(vec![sheet], &options.decoding, None, &files)?;
    let job = Job { wants_mappings: options.source_map.is_some(), ..Job::default() };
    let Compiled { code, warnings, mappings, .. } = bundle.compile(options, job)?;
    let map = job.wants_mappings.then(|| bundle.source_map(&code, &mappings, &path, &files));
    let warnings = bundle.into_warnings(warnings, options);
    Ok(Bundled { code, map, warnings, files: files.read.into_inner().into_iter().collect() })
}

/// Bundling works on absolute paths, and the provider may have no working folder. So a relative entry
/// is placed this deep in folders of this name, which the provider never sees.
const MOST_STEPS_UP: usize = 32;
const UNKNOWN_FOLDER: &str = "\0";

struct Provided<'a> {
    provider: &'a dyn FileProvider,
    /// Empty if the entry is absolute.
    base: PathBuf,
    read: RefCell<IndexSet<PathBuf>>,
}

impl Provided<'_> {
    /// The path as the provider knows it.
    fn outer(&self, path: &Path) -> PathBuf {
        let mut ancestors = self.base.ancestors().enumerate();
        let found =
            ancestors.find_map(|(steps, folder)| Some((steps, path.strip_prefix(folder).ok()?)));
        let (steps, rest) = found.unwrap_or((0, path));
        std::iter::repeat_n(Component::ParentDir, steps).chain(rest.components()).collect()
    }
}

impl Files for Provided<'_> {
    fn is_file(&self, path: &Path) -> bool {
        self.provider.is_file(&self.outer(path))
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        let path = self.outer(path);
        let bytes = self.provider.read(&path).map_err(|error| error.to_string())?;
        self.read.borrow_mut().insert(path);
        Ok(bytes)
    }

    fn name(&self, path: &Path) -> String {
        self.outer(path).display().to_string()
    }
}
