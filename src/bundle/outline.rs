//! Splits a file into its imports and the rest, and makes it safe to stand inside another file.
//!
//! The end of a file closes whatever is open, and its top level skips `<!--` and holds stray `}`.
//! None of that is so in the middle of a bundle or inside a block.

use std::ops::Range;

use cssparser::Token as Lexeme;

use super::splice::Edit;
use crate::cascade::Truth;
use crate::diagnostic::{Code, Topic};
use crate::limits::{MAX_LISTED_DIAGNOSTICS, PastLimit};
use crate::load::{ImportRule, Preamble};
use crate::model::escapes::{is_escaped, normalize_newlines};
use crate::model::{AtRuleKind, LayerName, RuleHead};
use crate::syntax::{
    Contents, Item, Lexer, Problem, ProblemKind, Scanner, close_open_constructs, parse_rule_head,
};

pub(super) struct Part {
    pub span: Range<usize>,
    pub kind: PartKind,
}

pub(super) enum PartKind {
    Comment,
    /// A rule that browsers drop, after which imports still count.
    Invalid,
    /// A rule that only some browsers drop. In those, imports after it still count.
    Doubtful,
    /// A `@layer` statement with its names.
    Layers(Vec<LayerName>),
    Import(Box<ImportRule>),
    Rules,
}

impl PartKind {
    /// Whether it can style anything.
    pub fn has_rules(&self) -> bool {
        matches!(self, PartKind::Rules | PartKind::Doubtful)
    }
}

pub(super) struct Namespace {
    /// Empty for the default namespace.
    pub prefix: String,
    pub url: String,
    pub span: Range<usize>,
}

/// What is left out of `parts` is dropped: `@charset`, `<!--`, and what browsers ignore where it stands.
#[derive(Default)]
pub(super) struct Outline {
    pub parts: Vec<Part>,
    /// The index in `parts` of each import.
    pub import_parts: Vec<usize>,
    pub namespaces: Vec<Namespace>,
    pub edits: Vec<Edit>,
    /// Byte offsets with their warnings.
    pub warnings: Vec<(Topic, usize, &'static str)>,
}

const DOUBTFUL_NAMESPACE: &str = "browsers that know a rule before this @namespace ignore it, \
    but in the bundle it counts in all; move it above that rule";

impl Outline {
    /// Appends to `text` whatever closes it.
    pub fn of(text: &mut String, preamble: &Preamble) -> Result<Outline, PastLimit> {
        let (mut outline, last, problems) = Outline::scan(text, preamble)?;
        let ending = last.map(|last| ending(text, &last)).unwrap_or_default();
        if !ending.is_empty() {
            text.push_str(&ending);
            outline = Outline::scan(text, preamble)?.0;
        }
        // Compiling the bundle finds them again, and counts those past the limit.
        let listed = problems.iter().take(MAX_LISTED_DIAGNOSTICS);
        outline.warnings.extend(listed.map(|it| (it.kind.topic(), it.at, it.kind.message())));
        Ok(outline)
    }

    /// The outline of the text as it is, its last entry, and its syntax errors.
    fn scan(
        text: &str,
        preamble: &Preamble,
    ) -> Result<(Outline, Option<Entry>, Vec<Problem>), PastLimit> {
        let mut scanner = Scanner::new(text, Contents::Rules);
        let (mut outline, mut last) = (Outline::default(), None);
        while let Some(item) = scanner.next_item()? {
            let (start, is_flawed) = (item.start(), scanner.last_is_flawed());
            let end = if scanner.depth() > 0 { scanner.skip_block()? } else { scanner.position() };
            let entry = last.insert(Entry { item, span: start..end, is_flawed });
            if let Some(kind) = outline.classify(text, entry, preamble) {
                outline.push(text, start..end, kind);
            }
        }
        Ok((outline, last, scanner.take_problems()))
    }

    fn classify(&mut self, text: &str, entry: &Entry, preamble: &Preamble) -> Option<PartKind> {
        let at = entry.span.start;
        match &entry.item {
            Item::Comment(_) => Some(PartKind::Comment),
            Item::AtRule { kind: AtRuleKind::Charset, .. } => None,
            Item::AtRule { kind: AtRuleKind::Import, .. } => {
                let Some(index) = preamble.import_at(at) else {
                    let (topic, warning) = match parse_rule_head(text, &entry.item) {
                        RuleHead::Import(_) => {
                            (Code::MisplacedImport.into(), ProblemKind::MisplacedImport.message())
                        }
                        _ => (
                            Code::InvalidAtRule.about("import"),
                            "expected a URL and a `;`; browsers drop this @import",
                        ),
                    };
                    return self.drop_with(topic, at, warning);
                };
                self.import_parts.push(self.parts.len());
                Some(PartKind::Import(preamble.imports[index].clone().into()))
            }
            Item::AtRule { kind: AtRuleKind::Namespace, .. } => {
                let Some(namespace) = preamble.namespace_at(at).cloned() else {
                    let warning = "browsers ignore an invalid or late @namespace";
                    return self.drop_with(Code::InvalidAtRule.about("namespace"), at, warning);
                };
                if preamble.keeps(at) == Some(Truth::Unknown) {
                    self.warnings.push((
                        Code::BundleDiffers.about("namespace"),
                        at,
                        DOUBTFUL_NAMESPACE,
                    ));
                }
                let (prefix, url) = (namespace.prefix.unwrap_or_default(), namespace.url);
                self.namespaces.push(Namespace { prefix, url, span: entry.span.clone() });
                None
            }
            Item::AtRule { prelude, .. } | Item::Rule { prelude } => {
                self.disarm_stray_braces(text, prelude, entry);
                if matches!(self.parts.last(), Some(Part { kind: PartKind::Rules, .. })) {
                    return Some(PartKind::Rules);
                }
                Some(match (preamble.keeps(at), parse_rule_head(text, &entry.item)) {
                    (Some(Truth::No), _) | (_, RuleHead::Malformed) => PartKind::Invalid,
                    (_, RuleHead::LayerStatement(names)) => PartKind::Layers(names),
                    (Some(Truth::Unknown), _) => PartKind::Doubtful,
                    _ => PartKind::Rules,
                })
            }
            // A selector without a block would run into the next file's first rule.
            _ => None,
        }
    }

    fn drop_with(&mut self, topic: Topic, at: usize, warning: &'static str) -> Option<PartKind> {
        self.warnings.push((topic, at, warning));
        None
    }

    /// Adds a part, as more of the last one where they need not be told apart.
    fn push(&mut self, text: &str, span: Range<usize>, kind: PartKind) {
        match (self.parts.last_mut(), &kind) {
            (
                Some(last @ Part { kind: PartKind::Rules, .. }),
                PartKind::Rules | PartKind::Comment,
            )
            | (Some(last @ Part { kind: PartKind::Comment, .. }), PartKind::Comment)
            | (Some(last @ Part { kind: PartKind::Invalid, .. }), PartKind::Invalid)
                if text[last.span.end..span.start].trim_ascii().is_empty() =>
            {
                last.span.end = span.end
            }
            _ => self.parts.push(Part { span, kind }),
        }
    }

    /// Writes `)` for each `}` that closes nothing: it is as invalid, and ends no block around the file.
    fn disarm_stray_braces(&mut self, text: &str, prelude: &Range<usize>, entry: &Entry) {
        if !entry.is_flawed {
            return;
        }
        let spelling = &text[prelude.clone()];
        let (mut lexer, mut closers) = (Lexer::new(spelling), Vec::new());
        let closer_of = |lexeme: &Lexeme| match lexeme {
            Lexeme::Function(_) | Lexeme::ParenthesisBlock => Some(")"),
            Lexeme::SquareBracketBlock => Some("]"),
            Lexeme::CurlyBracketBlock => Some("}"),
            _ => None,
        };
        while let Some((closer, range)) = lexer.next_with(closer_of) {
            let (token, at) = (&spelling[range.clone()], prelude.start + range.start);
            if closers.is_empty() && token == "}" {
                self.edits.push(Edit { span: at..at + 1, text: ")".to_owned() });
            }
            closers.pop_if(|expected| *expected == token);
            closers.extend(closer);
        }
    }
}

/// A comment or a whole rule at the top level.
struct Entry {
    item: Item,
    span: Range<usize>,
    is_flawed: bool,
}

/// The text that does what the end of the file does for its last entry.
fn ending(text: &str, last: &Entry) -> String {
    if last.span.end < text.len() {
        return String::new();
    }
    let open = normalize_newlines(&text[last.span.start..]);
    let closed = close_open_constructs(&open);
    let mut ending = match closed.strip_prefix(&*open) {
        Some(ending) => ending.to_owned(),
        // The file ends in a backslash: U+FFFD in a name, and nothing in a string, as before a line end.
        None => match closed.get(open.len().saturating_sub(1)..).unwrap_or_default() {
            ending if ending.starts_with('\u{fffd}') => ending.to_owned(),
            ending => format!("\n{ending}"),
        },
    };
    let has_semicolon =
        ending.is_empty() && open.ends_with(';') && !is_escaped(open.as_bytes(), open.len() - 1);
    if matches!(last.item, Item::AtRule { has_block: false, .. }) && !has_semicolon {
        ending.push(';');
    }
    ending
}
