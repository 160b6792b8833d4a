//! Decoding, parsing and printing.

mod cursor;
pub(crate) mod decode;
mod lex;
mod parse;
mod parse_selector;
mod print;
mod print_selector;
mod print_tokens;
mod problem;
mod scanner;
mod sniff;
mod stretches;
mod tokenize;
mod words;

pub use decode::{DecodeOptions, Decoded, decode};
pub(crate) use lex::{Lexer, Spans};
pub(crate) use parse::{Parsed, RawDeclaration, RawShape, is_ignore_comment, parse};
pub(crate) use parse_selector::{
    is_identifier_start, is_legacy_pseudo_element, parse_an_plus_b, parse_selector,
    parse_selector_list,
};
pub(crate) use print::{Layout, Mapping, print_rules};
pub(crate) use print_selector::{print_selector, selector_to_string};
pub(crate) use print_tokens::{print_tokens, push_space, tokens_to_string, would_fuse};
pub(crate) use problem::{Problem, ProblemKind};
pub(crate) use scanner::{Contents, Item, Scanner, is_custom_property};
pub(crate) use sniff::decode_stylesheet;
#[cfg(feature = "cli")]
pub(crate) use sniff::refuse_other_formats;
pub(crate) use tokenize::{Tokenized, close_open_constructs, tokenize};
pub(crate) use words::split_words;
