//! Complex evaluation, and the check of antiderivatives.

use saturint_algebra::budget::{Budget, Halt};
use saturint_algebra::{Assumptions, Expr, Func};
use saturint_numeric::{
    Complex64, Scatter, Verdict, check_antiderivative, check_antiderivative_on, evaluate,
};
use saturint_syntax::{infix, parse_formula};

fn expr(text: &str) -> Expr {
    parse_formula(text).unwrap()
}

fn check_under(assumptions: &Assumptions, integrand: &str, answer: &str) -> Verdict {
    check_antiderivative_on(&Backwards, &expr(integrand), &expr(answer), &expr("x"), assumptions)
}

fn check(integrand: &str, answer: &str) -> Verdict {
    check_antiderivative(&expr(integrand), &expr(answer), &expr("x"))
}

fn value(text: &str, re: f64, im: f64) -> Option<Complex64> {
    evaluate(&expr(text), &[(expr("s"), Complex64::new(re, im))])
}

fn all_confirmed(pairs: &[(&str, &str)]) {
    for (integrand, answer) in pairs {
        assert_eq!(check(integrand, answer), Verdict::Confirmed, "{integrand}, {answer}");
    }
}

fn all_refuted(pairs: &[(&str, &str)]) {
    for (integrand, answer) in pairs {
        let verdict = check(integrand, answer);
        assert!(matches!(verdict, Verdict::Refuted { .. }), "{integrand}, {answer}: {verdict:?}");
    }
}

#[test]
fn a_negative_real_stays_on_the_upper_side_of_the_cut() {
    assert_eq!(value("Sqrt[1/s] Sqrt[s]", -4.0, 0.0), Some(Complex64::new(-1.0, 0.0)));
    assert_eq!(value("Sqrt[s]", -4.0, -0.0), Some(Complex64::new(0.0, 2.0)));
    assert_eq!(value("Sqrt[E^(-I Pi s)]", 1.0, 0.0), Some(Complex64::I));
}

#[test]
fn values_on_cuts_follow_wolfram() {
    use std::f64::consts::{FRAC_PI_2, PI};
    let (acosh2, atanh_half) = (2f64.acosh(), 0.5f64.atanh());
    for (text, re, im) in [
        ("ArcSin[s]", FRAC_PI_2, -acosh2),
        ("ArcCos[s]", 0.0, acosh2),
        ("ArcCos[-s]", PI, -acosh2),
        ("ArcTanh[s]", atanh_half, -FRAC_PI_2),
        ("ArcCoth[1/s]", atanh_half, -FRAC_PI_2),
        ("ArcCosh[-s]", acosh2, PI),
        ("ArcSech[s]", 0.0, PI / 3.0),
        ("ArcTan[Sqrt[-s^2]]", FRAC_PI_2, atanh_half),
        ("ArcSinh[Sqrt[-s^2]]", acosh2, FRAC_PI_2),
        ("(-4 s)^(1/3)", 1.0, 3f64.sqrt()),
        ("ProductLog[-Pi/s]", 0.0, FRAC_PI_2),
        ("ProductLog[s E^s]", 2.0, 0.0),
    ] {
        let found = value(text, 2.0, 0.0).unwrap();
        assert!((found - Complex64::new(re, im)).norm() < 1e-13, "{text} = {found}");
    }
}

#[test]
fn product_log_is_on_its_principal_branch() {
    for radius in [0.1, 0.13, 0.3, 0.4, 1.0, 2.9, 3.1, 50.0] {
        for step in -11..12 {
            let z = Complex64::from_polar(radius, f64::from(step) * 0.285);
            let w = value("ProductLog[s]", z.re, z.im).unwrap();
            // Only on the principal branch does w + log w = log z hold without a multiple of 2πi.
            assert!((w + w.ln() - z.ln()).norm() < 1e-9, "W({z}) = {w}");
        }
    }
}

#[test]
fn only_true_finite_values_are_returned() {
    for text in ["1/(s - 2)", "Log[s - 2]", "s + t", "Erf[s]", "Int[s, s]"] {
        assert_eq!(value(text, 2.0, 0.0), None, "{text}");
    }
}

#[test]
fn elementary_derivatives_match_differences() {
    for func in Func::ALL.iter().filter(|func| func.is_elementary()) {
        let (s, step) = (expr("s"), 1e-6);
        let at = |f: &Expr, z| evaluate(f, &[(s.clone(), z)]).unwrap();
        let f = s.apply(*func);
        for (re, im) in [(0.4, 0.0), (-0.4, 0.0), (2.3, 0.0), (-2.3, 0.0), (-0.7, 1.9), (1.2, -0.3)] {
            let z = Complex64::new(re, im);
            let difference = (at(&f, z + step) - at(&f, z - step)) / (2.0 * step);
            assert!((difference - at(&f.derivative(&s).unwrap(), z)).norm() < 1e-7, "{} at {z}", infix(&f));
        }
    }
}

#[test]
fn symbolic_and_numeric_derivatives_agree_for_every_function() {
    let (x, z) = (expr("x"), expr("a + b x"));
    let others = "ExpIntegralE[n, z]; ExpIntegralE[3, z]; Gamma[n, z]; Gamma[-2, z]; Gamma[5/2, z];
        PolyGamma[n, z]; PolyLog[n, z]; PolyLog[2, z]; PolyLog[-2, z]; EllipticF[z, m]; EllipticE[z, m];
        EllipticPi[n, z, m]; Hypergeometric2F1[m, n, p, z]; Int[Sin[z]/x, x]";
    let unary = Func::ALL.iter().filter(|func| {
        **func <= Func::ProductLog
            && !(Func::Abs..=Func::Integers).contains(func)
            && func.arity().contains(&1)
    });
    let others = others.split(';').map(|text| expr(text).substitute(&expr("z"), &z));
    for call in unary.map(|func| z.apply(*func)).chain(others) {
        let answer = &x * &call;
        let integrand = answer.derivative(&x).unwrap();
        assert_eq!(check_antiderivative(&integrand, &answer, &x), Verdict::Confirmed, "{}", infix(&call));
        let without_slope = check_antiderivative(&call, &answer, &x);
        assert!(matches!(without_slope, Verdict::Refuted { .. }), "{}: {without_slope:?}", infix(&call));
    }
}

#[test]
fn special_functions_keep_their_relations() {
    all_confirmed(&[
        ("Erfc[x] + Erf[x]", "x"),
        ("Erfi[Sqrt[-x^2]]/Sqrt[-x^2] - Erf[x]/x", "0"),
        ("ExpIntegralEi[Log[x]]", "x LogIntegral[x] - ExpIntegralEi[2 Log[x]]"),
        ("Gamma[n + 1, x] - n Gamma[n, x]", "-Gamma[n + 1, x]"),
        ("Gamma[n + 1]/Gamma[n]", "n x"),
        ("Gamma[1/2, x] - Sqrt[Pi] Erfc[Sqrt[x]]", "0"),
        ("ExpIntegralE[n, x]", "-ExpIntegralE[n + 1, x]"),
        ("EllipticK[x]", "2 EllipticE[x] + 2 (x - 1) EllipticK[x]"),
        ("x^m (1 - x)^n", "x^(m + 1) Hypergeometric2F1[m + 1, -n, m + 2, x]/(m + 1)"),
        ("x^m (1 - x)^n", "x^(m + 1) (1 - x)^(n + 1) Hypergeometric2F1[1, m + n + 2, m + 2, x]/(m + 1)"),
        ("x^m (1 - a x)^n (1 + x)^p", "x^(m + 1) AppellF1[m + 1, -n, -p, m + 2, a x, -x]/(m + 1)"),
        ("SinhIntegral[x]/x", "x HypergeometricPFQ[{1/2, 1/2}, {3/2, 3/2, 3/2}, x^2/4]"),
    ]);
    all_refuted(&[
        ("CosIntegral[x] - CosIntegral[-x]", "0"),
        ("SinIntegral[x] - SinhIntegral[x]", "0"),
        ("FresnelS[x] - FresnelC[x]", "0"),
        ("PolyLog[2, x]/x", "PolyLog[4, x]"),
        ("x^m (1 - x)^n", "x^(m + 1) Hypergeometric2F1[m + 1, n, m + 2, x]/(m + 1)"),
    ]);
}

#[test]
fn functions_with_true_values_and_undefined_functions() {
    all_confirmed(&[
        ("1/(x BesselJ[n, x]^2)", "Pi BesselY[n, x]/(2 BesselJ[n, x])"),
        ("Sqrt[x] BesselJ[1/2, x]", "-Sqrt[2/Pi] Cos[x]"),
        ("Undefined[f, 1, 2 x]", "Undefined[f, 0, 2 x]/2"),
    ]);
    all_refuted(&[
        ("BesselK[1, x]", "BesselK[0, x]"),
        ("BesselJ[n, -x]", "(-1)^n Int[BesselJ[n, x], x]"),
        ("Undefined[f, 1, x]", "Undefined[g, 0, x]"),
        ("Undefined[f, 2, x]", "Undefined[f, 0, x]"),
    ]);
}

#[test]
fn steps_are_checked_on_both_sides_along_the_real_line() {
    all_confirmed(&[
        ("Abs[x - a]", "(x - a) Abs[x - a]/2"),
        ("Max[x, x^2]", "Piecewise[{{x^2/2, x > 0 && x < 1}}, x^3/3]"),
        ("Mod[x, 2] + Surd[x, 3]", "Mod[x, 2]^2/2 + 2 Floor[x/2] + 3 x Surd[x, 3]/4"),
    ]);
    all_refuted(&[
        ("Abs[x - 3]", "3 x - x^2/2"),
        ("Floor[x]", "x Ceiling[x]"),
        ("1/Sqrt[x^2]", "Log[Abs[x]]"),
    ]);
}

#[test]
fn assumptions_limit_the_points_and_no_more() {
    for (condition, integrand, answer, holds) in [
        ("a > 7", "Sqrt[(a - 7)^2]", "(a - 7) x", true),
        ("a > 6", "Sqrt[(a - 7)^2]", "(a - 7) x", false),
        ("a > 0", "Sqrt[a^2 b^2]", "a b x", false),
        ("x > 20", "Sqrt[(x - 20)^2]", "(x - 20)^2/2", true),
        ("x > -1", "Sqrt[x^2]", "x^2/2", false),
        ("x > -1", "Sqrt[x]", "2 x Sqrt[Abs[x]]/3", false),
        ("Element[n, Integers]", "Cos[x + 2 n Pi]", "Sin[x]", true),
        ("Element[n, Integers]", "Cos[x + n Pi]", "Sin[x]", false),
    ] {
        let parsed = &saturint_syntax::parse_conditions(condition, "x").unwrap()[0];
        let verdict = check_under(&Assumptions::NONE.and(parsed).unwrap(), integrand, answer);
        assert_eq!(verdict == Verdict::Confirmed, holds, "{condition}, {integrand}: {verdict:?}");
    }
    let on_the_line = |answer| check_under(&Assumptions::NONE.with_real_symbols(), "Log[x]/x", answer);
    assert_eq!(on_the_line("Log[Abs[x]]^2/2"), Verdict::Confirmed);
    assert_ne!(on_the_line("Log[Abs[x]]^2"), Verdict::Confirmed);
}

#[test]
fn root_sums_substitutions_and_open_integrals() {
    all_confirmed(&[
        ("1/(x^5 + a x + b)", "RootSum[Function[t, t^5 + a t + b], Function[t, Log[x - t]/(5 t^4 + a)]]"),
        ("1/(x^30 - x - 1)", "RootSum[Function[t, t^30 - t - 1], Function[u, Log[x - u]/(30 u^29 - 1)]]"),
        ("1/(x^3 + x)", "RootSum[Function[t, t (t^2 + 1)], Function[t, Log[x - t]/(3 t^2 + 1)]]"),
        ("Tan[x]^3", "Subst[Int[x^3/(1 + x^2), x], x, Tan[x]]"),
        ("Cos[x] Sin[Sin[x]]", "Subst[Int[Sin[t]], t, Sin[x]]"),
        ("x E^x", "x E^x - Int[E^x]"),
        ("1/(a + x^2)", "ArcTan[x/AnyRoot[a]]/AnyRoot[a]"),
    ]);
    all_refuted(&[
        ("1/(x^5 + x + 3)", "RootSum[Function[t, t^5 + t + 3], Function[t, Log[x + t]/(5 t^4 + 1)]]"),
        ("Tan[x]^3", "Subst[Int[x^3, x], x, Tan[x]]"),
        ("Sqrt[a]", "AnyRoot[a] x"),
    ]);
}

#[test]
fn an_identity_that_fails_for_some_signs_is_refuted() {
    for (left, right) in [
        ("Sqrt[a] Sqrt[b]", "Sqrt[a b]"),
        ("Sqrt[a^2]", "a"),
        ("(p + q + r + s) Sqrt[z^2]", "(p + q + r + s) z"),
        ("Sqrt[a^2 - 2 a b + b^2]", "a - b"),
        ("Sqrt[a + b] Sqrt[a - b]", "Sqrt[a^2 - b^2]"),
        ("Sqrt[1/(b^2 - 4 a c)]", "1/Sqrt[b^2 - 4 a c]"),
        ("Sqrt[Cos[c + d x]] Sqrt[Sec[c + d x]]", "1"),
        ("Sqrt[1 - Sin[x]^2]", "Cos[x]"),
        ("Sqrt[1 + Cos[x/9]]", "Sqrt[2] Cos[x/18]"),
        ("Sqrt[Sin[x]] Sqrt[Cos[x]]", "Sqrt[Sin[x] Cos[x]]"),
        ("Sqrt[(a + b Sin[x])/(a + b)]", "Sqrt[a + b Sin[x]]/Sqrt[a + b]"),
        ("Sqrt[1/(20 - x)]", "1/Sqrt[20 - x]"),
        ("Sqrt[(1 + x^2)^2]", "1 + x^2"),
        ("Log[x^2]", "2 Log[x]"),
        ("Log[E^(I x)]", "I x"),
        ("ArcSin[Sin[x]]", "x"),
        ("(a x)^n", "a^n x^n"),
    ] {
        all_refuted(&[(left, &format!("Int[{right}, x]"))]);
    }
}

#[test]
fn cancellation_and_overflow_cost_precision_but_not_the_verdict() {
    all_confirmed(&[
        ("2 x", "(x + 10^12)^2 - 2 10^12 x"),
        ("2 x", "(x + 10^100)^2 - 2 10^100 x"),
        ("2 x", "(x + 10^400)^2 - 2 10^400 x"),
        ("2 x", "(x + 10^1000)^2 - 2 10^1000 x"),
        ("E^(1000 + x)", "E^(1000 + x)"),
        ("E^(-1000 - x^2) x", "-E^(-1000 - x^2)/2"),
        ("Sin[x]^2 + Cos[x]^2 - 1", "a"),
        ("x + Sqrt[x^2]", "x (x + Sqrt[x^2])/2"),
    ]);
    all_refuted(&[
        ("2 x + 1", "(x + 10^400)^2 - 2 10^400 x"),
        ("2 x + 1", "(x + 10^100)^2 - 2 10^100 x"),
        ("E^(1000 + x)", "E^(1001 + x)"),
        ("E^(-700 - x)", "E^(-700 - x)"),
        ("Cos[x]", "Sin[x] + x/10^12"),
        ("-20/x^21", "1/x^20 + x/10^12"),
        ("Cos[x]", "(1 + 1/10^18) Sin[x]"),
        ("0", "x"),
    ]);
}

#[test]
fn what_has_no_value_is_never_confirmed() {
    for (integrand, answer) in [
        ("1/(Sin[x]^2 + Cos[x]^2 - 1)", "x"),
        ("1", "x + 1/(a + Sqrt[a^2])"),
        ("1", "x ((a + 1)^2 - a^2 - 2 a - 1)/((a + 2)^2 - a^2 - 4 a - 4)"),
        ("x", "PolyLog[x, 2]"),
        ("1/(x^2 (1 - x))", "-Hypergeometric2F1[1, -1, 0, x]/x"),
        ("{1, 2}", "x"),
        ("2 x + 1", "(x + 10^1000)^2 - 2 10^1000 x"),
    ] {
        assert_ne!(check(integrand, answer), Verdict::Confirmed, "{integrand}, {answer}");
    }
}

/// The integrand (1 + a sin x)^n cos x √(b²), and its antiderivative multiplied out, with this root.
fn large_pair(n: i64, root: &str) -> (Expr, Expr) {
    let mut binomial = Expr::one();
    let terms = (1..=n + 1).map(|k| {
        binomial = &binomial * Expr::ratio(n + 2 - k, k);
        &binomial * expr(&format!("a^{} Sin[x]^{k} {root}/{}", k - 1, n + 1))
    });
    (expr(&format!("(1 + a Sin[x])^{n} Cos[x] Sqrt[b^2]")), Expr::sum(terms))
}

/// Runs the last task first.
struct Backwards;

impl Scatter for Backwards {
    fn map<T: Sync, R: Send>(&self, items: &[T], task: impl Fn(&T) -> R + Sync) -> Vec<R> {
        let mut results = Vec::from_iter(items.iter().rev().map(task));
        results.reverse();
        results
    }
}

#[test]
fn the_order_of_the_points_changes_neither_the_verdict_nor_the_work() {
    for (root, is_right) in [("Sqrt[b^2]", true), ("b", false)] {
        let (integrand, answer) = large_pair(200, root);
        let serial = Budget::UNLIMITED.run(|| check_antiderivative(&integrand, &answer, &expr("x")));
        assert_eq!(serial.0 == Ok(Verdict::Confirmed), is_right, "{serial:?}");
        assert_eq!(
            Budget::UNLIMITED.run(|| check_antiderivative_on(
                &Backwards,
                &integrand,
                &answer,
                &expr("x"),
                &Assumptions::NONE
            )),
            serial
        );
    }
}

#[test]
fn a_long_check_obeys_the_budget() {
    let (integrand, answer) = large_pair(200, "Sqrt[b^2]");
    let budget = Budget::UNLIMITED.with_work(10_000);
    assert_eq!(budget.run(|| check_antiderivative(&integrand, &answer, &expr("x"))).0, Err(Halt::Work));
}
