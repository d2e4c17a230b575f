//! The domain map of a family: which rule the search::sequential strategy takes where.
//!
//! Nothing here knows a rule's conditions. The rules are applied to one integrand with generic
//! exponents in each unit square and on each unit segment, and to one at each half-integer point.

use std::collections::{BTreeMap, BTreeSet};

use saturint_algebra::{Expr, Rational};
use saturint_rewrites::{Integrand, RuleId, RuleSet, Shape};
use saturint_syntax as syntax;
use saturint_syntax::infix;

use super::axes::{Axes, LatticePoint};
use super::canvas::{Canvas, INK, Mark, colour};
use super::plane::locate;
use crate::rules::{family, is_named};
use crate::search::referee::{Referee, split};
use crate::settings::Settings;
use crate::{Error, Problem, search::sequential};

/// The exponents run from minus this to this.
const REACH: i64 = 4;
const GREYS: [&str; 6] = ["#9a9a9a", "#5c5c5c", "#b8ab98", "#8496a3", "#c4c4c4", "#7a6f62"];
/// For a family of procedures, which have no integrand to read.
const GENERAL_INTEGRAND: &str = "sin(x)^m*(A + B*sin(x) + C*sin(x)^2)*(a + b*sin(x))^n";

/// What the first rule does at a point.
struct Probe {
    rule: RuleId,
    /// The integrals that it leaves in the same plane, relative to the point.
    moves: Vec<LatticePoint>,
}

/// The pattern with the exponents m and n that most of a family's rules have.
fn usual_integrand(rules: &RuleSet, name: &str) -> Option<Expr> {
    let [m, n, t, x] = ["m", "n", "t", "x"].map(Expr::symbol);
    let mut counts = BTreeMap::<Expr, usize>::new();
    for source in rules.rules().iter().filter(|rule| is_named(rule, name)).map(|rule| rule.listing()) {
        let pattern = source.integrand.as_deref().and_then(|text| syntax::parse_formula(text).ok());
        if let Some(pattern) = pattern.filter(|pattern| pattern.contains(&m) && pattern.contains(&n)) {
            let kernel =
                if source.shape == Shape::Plane { x.apply(saturint_algebra::Func::Sin) } else { x.clone() };
            *counts.entry(pattern.substitute(&t, &kernel)).or_default() += 1;
        }
    }
    counts.into_iter().max_by_key(|(_, count)| *count).map(|(pattern, _)| pattern)
}

fn sample(referee: &Referee, n: Rational, m: Rational) -> Option<Probe> {
    let Problem { integrand, var, .. } = referee.problem;
    let at = integrand.substitute(&Expr::symbol("n"), &n.into()).substitute(&Expr::symbol("m"), &m.into());
    let first_step = |integrand: &Integrand| {
        let (rule, terms) = sequential::first_step(referee, integrand)?;
        Some((rule, terms.iter().filter_map(|(_, part)| part.integral().cloned()).collect::<Vec<_>>()))
    };
    let mut integrand = split(&at, var).1;
    let (mut rule, mut left) = first_step(&integrand)?;
    // Recognising the shape is not a move.
    if let (Integrand::Expression(_), [recognised @ Integrand::Powers(_)]) = (&integrand, &left[..]) {
        integrand = recognised.clone();
        (rule, left) = first_step(&integrand)?;
    }
    let moves = integrand.position().into_iter().flat_map(|here| {
        let points = left.iter().filter_map(|inner| locate(inner, &here));
        points.map(|(n, m)| ((n - &here.n).to_f64(), (m - &here.m).to_f64())).collect::<Vec<_>>()
    });
    Some(Probe { rule, moves: moves.collect() })
}

/// The exponents (n, m), in halves.
type GridPoint = (i64, i64);

fn grid() -> impl Iterator<Item = GridPoint> {
    let halves = || -2 * REACH..=2 * REACH;
    halves().flat_map(move |n| halves().map(move |m| (n, m)))
}

fn points(referee: &Referee) -> Vec<(GridPoint, Probe)> {
    grid()
        .filter_map(|(n, m)| Some(((n, m), sample(referee, Rational::new(n, 2), Rational::new(m, 2))?)))
        .collect()
}

/// The squares and segments, in which an odd half stands for all between two integers.
fn areas(referee: &Referee) -> Vec<(GridPoint, Probe)> {
    // Thirds and fifths never add up to an integer, so they are generic.
    let generic = |half: i64, q: i64| Rational::new(half.div_euclid(2) * q + half.rem_euclid(2), q);
    let open = grid().filter(|(n, m)| n % 2 != 0 || m % 2 != 0);
    open.filter_map(|(n, m)| Some(((n, m), sample(referee, generic(n, 3), generic(m, 5))?))).collect()
}

pub(crate) fn map(settings: &Settings, name: &str, integrand: Option<&str>) -> Result<String, Error> {
    let rules = &*settings.rules.0;
    let problem = match usual_integrand(rules, name).filter(|_| integrand.is_none()) {
        Some(usual) => {
            // Some families are written for the degenerate binomial a + a t.
            let degenerate = usual.substitute(&Expr::symbol("b"), &Expr::symbol("a"));
            let problems = [degenerate, usual].map(|integrand| Problem::new(integrand, Expr::symbol("x")));
            let own_points = |problem: &Problem| {
                let points = points(&Referee::new(problem, settings, None));
                points.iter().filter(|(_, sample)| is_named(&rules[sample.rule], name)).count()
            };
            problems.into_iter().max_by_key(own_points).expect("there are two")
        }
        None => Problem::parse(integrand.unwrap_or(GENERAL_INTEGRAND), None)?,
    };
    if ["m", "n"].iter().any(|name| problem.integrand.is_free_of(&Expr::symbol(name))) {
        let message = "the integrand of a map needs the exponents m and n, as in x^m*(a + b*x)^n";
        return Err(Error::Setting(message.into()));
    }
    let referee = Referee::new(&problem, settings, None);
    let (areas, points) = (areas(&referee), points(&referee));

    let seen = || areas.iter().chain(&points).map(|(_, sample)| sample.rule);
    let own: BTreeSet<RuleId> = seen().filter(|&id| is_named(&rules[id], name)).collect();
    let others: BTreeSet<&str> = seen().filter(|id| !own.contains(id)).map(|id| family(&rules[id])).collect();
    let grey =
        |family: &str| GREYS[others.iter().take_while(|other| **other != family).count() % GREYS.len()];
    let colour_of = |id: RuleId| {
        if own.contains(&id) { colour(own.range(..id).count()) } else { grey(family(&rules[id])) }
    };

    let edge = REACH as f64 + 0.15;
    let (axes, mut canvas) = (Axes::new((-edge, -edge), (edge, edge)), Canvas::default());
    let spot = |(n, m): GridPoint| axes.spot((n as f64 / 2.0, m as f64 / 2.0));
    canvas.heading([
        &format!("The domain map of {name}"),
        &format!("∫ {} d{}", infix(&problem.integrand), infix(&problem.var)),
    ]);
    axes.draw(&mut canvas, false);
    for &((n, m), Probe { rule, .. }) in &areas {
        let side = |half: i64| if half % 2 == 0 { 5.0 } else { axes.unit - 5.0 };
        let opacity = if n % 2 == 0 || m % 2 == 0 { 0.65 } else { 0.28 };
        canvas.rectangle(spot((n, m)), (side(n), side(m)), colour_of(rule), opacity);
    }
    for (at, Probe { rule, moves }) in &points {
        let (x, y) = spot(*at);
        for &(dn, dm) in moves.iter().filter(|&&step| step != (0.0, 0.0) && own.contains(rule)) {
            let scale = 0.3 * axes.unit / dn.hypot(dm);
            canvas.arrow((x, y), (x + dn * scale, y - dm * scale), INK, 0.9);
        }
        let mark = match (own.contains(rule), moves.is_empty()) {
            (_, true) => Mark::Square,
            (true, false) => Mark::Dot,
            (false, false) => Mark::Diamond,
        };
        canvas.mark(mark, (x, y), colour_of(*rule), if mark == Mark::Dot { 5.0 } else { 3.8 });
    }

    let mut legend = vec![
        (Mark::Dot, INK, "a rule of the family moves on".into()),
        (Mark::Arrow, INK, "its direction".into()),
        (Mark::Diamond, "white", "a rule of another family moves on".into()),
        (Mark::Square, "white", "terminal: a rule closes it or leaves the plane".into()),
        (Mark::Patch, "white", "white: no rule applies".into()),
    ];
    legend.extend(own.iter().map(|&id| {
        let step = rules[id].source().step.as_ref().map_or(String::new(), |step| format!(" ({step})"));
        let short = rules[id].name().strip_prefix(&format!("{name}/")).unwrap_or(rules[id].name());
        (Mark::Patch, colour_of(id), format!("{short}{step}"))
    }));
    legend.extend(others.iter().map(|other| (Mark::Patch, grey(other), format!("handed to {other}"))));
    canvas.legend(axes.legend_corner(), &legend);
    Ok(canvas.finish())
}
