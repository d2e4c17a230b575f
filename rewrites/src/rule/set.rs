//! Sets of rules, indexed by shape and stage.

use std::sync::{Arc, LazyLock};

use super::file::read_rules;
use super::tables::Tables;
use super::{LoadError, Rule};
use crate::Integrand;
use crate::search::{Rewrite, compile};

/// A position in a [`RuleSet`]. Among rules of one stage, the earlier is preferred.
pub type RuleId = usize;

/// The tables of the files in `rules/`, as the build script has read them.
const BUILTIN_TABLES: &str = include_str!(concat!(env!("OUT_DIR"), "/rules.json"));

/// Rules in their default order, which is by stage, and their egg rewrites.
pub struct RuleSet {
    rules: Vec<Arc<Rule>>,
    rewrites: Vec<Rewrite>,
    /// By whether the rule reads expressions, then by stage.
    index: [[Vec<RuleId>; Rule::STAGES]; 2],
}

impl RuleSet {
    fn new(mut rules: Vec<Arc<Rule>>) -> RuleSet {
        rules.sort_by_key(|rule| (rule.stage(), !rule.is_decisive()));
        let mut index: [[Vec<RuleId>; Rule::STAGES]; 2] = Default::default();
        for (id, rule) in rules.iter().enumerate().filter(|(_, rule)| !rule.is_definite()) {
            index[usize::from(rule.reads_expressions())][rule.stage()].push(id);
        }
        RuleSet {
            rewrites: rules.iter().enumerate().map(|(id, rule)| compile(id, rule)).collect(),
            rules,
            index,
        }
    }

    /// The rules that are embedded in the binary.
    pub fn builtin() -> Arc<RuleSet> {
        static BUILTIN: LazyLock<Arc<RuleSet>> = LazyLock::new(|| {
            let files: Vec<_> =
                serde_json::from_str(BUILTIN_TABLES).expect("a built-in rule has a bad field");
            let files =
                files.into_iter().map(|tables| read_rules(tables).unwrap_or_else(|error| panic!("{error}")));
            Arc::new(RuleSet::new(files.flatten().map(Arc::new).collect()))
        });
        BUILTIN.clone()
    }

    /// These rules followed by those of a rule file, none of which may be found false.
    pub fn with_file(&self, name: &str, text: &str) -> Result<RuleSet, LoadError> {
        let added: Vec<Arc<Rule>> =
            read_rules(Tables::parse(name, text)?)?.into_iter().map(Arc::new).collect();
        if added.is_empty() {
            return Err(LoadError { file: name.into(), line: 1, message: "it holds no [[rule]]".into() });
        }
        let mut rules = self.rules.clone();
        for rule in &added {
            if let Some(known) = rules.iter().find(|known| known.name() == rule.name()) {
                return Err(rule
                    .source
                    .error(format!("the name is taken, at {}:{}", known.source.file, known.source.line)));
            }
            rule.formula()?;
            rules.push(rule.clone());
        }
        let set = RuleSet::new(rules);
        added.iter().try_for_each(|rule| set.refute(rule).map(drop))?;
        Ok(set)
    }

    /// Compiles the formulas now, rather than each at its first use.
    ///
    /// A search on another thread meets them in their order, so this begins at the other end.
    pub fn compile(&self) {
        self.rules.iter().rev().filter(|rule| !rule.is_definite()).for_each(|rule| _ = rule.formula());
    }

    /// The rules that pass a test.
    pub fn filtered(&self, keep: impl Fn(&Rule) -> bool) -> RuleSet {
        RuleSet::new(self.rules.iter().filter(|rule| keep(rule)).cloned().collect())
    }

    pub fn rules(&self) -> &[Arc<Rule>] {
        &self.rules
    }

    pub fn rewrites(&self) -> &[Rewrite] {
        &self.rewrites
    }

    /// The rules of one stage that read this kind of integrand.
    pub fn candidates(&self, integrand: &Integrand, stage: usize) -> &[RuleId] {
        &self.index[usize::from(matches!(integrand, Integrand::Expression(_)))][stage]
    }
}

impl std::ops::Index<RuleId> for RuleSet {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id]
    }
}
