//! Definite integrals with a parameter that is said to be complex.

use saturint::{Integrator, Outcome, Problem, Status};

fn problem(text: &str) -> Problem {
    let [integrand, lower, upper] = Vec::from_iter(text.split("; "))[..] else { panic!("{text}") };
    Problem::parse(integrand, None).unwrap().between(lower, upper).unwrap()
}

fn solve(text: &str) -> Outcome {
    Integrator::default().solve(&problem(text).assuming("s, a complex").unwrap()).unwrap()
}

fn conditions(outcome: &Outcome) -> Vec<String> {
    outcome.conditions.iter().map(ToString::to_string).collect()
}

#[test]
fn an_analytic_integral_needs_no_condition() {
    let integrator = Integrator::builder().digits(8).build().unwrap();
    for text in [
        "Im(#)*x + sqrt(1 + #^2); 0; 1",
        "exp(-#*x^2); 0; 1",
        "(exp(#*x) - 1)/x; 0; 1",
        "exp(#*cos(x)); 0; pi",
        "x^#; 1; 2",
        "cos(#*x)*exp(-x^2); -oo; oo",
        "exp(-(x - #)^2/2); 0; oo",
        "(# + #^2*x)*exp(-x); 0; oo",
    ] {
        let outcome = solve(&text.replace('#', "s"));
        assert_eq!(conditions(&outcome), [""; 0], "{text}");
        // The same integral at a number is checked by quadrature, and owes nothing to this formula.
        for point in ["(-1/2 + I)", "(-3/2)"] {
            let wanted = integrator.solve(&problem(&text.replace('#', point))).unwrap().approximation;
            let value = outcome.value.as_ref().unwrap().evaluate(&[("s", point)], 8).unwrap();
            assert_eq!(Some(value), wanted, "{text} at {point}");
        }
    }
}

#[test]
fn a_bound_may_be_complex_where_no_singular_point_is_in_the_way() {
    for (text, value) in [("x; 0; s", "s^2/2"), ("sin(x)/x; 0; s", "Si(s)"), ("x; 0; abs(s)", "abs(s)^2/2")] {
        let outcome = solve(text);
        assert_eq!((outcome.to_string(), conditions(&outcome)), (value.into(), Vec::new()));
    }
}

#[test]
fn any_other_result_says_that_the_parameter_is_real() {
    for text in [
        "abs(exp(s*x))^2; 0; 1",
        "1/(x^2 + s^2); -oo; oo",
        "exp(-s^2*x); 0; oo",
        "cos(s*x)*exp(-x); 0; oo",
        "cos(s*log(x)); 0; 1",
        "exp(I*x^2 + I*s*x); -oo; oo",
        "exp(-(x - a)^2/s^2); -oo; oo",
        "1/(1 + x^2); 0; s",
    ] {
        let outcome = solve(text);
        let real = Vec::from_iter(conditions(&outcome).into_iter().filter(|own| own.starts_with("Element")));
        assert_eq!((outcome.status, real), (Status::Solved, vec!["Element(s, Reals)".into()]), "{text}");
    }
    let outcome = solve("exp(s^2*x); 0; oo");
    assert_eq!((outcome.status, conditions(&outcome)), (Status::Diverges, vec!["Element(s, Reals)".into()]));
}

#[test]
fn an_inequality_makes_one_name_real() {
    assert_eq!(conditions(&solve("exp(s*x - a*x^2); -oo; oo")), ["a > 0"]);
    assert_eq!(conditions(&solve("exp(-(a + s)*x); 0; oo")), ["a + s > 0", "Element(a, Reals)"]);
}

#[test]
fn steps_have_the_constants_of_the_problem() {
    let problem = problem("Im(s)*x*exp(x); 0; 1").assuming("s complex").unwrap();
    let steps = Integrator::default().explain(&problem).unwrap().steps().unwrap();
    assert_eq!(steps[0].integrand, problem.integrand());
    assert!(steps[0].equation()[1].to_string().contains("Im(s)"));
}
