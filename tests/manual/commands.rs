//! Holds each command line of the manual to the command itself.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use regex_lite::Regex;

/// Each page with its name.
fn pages() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.chain(["README.md", "npm/README.md"].map(|name| root.join(name)));
    (pages.filter(|path| path.extension().is_some_and(|it| it == "md") && path.is_file()))
        .map(|path| {
            (path.display().to_string(), fs::read_to_string(path).unwrap().replace('\r', ""))
        })
        .collect()
}

/// The words of a command up to a comment, a pipe or a redirection, without their quotes.
fn words(line: &str) -> Vec<String> {
    let word = Regex::new(r#"(?:'[^']*'|"[^"]*"|[^\s'"])+"#).unwrap();
    let words = word.find_iter(line).map(|found| found.as_str());
    let quoted = Regex::new(r#"'([^']*)'|"([^"]*)""#).unwrap();
    (words
        .take_while(|word| !word.starts_with(['#', '|', '<', '>', '&']) && !word.starts_with("2>")))
    .map(|word| quoted.replace_all(word, "$1$2").into_owned())
    .collect()
}

/// Whether it succeeded, and all that it printed.
fn run(arguments: &[String], input: &str) -> (bool, String) {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_cssopt"));
    command.args(arguments).current_dir(&folder).env_remove("BROWSERSLIST").env("NO_COLOR", "1");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).ok();
    let output = child.wait_with_output().unwrap();
    let printed = [output.stdout, b"\n".to_vec(), output.stderr].concat();
    (output.status.success(), String::from_utf8(printed).unwrap())
}

/// What is wrong with the arguments. `--help` ends the run once those before it have been read.
fn fault(arguments: &str) -> Option<String> {
    let mut words = words(&arguments.replace(['[', ']'], ""));
    let is_placeholder = Regex::new(r"^[A-Z]+\b|…|\|").unwrap();
    // In a synopsis the values are no real ones, so its flags are looked up in the help.
    let synopsis = words.iter().position(|word| is_placeholder.is_match(word));
    let first_flag = words.iter().position(|word| word.starts_with('-')).unwrap_or(usize::MAX);
    let ends_in_flag =
        words.last().is_some_and(|last| last.starts_with('-') && first_flag + 1 == words.len());
    let looked_up = synopsis
        .or(ends_in_flag.then_some(first_flag))
        .map(|at| words.split_off(at.min(first_flag)));
    words.push("--help".into());
    let (succeeded, help) = run(&words, "");
    if !succeeded {
        return Some(help);
    }
    let is_listed = |flag: &str| help.split([' ', ',', '[', '=', '\n']).any(|word| word == flag);
    let flags = looked_up.iter().flatten().filter_map(|word| word.split('=').next());
    flags
        .filter(|word| word.starts_with('-') && *word != "-")
        .find(|flag| !is_listed(&flag.replace("--no-", "--")) && !is_listed(flag))
        .map(str::to_owned)
}

#[test]
fn every_command_is_accepted() {
    let block = Regex::new(r"(?s)```(\w*)\n(.*?)```").unwrap();
    let in_block = Regex::new(r"(?m)(?:^|^\$ |\| |&& |npx )cssopt (.*)").unwrap();
    let in_text = Regex::new(r"`(?:npx )?cssopt\s([^`]*)`").unwrap();
    let (mut count, mut faults) = (0, Vec::new());
    for (name, page) in pages() {
        let scripts = block.captures_iter(&page).filter(|it| matches!(&it[1], "sh" | "console"));
        let scripts: String = scripts.map(|it| it[2].replace("\\\n", " ")).collect();
        let text = block.replace_all(&page, "");
        for found in in_block.captures_iter(&scripts).chain(in_text.captures_iter(&text)) {
            count += 1;
            faults.extend(fault(&found[1]).map(|fault| format!("{name}: {}: {fault}", &found[0])));
        }
    }
    assert!(count > 40, "only {count} commands were found");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    for wrong in ["no-such-command", "build a --no-such-flag b", "minify [FILE] --no-such-flag"] {
        assert!(fault(wrong).is_some(), "{wrong}");
    }
}

#[test]
fn an_example_that_pipes_its_input_prints_what_the_manual_shows() {
    let example = Regex::new(r"(?m)^\$ echo '([^']*)' \| cssopt (.*)\n((?:[^$`].*\n)*)").unwrap();
    // Standard output and standard error are read apart.
    let sorted = |text: &str| {
        let mut lines: Vec<_> =
            text.lines().filter(|it| !it.is_empty()).map(str::to_owned).collect();
        lines.sort();
        lines
    };
    let mut count = 0;
    for (name, page) in pages() {
        for found in example.captures_iter(&page) {
            count += 1;
            let printed = run(&words(&found[2]), &format!("{}\n", &found[1])).1;
            assert_eq!(sorted(&printed), sorted(&found[3]), "{name}: cssopt {}", &found[2]);
        }
    }
    assert!(count >= 2, "only {count} examples were found");
}
