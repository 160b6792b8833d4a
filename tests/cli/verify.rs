//! What `verify` refuses before a browser answers. `tests/browser/verify.test.mjs` has the rest.

use crate::project::Project;

#[test]
fn exits_2_when_it_cannot_run() {
    let project =
        Project::new(&[("a.css", "a{top:0}"), ("site/a.html", "<p>"), ("none/a.txt", "")]);
    project.run("verify a.css b.css").exits(2, &["cannot read b.css"]);
    project.run("verify a.css site").exits(2, &["two stylesheets or two folders"]);
    project.run("verify none none").exits(2, &["nothing to compare"]);
    project.run("verify a.css a.css --screenshots shots").exits(2, &["--screenshots needs"]);
    project.run("verify a.css a.css --viewport 800").exits(2, &["1300x900"]);
    project.run("verify site site --browser ./missing").exits(2, &["cannot start", "./missing"]);
}

#[cfg(unix)]
#[test]
fn says_when_the_program_is_no_browser() {
    let project = Project::new(&[("a.css", "a{top:0}")]);
    project.run("verify a.css a.css --browser /bin/sh").exits(2, &["is it a Chromium?"]);
}

#[test]
fn a_build_that_cannot_be_verified_writes_nothing() {
    let project = Project::new(&[("src/a.css", "a{top:0}"), ("app.js", "a")]);
    project.run("build src -o dist --verify --browser ./missing").exits(2, &["./missing"]);
    project.run("build src -o dist --verify --purge app.js").exits(2, &["needs a page"]);
    assert!(!project.path("dist").exists());
}
