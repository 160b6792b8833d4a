//! Sorts the declarations of each block by name, so that like rules come to be spelled alike.
//!
//! It is a choice of the aggressive preset, kept only where the compressor gains by it. A declaration
//! never passes one that competes with it: `margin-top:0;margin:1px` stays.

use crate::cascade::may_swap;
use crate::knowledge::hacks::name_behind;
use crate::model::{Declaration, DeclarationKind, Declarations, Rule, Table, walk_mut};
use crate::passes::PassChoices;

/// A declaration moves up by at most this many places, which keeps the time linear.
const LONGEST_MOVE: usize = 500;

pub(crate) fn sort_declarations(
    rules: &mut [Rule],
    table: &Table<Declaration>,
    choices: PassChoices,
) {
    if choices.sorts_properties || choices.sorts_custom_properties {
        walk_mut(rules, &mut |rule| {
            rule.declarations_mut().into_iter().for_each(|block| sort(block, table, choices));
        });
    }
}

fn sort(block: &mut Declarations, table: &Table<Declaration>, choices: PassChoices) {
    let is_custom = |it: &Declaration| it.kind == DeclarationKind::Custom;
    let belongs_after = |a: &Declaration, b: &Declaration| match (is_custom(a), is_custom(b)) {
        (true, true) => choices.sorts_custom_properties && a.name() > b.name(),
        (false, false) => choices.sorts_properties && stem(a) > stem(b),
        (_, is_custom) => choices.sorts_properties && is_custom,
    };
    for unsorted in 1..block.len() {
        for at in (1..=unsorted).rev().take(LONGEST_MOVE) {
            let (a, b) = (block[at - 1].id, block[at].id);
            if !belongs_after(&table[a], &table[b]) || !may_swap(a, b, table) {
                break;
            }
            block.swap(at - 1, at);
        }
    }
}

/// `border` for `-moz-border-radius`. Relatives keep their order, which the author has mostly made the same.
fn stem(declaration: &Declaration) -> &str {
    let name = name_behind(declaration.name());
    name.split_once('-').map_or(name, |(stem, _)| stem)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Options;
    use crate::pipeline::{Job, compile};

    fn sorted(css: &str, choices: PassChoices) -> String {
        compile(css, &Options::default(), Job { choices, ..Job::default() }).unwrap().code
    }

    #[test]
    fn sorts_one_kind_or_both() {
        let css = "a{top:0;--b:1;--a:2;color:red}";
        let (plain, custom) =
            (PassChoices::SORTED_PROPERTIES, PassChoices::SORTED_CUSTOM_PROPERTIES);
        assert_eq!(sorted(css, plain), "a{--b:1;--a:2;color:red;top:0}");
        assert_eq!(sorted(css, custom), "a{top:0;--a:2;--b:1;color:red}");
        assert_eq!(sorted(css, plain.and(custom)), "a{--a:2;--b:1;color:red;top:0}");
    }

    #[test]
    fn keeps_the_order_of_what_competes_or_is_unknown() {
        let both = PassChoices::SORTED_PROPERTIES.and(PassChoices::SORTED_CUSTOM_PROPERTIES);
        for css in [
            "a{top:0;inset-block-start:1px}",
            "a{line-height:2lh;font:1rlh var(--a)}",
            "a{top:0;future:1;color:red}",
            r"a{--a:1;--\61:2}",
            "@font-face{src:url(a);font-family:b}",
        ] {
            assert_eq!(sorted(css, both), sorted(css, PassChoices::USUAL));
        }
    }
}
