//! Whether an `@import` or `@namespace` counts where it stands.
//!
//! The order is `@layer` statements, imports, namespaces, and then all else. A rule that a browser
//! drops takes no place in it, so the import in `::-moz-selection{}@import "a";` counts outside Firefox.

use rustc_hash::FxHashSet;

use super::{Grammar, Truth, is_forgiving};
use crate::knowledge::{
    Feature, Support, Targets, at_rule_support, pseudo_class_support, pseudo_element_support,
};
use crate::model::{Argument, ComplexSelector, Kind, Part, Pseudo, RuleHead, strip_vendor_prefix};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Layers,
    Imports,
    Namespaces,
    Rules,
}

/// Reads the top-level rules of a stylesheet in turn, as several browsers do.
pub(crate) struct RuleOrder<'a> {
    browsers: &'a Targets,
    /// The stages that the browsers may be in, in order.
    stages: Vec<Stage>,
    prefixes: FxHashSet<String>,
}

impl<'a> RuleOrder<'a> {
    pub fn new(browsers: &'a Targets) -> Self {
        RuleOrder { browsers, stages: vec![Stage::Layers], prefixes: FxHashSet::default() }
    }

    /// Whether no later `@import` or `@namespace` counts in any of the browsers.
    pub fn is_over(&self) -> bool {
        self.stages == [Stage::Rules]
    }

    /// Whether the browsers keep the next rule.
    pub fn read(&mut self, head: &RuleHead) -> Truth {
        let after = |stage: Stage| match head {
            RuleHead::Import(_) => (stage <= Stage::Imports).then_some(Stage::Imports),
            RuleHead::Namespace(_) => (stage <= Stage::Namespaces).then_some(Stage::Namespaces),
            RuleHead::LayerStatement(_) if stage == Stage::Layers => Some(stage),
            _ => Some(Stage::Rules),
        };
        let in_place = match self.stages.iter().filter_map(|&stage| after(stage)).count() {
            0 => Truth::No,
            count if count == self.stages.len() => Truth::Yes,
            _ => Truth::Unknown,
        };
        let valid = self.accepts(head);
        let if_valid = self.stages.iter().map(|&stage| after(stage).unwrap_or(stage));
        let if_invalid = self.stages.iter().copied().filter(|_| valid != Truth::Yes);
        self.stages = if_valid.filter(|_| valid != Truth::No).chain(if_invalid).collect();
        self.stages.sort_unstable();
        self.stages.dedup();
        if let (RuleHead::Namespace(namespace), false) = (head, in_place == Truth::No) {
            self.prefixes.extend(namespace.prefix.clone());
        }
        valid.and(in_place)
    }

    fn accepts(&self, head: &RuleHead) -> Truth {
        let knows = |name| at_rule_support(name).map_or(Truth::No, |it| self.supports(it));
        match head {
            RuleHead::Malformed => Truth::No,
            RuleHead::Import(_) | RuleHead::Namespace(_) => Truth::Yes,
            RuleHead::LayerStatement(_) => knows("layer"),
            RuleHead::Style(list) => self.accepts_list(list, false),
            RuleHead::Scope(list) => knows("scope").and(self.accepts_list(list, true)),
            RuleHead::At { name, is_checked: true } => knows(name),
            RuleHead::At { name, .. } => knows(name).and(Truth::Unknown),
        }
    }

    fn supports(&self, support: Support) -> Truth {
        match support {
            _ if self.browsers.all_accept(support) => Truth::Yes,
            _ if self.browsers.none_accepts(support) => Truth::No,
            _ => Truth::Unknown,
        }
    }

    fn accepts_list(&self, list: &[ComplexSelector], is_relative: bool) -> Truth {
        let is_chromium = *self.browsers == Targets::newest_chromium();
        let grammar = Grammar { is_chromium, declares: &|prefix| self.prefixes.contains(prefix) };
        if !list.iter().all(|parts| grammar.accepts(parts, is_relative)) {
            Truth::No
        } else if is_chromium {
            Truth::Yes
        } else {
            self.knows_each_part(list)
        }
    }

    fn knows_each_part(&self, list: &[ComplexSelector]) -> Truth {
        let parts = list.iter().flat_map(|parts| (0..parts.len()).map(move |at| &parts[at..]));
        parts.fold(Truth::Yes, |all, rest| {
            all.and(match rest {
                [part @ Part::PseudoClass(pseudo), ..] | [part @ Part::PseudoElement(pseudo)] => {
                    self.knows_pseudo(part, pseudo)
                }
                // Browsers differ on what may follow a pseudo-element.
                [part @ Part::PseudoElement(pseudo), ..] => {
                    self.knows_pseudo(part, pseudo).and(Truth::Unknown)
                }
                [Part::Attribute(attribute), ..] if attribute.flag == Some('s') => {
                    self.supports(Feature::CaseSensitiveAttribute.support())
                }
                [Part::Parent, ..] => self.supports(Feature::Nesting.support()),
                _ => Truth::Yes,
            })
        })
    }

    fn knows_pseudo(&self, part: &Part, pseudo: &Pseudo) -> Truth {
        let (name, is_function) = (pseudo.plain_name(), pseudo.argument.is_some());
        let support = match part {
            // Any such name is valid, even in a browser that gives it no meaning.
            Part::PseudoElement(_) if name.starts_with("-webkit-") && !is_function => {
                pseudo_element_support("-webkit-", false)
            }
            Part::PseudoElement(_) => pseudo_element_support(&name, is_function),
            _ => pseudo_class_support(&name, is_function),
        };
        let Some(support) = support else {
            // The tables do not list all that vendors have.
            return if strip_vendor_prefix(&name).is_some() { Truth::Unknown } else { Truth::No };
        };
        self.supports(support).and(match pseudo.argument.as_deref() {
            _ if is_forgiving(pseudo) => Truth::Yes,
            Some(Argument::Tokens(tokens)) => match &tokens[..] {
                [only] if only.kind == Kind::Ident => Truth::Yes,
                _ => Truth::Unknown,
            },
            _ => self.knows_each_part(part.inner_selectors()),
        })
    }
}
