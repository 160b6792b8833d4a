//! `--source-map`, read back with a consumer that the product does not use.

use sourcemap::{DecodedMap, SourceMap};

use crate::site::{Site, assert_has};

/// The line and the column in UTF-16 units, both from 0.
fn position(text: &str, offset: usize) -> (u32, u32) {
    let line = text[..offset].rsplit('\n').next().unwrap();
    (text[..offset].matches('\n').count() as u32, line.encode_utf16().count() as u32)
}

/// The source that the first `part` of `code` maps to, and the position there.
#[track_caller]
fn origin<'a>(map: &'a SourceMap, code: &str, part: &str) -> (&'a str, (u32, u32)) {
    let at = position(code, code.find(part).unwrap_or_else(|| panic!("no {part} in {code}")));
    let token = map.lookup_token(at.0, at.1).unwrap();
    assert_eq!(token.get_dst(), at, "{part} has no mapping of its own in {code}");
    (token.get_source().unwrap(), token.get_src())
}

fn read_map(site: &Site, name: &str) -> SourceMap {
    SourceMap::from_slice(site.read(name).as_bytes()).unwrap()
}

const MAIN: &str = "@import 'parts/_a.css';\n@import 'parts/_b.css' print;\n\n\
    .one {\n  content: '😀é';  order: 1;\n}\n.three,\n  .four { z-index: 2 }\n";
const FIRST: &str = "/* 😀 */ .one {\r\n\tcursor: url(i.cur), auto; float: left;\r\n}\r\n\
    .two { z-index: 2 }\r\n";
const SECOND: &str = ".five {\n  opacity: 0.50;\n  &:hover { clear: both }\n}";

#[test]
fn each_selector_and_declaration_of_a_merged_bundle_maps_to_its_source() {
    let files = [("src/main.css", MAIN), ("src/parts/_a.css", FIRST), ("src/parts/_b.css", SECOND)];
    let parts = [
        &["content", "order", ".three", ".four"][..],
        &[".one", "cursor", "float", ".two"],
        &[".five", "opacity", "clear"],
    ];
    for flags in ["--safe", "--preset=default", "--aggressive", "--after-rule=newline"] {
        let site = Site::new(&files);
        site.run(&format!("build src --bundle --source-map -o dist/css {flags}"), 0);
        let (code, map) =
            (site.read("dist/css/main.css"), read_map(&site, "dist/css/main.css.map"));
        assert!(code.ends_with("\n/*# sourceMappingURL=main.css.map */"), "{code}");
        assert_eq!(code.matches("z-index").count(), if flags == "--safe" { 2 } else { 1 });
        for ((name, text), parts) in files.iter().zip(parts) {
            let name = format!("../../{name}");
            for part in parts {
                let expected = (&*name, position(text, text.find(part).unwrap()));
                assert_eq!(origin(&map, &code, part), expected, "{part} under {flags}");
            }
            let index = map.sources().position(|source| source == name).unwrap();
            assert_eq!(map.get_source_contents(index as u32), Some(*text));
        }
    }
}

#[test]
fn embeds_or_hides_the_map_and_drops_a_stale_link() {
    let site = Site::new(&[("a b.css", "\na { top: 1px }\n/*# sourceMappingURL=old.map */")]);
    site.run("build *.css --source-map=hidden --comments=all -o hidden", 0);
    assert_eq!(site.read("hidden/a b.css"), "a{top:1px}");
    assert_eq!(site.list("hidden"), ["a b.css", "a b.css.map"]);

    site.run("build --source-map *.css -o linked", 0);
    assert_eq!(site.read("linked/a b.css"), "a{top:1px}\n/*# sourceMappingURL=a%20b.css.map */");

    site.run("build *.css --source-map=inline -o inline", 0);
    assert_eq!(site.list("inline"), ["a b.css"]);
    let code = site.read("inline/a b.css");
    let url = code.split_once("sourceMappingURL=").unwrap().1.trim_end_matches(" */");
    let Ok(DecodedMap::Regular(map)) = sourcemap::decode_data_url(url) else { panic!("{url}") };
    assert_eq!(origin(&map, &code, "top"), ("../a%20b.css", (1, 4)));

    site.run("build *.css --disable=comments -o plain", 0);
    assert_eq!(site.read("plain/a b.css"), "a{top:1px}");
}

#[test]
fn composes_the_map_of_an_input() {
    for mode in ["linked", "inline"] {
        let site = Site::new(&[("src/a.css", "\n\na {\n  top: 1px;\n}")]);
        site.run(&format!("build src --source-map={mode} -o first/css"), 0);
        site.run("minify first/css/a.css --source-map -o second.css", 0);
        let (code, map) = (site.read("second.css"), read_map(&site, "second.css.map"));
        assert_eq!(origin(&map, &code, "top"), ("src/a.css", (3, 2)));
        assert_eq!(code.matches("sourceMappingURL").count(), 1);
    }
}

#[test]
fn a_missing_or_broken_input_map_is_a_warning() {
    for url in ["gone.map", "broken.map", "data:application/json;base64,!", "https://host/a.map"] {
        let css = format!("a {{ top: 1px }}\n/*# sourceMappingURL={url} */");
        let site = Site::new(&[("a.css", &css), ("broken.map", "{")]);
        assert_has(&site.run("build a.css --source-map -o out.css", 0), "a.css:2:1: warning");
        let (code, map) = (site.read("out.css"), read_map(&site, "out.css.map"));
        assert_eq!(origin(&map, &code, "top"), ("a.css", (0, 4)));
    }
}

#[test]
fn standard_output_takes_only_an_inline_map() {
    let site = Site::new(&[("a.css", "a { top: 1px }")]);
    assert_has(&site.run("minify a.css --source-map=inline", 0), "sourceMappingURL=data:");
    assert_has(&site.run("minify a.css --source-map", 2), "--source-map=inline");
}

#[test]
fn the_library_maps_text_and_bytes() {
    let mut options = cssopt::Options::default();
    options.source_map = Some(cssopt::SourceMapOptions::new("in.css"));
    let text = cssopt::minify("a{content:'é'}\nb { top: 1px }", &options);
    let bytes = b"@charset \"latin1\";a{content:'\xe9'}\nb { top: 1px }";
    for minified in [text.unwrap(), cssopt::minify_slice(bytes, &options).unwrap()] {
        let map = SourceMap::from_slice(minified.map.unwrap().as_bytes()).unwrap();
        assert_eq!(origin(&map, &minified.code, "top"), ("in.css", (1, 4)));
    }
}

#[test]
fn sources_stay_apart_and_keep_their_place_on_the_ignore_list() {
    let map = r#")]}' not a script
        {"version": 3, "sources": ["a.scss", "a.scss", null, null, "b.vue?1", "b.vue?2"], "ignoreList": [1],
         "sourcesContent": ["0", "1", "2", "3"], "mappings": "AAAA;ACAA;ACAA;ACAA;ACAA;ACAA"}"#;
    let rules: String = (0..6).map(|n| format!(".a{n}{{order:{n}}}\n")).collect();
    let css = format!("{rules}/*# sourceMappingURL=a.map */");
    let site =
        Site::new(&[("main.css", "@import 'a.css';b{top:0}"), ("a.css", &css), ("a.map", map)]);
    site.run("build main.css --bundle --source-map -o dist", 0);
    let json: serde_json::Value = serde_json::from_str(&site.read("dist/main.css.map")).unwrap();
    let sources = r#"["../main.css","../a.scss","../a.scss",null,null,"../b.vue?1","../b.vue?2"]"#;
    assert_eq!(json["sources"].to_string(), sources);
    assert_eq!(json["ignoreList"].to_string(), "[2]");
    let (map, code) = (read_map(&site, "dist/main.css.map"), site.read("dist/main.css"));
    for n in 0..6 {
        let token = map.lookup_token(0, code.find(&format!(".a{n}")).unwrap() as u32).unwrap();
        assert_eq!(token.get_src_id(), n + 1);
    }
}
