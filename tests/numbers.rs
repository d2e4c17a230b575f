//! Long and large numbers cost what the answer needs.

use crate::common::solved;

#[test]
fn a_long_decimal_stays_one_factor() {
    let answer = solved("exp(-(x - 1)^2/8.655555555555557^2)").antiderivative.unwrap();
    assert_eq!(answer.to_string(), "sqrt(pi)*8.655555555555557*erf((x - 1)/8.655555555555557)/2");
    assert_eq!(answer.evaluate(&[("x", "2")], 12).unwrap(), "0.995568489039");
    let exact = solved("0.00123456789*cos(x)").antiderivative.unwrap();
    assert_eq!(exact.to_string(), "0.00123456789*sin(x)");
    assert_eq!(exact.to_text(saturint::Format::Wolfram), "(123456789/10^11)*Sin[x]");
    assert_eq!(exact.to_text(saturint::Format::Sexp), "(* 123456789/100000000000 (sin x))");
}

#[test]
fn long_decimals_hide_no_zero() {
    assert_eq!(solved("x^(-0.123456789 - 0.876543211)").to_string(), "log(x)");
    assert_eq!(solved("exp((0.123456789 + 0.876543211 - 1)*x)").to_string(), "x");
}

#[test]
fn high_powers_are_not_multiplied_out() {
    for (integrand, answer) in [
        ("x^5000*(1 + x)^3000*(5001 + 8002*x)", "x^5001*(1 + x)^3001"),
        ("5001*x^5000*(1 + x)^3001 + 3001*x^5001*(1 + x)^3000", "x^5001*(1 + x)^3001"),
    ] {
        let outcome = solved(integrand);
        assert_eq!(outcome.to_string(), answer);
        assert!(outcome.statistics.work < 100_000, "{integrand}");
    }
}
