//! What worked with the last release still works. `release/` holds lists of what that release
//! accepted and printed, and files that it read or wrote. A release adds to them; nothing is removed.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::project::Project;

fn lines(list: &'static str) -> impl Iterator<Item = &'static str> {
    list.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
}

fn stored_project() -> Project {
    Project::new(&[
        ("src/site.css", include_str!("release/site.css")),
        ("other.css", "a{top:0}"),
        ("page.html", include_str!("release/page.html")),
        ("critical.html", include_str!("release/critical.html")),
        ("stored.toml", include_str!("release/cssopt.toml")),
        ("policy.toml", include_str!("release/policy.toml")),
        ("report.json", include_str!("release/report.json")),
    ])
}

#[test]
fn every_flag_is_accepted() {
    // `--help` ends the run once the arguments before it have been read.
    let project = Project::new(&[]);
    for arguments in lines(include_str!("release/flags.txt")) {
        let run = project.run(&format!("{arguments} --help"));
        assert_eq!(run.code, Some(0), "cssopt {arguments}: {}", run.stderr);
    }
    project.run("build --no-such-flag --help").exits(2, &["--no-such-flag"]);
    project.run("build --comments no-such-word --help").exits(2, &["no-such-word"]);
}

#[test]
fn every_configuration_key_is_accepted() {
    // Keys are checked first, so with a good one the complaint is about what is missing.
    let project = Project::new(&[]);
    for setting in lines(include_str!("release/keys.txt")) {
        project.write("cssopt.toml", setting);
        let missing = if setting.starts_with("input") { "no output" } else { "no input" };
        project.run("build").exits(2, &[missing]);
    }
    project.write("cssopt.toml", "no-such-key = true");
    project.run("build").exits(2, &["unknown key"]);
}

#[test]
fn every_pass_name_is_accepted() {
    let names = lines(include_str!("release/passes.txt")).collect::<Vec<_>>().join(",");
    let arguments = format!("minify --enable {names} --disable {names}");
    Project::new(&[]).pipe(&arguments, "a{top:0}").succeeds();
}

/// Each path to a value, with its type: `.files[].input string`.
fn collect_keys(value: &Value, path: &str, keys: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Object(members) => {
            return (members.iter())
                .for_each(|(key, value)| collect_keys(value, &format!("{path}.{key}"), keys));
        }
        Value::Array(items) => {
            return items.iter().for_each(|item| collect_keys(item, &format!("{path}[]"), keys));
        }
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
    };
    keys.insert(format!("{path} {kind}"));
}

#[test]
fn every_json_key_is_printed() {
    let project = stored_project();
    let (mut command, mut printed) = ("", BTreeSet::new());
    for line in lines(include_str!("release/json.txt")) {
        if let Some(arguments) = line.strip_prefix("cssopt ") {
            let run = project.run(arguments);
            let value = serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{run:#?}"));
            (command, printed) = (line, BTreeSet::new());
            collect_keys(&value, "", &mut printed);
        } else {
            assert!(printed.contains(line), "`{command}` no longer prints `{line}`");
        }
    }
}

#[test]
fn a_stored_configuration_builds() {
    let project = stored_project();
    project.run("build --config stored.toml").succeeds();
    let outputs = ["site.min.css", "site.min.css.br", "site.min.css.gz", "site.min.css.map"];
    assert_eq!(project.list("dist"), outputs);
    assert!(!project.read("dist/site.min.css").contains(".unused"));
}

#[test]
fn a_stored_policy_allows_and_denies_as_before() {
    let css = "a{position:fixed;top:calc(1px + 1em);color:red;background:url(https://a.test/b)}";
    let run = stored_project().pipe("sanitize --policy policy.toml", css).succeeds();
    assert_eq!(run.stdout.trim_end(), r#"a{color:red;background:url("https://a.test/b")}"#);
}

#[test]
fn a_stored_report_is_compared() {
    let run = stored_project().run("build src -o dist --json --compare report.json").succeeds();
    let now: Value = serde_json::from_str(&run.stdout).unwrap();
    let stored: Value = serde_json::from_str(include_str!("release/report.json")).unwrap();
    assert!(stored["total"].is_object());
    assert_eq!(now["files"][0]["previous"], stored["total"]);
}

#[test]
fn the_marks_in_a_stored_page_are_undone() {
    let project = stored_project();
    assert!(project.read("critical.html").contains("data-cssopt-critical"));
    project.run("critical critical.html -o again.html").succeeds();
    project.run("critical page.html -o fresh.html").succeeds();
    assert_eq!(project.read("again.html"), project.read("fresh.html"));
}
