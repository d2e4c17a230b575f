//! Seeded problems. A seed gives the same problems on every machine.

use saturint_algebra::Random;

use super::plan::NamedProblem;
use crate::Error;
use crate::names::choose;

type Family = fn(&mut Generator) -> String;

const FAMILIES: [(&str, Family); 5] = [
    ("plane", Generator::plane),
    ("binomial", Generator::binomial),
    ("rational", Generator::rational),
    ("angles", Generator::angles),
    ("mixed", |generator| generator.random.pick(&FAMILIES[..4]).1(generator)),
];

pub(super) struct Generator {
    name: String,
    family: Family,
    random: Random,
    max_exponent: usize,
    count: usize,
}

impl Generator {
    pub fn new(name: &str, seed: u64, max_exponent: u8) -> Result<Generator, Error> {
        if max_exponent == 0 {
            return Err(Error::Setting("`max-exponent` must be at least 1".into()));
        }
        let (family, random) = (choose("generator", name, &FAMILIES)?, Random::new(seed));
        Ok(Generator { name: name.into(), family, random, max_exponent: max_exponent.into(), count: 0 })
    }

    /// A nonzero multiple of 1/q, up to the largest exponent in size.
    fn exponent(&mut self, q: usize) -> String {
        let sign = self.random.pick(&["", "-"]);
        format!("({sign}{}/{q})", 1 + self.random.below(q * self.max_exponent))
    }

    fn positive(&mut self) -> usize {
        1 + self.random.below(self.max_exponent)
    }

    /// tᵐ (A + B t + C t²) (a + b t)ⁿ, for a sine or cosine t or its reciprocal.
    fn plane(&mut self) -> String {
        let function = self.random.pick(&["sin", "cos", "sec", "csc"]);
        let t = format!("{function}({})", self.random.pick(&["x", "c + d*x"]));
        let factor = self.random.pick(&["1", "A + B*t", "A + C*t^2", "A + B*t + C*t^2", "1 + 2*t"]);
        let base = self.random.pick(&["a + b*t", "a + b*t", "a + a*t", "a - a*t", "2 + 3*t", "5 - t"]);
        format!("t^{}*({factor})*({base})^{}", self.exponent(2), self.exponent(2)).replace('t', &t)
    }

    /// xᵐ (a + b xᵏ)ⁿ
    fn binomial(&mut self) -> String {
        let base = self.random.pick(&["a + b*x", "a + b*x^2", "1 - x^2", "a + b*x^3", "1 + x^4"]);
        format!("x^{}*({base})^{}", self.exponent(1), self.exponent(2))
    }

    /// xᵐ over powers of a linear and one other polynomial.
    fn rational(&mut self) -> String {
        let first = self.random.pick(&["a + b*x", "1 + x", "3 - 2*x"]);
        let second = self.random.pick(&["c + d*x", "c + d*x^2", "1 + x + x^2", "x^2 - 2", "2 + x^3"]);
        format!("x^{}/(({first})^{}*({second})^{})", self.exponent(1), self.positive(), self.positive())
    }

    /// (a f(m x) + b g(n x))ᵖ
    fn angles(&mut self) -> String {
        let [m, n] = self.random.pick(&[[1, 2], [2, 1], [1, 3], [3, 1], [2, 3], [2, 4]]);
        let [first, second] = [m, n].map(|multiple| {
            let scale = self.random.pick(&["1", "2", "-1", "3", "1/2"]);
            format!("({scale})*{}({multiple}*x)", self.random.pick(&["sin", "cos"]))
        });
        format!("({first} + {second})^({})", self.random.pick(&[-2, -1, -1, 2, 3]))
    }
}

impl Iterator for Generator {
    type Item = NamedProblem;

    fn next(&mut self) -> Option<NamedProblem> {
        self.count += 1;
        let integrand = (self.family)(self);
        Some(NamedProblem {
            id: format!("{}-{}", self.name, self.count),
            integrand,
            var: "x".into(),
            assume: String::new(),
        })
    }
}
