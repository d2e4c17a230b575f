//! Coefficients with radicals or `I`, in which factorising over the integers finds too little.

use saturint_algebra::Rational;

use super::collect::Fraction;
use super::factor::conjugate;
use super::term::{Atom, I, Term, WHOLE, is_whole, multiply_add, scale, spans};
use super::workspace::{Meaning, Role, Workspace};

/// Longer sums are left as they are.
const MAX_TERMS: usize = 60;

impl Workspace {
    /// Undoes the expansion and rationalisation of a coefficient, while that makes it smaller.
    pub fn with_radicals_restored(&mut self, mut coefficient: Term) -> Term {
        loop {
            let Some(atom) = self.irrational_numerator(&coefficient) else { return coefficient };
            let rest = coefficient.clone().with(atom, 0);
            let terms = self.summands(atom).expect("the numerator is a sum");
            let mut candidates = Vec::new();
            for (above, below) in self.multipliers(&terms, &rest) {
                let product =
                    multiply_add(&terms, &above, Vec::new()).into_iter().map(|term| self.reduce(term));
                if let Some(product) = self.collect(product.collect()) {
                    let product = self.factored(product);
                    self.offer_root_below(&product, &below);
                    candidates.push(self.normal(rest.times(&product).over(&below)));
                }
            }
            let best = candidates
                .into_iter()
                .map(|candidate| (self.cost(&candidate), candidate))
                .min_by_key(|c| c.0);
            match best {
                Some((cost, smaller)) if cost < self.cost(&coefficient) => coefficient = smaller,
                _ => return coefficient,
            }
        }
    }

    /// Keeps p + q/√r as an alias of (q + p √r)/√r.
    fn offer_root_below(&mut self, product: &Term, root: &Term) {
        if let (Some(sum), [(_, exponent)]) = (self.irrational_numerator(product), &root.powers[..])
            && !is_whole(*exponent)
        {
            let alias =
                self.enclose(scale(&self.summands(sum).expect("the numerator is a sum"), &root.pow(-1)));
            let atom = alias.powers[alias.powers.len() - 1].0;
            self.relate(Term::atom(sum).over(root).over(&alias), Role::Alias, &[sum.min(atom)]);
        }
    }

    /// The longest sum with radicals or `I` that a term holds once.
    fn irrational_numerator(&self, term: &Term) -> Option<Atom> {
        let sums = term.powers.iter().filter(|power| power.1 == WHOLE).filter_map(|&(atom, _)| {
            let terms = self.summands(atom).filter(|terms| terms.len() <= MAX_TERMS)?;
            let is_irrational =
                terms.iter().flat_map(|term| &term.powers).any(|p| p.0 == I || !is_whole(p.1));
            is_irrational.then_some((terms.len(), atom))
        });
        sums.max().map(|longest| longest.1)
    }

    /// Values to multiply a numerator by and divide it by again, each expanded and as one term.
    fn multipliers(&mut self, numerator: &[Term], rest: &Term) -> Vec<(Vec<Term>, Term)> {
        let mut multipliers = Vec::new();
        // (r p + q √r)/r = p + q/√r
        for span in spans(numerator).iter().filter(|span| span.greatest == WHOLE / 2) {
            if matches!(self[span.atom].kind, Meaning::Radicand(_) | Meaning::Surd(_)) {
                let root = Term::one().with(span.atom, WHOLE / 2);
                multipliers.push((vec![root.clone()], root));
            }
        }
        // √s · conj(s)/norm(s) = 1/√s, and the reverse for s^(3/2).
        for &(atom, _) in rest.powers.iter().filter(|power| !is_whole(power.1)) {
            let value = self.value_of_base(atom);
            let Some(sum) = self.irrational_numerator(&value) else { continue };
            let terms = self.summands(sum).expect("the radicand is a sum").to_vec();
            let root = spans(&terms)
                .iter()
                .rfind(|span| span.atom == I || !is_whole(span.greatest))
                .map(|span| span.atom);
            let flipped = root.map(|root| conjugate(&terms, root));
            multipliers.push((terms.clone(), Term::atom(sum)));
            if let Some(flipped) = flipped
                && let Some(norm) = self.collect(multiply_add(&terms, &flipped, Vec::new()))
                && !norm.inside.is_empty()
            {
                multipliers.push((flipped, self.factored(norm).with(sum, -WHOLE)));
            }
        }
        multipliers
    }

    /// Takes out the factors p + I q of a complex polynomial. They show as p² + q² in its norm.
    pub fn with_gaussian_factors(&mut self, mut fraction: Fraction) -> Fraction {
        if !(3..=MAX_TERMS / 3).contains(&fraction.inside.len())
            || fraction.inside.iter().all(|t| t.exponent(I) == 0)
        {
            return fraction;
        }
        let norm = Fraction::new(
            Term::one(),
            multiply_add(&fraction.inside, &conjugate(&fraction.inside, I), Vec::new()),
        );
        let norm = self.enclose(norm.inside);
        for (atom, _) in self.factor_enclosed(norm).powers {
            let Some([Some(p), Some(q)]) = self.summands(atom).and_then(|terms| match &terms[..] {
                [p, q] => Some([square_root(p), square_root(q)]),
                _ => None,
            }) else {
                continue;
            };
            for sign in [1, -1] {
                let divisor =
                    [vec![p.clone()], scale(std::slice::from_ref(&q), &Term::int(sign).with(I, WHOLE))]
                        .concat();
                while let Some(quotient) = self.divide(&fraction.inside, &divisor) {
                    let factor = self.enclose(divisor.clone());
                    let factor = self.factor_enclosed(factor);
                    fraction = Fraction::new(fraction.outside.times(&factor), quotient);
                }
            }
        }
        fraction
    }
}

fn square_root(term: &Term) -> Option<Term> {
    let number: Rational = term.number.root(2)?;
    let halved =
        term.powers.iter().map(|&(atom, exponent)| is_whole(exponent / 2).then_some((atom, exponent / 2)));
    Some(Term { number, powers: halved.collect::<Option<_>>()? })
}
