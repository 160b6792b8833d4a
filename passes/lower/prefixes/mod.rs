//! Adds the vendor prefixes that the targets need, as Autoprefixer does.
//!
//! A prefixed twin goes before its standard form, and none is added where the author wrote one.

mod conditions;
mod flexbox;
mod properties;
mod selectors;
mod values;

use rustc_hash::{FxHashMap, FxHashSet};

use super::rewrite::declare_like;
use crate::knowledge::Vendor;
use crate::knowledge::match_value;
use crate::model::{
    AtRule, AtRuleKind, Declaration, DeclarationId, DeclarationKind, Declarations, Kind, Placed,
    Role, Rule, Scope, Selector, StyleRule, Stylesheet, Table, Token,
};
use crate::passes::Context;
use crate::passes::declarations::transition_lists::TransitionLists;
use crate::syntax::{tokenize, tokens_to_string};

pub(super) fn add_prefixes(sheet: &mut Stylesheet, context: &Context) {
    let Stylesheet { rules, declarations, selectors } = sheet;
    let transitions = TransitionLists::of(declarations);
    Prefixer { declarations, selectors, context, transitions, known: FxHashMap::default() }
        .rules(rules, None);
}

struct Prefixer<'a> {
    declarations: &'a mut Table<Declaration>,
    selectors: &'a mut Table<Selector>,
    context: &'a Context<'a>,
    transitions: TransitionLists,
    /// What stands for a declaration: its twins, then itself.
    known: FxHashMap<(DeclarationId, Option<Vendor>), Vec<DeclarationId>>,
}

impl Prefixer<'_> {
    /// `only` is the one vendor whose browsers read these rules.
    fn rules(&mut self, rules: &mut Vec<Rule>, only: Option<Vendor>) {
        let written: FxHashSet<_> = (rules.iter())
            .filter_map(|rule| match rule {
                Rule::At(rule) if rule.name.starts_with('-') => {
                    Some((rule.name.clone(), rule.prelude.clone()))
                }
                _ => None,
            })
            .collect();
        for rule in std::mem::replace(rules, Vec::with_capacity(rules.len())) {
            let twins = match &rule {
                Rule::Style(rule) => selectors::twins(rule, rules, self.selectors, self.context),
                Rule::At(rule) => self.at_rule_twins(rule, |twin| {
                    written.contains(&(twin.into(), rule.prelude.clone()))
                }),
                _ => Vec::new(),
            };
            for mut rule in twins.into_iter().chain([rule]) {
                self.inside(&mut rule, only);
                rules.push(rule);
            }
        }
    }

    fn at_rule_twins(&self, rule: &AtRule, is_written: impl Fn(&str) -> bool) -> Vec<Rule> {
        let prefixes = self.context.targets().prefixes_for(&format!("@{}", rule.name));
        (prefixes.map(|prefix| format!("{}{}", prefix.vendor.prefix(), rule.name)))
            .filter(|name| rule.body.is_some() && !is_written(name))
            .map(|name| Rule::At(Box::new(AtRule { name: name.into(), ..rule.clone() })))
            .collect()
    }

    fn inside(&mut self, rule: &mut Rule, only: Option<Vendor>) {
        let own = match rule {
            Rule::Style(StyleRule { selectors, .. }) => {
                selectors.iter().find_map(|it| selectors::sole_vendor(&self.selectors[it.id]))
            }
            Rule::At(rule) => {
                conditions::prefix_condition(rule, self.context);
                Vendor::split(&rule.name)
                    .filter(|_| rule.kind == AtRuleKind::Keyframes)
                    .map(|it| it.0)
            }
            _ => None,
        };
        if let Some(block) = rule.declarations_mut() {
            self.block(block, only.or(own));
        }
        if let Some(children) = rule.children_mut().filter(|children| !children.is_empty()) {
            self.rules(children, only.or(own));
        }
    }

    fn block(&mut self, block: &mut Declarations, only: Option<Vendor>) {
        let written = std::mem::take(block);
        let prefixed: Vec<_> = written
            .iter()
            .map(|it| it.id)
            .filter(|&id| self.declarations[id].vendor_specific)
            .take(256)
            .collect();
        for placed in written {
            let table = &mut *self.declarations;
            let all = self.known.entry((placed.id, only)).or_insert_with(|| {
                let twins = twins(&table[placed.id], only, self.context);
                let own = properties::with_prefixed_transitions(
                    &table[placed.id],
                    only,
                    &self.transitions,
                    self.context,
                );
                let mut ids: Vec<_> = twins.into_iter().map(|twin| table.intern(twin)).collect();
                ids.push(own.map_or(placed.id, |own| table.intern(own)));
                ids
            });
            let is_written = |id: DeclarationId| {
                let twin = &table[id];
                prefixed.iter().any(|&other| {
                    other == id
                        || (twin.name().starts_with('-') && table[other].name() == twin.name())
                })
            };
            let new = all.iter().filter(|&&id| Some(&id) == all.last() || !is_written(id));
            block.extend(new.map(|&id| Placed { id, at: placed.at }));
        }
    }
}

/// The value without comments, and with its keywords in lowercase and without escapes.
fn with_plain_keywords(declaration: &Declaration) -> Vec<Token<'_>> {
    let mut tokens = tokenize(declaration.value());
    tokens.retain(|token| token.kind != Kind::Comment);
    if let Some(property) = declaration.property() {
        match_value(property, &mut tokens);
    }
    for token in tokens.iter_mut().filter(|it| it.kind == Kind::Ident && it.role == Role::Keyword) {
        token.text = token.lowercase_name().into_owned().into();
    }
    tokens
}

/// The prefixed forms of a declaration: those with another name, then those with another value.
fn twins(declaration: &Declaration, only: Option<Vendor>, context: &Context) -> Vec<Declaration> {
    let is_property =
        matches!(declaration.kind, DeclarationKind::Property(_) | DeclarationKind::Other)
            && matches!(declaration.scope, Scope::Style | Scope::Keyframe);
    if !is_property || declaration.name().starts_with('-') {
        return Vec::new();
    }
    let tokens = with_plain_keywords(declaration);
    let (name, value, targets) =
        (declaration.name(), &*tokens_to_string(&tokens), context.targets());
    let is_wanted = |vendor: Vendor| only.is_none_or(|only| only == vendor);
    let mut pairs = Vec::new();
    for prefix in targets.prefixes_for(name).filter(|prefix| is_wanted(prefix.vendor)) {
        for (twin, value) in properties::prefixed(declaration, &tokens, prefix, targets) {
            pairs.push((
                twin,
                values::prefixed(name, &value, prefix.vendor, targets).unwrap_or(value),
            ));
        }
    }
    // `values::prefixed` tokenizes the value again.
    drop(tokens);
    if name == "display" {
        let values = flexbox::displays(value, targets).filter(|&(vendor, _)| is_wanted(vendor));
        pairs.extend(values.map(|(_, value)| (name.to_owned(), value.to_owned())));
    }
    for vendor in Vendor::ALL.into_iter().filter(|&vendor| is_wanted(vendor)) {
        pairs.extend(
            values::prefixed(name, value, vendor, targets).map(|value| (name.to_owned(), value)),
        );
    }
    pairs.dedup();
    pairs.iter().map(|(name, value)| declare_like(declaration, name, value, context)).collect()
}
