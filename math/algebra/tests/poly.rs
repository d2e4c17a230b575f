mod common;

use common::{Draw, coef};
use saturint_algebra::budget::{Budget, Halt};
use saturint_algebra::{Coef, Integer, Poly};

fn poly(text: &str) -> Poly {
    let value = coef(text);
    value.numerator().scale(&Integer::fraction(value.number()).0)
}

const NAMES: [&str; 5] = ["x", "a x", "a b c", "a b c d e", "a b c d e f g h k m"];

#[test]
fn arithmetic_obeys_the_ring_laws() {
    let mut draw = Draw(1);
    for case in 0..400 {
        let [a, b, c] = [0, 1, 2].map(|shift| draw.poly(NAMES[(case + shift) % 5], 14, 3));
        assert_eq!((&a + &b) * &c, &c * &a + &b * &c);
        assert_eq!(&a + &b - &a, b);
        assert_eq!((&a * &b).divide(&b), Some(a.clone()));
        assert!(b.is_constant() || (&a * &b + Poly::one()).divide(&b).is_none());
        assert_eq!(Coef::from(&a.to_expr()), Coef::from(a));
    }
}

#[test]
fn gcd_finds_a_planted_factor_and_leaves_coprime_parts() {
    let mut draw = Draw(2);
    for case in 0..400 {
        let [a, b, common] = [(); 3].map(|()| draw.poly(NAMES[case % 4], 4, 2));
        let (a, b) = (a * &common, b * &common);
        let gcd = a.gcd(&b);
        assert!(gcd.divide(&common).is_some() && !gcd.has_minus());
        let [own, other] = [a, b].map(|poly| poly.divide(&gcd).unwrap().factor().1);
        assert!(own.iter().all(|f| other.iter().all(|g| f.0 != g.0)));
    }
}

#[test]
fn a_product_has_the_factors_of_its_parts() {
    let mut draw = Draw(3);
    for case in 0..400 {
        let parts = [1, 1, 1 + case as u32 % 7 / 5].map(|k| draw.poly(NAMES[case % 4], 4, 3).pow(k));
        let product = &parts[0] * &parts[1] * &parts[2];
        let listed = |poly: &Poly| poly.factor().1.into_iter().flat_map(|(f, count)| vec![f; count as usize]);
        let mut expected: Vec<Poly> = parts.iter().flat_map(listed).collect();
        expected.sort();
        assert_eq!(listed(&product).collect::<Vec<_>>(), expected);
        assert_eq!(expected.iter().fold(Poly::from(product.content()), |p, f| p * f), product);
    }
}

#[test]
fn hard_cases_factor_completely() {
    let cases: &[&[&str]] = &[
        &["1 + x^8"],
        &["1-x", "1+x", "1+x^2", "1+x+x^2", "1-x+x^2", "1+x^4", "1-x^2+x^4", "1-x^4+x^8"],
        &["576 - 960*x^2 + 352*x^4 - 40*x^6 + x^8"],
        &["a + b + c", "a^2 + b^2 + c^2 - a*b - b*c - a*c"],
        &["a + b*(d + e*x)^2 + c*(d + e*x)^4"],
        &["d + e*x", "a*e + c*d*x"],
        &["3 + 7*x - 2*x^4 + 11*x^9", "5 - x^2 + 12*x^7 + 6*x^11"],
        &["2 + 4*x^3 + 6*x^11 + 35*x^20"],
        &["b*c - a*d", "b*c + a*d", "b^2*c^2 + a^2*d^2"],
        &["b^2 - 4*a*c", "c*d^2 - b*d*e + a*e^2", "a*e + b*d + c*f"],
        &["a*b + c*d + e*f + g*h + k*m", "a*c + b*e + d*g + f*k + h*m"],
        &["a^2 - 2*a*b + 2*b^2", "a^2 + 2*a*b + 2*b^2"],
    ];
    for case in cases {
        let mut expected: Vec<(Poly, u32)> = case.iter().map(|text| (poly(text).primitive().1, 1)).collect();
        expected.sort();
        assert_eq!(case.iter().fold(Poly::one(), |p, text| p * poly(text)).factor().1, expected, "{case:?}");
    }
}

#[test]
fn powers_are_recognised() {
    let base = poly("c*d^2 - b*d*e + a*e^2");
    for power in [2, 3, 6, 11] {
        assert_eq!(base.pow(power).factor().1, [(base.clone(), power)]);
    }
}

#[test]
fn impossible_work_halts() {
    let run = |text: &str| Budget::UNLIMITED.with_work(100_000).run(|| coef(text)).0;
    assert_eq!(run("(a + b + c + d)^30*(a - b + c - d)^30"), Err(Halt::Work));
    assert_eq!(run("(a + b + c + d)^500"), Err(Halt::TooLarge("the expansion of a power")));
    assert_eq!(run("(a*b*c*d*e*f*g*h)^40000"), Err(Halt::TooLarge("a degree")));
    assert_eq!(run("1/((a + b)^2 - a^2 - 2*a*b - b^2)"), Err(Halt::DivisionByZero));
}
