//! How one candidate of the aggressive preset departs from the options: which passes it leaves out, and how others decide.

use super::table::{Pass, PassSet};

#[derive(Clone, Copy, Default)]
pub(crate) struct PassChoices {
    pub(super) left_out: PassSet,
    /// Every byte is worth saving, whatever that is expected to do after compression.
    pub is_eager: bool,
    /// A space stays between the parts of a value, as it does in custom properties.
    pub keeps_spaces: bool,
    pub sorts_selectors: bool,
    pub sorts_properties: bool,
    pub custom_order: CustomOrder,
}

/// The order of the custom properties in a block.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum CustomOrder {
    #[default]
    AsWritten,
    ByName,
    /// Those whose names differ only in their numbers come together.
    BySeries,
    /// Those whose values differ only in their numbers, colors and variables come together.
    ByValue,
}

impl PassChoices {
    pub const EAGER: PassChoices = PassChoices { is_eager: true, ..PassChoices::USUAL };
    pub const SORTED: PassChoices = PassChoices { sorts_selectors: true, ..PassChoices::USUAL };
    pub const SORTED_PROPERTIES: PassChoices =
        PassChoices { sorts_properties: true, ..PassChoices::USUAL };
    pub const SPACED: PassChoices = PassChoices { keeps_spaces: true, ..PassChoices::USUAL };
    pub const USUAL: PassChoices = PassChoices {
        left_out: PassSet::NONE,
        is_eager: false,
        keeps_spaces: false,
        sorts_selectors: false,
        sorts_properties: false,
        custom_order: CustomOrder::AsWritten,
    };

    pub fn without(pass: Pass) -> PassChoices {
        PassChoices { left_out: PassSet::of(pass), ..PassChoices::USUAL }
    }

    pub fn ordering(custom_order: CustomOrder) -> PassChoices {
        PassChoices { custom_order, ..PassChoices::USUAL }
    }

    pub fn and(self, other: PassChoices) -> PassChoices {
        PassChoices {
            left_out: self.left_out.union(other.left_out),
            is_eager: self.is_eager || other.is_eager,
            keeps_spaces: self.keeps_spaces || other.keeps_spaces,
            sorts_selectors: self.sorts_selectors || other.sorts_selectors,
            sorts_properties: self.sorts_properties || other.sorts_properties,
            custom_order: match other.custom_order {
                CustomOrder::AsWritten => self.custom_order,
                order => order,
            },
        }
    }
}
