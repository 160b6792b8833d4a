//! The lists of a stylesheet that pair with a list of transitions by position.
//!
//! In `transition-property:top,left;transition-delay:1s,2s`, an entry added to the first list or
//! dropped from it would give another entry the wrong delay. The two may stand in different rules.

use std::collections::BTreeSet;

use crate::model::{Declaration, PropertyId, Table, strip_vendor_prefix};
use crate::syntax::split_words;

/// A longer period is not worth its bytes for the lists of `transition`, which seldom meet a longhand.
const LONGEST_OPTIONAL_PERIOD: usize = 12;

/// The lengths of the lists that have more than one entry.
#[derive(Default)]
pub(crate) struct TransitionLists {
    /// Of `transition-delay` and the other timings. A lone `var()` may be a list, and counts as 1.
    pub longhands: BTreeSet<usize>,
    shorthands: BTreeSet<usize>,
}

impl TransitionLists {
    pub fn of(declarations: &Table<Declaration>) -> TransitionLists {
        let mut lists = TransitionLists::default();
        for declaration in declarations.entries() {
            let Some(name) = declaration.property().map(PropertyId::name) else { continue };
            let lengths = match strip_vendor_prefix(name).unwrap_or(name).strip_prefix("transition")
            {
                None | Some("-property") => continue,
                Some("") => &mut lists.shorthands,
                Some(_) => &mut lists.longhands,
            };
            let words = split_words(declaration.value()).unwrap_or_default();
            let length = words.split(|&word| word == ",").count();
            if length > 1 || declaration.substituted {
                lengths.insert(length);
            }
        }
        lists
    }

    /// After how many entries a list of this `length` and all that may pair with it start over
    /// together. `None` if no list may pair with it.
    pub fn period(&self, is_longhand: bool, length: usize) -> Option<usize> {
        let shorthands = || self.shorthands.iter().filter(|_| is_longhand);
        self.longhands.iter().chain(shorthands()).next()?;
        let mut period =
            self.longhands.iter().fold(length, |period, &it| common_multiple(period, it));
        for &other in shorthands() {
            if common_multiple(period, other) <= LONGEST_OPTIONAL_PERIOD {
                period = common_multiple(period, other);
            }
        }
        Some(period)
    }
}

/// The least one, or a number too large for any list.
fn common_multiple(a: usize, b: usize) -> usize {
    const TOO_LARGE: usize = 1 << 10;
    (a..TOO_LARGE).step_by(a).find(|multiple| multiple % b == 0).unwrap_or(TOO_LARGE)
}
