//! Drops the alignment from the rows of a grid template: `"a   ..."` becomes `"a ."`.

use super::position::Site;
use crate::model::{Kind, PropertyId, Token};

pub(crate) fn shorten(tokens: &mut Vec<Token>, site: &Site) {
    if !matches!(
        site.property,
        PropertyId::GRID | PropertyId::GRID_TEMPLATE | PropertyId::GRID_TEMPLATE_AREAS
    ) {
        return;
    }
    for row in tokens.iter_mut().filter(|it| it.kind == Kind::String && !it.text.contains('\\')) {
        let Some(text) = row.string_value() else { continue };
        let is_empty = |cell: &str| cell.bytes().all(|byte| byte == b'.');
        let cells: Vec<&str> = text
            .split_ascii_whitespace()
            .map(|cell| if is_empty(cell) { "." } else { cell })
            .collect();
        let mark = &row.text[..1];
        row.text = [mark, &cells.join(" "), mark].concat().into();
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::assert_respells;

    #[test]
    fn keeps_one_space_and_one_dot() {
        assert_respells(
            "grid-template-areas:' a   a ' '... b'",
            r#"grid-template-areas:"a a"". b""#,
        );
    }
}
