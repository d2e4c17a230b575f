//! Roots of cubics and beyond, nested radicals and large exponents: the class and the size of the answer.

use saturint::Format;

const BEYOND_ELLIPTIC: [&str; 3] = ["Hypergeometric", "Appell", "RootSum"];

#[track_caller]
fn answer(integrand: &str) -> String {
    crate::common::solved(integrand).antiderivative.unwrap().to_text(Format::Wolfram)
}

/// The answers have no `I` and no function beyond the elliptic ones, and have those or do not.
#[track_caller]
fn assert_real(integrands: &[&str], is_elliptic: bool) {
    for integrand in integrands {
        let answer = answer(integrand);
        let has_i = answer.split(|c: char| !c.is_alphanumeric()).any(|word| word == "I");
        let is_harder = BEYOND_ELLIPTIC.iter().any(|name| answer.contains(name));
        assert!(!has_i && !is_harder && answer.contains("Elliptic") == is_elliptic, "{integrand}: {answer}");
    }
}

#[test]
fn a_hidden_variable_makes_the_integral_elementary() {
    assert_eq!(answer("(x - 1)/((x + 1)*sqrt(x^3 + x^2 + x))"), "-2*ArcTan[x/Sqrt[x + x^2 + x^3]]");
    assert_real(
        &[
            "(x^3 - 6)/((x^3 + a*x^2 + 3)*sqrt(x^3 + 3))",
            "(x^4 - 15)*(5 + x^4)^(1/3)/(x^2*(5 + 2*x^3 + x^4))",
            "(x^2 - 2)/(x*sqrt(x^4 + a*x^3 + 2*a*x + 4))",
            "x*(8 - 3*x)/((x^2*(x - 2))^(1/3)*(x^4 + 5*x - 10))",
        ],
        false,
    );
}

#[test]
fn points_of_finite_order_give_logarithms() {
    assert_real(
        &[
            "x/sqrt(x^4 + 10*x^2 - 96*x - 71)",
            "(x + 2)/((x - 4)*sqrt(8 + x^3))",
            "1/((2 + x)*(8 - x^3)^(1/3))",
            "(x^2 + a*x + 5)/((x^2 - 5)*sqrt(x^3 + 5*x))",
        ],
        false,
    );
}

#[test]
fn a_near_miss_stays_elliptic() {
    assert_real(&["(x - 2)/((x + 1)*sqrt(x^3 + x^2 + x))", "1/((x - 3)*sqrt(8 + x^3))"], true);
}

#[test]
fn nested_radicals_are_elementary() {
    assert_real(
        &[
            "sqrt(3 + sqrt(9 + 2*x^2))/x^2",
            "x^2*sqrt(2*x^2 + sqrt(3 + 4*x^4))",
            "sqrt(x^2 + x*sqrt(x^2 + 3*x))/x",
        ],
        false,
    );
}

#[test]
fn complex_branch_points_need_no_imaginary_unit() {
    assert_real(
        &[
            "x^2/sqrt(3 + x^2 + 2*x^4)",
            "1/((3 + x^2)*sqrt(2 + x^4))",
            "x/sqrt(a + b*x^3)",
            "1/sqrt(-5 - x^3)",
            "1/sqrt(x*(2 + x)*(1 + x^2))",
            "1/sqrt((1 + x^2)*(2 + 2*x + x^2))",
            "cosh(x)^2*sqrt(2 + 3*sinh(x)^2)",
        ],
        true,
    );
}

#[test]
fn an_amplitude_is_not_imaginary_everywhere() {
    for integrand in ["1/sqrt((1 + x^2)*(4 + x^2))", "x^2/sqrt((a + b*x^2)*(c + d*x^2))"] {
        let answer = answer(integrand);
        assert!(answer.contains("Elliptic") && !answer.contains("Sqrt[-"), "{integrand}: {answer}");
    }
}

#[test]
fn a_cubic_or_a_quartic_need_not_factor() {
    assert_real(
        &["1/sqrt(x^3 + x + 1)", "x/sqrt(x^3 - 3*x + 1)", "1/sqrt(x^3 - x + 1)", "1/sqrt(x^4 + x + 1)"],
        true,
    );
}

#[test]
fn fourth_and_sixth_roots_are_elliptic() {
    assert_real(
        &[
            "(3 + x^2)^(1/4)",
            "x^2/(a - b*x^2)^(1/4)",
            "1/(2 + x^4)^(3/4)",
            "1/(3 + x^2)^(1/3)",
            "1/sqrt(3 + x^6)",
        ],
        true,
    );
}

#[test]
fn large_exponents_cost_what_the_answer_needs() {
    for integrand in [
        "1/(x^2024 - x^4047)",
        "(1 + 2*x^2022)/(x + x^2023)",
        "1/(1 + x^100)",
        "x^150/(2 - x^70)",
        "(1 + x)/(3 + x^60)",
        "1/(1 + x^100)^2",
        "(x^900 - 1)/(x^300 - 1)",
        "sqrt(1 + x^200)",
    ] {
        let first_answer = saturint::Integrator::builder().extra_work(0).build().unwrap();
        let (work, text) =
            (first_answer.integrate(integrand, "x").unwrap().statistics.work, answer(integrand));
        assert!(work < 10_000 && text.len() < 120, "{integrand}: {text} takes {work}");
    }
}

#[test]
fn simple_residues_need_no_root_sum() {
    assert_real(&["1/(1 + x^7)", "x^3/(a + b*x^5)", "(2*x^3 - a)/((x^3 + a)^2 + x^2)"], false);
    // Each arctangent is that of a polynomial, so the sum has no jump.
    let answer = answer("(x^4 - 3*x^2 + 6)/(x^6 - 5*x^4 + 5*x^2 + 4)");
    assert_eq!(answer.matches("ArcTan[").count(), 3, "{answer}");
}

#[test]
fn the_square_of_a_fourth_root_is_no_constant() {
    for integrand in ["1/(1 + (9 - 6*x + x^2)^(1/4))", "1/(2 + (1 + 2*x + x^2)^(1/4))"] {
        assert_eq!(saturint::integrate(integrand, "x").unwrap().statistics.rejected, 0, "{integrand}");
    }
}
