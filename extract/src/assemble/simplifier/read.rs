//! From expressions to terms. Every step is an identity on all principal branches.

use saturint_algebra::{Constant, Expr, Func, Node, Rational};

use super::Simplifier;
use crate::assemble::atoms::{Meaning, Role};
use crate::assemble::term::{Atom, Exponent, I, Term, WHOLE, is_whole, to_exponent};
use crate::assemble::tuning::{LARGEST_TRIAL_PRIME, SMALL_LEAVES};

impl Simplifier {
    pub fn read(&mut self, expr: &Expr) -> Term {
        if let Some(number) = expr.as_number() {
            return number.clone().into();
        }
        if let Some(term) = self.readings.get(expr) {
            return term.clone();
        }
        let term = match expr.node() {
            Node::Product(factors) => self.read_product(factors),
            Node::Sum(_) => {
                let terms = self.read_terms(expr);
                self.add(terms)
            }
            Node::Power(base, exponent) => self.read_power(base, exponent),
            Node::Call(func, arguments) => self.read_call(*func, arguments, expr),
            _ => self.plain(expr.clone()),
        };
        self.readings.insert(expr.clone(), term.clone());
        term
    }

    pub fn read_product(&mut self, factors: &[Expr]) -> Term {
        let product = factors.iter().fold(Term::one(), |product, factor| product.times(&self.read(factor)));
        self.normal(product)
    }

    pub fn read_terms(&mut self, expr: &Expr) -> Vec<Term> {
        expr.terms().iter().map(|term| self.read(term)).collect()
    }

    pub fn plain(&mut self, expr: Expr) -> Term {
        Term::atom(self.intern(Meaning::Plain(expr)))
    }

    fn read_call(&mut self, func: Func, arguments: &[Expr], call: &Expr) -> Term {
        match (func, arguments) {
            (Func::Int | Func::Subst, _) => self.plain(call.clone()),
            // The polynomial whose roots are meant stays expanded.
            (Func::RootSum, [polynomial, summand]) => {
                let summand = self.simplest(summand);
                self.plain(Expr::call(func, vec![polynomial.clone(), summand]))
            }
            (Func::Function, [variable, body]) => {
                let body = self.simplest(body);
                self.plain(Expr::call(func, vec![variable.clone(), body]))
            }
            (_, [argument]) if func.is_trigonometric() => self.read_trig(func, argument),
            (_, [argument]) if func.is_odd() => {
                let argument = self.simplest(argument);
                self.odd_call(func, argument)
            }
            _ => {
                let arguments = arguments.iter().map(|argument| self.simplest(argument)).collect();
                self.read_value(Expr::call(func, arguments))
            }
        }
    }

    /// f(z) or -f(-z), whichever has the smaller argument.
    pub fn odd_call(&mut self, func: Func, argument: Expr) -> Term {
        let is_negative_sum = |factor: &Expr| {
            let negative = factor.terms().iter().filter(|term| term.has_minus()).count();
            negative > 0 && 2 * negative >= factor.terms().len()
        };
        if !argument.has_minus() && argument.factors().iter().any(is_negative_sum) {
            let opposite = self.simplest(&-&argument);
            let minuses = |expr: &Expr| {
                expr.factors().iter().flat_map(Expr::terms).filter(|term| term.has_minus()).count()
            };
            if (opposite.leaf_count(), minuses(&opposite)) < (argument.leaf_count(), minuses(&argument)) {
                return self.read_value(opposite.apply(func)).negated();
            }
        }
        self.read_value(argument.apply(func))
    }

    /// Reads the value of a call whose arguments are simplified already.
    pub fn read_value(&mut self, value: Expr) -> Term {
        value.factors().iter().fold(Term::one(), |product, factor| {
            product.times(&match factor.node() {
                Node::Call(func, _) if !func.is_trigonometric() => self.plain(factor.clone()),
                _ => self.read(factor),
            })
        })
    }

    fn read_power(&mut self, base: &Expr, exponent: &Expr) -> Term {
        let value = self.read(base);
        match exponent.as_number().and_then(to_exponent) {
            Some(exponent) if is_whole(exponent) => self.normal(value.pow(exponent / WHOLE)),
            _ if value.is_zero() => self.plain(base.pow(exponent)),
            Some(exponent) => self.root(value, exponent),
            None => self.symbolic_power(value, exponent, base.is_constant(Constant::E)),
        }
    }

    /// (r z)^e = r^e z^e for a positive number r.
    pub fn root(&mut self, value: Term, exponent: Exponent) -> Term {
        let size = value.number.abs();
        let rest = value.scaled(&size.recip());
        let mut root = match rest {
            _ if rest == Term::one() => rest,
            _ => Term::one().with(self.base(rest), exponent),
        };
        for (number, sign) in [(size.numerator(), 1), (size.denominator(), -1)] {
            for (prime, count) in prime_powers(number) {
                let surd = self.intern(Meaning::Surd(prime));
                root = root.times_power(&Term::one().with(surd, exponent), sign * count);
            }
        }
        self.normal(root)
    }

    /// The atom that can carry any power of a term.
    pub fn base(&mut self, value: Term) -> Atom {
        match value.powers[..] {
            [(atom, WHOLE)]
                if value.number.is_one() && atom != I && matches!(self[atom].kind, Meaning::Plain(_)) =>
            {
                atom
            }
            _ => self.intern(Meaning::Radicand(value)),
        }
    }

    /// z^(p + q) = z^p z^q. The exponent of an exponential is kept whole, like an angle.
    fn symbolic_power(&mut self, value: Term, exponent: &Expr, is_exponential: bool) -> Term {
        let base = self.base(value);
        let whole = self.read(exponent);
        let parts = match whole.powers[..] {
            [(atom, WHOLE)] if !(is_exponential && self[atom].varies) && self.is_sum(atom) => {
                self.open(&whole, atom)
            }
            _ => vec![whole],
        };
        let mut power = Term::one();
        for part in parts {
            let (multiple, unit) = match to_exponent(&part.number) {
                Some(multiple) => (multiple, Term::from(part.powers)),
                None => (WHOLE, part),
            };
            let atom = if unit == Term::one() {
                base
            } else {
                let unit = self.write(&unit);
                self.intern(Meaning::Power(base, unit))
            };
            power = power.times(&Term::one().with(atom, multiple));
        }
        self.normal(power)
    }

    /// The smallest form found of an argument.
    pub fn simplest(&mut self, expr: &Expr) -> Expr {
        if expr.leaf_count() <= SMALL_LEAVES {
            return expr.clone();
        }
        if let Some(simplest) = self.simplified.get(expr) {
            return simplest.clone();
        }
        let units = std::mem::take(&mut self.units);
        let terms = self.read_terms(expr);
        let parts = self.smallest_sum(terms);
        self.units = units;
        let written = self.write_sum(&parts);
        let simplest = if written.leaf_count() <= expr.leaf_count() { written } else { expr.clone() };
        self.simplified.insert(expr.clone(), simplest.clone());
        simplest
    }

    pub fn read_trig(&mut self, func: Func, argument: &Expr) -> Term {
        let (value, hyperbolic) = (self.read(argument), func.is_hyperbolic());
        let (sines, cosines) = func.sine_cosine_powers().map_or((0, 0), |(p, q)| (p as i32, q as i32));
        if let Some(opposite) = self.find_angle(&value.clone().negated(), hyperbolic) {
            return self.angles[opposite].atoms.monomial(if sines == 0 { 1 } else { -1 }, sines, cosines);
        }
        let angle = self.angle(value, hyperbolic, (argument.clone(), Rational::ONE));
        let atoms = self.angles[angle].atoms;
        if self.angles[angle].written.is_none() {
            self.angles[angle].written = Some(self.simplest(argument));
            // sin 2u = 2 sin u cos u
            let double = self.multiple(angle, 2.into());
            self.relate(
                atoms.monomial(2, 1, 1).with(double.sin, -WHOLE),
                Role::Alias,
                &[atoms.sin, double.sin],
            );
        }
        atoms.monomial(1, sines, cosines)
    }
}

/// Small primes with their multiplicities, and whatever is left.
fn prime_powers(number: Rational) -> Vec<(Rational, i32)> {
    let Some(mut rest) = number.to_integer() else { return vec![(number, 1)] };
    let mut found = Vec::new();
    for prime in 2..=LARGEST_TRIAL_PRIME.min(rest) {
        let mut count = 0;
        while rest % prime == 0 {
            (rest, count) = (rest / prime, count + 1);
        }
        found.extend((count > 0).then(|| (prime.into(), count)));
    }
    let rest = Rational::from(rest);
    found.extend((!rest.is_one()).then(|| rest.root(2).map_or((rest, 1), |root| (root, 2))));
    found
}
