//! Runs the value passes on a value that its property's grammar accepts.

use super::position::Site;
use super::respell_token::respell_tokens;
use super::{display, fonts, grid_areas, initial_values, position_areas, transforms};
use crate::model::Token;
use crate::passes::Pass;

/// Rewrites a value whose tokens have their roles and are each in their shortest spelling.
///
/// It writes only what every target accepts, gives new tokens their roles, and sets `space_before`
/// where a reader would expect a space: the needless ones go afterwards.
type WholeValuePass = fn(&mut Vec<Token>, &Site);

/// In the order in which they run.
const WHOLE_VALUE_PASSES: &[(Pass, WholeValuePass)] = &[
    (Pass::InitialValues, initial_values::shorten),
    (Pass::Fonts, fonts::shorten),
    (Pass::BoldWeight, fonts::shorten_bold),
    (Pass::Display, display::shorten),
    (Pass::GridAreas, grid_areas::shorten),
    (Pass::PositionAreas, position_areas::shorten),
    (Pass::Transforms, transforms::shorten_property),
];

pub(crate) fn respell_value(tokens: &mut Vec<Token>, site: &Site) {
    respell_tokens(tokens, site);
    for (pass, run) in WHOLE_VALUE_PASSES {
        if site.context.runs(*pass) {
            run(tokens, site);
        }
    }
}
