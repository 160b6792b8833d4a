//! Keeps a nested rule together with the declarations after it, if a named target lacks nesting.
//!
//! Such a browser skips from the nested rule to the next semicolon: in `a{b{top:0}left:0;right:0}` it
//! reads only `right`. So `left` overrides nothing, must stay first, and needs the rule before it.
//! The stretch becomes text, which no later pass changes or moves anything past.

use crate::knowledge::Feature;
use crate::model::{Rule, Stylesheet, TextKind, walk_mut};
use crate::passes::{Context, Pass};
use crate::syntax::{Layout, print_rules};

pub(crate) fn keep_declarations_after_nested_rules(
    sheet: &mut Stylesheet,
    source: &str,
    context: &Context,
) {
    let targets = context.targets();
    if !targets.are_explicit()
        || targets.with_data().support(Feature::RelaxedNesting)
        || context.runs(Pass::LowerNesting)
    {
        return;
    }
    let mut rules = std::mem::take(&mut sheet.rules);
    walk_mut(&mut rules, &mut |rule| {
        let Rule::Style(rule) = rule else { return };
        // Where the rules since the last declaration start.
        let mut first = 0;
        for inner in std::mem::take(&mut rule.nested) {
            let is_run = matches!(inner, Rule::Declarations(_));
            rule.nested.push(inner);
            if is_run {
                let is_style = |it: &Rule| matches!(it, Rule::Style(_));
                let start = first + rule.nested[first..].iter().rposition(is_style).unwrap_or(0);
                let stretch = rule.nested.split_off(start);
                rule.nested.push(as_text(&stretch, sheet, source));
                first = rule.nested.len();
            }
        }
    });
    sheet.rules = rules;
}

fn as_text(stretch: &[Rule], sheet: &Stylesheet, source: &str) -> Rule {
    let mut text = String::new();
    for rule in stretch {
        // In `b{};left:0` the semicolon ends what the browser skips.
        let before = source.get(..rule.place() as usize).unwrap_or_default();
        if !text.is_empty() && before.trim_ascii_end().ends_with(';') && !text.ends_with(';') {
            text.push(';');
        }
        print_rules(std::slice::from_ref(rule), sheet, Layout::default(), &mut text, None);
    }
    text.push(';');
    Rule::Text(TextKind::Verbatim, text.into(), stretch[0].place())
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies_with, options};

    #[track_caller]
    fn assert_becomes(query: &str, input: &str, expected: &str) {
        assert_minifies_with(&options(|it| it.targets = query.parse().unwrap()), input, expected);
    }

    #[test]
    fn a_declaration_that_a_target_skips_stays_skipped() {
        let css = "a{top:1px;b{}top:2px;left:0px}";
        assert_becomes("firefox 78", css, "a{top:1px;b{}top:2px;left:0;}");
        assert_becomes("firefox 120", css, "a{top:2px;left:0}");
    }

    #[test]
    fn a_declaration_that_a_target_reads_stays_read() {
        assert_becomes("chrome 87", "a{b{top:0} ; left:0}", "a{b{top:0};left:0;}");
        let css = "a{b{top:0}}a{@media print{top:0}left:0;}";
        assert_becomes("chrome 87", css, css);
    }
}
