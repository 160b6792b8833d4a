//! The syntax tree as JSON, down to the parts of selectors, values and media queries.

mod media;
mod selector;

use std::ops::Range;

use serde::{Serialize, Serializer};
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
    let whole = 0..css.len();
    let list = |kind, sheet: Stylesheet| {
        Ast::new(kind, whole.clone()).with(sheet.children().map(|it| node(css, it)).collect())
    };
    let sole = |parse: fn(&str) -> Result<Stylesheet, Error>| {
        parse_values(css)?;
        let sheet = parse(css).ok();
        let mut nodes = sheet.iter().flat_map(Stylesheet::children);
        let found = nodes.find(|it| it.kind() != NodeKind::Comment).map(|it| node(css, it));
        Ok::<_, Error>(found.unwrap_or_else(|| raw(css, whole.clone())))
    };
    let mut tree = match entry {
        EntryPoint::Stylesheet => list("stylesheet", Stylesheet::parse(css)?),
        EntryPoint::Declarations => list("declaration-list", Stylesheet::parse_declarations(css)?),
        EntryPoint::Rule => sole(Stylesheet::parse_rule)?,
        EntryPoint::Declaration => sole(Stylesheet::parse_declaration)?,
        EntryPoint::Value => value(css, whole, &parse_values(css)?),
        EntryPoint::Selector => selector::list(css, whole, &parse_values(css)?),
        EntryPoint::Media => media::list(css, whole, &parse_values(css)?),
    };
    tree.locate(&mut Locator::new(css));
    Ok(serde_json::to_string(&tree).map_err(std::io::Error::from)?)
}

/// A node of any type. It prints only the fields that it has.
#[derive(Serialize)]
struct Ast {
    #[serde(rename = "type")]
    kind: &'static str,
    #[serde(flatten, serialize_with = "as_map")]
    fields: Vec<(&'static str, Json)>,
    start: usize,
    end: usize,
    line: usize,
    column: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    prelude: Option<Box<Ast>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    children: Option<Vec<Ast>>,
}

fn as_map<S: Serializer>(fields: &[(&'static str, Json)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(fields.iter().map(|(name, value)| (name, value)))
}

impl Ast {
    fn new(kind: &'static str, Range { start, end }: Range<usize>) -> Ast {
        Ast {
            kind,
            fields: Vec::new(),
            start,
            end,
            line: 0,
            column: 0,
            prelude: None,
            children: None,
        }
    }

    /// Adds a field, unless its value is `None`.
    fn field(mut self, name: &'static str, value: impl Into<Json>) -> Ast {
        self.fields.extend(Some((name, value.into())).filter(|(_, value)| !value.is_null()));
        self
    }

    fn with(self, children: Vec<Ast>) -> Ast {
        Ast { children: Some(children), ..self }
    }

    fn locate(&mut self, locator: &mut Locator) {
        (self.line, self.column) = locator.locate(self.start);
        self.prelude.iter_mut().for_each(|prelude| prelude.locate(locator));
        self.children.iter_mut().flatten().for_each(|child| child.locate(locator));
    }
}

/// One token, as the JSON that `cssopt inspect tokens` prints.
#[cfg(feature = "cli")]
pub(crate) fn token_json(token: &Token) -> impl Serialize {
    Ast { line: token.line(), column: token.column(), ..self::token(token) }
}

fn token(token: &Token) -> Ast {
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

fn raw(source: &str, range: Range<usize>) -> Ast {
    Ast::new("raw", range.clone()).field("raw", &source[range])
}

fn node(source: &str, node: Node) -> Ast {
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
            return ast.with(components(source, &values()));
        }
        NodeKind::Rule if node.is_keyframe() => {
            (Ast::new("rule", range), value(source, body.clone(), &values()))
        }
        NodeKind::Rule => {
            (Ast::new("rule", range), selector::list(source, body.clone(), &values()))
        }
        NodeKind::AtRule => {
            let is_media = node.at_rule_kind() == Some(AtRuleKind::Media);
            let prelude =
                if is_media { media::list } else { value }(source, body.clone(), &values());
            (Ast::new("at-rule", range).field("name", node.name()), prelude)
        }
    };
    let children =
        node.block_range().map(|_| node.children().map(|it| self::node(source, it)).collect());
    Ast { prelude: Some(prelude.into()), children, ..ast }
}

fn value(source: &str, range: Range<usize>, values: &[ComponentValue]) -> Ast {
    Ast::new("value", range.clone()).field("raw", &source[range]).with(components(source, values))
}

fn components(source: &str, values: &[ComponentValue]) -> Vec<Ast> {
    use TokenKind::*;
    let component = |value: &ComponentValue| {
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
        Some(ast.with(components(source, value.children())))
    };
    values.iter().filter_map(component).collect()
}

/// Values without whitespace and comments.
type Run<'v> = [&'v ComponentValue<'v>];

/// The members of a comma-separated list, each with its range. An empty one lies at its comma or `end`.
fn members<'v>(
    values: &'v [ComponentValue<'v>],
    end: usize,
) -> Vec<(Vec<&'v ComponentValue<'v>>, Range<usize>)> {
    let is_comma = |value: &ComponentValue| value.kind() == TokenKind::Comma;
    let ends =
        values.iter().filter(|it| is_comma(it)).map(|comma| comma.range().start).chain([end]);
    let member = |(values, end)| {
        let run = significant(values);
        let range = extent(&run).unwrap_or(end..end);
        (run, range)
    };
    values.split(is_comma).zip(ends).map(member).collect()
}

fn extent(run: &Run) -> Option<Range<usize>> {
    Some(run.first()?.range().start..run.last()?.range().end)
}
