//! Selects by the direction of the text, which it takes from the `dir` attributes. `dir=auto` is not followed.

use super::intersect::Intersector;
use super::parts::{call, split_at_pseudo_element};
use crate::knowledge::Feature;
use crate::model::{
    Argument, ComplexSelector, Part, Placed, Selector, SelectorScope, Selectors, Table,
};
use crate::passes::lower::rewrite::Lowering;
use crate::passes::selector_from_parts;
use crate::syntax::parse_selector;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Ltr,
    Rtl,
}

fn selectors(texts: &[&'static str]) -> Vec<ComplexSelector<'static>> {
    texts.iter().filter_map(|text| parse_selector(text)).collect()
}

impl Direction {
    /// That of a `:dir()`.
    pub(super) fn of(part: &Part) -> Option<Direction> {
        let Some(Argument::Tokens(tokens)) = part.argument() else { return None };
        match &tokens[..] {
            _ if part.is_pseudo_element() || part.pseudo()?.plain_name() != "dir" => None,
            [only] if only.is_keyword("ltr") => Some(Direction::Ltr),
            [only] if only.is_keyword("rtl") => Some(Direction::Rtl),
            _ => None,
        }
    }

    pub(super) fn opposite(self) -> Direction {
        if self == Direction::Ltr { Direction::Rtl } else { Direction::Ltr }
    }

    /// One part that counts as `:dir()` does, for targets that have `:is()`. It follows the direction
    /// into `rtl`, back out of that, and on the element that turns it a third time.
    pub(super) fn by_nearest_attribute(self) -> Part<'static> {
        let members = match self {
            Direction::Rtl => {
                ["[dir=rtl]", "[dir=rtl] :where(:not([dir=ltr],[dir=rtl] [dir=ltr] *))"]
            }
            Direction::Ltr => [
                "[dir=ltr]",
                ":where(:not([dir=rtl],[dir=rtl] *),[dir=rtl] [dir=ltr] :not([dir=rtl]))",
            ],
        };
        call("is", selectors(&members))
    }

    /// For targets without `:is()`. Inside both directions, both match.
    pub(super) fn by_ancestor(self) -> Vec<ComplexSelector<'static>> {
        match self {
            Direction::Rtl => selectors(&["[dir=rtl]", "[dir=rtl] *"]),
            Direction::Ltr => {
                selectors(&["[dir=ltr]", "[dir=ltr] *", "html:not([dir])", "html:not([dir]) *"])
            }
        }
    }
}

/// The list, narrowed to text of one direction. Without `:where()`, that adds a class to the specificity.
pub(crate) fn in_direction(
    list: &Selectors,
    direction: Direction,
    table: &mut Table<Selector>,
    lowering: &Lowering,
) -> Option<Selectors> {
    let mut narrowed = Selectors::new();
    for placed in list {
        let selector = table[placed.id].clone();
        let parts = selector.parts()?;
        let (element, pseudo_element) = split_at_pseudo_element(&parts);
        let elements = if lowering.targets.support(Feature::IsSelector) {
            let test = selectors(&[[":where(:dir(ltr))", ":where(:dir(rtl))"][direction as usize]])
                .concat();
            vec![[element, &test].concat()]
        } else if selector.scope == SelectorScope::TopLevel && !lowering.context.has_namespaces {
            Intersector::default().all(&[element.to_vec()], &direction.by_ancestor())?
        } else {
            return None;
        };
        for element in elements {
            let selector = selector_from_parts(
                [&element, pseudo_element].concat(),
                selector.scope,
                lowering.context,
            );
            narrowed.push(Placed { id: table.intern(selector), at: placed.at });
        }
    }
    Some(narrowed)
}
