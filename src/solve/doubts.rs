//! The words for why an answer is not called continuous.

use saturint_algebra::Expr;
use saturint_analysis::zeros::Place;
use saturint_extract::real::Doubt;
use saturint_syntax::infix;

pub(super) fn describe(doubt: &Doubt, var: &Expr) -> String {
    match doubt {
        Doubt::Jumps(places) => format!("the answer jumps at {}", list_places(var, places)),
        Doubt::MayJump { places, .. } if places.is_empty() => {
            "the answer may jump at points that could not be found".into()
        }
        Doubt::MayJump { places, are_all } => {
            let others = if *are_all { "" } else { ", and at points that could not be found" };
            format!("the answer may jump at {}{others}", list_places(var, places))
        }
        Doubt::Holes(places) => format!("the answer has no value at {}", list_places(var, places)),
        Doubt::Halted(reason) => format!("the answer may jump or be complex: {reason}"),
        Doubt::Unexamined => "the answer may jump or be complex for some values of the parameters".into(),
    }
}

/// A list such as `x = 0, pi (mod 2*pi)`.
fn list_places(var: &Expr, places: &[Place]) -> String {
    const MAX_LISTED: usize = 6;
    const DIGITS: u32 = 7;
    let mut texts: Vec<String> = Vec::new();
    for place in places {
        let digits = if place.is_exact { None } else { saturint_numeric::approximate(&place.at, DIGITS) };
        let mut text = digits.map_or_else(|| infix(&place.at), |digits| digits.decimal(DIGITS));
        text.extend(place.period.iter().map(|period| format!(" (mod {})", infix(period))));
        if !texts.contains(&text) {
            texts.push(text);
        }
    }
    if texts.len() > MAX_LISTED {
        texts.splice(MAX_LISTED.., ["…".into()]);
    }
    format!("{} = {}", infix(var), texts.join(", "))
}
