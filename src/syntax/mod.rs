//! Decoding, parsing and printing.

mod css_modules;
mod cursor;
pub(crate) mod decode;
mod ignore_comments;
mod import;
mod layer_name;
mod lex;
mod parse;
mod parse_condition;
mod parse_prelude;
mod parse_selector;
mod plain_selector;
mod print;
mod print_condition;
mod print_selector;
mod print_tokens;
mod problem;
mod property_syntax;
mod rule_head;
mod scanner;
mod sniff;
mod stretches;
mod tokenize;
mod words;

pub(crate) use css_modules::{ValueNames, is_data_rule};
pub use decode::{DecodeOptions, Decoded, decode};
pub(crate) use ignore_comments::{Protection, PurgeDirective, without_ignore_comments};
pub(crate) use import::{ImportParts, import_blocks, import_to_string, rejection_of_selectors};
pub(crate) use lex::{Lexer, Spans, may_call};
pub(crate) use parse::{Parsed, RawDeclaration, RawShape, parse};
pub(crate) use parse_condition::{
    connective, parse_container_queries, parse_feature, parse_media_queries, parse_media_query,
};
pub(crate) use parse_prelude::parse_prelude;
pub(crate) use parse_selector::{
    is_identifier_start, is_legacy_pseudo_element, parse_an_plus_b, parse_selector,
    parse_selector_list,
};
pub(crate) use plain_selector::read_plain_selector;
pub(crate) use print::{Layout, Mapping, print_rules};
pub(crate) use print_condition::{condition_to_string, media_query_to_string};
pub(crate) use print_selector::{print_selector, selector_to_string};
pub(crate) use print_tokens::{print_tokens, push_space, tokens_to_string, would_fuse};
pub(crate) use problem::{Problem, ProblemKind};
pub(crate) use property_syntax::property_syntax_types;
pub(crate) use rule_head::parse_rule_head;
pub(crate) use scanner::{Contents, Item, Scanner, is_custom_property};
pub(crate) use sniff::decode_stylesheet;
#[cfg(feature = "cli")]
pub(crate) use sniff::refuse_other_formats;
pub(crate) use tokenize::{Tokenized, close_open_constructs, tokenize};
pub(crate) use words::split_words;
