//! Brings two stylesheets into one spelling, without nesting. No rule merges or moves.

use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::knowledge::Targets;
use crate::limits::MAX_INPUT_BYTES;
use crate::model::{AtRuleKind, Kind, Rule, Stylesheet, Token, Validity, walk, walk_mut};
use crate::options::{Comments, Options, Preset};
use crate::passes::{self, Context, Pass, PassChoices};
use crate::syntax::{self, Contents, Parsed, without_ignore_comments};

/// What these passes do is judged by the comparison, which so does not take their word for it.
const STRUCTURAL_PASSES: [Pass; 11] = [
    Pass::SelectorLists,
    Pass::Overridden,
    Pass::Shorthands,
    Pass::Definitions,
    Pass::DuplicateBlocks,
    Pass::DuplicateRules,
    Pass::SharedDeclarations,
    Pass::Keyframes,
    Pass::FoldSelectors,
    Pass::Search,
    Pass::Nest,
];

pub(super) fn options(preset: Preset, targets: &Targets) -> Options {
    Options {
        preset,
        disable: STRUCTURAL_PASSES.map(|pass| pass.name().into()).into(),
        comments: Comments::None,
        targets: targets.clone(),
        ..Options::default()
    }
}

pub(super) fn load<'a>(
    sources: [&str; 2],
    options: &'a Options,
) -> Result<(Context<'a>, [Stylesheet; 2]), Error> {
    if sources.iter().any(|source| source.len() > MAX_INPUT_BYTES) {
        return Err(Error::TooLarge);
    }
    let texts = sources.map(without_ignore_comments);
    let read = |side: usize| parse(&texts[side]).map_err(|error| on_side(side, error));
    let (before, after) = (read(0)?, read(1)?);
    let context = context_for([&before, &after], options)?;
    let respell = |side: usize, parsed| {
        let mut sheet = passes::respell(parsed, &context).0;
        let flattens = !must_stay_nested(&sheet);
        (if flattens { passes::flatten_exactly(&mut sheet, &context) } else { Ok(()) })
            .and_then(|()| passes::restructure(&mut sheet, &context, &mut Vec::new()))
            .map_err(|it| on_side(side, Error::at(sources[side], it.at, it.message)))?;
        write_queries_in_pixels(&mut sheet);
        Ok::<_, Error>(sheet)
    };
    let sheets = [respell(0, before)?, respell(1, after)?];
    Ok((context, sheets))
}

pub(super) fn parse(source: &str) -> Result<Parsed<'_>, Error> {
    syntax::parse(source, Contents::Rules, &|_, _| false)
        .map_err(|limit| Error::past_limit(source, limit))
}

/// What limits a rewrite in either stylesheet limits it in both, so that equal text stays equal.
fn context_for<'a>(both: [&Parsed; 2], options: &'a Options) -> Result<Context<'a>, Error> {
    let mut context = Context::new(options)?;
    // The shortest spelling is the one that the most others lead to.
    context.follow(PassChoices::EAGER);
    context.declares_encoding = true;
    context.writes_escapes_as_utf8.get_or_init(|| ());
    for parsed in both {
        let mut own = Context::new(options)?;
        own.learn_from(&parsed.rules);
        passes::learn_about_custom_properties(parsed, &mut own);
        context.has_namespaces |= own.has_namespaces;
        context.style_queried.extend(own.style_queried);
        context.relayed_properties.extend(own.relayed_properties);
    }
    Ok(context)
}

/// Whether flattening would lose something that a browser does.
fn must_stay_nested(sheet: &Stylesheet) -> bool {
    let mut found = false;
    walk(&sheet.rules, &mut |rule| {
        let Rule::Style(rule) = rule else { return };
        if rule.nested.is_empty() {
            return;
        }
        let mut parents = rule.selectors.iter().map(|it| &sheet.selectors[it.id]);
        let may_be_rejected = parents.any(|it| it.validity != Validity::Supported);
        walk(&rule.nested, &mut |inner| {
            found |= match inner {
                // `:new{@layer a{top:0}}` names its layer only in a browser that knows `:new`.
                Rule::At(inner) if inner.kind == AtRuleKind::Layer => may_be_rejected,
                // `@keyframes` in `a{@scope(b){@keyframes c{}}}` would come to count.
                Rule::At(inner) if inner.kind == AtRuleKind::Scope => {
                    holds_definition(inner.body.as_deref().unwrap_or_default())
                }
                _ => false,
            };
        });
    });
    found
}

fn holds_definition(rules: &[Rule]) -> bool {
    rules.iter().any(|rule| {
        matches!(rule, Rule::At(it) if !it.kind.is_group() || holds_definition(rule.children()))
    })
}

/// The shortest spelling of `768px` is `8in`, but only pixels show which queries exclude each other.
fn write_queries_in_pixels(sheet: &mut Stylesheet) {
    fn convert(tokens: &mut [Token]) {
        for token in tokens {
            if token.kind == Kind::Parentheses {
                convert(&mut token.children);
            } else if let Some(pixels) = passes::in_pixels(token) {
                token.text = pixels.into();
            }
        }
    }
    let mut known = FxHashMap::default();
    walk_mut(&mut sheet.rules, &mut |rule| {
        let Rule::At(rule) = rule else { return };
        if rule.kind == AtRuleKind::Media {
            let converted = known.entry(rule.prelude.clone()).or_insert_with_key(|prelude| {
                let mut tokens = syntax::tokenize(prelude.text());
                convert(&mut tokens);
                syntax::parse_prelude(rule.kind, &syntax::tokens_to_string(&tokens))
            });
            rule.prelude = converted.clone();
        }
    });
}

/// Says in which of the two stylesheets the error is.
pub(super) fn on_side(side: usize, mut error: Error) -> Error {
    if let Error::Input(diagnostic) = &mut error {
        diagnostic.file = Some(["before", "after"][side].into());
    }
    error
}
