//! A saturated e-graph, read as the steps that are open to each integral.

use egg::Id;
use saturint_rewrites::language::{Int, Origin};
use saturint_rewrites::search::Graph;
use saturint_rewrites::{Integrand, Part, RuleId};

use crate::derivation::{DerivationId, Derivations, Terms};
use crate::route::{Moves, follow};

/// Integrals are named by their position in the graph's list of them.
pub struct Choices<'a> {
    graph: &'a Graph,
    steps: Vec<Vec<Choice>>,
}

pub struct Choice {
    pub origin: Origin,
    pub terms: Terms<usize>,
}

impl Choice {
    pub fn integrals(&self) -> impl Iterator<Item = usize> + Clone {
        self.terms.iter().filter_map(|(_, part)| part.integral().copied())
    }
}

impl<'a> Choices<'a> {
    pub fn of(graph: &'a Graph) -> Choices<'a> {
        let steps_of = |class: Id| {
            let sums = graph[class].nodes.iter().filter_map(|node| match node {
                Int::Sum(origin, terms) => {
                    let terms = terms.iter().map(|&term| read_term(graph, term)).collect::<Option<_>>()?;
                    Some(Choice { origin: *origin, terms })
                }
                _ => None,
            });
            let mut steps: Vec<Choice> = sums.collect();
            steps.sort_by_key(|choice| choice.origin);
            steps
        };
        Choices { graph, steps: graph.analysis.integrals.iter().map(|(class, _)| steps_of(*class)).collect() }
    }

    pub fn count(&self) -> usize {
        self.steps.len()
    }

    /// The steps of an integral, in the order of the rules.
    pub fn steps(&self, integral: usize) -> &[Choice] {
        &self.steps[integral]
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
        follow(derivations, &mut Picked { choices: self, pick }, &root)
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

fn read_term(graph: &Graph, term: Id) -> Option<<Terms<usize> as IntoIterator>::Item> {
    let Int::Scale(inner, multiplier) = &graph[term].nodes[0] else { return None };
    let part = match (graph[*inner].data.integral, &graph[*inner].nodes[0]) {
        (Some(integral), _) => Part::Integral(integral),
        (None, Int::Subst(integral, at)) => Part::Subst(graph[*integral].data.integral?, at.clone()),
        (None, Int::Closed(body)) => Part::Closed(body.clone()),
        _ => return None,
    };
    Some((multiplier.clone(), part))
}

/// A way through the graph: at each integral, the step that `pick` takes from those on offer.
struct Picked<'a, 'b, F> {
    choices: &'a Choices<'b>,
    pick: F,
}

impl<F: Fn(&[Choice]) -> Option<&Choice>> Moves for Picked<'_, '_, F> {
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
        let steps = self.choices.steps(*integral);
        let choice =
            (self.pick)(&steps[steps.partition_point(|choice| Some(choice.origin.rule) <= after)..])?;
        Some((choice.origin.rule, choice.terms.clone()))
    }
}
