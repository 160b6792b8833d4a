//! The report as one page that needs no script and no other file.

use std::fmt::Write;

use indexmap::IndexMap;

use super::{COLUMNS, Entry, Sizes};
use crate::cli::terminal::{counted, grouped};

const HEAD: &str = concat!(
    "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
    "<title>cssopt report</title>\n<style>\n",
    include_str!("page.css"),
    "</style>\n<h1>cssopt report</h1>\n",
);

/// Whether the bytes are such a page, from this release or an earlier one.
pub(crate) fn is_page(bytes: &[u8]) -> bool {
    bytes.starts_with(HEAD.split("<style>").next().unwrap_or(HEAD).as_bytes())
}

pub(crate) fn page(entries: &[&Entry]) -> String {
    let mut savings: IndexMap<&str, i64> = IndexMap::new();
    for &(step, saved) in entries.iter().flat_map(|entry| &entry.savings) {
        *savings.entry(step).or_default() += saved;
    }
    let total = Sizes::total(entries.iter().copied());
    let mut page = String::from(HEAD);
    let _ = writeln!(
        page,
        "<p>{}, {} smaller. Sizes are in bytes, with gzip at level 9 and brotli at quality 11.</p>\n\
         <h2>Total</h2>\n{}<h2>Saved by each pass</h2>\n\
         <p>Each pass is measured on top of those that run before it.</p>\n{}<h2>Files</h2>",
        counted(entries.len(), "file"),
        total.saving(),
        size_bars(total, total.original),
        saving_bars(savings.into_iter().collect()),
    );
    let mut entries = entries.to_vec();
    entries.sort_by_key(|entry| std::cmp::Reverse(entry.sizes.minified));
    let largest = entries.iter().map(|entry| entry.sizes.original).max().unwrap_or(0);
    for entry in entries {
        let _ = writeln!(
            page,
            "<section>\n<h3>{} <small>{} smaller</small></h3>\n{}\
             <details><summary>Passes</summary>\n{}</details>\n</section>",
            as_text(entry.name()),
            entry.sizes.saving(),
            size_bars(entry.sizes, largest),
            saving_bars(entry.savings.clone()),
        );
    }
    page
}

fn size_bars(sizes: Sizes, scale: u64) -> String {
    let scale = sizes.columns().into_iter().fold(scale, u64::max);
    let rows = COLUMNS.into_iter().zip(sizes.columns());
    table(rows.map(|(name, size)| bar(name, name, size as i64, scale)))
}

fn saving_bars(mut savings: Vec<(&str, i64)>) -> String {
    savings.retain(|&(_, saved)| saved != 0);
    savings.sort_by_key(|&(_, saved)| std::cmp::Reverse(saved));
    let scale = savings.iter().map(|(_, saved)| saved.unsigned_abs()).max().unwrap_or(0);
    let class = |saved| if saved < 0 { "added" } else { "saved" };
    table(savings.into_iter().map(|(step, saved)| bar(step, class(saved), saved, scale)))
}

fn table(rows: impl Iterator<Item = String>) -> String {
    format!("<table>\n{}</table>\n", rows.collect::<String>())
}

fn bar(label: &str, class: &str, bytes: i64, scale: u64) -> String {
    let percent = 100.0 * bytes.unsigned_abs() as f64 / scale.max(1) as f64;
    format!(
        "<tr><th>{label}<td>{}{}<td><div class=\"{class}\" style=\"width:{percent:.2}%\"></div>\n",
        if bytes < 0 { "−" } else { "" },
        grouped(bytes.unsigned_abs()),
    )
}

fn as_text(name: &str) -> String {
    name.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
