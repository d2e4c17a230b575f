use saturint_algebra::{Assumptions, Expr};
use saturint_analysis::Judge;
use saturint_analysis::asymptotics::constants::shortest;
use saturint_analysis::asymptotics::{Approach, Convergence, Limit, convergence, limit};
use saturint_syntax::{infix, parse, parse_conditions};

fn read(text: &str) -> Expr {
    parse(text, "x").unwrap()
}

/// `0+`, `1-`, `oo` or `-oo`.
fn approach(text: &str) -> Approach {
    match (text, text.split_at(text.len() - 1)) {
        ("oo", _) => Approach::Infinity,
        ("-oo", _) => Approach::MinusInfinity,
        (_, (point, "+")) => Approach::Above(read(point)),
        (_, (point, _)) => Approach::Below(read(point)),
    }
}

fn assuming(text: &str) -> Judge {
    let conditions = if text.is_empty() { Vec::new() } else { parse_conditions(text, "x").unwrap() };
    let real = Assumptions::NONE.with_real_symbols();
    Judge::proving(&conditions.iter().fold(real, |all, condition| all.and(condition).unwrap()))
}

fn check(assume: &str, rows: &[(&str, &str, &str)]) {
    let judge = assuming(assume);
    let faults = Vec::from_iter(rows.iter().filter_map(|(expr, at, wanted)| {
        let found = match limit(&read(expr), &read("x"), &approach(at), &judge) {
            Some(Limit::Finite(value)) => infix(&shortest(&value, &judge)),
            other => format!("{other:?}"),
        };
        (found != *wanted).then(|| format!("{expr} at {at}: {found}"))
    }));
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn exp_log_functions() {
    check(
        "",
        &[
            ("(tan(x) - sin(x))/x^3", "0+", "1/2"),
            ("x^x", "0+", "1"),
            ("(1 + 2/x)^x", "oo", "exp(2)"),
            ("sqrt(x^2 + 3*x) + x", "-oo", "-3/2"),
            ("exp(x)*(exp(1/x - exp(-x)) - exp(1/x))", "oo", "None"),
            ("log(1 + exp(x)) - x", "oo", "0"),
            ("log(log(x^2))/log(log(x))", "oo", "1"),
            ("exp(exp(x))/exp(x^9)", "oo", "Some(Infinite)"),
            ("x^40*exp(-sqrt(x))", "oo", "0"),
            ("exp(1/x)", "0-", "0"),
            ("exp(1/x)", "0+", "Some(Infinite)"),
            ("arctan(tan(x/2)/sqrt(3))", "pi+", "-pi/2"),
            ("(arcsin(x) - pi/2)/sqrt(1 - x)", "1-", "-sqrt(2)"),
            ("x*sin(1/x)", "0+", "0"),
            ("cos(x)", "oo", "Some(Oscillating)"),
            ("sin(x + 1/x) - sin(x)", "oo", "0"),
            ("sin(x)^2 + cos(x)^2", "oo", "1"),
            ("1/(x*sin(x))", "oo", "None"),
        ],
    );
}

#[test]
fn sides_of_cuts_and_steps() {
    check(
        "",
        &[
            ("log(-1 + I*x)", "0+", "I*pi"),
            ("log(-1 + I*x)", "0-", "-I*pi"),
            ("log(-1 + x)", "0-", "I*pi"),
            ("sqrt(exp(I*x))", "pi+", "-I"),
            ("arctanh(x)", "oo", "-I*pi/2"),
            ("abs(x)/x", "0-", "-1"),
            ("floor(cos(x))", "0+", "0"),
            ("floor(x)/x", "oo", "1"),
        ],
    );
}

#[test]
fn special_functions() {
    check(
        "",
        &[
            ("Si(x)", "-oo", "-pi/2"),
            ("Ci(2*x) - log(x)", "0+", "EulerGamma + log(2)"),
            ("Ei(-x)", "oo", "0"),
            ("x*exp(x^2)*erfc(x)", "oo", "1/sqrt(pi)"),
            ("FresnelS(x)", "oo", "1/2"),
            ("PolyLog(2, -x) + log(x)^2/2", "oo", "-pi^2/6"),
            ("(PolyLog(2, x) - pi^2/6)/((1 - x)*log(1 - x))", "1-", "1"),
            ("x*Hypergeometric2F1(1/2, 1, 3/2, -x^2)", "oo", "pi/2"),
            ("EllipticK(x) + log(1 - x)/2", "1-", "2*log(2)"),
            ("Gamma(x) - 1/x", "0+", "-EulerGamma"),
        ],
    );
}

#[test]
fn parameters_need_their_signs() {
    check("", &[("exp(-a*x)", "oo", "None"), ("sin(a*x)/x", "0+", "a")]);
    check(
        "a > 0",
        &[
            ("exp(-a*x)*cos(b*x)", "oo", "0"),
            ("x^a*log(x)", "0+", "0"),
            ("arctan(x/a)", "-oo", "-pi/2"),
            ("Gamma(a, x)", "0+", "Gamma(a)"),
        ],
    );
}

#[test]
fn convergence_by_leading_terms() {
    for (integrand, at, converges) in [
        ("1/(x*log(x))", "oo", Some(false)),
        ("1/(x*log(x)^2)", "oo", Some(true)),
        ("1/sqrt(1 - x^2)", "1-", Some(true)),
        ("1/(x - sin(x))", "0+", Some(false)),
        ("sin(x)/sqrt(x)", "oo", Some(true)),
        ("sin(x)^2/x", "oo", Some(false)),
        ("sin(x)", "oo", Some(false)),
        ("sin(x^2)", "oo", None),
    ] {
        let found = convergence(&read(integrand), &read("x"), &approach(at), &assuming(""));
        assert_eq!(found.map(|found| found == Convergence::Converges), converges, "{integrand}");
    }
}

#[test]
fn values_are_written_as_people_write_them() {
    let rows = [
        ("arctan(1) + arcsin(1/2)", "5*pi/12"),
        ("arctan(1/2) + arctan(1/3)", "pi/4"),
        ("log(6) - log(4)", "log(3/2)"),
        ("I*(log(1 - I) - log(1 + I))", "pi/2"),
        ("arctanh(3) - arctanh(2)", "log(2/3)/2"),
        ("sqrt(3 + 2*sqrt(2)) - 1", "sqrt(2)"),
        ("Gamma(1/3)*Gamma(2/3)", "2*pi/sqrt(3)"),
        ("PolyLog(2, 1/2) + log(2)^2/2", "pi^2/12"),
        ("cos(2*arctan(2))", "-3/5"),
    ];
    let found = rows.map(|(value, _)| infix(&shortest(&read(value), &assuming(""))));
    assert_eq!(found, rows.map(|row| row.1));
}
