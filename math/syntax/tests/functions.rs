//! The notations of special and undefined functions.

use saturint_syntax::{Style, infix, parse, parse_formula, print, read};

#[test]
fn each_notation_is_read() {
    for (meant, texts) in [
        (
            "BesselJ[0, x]",
            &["besselj(0, x)", "bessel_j(0, x)", "J_0(x)", "J₀(x)", r"J_{0}\left(x\right)"][..],
        ),
        ("AiryAi[2 x]", &["Ai(2x)", "airy_ai(2*x)", r"\operatorname{Ai}(2x)"]),
        ("3 x^2/2 - 1/2", &["legendre(2, x)", "legendre_p(2, x)"]),
        ("1 + a - x", &["assoc_laguerre(1, a, x)"]),
        ("Sin[x]/x", &["sinc(x)", "Sinc[x]"]),
        ("Gamma[n + 1] x/6", &["n! x/3!", "factorial(n) x/Factorial[3]"]),
        ("x (x - 1)/2", &["binomial(x, 2)", r"\binom{x}{2}", "Binomial[x, x - 2]"]),
        ("ArcTan[x/2]", &["atan2(x, 2)", "ArcTan[2, x]"]),
        ("Zeta[3] Zeta[s, x]", &["zeta(3) zeta(s, x)", "ζ(3) ζ(s, x)"]),
        ("Zeta[s, x]", &["HurwitzZeta[s, x]", "hurwitz_zeta(s, x)"]),
        ("Gamma[a] Gamma[x]/Gamma[a + x]", &["beta(a, x)", "Beta[a, x]", r"\beta(a, x)"]),
        ("2/(x (x + 1) (x + 2))", &["beta(x, 3)", "beta(3, x)"]),
        ("beta (1 + x)", &["beta(1 + x)"]),
        ("1 - UnitStep[-x]", &["Heaviside(x, 0)"]),
        ("HeavisideTheta[x]", &["Heaviside(x, 1/2)"]),
        ("1/3", &["Heaviside(0, 1/3)"]),
        ("HeavisideTheta[x] HeavisideTheta[1 - x]", &["HeavisideTheta[x, 1 - x]"]),
        ("UnitStep[x] UnitStep[a] UnitStep[b]", &["UnitStep[x, a, b]"]),
        ("zeta (1 + x)", &["zeta(1 + x)", "ζ(1 + x)"]),
        ("2 f x", &["f(2*x)"]),
        ("Undefined[f, 0, x] Undefined[f, 0, 2 x]", &["f(x) f(2x)", "f[x] f[2x]", "Function('f')(2*x)*f(x)"]),
        (
            "Undefined[f, 2, x]",
            &[
                "f''(x)",
                "f″(x)",
                r"f^{\prime\prime}(x)",
                "Derivative[2][f][x]",
                "Derivative(f(x), (x, 2))",
                "diff(f(x), x, x)",
            ],
        ),
        ("Undefined[g, 1, 2 x]", &["g'(2x)", "Subs(Derivative(Function('g')(t), t), t, 2*x)"]),
    ] {
        for text in texts {
            assert_eq!(parse(text, "x"), parse_formula(meant), "{text}");
        }
    }
}

#[test]
fn what_has_two_readings_is_refused_or_warned_of() {
    for text in
        ["f(x) + f^2(x)", "y'", "f(x) f(x, 1)", "n!!", "arctan(x, 2)", "sin'(x)", "diff(abs(x), x, 2)"]
    {
        assert!(parse(text, "x").is_err(), "{text}");
    }
    for text in ["I_0(x)", "np.sinc(x)"] {
        assert!(read(text, None).map_or(true, |reading| !reading.warnings.is_empty()), "{text}");
    }
}

#[test]
fn undefined_functions_are_printed_so_that_they_read_back() {
    for text in ["f(x)", "f[2*x]", "f'(2*x)", "phi'''(x)"] {
        assert_eq!(infix(&parse(text, "x").unwrap()), text);
    }
}

#[test]
fn other_systems_get_the_names_that_mean_the_same_there() {
    for (formula, style, text) in [
        ("Zeta[s] Zeta[s, x]", Style::Wolfram, "Zeta[s]*HurwitzZeta[s, x]"),
        ("Undefined[N, 0, x]", Style::Sympy, "Function('N')(x)"),
        ("Undefined[growth, 1, x]", Style::Sympy, "Derivative(Function('growth')(x), x)"),
        ("LaguerreL[1/2, x]", Style::Sympy, "hyper([-1/2], [1], x)"),
    ] {
        let expr = parse_formula(formula).unwrap();
        assert_eq!(print(&expr, style), text);
    }
}
