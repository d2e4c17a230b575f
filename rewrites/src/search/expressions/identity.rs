//! The identities of the rule files, matched by egg.
//!
//! In a pattern `u` and `v` match what holds the variable, `z` and `w` anything, and other letters constants.

use std::sync::{Arc, OnceLock};

use egg::{ENodeOrVar, Id, Pattern, PatternAst, Searcher, Var};
use saturint_algebra::budget::attempt;
use saturint_algebra::{Assumptions, Coef, Expr, Func, Node};
use saturint_syntax::infix;

use super::classes::{add_expression, is_leaf};
use super::outline::occurs;
use super::{PROOF_WORK, Saturator};
use crate::RuleId;
use crate::formula::{Condition, Invalid, Names};
use crate::language::{Int, Operator};

/// The most orders of the terms and factors of one pattern.
const MAX_ORDERS: usize = 48;

#[derive(Debug)]
pub(crate) struct Identity {
    pub left: Expr,
    pub right: Expr,
    pub names: Names,
    pub valid: Condition,
    patterns: OnceLock<Vec<Pattern<Int>>>,
}

/// What compiles an identity at its first use.
pub(crate) trait IdentitySource: Send + Sync {
    fn identity(&self) -> Option<&Identity>;
}

#[derive(Clone)]
pub(crate) struct ListedIdentity {
    pub id: RuleId,
    pub source: Arc<dyn IdentitySource>,
    pub is_definition: bool,
}

/// The identities of a set of rules, by what they are used for.
#[derive(Default)]
pub(crate) struct Identities {
    /// Applied wherever they match.
    pub simplifying: Vec<ListedIdentity>,
    /// Applied to an integrand that stands in the way, whatever becomes of its size.
    pub expanding: Vec<ListedIdentity>,
    /// Applied only in proofs.
    pub defining: Vec<ListedIdentity>,
}

impl Identities {
    /// A quick test that passes wherever one of them may make an expression smaller.
    pub fn may_simplify(&self, expr: &Expr) -> bool {
        let mut identities = self.simplifying.iter().filter_map(|listed| listed.source.identity());
        identities.any(|identity| identity.may_occur(expr))
    }
}

fn variable(slot: usize) -> Var {
    Var::from_u32(slot as u32)
}

/// The orders of some items.
fn orders<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    let Some((last, others)) = items.split_last() else { return vec![Vec::new()] };
    let insert = |order: Vec<T>| {
        (0..items.len()).map(move |at| [&order[..at], std::slice::from_ref(last), &order[at..]].concat())
    };
    orders(others).into_iter().flat_map(insert).take(MAX_ORDERS + 1).collect()
}

/// A pattern as a tree, in one order of its terms and factors.
#[derive(Clone)]
struct Ordered<'a>(&'a Expr, Vec<Ordered<'a>>);

impl<'a> Ordered<'a> {
    fn all(expr: &'a Expr) -> Vec<Ordered<'a>> {
        let parts = expr.children().filter(|_| !is_leaf(expr));
        let lists = parts.fold(vec![Vec::new()], |lists: Vec<Vec<Ordered>>, part| {
            let extend = |part: Ordered<'a>| {
                lists.iter().map(move |list| [&list[..], std::slice::from_ref(&part)].concat())
            };
            Ordered::all(part).into_iter().flat_map(extend).take(MAX_ORDERS + 1).collect()
        });
        let commutes = matches!(expr.node(), Node::Sum(_) | Node::Product(_));
        let lists = lists.into_iter().flat_map(|list| if commutes { orders(&list) } else { vec![list] });
        lists.map(|list| Ordered(expr, list)).take(MAX_ORDERS + 1).collect()
    }

    fn write(&self, names: &Names, ast: &mut PatternAst<Int>) -> Id {
        let node = match (names.slot(self.0), Operator::of(self.0)) {
            (Some(slot), _) => ENodeOrVar::Var(variable(slot)),
            (_, Some(operator)) if !is_leaf(self.0) => ENodeOrVar::ENode(Int::Apply(
                operator,
                self.1.iter().map(|part| part.write(names, ast)).collect(),
            )),
            _ => ENodeOrVar::ENode(Int::Leaf(self.0.clone())),
        };
        ast.add(node)
    }
}

impl Identity {
    pub fn compile(
        [left, right]: [Expr; 2],
        defines: bool,
        valid: impl FnOnce(&Names) -> Result<Condition, Invalid>,
    ) -> Result<Identity, Invalid> {
        let names = Names(left.symbols());
        if let Some(unknown) = right.symbols().iter().find(|symbol| names.slot(symbol).is_none()) {
            return Err(format!("`{}` does not occur in the left side", infix(unknown)));
        }
        let is_function = |part: &Expr| part.as_call().is_some() || part.exponent().as_integer().is_none();
        if !left.any(&mut |part| is_function(part)) && Operator::of(&left) != Some(Operator::Power)
            || is_leaf(&left)
        {
            return Err("the left side must hold a function or be a power: the rest is arithmetic".into());
        }
        if [&left, &right]
            .iter()
            .any(|side| side.any(&mut |part| is_leaf(part) && part.children().next().is_some()))
        {
            return Err("an identity cannot hold an integral, a list or pieces".into());
        }
        if defines && !matches!(left.node(), Node::Call(..)) {
            return Err("the left side of a definition is one call".into());
        }
        if Ordered::all(&left).len() > MAX_ORDERS {
            return Err(format!("the terms and factors of the left side have more than {MAX_ORDERS} orders"));
        }
        Ok(Identity { valid: valid(&names)?, left, right, names, patterns: OnceLock::new() })
    }

    /// The left side, with its terms and factors in every order. Most runs match few identities.
    fn patterns(&self) -> &[Pattern<Int>] {
        let pattern = |order: &Ordered| {
            let mut ast = PatternAst::default();
            order.write(&self.names, &mut ast);
            Pattern::new(ast)
        };
        self.patterns.get_or_init(|| Ordered::all(&self.left).iter().map(pattern).collect())
    }

    /// One side, with values for its letters.
    pub fn instantiate(&self, side: &Expr, values: &[Expr]) -> Expr {
        side.replace(&mut |part| {
            part.as_symbol().and_then(|_| self.names.slot(part)).map(|slot| values[slot].clone())
        })
    }

    fn admits(&self, values: &[Expr], var: &Expr, assumptions: &Assumptions) -> bool {
        let fits = |(name, value): (&Expr, &Expr)| match name.as_symbol() {
            Some("u" | "v") => value.contains(var),
            Some("z" | "w") => true,
            _ => value.is_free_of(var),
        };
        self.names.0.iter().zip(values).all(fits)
            && (self.valid.is_empty()
                || self.valid.holds(&Vec::from_iter(values.iter().map(Coef::from)), assumptions))
    }

    /// Whether an expression holds what the left side is made of.
    ///
    /// Ring arithmetic can bring those parts together, but it seldom makes a condition true.
    pub fn may_occur(&self, expr: &Expr) -> bool {
        let mut parts = self.left.terms().iter().flat_map(Expr::factors);
        match self.valid.is_empty() {
            true => parts.all(|part| is_leaf(part) || occurs(part, expr)),
            false => occurs(&self.left, expr),
        }
    }

    /// A quick test that passes wherever the pattern matches this spelling.
    fn may_match(&self, expr: &Expr) -> bool {
        Operator::of(&self.left) == Operator::of(expr)
            && self.left.children().count() == expr.children().count()
            && self.left.functions().all(|func: Func| expr.calls(func))
    }
}

impl Saturator<'_> {
    /// Applies identities at the class of an expression, and returns what it is found to equal.
    pub(super) fn rewrite(&mut self, expr: &Expr, rules: &[ListedIdentity]) -> Vec<Expr> {
        let mut equals = Vec::new();
        for rule in rules {
            let Some(identity) = rule.source.identity().filter(|identity| identity.may_match(expr)) else {
                continue;
            };
            let class = add_expression(self.graph, expr);
            self.rebuild();
            let graph = &*self.graph;
            let assumptions = &graph.analysis.environment.assumptions;
            let found = identity.patterns().iter().filter_map(|pattern| pattern.search_eclass(graph, class));
            let mut instances = found.flat_map(|found| found.substs).filter_map(|subst| {
                let value = |slot| graph[subst[variable(slot)]].data.smallest.clone();
                let values = (0..identity.names.0.len()).map(value).collect::<Option<Vec<Expr>>>()?;
                let instance = || {
                    identity
                        .admits(&values, &self.var, assumptions)
                        .then(|| identity.instantiate(&identity.right, &values))
                };
                attempt(PROOF_WORK, instance).flatten()
            });
            if let Some(equal) = instances.next() {
                equals.push(equal);
                if !rule.is_definition {
                    self.spellings().used.push(rule.id);
                }
            }
        }
        equals.iter().for_each(|equal| self.equate(expr, equal));
        equals
    }

    /// The expression with identities applied at each outermost place where one matches.
    pub(super) fn rewrite_throughout(&mut self, expr: &Expr, rules: &[ListedIdentity]) -> Expr {
        let replaced = || {
            expr.replace(&mut |part| match is_leaf(part) || part.is_free_of(&self.var) {
                true => Some(part.clone()),
                false => self.rewrite(part, rules).into_iter().next(),
            })
        };
        attempt(PROOF_WORK, replaced).unwrap_or_else(|| expr.clone())
    }
}
