//! Writing an expression as a rational function of one kernel, such as tan(θ/2) or exp θ.

use saturint_algebra::{Coef, Constant, Expr, Func, Node, Rational, UPoly};

/// A multiple of an angle beyond this is not expanded.
const MAX_MULTIPLE: i64 = 24;

/// The symbol that stands for a kernel.
pub(super) fn unknown() -> Expr {
    Expr::symbol("#t")
}

fn is_rational_operation(expr: &Expr) -> bool {
    match expr.node() {
        Node::Power(_, exponent) => exponent.as_integer().is_some(),
        node => matches!(node, Node::Sum(_) | Node::Product(_)),
    }
}

/// The distinct parts with the variable of which an expression is a rational function.
pub(super) fn atoms(expr: &Expr, var: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    map_atoms(expr, var, &mut |atom| {
        found.extend((!found.contains(atom)).then(|| atom.clone()));
        atom.clone()
    });
    found
}

pub(super) fn map_atoms(expr: &Expr, var: &Expr, image: &mut impl FnMut(&Expr) -> Expr) -> Expr {
    expr.replace(&mut |part| match part.contains(var) {
        true => (!is_rational_operation(part)).then(|| image(part)),
        false => Some(part.clone()),
    })
}

/// An expression as a rational function of the [`unknown`], which stands for `kernel`.
pub(crate) struct InKernel {
    pub value: Coef,
    pub kernel: Expr,
}

impl InKernel {
    pub fn numerator(&self) -> UPoly {
        UPoly::fraction(&self.value, &unknown()).0
    }

    pub fn denominator(&self) -> UPoly {
        let factors = UPoly::fraction(&self.value, &unknown()).1;
        factors.iter().fold(UPoly::one(), |product, (factor, count)| product * factor.pow(*count))
    }

    /// For an expression in one atom, or in roots of one atom.
    pub fn single(expr: &Expr, var: &Expr) -> Option<InKernel> {
        let (all, t) = (atoms(expr, var), unknown());
        if let [only] = &all[..] {
            let value = Coef::from(&map_atoms(expr, var, &mut |_| t.clone()));
            return Some(InKernel { value, kernel: only.clone() });
        }
        let base = all.first()?.base();
        let unit = all.iter().try_fold(Rational::ONE, |unit, atom| {
            if atom.base() != base {
                return None;
            }
            Some(unit.gcd(atom.exponent().as_number()?))
        })?;
        let unit = Expr::from(unit);
        let value = Coef::from(&map_atoms(expr, var, &mut |atom| t.pow(&(atom.exponent() / &unit))));
        Some(InKernel { value, kernel: base.pow(&unit) })
    }

    /// In tan(θ/2) for circular functions of multiples of θ, and in exp θ for exponentials.
    pub fn periodic(expr: &Expr, var: &Expr) -> Option<InKernel> {
        let all = atoms(expr, var);
        let is_circular = |atom: &Expr| atom.as_unary().is_some_and(|call| call.0.is_circular());
        let are_circular = all.iter().all(is_circular);
        let angles = all.iter().map(|atom| angle_of(atom, var).filter(|_| is_circular(atom) == are_circular));
        let (theta, multiples) = common_angle(&angles.collect::<Option<Vec<_>>>()?, var)?;
        let t = unknown();
        let value = Coef::from(&map_atoms(expr, var, &mut |atom| {
            let (multiple, offset) = &multiples[all.iter().position(|own| own == atom).unwrap_or_default()];
            let growth = || t.powi(*multiple) * offset.exp();
            let Some((p, q)) = atom.as_unary().and_then(|call| call.0.sine_cosine_powers()) else {
                return growth();
            };
            let [sin, cos] = match are_circular {
                true => rotated(*multiple, offset),
                false => [-1, 1].map(|sign| (growth() + Expr::int(sign) / growth()) * Expr::ratio(1, 2)),
            };
            sin.powi(p) * cos.powi(q)
        }));
        let kernel =
            if are_circular { theta.distribute(&Expr::ratio(1, 2)).apply(Func::Tan) } else { theta.exp() };
        Some(InKernel { value, kernel })
    }
}

fn angle_of(atom: &Expr, var: &Expr) -> Option<Expr> {
    match atom.node() {
        Node::Power(base, exponent) if base.is_constant(Constant::E) => Some(exponent.clone()),
        Node::Power(base, exponent) if base.is_free_of(var) => Some(exponent * base.apply(Func::Log)),
        _ => atom.as_unary().filter(|call| call.0.is_trigonometric()).map(|call| call.1.clone()),
    }
    .filter(|angle| !angle.holds_i())
}

/// An angle θ, and for each given one the whole n and the constant δ that make it n θ + δ.
fn common_angle(angles: &[Expr], var: &Expr) -> Option<(Expr, Vec<(i64, Expr)>)> {
    let first = angles.first()?;
    if angles.iter().all(|angle| angle == first) {
        return Some((first.clone(), vec![(1, Expr::zero()); angles.len()]));
    }
    let rate = |angle: &Expr| Some(Coef::from(&angle.derivative(var)?)).filter(|rate| !rate.is_zero());
    let ratios = angles.iter().map(|angle| (rate(angle)? / rate(first)?).as_rational().cloned());
    let ratios = ratios.collect::<Option<Vec<_>>>()?;
    let unit = ratios.iter().fold(Rational::ONE, |unit, ratio| unit.gcd(ratio));
    let theta = first.distribute(&unit.clone().into());
    let multiples = angles.iter().zip(ratios).map(|(angle, ratio)| {
        let multiple = (ratio / &unit).to_integer().filter(|n| n.abs() <= MAX_MULTIPLE)?;
        let offset = Coef::from(&(angle - Expr::int(multiple) * &theta)).to_expr();
        offset.is_free_of(var).then_some((multiple, offset))
    });
    Some((theta.clone(), multiples.collect::<Option<_>>()?))
}

/// The sine and cosine of n θ + δ in t = tan(θ/2).
fn rotated(multiple: i64, offset: &Expr) -> [Expr; 2] {
    let t = Coef::from(&unknown());
    let (sin, cos) = (Coef::int(2 * multiple.signum()) * &t, Coef::one() - t.pow(2));
    let start = [Func::Sin, Func::Cos].map(|func| Coef::from(&offset.apply(func)));
    let above = (0..multiple.abs()).fold(start, |[s, c], _| [&s * &cos + &c * &sin, c * &cos - s * &sin]);
    above.map(|above| above.to_expr() / (Expr::one() + unknown().powi(2)).powi(multiple.abs()))
}

/// A rational function of sines and cosines as a product of polynomials in those of the half angle.
/// There 1 + cos θ shows as the square that it is.
pub fn in_half_angle(expr: &Expr, var: &Expr) -> Option<Expr> {
    let form = InKernel::periodic(expr, var)?;
    let (Func::Tan, half) = form.kernel.as_unary()? else { return None };
    let (sin, cos) = (half.apply(Func::Sin), half.apply(Func::Cos));
    let (above, below) = UPoly::fraction(&form.value, &unknown());
    let (content, above) = above.factor();
    let signed = |factors: Vec<(UPoly, u32)>, sign: i64| {
        factors.into_iter().map(move |(f, n)| (f, sign * i64::from(n)))
    };
    let circle = UPoly::new(vec![Coef::one(), Coef::zero(), Coef::one()]);
    let factors = signed(above, 1).chain(signed(below, -1)).map(|(factor, count)| {
        let degree = factor.degree() as i64;
        let terms = factor
            .coefs()
            .iter()
            .zip(0..)
            .map(|(coef, k)| coef.to_expr() * sin.powi(k) * cos.powi(degree - k));
        let homogeneous = if factor == circle { Expr::one() } else { Expr::sum(terms) };
        (homogeneous * cos.powi(-degree)).powi(count)
    });
    Some(Expr::product(factors) * content.to_expr())
}

pub(super) fn is_radical(atom: &Expr) -> bool {
    atom.exponent().as_number().is_some_and(|exponent| !exponent.is_integer())
}

/// The product of the conjugates of an expression over its largest root, if it has one.
pub fn norm(expr: &Expr, var: &Expr) -> Option<Coef> {
    let radicals: Vec<Expr> = atoms(expr, var).into_iter().filter(is_radical).collect();
    let base = radicals.iter().map(Expr::base).max_by_key(|base| base.leaf_count())?;
    let exponents =
        radicals.iter().filter(|own| own.base() == base).filter_map(|own| own.exponent().as_number());
    let unit = exponents.fold(Rational::ONE, |unit, exponent| unit.gcd(exponent));
    let (t, degree) = (unknown(), unit.recip());
    let in_root = map_atoms(expr, var, &mut |atom| match is_radical(atom) && atom.base() == base {
        true => t.pow(&(atom.exponent() * Expr::from(degree.clone()))),
        false => atom.clone(),
    });
    let relation =
        UPoly::monomial(Coef::one(), degree.to_integer()? as usize) - UPoly::constant(Coef::from(base));
    let above = UPoly::fraction(&Coef::from(&in_root), &t).0.rem(&relation);
    Some(if above.degree() == 0 { above.coef(0) } else { relation.resultant(&above) })
}

/// For each logarithm in the summand of a `RootSum`, the product of its arguments over the roots.
///
/// An argument must be a constant plus a multiple of a real function. It then runs along a straight line.
/// With a real multiple that line crosses no cut, unless it passes through zero.
pub(super) fn arguments_over_roots(
    polynomial: &Expr,
    summand: &Expr,
    var: &Expr,
    is_real: impl Fn(&Expr) -> bool,
) -> Option<Vec<Expr>> {
    let ((_, [root, polynomial]), (_, [_, body])) = (polynomial.as_call()?, summand.as_call()?) else {
        return None;
    };
    let modulus = UPoly::fraction(&Coef::from(polynomial), root).0;
    let mut products = Vec::new();
    for atom in atoms(body, var) {
        let (Func::Log, argument) = atom.as_unary()? else { return None };
        let varying = Expr::sum(argument.terms().iter().filter(|term| term.contains(var)).cloned());
        if varying.contains(root) || !is_real(&varying) {
            return None;
        }
        let (above, _) = UPoly::fraction(&Coef::from(argument), root);
        products.push(modulus.resultant(&above).to_expr());
    }
    Some(products)
}

/// The coefficients of the numerator, as a polynomial in everything that holds the variable.
pub(crate) fn coefficients(value: &Coef, var: &Expr) -> Vec<Coef> {
    let mut polys = vec![value.numerator()];
    for generator in value.generators().iter().filter(|generator| generator.contains(var)) {
        polys = polys
            .iter()
            .flat_map(|poly| poly.coefficients(generator))
            .filter(|poly| !poly.is_zero())
            .collect();
    }
    polys.into_iter().map(Coef::from).collect()
}
