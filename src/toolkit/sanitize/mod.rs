//! Makes untrusted CSS safe to embed.
//!
//! No source text reaches the output, except a comment that the policy allows. Each token is decoded,
//! judged and spelled afresh, so what was judged is what a browser reads.

mod builtin;
mod entries;
mod policy;
mod rebuild;
mod spelling;
mod url;

use std::fmt::Write;

pub use policy::Policy;

use super::check::is_keyframe_selector;
use super::parsers::parse_unicode_ranges;
use super::suggest::quoted;
use super::{Node, NodeKind, Stylesheet};
use crate::cascade::has_bad_argument;
use crate::diagnostic::{Code, Diagnostic, Listing, Locator, Severity};
use crate::error::Error;
use crate::knowledge::Targets;
use crate::knowledge::hacks::{is_explorer_mark, split_name_hack, split_value_hack};
use crate::knowledge::{
    is_descriptor_mismatch, is_mismatch, pseudo_class_support, pseudo_element_support,
};
use crate::load::Preamble;
use crate::model::{AtRuleKind, Kind, Part, PropertyId};
use crate::syntax::{
    parse_media_queries, parse_selector_list, selector_to_string, tokenize, tokens_to_string,
};
use rebuild::{TokenContext, rebuild};

/// CSS that holds only what a [`Policy`] allows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sanitized {
    /// The text. It never holds `</`, and leaves no block, string or comment open.
    pub code: String,
    /// Each rule, declaration and comment that was removed, with the reason.
    pub removed: Vec<Diagnostic>,
}

/// Keeps of a stylesheet only what the policy allows and what is understood.
///
/// ```
/// let css = r"p { color: red; background: u\72l(//example.com/spy) }";
/// let sanitized = cssopt::sanitize(css, &cssopt::Policy::default())?;
/// assert_eq!(sanitized.code, "p{color:red}");
/// assert_eq!(sanitized.removed.len(), 1);
/// # Ok::<(), cssopt::Error>(())
/// ```
///
/// # Errors
///
/// If the input is past a limit.
pub fn sanitize(css: &str, policy: &Policy) -> Result<Sanitized, Error> {
    Ok(Sanitizer::run(&Stylesheet::parse(css)?, policy, Holds::Rules))
}

/// As [`sanitize`], for the value of a `style` attribute. The result still needs HTML's escaping,
/// as any attribute's value does.
///
/// # Errors
///
/// If the input is past a limit.
pub fn sanitize_style_attribute(css: &str, policy: &Policy) -> Result<Sanitized, Error> {
    Ok(Sanitizer::run(&Stylesheet::parse_declarations(css)?, policy, Holds::Properties))
}

/// The kept text of a node, or why it goes.
type Verdict<T = String> = Result<T, String>;

/// What a block may hold.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Rules,
    /// Properties, rules and groups of rules.
    Nested,
    Keyframes,
    Properties,
    Descriptors(AtRuleKind),
}

struct Sanitizer<'a> {
    policy: &'a Policy,
    locator: Locator<'a>,
    preamble: Preamble,
    code: String,
    removed: Listing,
}

impl<'a> Sanitizer<'a> {
    fn run(sheet: &'a Stylesheet, policy: &'a Policy, holds: Holds) -> Sanitized {
        let preamble = Preamble::of(sheet.source(), &Targets::newest());
        let (locator, code, removed) =
            (Locator::new(sheet.source()), String::new(), Listing::default());
        let mut sanitizer = Sanitizer { policy, preamble, locator, code, removed };
        sanitizer.list(sheet.children(), holds);
        Sanitized { code: sanitizer.code, removed: sanitizer.removed.finish() }
    }

    fn list(&mut self, nodes: impl Iterator<Item = Node<'a>>, holds: Holds) {
        let mut last_semicolon = None;
        for node in nodes {
            match self.node(node, holds) {
                Ok(()) if node.kind() == NodeKind::Declaration => {
                    last_semicolon = Some(self.code.len());
                }
                Ok(()) => {}
                Err(reason) => {
                    self.removed.push(Severity::Warning, || {
                        let message = format!("removed {}: {reason}", describe(node));
                        self.locator.warning(Code::Removed, node.range().start, message)
                    });
                }
            }
        }
        if last_semicolon == Some(self.code.len()) {
            self.code.pop();
        }
    }

    fn node(&mut self, node: Node<'a>, holds: Holds) -> Verdict<()> {
        let (head, inside) = match node.kind() {
            NodeKind::Comment => (self.comment(node.body())?, None),
            _ if node.is_flawed() => return Err("it has a syntax error".into()),
            NodeKind::Raw => return Err("it is neither a rule nor a declaration".into()),
            NodeKind::Declaration => (self.declaration(node, holds)?, None),
            NodeKind::Rule => match holds {
                Holds::Rules | Holds::Nested => (self.selectors(node.body())?, Some(Holds::Nested)),
                Holds::Keyframes => (self.keyframe(node.body())?, Some(Holds::Properties)),
                _ => return Err(MISPLACED.into()),
            },
            NodeKind::AtRule => self.at_rule(node, holds)?,
        };
        let start = self.code.len();
        self.code.push_str(&head);
        if let Some(inside) = inside {
            self.code.push('{');
            self.list(node.children(), inside);
            let is_empty = self.code.len() == start + head.len() + 1;
            self.code.push('}');
            // An empty layer still takes its place in the order.
            if is_empty && node.at_rule_kind() != Some(AtRuleKind::Layer) {
                self.code.truncate(start);
            }
        }
        Ok(())
    }

    fn comment(&self, text: &str) -> Verdict {
        let is_risky = |it: char| {
            matches!(it, '<' | '\\' | '&') || (it.is_control() && !it.is_ascii_whitespace())
        };
        if !self.policy.allows_comments() {
            Err("the policy allows no comments".into())
        } else if !text[2..].ends_with("*/") {
            Err("it is not closed".into())
        } else if text.contains(is_risky) || text.contains("]]>") {
            Err("it could be read as markup or as a hack".into())
        } else if text.contains("sourceMappingURL") || text.contains("sourceURL") {
            Err("it names a file for the browser's tools to load".into())
        } else {
            Ok(text.into())
        }
    }

    fn declaration(&self, node: Node, holds: Holds) -> Verdict {
        let full_name = node.plain_name();
        let is_custom = full_name.starts_with("--");
        let (name_hack, name) = split_name_hack(&full_name);
        let (value, value_hack) =
            if is_custom { (node.body(), "") } else { split_value_hack(node.body()) };
        if !matches!((name_hack, value_hack), ("", "")) {
            let is_known =
                (name_hack.is_empty() || is_explorer_mark(name_hack)) && !name.starts_with("--");
            if !self.policy.allows_hacks() || !is_known {
                return Err("it is a hack that the policy does not allow".into());
            }
        }
        let tokens = tokenize(value);
        let rule = node.parent().map(|rule| rule.plain_name()).unwrap_or_default();
        let as_descriptor = match (holds, name) {
            (Holds::Descriptors(AtRuleKind::FontFace), "unicode-range") => {
                return unicode_ranges(value);
            }
            (Holds::Descriptors(AtRuleKind::Property), "initial-value") => Some(false),
            (Holds::Descriptors(_), _) => is_descriptor_mismatch(&rule, name, &tokens),
            _ => None,
        };
        use AtRuleKind::{Page, PageMargin, PositionTry};
        let takes_properties = matches!(
            holds,
            Holds::Nested | Holds::Properties | Holds::Descriptors(Page | PageMargin | PositionTry)
        );
        if as_descriptor.is_none() && !takes_properties {
            return Err(MISPLACED.into());
        }
        if as_descriptor.is_none() && !self.policy.allows_property(name) {
            return Err("the policy does not allow this property".into());
        }
        let context = if is_custom || name == "initial-value" {
            TokenContext::CustomValue
        } else {
            TokenContext::Value
        };
        // Old Internet Explorer reads a string here as a program.
        let is_program = name.ends_with("filter")
            && !is_custom
            && tokens.iter().any(|it| it.kind == Kind::String);
        let is_empty = tokens.is_empty() && !is_custom;
        let rebuilt = tokens_to_string(&rebuild(tokens, context, self.policy)?);
        let mismatches =
            || PropertyId::from_name(name).is_some_and(|it| is_mismatch(it, &tokenize(&rebuilt)));
        if as_descriptor.unwrap_or_else(mismatches) || is_program || is_empty {
            return Err("the value is not valid for it".into());
        }
        let rebuilt = if rebuilt.is_empty() { " " } else { &rebuilt };
        let important = if node.is_important() { "!important" } else { "" };
        Ok(format!("{name_hack}{}:{rebuilt}{value_hack}{important};", spelling::identifier(name)))
    }

    fn selectors(&self, prelude: &str) -> Verdict {
        let text =
            tokens_to_string(&rebuild(tokenize(prelude), TokenContext::Selector, self.policy)?);
        let is_unknown = |part: &Part| {
            part.pseudo().is_some_and(|pseudo| {
                let look_up =
                    if pseudo.single_colon { pseudo_class_support } else { pseudo_element_support };
                let name = pseudo.plain_name();
                (look_up(&name, pseudo.argument.is_some()).is_none() && !name.starts_with('-'))
                    || has_bad_argument(part)
            })
        };
        let respell = |tokens| {
            let parts = parse_selector_list(tokens)?.pop()?;
            (!parts.iter().any(|part| part.contains(&is_unknown)))
                .then(|| selector_to_string(&parts))
        };
        let tokens = tokenize(&text);
        let mut selectors = tokens.split(|it| it.kind == Kind::Comma).map(respell);
        let first = selectors.next().flatten();
        let list =
            first.and_then(|first| selectors.try_fold(first, |list, it| Some(list + "," + &it?)));
        // A custom property starts like `--a:hover`, and in SVG `&#x22` is a quote.
        list.filter(|text| !text.starts_with("--") && !text.contains("&#"))
            .ok_or_else(|| "the selector is not understood".into())
    }

    fn keyframe(&self, prelude: &str) -> Verdict {
        let tokens = rebuild(tokenize(prelude), TokenContext::Value, self.policy)?;
        let is_valid = tokens.split(|token| token.kind == Kind::Comma).all(is_keyframe_selector);
        is_valid.then(|| tokens_to_string(&tokens)).ok_or_else(|| "it is not a keyframe".into())
    }

    fn at_rule(&self, node: Node, around: Holds) -> Verdict<(String, Option<Holds>)> {
        use AtRuleKind::*;
        let name = node.plain_name();
        let kind = AtRuleKind::from_name(&name);
        if !self.policy.allows_at_rule(if kind == PageMargin { "page" } else { &name }) {
            return Err("the policy does not allow this at-rule".into());
        }
        let inside = match (kind, around, node.block_range().is_some()) {
            // One that browsers ignore would count, once the rules before it are removed.
            (Import | Namespace, Holds::Rules, false)
                if self.preamble.counts(node.range().start) =>
            {
                None
            }
            (Layer, Holds::Rules | Holds::Nested, false) => None,
            (Import | Namespace, ..) | (.., false) => return Err(MISPLACED.into()),
            (Scope, Holds::Rules | Holds::Nested, _) => Some(Holds::Nested),
            (_, Holds::Rules | Holds::Nested, _) if kind.is_group() => Some(around),
            (Keyframes, Holds::Rules, _) => Some(Holds::Keyframes),
            (PageMargin, Holds::Descriptors(Page), _) => Some(Holds::Descriptors(kind)),
            (_, Holds::Rules, _) if kind != PageMargin => Some(Holds::Descriptors(kind)),
            _ => return Err(MISPLACED.into()),
        };
        let context = match kind {
            Import | Namespace => TokenContext::Import,
            Scope => TokenContext::Selector,
            Media | Supports | Container | Layer | Page => TokenContext::Condition,
            _ => TokenContext::Value,
        };
        let prelude = tokens_to_string(&rebuild(tokenize(node.body()), context, self.policy)?);
        let tokens = tokenize(&prelude);
        let is_malformed = match kind {
            Media => parse_media_queries(tokens).iter().any(|entry| entry.query.is_none()),
            Import => tokens.first().is_none_or(|address| address.string_value().is_none()),
            _ => prelude.contains("&#"),
        };
        if is_malformed {
            return Err("its prelude is not understood".into());
        }
        let (space, end) =
            (if prelude.is_empty() { "" } else { " " }, if inside.is_some() { "" } else { ";" });
        Ok((format!("@{name}{space}{prelude}{end}"), inside))
    }
}

const MISPLACED: &str = "it cannot stand here";

fn unicode_ranges(value: &str) -> Verdict {
    let mut text = "unicode-range".to_owned();
    let ranges = parse_unicode_ranges(value).ok_or("the value is not valid for it")?;
    for (index, range) in ranges.iter().enumerate() {
        let _ = write!(
            text,
            "{}U+{:X}-{:X}",
            if index == 0 { ':' } else { ',' },
            range.start(),
            range.end()
        );
    }
    Ok(text + ";")
}

fn describe(node: Node) -> String {
    match node.kind() {
        NodeKind::Comment => "a comment".into(),
        NodeKind::Declaration => quoted(&node.plain_name()),
        NodeKind::AtRule => quoted(&format!("@{}", node.plain_name())),
        NodeKind::Rule => format!("the rule {}", quoted(node.body())),
        NodeKind::Raw => quoted(node.body()),
    }
}
