//! Hill climbing over the orders of the rules.

use saturint_algebra::Random;

use super::Run;
use super::plan::Plan;
use crate::{Builder, Error, Integrator, Order, Strategy};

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
    let run_all = |builder: Builder| {
        let (integrators, mut runs) = ([builder.build()?], Vec::new());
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
    let score_of = |order: &[String]| {
        run_all(base.to_builder().strategy(Strategy::Sequential).order(Order::Listed(order.to_vec())))
            .map(|runs| score(&runs))
    };
    // Only the order of the rules that compete matters, and saturation shows which those are.
    let searches = run_all(base.to_builder().strategy(Strategy::Saturate).smallest(true))?;
    let mut best = Vec::from_iter(base.settings.rules.0.rules().iter().map(|rule| rule.name().to_owned()));
    let (mut least, mut random) = (score_of(&best)?, Random::new(0));
    for _ in 0..moves {
        let fires = |at: &usize| searches.iter().any(|run| run.firings.contains_key(&best[*at]));
        let rivals = Vec::from_iter((0..best.len()).filter(fires));
        if rivals.is_empty() {
            break;
        }
        let mut order = best.clone();
        let rule = order.remove(random.pick(&rivals));
        order.insert(random.pick(&rivals), rule);
        let tried = score_of(&order)?;
        if tried < least {
            (best, least) = (order, tried);
        }
    }
    Ok(best)
}
