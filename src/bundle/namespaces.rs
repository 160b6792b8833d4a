//! Checks that the `@namespace` rules of all files can hold for the whole bundle.
//!
//! Each holds for its own file alone. In a bundle it must change the meaning of no other file.

use std::ops::Range;

use cssparser::Token as Lexeme;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::outline::{Namespace, PartKind};
use super::{Note, Sheet};
use crate::syntax::Lexer;

/// The rules to put at the top of the bundle, each as a sheet and a span of it.
pub(super) fn shared(sheets: &[Sheet]) -> Result<Vec<(usize, Range<usize>)>, Note> {
    let refuse = |sheet: usize, namespace: &Namespace, other: &Sheet| Note {
        sheet,
        at: namespace.span.start,
        topic: None,
        message: format!(
            "in a bundle this @namespace would also change the selectors of {}; \
             give it a prefix that no other file uses",
            other.name
        ),
    };
    let with_rules = sheets.iter().enumerate().filter(|(_, sheet)| {
        sheet
            .outline
            .parts
            .iter()
            .any(|part| matches!(part.kind, PartKind::Rules | PartKind::Doubtful))
    });
    let mut shared: IndexMap<&str, (usize, &Namespace)> = IndexMap::new();
    for (index, sheet) in with_rules.clone() {
        for (prefix, namespace) in in_force(sheet) {
            let (first_sheet, first) = *shared.entry(prefix).or_insert((index, namespace));
            if first.url != namespace.url {
                return Err(refuse(index, namespace, &sheets[first_sheet]));
            }
        }
    }
    for (_, sheet) in with_rules.filter(|_| !shared.is_empty()) {
        let (own, used) = (in_force(sheet), prefixes_used(&sheet.text));
        let is_captured = |prefix: &str| used.contains(prefix) && !own.contains_key(prefix);
        if let Some((_, &(index, namespace))) =
            shared.iter().find(|(prefix, _)| is_captured(prefix))
        {
            return Err(refuse(index, namespace, sheet));
        }
    }
    Ok(shared.into_values().map(|(sheet, namespace)| (sheet, namespace.span.clone())).collect())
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
