//! The tree that html5ever builds. It holds only what selectors can see, and counts the parser's work.

use std::borrow::Cow;
use std::cell::{Cell, Ref, RefCell};
use std::ops::Range;

use html5ever::tendril::StrTendril;
use html5ever::tree_builder::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::{Attribute, QualName, local_name, ns};
use rustc_hash::FxHashMap;

use super::document::{Document, Element};

/// Browsers put an element that is nested deeper than this beside its parent.
pub(super) const DEEPEST: usize = 512;

/// An index into the nodes. In a link, [`DOCUMENT`] stands for none, since nothing links to it as a
/// child or sibling.
pub(super) type NodeId = u32;
const DOCUMENT: NodeId = 0;
/// Every comment. It is never put into the tree.
const COMMENT: NodeId = 1;

pub(super) struct Node {
    pub name: QualName,
    pub attributes: Vec<Attribute>,
    /// The start tag in the page's text. Empty if the parser implied it.
    pub tag: Range<u32>,
    parent: Option<NodeId>,
    previous: NodeId,
    next: NodeId,
    first: NodeId,
    last: NodeId,
    has_text: bool,
    /// `<annotation-xml encoding="text/html">`.
    holds_html: bool,
}

pub(super) struct Tree {
    pub nodes: RefCell<Vec<Node>>,
    /// The text of each `<style>`.
    css: RefCell<FxHashMap<NodeId, String>>,
    is_quirky: Cell<bool>,
    /// How often the parser has looked at an element.
    pub steps: Cell<u64>,
}

impl Tree {
    pub fn new() -> Tree {
        let (nodes, css, is_quirky, steps) = Default::default();
        let tree = Tree { nodes, css, is_quirky, steps };
        (DOCUMENT..=COMMENT).for_each(|_| _ = tree.add_unnamed());
        tree
    }

    pub fn count_steps(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps as u64);
    }

    fn add(&self, name: QualName, attributes: Vec<Attribute>, holds_html: bool) -> NodeId {
        let mut nodes = self.nodes.borrow_mut();
        let [previous, next, first, last] = [DOCUMENT; 4];
        let (tag, parent, has_text) = (0..0, None, false);
        nodes.push(Node {
            name,
            attributes,
            tag,
            parent,
            previous,
            next,
            first,
            last,
            has_text,
            holds_html,
        });
        nodes.len() as NodeId - 1
    }

    fn add_unnamed(&self) -> NodeId {
        self.add(QualName::new(None, ns!(), local_name!("")), Vec::new(), false)
    }

    fn node(&self, id: NodeId) -> Ref<'_, Node> {
        Ref::map(self.nodes.borrow(), |nodes| &nodes[id as usize])
    }

    /// Makes `next` follow `previous` among the children of `parent`. Either may be none.
    fn join(&self, parent: NodeId, previous: NodeId, next: NodeId) {
        let mut nodes = self.nodes.borrow_mut();
        match previous {
            DOCUMENT => nodes[parent as usize].first = next,
            _ => nodes[previous as usize].next = next,
        }
        match next {
            DOCUMENT => nodes[parent as usize].last = previous,
            _ => nodes[next as usize].previous = previous,
        }
    }

    /// Puts `child` into `parent`, before `next` or else last.
    fn insert(&self, parent: NodeId, next: NodeId, child: NodeOrText<NodeId>) {
        match child {
            NodeOrText::AppendNode(COMMENT) => {}
            NodeOrText::AppendNode(id) => {
                self.remove_from_parent(&id);
                let previous = match next {
                    DOCUMENT => self.node(parent).last,
                    _ => self.node(next).previous,
                };
                self.join(parent, previous, id);
                self.join(parent, id, next);
                self.nodes.borrow_mut()[id as usize].parent = Some(parent);
            }
            NodeOrText::AppendText(text) => {
                let node = &mut self.nodes.borrow_mut()[parent as usize];
                node.has_text |= !text.is_empty();
                if node.name.local == local_name!("style") {
                    self.css.borrow_mut().entry(parent).or_default().push_str(&text);
                }
            }
        }
    }
}

impl TreeSink for Tree {
    type Handle = NodeId;
    type Output = Document;
    type ElemName<'a> = Ref<'a, QualName>;

    /// The contents of a `<template>` are no part of the document.
    fn finish(self) -> Document {
        let (mut nodes, mut css) = (self.nodes.into_inner(), self.css.into_inner());
        let (elements, is_quirky) = (Vec::with_capacity(nodes.len()), self.is_quirky.get());
        let mut document = Document { elements, is_quirky };
        let mut pending = vec![(nodes[DOCUMENT as usize].first, None, 0)];
        while let Some((id, parent, depth)) = pending.pop() {
            if id == DOCUMENT {
                continue;
            }
            let node = &mut nodes[id as usize];
            let attributes = std::mem::take(&mut node.attributes);
            let mut attributes: Vec<_> =
                attributes.iter().map(|it| (it.name.clone(), it.value.to_string())).collect();
            attributes.sort_by(|one, other| one.0.cmp(&other.0));
            let mut element = Element::new(node.name.clone(), attributes, parent);
            element.has_text = node.has_text;
            element.tag =
                Some(node.tag.start as usize..node.tag.end as usize).filter(|it| !it.is_empty());
            element.css = css.remove(&id).unwrap_or_default();
            let own = Some(document.push(element));
            pending.push((node.next, parent, depth));
            pending.push((node.first, if depth < DEEPEST { own } else { parent }, depth + 1));
        }
        document
    }

    fn get_document(&self) -> NodeId {
        DOCUMENT
    }

    fn elem_name<'a>(&'a self, id: &'a NodeId) -> Ref<'a, QualName> {
        self.count_steps(1);
        Ref::map(self.node(*id), |node| &node.name)
    }

    fn same_node(&self, one: &NodeId, other: &NodeId) -> bool {
        self.count_steps(1);
        one == other
    }

    fn create_element(
        &self,
        name: QualName,
        mut attributes: Vec<Attribute>,
        flags: ElementFlags,
    ) -> NodeId {
        attributes.shrink_to_fit();
        let id = self.add(name, attributes, flags.mathml_annotation_xml_integration_point);
        if flags.template {
            self.add_unnamed();
        }
        id
    }

    fn get_template_contents(&self, template: &NodeId) -> NodeId {
        template + 1
    }

    fn is_mathml_annotation_xml_integration_point(&self, id: &NodeId) -> bool {
        self.node(*id).holds_html
    }

    fn create_comment(&self, _: StrTendril) -> NodeId {
        COMMENT
    }

    fn create_pi(&self, _: StrTendril, _: StrTendril) -> NodeId {
        COMMENT
    }

    fn append(&self, parent: &NodeId, child: NodeOrText<NodeId>) {
        self.insert(*parent, DOCUMENT, child);
    }

    fn append_before_sibling(&self, sibling: &NodeId, child: NodeOrText<NodeId>) {
        let parent = self.node(*sibling).parent;
        if let Some(parent) = parent {
            self.insert(parent, *sibling, child);
        }
    }

    fn append_based_on_parent_node(
        &self,
        table: &NodeId,
        other: &NodeId,
        child: NodeOrText<NodeId>,
    ) {
        if self.node(*table).parent.is_some() {
            self.append_before_sibling(table, child);
        } else {
            self.append(other, child);
        }
    }

    fn remove_from_parent(&self, id: &NodeId) {
        let Node { parent, previous, next, .. } = *self.node(*id);
        if let Some(parent) = parent {
            self.join(parent, previous, next);
            self.nodes.borrow_mut()[*id as usize].parent = None;
        }
    }

    fn reparent_children(&self, old: &NodeId, new: &NodeId) {
        let first_child = || Some(self.node(*old).first).filter(|&id| id != DOCUMENT);
        while let Some(child) = first_child() {
            self.count_steps(1);
            self.append(new, NodeOrText::AppendNode(child));
        }
        let mut nodes = self.nodes.borrow_mut();
        nodes[*new as usize].has_text |= std::mem::take(&mut nodes[*old as usize].has_text);
    }

    fn add_attrs_if_missing(&self, id: &NodeId, attributes: Vec<Attribute>) {
        let own = &mut self.nodes.borrow_mut()[*id as usize].attributes;
        for attribute in attributes {
            self.count_steps(own.len());
            if own.iter().all(|it| it.name != attribute.name) {
                own.push(attribute);
            }
        }
    }

    fn set_quirks_mode(&self, mode: QuirksMode) {
        self.is_quirky.set(mode == QuirksMode::Quirks);
    }

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    fn parse_error(&self, _: Cow<'static, str>) {}
}
