//! What `cssopt site` does to the text of one page or stylesheet. The command reads and writes the files.

mod address;
mod digests;
mod markup;
mod short_names;
mod stylesheet;

pub(crate) use address::{Address, with_hash};
pub(crate) use digests::{digests_in, digests_of};
pub(crate) use markup::{Changes, InlineCss, Markup};
pub(crate) use short_names::{Names, Renaming};
pub(crate) use stylesheet::{imports_of, tested_style_values, with_imports};

pub(crate) use super::page::base_path;
