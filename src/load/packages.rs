//! Finds the file that an import names: beside the importer as a browser does, or else as Vite and
//! postcss-import do.

use std::path::{Path, PathBuf};

use serde_json::{Map, Value};

use super::url::{Relative, decode, folder_of, has_extension, normalize};
use super::{Files, Location};

/// The conditions of a package's `exports` and `imports` that can lead to a stylesheet, best first.
const CONDITIONS: [&str; 6] = ["style", "browser", "production", "import", "require", "default"];

const MANIFEST: &str = "package.json";

/// Where `url` leads from the file `importer`.
pub(crate) fn locate(url: &str, importer: &Path, files: &dyn Files) -> Location {
    if url.starts_with('#') {
        return locate_subpath(url, importer, files);
    }
    let Some(url) = Relative::parse(url) else { return Location::External };
    match resolve(url, importer, files) {
        Some(path) => Location::File { path, url: String::new() },
        None => {
            let also = bare_name(url).map_or("", |_| " or in node_modules");
            Location::Missing(format!("cannot find {:?} from this file's folder{also}", url.path))
        }
    }
}

/// `#theme`, by the `imports` of the nearest package.json.
fn locate_subpath(name: &str, importer: &Path, files: &dyn Files) -> Location {
    let file = |path| Location::File { path, url: String::new() };
    let home = importer.ancestors().skip(1).find(|up| files.is_file(&up.join(MANIFEST)));
    let manifest = home.map(|home| manifest_in(home, files)).unwrap_or_default();
    let Some((home, imports)) = home.zip(manifest["imports"].as_object()) else {
        // To a browser it is a fragment of the importer's own address.
        return file(importer.to_owned());
    };
    let resolve = |target: &String| match target.starts_with("./") {
        true => completed(home, target, importer, files),
        false => in_node_modules(target, &home.join(MANIFEST), files),
    };
    matching(imports, name).iter().find_map(resolve).map(file).unwrap_or_else(|| {
        let manifest = files.name(&home.join(MANIFEST));
        Location::Missing(format!("cannot find {name:?} through the `imports` of {manifest}"))
    })
}

fn resolve(url: Relative, importer: &Path, files: &dyn Files) -> Option<PathBuf> {
    let beside = url.file(folder_of(importer));
    if files.is_file(&beside) {
        return Some(beside);
    }
    completed(folder_of(importer), decode(url.path).trim_start_matches('/'), importer, files)
        .or_else(|| in_node_modules(&decode(bare_name(url)?), importer, files))
}

/// The stylesheet at `path` from `folder`, with `.css` added, or as a folder. It is never the
/// importer: in `kit.css`, `@import "kit"` means the package.
fn completed(folder: &Path, path: &str, importer: &Path, files: &dyn Files) -> Option<PathBuf> {
    let [exact, named] =
        ["", ".css"].map(|ending| normalize(&folder.join([path, ending].concat())));
    let is_found =
        |file: &&PathBuf| *file != importer && has_extension(file, &["css"]) && files.is_file(file);
    let found = [&exact, &named].into_iter().find(is_found).cloned();
    found.or_else(|| in_package(&exact, "", files).filter(|file| file != importer))
}

fn in_node_modules(name: &str, importer: &Path, files: &dyn Files) -> Option<PathBuf> {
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

/// `Null` if it is missing or broken.
fn manifest_in(folder: &Path, files: &dyn Files) -> Value {
    let json = files.read(&folder.join(MANIFEST)).unwrap_or_default();
    serde_json::from_slice(json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&json))
        .unwrap_or_default()
}

/// `subpath` is empty or starts with `/`.
fn in_package(folder: &Path, subpath: &str, files: &dyn Files) -> Option<PathBuf> {
    let manifest = manifest_in(folder, files);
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
    matching(by_key, key)
}

/// The targets of `key` itself, or else of the pattern with `*` that Node.js ranks first for it.
fn matching(by_key: &Map<String, Value>, key: &str) -> Vec<String> {
    if let Some(exact) = by_key.get(key) {
        return targets(exact);
    }
    let matches = by_key.iter().filter_map(|(pattern, value)| {
        let (before, after) = pattern.split_once('*')?;
        Some((key.strip_prefix(before)?.strip_suffix(after)?, value, before.len()))
    });
    let best = matches.max_by_key(|&(star, _, before)| (before, std::cmp::Reverse(star.len())));
    let Some((star, value, _)) = best else { return Vec::new() };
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
