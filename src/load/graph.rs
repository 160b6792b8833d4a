//! The import graph: each file read once, and a walk over it in the order of the cascade.
//!
//! As in a browser, a file counts each time it is imported, except from inside itself.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Files, ImportRule, Preamble, Sheet};
use crate::error::Error;
use crate::knowledge::Targets;
use crate::limits::MAX_INPUT_BYTES;
use crate::syntax::DecodeOptions;

/// Where the address of an import leads. Bundles and pages each have their own way to tell.
pub(crate) enum Location {
    /// `url` becomes [`Sheet::url`].
    File { path: PathBuf, url: String },
    /// Not a file to read: on another site, or to be left as an import.
    External,
    /// With the message that says so.
    Missing(String),
}

/// What an import loads.
pub(crate) enum Target {
    /// An index into [`Graph::nodes`].
    Sheet(usize),
    /// `@import ""` loads no stylesheet.
    Empty,
    External,
    Missing(String),
    Unreadable {
        path: PathBuf,
        url: String,
        cause: String,
    },
}

pub(crate) struct Node {
    pub sheet: Sheet,
    pub preamble: Preamble,
    /// One for each import of the preamble.
    pub targets: Vec<Target>,
}

/// One import of one node.
#[derive(Clone, Copy)]
pub(crate) struct ImportId {
    pub node: usize,
    pub index: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Visit {
    /// An import, and the node that it loads. That node's imports follow, and then `Leave`.
    Enter(ImportId, usize),
    Leave(ImportId),
    /// An import that closes a cycle, or whose target is no sheet.
    Skip(ImportId),
}

pub(crate) struct Graph {
    /// The entries, and then what they import, in the order in which it is first reached.
    pub nodes: Vec<Node>,
}

impl Graph {
    /// Reads all that `entries` import in one of `browsers`. A failure is left in its [`Target`].
    pub fn load(
        entries: Vec<Sheet>,
        browsers: &Targets,
        decoding: &DecodeOptions,
        files: &dyn Files,
        locate: &dyn Fn(&ImportRule, &Sheet) -> Location,
    ) -> Graph {
        let node_of = |sheet: Sheet| Node {
            preamble: Preamble::of(&sheet.text, browsers),
            sheet,
            targets: Vec::new(),
        };
        let mut by_path: FxHashMap<_, _> =
            entries.iter().map(|sheet| sheet.path.clone()).zip(0..).collect();
        let mut nodes: Vec<Node> = entries.into_iter().map(node_of).collect();
        let mut imported_bytes = 0;
        // Without recursion, since a chain of imports can be of any length.
        let mut unfinished: Vec<usize> = (0..nodes.len()).rev().collect();
        while let Some(&current) = unfinished.last() {
            let Node { sheet: importer, preamble, targets } = &nodes[current];
            let Some(rule) = preamble.imports.get(targets.len()) else {
                unfinished.pop();
                continue;
            };
            let target = match locate(rule, importer) {
                _ if rule.import.url.trim().is_empty() && !rule.is_protected => Target::Empty,
                Location::External => Target::External,
                Location::Missing(message) => Target::Missing(message),
                Location::File { path, .. } if by_path.contains_key(&path) => {
                    Target::Sheet(by_path[&path])
                }
                Location::File { path, url } if imported_bytes > MAX_INPUT_BYTES => {
                    Target::Unreadable { path, url, cause: Error::TooLarge.to_string() }
                }
                Location::File { path, url } => {
                    match Sheet::read(path.clone(), importer.encoding_for_imports, decoding, files)
                    {
                        Ok(sheet) => {
                            imported_bytes += sheet.bytes;
                            by_path.insert(path, nodes.len());
                            unfinished.push(nodes.len());
                            nodes.push(node_of(Sheet { url, ..sheet }));
                            Target::Sheet(nodes.len() - 1)
                        }
                        Err(cause) => Target::Unreadable { path, url, cause },
                    }
                }
            };
            nodes[current].targets.push(target);
        }
        Graph { nodes }
    }

    pub fn rule(&self, id: ImportId) -> &ImportRule {
        &self.nodes[id.node].preamble.imports[id.index]
    }

    pub fn target(&self, id: ImportId) -> &Target {
        &self.nodes[id.node].targets[id.index]
    }

    /// The imports below `entry`, depth first. The caller sets a limit: 40 files that each import
    /// the next one twice make 2⁴⁰ visits.
    pub fn walk(&self, entry: usize) -> impl Iterator<Item = Visit> {
        let mut next = ImportId { node: entry, index: 0 };
        let (mut importers, mut open) = (Vec::new(), FxHashSet::from_iter([entry]));
        std::iter::from_fn(move || {
            let id = next;
            Some(match self.nodes[id.node].targets.get(id.index) {
                Some(&Target::Sheet(node)) if open.insert(node) => {
                    importers.push(id);
                    next = ImportId { node, index: 0 };
                    Visit::Enter(id, node)
                }
                Some(_) => {
                    next.index += 1;
                    Visit::Skip(id)
                }
                None => {
                    let importer: ImportId = importers.pop()?;
                    open.remove(&id.node);
                    next = ImportId { index: importer.index + 1, ..importer };
                    Visit::Leave(importer)
                }
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::load::packages;

    struct InMemory(&'static [(&'static str, &'static str)]);

    impl Files for InMemory {
        fn is_file(&self, path: &Path) -> bool {
            self.read(path).is_ok()
        }

        fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
            let found = self.0.iter().find(|(name, _)| Path::new(name) == path);
            found.map(|(_, text)| text.as_bytes().to_vec()).ok_or_else(String::new)
        }
    }

    #[test]
    fn walks_files_that_are_on_no_disk() {
        let files = InMemory(&[
            ("/a.css", "@import 'b.css';@import 'kit';@import 'b.css';@import 'gone.css';"),
            ("/b.css", "@import 'a.css';b{}@import 'late.css';"),
            ("/node_modules/kit/index.css", ""),
        ]);
        let decoding = DecodeOptions::default();
        let entry = Sheet::read("/a.css".into(), None, &decoding, &files).unwrap();
        let locate = |rule: &ImportRule, importer: &Sheet| {
            packages::locate(&rule.import.url, &importer.path, &files)
        };
        let graph = Graph::load(vec![entry], &Targets::default(), &decoding, &files, &locate);
        let describe = |visit| match visit {
            Visit::Enter(id, _) => format!("{}(", graph.rule(id).import.url),
            Visit::Leave(..) => ")".to_owned(),
            Visit::Skip(id) => format!("!{}", graph.rule(id).import.url),
        };
        let visits: String = graph.walk(0).map(describe).collect();
        assert_eq!(visits, "b.css(!a.css)kit()b.css(!a.css)!gone.css");
        assert_eq!(graph.nodes.len(), 3);
    }
}
