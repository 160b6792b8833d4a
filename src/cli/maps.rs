//! `--source-map`: the flag, and where the map goes.

use std::path::{Path, PathBuf};

use super::disk::Disk;
use super::failure::Failure;
use super::flags::{RunFlags, choice};
use super::input::{Input, file_path};
use super::terminal;
use crate::bundle::Bundle;
use crate::load::url::{folder_of, url_of};
use crate::options::Options;
use crate::pipeline::{Change, Compiled, Job};
use crate::source_map::{append_link, data_url};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MapMode {
    Linked,
    Inline,
    Hidden,
}

const MODES: &[(&str, MapMode)] =
    &[("linked", MapMode::Linked), ("inline", MapMode::Inline), ("hidden", MapMode::Hidden)];

#[derive(clap::Args)]
pub(crate) struct MapFlag {
    /// Write a source map: linked, inline or hidden
    #[arg(long, value_name = "HOW", value_parser = choice(MODES), hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "linked")]
    pub source_map: Option<MapMode>,
}

impl MapMode {
    /// Adds the link to `code`, which goes to `output`, and gives the file to write beside it.
    pub fn attach(
        self,
        map: String,
        code: &mut String,
        output: &Path,
    ) -> Option<(PathBuf, Vec<u8>)> {
        let file = output.with_added_extension("map");
        match self {
            MapMode::Linked => append_link(code, &url_of(&file, folder_of(&file))),
            MapMode::Inline => append_link(code, &data_url(&map)),
            MapMode::Hidden => {}
        }
        (self != MapMode::Inline).then(|| (file, map.into_bytes()))
    }
}

/// A stylesheet and its map, which are still to be written.
pub(super) struct Mapped {
    pub code: String,
    /// `None` if the map is inline.
    pub map_file: Option<(PathBuf, Vec<u8>)>,
    /// The input's own map and that map's sources.
    pub dependencies: Vec<PathBuf>,
    pub changes: Vec<Change>,
}

/// `cssopt minify --source-map`. A standard stream counts as a file in the working folder.
pub(super) fn minify(
    input: &Input,
    file: Option<&Path>,
    output: Option<&Path>,
    mode: MapMode,
    options: &Options,
    run: RunFlags,
) -> Result<Mapped, Failure> {
    let output_file = file_path(output).filter(|path| path.is_file() || !path.exists());
    if output_file.is_none() && mode != MapMode::Inline {
        return Err(Failure::usage("a map file needs -o FILE; or use --source-map=inline"));
    }
    let output_file = output_file.unwrap_or("stdout.css".as_ref());
    let mut dependencies = Vec::new();
    let disk = Disk::new(&options.decoding, &mut dependencies)?;
    let entry = disk.entry(input, file.unwrap_or("stdin.css".as_ref()))?;
    let mut bundle = Bundle::alone(entry, None, &disk);
    let job = Job { wants_mappings: true, ..Job::default() };
    let Compiled { mut code, warnings, mappings, changes, .. } =
        bundle.compile(options, job).map_err(|error| input.failure(error))?;
    let map = bundle.source_map(&code, &mappings, &disk.absolute(output_file), &disk);

    let (warnings, mut messages) = (bundle.into_warnings(warnings, options), String::new());
    let verdict = run.review(&input.name, &warnings, warnings.len(), &mut messages);
    terminal::print_error_text(&messages);
    verdict?;
    let map_file = mode.attach(map, &mut code, output_file);
    Ok(Mapped { code, map_file, dependencies, changes })
}
