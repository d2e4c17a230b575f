//! Formulas over products of powers.
//!
//! A formula is stated for principal powers of the pattern's bases. The integrand that it meets has
//! the same exponents but perhaps other radicals, such as (b csc u)^(-m) for t^m. Their quotient is
//! locally constant, and multiplies the result.

use std::cell::OnceCell;

use saturint_algebra::{Assumptions, Coef, Expr, Func, Node, UPoly};
use saturint_syntax::infix;

use super::powers_pattern::{Bases, FactorPattern, Match, PowersPattern, coefficients};
use super::scalar::Scalar;
use super::{Guard, Halves, Invalid, Names};
use crate::integrand::powers::View;
use crate::integrand::step::holds_integral;
use crate::roots::any_root_of;
use crate::{Multiplier, Powers, Step};

/// The left side of a formula.
#[derive(Debug)]
pub(crate) struct PowersSide {
    /// The integral is taken with respect to x, on the sine plane, rather than to t.
    on_plane: bool,
    pattern: PowersPattern,
}

#[derive(Debug)]
pub(crate) struct PowersFormula {
    left: PowersSide,
    /// The result names `y`, the integrand's own square root.
    uses_root: bool,
    /// The result takes a root of a base, which should then be positive where the integrand is real.
    is_signed: bool,
    terms: Vec<(Scalar, ResultTerm)>,
}

#[derive(Debug)]
enum ResultTerm {
    Closed(Template),
    /// The closed term of a recurrence: the integrand's own factors, shifted, times `w` or 1.
    Multiple {
        shifts: Vec<Scalar>,
        with_w: bool,
    },
    /// How far the exponent of each base of the pattern shifts, and the coefficients of P.
    Integral(Vec<Scalar>, Vec<Scalar>),
}

#[derive(Debug)]
enum Template {
    Scalar(Scalar),
    Polynomial(Vec<Scalar>),
    /// An index into [`VARIABLES`].
    Variable(usize),
    Compound(Expr, Vec<Template>),
}

const VARIABLES: [&str; 4] = ["t", "w", "x", "y"];

fn varies(expr: &Expr) -> bool {
    expr.any(&mut |part| part.as_symbol().is_some_and(|name| VARIABLES.contains(&name)))
        || holds_integral(expr)
}

impl Template {
    fn compile(expr: &Expr, names: &Names) -> Result<Template, Invalid> {
        if !varies(expr) {
            return Scalar::compile(expr, names).map(Template::Scalar);
        }
        if let Some(index) = VARIABLES.iter().position(|name| expr.as_symbol() == Some(name)) {
            return Ok(Template::Variable(index));
        }
        match coefficients(expr, &Expr::symbol("t"))
            .filter(|coefs| expr.terms().len() > 1 && !coefs.iter().any(varies))
        {
            Some(coefs) => scalars(&coefs, names).map(Template::Polynomial),
            None => {
                let children = expr.children().map(|child| Template::compile(child, names));
                Ok(Template::Compound(expr.clone(), children.collect::<Result<_, _>>()?))
            }
        }
    }

    fn instantiate(&self, values: &[Coef], variables: &[Expr; 4], assumptions: &Assumptions) -> Expr {
        match self {
            Template::Scalar(scalar) => scalar.evaluate(values, assumptions).to_factored_expr(),
            Template::Polynomial(coefs) => polynomial(coefs, values, assumptions).to_expr(&variables[0]),
            Template::Variable(index) => variables[*index].clone(),
            Template::Compound(shell, children) if matches!(shell.as_unary(), Some((Func::AnyRoot, _))) => {
                let square = children[0].instantiate(values, variables, assumptions);
                any_root_of(&square, 2, &variables[2], assumptions)
            }
            Template::Compound(shell, children) => {
                let mut children = children.iter();
                shell.map_children(|own| {
                    children.next().map_or(own.clone(), |c| c.instantiate(values, variables, assumptions))
                })
            }
        }
    }
}

fn scalars(exprs: &[Expr], names: &Names) -> Result<Vec<Scalar>, Invalid> {
    exprs.iter().map(|expr| Scalar::compile(expr, names)).collect()
}

fn polynomial(coefs: &[Scalar], values: &[Coef], assumptions: &Assumptions) -> UPoly {
    UPoly::new(coefs.iter().map(|coef| coef.evaluate(values, assumptions)).collect())
}

impl ResultTerm {
    fn compile(term: &Expr, pattern: &PowersPattern, names: &Names) -> Result<ResultTerm, Invalid> {
        let (body, is_integral) = match term.node() {
            Node::Call(Func::Int, arguments) => (&arguments[0], true),
            _ if holds_integral(term) => {
                return Err(format!("`{}` is not one Int[…]", infix(term)));
            }
            _ => (term, false),
        };
        let shift = |factor: &FactorPattern| {
            let same = body.factors().iter().find(|own| *own.base() == factor.base);
            same.map_or(&Expr::zero(), Expr::exponent) - &factor.written_exponent
        };
        let shifts: Vec<Expr> = pattern.factors.iter().map(shift).collect();
        let is_other = |own: &&Expr| pattern.factors.iter().all(|factor| factor.base != *own.base());
        let rest = Expr::product(body.factors().iter().filter(is_other).cloned());
        if is_integral {
            let poly = coefficients(&rest, &Expr::symbol("t"))
                .ok_or_else(|| format!("`{}` is not a polynomial in t", infix(&rest)))?;
            return Ok(ResultTerm::Integral(scalars(&shifts, names)?, scalars(&poly, names)?));
        }
        let with_w = rest.as_symbol() == Some("w");
        if (with_w || rest.is_one()) && shifts.iter().all(|shift| shift.as_integer().is_some()) {
            return Ok(ResultTerm::Multiple { shifts: scalars(&shifts, names)?, with_w });
        }
        Template::compile(term, names).map(ResultTerm::Closed)
    }
}

impl PowersSide {
    pub fn compile(integrand: &Expr, on_plane: bool) -> Result<(PowersSide, Names), Invalid> {
        let t = Expr::symbol("t");
        let mut names = Names(if on_plane { vec![Expr::symbol("k"), Expr::symbol("d")] } else { Vec::new() });
        let pattern = PowersPattern::compile(integrand, &t, &mut names)?;
        Ok((PowersSide { on_plane, pattern }, names))
    }

    /// The values that any match has, if there can be one.
    pub fn forced_exponents(&self, powers: &Powers) -> Option<Halves> {
        if powers.poly().degree() > self.pattern.degree() {
            return None;
        }
        self.pattern.forced_exponents(self.view(powers)?)
    }

    fn view<'a>(&self, powers: &'a Powers) -> Option<&'a View> {
        let view = if self.on_plane { powers.plane()? } else { powers.in_own_kernel() };
        (view.factors.len() <= Bases::BITS as usize).then_some(view)
    }
}

impl PowersFormula {
    pub fn compile(
        integrand: &Expr,
        result: &Expr,
        on_plane: bool,
    ) -> Result<(PowersFormula, Names), Invalid> {
        let (left, names) = PowersSide::compile(integrand, on_plane)?;
        let compile_term = |term: &Expr| {
            let (varying, constant): (Vec<_>, Vec<_>) = term.factors().iter().cloned().partition(varies);
            let (scalar, varying) =
                (Scalar::compile(&Expr::product(constant), &names)?, Expr::product(varying));
            Ok((scalar, ResultTerm::compile(&varying, &left.pattern, &names)?))
        };
        let terms = result.terms().iter().map(compile_term).collect::<Result<_, Invalid>>()?;
        let uses_root = result.contains(&Expr::symbol("y"));
        let is_signed =
            result.any(&mut |part| matches!(part.as_unary(), Some((Func::AnyRoot, z)) if varies(z)));
        Ok((PowersFormula { left, uses_root, is_signed, terms }, names))
    }

    pub fn apply(&self, powers: &Powers, assumptions: &Assumptions, admits: Guard) -> Vec<Step> {
        let Some(view) = self.left.view(powers) else { return Vec::new() };
        let scaling = |factor: &FactorPattern, bases: &[&UPoly], exponent: &Coef| match bases {
            _ if factor.is_scaled_kernel() => radicand_constant(powers),
            _ if self.uses_root && *exponent == Coef::ratio(-1, 2) => {
                Some(powers.frame().share_of_square(bases, assumptions))
            }
            [base] if self.is_signed && factor.has_only_letters() => {
                Some(powers.frame().written_sign(base, assumptions))
            }
            _ => Some(Coef::one()),
        };
        let matches = self.left.pattern.matches(view, powers.poly(), &scaling, admits);
        matches.iter().filter_map(|found| self.step(powers, view, found, assumptions)).collect()
    }

    fn step(&self, powers: &Powers, view: &View, found: &Match, assumptions: &Assumptions) -> Option<Step> {
        let values = &found.values;
        let own = OnceCell::new();
        self.terms.iter().try_fold(Step::default(), |step, (scalar, term)| {
            let coef = scalar.evaluate(values, assumptions) * &found.constant;
            Some(match term {
                _ if coef.is_zero() => step,
                ResultTerm::Closed(body) => {
                    let (variables, factor) =
                        own.get_or_init(|| self.variables_and_factor(powers, view, found));
                    step.closed(
                        Multiplier { coef, factor: factor.clone() },
                        body.instantiate(values, variables, assumptions),
                    )
                }
                ResultTerm::Multiple { shifts, with_w } => {
                    let (scale, shifts) = found.shifts(shifts, assumptions)?;
                    let mut factors = vec![powers.weight()];
                    factors.extend(
                        shifts
                            .iter()
                            .filter(|(_, shift)| *shift != 0)
                            .map(|(base, shift)| powers.frame().at(base).powi(*shift)),
                    );
                    if let Some(plane) = &view.plane {
                        factors.extend(
                            [powers.kernel().slope.clone()]
                                .into_iter()
                                .chain(with_w.then(|| plane.w.clone())),
                        );
                    }
                    step.closed(coef * scale, Expr::product(factors))
                }
                ResultTerm::Integral(shifts, poly) => {
                    let (scale, shifts) = found.shifts(shifts, assumptions)?;
                    step.plus(
                        powers
                            .shifted(&shifts, polynomial(poly, values, assumptions))
                            .scaled(&(coef * scale).into()),
                    )
                }
            })
        })
    }

    /// The values of t, w, x and y, and the quotient of the integrand by the pattern.
    fn variables_and_factor(&self, powers: &Powers, view: &View, found: &Match) -> ([Expr; 4], Expr) {
        let (frame, kernel) = (powers.frame(), powers.kernel());
        let mut factors = vec![powers.weight()];
        factors.extend(self.left.on_plane.then(|| kernel.slope.clone()));
        factors.extend(found.absorbed.iter().map(|(base, power)| kernel.at(base).powi(-power)));
        let mut y = Expr::one();
        for assignment in &found.assignments {
            let base = assignment
                .bases
                .iter()
                .fold(UPoly::constant(assignment.scale.clone()), |product, base| product * *base);
            let inverse = base.to_expr(&kernel.t).pow(&(-&assignment.exponent).to_expr());
            match self.uses_root && assignment.exponent == Coef::ratio(-1, 2) {
                true => y = y * inverse,
                false => factors.push(inverse),
            }
        }
        if !y.is_one() && frame.power_of_unit_scale(-2).is_some() {
            y = powers.radicals().recip();
        }
        factors.push(y.clone());
        let w = view.plane.as_ref().map_or(Expr::one(), |plane| plane.w.clone());
        ([kernel.t.clone(), w, kernel.var.clone(), y], Expr::product(factors))
    }
}

/// The constant b of a radical (b t)^n, if the integrand has one.
fn radicand_constant(powers: &Powers) -> Option<Coef> {
    let kernel = powers.kernel();
    let mut split =
        powers.frame().unit.factors().iter().map(|factor| factor.base().split_constant(&kernel.var));
    split
        .find(|(constant, rest)| *rest == kernel.t && !constant.is_one())
        .map(|(constant, _)| Coef::from(&constant))
}
