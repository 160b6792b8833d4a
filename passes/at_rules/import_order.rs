//! Keeps the passes from changing which `@import` and `@namespace` rules count.
//!
//! Browsers ignore the import in `a{}@import "b";`, so that empty rule stays.

use crate::model::{AtRuleKind, Rule, StyleRule, Stylesheet, TextKind, Validity};
use crate::syntax::{Contents, Item, Scanner};

/// Whether it is an `@import` or `@namespace`, even one that a comment protects.
fn must_lead(rule: &Rule) -> bool {
    let leads = |kind| matches!(kind, AtRuleKind::Import | AtRuleKind::Namespace);
    match rule {
        Rule::At(rule) => leads(rule.kind),
        Rule::Text(TextKind::Verbatim, text, _) => {
            let first = Scanner::new(text, Contents::Rules).next_item();
            matches!(first, Ok(Some(Item::AtRule { kind, .. })) if leads(kind))
        }
        _ => false,
    }
}

/// Whether every target surely keeps this top-level rule, and so ignores each `@import` after it.
fn surely_ends_imports(rule: &Rule, sheet: &Stylesheet) -> bool {
    match rule {
        Rule::Style(rule) => {
            rule.selectors.iter().all(|it| sheet.selectors[it.id].validity == Validity::Supported)
        }
        Rule::At(at_rule) => at_rule.kind == AtRuleKind::Media && !rule.children().is_empty(),
        _ => false,
    }
}

/// How many rules at the start must stay as they are, so that the same imports and namespaces count.
///
/// One in `a{}b{}@import "c";`, since without `a{}` the import would load.
pub(crate) fn rules_that_order_imports(sheet: &Stylesheet) -> usize {
    sheet.rules.iter().rposition(must_lead).map_or(0, |last| {
        let before = &sheet.rules[..last];
        before.iter().position(|rule| surely_ends_imports(rule, sheet)).unwrap_or(last) + 1
    })
}

/// Lowering `a{b{}}@import "c";` leaves no rule before the import, so an empty `a{}` is put there.
pub(crate) fn keeping_late_imports_void<T>(
    sheet: &mut Stylesheet,
    change: impl FnOnce(&mut Stylesheet) -> T,
) -> T {
    let head = &sheet.rules[..rules_that_order_imports(sheet)];
    let Some(Rule::Style(StyleRule { selectors, .. })) = head.last() else { return change(sheet) };
    let empty = Rule::Style(StyleRule { selectors: selectors.clone(), ..StyleRule::default() });
    let leading = head.iter().filter(|rule| must_lead(rule)).count();
    let result = change(sheet);
    let late = (0..sheet.rules.len()).filter(|&at| must_lead(&sheet.rules[at])).nth(leading);
    if let Some(late) = late
        && !sheet.rules[..late].iter().any(|rule| surely_ends_imports(rule, sheet))
    {
        sheet.rules.insert(late, empty);
    }
    result
}

#[cfg(test)]
mod tests {
    use crate::knowledge::Targets;
    use crate::minify::minify;
    use crate::options::Options;

    #[test]
    fn minifying_brings_no_late_import_to_life() {
        let targets = Targets::from_query("chrome 90").unwrap();
        let options = Options { lower: true, targets, ..Options::default() };
        let code = |css| minify(css, &options).unwrap().code;
        assert!(code("a{}/* cssopt-ignore */@import'b';").starts_with("a{}"));
        assert!(code("a{::-moz-selection{top:0}}@import'b';").contains("a{}"));
    }

    #[test]
    fn warns_only_of_an_import_that_every_browser_ignores() {
        let warnings = |css| minify(css, &Options::default()).unwrap().warnings.len();
        assert_eq!(warnings("::-moz-selection{}@import'a';"), 0);
        assert_eq!(warnings("@import'a';@layer b;@import'c';"), 1);
        assert_eq!(warnings("@media print{@import'a';}"), 1);
    }
}
