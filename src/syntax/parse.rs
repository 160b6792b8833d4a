//! Builds the tree of rules, with one entry for each distinct spelling of a declaration or selector.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::css_modules::{compact_data_rule, is_data_rule};
use super::ignore_comments::Protection;
use super::lex::may_call;
use super::parse_prelude::parse_prelude;
use super::problem::{Problem, ProblemKind};
use super::scanner::{Contents, Item, Scanner};
use super::stretches::{self, Stretch};
use super::tokenize::close_open_constructs;
use crate::limits::{AT_RULES, PastLimit, STYLE_RULES};
use crate::model::escapes::trim_whitespace;
use crate::model::{
    AtRule, AtRuleKind, DeclarationId, Declarations, Placed, Prelude, Rule, Scope, SelectorId,
    SelectorScope, Selectors, StyleRule, TextKind, hash_of,
};

/// A list of more rules gives back the room that it did not need.
const LONG_LIST: usize = 64;

/// A stylesheet as it was spelled. The ids in `rules` index the two lists, and preludes are source text.
#[derive(Default)]
pub(crate) struct Parsed<'a> {
    pub rules: Vec<Rule>,
    pub declarations: IndexSet<RawDeclaration<'a>, FxBuildHasher>,
    /// Nearly all distinct.
    pub selectors: Vec<RawSelector<'a>>,
    pub problems: Vec<Problem>,
    /// It opened with a byte-order mark or a `@charset` that browsers honour.
    pub declares_encoding: bool,
    /// False only if no declaration calls `style()`.
    pub may_call_style: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RawDeclaration<'a> {
    pub text: &'a str,
    pub scope: Scope,
    pub shape: RawShape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RawShape {
    /// Offsets into the text.
    Pair {
        name_end: u32,
        colon: u32,
    },
    Garbage,
    Verbatim,
    Comment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RawSelector<'a> {
    pub text: &'a str,
    pub scope: SelectorScope,
}

// The text alone tells nearly all entries apart, and hashing is on the hot path.
impl std::hash::Hash for RawDeclaration<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write(self.text.as_bytes());
    }
}

impl std::hash::Hash for RawSelector<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write(self.text.as_bytes());
    }
}

/// Decides from a comment's text, and whether it opens the file, if it becomes part of the tree.
pub(crate) type KeepComment<'k> = &'k (dyn Fn(&str, bool) -> bool + Sync);

/// Parses a stylesheet (`Contents::Rules`) or a `style` attribute (`Contents::Declarations`).
pub(crate) fn parse<'a>(
    source: &'a str,
    contents: Contents,
    keep_comment: KeepComment,
) -> Result<Parsed<'a>, PastLimit> {
    check_rule_counts(source, contents)?;
    let starts =
        if contents == Contents::Rules { stretches::guess_starts(source) } else { vec![0] };
    let parse_from = |index: usize| parse_stretch(source, contents, keep_comment, &starts[index..]);
    let Stretch { mut parsed, preprocessor, .. } = stretches::parse_and_join(&starts, parse_from)?;
    if let Some(problem) = preprocessor {
        parsed.problems.insert(0, problem);
    }
    parsed.declares_encoding = source.starts_with('\u{feff}') || source.starts_with("@charset \"");
    Ok(parsed)
}

/// Counts before parsing, so that the answer does not depend on how the source is split over the cores.
fn check_rule_counts(source: &str, contents: Contents) -> Result<(), PastLimit> {
    let [mut at_rules, mut style_rules] =
        [AT_RULES, STYLE_RULES].map(|it| it.for_input(source.len()));
    let is_within = |mark: u8, most: usize| {
        source.len() <= most || memchr::memchr_iter(mark, source.as_bytes()).count() <= most
    };
    if is_within(b'@', at_rules) && is_within(b'{', style_rules) {
        return Ok(());
    }
    let mut scanner = Scanner::new(source, contents);
    while let Some(item) = scanner.next_item()? {
        let (left, limit) = match item {
            Item::AtRule { .. } => (&mut at_rules, PastLimit::AtRules(item.start())),
            Item::Rule { .. } => (&mut style_rules, PastLimit::StyleRules(item.start())),
            _ => continue,
        };
        *left = left.checked_sub(1).ok_or(limit)?;
    }
    Ok(())
}

/// Parses from the first of `starts` until a top-level rule ends at another, or the source does.
fn parse_stretch<'a>(
    source: &'a str,
    contents: Contents,
    keep_comment: KeepComment,
    starts: &[usize],
) -> Result<Stretch<'a>, PastLimit> {
    let (start, stops) = (starts[0], &starts[1..]);
    let length = stops.first().unwrap_or(&source.len()) - start;
    let mut parser = Parser {
        source,
        scanner: Scanner::new(source, contents).starting_at(start),
        stops,
        keep_comment,
        // Sized from the corpus, so that the sets seldom grow.
        declarations: IndexSet::with_capacity_and_hasher((length / 100).min(8000), FxBuildHasher),
        selectors: Vec::with_capacity((length / 80).min(100_000)),
        recent_selectors: vec![(0, u32::MAX); (length / 40).clamp(1, 4096).next_power_of_two()],
        preludes: FxHashMap::default(),
        has_seen_content: start > 0,
        may_call_style: false,
        preprocessor: None,
    };
    let rules = parser
        .block(BlockContext { scope: Scope::Style, selectors: SelectorScope::TopLevel }, None)?;
    let parsed = Parsed {
        rules,
        declarations: parser.declarations,
        selectors: parser.selectors,
        problems: parser.scanner.take_problems(),
        declares_encoding: false,
        may_call_style: parser.may_call_style,
    };
    Ok(Stretch { parsed, preprocessor: parser.preprocessor, end: parser.scanner.position() })
}

/// How the declarations and selectors directly inside a block are read.
#[derive(Clone, Copy)]
struct BlockContext {
    scope: Scope,
    selectors: SelectorScope,
}

impl BlockContext {
    const UNKNOWN: BlockContext =
        BlockContext { scope: Scope::Unknown, selectors: SelectorScope::Unknown };

    fn inside_style_rule(self) -> BlockContext {
        match self.selectors {
            SelectorScope::Unknown => BlockContext::UNKNOWN,
            SelectorScope::Keyframe => {
                BlockContext { scope: Scope::Keyframe, selectors: SelectorScope::Unknown }
            }
            _ => BlockContext { scope: Scope::Style, selectors: SelectorScope::Nested },
        }
    }

    /// The kind that an at-rule has here, and the place inside it. Out of place, it is an unknown one.
    fn inside_at_rule(self, kind: AtRuleKind) -> (AtRuleKind, BlockContext) {
        let descriptors =
            BlockContext { scope: Scope::Descriptor(kind), selectors: SelectorScope::Unknown };
        match (kind, self.selectors) {
            (AtRuleKind::PageMargin, _) if self.scope == Scope::Descriptor(AtRuleKind::Page) => {
                (kind, descriptors)
            }
            (AtRuleKind::Unknown | AtRuleKind::PageMargin, _)
            | (_, SelectorScope::Unknown | SelectorScope::Keyframe) => {
                (AtRuleKind::Unknown, BlockContext::UNKNOWN)
            }
            (AtRuleKind::Scope, _) => {
                (kind, BlockContext { selectors: SelectorScope::Scoped, ..self })
            }
            _ if kind.is_group() => (kind, self),
            (_, SelectorScope::Nested) => (AtRuleKind::Unknown, BlockContext::UNKNOWN),
            (AtRuleKind::Keyframes, _) => {
                (kind, BlockContext { scope: Scope::Unknown, selectors: SelectorScope::Keyframe })
            }
            _ => (kind, descriptors),
        }
    }
}

struct Parser<'a, 'k> {
    source: &'a str,
    scanner: Scanner<'a>,
    keep_comment: KeepComment<'k>,
    stops: &'k [usize],
    declarations: IndexSet<RawDeclaration<'a>, FxBuildHasher>,
    selectors: Vec<RawSelector<'a>>,
    /// By the low bits of a hash, that hash and an index into `selectors`. A full index would not repay its memory.
    recent_selectors: Vec<(u32, u32)>,
    preludes: FxHashMap<(AtRuleKind, &'a str), Prelude>,
    has_seen_content: bool,
    may_call_style: bool,
    preprocessor: Option<Problem>,
}

impl<'a> Parser<'a, '_> {
    /// Reads up to the end of the open block. Declarations before its first rule go to `leading`, if given.
    fn block(
        &mut self,
        place: BlockContext,
        mut leading: Option<&mut Declarations>,
    ) -> Result<Vec<Rule>, PastLimit> {
        let holds_declarations = self.scanner.contents().has_declarations();
        let mut rules = Vec::new();
        let mut protection = Protection::default();
        let is_top_level = self.scanner.depth() == 0;
        while !(is_top_level && !protection.covers_next() && self.is_at_stop())
            && let Some(item) = self.scanner.next_item()?
        {
            let is_verbatim = !matches!(item, Item::Comment(_))
                && (protection.pass_item() || self.scanner.last_has_template());
            let is_first = !std::mem::replace(&mut self.has_seen_content, true);
            let (span, shape) = match item {
                Item::Close(_) => break,
                Item::Comment(span) => {
                    let text = &self.source[span.clone()];
                    protection.pass_comment(text);
                    if !(self.keep_comment)(text, is_first) {
                        continue;
                    }
                    if !holds_declarations {
                        rules.push(self.text_rule(TextKind::Comment, span));
                        continue;
                    }
                    (span, RawShape::Comment)
                }
                Item::Garbage(span) if !holds_declarations => {
                    self.notice_preprocessor(span.start);
                    rules.push(self.text_rule(TextKind::Garbage, span));
                    continue;
                }
                Item::Declaration { span, .. } | Item::Garbage(span) if is_verbatim => {
                    (span, RawShape::Verbatim)
                }
                Item::Garbage(span) => (span, RawShape::Garbage),
                Item::Declaration { mut span, name_end, colon } => {
                    // Older browsers read `--a: ;` and drop `--a:;`.
                    let is_space =
                        |at| self.source.as_bytes().get(at).is_some_and(u8::is_ascii_whitespace);
                    if span.end == colon + 1 && is_space(span.end) {
                        span.end += 1;
                    }
                    let (name_end, colon) =
                        ((name_end - span.start) as u32, (colon - span.start) as u32);
                    (span, RawShape::Pair { name_end, colon })
                }
                Item::Rule { prelude } => {
                    rules.push(if is_verbatim {
                        self.verbatim_rule(prelude.start, true)?
                    } else if is_data_rule(&self.source[prelude.clone()]) {
                        self.data_rule(prelude.start)?
                    } else {
                        self.style_rule(prelude, place)?
                    });
                    continue;
                }
                // The printer declares the encoding afresh. Anywhere but first, browsers ignore the rule.
                Item::AtRule { kind: AtRuleKind::Charset, has_block: false, .. }
                    if self.scanner.depth() == 0 && !is_verbatim =>
                {
                    self.has_seen_content = !is_first;
                    continue;
                }
                Item::AtRule { kind, name, prelude, has_block } => {
                    self.notice_at_rule(kind, name.start - 1, place, is_top_level);
                    rules.push(if is_verbatim {
                        self.verbatim_rule(name.start - 1, has_block)?
                    } else {
                        self.at_rule(place.inside_at_rule(kind), name, prelude, has_block)?
                    });
                    continue;
                }
            };
            self.may_call_style |= may_call(&self.source[span.clone()], "style");
            let declaration = self.declaration(span, place.scope, shape);
            match (rules.last_mut(), leading.as_deref_mut()) {
                (Some(Rule::Declarations(run)), _) | (None, Some(run)) => {
                    run.push(declaration);
                    if !protection.covers_next() {
                        self.plain_declarations(place.scope, run);
                    }
                }
                _ => rules.push(Rule::Declarations(smallvec::smallvec![declaration])),
            }
        }
        // A first push makes room for four rules, which in `a{a{a{…}}}` is 100 times the text.
        if rules.len() > LONG_LIST || rules.len() == 1 {
            rules.shrink_to_fit();
        }
        Ok(rules)
    }

    /// Most blocks hold only these, which need none of the cases of [`Self::block`].
    fn plain_declarations(&mut self, scope: Scope, run: &mut Declarations) {
        while let Some((span, colon)) = self.scanner.next_plain_declaration() {
            let colon = (colon - span.start) as u32;
            run.push(self.declaration(span, scope, RawShape::Pair { name_end: colon, colon }));
        }
    }

    #[inline(always)]
    fn declaration(
        &mut self,
        span: Range<usize>,
        scope: Scope,
        shape: RawShape,
    ) -> Placed<DeclarationId> {
        let at = span.start as u32;
        let raw = RawDeclaration { text: &self.source[span], scope, shape };
        Placed { id: DeclarationId(self.declarations.insert_full(raw).0 as u32), at }
    }

    /// Whether another stretch starts here, and is right in what it takes to be behind it.
    fn is_at_stop(&self) -> bool {
        self.has_seen_content && self.stops.contains(&self.scanner.position())
    }

    fn style_rule(
        &mut self,
        prelude: Range<usize>,
        place: BlockContext,
    ) -> Result<Rule, PastLimit> {
        let mut rule = StyleRule {
            selectors: self.selectors(prelude, place.selectors),
            ..StyleRule::default()
        };
        let inside = place.inside_style_rule();
        self.plain_declarations(inside.scope, &mut rule.declarations);
        if !self.scanner.skip_close() {
            rule.nested = self.block(inside, Some(&mut rule.declarations))?;
        }
        Ok(Rule::Style(rule))
    }

    fn selectors(&mut self, prelude: Range<usize>, scope: SelectorScope) -> Selectors {
        if self.scanner.last_is_flawed() {
            self.notice_preprocessor(prelude.start);
            let raw =
                RawSelector { text: &self.source[prelude.clone()], scope: SelectorScope::Unknown };
            let id = number_selector(raw, &mut self.selectors, &mut self.recent_selectors);
            return smallvec::smallvec![Placed { id, at: prelude.start as u32 }];
        }
        let mut start = prelude.start;
        let ends = self.scanner.commas().iter().copied().chain([prelude.end]);
        ends.map(|end| {
            let spaced = &self.source[std::mem::replace(&mut start, end + 1)..end];
            let at = (end - spaced.trim_ascii_start().len()) as u32;
            let raw = RawSelector { text: trim_whitespace(spaced), scope };
            Placed { id: number_selector(raw, &mut self.selectors, &mut self.recent_selectors), at }
        })
        .collect()
    }

    fn at_rule(
        &mut self,
        (kind, inside): (AtRuleKind, BlockContext),
        name: Range<usize>,
        prelude: Range<usize>,
        has_block: bool,
    ) -> Result<Rule, PastLimit> {
        let text = &self.source[prelude];
        let prelude =
            self.preludes.entry((kind, text)).or_insert_with(|| parse_prelude(kind, text)).clone();
        Ok(Rule::At(Box::new(AtRule {
            kind,
            at: name.start as u32 - 1,
            space_before_prelude: self
                .source
                .as_bytes()
                .get(name.end)
                .is_some_and(u8::is_ascii_whitespace),
            name: match &self.source[name] {
                cut_short if cut_short.ends_with('\\') => close_open_constructs(cut_short).into(),
                name => name.into(),
            },
            prelude,
            body: if has_block { Some(self.block(inside, None)?) } else { None },
        })))
    }

    fn verbatim_rule(&mut self, start: usize, has_block: bool) -> Result<Rule, PastLimit> {
        let end = if has_block { self.scanner.skip_block()? } else { self.scanner.position() };
        let mut text = close_open_constructs(&self.source[start..end]);
        if !has_block && !text.ends_with(';') {
            text.push(';');
        }
        Ok(Rule::Text(TextKind::Verbatim, text.into(), start as u32))
    }

    fn data_rule(&mut self, start: usize) -> Result<Rule, PastLimit> {
        let end = self.scanner.skip_block()?;
        let text = close_open_constructs(&self.source[start..end]);
        let compact = compact_data_rule(&text, |comment| (self.keep_comment)(comment, false));
        Ok(Rule::Text(TextKind::Verbatim, compact.unwrap_or(text).into(), start as u32))
    }

    fn text_rule(&self, kind: TextKind, span: Range<usize>) -> Rule {
        Rule::Text(
            kind,
            close_open_constructs(&self.source[span.clone()]).into(),
            span.start as u32,
        )
    }

    fn notice_at_rule(
        &mut self,
        kind: AtRuleKind,
        at: usize,
        place: BlockContext,
        is_top_level: bool,
    ) {
        match kind {
            // At the top level it depends on the rules before it, which `cascade` judges.
            AtRuleKind::Import if !is_top_level && place.scope != Scope::Unknown => {
                self.scanner.report(ProblemKind::MisplacedImport, at)
            }
            AtRuleKind::Unknown => self.notice_preprocessor(at),
            _ => {}
        }
    }

    fn notice_preprocessor(&mut self, at: usize) {
        if self.preprocessor.is_none() {
            self.preprocessor =
                preprocessor_of(&self.source[at..]).map(|kind| Problem { kind, at });
        }
    }
}

/// The id that the selector had when it was last seen, if that is remembered, or a new one.
#[inline]
fn number_selector<'a>(
    raw: RawSelector<'a>,
    selectors: &mut Vec<RawSelector<'a>>,
    recent: &mut [(u32, u32)],
) -> SelectorId {
    let hash = hash_of(raw) as u32;
    let slot = &mut recent[hash as usize & (recent.len() - 1)];
    if slot.0 != hash || selectors.get(slot.1 as usize) != Some(&raw) {
        *slot = (hash, selectors.len() as u32);
        selectors.push(raw);
    }
    SelectorId(slot.1)
}

/// Recognises the statement at the start of `text` as one that only Sass or Less has.
fn preprocessor_of(text: &str) -> Option<ProblemKind> {
    let (sigil, rest) = text.split_at_checked(1)?;
    let (name, rest) = rest.split_at(
        rest.bytes().take_while(|b| b.is_ascii_alphanumeric() || b"-_".contains(b)).count(),
    );
    let rest = rest.trim_ascii_start();
    match (sigil, name) {
        ("$", _) if rest.starts_with(':') => Some(ProblemKind::Sass),
        // Unlike the variable in `@a: 1px`, `@custom-selector :--a b` and `@nest :not(&)` are CSS.
        ("@", "custom-selector" | "nest") => None,
        ("@", _) if rest.starts_with(':') => Some(ProblemKind::Less),
        (
            "@",
            "mixin" | "include" | "use" | "forward" | "extend" | "if" | "each" | "for" | "while",
        ) => (!rest.starts_with("--")).then_some(ProblemKind::Sass),
        _ => None,
    }
}
