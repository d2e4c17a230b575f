//! Changes of kernel that bring a reduced integral closer to a terminal form.

use num_integer::gcd;
use saturint_algebra::{Coef, Expr, Rational, UPoly};

use crate::integrand::powers::{Base, Genus, Kernel, Power, PowersBuilder, simple_pole};
use crate::procedures::Steps;
use crate::{Context, Multiplier, Powers, Step};

fn mirrored(poly: &UPoly) -> UPoly {
    poly.compose(&UPoly::monomial(Coef::int(-1), 1))
}

/// An integrand as t^e · P · ∏ gᵢ^eᵢ, where each gᵢ is the product of the bases with one exponent.
struct Grouped {
    unit: Expr,
    of_kernel: Power,
    groups: Vec<(UPoly, Power)>,
    poly: UPoly,
}

impl Grouped {
    /// With `symmetric`, each base f(t) is first given the exponent of f(-t), at the expense of P.
    fn of(powers: &Powers, symmetric: bool) -> Option<Grouped> {
        let mut grouped = Grouped {
            unit: Expr::one(),
            of_kernel: Power::whole(0),
            groups: Vec::new(),
            poly: powers.poly().clone(),
        };
        for (base, exponent) in powers.factors() {
            if base.is_kernel() {
                grouped.of_kernel = Power::of(base, exponent);
                continue;
            }
            let (mut poly, mut exponent) = (base.poly.clone(), exponent.clone());
            if symmetric && poly.stride() % 2 == 1 {
                let mirror = mirrored(&poly).primitive().1;
                let partner =
                    powers.factors().find(|(other, _)| other.poly == mirror).map(|(_, e)| e.clone());
                let excess = (&exponent - partner.clone().unwrap_or_else(Coef::zero)).as_integer()?;
                if excess > 0 {
                    grouped.poly = grouped.poly * poly.pow(excess.try_into().ok()?);
                    exponent = exponent - Coef::int(excess);
                } else if partner.is_none() {
                    grouped.poly = grouped.poly * mirror.pow((-excess).try_into().ok()?);
                    poly = poly * mirror;
                }
            }
            grouped.join(base, poly, &exponent);
        }
        Some(grouped)
    }

    fn join(&mut self, base: &Base, poly: UPoly, exponent: &Coef) {
        match self.groups.iter_mut().find(|(_, power)| Coef::int(power.whole) + &power.rooted == *exponent) {
            _ if exponent.is_zero() => {}
            Some((product, power)) => {
                *product = &*product * poly;
                self.unit = &self.unit * base.expr.pow(&(&power.rooted - &base.rooted).to_expr());
            }
            None => self.groups.push((poly, Power::of(base, exponent))),
        }
    }

    fn stride(&self) -> usize {
        self.groups.iter().fold(0, |n, (poly, _)| gcd(n, poly.stride()))
    }

    /// t^(e + j) Q(t^n) dt = τ^((e + j + 1)/n - 1) Q(τ) dτ/n, for the terms of P in one class j modulo n.
    fn in_power(&self, powers: &Powers, n: usize, j: usize, terms: &UPoly) -> Option<Step> {
        let kernel = powers.kernel();
        let new_kernel =
            if n == 1 { kernel.clone() } else { Kernel::new(kernel.t.powi(n as i64), &kernel.var)? };
        let mut builder = PowersBuilder::with_unit_of(powers.frame(), new_kernel);
        for (poly, power) in &self.groups {
            builder.polynomial(&poly.deflated(n), power);
        }
        let (size, whole) = (n as i64, self.of_kernel.whole + j as i64 + 1 - n as i64);
        builder.unit = &builder.unit * &self.unit * kernel.t.powi(whole.rem_euclid(size));
        let rooted = (&self.of_kernel.rooted + Coef::int(whole.rem_euclid(size))) / Coef::int(size);
        builder.irreducible(&UPoly::variable(), &Power { whole: whole.div_euclid(size), rooted });
        Some(builder.integral(terms.deflated(n).scale(&Coef::ratio(1, size))))
    }
}

/// τ = t^n, where the bases are polynomials in t^n, alone or in products.
pub(super) fn power_of_kernel(_: &Context, powers: &Powers) -> Steps {
    let frame = powers.frame();
    let genus = frame.genus();
    let is_due = match genus {
        Genus::Rational => simple_pole(powers).is_some_and(|base| base.poly.degree() > 2),
        Genus::Zero => {
            frame.roots().all(|base| !base.is_kernel()) && powers.poles().any(|(base, _)| !base.is_kernel())
        }
        // sqrt(tan u) sec u is a quarter power in tan² u, and from there a half power of sin 2u.
        Genus::Elliptic if frame.roots().any(Base::is_kernel) => {
            frame.kernel.trigonometric(1).is_some() && !frame.roots().all(Base::is_linear)
        }
        // Without a pole of its own degree, a cubic is split.
        Genus::Elliptic if frame.roots().map(|base| base.poly.degree()).sum::<usize>() == 3 => {
            frame.kernel.amplitude.is_none()
                && powers.poles().any(|(base, _)| !base.is_kernel() && !base.is_linear())
        }
        Genus::Elliptic => frame.kernel.amplitude.is_none(),
        Genus::Higher => true,
    };
    // Hypergeometric answers take any exponents, and are smaller without a reduction.
    let is_general = frame.roots().any(|base| !matches!(base.root_degree(), Some(2 | 4)));
    if !is_due || !(powers.is_reduced() || (is_general && powers.has_low_degree())) {
        return None;
    }
    let natural = Grouped::of(powers, false).filter(|grouped| grouped.stride() > 1);
    let needs_symmetry =
        matches!(genus, Genus::Elliptic | Genus::Higher) && frame.roots().any(|base| !base.is_kernel());
    let grouped = natural
        .or_else(|| Grouped::of(powers, true).filter(|grouped| needs_symmetry && grouped.stride() > 1))?;
    let n = grouped.stride();
    let (mut step, mut kept) = (Step::default(), UPoly::zero());
    for j in 0..n.min(grouped.poly.degree() + 1) {
        let class = grouped.poly.coefs()[j..].iter().enumerate();
        let terms =
            UPoly::new(class.map(|(k, coef)| if k % n == 0 { coef.clone() } else { Coef::zero() }).collect());
        let without_root = gcd(n, (grouped.of_kernel.whole + j as i64 + 1).unsigned_abs() as usize);
        let power = match genus {
            _ if terms.is_zero() => continue,
            _ if without_root > 1 && grouped.of_kernel.rooted.is_zero() => without_root,
            Genus::Rational => 1,
            Genus::Elliptic if n % 2 == 0 => 2,
            _ => n,
        };
        if power == 1 {
            kept = kept + terms * UPoly::monomial(Coef::one(), j);
        } else {
            step = step.plus(grouped.in_power(powers, power, j, &terms)?);
        }
    }
    (!step.parts.is_empty())
        .then(|| vec![step.plus(Powers::integral(frame, powers.exponents().to_vec(), kept))])
}

/// τ^q = κ f/g, or κ f, for the one or two linear radicands. The integral becomes rational.
pub(super) fn rationalise(_: &Context, powers: &Powers) -> Steps {
    let frame = powers.frame();
    let roots: Vec<&Base> = frame.roots().collect();
    let is_split = powers.poles().count() <= 1
        && powers.poly().degree() < powers.poles().map(|(b, _)| b.poly.degree()).sum::<usize>().max(1);
    if frame.genus() != Genus::Zero || !powers.is_reduced() || !is_split || !roots[0].is_linear() {
        return None;
    }
    let (f, g) = (roots[0], roots.get(1).copied());
    let (p, q) = f.rooted.as_rational()?.to_small().filter(|(_, q)| *q <= 24)?;
    // The unit is τ^r times integer powers of f and g, and times a locally constant factor.
    let r = if (p + 1) % q == 0 && q > 2 { -1 } else { p.rem_euclid(q) };
    let (of_f, of_g) =
        ((p - r) / q, frame.rooted_degree().as_integer().map_or(0, |total| total - (p - r) / q));
    let (g_poly, g_expr) = g.map_or((UPoly::one(), Expr::one()), |g| (g.poly.clone(), g.expr.clone()));
    let root_part = &frame.unit * f.expr.powi(-of_f) * g_expr.powi(-of_g);
    let (tau, scale) = match frame.power_of_unit_scale(q) {
        Some(scale) if r.abs() == 1 => (root_part.powi(r), scale.pow(r)),
        _ => {
            let root: Expr = Rational::new(1, q).into();
            (f.expr.pow(&root) / g_expr.pow(&root), Coef::one())
        }
    };
    let factors = powers.factors().map(|(base, exponent)| {
        let from_unit = if base == f {
            of_f
        } else if Some(base) == g {
            of_g
        } else {
            0
        };
        (&base.poly, Power::whole(Power::of(base, exponent).whole + from_unit))
    });
    let line =
        |k: usize| UPoly::constant(&scale * f.poly.coef(k)) - UPoly::monomial(g_poly.coef(k), q as usize);
    let multiplier = Multiplier { coef: Coef::one(), factor: root_part / tau.powi(r) };
    let mut builder = PowersBuilder::new(Kernel::new(tau, &frame.kernel.var)?);
    builder.irreducible(&UPoly::variable(), &Power::whole(r));
    Some(vec![builder.composed(factors, powers.poly(), &line(0), &-line(1)).scaled(&multiplier)])
}

/// τ = t - c, for the centre c of the roots of the one nonlinear base, where that makes it a polynomial in τ^n.
pub(super) fn centre(_: &Context, powers: &Powers) -> Steps {
    // With a second such base, or a pole beside radicals, the next shift would undo this one.
    let frame = powers.frame();
    let [base] = frame.bases.iter().filter(|base| !base.is_linear()).collect::<Vec<_>>()[..] else {
        return None;
    };
    let degree = base.poly.degree();
    let is_due = match frame.genus() {
        Genus::Rational => degree > 2,
        Genus::Zero => false,
        Genus::Elliptic | Genus::Higher => base.is_rooted() && (degree > 2 || frame.genus() == Genus::Higher),
    };
    if !is_due || base.poly.stride() > 1 || !powers.is_reduced() {
        return None;
    }
    let line = UPoly::linear(base.poly.coef(degree - 1), base.poly.leading() * Coef::int(degree as i64))
        .primitive()
        .1;
    let inverse = UPoly::linear(-line.coef(0), Coef::one()).scale(&line.coef(1).recip());
    if base.poly.compose(&inverse).stride() == 1 {
        return None;
    }
    let kernel = Kernel::new(powers.kernel().at(&line), &powers.kernel().var)?;
    Some(vec![powers.in_kernel(kernel, &inverse, &UPoly::one())])
}
