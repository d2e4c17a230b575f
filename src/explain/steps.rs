//! A derivation as a list of equations.

use std::collections::BTreeMap;

use saturint_algebra::{Assumptions, Expr, Func};
use saturint_extract::{DerivationId, How, Terms, plain_sum, simplify};
use saturint_rewrites::definite::{Definite, bound_to_expr};
use saturint_rewrites::{Effort, Multiplier, Part, RuleId, RuleSet};
use serde::Serialize;

use super::ChosenRoute;
use super::describe::{Wording, basic_method};
use crate::{Expression, Format, Outcome, Problem};

/// The steps that are no rule's: solving J = g + c·J for J, and the final assembly.
const SOLVE_CYCLE: &str = "solve-for-the-integral";
const COLLECT: &str = "collect-the-terms";
const SIMPLIFY: &str = "simplify-the-answer";
const PARTIAL_FRACTIONS: &str = "rational/partial-fractions";
const POWERS_OF_A_FACTOR: &str = "powers/powers-of-a-factor";
/// The share of its leaves, in percent, that the closed part of a step keeps if it is worth rearranging.
const TIDY_PERCENT: u32 = 80;
/// The names of new variables, in the order in which they are taken.
const LETTERS: [&str; 8] = ["u", "w", "s", "z", "y", "r", "q", "p"];

/// One rule application: the integral of `integrand` is `result`, up to a constant.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The name of the rule. It is `solve-for-the-integral` where earlier steps have led back to the
    /// integral, and `collect-the-terms` or `simplify-the-answer` on the way to the answer as it is printed.
    pub rule: String,
    /// What the step does, in words, with its formula and the values of its letters.
    pub description: String,
    /// What is integrated, in the variable of the problem.
    pub integrand: Expression,
    /// Closed terms, integrals `Int[f, x]`, and substitutions `Subst[g, x, value]`.
    pub result: Expression,
    /// The bounds of a definite integral. Those that are left in the result are `Int[f, {x, a, b}]`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bounds: Option<(Expression, Expression)>,
    #[serde(skip)]
    pub(super) wording: Wording,
    /// The integral and the result as they are shown, with each substitution in a variable of its own.
    #[serde(skip)]
    pub(super) sides: [Expr; 2],
}

impl Step {
    /// A step from a definite integral, `Int[f, {x, a, b}]`, to its result.
    pub(crate) fn definite(rule: &str, description: String, integral: &Definite, result: Expr) -> Step {
        Step {
            rule: rule.into(),
            wording: Wording::new(&description),
            description,
            integrand: Expression(integral.integrand.clone()),
            bounds: Some(
                [&integral.lower, &integral.upper].map(|bound| Expression(bound_to_expr(bound))).into(),
            ),
            sides: [integral.to_expr(), result.clone()],
            result: Expression(result),
        }
    }

    /// The integral and its result as a person would write them: after a substitution, in its variable.
    pub fn equation(&self) -> [Expression; 2] {
        self.sides.clone().map(Expression)
    }
}

struct Narrator<'a> {
    route: &'a ChosenRoute,
    problem: &'a Problem,
    rules: &'a RuleSet,
    /// The integrals that are still to be told, each with the variable in which it is shown.
    pending: BTreeMap<DerivationId, Expr>,
    /// The name of each substitution, by its value as that is shown.
    variables: Vec<[Expr; 2]>,
    steps: Vec<Step>,
}

pub(super) fn of_route(
    route: &ChosenRoute,
    problem: &Problem,
    outcome: &Outcome,
    rules: &RuleSet,
) -> Vec<Step> {
    let (ChosenRoute { derivations, root, .. }, var) = (route, &problem.var);
    let pending = BTreeMap::from([(*root, var.clone())]);
    let mut narrator = Narrator { route, problem, rules, pending, variables: Vec::new(), steps: Vec::new() };
    let mut cycles = Vec::new();
    while let Some((id, letter)) = narrator.pending.pop_last() {
        match &derivations[id].how {
            How::Step(rule, terms) => narrator.tell(id, *rule, terms, &letter),
            How::Cycle(inner, _) => {
                narrator.pending.insert(*inner, letter.clone());
                cycles.push((id, letter));
            }
            How::Left | How::Recurring => {}
        }
    }
    for (id, letter) in cycles.into_iter().rev() {
        let (integrand, scale) = narrator.integrand(id);
        let result = plain_sum(&derivations.pieces_of_cycle(id)).distribute(&scale.to_expr());
        narrator.push(
            SOLVE_CYCLE,
            Wording::new("The integral has come back, so solve for it"),
            integrand,
            result,
            &letter,
        );
    }
    if let Some(Expression(answer)) = outcome.antiderivative.as_ref().or(outcome.partial.as_ref()) {
        let collected =
            route.collected.as_ref().filter(|collected| *collected != answer && !outcome.continuous);
        narrator.conclude(collected.unwrap_or(answer), outcome.continuous);
        if collected.is_some() {
            narrator.push(
                SIMPLIFY,
                Wording::new("Simplify, up to a constant"),
                problem.integrand.clone(),
                answer.clone(),
                var,
            );
        }
    }
    narrator.steps
}

impl Narrator<'_> {
    fn integral(&self, integrand: Expr) -> Expr {
        Expr::call(Func::Int, vec![integrand, self.problem.var.clone()])
    }

    /// How an integral is written, and the multiple of the node's integrand that this is.
    fn integrand(&self, id: DerivationId) -> (Expr, Multiplier) {
        let ChosenRoute { derivations, root, multiplier, .. } = self.route;
        let integrand = &derivations[id].integrand;
        if *integrand == derivations[*root].integrand {
            return (self.problem.integrand.clone(), multiplier.clone());
        }
        let written = integrand.to_expr();
        if integrand.kernel().is_none() {
            return (written, Multiplier::one());
        }
        // A product of powers is held in irreducible factors, with its radicals apart.
        let var = &self.problem.var;
        let respelt = self.rules.equal_forms(&written, var, &Assumptions::NONE, Effort::Smallest).0.pop();
        let forms = [Some(written.clone()), respelt, Some(simplify(&written, var))];
        let is_product = |form: &Expr| {
            form.terms().len() == 1 || written.factors().iter().all(|f| !f.exponent().has_minus())
        };
        let tidy = forms.into_iter().flatten().filter(is_product).min_by_key(Expr::leaf_count);
        (tidy.unwrap_or(written), Multiplier::one())
    }

    /// Tells one step, and queues the integrals that it leaves.
    fn tell(&mut self, id: DerivationId, rule: RuleId, terms: &Terms<DerivationId>, letter: &Expr) {
        let (derivations, var) = (&self.route.derivations, &self.problem.var);
        let (integrand, mut scale) = self.integrand(id);
        let (mut id, mut rule, mut terms) = (id, rule, terms);
        // A step to one product of powers changes how the integrand is held, and not how it reads.
        while let [(multiplier, Part::Integral(inner))] = &terms[..]
            && let How::Step(next, below) = &derivations[*inner].how
            && derivations[*inner].integrand.kernel().is_some()
        {
            (id, rule, terms, scale) = (*inner, *next, below, scale.times(multiplier));
        }
        let parts = terms.iter().map(|(multiplier, part)| {
            ((**multiplier).clone(), part.map(|&inner| derivations[inner].integrand.clone()))
        });
        let (step, rule) = (saturint_rewrites::Step { parts: parts.collect() }, &self.rules[rule]);
        let mut wording = Wording::of(self.rules, rule, &derivations[id].integrand, &step, var, |expr| {
            expr.substitute(var, letter)
        });
        let (mut closed, mut open, mut fractions) = (Vec::new(), Vec::new(), Vec::new());
        for (multiplier, part) in terms {
            let factor = multiplier.times(&scale).to_expr();
            let Some(&inner) = part.integral() else {
                let Part::Closed(body) = part else { continue };
                fractions.extend(body.derivative(var).map(|slope| &factor * slope));
                closed.push(factor * body);
                continue;
            };
            let (below, own_scale) = self.integrand(inner);
            let factor = factor / own_scale.to_expr();
            fractions.push(&factor * &below);
            let (integral, next) = match part {
                Part::Subst(_, at) => {
                    let next = self.variable(at.substitute(var, letter));
                    wording.letters.extend((!wording.letters.contains(&next)).then(|| next.clone()));
                    (
                        Expr::call(Func::Subst, vec![self.integral(below), var.clone(), at.clone()]),
                        next[0].clone(),
                    )
                }
                _ => (self.integral(below), letter.clone()),
            };
            self.pending.entry(inner).or_insert(next);
            open.push(factor * integral);
        }
        let closed = Expr::sum(closed);
        let kernel = derivations[id].integrand.kernel().filter(|kernel| *kernel != var);
        let is_expansion = [PARTIAL_FRACTIONS, POWERS_OF_A_FACTOR].contains(&rule.name());
        let split = Expr::sum(fractions);
        if let Some(method) = basic_method(&integrand, var).filter(|_| open.is_empty()) {
            wording = Wording::new(method);
        } else if let Some(kernel) = kernel.filter(|_| rule.name() == PARTIAL_FRACTIONS) {
            wording = Wording::new("Split into partial fractions in t, and integrate each");
            wording.letters.push([Expr::symbol("t"), kernel.substitute(var, letter)]);
        } else if is_expansion {
            let result = closed + Expr::sum(open);
            return self.tell_expansion(rule.name(), [integrand, split, result], letter);
        }
        let simplest = (!closed.is_zero()).then(|| simplify(&closed, var));
        let tidy = simplest.filter(|tidy| 100 * tidy.leaf_count() <= TIDY_PERCENT * closed.leaf_count());
        self.push(rule.name(), wording, integrand, tidy.unwrap_or(closed) + Expr::sum(open), letter);
    }

    /// Shows the sum that a rule has made of its integrand, before the integrals of its terms.
    fn tell_expansion(&mut self, rule: &str, [mut integrand, sum, result]: [Expr; 3], letter: &Expr) {
        let var = &self.problem.var;
        if sum.terms().len() == 1 {
            return self.push(rule, Wording::new("Use the power rule"), integrand, result, letter);
        }
        if sum != integrand {
            let has_pole = sum.any(&mut |part| part.exponent().has_minus() && part.contains(var));
            let action = match rule {
                POWERS_OF_A_FACTOR => "Expand in powers of one factor",
                _ if has_pole => "Split into partial fractions",
                _ => "Multiply out",
            };
            self.push(rule, Wording::new(action), integrand, self.integral(sum.clone()), letter);
            integrand = sum;
        }
        self.push(rule, Wording::new("Integrate term by term"), integrand, result, letter);
    }

    /// The variable that stands for a value, and that value.
    fn variable(&mut self, value: Expr) -> [Expr; 2] {
        if let Some(known) = self.variables.iter().find(|[_, known]| *known == value) {
            return known.clone();
        }
        let names = LETTERS.map(String::from).into_iter().chain((1..).map(|number| format!("u{number}")));
        let is_free = |name: &Expr| {
            *name != self.problem.var
                && !self.problem.integrand.contains(name)
                && self.variables.iter().all(|[taken, _]| taken != name)
        };
        let name = names.map(|name| Expr::symbol(&name)).find(is_free).expect("the names do not end");
        self.variables.push([name.clone(), value.clone()]);
        [name, value]
    }

    /// Adds a step, unless it is idle or has been told.
    fn push(&mut self, rule: &str, wording: Wording, integrand: Expr, result: Expr, letter: &Expr) {
        let (var, integral) = (&self.problem.var, self.integral(integrand.clone()));
        let shown = |expr: &Expr| {
            expr.replace(&mut |part| match part.as_call() {
                Some((Func::Subst, [inner, _, at])) => {
                    let value = at.substitute(var, letter);
                    self.variables
                        .iter()
                        .find(|[_, known]| *known == value)
                        .map(|[name, _]| inner.substitute(var, name))
                }
                _ => (part == var).then(|| letter.clone()),
            })
        };
        let sides = [shown(&integral), shown(&result)];
        if integral != result && self.steps.iter().all(|step| step.sides != sides) {
            let (integrand, result) = (Expression(integrand), Expression(result));
            self.steps.push(Step {
                rule: rule.into(),
                description: wording.to_text(Format::Infix),
                integrand,
                result,
                bounds: None,
                wording,
                sides,
            });
        }
    }

    /// Ends the chain in the answer that is printed.
    fn conclude(&mut self, answer: &Expr, is_continuous: bool) {
        let Problem { integrand, var, .. } = self.problem;
        let Some(last) = self.steps.last().filter(|last| last.sides[1] != *answer) else { return };
        // A last step that has the whole answer only needs to be written as that is.
        if let Some(last) = (last.integrand.0 == *integrand && !last.result.0.calls(Func::Int))
            .then(|| self.steps.pop())
            .flatten()
        {
            return self.push(&last.rule, last.wording, integrand.clone(), answer.clone(), var);
        }
        let action = if self.variables.is_empty() {
            "Collect the terms"
        } else {
            "Substitute back, and collect the terms"
        };
        let action = if is_continuous { &format!("{action}, in a real form without jumps") } else { action };
        self.push(COLLECT, Wording::new(action), integrand.clone(), answer.clone(), var);
    }
}
