//! Drives `--watch`. Each step waits for its effect; none depends on how long that takes.

use std::fs::{self, File};
use std::process::Child;
use std::time::{Duration, Instant};

use crate::project::{CSS, MINIFIED, Project};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Watch {
    project: Project,
    child: Child,
}

impl Watch {
    fn start(files: &[(&str, &str)], arguments: &str) -> Watch {
        let project = Project::new(files);
        let log = File::create(project.path("log")).unwrap();
        let child =
            project.command(&format!("build --watch {arguments}")).stderr(log).spawn().unwrap();
        let watch = Watch { project, child };
        watch.says("watching");
        watch
    }

    #[track_caller]
    fn until(&self, name: &str, holds: impl Fn(Option<&str>) -> bool) {
        let started = Instant::now();
        while !holds(fs::read_to_string(self.project.path(name)).ok().as_deref()) {
            assert!(started.elapsed() < PATIENCE, "{name}; the log:\n{}", self.project.read("log"));
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    #[track_caller]
    fn says(&self, phrase: &str) {
        self.until("log", |log| log.is_some_and(|log| log.contains(phrase)));
    }

    #[track_caller]
    fn writes(&self, name: &str, expected: &str) {
        self.until(name, |text| text == Some(expected));
    }

    /// As editors do: another file takes the name.
    fn save(&self, name: &str, text: &str) {
        self.project.write(format!("{name}~"), text);
        self.rename(&format!("{name}~"), name);
    }

    fn rename(&self, from: &str, to: &str) {
        // Wine refuses while the command has the old file open.
        let rename = |_| fs::rename(self.project.path(from), self.project.path(to));
        assert!((0..10_000).map(rename).any(|outcome| outcome.is_ok()), "cannot rename {from}");
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn follows_an_edit_an_error_its_fix_and_new_renamed_and_deleted_files() {
    let watch = Watch::start(&[("src/a.css", CSS), ("src/idle.css", "i{top 0}")], "src -o src/out");
    watch.project.write("src/a.css", "a { top: 2px }");
    watch.writes("src/out/a.css", "a{top:2px}");
    watch.save("src/a.css", "<html>");
    watch.says("HTML");
    watch.writes("src/out/a.css", "a{top:2px}");
    watch.save("src/a.css", "a { top: 3px }");
    watch.writes("src/out/a.css", "a{top:3px}");
    watch.save("src/new/b.css", CSS);
    watch.writes("src/out/new/b.css", MINIFIED);
    watch.rename("src/new/b.css", "src/c.css");
    watch.writes("src/out/c.css", MINIFIED);
    fs::remove_file(watch.project.path("src/a.css")).unwrap();
    watch.until("src/out/a.css", |text| text.is_none());
    watch.until("src/out/new/b.css", |text| text.is_none());
    assert_eq!(watch.project.list("src/out"), ["c.css", "idle.css"]);
    assert_eq!(watch.project.read("log").matches("idle.css:1:3").count(), 1, "built only once");
}

#[test]
fn follows_imports_even_missing_ones() {
    let watch = Watch::start(&[("src/a.css", "@import '../lib/b.css';")], "src -o dist --bundle");
    watch.says("b.css");
    watch.save("lib/b.css", CSS);
    watch.writes("dist/a.css", MINIFIED);
    watch.save("lib/b.css", "b { top: 2px }");
    watch.writes("dist/a.css", "b{top:2px}");
}

#[test]
fn follows_purge_content() {
    let files = [("a.css", ".x{top:1px}.y{top:2px}.z{top:3px}"), ("pages/1.html", "<p class=x>")];
    let watch = Watch::start(&files, "a.css -o dist --purge pages/*.html");
    watch.writes("dist/a.css", ".x{top:1px}");
    watch.save("pages/1.html", "<p class=y>");
    watch.writes("dist/a.css", ".y{top:2px}");
    watch.save("pages/2.html", "<p class=z>");
    watch.writes("dist/a.css", ".y{top:2px}.z{top:3px}");
}

#[test]
fn follows_the_configuration_past_a_mistake() {
    let watch = Watch::start(&[("a.css", CSS), ("cssopt.toml", "")], "a.css -o dist");
    watch.save("cssopt.toml", "after-rules = 'newline'");
    watch.says("unknown key");
    watch.save("cssopt.toml", "after-rule = 'newline'");
    watch.writes("dist/a.css", "a{top:1px}\n");
}

#[test]
fn follows_the_targets() {
    let watch = Watch::start(&[("a.css", "a{-moz-tab-size:2;tab-size:2}")], "a.css -o dist");
    watch.save(".browserslistrc", "firefox 120");
    watch.writes("dist/a.css", "a{tab-size:2}");
    watch.save(".browserslistrc", "firefox 80");
    watch.writes("dist/a.css", "a{-moz-tab-size:2;tab-size:2}");
}

#[test]
fn builds_all_once_no_output_would_replace_an_import() {
    let files = [("s/a.css", "@import '../v/b.css';"), ("s/b.css", CSS), ("v/b.css", "v{top:0}")];
    let watch = Watch::start(&files, "s --bundle -o v");
    watch.says("would overwrite it");
    assert_eq!(watch.project.read("v/b.css"), "v{top:0}");
    watch.save("s/a.css", CSS);
    watch.writes("v/b.css", MINIFIED);
}

#[test]
fn keeps_every_edit_in_place() {
    let watch = Watch::start(&[("a.css", CSS)], "a.css --in-place");
    let slow: String = (0..3000).map(|at| format!(".a{at} {{ order: {at} }}")).collect();
    watch.save("a.css", &slow);
    std::thread::sleep(Duration::from_millis(60));
    watch.save("a.css", "b { top: 2px }");
    watch.writes("a.css", "b{top:2px}");
}

#[test]
#[cfg(unix)]
fn ends_cleanly_on_an_interrupt() {
    let mut watch = Watch::start(&[("a.css", CSS)], "a.css --in-place");
    let interrupt = format!("kill -INT {}", watch.child.id());
    std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap();
    assert!(watch.child.wait().unwrap().success());
    assert_eq!(watch.project.list("."), ["a.css", "log"]);
}
