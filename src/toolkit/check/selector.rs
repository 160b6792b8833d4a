//! Checks the selectors of a style rule or a keyframe.

use super::Checker;
use crate::cascade::{has_bad_argument, is_forgiving};
use crate::diagnostic::{Code, Topic};
use crate::knowledge::hacks::is_selector_hack;
use crate::knowledge::{
    Feature, pseudo_class_names, pseudo_class_support, pseudo_element_names, pseudo_element_support,
};
use crate::model::escapes::unescape;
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

/// One selector of a list.
#[derive(Clone, Copy)]
struct Site<'a> {
    node: Node<'a>,
    at: usize,
    /// Inside `:is()` or `:where()`, where a fault costs only that member.
    is_forgiven: bool,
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
        if is_selector_hack(&tokenize(node.body())) {
            return;
        }
        for tokens in list {
            let site = Site { node, at: self.place(node, tokens), is_forgiven: false };
            match parse_selector_list(tokens).as_deref() {
                Some([parts]) if parts.iter().any(|part| part.contains(&is_vendors)) => {}
                Some([parts]) => self.selector(site, parts, is_relative),
                _ => self.reject(site, site.at, ProblemKind::BadSelector.message().into()),
            }
        }
    }

    fn reject(&mut self, site: Site, at: usize, message: String) {
        self.reject_as(Code::InvalidSelector.into(), site, at, message);
    }

    fn reject_as(&mut self, topic: Topic, site: Site, at: usize, message: String) {
        let report = if site.is_forgiven { Self::warn } else { Self::error };
        report(self, topic, at, message);
    }

    fn selector(&mut self, site: Site, parts: &[Part], is_relative: bool) {
        if !is_relative && parts.first().is_some_and(Part::is_combinator) {
            self.reject(site, site.at, "only a nested selector can start with a combinator".into());
        }
        let mut tail = parts.iter().skip_while(|part| !matches!(part, Part::PseudoElement(_)));
        if let Some(element) = tail.next().and_then(Part::pseudo)
            && pseudo_element_support(&element.plain_name(), element.argument.is_some()).is_some()
            && tail.any(|part| part.pseudo().is_none())
        {
            let message = "only a pseudo-class or pseudo-element can follow a pseudo-element";
            self.reject(site, self.pseudo_place(site, element), message.into());
        }
        for part in parts {
            match part {
                Part::Namespace(prefix)
                    if !matches!(&**prefix, "" | "*")
                        && !self.namespaces.contains(&*unescape(prefix)) =>
                {
                    self.reject(
                        site,
                        site.at,
                        format!("no @namespace declares {}", quoted(prefix)),
                    );
                }
                Part::Attribute(attribute) if attribute.flag.is_some() => {
                    let is_insensitive = attribute.flag == Some('i');
                    let feature = match is_insensitive {
                        true => Feature::CaseInsensitiveAttribute,
                        false => Feature::CaseSensitiveAttribute,
                    };
                    self.require(site.node, site.at, feature.support(), "this attribute flag");
                }
                Part::PseudoClass(pseudo) | Part::PseudoElement(pseudo) => {
                    self.pseudo(site, part, pseudo)
                }
                _ => {}
            }
        }
    }

    fn pseudo_place(&self, site: Site, pseudo: &Pseudo) -> usize {
        let name =
            crate::toolkit::offset_in(self.source, &[Token::new(Kind::Ident, &*pseudo.name)]);
        name.map_or(site.at, |name| name.saturating_sub(2 - usize::from(pseudo.single_colon)))
    }

    fn pseudo(&mut self, site: Site, part: &Part, pseudo: &Pseudo) {
        let (name, at) = (pseudo.plain_name(), self.pseudo_place(site, pseudo));
        let (as_class, as_element) = (pseudo_class_support, pseudo_element_support);
        let (colons, noun, [own, other]) = match pseudo.single_colon {
            true => (":", "pseudo-class", [as_class, as_element]),
            false => ("::", "pseudo-element", [as_element, as_class]),
        };
        let is_function = pseudo.argument.is_some();
        let shown = quoted(&format!("{colons}{name}{}", if is_function { "()" } else { "" }));
        let Some(support) = own(&name, is_function) else {
            let hint = match pseudo.single_colon {
                _ if own(&name, true).is_some() => "; it needs an argument".into(),
                _ if own(&name, false).is_some() => "; it takes no argument".into(),
                true if other(&name, is_function).is_some() => {
                    format!("; did you mean `::{name}`?")
                }
                false if other(&name, is_function).is_some() => {
                    format!("; did you mean `:{name}`?")
                }
                true => hint(&name, colons, pseudo_class_names()),
                false => hint(&name, colons, pseudo_element_names()),
            };
            return self.reject_as(
                Code::InvalidSelector.about(&name),
                site,
                at,
                format!("unknown {noun} {shown}{hint}"),
            );
        };
        let inner = part.inner_selectors();
        let is_has = |part: &Part| part.pseudo().is_some_and(|it| it.plain_name() == "has");
        let is_out_of_place = |inner: &Part| {
            matches!(inner, Part::PseudoElement(_)) || (name == "has" && is_has(inner))
        };
        let site = Site { is_forgiven: site.is_forgiven || is_forgiving(pseudo), ..site };
        if has_bad_argument(part) || inner.iter().flatten().any(is_out_of_place) {
            return self.reject_as(
                Code::InvalidSelector.about(&name),
                site,
                at,
                format!("{shown} does not take this argument"),
            );
        }
        let (support, shown) = match pseudo.argument.as_deref() {
            Some(Argument::Nth { .. }) if !inner.is_empty() => {
                (Feature::NthChildOf.support(), format!("`of` in {shown}"))
            }
            _ if name == "not" && inner.len() > 1 => {
                (Feature::NotSelectorList.support(), format!("a list in {shown}"))
            }
            _ => (support, shown),
        };
        self.require(site.node, at, support, shown);
        inner.iter().for_each(|parts| self.selector(site, parts, name == "has"));
    }
}

fn is_vendors(part: &Part) -> bool {
    part.pseudo().is_some_and(|pseudo| pseudo.name.starts_with('-'))
}
