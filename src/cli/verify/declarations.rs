//! Lets the browser find the line of a declaration, which its object model does not keep.
//!
//! It parses a copy of the stylesheet with a custom property before each declaration. The copy has
//! the same rules, and each rule's markers name the declarations that were written in it.

use std::fmt::Write as _;

use serde_json::{Value, json};

use crate::toolkit::{NodeKind, Stylesheet};

/// `marked` is the copy. `declarations` has the line, column and text for each marker's number.
pub(super) fn mark(css: &str) -> Value {
    let Ok(sheet) = Stylesheet::parse(css) else { return Value::Null };
    let (mut marked, mut declarations) = (String::new(), Vec::new());
    // The end of the copied text, and its line and column.
    let (mut copied, mut line, mut column) = (0, 1, 1);
    for node in sheet.descendants().filter(|node| node.kind() == NodeKind::Declaration) {
        let range = node.range();
        let (Some(skipped), Some(text)) = (css.get(copied..range.start), css.get(range.clone()))
        else {
            continue;
        };
        for character in skipped.chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        _ = write!(marked, "{skipped}--cssopt-at-{}:0;", declarations.len());
        declarations.push(json!([line, column, text]));
        copied = range.start;
    }
    json!({ "marked": marked + &css[copied..], "declarations": declarations })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_each_declaration_at_any_depth() {
        let marked = mark("a{top:0;\n b{left:1px}}");
        assert_eq!(marked["marked"], "a{--cssopt-at-0:0;top:0;\n b{--cssopt-at-1:0;left:1px}}");
        assert_eq!([&marked["declarations"][1][0], &marked["declarations"][1][1]], [2, 4]);
    }
}
