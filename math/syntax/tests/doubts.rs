//! Text with two plausible readings gets a warning, and ordinary text gets none.

use saturint_syntax::{parse_formula, read};

/// Typed text, what it is read as, and a part of its warning.
fn check(table: &[(&str, &str, &str)]) {
    for (typed, meaning, words) in table {
        let reading = read(typed, None).unwrap_or_else(|error| panic!("{typed}: {error}"));
        assert_eq!(reading.expr, parse_formula(meaning).unwrap(), "{typed}");
        match words.is_empty() {
            true => assert!(reading.warnings.is_empty(), "{typed}: {:?}", reading.warnings),
            false => assert!(reading.warnings.concat().contains(words), "{typed}: {:?}", reading.warnings),
        }
    }
}

#[test]
fn the_one_sensible_reading_is_taken_in_silence() {
    check(&[
        ("sin(α1*x) + \\beta2", "Sin[alpha1 x] + beta2", ""),
        ("Sin[\\[Omega]0 x]", "Sin[omega0 x]", ""),
        ("numpy.e**x + Math.PI", "E^x + Pi", ""),
        ("x.^3 ./ (1 + x) .* 2", "2 x^3/(1 + x)", ""),
        ("$\\int x^2 \\, dx.$", "x^2", ""),
        ("x/xmax + cc", "x/xmax + cc", ""),
        ("lgamma(x)", "LogGamma[x]", ""),
    ]);
}

#[test]
fn ordinary_text_has_no_warning() {
    check(&[
        ("a(1 + x)", "a (1 + x)", ""),
        ("3x(x - 1)sin(bx)", "3 x (x - 1) Sin[b x]", ""),
        ("1/2 x^2", "x^2/2", ""),
        ("∫ 1/x dx", "1/x", ""),
        ("Axe^(kx) + xy", "A x E^(k x) + x y", ""),
        ("bsin(x) + log_b(2x)", "b Sin[x] + Log[2 x]/Log[b]", ""),
        ("(d + e*x)*exp(I*x)", "(d + e x) E^(I x)", ""),
        ("a/b Sin[x]", "a Sin[x]/b", ""),
        ("x +\nu", "x + u", ""),
        ("log[2](x) + log[b] (x)*x + log[e](x)", "Log[x]/Log[2] + x Log[x]/Log[b] + Log[x]", ""),
        ("Sqrt[2](1 + x) + li[2](x)", "Sqrt[2] (1 + x) + PolyLog[2, x]", ""),
        ("3x 10^x", "3 x 10^x", ""),
        (r"\exp\{-x\} {x}^{2} [x + 1]", "E^-x x^2 (x + 1)", ""),
        ("hyper([1], [2], x)", "HypergeometricPFQ[{1}, {2}, x]", ""),
        ("∫ (c + 2dx) body dx", "(c + 2 d x) body", ""),
        ("HurwitzZeta[s, x] Zeta[3, 1/3] Zeta[4, x]", "Zeta[s, x] Zeta[3, 1/3] Zeta[4, x]", ""),
        ("２．５＊ｘ", "5 x/2", ""),
    ]);
}

#[test]
fn a_second_reading_is_named_with_its_spelling() {
    check(&[
        ("1/2x", "x/2", "…/(2*x)"),
        ("x/(x - 1)(x - 2)", "x (x - 2)/(x - 1)", "…/((x - 1)*(x - 2))"),
        ("(x - xo)^3", "(x - x o)^3", "Symbol('xo')"),
        ("vx*x", "v x^2", "Symbol('vx')"),
        ("Sin[ax]", "Sin[a x]", "Symbol('ax')"),
        ("x cos(k1x)", "x Cos[k1x]", "k1*x"),
        ("x ΔV", "x Delta V", "Delta_V"),
        ("rsqrt(x)", "r Sqrt[x]", "r*sqrt"),
        ("g(x + 1)", "g (x + 1)", "g*(x + 1)"),
        ("q(3x)", "3 q x", "q*(3x)"),
        ("I^2*x", "-x", "I_0"),
        ("x/(E*I)", "x/(E I)", "E_0"),
        ("2j*x", "2 j x", "2*I"),
        ("e^(ix)", "E^(i x)", "write I"),
        ("1.5d-3*x", "3 d/2 - 3 x", "1.5e-3"),
        ("x/e", "x/e", "write E"),
        ("e^x + e*d", "E^x + e d", "e_0"),
        ("Li(x)", "LogIntegral[x]", "li(2)"),
        ("3. cos(x)", "3 Cos[x]", "leave it out"),
        ("3x10^8*x", "3 x10^8 x", "3*10^"),
        ("1.5 x 10⁻³ x", "3 x^2/2000", "1.5*10^"),
        (r"\{x\}", "x", "fractional part"),
        (r"\left\{ \frac{1}{x} + 1 \right\}", "1/x + 1", "fractional part"),
        ("x*{1/x^2}", "1/x", "fractional part"),
        (r"\sin\{x\}", "Sin[x]", "fractional part"),
        ("[2x]", "2 x", "floor"),
        ("Log[2](x)", "x Log[2]", "log(x, 2)"),
        ("log[2] x", "x Log[2]", "log(x, 2)"),
        ("psi[n](x)", "x Undefined[psi, 0, n]", "an index"),
        ("\\cos(2\\pi\nu x)", "Cos[2 Pi u x]", "`\\nu`"),
        ("x+\nu", "x + u", "`\\nu`"),
        (r"\int \frac{dx}{x} \frac{dy}{y}", "dy/(x y)", "one integral"),
        ("∫ x dx + x^2 dx", "d x^2 + x^2", "one integral"),
        ("∫ x dx dx", "d x^2", "one integral"),
        (r"\int x d x d y", "d x^2", "one integral"),
        ("Zeta[3, x - 1]", "Zeta[3, x - 1]", "HurwitzZeta"),
    ]);
}

#[test]
fn what_has_no_sensible_reading_is_refused_with_advice_that_fits() {
    for (typed, advice) in [
        ("dilog(x)", "PolyLog(2, 1 - z)"),
        ("sin2(x, 1)", "its formula"),
        ("Voigtprofile(x)", "its formula"),
        ("arctna(x)", "`arctan`"),
        ("x[1]*x", "x_1"),
        ("v(0) + x", "v_0"),
        ("cos-1(x)", "arccos"),
        ("x*NaN", "finite"),
        ("math.tau*x", "`math.tau` is unknown"),
        ("\x0crac{1}{x}", "\\frac"),
        ("\theta x", "\\theta"),
        ("x/\nu", "\\nu"),
        ("\\int_0^\tau x dx", "\\tau"),
        ("x {\rm d}x", "\\rm"),
        (r"\int_0^1 5!! x dx", "double factorial"),
        ("sin 5!!", "double factorial"),
        ("Beta[x, a, b]", "two arguments"),
    ] {
        let message = read(typed, None).expect_err(typed).message;
        assert!(message.contains(advice) && !message.contains("for a product"), "{typed}: {message}");
    }
}
