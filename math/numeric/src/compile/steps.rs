//! Functions with steps, and conditions, whose values are 1 and 0. Slopes are those for a real variable.

use saturint_algebra::Func::{self, *};
use saturint_algebra::{Expr, Node};

use super::{Compiler, Evaluable};
use crate::dual::Dual;
use crate::iterative::Routine;
use crate::stepwise::Stepwise;
use crate::tape::Value;

pub fn is_stepwise(func: Func) -> bool {
    (Abs..=Integers).contains(&func)
}

fn apply(operation: Stepwise, z: Value) -> Value {
    z.tape.call(Routine::Stepwise(operation), &[z])
}

fn choose<'t>(pieces: &[Dual<'t>]) -> Dual<'t> {
    let tape = pieces[0].value.tape;
    let values = Vec::from_iter(pieces.iter().map(|piece| piece.value));
    let slope = |(index, piece): (usize, &Dual<'t>)| if index % 2 == 0 { piece.slope } else { piece.value };
    let slope = match pieces.iter().all(|piece| piece.slope.is_zero()) {
        true => tape.zero(),
        false => tape.call(Routine::Select, &Vec::from_iter(pieces.iter().enumerate().map(slope))),
    };
    Dual { value: tape.call(Routine::Select, &values), slope }
}

fn real_part(z: Dual) -> Dual {
    let slope = if z.slope.is_zero() { z.slope } else { apply(Stepwise::RealPart, z.slope) };
    Dual { value: apply(Stepwise::RealPart, z.value), slope }
}

/// |z|′ = |z| Re(z′/z)
fn magnitude(z: Dual) -> Dual {
    let value = apply(Stepwise::Magnitude, z.value);
    Dual { value, slope: value * real_part(z.chain(value, || z.value.recip())).slope }
}

/// The direction of a complex z turns by Im(z′/z).
fn direction(z: Dual) -> Dual {
    let (value, rate) = (apply(Stepwise::Direction, z.value), z.chain(z.value, || z.value.recip()));
    Dual { value, slope: value * (rate.slope - real_part(rate).slope) }
}

impl<'t> Compiler<'t> {
    pub fn stepwise(&mut self, func: Func, arguments: &'t [Expr]) -> Evaluable<Dual<'t>> {
        let (tape, one) = (self.tape, self.tape.one());
        let floor = |z| apply(Stepwise::WholePart, z);
        let (is_positive, is_zero) = (|z| apply(Stepwise::IsPositive, z), |z| apply(Stepwise::IsZero, z));
        if let (Element, [member, set]) = (func, arguments) {
            let z = self.compile(member)?;
            let real = real_part(z).value;
            let nearest = if matches!(set.node(), Node::Call(Integers, _)) { floor(real) } else { real };
            return Ok(Dual::constant(is_zero(z.value - nearest)));
        }
        let duals = arguments.iter().map(|argument| self.compile(argument)).collect::<Evaluable<Vec<_>>>()?;
        let values = Vec::from_iter(duals.iter().map(|dual| dual.value));
        let stair = match (func, values.as_slice()) {
            (Floor, &[z]) => floor(z),
            (Ceiling, &[z]) => -floor(-z),
            (UnitStep, &[z]) => one - is_positive(-z),
            (HeavisideTheta, &[z]) => is_positive(z) + tape.half() * is_zero(z),
            (DiracDelta, &[z]) => tape.call(Routine::Select, &[tape.zero().recip(), is_zero(z), tape.zero()]),
            (Less, &[a, b]) | (Greater, &[b, a]) => is_positive(b - a),
            (LessEqual, &[a, b]) | (GreaterEqual, &[b, a]) => is_positive(b - a) + is_zero(b - a),
            (Equal, &[a, b]) => is_zero(a - b),
            (Unequal, &[a, b]) => one - is_zero(a - b),
            (Not, &[condition]) => one - condition,
            (And, _) => values.iter().fold(one, |all, &condition| all * condition),
            (Or, _) => one - values.iter().fold(one, |none, &condition| none * (one - condition)),
            _ => return self.sloping(func, &duals),
        };
        Ok(Dual::constant(stair))
    }

    fn sloping(&self, func: Func, duals: &[Dual<'t>]) -> Evaluable<Dual<'t>> {
        Ok(match (func, duals) {
            (Abs, &[z]) => magnitude(z),
            (Sign, &[z]) => direction(z),
            (Re, &[z]) => real_part(z),
            (Im, &[z]) => real_part(z.times(Dual::constant(-self.tape.i()))),
            (Mod, &[z, m]) => z.plus(m.times(Dual::constant(-apply(Stepwise::WholePart, z.value / m.value)))),
            (Surd, &[z, n]) if n.slope.is_zero() => {
                let root = self.power_value(magnitude(z).value, n.value.recip());
                let value = direction(z).value * root;
                z.chain(value, || value / (n.value * z.value))
            }
            (Min | Max, &[first, ref others @ ..]) => others.iter().fold(first, |best, &other| {
                let lead = if func == Max { other.value - best.value } else { best.value - other.value };
                choose(&[other, Dual::constant(apply(Stepwise::IsPositive, lead)), best])
            }),
            (Piecewise, [_, ..]) => choose(duals),
            _ => return Err(format!("{} has no numeric value here", func.name())),
        })
    }
}
