//! One value with its conditions, from the regions of the parameters.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Coef, Expr, Func, Node, Random, Rational};
use saturint_analysis::asymptotics::Signs;
use saturint_analysis::asymptotics::constants::{has_parameters, length};
use saturint_rewrites::definite::{Case, Cause, Definite, Divergence};

use super::Solver;
use super::cases::{Region, Resolution, Sample, draw, negated, symbols_of, with_choices};
use super::check::{Claim, Scope};

/// At how many samples the values of two regions are compared.
const CHECKS: usize = 3;
/// How many parameters may be given special values, one after another.
const MAX_SPECIALISATIONS: usize = 2;

pub(super) struct CheckedValue {
    pub value: Expr,
    pub conditions: Vec<Expr>,
    /// What the value divides by.
    pub nonzero: Vec<Expr>,
}

fn value_of(region: &Region) -> Option<&Expr> {
    if let Resolution::Value { value, .. } = &region.finding { Some(value) } else { None }
}

/// The comparison of an expression with 0, as a person would write it.
fn relation(expr: &Expr, relation: Func) -> Expr {
    let (minus, plus): (Vec<Expr>, Vec<Expr>) = expr.terms().iter().cloned().partition(Expr::has_minus);
    let (number, left): (Vec<Expr>, Vec<Expr>) = plus.into_iter().partition(|term| !term.has_symbols());
    let (left, right) = (Expr::sum(left), negated(&(Expr::sum(minus) + Expr::sum(number))));
    if left.is_zero() {
        let (number, varying): (Vec<Expr>, Vec<Expr>) =
            right.terms().iter().cloned().partition(|term| !term.has_symbols());
        let mirrored = if relation == Func::Greater { Func::Less } else { relation };
        return scaled(Expr::sum(varying), mirrored, negated(&Expr::sum(number)));
    }
    scaled(left, relation, right)
}

fn scaled(left: Expr, relation: Func, right: Expr) -> Expr {
    let scale = Expr::from(if right.has_symbols() { Rational::ONE } else { left.split_number().0.recip() });
    (left * &scale).compared(relation, &right.distribute(&scale))
}

/// The symbol in which an expression is linear with a numeric slope, and its value at the zero.
pub(super) fn solved(expr: &Expr) -> Option<(Expr, Expr)> {
    expr.symbols().into_iter().rev().find_map(|name| {
        let slope = expr.derivative(&name).filter(|slope| !slope.has_symbols() && !slope.is_zero())?;
        let root = Coef::from(&(&name - expr / slope)).to_expr();
        root.is_free_of(&name).then_some((name, root))
    })
}

/// Whether no values satisfy the choices together with a region's.
fn excludes(choices: &[Expr], region: &Region, symbols: &[Expr]) -> bool {
    choices.iter().any(|choice| region.choices.contains(&negated(choice)))
        || with_choices(&region.assumptions, choices)
            .is_none_or(|both| both.sample(symbols, &mut Random::new(0)).is_none())
}

/// The condition for some regions, which the others fail. Each region drops the choices that it can.
fn condition_for(wanted: &[&Region], others: &[&Region], symbols: &[Expr]) -> (Expr, Vec<Vec<Expr>>) {
    let mut covers: Vec<Vec<Expr>> = Vec::new();
    for region in wanted {
        if covers.iter().any(|cover| cover.iter().all(|choice| excludes(&[negated(choice)], region, symbols)))
        {
            continue;
        }
        let mut kept = region.choices.clone();
        for choice in wanted.iter().flat_map(|other| &other.choices) {
            kept.extend(
                (!kept.contains(choice) && region.assumptions.is_positive(choice)).then(|| choice.clone()),
            );
        }
        // What only parts two wanted regions is dropped first, and the longer before the shorter.
        kept.sort_by_key(|choice| {
            (wanted.iter().any(|other| other.choices.contains(&negated(choice))), choice.leaf_count())
        });
        for at in (0..kept.len()).rev() {
            let fewer = [&kept[..at], &kept[at + 1..]].concat();
            if others.iter().all(|other| excludes(&fewer, other, symbols)) {
                kept = fewer;
            }
        }
        let narrower = |cover: &Vec<Expr>| {
            with_choices(&Assumptions::NONE, cover)
                .is_some_and(|old| kept.iter().all(|choice| old.is_positive(choice)))
        };
        covers.retain(|cover| !narrower(cover));
        covers.push(kept);
    }
    let all = |cover: &Vec<Expr>| {
        Expr::call(Func::And, cover.iter().map(|choice| relation(choice, Func::Greater)).collect())
    };
    (Expr::call(Func::Or, covers.iter().map(all).collect()), covers)
}

/// The factors with parameters that an expression divides by.
fn divisors(expr: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    expr.replace(&mut |part| {
        if matches!(part.node(), Node::Call(Func::RootSum, _)) {
            return Some(part.clone());
        }
        let is_divisor = matches!(part.node(), Node::Power(_, exponent) if exponent.as_number().is_some_and(Rational::is_negative));
        if is_divisor && has_parameters(part.base()) && !part.calls(Func::RootSum) {
            let factors = Coef::from(part.base()).factors().1.into_iter().filter(|factor| factor.1 > 0);
            found.extend(factors.map(|(factor, _)| factor.to_expr()).filter(has_parameters));
        }
        None
    });
    found.sort();
    found.dedup();
    found
}

/// What a step divides by, in the integer parameters. The value may have lost it to sin(n π) = 0.
fn whole_divisors(region: &Region, var: &Expr) -> Vec<Expr> {
    let Resolution::Value { equations, .. } = &region.finding else { return Vec::new() };
    let has_integer = |expr: &Expr| expr.symbols().iter().any(|name| region.assumptions.is_integer(name));
    let results = equations
        .iter()
        .flat_map(|equation| equation.result.antiderivative.iter().chain([&equation.result.closed]));
    results
        .filter(|result| has_integer(result))
        .flat_map(divisors)
        .filter(|divisor| divisor.is_free_of(var) && has_integer(divisor))
        .collect()
}

impl Solver<'_> {
    /// The value wherever a region has one that passes its checks. The others are marked as open.
    pub(super) fn value(
        &self,
        integral: &Definite,
        given: &Assumptions,
        regions: &mut [Region],
        depth: usize,
    ) -> Option<CheckedValue> {
        let symbols = symbols_of(integral, given);
        for region in regions.iter_mut().filter(|_| !symbols.is_empty()) {
            let Resolution::Value { value, equations, is_convergence_proved } = &region.finding else {
                continue;
            };
            let claim = Claim::new(value, equations);
            let scope =
                Scope { assumptions: &region.assumptions, sample: &region.sample, edges: &region.choices };
            if !self.is_confirmed(integral, &claim, &scope, *is_convergence_proved) {
                region.finding = Resolution::Open(true);
            }
        }
        let (solved, failed): (Vec<&Region>, Vec<&Region>) =
            regions.iter().partition(|region| value_of(region).is_some());
        let (condition, stated) = condition_for(solved.get(..1).map(|_| &solved)?, &failed, &symbols);
        let (value, mut edges) = (joined(&solved, &symbols, &integral.var), Vec::new());
        let conditions = condition
            .as_call()
            .filter(|call| call.0 == Func::And)
            .map_or(vec![condition.clone()], |call| call.1.to_vec());
        let within = given.and(&condition).unwrap_or_else(|| given.clone());
        let divisors =
            Vec::from_iter(divisors(&value).into_iter().filter(|divisor| !within.is_nonzero(divisor)));
        let cancelled =
            Vec::from_iter(solved.iter().flat_map(|region| whole_divisors(region, &integral.var)));
        for edge in solved.iter().flat_map(|region| &region.choices).chain(&divisors).chain(&cancelled) {
            let is_known = |list: &[Expr]| list.contains(edge) || list.contains(&negated(edge));
            // A choice with a root in it that no values reverse is an identity, and has no edge.
            let is_identity = edge.any(&mut |part| part.exponent().as_integer().is_none())
                && solved.iter().any(|region| region.choices.contains(edge))
                && regions.iter().all(|region| !region.choices.contains(&negated(edge)));
            let is_excluded = is_identity || stated.iter().all(|cover| is_known(cover));
            edges.extend(
                (!is_known(&edges) && !is_excluded && !within.is_nonzero(edge)).then(|| edge.clone()),
            );
        }
        let mut answer = CheckedValue { value, conditions, nonzero: Vec::new() };
        for edge in edges {
            let is_divisor = divisors.contains(&edge) || divisors.contains(&negated(&edge));
            self.cover_edge(&mut answer, integral, &within, (&edge, is_divisor), depth);
        }
        Some(answer)
    }

    /// Where an expression is zero, the value holds too, or gets a case of its own, or is not claimed.
    fn cover_edge(
        &self,
        answer: &mut CheckedValue,
        integral: &Definite,
        within: &Assumptions,
        (edge, is_divisor): (&Expr, bool),
        depth: usize,
    ) {
        let is_whole = edge.symbols().iter().all(|name| within.is_integer(name));
        let special = solved(edge).and_then(|(name, root)| {
            let at = |expr: &Expr| expr.substitute(&name, &root);
            let conditions = attempt(u64::MAX, || Vec::from_iter(within.conditions().iter().map(at)))?;
            let assumptions = conditions
                .iter()
                .try_fold(Assumptions::NONE.with_real_symbols(), |all, condition| all.and(condition));
            Some((
                attempt(u64::MAX, || integral.map(at)),
                assumptions,
                attempt(u64::MAX, || at(&answer.value)),
            ))
        });
        let own_value = match special {
            Some((_, None, _)) => return,
            // The integrand itself has no value there.
            Some((None, ..)) if !is_divisor => return,
            Some((Some(special), Some(assumptions), value)) => {
                let Some(sample) =
                    draw(&symbols_of(&special, &assumptions), &assumptions, &mut Random::new(0))
                else {
                    return;
                };
                let agrees = |value: Expr| self.agrees_at(&special, &value, &sample);
                if !is_divisor && value.is_some_and(agrees) {
                    return;
                }
                let is_wanted = (is_whole || !is_divisor || self.integrator.settings.splits_cases)
                    && depth < MAX_SPECIALISATIONS;
                is_wanted
                    .then(|| {
                        self.value(
                            &special,
                            &assumptions,
                            &mut self.regions(&special, &assumptions),
                            depth + 1,
                        )
                    })
                    .flatten()
            }
            _ => None,
        };
        match own_value.filter(|own| own.conditions.is_empty() && own.nonzero.is_empty()) {
            Some(own) => answer.value = with_case(own.value, relation(edge, Func::Equal), &answer.value),
            None if is_divisor => answer.nonzero.push(edge.clone()),
            None => answer.conditions.push(relation(edge, Func::Unequal)),
        }
    }
}

fn with_case(own: Expr, condition: Expr, general: &Expr) -> Expr {
    match general.as_call() {
        Some((Func::Piecewise, pieces)) => Expr::call(Func::Piecewise, [&[own, condition], pieces].concat()),
        _ => Expr::piecewise([(own, condition)], general.clone()),
    }
}

/// One expression for all the regions, with absolute values and signs if they serve, and else with cases.
fn joined(regions: &[&Region], symbols: &[Expr], var: &Expr) -> Expr {
    let fits = |candidate: &Expr, region: &Region| {
        let Some(value) = value_of(region) else { return false };
        let is_zero_at =
            |sample: Sample| Case::new(&region.assumptions, &sample, var).is_zero(&(candidate - value));
        let mut random = Random::new(2);
        candidate == value
            || (0..CHECKS).all(|_| draw(symbols, &region.assumptions, &mut random).is_some_and(is_zero_at))
    };
    let mut candidates = Vec::new();
    for (region, value) in regions.iter().filter_map(|region| Some((region, value_of(region)?))) {
        let open = region.choices.iter().filter(|choice| {
            !choice.has_minus() && regions.iter().any(|other| other.choices.contains(&negated(choice)))
        });
        let mut forms = vec![value.clone()];
        for choice in open.take(CHECKS) {
            let sizes = Vec::from_iter(forms.iter().map(|form| with_size(form, choice)));
            let signs =
                Vec::from_iter(forms.iter().chain(&sizes).map(|form| form * choice.apply(Func::Sign)));
            forms.extend(sizes.into_iter().chain(signs));
        }
        candidates.extend(forms);
    }
    candidates.sort_by_key(length);
    candidates.dedup();
    let (mut rest, mut pieces) = (regions.to_vec(), Vec::new());
    loop {
        let count = |candidate: &&Expr| {
            std::cmp::Reverse(rest.iter().filter(|region| fits(candidate, region)).count())
        };
        let best = candidates.iter().min_by_key(count).expect("a region has a value");
        let (covered, others): (Vec<&Region>, Vec<&Region>) =
            rest.iter().partition(|region| fits(best, region));
        if others.is_empty() {
            return Expr::piecewise(pieces, best.clone());
        }
        pieces.push((best.clone(), condition_for(&covered, &others, symbols).0));
        rest = others;
    }
}

/// With the absolute value of a positive expression in its place, apart from its even powers.
fn with_size(value: &Expr, positive: &Expr) -> Expr {
    value.replace(&mut |part| match part.exponent().as_integer() {
        Some(even) if even % 2 == 0 && part.base() == positive => Some(part.clone()),
        _ => (part == positive).then(|| part.apply(Func::Abs)),
    })
}

/// The factors of a leading term's coefficient, at whose zeros the integral may yet converge.
pub(super) fn nonzero_in(divergence: &Divergence, var: &Expr, given: &Assumptions) -> Vec<Expr> {
    let Cause::LeadingTerm(term) = &divergence.cause else { return Vec::new() };
    let mut factors = divisors(&term.split_constant(var).0.recip());
    factors.retain(|factor| !given.is_nonzero(factor));
    factors
}
