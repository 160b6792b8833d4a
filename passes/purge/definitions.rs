//! Drops the keyframes, font faces and custom properties that nothing refers to.
//!
//! A reference counts only if its holder stays: in `:root{--a:var(--b);--b:1}` both go.

use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};

use super::composes::Compositions;
use super::rules::is_emptied;
use super::{Ignored, Rejected, Usage};
use crate::model::escapes::{spells, unescape};
use crate::model::{
    AtRule, AtRuleKind, Declaration, DeclarationId, DeclarationKind, Declarations, Fact, Kind,
    ParsedPrelude, PropertyId, Rule, Scope, Stylesheet, Table, Token, walk,
};
use crate::passes::at_rules::import_order::rules_that_order_imports;
use crate::syntax::tokenize;

/// A family of more words than this, without quotes, is never dropped.
const MOST_FAMILY_WORDS: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Name {
    Property(CompactString),
    Animation(CompactString),
    /// In lowercase.
    Font(CompactString),
}

/// Which names are in use, and which others each definition mentions.
#[derive(Clone, Debug, Default)]
pub(crate) struct References {
    used: FxHashSet<Name>,
    mentions: FxHashMap<Name, FxHashSet<Name>>,
    pub(super) compositions: Compositions,
}

impl References {
    pub fn add(&mut self, sheet: &Stylesheet, ignored: &Ignored, usage: &Usage) {
        let declarations = &sheet.declarations;
        let seen = FxHashSet::default();
        Collector { references: self, declarations, ignored, usage, seen }.rules(&sheet.rules);
    }

    pub fn has_compositions(&self) -> bool {
        !self.compositions.is_empty()
    }

    pub fn merge(&mut self, other: References) {
        self.compositions.merge(other.compositions);
        self.used.extend(other.used);
        for (name, mentioned) in other.mentions {
            self.mentions.entry(name).or_default().extend(mentioned);
        }
    }

    /// The names in use, directly or through other definitions.
    pub fn reachable(mut self) -> FxHashSet<Name> {
        let mut pending: Vec<Name> = self.used.iter().cloned().collect();
        while let Some(name) = pending.pop() {
            let mentioned = self.mentions.remove(&name).into_iter().flatten();
            pending.extend(mentioned.filter(|name| self.used.insert(name.clone())));
        }
        self.used
    }

    /// The set that takes what `holder` mentions. Without a holder, a mention is a use.
    fn of(&mut self, holder: Option<&Name>) -> &mut FxHashSet<Name> {
        match holder {
            Some(name) => self.mentions.entry(name.clone()).or_default(),
            None => &mut self.used,
        }
    }
}

struct Collector<'a> {
    references: &'a mut References,
    declarations: &'a Table<Declaration>,
    ignored: &'a Ignored,
    usage: &'a Usage,
    seen: FxHashSet<DeclarationId>,
}

impl Collector<'_> {
    fn rules(&mut self, rules: &[Rule]) {
        for rule in rules {
            match rule {
                Rule::At(at_rule) => {
                    if let Some((name, spelling)) = definition(at_rule, self.declarations) {
                        self.define(&name, &spelling, at_rule.at);
                        walk(rule.children(), &mut |inner| self.held_by(inner, &name));
                        continue;
                    }
                    // A style query names a property, and `@font-feature-values` a family.
                    let names_any = !at_rule.kind.is_group();
                    mention(
                        &tokenize(at_rule.prelude.text()),
                        names_any,
                        &mut self.references.used,
                    );
                }
                Rule::Text(_, text, _) => mention(&tokenize(text), true, &mut self.references.used),
                Rule::Style(_) | Rule::Declarations(_) => {}
            }
            for placed in rule.declarations() {
                let declaration = &self.declarations[placed.id];
                if self.seen.insert(placed.id) || self.ignored.contains(placed.at) {
                    let holder = custom_property(declaration);
                    if let Some(name @ Name::Property(spelling)) = &holder {
                        self.define(name, spelling, placed.at);
                    }
                    mention_value(declaration, self.references.of(holder.as_ref()));
                }
            }
            self.rules(rule.children());
        }
    }

    fn held_by(&mut self, rule: &Rule, holder: &Name) {
        let names = self.references.of(Some(holder));
        if let Rule::Text(_, text, _) = rule {
            mention(&tokenize(text), true, names);
        }
        for placed in rule.declarations() {
            let declaration = &self.declarations[placed.id];
            mention_value(declaration, names);
            // `@property` decides how a property that keyframes set is animated.
            names.extend(custom_property(declaration));
        }
    }

    fn define(&mut self, name: &Name, spelling: &str, at: u32) {
        let is_in_content = match name {
            Name::Font(_) => self.usage.has_font(spelling),
            Name::Property(_) | Name::Animation(_) => self.usage.has_name(spelling),
        };
        if is_in_content || self.usage.keeps_definitions() || self.ignored.contains(at) {
            self.references.used.insert(name.clone());
        }
    }
}

fn custom_property(declaration: &Declaration) -> Option<Name> {
    (declaration.kind == DeclarationKind::Custom
        && matches!(declaration.scope, Scope::Style | Scope::Keyframe))
    .then(|| Name::Property(unescape(declaration.name()).into()))
}

/// The name that an at-rule defines, and that name in the letter case of the source.
fn definition(rule: &AtRule, declarations: &Table<Declaration>) -> Option<(Name, CompactString)> {
    let named = |make: fn(CompactString) -> Name| {
        let ParsedPrelude::Name(name) = rule.prelude.parsed() else { return None };
        Some((make(name.clone()), name.clone()))
    };
    match rule.kind {
        AtRuleKind::Keyframes => named(Name::Animation),
        AtRuleKind::Property => named(Name::Property),
        AtRuleKind::FontFace => {
            let mut families = (rule.body.iter().flatten().flat_map(Rule::declarations))
                .map(|placed| &declarations[placed.id])
                .filter(|it| spells(it.name(), "font-family"));
            let (Some(only), None) = (families.next(), families.next()) else { return None };
            let family = name_of(&tokenize(only.value()))?;
            Some((Name::Font(family.to_lowercase()), family))
        }
        _ => None,
    }
}

/// A string's text, or identifiers with a space between them.
fn name_of(tokens: &[Token]) -> Option<CompactString> {
    match tokens {
        [string] if string.kind == Kind::String => string.string_value().map(Into::into),
        _ => ((1..=MOST_FAMILY_WORDS).contains(&tokens.len())
            && tokens.iter().all(|token| token.kind == Kind::Ident))
        .then(|| tokens.iter().map(Token::name).collect::<Vec<_>>().join(" ").into()),
    }
}

fn mention_value(declaration: &Declaration, names: &mut FxHashSet<Name>) {
    let names_any = declaration.property().is_none_or(PropertyId::may_name_keyframes_or_fonts);
    if names_any || declaration.facts.has(Fact::DashedName) {
        mention(&tokenize(declaration.value()), names_any, names);
    }
}

/// Adds the custom properties among `tokens` and, if `names_any`, what may be animations and fonts.
fn mention(tokens: &[Token], names_any: bool, names: &mut FxHashSet<Name>) {
    for (at, token) in tokens.iter().enumerate() {
        mention(&token.children, names_any, names);
        if token.is_dashed_name() {
            names.insert(Name::Property(token.name().into()));
        }
        if !names_any {
            continue;
        }
        names.extend(name_of(&tokens[at..=at]).map(Name::Animation));
        // A family ends its list entry, but keywords may come before it: `bold large Open Sans`.
        let next = tokens.get(at + 1);
        if token.kind == Kind::String || next.is_none_or(|next| next.kind != Kind::Ident) {
            let starts = (at.saturating_sub(MOST_FAMILY_WORDS)..=at).rev();
            let families = starts.map_while(|start| name_of(&tokens[start..=at]));
            names.extend(families.map(|family| Name::Font(family.to_lowercase())));
        }
    }
}

pub(crate) fn drop_definitions(
    sheet: &mut Stylesheet,
    ignored: &Ignored,
    used: &FxHashSet<Name>,
) -> Vec<Rejected> {
    let count = rules_that_order_imports(sheet);
    let head: Vec<_> = sheet.rules.drain(..count).collect();
    let declarations = &sheet.declarations;
    let mut dropper = Dropper { declarations, ignored, used, rejected: Vec::new() };
    dropper.rules(&mut sheet.rules);
    sheet.rules.splice(..0, head);
    dropper.rejected
}

struct Dropper<'a> {
    declarations: &'a Table<Declaration>,
    ignored: &'a Ignored,
    used: &'a FxHashSet<Name>,
    rejected: Vec<Rejected>,
}

impl Dropper<'_> {
    fn rules(&mut self, rules: &mut Vec<Rule>) {
        rules.retain_mut(|rule| match rule {
            Rule::Style(rule) => {
                self.declarations(&mut rule.declarations);
                self.rules(&mut rule.nested);
                !(rule.declarations.is_empty() && rule.nested.is_empty())
                    || rule.selectors.iter().any(|selector| self.ignored.contains(selector.at))
            }
            Rule::Declarations(declarations) => {
                self.declarations(declarations);
                !declarations.is_empty()
            }
            Rule::At(rule) if rule.kind.is_group() => {
                rule.body.iter_mut().for_each(|body| self.rules(body));
                !is_emptied(rule)
            }
            Rule::At(rule) => match definition(rule, self.declarations) {
                Some((name, spelling)) if !self.used.contains(&name) => {
                    let text = format!("@{} {spelling}", rule.name);
                    self.rejected.push(Rejected::new(text, rule.at));
                    false
                }
                _ => true,
            },
            Rule::Text(..) => true,
        });
    }

    fn declarations(&mut self, declarations: &mut Declarations) {
        declarations.retain(|placed| {
            let declaration = &self.declarations[placed.id];
            let stays = custom_property(declaration).is_none_or(|name| self.used.contains(&name));
            if !stays {
                let text = declaration.name().to_owned();
                self.rejected.push(Rejected::new(text, placed.at));
            }
            stays
        });
    }
}
