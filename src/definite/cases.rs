//! The value or the divergence in each case of the parameters.

use std::rc::Rc;

use saturint_algebra::{Assumptions, Expr, Func, Rational};
use saturint_analysis::asymptotics::constants::{parameters, shortest};
use saturint_analysis::cases::{Case, Region, Splitter};
use saturint_analysis::{Judge, divisors};
use saturint_rewrites::definite::{Definite, Divergence, PathPoint, bound_to_expr};

use super::Solver;
use super::check::{Claim, Gate, Scope};
use super::graph::{Ending, Equation, Search};

/// The most cases that are searched. The others stay open.
const MAX_CASES: usize = 64;

pub(super) enum Resolution {
    Value {
        value: Expr,
        equations: Vec<Equation>,
        is_convergence_proved: bool,
    },
    Diverges(Divergence),
    /// A value was found, but quadrature did not confirm it.
    Unconfirmed,
    Open,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Ascending,
    Unknown,
}

/// The symbols of an integral that are no parameters.
fn variables(integral: &Definite) -> [Expr; 2] {
    [integral.var.clone(), bound_to_expr(&PathPoint::Infinity)]
}

pub(super) fn has_parameters(integral: &Definite) -> bool {
    parameters(&integral.to_expr()).iter().any(|name| !variables(integral).contains(name))
}

impl Solver<'_> {
    pub(super) fn cases(&self, integral: &Definite, given: &Assumptions) -> Vec<Case<Resolution>> {
        let (subject, variables) = (&integral.to_expr(), &variables(integral));
        Splitter::new(subject, variables, given).cases(MAX_CASES, |region, judge| {
            let integral = integral.map(|part| region.restrict(part).unwrap_or_else(|| part.clone()));
            let resolution = self.resolve(&integral, judge);
            self.completed(resolution, &integral, region, judge)
        })
    }

    fn resolve(&self, posed: &Definite, judge: &Judge) -> Resolution {
        if !self.is_principal && posed.ascending(&judge.without_choosing()).is_none() {
            let in_either_order = || match self.search(posed, Order::Unknown, judge) {
                found @ Resolution::Value { .. } => Some(found),
                _ => None,
            };
            if let Some(found) = judge.tentatively(in_either_order) {
                return found;
            }
        }
        let Some((sign, integral)) = self.prepared(posed, judge) else { return Resolution::Open };
        if sign == 0 {
            return Resolution::Value {
                value: Expr::zero(),
                equations: Vec::new(),
                is_convergence_proved: true,
            };
        }
        let mut resolution = self.search(&integral, Order::Ascending, judge);
        // Rules may need a sign that they do not ask for. With one parameter it mostly turns at ±1.
        if let (Resolution::Open | Resolution::Unconfirmed, [(parameter, _)]) = (&resolution, judge.sample())
        {
            let known = judge.choices().len();
            _ = judge.sign(&(parameter.powi(2) - Expr::one()));
            if judge.choices().len() > known {
                resolution = self.search(&integral, Order::Ascending, judge);
            }
        }
        if let Resolution::Value { value, .. } = &mut resolution
            && sign < 0
        {
            *value = std::cmp::min_by_key(-&*value, value.distribute(&Expr::int(-1)), Expr::leaf_count);
        }
        resolution
    }

    /// Saturates at the judge's sample. The judge adopts the choices of the steps that count, and no others.
    fn search(&self, integral: &Definite, order: Order, judge: &Judge) -> Resolution {
        let own = judge.settled().with_small_symbols(&integral.var);
        let gate = Gate::new(self, integral, judge.sample());
        let accept = |value: &Expr, equations: &[Rc<Equation>]| {
            gate.admit(&Claim::new(value, equations.iter().map(Rc::as_ref)), |value| shortest(value, &own))
        };
        let antiderivative =
            |integrand: &Expr, is_guess| self.real_antiderivative(integrand, is_guess, judge.sample());
        let mut search =
            Search::new(integral, &own, &self.integrator.settings.rules.0, &antiderivative, &accept);
        search.is_ascending = order == Order::Ascending;
        let ending = search.run();
        self.count(search.extent());
        let (resolution, choices) = match ending {
            Ending::Value { evaluation, is_convergence_proved } => {
                let equations =
                    evaluation.equations.iter().map(|equation| Equation::clone(equation)).collect();
                let is_convergence_proved = is_convergence_proved || order == Order::Unknown;
                (
                    Resolution::Value { value: evaluation.value, equations, is_convergence_proved },
                    evaluation.choices,
                )
            }
            Ending::Diverges(divergence, choices) => (Resolution::Diverges(divergence), choices),
            Ending::Open(choices) if gate.has_rejected() => (Resolution::Unconfirmed, choices),
            Ending::Open(choices) => (Resolution::Open, choices),
        };
        judge.adopt(&choices);
        resolution
    }

    /// An antiderivative whose constants are real at the sample, if one with -a for each negative a is.
    /// Rules choose their roots by how a constant is written.
    fn real_antiderivative(
        &self,
        integrand: &Expr,
        is_guess: bool,
        sample: &[(Expr, Rational)],
    ) -> Option<Expr> {
        let found = self.antiderivative(integrand, is_guess)?;
        let negative = Vec::from_iter(sample.iter().filter(|pair| pair.1.is_negative()).map(|pair| &pair.0));
        let has_complex_root = |expr: &Expr| {
            let is_root =
                |part: &Expr| part.exponent().as_integer().is_none() && part.is_free_of(&self.problem.var);
            expr.any(&mut |part| is_root(part) && Judge::at(sample).sign(part).is_none())
        };
        if negative.is_empty() || !has_complex_root(&found) {
            return Some(found);
        }
        let flipped =
            |expr: &Expr| negative.iter().fold(expr.clone(), |expr, name| expr.substitute(name, &-*name));
        let other = self.antiderivative(&flipped(integrand), is_guess).map(|other| flipped(&other));
        Some(other.filter(|other| !has_complex_root(other)).unwrap_or(found))
    }

    /// Chooses that the divisors of a value's steps are not zero, and checks it throughout its region.
    ///
    /// The value may have lost a divisor, as to sin(n π) = 0. One that it shows is merely listed later, unless
    /// its zero should have a case.
    fn completed(
        &self,
        resolution: Resolution,
        integral: &Definite,
        region: &Region,
        judge: &Judge,
    ) -> Resolution {
        let Resolution::Value { value, equations, is_convergence_proved } = &resolution else {
            return resolution;
        };
        if judge.sample().is_empty() {
            return resolution;
        }
        let own = judge.settled().with_small_symbols(&integral.var);
        let results =
            equations.iter().flat_map(|step| step.result.antiderivative.iter().chain([&step.result.closed]));
        let mut needed =
            Vec::from_iter(results.chain([value]).flat_map(|result| divisors(result, &integral.var)));
        needed.retain(|divisor| !own.holds_small_symbol(divisor));
        let shown = super::answer::divisor_factors(value, &integral.var);
        let wants_cases = self.integrator.settings.splits_cases || region.is_special();
        for factor in needed.iter().flat_map(super::answer::irreducible_factors) {
            let has_integer = factor.symbols().iter().any(|name| region.assumptions.is_integer(name));
            if (wants_cases || has_integer || !shown.contains(&factor)) && !judge.is_nonzero(&factor) {
                return Resolution::Open;
            }
        }
        let edges = judge.choices().into_iter().chain(region.choices.iter().cloned());
        let edges = Vec::from_iter(edges.filter(|edge| edge.relation != Func::Equal));
        let scope = Scope { assumptions: &judge.assumptions(), sample: judge.sample(), edges: &edges };
        match self.is_confirmed(integral, &Claim::new(value, equations), &scope, *is_convergence_proved) {
            true => resolution,
            false => Resolution::Unconfirmed,
        }
    }

    /// The sign that the order of the bounds gives, and an ordinary integral in ascending order.
    pub(super) fn prepared(&self, posed: &Definite, judge: &Judge) -> Option<(i64, Definite)> {
        let (sign, integral) = posed.ascending(judge)?;
        Some((sign, if self.is_principal && sign != 0 { integral.principal_part(judge)? } else { integral }))
    }
}
