//! The terms of a browser query that name files: `extends`, `browserslist config` and `in my stats`.
//!
//! No package's code runs. A shared configuration is read if it is JSON, or exports a plain list.

mod exported;

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::browserslist;
use super::failure::Failure;
use super::input::read_text;
use super::terminal::name_of;
use crate::knowledge::{Browsers, select_browsers};

const STATISTICS: &str = "browserslist-stats.json";

/// Configurations that extend each other deeper than this are taken to form a circle.
const DEEPEST: usize = 8;

/// `None` for a term that needs no file.
pub(crate) fn resolve(term: &str) -> Option<Result<Browsers, String>> {
    resolve_in(term, &std::env::current_dir().unwrap_or_default(), 0)
}

/// Packages are looked for from `folder` upward.
fn resolve_in(term: &str, folder: &Path, depth: usize) -> Option<Result<Browsers, String>> {
    let select = |(query, folder): (String, PathBuf)| {
        if depth == DEEPEST {
            return Err("the configurations include each other in a circle".to_owned());
        }
        select_browsers(&query, &|term| resolve_in(term, &folder, depth + 1))
            .map_err(|error| error.to_string())
    };
    let is = |word: &str, keyword: &str| word.eq_ignore_ascii_case(keyword);
    match term.split(' ').collect::<Vec<_>>()[..] {
        [keyword, package] if is(keyword, "extends") => {
            Some(shared_query(package, folder).and_then(select))
        }
        [_, _] if is(term, "browserslist config") => {
            let found = browserslist::from_files().map_err(message_of);
            let query = found.map(|query| query.map_or("defaults".to_owned(), |query| query.text));
            Some(query.and_then(|query| select((query, folder.to_owned()))))
        }
        [ref test @ .., within, owner, stats] if is(within, "in") && is(stats, "stats") => {
            let test = test.concat().to_ascii_lowercase();
            Some(usage(owner, folder).and_then(|usage| select_by_usage(&test, usage)))
        }
        _ => None,
    }
}

/// The query that a package exports, and the folder of its file.
fn shared_query(package: &str, folder: &Path) -> Result<(String, PathBuf), String> {
    let path = locate_module(package, folder)
        .ok_or_else(|| format!("no node_modules folder holds {package}"))?;
    let text = read_text(&path).map_err(message_of)?;
    let wanted = ["BROWSERSLIST_ENV", "NODE_ENV"].iter().find_map(|name| std::env::var(name).ok());
    let queries = exported::value_of(&text).and_then(|value| {
        let list = match &value {
            Value::Object(sections) => {
                let own = sections.get(wanted.as_deref().unwrap_or("production"));
                own.or_else(|| sections.get("defaults"))?
            }
            list => list,
        };
        let queries: Option<Vec<_>> = list.as_array()?.iter().map(Value::as_str).collect();
        Some(queries?.join(", "))
    });
    let queries = queries.ok_or_else(|| {
        format!(
            "{} exports no plain list, and cssopt runs no package's code; pass --targets \"$(npx browserslist)\"",
            name_of(&path)
        )
    })?;
    // With pnpm, a package's own dependencies lie beside the real folder.
    let real = path.canonicalize().unwrap_or(path);
    Ok((queries, real.parent().unwrap_or(folder).to_owned()))
}

/// The file that `require(name)` loads.
fn locate_module(name: &str, folder: &Path) -> Option<PathBuf> {
    let as_file = |path: &Path| {
        let endings = ["", ".js", ".json", ".cjs", "/index.js", "/index.json"];
        let mut candidates = endings.iter().map(|ending| {
            let mut file = path.as_os_str().to_owned();
            file.push(ending);
            PathBuf::from(file)
        });
        candidates.find(|file| file.is_file())
    };
    folder.ancestors().find_map(|ancestor| {
        let path = ancestor.join("node_modules").join(name);
        let manifest = read_json(&path.join("package.json")).unwrap_or_default();
        let exports = manifest["exports"].get(".").unwrap_or(&manifest["exports"]);
        let entries = [exports, &exports["require"], &exports["default"], &manifest["main"]];
        let main = entries.into_iter().find_map(|entry| as_file(&path.join(entry.as_str()?)));
        main.or_else(|| as_file(&path))
    })
}

fn read_json(path: &Path) -> Result<Value, String> {
    let text = read_text(path).map_err(message_of)?;
    serde_json::from_str(&text).map_err(|error| format!("{}: {error}", name_of(path)))
}

/// Each browser and version with its share in percent.
type Usage = Vec<((String, String), f64)>;

/// `owner` is `my` or a package.
fn usage(owner: &str, folder: &Path) -> Result<Usage, String> {
    let path = if owner.eq_ignore_ascii_case("my") {
        let nearest = || folder.ancestors().map(|it| it.join(STATISTICS)).find(|it| it.is_file());
        std::env::var_os("BROWSERSLIST_STATS").map(PathBuf::from).or_else(nearest)
    } else {
        locate_module(&format!("{owner}/{STATISTICS}"), folder)
    };
    let statistics = read_json(&path.ok_or_else(|| format!("found no {STATISTICS}"))?)?;
    let browsers = statistics.get("dataByBrowser").unwrap_or(&statistics);
    let mut usage = Vec::new();
    for (browser, versions) in browsers.as_object().into_iter().flatten() {
        for (version, share) in versions.as_object().into_iter().flatten() {
            // Exported statistics give 0 as the version of most mobile browsers. No number means the newest.
            let version = if version == "0" { "all" } else { version };
            usage
                .extend(share.as_f64().map(|share| ((browser.clone(), version.to_owned()), share)));
        }
    }
    Ok(usage)
}

/// `test` is `>5%` or `cover99%`.
fn select_by_usage(test: &str, mut usage: Usage) -> Result<Browsers, String> {
    let malformed = || "expected a share such as \"> 1%\" or \"cover 99%\"".to_owned();
    let digits = test.find(|it: char| it.is_ascii_digit() || it == '.').ok_or_else(malformed)?;
    let (operator, bound) = test.split_at(digits);
    let bound: f64 =
        bound.strip_suffix('%').and_then(|it| it.parse().ok()).ok_or_else(malformed)?;
    usage.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (mut selected, mut covered) = (Browsers::new(), 0.0);
    for (browser, share) in usage {
        let is_selected = match operator {
            ">" => share > bound,
            ">=" => share >= bound,
            "<" => share < bound,
            "<=" => share <= bound,
            "cover" => covered < bound && share > 0.0,
            _ => return Err(malformed()),
        };
        covered += share;
        selected.extend(is_selected.then_some(browser));
    }
    Ok(selected)
}

fn message_of(failure: Failure) -> String {
    match failure {
        Failure::Usage(message) | Failure::Message(message) => message,
        other => other.render(),
    }
}
