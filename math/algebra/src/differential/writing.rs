//! From a tower back to expressions.

use super::circular::SineAndCosine;
use super::reduction::Liouville;
use super::residues::{Conjugates, OverRoots};
use super::tower::{Extension, ExtensionKind, Tower};
use crate::{Coef, Expr, Func, Poly};

fn shorter(a: Expr, b: Expr) -> Expr {
    std::cmp::min_by_key(a, b, Expr::leaf_count)
}

impl Liouville {
    /// The antiderivative. What is left stands in it as `Int`, and as `Subst` of an `Int`.
    pub fn to_expr(&self) -> Expr {
        let (tower, parts) = (&self.tower, &self.parts);
        let left = parts.remainders.iter().map(|remainder| tower.integral(tower.write(&remainder.value)));
        let mut logarithms = parts.logarithms.plain.clone();
        let elements = [&parts.elements[..], &[tower.take_own_logarithms(&mut logarithms)]].concat();
        let terms = [self.write_sum(elements), tower.write_logarithms(&logarithms)]
            .into_iter()
            .chain(parts.logarithms.conjugates.iter().map(|conjugates| tower.write_conjugates(conjugates)))
            .chain(parts.logarithms.root_sums.iter().map(|sum| tower.write_root_sum(sum)))
            .chain(parts.substitutions.iter().cloned());
        Expr::sum(terms.chain(left))
    }

    /// Over one denominator, or term by term.
    fn write_sum(&self, mut terms: Vec<Coef>) -> Expr {
        let tower = &self.tower;
        terms.retain(|term| tower.varies(term));
        let whole = Coef::sum(&terms);
        let apart = (terms.len() > 1).then(|| Expr::sum(terms.iter().map(|term| tower.write(term))));
        let irrational = self.parts.irrational_denominator.iter().filter_map(|(height, denominator)| {
            Some(tower.write(&tower.extensions[*height].over(&whole, denominator)?))
        });
        apart.into_iter().chain(irrational).fold(tower.write(&whole), shorter)
    }
}

impl Tower {
    fn meaning(&self, symbol: &Expr) -> Option<&Expr> {
        self.meanings.iter().find(|(own, _)| own == symbol).map(|(_, meaning)| meaning)
    }

    fn with_functions(&self, expr: &Expr) -> Expr {
        expr.replace(&mut |part| part.as_symbol().and_then(|_| self.meaning(part).cloned()))
    }

    /// Makes the symbol of each offset stand for its whole function.
    fn without_offsets(&self, value: &Coef) -> Coef {
        self.offsets.iter().rev().fold(value.clone(), |value, offset| {
            value.substitute(&offset.symbol, &(Coef::from(&offset.symbol) - &offset.element))
        })
    }

    /// An element, with no search for a short form.
    pub fn plain(&self, value: &Coef) -> Expr {
        self.with_functions(&self.without_offsets(value).to_expr())
    }

    /// Whether an element is constant, and not just locally so.
    pub fn is_fixed(&self, value: &Coef) -> bool {
        value
            .generators()
            .iter()
            .all(|generator| *generator != self.variables[0] && self.meaning(generator).is_none())
    }

    fn integral(&self, integrand: Expr) -> Expr {
        Expr::call(Func::Int, vec![integrand, self.variables[0].clone()])
    }

    /// A multiple of an integral that is taken at an element.
    pub fn substitution(&self, factor: &Expr, integrand: Expr, at: &Coef) -> Expr {
        let (integral, var, at) = (self.integral(integrand), self.variables[0].clone(), self.write(at));
        factor * if at == var { integral } else { Expr::call(Func::Subst, vec![integral, var, at]) }
    }

    /// Writes each tangent in the way that makes the whole shortest.
    fn best_in_circles<T>(
        &self,
        start: T,
        convert: impl Fn(&SineAndCosine, &T) -> T,
        write: impl Fn(&T) -> Expr,
    ) -> Expr {
        let mut best = (write(&start), start);
        for tangent in self.extensions.iter().filter(|extension| extension.growth == ExtensionKind::Tangent) {
            let call = self.meaning(&tangent.symbol).and_then(Expr::as_unary);
            let Some((Func::Tan, angle)) = call else { continue };
            let others = SineAndCosine::both(tangent, angle).map(|circle| convert(&circle, &best.1));
            for other in others {
                best = std::cmp::min_by_key(best, (write(&other), other), |form| form.0.leaf_count());
            }
        }
        best.0
    }

    fn write(&self, value: &Coef) -> Expr {
        let write = |value: &Coef| self.with_functions(&value.to_factored_expr());
        self.best_in_circles(self.without_offsets(value), |circle, value| circle.rational(value), write)
    }

    /// Takes out multiples of the logarithms that the integrand has, as long as that leaves fewer new ones.
    fn take_own_logarithms(&self, terms: &mut Vec<(Coef, Poly)>) -> Coef {
        let mut taken = Vec::new();
        for known in self.exponents.iter().rev() {
            let is_exponential =
                |e: &Extension| e.growth == ExtensionKind::Exponential && known.exponential == e.element();

            if terms.is_empty() || self.extensions.iter().any(is_exponential) {
                continue;
            }
            let mut factors = known.exponential.factors().1;
            factors.retain(|(factor, _)| self.top_of(factor).is_some());
            let share = |(factor, count): &(Poly, i64)| {
                Some(&terms.iter().find(|t| t.1 == *factor)?.0 / Coef::int(*count))
            };
            let Some(multiple) = factors.last().and_then(share) else { continue };
            let mut rest = terms.clone();
            for (factor, count) in factors {
                let own = rest
                    .iter()
                    .position(|term| term.1 == factor)
                    .map_or(Coef::zero(), |at| rest.remove(at).0);
                rest.extend(
                    Some((own - &multiple * Coef::int(count), factor)).filter(|term| !term.0.is_zero()),
                );
            }
            if rest.len() < terms.len() {
                *terms = rest;
                taken.push(multiple * &known.value);
            }
        }
        Coef::sum(taken)
    }

    fn write_logarithms(&self, terms: &[(Coef, Poly)]) -> Expr {
        let write = |terms: &Vec<(Coef, Poly)>| {
            Expr::sum(terms.iter().map(|(multiple, argument)| {
                let argument = self.plain(&argument.clone().into());
                self.plain(multiple) * argument.apply(Func::Log)
            }))
        };
        self.best_in_circles(terms.to_vec(), |circle, terms| circle.logarithms(terms), write)
    }

    /// 2 √d artanh(√d z), or the same of the reciprocal, which has the same derivative.
    fn write_conjugates(&self, Conjugates { square, ratio }: &Conjugates) -> Expr {
        if !self.varies(ratio) {
            return Expr::zero();
        }
        let (func, sign) = if square.has_minus() { (Func::ArcTan, -1) } else { (Func::ArcTanh, 1) };
        let size = square * Coef::int(sign);
        let root = if self.is_fixed(&size) { size.any_root(2).to_expr() } else { self.plain(&size).sqrt() };
        let write = |z: Coef| {
            let (direct, inverse) = (&root * self.write(&z), self.write(&z.recip()) / &root);
            shorter(inverse.apply(func), direct.apply(func) * Expr::int(sign))
        };
        // By the addition theorem, a constant term can move any constant value of z to zero.
        let limits = self.limits(ratio).into_iter().filter(|c| c.as_rational().is_some() && !c.is_zero());
        let limits = limits.filter(|c| !(square * c * c).is_one());
        let turned = limits.map(|c| write((ratio - &c) / (Coef::one() - square * c * ratio)));
        Expr::int(2) * &root * turned.fold(write(ratio.clone()), shorter)
    }

    fn write_root_sum(&self, OverRoots { roots, argument }: &OverRoots) -> Expr {
        let [roots, argument] = [&roots.primitive().1, argument]
            .map(|poly| Vec::from_iter(poly.coefs().iter().map(|coef| self.plain(coef))));
        let root = Expr::root_name(|name| roots.iter().chain(&argument).all(|coef| coef.is_free_of(name)));
        let at_root = |coefs: &[Expr]| Expr::sum(coefs.iter().zip(0..).map(|(coef, k)| coef * root.powi(k)));
        let function = |body: Expr| Expr::call(Func::Function, vec![root.clone(), body]);
        let term = &root * at_root(&argument).apply(Func::Log);
        Expr::call(Func::RootSum, vec![function(at_root(&roots)), function(term)])
    }
}
