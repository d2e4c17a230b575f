//! The sine plane, end to end.

use saturint::Integrator;

use crate::common::solved;

fn lattice(m: usize, n: usize) -> String {
    format!("(A + B*sin(x) + C*sin(x)^2)/(sin(x)^({m} + 1/2)*(a + b*sin(x))^({n} + 1))")
}

#[test]
fn routes_meet_so_the_graph_grows_as_the_area() {
    for (m, n) in [(2, 2), (4, 4), (8, 4), (8, 8)] {
        let first_answer = saturint::Integrator::builder().extra_work(0).build().unwrap();
        let integrals = first_answer.integrate(&lattice(m, n), "x").unwrap().statistics.integrals;
        let points = (m + 1) * (n + 1);
        assert!((points..points + 8).contains(&integrals), "{integrals} integrals for {points} points");
    }
}

#[test]
fn threads_change_nothing() {
    let with = |threads| {
        let outcome =
            Integrator::builder().threads(threads).build().unwrap().integrate(&lattice(7, 6), "x").unwrap();
        (outcome.antiderivative.unwrap(), outcome.statistics)
    };
    assert_eq!(with(1), with(3));
}

#[test]
fn every_kind_of_point_near_the_origin_is_solved() {
    let exponents = ["-2", "-3/2", "-1", "-1/2", "0", "1/2", "1", "3/2"];
    let bases = ["a + b*T", "a + a*T", "a - a*T", "b*T", "-2 + 3*T"];
    let powers = [("sin", "sin"), ("sec", "sec"), ("cos", "sec"), ("csc", "sin"), ("cosh", "cosh")];
    for (i, m) in exponents.into_iter().enumerate() {
        for (j, n) in exponents.into_iter().enumerate() {
            for (k, base) in bases.into_iter().enumerate() {
                let (outer, inner) = powers[(i + 2 * j + k) % powers.len()];
                let integrand = format!("{outer}(c + d*x)^({m})*(A + B*T + C*T^2)*({base})^({n})");
                solved(&integrand.replace('T', &format!("{inner}(c + d*x)")));
            }
        }
    }
}

#[test]
fn a_factor_that_is_proportional_to_the_binomial_is_absorbed() {
    assert_eq!(solved("(a*B/b + B*sin(x))/(a + b*sin(x))").to_string(), "B*x/b");
}

#[test]
fn a_zero_divisor_blocks_one_move_and_not_the_integral() {
    // The first has p + 1 = 0, and the others m + n + 3 = 0 on the way down.
    for integrand in [
        "sin(x)*(A + B*csc(x))*(a + b*csc(x))",
        "sin(x)^(3/2)*(1 + sin(x)^2)/(a + b*sin(x))^(7/2)",
        "sin(x)^3*(A + C*sin(x)^2)/(a + b*sin(x))^5",
    ] {
        solved(integrand);
    }
}

#[test]
fn a_sign_factor_stays_in_the_answer() {
    assert_eq!(solved("sqrt(sin(x))*sqrt(csc(x))").to_string(), "x*sqrt(sin(x))*sqrt(csc(x))");
}

#[test]
fn terminal_integrals_have_their_textbook_size() {
    for (integrand, leaves) in [
        ("csc(x)", 5),
        ("sqrt(cos(x))", 10),
        ("1/sqrt(a + b*cos(x))", 46),
        ("1/((a + b*cos(x))*sqrt(cos(x)))", 23),
        ("sqrt(a + a*sin(x))", 15),
        // This one has no false pole.
        ("1/(a + b*cos(x))", 50),
    ] {
        let answer = solved(integrand).antiderivative.unwrap();
        assert!(answer.leaf_count() <= leaves, "{integrand}: {answer}");
    }
}

#[test]
fn a_symbolic_divisor_is_reported() {
    let assumed: Vec<String> =
        solved("sin(c + d*x)^m*cos(c + d*x)").assumptions.iter().map(ToString::to_string).collect();
    assert_eq!(assumed, ["d", "1 + m"]);
}
