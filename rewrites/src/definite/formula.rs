//! Formulas for definite integrals. They share their patterns with those for expressions.

use saturint_algebra::{Assumptions, Expr, Func};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::constants::canonical;
use saturint_syntax::infix;

use super::{Combination, Conclusion, Definite, PathPoint};
use crate::formula::{Clause, Invalid, Names, Pattern, instantiate};

type ReadFormula<'a> = &'a dyn Fn(&str) -> Result<Expr, Invalid>;

#[derive(Debug)]
pub(crate) struct DefiniteFormula {
    pub(crate) integral: Definite,
    pub(crate) result: Expr,
    pub(crate) valid: Vec<Clause>,
    pub(crate) names: Names,
    pattern: Pattern,
}

/// Reads `integrand, lower, upper`.
pub(crate) fn read_integral(text: &str, read: ReadFormula) -> Result<Definite, Invalid> {
    let bound = |text: &str| match text.trim() {
        "Infinity" => Ok(PathPoint::Infinity),
        "-Infinity" => Ok(PathPoint::MinusInfinity),
        finite => read(finite).map(PathPoint::At),
    };
    let [upper, lower, integrand] = Vec::from_iter(text.rsplitn(3, ','))[..] else {
        return Err(format!("`{text}` lacks its bounds: write it as `x^2, 0, 1`"));
    };
    Ok(Definite {
        integrand: read(integrand)?,
        var: Expr::symbol("x"),
        lower: bound(lower)?,
        upper: bound(upper)?,
    })
}

impl DefiniteFormula {
    pub fn compile(
        [integrand, result, valid]: [&str; 3],
        read: ReadFormula,
    ) -> Result<DefiniteFormula, Invalid> {
        let (integral, result, mut names) =
            (read_integral(integrand, read)?, read(result)?, Names::default());
        let pattern = Pattern::compile(&integral.integrand, &mut names)?;
        if let Some(constant) = names.0.iter().find(|name| name.as_symbol().is_none()) {
            return Err(format!(
                "`{}` must be a number, a letter, or a number times a letter",
                infix(constant)
            ));
        }
        let valid = Clause::read_all(valid, &names, read)?;
        let bounds = [&integral.lower, &integral.upper].map(super::bound_to_expr);
        if bounds.iter().flat_map(Expr::symbols).any(|name| name.as_symbol() != Some("Infinity")) {
            return Err("the bounds of a formula are numbers or infinite".into());
        }
        if let Some(unknown) = result.symbols().into_iter().find(|name| names.slot(name).is_none()) {
            return Err(format!("`{}` is not a constant of the integrand", infix(&unknown)));
        }
        if result.calls(Func::Int)
            || ["u", "v"].iter().any(|name| integral.integrand.contains(&Expr::symbol(name)))
        {
            return Err("a definite formula has a closed result, and neither `u` nor `v`".into());
        }
        Ok(DefiniteFormula { integral, result, valid, names, pattern })
    }

    pub fn apply(&self, integral: &Definite, judge: &Judge) -> Option<Conclusion> {
        let Definite { integrand, var, lower, upper } = integral;
        if (lower, upper) != (&self.integral.lower, &self.integral.upper) {
            return None;
        }
        self.pattern.matches(integrand, var, &vec![None; self.names.0.len()]).into_iter().find_map(
            |bindings| {
                let values: Vec<Expr> = bindings.into_iter().collect::<Option<_>>()?;
                let filled =
                    |formula: &Expr| instantiate(formula, &self.names, &values, var, &Assumptions::NONE);
                let is_valid = self.valid.iter().all(|clause| judge.holds(&clause.at(&filled)));
                is_valid.then(|| Combination::closed(canonical(&filled(&self.result), judge)).into())
            },
        )
    }
}
