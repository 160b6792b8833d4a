//! The warnings for properties and values.

use crate::knowledge::{
    Feature, Function, Match, Support, Vendor, match_descriptor, match_type, match_value,
    support_of_math, unproven_function_support,
};
use crate::model::{
    AtRuleKind, Declaration, DeclarationId, DeclarationKind, Fact, Kind, Placed, PropertyId, Scope,
    Table, Token, Validity,
};
use crate::passes::lower::colors::{color_space_in, lacking_color};
use crate::passes::lower::gaps::Gaps;
use crate::syntax::tokenize;

/// How many declarations away a fallback or a prefixed twin may stand.
const REACH: usize = 16;

/// `support`, and also the browsers in which the declaration would change nothing that one sees.
fn where_it_shows(declaration: &Declaration, support: Support) -> Support {
    match (declaration.name(), declaration.value()) {
        // Hints for speed, and the settings of a mode or a behaviour that a browser without them lacks too.
        ("will-change" | "text-rendering" | "font-display" | "forced-color-adjust", _)
        | ("content-visibility", "auto")
        | ("overflow-anchor", "none") => Support::EVERYWHERE,
        (name, _) if name.starts_with("contain-intrinsic-") => Support::EVERYWHERE,
        ("cursor" | "resize", _) => support.ignoring_mobile(),
        ("touch-action" | "text-size-adjust", _) => support.ignoring_desktop(),
        _ => support,
    }
}

impl Gaps<'_> {
    pub(super) fn block(&mut self, block: &[Placed<DeclarationId>], table: &Table<Declaration>) {
        for (index, placed) in block.iter().enumerate() {
            let declaration = &table[placed.id];
            self.flex_gap(declaration, placed.at, block, table);
            // The colon in `if(a:b)` is no hack.
            let is_for_some =
                declaration.vendor_specific && !declaration.value().starts_with("if(");
            if is_for_some || self.served_declarations.contains(&placed.id) {
                continue;
            }
            // With `var()` a browser accepts any value, and fails later without going back to a fallback.
            let may_fall_back = declaration.validity != Validity::Supported;
            let near = &block[index.saturating_sub(REACH)..block.len().min(index + REACH)];
            let is_fallback = |other: &Placed<_>| table[other.id].name() == declaration.name();
            let is_twin = |other: &Placed<_>| {
                Vendor::split(table[other.id].name()).is_some_and(|it| it.1 == declaration.name())
            };
            let has_fallback =
                may_fall_back && block[..index].iter().rev().take(REACH).any(is_fallback);
            if !has_fallback && !near.iter().any(is_twin) {
                self.served_declarations.insert(placed.id);
                self.declaration(declaration, placed.at);
            }
        }
    }

    /// Browsers had `gap` for grids first, and ignored it in a flex container.
    fn flex_gap(
        &mut self,
        declaration: &Declaration,
        at: u32,
        block: &[Placed<DeclarationId>],
        table: &Table<Declaration>,
    ) {
        let support = Feature::FlexGap.support();
        if !matches!(declaration.name(), "gap" | "row-gap" | "column-gap")
            || matches!(declaration.value(), "0" | "normal")
            || self.targets.all_accept(support)
        {
            return;
        }
        let mut last = block.iter().rev().take(2 * REACH).map(|it| &table[it.id]);
        let display = last.find(|it| it.name() == "display");
        if display.is_some_and(|it| matches!(it.value(), "flex" | "inline-flex")) {
            self.lacks(at, "`gap` in a flex container", support);
        }
    }

    fn declaration(&mut self, declaration: &Declaration, at: u32) {
        let is_unchecked = declaration.kind == DeclarationKind::Custom || declaration.substituted;
        let is_unproven =
            declaration.property().is_some() && declaration.validity == Validity::Unproven;
        if is_unchecked || is_unproven {
            let tokens = tokenize(declaration.value());
            let has_variable =
                tokens.iter().any(|token| token.contains(&|it| it.is_function("var")));
            if has_variable {
                self.lacks(at, "`var()`", Feature::CustomProperties.support());
            }
            if declaration.kind == DeclarationKind::Custom && color_space_in(&tokens).is_some() {
                self.lacks(
                    at,
                    "the color space of a `gradient`",
                    Feature::GradientColorSpace.support(),
                );
            }
            self.parts(&tokens, at);
        }
        if declaration.scope == Scope::Descriptor(AtRuleKind::FontFace) {
            return self.font_descriptor(declaration, at);
        }
        let Some(property) =
            declaration.property().filter(|_| declaration.validity == Validity::Valid)
        else {
            return;
        };
        let name = property.name();
        if !self.targets.all_accept(property.support()) {
            // A browser without the property shows its initial value everywhere.
            let is_initial = declaration.facts.has(Fact::Initial)
                || declaration.facts.has(Fact::Defers)
                || property.initial_value() == Some(declaration.value());
            if !is_initial {
                self.named(at, name, Some(where_it_shows(declaration, property.support())));
            }
            return;
        }
        let mut tokens = tokenize(declaration.value());
        if is_unchecked || self.parts(&tokens, at) {
            return;
        }
        let lacking = |tokens: &mut [Token]| {
            let Match::Valid(support) = match_value(property, tokens) else { return None };
            let support = self.with_prefixes_of(tokens, self.targets.with_prefixes(support, name));
            Some(where_it_shows(declaration, support)).filter(|&it| !self.targets.all_accept(it))
        };
        let Some(whole) = lacking(&mut tokens) else { return };
        let alone = tokens
            .iter()
            .find_map(|token| Some((describe(property, token), lacking(&mut [token.clone()])?)));
        let (feature, support) = alone.unwrap_or_else(|| (format!("this form of `{name}`"), whole));
        self.lacks(at, &feature, support);
    }

    /// `support`, and also the targets that get one of the keywords or functions from a prefix.
    fn with_prefixes_of(&self, tokens: &[Token], support: Support) -> Support {
        tokens.iter().fold(support, |support, token| {
            let name = match &*token.lowercase_name() {
                "flex" | "inline-flex" => "display-flex".to_owned(),
                name => name.to_owned(),
            };
            // Safari has long had `image-set()` for `url()`, as lowering writes it.
            let has_only_urls =
                token.is_function("image-set") && !token.contains(&|it| it.is_function("type"));
            let older = has_only_urls.then(|| {
                match_value(
                    PropertyId::BACKGROUND_IMAGE,
                    &mut tokenize("-webkit-image-set(url(a) 1x)"),
                )
            });
            let support = match older {
                Some(Match::Valid(older)) => self.targets.with_substitute(support, older),
                _ => support,
            };
            self.with_prefixes_of(&token.children, self.targets.with_prefixes(support, &name))
        })
    }

    /// A browser passes over a source that it cannot read, so `src` has its own fallbacks.
    fn font_descriptor(&mut self, declaration: &Declaration, at: u32) {
        let name = declaration.name();
        if let Some(Match::Valid(support)) =
            match_descriptor("font-face", name, &mut tokenize(declaration.value()))
            && name != "src"
        {
            self.lacks(
                at,
                &format!("this `{name}` of a font"),
                where_it_shows(declaration, support),
            );
        }
    }

    /// Looks at the units and functions, which need the same of a browser in any property. Returns whether a target lacks one.
    fn parts(&mut self, tokens: &[Token], at: u32) -> bool {
        let mut is_found = false;
        for token in tokens {
            let need = self.need_of(token);
            is_found |= need.is_some_and(|(feature, support)| self.lacks(at, &feature, support))
                || self.parts(&token.children, at);
        }
        is_found
    }

    fn need_of(&self, token: &Token) -> Option<(String, Support)> {
        let valid =
            |matched| if let Match::Valid(support) = matched { Some(support) } else { None };
        if token.kind == Kind::Dimension {
            let unit = token.digits_and_unit().1;
            let is_old = matches!(unit, "px" | "em");
            let support =
                (!is_old).then(|| match_type("length", &mut [token.clone()]).and_then(valid))??;
            return Some((format!("the unit `{unit}`"), support));
        }
        let name = (token.kind == Kind::Function).then(|| token.lowercase_name())?;
        let support = match Function::of(token) {
            Function::Math => support_of_math(&name)?,
            Function::Channels | Function::ColorMix | Function::LightDark => {
                lacking_color(token, self.targets)?
            }
            Function::Gradient if color_space_in(&token.children).is_some() => {
                Feature::GradientColorSpace.support()
            }
            Function::Gradient => valid(match_value(
                PropertyId::BACKGROUND_IMAGE,
                &mut tokenize(&format!("{name}(red,red)")),
            ))?,
            _ => unproven_function_support(token)?,
        };
        let support = self.targets.with_prefixes(support, &name);
        (Vendor::split(&name).is_none()).then(|| (format!("this use of `{name}()`"), support))
    }
}

/// The feature that a lone value stands for.
fn describe(property: PropertyId, token: &Token) -> String {
    match token.kind {
        Kind::Function => format!("this use of `{}()`", token.lowercase_name()),
        Kind::Dimension => format!("the unit `{}`", token.digits_and_unit().1),
        Kind::Ident => format!("`{}:{}`", property.name(), token.text),
        _ => format!("this form of `{}`", property.name()),
    }
}
