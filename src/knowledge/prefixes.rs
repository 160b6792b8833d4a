//! Vendor prefixes: who reads them, and who needs them for what.

use super::generated::prefixes::{BOUNDS, NAMES, NEEDS, READERS};
use super::{Support, Targets};

/// The owner of a prefix, in the order in which prefixed twins are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Vendor {
    Webkit,
    Khtml,
    Moz,
    Ms,
    Opera,
}

impl Vendor {
    pub const ALL: [Vendor; 5] = [Self::Webkit, Self::Khtml, Self::Moz, Self::Ms, Self::Opera];

    pub fn prefix(self) -> &'static str {
        ["-webkit-", "-khtml-", "-moz-", "-ms-", "-o-"][self as usize]
    }

    /// The vendor whose prefix starts `name` in any letter case, and what follows the prefix.
    pub fn split(name: &str) -> Option<(Vendor, &str)> {
        Self::ALL.into_iter().find_map(|vendor| {
            let (start, rest) = name.split_at_checked(vendor.prefix().len())?;
            start.eq_ignore_ascii_case(vendor.prefix()).then_some((vendor, rest))
        })
    }

    /// The browsers that may read some name with this prefix.
    pub fn readers(self) -> Support {
        *Support::row(READERS[self as usize])
    }
}

/// A prefix that some browser needs for some piece of syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Prefix {
    pub vendor: Vendor,
    /// For an earlier draft than the vendor's usual one, such as the flexbox of 2009.
    pub is_old: bool,
}

impl Targets {
    /// The prefixes that a target needs for a property, keyword, function, `:pseudo` or `@rule`.
    pub(crate) fn prefixes_for(&self, name: &str) -> impl Iterator<Item = Prefix> + use<'_> {
        NEEDS[rows_of(name)]
            .iter()
            .filter(|&&(_, _, browsers)| self.any_accepts(*Support::row(browsers)))
            .map(|&(vendor, is_old, _)| Prefix { vendor, is_old })
    }

    /// `support`, and also the targets that get `name` from a prefix.
    pub(crate) fn with_prefixes(&self, support: Support, name: &str) -> Support {
        let prefixed = NEEDS[rows_of(name)].iter().map(|&(_, _, browsers)| *Support::row(browsers));
        prefixed.fold(support, |support, prefixed| self.with_substitute(support, prefixed))
    }

    pub(crate) fn need_prefix(&self, vendor: Vendor, name: &str) -> bool {
        self.prefixes_for(name).any(|prefix| prefix.vendor == vendor)
    }
}

fn rows_of(name: &str) -> std::ops::Range<usize> {
    NAMES.find(name).map_or(0..0, |at| BOUNDS[at].into()..BOUNDS[at + 1].into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn knows_who_needs_a_prefix() {
        let vendors = |query, name| -> Vec<_> {
            Targets::from_query(query).unwrap().prefixes_for(name).map(|it| it.vendor).collect()
        };
        assert_eq!(vendors("chrome 119, firefox 60", "mask"), [Vendor::Webkit]);
        assert_eq!(vendors("chrome 120", "mask"), []);
        assert_eq!(vendors("ie 11, firefox 60", "user-select"), [Vendor::Moz, Vendor::Ms]);
        assert_eq!(vendors("ie 11", "color"), []);
    }
}
