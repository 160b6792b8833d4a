//! Finds the browser query in the environment and in a project's files, as browserslist does.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::failure::Failure;
use super::input::read_text;
use super::terminal::name_of;

/// The section that applies when the chosen one is missing, and holds a file's opening lines.
const DEFAULT_SECTION: &str = "defaults";

const FILE_NAMES: [&str; 3] = ["browserslist", ".browserslistrc", "package.json"];

/// A browserslist query, and where it came from.
pub(crate) struct Query {
    pub text: String,
    pub origin: String,
}

/// The queries of each environment.
type Sections = Vec<(String, Vec<String>)>;

pub(crate) fn from_environment() -> Option<Query> {
    variable("BROWSERSLIST").map(|text| Query { text, origin: "BROWSERSLIST".into() })
}

/// The query of the file in `BROWSERSLIST_CONFIG`, or of the nearest one above the working folder.
pub(crate) fn from_files() -> Result<Option<Query>, Failure> {
    let found = match variable("BROWSERSLIST_CONFIG").map(PathBuf::from) {
        Some(path) => read_sections(&path)?.map(|sections| (path, sections)),
        None => nearest()?,
    };
    let Some((path, sections)) = found else { return Ok(None) };
    let wanted = variable("BROWSERSLIST_ENV").or_else(|| variable("NODE_ENV"));
    let section = |name: &str| sections.iter().find(|(section, _)| section == name);
    let chosen = section(wanted.as_deref().unwrap_or("production"))
        .or_else(|| section(DEFAULT_SECTION))
        .filter(|(_, queries)| !queries.is_empty());
    Ok(chosen.map(|(section, queries)| Query {
        text: queries.join(", "),
        origin: match section.as_str() {
            DEFAULT_SECTION => name_of(&path),
            _ => format!("{} [{section}]", name_of(&path)),
        },
    }))
}

/// Each file that [`from_files`] may read, whether or not it is there.
pub(crate) fn possible_files() -> Vec<PathBuf> {
    if let Some(path) = variable("BROWSERSLIST_CONFIG") {
        return vec![path.into()];
    }
    let working_folder = std::env::current_dir().unwrap_or_default();
    working_folder.ancestors().flat_map(|it| FILE_NAMES.map(|name| it.join(name))).collect()
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.trim().is_empty())
}

fn nearest() -> Result<Option<(PathBuf, Sections)>, Failure> {
    let Ok(working_folder) = std::env::current_dir() else { return Ok(None) };
    for folder in working_folder.ancestors() {
        let mut found = Vec::new();
        for name in FILE_NAMES {
            let path = folder.join(name);
            if path.is_file() {
                found.extend(read_sections(&path)?.map(|sections| (path, sections)));
            }
        }
        if let [(one, _), (other, _), ..] = found.as_slice() {
            let (one, other) = (name_of(one), name_of(other));
            return Err(Failure::Usage(format!("both {one} and {other} name browsers; keep one")));
        }
        if !found.is_empty() {
            return Ok(found.pop());
        }
    }
    Ok(None)
}

/// `None` for a `package.json` that names no browsers.
fn read_sections(path: &Path) -> Result<Option<Sections>, Failure> {
    let text = read_text(path).map_err(Failure::into_usage)?;
    let is_package = path.file_name().is_some_and(|name| name == "package.json");
    let sections = if is_package { parse_package(&text) } else { parse_list(&text).map(Some) };
    sections.map_err(|reason| Failure::Usage(format!("{}: {reason}", name_of(path))))
}

fn parse_list(text: &str) -> Result<Sections, String> {
    let mut sections: Sections = vec![(DEFAULT_SECTION.into(), Vec::new())];
    let mut current = 0..1;
    let lines = text.split(['\n', '\r']).filter_map(|line| line.split('#').next());
    for entry in lines.flat_map(|line| line.split(',')).map(str::trim).filter(|it| !it.is_empty()) {
        let Some(names) = entry.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) else {
            sections[current.clone()].iter_mut().for_each(|(_, list)| list.push(entry.into()));
            continue;
        };
        current.start = sections.len();
        for name in names.split_whitespace() {
            if sections.iter().any(|(section, _)| section == name) {
                return Err(format!("the section [{name}] appears twice"));
            }
            sections.push((name.into(), Vec::new()));
        }
        current.end = sections.len();
    }
    Ok(sections)
}

fn parse_package(text: &str) -> Result<Option<Sections>, String> {
    if !text.contains("\"browserslist\"") {
        return Ok(None);
    }
    let package: Value = serde_json::from_str(text).map_err(|error| error.to_string())?;
    let sections = match package.get("browserslist") {
        None | Some(Value::Null) => return Ok(None),
        Some(Value::Object(sections)) => {
            sections.iter().map(|(name, list)| Some((name.clone(), queries_of(list)?))).collect()
        }
        Some(list) => queries_of(list).map(|queries| vec![(DEFAULT_SECTION.into(), queries)]),
    };
    let expected = "`browserslist` must be a query, a list of queries, or an object of those";
    sections.map(Some).ok_or_else(|| expected.into())
}

fn queries_of(value: &Value) -> Option<Vec<String>> {
    match value {
        Value::Array(list) => list.iter().map(|query| Some(query.as_str()?.into())).collect(),
        _ => Some(vec![value.as_str()?.into()]),
    }
}
