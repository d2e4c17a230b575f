//! The order in which rules are tried.

use std::path::Path;
use std::str::FromStr;

use saturint_algebra::{Random, Sorting};
use saturint_rewrites::{Rule, RuleId};

use crate::rules::is_named;
use crate::{Error, Rules, input};

/// An order of the rules. It decides what the sequential strategy does. In saturation it is only the
/// order of search and insertion, and never changes the answer, unless it is [`Order::Across`].
///
/// It parses from `default`, `reverse`, `shuffle:SEED`, `within:SEED`, `across:SEED`, or the path of a
/// file with one name a line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// By stage, and within a stage as the rule files have them.
    #[default]
    Default,
    /// The default order backwards.
    Reverse,
    /// A random order with this seed. For the same rules, it is the same on every machine.
    Shuffle(u64),
    /// These rules or families first, and then the others in their default order.
    Listed(Vec<String>),
    /// A random order within each stage.
    Within(u64),
    /// The order of [`Order::Shuffle`], by which saturation also deals the rules into stages anew. Guesses
    /// keep their stages, which are what bounds them.
    Across(u64),
}

/// An order, resolved against a set of rules.
pub(crate) struct Ranking {
    pub rules: Vec<RuleId>,
    /// By rule.
    pub positions: Vec<usize>,
    /// By rule, unless each keeps its own stage.
    pub stages: Option<Vec<usize>>,
}

impl Order {
    /// `None` stands for the default order.
    pub(crate) fn ranking(&self, set: &Rules) -> Option<Ranking> {
        let all = || (0..set.0.rules().len()).collect::<Vec<RuleId>>();
        let rules = match self {
            Order::Default => return None,
            Order::Reverse => all().into_iter().rev().collect(),
            Order::Shuffle(seed) | Order::Across(seed) => Random::new(*seed).shuffled(all()),
            Order::Within(seed) => {
                let mut rules = Random::new(*seed).shuffled(all());
                rules.order_by_key(|&id| set.0[id].stage());
                rules
            }
            Order::Listed(names) => {
                let mut rules = all();
                rules.order_by_key(|&id| {
                    names.iter().position(|name| is_named(&set.0[id], name)).unwrap_or(usize::MAX)
                });
                rules
            }
        };
        let mut positions = all();
        positions.order_by_key(|&position| rules[position]);
        let stages = matches!(self, Order::Across(_)).then(|| {
            let mut stages = Vec::from_iter(set.0.rules().iter().map(|rule| rule.stage()));
            let safe = rules.iter().filter(|&&id| set.0[id].stage() < Rule::FIRST_GUESS);
            safe.enumerate().for_each(|(place, &id)| stages[id] = set.0[place].stage());
            stages
        });
        Some(Ranking { rules, positions, stages })
    }

    /// Reads an order file, in which `#` starts a comment.
    pub(crate) fn read_names(path: &Path) -> Result<Vec<String>, Error> {
        let text = input::read_text(path).map_err(|error| {
            Error::Setting(format!(
                "an order is default, reverse, shuffle:SEED, within:SEED, across:SEED or a file: {error}"
            ))
        })?;
        let names = text.lines().filter_map(|line| line.split('#').next()).map(str::trim);
        let names: Vec<String> = names.filter(|name| !name.is_empty()).map(String::from).collect();
        if names.is_empty() {
            Err(Error::io("read an order from", path, "it names no rule"))
        } else {
            Ok(names)
        }
    }

    /// The order that a word names, or `None` if the word is to be taken as a path.
    pub(crate) fn named(word: &str) -> Result<Option<Order>, Error> {
        let lower = word.to_lowercase();
        let seed = |text: &str| {
            text.parse().map_err(|_| {
                Error::Setting(format!("`{word}` needs a whole number as its seed, as in shuffle:7"))
            })
        };
        Ok(Some(match lower.split_once(':').unwrap_or((&lower, "")) {
            ("default", "") => Order::Default,
            ("reverse", "") => Order::Reverse,
            ("shuffle", text) => Order::Shuffle(seed(text)?),
            // Without a seed, these words are the names of files.
            ("within", text) if !text.is_empty() => Order::Within(seed(text)?),
            ("across", text) if !text.is_empty() => Order::Across(seed(text)?),
            _ => return Ok(None),
        }))
    }
}

impl FromStr for Order {
    type Err = Error;

    fn from_str(word: &str) -> Result<Order, Error> {
        Order::named(word)?.map_or_else(|| Order::read_names(word.as_ref()).map(Order::Listed), Ok)
    }
}
