//! What the matcher proves, by example. `tests/browser/tables.test.mjs` holds it against browsers.

use super::*;
use crate::knowledge::Targets;
use crate::syntax::tokenize;

fn parse(declaration: &str) -> (PropertyId, Vec<Token<'_>>) {
    let (name, value) = declaration.split_once(':').unwrap();
    (PropertyId::from_name(name.trim()).expect(name), tokenize(value))
}

/// Checks declarations between semicolons, and names all that fail.
fn assert_all(declarations: &str, test: impl Fn(PropertyId, &mut [Token]) -> bool) {
    let fails = |declaration: &&str| {
        let (property, mut tokens) = parse(declaration);
        !test(property, &mut tokens)
    };
    assert_eq!(declarations.split(';').filter(fails).collect::<Vec<_>>(), [""; 0]);
}

fn is_supported(property: PropertyId, tokens: &mut [Token]) -> Option<bool> {
    match match_value(property, tokens) {
        Match::Valid(support) => Some(Targets::default().all_accept(support)),
        _ => None,
    }
}

/// The tokens that have a role, at every depth.
fn roles(declaration: &str) -> String {
    fn collect(tokens: &[Token], found: &mut Vec<String>) {
        for token in tokens {
            if token.role != Role::Unknown {
                found.push(format!("{}={:?}", token.text, token.role));
            }
            collect(&token.children, found);
        }
    }
    let ((property, mut tokens), mut found) = (parse(declaration), Vec::new());
    match_value(property, &mut tokens);
    collect(&tokens, &mut found);
    found.join(" ")
}

#[test]
fn proves_everyday_values() {
    assert_all(
        "color:RED; margin:0 auto -1px; width:calc(100% - 2*1em); display:inline-flex; top:inherit;
        font:normal italic 700 1em/1.2 Open Sans,'A B',serif; list-style:none url(a) inside;
        background:url(a) 0 0/cover no-repeat,#fff linear-gradient(to right,red 0 5%,#0008);
        transition:color .1s ease-in -1s,top 1s; animation:ease ease 1s infinite; flex:1 1 0;
        grid-template:'a a' 1fr 'b .' / 1fr 2fr; grid-area:1 / span 2; content:'a' attr(b);
        box-shadow:inset 0 0 0 1px rgb(0 0 0/50%); transform:rotate(0) translate(1px,50%);
        background-image:-webkit-linear-gradient(top,red,blue); columns:auto 10em; clip:rect(0 0 0 0)",
        |property, tokens| is_supported(property, tokens) == Some(true),
    );
}

#[test]
fn knows_what_the_default_targets_lack() {
    assert_all(
        "height:1dvh; color:oklch(.5 .1 20); overflow:clip; display:block flex; top:revert-layer;
        color:rgb(from red b g calc(r/2)); justify-content:start; inset:0; display:-ms-flexbox;
        background:linear-gradient(in oklab,red,blue); width:round(1em,2px); width:calc(1px/0)",
        |property, tokens| is_supported(property, tokens) == Some(false),
    );
}

#[test]
fn refuses_what_is_wrong() {
    assert_all(
        "width:-5px; width:10; color:#12345; color:#ggg; display:flexx; width:calc(1px+2px);
        width:calc(1px + 2); width:calc(0); z-index:1.5; transition:1s 0; color:rgb(1,2%,3);
        transform:translate(1px,); font-family:serif Display; margin:0 inherit; color:var(a);
        grid-template-areas:'a b' 'b a'; transition:none,top 1s; animation:infinite 2 3; top:",
        |property, tokens| {
            match_value(property, tokens) == Match::Unproven && is_mismatch(property, tokens)
        },
    );
}

#[test]
fn does_not_call_wrong_what_it_cannot_prove() {
    assert_all(
        "float:footnote; width:-vendor-thing; top:calc(anchor(top) + 1px); margin:0/**/0",
        |property, tokens| {
            match_value(property, tokens) == Match::Unproven && !is_mismatch(property, tokens)
        },
    );
}

#[test]
fn gives_roles_at_every_depth() {
    assert_eq!(roles("border:0px solid Red"), "0px=Length solid=Keyword Red=Color");
    assert_eq!(roles("top:max(0px,5%)"), "max=Length 0px=LengthBesideNumber 5%=Percentage");
    assert_eq!(roles("flex:1 0px"), "1=Number 0px=LengthBesideNumber");
    assert_eq!(roles("animation:red 1s"), "red=Name 1s=Time");
    assert_eq!(roles("font-family:Red,serif"), "Red=FontFamily serif=Keyword");
    assert_eq!(roles("rotate:0deg"), "0deg=Angle");
    assert_eq!(roles("transform:skew(0deg)"), "0deg=AngleOrZero");
}

#[test]
fn gives_only_safe_roles_beside_a_substitution() {
    assert_eq!(roles("border:0px var(--a,white)"), "0px=Length white=Color");
    assert_eq!(roles("top:calc(var(--a,0px))"), "0px=LengthBesideNumber");
    assert_eq!(roles("flex:var(--a) 0px"), "0px=LengthBesideNumber");
    assert_eq!(roles("animation:var(--a) white #f00"), "");
    assert_eq!(roles("z-index:var(--a,1.0)"), "");
}

#[test]
fn each_substitution_has_its_own_support() {
    let is_supported = |declaration| {
        let (property, mut tokens) = parse(declaration);
        let Match::Substituted(support) = match_value(property, &mut tokens) else { panic!() };
        Targets::default().all_accept(support)
    };
    assert!(is_supported("top:var(--a, ) nonsense") && is_supported("top:env(a,1px)"));
    assert!(!is_supported("top:constant(a)") && !is_supported("top:attr(a px)"));
}

#[test]
fn matches_descriptors_and_types() {
    let mut source = tokenize("local(A B),url(a) format('woff')");
    assert!(matches!(match_descriptor("font-face", "src", &mut source), Some(Match::Valid(_))));
    assert_eq!(match_descriptor("page", "margin", &mut source), None);
    assert_eq!(is_descriptor_mismatch("media", "orientation", &tokenize("up")), Some(true));
    assert_eq!(match_type("length", &mut tokenize("1%")), Some(Match::Unproven));
}

#[test]
fn long_lists_match_and_deep_nesting_gives_up() {
    let shadows = format!("box-shadow:{}0 0 red", "1px 1px #000,".repeat(20_000));
    assert_all(&shadows, |property, tokens| is_supported(property, tokens) == Some(true));
    let mixes = format!("color:{}nonsense", "color-mix(in srgb,red,".repeat(100));
    assert_all(&mixes, |property, tokens| {
        match_value(property, tokens) == Match::Unproven && !is_mismatch(property, tokens)
    });
}
