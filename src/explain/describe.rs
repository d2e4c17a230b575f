//! A step in words.

use saturint_algebra::{Assumptions, Coef, Expr, Func, Sorting};
use saturint_numeric::{Verdict, check_antiderivative};
use saturint_rewrites::{Context, Integrand, Part, Rule, RuleSet, Step};

use crate::rules::is_named;
use crate::{Expression, Format};

/// A product of more factors has too many ways to part them.
const MAX_FACTORS: usize = 5;
const TABLE: &str = "Take this from the table of basic integrals";

/// What a step does, the formulas that it uses, and the values of its letters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Wording {
    pub action: String,
    pub formulas: Vec<[Expr; 2]>,
    pub letters: Vec<[Expr; 2]>,
}

impl Wording {
    pub fn new(action: &str) -> Wording {
        Wording { action: action.into(), ..Wording::default() }
    }

    /// `shown` writes an expression in the variable in which the step is shown.
    pub fn of(
        rules: &RuleSet,
        rule: &Rule,
        integrand: &Integrand,
        step: &Step,
        var: &Expr,
        shown: impl Fn(&Expr) -> Expr,
    ) -> Wording {
        let default = match (&rule.source().step, rule.sides()) {
            (Some(step), _) => format!("Reduce ({step}) by the formula"),
            (None, Some(_)) => "Use the formula".into(),
            (None, None) => format!("Apply the rule {}", rule.name()),
        };
        let mut wording = Wording::new(&rule.source().description.clone().unwrap_or(default));
        if let Some([left, right]) = rule.sides() {
            let kernel = integrand.kernel().map(|kernel| [Expr::symbol("t"), shown(kernel)]);
            let over =
                Expr::symbol(if rule.source().shape == saturint_rewrites::Shape::Powers { "t" } else { "x" });
            let context = Context {
                var,
                assumptions: &Assumptions::NONE,
                ignore_regions: true,
                exhaustive: true,
                antiderivative: &|_| None,
            };
            let instance =
                rule.instances(&context, integrand).into_iter().find(|(_, own)| own.parts == step.parts);
            let letters = instance.into_iter().flat_map(|(letters, _)| letters).map(<[Expr; 2]>::from);
            let is_shown = |[name, value]: &[Expr; 2]| name != value && left.contains(name);
            wording.letters = kernel.into_iter().chain(letters).filter(is_shown).collect();
            wording.formulas.push([integrated(&left.apply(Func::Int), &over), integrated(&right, &over)]);
        } else if let Some(effort) = rule.effort() {
            let (_, used) = rules.equal_forms(&integrand.to_expr(), var, &Assumptions::NONE, effort);
            wording.formulas.extend(used.iter().filter_map(|&identity| rules[identity].sides()));
            wording.formulas.order();
            wording.formulas.dedup();
        } else if is_named(rule, "parts") {
            let factors = parts(&integrand.to_expr(), step, var).into_iter().flatten();
            // A substitution has taken the letter u.
            let names =
                if shown(var) != *var || var.as_symbol() == Some("u") { ["f", "dg"] } else { ["u", "dv"] };
            let differentials = [Expr::one(), Expr::symbol(&format!("d{}", Expression(shown(var))))];
            let letter = |((name, factor), by): ((&str, Expr), Expr)| {
                [Expr::symbol(name), Expr::call(Func::List, vec![shown(&factor), by])]
            };
            wording.letters = names.into_iter().zip(factors).zip(differentials).map(letter).collect();
        }
        wording
    }

    pub fn to_text(&self, format: Format) -> String {
        let is_latex = format == Format::Latex;
        let side = |expr: &Expr| match expr.as_call() {
            // A factor and its differential.
            Some((Func::List, [factor, by])) => {
                let text = Expression(factor.clone()).to_text(format);
                let text = if factor.terms().len() > 1 && !by.is_one() { format!("({text})") } else { text };
                let differential =
                    by.as_symbol().map(|name| format!("{}{name}", if is_latex { "\\," } else { " " }));
                if factor.is_one() && !by.is_one() {
                    by.as_symbol().unwrap_or_default().into()
                } else {
                    text + &differential.unwrap_or_default()
                }
            }
            _ => Expression(expr.clone()).to_text(format),
        };
        let name = |expr: &Expr| expr.as_symbol().map_or_else(|| side(expr), String::from);
        let list = |equations: &[[Expr; 2]]| {
            let equation = |[left, right]: &[Expr; 2]| format!("{} = {}", name(left), side(right));
            let all =
                Vec::from_iter(equations.iter().map(equation)).join(if is_latex { ",\\ " } else { ", " });
            if is_latex { format!("${all}$") } else { all }
        };
        let mut text = if is_latex { super::text::escaped(&self.action) } else { self.action.clone() };
        if !self.formulas.is_empty() {
            text += &format!(
                "{}{}",
                if self.action.ends_with("formula") { " " } else { ": " },
                list(&self.formulas)
            );
        }
        if !self.letters.is_empty() {
            text += &format!(
                "{}{}",
                if self.action == "Substitute" { " " } else { " with " },
                list(&self.letters)
            );
        }
        text
    }
}

/// A formula whose integrals name their variable.
fn integrated(formula: &Expr, over: &Expr) -> Expr {
    formula.replace(&mut |part| match part.as_unary()? {
        (Func::Int, integrand) => Some(Expr::call(Func::Int, vec![integrand.clone(), over.clone()])),
        (Func::AnyRoot, square) => Some(integrated(square, over).sqrt()),
        _ => None,
    })
}

/// The factors u and v′ of an integrand for which the closed terms of a step are u v.
fn parts(integrand: &Expr, step: &Step, var: &Expr) -> Option<[Expr; 2]> {
    let closed = step.parts.iter().filter(|(_, part)| matches!(part, Part::Closed(_)));
    let product = Step { parts: closed.cloned().collect() }.to_expr(var);
    let factors = Some(integrand.factors()).filter(|factors| factors.len() <= MAX_FACTORS)?;
    (1..1usize << factors.len()).find_map(|chosen| {
        let u = Expr::product(
            (0..factors.len()).filter(|at| chosen >> at & 1 == 1).map(|at| factors[at].clone()),
        );
        let slope = integrand / &u;
        (check_antiderivative(&slope, &(&product / &u), var) == Verdict::Confirmed).then_some([u, slope])
    })
}

/// What a first course says of an integrand in its table of basic integrals.
pub(super) fn basic_method(integrand: &Expr, var: &Expr) -> Option<&'static str> {
    let core = integrand.split_constant(var).1;
    let is_linear = |inner: &Expr| inner.derivative(var).is_some_and(|slope| slope.is_free_of(var));
    let (base, exponent) = (core.base(), core.exponent());
    let is_quadratic = base.derivative(var).is_some_and(|slope| slope.contains(var) && is_linear(&slope));
    let is_irreducible = || matches!(Coef::from(base).factors().1[..], [(_, 1)]);
    if is_quadratic
        && base.terms().len() > 1
        && (*exponent == Expr::ratio(-1, 2) || *exponent == Expr::int(-1) && is_irreducible())
    {
        let is_even = base.substitute(var, &-var) == *base;
        return Some(if is_even {
            TABLE
        } else {
            "Complete the square, and use the table of basic integrals"
        });
    }
    let is_in_table = match base.as_unary() {
        Some((Func::Sec | Func::Csc | Func::Sech | Func::Csch, angle))
            if exponent.as_integer() == Some(2) =>
        {
            is_linear(angle)
        }
        Some((func, angle)) => func.is_trigonometric() && exponent.is_one() && is_linear(angle),
        None if exponent.is_free_of(var) && is_linear(base) && exponent.as_integer() != Some(-1) => {
            return Some("Use the power rule");
        }
        None => (base.is_free_of(var) || exponent.is_free_of(var)) && is_linear(base) && is_linear(exponent),
    };
    is_in_table.then_some(TABLE)
}
