//! Takes one distinct selector from its source text to its printed text and its facts.

use compact_str::CompactString;

use super::plain_selector::respell_plain_selector;
use super::shorten::{shorten_selector, shortest_keyframe_offset};
use crate::cascade::describe_selector;
use crate::model::escapes::normalize_newlines;
use crate::model::{ComplexSelector, Selector, SelectorScope, Subject, Validity};
use crate::passes::trivia::whitespace;
use crate::passes::{Context, Pass};
use crate::syntax::{parse_selector, print_selector, tokenize, tokens_to_string};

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

pub(crate) fn selector_from_parts(
    mut parts: ComplexSelector,
    scope: SelectorScope,
    context: &Context,
) -> Selector {
    if context.runs(Pass::Selectors) {
        shorten_selector(&mut parts, scope, context);
    }
    let mut text = String::new();
    print_selector(&parts, !context.runs(Pass::Whitespace), &mut text);
    describe_selector(normalize_newlines(&text).into(), &parts, scope, context.targets())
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
        scope,
        validity: Validity::Unproven,
        acceptance: u64::MAX,
        specificity: None,
        parent_references: 0,
        subject: Subject::default(),
    }
}
