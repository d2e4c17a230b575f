//! Equal expressions meet, whatever their spelling.

use saturint::{Integrator, Rules, Status, Strategy};

use crate::common::solved;

const DISGUISED: [(&str, &str); 6] = [
    ("sin(x*(x + 1))*(2*x + 1)/cos(x^2 + x)^2", "sec(x*(1 + x))"),
    ("(cos(x) + cos(x + 2*pi/3) + cos(x - 2*pi/3))^2", "0"),
    ("(sin(x^x)^2 + cos(x^x)^2)/x", "log(x)"),
    ("(cosh(x^x) + sinh(x^x))*exp(-x^x)*cos(x)", "sin(x)"),
    ("sin(2*x^x)/(sin(x^x)*cos(x^x))", "2*x"),
    ("arcsin(x^x) + arccos(x^x)", "pi*x/2"),
];

fn load(left: &str, right: &str) -> Result<Rules, saturint::Error> {
    Rules::builtin()
        .with_file("mine.toml", &format!("[[rule]]\nname = 'mine/a'\nleft = '{left}'\nright = '{right}'"))
}

#[test]
fn both_strategies_see_through_a_disguise() {
    let sequential = Integrator::builder().strategy(Strategy::Sequential).build().unwrap();
    for (integrand, answer) in DISGUISED {
        assert_eq!(solved(integrand).to_string(), answer);
        assert_eq!(sequential.integrate(integrand, "x").unwrap().to_string(), answer);
    }
}

#[test]
fn the_identities_do_that_work() {
    let without = Integrator::builder().without("identities").build().unwrap();
    assert_eq!(without.integrate(DISGUISED[5].0, "x").unwrap().to_string(), "x*(arcsin(x^x) + arccos(x^x))");
}

#[test]
fn congruence_merges_the_integrals_of_equal_integrands() {
    assert!(solved(DISGUISED[0].0).statistics.merges > 0);
    assert_eq!(solved("cos(x)").statistics.merges, 0);
}

/// Each pair is equal near the points that guide the search, and differs elsewhere.
#[test]
fn what_holds_on_one_branch_is_not_merged() {
    for integrand in ["x^x*(log(x^2) - 2*log(x))", "x^x*(sqrt(x^2) - x)", "x^x*(arcsin(sin(x)) - x)"] {
        let outcome = saturint::integrate(integrand, "x").unwrap();
        assert_eq!((outcome.status, outcome.statistics.rejected), (Status::Unsolved, 0), "{integrand}");
    }
}

#[test]
fn a_user_adds_an_identity() {
    let integrator = Integrator::builder().rules(load("Log[Sqrt[z]]", "Log[z]/2").unwrap()).build().unwrap();
    let integrand = "cos(x + x^x*(2*log(sqrt(x)) - log(x)))";
    assert_eq!(integrator.integrate(integrand, "x").unwrap().to_string(), "sin(x)");
    assert!(load("Gamma[z]*Gamma[1 - z]", "Pi/Sin[Pi*z]").is_ok() && load("Gamma[2*z]", "Gamma[z]").is_err());
    assert_eq!(saturint::integrate(integrand, "x").unwrap().status, Status::Unsolved);
}

#[test]
fn an_identity_that_fails_across_a_cut_is_refused() {
    for (left, right) in [("Log[z^2]", "2*Log[z]"), ("Sqrt[z^2]", "z"), ("ArcTan[z] + ArcTan[1/z]", "Pi/2")] {
        assert!(load(left, right).err().is_some_and(|error| error.to_string().contains("mine/a")), "{left}");
    }
}

#[test]
fn a_constant_in_a_pattern_may_be_an_expression() {
    let rule = "[[rule]]\nname = 'mine/arcsine'\nintegrand = '1/Sqrt[a^2 - x^2]'\nresult = 'ArcSin[x/a]'\n\
                valid = 'a > 0'\nexamples = ['1/Sqrt[4 - x^2]']";
    let rules = Rules::builtin().filter(|_| false).with_file("mine.toml", rule).unwrap();
    let integrator = Integrator::builder().rules(rules).build().unwrap();
    assert_eq!(integrator.integrate("1/sqrt(9 - x^2)", "x").unwrap().to_string(), "arcsin(x/3)");
    assert_eq!(integrator.integrate("1/sqrt(-9 - x^2)", "x").unwrap().status, Status::Unsolved);
    let fault = Rules::builtin().with_file("mine.toml", &rule.replace("a^2", "a*b")).err().unwrap();
    assert!(fault.to_string().contains("one new letter"), "{fault}");
}
