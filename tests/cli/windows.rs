//! Backslashes, drive letters, letter case and open files.

use std::fs::File;
use std::os::windows::fs::OpenOptionsExt;
use std::time::Duration;

use crate::project::{CSS, MINIFIED, Project, Run};

const FILE_SHARE_READ: u32 = 1;

#[test]
fn takes_backslashes_in_paths_and_globs() {
    let project = Project::new(&[("src/a.css", CSS), ("src/x/b.css", CSS), ("src/y/c.css", CSS)]);
    project.run(r"build .\src\**\*.css -o dist\ --exclude y\*.css").succeeds();
    assert_eq!(project.list("dist"), ["a.css", "x/b.css"]);
    let over = "dist/x/b.css: raw size";
    project.run(r"build src -o dist --budget dist\x\*.css:raw=1").exits(1, &[over]);
}

#[test]
fn expands_the_wildcards_that_the_shell_does_not() {
    let project = Project::new(&[("src/a.css", "a{top:0}"), ("src/B.CSS", "b{colr:red}")]);
    project.run(r"fmt src\*.css --in-place").succeeds();
    assert_eq!(project.read("src/a.css"), "a {\n  top: 0;\n}\n");
    let run = project.run(r"check src\*.css");
    assert!((run.stdout + &run.stderr).contains("src/B.CSS:2:3"));
}

#[test]
fn writes_slashes_in_urls_and_maps_whatever_the_case_of_the_drive() {
    let project = Project::new(&[
        ("src/main.css", "@import 'lib\\\\part.css';@import 'pkg/a.css';"),
        ("src/lib/part.css", "a{background:url(a.png)}"),
        ("node_modules/pkg/a.css", "b{background:url(b.png)}"),
    ]);
    let [input, output] = ["src\\main.css", "src\\all.css"].map(|it| project.path(it));
    let mut command = project.command("build --bundle --source-map");
    command.arg(input.to_str().unwrap().to_lowercase()).arg("-o").arg(output);
    Run::of(&mut command, b"").succeeds();
    let css = project.read("src/all.css");
    assert!(
        css.contains("url(lib/a.png)") && css.contains("url(../node_modules/pkg/b.png)"),
        "{css}"
    );
    assert!(project.read("src/all.css.map").contains("\"lib/part.css\""));
}

#[test]
#[ignore = "needs CSSOPT_OTHER_DRIVE, a folder on another drive than the temporary one"]
fn names_a_source_on_another_drive_by_a_file_url() {
    let project = Project::new(&[]);
    let other = tempfile::tempdir_in(std::env::var("CSSOPT_OTHER_DRIVE").unwrap()).unwrap();
    std::fs::write(other.path().join("a.css"), CSS).unwrap();
    Run::of(project.command("build --source-map -o dist").arg(other.path()), b"").succeeds();
    let url = format!("file:///{}/a.css", other.path().display()).replace('\\', "/");
    assert!(project.read("dist/a.css.map").contains(&url), "{}", project.read("dist/a.css.map"));
}

#[test]
fn refuses_outputs_that_differ_only_in_letter_case() {
    let project = Project::new(&[("one/a.css", CSS), ("two/A.css", CSS)]);
    project.run("build one two -o dist").exits(2, &["would be written to"]);
    project.run("build one -o ONE").exits(2, &["--in-place"]);
    assert_eq!(project.read("one/a.css"), CSS);
}

#[test]
fn waits_a_moment_for_an_output_that_is_open() {
    let project = Project::new(&[("a.css", CSS), ("out/a.css", "old")]);
    let mut options = File::options();
    let held =
        options.read(true).share_mode(FILE_SHARE_READ).open(project.path("out/a.css")).unwrap();
    project.run("build a.css -o out").exits(1, &["out/a.css", "open in another program"]);
    assert_eq!(
        (project.read("out/a.css"), project.list("out")),
        ("old".into(), vec!["a.css".into()])
    );

    let mut child = project.command("build a.css -o out").spawn().unwrap();
    while project.list("out").len() == 1 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    drop(held);
    assert!(child.wait().unwrap().success());
    assert_eq!(project.read("out/a.css"), MINIFIED);
}

#[test]
fn streams_a_file_onto_itself() {
    let project = Project::new(&[("a.css", CSS)]);
    project.run("minify a.css --stream --in-place").succeeds();
    assert_eq!(project.read("a.css"), MINIFIED);
}

#[test]
fn has_the_stack_for_the_deepest_nesting() {
    let depth = cssopt::MAX_NESTING - 2;
    let css = format!("a{{top:{}1px{}}}", "calc(".repeat(depth), ")".repeat(depth));
    assert!(Project::new(&[]).pipe("minify", css).succeeds().stdout.contains("1px"));
}
