//! Writes version 3 source maps, composed with the maps that the inputs came with.

mod input;
mod position;

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use oxc_sourcemap::{SourceMap, Token};
use rustc_hash::FxHashMap;

pub(crate) use input::{InputMap, Link};
use position::{Position, Sweep};

use crate::diagnostic::{Code, Diagnostic, Locator};
use crate::options::SourceMapOptions;
use crate::syntax::Mapping;

/// A stylesheet that went into the output.
pub(crate) struct Source<'a> {
    pub name: String,
    pub text: &'a str,
    pub map: Option<InputMap>,
}

/// A byte offset of the output, and the byte offset in one of the sources that it came from.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub output: usize,
    pub source: usize,
    pub offset: usize,
}

/// The map of `code`, which was compiled from `css` alone.
pub(crate) fn for_text(
    css: &str,
    code: &str,
    mappings: &[Mapping],
    options: &SourceMapOptions,
    warnings: &mut Vec<Diagnostic>,
) -> String {
    let given = match &options.input_map {
        Some(json) => Some((0, InputMap::parse(json.as_bytes()))),
        None => Link::find(css).and_then(|link| Some((link.at, link.embedded_map()?))),
    };
    let map = given.and_then(|(at, map)| {
        let warn = |cause| {
            let message = format!("the input's source map is not used: {cause}");
            warnings.push(Locator::new(css).warning(Code::SourceMap, at, message));
        };
        map.map_err(warn).ok()
    });
    let origins: Vec<Origin> = mappings
        .iter()
        .map(|at| Origin { output: at.output as usize, source: 0, offset: at.source as usize })
        .collect();
    write(code, None, &[Source { name: options.source_name.clone(), text: css, map }], &origins)
}

/// A URL that holds the whole map.
pub(crate) fn data_url(map: &str) -> String {
    format!("data:application/json;base64,{}", STANDARD.encode(map))
}

/// Ends `code` with a line that tells browsers where its map is.
pub(crate) fn append_link(code: &mut String, url: &str) {
    let line_end = if code.ends_with('\n') { "" } else { "\n" };
    code.push_str(&format!("{line_end}/*# sourceMappingURL={url} */"));
}

/// The map of `code` as JSON. `origins` are in the order of the output.
pub(crate) fn write(
    code: &str,
    file_name: Option<&str>,
    sources: &[Source],
    origins: &[Origin],
) -> String {
    let mut listed = Listed::default();
    let indexes: Vec<Vec<u32>> = sources.iter().map(|source| listed.add_all_of(source)).collect();
    let mut stand_ins = vec![None; sources.len()];

    let mut output = Sweep::new(code);
    let tokens = origins.iter().zip(source_positions(sources, origins)).map(|(origin, from)| {
        let (source, indexes) = (&sources[origin.source], &indexes[origin.source]);
        let place = match source.map.as_ref().map(|map| map.trace(source.text, from)) {
            None => Some((indexes[0], from)),
            Some(Some((original, position))) => Some((indexes[original], position)),
            // Where the input's map is silent, the input is the best source, unless its name is taken.
            Some(None) => stand_ins[origin.source]
                .get_or_insert_with(|| listed.add_if_name_is_free(source))
                .map(|index| (index, from)),
        };
        let to = output.advance_to(origin.output);
        place.map_or(Token::unmapped(to.line, to.column), |(index, from)| {
            Token::new(to.line, to.column, from.line, from.column, Some(index), None)
        })
    });
    let tokens = tokens.collect();

    let ignored: Vec<u32> = (listed.entries.iter().zip(0..))
        .filter_map(|(it, index)| it.is_ignored.then_some(index))
        .collect();
    let (names, contents) =
        listed.entries.iter().map(|it| (it.name.map(Cow::from), it.content.map(Cow::from))).unzip();
    let mut map =
        SourceMap::new(file_name.map(Cow::from), Vec::new(), None, names, contents, tokens, None);
    if !ignored.is_empty() {
        map.set_ignore_list(ignored);
    }
    map.to_json_string()
}

/// The line and column of each origin in its source. Sorting first makes it one sweep per source.
fn source_positions(sources: &[Source], origins: &[Origin]) -> Vec<Position> {
    let mut order: Vec<usize> = (0..origins.len()).collect();
    order.sort_by_key(|&index| origins[index].offset);
    let mut sweeps: Vec<Sweep> = sources.iter().map(|source| Sweep::new(source.text)).collect();
    let mut positions = vec![Position::default(); origins.len()];
    for index in order {
        positions[index] = sweeps[origins[index].source].advance_to(origins[index].offset);
    }
    positions
}

/// The map's `sources`. Two inputs share an entry only for a source of the same name and content.
#[derive(Default)]
struct Listed<'a> {
    entries: Vec<Entry<'a>>,
    by_name: FxHashMap<&'a str, Vec<u32>>,
}

struct Entry<'a> {
    name: Option<&'a str>,
    content: Option<&'a str>,
    is_ignored: bool,
}

impl<'a> Listed<'a> {
    /// Entries from `own` on come from the same map, which lists them apart for a reason.
    fn add(
        &mut self,
        name: Option<&'a str>,
        content: Option<&'a str>,
        is_ignored: bool,
        own: u32,
    ) -> u32 {
        // Editors and browsers hide the mark, so columns do not count it.
        let content = content.map(|text| text.strip_prefix('\u{feff}').unwrap_or(text));
        let namesakes = name.and_then(|name| self.by_name.get(name)).into_iter().flatten();
        let mut earlier = namesakes.copied().take_while(|&index| index < own);
        if let Some(index) = earlier.find(|&index| self.entries[index as usize].content == content)
        {
            self.entries[index as usize].is_ignored |= is_ignored;
            return index;
        }
        let index = self.entries.len() as u32;
        self.entries.push(Entry { name, content, is_ignored });
        name.into_iter().for_each(|name| self.by_name.entry(name).or_default().push(index));
        index
    }

    /// Lists the sources of the source's own map, or else the source itself.
    fn add_all_of(&mut self, source: &'a Source) -> Vec<u32> {
        let own = self.entries.len() as u32;
        let Some(map) = &source.map else {
            return vec![self.add(Some(&source.name), Some(source.text), false, own)];
        };
        (map.originals.iter())
            .map(|it| self.add(it.name.as_deref(), it.content.as_deref(), it.is_ignored, own))
            .collect()
    }

    fn add_if_name_is_free(&mut self, source: &'a Source) -> Option<u32> {
        let is_free = !self.by_name.contains_key(&*source.name);
        is_free.then(|| self.add(Some(&source.name), Some(source.text), false, 0))
    }
}
