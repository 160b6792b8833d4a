//! What an engine accepts although the grammars do not. No pass relies on it; it keeps `check` from
//! calling CSS that works an error. tests/browser/check.test.mjs finds what is missing here.

use crate::model::{Kind, Token};

/// Why a value that contradicts its grammar is accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leniency {
    /// An older or newer standard has it, or an engine added it: `speak:none`, `r:4`.
    Extension,
    /// One engine's parser lets a mistake through: `border:1px,solid`.
    Mistake,
}

/// Properties that only an engine has. Their values are not judged.
const ENGINE_PROPERTIES: &str = "glyph-orientation-horizontal page-margin-safety page-orientation \
    perspective-origin-x perspective-origin-y supported-color-schemes transform-origin-x \
    transform-origin-y transform-origin-z";

/// SVG's lengths, which need no unit.
const UNITLESS_LENGTHS: &str = "baseline-shift cx cy r rx ry x y";

/// Keywords, and the standard one in whose place each is accepted by any property.
const SYNONYMS: &[(&str, &str)] = &[
    ("intrinsic min-intrinsic", "min-content"),
    ("activebuttontext", "buttontext"),
    ("x-start x-end", "left"),
    ("y-start y-end", "top"),
    ("flow-start flow-end", "flex-start"),
];

/// Properties, their further keywords, and the standard one in whose place each is accepted.
const KEYWORDS: &[(&str, &str, &str)] = &[
    ("alignment-baseline", "auto text-after-edge text-before-edge", "baseline"),
    ("appearance", "push-button square-button slider-vertical slider-horizontal", "auto"),
    ("baseline-shift", "baseline", "sub"),
    ("dominant-baseline", "text-after-edge text-before-edge", "auto"),
    ("font-synthesis", "oblique-only", "style"),
    ("line-break", "after-white-space", "auto"),
    ("mask mask-origin", "border content padding", "border-box"),
    ("mix-blend-mode", "plus-darker", "normal"),
    ("overflow-anchor", "visible", "auto"),
    ("position-visibility", "anchors-valid", "anchor-valid"),
    ("position-visibility", "anchors-visible", "anchor-visible"),
    ("resize", "auto", "none"),
    ("ruby-overhang", "none", "auto"),
    ("speak", "none normal digits spell-out no-punctuation literal-punctuation", "auto"),
    ("text-box text-box-edge", "ex cap", "text"),
    ("text-emphasis-position", "auto", "over"),
];

/// Properties, and keywords that an engine takes in any combination.
const COMBINATIONS: &[(&str, &str, Leniency)] = &[
    (
        "margin-trim",
        "block block-start block-end inline inline-start inline-end",
        Leniency::Extension,
    ),
    (
        "size",
        "a3 a4 a5 b4 b5 jis-b4 jis-b5 ledger legal letter portrait landscape",
        Leniency::Extension,
    ),
    (
        "speak-as",
        "none normal digits spell-out no-punctuation literal-punctuation",
        Leniency::Extension,
    ),
    ("font-variant-alternates", "historical-forms", Leniency::Mistake),
    ("text-decoration", "none underline overline line-through blink", Leniency::Mistake),
];

fn lists(list: &str, name: &str) -> bool {
    list.split(' ').any(|entry| entry == name)
}

fn is_among(token: &Token, keywords: &str) -> bool {
    token.kind == Kind::Ident && lists(keywords, &token.lowercase_name())
}

pub(crate) fn is_engine_property(name: &str) -> bool {
    lists(ENGINE_PROPERTIES, name)
}

/// Whether an engine accepts `value`, which `fits`, the test of the property's grammar, does not.
pub(crate) fn leniency(
    property: &str,
    value: &[Token],
    fits: impl Fn(&[Token]) -> bool,
) -> Option<Leniency> {
    let standard: Vec<Token> = value.iter().map(|token| standard_form(property, token)).collect();
    if fits(&standard) || is_extension(property, &standard, &fits) {
        return Some(Leniency::Extension);
    }
    let combines = |(name, keywords, _): &&(&str, &str, Leniency)| {
        *name == property && value.iter().all(|token| is_among(token, keywords))
    };
    let combination = COMBINATIONS.iter().find(combines).map(|&(_, _, leniency)| leniency);
    combination.or_else(|| is_mistake(property, &standard, &fits).then_some(Leniency::Mistake))
}

fn standard_form<'a>(property: &str, token: &Token<'a>) -> Token<'a> {
    if lists(UNITLESS_LENGTHS, property)
        && (token.kind == Kind::Number || token.kind == Kind::Function)
    {
        return Token::new(Kind::Dimension, "1px");
    }
    let own = KEYWORDS.iter().filter(|(properties, ..)| lists(properties, property));
    let mut all =
        own.map(|&(_, keywords, standard)| (keywords, standard)).chain(SYNONYMS.iter().copied());
    match all.find(|(keywords, _)| is_among(token, keywords)) {
        Some((_, standard)) => Token::new(Kind::Ident, standard),
        None => token.clone(),
    }
}

fn is_extension(property: &str, value: &[Token], fits: &impl Fn(&[Token]) -> bool) -> bool {
    match (property, value) {
        ("glyph-orientation-vertical", [angle]) => angle.is_numeric(),
        ("timeline-trigger-name", _) => value
            .split(|token| token.kind == Kind::Comma)
            .all(|name| !name.is_empty() && fits(name)),
        // In `center left` the matcher gives `center` to the axis that `left` needs.
        ("position-area" | "position-try" | "position-try-fallbacks", _) => {
            let mut swapped = value.to_vec();
            for at in 1..value.len() {
                if is_among(&value[at - 1], "center span-all") && value[at].kind == Kind::Ident {
                    swapped.swap(at - 1, at);
                }
            }
            fits(&swapped)
        }
        _ => false,
    }
}

fn is_mistake<'a>(property: &str, value: &[Token<'a>], fits: &impl Fn(&[Token]) -> bool) -> bool {
    let fits_with = |mend: &dyn Fn(&Token<'a>) -> Option<Token<'a>>| {
        fits(&value.iter().filter_map(mend).collect::<Vec<_>>())
    };
    let fits_with_keyword = |keywords: &str, standard: &'static str| {
        fits_with(&|it| {
            Some(if is_among(it, keywords) {
                Token::new(Kind::Ident, standard)
            } else {
                it.clone()
            })
        })
    };
    let is_let_through = match property {
        "border" | "border-block" | "border-inline" => {
            fits_with(&|token| (token.kind != Kind::Comma).then(|| token.clone()))
        }
        "counter-increment" | "counter-reset" | "counter-set" => fits_with_keyword("none", "a"),
        "hyphenate-limit-chars" => fits_with(&|it| {
            Some(if it.kind == Kind::Number { Token::new(Kind::Number, "1") } else { it.clone() })
        }),
        "perspective-origin" => value.get(..1).is_some_and(fits),
        "transform" => fits_with(&|it| {
            Some(
                if it.is_function("perspective")
                    && matches!(&it.children[..], [only] if only.kind == Kind::Number)
                {
                    Token { children: vec![Token::new(Kind::Dimension, "1px")], ..it.clone() }
                } else {
                    it.clone()
                },
            )
        }),
        _ => false,
    };
    // WebKit reads these two as system colors.
    is_let_through || fits_with_keyword("text alpha", "red")
}
