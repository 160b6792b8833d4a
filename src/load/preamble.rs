//! The start of a stylesheet, up to the first rule after which no `@import` or `@namespace` counts.

use crate::cascade::{RuleOrder, Truth};
use std::sync::Arc;

use crate::knowledge::Targets;
use crate::model::{Import, ImportConditions, Namespace, RuleHead};
use crate::syntax::{Contents, Item, Protection, Scanner, parse_rule_head, rejection_of_selectors};

/// An `@import` that counts in some browser.
#[derive(Clone)]
pub(crate) struct ImportRule {
    /// The offset of its `@`.
    pub at: usize,
    pub import: Import,
    /// A `cssopt-ignore` comment asks for it to stay an import.
    pub is_protected: bool,
    /// The selector lists before it that only some browsers accept, and ignore it after:
    /// `::-moz-selection` in `::-moz-selection{}@import "a";`.
    unless_selectors: Vec<Arc<str>>,
    /// An at-rule before it does the same. No condition can test for that.
    pub follows_doubtful_at_rule: bool,
}

impl ImportRule {
    /// The conditions under which its rules apply, once they stand in its place.
    pub fn inlined_conditions(&self) -> ImportConditions {
        let mut conditions = self.import.conditions.clone();
        self.unless_selectors
            .iter()
            .for_each(|list| conditions.require(rejection_of_selectors(list)));
        conditions
    }
}

/// After this many, a further selector list is treated like an at-rule, to bound the conditions.
const MOST_SELECTOR_TESTS: usize = 16;

#[derive(Default)]
pub(crate) struct Preamble {
    pub imports: Vec<ImportRule>,
    /// Those that count in some browser, each with the offset of its `@`.
    pub namespaces: Vec<(usize, Namespace)>,
    /// The offset of each rule, and whether browsers keep it.
    kept: Vec<(usize, Truth)>,
    /// The text goes on past it, so that no import which is appended would count.
    pub is_over: bool,
}

impl Preamble {
    /// Nesting past the limit ends it. The compiler reports that.
    pub fn of(text: &str, browsers: &Targets) -> Preamble {
        let (mut scanner, mut order) =
            (Scanner::new(text, Contents::Rules), RuleOrder::new(browsers));
        let mut preamble = Preamble::default();
        let mut protection = Protection::default();
        let (mut unless_selectors, mut has_doubtful_at_rule) = (Vec::new(), false);
        while !order.is_over()
            && let Ok(Some(item)) = scanner.next_item()
        {
            if let Item::Comment(span) = &item {
                protection.pass_comment(&text[span.clone()]);
                continue;
            }
            let is_protected = protection.pass_item();
            let (at, head) = (item.start(), parse_rule_head(text, &item));
            let kept = order.read(&head);
            preamble.kept.push((at, kept));
            match (head, &item) {
                _ if kept == Truth::No => {}
                (RuleHead::Import(import), _) => preamble.imports.push(ImportRule {
                    at,
                    import,
                    is_protected,
                    unless_selectors: unless_selectors.clone(),
                    follows_doubtful_at_rule: has_doubtful_at_rule,
                }),
                (RuleHead::Namespace(namespace), _) => preamble.namespaces.push((at, namespace)),
                (RuleHead::LayerStatement(_), _) if preamble.imports.is_empty() => {}
                (_, Item::Rule { prelude }) if unless_selectors.len() < MOST_SELECTOR_TESTS => {
                    unless_selectors.push(text[prelude.clone()].into())
                }
                _ => has_doubtful_at_rule = true,
            }
            if scanner.depth() > 0 && !order.is_over() && scanner.skip_block().is_err() {
                break;
            }
        }
        Preamble { is_over: order.is_over(), ..preamble }
    }

    /// Whether browsers keep the top-level rule at `offset`. `None` for one after the preamble.
    pub fn keeps(&self, offset: usize) -> Option<Truth> {
        let found = self.kept.binary_search_by_key(&offset, |&(at, _)| at);
        found.ok().map(|index| self.kept[index].1)
    }

    /// Whether the `@import` or `@namespace` at `offset` counts in some browser.
    pub fn counts(&self, offset: usize) -> bool {
        self.keeps(offset).is_some_and(|kept| kept != Truth::No)
    }

    /// The index of the import at `offset`, if it counts.
    pub fn import_at(&self, offset: usize) -> Option<usize> {
        self.imports.binary_search_by_key(&offset, |rule| rule.at).ok()
    }

    /// The namespace that is declared at `offset`, if it counts.
    pub fn namespace_at(&self, offset: usize) -> Option<&Namespace> {
        let found = self.namespaces.binary_search_by_key(&offset, |&(at, _)| at);
        found.ok().map(|index| &self.namespaces[index].1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn import_after(head: &str) -> Truth {
        let preamble = Preamble::of(&format!("{head}@import 'a';"), &Targets::newest());
        preamble.keeps(head.len()).unwrap_or(Truth::No)
    }

    #[test]
    fn only_a_rule_that_browsers_keep_ends_the_imports() {
        for head in ["", "@unknown{}", "a:unknown{}", "@layer a;", "@import a;@layer a;", "x|a{}"] {
            assert_eq!(import_after(head), Truth::Yes, "{head}");
        }
        for head in ["a{}", ":is(:unknown){}", "@import 'b';@layer a;", "@namespace 'a';"] {
            assert_eq!(import_after(head), Truth::No, "{head}");
        }
        for head in ["::-moz-selection{}", "@-moz-keyframes a{}"] {
            assert_eq!(import_after(head), Truth::Unknown, "{head}");
        }
    }
}
