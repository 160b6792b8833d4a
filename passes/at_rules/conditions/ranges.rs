//! Writes bounds as ranges: `(min-width:1px) and (max-width:9px)` becomes `(1px<=width<=9px)`.
//!
//! In `@media`, every target has to know the syntax. `@container` has always had it.

use crate::knowledge::Feature;
use crate::model::{AtRuleKind, Kind, Token};
use crate::passes::values::units::is_length_unit;
use crate::passes::{Context, Pass};

pub(super) fn may_write(kind: AtRuleKind, context: &Context) -> bool {
    context.runs(Pass::Ranges)
        && match kind {
            AtRuleKind::Media => context.targets().support(Feature::MediaRange),
            _ => kind == AtRuleKind::Container,
        }
}

fn is_range_feature(name: &str) -> bool {
    let name = name.strip_prefix("device-").unwrap_or(name);
    matches!(
        name,
        "width" | "height" | "inline-size" | "block-size" | "aspect-ratio" | "resolution"
    )
}

fn signs(text: &str) -> impl Iterator<Item = Token<'_>> {
    (0..text.len()).map(|at| Token::new(Kind::Delim, &text[at..=at]))
}

/// For `name:value` with a valid value.
pub(super) fn write_bound(tokens: &mut Vec<Token>) {
    let (sign, name) = match tokens[0].text.split_once('-') {
        Some(("min", name)) if is_range_feature(name) => (">=", name.to_owned()),
        Some(("max", name)) if is_range_feature(name) => ("<=", name.to_owned()),
        _ => return,
    };
    tokens[0].text = name.into();
    tokens.splice(1..2, signs(sign));
}

/// `(width>=1px)`, with a length that is surely valid.
struct Bound<'t, 'a> {
    name: &'t Token<'a>,
    is_lower: bool,
    is_inclusive: bool,
    length: &'t Token<'a>,
}

impl<'t, 'a> Bound<'t, 'a> {
    fn of(token: &'t Token<'a>) -> Option<Self> {
        let (name, sign, is_inclusive, length) = match &token.children[..] {
            [name, sign, length] => (name, sign, false, length),
            [name, sign, equals, length] if equals.is_delim('=') && !equals.space_before => {
                (name, sign, true, length)
            }
            _ => return None,
        };
        let is_length = length.text == "0" || is_length_unit(length.digits_and_unit().1);
        (token.kind == Kind::Parentheses
            && matches!(&*name.text, "width" | "height")
            && (sign.is_delim('<') || sign.is_delim('>'))
            && is_length
            && !length.text.starts_with('-'))
        .then(|| Bound { name, is_lower: sign.is_delim('>'), is_inclusive, length })
    }

    fn less_than(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        signs(if self.is_inclusive { "<=" } else { "<" })
    }
}

pub(super) fn join_bounds(tokens: &mut Vec<Token>) {
    let mut joined: Vec<Token> = Vec::with_capacity(tokens.len());
    // With these, `and` is invalid at the same level, and has to stay so.
    let is_mixed = tokens.iter().any(|token| token.is_keyword("or"))
        || tokens.windows(2).any(|it| it[0].is_keyword("not") && it[1].kind != Kind::Ident);
    for token in std::mem::take(tokens) {
        if let [.., earlier, and] = &mut joined[..]
            && !is_mixed
            && and.is_keyword("and")
            && let Some(range) = range_between(earlier, &token)
        {
            earlier.children = range;
            joined.pop();
        } else {
            joined.push(token);
        }
    }
    *tokens = joined;
}

fn range_between<'a>(first: &Token<'a>, second: &Token<'a>) -> Option<Vec<Token<'a>>> {
    let (first, second) = (Bound::of(first)?, Bound::of(second)?);
    if first.name != second.name || first.is_lower == second.is_lower {
        return None;
    }
    let (lower, upper) = if first.is_lower { (first, second) } else { (second, first) };
    let mut range = vec![lower.length.clone()];
    range.extend(lower.less_than());
    range.push(lower.name.clone());
    range.extend(upper.less_than());
    range.push(upper.length.clone());
    Some(range)
}

/// `not all and (width>=1px)` becomes `(width<1px)`.
pub(super) fn fold_negation(tokens: &mut Vec<Token>, kind: AtRuleKind) {
    let Some((last, before)) = tokens.split_last() else { return };
    let words = || before.iter().map(|token| &*token.text);
    let is_negated = words().eq(["not"]) || words().eq(["not", "all", "and"]);
    let Some(bound) = Bound::of(last).filter(|_| is_negated && kind == AtRuleKind::Media) else {
        return;
    };
    let opposite = match (bound.is_lower, bound.is_inclusive) {
        (true, true) => "<",
        (true, false) => "<=",
        (false, true) => ">",
        (false, false) => ">=",
    };
    let mut children = vec![bound.name.clone()];
    children.extend(signs(opposite));
    children.push(bound.length.clone());
    *tokens = vec![Token { children, ..Token::new(Kind::Parentheses, "") }];
}

#[cfg(test)]
mod tests {
    use crate::passes::at_rules::conditions::tests::{assert_becomes, assert_becomes_for};

    #[test]
    fn writes_ranges_where_every_target_knows_them() {
        let between = "@media (max-width:9cm) and (min-width:1px)";
        assert_becomes_for("chrome 120", between, "@media(1px<=width<=9cm)");
        assert_becomes(between, "@media(max-width:9cm)and (min-width:1px)");
        assert_becomes("@container (min-height: 1px)", "@container(height>=1px)");
        assert_becomes_for("chrome 120", "@media not all and (min-width:1px)", "@media(width<1px)");
    }

    #[test]
    fn leaves_what_is_invalid() {
        assert_becomes_for("chrome 120", "@media (min-width:1)", "@media(min-width:1)");
        let mixed = "@media not (width>1px)and (width<9px)";
        assert_becomes_for("chrome 120", mixed, mixed);
    }
}
