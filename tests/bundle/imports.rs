//! `--bundle`. The safe preset shows the bundle as it was joined.

use crate::site::{Site, assert_has};

const BUILD: &str = "build main.css --bundle --safe -o out.css";

#[track_caller]
fn bundle(files: &[(&str, &str)]) -> String {
    let site = Site::new(files);
    site.run(BUILD, 0);
    site.read("out.css")
}

#[track_caller]
fn error(files: &[(&str, &str)]) -> String {
    let site = Site::new(files);
    let printed = site.run(BUILD, 1);
    assert!(!site.path("out.css").exists());
    printed
}

#[test]
fn keeps_the_conditions_of_an_import() {
    let main = "@import url(a.css) layer(x) supports(display: grid) print; b{top:1px}";
    assert_eq!(
        bundle(&[("main.css", main), ("a.css", "a{top:1px}")]),
        "@supports(display:grid){@media print{@layer x{a{top:1px}}}}b{top:1px}"
    );
}

#[test]
fn repeats_an_import_and_cuts_a_cycle() {
    let files = [
        ("main.css", "@import 'a.css'; @import 'b.css'; @import './a.css?v=2';"),
        ("a.css", "@import 'main.css'; a{top:1px}"),
        ("b.css", "@import 'b.css'; b{top:1px}"),
    ];
    assert_eq!(bundle(&files), "a{top:1px}b{top:1px}a{top:1px}");
}

#[test]
fn rebases_urls_onto_the_entry() {
    let part =
        "a{background:url(i.png?v#x),url(/r.png),url(#id);content:image-set('../j.png' 1x),'k'}";
    let code = bundle(&[("main.css", "@import 'lib/a.css';"), ("lib/a.css", part)]);
    for url in ["url(lib/i.png?v#x)", "url(/r.png)", "url(#id)"] {
        assert_has(&code, url);
    }
    assert_has(&code.replace('\'', "\""), "image-set(\"j.png\"");
}

#[test]
fn finds_bare_names_in_node_modules() {
    let files = [
        ("main.css", "@import 'styled'; @import '@s/exported/dark'; @import '~plain/c.css';"),
        ("node_modules/styled/package.json", r#"{"main":"a.js","style":"dist/a.css"}"#),
        ("node_modules/styled/dist/a.css", "a{cursor:url(a.cur),auto}"),
        ("node_modules/@s/exported/package.json", r#"{"exports":{"./*":{"style":"./t/*.css"}}}"#),
        ("node_modules/@s/exported/t/dark.css", "b{top:1px}"),
        ("node_modules/plain/c.css", "c{top:1px}"),
    ];
    assert_eq!(
        bundle(&files),
        "a{cursor:url(node_modules/styled/dist/a.cur),auto}b{top:1px}c{top:1px}"
    );
}

#[test]
fn a_file_cannot_run_into_the_next() {
    for open in ["a{top:1px", "a{content:'x", "a{top:1px}/* x", "a{top:1px}}", "@media x{a{", "a"] {
        let main = "@import 'a.css' print; b{top:2px}";
        let code = bundle(&[("main.css", main), ("a.css", open)]);
        assert!(code.ends_with("}b{top:2px}"), "{open}: {code}");
        assert_eq!(code.matches('{').count(), code.matches('}').count(), "{open}: {code}");
    }
}

#[test]
fn a_remote_import_keeps_its_place() {
    let fonts = ("fonts.css", "@import 'https://example.com/f.css'; f{top:1px}");
    let code = bundle(&[("main.css", "@import 'fonts.css' print;"), fonts]);
    assert_eq!(
        code.replace("\" ", "\"").replace(" \"", "\""),
        "@import\"https://example.com/f.css\"print;@media print{f{top:1px}}"
    );
    let main = ("main.css", "@import 'a.css'; @import 'fonts.css';");
    let site = Site::new(&[main, ("a.css", "a { content: '#%é' }"), fonts]);
    let printed = site.run(BUILD, 0);
    assert_has(&printed, "fonts.css:1:1: warning");
    assert_has(&printed, "`style-src data:`");
    assert_has(&site.read("out.css"), "data:text/css;charset=utf-8,a{content:");
    assert_has(&site.read("out.css"), "%23%25%C3%A9");
}

#[test]
fn layers_let_a_remote_import_move_before_rules() {
    let main = "@import 'a.css';@import 'a.css' layer(a);@import '/b.css' layer(b);";
    let code = bundle(&[("main.css", main), ("a.css", "a{top:1px}")]);
    assert!(code.starts_with("@layer a;@import") && !code.contains("data:"), "{code}");
    assert!(code.ends_with("a{top:1px}@layer a{a{top:1px}}"), "{code}");
    for (layer, rules) in [("layer(b.c)", "a{top:1px}"), ("", "@layer c{a{top:1px}}")] {
        let main = format!("@import 'a.css' {layer};@import '/b.css' layer(b);");
        assert_has(&bundle(&[("main.css", &main), ("a.css", rules)]), "data:text/css,@layer");
    }
}

#[test]
fn what_needs_its_address_is_not_put_into_a_data_import() {
    let main = ("main.css", "@import 'a.css';@import '/b.css';b{--c:url(d.png);--e:var(--c)}");
    for (rule, obstacle) in [
        ("a{cursor:url(a.cur),auto}", "url(a.cur)"),
        ("a{cursor:url(/a.cur),auto}", "url(/a.cur)"),
        ("a{background:var(--e)}", "the URL in --e"),
    ] {
        assert_has(&error(&[main, ("a.css", rule)]), &format!("{obstacle} would name no file"));
    }
    let files = [("main.css", "@import 'a.css' layer;"), ("a.css", "@import '/b.css';")];
    assert_has(&error(&files), "only an address with a scheme");
}

#[test]
fn purging_keeps_what_carried_rules_use() {
    let main = "@import 'a.css';@import '/b.css';:root{--a:1px;--b:2px}";
    let site = Site::new(&[("main.css", main), ("a.css", "p{top:var(--a)}"), ("i.html", "<p>")]);
    site.run("build main.css --bundle --purge i.html -o out.css", 0);
    assert!(site.read("out.css").ends_with(":root{--a:1px}"));
}

#[test]
fn an_initial_value_keeps_its_url() {
    let rule = "@property --a{syntax:\"<url>\";inherits:false;initial-value:url(a.png)}";
    assert_eq!(bundle(&[("main.css", "@import 'b/c.css';"), ("b/c.css", rule)]), rule);
}

#[test]
fn resolves_subpaths_folders_and_names_without_an_extension() {
    let imports =
        r##"{"imports": {"#a/*": "./a/*.css", "#a/b/*": {"style": "./b/*"}, "#c": "main/c"}}"##;
    let files = |main| {
        [
            ("main.css", main),
            ("package.json", imports),
            ("a/a.css", "a{top:1px}"),
            ("b/index.css", "b{top:1px}"),
            ("node_modules/main/c.css", "c{top:1px}"),
            ("node_modules/main/index.css", "d{top:1px}"),
        ]
    };
    for (main, element) in [
        ("@import '#a/a';", 'a'),
        ("@import './a/a';", 'a'),
        ("@import '#a/b/index.css';", 'b'),
        ("@import 'b';", 'b'),
        ("@import './b/';", 'b'),
        ("@import '#c';", 'c'),
        ("@import 'main';", 'd'),
    ] {
        assert_eq!(bundle(&files(main)), format!("{element}{{top:1px}}"), "{main}");
    }
    assert_has(&error(&files("@import '#d';")), "through the `imports` of package.json");
}

#[test]
fn the_library_bundles_what_a_provider_gives() {
    let provider = |path: &std::path::Path| match path {
        _ if path == "css/main.css" => Ok(b"@import '../../lib/a.css';@import 'kit';".to_vec()),
        _ if path == "../lib/a.css" => Ok(b"a{cursor:url(a.cur),auto;b}".to_vec()),
        _ if path == "node_modules/kit/index.css" => Ok(b"b{top:0}".to_vec()),
        _ => Err(std::io::Error::from(std::io::ErrorKind::NotFound)),
    };
    let mut options = cssopt::Options::default();
    options.source_map = Some(cssopt::SourceMapOptions::new(""));
    let bundled = cssopt::bundle("./css/main.css", &provider, &options).unwrap();
    assert_eq!(bundled.code, "a{cursor:url(../../lib/a.cur),auto;b}b{top:0}");
    assert_eq!(bundled.files.len(), 3);
    assert_eq!(bundled.warnings[0].file.as_ref().unwrap(), &bundled.files[1].display().to_string());
    assert_has(
        &bundled.map.unwrap(),
        r#"["main.css","../../lib/a.css","../node_modules/kit/index.css"]"#,
    );
    assert!(matches!(cssopt::bundle("gone.css", &provider, &options), Err(cssopt::Error::Io(_))));
}

#[test]
fn names_the_file_and_line_of_a_fault() {
    let main = ("main.css", "@import 'lib/a.css';");
    let printed = error(&[main, ("lib/a.css", "\n\n@import 'gone.css';")]);
    assert_has(&printed, "lib/a.css:3:1: error: cannot find \"gone.css\"");
    let printed = Site::new(&[main, ("lib/a.css", "a{}\nb{color red}")]).run(BUILD, 0);
    assert_has(&printed, "lib/a.css:2:3: warning");
}

#[test]
fn joins_inputs_in_the_order_given() {
    let site = Site::new(&[("a.css", "a{top:1px}"), ("x/b.css", "b{cursor:url(b.cur),auto}")]);
    site.run("build x/b.css a.css x/b.css --bundle --safe -o all.css", 0);
    assert_eq!(
        site.read("all.css"),
        "b{cursor:url(b.cur),auto}a{top:1px}b{cursor:url(b.cur),auto}"
    );
    assert_has(&site.run("build x/b.css a.css -o all.css", 2), "--bundle");
}

#[test]
fn a_partial_is_no_entry_unless_it_is_named() {
    let site = Site::new(&[("src/main.css", "@import '_a.css';"), ("src/_a.css", "a{top:1px}")]);
    site.run("build src --bundle -o dist", 0);
    assert_eq!(site.list("dist"), ["main.css"]);
    site.run("build src/_a.css --bundle -o dist", 0);
    assert_eq!(site.list("dist"), ["_a.css", "main.css"]);
}

#[test]
fn imports_that_multiply_hit_the_limit() {
    let site = Site::new(&[("main.css", "@import '0.css';"), ("40.css", "")]);
    for level in 0..40 {
        site.write(&format!("{level}.css"), format!("@import '{}.css';", level + 1).repeat(2));
    }
    assert_has(&site.run(BUILD, 1), "main.css:1:1: error: with its imports, the bundle is larger");
}

#[test]
fn never_overwrites_an_imported_file() {
    let site = Site::new(&[("main.css", "@import 'out.css';"), ("out.css", "a { top: 1px }")]);
    assert_has(&site.run(BUILD, 1), "out.css is imported");
    assert_eq!(site.read("out.css"), "a { top: 1px }");
}

#[test]
fn an_import_without_an_encoding_has_that_of_its_importer() {
    let site = Site::new(&[("main.css", "@charset \"windows-1251\"; @import 'a.css';")]);
    site.write("a.css", b"a{content:\"\xff\"}");
    site.run(BUILD, 0);
    assert_eq!(site.read("out.css"), "@charset \"UTF-8\";a{content:\"я\"}");
}

#[test]
fn the_configuration_holds_the_switches_and_flags_win() {
    let config = "input = ['src/main.css']\noutput = 'dist'\nbundle = true\n\
                  source-map = 'hidden'\ncopy-assets = true";
    let site = Site::new(&[
        ("cssopt.toml", config),
        ("src/main.css", "@import 'a.css';"),
        ("src/a.css", "a{cursor:url(a.cur),auto}"),
        ("src/a.cur", ""),
    ]);
    site.run("build", 0);
    assert_eq!(site.list("dist"), ["a.cur", "main.css", "main.css.map"]);
    assert_eq!(site.read("dist/main.css"), "a{cursor:url(a.cur),auto}");
    site.run("build -o unmapped --no-source-map --no-copy-assets", 0);
    assert_eq!(site.list("unmapped"), ["main.css"]);
    site.run("build --no-bundle", 0);
    assert_has(&site.read("dist/main.css"), "@import");
}

#[test]
fn an_import_counts_after_a_rule_that_browsers_drop() {
    for head in ["@unknown{}", "a:unknown{}", "@supports a{}", "@layer a b;", "@charset 'a';"] {
        let main = format!("{head}@import 'b.css';");
        assert_has(&bundle(&[("main.css", &main), ("b.css", "b{top:1px}")]), "b{top:1px}");
    }
    for head in ["a{}", "::-webkit-scrollbar{}", "@import 'data:,';@layer a;", "@font-face{}"] {
        let main = format!("{head}@import 'gone.css';");
        assert!(!bundle(&[("main.css", &main)]).contains("gone.css"), "{head}");
    }
}

#[test]
fn an_import_that_only_some_browsers_follow_applies_only_in_those() {
    let (rule, b) = ("::-moz-selection{color:red}", ("b.css", "b{top:1px}"));
    assert_eq!(
        bundle(&[("main.css", &format!("{rule}@import 'b.css';")), b]),
        format!("{rule}@supports not selector(::-moz-selection){{b{{top:1px}}}}")
    );
    let remote = format!("{rule}@import\"//a.test/a.css\";");
    assert_eq!(bundle(&[("main.css", &remote)]), remote);
    // In Firefox the rule would void the import of another file.
    let code = bundle(&[("main.css", "@import 'a.css';@import '/b.css';"), ("a.css", rule)]);
    assert_has(&code, &format!("data:text/css,{rule}"));
    let site = Site::new(&[("main.css", "@-moz-keyframes a{}@import 'b.css';"), b]);
    assert_has(&site.run(BUILD, 0), "in the bundle it counts in all");
}
