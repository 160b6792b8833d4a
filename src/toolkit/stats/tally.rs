//! Adds up the counts of one stylesheet or of several.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::usage::{colors, font_size};
use super::{SpecificityCount, Stats, Usage, Weight};
use crate::cascade::{parent_specificity, specificity_of};
use crate::model::{AtRuleKind, Kind, Specificity, Token};
use crate::syntax::{parse_selector_list, selector_to_string, tokenize, tokens_to_string};
use crate::toolkit::suggest::abridged;
use crate::toolkit::{Node, NodeKind, Stylesheet};

/// The length of the lists of heaviest and most repeated parts.
const TOP: usize = 10;

#[derive(Default)]
pub(crate) struct Tally {
    stats: Stats,
    selectors: Counter,
    /// By name, value and importance.
    declarations: IndexMap<(String, String, bool), usize, FxBuildHasher>,
    media: Counter,
    specificities: BTreeMap<Specificity, usize>,
}

impl Tally {
    pub fn add(&mut self, sheet: &Stylesheet, file: Option<&str>) {
        self.stats.bytes += sheet.source().len();
        sheet.children().for_each(|node| self.visit(node, None, file));
    }

    /// `parent` is what `&` counts, if a style rule is around the node.
    fn visit(&mut self, node: Node, mut parent: Option<Specificity>, file: Option<&str>) {
        match node.kind() {
            NodeKind::Declaration => {
                self.stats.declarations += 1;
                self.stats.important += usize::from(node.is_important());
                let value = uniform(tokenize(node.body()));
                *self
                    .declarations
                    .entry((node.plain_name().into(), value, node.is_important()))
                    .or_default() += 1;
                weigh(&mut self.stats.heaviest_declarations, node, file);
            }
            NodeKind::Rule if !node.is_keyframe() => {
                self.stats.rules += 1;
                parent = Some(self.add_selectors(node.body(), parent));
                weigh(&mut self.stats.heaviest_rules, node, file);
            }
            NodeKind::AtRule => {
                self.stats.at_rules += 1;
                parent = parent.filter(|_| node.at_rule_kind() != Some(AtRuleKind::Scope));
                if node.at_rule_kind() == Some(AtRuleKind::Media) {
                    self.stats.media_queries += 1;
                    self.media.add(uniform(tokenize(node.body())), 1);
                } else if node.at_rule_kind().is_some_and(|kind| !kind.is_group()) {
                    weigh(&mut self.stats.heaviest_rules, node, file);
                }
            }
            _ => {}
        }
        node.children().for_each(|child| self.visit(child, parent, file));
    }

    /// Gives what `&` counts in the rules inside.
    fn add_selectors(&mut self, list: &str, parent: Option<Specificity>) -> Specificity {
        let mut counted = Vec::new();
        for tokens in tokenize(list).split(|token| token.kind == Kind::Comma) {
            self.stats.selectors += 1;
            let Some(parts) = parse_selector_list(tokens).and_then(|mut one| one.pop()) else {
                continue;
            };
            let specificity = specificity_of(&parts, parent);
            *self.specificities.entry(specificity).or_default() += 1;
            self.selectors.add(selector_to_string(&parts), 1);
            counted.push((parts, specificity));
        }
        parent_specificity(counted.iter().map(|(parts, specificity)| (&parts[..], *specificity)))
    }

    pub fn finish(self) -> Stats {
        let [mut all_colors, mut font_sizes, mut declarations] = <[Counter; 3]>::default();
        for ((name, value, is_important), count) in self.declarations {
            for (color, spelling) in colors(&name, &value) {
                all_colors.add(color, count).insert(spelling);
            }
            if let Some(size) = font_size(&name, &value) {
                font_sizes.add(size, count);
            }
            if count > 1 {
                declarations.add(
                    format!("{name}: {value}{}", if is_important { " !important" } else { "" }),
                    count,
                );
            }
        }
        let repeated = |counter: Counter| {
            counter.ranked().into_iter().take(TOP).filter(|usage| usage.count > 1).collect()
        };
        let bar = |(Specificity(counts), count)| SpecificityCount {
            specificity: counts.map(u32::from),
            count,
        };
        Stats {
            colors: all_colors.ranked(),
            font_sizes: font_sizes.ranked(),
            media: self.media.ranked(),
            specificity: self.specificities.into_iter().map(bar).collect(),
            repeated_selectors: repeated(self.selectors),
            repeated_declarations: repeated(declarations),
            ..self.stats
        }
    }
}

/// Counts and spellings, in the order of their first use.
#[derive(Default)]
struct Counter(IndexMap<String, (usize, IndexSet<String, FxBuildHasher>), FxBuildHasher>);

impl Counter {
    fn add(&mut self, value: String, count: usize) -> &mut IndexSet<String, FxBuildHasher> {
        let (total, spellings) = self.0.entry(value).or_default();
        *total += count;
        spellings
    }

    fn ranked(self) -> Vec<Usage> {
        let usages = self.0.into_iter().map(|(value, (count, spellings))| Usage {
            value,
            count,
            spellings: Vec::from_iter(spellings),
        });
        let mut usages = Vec::from_iter(usages);
        usages.sort_by_key(|usage| Reverse(usage.count));
        usages
    }
}

/// The text with one space after each comma and colon, and none inside the brackets' edges.
fn uniform(mut tokens: Vec<Token>) -> String {
    fn respace(tokens: &mut [Token]) {
        let mut previous = None;
        for token in tokens {
            token.space_before = match previous.replace(token.kind) {
                _ if matches!(token.kind, Kind::Comma | Kind::Colon) => false,
                Some(Kind::Comma | Kind::Colon) => true,
                previous => previous.is_some() && token.space_before,
            };
            token.space_at_end = false;
            respace(&mut token.children);
        }
    }
    respace(&mut tokens);
    tokens_to_string(&tokens)
}

/// Puts the node in the list if it is among the largest so far.
fn weigh(heaviest: &mut Vec<Weight>, node: Node, file: Option<&str>) {
    let bytes = node.range().len();
    let rank = heaviest.partition_point(|other| other.bytes >= bytes);
    if rank < TOP {
        let (name, body) = (node.plain_name(), node.body());
        let text = abridged(&match node.kind() {
            NodeKind::Declaration => format!("{name}: {body}"),
            NodeKind::AtRule => format!("@{name} {body}"),
            _ => body.into(),
        });
        let (file, line, column) = (file.map(Into::into), node.line(), node.column());
        heaviest.insert(rank, Weight { text, bytes, file, line, column });
        heaviest.truncate(TOP);
    }
}
