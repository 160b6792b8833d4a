//! Laying stylesheets out.

use cssopt::{FormatOptions, Indent, Options};

#[track_caller]
fn assert_formats(css: &str, expected: &str) {
    let format = |css| cssopt::format(css, &FormatOptions::default()).unwrap().code;
    let minify = |css| cssopt::minify(css, &Options::default()).unwrap().code;
    assert_eq!(format(css), expected);
    assert_eq!(format(expected), expected);
    assert_eq!(minify(css), minify(expected));
}

#[track_caller]
fn assert_declaration(css: &str, expected: &str) {
    assert_formats(&format!("a{{{css}}}"), &format!("a {{\n  {expected};\n}}\n"));
}

#[test]
fn lays_out_rules_and_blocks() {
    assert_formats("", "");
    assert_formats("a,b>c{top:0;left:0}d{}", "a,\nb > c {\n  top: 0;\n  left: 0;\n}\n\nd {}\n");
    assert_formats("a{top:0;&+b{top:1px}}", "a {\n  top: 0;\n\n  & + b {\n    top: 1px;\n  }\n}\n");
    assert_formats(
        "@import'a';@import'b';@media(min-width:1px),(width>=2px){a{top:0}}",
        "@import 'a';\n@import 'b';\n\n@media (min-width: 1px), (width >= 2px) {\n  a {\n    top: 0;\n  }\n}\n",
    );
}

#[test]
fn spaces_values_and_keeps_their_spelling() {
    assert_declaration(
        "COLOR : RGBA( 0,0 ,0,.50 )! IMPORTANT",
        "COLOR: RGBA(0, 0, 0, .50) !IMPORTANT",
    );
    assert_declaration("margin:0\r\n   auto", "margin: 0 auto");
    assert_declaration("top:var(--a,) var(--b, )", "top: var(--a,) var(--b, )");
    assert_declaration("--a:{ b,c  }", "--a: { b,c  }");
    assert_declaration("--a:", "--a: ");
}

#[test]
fn keeps_the_rows_of_a_grid() {
    assert_declaration(
        r#"grid-template-areas:"a  b""c  d""#,
        "grid-template-areas:\n    \"a  b\"\n    \"c  d\"",
    );
    assert_declaration("grid:\n'a' 1fr\n'b' 2fr / auto", "grid:\n    'a' 1fr\n    'b' 2fr / auto");
}

#[test]
fn keeps_hacks() {
    assert_declaration("*zoom:1", "*zoom: 1");
    assert_declaration(r"color/*\**/:red\9!important", r"color/*\**/: red\9!important");
    assert_declaration("filter:progid:A.b(c=1,d=2)", "filter: progid:A.b(c=1,d=2)");
    assert_formats("html>/**/body{top:0}", "html>/**/body {\n  top: 0;\n}\n");
}

#[test]
fn keeps_comments_where_they_stand() {
    assert_formats(
        "/* a */\n\n\n/* b */\nc{top:0; /* d */\n/* e */left:/* f */0}/* g */h{}",
        "/* a */\n\n/* b */\nc {\n  top: 0; /* d */\n  /* e */\n  left: /* f */0;\n}\n\n/* g */\nh {}\n",
    );
    assert_formats("/* cssopt-ignore */a{ top:0 }", "/* cssopt-ignore */\na{ top:0 }\n");
}

#[test]
fn keeps_a_comment_on_its_line() {
    for css in [
        "a { /* b */\n  top: 0; /* c */ /* d */\n  /* e */ /* f */\n  left: 0;\n} /* g */\n",
        "a, /* b */ /* c */\n/* d */\ne /* f */ {\n  top: 0;\n}\n",
        "a {\n  color: rgb(0, /* b */\n    0, 0);\n}\n",
        "@media print, /* a */\n  screen { /* b */\n  c {}\n}\n",
    ] {
        assert_formats(css, css);
    }
}

#[test]
fn adds_no_space_to_the_syntax_of_other_tools() {
    assert_declaration(
        "@apply  w-[min(1px,2vw)]\nbg-(color:--a)",
        "@apply w-[min(1px,2vw)] bg-(color:--a)",
    );
    assert_formats(":export{a:b,c}", ":export {\n  a: b,c;\n}\n");
}

#[test]
fn keeps_broken_text_as_written() {
    assert_formats("a{top:calc(1px;}b{top:0}", "a {\n  top:calc(1px;}b{top:0}");
    assert_formats("a{b:'c\n;top:0", "a {\n  b:'c\n;\n  top: 0;\n}\n");
    assert_formats(" @charset \"latin1\";", "\n@charset \"latin1\";\n");
}

#[test]
fn indents_as_asked() {
    let mut options = FormatOptions::default();
    options.indent = Indent::Tab;
    assert_eq!(cssopt::format("a{top:0}", &options).unwrap().code, "a {\n\ttop: 0;\n}\n");
}
