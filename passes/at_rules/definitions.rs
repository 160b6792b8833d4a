//! Drops a `@font-face`, `@keyframes` or `@layer` statement that another one makes needless.
//!
//! Of two equal fonts and of two animations with one name, the later counts. Of two equal `@layer`
//! statements, the earlier does. Only rules of one list are compared, so their conditions are equal.

use rustc_hash::FxHashSet;

use crate::model::{AtRuleKind, DeclarationId, Rule, TextKind};

pub(crate) fn drop_repeated_definitions(rules: &mut Vec<Rule>) {
    let mut needless = Vec::new();
    let (mut animations, mut fonts, mut layers) =
        (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    for (index, rule) in rules.iter().enumerate().rev() {
        let is_repeated = match rule {
            // The condition of a template may decide between the two.
            Rule::Text(TextKind::Verbatim, ..) => return,
            Rule::At(at_rule) => match (at_rule.kind, at_rule.body.as_deref()) {
                (AtRuleKind::Keyframes, Some(_)) => {
                    !animations.insert((&at_rule.name, &at_rule.prelude))
                }
                (AtRuleKind::FontFace, Some([Rule::Declarations(run)]))
                    if at_rule.prelude.is_empty() =>
                {
                    !fonts
                        .insert(run.iter().map(|placed| placed.id).collect::<Vec<DeclarationId>>())
                }
                _ => false,
            },
            _ => false,
        };
        needless.extend(is_repeated.then_some(index));
    }
    for (index, rule) in rules.iter().enumerate() {
        if matches!(rule, Rule::At(it) if it.kind == AtRuleKind::Layer && it.body.is_none() && !layers.insert(&it.prelude))
        {
            needless.push(index);
        }
    }
    if !needless.is_empty() {
        needless.sort_unstable();
        let (mut needless, mut indexes) = (needless.into_iter().peekable(), 0..);
        rules.retain(|_| indexes.next().and_then(|index| needless.next_if_eq(&index)).is_none());
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies, assert_unchanged};

    #[test]
    fn keeps_the_one_that_counts() {
        assert_minifies(
            "@keyframes a{to{top:0}}@keyframes a{to{left:0}}",
            "@keyframes a{to{left:0}}",
        );
        assert_minifies("@layer a;@layer b{}@layer a;", "@layer a;@layer b{}");
        let [a, b] = ["a", "b"].map(|file| format!("@font-face{{font-family:F;src:url({file})}}"));
        assert_minifies(&format!("{a}{b}{a}"), &format!("{b}{a}"));
    }

    #[test]
    fn keeps_those_under_another_name_or_condition() {
        assert_unchanged(
            "@-webkit-keyframes a{to{top:0}}@keyframes a{to{top:0}}@media print{@keyframes a{}}",
        );
    }
}
