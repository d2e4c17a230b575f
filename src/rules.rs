//! Sets of rules, as users hold them.

use std::sync::Arc;

use saturint_rewrites::RuleSet;
use serde::{Serialize, Serializer};

use crate::Error;

/// A set of rules. Cloning is cheap.
#[derive(Clone)]
pub struct Rules(pub(crate) Arc<RuleSet>);

/// One rule of a set. It serialises as the fields of its rule file.
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    set: &'a RuleSet,
    rule: &'a saturint_rewrites::Rule,
}

impl Rules {
    /// The rules that are embedded in the library.
    pub fn builtin() -> Rules {
        Rules(RuleSet::builtin())
    }

    /// These rules and those of a rule file, each of which is checked. `name` is used in errors.
    pub fn with_file(&self, name: &str, text: &str) -> Result<Rules, Error> {
        self.0.with_file(name, text).map(|set| Rules(Arc::new(set))).map_err(Error::rule)
    }

    /// The rules that pass a test.
    pub fn filter(&self, keep: impl Fn(Rule) -> bool) -> Rules {
        Rules(Arc::new(self.0.filtered(|rule| keep(Rule { set: &self.0, rule }))))
    }

    /// The rules, in their default order.
    pub fn iter(&self) -> impl Iterator<Item = Rule<'_>> {
        self.0.rules().iter().map(|rule| Rule { set: &self.0, rule })
    }
}

impl<'a> Rule<'a> {
    /// The name, as `family/rule`.
    pub fn name(&self) -> &'a str {
        self.rule.name()
    }

    /// Checks that the rule fires on its examples, and differentiates it there and at random values.
    pub fn check(&self) -> Result<(), Error> {
        self.set.check(self.rule).map_err(Error::rule)
    }
}

impl Serialize for Rule<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.rule.source().serialize(serializer)
    }
}
