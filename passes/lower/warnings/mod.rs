//! One warning for each feature that a target lacks, that lowering leaves as it is, and that shows.
//!
//! There is none where the author has seen to it: with a vendor prefix, a fallback or `@supports`.

mod declarations;

use super::gaps::Gaps;
use super::selectors::{has_nested_not, language_list};
use crate::cascade::Truth;
use crate::knowledge::{
    Feature, Support, at_rule_support, media_feature_support, pseudo_class_support,
    pseudo_element_support,
};
use crate::model::{
    AtRule, AtRuleKind, Condition, MediaQueryList, ParsedPrelude, Part, Rule, Stylesheet, Test,
    Token, Validity,
};
use crate::passes::targets::holds;
use crate::passes::{Context, Notice, Pass};
use crate::syntax::tokenize;

/// Media features that tell of a mode which a browser without the feature does not have.
const MODES: [&str; 4] =
    ["forced-colors", "inverted-colors", "prefers-reduced-transparency", "prefers-reduced-data"];

/// The warnings so far and those for what the stylesheet still holds, in the order of the source.
pub(super) fn find(sheet: &Stylesheet, mut gaps: Gaps, context: &Context) -> Vec<Notice> {
    gaps.rules(&sheet.rules, sheet, context);
    gaps.notices.sort_by_key(|notice| notice.at);
    gaps.notices
}

impl Gaps<'_> {
    fn rules(&mut self, rules: &[Rule], sheet: &Stylesheet, context: &Context) {
        for rule in rules {
            match rule {
                Rule::At(rule) => match rule.prelude.parsed() {
                    // It keeps nothing from an old browser if it starts with `not`, or holds in all.
                    ParsedPrelude::Supports(condition)
                        if matches!(condition, Condition::Not(_))
                            || holds(condition, context) == Truth::Yes => {}
                    _ if rule.kind == AtRuleKind::Supports => continue,
                    _ => self.at_rule(rule),
                },
                Rule::Style(rule) => {
                    for placed in &rule.selectors {
                        let selector = &sheet.selectors[placed.id];
                        if selector.validity != Validity::Supported
                            && self.served_selectors.insert(placed.id)
                        {
                            self.selector(&selector.parts().unwrap_or_default(), placed.at);
                        }
                    }
                    if !rule.nested.is_empty() && !context.runs(Pass::LowerNesting) {
                        let at = rule.selectors.first().map_or(0, |first| first.at);
                        self.lacks(at, "nesting", Feature::RelaxedNesting.support());
                    }
                }
                Rule::Declarations(_) | Rule::Text(..) => {}
            }
            self.block(rule.declarations(), &sheet.declarations);
            self.rules(rule.children(), sheet, context);
        }
    }

    /// For a name as the tables of prefixes spell it. One with a prefix is meant for some browsers only.
    fn named(&mut self, at: u32, name: &str, support: Option<Support>) -> bool {
        let is_prefixed = name.trim_start_matches([':', '@']).starts_with('-');
        support.filter(|it| it.is_anywhere() && !is_prefixed).is_some_and(|it| {
            self.lacks(at, &format!("`{name}`"), self.targets.with_prefixes(it, name))
        })
    }

    fn at_rule(&mut self, rule: &AtRule) {
        let at = rule.at;
        self.named(at, &format!("@{}", rule.name), at_rule_support(&rule.name));
        match rule.prelude.parsed() {
            ParsedPrelude::Media(list) => self.media_list(list, at),
            ParsedPrelude::Import(import) => {
                if import.conditions.layer.is_some() {
                    self.lacks(at, "`layer` in an import", Feature::ImportLayer.support());
                }
                if import.conditions.supports.is_some() {
                    self.lacks(at, "`supports()` in an import", Feature::ImportSupports.support());
                }
                self.media_list(&import.conditions.media, at);
            }
            ParsedPrelude::Container(_)
                if tokenize(rule.prelude.text())
                    .iter()
                    .any(|it| it.contains(&|it| it.is_function("style"))) =>
            {
                self.lacks(at, "`style()` in a container query", Feature::StyleQuery.support());
            }
            _ => {}
        }
    }

    fn media_list(&mut self, list: &MediaQueryList, at: u32) {
        for condition in list.iter().filter_map(|entry| entry.query.as_ref()?.condition.as_ref()) {
            condition.walk(&mut |part| self.media(part, at));
        }
    }

    fn media(&mut self, condition: &Condition, at: u32) {
        match condition {
            Condition::Or(_) | Condition::Not(_) => {
                self.lacks(
                    at,
                    "`or` or `not` inside a media condition",
                    Feature::MediaOr.support(),
                );
            }
            Condition::Test(Test::Feature(test)) if test.name.is_dashed_name() => {
                let name = test.name.name();
                self.warn(at, &name, format!("`({name})` never matches: no `@custom-media` here can be written out for it"));
            }
            Condition::Test(Test::Feature(test)) => {
                let is_off = |value: &[Token]| {
                    value.iter().any(|it| it.is_keyword("none") || it.is_keyword("no-preference"))
                };
                let asks_for_mode = MODES.contains(&&*test.feature)
                    && !test.comparisons.iter().any(|it| is_off(&it.1));
                // Each of these two is written beside the other, as its fallback.
                if test.feature != "resolution"
                    && !test.feature.ends_with("pixel-ratio")
                    && !asks_for_mode
                {
                    let name = test.name.lowercase_name();
                    self.named(at, &name, media_feature_support(&name));
                }
                if test.is_range_form {
                    self.lacks(at, "a media range of this form", Feature::MediaRange.support());
                }
            }
            _ => {}
        }
    }

    fn selector(&mut self, parts: &[Part], at: u32) {
        for part in parts {
            if let Part::Attribute(attribute) = part {
                match attribute.flag {
                    Some('i') => self.lacks(
                        at,
                        "a case-insensitive attribute",
                        Feature::CaseInsensitiveAttribute.support(),
                    ),
                    Some(_) => self.lacks(
                        at,
                        "a case-sensitive attribute",
                        Feature::CaseSensitiveAttribute.support(),
                    ),
                    None => false,
                };
            }
            let Some(pseudo) = part.pseudo() else { continue };
            if pseudo.name.starts_with("--") {
                let name = &pseudo.name;
                self.warn(at, name, format!("`:{name}` voids its rule: no `@custom-selector` here can be written out for it"));
            }
            let (name, is_call) = (pseudo.plain_name(), pseudo.argument.is_some());
            let (colons, support) = match part {
                Part::PseudoClass(_) => (":", pseudo_class_support(&name, is_call)),
                _ => ("::", pseudo_element_support(&name, is_call)),
            };
            self.named(at, &format!("{colons}{name}{}", if is_call { "()" } else { "" }), support);
            // For Firefox, lowering writes `:not(a,b)` as `:not(:is(a,b))`.
            if let ("not", [only]) = (&*name, part.inner_selectors())
                && let [is] = &only[..]
                && is.pseudo().is_some_and(|it| it.plain_name() == "is")
                && !has_nested_not(part)
            {
                self.lacks(at, "`:not()` with a list", Feature::IsSelector.support());
                is.inner_selectors().iter().for_each(|inner| self.selector(inner, at));
                continue;
            }
            let form = match (&*name, part.inner_selectors()) {
                _ if language_list(part).is_some() => {
                    Some(("this form of `:lang()`", Feature::LanguageList))
                }
                (_, []) => None,
                ("not", [only]) if only.len() == 1 && !has_nested_not(part) => None,
                ("not", _) => Some(("`:not()` with a list", Feature::NotSelectorList)),
                ("nth-child" | "nth-last-child", _) => {
                    Some(("`:nth-child(… of …)`", Feature::NthChildOf))
                }
                _ => None,
            };
            if let Some((description, feature)) = form {
                self.lacks(at, description, feature.support());
            }
            part.inner_selectors().iter().for_each(|inner| self.selector(inner, at));
        }
    }
}
