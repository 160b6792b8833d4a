//! Merges `@media`, `@supports`, `@container` and `@layer` blocks with equal preludes.
//!
//! Blocks that are apart merge only if one may move past all that stands between. Unnamed layers
//! never merge, since each is a layer of its own.

use crate::model::{AtRuleKind, Rule, TextKind, hash_of};
use crate::passes::rules::sweep::Merge;

pub(crate) struct EqualPreludes;

impl Merge for EqualPreludes {
    const RETRIES: bool = true;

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

    /// A rule, and a block that overrides it for each of three widths.
    fn responsive(class: &str, property: &str) -> [String; 4] {
        let rule = |step: usize| format!(".{class}{step}{{{property}:{}px}}", step + 1);
        let block = |step| format!("@media(min-width:{step}em){{{}}}", rule(step));
        [rule(0), block(1), block(2), block(3)]
    }

    #[test]
    fn moves_the_blocks_of_a_row_of_breakpoints_down_together() {
        let (a, b) = (responsive("a", "top").concat(), responsive("b", "left").concat());
        assert_minifies(
            &format!("{a}{b}"),
            ".a0{top:1px}.b0{left:1px}@media(min-width:1em){.a1{top:2px}.b1{left:2px}}\
             @media(min-width:2em){.a2{top:3px}.b2{left:3px}}\
             @media(min-width:3em){.a3{top:4px}.b3{left:4px}}",
        );
    }

    #[test]
    fn lets_no_block_follow_past_a_rule_that_competes_with_it() {
        assert_minifies(
            "@media(width:1px){.a{top:1px;right:0}}@media(color){.b{top:2px}}.c{right:1px}\
             @media(width:1px){.d{right:2px}}@media(color){.e{right:3px}}",
            "@media(width:1px){.a{top:1px;right:0}}.c{right:1px}\
             @media(width:1px){.d{right:2px}}@media(color){.b{top:2px}.e{right:3px}}",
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
