//! Writes a `display` of two keywords as one: `inline flow-root` becomes `inline-block`.

use super::position::Site;
use crate::model::{PropertyId, Token};

pub(crate) fn shorten(tokens: &mut Vec<Token>, site: &Site) {
    if site.property != PropertyId::DISPLAY || site.substituted || tokens.len() < 2 {
        return;
    }
    let (mut is_inline, mut inside) = (false, "flow");
    for token in tokens.iter() {
        match &*token.text {
            outside @ ("block" | "inline") => is_inline = outside == "inline",
            known @ ("flow" | "flow-root" | "table" | "flex" | "grid" | "ruby") => inside = known,
            _ => return,
        }
    }
    let keyword = match (is_inline, inside) {
        (false, "flow") => "block",
        (false, "flow-root") => "flow-root",
        (false, "table") => "table",
        (false, "flex") => "flex",
        (false, "grid") => "grid",
        (true, "flow") => "inline",
        (true, "flow-root") => "inline-block",
        (true, "table") => "inline-table",
        (true, "flex") => "inline-flex",
        (true, "grid") => "inline-grid",
        (true, "ruby") => "ruby",
        _ => return,
    };
    tokens.truncate(1);
    tokens[0].text = keyword.into();
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_stays};

    #[test]
    fn uses_the_single_keyword() {
        assert_respells("display:block flow", "display:block");
        assert_respells("display:flow-root inline", "display:inline-block");
        assert_stays("display:inline list-item");
        assert_stays("display:block ruby");
    }
}
