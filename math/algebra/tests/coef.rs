mod common;

use common::{Draw, coef};
use saturint_algebra::{Coef, Expr, Rational};
use saturint_syntax::parse;

#[test]
fn arithmetic_is_canonical() {
    let mut draw = Draw(4);
    for _ in 0..200 {
        let mut poly = || Coef::from(draw.poly("a b c", 3, 2));
        let [a, b, c] = [(); 3].map(|()| poly() / poly());
        assert_eq!((&a + &b) * &c, &a * &c + &c * &b);
        assert_eq!(Coef::sum([&a, &b, &c, &-&b]), &a + &c);
        assert_eq!(&a * &b / &a, b);
        assert_eq!((&a * &b).pow(-2).recip(), &a * &a * &b * &b);
        assert_eq!(Coef::from(&a.to_expr()), a);
        assert_eq!(Coef::from(&a.to_factored_expr()), a);
    }
}

#[test]
fn arithmetic_with_radicals_obeys_the_field_laws() {
    let atoms = [
        "I",
        "sqrt(2)",
        "sqrt(a)",
        "a^(1/3)",
        "a^(1/4)",
        "sqrt(a^2 - b^2)",
        "sqrt(a/b)",
        "2^(1/3)",
        "E^(a/2)",
    ];
    let mut draw = Draw(5);
    for _ in 0..200 {
        let [r, s] = [(); 2].map(|()| coef(atoms[draw.below(atoms.len() as u64) as usize]));
        let mut poly = || Coef::from(draw.poly("a b", 2, 1));
        let [a, b] = [(); 2].map(|()| poly() + poly() * &r + poly() * &s);
        assert!(((&a + &b) / &a - &b / &a - Coef::one()).is_zero(), "{a:?} {b:?}");
        assert!((&a * &b * b.recip() - &a).is_zero(), "{a:?} {b:?}");
        assert!((Coef::from(&(&a / &b).to_expr()) * &b - &a).is_zero(), "{a:?} {b:?}");
        for degree in [2, 3] {
            assert!((a.any_root(degree).pow(degree.into()) - &a).is_zero(), "{a:?}");
        }
    }
}

#[test]
fn relations_give_equal_forms() {
    for (left, right) in [
        ("(1 + I)^2", "2*I"),
        ("a^2 + (I*a)^2", "0"),
        ("sqrt(2)*sqrt(3)", "sqrt(6)"),
        ("sqrt(8)", "2*sqrt(2)"),
        ("1/(2 + sqrt(3))", "2 - sqrt(3)"),
        ("3/(1 + 2^(1/3))", "1 - 2^(1/3) + 4^(1/3)"),
        ("3/(1 + 2^(1/5))", "1 - 2^(1/5) + 4^(1/5) - 8^(1/5) + 16^(1/5)"),
        ("(1 + a^(1/4))*(1 - a^(1/4))", "1 - sqrt(a)"),
        ("(1 + sqrt(a))*(1 + a^(1/3))", "1 + sqrt(a) + a^(1/3) + a^(5/6)"),
        ("(1 + sqrt(1 + sqrt(a)))*(1 - sqrt(1 + sqrt(a)))", "-sqrt(a)"),
        ("sqrt(4*a + 8*b)", "2*sqrt(a + 2*b)"),
        ("(a^2 + b^2)/(a + I*b)", "a - I*b"),
        ("1/(b - I*a)", "I/(a + I*b)"),
        ("1/(a + sqrt(a)*b)", "1/sqrt(a)/(sqrt(a) + b)"),
        ("(a - b)/(a^(1/3) - b^(1/3))", "a^(2/3) + a^(1/3)*b^(1/3) + b^(2/3)"),
        ("(1 + x^n)*(x - x^(n + 1))", "x - x^(2*n + 1)"),
        ("(1 + E^(x/2))*(1 - E^(x/2))", "1 - E^x"),
        ("(1 + 2^x)*(1 - 2^x)", "1 - 4^x"),
        ("(-1)^(1/3) - (-1)^(2/3)", "1"),
        ("(-1)^(1/5) - (-1)^(2/5) + (-1)^(3/5) - (-1)^(4/5)", "1"),
        ("(1 + (-1)^(1/8))*(1 - (-1)^(1/8))", "1 - sqrt(I)"),
    ] {
        assert_eq!(coef(left), coef(right), "{left}");
    }
    assert!((coef("(-1)^(1/25)").recip() * coef("(-1)^(1/25)")).is_one());
}

#[test]
fn branches_are_kept_apart() {
    for text in
        ["sqrt(a*b) - sqrt(a)*sqrt(b)", "sqrt(a^2) - a", "sqrt(-a) - I*sqrt(a)", "sqrt(1/a) - 1/sqrt(a)"]
    {
        assert!(!coef(text).is_zero(), "{text}");
    }
}

#[test]
fn roots_are_simple() {
    for (value, degree, root) in [
        ("4*a^2*b", 2, "2*a*sqrt(b)"),
        ("a/b", 2, "sqrt(a)/sqrt(b)"),
        ("a^2 - b^2", 2, "sqrt(a^2 - b^2)"),
        ("-(a + b)^2", 2, "I*(a + b)"),
        ("-8*(a + b)^2", 3, "-2*(a + b)^(2/3)"),
        ("3 + 4*I", 2, "2 + I"),
        ("3 + 2*sqrt(2)", 2, "1 + sqrt(2)"),
    ] {
        let found = coef(value).any_root(degree);
        assert!(found == coef(root) || (degree == 2 && -&found == coef(root)), "{value}: {found:?}");
    }
}

#[test]
fn tidy_expressions_come_back_unchanged() {
    for text in [
        "1/sqrt(a^2 - b^2)",
        "sqrt(6)*a",
        "1 + E^(x/6)",
        "c/sqrt(a*b)",
        "1/sqrt(2)",
        "b - a",
        "a^(3/2)/b",
        "a^(1/6) + b",
        "x^(1 + 2*n)",
    ] {
        assert_eq!(coef(text).to_expr(), parse(text, "x").unwrap(), "{text}");
    }
}

#[test]
fn signs_follow_the_printed_order() {
    for text in ["a - b", "a^2 - b^2", "1 - a", "b*c - a*d", "b^2 - 4*a*c"] {
        assert!(!coef(text).has_minus() && (-coef(text)).has_minus(), "{text}");
    }
}

#[test]
fn calculus_and_content() {
    let (a, value) = (Expr::symbol("a"), coef("a^2/(a + b)^3"));
    assert_eq!(value.derivative(&a), coef("a*(2*b - a)/(a + b)^4"));
    assert_eq!(value.substitute(&a, &coef("1/b")), coef("b/(1 + b^2)^3"));
    assert_eq!(coef("m + 3/2").constant_term(), Rational::new(3, 2));
    let values = ["6*(a^2 - b^2)/c", "0", "-4*(a + b)^2/(3*d)"].map(coef);
    assert_eq!(Coef::content(&values), coef("2*(a + b)/(3*c*d)"));
}
