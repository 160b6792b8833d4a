//! `cssopt site`, as a user runs it.

use std::collections::BTreeMap;
use std::fs;
use std::io::Read;

use crate::folder::Folder;

/// `openssl dgst -binary | base64` of `p { top: 0px }`, and of `p{top:0}`.
const SHA256: [&str; 2] = [
    "sha256-q6haT545SDfpOStaVo37S55xUXmWR5yZeTxvcPue40k=",
    "sha256-8EJL2E40VnnGherz8izbHnhSLNfS7seXQ/iH7JDUNko=",
];
const SHA384: [&str; 2] = [
    "sha384-5HziKEATYQjokIq1dmCS2fy11VDKqByXw57Ju2rFASBh1dwUyvpPCH6n78NjWWLl",
    "sha384-Su3I031jRiNj4l31PNdBG9t4sH9tVuirJL5m2Ce4+l9d/2K85rw+ProwhWYgLlWu",
];
const LOOSE: &str = "p { top: 0px }";

impl Folder {
    /// Each file below `folder`, with its bytes.
    fn tree(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let mut files = BTreeMap::new();
        for entry in fs::read_dir(self.path(folder)).unwrap().map(Result::unwrap) {
            let name = format!("{folder}/{}", entry.file_name().to_string_lossy());
            match entry.path().is_dir() {
                true => files.extend(self.tree(&name)),
                false => drop(files.insert(name, fs::read(entry.path()).unwrap())),
            }
        }
        files
    }

    fn hashed(&self, name: &str) -> String {
        let manifest: serde_json::Value =
            serde_json::from_str(&self.read("out/cssopt-manifest.json")).unwrap();
        manifest[name].as_str().unwrap().into()
    }
}

fn rewritten(page: &str) -> String {
    let folder = Folder::with(&[("in/index.html", page), ("in/a.css", LOOSE)]);
    folder.succeed("site in -o out");
    folder.read("out/index.html")
}

fn site() -> Folder {
    Folder::with(&[
        (
            "in/index.html",
            "<!doctype html><link rel=preload as=style href=/docs/css/a.css>\
             <link rel=stylesheet href='css/a.css?v=1'><style>.gone{top:0}p{left:var(--spacing)}</style>\
             <p class=one><script src=app.js></script>",
        ),
        ("in/css/a.css", "@import url(b.css);.one { order: var(--from-script) } .gone { top: 0 }"),
        ("in/css/b.css", ":root { --spacing: 1px; --from-script: 1; --idle: 2 } .open { top: 0 }"),
        ("in/app.js", "add('open'); set('--from-script')"),
        ("in/node_modules/.hidden", "\0"),
    ])
}

#[test]
fn minifies_each_style_and_keeps_every_other_byte() {
    let page = |element: &str, attribute: &str| {
        format!(
            "<!DOCTYPE html>\r\n<!-- <style>{LOOSE}</style> --><STYLE media=all>{element}</STYLE>\
             <p  title='style=\"top: 0px\"' STYLE = '{attribute}'><textarea><b style='top: 0px'></textarea>\
             <template><tr><style>{element}</style></template><noscript><b style=\"{attribute}\"></noscript>\
             <svg><style>{element}</style></svg><style type=text/less>{LOOSE}</style>"
        )
    };
    assert_eq!(rewritten(&page("p {\r\n top: 0px }", "top: 0px;")), page("p{top:0}", "top:0"));
}

#[test]
fn writes_css_so_that_it_stays_css() {
    for (before, after) in [
        (
            "<p style=\"content: &quot;a&amp;lt;&quot;\">",
            "<p style=\"content:&quot;a&amp;lt;&quot;\">",
        ),
        ("<p style=margin:0px&#32;1px>", "<p style=\"margin:0 1px\">"),
        (
            "<svg><style><![CDATA[a { content: \"<\" }]]></style>",
            "<svg><style>a{content:\"&lt;\"}</style>",
        ),
        ("<p style='top: {{ y }}px; left: 0px'>", "<p style='top: {{ y }}px; left: 0px'>"),
        ("<style>[style*='top: 0']{top:0}</style><p style='top: 0'>", "<p style='top: 0'>"),
    ] {
        let page = rewritten(before);
        assert!(page.ends_with(after), "{page}");
    }
}

#[test]
fn keeps_the_encoding_of_a_page_and_reads_its_stylesheet_by_it() {
    let folder = Folder::with(&[]);
    let head = b"<meta charset=shift_jis><link rel=stylesheet href=a.css>\x93\xfa";
    folder.write("in/index.html", [head, &b"<style>.\x93\xfa { top: 0px }</style>"[..]].concat());
    folder.write("in/a.css", b".\x93\xfa { top: 0px }");
    folder.succeed("site in -o out --strict");
    let expected = [head, &b"<style>.\\65e5 {top:0}</style>"[..]].concat();
    assert_eq!(fs::read(folder.path("out/index.html")).unwrap(), expected);
    assert_eq!(folder.read("out/a.css"), "@charset \"UTF-8\";.日{top:0}");
}

#[test]
fn updates_the_digests_that_it_would_break() {
    let page = |at: usize, css: &str| {
        format!(
            "<meta http-equiv=Content-Security-Policy content=\"style-src 'self' '{0}'\">\
             <link rel=stylesheet href=a.css integrity='{0} {1}'><style>{css}</style>",
            SHA256[at], SHA384[at]
        )
    };
    assert_eq!(rewritten(&page(0, LOOSE)), page(1, "p{top:0}"));
}

#[test]
fn leaves_css_whose_digest_it_cannot_update() {
    let page = format!("<style>{LOOSE}</style>");
    let headers = format!("/*\n  Content-Security-Policy: style-src '{}'", SHA256[0]);
    let folder =
        Folder::with(&[("in/index.html", &page), ("in/a.css", LOOSE), ("in/_headers", &headers)]);
    folder.fail("site in -o out --strict", 1, "a.css: it is copied as it is");
    folder.succeed("site in -o out --purge");
    assert_eq!([folder.read("out/index.html"), folder.read("out/a.css")], [&*page, LOOSE]);
}

#[test]
fn purges_and_shortens_across_stylesheets_and_pages() {
    let folder = site();
    folder.succeed("site in -o out --base /docs/ --purge --shorten-names --rejected gone.txt");
    let page = folder.read("out/index.html");
    let short = page.split_once("<style>p{left:var(").unwrap().1.split_once(')').unwrap().0;
    assert!(short.len() <= 4, "{short}");
    assert_eq!(
        folder.read("out/css/b.css"),
        format!(":root{{{short}:1px;--from-script:1}}.open{{top:0}}")
    );
    assert!(folder.read("gone.txt").contains("index.html:1:113: .gone"));

    folder.write("more/card.vue", "<b class=gone>");
    folder.succeed("site in -o out --base /docs/ --purge --content more --safelist --idle");
    assert!(folder.read("out/css/a.css").contains(".gone"));
    assert!(folder.read("out/css/b.css").contains("--idle"));
}

#[test]
fn keeps_all_that_a_remote_stylesheet_could_share() {
    let folder = site();
    folder.write("in/kit.html", "<style>@import 'https://cdn.test/kit.css';</style>");
    folder.succeed("site in -o out --base /docs/ --purge --shorten-names");
    assert!(folder.read("out/css/b.css").contains("--spacing:1px;--from-script:1;--idle:2"));
}

#[test]
fn names_stylesheets_by_their_content_and_that_of_their_imports() {
    let folder = site();
    folder.succeed("site in -o out --base /docs/ --hash");
    let [a, b] = ["css/a.css", "css/b.css"].map(|name| folder.hashed(name));
    let page = folder.read("out/index.html");
    assert!(
        page.contains(&format!("href=/docs/{a}>")) && page.contains(&format!("href='{a}?v=1'"))
    );
    assert!(folder.read(&format!("out/{a}")).contains(&b["css/".len()..]));
    assert_eq!(folder.tree("out/css").len(), 2);

    folder.write("in/css/b.css", "@import 'loop.css';");
    folder.write("in/css/loop.css", "@import 'loop.css';");
    folder.write("in/app.js", "load('/docs/css/b.css')");
    folder.succeed("site in -o out --base /docs/ --hash");
    let mut expected =
        ["css/a.css", "css/b.css", "css/loop.css"].map(|it| folder.hashed(it)).to_vec();
    assert!(expected[0] != a && expected[2] == "css/loop.css");
    expected.push("css/b.css".into());
    expected.sort();
    assert!(folder.tree("out/css").keys().map(|it| &it["out/".len()..]).eq(&expected));
}

#[test]
fn takes_all_steps_and_gives_the_same_bytes_again() {
    let folder = site();
    folder.write("in/css/b.css", "/* critters:include */.open{left:0}:root{--spacing:1px}");
    let input = folder.tree("in");
    let table = folder.succeed("site in -o out --base /docs/ --all --strict");
    assert!(table.contains("downloaded") && table.contains("block rendering"), "{table}");
    let page = folder.read("out/index.html");
    assert!(page.contains("<style data-cssopt-critical>.open{left:0}"), "{page}");
    let output = folder.tree("out");
    assert_eq!(output["out/node_modules/.hidden"], b"\0");
    for name in ["out/index.html".into(), format!("out/{}", folder.hashed("css/b.css"))] {
        let (mut gzip, mut brotli) = (Vec::new(), Vec::new());
        flate2::read::GzDecoder::new(&*output[&format!("{name}.gz")])
            .read_to_end(&mut gzip)
            .unwrap();
        brotlic::DecompressorReader::new(&*output[&format!("{name}.br")])
            .read_to_end(&mut brotli)
            .unwrap();
        assert_eq!([&gzip, &brotli], [&output[&name]; 2]);
    }
    folder.succeed("site in -o out --base /docs/ --all -j1");
    assert!(folder.tree("out") == output && folder.tree("in") == input);
}

#[test]
fn removes_only_its_own_stale_files() {
    let folder =
        Folder::with(&[("in/a", "1"), ("in/b", "2"), ("in/c/d", "3"), ("out/CNAME", "mine")]);
    folder.succeed("site in -o out");
    fs::remove_dir_all(folder.path("in")).unwrap();
    folder.write("in/c", "4");
    folder.write("out/b", "edited");
    folder.succeed("site in -o out");
    assert!(folder.tree("out").keys().eq(["out/.cssopt-site.json", "out/CNAME", "out/b", "out/c"]));
}

#[test]
fn a_failed_run_leaves_the_earlier_output() {
    let folder = site();
    folder.succeed("site in -o out --hash");
    folder.write("out/z.html/mine", "");
    // What an interrupted run leaves.
    folder.write(".cssopt-site-abc/running.lock", "");
    let before = folder.tree("out");
    folder.write("in/css/b.css", "p { top: 1px }");
    folder.fail("site in -o out --budget b.css:raw=3", 1, "over the budget");
    folder.write("in/lost.html", "<link rel=stylesheet href=/docs/css/a.css>");
    folder.fail("site in -o out --strict", 1, "--base");
    folder.write("in/z.html", "");
    folder.fail("site in -o out", 1, "in the way");
    assert!(folder.tree("out") == before);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn never_writes_into_its_input() {
    let folder = site();
    for arguments in
        ["in -o in", "in -o in/out", "in/css -o in", "in -o out --report-html in/r.html"]
    {
        folder.fail(&format!("site {arguments}"), 2, "is never changed");
    }
}

#[test]
fn reads_its_own_table_and_the_shared_keys_of_the_configuration() {
    let folder = site();
    folder.write(
        "cssopt.toml",
        "input = 'in/css'\noutput = 'built'\nafter-rule = 'newline'\n\
         [site]\ninput = 'in'\noutput = 'out'\nbase = '/docs/'\nall = true\nhash = false",
    );
    folder.succeed("build");
    let report = folder.succeed("site --no-precompress --json");
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    assert!(report["files"][0]["purged"].as_u64().unwrap() > 0);
    assert!(folder.tree("out/css").keys().eq(["out/css/a.css", "out/css/b.css"]));
    assert!(folder.read("out/css/b.css").contains("}\n"));
    folder.write("cssopt.toml", "[site]\nhsah = true");
    folder.fail("site in -o out", 2, "`hash`");
}

#[test]
fn build_warns_of_a_pinned_stylesheet_that_it_would_change() {
    let page = format!("<link rel=stylesheet href=a.css integrity={}><p>", SHA384[0]);
    let folder = Folder::with(&[("index.html", &page), ("a.css", LOOSE)]);
    folder.fail("build a.css --in-place --purge index.html --strict", 1, "index.html pins a.css");
    folder.fail("build a.css --in-place --purge index.html", 0, "index.html pins a.css");
}
