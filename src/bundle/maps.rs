//! The source map of a bundle: its files, and the maps that they link, named from the map's folder.

use std::path::Path;

use super::{Bundle, Note};
use crate::diagnostic::Code;
use crate::load::Files;
use crate::load::url::{folder_of, has_extension, local_file, url_of};
use crate::source_map::{self, InputMap, Link, Origin, Source};
use crate::syntax::Mapping;

/// Content that a map lacks is read from these only, so that no map can have a private file published.
const STYLE_SOURCES: &[&str] =
    &["css", "scss", "sass", "less", "styl", "stylus", "pcss", "postcss", "sss"];

impl Bundle {
    /// The map of `code`, for a file beside `output`. An input's map that is of no use becomes a warning.
    pub fn source_map(
        &mut self,
        code: &str,
        mappings: &[Mapping],
        output: &Path,
        files: &dyn Files,
    ) -> String {
        let folder = folder_of(output);
        let mut sources = Vec::new();
        for (index, sheet) in self.sheets.iter().enumerate() {
            let map = Link::find(sheet.as_read()).and_then(|link| {
                let warn = |message| {
                    self.notes.push(Note::warning(Code::SourceMap, index, link.at, message))
                };
                linked_map(&link, &sheet.path, folder, files).map_err(warn).ok()
            });
            sources.push(Source { name: url_of(&sheet.path, folder), text: sheet.as_read(), map });
        }
        let origins = mappings.iter().map(|mapping| {
            let (source, offset) = self.splice.origin(mapping.source as usize);
            Origin { output: mapping.output as usize, source, offset }
        });
        let file_name = output.file_name().map(|name| name.to_string_lossy());
        source_map::write(code, file_name.as_deref(), &sources, &origins.collect::<Vec<_>>())
    }
}

/// The map that `link` in the file `sheet` leads to, with its sources named from `folder`.
fn linked_map(
    link: &Link,
    sheet: &Path,
    folder: &Path,
    files: &dyn Files,
) -> Result<InputMap, String> {
    let (mut map, home) = match link.embedded_map() {
        Some(map) => {
            let refuse = |cause| format!("the embedded source map is not used: {cause}");
            (map.map_err(refuse)?, sheet.to_owned())
        }
        None => {
            let file = local_file(link.url, folder_of(sheet))
                .ok_or("the source map is not used: it is not a file beside this one")?;
            let refuse =
                |cause| format!("the source map {} is not used: {cause}", files.name(&file));
            let json = files.read(&file).map_err(refuse)?;
            (InputMap::parse(&json).map_err(refuse)?, file)
        }
    };
    for original in &mut map.originals {
        let Some(name) = &mut original.name else { continue };
        // A query tells sources apart, as in `App.vue?type=style`, and such a source is not the file.
        let (path, suffix) = name.split_at(name.find(['?', '#']).unwrap_or(name.len()));
        let Some(file) = local_file(path, folder_of(&home)) else { continue };
        let is_whole_file = suffix.is_empty();
        *name = url_of(&file, folder) + suffix;
        if original.content.is_none() && is_whole_file && has_extension(&file, STYLE_SOURCES) {
            original.content =
                files.read(&file).ok().and_then(|bytes| String::from_utf8(bytes).ok());
        }
    }
    Ok(map)
}
