//! `build --purge`, `critical` and `inspect cascade`, as a user runs them.

use std::fs;
use std::process::Command;

use crate::folder::Folder;

struct Run {
    code: Option<i32>,
    output: String,
    errors: String,
}

impl Folder {
    fn run(&self, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cssopt"));
        command.args(arguments.split(' ')).current_dir(self.path("")).env_remove("BROWSERSLIST");
        let ended = command.env("PATH", self.path("nowhere")).output().unwrap();
        let [output, errors] =
            [ended.stdout, ended.stderr].map(|it| String::from_utf8(it).unwrap());
        Run { code: ended.status.code(), output, errors }
    }

    #[track_caller]
    pub fn succeed(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!(run.code, Some(0), "{}", run.errors);
        run.output
    }

    #[track_caller]
    pub fn fail(&self, arguments: &str, code: i32, message: &str) {
        let run = self.run(arguments);
        assert!(
            run.code == Some(code) && run.errors.contains(message),
            "{:?} {}",
            run.code,
            run.errors
        );
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }
}

fn site() -> Folder {
    Folder::with(&[
        (
            "src/index.html",
            "<!doctype html>\n<link rel=stylesheet href=css/theme.css>\n<link rel=stylesheet href=css/site.css>\n<p class=one>",
        ),
        (
            "src/blog/post.html",
            "<!doctype html><link rel=stylesheet href=/css/site.css><p class=two>",
        ),
        ("src/css/theme.css", ":root{--used:1;--idle:2}"),
        (
            "src/css/site.css",
            ".one{order:var(--used)}\n.two{top:0}\n.three{order:var(--idle)}\np{order:3}\n.one:hover{order:4}\n@media(width<500px){#x,.one{order:5}}",
        ),
    ])
}

#[test]
fn purges_all_stylesheets_together_and_lists_what_went() {
    let folder = site();
    for _ in 0..2 {
        folder.succeed("build src/css -o dist --purge **/* --rejected gone.txt");
        assert_eq!(folder.read("dist/theme.css"), ":root{--used:1}");
        assert_eq!(
            folder.read("gone.txt").replace('\\', "/"),
            "src/css/site.css:3:1: .three\nsrc/css/site.css:6:21: #x\nsrc/css/theme.css:1:16: --idle\n"
        );
    }
    folder.succeed("build src/css -o dist --purge src/index.html --safelist /^thr/");
    assert_eq!(folder.read("dist/theme.css"), ":root{--used:1;--idle:2}");
    assert!(!folder.read("dist/site.css").contains(".two"));
}

#[test]
fn keeps_what_an_import_outside_the_build_uses() {
    let folder = site();
    folder.write("main.css", "@import 'src/css/site.css';:root{--used:1;--idle:2}");
    folder.succeed("build main.css -o dist --purge src");
    assert!(folder.read("dist/main.css").ends_with(":root{--used:1}"));
}

#[test]
fn lists_what_went_from_a_bundle_by_its_own_file() {
    let folder = site();
    folder.write("main.css", "@import 'src/css/site.css';\n.four{top:0}");
    let listed = folder.succeed("build main.css --bundle -o dist --purge src --rejected -");
    assert_eq!(
        listed.replace('\\', "/"),
        "src/css/site.css:3:1: .three\nsrc/css/site.css:6:21: #x\nmain.css:2:1: .four\n"
    );
}

#[test]
fn purges_by_the_configuration_and_reports_the_saving() {
    let folder = site();
    let keys = "input = ['css']\noutput = 'out'\npurge = ['*.html']\nsafelist = ['two']\nrejected = 'gone.txt'";
    folder.write("src/cssopt.toml", keys);
    let report = folder.succeed("build --config src/cssopt.toml --report");
    assert!(report.contains("purged"), "{report}");
    assert!(
        folder.read("src/out/site.css").contains(".two")
            && folder.read("src/gone.txt").contains(".three")
    );
}

#[test]
fn purges_nothing_unless_all_is_in_order() {
    let folder = site();
    folder.fail("build src/css -o dist --purge src --purge src/*.vue", 2, "src/*.vue");
    folder.fail("build src/css -o dist --purge src/css", 2, "src/css");
    folder.fail("build src/css -o dist --purge src --safelist /(/", 2, "/(/");
    folder.fail("build src/css -o dist --safelist a", 2, "--purge");
    folder.fail("build src/css -o dist --purge src --rejected src/css/site.css", 2, "overwrite");
    folder.fail("build src/css -o dist --purge src --rejected src/index.html", 2, "overwrite");
    folder.write("blank.html", "\n");
    folder.fail("build src/css -o dist --purge blank.html --strict", 1, "empty");
    assert!(!folder.path("dist").exists());
}

#[test]
fn writes_pages_at_their_paths() {
    let folder = site();
    folder.succeed("critical src/index.html src/blog/post.html --root src -o out");
    assert!(folder.read("out/blog/post.html").contains(".two{top:0}"));
    assert!(!folder.read("out/index.html").contains(".two"));
    for _ in 0..2 {
        folder.succeed("critical src --root src -o src");
        assert_eq!(folder.read("src/index.html"), folder.read("out/index.html"));
    }
}

#[test]
fn goes_on_after_a_page_fails() {
    let folder = site();
    folder.fail("critical src -o out", 1, "--root");
    assert!(folder.path("out/index.html").exists() && !folder.path("out/blog").exists());
}

#[test]
fn prints_only_the_css() {
    let css = site().succeed("critical src/blog/post.html --root src --css-only");
    assert_eq!(css, ".two{top:0}p{order:3}\n");
}

#[test]
fn says_when_there_is_no_browser() {
    let folder = site();
    folder.fail("critical src/index.html -o out --viewport 800x600", 1, "needs Chromium");
    folder.fail("critical src/index.html -o out --viewport 800x600 --browser ./none", 1, "./none");
    folder.fail("critical src/index.html -o out --viewport 800", 2, "1300x900");
    assert!(!folder.path("out").exists());
}

#[test]
fn explains_the_cascade() {
    let folder = site();
    let explain = |flags: &str| {
        folder
            .succeed(&format!("inspect cascade src/index.html --select p{flags}"))
            .replace('\\', "/")
    };
    assert_eq!(
        explain(""),
        "p.one  src/index.html:4\n  order: var(--used)  src/css/site.css:1  .one (0,1,0)\n    \
         beats by specificity: 3  src/css/site.css:4  p (0,0,1)\n"
    );
    assert!(explain(" --state hover").contains("order: 4"));
    assert!(explain(" --width 400").contains("order: 5"));
    assert!(!explain(" --property color").contains("order"));
    folder.fail("inspect cascade src/index.html --select video", 1, "no element");
    folder.fail("inspect cascade src/index.html --select a>", 2, "invalid selector");
}
