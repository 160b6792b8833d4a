//! Writes out `@custom-selector`: after `@custom-selector :--title h1,h2`, `:--title` is `:is(h1,h2)`.

use rustc_hash::FxHashMap;

use super::parts::call;
use crate::model::escapes::unescape;
use crate::model::{ComplexSelector, Kind, Part, Rule, Stylesheet, walk_mut};
use crate::passes::lower::rewrite::{Lowering, take_definitions};
use crate::passes::selector_from_parts;
use crate::syntax::parse_selector_list;

/// A selector stays if it would grow past this many parts.
const MOST_PARTS: usize = 4096;

/// Definitions that use each other deeper than this are taken to form a circle.
const DEEPEST: usize = 16;

type Definitions = FxHashMap<String, Vec<ComplexSelector<'static>>>;

pub(crate) fn substitute_custom_selectors(sheet: &mut Stylesheet, lowering: &Lowering) {
    let mut definitions = Definitions::default();
    take_definitions(&mut sheet.rules, "custom-selector", &mut |tokens| {
        let [colon, name, list @ ..] = tokens else { return None };
        let list = parse_selector_list(list)
            .filter(|_| colon.kind == Kind::Colon && name.is_dashed_name())?;
        let list = list.iter().map(|parts| parts.iter().map(Part::to_static).collect()).collect();
        definitions.insert(name.name().into_owned(), list);
        Some(())
    });
    if definitions.is_empty() {
        return;
    }
    let (table, mut known) = (&mut sheet.selectors, FxHashMap::default());
    walk_mut(&mut sheet.rules, &mut |rule| {
        let Rule::Style(rule) = rule else { return };
        for placed in &mut rule.selectors {
            placed.id = *known.entry(placed.id).or_insert_with(|| {
                let selector = table[placed.id].clone();
                let substituted = selector.parts().and_then(|written| {
                    let (mut parts, mut parts_left) = (written.clone(), MOST_PARTS);
                    substitute(&mut parts, &definitions, 0, &mut parts_left)?;
                    (parts != written)
                        .then(|| selector_from_parts(parts, selector.scope, lowering.context))
                });
                substituted.map_or(placed.id, |it| table.intern(it))
            });
        }
    });
}

fn substitute(
    parts: &mut [Part],
    definitions: &Definitions,
    depth: usize,
    parts_left: &mut usize,
) -> Option<()> {
    *parts_left = parts_left.checked_sub(parts.len()).filter(|_| depth <= DEEPEST)?;
    for part in parts {
        if let Part::PseudoClass(pseudo) = part
            && let Some(list) =
                definitions.get(&*unescape(&pseudo.name)).filter(|_| pseudo.argument.is_none())
        {
            *part = call("is", list.clone());
        }
        for inner in part.inner_selectors_mut() {
            substitute(inner, definitions, depth + 1, parts_left)?;
        }
    }
    Some(())
}
