//! Finds the media queries that hold only in other browsers: `(-ms-high-contrast:none)`, `\0screen`.

use crate::cascade::{Environment, Truth, evaluate_media_query};
use crate::knowledge::Targets;
use crate::knowledge::hacks::{has_foreign_escape, is_foreign};
use crate::model::{ListEntry, MediaQuery, MediaQueryList, Test, Token};
use crate::syntax::tokens_to_string;

/// The list without those queries, if it has any. Empty if it has no others.
pub(super) fn without_foreign_queries(list: &MediaQueryList, targets: &Targets) -> Option<String> {
    let is_foreign = |entry: &ListEntry<MediaQuery>| {
        entry
            .query
            .as_ref()
            .is_some_and(|it| evaluate_media_query(it, &AnyDevice(targets)) == Truth::No)
    };
    list.iter().any(is_foreign).then(|| {
        let others = list.iter().filter(|entry| !is_foreign(entry));
        others.map(|entry| tokens_to_string(&entry.tokens)).collect::<Vec<_>>().join(",")
    })
}

/// Any device that runs one of the targets.
///
/// A foreign test counts as false, although browsers take it as unknown. So only the answer `No` is
/// sure: `not (-ms-a)` comes out as `Yes`, and does not match.
struct AnyDevice<'a>(&'a Targets);

impl Environment for AnyDevice<'_> {
    fn test(&self, test: &Test) -> Truth {
        let Test::Feature(test) = test else { return Truth::Unknown };
        let mut ends = test.comparisons.iter().filter_map(|(_, value)| value.last());
        let is_foreign = is_foreign(&test.name.name(), self.0)
            || ends.any(|last| has_foreign_escape(&last.text, self.0));
        if is_foreign { Truth::No } else { Truth::Unknown }
    }

    fn media_type(&self, name: &Token) -> Truth {
        if has_foreign_escape(&name.text, self.0) { Truth::No } else { Truth::Unknown }
    }
}
