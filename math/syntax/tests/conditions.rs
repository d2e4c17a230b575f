//! Steps and conditions as text, and what follows from assumptions.

use saturint_algebra::{Assumptions, Expr, Random};
use saturint_syntax::{Style, infix, parse, parse_conditions, print};

fn read(text: &str) -> Expr {
    parse(text, "x").unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn assume(text: &str) -> Option<Assumptions> {
    parse_conditions(text, "x").unwrap().iter().try_fold(Assumptions::NONE, |all, one| all.and(one))
}

#[test]
fn steps_are_read_in_every_notation() {
    let tent = "Piecewise((x, x < 0), (1, x >= 0 && x <= 2), (0, True))";
    for (text, meant) in [
        ("||x| - 1|", "abs(abs(x) - 1)"),
        ("2|x||x + 1|", "2*abs(x)*abs(1 + x)"),
        ("ln|x|", "log(abs(x))"),
        (r"\left|x\right| + \lfloor x \rfloor", "abs(x) + floor(x)"),
        ("⌈x⌉ sgn(-x)", "-sign(x)*ceiling(x)"),
        ("Max[x, 1, 2]", "max(x, 2)"),
        ("Heaviside(x, 1)", "UnitStep(x)"),
        ("If[x < 0, 1, x]", "Piecewise((1, x < 0), (x, True))"),
        ("Piecewise[{{x, x < 0}, {1, x >= 0 && x <= 2}}]", tent),
        ("Piecewise((x, x < 0), (1, (x >= 0) & (x <= 2)))", tent),
        (
            r"\begin{cases} 1 & x < 0 \\[2pt] -x & \text{else} \\ \end{cases}",
            "Piecewise((1, x < 0), (-x, True))",
        ),
        ("abs(3 - pi) + floor(sqrt(5))", "pi - 1"),
    ] {
        assert_eq!(infix(&read(text)), meant, "{text}");
    }
}

#[test]
fn steps_and_conditions_read_back() {
    for text in [
        "Piecewise((x, x < 0 || 1 < x <= 2), (a, a == 1), (|x|, True))",
        "Piecewise((x, a == 0), (-x, a == 1), (-exp(-a*x)/a, True))",
        "UnitStep(x)*Heaviside(x - 1) + DiracDelta(x) + surd(x, 3) + mod(x, 2) + min(x, a) + floor(x)",
        "Element(n, Integers) && Re(s) > 0",
    ] {
        for style in [Style::Infix, Style::Wolfram, Style::Sympy, Style::Latex] {
            assert_eq!(read(&print(&read(text), style)), read(text), "{style:?}");
        }
    }
}

#[test]
fn signs_follow_from_assumptions() {
    let given = assume("a > b, b > 0, 0 < c < 1, n positive integer, t real").unwrap();
    for (condition, verdict) in [
        ("a > 0", Some(true)),
        ("a^2 - b^2 > 0", Some(true)),
        ("1 - c^2 > 0", Some(true)),
        ("2 + sin(t) >= 1", Some(true)),
        ("t^2 > 0", None),
        ("a == b", Some(false)),
        ("z^2 >= 0", None),
        ("Element(2*n + 1, Integers)", Some(true)),
    ] {
        assert_eq!(given.decide(&read(condition)), verdict, "{condition}");
    }
    let simplified = given.simplify(&read("sqrt(4*a^2) + abs(b - a) + sin(n*pi) + cos(2*n*pi) + sqrt(t^2)"));
    assert_eq!(simplified, read("1 + 3*a - b + sqrt(t^2)"));
}

#[test]
fn contradictions_are_seen() {
    for text in [
        "a > b, b > c, c >= a",
        "a, b > 0, a + b < 0",
        "a^2 < 0",
        "n integer, 1/3 < n < 1/2",
        "a = 1, a != 1",
    ] {
        let sample = |given: Assumptions| given.sample(&[], &mut Random::new(1));
        assert_eq!(assume(text).and_then(sample), None, "{text}");
    }
    assert!(parse_conditions("a + 1", "x").unwrap_err().message.contains("no condition"));
}

#[test]
fn samples_satisfy_the_assumptions() {
    let given = assume("a > 100, b^2 < a, b < 0, n odd, n > 2").unwrap();
    let mut random = Random::new(1);
    for _ in 0..20 {
        let values = given.sample(&["a", "b", "n"].map(Expr::symbol), &mut random).unwrap();
        let [a, b, n] = [0, 1, 2].map(|at| values[at].to_f64());
        assert!(a > 100.0 && b * b < a && b < 0.0 && n % 2.0 == 1.0 && n > 2.0, "{a} {b} {n}");
    }
}

#[test]
fn not_negates_and_is_no_name() {
    let read = |text| saturint_syntax::parse_conditions(text, "t").unwrap();
    for text in ["not a > 0", "not(a > 0)", "¬ a > 0", "\\neg a > 0", "not not not a > 0"] {
        assert_eq!(read(text), read("a <= 0"), "{text}");
    }
    assert_eq!(read("b > 0 and not a == 2"), read("b > 0 and a != 2"));
    assert!(saturint_syntax::parse_conditions("¬a", "t").is_err());
}
