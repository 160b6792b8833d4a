//! Copies of a rule with a vendor's pseudo-class or pseudo-element, such as `::-moz-placeholder`.
//!
//! Each is a rule of its own, since a browser drops a whole list for one name that it does not know.

use crate::knowledge::{Prefix, Vendor};
use crate::model::{Part, Placed, Pseudo, Rule, Selector, Selectors, StyleRule, Table};
use crate::passes::{Context, selector_from_parts};

const STANDARD: [&str; 10] = [
    "::placeholder",
    "::selection",
    "::backdrop",
    "::file-selector-button",
    ":placeholder-shown",
    ":fullscreen",
    ":autofill",
    ":any-link",
    ":read-only",
    ":read-write",
];

/// How many rules before a standard one the author's own prefixed copy is looked for.
const REACH: usize = 16;

pub(super) fn twins(
    rule: &StyleRule,
    before: &[Rule],
    table: &mut Table<Selector>,
    context: &Context,
) -> Vec<Rule> {
    let mut twins = Vec::new();
    if !rule.selectors.iter().any(|placed| table[placed.id].pseudo_names().next().is_some()) {
        return twins;
    }
    for standard in STANDARD {
        for prefix in context.targets().prefixes_for(standard) {
            let rename = |placed: &Placed<_>| {
                let name = standard.trim_start_matches(':');
                let selector = Some(&table[placed.id]).filter(|it| it.has_pseudo(name))?.clone();
                // Later versions of Firefox accept `:-moz-placeholder` and never match it.
                if (standard, prefix.vendor) == (":placeholder-shown", Vendor::Moz)
                    && selector.has_pseudo("not")
                {
                    return None;
                }
                let mut parts = selector.parts()?;
                rename(&mut parts, standard, &spelling(standard, prefix)).then(|| Placed {
                    id: table.intern(selector_from_parts(parts, selector.scope, context)),
                    at: placed.at,
                })
            };
            let selectors: Selectors = rule.selectors.iter().filter_map(rename).collect();
            let is_twin = |other: &Rule| {
                matches!(other, Rule::Style(other) if other.selectors.contains(&selectors[0])
                    && rule.declarations.iter().take(REACH).all(|it| other.declarations.contains(it)))
            };
            if !selectors.is_empty() && !before.iter().rev().take(REACH).any(is_twin) {
                twins.push(Rule::Style(StyleRule { selectors, ..rule.clone() }));
            }
        }
    }
    twins
}

/// With its colons.
fn spelling(standard: &str, Prefix { vendor, is_old }: Prefix) -> String {
    let plain = standard.trim_start_matches(':');
    let name = match (plain, vendor) {
        ("placeholder" | "placeholder-shown", Vendor::Moz) => "placeholder",
        ("placeholder" | "placeholder-shown", _) => "input-placeholder",
        ("file-selector-button", Vendor::Ms) => "browse",
        ("file-selector-button", _) => "file-upload-button",
        ("fullscreen", Vendor::Webkit | Vendor::Moz) => "full-screen",
        _ => plain,
    };
    let colons = if is_old { ":" } else { &standard[..standard.len() - plain.len()] };
    format!("{colons}{}{name}", vendor.prefix())
}

fn rename(parts: &mut [Part], standard: &str, spelling: &str) -> bool {
    let mut is_changed = false;
    for part in parts {
        for inner in part.inner_selectors_mut() {
            is_changed |= rename(inner, standard, spelling);
        }
        let is_standard = |pseudo: &&Pseudo| {
            pseudo.single_colon != standard.starts_with("::")
                && pseudo.plain_name() == standard.trim_start_matches(':')
        };
        let Some(pseudo) = part.pseudo().filter(is_standard) else {
            continue;
        };
        let mut pseudo = pseudo.clone();
        pseudo.name = spelling.trim_start_matches(':').to_owned().into();
        pseudo.single_colon = !spelling.starts_with("::");
        *part = if pseudo.single_colon {
            Part::PseudoClass(pseudo)
        } else {
            Part::PseudoElement(pseudo)
        };
        is_changed = true;
    }
    is_changed
}

/// The vendor whose browsers alone apply the selector.
pub(super) fn sole_vendor(selector: &Selector) -> Option<Vendor> {
    let parts = selector.has_prefixed_pseudo().then(|| selector.parts())??;
    parts.iter().find_map(|part| Some(Vendor::split(&part.pseudo()?.name)?.0))
}
