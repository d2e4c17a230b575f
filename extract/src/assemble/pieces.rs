//! From pieces to terms, dropping what is locally constant.

use rustc_hash::FxHashMap;
use saturint_algebra::budget::attempt;
use saturint_algebra::{Coef, Expr, Func, Node, Poly};
use saturint_rewrites::parallel;

use super::Piece;
use super::collect::Fraction;
use super::cost::number_leaves;
use super::factor::FACTORING_WORK;
use super::logs::Logarithm;
use super::term::{Term, classes};
use super::workspace::Workspace;

/// A longer polynomial is nested once, on its own, and takes no part in further algebra.
const MAX_OPEN_TERMS: usize = 120;

/// A numerator this short may be smaller expanded, so both forms are kept.
const MAX_REFACTORED_TERMS: usize = 6;

/// Sorts the pieces, and adds the coefficients of equal ones.
pub fn merge_like(pieces: &[Piece]) -> Vec<Piece> {
    let like = classes(pieces.iter().map(|piece| ((&piece.body, &piece.factor), &piece.coef)));
    let merged = like.into_iter().map(|((body, factor), coefs)| Piece {
        coef: if let [coef] = coefs[..] { coef.clone() } else { Coef::sum(coefs) },
        factor: factor.clone(),
        body: body.clone(),
    });
    merged.filter(|piece| !piece.coef.is_zero()).collect()
}

pub fn plain_sum(pieces: &[Piece]) -> Expr {
    Expr::sum(
        pieces
            .iter()
            .map(|piece| Expr::product([piece.coef.to_expr(), piece.factor.clone(), piece.body.clone()])),
    )
}

/// The leaves of the plain sum, counted low and without building it.
pub fn fewest_plain_leaves(pieces: &[Piece], x: &Expr) -> u32 {
    let of_power = |count: u32| if count == 1 { 0 } else { 2 };
    let of_powers = |powers: &[(&Expr, u32)]| powers.iter().map(|power| 1 + of_power(power.1)).sum::<u32>();
    let of_poly = |poly: &Poly| {
        let (monomial, rest) = poly.split_monomial();
        let terms = rest.terms().filter(|_| rest.size() > 1).map(|(number, powers)| {
            let factors = powers.len() as u32 + u32::from(!number.abs().is_one());
            of_powers(&powers) + factors - powers.len() as u32 + u32::from(factors != 1)
        });
        terms.chain(monomial.terms().map(|term| of_powers(&term.1))).sum::<u32>()
    };
    let of_piece = |Piece { coef, factor, body }: &Piece| {
        let product = if factor.is_one() { body.clone() } else { factor * body };
        let varying = product.factors().iter().filter(|factor| factor.contains(x));
        let leaves = varying.clone().map(Expr::leaf_count).fold(0, u32::saturating_add);
        // A constant factor of the body may cancel the coefficient.
        if coef.has_radicals() || varying.count() < product.split_number().1.len() {
            return leaves;
        }
        let below: u32 = coef.denominator().iter().map(|factor| of_poly(&factor.0) + 2).sum();
        // A product of constants and the body has a head, and the body may bring a number of its own.
        let has_head = product.split_number().0.is_one() && !product.is_one() && !coef.is_one();
        let frame = if has_head { 1 + number_leaves(coef.number()) as u32 } else { 0 };
        leaves.saturating_add(of_poly(&coef.numerator()) + below + frame)
    };
    pieces.iter().map(of_piece).fold(0, u32::saturating_add)
}

/// The terms of an antiderivative, with the logarithms that may change by constants kept apart.
#[derive(Default)]
struct Antiderivative {
    terms: Vec<Term>,
    logarithms: Vec<Logarithm>,
}

impl Workspace {
    pub fn assemble(&mut self, pieces: &[Piece]) -> Expr {
        let long = nest_long_numerators(pieces, &self.x);
        let mut sum = Antiderivative::default();
        let mut units = vec![Term::one()];
        for piece in pieces {
            let factor = self.read(&piece.factor);
            units.push(self.separate(&factor).0);
            if !self.memory.coefficients.contains_key(&piece.coef) {
                let term = self.read_coef(&piece.coef, &long);
                self.memory.coefficients.insert(piece.coef.clone(), term);
            }
            let weight = self.memory.coefficients[&piece.coef].times(&factor);
            self.read_body(&weight, &piece.body, &mut sum);
        }
        sum.terms.extend(self.smallest_logarithms(sum.logarithms));
        units.dedup();
        self.units = units;
        let parts = self.smallest_sum(sum.terms);
        self.units.clear();
        self.write_sum(&parts)
    }

    fn read_body(&mut self, weight: &Term, body: &Expr, sum: &mut Antiderivative) {
        for term in body.terms() {
            let (constant, varying): (Vec<Expr>, Vec<Expr>) =
                term.factors().iter().cloned().partition(|factor| factor.is_free_of(&self.x));
            let weight = weight.times(&self.read_product(&constant));
            let weight = self.normal(weight);
            match (&varying[..], varying.first().and_then(Expr::as_unary)) {
                _ if weight.is_zero() => {}
                ([], _) => {}
                ([inner], _) if matches!(inner.node(), Node::Sum(_)) => self.read_body(&weight, inner, sum),
                ([_], Some((Func::Log, argument))) => {
                    sum.logarithms.push(Logarithm { argument: self.read(argument), weight });
                }
                (
                    [_],
                    Some((func @ (Func::ArcTan | Func::ArcCot | Func::ArcTanh | Func::ArcCoth), argument)),
                ) => {
                    sum.terms.extend(self.inverse_tangent(&weight, func, argument));
                }
                _ => {
                    let product = weight.times(&self.read_product(&varying));
                    sum.terms.push(self.normal(product));
                }
            }
        }
    }

    fn read_coef(&mut self, coef: &Coef, long: &FxHashMap<Poly, Expr>) -> Term {
        let numerator = coef.numerator();
        let mut term = match long.get(&numerator) {
            Some(nested) => nested.factors().iter().fold(Term::one(), |product, factor| {
                product.times(&if factor.leaf_count() > 100 {
                    self.plain(factor.clone())
                } else {
                    self.read(factor)
                })
            }),
            None if numerator.size() <= MAX_REFACTORED_TERMS || coef.has_radicals() => {
                self.read_poly(&numerator)
            }
            None => self.read_factors(coef),
        };
        for (factor, count) in coef.denominator() {
            term = term.times_power(&self.read_poly(factor), -(*count as i32));
        }
        let term = self.normal(term.scaled(coef.number()));
        if coef.has_radicals() { self.with_radicals_restored(term) } else { term }
    }

    /// The numerator, whose factors the coefficient may remember.
    fn read_factors(&mut self, coef: &Coef) -> Term {
        let whole = Fraction::new(Term::one(), self.read_poly_terms(&coef.numerator()));
        if !self.may_split(&whole.inside) {
            return whole.outside.times(&self.irreducible(whole.inside));
        }
        let factors =
            attempt(FACTORING_WORK, || coef.factors().1).unwrap_or_else(|| vec![(coef.numerator(), 1)]);
        factors.iter().filter(|factor| factor.1 > 0).fold(Term::one(), |product, (factor, count)| {
            let terms = self.read_poly_terms(factor);
            let Fraction { outside, inside } = Fraction::new(Term::one(), terms);
            product.times_power(&outside.times(&self.irreducible(inside)), *count as i32)
        })
    }

    fn read_poly(&mut self, poly: &Poly) -> Term {
        let terms = self.read_poly_terms(poly);
        if terms.len() <= MAX_OPEN_TERMS {
            self.add(terms)
        } else {
            self.factored(Fraction::new(Term::one(), terms))
        }
    }

    fn read_poly_terms(&mut self, poly: &Poly) -> Vec<Term> {
        let generators: Vec<(&Expr, Term)> = poly.generators().iter().map(|g| (g, self.read(g))).collect();
        let terms = poly.terms().map(|(number, powers)| {
            let mut known = generators.iter();
            self.reduce(powers.iter().fold(Term::from(number.to_rational()), |term, (generator, degree)| {
                let (_, value) = known.find(|known| known.0 == *generator).expect("powers are in order");
                term.times_power(value, *degree as i32)
            }))
        });
        terms.collect()
    }
}

/// Long numerators are independent of each other, so they are nested in parallel inside a pool.
fn nest_long_numerators(pieces: &[Piece], x: &Expr) -> FxHashMap<Poly, Expr> {
    let mut long: Vec<Poly> = pieces.iter().map(|piece| piece.coef.numerator()).collect();
    long.retain(|poly| poly.size() > MAX_OPEN_TERMS);
    let nested = parallel::map_charged(&long, |poly| {
        let mut workspace = Workspace::new(x);
        let term = workspace.read_poly(poly);
        workspace.write(&term)
    });
    long.into_iter().zip(nested).collect()
}
