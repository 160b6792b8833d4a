//! Decides whether a device matches a media query.

use std::collections::BTreeMap;

use super::features::{default_value, feature_names, feature_type, keyword_matches};
use super::value::{Value, is_well_typed, read_value};
use crate::cascade::{Environment, Truth, evaluate_media_queries};
use crate::error::Error;
use crate::model::{Comparison, FeatureTest, MediaQueryList, Test, Token};
use crate::syntax::{parse_media_queries, tokenize};
use crate::toolkit::suggest::hint;

/// What a media query is tested against: a viewport, a media type and media features.
///
/// It starts as a desktop screen with a mouse, a light theme, a 16px font and one dot per pixel.
///
/// ```
/// let mut device = cssopt::Device::new(800.0, 600.0);
/// assert!(device.matches("screen and (40em <= width < 60em)"));
/// device.set("prefers-color-scheme", "dark")?;
/// assert!(!device.matches("print, (prefers-color-scheme: light)"));
/// # Ok::<(), cssopt::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Device {
    viewport: [f64; 2],
    is_printer: bool,
    features: BTreeMap<String, Value>,
}

impl Device {
    /// A screen whose viewport has this size in CSS pixels.
    pub fn new(width: f64, height: f64) -> Device {
        Device { viewport: [width, height], is_printer: false, features: BTreeMap::new() }
    }

    /// Gives a media feature a value, spelled as in a query. The name `type` takes `screen` or `print`.
    ///
    /// # Errors
    ///
    /// If there is no such feature, or it does not take the value.
    pub fn set(&mut self, feature: &str, value: &str) -> Result<(), Error> {
        let (feature, value) = (feature.trim().to_ascii_lowercase(), value.trim());
        let refuse =
            |takes: &str| Error::Setting(format!("`{feature}` takes {takes}, not `{value}`"));
        if feature == "type" {
            self.is_printer = match &*value.to_ascii_lowercase() {
                "print" => true,
                "screen" => false,
                _ => return Err(refuse("screen or print")),
            };
            return Ok(());
        }
        let kind = feature_type(&feature).ok_or_else(|| {
            let hint = hint(&feature, "", feature_names());
            Error::Setting(format!("there is no media feature `{feature}`{hint}"))
        })?;
        let value = read_value(kind, &tokenize(value), self.viewport);
        match (&*feature, value.ok_or_else(|| refuse(&kind.describe()))?) {
            ("width", Value::Amount(width)) => self.viewport[0] = width,
            ("height", Value::Amount(height)) => self.viewport[1] = height,
            ("-webkit-device-pixel-ratio", value) => {
                self.features.insert("resolution".into(), value);
            }
            (_, value) => {
                self.features.insert(feature, value);
            }
        }
        Ok(())
    }

    /// Whether any query of a list matches. An empty list does; a malformed or unknown query does not.
    pub fn matches(&self, queries: &str) -> bool {
        self.matches_list(&parse_media_queries(tokenize(queries)))
    }

    pub(crate) fn matches_list(&self, queries: &MediaQueryList) -> bool {
        evaluate_media_queries(queries, self) == Truth::Yes
    }

    /// `None` if there is no such feature, or it does not take the value.
    fn passes(&self, test: &FeatureTest) -> Option<bool> {
        let kind = feature_type(&test.feature).filter(|_| is_well_typed(test))?;
        let actual = self.value(&test.feature);
        if test.comparisons.is_empty() {
            return Some(match &actual {
                Value::Amount(amount) => *amount != 0.0,
                Value::Keyword(keyword) => !matches!(&**keyword, "none" | "no-preference"),
            });
        }
        Some(test.comparisons.iter().all(|(comparison, wanted)| {
            match (&actual, read_value(kind, wanted, self.viewport)) {
                (Value::Amount(actual), Some(Value::Amount(wanted))) => {
                    compare(*actual, *comparison, wanted)
                }
                (Value::Keyword(actual), Some(Value::Keyword(wanted))) => {
                    keyword_matches(kind, actual, &wanted)
                }
                _ => false,
            }
        }))
    }

    fn value(&self, feature: &str) -> Value {
        if let Some(value) = self.features.get(feature) {
            return value.clone();
        }
        let [width, height] = self.viewport;
        let keyword = |keyword: &str| Value::Keyword(keyword.into());
        match feature {
            "width" | "device-width" => Value::Amount(width),
            "height" | "device-height" => Value::Amount(height),
            "aspect-ratio" => Value::Amount(width / height),
            "device-aspect-ratio" => {
                match ["device-width", "device-height"].map(|it| self.value(it)) {
                    [Value::Amount(width), Value::Amount(height)] => Value::Amount(width / height),
                    _ => Value::Amount(f64::NAN),
                }
            }
            "orientation" => keyword(if height >= width { "portrait" } else { "landscape" }),
            "-webkit-device-pixel-ratio" => self.value("resolution"),
            "any-hover" => self.value("hover"),
            "any-pointer" => self.value("pointer"),
            "overflow-block" if self.is_printer => keyword("paged"),
            "overflow-inline" | "update" | "hover" | "pointer" if self.is_printer => {
                keyword("none")
            }
            _ => {
                let default = default_value(feature);
                feature_type(feature)
                    .and_then(|kind| read_value(kind, &tokenize(default), self.viewport))
                    .unwrap_or_else(|| keyword(default))
            }
        }
    }
}

impl Environment for Device {
    fn test(&self, test: &Test) -> Truth {
        let Test::Feature(test) = test else { return Truth::Unknown };
        self.passes(test).map_or(Truth::Unknown, Truth::from)
    }

    fn media_type(&self, name: &Token) -> Truth {
        let own_type = if self.is_printer { "print" } else { "screen" };
        (name.is_keyword("all") || name.is_keyword(own_type)).into()
    }
}

fn compare(actual: f64, comparison: Comparison, wanted: f64) -> bool {
    // Converting units rounds: 2.54cm must equal 96px.
    if actual == wanted || (actual - wanted).abs() < 1e-9 {
        return comparison.is_inclusive();
    }
    (comparison.is_upper_bound() && actual < wanted)
        || (comparison.is_lower_bound() && actual > wanted)
}
