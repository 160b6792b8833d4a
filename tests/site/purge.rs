//! What purging keeps and drops, through the library.

use cssopt::{Options, Preset, Purge};

fn purge_of(content: &str) -> Purge {
    let mut purge = Purge::default();
    purge.add_content(content);
    purge
}

/// Under the safe preset, so that nothing but purging changes the rules.
fn purged(purge: &Purge, css: &str) -> String {
    let mut options = Options::default();
    options.preset = Preset::Safe;
    purge.minify(css, &options).unwrap().code
}

#[track_caller]
fn assert_purges(content: &str, css: &str, expected: &str) {
    assert_eq!(purged(&purge_of(content), css), expected);
}

#[track_caller]
fn assert_judges(content: &str, kept: &[&str], dropped: &[&str]) {
    let purge = purge_of(content);
    let stays = |selector: &&str| !purged(&purge, &format!("{selector}{{top:0}}")).is_empty();
    let lost: Vec<_> = kept.iter().filter(|selector| !stays(selector)).collect();
    assert!(lost.is_empty(), "dropped {lost:?}");
    let left: Vec<_> = dropped.iter().filter(|selector| stays(selector)).collect();
    assert!(left.is_empty(), "kept {left:?}");
}

#[test]
fn drops_a_selector_that_needs_a_missing_name() {
    assert_judges(
        r#"<!doctype html><P id="top" class="one two">"#,
        &["p", ".one.two", "#top>.one::before", "*", "html body", ":root", ".one:hover"],
        &["ul", ".three", ".one .three", "#bottom", "p.One", ".three::before"],
    );
}

#[test]
fn looks_into_functional_pseudo_classes() {
    assert_judges(
        r#"<p class="one">"#,
        &[
            ":is(.one,.x)",
            ":where(.x,p)",
            "p:not(.x)",
            ":not(:is(.x))",
            "p:has(>.one)",
            ":host(.x)",
        ],
        &[":is(.x,.y)", ":where(.one .x)", ".x:not(.one)", "p:has(.x)", ":nth-child(2 of .x)"],
    );
}

#[test]
fn judges_attribute_tests_of_class_and_id() {
    assert_judges(
        r#"<!doctype html><a class="col-6 icon-star" data-state>"#,
        &["[class^=col-]", "[class*=\" icon-\"]", "[class$=STAR i]", "[open]", "a[data-state=on]"],
        &["[class^=row-]", "[id=main]", "video[controls]"],
    );
}

#[test]
fn drops_a_data_attribute_only_if_nothing_can_set_it() {
    let page = "<!DOCTYPE html><p DATA-size=s>";
    assert_judges(
        page,
        &["[data-size=l]", "p:not([data-theme])", "[hidden]"],
        &["[data-theme=dark]"],
    );
    for code in ["<script src=a.js>", "<a onclick='this.dataset.theme=1'>", "<a {{ more }}>"] {
        assert_judges(&format!("{page}{code}"), &["[data-theme=dark]"], &[]);
    }
    let mut purge = purge_of(page);
    purge.add_content("import 'menus'");
    assert_eq!(purged(&purge, "[data-open]{top:0}"), "[data-open]{top:0}");
}

#[test]
fn drops_the_parts_of_inputs_where_there_is_no_input() {
    assert_judges(
        "<!doctype html><p>",
        &["::placeholder", "::selection"],
        &["::file-selector-button"],
    );
    assert_judges(
        "<!doctype html><input>",
        &["::file-selector-button", "::-webkit-search-decoration"],
        &[],
    );
}

#[test]
fn finds_utility_names_whole() {
    assert_judges(
        r#"<p class="md:w-1/2 top-[3px] p-0.5 2xl:flex"><i class="[&amp;>b]:mt-2 after:content-['x']">"#,
        &[
            r".md\:w-1\/2",
            r".top-\[3px\]",
            r".p-0\.5",
            r".\32xl\:flex",
            r".\[\&\>b\]\:mt-2>*",
            r".after\:content-\[\'x\'\]",
        ],
        &[r".md\:w-1\/3", r".w-1\/2", r".top-\[4px\]", ".p-0", ".flex", r".md\:flex"],
    );
}

#[test]
fn finds_names_in_scripts_and_templates() {
    for content in [
        "<p className={clsx('a', open && `md:w-1/2 on`)} />",
        "<p :class=\"{on: open, 'md:w-1/2': wide}\">",
        "<p class:on={open} class:md:w-1/2>",
        "<p class=\"{% if open %}on{% endif %} {{ x }}md:w-1/2\">",
        "p.on(class='md:w-1/2')",
        r#"{"html":"\u003cp class=\"md:w-1\/2\non\"\u003e"}"#,
    ] {
        assert_judges(content, &["p.on", r".md\:w-1\/2"], &[".off", r".md\:w-1\/3"]);
    }
}

#[test]
fn keeps_names_that_code_puts_together() {
    for content in ["`btn-${kind}`", "'btn-' + kind", "class=\"btn-{{ kind }}\"", "btn-<?= $k ?>"] {
        assert_judges(content, &[".btn-danger"], &[".alert-danger"]);
    }
    assert_judges(
        "`h${level}` `icon${name}` 'step' + n",
        &[".h2", ".iconstar", ".step3"],
        &[".hr"],
    );
    assert_judges("<Transition name=\"fade\">", &[".fade-enter-active"], &[".zoom-enter-active"]);
}

#[test]
fn takes_a_string_that_ends_in_a_joint_or_meets_a_placeholder_as_part_of_a_name() {
    for (content, name) in [
        ("const START = 'tone_'; add(START + kind)", ".tone_warm"),
        ("$c = \"tone-\"; $c .= $kind;", ".tone-warm"),
        ("prefix: tone-\n", ".tone-warm"),
        ("echo \"<p class='col$n'>\";", ".col4"),
        ("Sprintf(\"tone%v\", kind)", ".tonewarm"),
        ("f'tone{kind}'", ".tone-warm"),
        ("\"tone\".concat(kind)", ".toneWarm"),
        ("const name = 'col'; add(name + n)", ".col4"),
        ("'tone' + '--' + kind", ".tone--warm"),
        ("const block = 'tone'; `${block}-${kind}`", ".tone-warm"),
        ("['tone', kind].join('__')", ".tone__warm"),
        ("sprintf('%s-%s', 'tone', $kind)", ".tone-warm"),
        ("add('tone'); hot ? '-warm' : ''", ".tone-warm"),
        ("`${block}__title`", ".card__title"),
        ("sprintf('%s-title', $block)", ".card-title"),
        ("`${kind}Button`", ".okButton"),
        ("`${side}-col-${n}`", ".left-col-2"),
        ("`md:${utility}`", r".md\:flex"),
        ("<p class=\"half@@m\">", r".half\@m"),
        (r"find('.md\\:row')", r".md\:row"),
    ] {
        assert_judges(content, &[name], &[".other-name", ".other"]);
    }
    assert_purges("`${a}--${b}` s.indexOf('--') i--", ":root{--idle:1}", "");
    assert_purges("get('--' + name)", ":root{--any:1}", ":root{--any:1}");
}

#[test]
fn keeps_the_names_that_a_framework_in_use_adds() {
    assert_judges("<RouterLink to=\"/\">", &[".router-link-active"], &[".ng-dirty", "#__nuxt"]);
    assert_judges("<input [(ngModel)]=\"name\">", &[".ng-dirty"], &[".router-link-active"]);
    assert_judges("<NuxtPage />", &["#__nuxt", ".page-leave-to"], &[".page-title"]);
}

#[test]
fn keeps_the_ids_and_classes_that_markdown_makes() {
    assert_judges(
        "## 1. What's [New](a.md)?\n\nOld Way\n---\n\nSome Text\n\n```toml\n```\n- [x] done",
        &["#whats-new", "#what-s-new-1", "#old_way", ".language-toml", ".task-list-item"],
        &["#some-text", ".language-rust"],
    );
}

#[test]
fn drops_elements_only_if_all_content_is_finished_pages() {
    assert_judges("<!doctype html><table><td>", &["table>tbody>tr"], &["thead", "div"]);
    for code in [".panel\n  p Hello", "<!doctype html><%= form_with %>", "<p>A part"] {
        assert_judges(code, &["div", "input"], &["div.other"]);
    }
    let mut purge = purge_of("<!doctype html><p>");
    purge.add_file("logo.svg", b"<svg/>");
    assert_eq!(purged(&purge, "div{top:0}"), "");
    purge.add_file("Layout.cshtml", b"<!doctype html>@Html.EditorForModel()");
    assert_eq!(purged(&purge, "div{top:0}"), "div{top:0}");
}

#[test]
fn keeps_all_definitions_for_a_stylesheet_on_another_site() {
    let css = ":root{--kit:1}@keyframes turn{to{top:0}}";
    assert_purges("<link href='//cdn.test/a.css' rel=stylesheet>", css, css);
    assert_purges("<link rel=stylesheet href='https://fonts.googleapis.com/css2'>", css, "");
}

#[test]
fn ignores_letter_case_in_quirks_mode() {
    assert_judges("<html><p class=\"Note\">", &[".note", ".NOTE"], &[".other"]);
}

#[test]
fn reads_content_in_any_encoding() {
    let utf16: Vec<u8> =
        "\u{feff}<p class=\"é\">".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = b"<meta charset=latin1><p class=\"\xe9\">";
    let mixed = b"\xc3\xa0 \xc3\xa0 <p class=\"\xe9\">";
    for bytes in [&utf16[..], &mixed[..], &latin[..], "<p class=\"é\">".as_bytes()] {
        let mut purge = Purge::default();
        purge.add_file("page.html", bytes);
        assert_eq!(purged(&purge, "p.é{top:0}.è{top:0}"), "p.é{top:0}");
    }
}

#[test]
fn follows_nesting() {
    assert_purges("a b", ".a{top:0;.b{top:0}.x{top:0}&.y{top:0}}", ".a{top:0;.b{top:0}}");
    assert_purges("a", ".x{top:0;.a{top:0}@media print{top:0}}", "");
    assert_purges("a", ".x{top:0;.a:not(&){left:0}}", ".x{.a:not(&){left:0}}");
}

#[test]
fn keeps_an_unused_selector_that_its_list_depends_on() {
    assert_purges("a b", ".a,.x{top:0}", ".a{top:0}");
    assert_purges("a b", ".a,#x,.y{.b{top:0}}", ".a,#x{.b{top:0}}");
    assert_purges(
        "a",
        ".a,.x:-moz-focusring,.y:-moz-focusring{top:0}",
        ".a,.x:-moz-focusring{top:0}",
    );
    assert_purges("a", ".a,.x:nonsense{top:0}", ".a,.x:nonsense{top:0}");
}

#[test]
fn keeps_the_order_of_layers_and_a_void_import_void() {
    assert_purges("a", "@layer x{.x{top:0}}@media print{.x{top:0}}@layer{.x{top:0}}", "@layer x{}");
    assert_purges("a", ".x{top:0}.y{top:0}@import\"b\";", ".x{top:0}@import\"b\";");
}

#[test]
fn drops_definitions_that_nothing_refers_to() {
    assert_purges(
        "a",
        ":root{--a:var(--b);--b:spin;--c:var(--d);--d:fade}.a{animation:var(--a)}.x{top:var(--c)}\
         @keyframes spin{to{top:var(--e)}}@keyframes fade{to{top:0}}@property --c{inherits:true}*{--e:0}",
        ":root{--a:var(--b);--b:spin}.a{animation:var(--a)}@keyframes spin{to{top:var(--e)}}*{--e:0}",
    );
    assert_purges(
        "a",
        "@font-face{font-family:\"Open Sans\"}@font-face{font-family:Open}.a{font:bold large open sans,serif}",
        "@font-face{font-family:\"Open Sans\"}.a{font:bold large open sans,serif}",
    );
}

#[test]
fn keeps_definitions_that_the_content_or_a_query_names() {
    let css =
        ":root{--a:1;--tone-red:1}@keyframes spin{to{top:0}}@font-face{font-family:\"Open Sans\"}";
    assert_purges(
        "style=\"top:var(--a);animation:spin;font:1em open sans\" `--tone-${x}`",
        css,
        css,
    );
    let queried = ":root{--a:1}@container style(--a:1){*{top:0}}";
    assert_eq!(purged(&purge_of(""), queried).replace(' ', ""), queried.replace(' ', ""));
}

#[test]
fn keeps_definitions_that_another_stylesheet_still_uses() {
    let mut purge = purge_of("a");
    purge.add_stylesheet(".a{top:var(--a)}.x{top:var(--c)}:root{--a:var(--b)}").unwrap();
    assert_eq!(purged(&purge, ":root{--b:1;--c:2}"), ":root{--b:1}");
}

#[test]
fn honours_the_safelist() {
    let mut purge = purge_of("a");
    for entry in ["open", ".shut", "/^IS-/i", "--gap", "spin"] {
        purge.safelist(entry).unwrap();
    }
    let kept = ".a.open{top:0}.shut{top:0}.is-on{--gap:1}@keyframes spin{to{top:0}}";
    assert_eq!(purged(&purge, &format!("{kept}.this-one{{top:0}}")), kept);
    assert!(purge.safelist("/(/").unwrap_err().to_string().contains("/(/"));
    assert!(purge.safelist("/a").is_err());
}

#[test]
fn honours_the_comments_of_purgecss() {
    assert_purges("", "/* purgecss ignore */.a{--a:1}.x{top:0}", ".a{--a:1}");
    assert_purges("", ".a{/* purgecss ignore current */top:0}.x{top:0}", ".a{top:0}");
    assert_purges(
        "",
        ".x{top:0}/*! purgecss start ignore */.a{top:0}@keyframes b{to{top:0}}/*! purgecss end ignore */.y{top:0}",
        ".a{top:0}@keyframes b{to{top:0}}",
    );
}

#[test]
fn lists_what_went() {
    let css = ".a,.x{--y:1;top:0}@keyframes z{to{top:0}}";
    let rejected = purge_of("a").minify(css, &Options::default()).unwrap().rejected;
    let listed: Vec<_> = rejected.iter().map(|it| (it.text.as_str(), it.offset)).collect();
    assert_eq!(listed, [(".x", 3), ("--y", 6), ("@keyframes z", 18)]);
}

#[test]
fn a_used_class_keeps_those_that_it_composes() {
    let kept = ".a{top:0}.b{composes:a}.c{composes:b e from \"e.css\"}";
    let css = format!("{kept}.x{{top:0}}.y{{composes:x}}");
    assert_purges("styles.c", &css, kept);
    let mut purge = purge_of("styles.c");
    purge.add_stylesheet(&css).unwrap();
    assert_eq!(purged(&purge, ".e{top:0}.f{top:0}"), ".e{top:0}");
}
