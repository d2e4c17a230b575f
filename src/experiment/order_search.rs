//! Hill climbing over the orders of the rules.

use saturint_algebra::Random;

use super::Run;
use super::plan::Plan;
use crate::{Error, Integrator, Order, Strategy};

/// The unsolved problems, the sum of the classes of function, and the sum of the logarithms of the sizes.
type Score = (usize, u64, f64);

fn score(runs: &[Run]) -> Score {
    (
        runs.iter().filter(|run| !run.solved).count(),
        runs.iter().filter_map(|run| run.class).map(u64::from).sum(),
        runs.iter().filter_map(|run| run.size).map(|size| (size as f64).ln()).sum(),
    )
}

pub(super) fn climb(plan: &Plan, moves: usize, host: &Integrator) -> Result<Vec<String>, Error> {
    let plan = Plan { configurations: plan.configurations[..1].to_vec(), ..plan.clone() };
    let base = plan.integrators(host)?.remove(0);
    let run_all = |order: &[String]| {
        let integrator =
            base.to_builder().strategy(Strategy::Sequential).order(Order::Listed(order.to_vec())).build()?;
        let (integrators, mut runs) = ([integrator], Vec::new());
        host.batch(
            0..plan.runs(),
            |number| plan.run(number, &integrators),
            |run| {
                runs.push(run);
                host.settings.budget().interruption().map_or(Ok(()), |_| Err(Error::Cancelled))
            },
        )?;
        Ok::<_, Error>(runs)
    };
    let steps = base.settings.rules.0.rules().iter().filter(|rule| !rule.is_identity());
    let mut best = Vec::from_iter(steps.map(|rule| rule.name().to_owned()));
    let (mut runs, mut random) = (run_all(&best)?, Random::new(0));
    for _ in 0..moves {
        // A move changes nothing unless it passes a rule that fires, so one of those is moved.
        let fired = Vec::from_iter(
            (0..best.len()).filter(|&at| runs.iter().any(|run| run.firings.contains_key(&best[at]))),
        );
        if fired.is_empty() {
            break;
        }
        let mut order = best.clone();
        let rule = order.remove(fired[random.below(fired.len())]);
        order.insert(random.below(best.len()), rule);
        let tried = run_all(&order)?;
        if score(&tried) < score(&runs) {
            (best, runs) = (order, tried);
        }
    }
    Ok(best)
}
