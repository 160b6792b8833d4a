//! Edits a tree, and prints it with all that was not edited exactly as it was read.

use std::fmt;
use std::ops::Range;

use super::{Node, NodeId, NodeKind, Stylesheet};
use crate::error::Error;
use crate::model::escapes::{ends_in_hex_escape, trim_whitespace};

#[derive(Clone, Default)]
pub(super) struct Edit {
    pub body: Option<Box<str>>,
    pub important: Option<bool>,
}

impl Stylesheet {
    /// Removes a node, with what it holds and the whitespace before it. False if there is no such node.
    pub fn remove(&mut self, id: NodeId) -> bool {
        let Some(after) = self.get(id).map(|node| node.entry().after) else { return false };
        self.entries[id.index as usize..after as usize]
            .iter_mut()
            .for_each(|it| it.is_removed = true);
        true
    }

    /// Removes each node that `keep` refuses. It is asked about a rule after the nodes inside it,
    /// so it sees which rules have become empty.
    pub fn retain(&mut self, mut keep: impl FnMut(Node<'_>) -> bool) {
        let left = self.walk().filter_map(|step| match step {
            super::Step::Enter(_) => None,
            super::Step::Leave(node) => Some(node.id()),
        });
        for id in left.collect::<Vec<_>>() {
            if self.get(id).is_some_and(|node| !keep(node)) {
                self.remove(id);
            }
        }
    }

    /// Gives a declaration another value. Its `!important` stays.
    ///
    /// # Errors
    ///
    /// If there is no such declaration, or the text would not stay within the value: it has a `;`,
    /// `!important` or a syntax error. Whether the property takes the value is not checked.
    pub fn set_value(&mut self, id: NodeId, value: &str) -> Result<(), Error> {
        let node = self.editable(id, &[NodeKind::Declaration], "declaration")?;
        let trial = format!("a{{{}:{value};}}", &self.source[node.name_range()]);
        self.set_body(id, value, &trial, "value")
    }

    /// Gives a rule other selectors, or an at-rule another prelude.
    ///
    /// # Errors
    ///
    /// If there is no such rule, or the text would not stay within the prelude.
    pub fn set_prelude(&mut self, id: NodeId, prelude: &str) -> Result<(), Error> {
        let node = self.editable(id, &[NodeKind::Rule, NodeKind::AtRule], "rule")?;
        let name = if node.kind() == NodeKind::AtRule { "@a " } else { "" };
        self.set_body(id, prelude, &format!("a{{ {name}{prelude}{{}}}}"), "prelude")
    }

    /// Adds or removes a declaration's `!important`.
    ///
    /// # Errors
    ///
    /// If there is no such declaration.
    pub fn set_important(&mut self, id: NodeId, important: bool) -> Result<(), Error> {
        self.editable(id, &[NodeKind::Declaration], "declaration")?;
        self.edits.entry(id.index).or_default().important = Some(important);
        Ok(())
    }

    fn editable(&self, id: NodeId, kinds: &[NodeKind], noun: &str) -> Result<Node<'_>, Error> {
        self.get(id)
            .filter(|node| kinds.contains(&node.kind()))
            .ok_or_else(|| Error::Edit(format!("the id names no {noun} of this stylesheet")))
    }

    /// `trial` is a rule around a node like the edited one. `text` must come back as that node's body.
    fn set_body(&mut self, id: NodeId, text: &str, trial: &str, noun: &str) -> Result<(), Error> {
        let (text, trial) = (trim_whitespace(text), Stylesheet::parse(trial)?);
        let kind = self.entries[id.index as usize].kind;
        let fits = |node: Node| node.kind() == kind && !node.is_flawed() && node.body() == text;
        if !trial.descendants().nth(1).is_some_and(fits) {
            return Err(Error::Edit(format!("`{text}` is not one well-formed {noun}")));
        }
        self.edits.entry(id.index).or_default().body = Some(text.into());
        Ok(())
    }

    /// Writes the nodes with these indices, and the text of `range` around them.
    fn write(
        &self,
        indices: Range<u32>,
        range: Range<usize>,
        out: &mut fmt::Formatter,
    ) -> fmt::Result {
        let mut at = range.start;
        for node in self.outermost(indices) {
            let before = &self.source[at..node.range().start];
            if node.entry().is_removed {
                out.write_str(if node.range().is_empty() {
                    before
                } else {
                    before.trim_ascii_end()
                })?;
            } else {
                write!(out, "{before}{node}")?;
            }
            at = node.range().end;
        }
        out.write_str(&self.source[at..range.end])
    }
}

impl fmt::Display for Stylesheet {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write(0..self.entries.len() as u32, 0..self.source.len(), out)
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (source, whole, body) = (&self.sheet.source, self.range(), self.body_range());
        out.write_str(&source[whole.start..body.start])?;
        let is_edited = self.sheet.edits.contains_key(&self.index);
        if is_edited && self.kind() == NodeKind::AtRule && body.start == self.name_range().end {
            out.write_str(if ends_in_hex_escape(&source[..body.start]) { "  " } else { " " })?;
        }
        out.write_str(self.body())?;
        let rest = match (self.important_range(), self.is_important()) {
            (Some(important), false) => important.end,
            (None, true) => out.write_str(" !important").map(|()| body.end)?,
            _ => body.end,
        };
        self.sheet.write(self.inner_indices(), rest..whole.end, out)
    }
}
