//! Numerical integrals, against closed forms.

use saturint_algebra::Expr;
use saturint_algebra::budget::{Budget, Halt};
use saturint_numeric::{Approximation, PathPoint, approximate, quadrature};
use saturint_syntax::parse_formula;

fn expr(text: &str) -> Expr {
    parse_formula(text).unwrap()
}

fn integral(integrand: &str, points: &str, digits: u32) -> Option<Approximation> {
    let point = |text| match text {
        "-oo" => PathPoint::MinusInfinity,
        "oo" => PathPoint::Infinity,
        _ => PathPoint::At(expr(text)),
    };
    quadrature(&expr(integrand), &expr("x"), &Vec::from_iter(points.split(' ').map(point)), digits)
}

/// Each result must be right within its error, and have at least `reached` digits.
fn check(digits: u32, reached: u32, rows: &[(&str, &str, &str)]) {
    let wrong = Vec::from_iter(rows.iter().filter_map(|(integrand, points, value)| {
        let wanted = approximate(&expr(value), digits + 30).unwrap();
        let found = integral(integrand, points, digits);
        let is_right =
            found.as_ref().is_some_and(|found| found.agrees_with(&wanted) && found.digits() >= reached);
        let found = found.map(|found| (found.decimal(digits), found.error()));
        (!is_right).then(|| format!("{integrand}: {found:?}, not {}", wanted.decimal(digits)))
    }));
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

const PLAIN: &[(&str, &str, &str)] = &[
    ("1/(1 + x^2)", "0 1", "Pi/4"),
    ("1/Sqrt[1 - x^2]", "-1 1", "Pi"),
    ("Log[x] Log[1 - x]", "0 1", "2 - Pi^2/6"),
    ("Sqrt[Tan[x]]", "0 Pi/2", "Pi/Sqrt[2]"),
    ("(Sqrt[2] - x)^(-9/10)", "0 Sqrt[2]", "10 2^(1/20)"),
    ("(2 - x^2)^(-3/4)", "0 Sqrt[2]", "2^(-5/4) Sqrt[Pi] Gamma[1/4]/Gamma[3/4]"),
    ("x^3/(E^x - 1)", "0 oo", "Pi^4/15"),
    ("E^(-x^2)", "-oo oo", "Sqrt[Pi]"),
    ("x^(-5/4)", "3 oo", "4/3^(1/4)"),
    ("E^E^(I x)", "0 2Pi", "2 Pi"),
    ("Sqrt[x]", "-1 0 4", "16/3 + 2 I/3"),
    ("E^(-x) Cos[3 x]", "0 oo", "1/10"),
    ("Sin[x]/x", "0 oo", "Pi/2"),
];

#[test]
fn singular_ends_and_infinite_ranges() {
    for digits in [10, 15, 50] {
        check(digits, digits, PLAIN);
    }
}

#[test]
fn kinks_peaks_and_waves_that_no_point_marks() {
    check(
        10,
        9,
        &[
            ("Abs[x - 1/3]", "0 1", "5/18"),
            ("Floor[x^2]", "0 2", "5 - Sqrt[2] - Sqrt[3]"),
            ("1/(1/10^8 + (x - 2/7)^2)", "0 1", "10^4 (ArcTan[2 10^4/7] + ArcTan[5 10^4/7])"),
            ("x Sin[200 x]", "0 Pi", "-Pi/200"),
            ("E^(-(x - 300)^2)", "-oo oo", "Sqrt[Pi]"),
            ("x^40 E^(-x/1000)", "0 oo", "Gamma[41] 1000^41"),
            ("E^(-10^6 x)", "0 oo", "1/10^6"),
            ("Sin[x - 1/4]/(x - 1/4)", "0 1", "SinIntegral[1/4] + SinIntegral[3/4]"),
            ("E^(-x^2) Cos[10 x]", "-oo oo", "Sqrt[Pi] E^(-25)"),
            ("EllipticK[x^2]", "0 1", "2 Catalan"),
            ("PolyLog[2, x]/x", "0 1", "Zeta[3]"),
            ("BesselK[0, x]", "0 oo", "Pi/2"),
        ],
    );
}

#[test]
fn oscillating_tails() {
    check(
        10,
        7,
        &[
            ("Cos[x^2]", "0 oo", "Sqrt[Pi/8]"),
            ("x Sin[3 x]/(4 + x^2)", "-oo oo", "Pi/E^6"),
            ("Sin[x]^2/x^2", "0 oo", "Pi/2"),
            ("(1 - Cos[x])/x^(3/2)", "0 oo", "Sqrt[2 Pi]"),
            ("Sin[x] Sin[Sqrt[2] x]/x^2", "0 oo", "Pi/2"),
            ("Log[x] Sin[x]/x", "0 oo", "-EulerGamma Pi/2"),
            ("E^(I x)/Sqrt[x]", "0 oo", "Sqrt[Pi/2] (1 + I)"),
            ("BesselJ[0, x]", "0 oo", "1"),
            ("Sin[1/x]", "0 1", "Sin[1] - CosIntegral[1]"),
            ("(x - Floor[x])/x^2", "1 oo", "1 - EulerGamma"),
        ],
    );
}

#[test]
fn a_slow_end_costs_digits_but_not_honesty() {
    for (integrand, points, value) in [("x^(-99/100)", "0 1", "100"), ("1/(x Log[x]^3)", "E oo", "1/2")] {
        let wanted = approximate(&expr(value), 30).unwrap();
        assert!(
            integral(integrand, points, 10).is_none_or(|found| found.agrees_with(&wanted)),
            "{integrand}"
        );
    }
}

#[test]
fn divergent_integrals_have_no_value() {
    for (integrand, points) in [
        ("1/x", "0 1"),
        ("1/x", "-1 0 1"),
        ("1/(x - 1/3)", "0 1"),
        ("1/(x - 1/4)^2", "0 1"),
        ("1/(x Log[x])", "2 oo"),
        ("Sin[x]", "0 oo"),
        ("Sin[x] (1 + 100/x)", "1 oo"),
        ("Sin[x]^2/Sqrt[x]", "0 oo"),
        ("Sin[x]^2/x", "0 oo"),
        ("E^x", "0 oo"),
    ] {
        assert!(integral(integrand, points, 10).is_none(), "{integrand}");
    }
}

#[test]
fn quadrature_obeys_the_budget() {
    let result = Budget::UNLIMITED.with_work(100_000).run(|| integral("Gamma[x]", "1 2", 300).is_some());
    assert_eq!(result.0, Err(Halt::Work));
}
