//! How outputs are replaced, and odd names and links.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::process::{Command, Stdio};

use crate::project::{CSS, MINIFIED, Project, Run};

#[test]
fn keeps_permissions_and_leaves_an_equal_output_alone() {
    let project = Project::new(&[("a.css", CSS), ("dist/a.css", "old")]);
    let output = project.path("dist/a.css");
    fs::set_permissions(&output, fs::Permissions::from_mode(0o640)).unwrap();
    let [first, second] = [(); 2].map(|()| {
        project.run("build a.css -o dist").succeeds();
        fs::metadata(&output).unwrap()
    });
    assert_eq!((first.mode() & 0o777, project.read(&output).as_str()), (0o640, MINIFIED));
    assert_eq!(
        (first.ino(), first.modified().unwrap()),
        (second.ino(), second.modified().unwrap())
    );
}

#[test]
fn keeps_the_source_whole_when_the_write_fails() {
    let css: String = (0..400).map(|n| format!(".a{n} {{ top: {n}px }}")).collect();
    let project = Project::new(&[("a.css", &css)]);
    let mut command = Command::new("sh");
    command.args(["-c", "trap '' XFSZ; ulimit -f 1; exec \"$0\" build a.css --in-place"]);
    command.arg(env!("CARGO_BIN_EXE_cssopt")).current_dir(project.path(""));
    Run::of(command.stdin(Stdio::piped()).stderr(Stdio::piped()), b"")
        .exits(1, &["cannot write a.css"]);
    assert_eq!((project.read("a.css"), project.list(".").len()), (css, 1));
}

#[test]
fn ends_on_a_loop_of_links_and_writes_through_a_link() {
    let project = Project::new(&[("src/a.css", CSS), ("dist/real.css", "old")]);
    symlink(".", project.path("src/loop")).unwrap();
    symlink("real.css", project.path("dist/a.css")).unwrap();
    project.run("build src -o dist").exits(0, &["1 file,"]);
    assert!(project.path("dist/a.css").is_symlink());
    assert_eq!(project.read("dist/real.css"), MINIFIED);
}

#[test]
fn knows_a_source_behind_a_link() {
    let project = Project::new(&[("src/a.css", CSS)]);
    symlink("src", project.path("dist")).unwrap();
    project.run("build src/a.css -o dist").exits(2, &["--in-place"]);
}

#[test]
#[cfg(target_os = "linux")]
fn takes_any_name_and_shows_it_escaped() {
    use std::os::unix::ffi::OsStrExt;

    let project = Project::new(&[]);
    let name = std::path::Path::new(std::ffi::OsStr::from_bytes(b"caf\xe9 \x1b.css"));
    project.write(project.path("src").join(name), "a{top 1px}b{top:0}");
    let run = project.run("build src -o dist --json").exits(0, &["src/caf\\xe9 \\x1b.css:1:3"]);
    assert!(serde_json::from_str::<serde_json::Value>(&run.stdout).is_ok());
    assert!(project.read(project.path("dist").join(name)).ends_with("b{top:0}"));
}
