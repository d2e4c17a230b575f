//! Reading an integrand as a product of powers in a given kernel.

use saturint_algebra::budget::{Halt, halt};
use saturint_algebra::{Coef, Expr, Node, Sorting, UPoly};

use super::field::{Element, KernelField};
use super::sparse::split_lowest_power;
use crate::Step;
use crate::integrand::powers::{Power, PowersBuilder};

/// Whether an integrand may be split into its parts that are even and odd in the root w.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Parity {
    Pure,
    Mixed,
    /// Also in a denominator, which is multiplied by its conjugate at twice the degree.
    Conjugated,
}

/// The integral as products of powers in the field's kernel.
pub(crate) fn integral_in(field: &KernelField, integrand: &Expr, parity: Parity) -> Option<Step> {
    let mut reader = FactorReader {
        field,
        parity,
        builder: PowersBuilder::new(field.kernel.clone()),
        of_root: Power::whole(0),
        mixed: Coef::one().into(),
        plain: Vec::new(),
    };
    // Sums come first, since they are what rules a kernel out.
    let per_kernel = integrand / &field.kernel.slope;
    let (sums, others): (Vec<_>, Vec<_>) =
        per_kernel.factors().iter().partition(|f| f.base().terms().len() > 1);
    sums.into_iter().chain(others).try_for_each(|factor| reader.factor(factor))?;
    Some(reader.finish())
}

struct FactorReader<'a> {
    field: &'a KernelField<'a>,
    parity: Parity,
    builder: PowersBuilder,
    of_root: Power,
    /// The product of the factors that have both an even and an odd part.
    mixed: Element,
    /// The sums that occur to the first power, from which P is made.
    plain: Vec<UPoly>,
}

impl FactorReader<'_> {
    fn factor(&mut self, factor: &Expr) -> Option<()> {
        if factor.is_free_of(&self.field.kernel.var) {
            self.builder.constant(&Coef::from(factor), &Power::whole(1));
            return Some(());
        }
        if let Some((constant, exponent)) = self.field.as_power_of_kernel(factor) {
            if let Some(whole) = exponent.as_integer() {
                self.builder.constant(&constant, &Power::whole(1));
                self.builder.irreducible(&UPoly::variable(), &Power::whole(whole));
                return Some(());
            }
        } else if let Some((known, exponent)) = self.field.as_power_of_known(factor) {
            if let Some(whole) = exponent.as_integer() {
                return self.base(&known, &Power::whole(whole));
            }
        } else if let Some(whole) = factor.exponent().as_integer() {
            return self.base(factor.base(), &Power::whole(whole));
        }
        self.builder.unit = &self.builder.unit * factor;
        self.rooted(factor, &Coef::one())
    }

    /// Accounts for the logarithmic derivative of expr^exponent.
    fn rooted(&mut self, expr: &Expr, exponent: &Coef) -> Option<()> {
        let var = &self.field.kernel.var;
        let power = Power::rooted(exponent.clone());
        if expr.is_free_of(var) {
            self.builder.constant(&Coef::from(expr), &power);
            return Some(());
        }
        if let Some((constant, inner)) = self.field.as_power_of_kernel(expr) {
            self.builder.constant(&constant, &power);
            self.builder.irreducible(&UPoly::variable(), &Power::rooted(inner * exponent));
            return Some(());
        }
        if let Some((known, inner)) = self.field.as_power_of_known(expr) {
            return self.base(&known, &Power::rooted(Coef::from(&inner) * exponent));
        }
        match expr.node() {
            Node::Product(factors) => factors.iter().try_for_each(|factor| self.rooted(factor, exponent)),
            Node::Power(base, inner) if inner.is_free_of(var) => {
                self.rooted(base, &(Coef::from(inner) * exponent))
            }
            _ => self.base(expr, &power).or_else(|| {
                let (lowest, rest) = split_lowest_power(expr, var)?;
                self.rooted(&lowest, exponent).and_then(|()| self.base(&rest, &power))
            }),
        }
    }

    fn base(&mut self, base: &Expr, power: &Power) -> Option<()> {
        if let Some(poly) = self.field.as_polynomial(base).filter(|poly| !poly.is_zero()) {
            self.numerator(poly, power);
            return Some(());
        }
        let value = self.field.evaluate(base)?;
        let rational = match (value.even.is_zero(), value.odd.is_zero()) {
            (false, true) => value.even,
            (true, false) => {
                self.of_root = self.of_root.plus(power);
                value.odd
            }
            (true, true) if power.whole < 0 || power.rooted.has_minus() => halt(Halt::DivisionByZero),
            (false, false) if power.whole < 0 && self.parity == Parity::Conjugated => {
                let conjugate = Element { even: value.even.clone(), odd: -&value.odd };
                self.mixed = self.field.times(&self.mixed, &self.field.power(&conjugate, -power.whole)?);
                Some(self.field.times(&value, &conjugate).even).filter(|norm| !norm.is_zero())?
            }
            (true, true) | (false, false) => {
                let allowed = power.whole > 0 && (self.parity != Parity::Pure || value.even.is_zero());
                self.mixed = self
                    .field
                    .times(&self.mixed, &self.field.power(&value, allowed.then_some(power.whole)?)?);
                return Some(());
            }
        };
        let numerator = divide(&mut self.builder, &rational, power);
        self.numerator(numerator, power);
        Some(())
    }

    fn numerator(&mut self, numerator: UPoly, power: &Power) {
        let lowest = numerator.coefs().iter().take_while(|coef| coef.is_zero()).count();
        if power.whole == 1 && lowest < numerator.degree() {
            self.builder.irreducible(&UPoly::variable(), &Power::whole(lowest as i64));
            self.plain.push(UPoly::new(numerator.coefs()[lowest..].to_vec()));
        } else {
            self.builder.polynomial(&numerator, power);
        }
    }

    fn finish(mut self) -> Step {
        // Linear factors beside P stay bases of their own, as on the sine plane.
        self.plain.order_by_key(UPoly::degree);
        // One such as 1 + I t may also divide a base.
        let is_gaussian =
            |poly: &UPoly| poly.degree() == 1 && poly.primitive().1.coefs().iter().any(Coef::has_radicals);
        let mut poly = self.plain.pop_if(|last| !is_gaussian(last)).unwrap_or_else(UPoly::one);
        for factor in &self.plain {
            if factor.degree() == 1 {
                self.builder.irreducible(factor, &Power::whole(1));
            } else {
                poly = poly * factor;
            }
        }
        let (w, w_squared) = &self.field.root;
        let parts = [(&self.mixed.even, self.of_root.whole), (&self.mixed.odd, self.of_root.whole + 1)];
        parts.into_iter().filter(|(part, _)| !part.is_zero()).fold(Step::default(), |step, (part, whole)| {
            let mut builder = self.builder.clone();
            let in_unit = whole % 2;
            builder.unit = &builder.unit * w.powi(in_unit);
            let rooted = (&self.of_root.rooted + Coef::int(in_unit)) * Coef::ratio(1, 2);
            let of_square = Power { whole: whole / 2, rooted };
            let square = divide(&mut builder, w_squared, &of_square);
            builder.polynomial(&square, &of_square);
            let numerator = divide(&mut builder, part, &Power::whole(1));
            step.plus(builder.integral(&poly * numerator))
        })
    }
}

/// Multiplies by the denominator's share of rational^power, and returns the numerator.
fn divide(builder: &mut PowersBuilder, rational: &Coef, power: &Power) -> UPoly {
    let (numerator, denominator) = KernelField::fraction(rational);
    for (factor, multiplicity) in denominator {
        builder.irreducible(&factor, &power.times(-i64::from(multiplicity)));
    }
    numerator
}
