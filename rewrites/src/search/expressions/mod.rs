//! Saturating the classes of expressions, so that an integrand meets its other spellings.
//!
//! Two classes are merged only if an identity or ring arithmetic shows that they are equal as functions.
//!
//! | Module | Job |
//! |---|---|
//! | `classes` | Puts expressions into the graph, and merges their classes |
//! | `identity` | The identities of the rule files, as egg's patterns |
//! | `outline` | A quick look for the shape of an identity |
//! | `ring` | Rational functions of calls, which stand in for the laws of sums, products and powers |
//! | `values` | Probes at fixed points, which show where a proof is worth trying |
//! | `groups` | The parts of a sum or a product that may be something simpler together |
//! | `conjecture` | What the values suggest such a part to be |

mod classes;
mod conjecture;
mod groups;
mod identity;
mod outline;
mod ring;
mod values;

pub(crate) use classes::{Spellings, add_expression, lesser};
use groups::Group;
pub(crate) use identity::{Identities, Identity, IdentitySource, ListedIdentity};
use saturint_algebra::budget::{Budget, attempt};
use saturint_algebra::{Assumptions, Expr, Node};

use crate::forms::{is_high_power, outermost_parts};
use crate::search::{Graph, Ledger};
use crate::{Effort, Environment, RuleId};

/// Each pass goes from the leaves to the root. A further one is needed only where a merge reaches back.
const MAX_PASSES: usize = 8;
/// What one proof or one normal form may take. It is about a thousand products of terms.
const PROOF_WORK: u64 = 30_000;

struct Saturator<'a> {
    graph: &'a mut Graph,
    identities: &'a Identities,
    var: Expr,
}

/// Saturates the class of an expression, and returns the other forms in it that this effort asks for.
pub(crate) fn equal_forms(
    graph: &mut Graph,
    identities: &Identities,
    expr: &Expr,
    effort: Effort,
) -> Vec<Expr> {
    let var = graph.analysis.environment.var.clone();
    if effort == Effort::Smallest && has_one_function(expr, &var) && !identities.may_simplify(expr) {
        return Vec::new();
    }
    let mut saturator = Saturator { graph, identities, var };
    let smallest = saturator.saturate(expr);
    let mut forms = match effort {
        Effort::Smallest => vec![smallest],
        Effort::Any => saturator.variants(&smallest),
    };
    forms.retain(|form| form != expr);
    forms
}

/// Whether an expression is algebraic in the variable alone, or in one function of a linear argument and its
/// reciprocal. Then there are no two functions to relate, and a product of powers does the arithmetic.
fn has_one_function(expr: &Expr, var: &Expr) -> bool {
    let is_function = |part: &Expr| part.as_call().is_some() || part.exponent().contains(var);
    let functions = outermost_parts(expr, &|part| part == var || is_function(part) && part.contains(var));
    let kind = |function: &Expr| match function.as_unary() {
        Some((func, angle)) if is_expanded_line(angle, var) => {
            let (sines, cosines) = func.sine_cosine_powers()?;
            Some((angle.clone(), Some((func.is_circular(), sines.abs(), cosines.abs()))))
        }
        _ => (function == var).then(|| (var.clone(), None)),
    };
    let first = functions.first().and_then(|function| kind(function));
    first.is_some() && functions.iter().all(|function| kind(function) == first)
}

fn is_expanded_line(expr: &Expr, var: &Expr) -> bool {
    expr.terms().iter().flat_map(Expr::factors).all(|factor| factor == var || factor.is_free_of(var))
}

/// The same for a caller without a graph, who keeps nothing but the forms and the identities that were used.
pub(crate) fn equal_forms_apart(
    identities: &Identities,
    expr: &Expr,
    var: &Expr,
    assumptions: &Assumptions,
    effort: Effort,
) -> (Vec<Expr>, Vec<RuleId>) {
    let environment =
        Environment { assumptions: assumptions.clone(), ..Environment::new(var.clone(), Budget::UNLIMITED) };
    let mut graph = Graph::new(Ledger::new(environment));
    (equal_forms(&mut graph, identities, expr, effort), graph.analysis.spellings.used)
}

impl Saturator<'_> {
    fn saturate(&mut self, expr: &Expr) -> Expr {
        let mut smallest = expr.clone();
        for _ in 0..MAX_PASSES {
            let merges = self.spellings().merges;
            smallest = self.visit(&smallest);
            if merges == self.spellings().merges {
                break;
            }
        }
        smallest
    }

    /// Examines an expression after its parts, and returns the smallest of its class.
    fn visit(&mut self, expr: &Expr) -> Expr {
        if expr.is_free_of(&self.var) || classes::is_leaf(expr) {
            return expr.clone();
        }
        let rebuilt = expr.map_children(|child| self.visit(child));
        self.equate(expr, &rebuilt);
        if self.spellings().examined.insert(rebuilt.clone()) {
            self.examine(&rebuilt);
        }
        self.smallest(expr)
    }

    fn examine(&mut self, expr: &Expr) {
        let mut equals = self.rewrite(expr, &self.identities.simplifying);
        // Beside a high power all else is lost in the values, and arithmetic takes long.
        if expr.any(&mut |part| part.exponent().as_number().is_some_and(is_high_power)) {
            return;
        }
        equals.extend(attempt(PROOF_WORK, || ring::respellings(expr, &self.var)).unwrap_or_default());
        if let Some(namesake) = self.same_valued(expr) {
            equals.extend(self.proves(expr, &namesake).then_some(namesake));
        }
        for group in Group::all(expr, &self.var) {
            if let Some(equal) = attempt(4 * PROOF_WORK, || self.simplified(&group)).flatten() {
                // The groups of the result are examined in the next pass.
                equals.push(equal);
                break;
            }
        }
        equals.iter().for_each(|equal| self.equate(expr, equal));
    }

    /// A smaller form of the expression that a group is part of.
    fn simplified(&mut self, group: &Group) -> Option<Expr> {
        let smaller =
            |part: &Expr| Some(group.replaced_by(part)).filter(|new| classes::is_smaller(new, group.whole));
        if matches!(group.core.node(), Node::Sum(_) | Node::Product(_))
            && let Some(equal) =
                self.rewrite(&group.core, &self.identities.simplifying).iter().find_map(smaller)
        {
            return Some(equal);
        }
        self.conjectures(&group.core).into_iter().find_map(|conjecture| {
            let part = self.settle(&group.core, conjecture, |part| smaller(part).is_some())?;
            self.equate(&group.core, &part);
            smaller(&part)
        })
    }

    /// The expression as one quotient, and as it is after each identity has been applied throughout.
    fn variants(&mut self, expr: &Expr) -> Vec<Expr> {
        let mut forms = Vec::from_iter(attempt(PROOF_WORK, || ring::factored(expr)));
        for identity in self.identities.expanding.chunks(1) {
            let rewritten = self.rewrite_throughout(expr, identity);
            if rewritten != *expr {
                forms.push(attempt(PROOF_WORK, || ring::shortest(&rewritten)).unwrap_or(rewritten));
            }
        }
        forms.iter().for_each(|form| self.equate(expr, form));
        forms.dedup();
        forms
    }
}
