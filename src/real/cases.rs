//! Splitting a problem by the special values of its parameters, and by their signs.

use saturint_algebra::budget::{Budget, attempt};
use saturint_algebra::{Assumptions, Coef, Expr, Func, Node, UPoly};
use saturint_analysis::line::Line;

use super::{Repaired, on_real_line};
use crate::explain::Trace;
use crate::{Error, Expression, Integrator, Outcome, Problem, Status};

/// How many searches one problem may take.
const MAX_SEARCHES: usize = 96;
/// How many signs one case may rest on.
const MAX_SIGNS: usize = 3;

pub(super) struct Splitter<'a> {
    integrator: &'a Integrator,
    budget: Budget,
    is_real: bool,
    searches: usize,
}

impl<'a> Splitter<'a> {
    pub fn new(integrator: &'a Integrator, budget: Budget, is_real: bool) -> Splitter<'a> {
        Splitter { integrator, budget, is_real, searches: 0 }
    }

    fn guarded<T>(&self, problem: &Problem, task: impl FnOnce() -> Option<T>) -> Option<T> {
        Budget { assumptions: problem.assumptions.clone(), ..self.budget.clone() }.run(task).0.ok()?
    }

    fn may_search(&self) -> bool {
        self.searches < MAX_SEARCHES && self.budget.interruption().is_none()
    }

    /// The general answer and, if cases are asked for, one for each expression that it takes to be nonzero.
    pub fn solve(&mut self, problem: &Problem, trace: Option<&mut Trace>) -> Result<Outcome, Error> {
        let mut outcome = match self.is_real {
            true => self.by_signs(problem, MAX_SIGNS, trace)?.outcome,
            false => {
                self.searches += 1;
                self.integrator.search(problem, &self.budget, trace)?
            }
        };
        let Some(Expression(general)) =
            outcome.antiderivative.clone().filter(|_| self.integrator.settings.splits_cases)
        else {
            return Ok(outcome);
        };
        let (mut pieces, mut rest) = (Vec::new(), problem.clone());
        let listed = std::mem::take(&mut outcome.assumptions);
        let whole = || listed.iter().map(|own| own.0.clone()).collect();
        for nonzero in self.guarded(problem, || Some(irreducible(&listed))).unwrap_or_else(whole) {
            let Some(solution) =
                self.guarded(&rest, || solved_for_a_symbol(&nonzero)).filter(|_| self.may_search())
            else {
                let is_never_zero =
                    self.guarded(&rest, || Some(rest.assumptions.is_nonzero(&nonzero))) == Some(true);
                outcome.assumptions.extend((!is_never_zero).then_some(Expression(nonzero)));
                continue;
            };
            let condition = solution.0.compared(Func::Equal, &solution.1);
            // Where the integrand has no value, or the assumptions forbid it, there is no case.
            let Some(special) = self.guarded(&rest, || with_value(&rest, &solution.0, &solution.1)) else {
                continue;
            };
            match self.solve(&special, None) {
                Ok(found) if found.status == Status::Solved => {
                    pieces.extend(found.antiderivative.clone().map(|answer| (answer.0, condition.clone())));
                    absorb(&mut outcome, found);
                }
                Err(Error::Integrand(_)) => {}
                Err(error @ Error::Internal(_)) => return Err(error),
                _ => outcome.assumptions.push(Expression(nonzero.clone())),
            }
            let excluded =
                self.guarded(&rest, || rest.assumptions.and(&nonzero.compared(Func::Unequal, &Expr::zero())));
            rest.assumptions = excluded.unwrap_or(rest.assumptions);
        }
        outcome.antiderivative = Some(Expression(flat_pieces(pieces, general)));
        Ok(outcome)
    }

    /// The real answer. If it has faults for some signs of the parameters, those are told apart.
    fn by_signs(
        &mut self,
        problem: &Problem,
        depth: usize,
        trace: Option<&mut Trace>,
    ) -> Result<Repaired, Error> {
        self.searches += 1;
        let whole = on_real_line(self.integrator, problem, &self.budget, trace)?;
        let Some((constant, is_positive)) =
            self.guarded(problem, || deciding_sign(problem, &whole)).filter(|_| depth > 0)
        else {
            return Ok(whole);
        };
        let relations = if is_positive { [Func::Greater, Func::Less] } else { [Func::Less, Func::Greater] };
        let [usual, other] = relations.map(|relation| constant.compared(relation, &Expr::zero()));
        let Some(mut first) = self.assuming(problem, &usual, depth - 1) else { return Ok(whole) };
        if !self.integrator.settings.splits_cases {
            first.outcome.conditions.insert(0, Expression(usual));
            return Ok(if first.share_of_faults() < whole.share_of_faults() { first } else { whole });
        }
        let Some(second) = self.assuming(problem, &other, depth - 1) else { return Ok(whole) };
        let answers = first.outcome.antiderivative.clone().zip(second.outcome.antiderivative.clone());
        first.outcome.antiderivative = answers.map(|(a, b)| Expression(flat_pieces(vec![(a.0, usual)], b.0)));
        first.faults.extend(second.faults);
        absorb(&mut first.outcome, second.outcome);
        let constant = Expression(constant);
        for factor in constant.0.factors().iter().map(|factor| Expression(factor.base().clone())) {
            first
                .outcome
                .assumptions
                .extend((!first.outcome.assumptions.contains(&factor)).then_some(factor));
        }
        Ok(if first.share_of_faults() < whole.share_of_faults() { first } else { whole })
    }

    /// The answer under one more condition. A negative symbol is integrated as minus a positive one,
    /// since rules choose their roots by how a constant is written.
    fn assuming(&mut self, problem: &Problem, condition: &Expr, depth: usize) -> Option<Repaired> {
        let narrowed =
            self.guarded(problem, || problem.assumptions.and(condition)).filter(|_| self.may_search())?;
        let mut problem = Problem { assumptions: narrowed, ..problem.clone() };
        let negated = match condition.as_call()? {
            (Func::Less, [symbol, _]) if symbol.as_symbol().is_some() => Some(symbol),
            _ => None,
        };
        if let Some(symbol) = negated {
            problem = self.guarded(&problem, || with_value(&problem, symbol, &-symbol))?;
        }
        let mut found =
            self.by_signs(&problem, depth, None).ok().filter(|own| own.outcome.status == Status::Solved)?;
        if let Some(symbol) = negated {
            let Outcome { antiderivative, assumptions, conditions, warnings, .. } = &mut found.outcome;
            warnings.iter_mut().for_each(|warning| *warning = gist(warning).into());
            for Expression(expr) in antiderivative.iter_mut().chain(conditions) {
                *expr = expr.substitute(symbol, &-symbol);
            }
            for Expression(nonzero) in assumptions.iter_mut().filter(|own| own.0 != *symbol) {
                *nonzero = nonzero.substitute(symbol, &-symbol);
            }
        }
        Some(found)
    }
}

impl Repaired {
    fn share_of_faults(&self) -> f64 {
        match self.outcome.status {
            Status::Solved => {
                self.faults.iter().filter(|own| !own.1.is_none()).count() as f64
                    / self.faults.len().max(1) as f64
            }
            _ => f64::INFINITY,
        }
    }
}

/// Adds what the outcome of one case takes for granted, and what it took.
fn absorb(outcome: &mut Outcome, case: Outcome) {
    fn add_new<T: PartialEq>(known: &mut Vec<T>, more: Vec<T>) {
        more.into_iter().for_each(|item| known.extend((!known.contains(&item)).then_some(item)));
    }
    add_new(&mut outcome.assumptions, case.assumptions);
    add_new(&mut outcome.conditions, case.conditions);
    for warning in case.warnings {
        outcome
            .warnings
            .extend(outcome.warnings.iter().all(|known| gist(known) != gist(&warning)).then_some(warning));
    }
    outcome.continuous &= case.continuous;
    outcome.statistics.work += case.statistics.work;
    outcome.statistics.rejected += case.statistics.rejected;
}

/// One `Piecewise`, in which the cases of a case have both conditions.
fn flat_pieces(pieces: Vec<(Expr, Expr)>, otherwise: Expr) -> Expr {
    let mut flat = Vec::new();
    for (value, condition) in pieces.into_iter().chain([(otherwise, Expr::truth(true))]) {
        let inner = value
            .as_call()
            .filter(|call| call.0 == Func::Piecewise)
            .map_or(std::slice::from_ref(&value), |call| call.1);
        for piece in inner.chunks(2) {
            let both = Expr::call(Func::And, [&condition].into_iter().chain(piece.get(1)).cloned().collect());
            flat.push((piece[0].clone(), both));
        }
    }
    Expr::piecewise(flat, Expr::zero())
}

/// The distinct factors, those that are simplest first.
fn irreducible(products: &[Expression]) -> Vec<Expr> {
    let factors_of = |product: &Expr| match product.terms() {
        [_] => vec![product.clone()],
        _ => Coef::from(product)
            .factors()
            .1
            .iter()
            .filter(|own| own.1 > 0)
            .map(|own| own.0.to_expr())
            .collect(),
    };
    let mut factors: Vec<Expr> =
        products.iter().flat_map(|product| factors_of(&product.0)).filter(Expr::has_symbols).collect();
    factors.sort_by(|a, b| (a.leaf_count(), a).cmp(&(b.leaf_count(), b)));
    factors.dedup();
    factors
}

/// A warning without the points that it names.
fn gist(warning: &str) -> &str {
    warning.split_once(" at ").filter(|_| warning.contains("the answer")).map_or(warning, |parts| parts.0)
}

/// A symbol, and its value where an expression is zero.
fn solved_for_a_symbol(expr: &Expr) -> Option<(Expr, Expr)> {
    if let Some((Func::Log, argument)) = expr.as_unary() {
        return solved_for_a_symbol(&(argument - Expr::one()));
    }
    let value = Coef::from(expr);
    let solutions = expr.symbols().into_iter().filter_map(|symbol| {
        let (line, _) = UPoly::fraction(&value, &symbol);
        // A slope that is zero too would hide a solution.
        let is_linear = line.degree() == 1 && line.coefs().iter().all(|coef| !coef.contains(&symbol));
        let is_safe = is_linear && Assumptions::current().is_nonzero(&line.coef(1).to_expr());
        is_safe.then(|| (symbol, (-line.coef(0) / line.coef(1)).to_factored_expr()))
    });
    solutions.min_by_key(|solution| solution.1.leaf_count())
}

/// The problem for one value of a symbol, unless it has no meaning there.
fn with_value(problem: &Problem, symbol: &Expr, value: &Expr) -> Option<Problem> {
    let is_real = problem.assumptions.are_all_real();
    let none = if is_real { Assumptions::NONE.with_real_symbols() } else { Assumptions::NONE };
    let mut conditions = problem.assumptions.conditions().iter();
    let assumptions = conditions
        .try_fold(none, |all, given| all.and(&attempt(u64::MAX, || given.substitute(symbol, value))?))?;
    // 0^x is 0 where it has a value.
    let integrand = problem
        .integrand
        .substitute(symbol, value)
        .replace(&mut |part| part.base().is_zero().then(Expr::zero));
    Some(Problem { integrand, assumptions, ..problem.clone() })
}

/// A constant whose sign is open and bears on the faults of an answer, and whether it is usually positive.
fn deciding_sign(problem: &Problem, found: &Repaired) -> Option<(Expr, bool)> {
    let var = &problem.var;
    if found.faults.iter().all(|own| own.1.is_none()) {
        return None;
    }
    let mut radicands = Vec::new();
    found.outcome.antiderivative.iter().for_each(|answer| {
        answer.0.visit(&mut |part| {
            if let Node::Power(base, exponent) = part.node()
                && exponent.as_number().is_some_and(|own| !own.is_integer())
                && base.is_free_of(var)
                && base.has_symbols()
            {
                let (_, factors) = Coef::from(base).factors();
                let odd = factors.iter().filter(|own| own.1 % 2 != 0).map(|own| own.0.to_expr());
                let is_square_root = (exponent * Expr::int(2)).as_integer().is_some();
                match is_square_root && base.terms().len() > 1 {
                    true => radicands.push(base.clone()),
                    false => radicands.extend(odd),
                }
            }
        });
    });
    radicands.sort_by_key(Expr::leaf_count);
    let lines = found
        .faults
        .iter()
        .map(|own| (Line::with_values(&problem.integrand, var, own.0.clone()), own.1.is_none()));
    let lines: Vec<(Line, bool)> = lines.collect();
    let is_positive = |line: &Line, constant: &Expr| line.constant(constant).map(|value| value > 0.0);
    let is_open = |constant: &&Expr| {
        let range = problem.assumptions.range(constant);
        range.is_some_and(|range| range.low < 0.0 && range.high > 0.0)
            && lines.iter().any(|own| is_positive(&own.0, constant) != is_positive(&lines[0].0, constant))
    };
    // One of its signs has only sound answers, or only faulty ones.
    let separates = |constant: &&Expr| {
        let verdicts = |sign: bool| {
            lines.iter().filter(move |own| is_positive(&own.0, constant) == Some(sign)).map(|own| own.1)
        };
        let is_pure =
            |sign: bool| verdicts(sign).all(|is_sound| is_sound) || verdicts(sign).all(|is_sound| !is_sound);
        lines.iter().any(|own| own.1) && (is_pure(true) || is_pure(false))
    };
    let mut others: Vec<Expr> = lines[0].0.values().iter().map(|pair| pair.0.clone()).collect();
    others.extend(found.outcome.assumptions.iter().map(|nonzero| nonzero.0.clone()));
    let constant =
        radicands.iter().find(is_open).or_else(|| others.iter().filter(is_open).find(separates))?;
    Some((constant.clone(), is_positive(&lines[0].0, constant)?))
}
