//! Solving for the zeros of a function: by factors, by kernels and by norms, which may add zeros.
//!
//! A method adds the places that it finds, and gives `None` if there may be others.

use std::cmp::Ordering;

use saturint_algebra::{Coef, Expr, Func, Interval, Node, Rational, Sorting, UPoly};

use super::kernel::{InKernel, atoms, coefficients, is_radical, norm};
use super::levels::Level;
use super::{Locator, MAX_DEPTH};

/// The a, b and g of a + b·g, where g is the one term with the variable.
pub fn affine(expr: &Expr, var: &Expr) -> Option<(Expr, Expr, Expr)> {
    let (fixed, varying): (Vec<_>, Vec<_>) =
        expr.terms().iter().cloned().partition(|term| term.is_free_of(var));
    let [term] = &varying[..] else { return None };
    let (scale, core) = term.split_constant(var);
    if core.terms().len() == 1 {
        return Some((Expr::sum(fixed), scale, core));
    }
    let (offset, inner_scale, core) = affine(&core, var)?;
    Some((Expr::sum(fixed) + &scale * offset, scale * inner_scale, core))
}

impl Locator<'_> {
    /// Adds the isolated zeros. Where a function vanishes on a whole interval, that ends at its borders.
    pub(super) fn zeros(&mut self, function: &Expr) -> Option<()> {
        if function.is_free_of(&self.var) || self.range(function).is_some_and(Interval::is_nonzero) {
            return Some(());
        }
        match function.node() {
            Node::Product(factors) => self.all(factors, Locator::zeros),
            Node::Power(_, exponent) if exponent.as_number().is_some_and(Rational::is_negative) => Some(()),
            Node::Power(base, _) => self.zeros(base),
            _ if self.depth >= MAX_DEPTH => None,
            _ => {
                self.depth += 1;
                let found = self.by_any_method(function);
                self.depth -= 1;
                found
            }
        }
    }

    /// Goes on after a failure, since the places that can be found may still prove a divergence.
    pub(super) fn all<T>(&mut self, items: &[T], task: impl Fn(&mut Self, &T) -> Option<()>) -> Option<()> {
        let mut found = Some(());
        for item in items {
            found = task(self, item).and(found);
        }
        found
    }

    fn by_any_method(&mut self, function: &Expr) -> Option<()> {
        if function.holds_i() && self.judge.tentatively(|| self.by_parts(function)).is_some() {
            return Some(());
        }
        self.exactly(function).or_else(|| self.isolate(function))
    }

    /// A complex function vanishes only where both its parts do, so either one serves.
    pub(super) fn by_parts(&mut self, function: &Expr) -> Option<()> {
        for (real, imaginary) in self.parts(function)? {
            let mut parts = Vec::from_iter([real, imaginary].into_iter().filter(|part| !part.is_zero()));
            if parts.iter().any(|part| self.range(part).is_some_and(Interval::is_nonzero)) {
                continue;
            }
            parts.order_by_key(|part| (part.is_free_of(&self.var), part.leaf_count()));
            // A part with a constant factor that is zero says nothing.
            let mut serves = |part: &Expr| {
                let content = Coef::content(&coefficients(&Coef::from(part), &self.var));
                part != function && self.judge.is_nonzero(&content.to_expr()) && self.zeros(part).is_some()
            };
            parts.iter().any(&mut serves).then_some(())?;
        }
        Some(())
    }

    fn exactly(&mut self, function: &Expr) -> Option<()> {
        let var = &self.var.clone();
        let all = atoms(function, var);
        if let Some((offset, scale, core)) = affine(function, var).filter(|own| all == [own.2.clone()])
            && self.judge.is_nonzero(&scale)
            && self.level(&core, &Level::exact(-offset / scale)).is_some()
        {
            return Some(());
        }
        if let Some((step, pieces)) = all.iter().find_map(|atom| Some((atom, self.pieces_of(atom)?))) {
            return self.all(&pieces, |own, piece| own.zeros(&function.substitute(step, piece)));
        }
        if let Some(form) = InKernel::single(function, var).filter(|form| form.kernel != *function)
            && self.in_kernel(&form).is_some()
        {
            return Some(());
        }
        if all.iter().any(is_radical) {
            // A norm of zero belongs to a function that vanishes on whole cells, as sqrt(x²) - x does.
            return self.of_factors(&norm(function, var)?);
        }
        let Some(form) = InKernel::periodic(function, var) else {
            let value = Coef::from(function);
            let is_product = value.factors().1.len() > 1;
            return if is_product { self.of_factors(&value) } else { None };
        };
        // tan(θ/2) misses θ = π.
        if let Some((Func::Tan, half)) = form.kernel.as_unary()
            && form.numerator().degree() < form.denominator().degree()
        {
            self.zeros(&half.apply(Func::Cos))?;
        }
        self.in_kernel(&form)
    }

    fn of_factors(&mut self, product: &Coef) -> Option<()> {
        if product.is_zero() {
            return Some(());
        }
        let above =
            Vec::from_iter(product.factors().1.iter().filter(|own| own.1 > 0).map(|own| own.0.to_expr()));
        self.all(&above, Locator::zeros)
    }

    /// The analytic functions of which a function with steps is made, if they are few.
    fn pieces_of(&self, atom: &Expr) -> Option<Vec<Expr>> {
        Some(match atom.as_call()? {
            (Func::Abs, [z]) if !z.holds_i() => vec![z.clone(), -z],
            (Func::Sign, [z]) if !z.holds_i() => vec![Expr::one(), Expr::int(-1)],
            (Func::UnitStep | Func::HeavisideTheta, _) => vec![Expr::one(), Expr::zero()],
            (Func::Min | Func::Max, arguments) => arguments.to_vec(),
            (Func::Piecewise, arguments) => arguments.iter().step_by(2).cloned().collect(),
            _ => return None,
        })
    }

    fn in_kernel(&mut self, form: &InKernel) -> Option<()> {
        let above = form.numerator();
        if above.is_zero() {
            return Some(());
        }
        let factors = above.factor().1;
        self.all(&factors, |own, (factor, _)| {
            let levels = own.roots(factor, &form.kernel)?;
            own.all(&levels, |own, level| own.level(&form.kernel, level))
        })
    }

    /// The roots of an irreducible polynomial, but for those that the kernel cannot take because it is real.
    fn roots(&mut self, poly: &UPoly, kernel: &Expr) -> Option<Vec<Level>> {
        if self.judge.vanishes(&poly.leading().to_expr())? {
            let lower = UPoly::new(poly.coefs()[..poly.degree()].to_vec());
            return if lower.degree() == 0 { Some(Vec::new()) } else { self.roots(&lower, kernel) };
        }
        let stride = poly.stride();
        if poly.degree() > 2 && (is_radical(kernel) && !self.is_real(kernel) || !self.counts_as_real(kernel))
        {
            return None;
        }
        let powers = match poly.deflated(stride).coefs() {
            [b, a] => vec![(-b / a).to_factored_expr()],
            [c, b, a] => quadratic_roots([c, b, a]).into(),
            // A palindrome is a quadratic in t + 1/t.
            [e, d, c, b, a] if a == e && b == d => {
                let sums = quadratic_roots([&(c - Coef::int(2) * a), b, a]);
                let one = Coef::one();
                sums.iter().flat_map(|sum| quadratic_roots([&one, &-Coef::from(sum), &one])).collect()
            }
            _ => return self.real_roots(poly),
        };
        let mut roots = Vec::new();
        for power in powers {
            roots.extend(self.roots_of_power(power, stride, kernel)?);
        }
        Some(roots.into_iter().map(Level::exact).collect())
    }

    /// The t with tⁿ = power.
    fn roots_of_power(&self, power: Expr, n: usize, kernel: &Expr) -> Option<Vec<Expr>> {
        if n == 1 {
            return Some(vec![power]);
        }
        if n == 2 && !self.is_real(kernel) {
            return Some(vec![power.sqrt(), -power.sqrt()]);
        }
        let Some(power) = self.as_real(&power)? else { return Some(Vec::new()) };
        let root = |size: Expr| size.pow(&Expr::ratio(1, n as i64));
        Some(match (self.judge.sign(&power)?, n.is_multiple_of(2)) {
            (Ordering::Equal, _) => vec![Expr::zero()],
            (Ordering::Greater, true) => vec![root(power.clone()), -root(power)],
            (Ordering::Greater, false) => vec![root(power)],
            (Ordering::Less, true) => Vec::new(),
            (Ordering::Less, false) => vec![-root(power.distribute(&Expr::int(-1)))],
        })
    }
}

fn quadratic_roots([c, b, a]: [&Coef; 3]) -> [Expr; 2] {
    let root = (b.pow(2) - Coef::int(4) * a * c).principal_power(&Rational::HALF);
    [-&root, root].map(|root| ((root - b) / (Coef::int(2) * a)).to_expr())
}
