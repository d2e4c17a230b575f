//! Real forms of logarithms and inverse functions, which differ from the given ones by local constants.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Coef, Expr, Func};
use saturint_analysis::line::Line;
use saturint_extract::simplify_for;

use super::inspector::Inspector;
use super::{elliptic, signs};

/// What listing the forms of one call may spend.
const FORMS_WORK: u64 = 300_000;

/// Gives each call the first of its forms that has the fewest faults.
pub(super) fn real_forms(inspector: &Inspector, answer: Expr) -> Expr {
    let (var, line) = (&inspector.var, &inspector.lines()[0]);
    let mut calls: Vec<Expr> = Vec::new();
    answer.visit(&mut |part| {
        calls.extend(
            (part.as_call().is_some() && part.contains(var) && !calls.contains(part)).then(|| part.clone()),
        );
    });
    let mut changed = answer.clone();
    for call in &calls {
        let Some(form) = best_form(inspector, call) else { continue };
        // Only under a constant factor may a call change by a constant.
        let replaced = changed.substitute(call, &form);
        if inspector.are_parallel(&changed, &replaced) {
            changed = replaced;
        }
    }
    if changed == answer {
        return answer;
    }
    let shorter = signs::with_signs_reduced(&simplify_for(&changed, &line.integrand, var));
    if shorter.leaf_count() < changed.leaf_count() {
        inspector.unless_worse(changed, shorter)
    } else {
        changed
    }
}

fn best_form(inspector: &Inspector, call: &Expr) -> Option<Expr> {
    let (line, assumptions) = (&inspector.lines()[0], Assumptions::current());
    let (func, arguments) = call.as_call()?;
    let has_forms = matches!(func, Func::Log | Func::CosIntegral | Func::CoshIntegral | Func::ArcCosh)
        || matches!(func, Func::ArcTan | Func::ArcCot | Func::ArcTanh | Func::ArcCoth)
        || matches!(func, Func::EllipticF | Func::EllipticE | Func::EllipticPi);
    let mut fewest = has_forms.then(|| inspector.faults(call))?;
    // Samples of the parameters may miss a sign, but a proof does not.
    if let (Func::Log, [u]) = (func, arguments)
        && inspector.has_parameters()
        && assumptions.is_real(u)
        && line.integrand.is_free_of(call)
    {
        return Some(assumptions.simplify(&u.apply(Func::Abs)).apply(func)).filter(|form| form != call);
    }
    if fewest.is_none() {
        return None;
    }
    let mut best = None;
    for form in attempt(FORMS_WORK, || forms(line, func, arguments))? {
        let form = simplify_for(&form, &line.integrand, &line.var);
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

/// The forms of a call, those that read best first. Some are right only for one sign of a root.
fn forms(line: &Line, func: Func, arguments: &[Expr]) -> Vec<Expr> {
    let [z] = arguments else { return elliptic::forms(line, func, arguments) };
    let log_abs = |u: Expr| u.apply(Func::Abs).apply(Func::Log);
    let z = &if matches!(func, Func::ArcCot | Func::ArcCoth) { z.recip() } else { z.clone() };
    let negative = z.distribute(&Expr::int(-1));
    match func {
        Func::ArcTan | Func::ArcCot => {
            let (above, below) = line.sides(z);
            let size = Coef::from(&(above.powi(2) + below.powi(2))).to_factored_expr().sqrt();
            let angles = [(above / &size).apply(Func::ArcSin), (below / &size).apply(Func::ArcCos)];
            let angles = angles.into_iter().flat_map(|angle| [-&angle, angle]);
            let own = [z.apply(Func::ArcTan)].into_iter().chain(line.arctangents(z));
            own.chain(angles).chain(line.halved_arctangents(z)).collect()
        }
        Func::ArcTanh | Func::ArcCoth => {
            let (above, below) = line.sides(z);
            let plain = [z.apply(Func::ArcTanh), z.apply(Func::ArcCoth), z.recip().apply(Func::ArcTanh)];
            let is_unit = !Coef::from(&(below.powi(2) - above.powi(2))).contains(&line.var);
            let quotient = || log_abs((&below + &above) / (&below - &above)) * Expr::ratio(1, 2);
            let logarithm = if is_unit { log_abs(&below + &above) } else { quotient() };
            plain.into_iter().chain([logarithm]).chain(line.hyperbolic_arctangents(z).skip(1)).collect()
        }
        Func::ArcCosh => {
            let root = (z - Expr::one()).sqrt() * (z + Expr::one()).sqrt();
            vec![negative.apply(func), log_abs(z + root)]
        }
        Func::EllipticE => Vec::new(),
        _ => vec![negative.apply(func), z.apply(Func::Abs).apply(func)],
    }
}

/// The last resort. Where the integrand is real, the imaginary part of its integral is constant.
pub(super) fn real_part(inspector: &Inspector, answer: Expr) -> Expr {
    if inspector.faults(&answer).complex == 0 {
        return answer;
    }
    let is_real = |term: &Expr| inspector.faults(term).complex == 0;
    let (real, complex): (Vec<_>, Vec<_>) = answer.terms().iter().cloned().partition(is_real);
    Expr::sum(real) + Expr::sum(complex).apply(Func::Re)
}
