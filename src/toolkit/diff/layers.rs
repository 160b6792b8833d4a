//! The order of cascade layers: that in which their names first appear.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::names::{Conditions, Name, Names};

/// Zero is the stylesheet itself, outside any layer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Layer(usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum LayerKey {
    Named(Name),
    /// How many anonymous layers its parent had before it.
    Anonymous(usize),
}

/// The layers of both stylesheets.
#[derive(Default)]
pub(super) struct Layers(IndexSet<(Layer, LayerKey), FxBuildHasher>);

impl Layers {
    pub fn child(&mut self, parent: Layer, key: LayerKey) -> Layer {
        Layer(self.0.insert_full((parent, key)).0 + 1)
    }

    /// `a.b`.
    pub fn name(&self, layer: Layer, names: &Names) -> String {
        let Some(index) = layer.0.checked_sub(1) else { return String::new() };
        let (mut parts, mut next) = (Vec::new(), self.0.get_index(index));
        while let Some(&(parent, key)) = next {
            parts.push(match key {
                LayerKey::Named(name) => names.text(name).replace('.', "\\."),
                LayerKey::Anonymous(_) => "(anonymous)".into(),
            });
            next = parent.0.checked_sub(1).and_then(|index| self.0.get_index(index));
        }
        parts.reverse();
        parts.join(".")
    }
}

/// A rule that names a layer, and so may fix its place among its siblings.
#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub parent: Layer,
    pub layer: Layer,
    pub conditions: Conditions,
    /// An imported stylesheet, or a rule that was not read, may name the same layers.
    pub imports_before: usize,
    pub at: u32,
}

/// The mentions of one parent's layers, in each stylesheet.
pub(super) type Siblings = [Vec<Mention>; 2];

/// The lists of siblings that differ. `implied` gives the sets of conditions that hold wherever one does.
pub(super) fn differing<'a>(
    sides: [&[Mention]; 2],
    implied: impl Fn(Conditions) -> &'a [Conditions],
) -> Vec<Siblings> {
    let mut by_parent: IndexMap<Layer, Siblings, FxBuildHasher> = IndexMap::default();
    for (side, mentions) in sides.into_iter().enumerate() {
        let mut seen = FxHashSet::default();
        for &mention in mentions {
            if !implied(mention.conditions).iter().any(|&it| seen.contains(&(mention.layer, it))) {
                seen.insert((mention.layer, mention.conditions));
                by_parent.entry(mention.parent).or_default()[side].push(mention);
            }
        }
    }
    let key = |it: &Mention| (it.layer, it.conditions, it.imports_before);
    let differ = |[before, after]: &Siblings| !before.iter().map(key).eq(after.iter().map(key));
    by_parent.into_values().filter(differ).collect()
}

/// Numbers the anonymous layers of one stylesheet.
#[derive(Default)]
pub(super) struct AnonymousLayers(FxHashMap<Layer, usize>);

impl AnonymousLayers {
    pub fn next_in(&mut self, parent: Layer) -> LayerKey {
        let count = self.0.entry(parent).or_default();
        *count += 1;
        LayerKey::Anonymous(*count - 1)
    }
}
