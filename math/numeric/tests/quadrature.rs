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
fn ends_that_converge_slowly() {
    check(
        10,
        9,
        &[
            ("x^(-99/100)", "0 1", "100"),
            ("x^(-101/100)", "1 oo", "100"),
            ("1/(x Log[x]^3)", "E oo", "1/2"),
            ("1/(x Log[x]^2)", "0 1/2", "1/Log[2]"),
            ("1/((x + 1) Log[x + 1]^(101/100))", "1 oo", "100/Log[2]^(1/100)"),
            ("1/(x Log[x] Log[Log[x]]^2)", "3 oo", "1/Log[Log[3]]"),
            ("x (1 - x^2)^(-999/1000)", "0 1", "500"),
            ("1 + x^(-1 + 1/10^12)/10^12", "0 1", "2"),
            ("1/(Sin[x] Log[Tan[x/2]]^2)", "0 1", "-1/Log[Tan[1/2]]"),
            ("x^(-99/100) E^(-x)", "0 oo", "Gamma[1/100]"),
        ],
    );
}

#[test]
fn tiny_and_huge_integrals() {
    check(
        10,
        9,
        &[
            ("E^(-x^2)", "30 oo", "Sqrt[Pi] (1 - Erf[30])/2"),
            ("E^(-x^2)", "-201 -200", "Sqrt[Pi] (Erf[201] - Erf[200])/2"),
            ("E^(-x)", "800 oo", "E^(-800)"),
            ("E^(-x) Cos[x]", "800 oo", "E^(-800) (Cos[800] - Sin[800])/2"),
            ("E^x", "0 1000", "E^1000 - 1"),
        ],
    );
}

/// Peaks in u, and their integrals over the line.
const PEAKS: &[(&str, &str)] = &[
    ("E^(-u^2)", "Sqrt[Pi]"),
    ("u^2 E^(-u^2)", "Sqrt[Pi]/2"),
    ("E^(-Abs[u])", "2"),
    ("1/(1 + u^2)", "Pi"),
    ("Sech[u]", "Pi"),
    ("1/(1 + u^20)", "Pi/(10 Sin[Pi/20])"),
    ("(1 + u^2)^(-100)", "Sqrt[Pi] Gamma[199/2]/Gamma[100]"),
    ("E^u/(1 + E^u)^2", "1"),
    ("Erf[u + 1] - Erf[u - 1]", "4"),
    ("Max[0, 1 - Abs[u]]", "1"),
    ("UnitStep[1 - u^2]", "2"),
];

#[test]
fn a_narrow_peak_of_any_shape_is_found_at_any_scale() {
    let scales = [
        ("3/10", "1/10^3"),
        ("1", "1/10^12"),
        ("-10^6", "1"),
        ("10^12", "1/10^12"),
        ("1/10^9", "1/10^12"),
        ("0", "10^12"),
    ];
    for (peak, area) in PEAKS {
        for (place, width) in scales {
            let peak = peak.replace('u', &format!("((x - ({place}))/({width}))"));
            let (integrand, value) = (format!("1/(1 + x^2) + ({peak})/({width})"), format!("Pi + {area}"));
            check(10, 9, &[(&integrand, "-oo oo", &value)]);
        }
    }
}

#[test]
fn peaks_that_no_single_operand_shows() {
    check(
        10,
        9,
        &[
            (
                "1 + 1/(10^12 x^2 - 6 10^11 x + 9 10^10 + 1/10^12)/10^12",
                "0 1",
                "1 + (ArcTan[3 10^11] + ArcTan[7 10^11])/10^12",
            ),
            ("1 + x^9000 (1 - x)^21000 Gamma[30002]/(Gamma[9001] Gamma[21001])", "0 1", "2"),
            ("1 + Sin[x]^90000", "0 3Pi", "3 Pi + 3 Sqrt[Pi] Gamma[90001/2]/Gamma[45001]"),
            ("E^(-x) + E^(-10^8 (Log[x] - 5)^2)/x", "0 oo", "1 + Sqrt[Pi]/10^4"),
            ("1 + 1/(10^12 (x - 1/4) - I)^2 10^12", "0 1/4", "1/4 - I - 1/(10^12/4 + I)"),
            ("Sin[x]/x + E^(-(x - 200)^2)", "0 oo", "Pi/2 + Sqrt[Pi]"),
            ("Sin[x] E^(-x) + E^(-((x - 500)/50)^2)", "0 oo", "1/2 + 50 Sqrt[Pi]"),
        ],
    );
}

#[test]
fn peaks_that_cannot_all_be_reached_give_no_digits() {
    for integrand in ["(1 + E^(-10^6 Sin[x - 1]^2))/(1 + x^2)", "Sin[x]/x + E^(-(x/10^9)^2)/10^15"] {
        assert!(integral(integrand, "0 oo", 10).is_none(), "{integrand}");
    }
}

#[test]
fn a_wave_on_a_bounded_support() {
    check(10, 9, &[("Cos[3 x] UnitStep[1 - Abs[x]]", "-oo -1 1 oo", "2 Sin[3]/3")]);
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
