//! Gives all rules one order of properties, so that what they share is spelled alike and compresses better.
//!
//! The order is the stylesheet's own: each family of properties goes where it stands on average. A
//! stylesheet that seldom has both `top;color` and `color;top` is left alone, since its author's order
//! is as good. A declaration never passes one that competes with it: `margin-top:0;margin:1px` stays.

use crate::cascade::may_swap;
use crate::model::{
    Declaration, DeclarationId, DeclarationKind, Placed, Rule, Table, walk, walk_mut,
};

/// It takes this many pairs of families that are neighbours in both orders,
const FEWEST_REVERSED_PAIRS: u32 = 4;
/// and one in this many of all pairs of neighbours.
const RAREST_REVERSED_PAIRS: u32 = 8;
/// The start of a large stylesheet tells enough about the rest.
const MOST_SURVEYED: usize = 4000;
/// A longer block is mostly custom properties, which keep their order.
const LONGEST_BLOCK: usize = 64;

/// Families that are beyond the tables may share a slot, which only gives them the same place.
const SLOTS: usize = 1024;
const MOST_FAMILIES: usize = u128::BITS as usize;

pub(crate) fn order_consistently(rules: &mut [Rule], table: &Table<Declaration>) {
    let survey = Survey::of(rules, table);
    if !survey.is_inconsistent() {
        return;
    }
    let places = survey.places();
    let place = |placed: Placed<DeclarationId>| places[survey.number_of(&table[placed.id])];
    walk_mut(rules, &mut |rule| {
        let Some(block) = rule.declarations_mut().filter(|it| is_sorted_here(it)) else { return };
        let (block, mut keys) = (&mut block[..], [0; LONGEST_BLOCK]);
        for unsorted in 0..block.len() {
            let (moving, key, mut at) = (block[unsorted], place(block[unsorted]), unsorted);
            while at > 0 && keys[at - 1] > key && may_swap(block[at - 1].id, moving.id, table) {
                (block[at], keys[at]) = (block[at - 1], keys[at - 1]);
                at -= 1;
            }
            (block[at], keys[at]) = (moving, key);
        }
    });
}

fn is_sorted_here(block: &[Placed<DeclarationId>]) -> bool {
    (2..=LONGEST_BLOCK).contains(&block.len())
}

/// Where each family stands in the blocks of a stylesheet, and beside which others.
struct Survey {
    /// By slot, a number from 1 for each family in the order of first use. Zero stands for all others.
    numbers: [u8; SLOTS],
    count: usize,
    /// By number, the sums of its positions and of the lengths of their blocks, in half declarations.
    positions: [(u32, u32); MOST_FAMILIES],
    /// By number, a bit for each family that has come right after it.
    followers: [u128; MOST_FAMILIES],
}

fn slot_of(declaration: &Declaration) -> usize {
    match declaration.kind {
        DeclarationKind::Custom => SLOTS - 2,
        _ => declaration.footprint.family as usize % SLOTS,
    }
}

impl Survey {
    fn of(rules: &[Rule], table: &Table<Declaration>) -> Survey {
        let (positions, followers) = ([(0, 0); MOST_FAMILIES], [0; MOST_FAMILIES]);
        let mut survey = Survey { numbers: [0; SLOTS], count: 1, positions, followers };
        let mut surveyed = 0;
        for rule in rules {
            walk(std::slice::from_ref(rule), &mut |rule| {
                let block = rule.declarations();
                if surveyed < MOST_SURVEYED && is_sorted_here(block) {
                    survey.add(block, table);
                }
                surveyed += block.len();
            });
            if surveyed >= MOST_SURVEYED {
                break;
            }
        }
        survey
    }

    fn add(&mut self, block: &[Placed<DeclarationId>], table: &Table<Declaration>) {
        let mut previous = 0;
        for (index, placed) in block.iter().enumerate() {
            let slot = &mut self.numbers[slot_of(&table[placed.id])];
            if *slot == 0 && self.count < MOST_FAMILIES {
                (*slot, self.count) = (self.count as u8, self.count + 1);
            }
            let number = usize::from(*slot) % MOST_FAMILIES;
            self.positions[number].0 += 2 * index as u32 + 1;
            self.positions[number].1 += 2 * block.len() as u32;
            self.followers[previous] |= 1 << number;
            previous = number;
        }
    }

    fn number_of(&self, declaration: &Declaration) -> usize {
        self.numbers[slot_of(declaration)].into()
    }

    fn is_inconsistent(&self) -> bool {
        let (mut ordered_pairs, mut reversed) = (0, 0);
        for first in 1..self.count {
            let mut followers = self.followers[first] & !1 & !(1 << first);
            while followers != 0 {
                let second = followers.trailing_zeros() as usize;
                ordered_pairs += 1;
                reversed += u32::from(first < second && self.followers[second] >> first & 1 == 1);
                followers &= followers - 1;
            }
        }
        reversed >= FEWEST_REVERSED_PAIRS
            && reversed * RAREST_REVERSED_PAIRS >= ordered_pairs - reversed
    }

    /// By number, a key to sort by. No two are equal, or those families would keep both their orders.
    fn places(&self) -> [u32; MOST_FAMILIES] {
        std::array::from_fn(|number| {
            let (positions, lengths) = self.positions[number];
            let thousandths = (positions * 1000).checked_div(lengths).unwrap_or(1000);
            thousandths * MOST_FAMILIES as u32 + number as u32
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies, assert_unchanged};

    const FORWARDS: &str = "a{color:red;top:0;width:0;opacity:0;z-index:1}";
    const BACKWARDS: &str = "b{z-index:2;opacity:1;width:1px;top:1px;color:tan}";
    const MENDED: &str = "b{color:tan;top:1px;width:1px;opacity:1;z-index:2}";

    #[test]
    fn follows_the_order_that_most_rules_have() {
        let third = "i{z-index:3;opacity:.5;width:2px;top:2px;color:#123}";
        assert_minifies(&format!("{FORWARDS}{BACKWARDS}"), &format!("{FORWARDS}{MENDED}"));
        assert_minifies(
            &format!("{FORWARDS}{BACKWARDS}{third}"),
            &format!("a{{z-index:1;opacity:0;width:0;top:0;color:red}}{BACKWARDS}{third}"),
        );
    }

    #[test]
    fn leaves_a_stylesheet_that_is_nearly_consistent() {
        assert_unchanged(&format!("{FORWARDS}b{{top:1px;color:tan;width:1px}}"));
    }

    #[test]
    fn keeps_the_order_of_what_competes_or_is_unknown() {
        let rest = "i{inset-block-start:1px;top:0}p{--b:1;--a:2}q{z-index:3;all:unset;color:red}\
                    s{width:0;future:1;top:0}@font-face{src:url(a);font-family:b}";
        let minified = |css: &str| crate::minify::minify(css, &Default::default()).unwrap().code;
        let all = minified(&format!("{FORWARDS}{BACKWARDS}{rest}"));
        assert!(!all.starts_with(&format!("{FORWARDS}{BACKWARDS}")), "{all}");
        assert!(all.ends_with(&minified(rest)), "{all}");
    }
}
