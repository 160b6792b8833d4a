//! The codes of warnings, and the ways to silence them.

use crate::project::Project;

const TAILWIND: &str = "@tailwind base;@screen md{}";
const BROKEN: &str = "a{color red}b{top:{{x}}}";

#[test]
fn check_ignores_a_code_or_one_name() {
    let project = Project::new(&[("a.css", TAILWIND)]);
    project.run("check a.css").exits(1, &["[unknown-at-rule:tailwind]", "2 errors"]);
    project.run("check a.css --ignore unknown-at-rule:tailwind").exits(1, &["screen]", "1 error"]);
    assert_eq!(project.run("check a.css --ignore unknown-at-rule").succeeds().stderr, "");
    project.run("check a.css --ignore unknown-atrule").exits(2, &["`unknown-at-rule`"]);
}

#[test]
fn what_is_ignored_does_not_fail_a_strict_run() {
    let project = Project::new(&[("a.css", BROKEN)]);
    project.write("b.css", b"a{content:'\xe9'}/*# sourceMappingURL=gone.map */");
    for command in ["minify a.css", "minify a.css --stream", "build a.css", "build a.css --bundle"]
    {
        let command = format!("{command} --strict -o out.css --ignore syntax:template");
        project.run(&command).exits(1, &["[syntax:not-a-declaration]", "1 warning"]);
        project.run(&format!("{command},syntax:not-a-declaration")).succeeds();
    }
    project.run("minify b.css --strict --ignore encoding").succeeds();
    let mapped = "build b.css --strict -o out.css --source-map --ignore encoding";
    project.run(mapped).exits(1, &["[source-map]", "1 warning"]);
    project.run(&format!("{mapped},source-map")).succeeds();
}

#[test]
fn the_flag_adds_to_the_configuration() {
    let toml = "ignore = ['unknown-at-rule:screen', 'syntax:template']";
    let project = Project::new(&[("a.css", TAILWIND), ("b.css", BROKEN), ("cssopt.toml", toml)]);
    project.run("check a.css --ignore unknown-at-rule:tailwind").succeeds();
    project.run("check a.css --no-config").exits(1, &["2 errors"]);
    project.run("build b.css -o dist --strict --ignore syntax:not-a-declaration").succeeds();
    project.write("cssopt.toml", "ignore = ['nothing']");
    project.run("check a.css").exits(2, &["cssopt.toml:1:1", "no warning code"]);
    project.run("build a.css -o dist").exits(2, &["cssopt.toml:1:1", "no warning code"]);
}

#[test]
fn a_comment_silences_check_for_one_item() {
    let project = Project::new(&[]);
    let css = "/* cssopt-ignore */a:b{c:d}e{/* cssopt-ignore */f:g;h:i}";
    project.pipe("check", css).exits(1, &["[unknown-property:h]", "1 error"]);
    project.pipe("check", "/* cssopt-ignore */a{b:c").exits(1, &["unclosed-block", "1 error"]);
}

#[test]
fn a_warning_that_has_no_place_in_a_stylesheet_has_a_code_too() {
    let page = "<link rel=stylesheet href=https://example.com/a.css><p>";
    let project = Project::new(&[("a.css", "p{top:0}"), ("i.html", page), ("empty.html", "")]);
    for (command, code) in [
        ("critical i.html --css-only", "not-inlined"),
        ("inspect cascade i.html --select p", "not-read"),
        ("build a.css -o dist --budget b.css:raw=9", "unused-budget"),
        ("build a.css -o dist --purge empty.html", "empty-content"),
    ] {
        project.run(command).exits(0, &[&format!("[{code}]")]);
        let silenced = project.run(&format!("{command} --ignore {code}")).succeeds();
        assert!(!silenced.stderr.contains("warning"), "{}", silenced.stderr);
    }
}
