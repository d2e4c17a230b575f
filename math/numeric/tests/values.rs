//! True values, against those of mpmath in `values.tsv`.

use saturint_algebra::Expr;
use saturint_numeric::{Complex64, Evaluator, approximate};
use saturint_syntax::parse_formula;

fn expr(text: &str) -> Expr {
    parse_formula(text).unwrap()
}

/// The exact value of text such as `-1.25e+3`.
fn number(text: &str) -> Expr {
    let (digits, power) = text.split_once('e').unwrap_or((text, "0"));
    let places = digits.len() - digits.find('.').unwrap() - 1;
    expr(&digits.replace('.', "")) * Expr::int(10).powi(power.parse::<i64>().unwrap() - places as i64)
}

/// Of every so many rows of the table, those whose call fails a test, given its true value.
fn failures(stride: usize, is_right: impl Fn(&Expr, &Expr) -> bool) -> Vec<String> {
    let table = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/values.tsv")).unwrap();
    assert!(table.lines().count() > 300);
    let failure = |row: &str| {
        let [call, re, im] = Vec::from_iter(row.split('\t'))[..] else { panic!("{row}") };
        let found = || approximate(&expr(call), 12).map(|value| value.decimal(12));
        (!is_right(&expr(call), &(number(re) + Expr::i() * number(im))))
            .then(|| format!("{row}: {:?}", found()))
    };
    table.lines().step_by(stride).filter_map(failure).collect()
}

fn at(text: &str, x: f64) -> Option<Complex64> {
    Evaluator::new(&expr(text), &[expr("x")])?.at(&[x])
}

#[test]
fn every_function_has_eleven_digits_in_f64() {
    let wrong = failures(1, |call, wanted| {
        let [found, wanted] = [call, wanted].map(|value| Evaluator::new(value, &[]).unwrap().at(&[]));
        found.zip(wanted).map_or(found == wanted, |(a, b)| {
            (a - b).norm() <= 1e-11 * b.norm() && (a.im == 0.0) == (b.im == 0.0)
        })
    });
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_function_has_fifty_digits() {
    let wrong = failures(5, |call, wanted| {
        let [found, wanted] = [call, wanted].map(|value| approximate(value, 50));
        found.zip(wanted).is_some_and(|(a, b)| a.digits() >= 50 && a.decimal(45) == b.decimal(45))
    });
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn series_that_converge_slowly_at_one_have_fifty_digits() {
    // The last is Dixon's sum, with terms that fall like n^(-4/3).
    for (series, sum) in [
        ("{1/2, 1/2, 1}, {3/2, 3/2}", "Pi^2/8"),
        ("{1, 1, 1, 1}, {2, 2, 2}", "Zeta[3]"),
        (
            "{12, 9/2, 7/3}, {17/2, 32/3}",
            "Gamma[7] Gamma[1/6] Gamma[17/2] Gamma[32/3]/(Gamma[13] Gamma[37/6] Gamma[5/2] Gamma[14/3])",
        ),
    ] {
        let digits = |text: &str| approximate(&expr(text), 55).unwrap().decimal(50);
        assert_eq!(digits(&format!("HypergeometricPFQ[{series}, 1]")), digits(sum));
    }
}

#[test]
fn poles_and_indeterminate_forms_have_no_value() {
    for text in
        ["1/(x^2 - 1)", "Sin[x - 1]/(x - 1)", "Csc[Pi x]", "Gamma[-x]", "Log[Sin[Pi x]]", "Zeta[x]", "x + y"]
    {
        assert_eq!(at(text, 1.0), None, "{text}");
    }
}

#[test]
fn cancellation_and_overflow_raise_the_precision() {
    for (text, x, wanted) in [
        ("(x - Sin[x])/x^3", 1e-30, 1.0 / 6.0),
        ("x^2/(1 - Cos[x])", 1e-20, 2.0),
        ("E^x/(1 + E^x)", 5000.0, 1.0),
        ("Sin[Pi x]", 3.0, 0.0),
        ("Sin[x]^2 + Cos[x]^2 - 1", 0.7, 0.0),
        ("x^(1/3)", 0.0, 0.0),
        ("RootSum[Function[t, t^5 - t - x], Function[t, t^4]]", 0.3, 4.0),
    ] {
        assert!((at(text, x).unwrap() - wanted).norm() <= 1e-11 * wanted, "{text}: {:?}", at(text, x));
    }
}

#[test]
fn steps_are_exact_at_and_beside_their_jumps() {
    for (text, x, wanted) in [
        ("Sign[Sin[Pi x]]", 2.0, 0.0),
        ("Floor[1 - x^2]", 1e-20, 0.0),
        ("Floor[Sqrt[x]^2 Log[E x/3]] + Ceiling[-x/2]", 3.0, 2.0),
        ("UnitStep[x] + HeavisideTheta[x]", 0.0, 1.5),
        ("Mod[x, 3] + Abs[x] + Max[x, 1, -x] + Min[x, 0]", -4.0, 6.0),
        ("Surd[x, 3] + Im[Sqrt[2 x]] + Re[Sqrt[x]] + DiracDelta[x]", -8.0, 2.0),
        ("Piecewise[{{1/x, x != 0 && x < 5}}, 7]", 0.0, 7.0),
    ] {
        assert!((at(text, x).unwrap() - wanted).norm() < 1e-11, "{text}: {:?}", at(text, x));
    }
}

#[test]
fn decimals_are_rounded_to_the_digits_asked_for() {
    for (text, digits, wanted) in [
        ("Pi", 30, "3.14159265358979323846264338328"),
        ("-E^(-20)", 4, "-2.061e-9"),
        ("9999/10^6", 3, "0.0100"),
        ("10^4 Sqrt[2]", 3, "1.41e4"),
        ("Log[-1/2]", 5, "-0.69315 + 3.1416*I"),
        ("E^(I Pi) + 1", 10, "0"),
        ("E^(10^4)", 2, "8.8e4342"),
    ] {
        assert_eq!(approximate(&expr(text), digits).unwrap().decimal(digits), wanted);
    }
}

#[test]
fn a_tiny_value_is_not_zero() {
    for (text, wanted) in [
        ("E^(-800)", "3.668e-348"),
        ("E^(-10^5)", "3.563e-43430"),
        ("E^(-900) - E^(-800)", "-3.668e-348"),
        ("Erfc[30]", "2.565e-393"),
        ("10^300 E^(-800) + 10^(-60)", "3.668e-48"),
        ("E^(-1000) (1 - Cos[10^(-20)])", "2.538e-475"),
        ("1 - Cos[10^(-200)]", "5.000e-401"),
        ("Log[1 + E^(-1000)]", "5.076e-435"),
        ("Im[Sqrt[1 + I/10^30]]", "5.000e-31"),
        ("E^(-10^5) (Sin[1]^2 + Cos[1]^2 - 1)", "0"),
        ("Zeta[-2] + Im[Log[2]]", "0"),
    ] {
        assert_eq!(approximate(&expr(text), 10).unwrap().decimal(4), wanted, "{text}");
    }
    assert!(approximate(&(-Expr::int(10).powi(10)).exp(), 10).is_none());
    assert!(at("-E^(-x)", 800.0).unwrap().re < 0.0);
}

#[test]
fn signs_and_fractions_need_no_f64() {
    use std::cmp::Ordering::*;
    let value = |text: &str| approximate(&expr(text), 10).unwrap();
    assert_eq!(value("-E^(-10^5)").signs(), [Less, Equal]);
    assert_eq!(value("E^(10^5) (1 - I)").signs(), [Greater, Less]);
    assert_eq!(value("Log[6] - Log[2] - Log[3]").signs(), [Equal, Equal]);
    assert_eq!(Expr::from(value("-3/2^2000 + I/2^2000").to_rational()), expr("-3/2^2000"));
}
