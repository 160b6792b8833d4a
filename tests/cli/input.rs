//! Encodings, files that are not CSS, diagnostics and limits.

use crate::project::Project;

#[test]
fn reads_one_stylesheet_in_each_encoding_and_line_end() {
    let project = Project::new(&[]);
    for line_end in ["\n", "\r\n", "\r", "\x0c"] {
        let css = ".café {\n  content: \"à\\\nü\";\n}\n".replace('\n', line_end);
        let marked = format!("\u{feff}{css}");
        let utf16 =
            |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        let latin1 = |text: &str| text.chars().map(|character| character as u8).collect();
        let forms: [(Vec<u8>, &str); 7] = [
            (marked.clone().into(), ""),
            (utf16(&marked, u16::to_le_bytes), ""),
            (utf16(&marked, u16::to_be_bytes), ""),
            (utf16(&css, u16::to_le_bytes), ""),
            (utf16(&css, u16::to_be_bytes), ""),
            (latin1(&format!("@charset \"iso-8859-1\";{css}")), "--encoding koi8-r"),
            (latin1(&css), "--encoding latin1"),
        ];
        let rules = project.pipe("minify --strict", &css).succeeds().stdout;
        assert_eq!(rules, ".café{content:\"àü\"}");
        for (bytes, flags) in forms {
            let run = project.pipe(&format!("minify --strict {flags}"), bytes).succeeds();
            assert_eq!(run.stdout, format!("@charset \"UTF-8\";{rules}"));
        }
    }
}

#[test]
fn warns_when_it_guesses_windows_1252() {
    let run = Project::new(&[]).pipe("minify", b"a{content:\"\x80\"}").exits(0, &["--encoding"]);
    assert_eq!(run.stdout, "@charset \"UTF-8\";a{content:\"€\"}");
}

#[test]
fn builds_an_empty_file() {
    let project = Project::new(&[("a.css", "")]);
    project.run("build a.css -o dist --report --precompress --strict").succeeds();
    assert_eq!(project.read("dist/a.css"), "");
}

#[test]
fn says_what_a_file_seems_to_be() {
    let project = Project::new(&[]);
    for (bytes, code, phrase) in [
        (&b"\x1f\x8b\x08\0"[..], 1, "gzip"),
        (b"<html><body>Not found", 1, "HTML"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0", 1, "binary"),
        (b"$gap: 1px;\na { top: $gap }", 0, "Sass"),
        (b"@gap: 1px;\na { top: @gap }", 0, "Less"),
        (b"a { color: {{ color }} }", 0, "template"),
    ] {
        assert_eq!(
            project.pipe("minify", bytes).exits(code, &[phrase]).stdout.is_empty(),
            code == 1
        );
    }
}

#[test]
fn points_at_a_syntax_error() {
    let project = Project::new(&[("a.css", "a {\r\n\tcolor red;\r\n}")]);
    let lines = ["a.css:2:2: warning: ", "\n 2 |     color red;\n   |     ^\n"];
    project.run("build a.css -o dist").exits(0, &lines);
    project.run("build a.css -o strict --strict --quiet").exits(1, &lines);
    assert!(!project.path("strict").exists());
}

#[test]
fn shows_twenty_warnings_cut_and_escaped() {
    let css = "a{\x1b[2J top}".repeat(500).replace('[', "");
    let run = Project::new(&[]).pipe("minify", css).exits(0, &["480 more", "\\x1b", "…"]);
    assert_eq!(run.stderr.matches("warning:").count(), 20);
    assert!(!run.stderr.contains('\x1b') && run.stderr.lines().all(|line| line.len() < 140));
}

#[test]
fn colors_only_when_asked() {
    let project = Project::new(&[]);
    let has_color = |variables: &[&str]| {
        let mut command = project.command("minify missing.css");
        command.envs(variables.iter().map(|name| (name, "1")));
        crate::project::Run::of(&mut command, b"").stderr.contains('\x1b')
    };
    assert!(has_color(&["CLICOLOR_FORCE"]));
    assert!(!has_color(&[]) && !has_color(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn nests_to_the_limit_on_every_thread_and_no_further() {
    let shapes = |depth: usize| {
        let nest = |open: &str, inside: &str, close: &str, depth| {
            format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
        };
        [
            nest("a{", "top:0", "}", depth),
            nest("@media print{", "a{top:0}", "}", depth - 1),
            format!("a{{top:{}}}", nest("calc(", "1px", ")", depth - 1)),
            nest(":not(", "a", ")", depth) + "{top:0}",
        ]
    };
    // The padding makes the work worth several threads.
    let padding = " ".repeat(60_000);
    let project = Project::new(&[]);
    for (index, (deepest, too_deep)) in shapes(128).into_iter().zip(shapes(130)).enumerate() {
        project.write(format!("src/{index}.css"), deepest + &padding);
        project.pipe("minify", too_deep).exits(1, &["limit of 128 levels"]);
    }
    project.run("build src -o dist --jobs 4").exits(0, &["4 files"]);
}

#[test]
fn refuses_an_input_past_the_size_limit() {
    let project = Project::new(&[]);
    std::fs::File::create(project.path("a.css")).unwrap().set_len((256 << 20) + 1).unwrap();
    project.run("build a.css -o dist").exits(1, &["a.css", "256 MiB"]);
}

#[test]
fn the_library_refuses_an_endless_reader_and_writes_nothing() {
    let mut output = Vec::new();
    let result = cssopt::minify_reader(std::io::repeat(b' '), &mut output, &Default::default());
    assert!(matches!(result, Err(cssopt::Error::TooLarge)) && output.is_empty());
}

#[test]
fn the_reader_embeds_the_map_that_the_options_ask_for() {
    let mut options = cssopt::Options::default();
    options.source_map = Some(cssopt::SourceMapOptions::new("a.css"));
    let mut output = Vec::new();
    cssopt::minify_reader("a {\n  top: 1px;\n}".as_bytes(), &mut output, &options).unwrap();
    let output = String::from_utf8(output).unwrap();
    let (code, link) = output.split_once("\n/*# sourceMappingURL=").unwrap();
    assert_eq!(code, "a{top:1px}");
    let map = sourcemap::decode_data_url(link.strip_suffix(" */").unwrap()).unwrap();
    let top = map.lookup_token(0, 2).unwrap();
    assert_eq!((top.get_source(), top.get_src()), (Some("a.css"), (1, 2)));
}

#[test]
fn warns_of_a_byte_order_mark_in_mid_file_and_keeps_its_meaning() {
    let project = Project::new(&[("a.css", "\u{feff}a{top:0}\n\u{feff}b{left:0}")]);
    let phrases = ["a.css:2:1", "byte-order mark"];
    for command in ["minify a.css", "minify a.css --stream", "fmt a.css"] {
        let run = project.run(command).exits(0, &phrases);
        assert!(run.stdout.contains("\u{feff}b") && !run.stderr.contains("a.css:1"), "{run:?}");
    }
    project.run("check a.css").exits(1, &phrases);
}
