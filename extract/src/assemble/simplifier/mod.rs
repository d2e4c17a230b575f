//! From an expression to terms, through the forms of their sum, and back.
//!
//! The arguments of calls are simplified in the same way, so reading and writing recurse.

mod angles;
mod forms;
mod groups;
mod read;
mod sums;
mod write;

use std::rc::Rc;

use forms::RankedForms;
use rustc_hash::FxHashMap;
use saturint_algebra::Expr;
use saturint_analysis::line::Line;

use crate::assemble::atoms::Fraction;
use crate::assemble::pricing::Pricer;
use crate::assemble::term::{Atom, Term};

pub struct Simplifier {
    pricer: Pricer,
    /// Locally constant terms, of which any multiple may be added to the sum at hand.
    units: Vec<Term>,
    readings: FxHashMap<Expr, Term>,
    simplified: FxHashMap<Expr, Expr>,
    rankings: FxHashMap<(Fraction, Vec<Term>), RankedForms>,
    written: FxHashMap<Atom, Expr>,
}

stands_on!(Simplifier, pricer: Pricer);

impl Simplifier {
    pub fn new(x: &Expr, line: Option<Rc<Line>>) -> Simplifier {
        Simplifier {
            pricer: Pricer::new(x, line),
            units: Vec::new(),
            readings: FxHashMap::with_capacity_and_hasher(56, Default::default()),
            simplified: FxHashMap::default(),
            rankings: FxHashMap::default(),
            written: FxHashMap::with_capacity_and_hasher(28, Default::default()),
        }
    }

    /// The smallest form found of a sum to which any multiples of the units may be added.
    pub fn smallest_modulo(&mut self, terms: Vec<Term>, units: Vec<Term>) -> Expr {
        let outer = std::mem::replace(&mut self.units, units);
        let parts = self.smallest_sum(terms);
        self.units = outer;
        self.write_sum(&parts)
    }
}
