//! Sorts the declarations of each block, so that like rules and like declarations come to be spelled alike.
//!
//! It is a choice of the aggressive preset, kept only where the compressor gains by it. A declaration
//! never passes one that competes with it: `margin-top:0;margin:1px` stays.

use rustc_hash::FxHashMap;

use crate::cascade::may_swap;
use crate::knowledge::hacks::name_behind;
use crate::model::{
    Declaration, DeclarationKind, Declarations, Kind, Rule, Table, Token, walk_mut,
};
use crate::passes::{CustomOrder, PassChoices};
use crate::syntax::tokenize;

/// A declaration moves up by at most this many places, which keeps the time linear.
const LONGEST_MOVE: usize = 2000;
/// A shorter block is mostly one of several alike, and loses by grouping.
const SHORTEST_GROUPED: usize = 48;

pub(crate) fn sort_declarations(
    rules: &mut [Rule],
    table: &Table<Declaration>,
    choices: PassChoices,
) {
    if choices.sorts_properties || choices.custom_order != CustomOrder::AsWritten {
        walk_mut(rules, &mut |rule| {
            rule.declarations_mut().into_iter().for_each(|block| sort(block, table, choices));
        });
    }
}

fn is_custom(declaration: &Declaration) -> bool {
    declaration.kind == DeclarationKind::Custom
}

fn sort(block: &mut Declarations, table: &Table<Declaration>, choices: PassChoices) {
    let mut groups = groups_of(block, table, choices.custom_order);
    for unsorted in 1..block.len() {
        for at in (1..=unsorted).rev().take(LONGEST_MOVE) {
            let (a, b) = (&table[block[at - 1].id], &table[block[at].id]);
            let belongs_after = match (is_custom(a), is_custom(b)) {
                (true, true) if choices.custom_order == CustomOrder::ByName => a.name() > b.name(),
                (true, true) => groups[at - 1] > groups[at],
                (false, false) => choices.sorts_properties && stem(a) > stem(b),
                (_, is_custom) => choices.sorts_properties && is_custom,
            };
            if !belongs_after || !may_swap(block[at - 1].id, block[at].id, table) {
                break;
            }
            block.swap(at - 1, at);
            groups.swap(at - 1, at);
        }
    }
}

/// For each declaration, the index of the first one of its kind.
fn groups_of(block: &Declarations, table: &Table<Declaration>, order: CustomOrder) -> Vec<usize> {
    let kind_of: fn(&Declaration) -> String = match order {
        _ if block.len() < SHORTEST_GROUPED => return vec![0; block.len()],
        CustomOrder::AsWritten | CustomOrder::ByName => return vec![0; block.len()],
        CustomOrder::BySeries => |it| it.name().replace(|c: char| c.is_ascii_digit(), ""),
        CustomOrder::ByValue => |it| form_of(&tokenize(it.value())),
    };
    let mut first = FxHashMap::default();
    let declarations = block.iter().map(|placed| &table[placed.id]).enumerate();
    declarations.map(|(index, it)| *first.entry(kind_of(it)).or_insert(index)).collect()
}

/// `rgb(var(),)` for `rgb(var(--a),.5)`, with the units of dimensions.
fn form_of(tokens: &[Token]) -> String {
    let form = |token: &Token| match token.kind {
        Kind::Number | Kind::Hash => String::new(),
        Kind::Ident if token.text.starts_with("--") => String::new(),
        Kind::Function => format!("{}({})", token.text, form_of(&token.children)),
        _ => token.text.replace(|c: char| c.is_ascii_digit() || c == '.', ""),
    };
    tokens.iter().map(form).collect()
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
            (PassChoices::SORTED_PROPERTIES, PassChoices::ordering(CustomOrder::ByName));
        assert_eq!(sorted(css, plain), "a{--b:1;--a:2;color:red;top:0}");
        assert_eq!(sorted(css, custom), "a{top:0;--a:2;--b:1;color:red}");
        assert_eq!(sorted(css, plain.and(custom)), "a{--a:2;--b:1;color:red;top:0}");
    }

    #[test]
    fn groups_custom_properties_by_series_or_by_value() {
        let pairs =
            (1..=24).map(|n| (format!("--a-{n}:{n}px"), format!("--b-{n}:rgb(var(--c{n}))")));
        let (lengths, colors): (Vec<_>, Vec<_>) = pairs.clone().unzip();
        let mixed: Vec<_> = pairs.flat_map(<[_; 2]>::from).collect();
        for order in [CustomOrder::BySeries, CustomOrder::ByValue] {
            assert_eq!(
                sorted(&format!("a{{{}}}", mixed.join(";")), PassChoices::ordering(order)),
                format!("a{{{};{}}}", lengths.join(";"), colors.join(";")),
            );
        }
    }

    #[test]
    fn keeps_the_order_of_what_competes_or_is_unknown() {
        let both = PassChoices::SORTED_PROPERTIES.and(PassChoices::ordering(CustomOrder::ByName));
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
