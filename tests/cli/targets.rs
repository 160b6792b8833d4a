//! Where the browser query comes from.

use crate::project::{Project, Run};

#[test]
fn takes_the_first_source_that_has_a_query() {
    let project = Project::new(&[("app/package.json", "{}")]);
    let assert_shows = |flags: &str, variables: &[(&str, &str)], query: &str, origin: &str| {
        let mut command = project.command(&format!("targets {flags}"));
        command.current_dir(project.path("app")).envs(variables.iter().copied());
        let shown = Run::of(&mut command, b"").succeeds().stdout;
        let lines: Vec<&str> = shown.lines().collect();
        assert!(lines[0].ends_with(query) && lines[1].contains(origin), "{shown}");
    };
    assert_shows("", &[], "none", "default");
    project.write(
        ".browserslistrc",
        "chrome 90 # old\r\n[production staging]\r\nchrome 91\r\nsafari 15",
    );
    assert_shows("", &[], "chrome 91, safari 15", ".browserslistrc [production]");
    assert_shows("", &[("BROWSERSLIST_ENV", "test")], "chrome 90", ".browserslistrc");
    project.write("app/package.json", r#"{"browserslist": {"production": ["chrome 92"]}}"#);
    assert_shows("", &[], "chrome 92", "package.json");
    let variable = [("BROWSERSLIST", "chrome 93")];
    assert_shows("", &variable, "chrome 93", "BROWSERSLIST");
    project.write("cssopt.toml", "targets = ['chrome 94', 'firefox 95']");
    assert_shows("", &variable, "chrome 94, firefox 95", "cssopt.toml:1");
    assert_shows("--targets none", &variable, "none", "--targets");
}

#[test]
fn lists_the_browsers_that_it_ignores() {
    let shown = Project::new(&[]).run("targets --targets defaults").succeeds().stdout;
    assert!(shown.split_once("Ignored").unwrap().1.contains("op_mini"), "{shown}");
}

#[test]
fn follows_the_terms_that_name_files() {
    let project = Project::new(&[
        (
            "node_modules/list/index.js",
            "'use strict';\n// Ours.\nmodule.exports = ['chrome 90', \"extends @a/b/old\",];\n",
        ),
        ("node_modules/@a/b/old.json", r#"{"production": ["firefox 78"], "test": ["ie 11"]}"#),
        ("node_modules/code/index.js", "module.exports = require('list').concat('ie 11')"),
        ("node_modules/circle/index.js", "export default ['extends circle']"),
        ("browserslist-stats.json", r#"{"chrome": {"100": 60, "80": 1}, "safari": {"16.0": 39}}"#),
    ]);
    let run = |query: &str| Run::of(project.command("targets").env("BROWSERSLIST", query), b"");
    let assert_selects = |query: &str, expected: &[&str]| {
        let shown = run(query).succeeds().stdout;
        let listed: Vec<_> = shown.lines().filter_map(|line| line.strip_prefix("  ")).collect();
        assert_eq!(listed, expected, "{query}");
    };
    assert_selects("extends list", &["chrome 90", "firefox 78"]);
    assert_selects("> 5% in my stats", &["chrome 100", "safari 16"]);
    assert_selects("cover 50% in my stats", &["chrome 100"]);
    assert_selects("chrome >= 80 and <= 1% in my stats", &["chrome 80"]);
    project.write(".browserslistrc", "safari 15");
    assert_selects("browserslist config, edge 99", &["edge 99", "safari 15"]);
    run("extends code").exits(2, &["index.js", "npx browserslist"]);
    run("extends circle").exits(2, &["circle"]);
    run("extends missing").exits(2, &["node_modules"]);
}

#[test]
fn reads_no_file_for_standard_input() {
    let project = Project::new(&[(".browserslistrc", "chrome 90, netscape 4"), ("a.css", "")]);
    project.run("minify a.css").exits(2, &[".browserslistrc", "netscape"]);
    project.run("minify a.css --targets none").succeeds();
    project.run("minify").succeeds();
}
