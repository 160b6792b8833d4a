//! Holds the imports of the library to the table in docs/architecture.md, and keeps them free of circles.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex_lite::Regex;

const PAGE: &str = include_str!("../../docs/architecture.md");

/// `passes/values/colors.rs` is `["passes", "values", "colors"]`.
type Module = Vec<String>;

/// The code of each module below `folder`, without its comments and tests.
fn read_modules(folder: &Path, parent: &[String], modules: &mut BTreeMap<Module, String>) {
    let ignored = Regex::new(r"//.*|(?s)#\[cfg\(test\)\]\s*mod \w+ \{.*").unwrap();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let is_test = name.starts_with("test") || name == "coverage";
        let module = parent.iter().cloned().chain((name != "mod").then_some(name)).collect();
        if path.is_dir() {
            read_modules(&path, Vec::as_slice(&module), modules);
        } else if path.extension().is_some_and(|it| it == "rs") && !is_test {
            let text = fs::read_to_string(path).unwrap();
            modules.insert(module, ignored.replace_all(&text, "").into_owned());
        }
    }
}

/// Each module with each module that it names. An item of `lib.rs` gives the empty module.
fn imports() -> BTreeSet<(Module, Module)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut modules = BTreeMap::new();
    read_modules(&root.join("src"), &[], &mut modules);
    read_modules(&root.join("passes"), &["passes".into()], &mut modules);

    let path = Regex::new(r"\b((?:crate|super)(?:::\w+)*)(?:::\{([^;]*)\};)?").unwrap();
    let mut imports = BTreeSet::new();
    for (module, code) in &modules {
        for found in path.captures_iter(code).filter(|found| found[0].contains("::")) {
            for member in found.get(2).map_or("", |it| it.as_str()).split(',') {
                let mut target = module.clone();
                for step in found[1].split("::").chain(member.trim().split("::")) {
                    let child = [&target[..], &[step.into()]].concat();
                    match step {
                        "crate" => target.clear(),
                        "super" => drop(target.pop()),
                        _ if modules.contains_key(&child) => target = child,
                        _ => break,
                    }
                }
                imports.insert((module.clone(), target));
            }
        }
    }
    imports
}

/// For each top-level module, those that its row of the table lets it use.
fn allowed() -> BTreeMap<String, BTreeSet<String>> {
    let name = Regex::new(r"`(?:src/)?(\w+)(?:/|\.rs)`").unwrap();
    let (mut allowed, mut basics) = (BTreeMap::<String, BTreeSet<String>>::new(), None);
    for row in PAGE.lines().filter(|it| it.starts_with("| `src/") || it.starts_with("| `passes/")) {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let own: BTreeSet<String> = name.captures_iter(cells[1]).map(|it| it[1].into()).collect();
        let mut usable = &own | basics.get_or_insert(own.clone());
        match cells[3] {
            "all above" => usable.extend(allowed.keys().cloned()),
            list => usable.extend(list.split(", ").map(String::from)),
        }
        allowed.extend(own.into_iter().map(|module| (module, usable.clone())));
    }
    allowed
}

#[test]
fn each_folder_uses_only_what_the_table_allows() {
    let (allowed, imports) = (allowed(), imports());
    assert!(imports.len() > 500, "only {} imports were found", imports.len());
    let is_allowed = |from: &Module, to: &Module| {
        to.first().is_some_and(|to| allowed.get(&from[0]).is_some_and(|it| it.contains(to)))
    };
    let faults: Vec<_> = imports.iter().filter(|(from, to)| !is_allowed(from, to)).collect();
    assert!(faults.is_empty(), "{faults:?}");
}

#[test]
fn no_two_modules_of_a_folder_import_each_other() {
    // An import counts between the two entries of the innermost folder that holds both of its ends.
    let mut edges = BTreeSet::new();
    for (from, to) in imports() {
        let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        if let (Some(from), Some(to)) = (from.get(..=shared), to.get(..=shared)) {
            edges.insert((from.join("/"), to.join("/")));
        }
    }
    // A generated table is part of the module that defines its row type.
    edges.retain(|(from, _)| from != "knowledge/generated");
    loop {
        let (sources, targets): (BTreeSet<_>, BTreeSet<_>) = edges.iter().cloned().unzip();
        let before = edges.len();
        edges.retain(|(from, to)| targets.contains(from) && sources.contains(to));
        if edges.len() == before {
            break;
        }
    }
    assert!(edges.is_empty(), "these imports form circles: {edges:#?}");
}
