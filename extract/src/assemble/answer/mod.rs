//! What holds for an antiderivative only: it may change by whatever is locally constant.

mod inverses;
mod logs;
mod radicals;

use std::rc::Rc;

use logs::Logarithm;
use rustc_hash::FxHashMap;
use saturint_algebra::budget::attempt;
use saturint_algebra::{Coef, Expr, Func, Node, Poly};
use saturint_analysis::line::Line;
use saturint_rewrites::parallel;

use crate::assemble::atoms::Fraction;
use crate::assemble::pieces::Piece;
use crate::assemble::simplifier::Simplifier;
use crate::assemble::term::Term;
use crate::assemble::tuning::{FACTORING_WORK, MAX_OPEN_TERMS, MAX_REFACTORED_TERMS, MAX_REREAD_LEAVES};

/// The terms of an antiderivative, with the logarithms that may change by constants kept apart.
#[derive(Default)]
struct Antiderivative {
    terms: Vec<Term>,
    logarithms: Vec<Logarithm>,
}

/// Turns the pieces of an antiderivative into one expression.
pub struct Composer {
    simplifier: Simplifier,
    coefficients: FxHashMap<Coef, Term>,
    /// For an inverse tangent, its form without false poles, if it has such poles and such a form.
    unwound: FxHashMap<Expr, Option<Expr>>,
}

stands_on!(Composer, simplifier: Simplifier);

impl Composer {
    pub fn new(x: &Expr, line: Option<Rc<Line>>) -> Composer {
        Composer {
            simplifier: Simplifier::new(x, line),
            coefficients: FxHashMap::default(),
            unwound: FxHashMap::default(),
        }
    }

    pub fn compose(&mut self, pieces: &[Piece]) -> Expr {
        let long = nest_long_numerators(pieces, &self.x);
        let mut sum = Antiderivative::default();
        let mut units = vec![Term::one()];
        for piece in pieces {
            let factor = self.read(&piece.factor);
            units.push(self.separate(&factor).0);
            if !self.coefficients.contains_key(&piece.coef) {
                let term = self.read_coef(&piece.coef, &long);
                self.coefficients.insert(piece.coef.clone(), term);
            }
            let weight = self.coefficients[&piece.coef].times(&factor);
            self.read_body(&weight, &piece.body, &mut sum);
        }
        sum.terms.extend(self.smallest_logarithms(sum.logarithms));
        units.dedup();
        self.smallest_modulo(sum.terms, units)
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
                product.times(&if factor.leaf_count() > MAX_REREAD_LEAVES {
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
        let mut composer = Composer::new(x, None);
        let term = composer.read_poly(poly);
        composer.write(&term)
    });
    long.into_iter().zip(nested).collect()
}
