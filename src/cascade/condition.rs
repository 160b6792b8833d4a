//! Whether a condition holds: yes, no or unknown.
//!
//! The logic is the same for every caller. What differs is the [`Environment`], which answers the
//! single tests: for one device, for one browser, or for all the targets at once.

use crate::model::{Condition, MediaQuery, MediaQueryList, Modifier, Test, Token};

/// The order makes `and` the minimum and `or` the maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Truth {
    No,
    Unknown,
    Yes,
}

impl Truth {
    pub fn and(self, other: Truth) -> Truth {
        self.min(other)
    }

    pub fn or(self, other: Truth) -> Truth {
        self.max(other)
    }
}

impl std::ops::Not for Truth {
    type Output = Truth;

    fn not(self) -> Truth {
        match self {
            Truth::No => Truth::Yes,
            Truth::Unknown => Truth::Unknown,
            Truth::Yes => Truth::No,
        }
    }
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Truth {
        if holds { Truth::Yes } else { Truth::No }
    }
}

/// What is known about where a stylesheet is used.
pub(crate) trait Environment {
    fn test(&self, test: &Test) -> Truth;

    /// Whether the medium is of this type, which may be `all`.
    fn media_type(&self, _name: &Token) -> Truth {
        Truth::Unknown
    }
}

pub(crate) fn evaluate(condition: &Condition, environment: &impl Environment) -> Truth {
    let operands = condition.operands().iter().map(|operand| evaluate(operand, environment));
    match condition {
        Condition::Test(test) => environment.test(test),
        Condition::Not(inner) => !evaluate(inner, environment),
        Condition::And(_) | Condition::Parenthesized(_) => operands.fold(Truth::Yes, Truth::and),
        Condition::Or(_) => operands.fold(Truth::No, Truth::or),
    }
}

pub(crate) fn evaluate_media_query(query: &MediaQuery, environment: &impl Environment) -> Truth {
    let is_of_type = query.media_type.as_ref().map_or(Truth::Yes, |it| environment.media_type(it));
    let holds = query.condition.as_ref().map_or(Truth::Yes, |it| evaluate(it, environment));
    let both = is_of_type.and(holds);
    if query.modifier == Some(Modifier::Not) { !both } else { both }
}

/// An empty list matches, and a malformed query does not.
pub(crate) fn evaluate_media_queries(
    list: &MediaQueryList,
    environment: &impl Environment,
) -> Truth {
    let queries = list.iter().filter_map(|entry| entry.query.as_ref());
    queries.map(|it| evaluate_media_query(it, environment)).fold(list.is_empty().into(), Truth::or)
}

#[cfg(test)]
mod tests {
    use super::Truth::{No, Unknown, Yes};
    use super::*;
    use crate::syntax::{parse_media_queries, tokenize};

    /// `yes` holds and `no` does not, as a feature and as a type.
    struct ByName;

    impl Environment for ByName {
        fn test(&self, test: &Test) -> Truth {
            if let Test::Feature(test) = test { self.media_type(&test.name) } else { Unknown }
        }

        fn media_type(&self, name: &Token) -> Truth {
            if name.text == "maybe" { Unknown } else { (name.text == "yes").into() }
        }
    }

    fn truth(queries: &str) -> Truth {
        evaluate_media_queries(&parse_media_queries(tokenize(queries)), &ByName)
    }

    #[test]
    fn one_known_operand_may_decide() {
        assert_eq!(["(no) and (maybe)", "(yes) and (maybe)"].map(truth), [No, Unknown]);
        assert_eq!(["(yes) or (maybe)", "(no) or f(yes)"].map(truth), [Yes, Unknown]);
        assert_eq!(["not (maybe)", "not ((no) and (maybe))"].map(truth), [Unknown, Yes]);
    }

    #[test]
    fn not_before_a_type_negates_the_whole_query() {
        assert_eq!(
            ["not yes and (no)", "not no and (maybe)", "not yes"].map(truth),
            [Yes, Yes, No]
        );
    }

    #[test]
    fn a_list_matches_if_it_is_empty_or_any_query_does() {
        assert_eq!(
            ["", ",", "not not,no", "a b,yes", "no,maybe"].map(truth),
            [Yes, No, No, Yes, Unknown]
        );
    }
}
