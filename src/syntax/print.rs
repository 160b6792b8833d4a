//! Prints a stylesheet, and notes where each piece came from.

use crate::model::{
    AtRule, Declaration, DeclarationId, DeclarationKind, Placed, Rule, StyleRule, Stylesheet,
    TextKind,
};

/// The whitespace and semicolons that the printer may choose.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Layout {
    /// One declaration to a line, with indentation.
    pub readable: bool,
    pub last_semicolon: bool,
    /// Goes between two rules.
    pub rule_separator: Option<char>,
}

/// A selector, declaration or at-rule of the output, and its origin, as byte offsets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mapping {
    pub output: u32,
    pub source: u32,
}

/// Appends `rules`, whose ids index the tables of `sheet`, to `out`, and their origins to `mappings`.
pub(crate) fn print_rules(
    rules: &[Rule],
    sheet: &Stylesheet,
    layout: Layout,
    out: &mut String,
    mappings: Option<&mut Vec<Mapping>>,
) {
    let start = out.len();
    let mut printer =
        Printer { sheet, layout, out, mappings, depth: 0, owes_semicolon: false, start };
    printer.rules(rules);
    if layout.last_semicolon {
        printer.settle_semicolon();
    }
    if out.len() > start && (layout.readable || layout.rule_separator == Some('\n')) {
        out.push('\n');
    }
}

struct Printer<'a> {
    sheet: &'a Stylesheet,
    layout: Layout,
    out: &'a mut String,
    mappings: Option<&'a mut Vec<Mapping>>,
    depth: usize,
    owes_semicolon: bool,
    /// The length of `out` before anything was printed.
    start: usize,
}

impl Printer<'_> {
    fn rules(&mut self, rules: &[Rule]) {
        let mut follows_rule = false;
        for rule in rules {
            if let (true, false, Some(separator)) =
                (follows_rule, self.layout.readable, self.layout.rule_separator)
            {
                self.out.push(separator);
            }
            follows_rule = !matches!(rule, Rule::Declarations(_));
            match rule {
                Rule::Style(rule) => self.style_rule(rule),
                Rule::Declarations(declarations) => self.declarations(declarations),
                Rule::At(rule) => self.at_rule(rule),
                Rule::Text(kind, text, at) => {
                    self.begin_entry();
                    if *kind != TextKind::Comment {
                        self.map(*at);
                    }
                    self.out.push_str(text);
                }
            }
        }
    }

    fn style_rule(&mut self, rule: &StyleRule) {
        self.begin_entry();
        for (index, selector) in rule.selectors.iter().enumerate() {
            if index > 0 {
                self.out.push(',');
                self.new_line();
            }
            self.map(selector.at);
            self.out.push_str(&self.sheet.selectors[selector.id].text);
        }
        self.open_block();
        self.declarations(&rule.declarations);
        self.rules(&rule.nested);
        self.close_block();
    }

    fn at_rule(&mut self, rule: &AtRule) {
        self.begin_entry();
        self.map(rule.at);
        self.out.push('@');
        self.out.push_str(&rule.name);
        if rule.space_before_prelude {
            super::push_space(self.out);
        }
        self.out.push_str(rule.prelude.text());
        let Some(body) = &rule.body else { return self.out.push(';') };
        self.open_block();
        self.rules(body);
        self.close_block();
    }

    fn declarations(&mut self, declarations: &[Placed<DeclarationId>]) {
        for placed in declarations {
            let declaration = &self.sheet.declarations[placed.id];
            self.begin_entry();
            self.owes_semicolon = declaration.kind != DeclarationKind::Comment;
            if self.owes_semicolon {
                self.map(placed.at);
            }
            if self.layout.readable && declaration.colon > 0 {
                self.readable_declaration(declaration);
            } else {
                self.out.push_str(&declaration.text);
            }
        }
    }

    fn readable_declaration(&mut self, declaration: &Declaration) {
        self.out.extend([declaration.name(), ": ", declaration.value().trim_ascii_start()]);
        if declaration.important {
            self.out.extend([" ", Declaration::IMPORTANT]);
        }
    }

    fn begin_entry(&mut self) {
        self.settle_semicolon();
        self.new_line();
    }

    fn settle_semicolon(&mut self) {
        if std::mem::take(&mut self.owes_semicolon) {
            self.out.push(';');
        }
    }

    fn new_line(&mut self) {
        if self.layout.readable && self.out.len() > self.start {
            self.out.push('\n');
            self.out.extend(std::iter::repeat_n("  ", self.depth));
        }
    }

    fn open_block(&mut self) {
        self.out.push_str(if self.layout.readable { " {" } else { "{" });
        self.depth += 1;
    }

    fn close_block(&mut self) {
        self.owes_semicolon &= self.layout.last_semicolon;
        self.depth -= 1;
        self.begin_entry();
        self.out.push('}');
    }

    fn map(&mut self, source: u32) {
        if let Some(mappings) = &mut self.mappings {
            mappings.push(Mapping { output: self.out.len() as u32, source });
        }
    }
}
