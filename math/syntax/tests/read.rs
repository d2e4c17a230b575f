//! Reading what people type, and refusing what is unclear or too large.

use saturint_algebra::Expr;
use saturint_numeric::{Verdict, check_antiderivative};
use saturint_syntax::{self as syntax, ParseError, infix, parse, parse_formula, parse_sexp, read};

fn formula(text: &str) -> Expr {
    parse_formula(text).unwrap()
}

fn reads_as(table: &[(&str, &str)]) {
    for (typed, meaning) in table {
        assert_eq!(parse(typed, "x"), Ok(formula(meaning)), "{typed}");
    }
}

#[track_caller]
fn assert_error(text: &str, result: Result<Expr, ParseError>, cause: &str, words: &str) {
    let error = result.expect_err(text);
    assert!(error.message.contains(words), "{text}: {error}");
    assert_eq!(&text[error.span], cause, "{text}");
}

#[test]
fn operators_and_numbers() {
    reads_as(&[
        ("2^3^2", "512"),
        ("-2**-x", "-(2^(-x))"),
        ("a/b/c x", "(a x)/(b c)"),
        ("a - -b", "a + b"),
        ("[x + 1]^2 {x - 1}", "(x + 1)^2 (x - 1)"),
        (".25x + 2.5E+2 + 3.", "x/4 + 253"),
        ("2e - 3", "2 e - 3"),
        ("123456789012345678901234567890.5", "246913578024691357802469135781/2"),
    ]);
}

#[test]
fn implicit_products_and_bare_arguments() {
    reads_as(&[
        ("3a(x + 2)(x - 5)", "3 a (x + 2) (x - 5)"),
        ("cos(ax + b)", "Cos[a x + b]"),
        ("xsinx + bcos3x", "x Sin[x] + b Cos[3 x]"),
        ("xln(x)", "x Log[x]"),
        ("sinxcosx", "Sin[x] Cos[x]"),
        ("tan 3 pi x sec x^2", "Tan[3 Pi x] Sec[x^2]"),
        ("cos x (1 + x)", "Cos[x] (1 + x)"),
        ("cos 2(1 + x)", "Cos[2 (1 + x)]"),
        ("ln ln x / x", "Log[Log[x]]/x"),
        ("sin x e^x", "Sin[x] E^x"),
        ("cos^3 2x + tan^-2(x) + Sec^n x", "Cos[2 x]^3 + Tan[x]^-2 + Sec[x]^n"),
        ("alpha mc b1 xmin gamma", "alpha*mc*b1*xmin*gamma"),
    ]);
}

#[test]
fn the_letter_e() {
    reads_as(&[
        ("xe^(x^2) + e", "x E^(x^2) + e"),
        ("e^2 e^n", "e^(2 + n)"),
        ("e^-x", "E^-x"),
        ("(e)^x", "e^x"),
        ("e^x Sin[x]", "e^x Sin[x]"),
        ("i I", "I i"),
    ]);
    assert_eq!(parse("e^t e^x", "t"), Ok(formula("E^t e^x")));
}

#[test]
fn unicode() {
    reads_as(&[
        ("x⁻³ − 2·x¹⁰ ÷ 5", "x^-3 - 2 x^10/5"),
        ("e²ˣ cos³x", "E^(2 x) Cos[x]^3"),
        ("½√x + ∛(1 + x) + √2x", "Sqrt[x]/2 + (1 + x)^(1/3) + Sqrt[2] x"),
        ("α sin(2πωx + φ)", "alpha Sin[2 Pi omega x + phi]"),
        ("\u{feff}log₂ x\u{a0}Γ(x)", "Log[x] Gamma[x]/Log[2]"),
    ]);
    assert_eq!(parse("a₁ + a_1 + a_{1} + a$1", "x"), Ok(Expr::int(4) * Expr::symbol("a_1")));
}

#[test]
fn a_subscript_does_not_complete_the_name_of_a_function() {
    for (typed, name) in [("c_i", "c_i"), ("E_i", "E_i"), ("l_{n}", "l_n"), ("t$g", "t_g"), ("ex_p", "ex_p")]
    {
        assert_eq!(parse(&format!("{typed} x"), "x"), Ok(Expr::symbol(name) * Expr::symbol("x")));
    }
    assert_eq!(parse("c_i(x + 1)", "x"), parse("Symbol('c_i')*(x + 1)", "x"));
    reads_as(&[("arc_sin(x) fresnel_s(x)", "ArcSin[x] FresnelS[x]")]);
}

#[test]
fn latex() {
    reads_as(&[
        (r"$\dfrac{1}{2}\cdot\cos^2\left(\frac x3\right)$", "Cos[x/3]^2/2"),
        (r"\frac12 \sqrt[3]{x+1}", "(x + 1)^(1/3)/2"),
        (r"\[ \mathrm{e}^{-\lambda x}\,\operatorname{sech} x \]", "E^(-lambda x) Sech[x]"),
        (r"\log_{10} x \times \ln{x}", "Log[x]^2/Log[10]"),
        (r"\sin\frac{\pi x}{2}\arctan x", "Sin[Pi x/2] ArcTan[x]"),
    ]);
}

#[test]
fn spellings_of_other_systems() {
    reads_as(&[
        ("Rational(1, 3)*sp.ATANH(x) + S(1)/2", "ArcTanh[x]/3 + 1/2"),
        ("log(x, 3) + Log[5, x] + log10(x)", "Log[x]/Log[3] + Log[x]/Log[5] + Log[x]/Log[10]"),
        ("uppergamma(a, x) LambertW(x) expint(2, x)", "Gamma[a, x] ProductLog[x] ExpIntegralE[2, x]"),
        ("hyper((a, b), (c,), x)", "Hypergeometric2F1[a, b, c, x]"),
        ("%i*li[2](x)*expintegral_ci(x)*%gamma;", "I PolyLog[2, x] CosIntegral[x] EulerGamma"),
        (r"Power[\[Beta], 2] Exp[x] root(x, 5)", "beta^2 E^x x^(1/5)"),
    ]);
}

#[test]
fn a_wrapper_names_the_variable() {
    for (text, integrand, var) in [
        ("∫ te^t dt", "t E^t", "t"),
        ("∫cos θ dθ", "Cos[theta]", "theta"),
        ("∫ sin(c + dx) dx", "Sin[c + d x]", "x"),
        ("∫ du/(1 + u²)", "1/(1 + u^2)", "u"),
        (r"\int \frac{y\,\mathrm{d}y}{1 + y}", "y/(1 + y)", "y"),
        (r"\int x^2dx", "x^2", "x"),
        ("∫ sintdt", "Sin[t]", "t"),
        ("∫ e^xdx", "E^x", "x"),
        ("∫ x + 1", "x + 1", "x"),
        ("tan(s) ds", "Tan[s]", "s"),
        ("c + dx", "c + d x", "x"),
        ("Int[Sin[z], z]", "Sin[z]", "z"),
        ("'integrate(r^2, r);", "r^2", "r"),
        ("Integral(exp(w), w)", "E^w", "w"),
    ] {
        let reading = read(text, None).unwrap();
        assert_eq!((reading.expr, reading.var), (formula(integrand), formula(var)), "{text}");
    }
    assert_error("∫ t dt", parse("∫ t dt", "x"), "dt", "is in t, but the variable is x");
    assert_eq!(parse("Int[x, x]", "x"), Ok(formula("Int[x, x]")));
    for var in ["2", "pi", "sin", "x y", ""] {
        assert!(parse("x", var).unwrap_err().message.contains("cannot be the variable"), "{var}");
    }
}

#[test]
fn errors_point_at_their_cause() {
    for (text, cause, words) in [
        ("cos^-1(x)", "cos^-1", "arccos(x) for the inverse function, or 1/cos(x)"),
        ("tan⁻¹x", "tan⁻¹", "arctan(x)"),
        ("x + 2,75", ",", "with a point"),
        ("sin(1,5x)", ",", "with a point"),
        ("log(2,5*x)", ",", "with a point"),
        ("2 bar(x + 1)", "bar", "unknown function `bar`"),
        ("gg(x)", "gg", "unknown function `gg`"),
        ("tanc(x)", "tanc", "unknown function"),
        ("sin2(x)", "sin2", "unknown function"),
        ("|x", "|", "never closed"),
        ("e^3x", "e^3x", "unclear"),
        ("cos 2*x", "2", "unclear"),
        ("1 000 x", "000", "two numbers"),
        ("x*(1 + x", "(", "never closed"),
        ("(x]", "]", "unexpected `]`"),
        ("x +", "", "ends early"),
        (" ", " ", "empty"),
        ("x sin", "sin", "needs an argument"),
        ("sin(x, a)", "sin(x, a)", "takes 1 argument, not 2"),
        ("Subst[x, 1, x]", "Subst[x, 1, x]", "where t is a name"),
        (r"\foo x", r"\foo", "unknown LaTeX command"),
        (r"\int_0 x dx", "_", "give the bounds"),
        ("Integrate[x, {x, 0}]", "{", "the bounds of one integral"),
        ("∫ x dx + 1", "+", "one integral"),
        ("x + 1/(a - a)", "(a - a)", "division by zero"),
        ("x tan(pi/2)", "tan(pi/2)", "no value"),
    ] {
        assert_error(text, parse(text, "x"), cause, words);
    }
}

fn problems_read_as(var: &str, table: &[(&str, &[&str])]) {
    for (meaning, texts) in table {
        for text in *texts {
            let reading = read(text, None).map(|reading| (reading.expr, reading.var));
            assert_eq!(reading, Ok((formula(meaning), formula(var))), "{text}");
        }
    }
}

fn problems_are_refused(table: &[(&str, &[&str])]) {
    for (words, texts) in table {
        for text in *texts {
            let error = read(text, None).expect_err(text);
            assert!(error.message.contains(words), "{text}: {error}");
        }
    }
}

#[test]
fn a_differential_is_no_product() {
    problems_read_as(
        "x",
        &[
            ("x/(1 + x^2)", &[r"\int \frac{xdx}{1+x^2}", "∫ xdx/(1+x^2)", r"\frac{xdx}{1+x^2}"]),
            ("Cos[x]/(1 + Sin[x])", &[r"\int \frac{\cos xdx}{1+\sin x}"]),
            ("x", &[r"\int x\,{\rm d}x", r"\int x\,{\mathrm{d}}x", r"\int x\,{\mathrm d}x", r"\int x\,d{x}"]),
            ("x", &["xdx", "x*dx", r"x\,\mathrm{d}x", "∫ x d(x)"]),
            ("1/x", &[r"\int\frac{{\rm d}x}{x}", "dx/x", r"\frac{dx}{x}", r"\int {dx \over x}"]),
            ("1/(1 + x^2)", &["∫ (dx)/(1+x^2)", "dx/(1+x^2)"]),
            ("x^2", &[r"\int \mathrm dx\, x^2", r"\int x^2 \dd{x}", r"\int x^2\,\mathrm{d}{x}", "x^2dx"]),
            ("Sin[x]", &["sinxdx", "int sin x dx", "integrate sin x", "integral of sin(x)"]),
        ],
    );
    problems_read_as("t", &[("t/(1 + t^2)", &[r"\int \frac{tdt}{1+t^2}", "tdt/(1+t^2)"])]);
    problems_read_as("theta", &[("r", &["∫ rdθ"]), ("Cos[theta]", &["cos θ dθ", "∫ 𝑐𝑜𝑠 𝜃 𝑑𝜃"])]);
    problems_are_refused(&[
        ("d and a variable", &["∫ x d(x^2)", "∫ x dx^2", "∫ x dsinx", "∫ x de^x"]),
        ("put it last", &[r"\int \frac{1}{x dx}"]),
        ("`dx` is unclear", &["x^2+3xdx", "dx sin(x)", "2dx/(1+x^2)", "adx/(1+x^2)"]),
        ("derivatives", &[r"\frac{d}{dx}x^2", r"\frac{d^2}{dx^2}x^2", "d/dx x^2", "dy/dx"]),
    ]);
}

#[test]
fn a_product_with_d_is_no_differential() {
    problems_read_as(
        "x",
        &[
            ("Sin[c + d x]", &["sin(c+dx)", "∫ sin(c+dx)", "sin(dx+c)dx"]),
            ("x (c + d x)", &["x(c+dx)", "(dx+c)x", "∫ x(dx+c)"]),
            ("x^2 + d x", &["x^2+dx", "dx+x^2"]),
            ("x^2 + 2 a d x", &["x^2+2adx", "x^2+a*2dx"]),
            ("d^2 x^3", &["x(dx)^2", "∫ x(dx)^2 dx"]),
            ("x E^(d x)", &["x e^(dx)", "∫ x e^(dx)"]),
            ("2 d x", &["2dx", "∫ 2d xdx"]),
            ("d/(1 + d x)", &[r"\frac{d}{d x + 1}"]),
        ],
    );
}

#[test]
fn a_problem_is_one_integral() {
    let texts = ["2∫ x dx", r"\frac{1}{2}\int x\,dx", r"-\int x\,dx", "2*Int[x, x]", "2 int x dx"];
    problems_are_refused(&[("give one integral", &texts), ("both bounds", &["∫₀ x dx", "int^1 x dx"])]);
    let multiple = [
        r"\int_0^1 xy\,dx\,dy",
        r"\int r\,\mathrm{d}r\,\mathrm{d}\theta",
        r"\int \frac{dx\,dy}{x + y}",
        "∫ xydxdy",
        "xy dx dy",
    ];
    problems_are_refused(&[("more than one differential", &multiple)]);
    reads_as(&[("2∫ x dx", "2 Int[x, x]")]);
}

#[test]
fn a_numeric_subscript_ends_at_its_last_digit() {
    for (typed, meaning) in [
        ("a_1x+a_0", "a_1*x + a_0"),
        (r"\sin(\omega_0x)", "sin(omega_0*x)"),
        ("C_12e^x + v_max", "C_12*exp(x) + Symbol('v_max')"),
    ] {
        assert_eq!(parse(typed, "x"), Ok(parse(meaning, "x").unwrap()), "{typed}");
    }
}

#[test]
fn rarer_spellings() {
    problems_read_as(
        "x",
        &[
            ("E^x", &[r"{\rm e}^{x}", "{e}^{x}", "𝑒^𝑥"]),
            ("x^n E^x", &["x^ne^x"]),
            ("A E^(k x) + me^2", &["Ae^{kx} + me^2"]),
            ("Log[x]", &["log_{e} x", "log_e(x)"]),
            ("Log[x]/Log[b]", &["log_b(x)"]),
            ("ArcSin[x]", &["arc sin x", "arc sin(x)", "arc sinx", "asin x"]),
            ("x^(1/3)", &["³√x", "CubeRoot[x]", r"x^{1 \over 3}"]),
            ("x^3 Sqrt[x]", &["x³√x"]),
            ("x^2/2", &[r"x^2\frac{1}{2}", r"{𝑥² \over 2}"]),
            ("Sin[x]^10", &["sin^10x"]),
        ],
    );
    assert_error("𝑥 + 𝑓𝑜𝑜(𝑥)", parse("𝑥 + 𝑓𝑜𝑜(𝑥)", "x"), "𝑓𝑜𝑜", "unknown function");
}

#[test]
fn a_guess_is_a_message() {
    problems_are_refused(&[
        ("needs brackets", &["abs x", "absx", "sgn x", "floor x"]),
        ("log10", &["lg x", "lgx"]),
        ("write sinh", &["sh x", "sh^2 x", "sh(x)"]),
        ("write sin(", &["sen x"]),
        ("without words", &["x squared", "integrate x from 0 to 1"]),
        ("not the variable x", &["SINX"]),
        ("arccos(x) or a*cos(x)", &["acosx+bsinx", "acos(x)+bsin(x)"]),
        ("(2 + 1/2) or 2*1/2", &[r"2\frac{1}{2}x"]),
        ("sin(3*x)^2 or sin(x)^23", &[r"\sin^23x"]),
        ("sqrt(2*x) or sqrt(2)*x", &["sqrt2 x", "sqrt2x"]),
        ("sin(x)^2 or sin(2*x)", &["sin2(x)"]),
        ("e^(-2*x), or e^(-2)*x", &["e^-2x"]),
        ("e^(a*x)", &["e^ax"]),
        ("a_n*x, or a_{nx}", &["a_nx^n"]),
        ("both shapes", &[r"\varphi x+\phi", r"\vartheta + θ x", "ϵx + ε"]),
        ("with braces", &[r"1 \over x", r"{1 \over x \over 2}"]),
    ]);
}

#[test]
fn a_formula_is_read_without_guesses() {
    assert_eq!(formula("ax").as_symbol(), Some("ax"));
    assert_eq!(formula("f (x)"), formula("f*x"));
    for (text, cause, words) in [
        ("sin[x]", "sin", "unknown function"),
        ("Sin(x)", "Sin", "square brackets"),
        ("x²", "²", "unexpected"),
    ] {
        assert_error(text, parse_formula(text), cause, words);
    }
}

#[test]
fn s_expressions() {
    assert_eq!(parse_sexp("\n(- (/ (Sin\tx) 2) -0.5 (- pi))\n"), Ok(formula("Sin[x]/2 + 1/2 + Pi")));
    for (text, cause, words) in [
        ("(+ x 1) y", "y", "after the expression"),
        ("(+ x 1))", ")", "unexpected"),
        ("(+ (sin x", "(", "never closed"),
        ("(* 2 (foo x))", "(foo x)", "unknown function"),
        ("(+ x 1/0)", "1/0", "division by zero"),
        ("(+ x 2y)", "2y", "neither a number nor a name"),
        ("(())", "(())", "starts with an operator"),
    ] {
        assert_error(text, parse_sexp(text), cause, words);
    }
}

#[test]
fn each_limit_is_an_error() {
    let doubling = format!("{}x{}", "PolyLog[0, ".repeat(60), "]".repeat(60));
    let fractions: Vec<String> = (0..2000).map(|k| format!("1/(10^4000 + {k})")).collect();
    for (text, words) in [
        ("x".repeat(syntax::MAX_LENGTH + 1), "longer than"),
        ("(".repeat(200_000), "nested"),
        ("-".repeat(200_000) + "x", "nested"),
        ("x^".repeat(200_000) + "x", "nested"),
        ("sin ".repeat(200_000) + "x", "nested"),
        ("√".repeat(200_000) + "x", "nested"),
        ("∫".repeat(200_000) + "x", "nested"),
        (r"\frac".repeat(200_000), "nested"),
        ("7".repeat(syntax::MAX_DIGITS + 1), "number is too large"),
        ("1e999999999999".into(), "number is too large"),
        ("9^9^9^9".into(), "number is too large"),
        ("10^6000 * 10^6000".into(), "number is too large"),
        ("sin(x)^(10^9)".into(), "exponent is too large"),
        ("(x^1000)^1000".into(), "exponent is too large"),
        (doubling, "leaves"),
        (fractions.join("+"), "arithmetic"),
    ] {
        let error = parse(&text, "x").unwrap_err();
        assert!(error.message.contains(words), "{words}: {error}");
    }
    assert!(parse_sexp(&"(".repeat(200_000)).unwrap_err().message.contains("nested"));
}

#[test]
fn the_deepest_expression_fits_a_small_stack() {
    let passes = || {
        let depth = syntax::MAX_NESTING - 2;
        let deep = parse(&format!("{}x{}", "1 + a/sin(".repeat(depth), ")".repeat(depth)), "x").unwrap();
        assert_eq!(parse(&infix(&deep), "x").as_ref(), Ok(&deep));
        assert_eq!(parse_sexp(&syntax::print(&deep, syntax::Style::Sexp)).as_ref(), Ok(&deep));
        assert!(deep.derivative(&formula("x")).is_some());
        assert_ne!(check_antiderivative(&deep, &deep, &formula("x")), Verdict::Confirmed);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(passes).unwrap().join().unwrap();
}

#[test]
fn a_long_sum_is_read() {
    let terms: Vec<String> = (1..=50_000).map(|k| format!("{k}x^{k}")).collect();
    assert_eq!(parse(&terms.join(" - "), "x").unwrap().terms().len(), 50_000);
}
