use saturint_algebra::{Coef, Expr, Integer, Poly, Random};
use saturint_syntax::parse;

/// A seeded source of test cases.
pub struct Draw(pub u64);

impl Draw {
    pub fn below(&mut self, limit: u64) -> u64 {
        self.0 = Random::new(self.0).bits();
        self.0 % limit
    }

    /// A nonzero polynomial in some of `names`, now and then with a coefficient beyond a word.
    pub fn poly(&mut self, names: &str, terms: u64, degree: u64) -> Poly {
        let terms: Vec<Poly> = (0..=self.below(terms))
            .map(|_| {
                let number =
                    Integer::from(self.below(13) as i64 - 6).pow(if self.below(25) == 0 { 41 } else { 1 });
                names.split(' ').fold(number.into(), |term: Poly, name| {
                    let exponent = self.below(2) * self.below(degree + 1);
                    term * Poly::generator(&Expr::symbol(name)).pow(exponent as u32)
                })
            })
            .collect();
        Some(Poly::sum(&terms)).filter(|poly| !poly.is_zero()).unwrap_or_else(Poly::one)
    }
}

pub fn coef(text: &str) -> Coef {
    Coef::from(&parse(text, "x").unwrap())
}
