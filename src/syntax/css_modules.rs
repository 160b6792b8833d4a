//! The syntax of CSS Modules, which a later tool reads: `:export{…}`, `:import(…){…}` and `@value`.

use rustc_hash::FxHashSet;

use super::scanner::{Contents, Item, Scanner};
use super::tokenize::tokenize;
use crate::model::{AtRuleKind, Kind, Rule, TextKind, Token};

/// Whether the block after `prelude` holds names and texts for scripts, and no properties.
pub(crate) fn is_data_rule(prelude: &str) -> bool {
    prelude == ":export" || (prelude.starts_with(":import(") && prelude.ends_with(')'))
}

/// Such a rule without the space between its entries. `None` if it holds anything else.
pub(super) fn compact_data_rule(rule: &str, keeps: impl Fn(&str) -> bool) -> Option<String> {
    let (mut scanner, mut text) = (Scanner::new(rule, Contents::Rules), String::new());
    let mut separator = "";
    while let Some(item) = scanner.next_item().ok()? {
        match item {
            _ if scanner.last_is_flawed() => return None,
            Item::Rule { prelude } if text.is_empty() => text.extend([&rule[prelude], "{"]),
            Item::Declaration { span, name_end, colon } => {
                let value = rule[colon + 1..span.end].trim_ascii_start();
                text.extend([separator, &rule[span.start..name_end], ":", value]);
                separator = ";";
            }
            Item::Comment(span) if keeps(&rule[span.clone()]) => {
                text.extend([std::mem::take(&mut separator), &rule[span]]);
            }
            Item::Comment(_) => {}
            Item::Close(_) => text.push('}'),
            _ => return None,
        }
    }
    Some(text)
}

/// The names that stand for values. Each is replaced later, even if it looks like a keyword.
#[derive(Default)]
pub(crate) struct ValueNames(FxHashSet<String>);

impl ValueNames {
    /// Those that the top-level `rules` define, before any pass has run.
    pub fn of(rules: &[Rule]) -> ValueNames {
        let mut names = ValueNames::default();
        for rule in rules {
            match rule {
                Rule::At(rule) if rule.kind == AtRuleKind::Unknown && rule.name == "value" => {
                    names.add_defined(&tokenize(rule.prelude.text()));
                }
                Rule::Text(TextKind::Verbatim, text, _) if text.starts_with(":import(") => {
                    names.add_imported(text);
                }
                Rule::Text(TextKind::Verbatim, text, _) if text.starts_with("@value") => {
                    let prelude = text["@value".len()..].trim_end_matches(';');
                    names.add_defined(&tokenize(prelude));
                }
                _ => {}
            }
        }
        names
    }

    /// `a` in `@value a:red`, and `a` and `c` in `@value a,b as c from "d.css"`.
    fn add_defined(&mut self, prelude: &[Token]) {
        let list = match prelude {
            [_, colon, ..] if colon.kind == Kind::Colon => &prelude[..1],
            [list, from, _] if from.is_keyword("from") && list.kind == Kind::Parentheses => {
                &list.children[..]
            }
            [list @ .., from, _] if from.is_keyword("from") => list,
            _ => prelude.get(..1).unwrap_or_default(),
        };
        let names = list.split(|token| token.kind == Kind::Comma).filter_map(<[Token]>::last);
        self.0.extend(names.map(|name| name.text.to_string()));
    }

    /// `a` in `:import("b.css"){a:c}`.
    fn add_imported(&mut self, rule: &str) {
        let mut scanner = Scanner::new(rule, Contents::Rules);
        while let Ok(Some(item)) = scanner.next_item() {
            if let Item::Declaration { span, name_end, .. } = item {
                self.0.insert(rule[span.start..name_end].to_owned());
            }
        }
    }

    /// Whether a value or a prelude holds one of them.
    pub fn occur_in(&self, text: &str) -> bool {
        let is_name = |token: &Token| {
            matches!(token.kind, Kind::Ident | Kind::Function) && self.0.contains(&*token.text)
        };
        !self.0.is_empty() && tokenize(text).iter().any(|token| token.contains(&is_name))
    }
}

#[cfg(test)]
mod tests {
    use crate::minify::minify;
    use crate::options::Options;

    #[track_caller]
    fn assert_minifies(css: &str, expected: &str) {
        let minified = |css| minify(css, &Options::default()).unwrap().code;
        assert_eq!(minified(css), expected);
        assert_eq!(minified(expected), expected);
    }

    #[test]
    fn exports_are_data() {
        assert_minifies(
            ":export { Color: #FFFFFF; /* why */ top: 0px; top: a,  b; } :export { top: 0px }",
            ":export{Color:#FFFFFF;top:0px;top:a,  b}:export{top:0px}",
        );
    }

    #[test]
    fn a_defined_name_is_no_keyword() {
        for definition in [
            "@value white: #eee;",
            "@value white #eee;",
            "@value a,b as white from \"c\";",
            "@value (a,white) from c;",
            ":import(\"c\"){white:b}",
        ] {
            let rule = "a{border:0 solid white}";
            let css = format!("{definition}a {{ border: 0 solid white }}");
            assert_minifies(&css, &format!("{definition}{rule}"));
        }
        let css = "@value smallScreen: (width<1px);@media smallScreen{a{top:0}}";
        assert_minifies(css, css);
    }

    #[test]
    fn no_defined_name_is_written_for_a_value() {
        assert_minifies(
            "@value red: #c00;a{color:#f00;top:0px}",
            "@value red: #c00;a{color:#f00;top:0}",
        );
    }

    #[test]
    fn what_a_later_tool_looks_for_stays() {
        for css in [
            "a{top:0}.b{}.c{composes:b}",
            "@keyframes :global(a){to{top:0}}",
            "@import \"tailwindcss\" source(none) prefix(tw);",
        ] {
            assert_minifies(css, css);
        }
    }
}
