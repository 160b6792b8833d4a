//! Gives short names to the custom properties, keyframes and layers that only a site's CSS mentions.
//!
//! A name is replaced everywhere or nowhere. It stays if it also stands where its meaning is not
//! certain: in a string, in a selector, or for keyframes in a custom property's value.

use std::cmp::Reverse;
use std::ops::Range;

use compact_str::CompactString;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::escapes::unescape;
use crate::model::{AtRuleKind, Kind, lowercase};
use crate::options::Measure;
use crate::syntax::{Contents, Item, Scanner, Spans, is_custom_property};

/// In `animation`, one of these may be a name or not, by its place. Those of CSS itself are never one.
const KEYWORDS: &str = "none auto normal reverse alternate alternate-reverse forwards backwards \
    both running paused infinite linear ease ease-in ease-out ease-in-out step-start step-end \
    initial inherit unset revert revert-layer revert-rule default important";

/// By how common each is in stylesheets.
const LETTERS: &str = "eotarinlcdsmpbghfuxwvykzjq";
const LETTERS_AND_DIGITS: &str = "eotarinlcdsmpbghfuxwvykzjq0123456789";
const ALL_CHARACTERS: &str = "eotarinlcdsmpbghfuxwvykzjq0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const LONGEST_NAME: u32 = 3;

/// Above this many bytes, the schemes are compared by gzip, which is far quicker than brotli.
const LARGEST_FOR_BROTLI: usize = 500_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Space {
    Property,
    Keyframes,
    Layer,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Defines(Space),
    Uses(Space),
    /// The names in this token must stay.
    Unknown,
}

#[derive(Default)]
struct Tally {
    definitions: usize,
    uses: usize,
    /// The rank of the stylesheet and the offset in it.
    first: (usize, usize),
}

/// The names in all of a site's CSS.
#[derive(Default)]
pub(crate) struct Names {
    tallies: FxHashMap<(Space, CompactString), Tally>,
    fixed: FxHashSet<CompactString>,
}

#[derive(Default)]
pub(crate) struct Renaming(FxHashMap<(Space, CompactString), String>);

/// One way to hand out names.
#[derive(Clone, Copy)]
struct Scheme {
    alphabet: &'static str,
    /// The most frequent get the shortest. Otherwise neighbours get names that start alike.
    by_frequency: bool,
    shortest: u32,
}

impl Names {
    /// The result does not depend on the order of calls, but on each stylesheet's `rank`.
    pub fn add(&mut self, css: &str, rank: usize) {
        each_name(css, Contents::Rules, &mut |role, span| {
            let (first, text) = ((rank, span.start), unescape(&css[span]));
            let (Role::Defines(space) | Role::Uses(space)) = role else {
                let is_apart =
                    |it: char| it.is_ascii() && !it.is_alphanumeric() && it != '-' && it != '_';
                return self.fixed.extend(text.split(is_apart).chain([&*text]).map(Into::into));
            };
            let fresh = Tally { first, ..Tally::default() };
            let tally = self.tallies.entry((space, text.into())).or_insert(fresh);
            tally.first = tally.first.min(first);
            let is_definition = matches!(role, Role::Defines(_));
            *if is_definition { &mut tally.definitions } else { &mut tally.uses } += 1;
        });
    }

    /// The renaming that makes `sheets` smallest. `is_taken` says whether anything else has a name.
    pub fn choose(
        &self,
        sheets: &[&str],
        is_taken: &(dyn Fn(&str) -> bool + Sync),
        measure: Measure,
    ) -> Renaming {
        let is_large = sheets.iter().map(|it| it.len()).sum::<usize>() > LARGEST_FOR_BROTLI;
        let measure = if is_large && measure == Measure::Brotli { Measure::Gzip } else { measure };
        let schemes = [
            (ALL_CHARACTERS, true, 1),
            (LETTERS, true, 1),
            (LETTERS_AND_DIGITS, false, 1),
            (LETTERS, false, 2),
            (&LETTERS[..16], false, 2),
        ];
        let measured = schemes.into_par_iter().map(|(alphabet, by_frequency, shortest)| {
            let renaming = self.assign(Scheme { alphabet, by_frequency, shortest }, is_taken);
            let size = |css: &&str| measure.size_of(&renaming.apply(css, false));
            (sheets.iter().map(size).sum::<usize>(), renaming)
        });
        let measured: Vec<_> = measured.collect();
        measured.into_iter().min_by_key(|it| it.0).map(|it| it.1).unwrap_or_default()
    }

    fn assign(&self, scheme: Scheme, is_taken: &dyn Fn(&str) -> bool) -> Renaming {
        let mut renaming = Renaming::default();
        let is_fixed = |name: &str| {
            self.fixed.contains(name)
                || is_taken(name)
                || KEYWORDS.split(' ').any(|keyword| keyword.eq_ignore_ascii_case(name))
        };
        for (space, start) in [(Space::Property, "--"), (Space::Keyframes, ""), (Space::Layer, "")]
        {
            // What is only set or only read is likely shared with something outside the site.
            let is_own = |it: &Tally| it.definitions > 0 && (it.uses > 0 || space == Space::Layer);
            let mut old: Vec<_> = (self.tallies.iter())
                .filter(|(key, tally)| key.0 == space && is_own(tally) && !is_fixed(&key.1))
                .collect();
            old.sort_by_key(|(key, it)| {
                let count = if scheme.by_frequency { it.definitions + it.uses } else { 0 };
                (Reverse(count), it.first, &key.1)
            });
            let mut free = (scheme.names().map(|name| start.to_owned() + &name))
                .filter(|name| !name.starts_with(|it: char| it.is_ascii_digit()))
                .filter(|name| !self.tallies.contains_key(&(space, name.into())) && !is_fixed(name))
                .peekable();
            for (key, _) in old {
                let new = free.next_if(|new| new.len() < key.1.len());
                renaming.0.extend(new.map(|new| (key.clone(), new)));
            }
        }
        renaming
    }
}

impl Scheme {
    fn names(self) -> impl Iterator<Item = String> {
        let (alphabet, radix) = (self.alphabet.as_bytes(), self.alphabet.len());
        (self.shortest..=LONGEST_NAME).flat_map(move |length| {
            (0..radix.pow(length)).map(move |number| {
                let digit = |place| char::from(alphabet[number / radix.pow(place) % radix]);
                (0..length).rev().map(digit).collect()
            })
        })
    }
}

impl Renaming {
    pub fn apply(&self, css: &str, is_attribute: bool) -> String {
        let (mut renamed, mut copied) = (String::new(), 0);
        let contents = if is_attribute { Contents::Declarations } else { Contents::Rules };
        if !self.0.is_empty() {
            each_name(css, contents, &mut |role, span| {
                if let Role::Defines(space) | Role::Uses(space) = role
                    && let Some(new) = self.0.get(&(space, unescape(&css[span.clone()]).into()))
                {
                    renamed.extend([&css[copied..span.start], new]);
                    copied = span.end;
                }
            });
        }
        renamed + &css[copied..]
    }
}

/// What the plain identifiers in a stretch of text are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// Never the name of keyframes or of a layer.
    Value,
    Selector,
    Animation,
    /// A value that may be used anywhere.
    Open,
    /// Text that was not understood.
    Unread,
    Prelude(AtRuleKind),
}

/// Visits the tokens that are or may hold names, in order.
fn each_name(css: &str, contents: Contents, visit: &mut dyn FnMut(Role, Range<usize>)) {
    let mut scanner = Scanner::new(css, contents);
    while let Ok(Some(item)) = scanner.next_item() {
        let (place, span) = match item {
            Item::Rule { prelude } => (Place::Selector, prelude),
            Item::AtRule { kind, prelude, .. } => (Place::Prelude(kind), prelude),
            Item::Garbage(span) => (Place::Unread, span),
            Item::Declaration { span, .. } if scanner.last_has_template() => (Place::Unread, span),
            Item::Declaration { span, name_end, colon } => {
                let name = lowercase(unescape(&css[span.start..name_end]));
                let place = if is_custom_property(&css[span.start..name_end]) {
                    visit(Role::Defines(Space::Property), span.start..name_end);
                    Place::Open
                } else if name.ends_with("animation") || name.ends_with("animation-name") {
                    Place::Animation
                } else if matches!(&*name, "initial-value" | "result") {
                    Place::Open
                } else {
                    Place::Value
                };
                (place, colon..span.end)
            }
            Item::Comment(_) | Item::Close(_) => continue,
        };
        let mut functions = Vec::new();
        for (kind, token) in Spans::new(&css[span.clone()]) {
            let token = span.start + token.start..span.start + token.end;
            let text = &css[token.clone()];
            match kind {
                Some(Kind::Ident) => {
                    let role = role_of(place, unescape(text).starts_with("--"), &functions);
                    role.into_iter().for_each(|role| visit(role, token.clone()));
                }
                Some(Kind::String) => visit(Role::Unknown, token),
                Some(Kind::Function | Kind::Parentheses | Kind::Brackets | Kind::Braces) => {
                    functions.push(text);
                    if text.starts_with("--") {
                        visit(Role::Unknown, token);
                    }
                }
                Some(Kind::StrayClose) => drop(functions.pop()),
                _ => {}
            }
        }
    }
}

/// The role of an identifier inside `functions`, each of which ends in its bracket.
fn role_of(place: Place, is_dashed: bool, functions: &[&str]) -> Option<Role> {
    let is_only_in = |name: &str| functions.iter().all(|it| it.eq_ignore_ascii_case(name));
    Some(match place {
        Place::Unread => Role::Unknown,
        Place::Selector | Place::Prelude(AtRuleKind::Scope) if is_dashed => Role::Unknown,
        Place::Prelude(AtRuleKind::Property) if is_dashed => Role::Defines(Space::Property),
        _ if is_dashed => Role::Uses(Space::Property),
        Place::Animation if is_only_in("var(") => Role::Uses(Space::Keyframes),
        Place::Animation | Place::Open => Role::Unknown,
        Place::Prelude(AtRuleKind::Keyframes) => Role::Defines(Space::Keyframes),
        Place::Prelude(AtRuleKind::Layer) => Role::Defines(Space::Layer),
        Place::Prelude(AtRuleKind::Import) if !functions.is_empty() && is_only_in("layer(") => {
            Role::Defines(Space::Layer)
        }
        Place::Value | Place::Selector | Place::Prelude(_) => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shortened(css: &str) -> String {
        let mut names = Names::default();
        names.add(css, 0);
        names.choose(&[css], &|name| name.contains("taken"), Measure::Raw).apply(css, false)
    }

    #[test]
    fn renames_each_kind_wherever_it_stands() {
        assert_eq!(
            shortened(
                "@import'a'layer(base.reset);@layer base{.spin{--size:1;transition:--size;\
                 animation:1s var(--size,spin)}}@keyframes spin{}@container style(--\\73ize:1){}"
            ),
            "@import'a'layer(e.o);@layer e{.spin{--e:1;transition:--e;\
             animation:1s var(--e,e)}}@keyframes e{}@container style(--e:1){}"
        );
    }

    #[test]
    fn keeps_a_name_whose_meaning_is_not_certain() {
        for css in [
            "a{--taken:1;top:var(--taken);--unread:1;left:var(--unset)}",
            "[style*='--size:']{--size:1;top:var(--size)}",
            "a{--a:spin;animation:spin,var(--a)}@keyframes spin{}",
            "a{animation:1s reverse}@keyframes reverse{}",
            "a{animation:spin}@keyframes 'spin'{}",
            "a{animation:end steps(2,end)}@keyframes end{}",
        ] {
            assert_eq!(shortened(css), css);
        }
    }

    #[test]
    fn takes_no_name_that_is_in_use() {
        assert_eq!(shortened("a{--size:var(--e);top:var(--size)}"), "a{--o:var(--e);top:var(--o)}");
    }
}
