//! Calls that take true values, with the derivatives that the table of functions states.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use saturint_algebra::budget::Budget;
use saturint_algebra::{Constant, Expr, Func};

use super::{Compiler, Evaluable};
use crate::dual::Dual;
use crate::iterative::Routine;
use crate::tape::Value;

/// The functions for which the check of derivatives has no stand-ins, since they obey too many relations.
pub fn has_no_stand_in(func: Func) -> bool {
    (Func::Zeta..=Func::JacobiP).contains(&func)
}

/// Symbols for the arguments of such a function, and its derivative in the last of them.
fn derivative_formula(func: Func, count: usize) -> Option<&'static (Vec<Expr>, Expr)> {
    type Formulas = FxHashMap<(Func, usize), (Vec<Expr>, Expr)>;
    static FORMULAS: LazyLock<Formulas> = LazyLock::new(|| {
        let funcs = Func::ALL.iter().copied().filter(|func| has_no_stand_in(*func));
        let formula = |(func, count): (Func, usize)| {
            let symbols = Vec::from_iter((0..count).map(|index| Expr::symbol(&format!("#{index}"))));
            let derivative = Expr::call(func, symbols.clone()).derivative(symbols.last()?)?;
            Some(((func, count), (symbols, derivative)))
        };
        let calls = funcs.flat_map(|func| func.arity().map(move |count| (func, count)));
        // The first use must cost no more work than the others.
        Budget::UNLIMITED.run(|| calls.filter_map(formula).collect()).0.unwrap_or_default()
    });
    FORMULAS.get(&(func, count))
}

impl<'t> Compiler<'t> {
    pub fn true_call(&mut self, func: Func, arguments: &'t [Expr]) -> Evaluable<Dual<'t>> {
        let tape = self.tape;
        let (mut values, flat) = match (func, arguments) {
            (Func::HypergeometricPFQ, [upper, lower, z]) => (
                vec![tape.int(upper.children().count() as i64)],
                Vec::from_iter(upper.children().chain(lower.children()).chain([z])),
            ),
            _ if crate::functions::is_known(func) => (Vec::new(), Vec::from_iter(arguments)),
            _ => return Err(format!("{} has no numeric value", func.name())),
        };
        let duals = flat.into_iter().map(|argument| self.compile(argument)).collect::<Evaluable<Vec<_>>>()?;
        values.extend(duals.iter().map(|dual| dual.value));
        let routine = if func == Func::ProductLog { Routine::ProductLog } else { Routine::Function(func) };
        let value = tape.call(routine, &values);
        let Some(moving) = duals.iter().position(|dual| !dual.slope.is_zero()) else {
            return Ok(Dual::constant(value));
        };
        let (symbols, derivative) = derivative_formula(func, duals.len())
            .filter(|_| moving == duals.len() - 1)
            .ok_or_else(|| format!("the derivative of {} in this argument is unknown", func.name()))?;
        let bindings = symbols.iter().zip(values.into_iter().map(Dual::constant));
        let derivative = self.with_bindings(bindings, derivative)?.value;
        Ok(duals[moving].chain(value, || derivative))
    }

    /// γ = -ψ(1), and Catalan's constant is (ζ(2, 1/4) - π²)/8.
    pub fn true_constant(&self, constant: Constant) -> Value<'t> {
        let tape = self.tape;
        match constant {
            Constant::EulerGamma => {
                -tape.call(Routine::Function(Func::PolyGamma), &[tape.zero(), tape.one()])
            }
            _ => {
                let zeta = tape.call(Routine::Function(Func::Zeta), &[tape.int(2), tape.half().powi(2)]);
                (zeta - tape.pi().powi(2)) * tape.half().powi(3)
            }
        }
    }
}
