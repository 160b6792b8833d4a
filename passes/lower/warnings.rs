//! One warning for each feature that a target lacks and that lowering leaves as it is.
//!
//! There is none where the author has seen to it: with a vendor prefix, a fallback or `@supports`.

use rustc_hash::FxHashSet;

use super::colors::lacking_color;
use crate::diagnostic::Code;
use crate::knowledge::{
    Feature, Match, Support, Targets, at_rule_support, match_value, media_feature_support,
    pseudo_class_support, pseudo_element_support,
};
use crate::model::{
    AtRule, AtRuleKind, Condition, Declaration, DeclarationKind, Declarations, Kind, ParsedPrelude,
    Part, PropertyId, Rule, Stylesheet, Test, Token, Validity, lowercase,
};
use crate::passes::Notice;
use crate::syntax::tokenize;

pub(super) struct Warnings<'a> {
    targets: &'a Targets,
    named: FxHashSet<String>,
    notices: Vec<Notice>,
    seen_declarations: FxHashSet<u32>,
    seen_selectors: FxHashSet<u32>,
}

impl<'a> Warnings<'a> {
    pub fn new(targets: &'a Targets) -> Self {
        let (named, notices, seen_declarations, seen_selectors) = Default::default();
        Warnings { targets, named, notices, seen_declarations, seen_selectors }
    }

    pub fn into_notices(mut self) -> Vec<Notice> {
        self.notices.sort_by_key(|notice| notice.at);
        self.notices
    }

    /// Warns if a target is not among `support`, unless the feature has had its warning.
    pub fn lacks(&mut self, at: u32, feature: &str, support: Support) {
        if self.targets.all_accept(support) || !self.named.insert(feature.to_owned()) {
            return;
        }
        let browsers = self.targets.lacking(support).join(", ");
        let message = format!("{feature} cannot be lowered for {browsers}");
        // The first thing that the description quotes names the feature.
        let topic = Code::NotLowered.about(feature.split('`').nth(1).unwrap_or(feature));
        self.notices.push(Notice { topic, at: at as usize, message: message.into() });
    }

    pub fn look_at(&mut self, sheet: &Stylesheet) {
        self.rules(&sheet.rules, sheet);
    }

    fn rules(&mut self, rules: &[Rule], sheet: &Stylesheet) {
        for rule in rules {
            match rule {
                Rule::At(rule) if rule.kind == AtRuleKind::Supports => continue,
                Rule::At(rule) => self.at_rule(rule),
                Rule::Style(rule) => {
                    for placed in &rule.selectors {
                        let selector = &sheet.selectors[placed.id];
                        if selector.validity == Validity::Valid
                            && self.seen_selectors.insert(placed.id.0)
                        {
                            self.selector(&selector.parts().unwrap_or_default(), placed.at);
                        }
                    }
                    self.block(&rule.declarations, sheet);
                }
                Rule::Declarations(block) => self.block(block, sheet),
                Rule::Text(..) => {}
            }
            self.rules(rule.children(), sheet);
        }
    }

    /// Whether the name has a prefix, or gets one.
    fn is_prefixed(&self, name: &str) -> bool {
        name.trim_start_matches([':', '@']).starts_with('-')
            || self.targets.prefixes_for(name).next().is_some()
    }

    fn named(&mut self, at: u32, name: &str, support: Option<Support>) {
        if let Some(support) = support.filter(|it| it.is_anywhere() && !self.is_prefixed(name)) {
            self.lacks(at, &format!("`{name}`"), support);
        }
    }

    fn at_rule(&mut self, rule: &AtRule) {
        self.named(rule.at, &format!("@{}", rule.name), at_rule_support(&rule.name));
        let ParsedPrelude::Media(list) = rule.prelude.parsed() else { return };
        for condition in list.iter().filter_map(|entry| entry.query.as_ref()?.condition.as_ref()) {
            condition.walk(&mut |part| self.media(part, rule.at));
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
            Condition::Test(Test::Feature(test)) => {
                // Each of these two is written beside the other, as its fallback.
                if test.feature != "resolution" && !test.feature.ends_with("pixel-ratio") {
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
                    Some('i') => {
                        self.lacks(at, "`[a=b i]`", Feature::CaseInsensitiveAttribute.support())
                    }
                    Some(_) => {
                        self.lacks(at, "`[a=b s]`", Feature::CaseSensitiveAttribute.support())
                    }
                    None => {}
                }
            }
            let Some(pseudo) = part.pseudo() else { continue };
            let (name, is_call) = (pseudo.plain_name(), pseudo.argument.is_some());
            let (colons, support) = match part {
                Part::PseudoClass(_) => (":", pseudo_class_support(&name, is_call)),
                _ => ("::", pseudo_element_support(&name, is_call)),
            };
            self.named(at, &format!("{colons}{name}{}", if is_call { "()" } else { "" }), support);
            match (&*name, part.inner_selectors()) {
                (_, []) => {}
                ("not", [only]) if only.len() == 1 => {}
                ("not", _) => {
                    self.lacks(at, "`:not()` with a list", Feature::NotSelectorList.support())
                }
                ("nth-child" | "nth-last-child", _) => {
                    self.lacks(at, "`:nth-child(… of …)`", Feature::NthChildOf.support())
                }
                _ => {}
            }
            part.inner_selectors().iter().for_each(|inner| self.selector(inner, at));
        }
    }

    fn block(&mut self, block: &Declarations, sheet: &Stylesheet) {
        let mut previous = "";
        for placed in block {
            let declaration = &sheet.declarations[placed.id];
            let has_fallback =
                std::mem::replace(&mut previous, declaration.name()) == declaration.name();
            if !has_fallback
                && !declaration.vendor_specific
                && self.seen_declarations.insert(placed.id.0)
            {
                self.declaration(declaration, placed.at);
            }
        }
    }

    fn declaration(&mut self, declaration: &Declaration, at: u32) {
        let is_custom = declaration.kind == DeclarationKind::Custom;
        if is_custom || declaration.substituted {
            let support = Feature::CustomProperties.support();
            self.lacks(at, "`var()`", support);
            self.colors(&tokenize(declaration.value()), at);
        }
        let Some(property) = declaration.property() else { return };
        if declaration.validity != Validity::Valid || self.is_prefixed(property.name()) {
            return;
        }
        if !self.targets.all_accept(property.support()) {
            return self.named(at, property.name(), Some(property.support()));
        }
        let mut tokens = tokenize(declaration.value());
        let is_prefixed = |token: &Token| self.is_prefixed(&token.text) || token.is_keyword("flex");
        if declaration.substituted
            || tokens.iter().any(|it| it.contains(&is_prefixed))
            || self.colors(&tokens, at)
        {
            return;
        }
        let alone = tokens
            .iter()
            .find_map(|token| Some((token, self.lacking(property, &mut [token.clone()])?)));
        let (feature, support) = match alone {
            Some((token, support)) => (describe(property, token), Some(support)),
            None => {
                (format!("this form of `{}`", property.name()), self.lacking(property, &mut tokens))
            }
        };
        support.into_iter().for_each(|support| self.lacks(at, &feature, support));
    }

    fn lacking(&self, property: PropertyId, tokens: &mut [Token]) -> Option<Support> {
        match match_value(property, tokens) {
            Match::Valid(support) if !self.targets.all_accept(support) => Some(support),
            _ => None,
        }
    }

    /// Returns whether a target lacks one of the colors among `tokens`.
    fn colors(&mut self, tokens: &[Token], at: u32) -> bool {
        let mut is_found = false;
        for token in tokens.iter().filter(|token| token.kind == Kind::Function) {
            let name = lowercase(token.name());
            // With `var()` inside, the function is judged by a plain use of it.
            let sample = match &*name {
                "color-mix" => "color-mix(in srgb,red,red)".to_owned(),
                "color" => "color(srgb 0 0 0)".to_owned(),
                _ if token.children.first().is_some_and(|it| it.is_keyword("from")) => {
                    "rgb(from red r g b)".to_owned()
                }
                name => format!("{name}(0 0% 0%)").replace("lch(0 0% 0%)", "lch(0 0 0)"),
            };
            let support = lacking_color(token, self.targets)
                .or_else(|| lacking_color(tokenize(&sample).first()?, self.targets));
            if let Some(support) = support {
                self.lacks(
                    at,
                    &format!("`{name}()` outside sRGB or with a variable part"),
                    support,
                );
            }
            is_found |= support.is_some() || self.colors(&token.children, at);
        }
        is_found
    }
}

/// The feature that a lone value stands for.
fn describe(property: PropertyId, token: &Token) -> String {
    match token.kind {
        Kind::Function => format!("this use of `{}()`", lowercase(token.name())),
        Kind::Dimension => format!("the unit `{}`", token.digits_and_unit().1),
        Kind::Ident => format!("`{}:{}`", property.name(), token.text),
        _ => format!("this form of `{}`", property.name()),
    }
}
