//! Takes one distinct selector from its source text to its printed text and its facts.

use compact_str::CompactString;

use super::shorten::{shorten_selector, shortest_keyframe_offset};
use crate::cascade::{describe_plain_selector, describe_selector};
use crate::model::escapes::normalize_newlines;
use crate::model::{ComplexSelector, Outline, Selector, SelectorScope, Subject, Validity};
use crate::passes::trivia::whitespace;
use crate::passes::{Context, Pass};
use crate::syntax::{
    parse_selector, print_selector, read_plain_selector, tokenize, tokens_to_string,
};

/// The selector in its shortest spelling, or `Err` with the text reduced if it is malformed.
pub(crate) fn respell_selector(
    text: &str,
    scope: SelectorScope,
    context: &Context,
) -> Result<Selector, Selector> {
    if scope == SelectorScope::TopLevel
        && let Some(plain) = respell_plain_selector(text, context)
    {
        return Ok(plain);
    }
    match scope {
        SelectorScope::Unknown => Ok(unproven(text, scope, context)),
        SelectorScope::Keyframe => {
            let offset = context
                .runs(Pass::Selectors)
                .then(|| shortest_keyframe_offset(&tokenize(text)))
                .flatten();
            Ok(match offset {
                Some(offset) => Selector {
                    validity: Validity::Supported,
                    acceptance: 0,
                    ..bare(offset.into(), scope)
                },
                None => unproven(text, scope, context),
            })
        }
        _ => match parse_selector(text) {
            Some(parts) => Ok(selector_from_parts(parts, scope, context)),
            None => Err(unproven(text, scope, context)),
        },
    }
}

#[inline]
fn respell_plain_selector(text: &str, context: &Context) -> Option<Selector> {
    if !context.runs(Pass::Whitespace) {
        return None;
    }
    let (shortens, mut outline) = (context.runs(Pass::Selectors), Outline::default());
    let text = read_plain_selector(text, context.targets(), shortens, &mut outline)?;
    Some(describe_plain_selector(text, outline))
}

/// The selector of these parts, shortened and printed.
pub(crate) fn selector_from_parts(
    mut parts: ComplexSelector,
    scope: SelectorScope,
    context: &Context,
) -> Selector {
    if context.runs(Pass::Selectors) {
        shorten_selector(&mut parts, scope, context);
    }
    let printed = print_selector(&parts, !context.runs(Pass::Whitespace));
    describe_selector(printed, &parts, scope, context.targets())
}

fn unproven(text: &str, scope: SelectorScope, context: &Context) -> Selector {
    let mut tokens = tokenize(text);
    if context.runs(Pass::Whitespace) {
        whitespace::reduce(&mut tokens);
    }
    bare(normalize_newlines(&tokens_to_string(&tokens)).into(), scope)
}

/// A selector that nothing is known about.
fn bare(text: CompactString, scope: SelectorScope) -> Selector {
    Selector {
        text,
        outline: Outline::default(),
        scope,
        validity: Validity::Unproven,
        acceptance: u64::MAX,
        specificity: None,
        parent_references: 0,
        subject: Subject::default(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{options, safe};

    #[test]
    fn the_fast_path_agrees_with_the_full_parser_on_all_that_it_takes() {
        let pieces = r##"a|B|.c|.-d|.1|#e|#2|*| | |  >	|+|~|-|\:|.\32x|\31 |\-|é|:hover|:HOVER|:focus-visible|:x|:before|::after|::marker|:first-line|:host|:not(|:not(.f)|:where(|:where(.j)|:where([k='l']:hover)|)|[g]|[g=h]|[g*="h i"]|[g='h']|[g='h i j']|[g="h i j"]|[g="1"]|[g=""]|[g="h "]|[g=h i]|,|/**/"##;
        let pieces: Vec<&str> = pieces.split('|').collect();
        let old = options(|it| it.targets = crate::knowledge::Targets::from_query("ie 8").unwrap());
        let (mut random, mut taken) = (fastrand::Rng::with_seed(1), 0);
        for options in [options(|_| ()), safe(), old] {
            let context = Context::new(&options).unwrap();
            for _ in 0..16_000 {
                let text: String =
                    (0..random.usize(1..5)).map(|_| pieces[random.usize(..pieces.len())]).collect();
                let Some(quick) = respell_plain_selector(&text, &context) else { continue };
                let full = parse_selector(&text)
                    .map(|parts| selector_from_parts(parts, SelectorScope::TopLevel, &context));
                assert_eq!(format!("{:?}", Some(quick)), format!("{full:?}"), "from {text}");
                taken += 1;
            }
        }
        assert!(taken > 2000, "{taken}");
    }
}
