//! `--hash`: names each stylesheet by its final content, which holds the names of those it imports.

use std::collections::BTreeMap;

use sha2::{Digest, Sha256};

use super::log::Log;
use super::run::Run;
use super::sheets::{Sheet, Sheets};
use super::stage::hex;
use super::survey::Survey;
use crate::cli::terminal::name_of;
use crate::diagnostic::Code;

pub(super) const MANIFEST: &str = "cssopt-manifest.json";

const HASH_BYTES: usize = 4;

pub(super) fn name_by_content(run: &Run, survey: &Survey, sheets: &mut Sheets) {
    let (order, is_in_cycle) = imports_first(&sheets.0);
    for &at in &order {
        let sheet = &sheets.0[at];
        let code = sheets.with_hashed_imports(sheet, &sheet.code);
        let sheet = &mut sheets.0[at];
        sheet.code = code;
        sheet.keeps_old_name = survey.needs_old_name(at, &sheet.file.name);
        if is_in_cycle[at] {
            warn_of_cycle(run.log, sheet);
        } else {
            sheet.hash = Some(hex(&Sha256::digest(sheet.output())[..HASH_BYTES]));
        }
    }
}

fn warn_of_cycle(log: &Log, sheet: &Sheet) {
    let message = "it keeps its name: it imports itself, so its content would depend on its hash";
    log.warn(Code::NotChanged, name_of(&sheet.file.path), message.into());
}

/// The stylesheets, each after those that it imports, and which of them keep their names to allow that.
fn imports_first(sheets: &[Sheet]) -> (Vec<usize>, Vec<bool>) {
    let (mut order, mut is_in_cycle) = (Vec::new(), vec![false; sheets.len()]);
    let mut is_seen = vec![false; sheets.len()];
    for start in 0..sheets.len() {
        if std::mem::replace(&mut is_seen[start], true) {
            continue;
        }
        let mut path = vec![(start, sheets[start].imports.iter())];
        while let Some((at, imports)) = path.last_mut() {
            let Some(&(_, target)) = imports.next() else {
                order.push(*at);
                path.pop();
                continue;
            };
            if !std::mem::replace(&mut is_seen[target], true) {
                path.push((target, sheets[target].imports.iter()));
            } else if let Some(depth) = path.iter().position(|step| step.0 == target) {
                path[depth..].iter().for_each(|step| is_in_cycle[step.0] = true);
            }
        }
    }
    (order, is_in_cycle)
}

/// The new name of each stylesheet by its old one, as JSON.
pub(super) fn manifest(sheets: &Sheets) -> String {
    let names: BTreeMap<_, _> = sheets.0.iter().map(|it| (&it.file.name, it.new_name())).collect();
    // Strings cannot fail to serialize.
    serde_json::to_string_pretty(&names).unwrap_or_default() + "\n"
}
