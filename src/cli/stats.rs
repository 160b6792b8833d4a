//! `cssopt stats`: what stylesheets are made of.

use std::fmt::Write;

use super::each_file::Inputs;
use super::failure::Failure;
use super::output;
use super::terminal::{self, BOLD, escape, grouped};
use crate::toolkit::{Stats, Stylesheet, Tally, Usage, Weight, abridged};

/// How many entries of a list the text shows.
const MOST_SHOWN: usize = 20;
const LONGEST_BAR: usize = 40;

const EXAMPLES: &str = "\
Examples:
  cssopt stats site.css
  cssopt stats --json src/";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Print JSON, with every color, font size and media query
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    inputs: Inputs,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let (mut tally, mut has_counted) = (Tally::default(), false);
    let are_several = args.inputs.are_several();
    let verdict = args.inputs.for_each(|input, _| {
        let decoded = input.decode(&args.inputs.decoding())?;
        let sheet = Stylesheet::parse(&decoded.text).map_err(|error| input.failure(error))?;
        let mut warnings = decoded.warnings;
        warnings.extend(sheet.warnings());
        terminal::print_error_text(&terminal::render_diagnostics(&input.name, &warnings));
        tally.add(&sheet, are_several.then_some(&input.name));
        has_counted = true;
        Ok(())
    });
    if !has_counted {
        return verdict;
    }
    let stats = tally.finish();
    verdict.and(if args.json { output::write_json(&stats) } else { output::print(&render(&stats)) })
}

fn render(stats: &Stats) -> String {
    let totals = [
        ("Bytes", stats.bytes),
        ("Rules", stats.rules),
        ("Selectors", stats.selectors),
        ("Declarations", stats.declarations),
        ("!important", stats.important),
        ("At-rules", stats.at_rules),
        ("Media queries", stats.media_queries),
    ];
    let mut text = String::new();
    for (label, count) in totals {
        let _ = writeln!(text, "{label:<14}{:>10}", grouped(count as u64));
    }
    let usages = |list: &[Usage]| Vec::from_iter(list.iter().map(usage_row));
    let weights = |list: &[Weight]| Vec::from_iter(list.iter().map(weight_row));
    let tallest = stats.specificity.iter().map(|bar| bar.count).max().unwrap_or(1);
    let histogram = stats.specificity.iter().map(|bar| {
        let [ids, classes, elements] = bar.specificity;
        let length = (bar.count * LONGEST_BAR).div_ceil(tallest);
        (bar.count, format!("{:<9}{}", format!("{ids},{classes},{elements}"), "#".repeat(length)))
    });
    for (heading, rows, most) in [
        (format!("Colors ({})", stats.colors.len()), usages(&stats.colors), MOST_SHOWN),
        (format!("Font sizes ({})", stats.font_sizes.len()), usages(&stats.font_sizes), MOST_SHOWN),
        (
            format!("Distinct media queries ({})", stats.media.len()),
            usages(&stats.media),
            MOST_SHOWN,
        ),
        ("Specificity".into(), histogram.collect(), usize::MAX),
        ("Heaviest rules, in bytes".into(), weights(&stats.heaviest_rules), MOST_SHOWN),
        (
            "Heaviest declarations, in bytes".into(),
            weights(&stats.heaviest_declarations),
            MOST_SHOWN,
        ),
        ("Most repeated selectors".into(), usages(&stats.repeated_selectors), MOST_SHOWN),
        ("Most repeated declarations".into(), usages(&stats.repeated_declarations), MOST_SHOWN),
    ] {
        if !rows.is_empty() {
            let _ = writeln!(text, "\n{BOLD}{heading}{BOLD:#}");
        }
        for (number, label) in rows.iter().take(most) {
            let _ = writeln!(text, "{:>8}  {}", grouped(*number as u64), escape(label));
        }
        if rows.len() > most {
            let _ = writeln!(text, "{:>8}  and {} more; --json lists all", "", rows.len() - most);
        }
    }
    text
}

fn usage_row(usage: &Usage) -> (usize, String) {
    let is_spelled_otherwise = usage.spellings.iter().any(|spelling| *spelling != usage.value);
    let value = abridged(&usage.value);
    match is_spelled_otherwise {
        true => (usage.count, format!("{value:<9}  as {}", abridged(&usage.spellings.join(", ")))),
        false => (usage.count, value),
    }
}

fn weight_row(Weight { text, bytes, file, line, column }: &Weight) -> (usize, String) {
    let file = file.as_ref().map_or_else(String::new, |file| format!("{file}:"));
    (*bytes, format!("{text}  ({file}{line}:{column})"))
}
