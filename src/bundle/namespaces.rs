//! Decides whether the `@namespace` rules of all files can hold for the whole bundle.
//!
//! Each holds for its own file alone. In a bundle it must change the meaning of no other file.

use std::ops::Range;

use cssparser::Token as Lexeme;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::Sheet;
use super::outline::Namespace;
use crate::syntax::Lexer;

/// The `@namespace` rules of a bundle.
pub(super) struct Namespaces<'a> {
    sheets: &'a [Sheet],
    /// Those that can hold for all sheets. `None` if each sheet needs its own.
    shared: Option<Vec<(usize, Range<usize>)>>,
}

impl<'a> Namespaces<'a> {
    pub fn of(sheets: &'a [Sheet]) -> Self {
        Namespaces { sheets, shared: shared(sheets) }
    }

    pub fn are_none(&self) -> bool {
        self.shared.as_ref().is_some_and(Vec::is_empty)
    }

    /// Whether the rules of two sheets cannot stand in one stylesheet.
    pub fn differ(&self, one: usize, other: usize) -> bool {
        let urls = |sheet: usize| -> IndexMap<_, _> {
            in_force(&self.sheets[sheet])
                .into_iter()
                .map(|(prefix, it)| (prefix, &it.url))
                .collect()
        };
        self.shared.is_none() && one != other && urls(one) != urls(other)
    }

    /// The rules to put before those of `sheet`, each as a sheet and a span of it.
    pub fn rules_for(&self, sheet: Option<usize>) -> Vec<(usize, Range<usize>)> {
        let own = |sheet: usize| {
            in_force(&self.sheets[sheet]).into_values().map(move |it| (sheet, it.span.clone()))
        };
        self.shared.clone().unwrap_or_else(|| sheet.into_iter().flat_map(own).collect())
    }
}

fn shared(sheets: &[Sheet]) -> Option<Vec<(usize, Range<usize>)>> {
    let with_rules = (sheets.iter().enumerate())
        .filter(|(_, sheet)| sheet.outline.parts.iter().any(|part| part.kind.has_rules()));
    let mut shared: IndexMap<&str, (usize, &Namespace)> = IndexMap::new();
    for (index, sheet) in with_rules.clone() {
        for (prefix, namespace) in in_force(sheet) {
            let (_, first) = *shared.entry(prefix).or_insert((index, namespace));
            if first.url != namespace.url {
                return None;
            }
        }
    }
    for (_, sheet) in with_rules.filter(|_| !shared.is_empty()) {
        let (own, used) = (in_force(sheet), prefixes_used(&sheet.text));
        let is_captured = |prefix: &str| used.contains(prefix) && !own.contains_key(prefix);
        if shared.keys().any(|prefix| is_captured(prefix)) {
            return None;
        }
    }
    Some(shared.into_values().map(|(sheet, namespace)| (sheet, namespace.span.clone())).collect())
}

/// The last rule for each prefix.
fn in_force(sheet: &Sheet) -> IndexMap<&str, &Namespace> {
    sheet.outline.namespaces.iter().map(|namespace| (&*namespace.prefix, namespace)).collect()
}

/// Each name before a `|`, and the empty prefix, which every selector uses.
fn prefixes_used(css: &str) -> FxHashSet<String> {
    let (mut lexer, mut used) = (Lexer::new(css), FxHashSet::from_iter([String::new()]));
    let mut last_name = None;
    let mut read = |lexeme: &Lexeme| match lexeme {
        Lexeme::Ident(name) => last_name = Some(name.to_string()),
        Lexeme::Delim('|') => used.extend(last_name.take()),
        Lexeme::Comment(_) => {}
        _ => last_name = None,
    };
    while lexer.next_with(&mut read).is_some() {}
    used
}
