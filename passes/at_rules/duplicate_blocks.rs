//! Merges `@media`, `@supports`, `@container` and `@layer` blocks with equal preludes.
//!
//! Blocks that are apart merge only if one may move past all that stands between. Unnamed layers
//! never merge, since each is a layer of its own.

use crate::model::{AtRuleKind, Rule, TextKind, hash_of};
use crate::passes::rules::sweep::Merge;

pub(crate) struct EqualPreludes;

impl Merge for EqualPreludes {
    fn key(&self, rule: &Rule) -> Option<u64> {
        let Rule::At(rule) = rule else { return None };
        let is_named_layer = rule.kind == AtRuleKind::Layer && !rule.prelude.is_empty();
        (rule.body.is_some() && (rule.kind.is_conditional() || is_named_layer))
            .then(|| hash_of((rule.kind, &rule.prelude)))
    }

    fn wants(&self, earlier: &Rule, later: &Rule) -> bool {
        let (Rule::At(first), Rule::At(second)) = (earlier, later) else { return false };
        first.has_same_head(second)
            && !matches!(earlier.children().last(), Some(Rule::Text(TextKind::Garbage, ..)))
    }

    fn merge(&self, earlier: &mut Rule, mut later: Rule) {
        if let (Some(body), Some(more)) = (earlier.children_mut(), later.children_mut()) {
            body.append(more);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies, assert_unchanged};

    #[test]
    fn merges_blocks_and_then_the_rules_in_them() {
        assert_minifies(
            "@media print{a{top:0}}b{left:0}@media print{i{top:0}}",
            "@media print{a,i{top:0}}b{left:0}",
        );
        assert_minifies(
            "@layer x{a{top:0}}@layer y{a{top:1px}}@layer x{b{top:0}}",
            "@layer x{a,b{top:0}}@layer y{a{top:1px}}",
        );
    }

    #[test]
    fn passes_a_block_whose_condition_excludes_its_own() {
        assert_minifies(
            "@media print{.a{top:0}}@media screen{.b{top:1px}}@media print{.c{top:0}}",
            "@media print{.a,.c{top:0}}@media screen{.b{top:1px}}",
        );
    }

    #[test]
    fn keeps_the_cascade_and_the_order_of_layers() {
        assert_unchanged("@media print{.a{top:0}}.b{top:1px}@media print{.c{top:0}}");
        assert_unchanged("@layer{a{top:0}}@layer{b{top:0}}");
        assert_unchanged(
            "@media print{@layer x{a{top:0}}}@layer y{a{top:1px}}@media print{@layer z{a{top:2px}}}",
        );
    }

    #[test]
    fn puts_no_rule_after_garbage() {
        assert_unchanged("@media print{a{top:0}b}@media print{i{top:0}}");
    }
}
