//! The syntax tree as JSON, down to the parts of selectors, values and media queries.

mod media;
mod selector;

use std::io::{self, Write};
use std::ops::Range;

use serde_json::Value as Json;

use super::values::{significant, values_in};
use super::{ComponentValue, Node, NodeKind, Stylesheet, Token, TokenKind, parse_values};
use crate::diagnostic::Locator;
use crate::error::Error;
use crate::model::AtRuleKind;

/// What a text is parsed as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EntryPoint {
    /// A whole stylesheet.
    #[default]
    Stylesheet,
    /// One style rule or at-rule.
    Rule,
    /// A list of declarations, as in a `style` attribute.
    Declarations,
    /// One declaration.
    Declaration,
    /// A declaration's value.
    Value,
    /// A list of selectors.
    Selector,
    /// A list of media queries.
    Media,
}

/// The syntax tree of a text, as the JSON that `cssopt inspect ast` prints. What does not parse is a
/// node of the type `raw`. To work on the tree in Rust, use [`Stylesheet`].
///
/// ```
/// let json = cssopt::ast_json("top: 0", cssopt::EntryPoint::Declaration)?;
/// assert!(json.starts_with(r#"{"type":"declaration","name":"top""#));
/// # Ok::<(), cssopt::Error>(())
/// ```
///
/// # Errors
///
/// If the input is past a limit.
pub fn ast_json(css: &str, entry: EntryPoint) -> Result<String, Error> {
    let mut json = Vec::new();
    write_ast(css, entry, &mut json)?;
    Ok(String::from_utf8(json).map_err(io::Error::other)?)
}

/// As [`ast_json`], a node at a time. Nothing is written for an input that is past a limit.
pub(crate) fn write_ast(css: &str, entry: EntryPoint, out: &mut impl Write) -> Result<(), Error> {
    let whole = 0..css.len();
    let sheet = match entry {
        EntryPoint::Stylesheet => Some(Stylesheet::parse(css)?),
        EntryPoint::Declarations => Some(Stylesheet::parse_declarations(css)?),
        _ => {
            parse_values(css)?;
            match entry {
                EntryPoint::Rule => Stylesheet::parse_rule(css).ok(),
                EntryPoint::Declaration => Stylesheet::parse_declaration(css).ok(),
                _ => None,
            }
        }
    };
    let mut nodes = sheet.iter().flat_map(Stylesheet::children);
    let tree = match entry {
        EntryPoint::Stylesheet => Ast::new("stylesheet", whole).with(nodes.map(|it| node(css, it))),
        EntryPoint::Declarations => {
            Ast::new("declaration-list", whole).with(nodes.map(|it| node(css, it)))
        }
        EntryPoint::Rule | EntryPoint::Declaration => {
            let sole = nodes.find(|it| it.kind() != NodeKind::Comment);
            sole.map_or_else(|| raw(css, whole), |it| node(css, it))
        }
        EntryPoint::Value => value(css, whole, parse_values(css)?),
        EntryPoint::Selector => selector::list(css, whole, parse_values(css)?),
        EntryPoint::Media => media::list(css, whole, parse_values(css)?),
    };
    let mut locator = Locator::new(css);
    Ok(tree.write(&mut |at| locator.locate(at), out)?)
}

/// A node of any type. It prints only the fields that it has.
struct Ast<'a> {
    kind: &'static str,
    fields: Vec<(&'static str, Json)>,
    start: usize,
    end: usize,
    prelude: Option<Box<Ast<'a>>>,
    /// Made as they are written, since a node takes hundreds of times the memory of its text.
    children: Option<Box<dyn Iterator<Item = Ast<'a>> + 'a>>,
}

impl<'a> Ast<'a> {
    fn new(kind: &'static str, Range { start, end }: Range<usize>) -> Self {
        Ast { kind, fields: Vec::new(), start, end, prelude: None, children: None }
    }

    /// Adds a field, unless its value is `None`.
    fn field(mut self, name: &'static str, value: impl Into<Json>) -> Self {
        self.fields.reserve_exact(1);
        self.fields.extend(Some((name, value.into())).filter(|(_, value)| !value.is_null()));
        self
    }

    fn with(self, children: impl IntoIterator<Item = Ast<'a>, IntoIter: 'a>) -> Self {
        Ast { children: Some(Box::new(children.into_iter())), ..self }
    }

    /// `locate` gives the line and column of an offset.
    fn write(
        self,
        locate: &mut impl FnMut(usize) -> (usize, usize),
        out: &mut impl Write,
    ) -> io::Result<()> {
        let Ast { kind, fields, start, end, prelude, children } = self;
        write!(out, r#"{{"type":"{kind}""#)?;
        for (name, value) in fields {
            write!(out, r#","{name}":"#)?;
            serde_json::to_writer(&mut *out, &value)?;
        }
        let (line, column) = locate(start);
        write!(out, r#","start":{start},"end":{end},"line":{line},"column":{column}"#)?;
        if let Some(prelude) = prelude {
            out.write_all(br#","prelude":"#)?;
            prelude.write(locate, out)?;
        }
        if let Some(children) = children {
            out.write_all(br#","children":["#)?;
            for (index, child) in children.enumerate() {
                out.write_all(if index == 0 { b"" } else { b"," })?;
                child.write(locate, out)?;
            }
            out.write_all(b"]")?;
        }
        out.write_all(b"}")
    }
}

/// One token, as the JSON that `cssopt inspect tokens` prints.
#[cfg(feature = "cli")]
pub(crate) fn write_token(token: &Token, out: &mut impl Write) -> io::Result<()> {
    self::token(token).write(&mut |_| (token.line(), token.column()), out)
}

fn token<'a>(token: &Token) -> Ast<'a> {
    let number = token.number().map(|number| match number as i64 {
        whole if whole as f64 == number && whole.unsigned_abs() < 1 << 53 => Json::from(whole),
        _ => Json::from(number),
    });
    let mut ast = Ast::new(token.kind().name(), token.range()).field("raw", token.raw());
    ast.fields.push(("value", number.unwrap_or_else(|| token.value().into())));
    ast.field("unit", token.unit())
        .field("integer", token.digits().map(|_| token.is_integer()))
        .field("id", (token.kind() == TokenKind::Hash).then(|| token.is_id()))
}

fn raw<'a>(source: &str, range: Range<usize>) -> Ast<'a> {
    Ast::new("raw", range.clone()).field("raw", &source[range])
}

fn node<'a>(source: &'a str, node: Node<'a>) -> Ast<'a> {
    let (range, body) = (node.range(), node.body_range());
    let values = || values_in(source, body.clone());
    let (ast, prelude) = match node.kind() {
        NodeKind::Raw => return raw(source, range),
        NodeKind::Comment => {
            let comment = values_in(source, range.clone());
            return comment.first().map_or_else(|| raw(source, range), |it| token(it.token()));
        }
        NodeKind::Declaration => {
            let ast = Ast::new("declaration", range).field("name", node.name());
            let ast = ast.field("value", node.body()).field("important", node.is_important());
            return ast.with(components(source, values()));
        }
        NodeKind::Rule if node.is_keyframe() => {
            (Ast::new("rule", range), value(source, body.clone(), values()))
        }
        NodeKind::Rule => (Ast::new("rule", range), selector::list(source, body.clone(), values())),
        NodeKind::AtRule => {
            let is_media = node.at_rule_kind() == Some(AtRuleKind::Media);
            let prelude =
                if is_media { media::list } else { value }(source, body.clone(), values());
            (Ast::new("at-rule", range).field("name", node.name()), prelude)
        }
    };
    let children = node.block_range().map(|_| node.children().map(|it| self::node(source, it)));
    children.into_iter().fold(Ast { prelude: Some(prelude.into()), ..ast }, Ast::with)
}

fn value<'a>(source: &'a str, range: Range<usize>, values: Vec<ComponentValue<'a>>) -> Ast<'a> {
    Ast::new("value", range.clone()).field("raw", &source[range]).with(components(source, values))
}

fn components<'a>(
    source: &'a str,
    values: Vec<ComponentValue<'a>>,
) -> Box<dyn Iterator<Item = Ast<'a>> + 'a> {
    use TokenKind::*;
    let component = move |value: ComponentValue<'a>| {
        let kind = match value.kind() {
            Whitespace | ByteOrderMark => return None,
            BadString | BadUrl | CloseParen | CloseBracket | CloseBrace => {
                return Some(raw(source, value.range()));
            }
            Function => "function",
            OpenParen => "parentheses",
            OpenBracket => "brackets",
            OpenBrace => "braces",
            _ => return Some(token(value.token())),
        };
        let ast = Ast::new(kind, value.range()).field("name", value.token().value());
        Some(ast.with(components(source, value.into_children())))
    };
    Box::new(values.into_iter().filter_map(component))
}

/// Values without whitespace and comments.
type Run<'v, 'a> = [&'v ComponentValue<'a>];

/// The members of a comma-separated list, each with its range. An empty one lies at its comma or `end`.
fn members<'v, 'a>(
    values: &'v [ComponentValue<'a>],
    end: usize,
) -> impl Iterator<Item = (Vec<&'v ComponentValue<'a>>, Range<usize>)> {
    let is_comma = |value: &ComponentValue| value.kind() == TokenKind::Comma;
    let ends =
        values.iter().filter(move |it| is_comma(it)).map(|comma| comma.range().start).chain([end]);
    let member = |(values, end)| {
        let run = significant(values);
        let range = extent(&run).unwrap_or(end..end);
        (run, range)
    };
    values.split(is_comma).zip(ends).map(member)
}

fn extent(run: &Run) -> Option<Range<usize>> {
    Some(run.first()?.range().start..run.last()?.range().end)
}
