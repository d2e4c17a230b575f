//! The functions between whose zeros an expression is analytic.

use saturint_algebra::{Assumptions, Expr, Func, Node};

/// The distinct factors that hold the variable.
fn add(found: &mut Vec<Expr>, function: &Expr, var: &Expr) {
    for factor in function.factors().iter().filter(|factor| !factor.exponent().has_minus()) {
        let base = factor.base();
        match base.as_unary() {
            _ if base.is_free_of(var) || found.contains(base) => {}
            _ if base != function => add(found, base, var),
            Some((func, angle)) if func.is_trigonometric() => {
                let wave = wave_with_power(func, 1).map(|wave| angle.apply(wave));
                found.extend(wave.filter(|wave| !found.contains(wave)));
            }
            _ => found.push(base.clone()),
        }
    }
}

/// The sine or cosine that a trigonometric function holds to this power.
fn wave_with_power(func: Func, power: i64) -> Option<Func> {
    let (p, q) = func.sine_cosine_powers()?;
    let wave = [(p, (1, 0)), (q, (0, 1))].into_iter().find(|pair| pair.0 == power)?.1;
    Func::from_sine_cosine_powers(wave, func.is_hyperbolic())
}

/// What the top of an expression divides by. Its logarithmic singularities count too.
fn divisor(expr: &Expr) -> Option<Expr> {
    match expr.node() {
        Node::Power(base, exponent) => exponent.has_minus().then(|| base.clone()),
        Node::Call(func, arguments) => match (func, arguments.last()?) {
            (
                Func::Log
                | Func::ArcCot
                | Func::ArcCoth
                | Func::ArcSec
                | Func::ArcCsc
                | Func::ArcSech
                | Func::ArcCsch,
                z,
            ) => Some(z.clone()),
            (_, z) => wave_with_power(*func, -1).map(|wave| z.apply(wave)),
        },
        _ => None,
    }
}

/// The factors at whose zeros an expression has no value, or that of arccot 0.
pub fn denominators(expr: &Expr, var: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    expr.visit(&mut |part| {
        if let Some(below) = part.contains(var).then(|| divisor(part)).flatten() {
            add(&mut found, &below, var);
        }
    });
    found
}

/// The functions at whose zeros the top of an expression has a branch point or a step.
fn branch_functions(expr: &Expr, var: &Expr) -> Option<Vec<Expr>> {
    let one = Expr::one();
    let at_integers = |z: &Expr| z.distribute(&Expr::pi()).apply(Func::Sin);
    let (func, arguments) = match expr.node() {
        Node::Power(base, exponent) if exponent.as_integer().is_none() => return Some(vec![base.clone()]),
        Node::Call(func, arguments) => (*func, arguments.as_slice()),
        _ => return Some(Vec::new()),
    };
    let varies_alone =
        |place: usize| arguments.iter().enumerate().all(|(at, z)| at == place || z.is_free_of(var));
    let level = |n: &Expr, phi: &Expr| {
        // sin² arctan tan u = sin² u
        let reduced = phi.as_unary().filter(|call| call.0 == Func::ArcTan).and_then(|call| call.1.as_unary());
        let angle = reduced.filter(|call| call.0 == Func::Tan).map_or(phi, |call| call.1);
        &one - n * angle.apply(Func::Sin).powi(2)
    };
    // Where a floor equals 0 or its argument changes only at its own steps.
    let is_floor_of = |side: &Expr, other: &Expr| matches!(side.as_unary(), Some((Func::Floor | Func::Ceiling, z)) if other == z || other.is_zero());
    Some(match (func, arguments) {
        _ if func.is_trigonometric() => Vec::new(),
        (Func::Erf | Func::Erfc | Func::Erfi | Func::SinIntegral | Func::SinhIntegral, _) => Vec::new(),
        (Func::FresnelS | Func::FresnelC | Func::Re | Func::Im, _) => Vec::new(),
        (Func::Piecewise | Func::And | Func::Or | Func::Not, _) => Vec::new(),
        (Func::ArcTan | Func::ArcCot | Func::ArcSinh | Func::ArcCsch, [z]) => {
            Vec::from_iter((!Assumptions::current().is_real(z)).then(|| &one + z.powi(2)))
        }
        (Func::Equal, [a, b]) if is_floor_of(a, b) => Vec::new(),
        (_, [z]) if func.is_inverse_trigonometric() => vec![z - &one, z + &one],
        (Func::Floor | Func::Ceiling, [z]) => vec![at_integers(z)],
        (Func::Mod, [z, m]) => vec![at_integers(&(z / m))],
        (Func::Min | Func::Max, _) => (0..arguments.len())
            .flat_map(|at| arguments[..at].iter().map(move |other| &arguments[at] - other))
            .collect(),
        (_, [a, b]) if func.is_relation() => vec![a - b],
        (_, [z, ..]) if func.has_steps() => vec![z.clone()],
        (Func::Log | Func::CosIntegral | Func::CoshIntegral | Func::ExpIntegralEi, [z]) => vec![z.clone()],
        (Func::LogIntegral, [z]) => vec![z.clone(), z - &one],
        (Func::ProductLog, [z]) => vec![z + (-&one).exp()],
        (Func::Gamma | Func::ExpIntegralE, [_, z]) if varies_alone(1) => vec![z.clone()],
        (Func::Gamma | Func::LogGamma | Func::PolyGamma, [.., z]) if varies_alone(arguments.len() - 1) => {
            vec![at_integers(z)]
        }
        (Func::PolyLog | Func::Hypergeometric2F1, [.., z]) if varies_alone(arguments.len() - 1) => {
            vec![z - &one]
        }
        (Func::EllipticF | Func::EllipticE, [phi, m]) if varies_alone(0) => vec![level(m, phi)],
        (Func::EllipticPi, [n, phi, m]) if varies_alone(1) => vec![level(m, phi), level(n, phi)],
        _ => return None,
    })
}

/// The critical functions of an expression, and whether they are all that it has. Where an argument
/// is neither real nor imaginary, it may also cross a cut away from their zeros.
pub fn critical_functions(expr: &Expr, var: &Expr) -> (Vec<Expr>, bool) {
    let (mut found, mut is_complete) = (denominators(expr, var), true);
    expr.visit(&mut |part| match part.contains(var).then(|| branch_functions(part, var)) {
        Some(Some(functions)) => functions.iter().for_each(|function| add(&mut found, function, var)),
        Some(None) => is_complete = false,
        None => {}
    });
    (found, is_complete)
}

/// The distinct arguments that could cross a cut.
pub(super) fn cut_arguments<'a>(expr: &'a Expr, var: &Expr) -> Vec<&'a Expr> {
    let mut found = Vec::new();
    expr.visit(&mut |part| {
        let has_cut =
            part.contains(var) && branch_functions(part, var).is_none_or(|functions| !functions.is_empty());
        let arguments = part.children().filter(|z| has_cut && z.contains(var));
        for argument in arguments.take(if matches!(part.node(), Node::Power(..)) { 1 } else { usize::MAX }) {
            found.extend((!found.contains(&argument)).then_some(argument));
        }
    });
    found
}
