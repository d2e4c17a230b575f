//! What a researcher can put in place of the extractor and the scheduler.

use saturint_extract::{Choice, Choices, Cost, DerivationId, Derivations};
use saturint_rewrites::{Part, RuleSet};

use crate::Expression;

/// One step that the graph holds for an integral.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alternative<'a> {
    /// The name of the rule that took it.
    pub rule: &'a str,
    /// The leaf count of its closed terms and of the values that it substitutes.
    pub size: u64,
    /// The integrals that it leaves.
    pub integrals: Vec<usize>,
}

/// Chooses a route through a saturated graph. Its answer is assembled and verified like any other.
///
/// ```
/// use saturint::{Alternative, Extractor, Integrator};
///
/// struct First;
///
/// impl Extractor for First {
///     fn choose(&self, graph: &[Vec<Alternative>]) -> Vec<Option<usize>> {
///         vec![Some(0); graph.len()]
///     }
/// }
///
/// let integrator = Integrator::builder().extractor(First).build()?;
/// assert_eq!(integrator.integrate("1/x", "x")?.to_string(), "log(x)");
/// # Ok::<(), saturint::Error>(())
/// ```
pub trait Extractor: Send + Sync {
    /// Given the steps of each integral, returns the position of the step that each takes. The problem's
    /// integral is the first. One without a valid position is left unevaluated.
    fn choose(&self, graph: &[Vec<Alternative>]) -> Vec<Option<usize>>;
}

/// Tells best-first saturation which integral to rewrite next.
///
/// ```
/// use saturint::{Expression, Integrator, Priority};
///
/// struct Smallest;
///
/// impl Priority for Smallest {
///     fn rank(&self, integrand: &Expression) -> u64 {
///         integrand.leaf_count()
///     }
/// }
///
/// let integrator = Integrator::builder().priority(Smallest).build()?;
/// assert!(integrator.integrate("x^3*sqrt(1 + x^2)", "x")?.antiderivative.is_some());
/// # Ok::<(), saturint::Error>(())
/// ```
pub trait Priority: Send + Sync {
    /// The integral of least rank goes first.
    fn rank(&self, integrand: &Expression) -> u64;
}

/// The derivation that an extractor chooses.
pub(crate) fn extract(
    extractor: &dyn Extractor,
    choices: &Choices,
    rules: &RuleSet,
    derivations: &mut Derivations,
) -> DerivationId {
    let size = |part: &Part<usize>| match part {
        Part::Closed(expr) | Part::Subst(_, expr) => Cost::of(expr).size,
        Part::Integral(_) => 0,
    };
    let alternative = |choice: &Choice| Alternative {
        rule: rules[choice.origin.rule].name(),
        size: choice.terms.iter().map(|(_, part)| size(part)).sum(),
        integrals: choice.integrals().collect(),
    };
    let graph = Vec::from_iter(
        (0..choices.count()).map(|integral| choices.steps(integral).iter().map(alternative).collect()),
    );
    choices.chosen_route(derivations, 0, &extractor.choose(&graph))
}
