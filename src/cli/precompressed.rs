//! Keeps the `.gz` and `.br` beside an output in step with it, since a server sends those instead.

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use super::compress::zopfli;
use super::failure::Failure;
use super::original::Original;
use super::output;
use super::terminal::{self, name_of};
use crate::load::url::has_extension;
use crate::measure::brotli;

/// Rewrites each compressed copy of `output` that exists and holds something else. Gives their paths.
pub(crate) fn refresh(output: &Path, bytes: &[u8]) -> Result<Vec<PathBuf>, Failure> {
    let mut refreshed = Vec::new();
    for extension in ["gz", "br"] {
        let (path, is_gzip) = (output.with_added_extension(extension), extension == "gz");
        // What a link leads to may be any file, and no guard has looked at it.
        if !fs::symlink_metadata(&path).is_ok_and(|it| it.is_file())
            || unpack(&path, is_gzip, bytes.len() + 1).is_ok_and(|old| old == bytes)
        {
            continue;
        }
        let packed = if is_gzip {
            zopfli(bytes, has_extension(output, &["css"]))
        } else {
            brotli(bytes, 11)
        };
        output::write_file(&path, &packed.map_err(|it| Failure::io("compress", output, &it))?)?;
        refreshed.push(path);
    }
    Ok(refreshed)
}

/// A line for each file that [`refresh`] rewrote.
pub(crate) fn news(refreshed: &[PathBuf]) -> String {
    let line = |path: &PathBuf| format!("{}: refreshed, as it was out of date\n", name_of(path));
    refreshed.iter().map(line).collect()
}

/// As [`output::replace_file`], and then refreshes the compressed copies and says so.
pub(crate) fn write_and_refresh(
    path: &Path,
    bytes: &[u8],
    original: Option<Original>,
    is_quiet: bool,
) -> Result<(), Failure> {
    output::replace_file(path, bytes, original)?;
    let refreshed = refresh(path, bytes)?;
    terminal::print_error_text(&news(if is_quiet { &[] } else { &refreshed }));
    Ok(())
}

/// As [`refresh`], for an output that is not in memory.
pub(crate) fn refresh_from_disk(output: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !["gz", "br"].iter().any(|it| output.with_added_extension(it).is_file()) {
        return Ok(Vec::new());
    }
    refresh(output, &fs::read(output).map_err(|error| Failure::io("read", output, &error))?)
}

fn unpack(path: &Path, is_gzip: bool, most_bytes: usize) -> io::Result<Vec<u8>> {
    let file = BufReader::new(File::open(path)?);
    let reader: Box<dyn Read> = match is_gzip {
        true => Box::new(flate2::bufread::MultiGzDecoder::new(file)),
        false => Box::new(brotlic::DecompressorReader::new(file)),
    };
    let mut bytes = Vec::new();
    reader.take(most_bytes as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}
