//! The nodes that grammars are made of. Their fields have no names, to keep the generated file short.

use crate::knowledge::generated::grammars::{ENTRIES, MEMBERS, NODES};
use crate::model::{Kind, Role};

/// As a count of tokens or of repetitions.
pub const UNBOUNDED: u8 = u8::MAX;

/// A part of a grammar.
pub struct Node(
    /// The kinds of token that it can start with, as [`start_bit`] gives them.
    pub u8,
    /// Whether it can match no token.
    pub bool,
    /// The most tokens that it can match.
    pub u8,
    /// What it takes outside functions, as bits of [`holds`].
    pub u8,
    pub Op,
);

impl Node {
    pub fn at(index: u16) -> &'static Node {
        &NODES[usize::from(index)]
    }
}

pub fn start_bit(kind: Kind) -> u8 {
    match kind {
        Kind::Ident => 1,
        Kind::Function => 2,
        Kind::Number => 4,
        Kind::Percentage => 8,
        Kind::Dimension => 16,
        Kind::Hash => 32,
        Kind::String => 64,
        _ => 128,
    }
}

pub mod holds {
    pub const COLOR: u8 = 1;
    /// An identifier of the author's own.
    pub const NAME: u8 = 2;
    /// A length where a bare `0` is the same length.
    pub const LENGTH: u8 = 4;
    pub const NUMBER: u8 = 8;
    pub const INTEGER: u8 = 16;
    pub const ANGLE_OR_ZERO: u8 = 32;
}

/// What a node matches. A `u16` is a node's index unless it says otherwise.
#[derive(Clone, Copy)]
pub enum Op {
    /// One of these keywords.
    Words(Span),
    /// One of these functions.
    Calls(Span),
    /// The [`Quantity`] at this index.
    Numeric(u16),
    /// An identifier that is none of these words.
    Name(Role, Span),
    DashedName,
    /// A string.
    Text(Role),
    /// A string of four ASCII characters.
    Tag,
    /// A row of grid areas.
    Areas,
    Hex,
    Url,
    /// A comma, left out where an omitted neighbour would put it first, last or beside another.
    Comma,
    RequiredComma,
    Slash,
    /// All the tokens that are left.
    Anything,
    Brackets(u16),
    NonEmpty(u16),
    /// The node, with the support at the second index if it matches any token.
    Needs(u16, u16),
    Sequence(Span),
    /// The longest alternative, and of equally long ones the first.
    OneOf(Span),
    /// All members, in any order.
    AllOf(Span),
    /// From one to this many members, in any order.
    AnyOf(Span, u8),
    /// The node, from so many to so many times.
    Repeat(u16, u8, u8),
    /// The same, with commas between.
    List(u16, u8, u8),
}

/// The start and length of a run of members or of entries.
#[derive(Clone, Copy)]
pub struct Span(pub u16, pub u16);

impl Span {
    pub fn members(self) -> &'static [u16] {
        &MEMBERS[self.0.into()..][..self.1.into()]
    }

    pub fn entries(self) -> &'static [Entry] {
        &ENTRIES[self.0.into()..][..self.1.into()]
    }

    pub fn entry(self, word: u16) -> Option<&'static Entry> {
        let entries = self.entries();
        entries.binary_search_by_key(&word, |entry| entry.0).ok().map(|at| &entries[at])
    }
}

/// A keyword or a function: its word, its support, the node of its arguments, and its role.
pub struct Entry(pub u16, pub u16, pub u16, pub Role);

/// A number with or without a unit, or a math function that stands for one.
pub struct Quantity {
    pub role: Role,
    /// A percentage may stand for it.
    pub percentage: bool,
    pub min: f32,
    pub max: f32,
    /// In a relative color, the letters that stand for its channels.
    pub channels: Option<[u8; 3]>,
    /// Some browser takes no math function in its place.
    pub literal: bool,
}
