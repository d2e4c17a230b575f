//! Sets of rules, as users hold them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use saturint_algebra::Sorting;
use saturint_rewrites::RuleSet;
use serde::{Serialize, Serializer};

use crate::{Error, input, names};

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
    ///
    /// ```
    /// use saturint::{Integrator, Rules};
    ///
    /// let file = r#"
    ///     [[rule]]
    ///     name = "mine/tower"
    ///     integrand = "x^(a*x)*(1 + Log[x])"
    ///     result = "x^(a*x)/a"
    ///     examples = ["x^(2*x)*(1 + Log[x])"]
    /// "#;
    /// let integrator = Integrator::builder().rules(Rules::builtin().with_file("mine.toml", file)?).build()?;
    /// assert_eq!(integrator.integrate("x^x*(1 + log(x))", "x")?.to_string(), "x^x");
    /// # Ok::<(), saturint::Error>(())
    /// ```
    pub fn with_file(&self, name: &str, text: &str) -> Result<Rules, Error> {
        self.0.with_file(name, text).map(|set| Rules(Arc::new(set))).map_err(Error::rule)
    }

    /// These rules and those of a rule file on disk, or of every `.toml` file in a directory.
    pub fn with_path(&self, path: impl AsRef<Path>) -> Result<Rules, Error> {
        let files = read_rule_files(path.as_ref())?;
        files.iter().try_fold(self.clone(), |rules, (name, text)| rules.with_file(name, text))
    }

    /// Checks that a name is that of a rule or a family.
    pub(crate) fn check_name(&self, name: &str) -> Result<(), Error> {
        // Released commands and specs may name rules that others have replaced.
        const RETIRED: [&str; 1] = ["ansatz/growth-times-periodic"];
        if RETIRED.contains(&name) || self.0.rules().iter().any(|rule| is_named(rule, name)) {
            return Ok(());
        }
        let known = self.iter().flat_map(|rule| [rule.family(), rule.name()]);
        Err(Error::Setting(names::unknown("rule or family", name, known)))
    }

    /// The rules that pass a test.
    ///
    /// ```
    /// let rules = saturint::Rules::builtin().filter(|rule| rule.family() == "parts");
    /// assert!(rules.iter().all(|rule| rule.name().starts_with("parts/")));
    /// # Ok::<(), saturint::Error>(())
    /// ```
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

    /// The part of the name before the slash.
    pub fn family(&self) -> &'a str {
        family(self.rule)
    }

    /// Checks that the rule fires on its examples, and differentiates it there and at random values.
    pub fn check(&self) -> Result<(), Error> {
        self.set.check(self.rule).map_err(Error::rule)
    }
}

impl Serialize for Rule<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.rule.listing().serialize(serializer)
    }
}

pub(crate) fn family(rule: &saturint_rewrites::Rule) -> &str {
    rule.name().split_once('/').map_or(rule.name(), |(family, _)| family)
}

pub(crate) fn is_named(rule: &saturint_rewrites::Rule, name: &str) -> bool {
    rule.name() == name || family(rule) == name || rule.source().formerly.as_deref() == Some(name)
}

/// The names and texts of a file, or of the rule files in a directory.
pub(crate) fn read_rule_files(path: &Path) -> Result<Vec<(String, String)>, Error> {
    let mut paths = vec![path.to_owned()];
    if path.is_dir() {
        let listed = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        paths = listed.map_err(|error| Error::io("read", path, error))?;
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
        paths.order();
    }
    if paths.is_empty() {
        return Err(Error::io("read rules from", path, "it holds no .toml file"));
    }
    paths.iter().map(|path: &PathBuf| Ok((path.display().to_string(), input::read_text(path)?))).collect()
}
