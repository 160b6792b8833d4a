//! Merges the keyframes of one animation that have equal bodies or equal offsets.
//!
//! Their order matters only between equal offsets, so bodies merge only when each offset is listed once.
//! Keyframes that set their own easing or composition stay apart at equal offsets, as browsers keep them.
//! So do those with `!important`, which Chromium ignores only for some values.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::cascade::{Tables, acceptance_of_list, may_overlap};
use crate::model::{DeclarationId, PropertyId, Rule, SelectorId, StyleRule};
use crate::passes::rules::duplicate_rules::is_understood;

/// True if any merged.
pub(crate) fn merge_keyframes(body: &mut Vec<Rule>, tables: Tables) -> bool {
    let length_before = body.len();
    let is_plain = |rule: &Rule| match rule {
        Rule::Style(frame) => {
            frame.nested.is_empty()
                && acceptance_of_list(&frame.selectors, tables.selectors) == Some(0)
        }
        _ => false,
    };
    if body.len() < 2 || !body.iter().all(is_plain) {
        return false;
    }
    let sets_timing = |frame: &StyleRule| {
        let mut declarations =
            frame.declarations.iter().map(|placed| &tables.declarations[placed.id]);
        declarations.any(|declaration| {
            // An unknown name, such as `-o-animation`, is told by what it may write.
            let may_animate =
                || may_overlap(declaration.footprint, PropertyId::ANIMATION.footprint());
            declaration.property().map_or_else(may_animate, PropertyId::is_of_animations)
                || declaration.colon == 0
                || declaration.important
        })
    };
    // Beside such a keyframe, Chromium orders the others at its offset by how many there are.
    let timed = frames(body).filter(|frame| sets_timing(frame));
    let timed_offsets: FxHashSet<SelectorId> =
        timed.flat_map(|frame| &frame.selectors).map(|offset| offset.id).collect();
    body.dedup_by(|later, earlier| match (earlier, later) {
        (Rule::Style(a), Rule::Style(b))
            if a.selectors == b.selectors
                && a.declarations.len() < 64
                && !a.selectors.iter().any(|offset| timed_offsets.contains(&offset.id)) =>
        {
            a.declarations.append(&mut b.declarations);
            true
        }
        _ => false,
    });
    let mut offsets: FxHashSet<SelectorId> = FxHashSet::default();
    if frames(body).flat_map(|frame| &frame.selectors).all(|offset| offsets.insert(offset.id)) {
        merge_equal_bodies(body, tables);
    }
    body.len() < length_before
}

fn frames(body: &mut [Rule]) -> impl Iterator<Item = &mut StyleRule> {
    body.iter_mut()
        .filter_map(|rule| if let Rule::Style(frame) = rule { Some(frame) } else { None })
}

fn merge_equal_bodies(body: &mut Vec<Rule>, tables: Tables) {
    let mut merged: Vec<StyleRule> = Vec::with_capacity(body.len());
    let mut first_with_body: FxHashMap<smallvec::SmallVec<[DeclarationId; 4]>, usize> =
        FxHashMap::default();
    for frame in frames(body).map(std::mem::take) {
        let ids = frame.declarations.iter().map(|placed| placed.id);
        let may_merge = ids.clone().all(|id| is_understood(tables.declarations[id].footprint));
        let first = *first_with_body.entry(ids.collect()).or_insert(merged.len());
        match merged.get_mut(first) {
            Some(earlier) if may_merge => earlier.selectors.extend_from_slice(&frame.selectors),
            _ => merged.push(frame),
        }
    }
    *body = merged.into_iter().map(Rule::Style).collect();
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies, assert_unchanged};

    #[test]
    fn merges_none_at_an_offset_where_one_has_its_own_easing() {
        assert_unchanged(
            "@keyframes a{50%{top:0}50%{}50%{top:1px;animation-timing-function:linear}}",
        );
        assert_unchanged("@keyframes a{to{top:var(--a)!important}to{top:0}}");
    }

    #[test]
    fn merges_equal_bodies_and_equal_offsets() {
        assert_minifies(
            "@keyframes a{from{top:0}50%{top:1px}100%{top:0}}",
            "@keyframes a{0%,to{top:0}50%{top:1px}}",
        );
        assert_minifies(
            "@keyframes a{to{top:0}100%{color:red}}",
            "@keyframes a{to{top:0;color:red}}",
        );
    }

    #[test]
    fn keeps_the_order_at_one_offset() {
        assert_unchanged("@keyframes a{0%{top:0}5%,to{top:1px}to{top:0}}");
        assert_unchanged("@keyframes a{0%{top:0;animation-timing-function:linear}0%{left:0}}");
        assert_unchanged("@keyframes a{0%{top:0}101%{top:0}}");
    }
}
