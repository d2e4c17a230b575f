//! Functions that satisfy a differential equation, and undefined functions.

use saturint::Status;

use crate::common::solved;

fn answers(rows: &[(&str, &str)]) {
    for (integrand, answer) in rows {
        assert_eq!(solved(integrand).antiderivative.unwrap().to_string(), *answer, "{integrand}");
    }
}

#[test]
fn answers_take_the_orders_that_make_them_short() {
    answers(&[
        ("x^4*BesselJ(3, x)", "x^4*BesselJ(4, x)"),
        ("x^(n + 1)*BesselJ(n, a*x)", "x^(1 + n)*BesselJ(1 + n, a*x)/a"),
        ("BesselJ(2, x)/x", "-BesselJ(1, x)/x"),
        ("x*BesselK(0, x)", "-x*BesselK(1, x)"),
        ("BesselJ(0, x) - BesselJ(1, x)/x", "BesselJ(1, x)"),
        ("x*AiryAi(x)", "AiryAiPrime(x)"),
        ("EllipticE(x^2)/(1 - x^2)", "x*EllipticK(x^2)"),
    ]);
}

#[test]
fn products_and_quotients_of_solutions() {
    for integrand in [
        "BesselJ(m, x)*BesselY(n, x)/x",
        "x*exp(-x)*BesselI(1, x)",
        "x*log(x)*BesselJ(0, x)^2",
        "AiryAi(x + a)*AiryBi(x + b)",
        "exp(-x^2)*HermiteH(m, x)*HermiteH(n, x)",
        "sin(x)*LegendreP(n, cos(x))",
        "exp(x)*BesselJ(1, exp(x))",
        "1/(x*(BesselJ(n, x)^2 + BesselY(n, x)^2))",
        "BesselI(0, x)/BesselI(1, x)",
    ] {
        assert!(!solved(integrand).antiderivative.unwrap().to_string().contains("Hyper"), "{integrand}");
    }
}

#[test]
fn series_serve_where_the_span_holds_no_antiderivative() {
    for integrand in ["(1 + x)*BesselJ(0, x)", "BesselY(2, x)", "BesselI(0, x)/x^3", "x^3*AiryAi(-x)"] {
        assert!(solved(integrand).antiderivative.unwrap().to_string().contains("Hyper"), "{integrand}");
    }
}

#[test]
fn undefined_functions() {
    answers(&[
        ("f'(x)*f(x)^2", "f(x)^3/3"),
        ("(f'(x)*g(x) - f(x)*g'(x))/g(x)^2", "f(x)/g(x)"),
        ("exp(x)*(f(x) + f'(x))", "exp(x)*f(x)"),
        ("f'(g(x))*g'(x)", "f[g(x)]"),
        ("f''(x)*g(x) - f(x)*g''(x)", "f'(x)*g(x) - f(x)*g'(x)"),
    ]);
    for integrand in ["f(x)", "f(x)*g'(x)", "f'(x)^2"] {
        assert_ne!(saturint::integrate(integrand, "x").unwrap().status, Status::Solved, "{integrand}");
    }
}

#[test]
fn huge_cancellations_and_towers_of_logarithms_are_verified() {
    for integrand in ["x^400*sin(x)", "x^(-log(x))", "(2*x)^log(2*x)"] {
        solved(integrand);
    }
}
