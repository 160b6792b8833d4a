//! The commands go through every stage that the library does.

use crate::project::Project;

#[test]
fn a_declaration_that_an_old_target_skips_stays_skipped() {
    let (css, expected) = ("a{top:1px;b{}top:2px;left:0px}", "a{top:1px;b{}top:2px;left:0;}");
    let project = Project::new(&[("a.css", css), (".browserslistrc", "firefox 78")]);
    assert_eq!(project.run("minify a.css").succeeds().stdout.trim_end(), expected);
    project.run("build a.css -o out").succeeds();
    assert_eq!(project.read("out/a.css").trim_end(), expected);
}
