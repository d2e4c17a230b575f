//! Writes the value and the derivative of an expression to a tape, by the chain rule.

mod steps;
pub mod true_values;

use rustc_hash::FxHashMap;
use saturint_algebra::budget::spend;
use saturint_algebra::{Constant, Expr, Func, Node, Rational};
use saturint_syntax::infix;

use crate::dual::Dual;
use crate::elementary;
use crate::float::Complex;
use crate::iterative::Routine;
use crate::machine::Machine;
use crate::tape::{Op, Stage, Tape, Value};

const MAX_DEGREE: usize = 100;
const MAX_STEPS: usize = 2_000_000;

/// The error says what cannot be evaluated.
pub type Evaluable<T> = Result<T, String>;

/// Which values special functions take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Values {
    StandIns,
    /// Those of their series, where these converge quickly.
    Series,
    True,
}

pub struct Compiler<'t> {
    pub tape: &'t Tape,
    /// The free symbols, by the index of their `Op::Parameter`.
    pub parameters: Vec<&'t Expr>,
    /// The rate at which the first linear argument of a circular function turns.
    pub frequency: Option<Value<'t>>,
    pub values: Values,
    /// Whether Γ(z) takes its true value, as it must beside the series of a function that takes its own.
    pub has_true_gamma: bool,
    pub differentiates: bool,
    /// The variables of integration, innermost last.
    variables: Vec<&'t Expr>,
    bindings: Vec<(&'t Expr, Dual<'t>)>,
    known: FxHashMap<&'t Expr, Dual<'t>>,
}

impl<'t> Compiler<'t> {
    pub fn new(tape: &'t Tape, var: Option<&'t Expr>) -> Self {
        let binding = var.map(|var| (var, Dual { value: tape.push(Op::Variable), slope: tape.one() }));
        Compiler {
            tape,
            parameters: Vec::new(),
            frequency: None,
            values: Values::StandIns,
            has_true_gamma: false,
            differentiates: var.is_some(),
            variables: var.into_iter().collect(),
            bindings: binding.into_iter().collect(),
            known: FxHashMap::with_capacity_and_hasher(100, Default::default()),
        }
    }

    pub fn compile(&mut self, expr: &'t Expr) -> Evaluable<Dual<'t>> {
        let dual = match (expr.node(), self.known.get(expr)) {
            (_, Some(dual)) => *dual,
            (Node::Number(number), _) => return Ok(Dual::constant(self.tape.number(number))),
            _ => {
                spend(2);
                let dual = self.compound(expr)?;
                self.known.insert(expr, dual);
                dual
            }
        };
        Ok(if self.differentiates { dual } else { Dual::constant(dual.value) })
    }

    fn compound(&mut self, expr: &'t Expr) -> Evaluable<Dual<'t>> {
        let tape = self.tape;
        Ok(match expr.node() {
            Node::Number(number) => Dual::constant(tape.number(number)),
            Node::Constant(Constant::Decimal(decimal)) => Dual::constant(tape.number(&decimal.value())),
            Node::Constant(Constant::I) => Dual::constant(tape.i()),
            Node::Constant(Constant::Pi) => Dual::constant(tape.pi()),
            Node::Constant(Constant::E) => Dual::constant(tape.one().exp()),
            Node::Constant(Constant::EulerGamma) if self.values != Values::True => {
                Dual::constant(self.euler_gamma())
            }
            Node::Constant(constant) => Dual::constant(self.true_constant(*constant)),
            Node::Symbol(_) => match self.bindings.iter().rfind(|binding| binding.0 == expr) {
                Some(binding) => binding.1,
                None => Dual::constant(self.parameter(expr)),
            },
            Node::Sum(terms) => self.fold(terms, tape.zero(), Dual::plus)?,
            Node::Product(factors) => self.fold(factors, tape.one(), Dual::times)?,
            Node::Power(base, exponent) => self.power(base, exponent)?,
            Node::Call(func, arguments) => self.call(expr, *func, arguments)?,
        })
    }

    fn parameter(&mut self, name: &'t Expr) -> Value<'t> {
        let index = self.parameters.iter().position(|known| *known == name).unwrap_or_else(|| {
            self.parameters.push(name);
            self.parameters.len() - 1
        });
        self.tape.shared(Op::Parameter(index as u32))
    }

    /// Combines the parts that are free of the variable first, so that no point repeats that work.
    fn fold(
        &mut self,
        parts: &'t [Expr],
        unit: Value<'t>,
        combine: impl Fn(Dual<'t>, Dual<'t>) -> Dual<'t>,
    ) -> Evaluable<Dual<'t>> {
        let mut groups = [Dual::constant(unit); 2];
        for part in parts {
            let dual = self.compile(part)?;
            let group = &mut groups[usize::from(dual.value.stage() == Stage::PerPoint)];
            *group = combine(*group, dual);
        }
        Ok(combine(groups[0], groups[1]))
    }

    fn power(&mut self, base: &'t Expr, exponent: &'t Expr) -> Evaluable<Dual<'t>> {
        let n = self.compile(exponent)?;
        if base.is_constant(Constant::E) {
            let value = n.value.exp();
            return Ok(n.chain(value, || value));
        }
        let z = self.compile(base)?;
        let value = match exponent.as_number().and_then(Rational::to_small) {
            Some((whole, 1)) => return Ok(z.chain(z.value.powi(whole), || n.value * z.value.powi(whole - 1))),
            Some((numerator, 2)) => z.value.sqrt().powi(numerator),
            Some((numerator, 4)) => z.value.sqrt().sqrt().powi(numerator),
            _ => self.power_value(z.value, n.value),
        };
        let by_base = z.chain(value, || n.value * value / z.value).slope;
        Ok(Dual { value, slope: by_base + n.chain(value, || value * z.value.log()).slope })
    }

    pub fn power_value(&self, base: Value<'t>, exponent: Value<'t>) -> Value<'t> {
        if self.values == Values::True {
            self.tape.call(Routine::Power, &[base, exponent])
        } else {
            base.pow(exponent)
        }
    }

    fn call(&mut self, expr: &'t Expr, func: Func, arguments: &'t [Expr]) -> Evaluable<Dual<'t>> {
        let is_true = self.values == Values::True;
        match (func, arguments) {
            _ if steps::is_stepwise(func) => self.stepwise(func, arguments),
            _ if is_true && func.is_inverse_trigonometric() => self.true_call(func, arguments),
            (_, [argument]) if func.is_elementary() => {
                let z = self.compile(argument)?;
                if func.is_circular() && !z.slope.is_zero() && z.slope.stage() != Stage::PerPoint {
                    self.frequency.get_or_insert(z.slope);
                }
                Ok(elementary::apply(func, z))
            }
            (Func::Subst, [body, var, value]) => {
                let value = self.compile(value)?;
                self.variables.push(var);
                let result = self.with_bindings([(var, value)], body);
                self.variables.pop();
                result
            }
            (Func::Int, [integrand, var @ ..]) if !is_true => {
                let var =
                    var.first().or(self.variables.last().copied()).ok_or("an integral has no variable")?;
                self.integral(integrand, var)
            }
            (Func::RootSum, [polynomial, summand]) => {
                self.root_sum(function(polynomial)?, function(summand)?)
            }
            // Either root must do, so its sign is that of a further parameter.
            (Func::AnyRoot, [argument]) => {
                let (z, free) = (self.compile(argument)?, self.parameter(expr));
                let value = z.value.sqrt() * free.powi(2).sqrt() / free;
                Ok(z.chain(value, || self.tape.half() / value))
            }
            _ if is_true || true_values::has_no_stand_in(func) => self.true_call(func, arguments),
            _ => self.special(func, arguments),
        }
    }

    pub fn with_bindings(
        &mut self,
        bindings: impl IntoIterator<Item = (&'t Expr, Dual<'t>)>,
        body: &'t Expr,
    ) -> Evaluable<Dual<'t>> {
        if self.tape.0.borrow().steps.len() > MAX_STEPS {
            return Err("the expression is too large to evaluate".into());
        }
        let outer = std::mem::take(&mut self.known);
        let count = self.bindings.len();
        self.bindings.extend(bindings);
        let result = self.compile(body);
        self.bindings.truncate(count);
        self.known = outer;
        result
    }

    fn integral(&mut self, integrand: &'t Expr, var: &'t Expr) -> Evaluable<Dual<'t>> {
        let (f, x) = (self.compile(integrand)?.value, self.compile(var)?);
        for index in 0..self.bindings.len() {
            let name = self.bindings[index].0;
            if name != var && integrand.contains(name) && !self.compile(name)?.slope.is_zero() {
                return Err(format!("an integral in {} also varies with {}", infix(var), infix(name)));
            }
        }
        Ok(x.chain(self.stand_in(Func::Int, &[f, x.value]), || f))
    }

    fn root_sum(&mut self, polynomial: [&'t Expr; 2], [name, summand]: [&'t Expr; 2]) -> Evaluable<Dual<'t>> {
        let coefficients = self.coefficients(polynomial[1], polynomial[0])?;
        let mut sum = Dual::constant(self.tape.zero());
        if coefficients.len() > 1 {
            let first = self.tape.call(Routine::Roots, &coefficients);
            let others: Vec<_> =
                (2..coefficients.len()).map(|_| self.tape.push(Op::Extra(first.slot))).collect();
            for root in [first].into_iter().chain(others) {
                sum = sum.plus(self.with_bindings([(name, Dual::constant(root))], summand)?);
            }
        }
        Ok(sum)
    }

    /// The coefficients of a polynomial in `t`, lowest first.
    fn coefficients(&mut self, polynomial: &'t Expr, t: &Expr) -> Evaluable<Vec<Value<'t>>> {
        let (zero, one) = (self.tape.zero(), self.tape.one());
        let unfit =
            || format!("RootSum needs a polynomial of degree up to {MAX_DEGREE} with constant coefficients");
        let multiply = |p: Vec<Value<'t>>, q: &[Value<'t>]| {
            let mut product = vec![zero; p.len() + q.len() - 1];
            for (i, &a) in p.iter().enumerate() {
                product[i..].iter_mut().zip(q).for_each(|(sum, &b)| *sum = *sum + a * b);
            }
            if product.len() > MAX_DEGREE + 1 { Err(unfit()) } else { Ok(product) }
        };
        match polynomial.node() {
            _ if polynomial == t => Ok(vec![zero, one]),
            _ if polynomial.is_free_of(t) => {
                let constant = self.compile(polynomial)?;
                if constant.slope.is_zero() { Ok(vec![constant.value]) } else { Err(unfit()) }
            }
            Node::Sum(terms) => terms.iter().try_fold(Vec::new(), |mut sum, term| {
                let term = self.coefficients(term, t)?;
                sum.resize(sum.len().max(term.len()), zero);
                sum.iter_mut().zip(term).for_each(|(sum, coefficient)| *sum = *sum + coefficient);
                Ok(sum)
            }),
            Node::Product(factors) => factors
                .iter()
                .try_fold(vec![one], |product, factor| multiply(product, &self.coefficients(factor, t)?)),
            Node::Power(base, exponent) => {
                let count = exponent.as_integer().filter(|count| *count > 0).ok_or_else(unfit)?;
                let base = self.coefficients(base, t)?;
                (0..count).try_fold(vec![one], |product, _| multiply(product, &base))
            }
            _ => Err(unfit()),
        }
    }

    /// The value at one generic point, which decides relations such as c = b + 1 in any spelling.
    pub fn probe(&self, value: Value) -> Complex<f64> {
        let code = self.tape.0.borrow();
        spend(code.steps.len() as u64 / 16);
        let plan = code.plan([value.slot]);
        let mut machine = Machine::<f64>::new(&code, &plan);
        let generic = |index: usize| Complex::from_f64((index as f64 + 2.7).ln() / 1.9);
        machine.set_parameters(&(0..self.parameters.len()).map(generic).collect::<Vec<_>>());
        machine.set_variable(Complex { re: 0.3779, im: 0.2113 });
        machine.get(value.slot)
    }
}

/// The bound name and the body of `Function[t, g]`.
fn function(expr: &Expr) -> Evaluable<[&Expr; 2]> {
    match expr.node() {
        Node::Call(Func::Function, parts) if parts.len() == 2 => Ok([&parts[0], &parts[1]]),
        _ => Err("RootSum needs two functions".into()),
    }
}
