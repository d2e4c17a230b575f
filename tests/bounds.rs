//! Bounds and assumptions are read as an integrand is, with the same warnings.

use saturint::{Integrator, Outcome, Problem};

use crate::common::run;

fn solve(problem: Result<Problem, saturint::Error>) -> Outcome {
    Integrator::default().solve(&problem.unwrap()).unwrap()
}

fn up_to(upper: &str) -> Result<Problem, saturint::Error> {
    Problem::parse("2*x", None)?.between("0", upper)
}

#[test]
fn a_typed_bound_has_its_usual_meaning() {
    for (text, value) in [
        (r"\int_1^e \frac{1}{x} dx", "1"),
        ("∫₁ᵉ dx/x", "1"),
        (r"\[ \displaystyle\int_1^e \ln x \, dx \]", "1"),
        (r"\int_e^{e^2} \frac{dx}{x \ln x}", "log(2)"),
        (r"\int_0^e 2 (d + e x) dx", "2*d*e + e^3"),
        (r"\int_0^{\mathit{e}} 2x dx", "e^2"),
        ("integrate(exp(x), x, minf, 0)", "1"),
        ("∫_0^{-minf} exp(-x) dx", "1"),
        (r"\int_0^1x dx", "1/2"),
    ] {
        let outcome = solve(Problem::parse(text, None));
        let wanted = Problem::parse(value, None).unwrap().integrand();
        let at = |value: &saturint::Expression| value.evaluate(&[("d", "3"), ("e", "5")], 10).unwrap();
        assert_eq!(at(outcome.value.as_ref().unwrap()), at(&wanted), "{text}");
        assert_eq!(outcome.warnings, [""; 0], "{text}");
    }
}

#[test]
fn a_doubtful_bound_is_warned_of() {
    for (upper, value, words) in [
        ("e", "e^2", "write E"),
        ("1/2pi", "pi^2/4", "/(2*pi)"),
        ("infinite", "infinite^2", "oo"),
        ("2*minf", "4*minf^2", "oo"),
        ("NA", "NA^2", "leave it out"),
        ("N/A", "N^2/A^2", "quotient"),
        ("90deg", "8100*deg^2", "pi/180"),
        ("(2)", "4", "-2"),
        ("1/2/24", "1/2304", "date"),
        ("\nu", "u^2", r"\nu"),
    ] {
        let outcome = solve(up_to(upper));
        assert_eq!(outcome.to_string(), value);
        assert!(outcome.warnings.concat().contains(words), "{upper}: {:?}", outcome.warnings);
    }
    for (text, words) in [
        ("integrate(1/x, (x, 1, e))", "write E"),
        (r"\int_0^{1/2\pi} x dx", "above the line"),
        (r"\int_1^{2e+1} x dx", "2*E+1"),
        (r"\int_0^12x dx", "in braces"),
        (r"\int_0^pi/2 \sin x dx", "in braces"),
    ] {
        assert!(Problem::parse(text, None).unwrap().warnings().concat().contains(words), "{text}");
    }
}

#[test]
fn an_ordinary_bound_has_no_warning() {
    for upper in ["T", "t_1", "2*theta", "xmax", "pi/2", "1e-3", "Symbol('e')", "sqrt(a^2 + 1)"] {
        assert_eq!(up_to(upper).unwrap().warnings(), [""; 0], "{upper}");
    }
    let problem = Problem::parse("x/radius", None).unwrap().between("0", "radius").unwrap();
    assert_eq!(problem.warnings(), [""; 0]);
}

#[test]
fn what_is_no_number_is_no_bound() {
    for (upper, words) in [("a > 0", "no number"), ("a dx", "differential"), ("\tau", r"\tau")] {
        assert!(up_to(upper).unwrap_err().to_string().contains(words), "{upper}");
    }
}

#[test]
fn an_assumption_warns_the_problems_that_it_concerns() {
    let warnings =
        |conditions| Problem::parse("a*x", None).unwrap().assuming(conditions).unwrap().warnings().concat();
    for (conditions, words) in [("a < 1/2pi", "/(2*pi)"), ("a > e", "write E"), ("a > minf", "`minf`")] {
        assert!(warnings(conditions).contains(words), "{conditions}");
    }
    assert_eq!(warnings("mass > 0, e > 0, a is a positive integer"), "");
    assert!(run(&["integrate", "a*x", "--assume", "a < 90deg"]).err.contains("pi/180"));
    run(&["integrate", "x", "--assume", "\theta > 0"]).assert_refused(r"\theta");
}

#[test]
fn an_assumption_is_read_in_the_variable_of_its_problem() {
    let finished = run(&["integrate", "abs(ax)*cos(t)", "--var", "t", "--assume", "ax > 0"]);
    assert_eq!(finished.out, "Symbol('ax')*sin(t)\n");
}
