//! Sets of rules, indexed by shape and stage.

use std::sync::{Arc, LazyLock};

use saturint_algebra::Expr;

use super::file::read_rules;
use super::tables::Tables;
use super::{LoadError, Rule};
use crate::expressions::Identities;
use crate::search::{Rewrite, compile};
use crate::{Context, Effort, Integrand, Step, equal_forms_apart};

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
    /// The rules that take other forms of an integrand from its class.
    respelling: Vec<RuleId>,
    identities: Identities,
}

impl RuleSet {
    fn new(mut rules: Vec<Arc<Rule>>) -> RuleSet {
        rules.sort_by_key(|rule| (rule.stage(), !rule.is_decisive()));
        let mut index: [[Vec<RuleId>; Rule::STAGES]; 2] = Default::default();
        let (mut respelling, mut identities) = (Vec::new(), Identities::default());
        for (id, rule) in rules.iter().enumerate().filter(|(_, rule)| !rule.is_definite()) {
            match (rule.is_identity(), rule.source.defines) {
                (true, true) => identities.defining.push(rule.clone()),
                (true, false) => {
                    identities.expanding.push(rule.clone());
                    identities.simplifying.extend((rule.stage() == 0).then(|| rule.clone()));
                }
                _ if rule.effort().is_some() => respelling.push(id),
                _ => index[usize::from(rule.reads_expressions())][rule.stage()].push(id),
            }
        }
        RuleSet {
            rewrites: rules.iter().enumerate().map(|(id, rule)| compile(id, rule)).collect(),
            rules,
            index,
            respelling,
            identities,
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
            rule.check_name_among(&rules)?;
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
        self.rules.iter().rev().filter(|rule| !rule.is_definite()).for_each(|rule| rule.prepare());
    }

    /// The rules that pass a test.
    pub fn filtered(&self, keep: impl Fn(&Rule) -> bool) -> RuleSet {
        RuleSet::new(self.rules.iter().filter(|rule| keep(rule)).cloned().collect())
    }

    pub fn rules(&self) -> &[Arc<Rule>] {
        &self.rules
    }

    pub(crate) fn identities(&self) -> &Identities {
        &self.identities
    }

    /// A quick test that passes wherever an identity may make an expression smaller.
    pub fn may_simplify(&self, expr: &Expr) -> bool {
        self.identities
            .simplifying
            .iter()
            .filter_map(|rule| rule.identity())
            .any(|identity| identity.may_occur(expr))
    }

    /// The rule that takes forms of an integrand from its class with this effort, unless it is switched off.
    pub fn respelling(&self, effort: Effort) -> Option<RuleId> {
        self.respelling.iter().copied().find(|&id| self[id].effort() == Some(effort))
    }

    /// Every step that a rule offers to a caller without a graph. A sequential rewriter takes the first.
    pub fn apply(&self, rule: &Rule, context: &Context, integrand: &Integrand) -> Vec<Step> {
        let (Some(effort), Integrand::Expression(expr)) = (rule.effort(), integrand) else {
            return rule.apply(context, integrand);
        };
        let (forms, _) = equal_forms_apart(self, expr, context.var, effort);
        forms.iter().map(|form| Step::default().integral(form, context.var)).collect()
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
