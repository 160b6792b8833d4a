//! A user style keeps all its rules in `@-moz-document`, which Chromium skips. To have something to
//! compare, `verify` then makes each such rule a plain group.

use crate::toolkit::{NodeKind, Stylesheet};

/// The stylesheet with `@media` for the head of each such rule, if it has any. No line moves.
pub(super) fn open(css: &str) -> Option<String> {
    let sheet = Stylesheet::parse(css).ok()?;
    let (mut opened, mut copied) = (String::new(), 0);
    for rule in sheet.children().filter(|node| node.kind() == NodeKind::AtRule) {
        let name = rule.name()?.to_ascii_lowercase();
        let Some(block) =
            rule.block_range().filter(|_| name.trim_start_matches("-moz-") == "document")
        else {
            continue;
        };
        let start = rule.range().start;
        let brace = block.start.checked_sub(1)?;
        let blank = css
            .get(start + "@media".len()..brace)?
            .chars()
            .map(|it| if it == '\n' { it } else { ' ' });
        opened.extend([css.get(copied..start)?, "@media"]);
        opened.extend(blank);
        copied = brace;
    }
    (copied > 0).then(|| opened + &css[copied..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_each_rule_in_its_place() {
        let opened = open("a{}@-moz-document\nurl(a){b{top:0}}");
        assert_eq!(opened.as_deref(), Some("a{}@media        \n      {b{top:0}}"));
        assert_eq!(open("@media print{a{top:0}}"), None);
    }
}
