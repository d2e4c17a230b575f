//! Roots of waves that are waves again, up to a locally constant factor.

use saturint_algebra::Expr;

use crate::forms::{flattened, is_linear, is_radical, times};
use crate::procedures::Steps;
use crate::recognise::Atoms;
use crate::{Context, Step};

pub(super) fn roots_of_waves(context: &Context, integrand: &Expr) -> Steps {
    let var = context.var;
    let (roots, rest) =
        integrand.partition_factors(|f| is_radical(f, var) && flattened(f, &Expr::one(), var).is_some());
    let flat =
        flattened(&roots, &Expr::one(), var).filter(|flat| !flat.any(&mut |part| is_radical(part, var)))?;
    let atoms = Atoms::of(integrand, var);
    let is_periodic = atoms.only_trigonometric() && atoms.calls().all(|(_, angle)| is_linear(angle, var));
    (!roots.is_one() && !is_periodic)
        .then(|| vec![times(&(roots / &flat), Step::default().integral(&(flat * rest), var), var)])
}
