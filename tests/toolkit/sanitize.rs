//! Sanitizing by allowlist.

use cssopt::Policy;

fn sanitize(css: &str, policy: &str) -> String {
    cssopt::sanitize(css, &Policy::from_toml(&format!("extends = 'default'\n{policy}")).unwrap())
        .unwrap()
        .code
}

#[track_caller]
fn assert_drops(policy: &str, declarations: &[&str]) {
    for declaration in declarations {
        assert_eq!(
            sanitize(&format!("a{{{declaration};top:0}}"), policy),
            "a{top:0}",
            "{declaration}"
        );
    }
}

#[test]
fn keeps_ordinary_presentation() {
    let css = concat!(
        r#"a:nth-child(2n-1)>.md\:b[c^="d"],#e::before{color:#f00!important;font:1em/2 "A B",serif;"#,
        r#"-webkit-transform:rotate(1deg);--gap:calc((1px + 2%) * 3);--font:"A B";--none: ;&:hover{top:var(--gap, )}}"#,
        "@media (width>=1px){a{background:linear-gradient(red,blue)}}@keyframes a{to{top:0}}@layer a{}"
    );
    assert_eq!(sanitize(css, ""), css);
}

#[test]
fn sees_through_escapes_comments_and_letter_case() {
    let hostile = [
        "width:expression(a)",
        "width:expr/**/ession(a)",
        r"width:\65xpression(a)",
        r"--a:expression\28 a\29",
        "--a:expression (a)",
        "--a:ｅｘｐｒｅｓｓｉｏｎ(a)",
        r"background:u\72l(a)",
        "background:URL( 'a' )",
        "background:image-set('a' 1x)",
        "background:-webkit-image-set('a' 1x)",
        "background:var(--a,url(a))",
        "--a:url(a)",
        "--a:'https://a.test'",
        "--a:{b:c}",
        "behavior:none",
        r"-\6d oz-binding:none",
        "filter:progid:DXImageTransform.Microsoft.AlphaImageLoader(src='a')",
        "-ms-filter:'progid:a'",
        "*zoom:1",
        r"color:red\9",
        "color:12px",
        "unheard-of:1",
    ];
    assert_drops("", &hostile);
    assert_eq!(
        sanitize(r"@\69mport 'a';@font-face{src:local(a)}@wat{a{top:0}}a:wat{top:0}/**/", ""),
        ""
    );
}

#[test]
fn judges_addresses_by_protocol() {
    let policy = "protocols = ['https', 'relative']";
    assert_eq!(
        sanitize("a{background:url( HTTPS://a/b ),url(../c)}", policy),
        r#"a{background:url("HTTPS://a/b"),url("../c")}"#
    );
    let hostile = [
        "background:url(JavaScript:a)",
        r"background:url('java\9 script:a')",
        "background:url(' http://a')",
        "background:url(//a)",
        r"background:url('/\\a')",
        "background:url(relative:a)",
        "background:url(data:,a)",
        "background:image-set('http://a' 1x)",
        "background:image-set(var(--a) 1x)",
        "background:attr(a url)",
    ];
    assert_drops(policy, &hostile);
    let imports = "at-rules = ['import']\nprotocols = ['https']";
    assert_eq!(
        sanitize("@import 'https://a' print;@import 'b';@import url(http://c);", imports),
        r#"@import "https://a" print;"#
    );
    assert_eq!(sanitize("a{}@import 'https://a';", imports), "");
    assert_eq!(sanitize("@unknown{}@import 'https://a';", imports), r#"@import "https://a";"#);
}

#[test]
fn cannot_end_its_element_or_stay_open() {
    assert_eq!(sanitize("a{content:'</style>'}", ""), r#"a{content:"\3c /style\3e "}"#);
    assert_eq!(sanitize(r".\<\/style{top:0}", ""), r".\3c \2f style{top:0}");
    assert_eq!(sanitize("/* a *//*</style>*/a{top:0;/* b", "comments = true"), "/* a */a{top:0}");
    assert_eq!(
        sanitize("@media (1px</**/width){a{top:0;content:'b", ""),
        "@media (1px< width){a{top:0}}"
    );
}

#[test]
fn follows_the_policy() {
    assert_eq!(
        sanitize(r"a{*zoom:1;top:0\9;_behavior:a;*color:url(a)}", "hacks = true"),
        r"a{*zoom:1;top:0\9}"
    );
    assert_drops(
        "[deny]\nproperties = ['transform', '--*']\nfunctions = ['rgb']",
        &["-webkit-transform:none", "--a:1", "color:rgb(0 0 0)"],
    );
    assert_drops(
        "properties = ['*']\nfunctions = ['*']\nprotocols = ['*']",
        &["behavior:a", "--a:expression(a)", "--a:url(javascript:a)"],
    );
    let only_color = Policy::from_toml("properties = ['color']").unwrap();
    let sanitized =
        cssopt::sanitize_style_attribute("color: red; top: 0; } a { color: blue", &only_color)
            .unwrap();
    assert_eq!(sanitized.code, "color:red");
    assert_eq!(
        sanitized.removed[0].to_string(),
        "1:13: removed `top`: the policy does not allow this property"
    );
}

#[test]
fn refuses_a_wrong_policy() {
    let refusal = |text| Policy::from_toml(text).unwrap_err().to_string();
    assert!(refusal("\npropertys = []").starts_with("2:1: unknown field `propertys`"));
    assert!(refusal("protocols = ['javascript']").ends_with("no policy may allow it"));
    assert!(refusal("at-rules = ['improt']").ends_with("did you mean `import`?"));
    assert!(refusal("deny.properties = ['positon']").ends_with("did you mean `position`?"));
}

#[test]
fn refuses_a_deny_entry_that_is_not_one_name_or_is_misspelled() {
    for (entry, complaint) in [
        ("properties = ['position, z-index']", "not one name"),
        ("properties = ['position:fixed']", "not one name"),
        ("properties = ['--a --b']", "not one name"),
        ("properties = ['*-index']", "not one name"),
        ("properties = ['']", "not one name"),
        ("functions = ['calc(1px)']", "not one name"),
        ("at-rules = ['media print']", "not one name"),
        ("protocols = ['https://example.com']", "not one name"),
        ("properties = ['-webkit-transfrom']", "`transform`?"),
        ("properties = ['backround-*']", "`background`?"),
        ("functions = ['clac']", "`calc`?"),
        ("at-rules = ['keyframe']", "`keyframes`?"),
        ("protocols = ['htps']", "`https`?"),
    ] {
        let refusal = Policy::from_toml(&format!("[deny]\n{entry}")).unwrap_err().to_string();
        assert!(refusal.starts_with("2:") && refusal.contains(complaint), "{entry}: {refusal}");
    }
}

#[test]
fn warns_of_any_other_unknown_name_in_a_policy() {
    let warnings = |text: &str| {
        Vec::from_iter(Policy::from_toml(text).unwrap().warnings().iter().map(|it| it.to_string()))
    };
    assert_eq!(warnings("deny.functions = ['xyzzy']"), ["1:19: `xyzzy` is not a known function"]);
    for text in ["deny.functions = ['url']", "deny.properties = ['mso-*']", "properties = ['a, b']"]
    {
        assert_eq!(warnings(text).len(), 1, "{text}");
    }
    let sound = "[deny]\nproperties = ['Top', '--é', '--*', '*', 'margin-*', '-moz-binding', 'behavior']
        functions = ['calc()', 'var', 'translateX', '-webkit-image-set', 'expression', 'anchor', 'rgba']
        at-rules = ['@import', 'charset', '-webkit-keyframes']\nprotocols = ['http://', 'javascript:']";
    assert_eq!(warnings(sound), [""; 0]);
}
