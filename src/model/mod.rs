//! The typed stylesheet: rules, selectors, declarations and values, with their source positions.

mod condition;
mod decimal;
mod declaration;
pub(crate) mod escapes;
mod import;
mod outline;
mod prelude;
mod property;
mod role;
mod rule;
pub(crate) mod runs;
mod selector;
mod table;
mod token;

use std::borrow::Cow;

pub(crate) use condition::*;
pub(crate) use decimal::*;
pub(crate) use declaration::*;
pub(crate) use import::*;
pub(crate) use outline::*;
pub(crate) use prelude::*;
pub(crate) use property::*;
pub(crate) use role::*;
pub(crate) use rule::*;
pub(crate) use selector::*;
pub(crate) use table::*;
pub(crate) use token::*;

/// A tree of rules and the distinct declarations and selectors that it uses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stylesheet {
    pub rules: Vec<Rule>,
    pub declarations: Table<Declaration>,
    pub selectors: Table<Selector>,
}

/// `text` in ASCII lowercase, copied only if that changes it.
pub(crate) fn lowercase(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.bytes().any(|byte| byte.is_ascii_uppercase()) {
        text.to_ascii_lowercase().into()
    } else {
        text
    }
}

/// What follows the vendor prefix of a name such as `-webkit-box`, if it has one.
pub(crate) fn strip_vendor_prefix(name: &str) -> Option<&str> {
    let (vendor, rest) = name.strip_prefix('-')?.split_once('-')?;
    (!vendor.is_empty() && !rest.is_empty()).then_some(rest)
}

/// How many bytes the two start with alike.
pub(crate) fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let mut length = 0;
    while let (Some(x), Some(y)) = (a[length..].first_chunk(), b[length..].first_chunk()) {
        let difference = u64::from_le_bytes(*x) ^ u64::from_le_bytes(*y);
        if difference != 0 {
            return length + difference.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length + a[length..].iter().zip(&b[length..]).take_while(|(x, y)| x == y).count()
}
