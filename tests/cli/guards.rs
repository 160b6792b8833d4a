//! No command loses or overwrites what it reads, and all walk folders alike.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::project::{CSS, MINIFIED, Project};

/// `.меню { top: 0 }` in Windows-1251.
const CYRILLIC: &[u8] = b".\xec\xe5\xed\xfe { top: 0 }";

fn contents(project: &Project) -> Vec<(String, Option<Vec<u8>>)> {
    let with_bytes = |name: String| (name.clone(), fs::read(project.path(name)).ok());
    project.list(".").into_iter().map(with_bytes).collect()
}

#[test]
fn refuses_to_write_over_any_input_and_writes_nothing() {
    let project = Project::new(&[
        ("a.css", "@import 'p.css';"),
        ("p.css", ".gone { top: 0 }"),
        ("i.html", "<p>mine"),
        ("styled.html", "<link rel=stylesheet href=a.css><p>"),
        ("s/a.css", "@import '../v/b.css';"),
        ("s/b.css", CSS),
        ("v/b.css", ".vendor { left: 0 }"),
        ("m.css", "a{top:0}/*# sourceMappingURL=o.css.map */"),
        ("o.css.map", r#"{"version":3,"sources":["m.scss"],"names":[],"mappings":"AAAA"}"#),
        ("policy.toml", "extends = 'default'"),
        ("c.toml", ""),
        (".browserslistrc", "chrome 120"),
    ]);
    symlink("i.html", project.path("link.html")).unwrap();
    symlink("p.css", project.path("sheet.htm")).unwrap();
    symlink("v", project.path("w")).unwrap();
    let before = contents(&project);
    for (command, code) in [
        ("build p.css -o dist --purge i.html --report-html i.html", 2),
        ("build p.css -o dist --purge *.html --report-html link.html", 2),
        ("build p.css -o dist --purge i.html --report-html new/../i.html", 2),
        ("build a.css -o dist --bundle --purge i.html --rejected p.css", 2),
        ("build a.css -o dist --purge i.html --rejected p.css", 2),
        ("build s --bundle -o v", 1),
        ("build s --bundle -o w", 1),
        ("build m.css -o o.css --source-map", 1),
        ("build p.css -o dist --config c.toml --report-html c.toml", 2),
        ("minify m.css -o o.css --source-map", 2),
        ("minify p.css -o .browserslistrc", 2),
        ("sanitize p.css --policy policy.toml -o policy.toml", 2),
        ("critical styled.html -o sheet.htm", 2),
        ("sanitize s -o s/b.css", 2),
    ] {
        project.run(command).exits(code, &["would overwrite it"]);
        assert_eq!(contents(&project), before, "{command}");
    }
    let twice = "build p.css -o dist --purge i.html --rejected dist/r --report-html dist/./r";
    project.run(twice).exits(2, &["both --report-html and --rejected"]);
}

#[test]
fn writes_over_a_file_that_is_named_as_both_input_and_output() {
    let project = Project::new(&[("a.css", "a{top:1px}")]);
    project.run("fmt a.css -o a.css").succeeds();
    assert_eq!(project.read("a.css"), CSS);
    project.run("sanitize a.css -o a.css").succeeds();
    assert_eq!(project.read("a.css"), MINIFIED);
    for command in ["minify", "build", "build"] {
        project.run(&format!("{command} a.css --in-place --source-map")).succeeds();
    }
}

#[test]
fn rewrites_a_file_with_several_names_and_parts_a_hard_link() {
    let project = Project::new(&[("src/real/a.css", CSS)]);
    symlink("real", project.path("src/link")).unwrap();
    fs::hard_link(project.path("src/real/a.css"), project.path("kept.css")).unwrap();
    fs::set_permissions(project.path("kept.css"), fs::Permissions::from_mode(0o444)).unwrap();
    project.run("build src --in-place").succeeds();
    assert_eq!([project.read("src/real/a.css"), project.read("kept.css")], [MINIFIED, CSS]);
    assert!(project.path("src/real/a.css").metadata().unwrap().permissions().readonly());
}

/// A pipe among the inputs holds the build between its read of `a.css` and its write.
#[test]
fn leaves_a_file_that_changed_after_it_was_read() {
    let project = Project::new(&[("a.css", CSS)]);
    assert!(Command::new("mkfifo").arg(project.path("z.css")).status().unwrap().success());
    let edited = CSS.replace('1', "2");
    let run = std::thread::scope(|scope| {
        scope.spawn(|| {
            let mut pipe = File::options().write(true).open(project.path("z.css")).unwrap();
            let modified = project.path("a.css").metadata().unwrap().modified().unwrap();
            project.write("a.css", &edited);
            File::open(project.path("a.css")).unwrap().set_modified(modified).unwrap();
            pipe.write_all(b"z{top:0}").unwrap();
        });
        project.run("build a.css z.css --bundle --in-place -o a.css --source-map")
    });
    run.exits(1, &["cannot write a.css: it changed after it was read"]);
    assert_eq!((project.read("a.css"), project.list(".").len()), (edited, 2));
}

/// These print their warnings between the read and the write, and more than a pipe holds.
#[test]
fn leaves_a_file_that_changed_while_its_warnings_were_printed() {
    // Each of the 20 warnings that are shown repeats the path, with four characters for each of these.
    let path = format!("{}a.css", format!("{}/", "\x01".repeat(230)).repeat(4));
    let css = "a{top 0}\n".repeat(40) + "b { top: 0 }";
    for command in ["minify --in-place", "minify --in-place --stream", "fmt --in-place"] {
        let project = Project::new(&[(&path, &css)]);
        let mut child = project.command(&format!("{command} {path}")).spawn().unwrap();
        let mut messages = child.stderr.take().unwrap();
        messages.read_exact(&mut [0]).unwrap();
        project.write(&path, CSS);
        let rest = std::io::read_to_string(messages).unwrap();
        assert!(rest.contains("it changed after it was read"), "{command}");
        assert_eq!((child.wait().unwrap().code(), project.read(&path).as_str()), (Some(1), CSS));
    }
}

#[test]
fn does_not_rewrite_a_file_whose_encoding_was_guessed() {
    let project = Project::new(&[]);
    let long = [CYRILLIC, &[b' '; 70_000]].concat();
    for (command, bytes) in [
        ("minify a.css --in-place", CYRILLIC),
        ("minify a.css --in-place --source-map --ignore encoding", CYRILLIC),
        ("minify a.css --in-place --stream", CYRILLIC),
        ("minify a.css --in-place --stream", &long),
        ("build a.css --in-place", CYRILLIC),
        ("build a.css --in-place --bundle -q", CYRILLIC),
        ("fmt a.css -o a.css", CYRILLIC),
        ("fmt a.css --in-place", CYRILLIC),
        ("sanitize a.css -o a.css", CYRILLIC),
    ] {
        project.write("a.css", bytes);
        project.run(command).exits(1, &["not rewritten", "--encoding"]);
        assert_eq!(contents(&project), [("a.css".into(), Some(bytes.into()))], "{command}");
    }
    project.run("build a.css --in-place --encoding windows-1251").succeeds();
    assert_eq!(project.read("a.css"), "@charset \"UTF-8\";.меню{top:0}");
}

#[test]
fn refreshes_the_compressed_copies_that_exist() {
    let project = Project::new(&[("a.css", CSS)]);
    project.run("build a.css -o dist --precompress").succeeds();
    let commands = ["build a.css -o dist", "minify a.css", "minify a.css --stream"];
    for (index, command) in commands.into_iter().enumerate() {
        let command = command.replace("minify", "minify -o dist/a.css");
        project.write("a.css", format!("a{{order:{index}}}"));
        project.run(&command).exits(0, &["dist/a.css.gz: refreshed", "dist/a.css.br: refreshed"]);
        let open = |name| File::open(project.path(name)).unwrap();
        let gzip = flate2::read::GzDecoder::new(open("dist/a.css.gz"));
        let brotli =
            brotlic::DecompressorReader::new(std::io::BufReader::new(open("dist/a.css.br")));
        let texts = [std::io::read_to_string(gzip), std::io::read_to_string(brotli)];
        assert_eq!(texts.map(Result::unwrap), [(); 2].map(|()| project.read("a.css")));
        assert!(!project.run(&command).stderr.contains("refreshed"));
    }
    fs::remove_file(project.path("dist/a.css.br")).unwrap();
    project.write("a.css", CSS);
    project.run("build a.css -o dist").succeeds();
    assert_eq!(project.list("dist"), ["a.css", "a.css.gz"]);
}

#[test]
fn purges_by_content_in_the_named_encoding_and_warns_of_a_guess() {
    let project = Project::new(&[("a.css", "@charset \"UTF-8\";.日本{top:0}.b{top:1px}")]);
    project.write("app.js", b"add('\x93\xfa\x96\x7b')");
    project.write("i.html", b"<meta charset=shift_jis><p class=\x93\xfa\x96\x7b>");
    for flags in ["--purge app.js --encoding shift_jis", "--purge i.html"] {
        project.run(&format!("build a.css -o dist --strict {flags}")).succeeds();
        assert!(project.read("dist/a.css").ends_with(".日本{top:0}"), "{flags}");
    }
    project.run("build a.css -o dist --purge app.js").exits(0, &["app.js:1:6", "--encoding"]);
    project.run("build a.css -o dist --purge app.js --strict").exits(1, &["--encoding"]);
}

#[test]
fn takes_none_of_its_own_outputs_as_content() {
    let project = Project::new(&[
        ("src/a.css", "p{mask:url(i.svg)}.gzip{top:0}.gone{top:1px}.icon{top:2px}"),
        ("src/i.svg", "<svg class=icon>"),
        ("site/i.html", "<p>"),
    ]);
    let reports = "--report-html site/report.html --rejected site/gone.txt";
    for flags in [reports, reports, "--rejected site/gone.txt"] {
        project.run(&format!("build src -o site --copy-assets --purge site {flags}")).succeeds();
        assert_eq!(project.read("site/a.css"), "p{mask:url(i.svg)}");
    }
}

#[test]
fn walks_linked_folders_and_past_what_cannot_be_read_in_every_command() {
    let project = Project::new(&[("lib/b.css", "b{top 0}"), ("src/.cache/c.css", "c{top 0}")]);
    symlink("../lib", project.path("src/linked")).unwrap();
    symlink("nothing", project.path("src/dangling.css")).unwrap();
    symlink("nothing", project.path("src/.#lock.css")).unwrap();
    for command in ["build src -o dist", "check src", "stats src", "fmt src", "sanitize src"] {
        let run = project.run(command).exits(1, &["read src/dangling.css", "src/linked/b.css:1"]);
        assert!(!run.stderr.contains("c.css") && !run.stderr.contains("lock.css"), "{command}");
    }
}
