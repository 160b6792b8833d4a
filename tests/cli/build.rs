//! Which files `build` takes, and where they go.

use crate::project::{CSS, MINIFIED, Project};

fn site() -> Project {
    let names =
        ["a.css", "sub/B c.CSS", "sub/d.min.css", ".git/e.css", "node_modules/f.css", "g.txt"];
    let project = Project::new(&[]);
    names.iter().for_each(|name| project.write(format!("src/{name}"), CSS));
    project
}

#[test]
fn places_folders_globs_and_files() {
    let outputs = |arguments: &str| {
        let project = site();
        project.run(&format!("build {arguments} -o dist")).succeeds();
        project.list("dist")
    };
    assert_eq!(outputs("src"), ["a.css", "sub/B c.CSS", "sub/d.min.css"]);
    let any_case = if cfg!(windows) { &["sub/B c.CSS"][..] } else { &[] };
    assert_eq!(outputs("src/**/*.css"), [&["a.css"], any_case, &["sub/d.min.css"]].concat());
    assert_eq!(outputs("src/sub/d.min.css src/a.css ./src/a.css"), ["a.css", "d.min.css"]);
    assert_eq!(outputs("src --exclude sub"), ["a.css"]);
    assert_eq!(outputs("src --include *.min.css"), ["sub/d.min.css"]);
}

#[test]
fn never_takes_its_own_output() {
    let project = site();
    for _ in 0..2 {
        project.run("build src -o src/out").exits(0, &["3 files, 54 → 30 bytes"]);
    }
    let project = site();
    for _ in 0..2 {
        project.run("build src --suffix .min").exits(0, &["2 files"]);
    }
    assert_eq!(project.read("src/a.min.css"), MINIFIED);
}

#[test]
fn overwrites_a_source_only_in_place() {
    let project = site();
    for arguments in
        ["build src -o src", "build src/a.css -o ./src/a.css", "minify src/a.css -o src/a.css"]
    {
        project.run(arguments).exits(2, &["--in-place"]);
        assert_eq!(project.read("src/a.css"), CSS);
    }
    project.run("build src --in-place").succeeds();
    assert_eq!(project.read("src/a.css"), MINIFIED);
}

#[test]
fn refuses_a_wrong_plan_before_writing() {
    let project = site();
    project.write("other/a.css", CSS);
    project.write("empty/readme", "");
    for (arguments, phrase) in [
        ("src missing.css -o dist", "missing.css"),
        ("src empty -o dist", "no matching .css file in empty"),
        ("src other -o dist", "both src/a.css and other/a.css"),
        ("src -o dist/all.css", "--bundle"),
        ("src", "no output"),
        ("-o dist", "no input"),
        ("src -o dist --disable whitspace", "`whitespace`"),
        ("src -o dist --jobs 0", "--jobs"),
    ] {
        project.run(&format!("build {arguments}")).exits(2, &[phrase]);
        assert!(!project.path("dist").exists(), "{arguments}");
    }
}

#[test]
fn builds_the_others_when_one_fails() {
    let project = Project::new(&[("src/a.css", "<!DOCTYPE html><p>404"), ("src/b.css", CSS)]);
    project.run("build src -o dist").exits(1, &["src/a.css", "HTML", "1 failed"]);
    assert_eq!(project.list("dist"), ["b.css"]);
}

#[test]
fn is_silent_when_quiet() {
    let project = Project::new(&[("a.css", "a{top 1px}")]);
    let run = project.run("build a.css -o b.css --quiet").succeeds();
    assert_eq!(run.stdout + &run.stderr, "");
}

#[test]
fn writes_the_same_bytes_on_any_number_of_threads() {
    let rule = |n| format!(".a{n} {{ margin: {}px 0px; color: #FF{:04} }}\n", n % 50, n % 900);
    let css: String = (0..3000).map(rule).collect();
    let project = Project::new(&[("src/a.css", &css), ("src/b.css", CSS)]);
    project.run("build src -o one --jobs 1").succeeds();
    project.run("build src -o four --jobs 4").succeeds();
    assert_eq!(project.read("one/a.css"), project.read("four/a.css"));
}
