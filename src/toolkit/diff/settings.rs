//! What a declaration sets, longhand by longhand, wherever it stands.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::names::{Condition, ConditionSets, Conditions, Name, Names};
use crate::knowledge::match_value;
use crate::knowledge::shorthands::{Words, expand, initial, is_css_wide, words_to_string};
use crate::model::escapes::unescape;
use crate::model::{Declaration, DeclarationKind, Footprint, PropertyId, Scope, Validity};
use crate::passes::{Context, declare};
use crate::syntax::{split_words, tokenize};

/// Starts the value of a longhand whose shorthand could not be taken apart. No real value starts so.
pub(super) const UNKNOWN_SHARE: &str = ";";

/// What a setting competes with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Longhand,
    /// A declaration whose importance is not known, or not what it seems.
    Unranked,
    /// A rule such as `@font-face`, which competes with its like.
    Definition,
    /// Text that was not read, or an `@import`. It competes with everything.
    Barrier,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Setting {
    pub role: Role,
    /// The longhand, as it is reported.
    pub property: Name,
    /// A later setting of the same slot replaces an earlier one.
    pub slot: Name,
    pub value: Name,
    pub important: bool,
    pub footprint: Footprint,
    /// Which browsers apply it.
    pub conditions: Conditions,
    /// The text of the declaration or rule that it is part of.
    pub origin: Name,
}

#[derive(Default)]
pub(super) struct Settings {
    pub all: Vec<Setting>,
    by_declaration: FxHashMap<(Name, Scope), Range<usize>>,
    /// The shortest spelling of each value that a shorthand gave a longhand.
    spellings: FxHashMap<(PropertyId, Scope, String), Name>,
}

impl Settings {
    /// The indexes in `all` of what the declaration sets.
    pub fn of(
        &mut self,
        declaration: &Declaration,
        names: &mut Names,
        sets: &mut ConditionSets,
        context: &Context,
    ) -> Range<usize> {
        let origin = names.of(&declaration.text);
        if let Some(known) = self.by_declaration.get(&(origin, declaration.scope)) {
            return known.clone();
        }
        let start = self.all.len();
        let whole = whole_setting(declaration, origin, names, sets);
        match declaration.property().map(standing_for) {
            Some(property) => {
                self.add_longhands(property, declaration, whole, names, sets, context)
            }
            None if declaration.kind == DeclarationKind::Comment => {}
            None => self.all.push(whole),
        }
        self.by_declaration.insert((origin, declaration.scope), start..self.all.len());
        start..self.all.len()
    }

    fn add_longhands(
        &mut self,
        property: PropertyId,
        declaration: &Declaration,
        whole: Setting,
        names: &mut Names,
        sets: &mut ConditionSets,
        context: &Context,
    ) {
        let is_own = declaration.property() == Some(property);
        let is_read =
            is_own && declaration.validity != Validity::Unproven && !declaration.substituted;
        let words = is_read.then(|| split_words(declaration.value())).flatten();
        let expanded = words.as_ref().and_then(|words| Some((words, take_apart(property, words)?)));
        // Where the parts are not known, each longhand stands for its share of the whole text.
        let unknown_share =
            names.of(&[UNKNOWN_SHARE, declaration.name(), ":", declaration.value()].concat());
        let (footprint, mut longhands) = (property.footprint(), Vec::new());
        list_longhands(property, &mut longhands);
        let mut untold = footprint.touches;
        for longhand in longhands {
            let is_whole = is_own && longhand == property;
            let value = match &expanded {
                _ if is_whole && declaration.value() != "initial" => whole.value,
                Some((words, values)) => {
                    let words = share_of(longhand, words, values);
                    self.spelling(longhand, &words, declaration.scope, names, context)
                }
                None => unknown_share,
            };
            let (own, name) = (longhand.footprint(), names.of(longhand.name()));
            let is_sure =
                longhand == property || (own.sets != 0 && own.sets & !footprint.sets == 0);
            let doubt = (!is_sure).then_some(Condition::IsLonghandOf(property));
            let conditions = sets.with(whole.conditions, doubt);
            untold &= !(own.touches | own.sets);
            let setting =
                Setting { property: name, slot: name, value, footprint: own, conditions, ..whole };
            self.all.push(setting);
        }
        if untold != 0 {
            let footprint = Footprint { sets: 0, touches: untold, ..footprint };
            // What it touches beyond its longhands, it can only reset.
            let is_reset = expanded.is_some_and(|(words, _)| !is_css_wide(words));
            let value = if is_reset { Name::EMPTY } else { unknown_share };
            self.all.push(Setting { footprint, value, ..whole });
        }
    }

    fn spelling(
        &mut self,
        longhand: PropertyId,
        words: &[&str],
        scope: Scope,
        names: &mut Names,
        context: &Context,
    ) -> Name {
        let key = (longhand, scope, words_to_string(words));
        *self.spellings.entry(key).or_insert_with_key(|(_, _, value)| {
            names.of(declare(longhand.name(), value, scope, context).value())
        })
    }
}

/// The declaration as one setting.
fn whole_setting(
    declaration: &Declaration,
    origin: Name,
    names: &mut Names,
    sets: &mut ConditionSets,
) -> Setting {
    // Browsers ignore these in a keyframe, but not all of them and not always.
    let is_doubtful = declaration.scope == Scope::Keyframe
        && (declaration.important
            || declaration.property().map(|it| it.alias_of().unwrap_or(it))
                == Some(PropertyId::ANIMATION));
    let is_accepted = declaration.validity == Validity::Supported && !is_doubtful;
    let doubt = (!is_accepted).then_some(Condition::AcceptsDeclaration(origin));
    let property = match declaration.kind {
        DeclarationKind::Custom => names.of(&unescape(declaration.name())),
        _ => names.of(declaration.name()),
    };
    Setting {
        role: match declaration.kind {
            DeclarationKind::Verbatim => Role::Barrier,
            _ if declaration.colon == 0 || (is_doubtful && declaration.important) => Role::Unranked,
            _ => Role::Longhand,
        },
        property,
        slot: property,
        value: names.of(declaration.value()),
        important: declaration.important,
        footprint: declaration.footprint,
        conditions: sets.with(Conditions::NONE, doubt),
        origin,
    }
}

/// As [`expand`], also with a system color such as `ButtonText`, which only the grammar tells from a keyword.
pub(super) fn take_apart<'a>(
    property: PropertyId,
    words: &[&'a str],
) -> Option<Vec<(PropertyId, Words<'a>)>> {
    const STAND_IN: &str = "#010203ff";
    expand(property, words).or_else(|| {
        let value = words_to_string(words);
        let mut tokens = tokenize(&value);
        match_value(property, &mut tokens);
        let color = tokens.iter().position(|it| it.role == crate::model::Role::Color)?;
        let mut plain = Words::from_slice(words);
        if tokens.len() != words.len() || words.contains(&STAND_IN) {
            return None;
        }
        plain[color] = STAND_IN;
        let mut longhands = expand(property, &plain)?;
        let parts = longhands.iter_mut().flat_map(|(_, value)| value.iter_mut());
        parts.filter(|word| **word == STAND_IN).for_each(|word| *word = words[color]);
        Some(longhands)
    })
}

/// `overflow-wrap` for `word-wrap`, which writes just the same. A vendor's alias stands for itself.
fn standing_for(property: PropertyId) -> PropertyId {
    let sets = property.footprint().sets;
    property.alias_of().filter(|it| sets != 0 && it.footprint().sets == sets).unwrap_or(property)
}

/// All that it sets or resets in some browser, down to those that are no shorthands.
fn list_longhands(property: PropertyId, list: &mut Vec<PropertyId>) {
    if property.longhands().is_empty() && !list.contains(&property) {
        list.push(property);
    }
    for &part in property.longhands().iter().chain(property.reset_longhands()) {
        list_longhands(part, list);
    }
}

/// The value that a shorthand gives a longhand, even one that it can only reset.
pub(super) fn share_of<'a>(
    longhand: PropertyId,
    whole: &[&'a str],
    expanded: &[(PropertyId, Words<'a>)],
) -> Words<'a> {
    match expanded.iter().find(|(other, _)| *other == longhand) {
        Some((_, value)) => value.clone(),
        None if is_css_wide(whole) && whole != ["initial"] => whole.into(),
        None => initial(longhand),
    }
}
