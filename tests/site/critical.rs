//! Inlining critical CSS without a browser, through the library.

use cssopt::{Critical, CriticalOptions};

use crate::folder::Folder;

const LINK: &str = "<link rel=stylesheet href=css/a.css>";

fn critical(folder: &Folder, name: &str) -> Critical {
    folder.page(name).critical(&CriticalOptions::default()).unwrap()
}

fn css_for(body: &str, css: &str) -> String {
    let page = format!("<!doctype html>{LINK}{body}");
    critical(&Folder::with(&[("index.html", &page), ("css/a.css", css)]), "index.html").css
}

fn html(critical: Critical) -> String {
    String::from_utf8(critical.html).unwrap()
}

#[test]
fn takes_the_rules_that_match_in_some_state() {
    let body = "<ul><li><a href=x>One</a></ul><p class=a>";
    let css = "li>a:hover{top:1px}ul>a{top:2px}.a::before{left:0}.a:not(:focus){right:0}\
               p:disabled{top:3px}@media print{p{top:4px}}ul{.a{top:5px}li{order:1}}";
    assert_eq!(
        css_for(body, css).replace("::", ":"),
        "li>a:hover{top:1px}.a:before{left:0}.a:not(:focus){right:0}ul{li{order:1}}"
    );
}

#[test]
fn takes_the_definitions_that_those_rules_and_the_page_use() {
    let css =
        ":root{--a:1;--b:2;--c:3}p{order:var(--a)}b{animation:x}@keyframes x{to{order:var(--c)}}";
    assert_eq!(css_for("<p style='top:var(--b)'>", css), ":root{--a:1;--b:2}p{order:var(--a)}");
}

#[test]
fn follows_imports_and_rebases_urls() {
    let folder = Folder::with(&[
        (
            "blog/post.html",
            "<link rel=stylesheet href='../css/a.css?v=2'><link rel=stylesheet href=/css/c.css><p>",
        ),
        (
            "css/a.css",
            "@import 'lib/b.css' layer(b);@import 'https://example.test/x';p{mask:url(m.svg#a)}",
        ),
        ("css/lib/b.css", "@import '../a.css';p{background:url(../../img/b.png)}"),
        ("css/c.css", "p{cursor:url(c.png),auto;fill:url(#paint)}"),
    ]);
    let page = folder.page("blog/post.html");
    let error = page.critical(&CriticalOptions::default()).unwrap_err().to_string();
    assert!(error.contains("post.html:1: cannot read the stylesheet") && error.contains("--root"));

    let critical = page.with_root(folder.path("")).critical(&CriticalOptions::default()).unwrap();
    assert_eq!(
        critical.css,
        "@layer b{p{background:url(../img/b.png)}}p{mask:url(../css/m.svg#a)}\
         p{cursor:url(/css/c.png),auto;fill:url(#paint)}"
    );
    assert!(critical.warnings[0].contains("example.test/x is not a local file"));
}

#[test]
fn only_adds_to_the_page_and_a_second_run_changes_nothing() {
    let (head, link) = (
        "<!DOCTYPE html>\r\n<!-- <link> -->",
        "<LINK media='screen'\r\n href=a.css REL=StyleSheet />",
    );
    let tail = "\r\n<P CLASS = a>é &amp <b>unclosed";
    let folder = Folder::with(&[
        ("index.html", &format!("{head}{link}{tail}")),
        ("a.css", ".a{top:0}.b{top:1px}"),
    ]);
    let once = html(critical(&folder, "index.html"));
    assert!(once.starts_with(&format!(
        "{head}<style data-cssopt-critical media=\"screen\">.a{{top:0}}</style><link "
    )));
    assert!(
        once.contains(&format!(">{link}</noscript><script"))
            && once.ends_with(&format!("</script>{tail}"))
    );
    assert!(!once.contains("onload"));

    for place in ["index.html", "away/from/its/sheet.html"] {
        folder.write(place, &once);
        assert_eq!(html(critical(&folder, place)), once);
    }
    folder.write("a.css", ".a{top:2px}");
    assert_eq!(html(critical(&folder, "index.html")), once.replace("top:0", "top:2px"));
}

#[test]
fn keeps_the_encoding_of_the_page() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<u8>>();
    let folder = Folder::with(&[("css/a.css", "@charset \"UTF-8\";.日{order:1}.本{order:2}")]);
    let (before, after) =
        (&b"<meta charset=sjis><title>\x93\xfa\x93</title>"[..], &b"<p class=\"\x93\xfa\">"[..]);
    folder.write("sjis.html", [before, LINK.as_bytes(), after].concat());
    let written = critical(&folder, "sjis.html").html;
    assert!(
        written.starts_with(&[before, b"<style data-cssopt-critical>.\\65e5 {order:1}<"].concat())
    );
    assert!(written.ends_with(after));

    folder.write("wide.html", utf16(&format!("\u{feff}{LINK}<p class=本>")));
    let written = critical(&folder, "wide.html").html;
    assert!(written.starts_with(&utf16("\u{feff}<style data-cssopt-critical>.\\672c {order:2}<")));
    folder.write("wide.html", &written);
    assert_eq!(critical(&folder, "wide.html").html, written);
}

#[test]
fn warns_where_an_encoding_is_in_doubt() {
    let folder = Folder::with(&[("css/a.css", ".é{top:0}")]);
    folder.write("stray.html", [LINK.as_bytes(), b"<p class=\xc3\xa9>\xa9"].concat());
    let result = critical(&folder, "stray.html");
    assert!(result.css == ".é{top:0}" && result.warnings[0].contains("<meta charset>"));
    folder.write("legacy.html", format!("<meta charset=latin1>{LINK}"));
    assert!(critical(&folder, "legacy.html").warnings[0].contains("looks like UTF-8"));
}

#[test]
fn css_cannot_close_its_element() {
    let css = css_for("<p>", "p{content:'</STYLE><b>';--a:</style>;top:var(--a)}/*!</style>*/");
    assert!(!css.to_lowercase().contains("</style"), "{css}");
    assert!(css.contains(r"</\53 TYLE><b>"), "{css}");
}

#[test]
fn needs_a_nonce_that_the_policy_of_the_page_lists() {
    let policy =
        "<meta http-equiv=Content-Security-Policy content=\"default-src 'self' 'nonce-abc'\">";
    let folder =
        Folder::with(&[("index.html", &format!("{policy}{LINK}<p>")), ("css/a.css", "p{top:0}")]);
    let mut options = CriticalOptions::default();
    assert!(
        folder.page("index.html").critical(&options).unwrap_err().to_string().contains("--nonce")
    );
    options.nonce = Some("abc".into());
    let written = html(folder.page("index.html").critical(&options).unwrap());
    assert_eq!(written.matches(" nonce=\"abc\"").count(), 3);
}

#[test]
fn leaves_links_that_it_cannot_or_need_not_defer() {
    let page = "<link rel=stylesheet href=a.css media=print><link rel='alternate stylesheet' href=a.css>\
                <link rel=stylesheet href=//example.test/a.css><p><link rel=stylesheet href=a.css>";
    let result =
        critical(&Folder::with(&[("index.html", page), ("a.css", "p{top:0}")]), "index.html");
    assert!(result.warnings.iter().any(|warning| warning.contains("outside <head>")));
    assert_eq!(html(result), page);
}

#[test]
fn inlines_a_sheet_with_an_unnamed_layer_whole() {
    let folder =
        Folder::with(&[("index.html", &format!("{LINK}<p>")), ("css/a.css", "@layer{b{top:0}}")]);
    let once = html(critical(&folder, "index.html"));
    assert!(once.contains("b{top:0}") && once.contains(&format!("{LINK}</template><p>")));
    folder.write("index.html", &once);
    assert_eq!(html(critical(&folder, "index.html")), once);
}

/// Which of `selectors` are inlined for a page with `head` and a paragraph.
fn taken<'a>(head: &str, options: &CriticalOptions, selectors: &[&'a str]) -> Vec<&'a str> {
    let rules = selectors.iter().enumerate().map(|(at, it)| format!("{it}{{order:1{at}}}"));
    let folder = Folder::with(&[
        ("index.html", &format!("<!doctype html><html class=no-js>{head}{LINK}<p>")),
        ("css/a.css", &rules.collect::<String>()),
        ("theme.js", "document.documentElement.setAttribute('data-tone', tone)"),
    ]);
    let css = folder.page("index.html").critical(options).unwrap().css;
    let is_taken = |(at, _): &(usize, &&str)| css.contains(&format!("order:1{at}"));
    selectors.iter().enumerate().filter(is_taken).map(|it| *it.1).collect()
}

#[test]
fn takes_the_rules_for_what_an_early_script_sets_on_the_root() {
    let taken = |head| {
        let selectors = [
            ".dark p",
            ".dark b",
            "p.dark",
            "html:not(.no-js) p",
            "[data-color-mode=dim] p",
            "[data-tone] p",
            "html.sepia p",
        ];
        taken(head, &CriticalOptions::default(), &selectors).join(",")
    };
    assert_eq!(taken("<script defer src=theme.js></script>"), "");
    assert_eq!(taken("<script>root.className = 'dark'</script>"), ".dark p,html:not(.no-js) p");
    assert!(taken("<script>root.dataset.colorMode = m</script>").ends_with("=dim] p"));
    assert!(taken("<script src=theme.js></script>").ends_with("[data-tone] p"));
    assert!(taken("<script>root.classList.add(localStorage.x)</script>").ends_with("html.sepia p"));
}

#[test]
fn takes_the_rules_of_the_safelist_and_of_include_comments() {
    let mut options = CriticalOptions::default();
    options.safelist = vec!["toast".into(), "/^is-/".into()];
    let selectors = [".toast b", "p.is-open", "b:not(.toast)", ".other"];
    assert_eq!(taken("", &options, &selectors), selectors[..2]);
    let css = "/* critters:include */.a{top:0}.x{top:1px}/*! beasties:include start */.b{left:0}\
               @keyframes c{to{top:0}}/*! beasties:include end */.y{top:2px}";
    assert_eq!(css_for("<p>", css), ".a{top:0}.b{left:0}@keyframes c{to{top:0}}");
}

#[test]
fn takes_the_variables_that_a_remote_stylesheet_may_read() {
    let css = "p{--kit:1}b{--kit:2}";
    assert_eq!(css_for("<link rel=stylesheet href=https://cdn.test/a.css><p>", css), "p{--kit:1}");
    assert_eq!(css_for("<p>", &format!("@import '//cdn.test/a.css';{css}")), "p{--kit:1}");
}

#[test]
fn resolves_the_url_in_a_variable_where_it_is_used() {
    let inlined = |more: &str| {
        let folder = Folder::with(&[
            ("index.html", &format!("<!doctype html>{LINK}{more}<p>")),
            ("css/a.css", ":root{--a:url(a.png);--b:var(--a)}"),
            ("skin/b.css", "p{background:var(--b)}"),
        ]);
        critical(&folder, "index.html")
    };
    let (style, skin) =
        ("<style>p{mask:var(--a)}</style>", "<link rel=stylesheet href=skin/b.css>");
    assert!(inlined(style).css.contains("url(a.png)"));
    assert!(inlined(skin).css.contains("url(skin/a.png)"));
    let both = inlined(&format!("{style}{skin}"));
    assert!(both.css.contains("url(a.png)") && !both.css.contains("background"));
    assert!(both.warnings[0].contains("skin/b.css is left as it is"));
}

#[test]
fn keeps_the_text_of_a_link_s_attributes_text() {
    let link = "<link rel=stylesheet href=a.css data-n=\"</noscript><img src=x>\" a</noscript>";
    let folder = Folder::with(&[("index.html", &format!("{link}<p>")), ("a.css", "p{top:0}")]);
    let once = html(critical(&folder, "index.html"));
    folder.write("index.html", &once);
    let page = folder.page("index.html");
    assert_eq!(page.select("img").unwrap(), []);
    assert_eq!(page.select("[data-n='</noscript><img src=x>']").unwrap().len(), 1);
    assert_eq!(once.matches("</noscript").count(), 1);
}

#[test]
fn finds_stylesheets_below_a_base() {
    let page = "<link rel=stylesheet href=/docs/css/a.css><p>";
    let folder = Folder::with(&[("index.html", page), ("css/a.css", "p{mask:url(m.svg)}")]);
    let page = folder.page("index.html").with_root(folder.path("")).with_base("docs");
    let critical = page.critical(&CriticalOptions::default()).unwrap();
    assert_eq!(critical.css, "p{mask:url(/docs/css/m.svg)}");
}
