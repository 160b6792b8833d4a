//! Runs the examples of docs/passes.md, and checks that the page has a section for each pass.

mod architecture;
#[cfg(feature = "cli")]
mod commands;

use cssopt::{Measure, Options, Preset, minify};

const PAGE: &str = include_str!("../../docs/passes.md");
const TABLE: &str = include_str!("../../passes/table.rs");

struct Section {
    pass: &'static str,
    /// The first word of the heading above it.
    preset: &'static str,
    examples: Vec<Example>,
}

struct Example {
    input: String,
    /// `None` if the input stays.
    output: Option<String>,
    flags: String,
}

fn sections() -> Vec<Section> {
    let (mut sections, mut preset) = (Vec::<Section>::new(), "");
    for line in PAGE.lines() {
        if let Some(heading) = line.strip_prefix("## ") {
            preset = heading.split([':', ' ']).next().unwrap();
        } else if let Some(pass) = line.strip_prefix("### ") {
            sections.push(Section { pass, preset, examples: Vec::new() });
        } else if line.starts_with("| `") {
            sections.last_mut().unwrap().examples.push(example(line));
        }
    }
    sections
}

fn example(row: &str) -> Example {
    let code =
        |cell: &str| Some(cell.trim().strip_prefix('`')?.strip_suffix('`')?.replace("\\|", "|"));
    let mut cells = row[1..].split(" |").map(code);
    let (input, output) = (cells.next().flatten().unwrap(), cells.next().flatten());
    let is_declaration = !input.contains('{');
    let sheet = |text: String| if is_declaration { format!("a{{{text}}}") } else { text };
    let flags = cells.next().flatten().unwrap_or_default();
    Example { input: sheet(input), output: output.map(sheet), flags }
}

fn options(section: &Section, example: &Example) -> Options {
    let mut options = Options::default();
    options.preset = match section.preset {
        "Safe" => Preset::Safe,
        "Default" => Preset::Default,
        "Aggressive" => Preset::Aggressive,
        other => panic!("the heading above {} names no preset: {other}", section.pass),
    };
    for flag in example.flags.split("--").skip(1).map(str::trim) {
        match flag.split_once(' ').unwrap_or((flag, "")) {
            ("optimize-for", "raw") => options.optimize_for = Measure::Raw,
            ("targets", query) => options.targets = query.trim_matches('"').parse().unwrap(),
            ("enable", pass) => options.enable.push(pass.into()),
            ("aggressive", "") => options.preset = Preset::Aggressive,
            ("lower", "") => options.lower = true,
            _ => panic!("an example of {} has the unknown flag --{flag}", section.pass),
        }
    }
    options
}

fn sorted(text: &str) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    bytes.sort_unstable();
    bytes
}

#[test]
fn each_pass_has_a_section_under_its_preset() {
    let rows = TABLE.split_once("\npasses! {").unwrap().1.split_once("\n}").unwrap().0;
    let row = |line: &'static str| match line.split('"').collect::<Vec<_>>()[..] {
        [_, pass, preset, _, ..] => Some((pass, preset.trim())),
        _ => None,
    };
    let listed: Vec<_> = rows.lines().filter_map(row).collect();
    let documented: Vec<_> = sections().iter().map(|it| (it.pass, it.preset)).collect();
    let missing: Vec<_> = listed.iter().filter(|it| !documented.contains(it)).collect();
    assert!(missing.is_empty(), "docs/passes.md has no section for {missing:?}");
    assert_eq!(documented.len(), listed.len(), "docs/passes.md has a section for no pass");
}

#[test]
fn the_examples_hold() {
    let mut faults = Vec::new();
    for section in sections() {
        let mut shows_the_pass = false;
        for example in &section.examples {
            let mut options = options(&section, example);
            let output = minify(&example.input, &options).unwrap().code;
            let holds = match &example.output {
                // The search may settle on any of several equally short orders.
                Some(expected) if ["search", "nest"].contains(&section.pass) => {
                    sorted(&output) == sorted(expected)
                }
                expected => output == *expected.as_ref().unwrap_or(&example.input),
            };
            if !holds {
                faults.push(format!("{}: {} gives {output}", section.pass, example.input));
            }
            options.enable.clear();
            options.disable.push(section.pass.into());
            shows_the_pass |= minify(&example.input, &options).unwrap().code != output;
        }
        if !shows_the_pass {
            faults.push(format!("{}: no example needs the pass", section.pass));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
