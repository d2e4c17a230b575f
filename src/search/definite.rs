//! The search for the value of a definite integral, in one case of the parameters.
//!
//! These rules ask the judge of their case, so they run on its thread. Saturation opens a stage of rules at a
//! time, at the integrals nearest to the problem. The sequential strategy applies one rule at a time, follows
//! the first that applies to its end, and turns back only if that end has no value, as seldom as it can.

use std::cell::RefCell;

use egg::Id;
use rustc_hash::{FxHashMap, FxHashSet};
use saturint_algebra::budget::{Budget, attempt};
use saturint_algebra::{Expr, Func, FunctionClass, Sorting};
use saturint_analysis::{Choice, Judge};
use saturint_extract::definite::{Acceptance, Evaluation, Values};
use saturint_rewrites::definite::{Conclusion, Definite, DefiniteContext, Divergence};
use saturint_rewrites::search::{DefiniteStep, Equation, add_definite, add_definite_step};
use saturint_rewrites::{Role, Rule, RuleId, RuleSet};

use super::{Motive, Search};
use crate::order::Ranking;
use crate::{Order, Strategy};

/// The most integrals in one case, apart from the pieces of the problem itself.
const MAX_INTEGRALS: usize = 120;
/// The work of one rule application apart from the antiderivative, and of one that is a guess.
const RULE_WORK: u64 = 12_000_000;
const GUESS_WORK: u64 = 1_500_000;
/// How many antiderivatives the guesses may ask for.
const MAX_REQUESTS: usize = 14;
/// The stage of the fundamental theorem. Those after it lead away from the problem.
const LAST_DIRECT_STAGE: usize = 1;
/// No rule is applied further from the problem than this.
const MAX_DISTANCE: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BoundOrder {
    Ascending,
    Unknown,
}

pub(crate) struct DefiniteGoal<'a> {
    pub integral: &'a Definite,
    pub order: BoundOrder,
    pub judge: &'a Judge,
    pub accept: Acceptance<'a>,
}

pub(crate) enum Ending {
    Value {
        evaluation: Evaluation,
        is_convergence_proved: bool,
    },
    Diverges(Divergence, Vec<Choice>),
    /// With the choices that placed the singular points. Where one is reversed, there may be a value.
    Open(Vec<Choice>),
}

impl Search<'_> {
    pub fn evaluate(&mut self, goal: &DefiniteGoal) -> Ending {
        let settings = self.settings;
        let (rules, ranking) = (&settings.rules.0, settings.ranking.as_deref());
        match settings.strategy {
            Strategy::Saturate => DefinitePursuit::new(self, goal, by_stage(rules, ranking)).run(),
            Strategy::Sequential => DefinitePursuit::new(self, goal, one_by_one(rules, ranking)).run(),
            Strategy::Portfolio => self.best_of_orders(goal),
        }
    }

    /// Follows one order after another, for as long as the extra work lasts.
    fn best_of_orders(&mut self, goal: &DefiniteGoal) -> Ending {
        let settings = self.settings;
        let rules = &settings.rules.0;
        let mut best = DefinitePursuit::new(self, goal, one_by_one(rules, settings.ranking.as_deref())).run();
        let end = Budget::current().work.saturating_sub(settings.extra_work.unwrap_or(settings.guess_work()));
        for seed in 1..settings.portfolio {
            let left = Budget::current().work.saturating_sub(end);
            if left == 0 || matches!(best, Ending::Diverges(..)) {
                break;
            }
            let turns = one_by_one(rules, Order::Shuffle(seed).ranking(&settings.rules).as_ref());
            let Some(ending) = attempt(left, || DefinitePursuit::new(self, goal, turns).run()) else { break };
            best = match (&best, &ending) {
                (Ending::Value { evaluation: old, .. }, Ending::Value { evaluation: new, .. })
                    if new.cost() < old.cost() =>
                {
                    ending
                }
                (Ending::Open(_), Ending::Value { .. }) => ending,
                _ => best,
            };
        }
        best
    }
}

/// The rules that are applied together, in the order in which an integral meets them.
type Turns = Vec<Vec<RuleId>>;

fn by_stage(rules: &RuleSet, ranking: Option<&Ranking>) -> Turns {
    let dealt = ranking.and_then(|ranking| ranking.stages.as_ref());
    let mut turns = vec![Vec::new(); Rule::STAGES];
    for (id, rule) in rules.rules().iter().enumerate().filter(|(_, rule)| rule.is_definite()) {
        match dealt {
            Some(stages) if rule.role() != Role::ConvergenceTest => turns[stages[id]].push(id),
            _ => turns[rule.stage()].push(id),
        }
    }
    turns
}

fn one_by_one(rules: &RuleSet, ranking: Option<&Ranking>) -> Turns {
    let mut ids = Vec::from_iter((0..rules.rules().len()).filter(|&id| rules[id].is_definite()));
    if let Some(ranking) = ranking {
        // A test is no step, so no order puts it off.
        ids.order_by_key(|&id| (rules[id].role() != Role::ConvergenceTest, ranking.positions[id]));
    }
    ids.into_iter().map(|id| vec![id]).collect()
}

/// The lesser is the nearer to the problem.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct DefiniteJob {
    distance: usize,
    integral: usize,
    turn: usize,
    /// How many steps were passed over on the way here.
    detours: usize,
}

/// How an integral was reached.
struct Lineage {
    /// How far from the problem, by the stages of the steps.
    distance: usize,
    /// If the problem diverges with this integral, the choices of the steps that show it.
    faithful: Option<Vec<Choice>>,
}

/// What one rule says of one integral.
struct Finding {
    conclusions: Vec<Conclusion>,
    choices: Vec<Choice>,
    /// The classes of the antiderivatives that it took.
    antiderivatives: Vec<Id>,
}

/// What is left to do at an integral after a rule has been applied to it.
enum Sequel {
    MoreRules,
    /// A decisive step, or its divergence, has made the other rules needless.
    Nothing,
    /// The problem itself diverges.
    End(Ending),
}

struct DefinitePursuit<'a, 'b> {
    search: &'a mut Search<'b>,
    goal: &'a DefiniteGoal<'a>,
    turns: Turns,
    case: usize,
    problem: usize,
    values: Values<'a>,
    lineages: FxHashMap<usize, Lineage>,
    jobs: Vec<DefiniteJob>,
    /// The integrands whose antiderivatives the guesses have asked for.
    requests: FxHashSet<Expr>,
    /// The choices under which the problem is proved to converge.
    convergence: Option<Vec<Choice>>,
    /// What the test of convergence chose at the problem itself, whatever came of it.
    placing: Vec<Choice>,
}

impl<'a, 'b> DefinitePursuit<'a, 'b> {
    fn new(search: &'a mut Search<'b>, goal: &'a DefiniteGoal<'a>, turns: Turns) -> Self {
        let case = search.cases;
        search.cases += 1;
        let problem = add_definite(&mut search.saturation.graph, goal.integral, case);
        DefinitePursuit {
            search,
            goal,
            turns,
            case,
            problem,
            values: Values::new(problem, goal.judge, goal.accept),
            lineages: FxHashMap::from_iter([(problem, Lineage { distance: 0, faithful: Some(Vec::new()) })]),
            jobs: vec![DefiniteJob { distance: 0, integral: problem, turn: 0, detours: 0 }],
            requests: FxHashSet::default(),
            convergence: None,
            placing: Vec::new(),
        }
    }

    fn run(mut self) -> Ending {
        while !self.is_settled(self.problem)
            && let Some(job) = self.next_job()
        {
            if self.is_settled(job.integral) {
                continue;
            }
            let steps = self.search.definite_ledger().steps.len();
            match self.take_turn(job) {
                Sequel::End(ending) => return ending,
                Sequel::Nothing => {}
                Sequel::MoreRules => {
                    let has_stepped = self.search.definite_ledger().steps.len() > steps;
                    let rest = DefiniteJob {
                        distance: job.distance + usize::from(self.saturates()),
                        turn: job.turn + 1,
                        detours: job.detours + usize::from(has_stepped),
                        ..job
                    };
                    self.jobs.push(rest);
                }
            }
        }
        let Some(mut evaluation) = self.values.of(self.problem).cloned() else {
            return Ending::Open(self.placing);
        };
        evaluation.choices.splice(0..0, self.convergence.iter().flatten().cloned());
        Ending::Value { evaluation, is_convergence_proved: self.convergence.is_some() }
    }

    fn saturates(&self) -> bool {
        self.search.settings.strategy == Strategy::Saturate
    }

    fn integral(&self, position: usize) -> &Definite {
        &self.search.definite_ledger().integrals[position].1
    }

    fn next_job(&mut self) -> Option<DefiniteJob> {
        self.jobs.retain(|job| job.distance <= MAX_DISTANCE && job.turn < self.turns.len());
        let all = 0..self.jobs.len();
        let next = if self.saturates() {
            all.min_by_key(|&at| self.jobs[at])?
        } else {
            all.min_by_key(|&at| (self.jobs[at].detours, self.jobs[at].distance))?
        };
        Some(self.jobs.remove(next))
    }

    fn has_needless_i(&self, value: &Expr) -> bool {
        value.holds_i() && !self.goal.integral.integrand.holds_i()
    }

    /// Whether an integral has a value that other rules would hardly better. Inner values are not yet
    /// simplified, so an `I` in them may still cancel. The baseline takes the first value that it gets.
    fn is_settled(&self, integral: usize) -> bool {
        let Some(Evaluation { value, .. }) = self.values.of(integral) else { return false };
        let is_heavy = |func: Func| func == Func::PolyLog || func.class() > FunctionClass::Special;
        let is_poor =
            value.functions().any(is_heavy) || (integral == self.problem && self.has_needless_i(value));
        !self.saturates() || !is_poor
    }

    fn take_turn(&mut self, job: DefiniteJob) -> Sequel {
        for id in self.turns[job.turn].clone() {
            match self.apply(id, job) {
                Sequel::MoreRules => {}
                sequel => return sequel,
            }
        }
        Sequel::MoreRules
    }

    fn apply(&mut self, id: RuleId, job: DefiniteJob) -> Sequel {
        let integral = job.integral;
        let rule = &self.search.settings.rules.0[id];
        let faithful = self.lineages[&integral].faithful.clone();
        let is_test = rule.role() == Role::ConvergenceTest;
        if is_test && (faithful.is_none() || self.convergence.is_some()) {
            return Sequel::MoreRules;
        }
        let mut finding = self.finding(rule, integral);
        if is_test && integral == self.problem {
            self.placing.clone_from(&finding.choices);
        }
        let mut sequel = Sequel::MoreRules;
        for conclusion in std::mem::take(&mut finding.conclusions) {
            match (conclusion, &faithful) {
                (Conclusion::Equals(result), _) => {
                    let equation = Equation { rule: id, integral: self.integral(integral).clone(), result };
                    self.insert(job, equation, &finding);
                    if rule.is_decisive() {
                        sequel = Sequel::Nothing;
                    }
                }
                (Conclusion::Converges, _) if integral == self.problem => {
                    self.convergence = Some(finding.choices.clone());
                }
                (Conclusion::Diverges(divergence), Some(earlier)) if self.convergence.is_none() => {
                    return Sequel::End(Ending::Diverges(
                        divergence,
                        [&earlier[..], &finding.choices].concat(),
                    ));
                }
                (Conclusion::Diverges(_), _) if integral != self.problem => return Sequel::Nothing,
                _ => {}
            }
        }
        sequel
    }

    /// Applies a rule. If it asks for antiderivatives that are not known yet, those are sought, and it is
    /// applied again.
    fn finding(&mut self, rule: &Rule, position: usize) -> Finding {
        let is_guess = self.lineages[&position].distance > 0 || rule.stage() > LAST_DIRECT_STAGE;
        let (motive, work) = if is_guess { (Motive::Guess, GUESS_WORK) } else { (Motive::Direct, RULE_WORK) };
        let (judge, is_ascending) = (self.goal.judge, self.goal.order == BoundOrder::Ascending);
        let mut granted: FxHashMap<Expr, Option<Expr>> = FxHashMap::default();
        loop {
            let wanted = RefCell::new(Vec::new());
            let antiderivative = |integrand: &Expr| {
                if !granted.contains_key(integrand) {
                    wanted.borrow_mut().push(integrand.clone());
                }
                granted.get(integrand).cloned().flatten()
            };
            let context = DefiniteContext { judge, is_ascending, antiderivative: &antiderivative };
            let (conclusions, choices) =
                judge.noting(|| attempt(work, || rule.conclusions(&context, self.integral(position))));
            let mut has_news = false;
            for integrand in wanted.into_inner() {
                let answer = self.request(&integrand, motive);
                has_news |= answer.is_some();
                granted.insert(integrand, answer);
            }
            if !has_news {
                let mut taken =
                    Vec::from_iter(granted.into_iter().filter_map(|(own, found)| found.and(Some(own))));
                taken.order();
                let antiderivatives = taken.iter().map(|integrand| self.search.class_of(integrand)).collect();
                return Finding { conclusions: conclusions.unwrap_or_default(), choices, antiderivatives };
            }
        }
    }

    /// The antiderivative that a rule asks for, if it is worth a search and that finds one.
    fn request(&mut self, integrand: &Expr, motive: Motive) -> Option<Expr> {
        // Once there is a value without a needless `I`, only formulas are tried for a better one.
        let has_value = self.values.of(self.problem).is_some_and(|found| !self.has_needless_i(&found.value));
        if has_value || self.goal.judge.holds_small_symbol(integrand) {
            return None;
        }
        if motive == Motive::Guess && !self.requests.contains(integrand) {
            if self.requests.len() == MAX_REQUESTS {
                return None;
            }
            self.requests.insert(integrand.clone());
        }
        if !self.search.antiderivatives.contains_key(integrand) {
            self.search.serve(integrand, motive);
        }
        self.search.antiderivatives[integrand].clone()
    }

    /// The choices under which an integral is proved to converge.
    fn convergence_of(&self, integral: usize) -> Option<Vec<Choice>> {
        if self.convergence.is_some() && self.lineages[&integral].faithful.is_some() {
            return Some(Vec::new());
        }
        let judge = self.goal.judge;
        let (verdict, choices) =
            judge.noting(|| attempt(RULE_WORK, || self.integral(integral).convergence(judge)));
        (verdict?? == Conclusion::Converges).then_some(choices)
    }

    /// Adds a step and its inner integrals, unless it needs a convergence that is not proved or there is no room.
    fn insert(&mut self, job: DefiniteJob, equation: Equation, finding: &Finding) {
        let (outer, mut choices) = (job.integral, finding.choices.clone());
        if equation.result.needs_convergence {
            let Some(proof) = self.convergence_of(outer) else { return };
            choices.splice(0..0, proof);
        }
        let (rule, lineage) = (&self.search.settings.rules.0[equation.rule], &self.lineages[&outer]);
        let distance = lineage.distance + if rule.is_decisive() { 0 } else { rule.stage().max(1) };
        if distance > 0 && !equation.result.parts.is_empty() && self.lineages.len() >= MAX_INTEGRALS {
            return;
        }
        // A point of divergence is reported in the variable of the problem, which only a decisive step keeps.
        let faithful = match &lineage.faithful {
            Some(earlier) if equation.result.is_faithful && rule.is_decisive() => {
                Some([&earlier[..], &choices].concat())
            }
            _ => None,
        };
        let graph = &mut self.search.saturation.graph;
        let mut inner = Vec::new();
        for part in &equation.result.parts {
            let integral = add_definite(graph, &part.integral, self.case);
            self.lineages.entry(integral).or_insert_with(|| {
                self.jobs.push(DefiniteJob { distance, integral, turn: 0, detours: job.detours });
                Lineage { distance, faithful: faithful.clone() }
            });
            inner.push(integral);
        }
        let step = add_definite_step(
            graph,
            DefiniteStep { equation, choices, outer, inner },
            &finding.antiderivatives,
        );
        self.values.add_step(&graph.analysis.definite, step);
    }
}
