//! The pseudo-classes, pseudo-elements, at-rules, media features and functions that browsers know.

use super::generated::syntax::*;
use super::names::Names;
use super::{Feature, Support};
use crate::model::{Kind, Token};

fn look_up(names: &Names, supports: &[u16], name: &str) -> Option<Support> {
    names.find(name).map(|index| *Support::row(supports[index]))
}

/// Who accepts `:name`, or `:name(…)` if `functional`. The name is lowercase and may be prefixed.
pub(crate) fn pseudo_class_support(name: &str, functional: bool) -> Option<Support> {
    if functional {
        look_up(&CLASS_FUNCTION_NAMES, &CLASS_FUNCTION_SUPPORTS, name)
    } else {
        look_up(&CLASS_NAMES, &CLASS_SUPPORTS, name)
    }
}

/// Who accepts `::name`, or `::name(…)` if `functional`. The name is lowercase and may be prefixed.
pub(crate) fn pseudo_element_support(name: &str, functional: bool) -> Option<Support> {
    if functional {
        return look_up(&ELEMENT_FUNCTION_NAMES, &ELEMENT_FUNCTION_SUPPORTS, name);
    }
    look_up(&ELEMENT_NAMES, &ELEMENT_SUPPORTS, name)
        .or_else(|| name.starts_with("-webkit-").then(|| *Support::row(WEBKIT_PSEUDO_ELEMENTS)))
}

/// Whether a draft or an engine has `:name`, `::name()` or the like, although its support is not known.
pub(crate) fn is_unproven_pseudo(spelling: &str) -> bool {
    UNPROVEN_PSEUDOS.find(spelling).is_some()
}

/// Who accepts `@name`. The name may be prefixed, or that of a page's margin box.
pub(crate) fn at_rule_support(name: &str) -> Option<Support> {
    look_up(&AT_RULE_NAMES, &AT_RULE_SUPPORTS, name)
}

/// Who knows a media feature. The name may have `min-`, `max-` or a vendor's prefix.
pub(crate) fn media_feature_support(name: &str) -> Option<Support> {
    look_up(&MEDIA_FEATURE_NAMES, &MEDIA_FEATURE_SUPPORTS, name)
}

/// Who knows a function that the grammars leave unproven, such as `anchor()`.
pub(crate) fn unproven_function_support(call: &Token) -> Option<Support> {
    let feature = match &*call.lowercase_name() {
        "anchor" | "anchor-size" => Feature::AnchorFunctions,
        "attr" if call.children.get(1)?.kind != Kind::Comma => Feature::TypedAttr,
        "calc-size" => Feature::CalcSize,
        "if" => Feature::IfFunction,
        "progress" => Feature::Progress,
        "shape" => Feature::ShapeFunction,
        "sibling-index" | "sibling-count" => Feature::SiblingFunctions,
        name => name.starts_with("--").then_some(Feature::CustomFunctions)?,
    };
    Some(feature.support())
}

pub(crate) fn pseudo_class_names() -> impl Iterator<Item = &'static str> {
    CLASS_NAMES.iter().chain(CLASS_FUNCTION_NAMES.iter())
}

pub(crate) fn pseudo_element_names() -> impl Iterator<Item = &'static str> {
    ELEMENT_NAMES.iter().chain(ELEMENT_FUNCTION_NAMES.iter())
}

pub(crate) fn at_rule_names() -> impl Iterator<Item = &'static str> {
    AT_RULE_NAMES.iter()
}

pub(crate) fn media_feature_names() -> impl Iterator<Item = &'static str> {
    MEDIA_FEATURE_NAMES.iter()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::knowledge::Targets;

    fn is_supported(support: Option<Support>) -> bool {
        Targets::default().all_accept(support.expect("the name is known"))
    }

    #[test]
    fn knows_pseudos_by_form() {
        assert!(is_supported(pseudo_class_support("hover", false)));
        assert!(is_supported(pseudo_class_support("nth-child", true)));
        assert!(is_supported(pseudo_class_support("not", true)));
        assert!(is_supported(pseudo_class_support("before", false)));
        assert!(is_supported(pseudo_element_support("-webkit-anything", false)));
        assert!(!is_supported(pseudo_class_support("focus-visible", false)));
        assert!(!is_supported(pseudo_element_support("-moz-selection", false)));
        assert_eq!(pseudo_class_support("hover", true), None);
        assert_eq!(pseudo_element_support("hover", false), None);
    }

    #[test]
    fn knows_at_rules_and_media_features() {
        assert!(is_supported(at_rule_support("-webkit-keyframes")));
        assert!(!is_supported(at_rule_support("layer")));
        assert!(is_supported(media_feature_support("min-width")));
        assert_eq!(media_feature_support("min-hover"), None);
    }
}
