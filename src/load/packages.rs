//! Finds the file that an import names: beside the importer as a browser does, or else in `node_modules`.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::url::{Relative, decode, folder_of, has_extension, normalize};
use super::{Files, Location};

/// The conditions of a package's `exports` that can lead to a stylesheet, best first.
const CONDITIONS: [&str; 5] = ["style", "browser", "import", "require", "default"];

/// Where `url` leads from the file `importer`.
pub(crate) fn locate(url: &str, importer: &Path, files: &dyn Files) -> Location {
    let Some(url) = Relative::parse(url) else { return Location::External };
    match resolve(url, importer, files) {
        Some(path) => Location::File { path, url: String::new() },
        None => {
            let also = bare_name(url).map_or("", |_| " or in node_modules");
            Location::Missing(format!("cannot find {:?} from this file's folder{also}", url.path))
        }
    }
}

fn resolve(url: Relative, importer: &Path, files: &dyn Files) -> Option<PathBuf> {
    let beside = url.file(folder_of(importer));
    if files.is_file(&beside) {
        return Some(beside);
    }
    let name = decode(bare_name(url)?);
    let name_end = name.match_indices('/').nth(usize::from(name.starts_with('@')));
    let (package, subpath) = name.split_at(name_end.map_or(name.len(), |(at, _)| at));
    let search_from = |file: &Path| {
        let mut packages = file.ancestors().skip(1).map(|up| up.join("node_modules").join(package));
        packages.find_map(|folder| in_package(&folder, subpath, files))
    };
    // pnpm keeps a package's dependencies beside its real folder, not beside the link to it.
    search_from(importer).or_else(|| search_from(&files.real_path(importer)?))
}

/// The URL as the name of a package or of a file in one. webpack's `~` may come before it.
fn bare_name(url: Relative<'_>) -> Option<&str> {
    let name = url.path.strip_prefix('~').unwrap_or(url.path);
    (!name.is_empty() && !name.starts_with(['.', '/', '\\'])).then_some(name)
}

/// `subpath` is empty or starts with `/`.
fn in_package(folder: &Path, subpath: &str, files: &dyn Files) -> Option<PathBuf> {
    let manifest = files.read(&folder.join("package.json")).unwrap_or_default();
    let manifest = manifest.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&manifest);
    let manifest: Value = serde_json::from_slice(manifest).unwrap_or_default();

    let mut candidates = exported(&manifest["exports"], &format!(".{subpath}"));
    if subpath.is_empty() {
        let fields = ["style", "main"].into_iter().filter_map(|field| manifest[field].as_str());
        candidates.extend(fields.map(str::to_owned));
    }
    candidates.extend(["", ".css", "/index.css"].map(|ending| format!(".{subpath}{ending}")));
    (candidates.iter().map(|candidate| normalize(&folder.join(candidate))))
        .find(|file| has_extension(file, &["css"]) && files.is_file(file))
}

/// The files that `exports` offers for `key`, such as `.` or `./theme`.
fn exported(exports: &Value, key: &str) -> Vec<String> {
    let by_key = exports.as_object().filter(|map| map.keys().any(|key| key.starts_with('.')));
    let Some(by_key) = by_key else {
        return if key == "." { targets(exports) } else { Vec::new() };
    };
    if let Some(exact) = by_key.get(key) {
        return targets(exact);
    }
    let matches = by_key.iter().filter_map(|(pattern, value)| {
        let (before, after) = pattern.split_once('*')?;
        Some((key.strip_prefix(before)?.strip_suffix(after)?, value))
    });
    let Some((star, value)) = matches.min_by_key(|(star, _)| star.len()) else { return Vec::new() };
    targets(value).iter().map(|target| target.replace('*', star)).collect()
}

fn targets(value: &Value) -> Vec<String> {
    match value {
        Value::String(target) => vec![target.clone()],
        Value::Array(choices) => choices.iter().flat_map(targets).collect(),
        Value::Object(by_condition) => {
            CONDITIONS.iter().filter_map(|name| by_condition.get(*name)).flat_map(targets).collect()
        }
        _ => Vec::new(),
    }
}
