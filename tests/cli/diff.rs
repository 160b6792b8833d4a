//! `cssopt diff`, and `--explain`.

use serde_json::{Value, json};

use crate::project::Project;

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn says_nothing_of_stylesheets_that_mean_the_same() {
    let project = Project::new(&[("a.css", "a { margin: 0px; b { top: 0 } }")]);
    let run = project.pipe("diff a.css -", "a b{top:0}a{margin:0 0}").succeeds();
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("", ""));
}

#[test]
fn lists_differences_with_both_lines() {
    let before = ".a{top:0}\n.b{top:1px}\n@media print{i{margin:0}}";
    let after = "@media print{i{margin:1px 0 0}}\n.b{top:1px}\n.a{top:0}";
    let project = Project::new(&[("a.css", before), ("b.css", after)]);
    let expected = "\
@media print { i }
  changed   margin-top: 0 → 1px  (a.css:3 in margin, b.css:1 in margin)
.b
  reordered top: 1px  (a.css:2, b.css:2)
            now comes before .a top: 0  (a.css:1, b.css:3)
2 differences
";
    assert_eq!(project.run("diff a.css b.css").exits(1, &[]).stdout, expected);
    assert_eq!(project.run("diff -q a.css b.css").exits(1, &[]).stdout, "");
}

#[test]
fn prints_differences_as_json() {
    let project = Project::new(&[("a.css", "a{top:0}"), ("b.css", "")]);
    let difference = json!({
        "kind": "removed", "conditions": [], "selector": "a", "property": "top",
        "before": {"line": 1, "column": 3, "value": "0"}, "after": null,
    });
    assert_eq!(
        parse(&project.run("diff a.css b.css --json").exits(1, &[]).stdout),
        json!({"version": 1, "before": "a.css", "after": "b.css", "same": false, "differences": [difference]})
    );
}

#[test]
fn exits_with_2_if_it_cannot_compare() {
    let deep = "a{".repeat(1000);
    let project =
        Project::new(&[("a.css", ""), ("deep.css", &deep), ("page.css", "<!DOCTYPE html>")]);
    project.run("diff a.css missing.css").exits(2, &["missing.css"]);
    project.run("diff a.css deep.css").exits(2, &["deep.css:1:"]);
    project.run("diff page.css a.css").exits(2, &["page.css"]);
    project.run("diff - -").exits(2, &["standard input"]);
}

#[test]
fn explains_on_standard_error() {
    let project = Project::new(&[("a.css", "a {\n  top: 0px;\n  opacity: 0.5;\n}\n")]);
    let run = project.run("minify a.css --explain=zero-units").succeeds();
    assert_eq!(run.stdout, "a{top:0;opacity:.5}");
    assert_eq!(run.stderr, "a.css:2:3: zero-units: top:0px → top:0 (2 bytes saved)\n");
    let all = project.run("minify --explain a.css").succeeds().stderr;
    assert!(all.contains("a.css:3:3: numbers: ") && all.contains("a.css: whitespace: "), "{all}");
    project.run("minify a.css --explain=zero-unit").exits(2, &["`zero-units`"]);
}

#[test]
fn explains_a_bundle_by_its_files_as_json() {
    let project = Project::new(&[("a.css", "@import 'b.css';"), ("b.css", "\na{top:0px}")]);
    let run = project.run("build a.css -o out.css --bundle --json --explain=zero-units").succeeds();
    let change = json!({
        "pass": "zero-units", "file": "b.css", "line": 2, "column": 3,
        "before": "top:0px", "after": "top:0", "saved": 2,
    });
    assert_eq!(parse(&run.stdout)["files"][0]["changes"], json!([change]));
    project.write("old.json", run.stdout);
    project.run("build a.css -o out.css --compare old.json").succeeds();
}
