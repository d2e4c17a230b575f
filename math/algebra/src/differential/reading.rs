//! Reads an expression as an element of a tower.
//!
//! By Risch's structure theorems, log a or exp b is algebraic over a tower only if a′/a or b′ is a
//! rational combination of the derivatives of its logarithms and exponents. The same holds between
//! arctangents and the angles of tangents. So each new function takes one linear system.

use rustc_hash::FxHashMap;

use super::angles::{Addition, Bearing};
use super::linear::rational_combination;
use super::tower::{Extension, ExtensionKind, KnownExponent, Offset, Tower};
use crate::{Coef, Constant, Expr, Func, Node, Rational};

const MAX_EXTENSIONS: usize = 12;
const MAX_DEPTH: usize = 64;

/// The highest power of an extension that one function may be.
const MAX_MULTIPLE: i64 = 256;

/// How often the reading may start again with a root of an extension.
const MAX_REFINEMENTS: usize = 16;

pub(super) enum Obstacle {
    Unsupported,
    /// The extension at this height must be replaced by its root of this degree.
    TooCoarse(usize, i64),
}

pub(super) type Readable<T> = Result<T, Obstacle>;

pub(super) struct Reader<'a> {
    exprs: &'a [&'a Expr],
    var: &'a Expr,
    pub addition: Addition,
    /// By height: what the argument of the first function that is met is divided by.
    pub divisors: &'a [i64],
    pub tower: Tower,
    pub arcs: Vec<Bearing>,
    /// The radicand, the index and the height of each radical.
    radicals: Vec<(Coef, i64, usize)>,
    known: FxHashMap<Expr, Coef>,
    /// How many functions are being read, one inside the other.
    depth: usize,
}

impl Tower {
    /// A tower that holds the expressions, and the expressions in it.
    pub fn holding<const N: usize>(
        exprs: [&Expr; N],
        var: &Expr,
        addition: Addition,
    ) -> Option<(Tower, [Coef; N])> {
        let mut divisors = [1; MAX_EXTENSIONS + 1];
        for _ in 0..MAX_REFINEMENTS {
            let (tower, arcs, radicals, known) = Default::default();
            let mut reader = Reader {
                exprs: &exprs,
                var,
                addition,
                divisors: &divisors,
                tower,
                arcs,
                radicals,
                known,
                depth: 0,
            };
            reader.tower.extensions.push(Extension::new(var.clone(), ExtensionKind::Primitive, Coef::one()));
            reader.tower.variables.push(var.clone());
            match exprs.iter().map(|expr| reader.read(expr)).collect::<Readable<Vec<Coef>>>() {
                Ok(values) => return Some((reader.finish(), values.try_into().ok()?)),
                Err(Obstacle::Unsupported) => return None,
                Err(Obstacle::TooCoarse(height, degree)) => {
                    divisors[height] = Some(divisors[height] * degree).filter(|&d| d <= MAX_MULTIPLE)?;
                }
            }
        }
        None
    }
}

pub(super) fn small(number: &Rational) -> Readable<(i64, i64)> {
    number.to_small().filter(|(p, q)| p.abs().max(*q) <= MAX_MULTIPLE).ok_or(Obstacle::Unsupported)
}

pub(super) fn weighted<'a>(weights: &[Rational], values: impl Iterator<Item = &'a Coef>) -> Coef {
    Coef::sum(values.zip(weights).map(|(value, weight)| value.scale(weight)))
}

impl Reader<'_> {
    fn finish(mut self) -> Tower {
        // Beside a tangent, the poles of an arctangent would have to be factorised over `I`.
        let has_arc = |is_tangent| self.arcs.iter().any(|arc| arc.tangent.is_some() == is_tangent);
        self.tower.is_in_doubt |= has_arc(true) && has_arc(false);
        self.tower.sort();
        // So would those of a logarithm of a tangent, if it can stand in an exponent or an angle.
        let growths = self.tower.extensions.iter().map(|extension| extension.growth);
        let from_tangent = growths.skip_while(|&growth| growth != ExtensionKind::Tangent);
        let mut from_primitive = from_tangent.skip_while(|&growth| growth != ExtensionKind::Primitive);
        let is_entangled = from_primitive.any(|growth| growth != ExtensionKind::Primitive);
        self.tower.is_in_doubt |= is_entangled;
        self.tower
    }

    pub fn read(&mut self, expr: &Expr) -> Readable<Coef> {
        match expr.node() {
            _ if expr.is_free_of(self.var) || expr == self.var => Ok(Coef::from(expr)),
            Node::Sum(terms) => {
                Ok(Coef::sum(terms.iter().map(|t| self.read(t)).collect::<Readable<Vec<_>>>()?))
            }
            _ => self.product(expr.factors()),
        }
    }

    /// Circular functions of one angle are read together, since sin·cos needs no half angle.
    fn product(&mut self, factors: &[Expr]) -> Readable<Coef> {
        let mut waves: Vec<(&Expr, i64, i64)> = Vec::new();
        let mut product = Coef::one();
        for factor in factors {
            let circular = factor.base().as_unary().filter(|(f, z)| f.is_circular() && z.contains(self.var));
            let wave = circular.and_then(|(func, angle)| Some((angle, func.sine_cosine_powers()?)));
            match (wave, factor.exponent().as_integer()) {
                _ if factor.is_free_of(self.var) => product = product * Coef::from(factor),
                (Some((angle, (p, q))), Some(n)) => {
                    let n = small(&n.into())?.0;
                    match waves.iter_mut().find(|wave| wave.0 == angle) {
                        Some(wave) => *wave = (angle, wave.1 + n * p, wave.2 + n * q),
                        None => waves.push((angle, n * p, n * q)),
                    }
                }
                (_, Some(n)) => product = product * self.function(factor.base())?.pow(n),
                _ => product = product * self.function(factor)?,
            }
        }
        waves
            .into_iter()
            .try_fold(product, |product, (angle, p, q)| Ok(product * self.circular(angle, p, q)?))
    }

    fn function(&mut self, expr: &Expr) -> Readable<Coef> {
        if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        }
        if expr == self.var || matches!(expr.node(), Node::Sum(_)) {
            return self.read(expr);
        }
        if self.depth == MAX_DEPTH {
            return Err(Obstacle::Unsupported);
        }
        self.depth += 1;
        let value = match (expr.node(), expr.as_unary()) {
            (Node::Power(base, exponent), _) => match exponent.as_number() {
                Some(number) => self.radical(base, number)?,
                None => self.exponential(base, exponent)?,
            },
            (_, Some((func, angle))) if func.is_hyperbolic() => {
                let (p, q) = func.sine_cosine_powers().ok_or(Obstacle::Unsupported)?;
                let growth = self.read(&angle.exp())?;
                let half = |sum: Coef| sum.scale(&Rational::HALF);
                half(&growth - growth.recip()).pow(p) * half(&growth + growth.recip()).pow(q)
            }
            (Node::Call(..), _) => self.primitive(expr)?,
            _ => self.read(expr)?,
        };
        self.depth -= 1;
        self.known.insert(expr.clone(), value.clone());
        Ok(value)
    }

    /// A new symbol for a function. Polynomials in single letters are the fastest.
    fn name(&mut self, meaning: Expr) -> Readable<Expr> {
        let mut letters =
            ('A'..='Z').chain('a'..='z').map(|letter| Expr::symbol(letter.encode_utf8(&mut [0; 4])));
        let is_unused = |letter: &Expr| self.tower.meanings.iter().all(|(used, _)| used != letter);
        let is_free = |letter: &Expr| {
            is_unused(letter) && self.exprs.iter().all(|expr| expr.is_free_of(letter)) && letter != self.var
        };
        let symbol = letters.find(is_free).ok_or(Obstacle::Unsupported)?;
        self.tower.meanings.push((symbol.clone(), meaning));
        Ok(symbol)
    }

    pub fn extend(&mut self, meaning: Expr, growth: ExtensionKind, rate: Coef) -> Readable<Coef> {
        if self.height() == MAX_EXTENSIONS {
            return Err(Obstacle::Unsupported);
        }
        let symbol = self.name(meaning)?;
        self.tower.extensions.push(Extension::new(symbol.clone(), growth, rate));
        self.tower.variables.push(symbol.clone());
        Ok(Coef::from(&symbol))
    }

    pub fn height(&self) -> usize {
        self.tower.extensions.len()
    }

    /// A function of a constant of the tower, which may be only locally constant.
    pub fn constant(&mut self, argument: &Coef, function: impl Fn(&Expr) -> Expr) -> Readable<Coef> {
        let written = self.tower.plain(argument);
        if written.is_free_of(self.var) {
            return Ok(Coef::from(&function(&written)));
        }
        self.tower.is_in_doubt = true;
        Ok(Coef::from(&self.name(function(&written))?))
    }

    /// A root is taken for a transcendental function, of which only the derivative is known.
    fn radical(&mut self, base: &Expr, exponent: &Rational) -> Readable<Coef> {
        let ((power, index), radicand) = (small(exponent)?, self.read(base)?);
        if self.radicals.iter().all(|radical| radical.0 != radicand) {
            let (height, index) = (self.height(), index * self.divisors[self.height()]);
            let rate = self.tower.derivative(&radicand) / &radicand / Coef::int(index);
            self.extend(base.pow(&Expr::ratio(1, index)), ExtensionKind::Exponential, rate)?;
            self.tower.extensions[height].square = (index == 2).then(|| radicand.clone());
            self.radicals.push((radicand.clone(), index, height));
            self.tower.is_in_doubt = true;
        }
        let &(_, known, height) =
            self.radicals.iter().find(|r| r.0 == radicand).ok_or(Obstacle::Unsupported)?;
        match small(&Rational::new(power * known, index))? {
            (n, 1) => {
                let root = self.tower.extensions[height].element();
                Ok(radicand.pow(n.div_euclid(known)) * root.pow(n.rem_euclid(known)))
            }
            (_, degree) => Err(Obstacle::TooCoarse(height, degree)),
        }
    }

    fn in_exponents(&self, slope: &Coef) -> Option<Vec<Rational>> {
        rational_combination(slope, &Vec::from_iter(self.tower.exponents.iter().map(|e| e.slope.clone())))
    }

    fn exponential(&mut self, base: &Expr, exponent: &Expr) -> Readable<Coef> {
        if base.is_zero() {
            return Err(Obstacle::Unsupported);
        }
        if exponent.has_minus() {
            return Ok(self.function(&base.pow(&-exponent))?.recip());
        }
        // An extension is kept free of the factors that exp(n log z) = zⁿ takes out, and a root of one of constants.
        let is_power = |term: &Expr| {
            let (number, rest) = term.split_number();
            let is_logarithm =
                matches!(rest, [call] if call.as_unary().is_some_and(|(func, _)| func == Func::Log));
            base.is_constant(Constant::E) && number.is_integer() && is_logarithm
        };
        let is_root = self.divisors[self.height()] > 1 && base.is_free_of(self.var);
        let (apart, own): (Vec<Expr>, Vec<Expr>) = exponent
            .terms()
            .iter()
            .cloned()
            .partition(|term| is_power(term) || is_root && term.is_free_of(self.var));
        if !apart.is_empty() {
            let own = self.read(&base.pow(&Expr::sum(own)))?;
            return apart.iter().try_fold(own, |product, term| Ok(product * self.read(&base.pow(term))?));
        }
        let value = self.read(exponent)? * self.read(&base.apply(Func::Log))?;
        let slope = self.tower.derivative(&value);
        let Some(weights) = self.in_exponents(&slope) else {
            let divisor = self.divisors[self.height()];
            let [value, slope] = [value, slope].map(|part| part / Coef::int(divisor));
            let meaning = base.pow(&(exponent / Expr::int(divisor)));
            let exponential = self.extend(meaning, ExtensionKind::Exponential, slope.clone())?;
            self.tower.exponents.push(KnownExponent { value, slope, exponential: exponential.clone() });
            return Ok(exponential.pow(divisor));
        };
        let mut product = Coef::one();
        for (known, weight) in self.tower.exponents.iter().zip(&weights) {
            let is_own =
                |e: &Extension| e.growth == ExtensionKind::Exponential && e.element() == known.exponential;
            match (small(weight)?, self.tower.extensions.iter().position(is_own)) {
                ((power, 1), _) => product = product * known.exponential.pow(power),
                ((_, degree), Some(height)) => return Err(Obstacle::TooCoarse(height, degree)),
                _ => {
                    self.tower.is_in_doubt = true;
                    return self.extend(base.pow(exponent), ExtensionKind::Exponential, slope);
                }
            }
        }
        let rest = value - weighted(&weights, self.tower.exponents.iter().map(|known| &known.value));
        Ok(product * self.constant(&rest, Expr::exp)?)
    }

    /// A function whose derivative does not hold it.
    fn primitive(&mut self, call: &Expr) -> Readable<Coef> {
        use Func::*;
        let Node::Call(func, _) = call.node() else { return Err(Obstacle::Unsupported) };
        let is_antiderivative = func.is_elementary()
            || matches!(func, Erf | Erfc | Erfi | ExpIntegralEi | LogIntegral | FresnelS | FresnelC)
            || matches!(func, SinIntegral | CosIntegral | SinhIntegral | CoshIntegral);
        if !is_antiderivative {
            return Err(Obstacle::Unsupported);
        }
        let (_, argument) = call.as_unary().ok_or(Obstacle::Unsupported)?;
        let z = self.read(argument)?;
        let inner = self.tower.derivative(&z);
        let slope = match func {
            Log => inner / &z,
            _ => {
                let outer = self.var.apply(*func).derivative(self.var).ok_or(Obstacle::Unsupported)?;
                inner * self.read(&outer.substitute(self.var, argument))?
            }
        };
        let element = match func {
            ArcTan | ArcCot => self.in_arcs(&slope).map(|w| weighted(&w, self.arcs.iter().map(|a| &a.value))),
            _ => {
                self.in_exponents(&slope).map(|w| weighted(&w, self.tower.exponents.iter().map(|e| &e.value)))
            }
        };
        if let Some(element) = element {
            let symbol = self.name(call.clone())?;
            self.tower.offsets.push(Offset { symbol: symbol.clone(), element: element.clone() });
            self.tower.is_in_doubt = true;
            return Ok(element + Coef::from(&symbol));
        }
        let value = self.extend(call.clone(), ExtensionKind::Primitive, slope.clone())?;
        match func {
            Log => self.tower.exponents.push(KnownExponent { value: value.clone(), slope, exponential: z }),
            ArcTanh | ArcCoth => {
                let quotient = (Coef::one() + &z) / (Coef::one() - z);
                let exponential = if *func == ArcTanh { quotient } else { -quotient };
                self.tower.exponents.push(KnownExponent {
                    value: &value + &value,
                    slope: &slope + &slope,
                    exponential,
                });
            }
            ArcTan | ArcCot => self.arcs.push(Bearing { value: value.clone(), slope, tangent: None }),
            _ => self.tower.is_in_doubt = true,
        }
        Ok(value)
    }
}
