//! A saturated e-graph, read as the steps that are open to each integral.

use saturint_algebra::Sorting;
use saturint_rewrites::language::Int;
use saturint_rewrites::search::{Graph, Origin, Provenance};
use saturint_rewrites::{Integrand, Part, RuleId};

use crate::derivation::{DerivationId, Derivations, Terms};
use crate::route::{Moves, follow};

/// Integrals are named by their position in the graph's list of them.
pub struct Choices<'a> {
    graph: &'a Graph,
    /// The steps that were taken from each integral, and then those from its equals.
    steps: Vec<Vec<Choice>>,
}

#[derive(Clone)]
pub struct Choice {
    pub origin: Origin,
    pub terms: Terms<usize>,
}

impl Choice {
    fn read(graph: &Graph, step: &Provenance) -> Option<Choice> {
        let mut integrals = step.integrals.iter().copied();
        let terms = step.terms.iter().map(|&term| {
            let Int::Scale(inner, multiplier) = &graph[term].nodes[0] else { return None };
            let part = match &graph[*inner].nodes[0] {
                _ if !graph[*inner].data.integrals.is_empty() => Part::Integral(integrals.next()?),
                Int::Subst(_, at) => Part::Subst(integrals.next()?, at.clone()),
                Int::Closed(body) => Part::Closed(body.clone()),
                _ => return None,
            };
            Some((multiplier.clone(), part))
        });
        Some(Choice { origin: step.origin, terms: terms.collect::<Option<_>>()? })
    }

    pub fn integrals(&self) -> impl Iterator<Item = usize> + Clone {
        self.terms.iter().filter_map(|(_, part)| part.integral().copied())
    }
}

impl<'a> Choices<'a> {
    pub fn of(graph: &'a Graph) -> Choices<'a> {
        let ledger = &graph.analysis;
        let mut steps = vec![Vec::new(); ledger.integrals.len()];
        for step in &ledger.steps {
            steps[step.origin.integral].extend(Choice::read(graph, step));
        }
        steps.iter_mut().for_each(|own: &mut Vec<Choice>| own.order_by_key(|choice| choice.origin));
        let borrowed = ledger.integrals.iter().enumerate().flat_map(|(integral, (class, _))| {
            let equals = &graph[*class].data.integrals;
            let others =
                equals.iter().filter(move |&&other| other != integral).flat_map(|&other| &steps[other]);
            let is_new = |choice: &&Choice| choice.integrals().all(|inner| !equals.contains(&inner));
            others.filter(is_new).map(move |choice| (integral, choice.clone()))
        });
        for (integral, choice) in Vec::from_iter(borrowed) {
            if steps[integral].iter().all(|own| own.terms != choice.terms) {
                steps[integral].push(choice);
            }
        }
        Choices { graph, steps }
    }

    pub fn count(&self) -> usize {
        self.steps.len()
    }

    /// The steps of an integral in the order of the rules, and then those of its equals.
    pub fn steps(&self, integral: usize) -> &[Choice] {
        &self.steps[integral]
    }

    /// Whether some route from this step leaves no integral.
    pub fn finishes(&self, choice: &Choice) -> bool {
        choice.integrals().all(|inner| self.graph[self.graph.analysis.integrals[inner].0].data.solved)
    }

    pub fn integrand(&self, integral: usize) -> Integrand {
        self.graph.analysis.integrals[integral].1.clone()
    }

    /// The derivation that takes the step that `pick` chooses at each integral.
    pub fn route(
        &self,
        derivations: &mut Derivations,
        root: usize,
        pick: impl Fn(&[Choice]) -> Option<&Choice>,
    ) -> DerivationId {
        let next = |integral: usize, after: Option<RuleId>| {
            let steps = self.steps(integral);
            let own = &steps[..steps.partition_point(|choice| choice.origin.integral == integral)];
            pick(&own[own.partition_point(|choice| Some(choice.origin.rule) <= after)..])
        };
        follow(derivations, &mut Picked { choices: self, next }, &root)
    }

    /// The derivation that takes, at each integral, the step in the given position.
    pub fn chosen_route(
        &self,
        derivations: &mut Derivations,
        root: usize,
        positions: &[Option<usize>],
    ) -> DerivationId {
        let next = |integral: usize, after: Option<RuleId>| {
            self.steps(integral).get((*positions.get(integral)?)?).filter(|_| after.is_none())
        };
        follow(derivations, &mut Picked { choices: self, next }, &root)
    }

    /// The integrals below `root`, each after those that it needs, and the ones that cycles return to.
    pub fn postorder(&self, root: usize) -> (Vec<usize>, Vec<usize>) {
        let below = |integral: usize| self.steps[integral].iter().flat_map(Choice::integrals);
        let (mut seen, mut open) = (vec![false; self.count()], vec![false; self.count()]);
        let (mut order, mut recurring, mut stack) = (Vec::new(), Vec::new(), vec![(root, below(root))]);
        (seen[root], open[root]) = (true, true);
        while let Some((integral, rest)) = stack.last_mut() {
            match rest.next() {
                Some(next) if open[next] && !recurring.contains(&next) => recurring.push(next),
                Some(next) if !seen[next] => {
                    (seen[next], open[next]) = (true, true);
                    stack.push((next, below(next)));
                }
                Some(_) => {}
                None => {
                    open[*integral] = false;
                    order.push(*integral);
                    stack.pop();
                }
            }
        }
        (order, recurring)
    }
}

/// A way through the graph: at each integral, the step that `next` takes, or takes after one has looped.
struct Picked<'a, 'b, F> {
    choices: &'a Choices<'b>,
    next: F,
}

impl<'a, F: Fn(usize, Option<RuleId>) -> Option<&'a Choice>> Moves for Picked<'a, '_, F> {
    type Integral = usize;

    fn integrand(&self, integral: &usize) -> Integrand {
        self.choices.integrand(*integral)
    }

    fn next(
        &mut self,
        integral: &usize,
        after: Option<RuleId>,
        _: &[RuleId],
    ) -> Option<(RuleId, Terms<usize>)> {
        let choice = (self.next)(*integral, after)?;
        Some((choice.origin.rule, choice.terms.clone()))
    }
}
