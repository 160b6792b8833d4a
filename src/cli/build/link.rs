//! Makes an output that involves other files: imports, assets or source maps.

use std::fs;
use std::path::{Path, PathBuf};

use super::plan::Task;
use super::product::Product;
use super::settings::{Destination, Settings};
use crate::bundle::{AssetCopy, Bundle, Layout};
use crate::cli::disk::Disk;
use crate::cli::failure::Failure;
use crate::cli::input::Input;
use crate::cli::terminal::name_of;
use crate::load::url::folder_of;
use crate::options::Options;
use crate::pipeline::{Compiled, Job};

pub(super) fn is_needed(settings: &Settings) -> bool {
    settings.bundle || settings.copy_assets || settings.source_map.is_some()
}

/// As [`produce`](super::produce::produce).
pub(super) fn link(
    task: &Task,
    settings: &Settings,
    options: &Options,
    job: Job,
    dependencies: &mut Vec<PathBuf>,
) -> Result<Product, Failure> {
    dependencies.extend(task.sources.iter().map(|source| source.path.clone()));
    let disk = Disk::new(&options.decoding, dependencies)?;
    let read = |path: &Path| disk.entry(&Input::read_file(path)?, path);
    let failure = |error| Failure::File(name_of(&task.source().path), error);

    let layout = settings.copy_assets.then(|| layout(task, settings, &disk));
    let mut bundle = if settings.bundle {
        let entries = task.sources.iter().map(|source| read(&source.path));
        let entries = entries.collect::<Result<_, _>>()?;
        Bundle::join(entries, &options.decoding, layout.as_ref(), &disk).map_err(failure)?
    } else {
        Bundle::alone(read(&task.source().path)?, layout.as_ref(), &disk)
    };

    let job = Job { wants_mappings: settings.source_map.is_some(), ..job };
    let Compiled { mut code, warnings, mappings, mut rejected, changes, .. } =
        bundle.compile(options, job).map_err(failure)?;
    bundle.trace_rejected(&mut rejected);

    let mut companions = Vec::new();
    let copies = layout.map(|layout| bundle.assets_named_in(&code, &layout, &disk));
    for AssetCopy { from, to } in copies.unwrap_or_default() {
        let bytes = fs::read(&from).map_err(|it| Failure::io("read", disk.shorten(&from), &it))?;
        companions.push((disk.shorten(&to).to_owned(), bytes));
    }
    if let Some(mode) = settings.source_map {
        let map = bundle.source_map(&code, &mappings, &disk.absolute(&task.output), &disk);
        companions.extend(mode.attach(map, &mut code, &task.output));
    }
    let original = bundle.bytes_read();
    Ok(Product {
        code,
        original,
        warnings: bundle.into_warnings(warnings, options),
        rejected,
        changes,
        companions,
    })
}

fn layout(task: &Task, settings: &Settings, disk: &Disk) -> Layout {
    let (input_folder, output) = (disk.absolute(task.source().root()), disk.absolute(&task.output));
    let (output_folder, sharing) = match &settings.destination {
        Destination::Folder(folder) => (disk.absolute(folder), &task.input_folders[..]),
        Destination::File(_) => (folder_of(&output).to_owned(), &[][..]),
        Destination::BesideSource => (input_folder.clone(), &[][..]),
    };
    let input_folders = sharing.iter().map(|folder| disk.absolute(folder)).collect();
    Layout { input_folder, input_folders, output_folder, output }
}
