//! Real forms of logarithms and inverse functions, which differ from the given ones by local constants.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Expr, Func, Sorting};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::constants::is_real;
use saturint_analysis::line::Line;
use saturint_analysis::zeros::{Border, borders};
use saturint_rewrites::real::{Form, forms, has_forms};

use super::inspector::Inspector;
use super::signs;
use crate::simplify_for;

/// What listing the forms of one call may spend.
const FORMS_WORK: u64 = 300_000;

/// Gives each call the first of its forms that has the fewest faults.
pub(super) fn real_forms(inspector: &Inspector, answer: Expr) -> Expr {
    let Line { integrand, var, assumptions, .. } = &inspector.line;
    let mut calls: Vec<Expr> = Vec::new();
    answer.visit(&mut |part| {
        if part.as_call().is_some_and(|call| has_forms(call.0)) && part.contains(var) && !calls.contains(part)
        {
            calls.push(part.clone());
        }
    });
    let mut changed = answer.clone();
    for call in &calls {
        if inspector.has_parameters() && !has_constant_factor(&changed, call, var, inspector.judge) {
            continue;
        }
        let replaced = inspector.judge.tentatively(|| {
            let replaced = changed.substitute(call, &best_form(inspector, call)?);
            inspector.are_parallel(&changed, &replaced).then_some(replaced)
        });
        changed = replaced.unwrap_or(changed);
    }
    if changed == answer {
        return answer;
    }
    let shorter =
        signs::with_signs_reduced(&simplify_for(&changed, integrand, var, assumptions), assumptions);
    if shorter.leaf_count() < changed.leaf_count() {
        inspector.unless_worse(changed, shorter)
    } else {
        changed
    }
}

/// Only under a locally constant factor may a call change by a constant.
fn has_constant_factor(answer: &Expr, call: &Expr, var: &Expr, judge: &Judge) -> bool {
    let name = Expr::symbol("#call");
    let is_constant = || {
        let without_stairs = answer.substitute(call, &name).replace(&mut |part| {
            let is_stair = matches!(
                part.as_unary(),
                Some((Func::Sign | Func::UnitStep | Func::HeavisideTheta | Func::Floor, _))
            );
            is_stair.then(|| Expr::symbol(&format!("#{part:?}")))
        });
        let terms = without_stairs.terms().iter().filter(|term| term.contains(&name));
        let factor = Expr::sum(terms.cloned()).derivative(&name)?;
        Some(factor.is_free_of(&name) && judge.is_zero(&factor.derivative(var)?))
    };
    attempt(FORMS_WORK, is_constant) == Some(Some(true))
}

fn best_form(inspector: &Inspector, call: &Expr) -> Option<Expr> {
    let line = &inspector.line;
    let (func, arguments) = call.as_call()?;
    // With parameters, a sign that the sample does not show may yet occur.
    if let (Func::Log, [u]) = (func, arguments)
        && inspector.has_parameters()
        && is_real_with_integrand(u, inspector)
    {
        let size = inspector.judge.assumptions().simplify(&u.apply(Func::Abs));
        if size == *u
            || size.calls(Func::Abs) && !line.assumptions.is_real(u) && inspector.faults(call).is_none()
        {
            return None;
        }
        return Some(size.apply(func));
    }
    let mut fewest = inspector.faults(call);
    let mut best = None;
    if fewest.is_none() {
        return None;
    }
    for Form { expr, rests_on_signs } in attempt(FORMS_WORK, || forms(line, func, arguments))? {
        let form = match inspector.has_parameters() {
            true if rests_on_signs => continue,
            true => with_safe_logarithms(&expr, inspector),
            false => Some(expr),
        };
        let Some(form) = form.map(|form| simplify_for(&form, &line.integrand, &line.var, &line.assumptions))
        else {
            continue;
        };
        let faults = inspector.faults(&form);
        if faults < fewest && inspector.are_parallel(call, &form) {
            (fewest, best) = (faults, Some(form));
            if faults.is_none() {
                break;
            }
        }
    }
    best
}

/// log |u| is a form of log u only for a real u, and log(u²)/2 is one for any.
fn with_safe_logarithms(form: &Expr, inspector: &Inspector) -> Option<Expr> {
    let mut is_safe = true;
    let safe = form.replace(&mut |part| {
        let (func, size) = part.as_unary()?;
        let (Func::Abs, u) = size.as_unary()? else { return None };
        if is_real_with_integrand(u, inspector) {
            return None;
        }
        is_safe &= func == Func::Log;
        Some(u.powi(2).apply(Func::Log) * Expr::ratio(1, 2))
    });
    is_safe.then_some(safe)
}

/// Whether a function is real wherever the integrand is.
///
/// A rational function of one root or logarithm, with real coefficients, is not real on any interval where
/// that root or logarithm is not.
fn is_real_with_integrand(function: &Expr, inspector: &Inspector) -> bool {
    let (Line { integrand, var, .. }, judge) = (&inspector.line, inspector.judge);
    let is_real = || {
        let own = open_cuts(function, var, judge)?;
        if own.is_empty() {
            return Some(());
        }
        let is_nested = |part: &Expr| {
            let is_rational = part.as_call().is_none() && part.exponent().is_free_of(var);
            !is_rational && part.children().any(|inner| open_cuts(inner, var, judge) != Some(Vec::new()))
        };
        (own.len() == 1
            && open_cuts(integrand, var, judge)? == own
            && !integrand.any(&mut |part| is_nested(part)))
        .then_some(())
    };
    judge.tentatively(is_real).is_some()
}

/// The functions of the variable that must not be negative for an expression to be real, if its constants are.
fn open_cuts(expr: &Expr, var: &Expr, judge: &Judge) -> Option<Vec<Expr>> {
    if expr.is_free_of(var) {
        return is_real(expr, judge).then(Vec::new);
    }
    let mut cuts = Vec::new();
    for child in expr.children() {
        cuts.extend(open_cuts(child, var, judge)?);
    }
    if !matches!(expr.as_unary(), Some((Func::ArcTan | Func::ArcCot | Func::ArcSinh | Func::ArcCsch, _))) {
        for border in borders(expr, var)? {
            match border {
                Border::Cut(u) if u.is_free_of(var) => judge.sign(&u)?.is_gt().then_some(())?,
                Border::Cut(u) if !judge.assumptions().is_nonnegative(&u) => cuts.push(u),
                _ => {}
            }
        }
    }
    cuts.order();
    cuts.dedup();
    Some(cuts)
}

/// The last resort. Where the integrand is real, the imaginary part of its integral is constant.
pub(super) fn real_part(inspector: &Inspector, answer: Expr) -> Expr {
    if inspector.faults(&answer).complex == 0 {
        return answer;
    }
    // With parameters, a term that is real at the sample need not be so elsewhere.
    let is_real = |term: &Expr| match inspector.has_parameters() {
        true => inspector.judge.assumptions().is_real(term),
        false => inspector.faults(term).complex == 0,
    };
    let (real, complex): (Vec<_>, Vec<_>) = answer.terms().iter().cloned().partition(is_real);
    Expr::sum(real) + Expr::sum(complex).apply(Func::Re)
}
