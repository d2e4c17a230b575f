//! Ring arithmetic: an expression as a rational function of its calls.
//!
//! As rewrites, the laws of sums and products would flood the graph. A canonical form decides them
//! all, and the laws of powers too. Once identities have written each function in exponentials and
//! logarithms, it also decides the addition theorems, multiple angles and special angles.

use saturint_algebra::budget::attempt;
use saturint_algebra::{Coef, Expr, Func, Node, Sorting};

use super::classes::{is_leaf, is_smaller, lesser};
use super::{PROOF_WORK, Saturator};

/// A definition may lead to another, but not round in a circle.
const MAX_DEFINITIONS: usize = 6;

pub(super) fn factored(expr: &Expr) -> Expr {
    Coef::from(expr).to_factored_expr()
}

/// The smallest of an expression, its expanded form and its factored form.
pub(super) fn shortest(expr: &Expr) -> Expr {
    let value = Coef::from(expr);
    [value.to_expr(), value.to_factored_expr()].into_iter().fold(expr.clone(), lesser)
}

/// Smaller spellings that arithmetic alone finds, where it is cheap and likely to find one.
pub(super) fn respellings(expr: &Expr, var: &Expr) -> Vec<Expr> {
    let is_nested = |part: &Expr| part.contains(var) && has_inner_sum(part, var, true);
    let with_parts = |form: fn(&Expr) -> Expr| {
        expr.map_children(|part| if is_nested(part) { form(part) } else { part.clone() })
    };
    let mut forms = match expr.node() {
        Node::Sum(_) => Vec::from_iter(without_content(expr, var)),
        Node::Product(_) => {
            let pulled = |factor: &Expr| {
                let sum =
                    without_content(factor.base(), var).filter(|_| factor.exponent().as_integer().is_some());
                sum.map_or(factor.clone(), |sum| sum.pow(factor.exponent()))
            };
            vec![expr.map_children(pulled)]
        }
        // exp(u + log v) = v exp u
        Node::Power(_, exponent) if exponent.contains(var) && exponent.calls(Func::Log) => {
            vec![factored(expr)]
        }
        Node::Power(_, exponent) if exponent.as_integer().is_some() => Vec::new(),
        // Multiplied out, an argument may show a multiple of π.
        _ if expr.children().any(is_nested) => {
            vec![with_parts(|part| Coef::from(part).to_expr()), with_parts(shortest)]
        }
        _ => Vec::new(),
    };
    forms.retain(|form| is_smaller(form, expr));
    forms
}

/// Whether a sum with the variable stands in a product or a power, as it does in no expanded polynomial.
fn has_inner_sum(expr: &Expr, var: &Expr, is_top: bool) -> bool {
    match expr.node() {
        _ if expr.is_free_of(var) => false,
        Node::Sum(terms) => !is_top || terms.iter().any(|term| has_inner_sum(term, var, false)),
        Node::Product(factors) => factors.iter().any(|factor| has_inner_sum(factor, var, false)),
        Node::Power(base, exponent) => exponent.as_integer().is_some() && has_inner_sum(base, var, false),
        _ => false,
    }
}

/// A sum as its terms' varying denominators times a sum without them: a + b/x = (a x + b)/x.
fn without_content(sum: &Expr, var: &Expr) -> Option<Expr> {
    const MAX_TERMS: usize = 16;
    let Node::Sum(terms) = sum.node() else { return None };
    let order =
        |factor: &Expr| factor.exponent().as_integer().filter(|power| *power < 0 && factor.contains(var));
    let mut below =
        Vec::from_iter(terms.iter().flat_map(Expr::factors).filter_map(|f| Some((f.base(), order(f)?))));
    below.order();
    below.dedup_by_key(|(base, _)| *base);
    (!below.is_empty() && terms.len() <= MAX_TERMS).then(|| {
        let content = Expr::product(below.iter().map(|(base, power)| base.powi(*power)));
        sum.distribute(&content.recip()) * content
    })
}

impl Saturator<'_> {
    /// Whether two expressions are shown to be equal.
    pub(super) fn proves(&mut self, a: &Expr, b: &Expr) -> bool {
        self.reduces(&(a - b), |value| value.is_zero()).is_some()
    }

    /// The first canonical form of an expression that passes a test. It is taken with no function defined,
    /// then with the outermost ones, and then also with those inside them.
    pub(super) fn reduces(&mut self, expr: &Expr, wanted: impl Fn(&Coef) -> bool) -> Option<Coef> {
        let mut tried = Vec::new();
        [None, Some(false), Some(true)].into_iter().find_map(|depth| {
            let form = || {
                let meaning =
                    depth.map_or(expr.clone(), |is_deep| self.meaning(expr, is_deep, MAX_DEFINITIONS));
                let value = (!tried.contains(&meaning)).then(|| Coef::from(&meaning));
                tried.push(meaning);
                value
            };
            attempt(PROOF_WORK, form).flatten().filter(&wanted)
        })
    }

    /// The expression in the functions that no identity defines.
    fn meaning(&mut self, expr: &Expr, is_deep: bool, definitions: usize) -> Expr {
        let is_arithmetic = match expr.node() {
            _ if is_leaf(expr) => return expr.clone(),
            Node::Power(_, exponent) => exponent.as_integer().is_some(),
            node => !matches!(node, Node::Call(..)),
        };
        if is_arithmetic {
            return expr.map_children(|part| self.meaning(part, is_deep, definitions));
        }
        if let Some(known) = self.spellings().meanings.get(&(expr.clone(), is_deep)) {
            return known.clone();
        }
        let defining = if definitions > 0 { &self.identities.defining[..] } else { &[] };
        let meaning = match self.rewrite(expr, defining).first() {
            Some(definition) => self.meaning(definition, is_deep, definitions - 1),
            None => expr.map_children(|part| {
                let part = if is_deep { self.meaning(part, true, definitions) } else { part.clone() };
                Coef::from(&part).to_expr()
            }),
        };
        self.spellings().meanings.insert((expr.clone(), is_deep), meaning.clone());
        meaning
    }
}
