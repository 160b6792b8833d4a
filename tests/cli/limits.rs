//! Awkward inputs complete, or get a refusal that names the limit. `benches/growth.mjs` measures them.

use crate::project::Project;

const HEAD: &str = "<!doctype html><link rel=stylesheet href=a.css><body>";

fn numbered(item: &str, count: usize) -> String {
    (0..count).map(|at| item.replace("@@", &at.to_string())).collect()
}

#[test]
fn refuses_a_value_of_too_many_tokens_in_every_command() {
    let css = format!("a{{top:0}}\nb{{top:{}1}}", "1,".repeat(530_000));
    let project = Project::new(&[("a.css", &css), ("i.html", HEAD)]);
    for command in [
        "minify a.css",
        "minify a.css --stream",
        "build a.css -o dist --bundle",
        "sanitize a.css",
        "check a.css",
        "inspect ast a.css",
        "critical i.html --css-only",
        "inspect cascade i.html --select body",
    ] {
        project.run(command).exits(1, &["a.css:2:3", "limit of 1048576 tokens"]);
    }
}

#[test]
fn refuses_too_many_rules_and_too_long_a_list() {
    let (rules, list) = ("a{}".repeat(1_000_002), format!("i{{}}{}a{{}}", "a,".repeat(250_000)));
    let project = Project::new(&[("a.css", &rules), ("b.css", &list)]);
    project.run("minify a.css").exits(1, &["a.css:1:3000004", "limit of 500000 style rules"]);
    for command in ["minify b.css", "sanitize b.css"] {
        project.run(command).exits(1, &["b.css:1:4", "limit of 250000 selectors"]);
    }
}

#[test]
fn counts_the_warnings_past_the_limit_without_listing_them() {
    let css = format!("a{{{}}}", "b;".repeat(20_050));
    let warnings = cssopt::minify(&css, &cssopt::Options::default()).unwrap().warnings;
    assert_eq!(warnings.len(), 20_001);
    assert!(warnings[20_000].message.ends_with("49 more are not listed, past the limit of 20000"));
    let project = Project::new(&[("a.css", &css)]);
    project.run("minify a.css").exits(0, &["20030 more not shown"]);
    project.run("sanitize a.css").exits(0, &["49 more are not listed"]);
    project.run("check a.css").exits(1, &["49 more are not listed", "20,050 errors"]);
}

#[test]
fn refuses_a_page_past_a_limit() {
    for (body, limit) in [
        (numbered("<p><font color=\"#@@\">x</p>", 3000), "elements without a tag"),
        (numbered("<body a@@>", 20_000), "steps through open elements"),
        (format!("<p {}>", numbered("a@@ ", 100_000)), "4096 attributes"),
    ] {
        let project =
            Project::new(&[("a.css", "p{top:0}"), ("i.html", &format!("{HEAD}\n{body}"))]);
        project.run("critical i.html -o out").exits(1, &["i.html:2: ", limit]);
        project.run("inspect cascade i.html --select p").exits(1, &[limit]);
        assert!(project.list("out").is_empty());
    }
    let refusal = cssopt::Page::parse(&"<div>".repeat(11_000)).select("p").unwrap_err();
    assert!(refusal.to_string().contains("steps through open elements"));
}

/// With a walk over the siblings for each element, these would be past the limit of steps.
#[test]
fn matches_among_many_siblings() {
    let html = format!("{HEAD}<p class=y></p>{}<p class=x>", "<li></li>".repeat(8000));
    let css = ".x~li{top:0}li:has(~.y){top:1px}.x{~li{top:2px}}.y~.x{top:3px}";
    let project = Project::new(&[("a.css", css), ("i.html", &html)]);
    assert_eq!(project.run("critical i.html --css-only").succeeds().stdout, ".y~.x{top:3px}\n");
    let page = cssopt::Page::parse(&html);
    let counts = [".x~li", ".y~li", "li:has(~.y)", "li:has(~.x)", "li:not(.y~*)"]
        .map(|selector| page.select(selector).unwrap().len());
    assert_eq!(counts, [0, 8000, 0, 8000, 0]);
}

#[test]
fn keeps_a_rule_that_is_too_costly_to_match_and_explains_none() {
    let css = format!("{}b{{top:0}}", "i+".repeat(300));
    let project = Project::new(&[("a.css", &css), ("i.html", &format!("{HEAD}<b>"))]);
    assert_eq!(project.run("critical i.html --css-only").succeeds().stdout.trim(), css);
    project
        .run("inspect cascade i.html --select b")
        .exits(1, &["past the limit of 10000000 steps"]);
}

#[test]
fn lists_the_first_declarations_of_a_property_and_its_winner() {
    let css = format!("b{{top:0}}{}", "b{top:x}".repeat(2100));
    let page = cssopt::Page::parse(&format!("<style>{css}</style><b>"));
    let cascade = page.cascade("b", &cssopt::CascadeOptions::default()).unwrap();
    let [top] = &cascade.elements[0].properties[..] else { panic!("{cascade:?}") };
    assert_eq!((top.declarations.len(), &*top.winner().unwrap().value), (2001, "0"));
    assert!(cascade.warnings[0].contains("limit of 2000 declarations"));
}

#[test]
fn refuses_a_cascade_past_a_limit() {
    let nested = format!(".a@@{{{}top:0{}", "a{".repeat(100), "}".repeat(101));
    for (css, limit) in [
        (numbered(&nested, 700), "limit of 50000 rules"),
        (format!("body{{{}}}", numbered("--a@@:0;", 76_000)), "75000 declarations"),
        (
            format!("@layer {}{{*{{{}}}}}", "a".repeat(300_000), numbered("--a@@:0;", 100)),
            "75000 declarations",
        ),
    ] {
        let project = Project::new(&[("a.css", &css), ("i.html", HEAD)]);
        project.run("inspect cascade i.html --select body").exits(1, &[limit]);
    }
}

#[test]
fn refuses_a_page_that_loads_one_stylesheet_over_and_over() {
    let css = format!("/*{}*/", " ".repeat(1 << 20));
    let project = Project::new(&[("a.css", &css), ("i.html", &HEAD.repeat(20))]);
    project.run("critical i.html -o out").exits(1, &["a.css again", "limit of 16 MiB"]);
}

#[test]
fn refuses_to_indent_a_stylesheet_to_many_times_its_size() {
    let options = cssopt::FormatOptions::default();
    let nested = "a{".repeat(120) + &"}".repeat(120);
    assert!(cssopt::format(&nested, &options).is_ok());
    let refusal = cssopt::format(&nested.repeat(800), &options).unwrap_err();
    assert!(refusal.to_string().contains("longer than the limit of 16777216 bytes"));
}

#[test]
fn sums_up_each_pass_for_a_stylesheet_of_too_many_rules() {
    let (css, mut options) = ("a,".repeat(130_000) + "a{top:0px}", cssopt::Options::default());
    (options.explain, options.preset) = (true, cssopt::Preset::Safe);
    let changes = cssopt::minify(&css, &options).unwrap().changes;
    let [only] = &changes[..] else { panic!("{changes:?}") };
    assert_eq!((&*only.pass, only.line, only.saved), ("zero-units", 0, 2));
}

#[test]
fn bounds_what_diff_compares_and_lists() {
    let options = cssopt::DiffOptions::default();
    let product =
        |selectors| format!("{}b{{{}}}", numbered(".a@@,", selectors), numbered("--a@@:0;", 1000));
    let differences = cssopt::diff(&product(50), "", &options).unwrap();
    assert_eq!(differences.len(), 50_000);
    assert!(differences[49_999].note.as_ref().unwrap().starts_with("1000 more are not listed"));
    let refusal = cssopt::diff(&product(400), "", &options).unwrap_err();
    assert!(refusal.to_string().contains("limit of 300000"));
}

#[test]
fn refuses_too_many_at_rules_and_imports() {
    let (at_rules, imports) = ("@a;".repeat(270_000), "@import 'x:1';".repeat(50_001));
    let string = format!("a{{content:'{}'}}", "@".repeat(300_000));
    let project = Project::new(&[("a.css", &at_rules), ("b.css", &imports), ("c.css", &string)]);
    project.run("minify a.css").exits(1, &["a.css:1:802501", "limit of 200000 at-rules"]);
    project.run("build b.css -o out --bundle").exits(1, &["limit of 50000 imports"]);
    project.run("minify c.css").succeeds();
}

#[test]
#[cfg(unix)]
fn does_not_wait_for_a_linked_stylesheet_that_is_a_pipe() {
    let project = Project::new(&[("i.html", HEAD)]);
    let made = std::process::Command::new("mkfifo").arg(project.path("a.css")).status();
    assert!(made.unwrap().success());
    for command in ["critical i.html -o out", "inspect cascade i.html --select body"] {
        project.run(command).exits(1, &["a.css: it is not a regular file"]);
    }
}
