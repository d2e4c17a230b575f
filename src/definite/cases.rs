//! The regions of the parameters, each with its value or its divergence.
//!
//! A search at one sample chooses some signs, and its result holds wherever they do. The rest of the
//! region is covered by reversing each choice in turn, with those before it kept.

use std::rc::Rc;

use saturint_algebra::{Assumptions, Expr, Func, Random, Rational};
use saturint_analysis::asymptotics::constants::{parameters, shortest};
use saturint_rewrites::definite::{Case, Definite, Divergence};

use super::Solver;
use super::check::{Claim, Gate};
use super::graph::{Ending, Equation, Search};

/// The most regions that are searched. The others stay open.
const MAX_REGIONS: usize = 24;
/// How many samples are drawn to find one without a coincidence among its integers.
const GENERIC_DRAWS: usize = 12;

pub(super) type Sample = Vec<(Expr, Rational)>;

#[derive(Clone)]
pub(super) enum Resolution {
    Value {
        value: Expr,
        equations: Vec<Equation>,
        is_convergence_proved: bool,
    },
    Diverges(Divergence),
    /// With whether a value was found and rejected.
    Open(bool),
}

pub(super) struct Region {
    /// What is positive in it.
    pub choices: Vec<Expr>,
    pub assumptions: Assumptions,
    pub sample: Sample,
    pub finding: Resolution,
}

pub(super) fn positive(expr: &Expr) -> Expr {
    expr.compared(Func::Greater, &Expr::zero())
}

pub(super) fn negated(expr: &Expr) -> Expr {
    expr.distribute(&Expr::int(-1))
}

pub(super) fn with_choices(assumptions: &Assumptions, choices: &[Expr]) -> Option<Assumptions> {
    choices.iter().try_fold(assumptions.clone(), |all, choice| all.and(&positive(choice)))
}

/// The parameters of an integral and of its assumptions.
pub(super) fn symbols_of(integral: &Definite, assumptions: &Assumptions) -> Vec<Expr> {
    let all = Expr::call(Func::List, [&[integral.to_expr()], assumptions.conditions()].concat());
    parameters(&all)
        .into_iter()
        .filter(|name| *name != integral.var && name.as_symbol() != Some("Infinity"))
        .collect()
}

/// Values that satisfy the assumptions, and that are as distinct and as far from 0 and ±1 as can be.
pub(super) fn draw(symbols: &[Expr], assumptions: &Assumptions, random: &mut Random) -> Option<Sample> {
    if symbols.is_empty() {
        return Some(Vec::new());
    }
    let coincidences = |values: &Vec<Rational>| {
        let mut sizes = Vec::from_iter(values.iter().map(Rational::abs).chain([0, 1, 2].map(Rational::from)));
        sizes.sort();
        sizes.windows(2).filter(|pair| pair[0] == pair[1]).count()
    };
    let mut best = assumptions.sample(symbols, random)?;
    for _ in 0..GENERIC_DRAWS {
        if coincidences(&best) > 0 {
            best = assumptions.sample(symbols, random).into_iter().chain([best]).min_by_key(coincidences)?;
        }
    }
    Some(symbols.iter().cloned().zip(best).collect())
}

impl Solver<'_> {
    pub(super) fn regions(&self, integral: &Definite, given: &Assumptions) -> Vec<Region> {
        let (symbols, mut random) = (symbols_of(integral, given), Random::new(0));
        let (mut regions, mut waiting) = (Vec::new(), std::collections::VecDeque::from([Vec::new()]));
        while let Some(mut choices) = waiting.pop_front() {
            let Some(mut assumptions) = with_choices(given, &choices) else { continue };
            let Some(sample) = draw(&symbols, &assumptions, &mut random) else { continue };
            let (finding, new) = match regions.len() < MAX_REGIONS {
                true => self.search(integral, &assumptions, &sample),
                false => (Resolution::Open(false), Vec::new()),
            };
            // Rules may need a sign that they do not ask for. With one parameter it mostly turns at ±1.
            if let (Resolution::Open(_), [(parameter, _)]) = (&finding, &sample[..]) {
                let sides = |edge: i64| [parameter - Expr::int(edge), Expr::int(edge) - parameter];
                let is_open = |sides: &[Expr; 2]| {
                    sides.iter().all(|side| !choices.contains(side) && !assumptions.is_positive(side))
                };
                if let Some(sides) =
                    [1, -1].map(sides).into_iter().find(is_open).filter(|_| regions.len() < MAX_REGIONS)
                {
                    waiting.extend(sides.map(|side| [&choices[..], &[side]].concat()));
                    continue;
                }
            }
            for choice in new {
                if !choices.contains(&choice) && !assumptions.is_positive(&choice) {
                    waiting.push_back([&choices[..], &[negated(&choice)]].concat());
                    assumptions = assumptions.and(&positive(&choice)).unwrap_or(assumptions);
                    choices.push(choice);
                }
            }
            regions.push(Region { choices, assumptions, sample, finding });
        }
        regions
    }

    /// What holds at a sample, and the choices on which that rests.
    fn search(
        &self,
        posed: &Definite,
        assumptions: &Assumptions,
        sample: &Sample,
    ) -> (Resolution, Vec<Expr>) {
        let mut case = Case::new(assumptions, sample, &posed.var);
        let (prepared, order) = case.noting(|| self.prepared(posed, &case));
        let Some((sign, integral)) = prepared else { return (Resolution::Open(false), order) };
        if sign == 0 {
            return (
                Resolution::Value { value: Expr::zero(), equations: Vec::new(), is_convergence_proved: true },
                order,
            );
        }
        case.settle(&order);
        let gate = Gate::new(self, &integral, sample);
        let accept = |value: &Expr, equations: &[Rc<Equation>]| {
            gate.admit(&Claim::new(value, equations.iter().map(Rc::as_ref)), |value| shortest(value, &case))
        };
        let antiderivative = |integrand: &Expr, is_guess| self.antiderivative(integrand, is_guess);
        let mut search =
            Search::new(&integral, &case, &self.integrator.settings.rules.0, &antiderivative, &accept);
        let ending = search.run();
        self.count(search.extent());
        let (finding, choices) = match ending {
            Ending::Value { evaluation, is_convergence_proved } => {
                let value = if sign < 0 {
                    std::cmp::min_by_key(-&evaluation.value, negated(&evaluation.value), Expr::leaf_count)
                } else {
                    evaluation.value
                };
                let equations =
                    evaluation.equations.iter().map(|equation| Equation::clone(equation)).collect();
                (Resolution::Value { value, equations, is_convergence_proved }, evaluation.choices)
            }
            Ending::Diverges(divergence, choices) => (Resolution::Diverges(divergence), choices),
            Ending::Open(choices) => (Resolution::Open(gate.has_rejected()), choices),
        };
        (finding, [order, choices].concat())
    }

    /// The sign that the order of the bounds gives, and an ordinary integral in ascending order.
    pub(super) fn prepared(&self, posed: &Definite, case: &Case) -> Option<(i64, Definite)> {
        let (sign, integral) = posed.ascending(case)?;
        Some((sign, if self.is_principal && sign != 0 { integral.principal_part(case)? } else { integral }))
    }
}
