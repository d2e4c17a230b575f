//! Sets of rules, indexed by shape and stage.

use std::sync::{Arc, LazyLock};

use saturint_algebra::{Assumptions, Expr, Sorting};

use super::file::read_rules;
use super::rewrite::compile;
use super::tables::Tables;
use super::{LoadError, Rule};
use crate::search::Rewrite;
use crate::search::expressions::{Identities, ListedIdentity, equal_forms_apart};
use crate::{Context, Effort, Integrand, RuleId, Step};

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
        rules.order_by_key(|rule| (rule.stage(), !rule.is_decisive()));
        let mut index: [[Vec<RuleId>; Rule::STAGES]; 2] = Default::default();
        let (mut respelling, mut identities) = (Vec::new(), Identities::default());
        for (id, rule) in rules.iter().enumerate().filter(|(_, rule)| !rule.is_definite()) {
            let listed = || ListedIdentity { id, source: rule.clone(), is_definition: rule.source.defines };
            match (rule.is_identity(), rule.source.defines) {
                (true, true) => identities.defining.push(listed()),
                (true, false) => {
                    identities.expanding.push(listed());
                    if rule.stage() == 0 {
                        identities.simplifying.push(listed());
                    }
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
        self.identities.may_simplify(expr)
    }

    /// The other forms of an expression that this effort asks for, and the identities that were used.
    pub fn equal_forms(
        &self,
        expr: &Expr,
        var: &Expr,
        assumptions: &Assumptions,
        effort: Effort,
    ) -> (Vec<Expr>, Vec<RuleId>) {
        equal_forms_apart(&self.identities, expr, var, assumptions, effort)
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
        let (forms, _) = self.equal_forms(expr, context.var, context.assumptions, effort);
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

#[cfg(test)]
mod tests {
    use super::RuleSet;
    use crate::procedures::FAMILIES;

    #[test]
    fn each_procedure_is_in_the_module_of_its_rule() {
        let rules = RuleSet::builtin();
        let named = rules.rules().iter().filter(|rule| !rule.is_definite()).filter_map(|rule| {
            Some((rule.source().file.trim_end_matches(".toml"), rule.source().procedure.as_deref()?))
        });
        let listed = FAMILIES.iter().flat_map(|(family, own)| own.iter().map(|(name, _)| (*family, *name)));
        assert_eq!(std::collections::BTreeSet::from_iter(named), listed.collect());
    }
}
