//! Assembly and simplification never change a value, on seeded random expressions.

use saturint_algebra::budget::Budget;
use saturint_algebra::{Coef, Expr};
use saturint_extract::{Piece, assemble, simplify};
use saturint_numeric::{Complex64, Verdict, check_antiderivative, evaluate};
use saturint_syntax::{infix, parse_formula};

/// Factors that have identities between them, so that products and sums of them simplify.
const FAMILIES: &[&str] = &[
    "x; 1+x; 1-x; 1-x^2; 1+x^2; a+b*x; a-b*x; 2+2*x; 1-x^2/4; 4-x^2; 1+b*x/a; 1+I*x; 1-I*x; 1+1/x; -x; x+Sqrt[1+x^2]",
    "Sin[u]; Cos[u]; Sec[u]; Tan[u]; 1+Cos[u]; 1-Cos[u]; 1-Sec[u]; a+a*Sec[u]; a+b*Sec[u]; (b+a*Cos[u])/(a+b); b*Cos[u]",
    "Sin[u]; Cos[u]; Cot[u]; Csc[u]; 1+Sin[u]; a-a*Sin[u]; 1+Csc[u]; 1-Sin[u]^2; Sin[2*u]; Cos[2*u]; Sin[-u]; Sin[3*u]",
    "Tan[u]; Sec[u]; 1+Tan[u]^2; a+I*a*Tan[u]; 1-I*Tan[u]; I+Cot[u]; a+b*Tan[u]; a+b*Tan[u]^2; Cos[u]+I*Sin[u]",
    "Tan[u/2]; 1+Tan[u/2]^2; 1+Tan[u/2]; 1-Tan[u/2]; a+2*b*Tan[u/2]+a*Tan[u/2]^2; Sec[u/2]; Sin[u]; 1+Cos[u]",
    "Sinh[u]; Cosh[u]; Tanh[u]; Csch[u]; 1+Cosh[u]; 1-Cosh[u]; 1-Tanh[u]^2; 1+Tanh[u]; 1+I*Sinh[u]; Tanh[u/2]; Sinh[2*u]",
    "E^u; 1+E^u; 1-E^u; 1+E^(2*u); a+b*E^(-u); b+2*a*E^u+b*E^(2*u); Cosh[u]; x; E^(I*u); 1+E^(2*I*u); 2^x",
    "x; Log[x]; a+b*Log[c*x^n]; ArcTan[x]; ArcTanh[1-x]; 1+Sqrt[x]; 1-x^(1/3); Cos[u]; Sin[c]+Cos[c]*x",
];
const COEFFICIENTS: &str = "1; -1; 2; -3/4; 1/2; a; 1/d; a-b; 1/(a+b); (a^2-b^2)/d; I; a+I*b; (a-I*b)^2; 1/(1+I); Sqrt[2]; \
    1/Sqrt[6]; 3^(1/4); Sqrt[a]; 1/Sqrt[a+b]; (b-a)^(3/2); 1/Sqrt[2-Sqrt[3]]; a+b/Sqrt[a^2-4*b]; (-1)^(1/3); Cos[c]^2; 2^n";
const EXPONENTS: &str = "1; 1; 1; 1; 2; 3; -1; -1; -1; -2; -3";
const RADICAL_EXPONENTS: &str = "1/2; -1/2; 1/2; 3/2; -3/2; 1/3; -3/4; n; 1/2-n";

struct Draw(u64);

impl Draw {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }

    fn pick(&mut self, choices: &str) -> Expr {
        let choices: Vec<&str> = choices.split(';').collect();
        parse_formula(&choices[self.below(choices.len())].replace('u', "(c+d*x)")).unwrap()
    }

    fn product(&mut self, family: &str, exponents: &str, most: usize) -> Expr {
        let count = self.below(most + 1);
        Expr::product((0..count).map(|_| self.pick(family).pow(&self.pick(exponents))).collect::<Vec<_>>())
    }

    fn pieces(&mut self) -> Vec<Piece> {
        let family = FAMILIES[self.below(FAMILIES.len())];
        let radicals = [Expr::one(), self.product(family, RADICAL_EXPONENTS, 2)];
        let (base, has_logarithms) = (self.pick(family), self.below(2) == 0);
        let signs =
            [Expr::one(), Expr::one(), base.sqrt() * base.recip().sqrt(), base.powi(2).sqrt() / &base];
        let (sign, shared) = (signs[self.below(4)].clone(), self.pick(COEFFICIENTS));
        let piece = |_| {
            let rational = self.product(family, EXPONENTS, 2) * self.pick(family) * &radicals[self.below(2)];
            let call = if has_logarithms {
                "Log[z]; Log[z]; Log[z]; ArcTan[z]; ArcTanh[z]; ArcCot[z]; z"
            } else {
                "z"
            };
            let argument = if has_logarithms && self.below(2) == 0 { self.pick(family) } else { rational };
            let body = self.pick(call).substitute(&Expr::symbol("z"), &argument);
            let coef = &shared * self.pick([COEFFICIENTS, "1; -1; 2"][self.0 as usize >> 40 & 1]);
            Piece {
                coef: Coef::from(&coef),
                factor: if self.below(5) == 0 { Expr::one() } else { sign.clone() },
                body,
            }
        };
        (0..1 + family.len() % 2 + (base.leaf_count() as usize + shared.leaf_count() as usize) % 4)
            .map(piece)
            .collect()
    }
}

fn plain_sum(pieces: &[Piece]) -> Expr {
    Expr::sum(pieces.iter().map(|piece| piece.coef.to_expr() * &piece.factor * &piece.body))
}

/// Seeded cases, less the few that divide by zero as they are built.
fn cases(seed: u64, count: usize) -> impl Iterator<Item = Vec<Piece>> {
    let mut draw = Draw(seed);
    (0..count).filter_map(move |_| Budget::UNLIMITED.run(|| draw.pieces()).0.ok())
}

const CASES: usize = 400;

#[test]
fn assembly_keeps_the_derivative_and_ignores_order() {
    let x = Expr::symbol("x");
    let (mut verified, mut smaller) = (0, 0);
    for mut pieces in cases(1, CASES) {
        let (plain, answer) = (plain_sum(&pieces), assemble(&pieces, &x));
        let Some(derivative) = plain.derivative(&x) else { continue };
        if check_antiderivative(&derivative, &plain, &x) == Verdict::Confirmed {
            assert_eq!(
                check_antiderivative(&derivative, &answer, &x),
                Verdict::Confirmed,
                "{}\n{}",
                infix(&plain),
                infix(&answer)
            );
            verified += 1;
        }
        let lost_i = plain.contains(&Expr::i()) && !answer.contains(&Expr::i());
        assert!(lost_i || answer.leaf_count() <= plain.leaf_count(), "{}\n{}", infix(&plain), infix(&answer));
        smaller += usize::from(answer.leaf_count() < plain.leaf_count());
        pieces.reverse();
        assert_eq!(assemble(&pieces, &x), answer);
    }
    assert!(verified > CASES * 9 / 10 && smaller > CASES / 2, "{verified} verified, {smaller} smaller");
}

#[test]
fn simplification_keeps_the_value_for_every_sign() {
    let (x, mut draw, mut compared) = (Expr::symbol("x"), Draw(3), 0);
    for pieces in cases(2, CASES) {
        let plain = plain_sum(&pieces);
        let simple = simplify(&plain, &x);
        for imaginary in [0.0, 0.0, 1.0] {
            let mut number = || (0.4 + draw.below(9973) as f64 / 9001.0) * [1.0, -1.0][draw.below(2)];
            let point = ["a", "b", "c", "d", "n", "x"]
                .map(|name| (Expr::symbol(name), Complex64::new(number(), imaginary * number())));
            let (Some(expected), Some(found)) = (evaluate(&plain, &point), evaluate(&simple, &point)) else {
                continue;
            };
            assert!(
                (expected - found).norm() <= 1e-5 * (1.0 + expected.norm()),
                "{}\n{}\n{point:?}",
                infix(&plain),
                infix(&simple)
            );
            compared += 1;
        }
    }
    assert!(compared > 2 * CASES);
}
