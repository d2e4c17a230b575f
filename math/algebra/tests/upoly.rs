mod common;

use common::{Draw, coef};
use saturint_algebra::{Coef, Expr, UPoly};

fn upoly(text: &str) -> UPoly {
    UPoly::fraction(&coef(text), &Expr::symbol("t")).0
}

fn random(draw: &mut Draw, degree: u64) -> UPoly {
    UPoly::new((0..=1 + draw.below(degree)).map(|_| draw.poly("a b", 2, 1).into()).collect())
}

#[test]
fn division_and_inverses_agree_with_multiplication() {
    let mut draw = Draw(6);
    for _ in 0..100 {
        let [a, b, c] = [4, 3, 2].map(|degree| random(&mut draw, degree));
        let (quotient, remainder) = a.div_rem(&b);
        assert!(remainder.degree() < b.degree());
        assert_eq!(quotient * &b + remainder, a);
        assert_eq!((&a * &b).divide(&b), Some(a.clone()));
        assert_eq!((&a * &b + UPoly::one()).divide(&b), None);
        assert_eq!((&a * &c).gcd(&(&b * &c)), (a.gcd(&b) * &c).primitive().1);
        assert_eq!((&a * &c).resultant(&b), a.resultant(&b) * c.resultant(&b));
        match a.inverse_mod(&b) {
            Some(inverse) => assert!((inverse * &a).rem(&b).is_one()),
            None => assert!(a.resultant(&b).is_zero()),
        }
    }
}

#[test]
fn resultants_have_the_sign_of_the_determinant() {
    assert_eq!(upoly("t - a").resultant(&upoly("t^3 + b")), coef("a^3 + b"));
    assert_eq!(upoly("t^3 + p*t + q").resultant(&upoly("3*t^2 + p")), coef("4*p^3 + 27*q^2"));
    assert_eq!(upoly("t^3 + b").resultant(&upoly("a")), coef("a^3"));
}

#[test]
fn multiples_share_a_primitive_part() {
    for text in [
        "1 - t",
        "a - b*t",
        "1 + I*t",
        "a + I*b*t",
        "sqrt(a) + sqrt(b)*t",
        "a - I*b + t",
        "1 + sqrt(2)*t + t^2",
    ] {
        for factor in ["-3/7", "I", "(a + b)/c", "2 + I", "sqrt(a)", "sqrt(2)", "a + I*b", "1/(a + I*b)"] {
            let multiple = upoly(text).scale(&coef(factor));
            let (content, part) = multiple.primitive();
            assert_eq!(part, upoly(text), "{text} by {factor}");
            assert!((part.scale(&content) - multiple).is_zero());
        }
    }
}

#[test]
fn factors_respect_the_field() {
    let cases: &[(&str, &[(&str, u32)])] = &[
        ("t^2*(a^2 - b^2*t^2)/c", &[("t", 2), ("a - b*t", 1), ("a + b*t", 1)]),
        ("1 + t^2", &[("1 + t^2", 1)]),
        ("(1 + t^2)*(a + I*a*t)^3", &[("1 + I*t", 4), ("1 - I*t", 1)]),
        ("(1 + I*t)*(a + I*b*t)", &[("1 + I*t", 1), ("a + I*b*t", 1)]),
        ("(sqrt(a) + t)^2", &[("sqrt(a) + t", 2)]),
        ("2 + 3*sqrt(2)*t + 2*t^2", &[("sqrt(2) + t", 1), ("1 + sqrt(2)*t", 1)]),
    ];
    for (text, expected) in cases {
        let (content, factors) = upoly(text).factor();
        assert_eq!(factors.len(), expected.len(), "{text}");
        assert!(expected.iter().all(|(factor, count)| factors.contains(&(upoly(factor), *count))), "{text}");
        assert_eq!(
            factors.iter().fold(UPoly::constant(content), |p, (f, count)| p * f.pow(*count)),
            upoly(text)
        );
    }
}

#[test]
fn a_fraction_keeps_only_varying_factors_below() {
    let t = Expr::symbol("t");
    let (numerator, below) = UPoly::fraction(&coef("(1 + t)/(c*(a + b*t)^2)"), &t);
    assert_eq!(numerator.to_coef(&Coef::from(&t)), coef("(1 + t)/c"));
    assert_eq!(below, [(upoly("a + b*t"), 2)]);
    assert_eq!(upoly("1 + t^2").compose(&upoly("a - t")), upoly("1 + (a - t)^2"));
}
