//! Splits a file into its imports and the rest, and makes it safe to stand inside another file.
//!
//! The end of a file closes whatever is open, and its top level skips `<!--` and holds stray `}`.
//! None of that is so in the middle of a bundle or inside a block.

use std::ops::Range;

use cssparser::Token as Lexeme;

use super::import::{Import, layer_names};
use super::splice::Edit;
use crate::limits::TooDeep;
use crate::model::escapes::{is_escaped, normalize_newlines};
use crate::model::{AtRuleKind, Kind};
use crate::syntax::{
    Contents, Item, Lexer, Problem, ProblemKind, Scanner, close_open_constructs, is_ignore_comment,
    tokenize,
};

pub(super) struct Part {
    pub span: Range<usize>,
    pub kind: PartKind,
}

pub(super) enum PartKind {
    Comment,
    /// A rule that browsers drop, after which imports still count.
    Unknown,
    /// A `@layer` statement with its names.
    Layers(Vec<String>),
    Import(Import),
    Rules,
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
    pub namespaces: Vec<Namespace>,
    pub edits: Vec<Edit>,
    /// Byte offsets with their warnings.
    pub warnings: Vec<(usize, &'static str)>,
}

/// The stretches of a stylesheet, in the order in which they must come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Layers,
    Imports,
    Namespaces,
    Rules,
}

impl Outline {
    /// Appends to `text` whatever closes it.
    pub fn of(text: &mut String) -> Result<Outline, TooDeep> {
        let (mut entries, problems) = top_level(text)?;
        let ending = entries.last().map(|last| ending(text, last)).unwrap_or_default();
        if !ending.is_empty() {
            text.push_str(&ending);
            entries = top_level(text)?.0;
        }
        let warnings = problems.iter().map(|problem| (problem.at, problem.kind.message()));
        let mut outline = Outline { warnings: warnings.collect(), ..Outline::default() };
        let (mut stage, mut is_protected) = (Stage::Layers, false);
        for entry in &entries {
            if let Some(kind) = outline.classify(text, entry, &mut stage, is_protected) {
                outline.push(text, entry.span.clone(), kind);
            }
            is_protected = matches!(entry.item, Item::Comment(_))
                && (is_protected || is_ignore_comment(&text[entry.span.clone()]));
        }
        Ok(outline)
    }

    fn classify(
        &mut self,
        text: &str,
        entry: &Entry,
        stage: &mut Stage,
        is_protected: bool,
    ) -> Option<PartKind> {
        let at = entry.span.start;
        let kind = match &entry.item {
            Item::Comment(_) => PartKind::Comment,
            Item::AtRule { kind: AtRuleKind::Charset, .. } => return None,
            Item::AtRule { kind: AtRuleKind::Import, prelude, has_block, .. } => {
                if *stage > Stage::Imports {
                    return self.drop_with(at, ProblemKind::MisplacedImport.message());
                }
                let import = Import::parse(&text[prelude.clone()], is_protected);
                let Some(import) = import.filter(|_| !has_block) else {
                    return self
                        .drop_with(at, "expected a URL and a `;`; browsers drop this @import");
                };
                *stage = Stage::Imports;
                PartKind::Import(import)
            }
            Item::AtRule { kind: AtRuleKind::Namespace, prelude, has_block, .. } => {
                let namespace = Namespace::parse(&text[prelude.clone()], entry.span.clone());
                let Some(namespace) = namespace.filter(|_| !has_block && *stage < Stage::Rules)
                else {
                    return self.drop_with(at, "browsers ignore an invalid or late @namespace");
                };
                *stage = Stage::Namespaces;
                self.namespaces.push(namespace);
                return None;
            }
            Item::AtRule { kind, prelude, has_block, .. } => {
                self.disarm_stray_braces(text, prelude, entry);
                match (kind, has_block) {
                    (AtRuleKind::Layer, false) => layer_names(&text[prelude.clone()])
                        .map_or(PartKind::Unknown, PartKind::Layers),
                    (AtRuleKind::Unknown | AtRuleKind::PageMargin, _) | (_, false) => {
                        PartKind::Unknown
                    }
                    _ => PartKind::Rules,
                }
            }
            Item::Rule { prelude } => {
                self.disarm_stray_braces(text, prelude, entry);
                if entry.is_flawed { PartKind::Unknown } else { PartKind::Rules }
            }
            // A selector without a block would run into the next file's first rule.
            _ => return None,
        };
        match kind {
            PartKind::Layers(_) if *stage == Stage::Layers => {}
            PartKind::Layers(_) | PartKind::Rules => *stage = Stage::Rules,
            _ => {}
        }
        Some(kind)
    }

    fn drop_with(&mut self, at: usize, warning: &'static str) -> Option<PartKind> {
        self.warnings.push((at, warning));
        None
    }

    /// Adds a part, as more of the last one where they need not be told apart.
    fn push(&mut self, text: &str, span: Range<usize>, kind: PartKind) {
        match (self.parts.last_mut(), &kind) {
            (Some(last @ Part { kind: PartKind::Rules, .. }), _)
            | (Some(last @ Part { kind: PartKind::Comment, .. }), PartKind::Comment)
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

impl Namespace {
    fn parse(prelude: &str, span: Range<usize>) -> Option<Namespace> {
        let tokens = tokenize(prelude);
        let (prefix, url) = match tokens.as_slice() {
            [url] => (String::new(), url),
            [prefix, url] if prefix.kind == Kind::Ident => (prefix.name().into_owned(), url),
            _ => return None,
        };
        Some(Namespace { prefix, url: url.string_value()?.into_owned(), span })
    }
}

/// A comment or a whole rule at the top level.
struct Entry {
    item: Item,
    span: Range<usize>,
    is_flawed: bool,
}

fn top_level(text: &str) -> Result<(Vec<Entry>, Vec<Problem>), TooDeep> {
    let (mut scanner, mut entries) = (Scanner::new(text, Contents::Rules), Vec::new());
    while let Some(item) = scanner.next_item()? {
        let start = match &item {
            Item::AtRule { name, .. } => name.start - 1,
            Item::Comment(span)
            | Item::Garbage(span)
            | Item::Close(span)
            | Item::Rule { prelude: span }
            | Item::Declaration { span, .. } => span.start,
        };
        let is_flawed = scanner.last_is_flawed();
        let end = if scanner.depth() > 0 { scanner.skip_block()? } else { scanner.position() };
        entries.push(Entry { item, span: start..end, is_flawed });
    }
    Ok((entries, scanner.take_problems()))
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
