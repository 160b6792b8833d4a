//! Checks the name and the value of a declaration.

use super::Checker;
use crate::diagnostic::Code;
use crate::knowledge::leniency::{Leniency, is_engine_property, leniency};
use crate::knowledge::{
    Feature, Match, Support, descriptor_names, hacks, is_descriptor_mismatch, is_mismatch,
    keywords, match_descriptor, match_value,
};
use crate::model::{AtRuleKind, Kind, PropertyId, Token, strip_vendor_prefix};
use crate::syntax::{ProblemKind, tokenize};
use crate::toolkit::parsers::parse_unicode_ranges;
use crate::toolkit::suggest::{hint, near, quoted};
use crate::toolkit::{Node, NodeId};

/// A block, and a property without its vendor prefix.
pub(super) type Slot = (Option<NodeId>, String);

pub(super) struct Unserved<'a> {
    node: Node<'a>,
    at: usize,
    message: String,
}

fn slot(node: Node) -> Slot {
    let name = node.plain_name();
    (node.parent().map(|it| it.id()), strip_vendor_prefix(&name).unwrap_or(&name).into())
}

impl<'a> Checker<'a> {
    pub(super) fn declaration(&mut self, node: Node<'a>) {
        let (name, value, at) = (node.plain_name(), node.body(), node.range().start);
        if name.starts_with("--") {
            return self.custom_property(node);
        }
        let mut tokens = tokenize(value);
        let is_hack = !hacks::split_name_hack(&name).0.is_empty()
            || !hacks::split_value_hack(value).1.is_empty()
            || hacks::has_control_character(&name)
            || hacks::has_control_escape(&tokens)
            || hacks::is_explorer_syntax(&tokens)
            || hacks::is_hand_cursor(&name, &tokens);
        if is_hack
            || self.value_names.occur_in(value)
            || name.starts_with('-')
            || hacks::is_microsoft_property(&name)
        {
            self.served.extend(self.targets.map(|_| slot(node)));
            return;
        }
        if tokens.is_empty() && name != "initial-value" {
            return self.error(
                ProblemKind::MissingValue.topic(),
                at,
                ProblemKind::MissingValue.message().into(),
            );
        }
        if let Some(colon) = tokens.iter().position(|token| token.kind == Kind::Colon)
            && colon > 1
            && name != "initial-value"
        {
            let at = self.place(node, &tokens[colon - 1..]);
            return self.error(
                ProblemKind::MissingSemicolon.topic(),
                at,
                "a `;` seems to be missing before this".into(),
            );
        }
        let owner =
            node.parent().filter(|it| it.at_rule_kind().is_some_and(|kind| !kind.is_group()));
        if let Some(owner) = owner
            && self.descriptor(node, owner, &mut tokens)
        {
            return;
        }
        let Some(property) = PropertyId::from_name(&name) else {
            if is_engine_property(&name) {
                return;
            }
            let known = PropertyId::all().filter(|it| it.support().is_anywhere());
            let topic = Code::UnknownProperty.about(&name);
            let hint =
                self.would_list(&topic).then(|| hint(&name, "", known.map(PropertyId::name)));
            let message = format!("unknown property {}{}", quoted(&name), hint.unwrap_or_default());
            return self.error(topic, at, message);
        };
        match match_value(property, &mut tokens) {
            Match::Valid(support) | Match::Substituted(support) => {
                // It tokenizes the value again.
                drop(tokens);
                self.require_declaration(node, property.support(), support);
            }
            Match::Unproven if is_mismatch(property, &tokens) => {
                let fits = |tokens: &[Token]| !is_mismatch(property, tokens);
                let is_short = value.len() <= LONGEST_LENIENT_VALUE;
                match is_short.then(|| leniency(&name, &tokens, fits)).flatten() {
                    Some(Leniency::Extension) => {}
                    Some(Leniency::Mistake) => {
                        let message = format!(
                            "{} is not a valid value for `{name}`, although one engine accepts it",
                            quoted(value)
                        );
                        self.warn(
                            Code::InvalidValue.about(&name),
                            node.body_range().start,
                            message,
                        );
                    }
                    None => self.invalid_value(node, &tokens, |it| is_mismatch(property, it)),
                }
            }
            Match::Unproven if self.targets.is_none() => {}
            Match::Unproven if is_vendors(&tokens) => drop(self.served.insert(slot(node))),
            Match::Unproven => {
                self.require_declaration(node, property.support(), property.support())
            }
        }
    }

    fn custom_property(&mut self, node: Node<'a>) {
        let tokens = tokenize(node.body());
        if let Some(bang) = tokens.iter().position(|token| token.is_delim('!')) {
            let message = "a custom property's value cannot hold `!`, except in `!important`";
            self.error(
                Code::InvalidValue.about(&node.plain_name()),
                self.place(node, &tokens[bang..]),
                message.into(),
            );
        }
        self.require(
            node,
            node.range().start,
            Feature::CustomProperties.support(),
            "a custom property",
        );
    }

    /// False if the name is to be checked as a property's instead.
    fn descriptor(&mut self, node: Node<'a>, owner: Node, tokens: &mut [Token]) -> bool {
        let (rule, name) = (owner.plain_name(), node.plain_name());
        let mismatches = |tokens: &[Token]| match (&*rule, &*name) {
            ("font-face", "unicode-range") => Some(parse_unicode_ranges(node.body()).is_none()),
            ("property", "initial-value") => Some(false),
            // Browsers skip the sources that they do not understand.
            ("font-face", "src") => {
                tokens.split(|token| token.kind == Kind::Comma).try_fold(true, |all, source| {
                    Some(all && is_descriptor_mismatch(&rule, &name, source)?)
                })
            }
            // In the standard once, and in Firefox and Safari still.
            ("font-face", "font-variant") => Some(false),
            // Chromium takes the CSS-wide keywords, which are the values of `all`.
            ("page", "size")
                if PropertyId::from_name("all").is_some_and(|all| !is_mismatch(all, tokens)) =>
            {
                Some(false)
            }
            _ => is_descriptor_mismatch(&rule, &name, tokens),
        };
        let takes_properties = matches!(
            owner.at_rule_kind(),
            Some(AtRuleKind::Page | AtRuleKind::PageMargin | AtRuleKind::PositionTry)
        );
        match mismatches(tokens) {
            None if takes_properties => return false,
            None => {
                let known = descriptor_names(&rule).chain(["unicode-range", "initial-value"]);
                let message = format!(
                    "@{rule} has no descriptor {}{}",
                    quoted(&name),
                    hint(&name, "", known)
                );
                self.error(Code::UnknownProperty.about(&name), node.range().start, message);
            }
            Some(true) => self.invalid_value(node, tokens, |it| mismatches(it) != Some(false)),
            Some(false) => {
                if let Some(Match::Valid(support)) = match_descriptor(&rule, &name, tokens) {
                    self.require_declaration(node, Support::EVERYWHERE, support);
                }
            }
        }
        true
    }

    fn invalid_value(
        &mut self,
        node: Node,
        tokens: &[Token],
        mismatches: impl Fn(&[Token]) -> bool,
    ) {
        // `red !ie7`: old Internet Explorer takes any word for `important`.
        if let [value @ .., bang, word] = tokens
            && bang.is_delim('!')
            && word.name().starts_with("ie")
            && !mismatches(value)
        {
            return;
        }
        let mends = |at: usize, kind, text: &str| {
            let mut mended = tokens.to_vec();
            mended[at] = Token { kind, text: text.to_owned().into(), ..mended[at].clone() };
            !mismatches(&mended)
        };
        let advice = |(at, token): (usize, &Token)| {
            let advice = match token.kind {
                Kind::Ident | Kind::Function => {
                    let name = token.name().to_ascii_lowercase();
                    let word = near(&name, keywords().filter(|word| !word.starts_with('-')))
                        .find(|word| mends(at, token.kind, word))?;
                    format!("; did you mean `{word}`?")
                }
                Kind::Number => ["px", "s", "deg"]
                    .iter()
                    .find(|unit| mends(at, Kind::Dimension, &format!("{}{unit}", token.text)))
                    .map(|unit| {
                        format!("; {} needs a unit, such as `{unit}`", quoted(&token.text))
                    })?,
                _ => return None,
            };
            Some((&tokens[at..], advice))
        };
        let is_short = tokens.len() <= MOST_TOKENS_TO_MEND && node.body().len() <= 400;
        let topic = Code::InvalidValue.about(&node.plain_name());
        let advises = is_short && self.would_list(&topic);
        let found = advises.then(|| tokens.iter().enumerate().find_map(advice)).flatten();
        let (culprit, advice) = found.unwrap_or_default();
        let (value, name) = (quoted(node.body()), quoted(&node.plain_name()));
        let message = format!("{value} is not a valid value for {name}{advice}");
        self.error(topic, self.place(node, culprit), message);
    }

    fn require_declaration(&mut self, node: Node<'a>, of_name: Support, of_all: Support) {
        if self.targets.is_none() {
            return;
        }
        let is_prefixed = is_vendors(&tokenize(node.body()));
        let Some(browsers) = self.lacking(node, of_all).filter(|_| !is_prefixed) else {
            self.served.insert(slot(node));
            return;
        };
        let name = quoted(&node.plain_name());
        let (at, what) = match self.lacking(node, of_name) {
            Some(same) if same == browsers => (node.range().start, name),
            _ => (node.body_range().start, format!("{} in {name}", quoted(node.body()))),
        };
        let message = format!("{what} is not supported by {browsers}");
        self.unserved.push(Unserved { node, at, message });
    }

    pub(super) fn report_unserved(&mut self) {
        for Unserved { node, at, message } in std::mem::take(&mut self.unserved) {
            if !self.served.contains(&slot(node)) {
                self.warn(Code::Unsupported.about(&node.plain_name()), at, message);
            }
        }
    }
}

/// In bytes. Asking whether some engine accepts a value copies its tokens.
const LONGEST_LENIENT_VALUE: usize = 16 << 10;

/// Each try at mending a value matches all of it again.
const MOST_TOKENS_TO_MEND: usize = 16;

fn is_vendors(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| token.contains(&|it| strip_vendor_prefix(&it.name()).is_some()))
}
