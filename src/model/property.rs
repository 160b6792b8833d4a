//! The identity of a property. The facts about it are in `knowledge`.

/// A row of the generated property table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PropertyId(pub u16);

/// The longhands that a property writes, in a form that is compared in a few instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Footprint {
    /// Properties of different families share no longhand. Bits mean something only within a family.
    ///
    /// From [`Self::FIRST_NAMED_FAMILY`] on it is a hash, so equal families do not prove equal names.
    pub family: u32,
    /// The longhands that it sets or resets in every browser that knows it.
    pub sets: u64,
    /// Those, and all that it may set: a logical side's physical twins, and resets of some browsers only.
    pub touches: u64,
}

impl Footprint {
    /// A comment.
    pub const NOTHING: Footprint = Footprint { family: u32::MAX, sets: 0, touches: 0 };
    /// What nothing is known about: it may touch any longhand, and surely sets none.
    pub const UNKNOWN: Footprint = Footprint { sets: 0, ..Footprint::EVERYTHING };
    /// `all`.
    pub const EVERYTHING: Footprint = Footprint { family: 0, sets: u64::MAX, touches: u64::MAX };
    /// The tables number their families below this; the rest are derived from names.
    pub const FIRST_NAMED_FAMILY: u32 = 1 << 16;
}
