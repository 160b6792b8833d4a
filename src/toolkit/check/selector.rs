//! Checks the selectors of a style rule or a keyframe.

use super::Checker;
use crate::cascade::{Fault, Grammar, Judged};
use crate::diagnostic::Code;
use crate::knowledge::hacks::is_selector_hack;
use crate::knowledge::{
    Feature, Support, is_unproven_pseudo, pseudo_class_names, pseudo_class_support,
    pseudo_element_names, pseudo_element_support,
};
use crate::model::{Argument, AtRuleKind, Kind, Part, Pseudo, Token};
use crate::syntax::{ProblemKind, parse_selector_list, tokenize};
use crate::toolkit::suggest::{hint, quoted};
use crate::toolkit::{Node, NodeKind};

/// `from`, `to`, a percentage, or a percentage of a named range.
pub(crate) fn is_keyframe_selector(tokens: &[Token]) -> bool {
    match tokens {
        [word] if word.is_keyword("from") || word.is_keyword("to") => true,
        [offset] => {
            offset.kind == Kind::Percentage
                && offset.approximate().is_some_and(|it| (0.0..=100.0).contains(&it))
        }
        [range, offset] => range.kind == Kind::Ident && offset.kind == Kind::Percentage,
        _ => false,
    }
}

impl<'a> Checker<'a> {
    pub(super) fn rule(&mut self, node: Node<'a>) {
        let tokens = tokenize(node.body());
        let list = tokens.split(|token| token.kind == Kind::Comma);
        if node.is_keyframe() {
            for wrong in list.filter(|selector| !is_keyframe_selector(selector)) {
                let message = "a keyframe is `from`, `to` or a percentage from 0% to 100%";
                self.error(Code::InvalidSelector.into(), self.place(node, wrong), message.into());
            }
            return;
        }
        let is_nested = node.ancestors().any(|around| around.kind() == NodeKind::Rule);
        if is_nested {
            self.require(node, node.range().start, Feature::Nesting.support(), "nesting");
        }
        let is_relative =
            is_nested || node.ancestors().any(|it| it.at_rule_kind() == Some(AtRuleKind::Scope));
        if is_selector_hack(&tokens) {
            return;
        }
        let namespaces = std::mem::take(&mut self.namespaces);
        let grammar =
            Grammar { is_chromium: false, declares: &|prefix| namespaces.contains(prefix) };
        for tokens in list {
            let at = self.place(node, tokens);
            match parse_selector_list(tokens).as_deref() {
                Some([parts]) if parts.iter().any(|part| part.contains(&is_vendors)) => {}
                Some([parts]) => {
                    grammar.judge_parts(parts, is_relative, &mut |it| self.part(node, at, it))
                }
                _ => self.error(
                    Code::InvalidSelector.into(),
                    at,
                    ProblemKind::BadSelector.message().into(),
                ),
            }
        }
        self.namespaces = namespaces;
    }

    /// Reports a part of the selector at `selector_at`.
    fn part(
        &mut self,
        node: Node,
        selector_at: usize,
        Judged { part, fault, is_forgiven }: Judged,
    ) {
        let culprit = match fault {
            Some(Fault::After(element)) => Some(element),
            _ => part.pseudo(),
        };
        let at = culprit.and_then(|pseudo| self.pseudo_place(pseudo)).unwrap_or(selector_at);
        let shown = culprit.map_or_else(|| "a combinator".into(), |it| quoted(&spelling(it)));
        let message = match (part.pseudo().and_then(complaint_about_name), fault) {
            (Some(message), _) => message,
            // `::v-deep .a` is reported for its name.
            (_, Some(Fault::After(element))) if complaint_about_name(element).is_some() => return,
            (_, Some(Fault::After(_))) => {
                "only a pseudo-class or pseudo-element can follow a pseudo-element".into()
            }
            (_, Some(Fault::LeadingCombinator)) => {
                "only a nested selector can start with a combinator".into()
            }
            (_, Some(Fault::UndeclaredPrefix(prefix))) => {
                format!("no @namespace declares {}", quoted(prefix))
            }
            (_, Some(Fault::Misplaced)) => format!("the function around it does not take {shown}"),
            (_, Some(Fault::BadArgument)) => format!("{shown} does not take this argument"),
            (_, Some(Fault::NotInChromium) | None) => {
                if let Some((support, what)) = self.targets.and_then(|_| requirement(part)) {
                    self.require(node, at, support, what);
                }
                return;
            }
        };
        let topic = culprit.map_or(Code::InvalidSelector.into(), |it| {
            Code::InvalidSelector.about(&it.plain_name())
        });
        let report = if is_forgiven { Self::warn } else { Self::error };
        report(self, topic, at, message);
    }

    fn pseudo_place(&self, pseudo: &Pseudo) -> Option<usize> {
        let name =
            crate::toolkit::offset_in(self.source, &[Token::new(Kind::Ident, &*pseudo.name)])?;
        Some(name.saturating_sub(colons(pseudo).len()))
    }
}

fn colons(pseudo: &Pseudo) -> &'static str {
    if pseudo.single_colon { ":" } else { "::" }
}

/// `:hover`, `::part()`.
fn spelling(pseudo: &Pseudo) -> String {
    [colons(pseudo), &pseudo.plain_name(), if pseudo.argument.is_some() { "()" } else { "" }]
        .concat()
}

fn support_of(name: &str, single_colon: bool, is_function: bool) -> Option<Support> {
    let look_up = if single_colon { pseudo_class_support } else { pseudo_element_support };
    look_up(name, is_function)
}

/// The message for a name that no standard or browser has in this form.
fn complaint_about_name(pseudo: &Pseudo) -> Option<String> {
    let (name, is_class, is_function) =
        (pseudo.plain_name(), pseudo.single_colon, pseudo.argument.is_some());
    let is_known = |is_class, is_function| support_of(&name, is_class, is_function).is_some();
    if is_known(is_class, is_function) || is_unproven_pseudo(&spelling(pseudo)) {
        return None;
    }
    let hint = match is_class {
        _ if is_known(is_class, true) => "; it needs an argument".into(),
        _ if is_known(is_class, false) => "; it takes no argument".into(),
        true if is_known(false, is_function) => format!("; did you mean `::{name}`?"),
        false if is_known(true, is_function) => format!("; did you mean `:{name}`?"),
        true => hint(&name, ":", pseudo_class_names()),
        false => hint(&name, "::", pseudo_element_names()),
    };
    let noun = if is_class { "pseudo-class" } else { "pseudo-element" };
    Some(format!("unknown {noun} {}{hint}", quoted(&spelling(pseudo))))
}

/// Who accepts a valid part, and what a message calls it.
fn requirement(part: &Part) -> Option<(Support, String)> {
    if let Part::Attribute(attribute) = part {
        let feature = match attribute.flag? {
            'i' => Feature::CaseInsensitiveAttribute,
            _ => Feature::CaseSensitiveAttribute,
        };
        return Some((feature.support(), "this attribute flag".into()));
    }
    let (pseudo, inner) = (part.pseudo()?, part.inner_selectors());
    let (name, shown) = (pseudo.plain_name(), quoted(&spelling(pseudo)));
    Some(match pseudo.argument.as_deref() {
        Some(Argument::Nth { .. }) if !inner.is_empty() => {
            (Feature::NthChildOf.support(), format!("`of` in {shown}"))
        }
        _ if name == "not" && inner.len() > 1 => {
            (Feature::NotSelectorList.support(), format!("a list in {shown}"))
        }
        argument => (support_of(&name, pseudo.single_colon, argument.is_some())?, shown),
    })
}

fn is_vendors(part: &Part) -> bool {
    part.pseudo().is_some_and(|pseudo| pseudo.name.starts_with('-'))
}
