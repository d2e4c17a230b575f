//! Whether a constant is zero.

use std::cmp::Ordering;

use saturint_algebra::budget::attempt;
use saturint_algebra::{Coef, Expr, Func, FunctionClass};

use super::Judge;
use crate::asymptotics::constants::{canonical, expanded, has_parameters, parameters, real_and_imaginary};
use crate::asymptotics::in_exponentials;
use crate::zeros::{Locator, norm};

/// What one proof may spend.
const PROOF_WORK: u64 = 300_000;
/// A proof simplifies its constant, which asks about its parts. This many proofs may be open at once.
const MAX_OPEN_PROOFS: u32 = 2;

impl Judge {
    /// Whether a constant is shown to be zero. If not, nothing is claimed and nothing is chosen.
    pub fn is_zero(&self, constant: &Expr) -> bool {
        if constant.as_number().is_some() {
            return constant.is_zero();
        }
        // Following a cancellation by numbers is slow for the higher functions.
        if constant.class() > FunctionClass::Elementary
            && attempt(PROOF_WORK, || Coef::from(constant).is_zero()) == Some(true)
        {
            return true;
        }
        match self.is_zero_at_sample(constant) {
            Some(false) => false,
            Some(true) => {
                self.is_number(constant) || self.tentatively(|| self.prove_zero(constant)).is_some()
            }
            None => attempt(PROOF_WORK, || self.cancels(constant)) == Some(true),
        }
    }

    /// Whether arithmetic shows a zero, in exponentials and under the assumptions.
    fn cancels(&self, constant: &Expr) -> bool {
        let assumptions = self.assumptions();
        let plain = assumptions.simplify(constant);
        let fraction = Coef::from(&plain);
        // Multiplied out, (1 + (-1)^k)(1 - (-1)^k) shows a (-1)^(2k) that the assumptions settle.
        fraction.is_zero()
            || Coef::from(&assumptions.simplify(&fraction.numerator().to_expr())).is_zero()
            || Coef::from(&in_exponentials(&with_lowest_gammas(&plain))).is_zero()
    }

    fn prove_zero(&self, constant: &Expr) -> Option<()> {
        if self.cancels(constant) || self.assumptions().sign(constant) == Some(Ordering::Equal) {
            return Some(());
        }
        let open = self.open_proofs.get();
        if open == MAX_OPEN_PROOFS {
            return None;
        }
        self.open_proofs.set(open + 1);
        let is_proved = attempt(PROOF_WORK, || {
            let plain = canonical(&self.without_steps(constant)?, self);
            Some(self.cancels(&plain) || self.is_zero_by_parts(&plain))
        });
        self.open_proofs.set(open);
        is_proved??.then_some(())
    }

    /// Whether, among the terms with like factors in the parameters, the numbers add up to zero.
    fn is_zero_by_parts(&self, constant: &Expr) -> bool {
        let mut groups: Vec<(Expr, Vec<Expr>)> = Vec::new();
        for term in Coef::from(constant).numerator().to_expr().terms() {
            let (varying, number) = term.partition_factors(has_parameters);
            match groups.iter_mut().find(|group| group.0 == varying) {
                Some(group) => group.1.push(number),
                None => groups.push((varying, vec![number])),
            }
        }
        groups.into_iter().all(|(_, numbers)| self.is_zero(&Expr::sum(numbers)))
    }

    /// Whether a constant is proved or chosen not to be zero.
    pub fn is_nonzero(&self, constant: &Expr) -> bool {
        self.tentatively(|| self.exclude_zero(constant)).is_some()
    }

    /// Whether a constant is zero, if either answer is proved or chosen.
    pub fn vanishes(&self, constant: &Expr) -> Option<bool> {
        if self.is_zero(constant) {
            return Some(true);
        }
        if self.is_nonzero(constant) {
            return Some(false);
        }
        self.choose_coincidence(constant).map(|()| true)
    }

    /// Chooses the equation that the sample happens to satisfy, as whole numbers often do.
    pub(super) fn choose_coincidence(&self, constant: &Expr) -> Option<()> {
        if self.holds_small_symbol(constant) || !self.is_zero_at_sample(constant)? {
            return None;
        }
        // Anything but a polynomial may be a zero in disguise, and no condition at all.
        let (_, factors) = Coef::from(constant).factors();
        let (factor, _) = factors.into_iter().find(|(factor, _)| {
            factor.generators().iter().all(|generator| generator.as_symbol().is_some())
                && self.is_zero_at_sample(&factor.to_expr()) == Some(true)
        })?;
        self.choose(&factor.to_expr(), Func::Equal)
    }

    fn exclude_zero(&self, constant: &Expr) -> Option<()> {
        let at_sample = self.is_zero_at_sample(constant);
        if at_sample == Some(true) {
            return None;
        }
        if (at_sample.is_some() && self.is_number(constant)) || self.assumptions().is_nonzero(constant) {
            return Some(());
        }
        if self.holds_small_symbol(constant) {
            return match self.without_small_symbols(constant) {
                Some(limit) => self.exclude_zero(&limit),
                None => at_sample.map(|_| ()),
            };
        }
        let factored = Coef::from(&self.plain(constant)?).to_factored_expr();
        for factor in factored.factors().iter().filter(|factor| !factor.exponent().has_minus()) {
            match factor.base() {
                base if base == factor || base.terms().len() > 1 => self.exclude_zero_of_factor(base)?,
                base => self.exclude_zero(base)?,
            }
        }
        Some(())
    }

    /// A constant without steps, and without calls that undo each other, so that no choice is about those.
    pub(super) fn plain(&self, constant: &Expr) -> Option<Expr> {
        let plain = self.without_steps(constant)?;
        let is_nested = |part: &Expr| {
            part.as_call().is_some() && part.children().any(|inner| inner.functions().next().is_some())
        };
        Some(if plain.any(&mut |part| is_nested(part)) {
            canonical(&plain, &self.without_choosing())
        } else {
            plain
        })
    }

    /// Chooses the simplest condition that keeps an irreducible factor from vanishing.
    ///
    /// "The factor is not zero" would always do, but a reader wants `a != 1` and not `log(a) != 0`, and a proof
    /// needs no condition at all. So that choice comes last. `None` means that the factor may be zero.
    fn exclude_zero_of_factor(&self, factor: &Expr) -> Option<()> {
        let assumptions = self.assumptions();
        if !has_parameters(factor) || assumptions.is_nonzero(factor) {
            return if self.is_zero(factor) { None } else { Some(()) };
        }
        if factor.holds_i()
            && assumptions.are_all_real()
            && let Some((real, imaginary)) = real_and_imaginary(factor, &self.without_choosing())
        {
            return self.exclude_zero_of_either(&[real, imaginary]);
        }
        if let Some((Func::Log, argument)) = factor.as_unary() {
            return self.exclude_zero(&(argument - Expr::one()));
        }
        // With one parameter, the values to avoid can often be listed.
        if let [name] = &parameters(factor)[..]
            && let Some(zeros) = self.zeros_in(factor, name)
        {
            for zero in &zeros {
                self.choose_nonzero(&(name + zero.distribute(&Expr::int(-1))))?;
            }
            return Some(());
        }
        // What divides a number that is not zero is not zero.
        let without_root = parameters(factor).iter().find_map(|name| norm(factor, name));
        if without_root.is_some_and(|norm| self.is_nonzero(&norm.to_expr())) {
            return Some(());
        }
        self.choose_nonzero(factor)
    }

    /// A complex value is not zero if one of its parts is not. A proof for either spares a choice for the first.
    fn exclude_zero_of_either(&self, parts: &[Expr; 2]) -> Option<()> {
        let is_proved = parts.iter().any(|part| self.without_choosing().is_nonzero(part));
        if is_proved || parts.iter().any(|part| self.is_nonzero(part)) { Some(()) } else { None }
    }

    /// Makes it a condition that a constant is not zero, if the sample agrees.
    fn choose_nonzero(&self, constant: &Expr) -> Option<()> {
        if self.is_nonzero_at_sample(constant) { self.choose(constant, Func::Unequal) } else { None }
    }

    fn is_nonzero_at_sample(&self, constant: &Expr) -> bool {
        self.is_zero_at_sample(constant) == Some(false)
    }

    /// All the zeros of an analytic function of one real parameter, within the bounds on that parameter.
    fn zeros_in(&self, function: &Expr, name: &Expr) -> Option<Vec<Expr>> {
        let (span, numbers) = (self.span_of(name)?, Judge::at(&[]));
        let mut locator = Locator::new(name, &span, &numbers).only_exact();
        locator.add_zeros(function);
        let mut zeros = locator.exact_points()?;
        let is_nonzero_at = |point: &Expr| {
            attempt(u64::MAX, || function.substitute(name, point)).is_some_and(|own| numbers.is_nonzero(&own))
        };
        zeros.retain(|zero| !is_nonzero_at(zero));
        // With a root, it may vanish on a whole interval, and the ends of the span may be allowed values.
        let mut borders = Locator::new(name, &span, &numbers).only_exact();
        borders.add_borders(function);
        let is_analytic = borders.exact_points()?.is_empty();
        let ends = span.ends();
        let mut ends = ends.iter().filter_map(|end| end.point());
        let is_settled = is_analytic && ends.all(|end| self.excludes_value(name, end) || is_nonzero_at(end));
        let differs_from_zero = is_nonzero_at(&span.inner_point()) || self.is_nonzero_at_sample(function);
        (is_settled && differs_from_zero).then_some(zeros)
    }

    /// Whether the assumptions keep a parameter from this value.
    pub(super) fn excludes_value(&self, name: &Expr, value: &Expr) -> bool {
        self.assumptions().decide(&name.compared(Func::Unequal, value)) == Some(true)
    }
}

/// Γ(z + k) = z (z + 1) ⋯ (z + k - 1) Γ(z), so that those which differ by whole numbers are seen to be related.
fn with_lowest_gammas(expr: &Expr) -> Expr {
    const MAX_SHIFT: i64 = 12;
    expr.replace(&mut |part| {
        let (Func::Gamma, argument) = part.as_unary()? else { return None };
        if !has_parameters(part) {
            return None;
        }
        let argument = expanded(argument);
        let shift = argument.terms()[0].as_number()?.floor().to_integer().filter(|k| k.abs() <= MAX_SHIFT)?;
        let z = argument - Expr::int(shift);
        let product = |range: std::ops::Range<i64>| Expr::product(range.map(|k| &z + Expr::int(k)));
        Some(z.apply(Func::Gamma) * product(0..shift) / product(shift..0))
    })
}
