//! Checks the names in a policy's lists. A wrong name under `deny` lets through what it was meant to stop.

use super::builtin;
use crate::knowledge::{at_rule_names, function_names};
use crate::model::{PropertyId, strip_vendor_prefix};
use crate::toolkit::suggest::near;

/// Those that an address in a stylesheet may have, beside the ones that run code.
const PROTOCOLS: &str = "relative https http data blob file about filesystem ftp ftps sftp ws wss \
    mailto tel sms cid ipfs ipns jar chrome resource view-source chrome-extension moz-extension";

/// The shortest start of a name that can be told to be misspelled.
const SHORTEST_PATTERN: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum List {
    Properties,
    AtRules,
    Functions,
    Protocols,
}

/// What is wrong with an entry.
pub(super) enum Fault {
    /// `position, z-index` or `position:fixed`.
    NotOneName,
    NearMiss(&'static str),
    Unknown,
}

/// The entry as it is looked up. It may be written `@media`, `rgb()` or `https:`.
pub(super) fn normalize(entry: &str) -> String {
    let name = entry.trim().trim_start_matches('@').trim_end_matches(['(', ')', ':', '/']);
    if name.starts_with("--") { name.into() } else { name.to_ascii_lowercase() }
}

impl List {
    pub fn noun(self) -> &'static str {
        match self {
            List::Properties => "property",
            List::AtRules => "at-rule",
            List::Functions => "function",
            List::Protocols => "protocol",
        }
    }

    pub fn known_names(self) -> Vec<&'static str> {
        let (names, never): (Vec<_>, _) = match self {
            List::Properties => {
                (PropertyId::all().map(PropertyId::name).collect(), builtin::NEVER_PROPERTIES)
            }
            List::AtRules => (at_rule_names().collect(), &[][..]),
            List::Functions => (function_names().collect(), builtin::NEVER_FUNCTIONS),
            List::Protocols => (PROTOCOLS.split(' ').collect(), builtin::NEVER_PROTOCOLS),
        };
        [&names, never].concat()
    }

    /// For a normalized entry. `known` are this list's [`known_names`](List::known_names).
    pub fn fault_of(self, entry: &str, known: &[&'static str]) -> Option<Fault> {
        let (name, is_pattern) = entry.strip_suffix('*').map_or((entry, false), |it| (it, true));
        let is_custom = name.starts_with("--") && self != List::Protocols;
        let is_in_name = |it: char| match it {
            '+' | '.' => self == List::Protocols,
            '-' | '_' => true,
            _ if it.is_ascii() => it.is_ascii_alphanumeric(),
            _ => is_custom && !it.is_whitespace(),
        };
        if entry.is_empty() || !name.chars().all(is_in_name) {
            return Some(Fault::NotOneName);
        }
        let plain = strip_vendor_prefix(name).unwrap_or(name);
        let covers = |it: &&str| {
            [name, plain].iter().any(|own| if is_pattern { it.starts_with(own) } else { it == own })
        };
        if is_custom || known.iter().any(covers) {
            return None;
        }
        let nearest = if is_pattern {
            // `backround-*` is near `background`, the start of some names.
            let stem = name.trim_end_matches('-');
            let starts =
                |it: &'static str| it.match_indices('-').map(|(at, _)| &it[..at]).chain([it]);
            near(stem, known.iter().copied().flat_map(starts))
                .find(|_| stem.len() >= SHORTEST_PATTERN)
        } else {
            // With its prefix, a vendor's real name is near too many others: `-ms-zoom`, `-ms-flex`.
            near(plain, known.iter().copied()).next()
        };
        Some(nearest.map_or(Fault::Unknown, Fault::NearMiss))
    }
}
