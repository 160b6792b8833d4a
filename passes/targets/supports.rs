//! Works out an `@supports` condition that has the same answer in every target.
//!
//! A test is true if the tables prove that all targets accept it, and false only if it has another
//! browser's prefix: what the tables lack today, a browser may know tomorrow.

use super::selectors::is_rejected;
use super::unread::is_unread;
use crate::cascade::{Environment, Truth, evaluate};
use crate::knowledge::{Feature, Match, at_rule_support, match_value};
use crate::model::{Condition, DeclarationKind, Scope, SelectorScope, Test, Token, Validity};
use crate::passes::{Context, declare, respell_selector};
use crate::syntax::tokens_to_string;

pub(crate) fn holds(condition: &Condition, context: &Context) -> Truth {
    if context.targets().include_unknown_browser() {
        return Truth::Unknown;
    }
    let answer = evaluate(condition, &AllTargets(context));
    // A browser without `@supports` skips the block.
    let is_read = at_rule_support("supports").is_some_and(|it| context.targets().all_accept(it));
    if is_read { answer } else { answer.and(Truth::Unknown) }
}

struct AllTargets<'a>(&'a Context<'a>);

impl Environment for AllTargets<'_> {
    fn test(&self, test: &Test) -> Truth {
        match test {
            Test::Declaration { name, value } => accept_declaration(name, value, self.0),
            Test::Selector(call) => accept_selector(&call.children, self.0),
            _ => Truth::Unknown,
        }
    }
}

fn accept_selector(tokens: &[Token], context: &Context) -> Truth {
    let targets = context.targets();
    match respell_selector(&tokens_to_string(tokens), SelectorScope::TopLevel, context) {
        Ok(selector) if selector.validity == Validity::Supported => {
            if targets.support(Feature::SupportsSelector) { Truth::Yes } else { Truth::Unknown }
        }
        Ok(selector) if is_rejected(&selector, targets) => Truth::No,
        _ => Truth::Unknown,
    }
}

fn accept_declaration(name: &Token, value: &[Token], context: &Context) -> Truth {
    let targets = context.targets();
    let declaration = declare(&name.text, &tokens_to_string(value), Scope::Style, context);
    // The test is of the spelling, which a target may lack although it knows a shorter one.
    let knows_spelling = |property| {
        matches!(match_value(property, &mut value.to_vec()),
                    Match::Valid(support) | Match::Substituted(support) if targets.all_accept(support))
    };
    let is_sure = declaration.validity == Validity::Supported
        && declaration.property().is_none_or(knows_spelling)
        && !declaration.important
        && !value.is_empty()
        && targets.prefixes_for(declaration.name()).next().is_none()
        && (declaration.kind != DeclarationKind::Custom
            || targets.support(Feature::CustomProperties));
    if is_sure {
        Truth::Yes
    } else if is_unread(&declaration, targets) {
        Truth::No
    } else {
        Truth::Unknown
    }
}
