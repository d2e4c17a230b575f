//! Immutable expression trees, kept in a normal form by their constructors.

mod arithmetic;
mod call;
mod condition;
mod decimal;
mod derivative;
mod families;
mod func;
mod order;
mod replace;
mod table;

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::LazyLock;

pub use decimal::Decimal;
use func::FuncSet;
pub use func::{Func, FunctionClass};
use rustc_hash::FxBuildHasher;
use triomphe::Arc;

use crate::{Rational, Sorting};

/// An expression. Cloning, hashing and counting leaves take constant time.
#[derive(Clone)]
pub struct Expr(Arc<Stored>);

struct Stored {
    node: Node,
    hash: u64,
    leaves: u32,
    /// One bit for each symbol below, so that most "free of x" questions need no walk.
    symbols: u64,
    /// The functions that are called below.
    functions: FuncSet,
    holds_i: bool,
}

/// The top of an expression. Sums and products are flat and sorted, with their number first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Number(Rational),
    Constant(Constant),
    Symbol(Box<str>),
    Sum(Vec<Expr>),
    Product(Vec<Expr>),
    /// The principal power. Roots and exponentials are powers too.
    Power(Expr, Expr),
    Call(Func, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Constant {
    I,
    Pi,
    E,
    EulerGamma,
    Catalan,
    Decimal(Decimal),
}

/// The bit shared by all symbols that are not a single ASCII letter.
const LONG_NAME: u64 = 1 << 63;

/// The ASCII letters in the order of their symbols.
const LETTERS: &str = "aAbBcCdDeEfFgGhHiIjJkKlLmMnNoOpPqQrRsStTuUvVwWxXyYzZ";

/// The place among [`LETTERS`] of a name that is one of them.
fn letter(name: &str) -> Option<usize> {
    let &[letter] = name.as_bytes() else { return None };
    let place = || 2 * (letter.to_ascii_lowercase() - b'a') + u8::from(letter.is_ascii_uppercase());
    letter.is_ascii_alphabetic().then(|| place().into())
}

impl Node {
    #[inline]
    fn children(&self) -> impl Iterator<Item = &Expr> {
        let (parts, power): (&[Expr], _) = match self {
            Node::Sum(parts) | Node::Product(parts) | Node::Call(_, parts) => (parts, None),
            Node::Power(base, exponent) => (&[], Some([base, exponent])),
            _ => (&[], None),
        };
        parts.iter().chain(power.into_iter().flatten())
    }
}

impl Stored {
    #[inline]
    fn new(node: Node) -> Stored {
        let (mut leaves, mut symbols, mut functions, mut holds_i) = (1u32, 0, FuncSet::default(), false);
        match &node {
            Node::Number(number) if !number.is_integer() => leaves = 3,
            Node::Constant(Constant::I) => (leaves, holds_i) = (3, true),
            Node::Symbol(name) => symbols = letter(name).map_or(LONG_NAME, |letter| 1 << letter),
            Node::Call(func, _) => functions.insert(*func),
            _ => {}
        }
        node.children().for_each(|Expr(child)| {
            leaves = leaves.saturating_add(child.leaves);
            symbols |= child.symbols;
            functions.include(&child.functions);
            holds_i |= child.holds_i;
        });
        Stored { hash: FxBuildHasher.hash_one(&node), node, leaves, symbols, functions, holds_i }
    }
}

impl Expr {
    /// Wraps a node that is in normal form already.
    fn raw(node: Node) -> Expr {
        Expr(Arc::new(Stored::new(node)))
    }

    pub fn symbol(name: &str) -> Expr {
        static SYMBOLS: LazyLock<[Expr; LETTERS.len()]> =
            LazyLock::new(|| std::array::from_fn(|at| Expr::raw(Node::Symbol(LETTERS[at..=at].into()))));
        letter(name).map_or_else(|| Expr::raw(Node::Symbol(name.into())), |at| SYMBOLS[at].clone())
    }

    /// The bit that stands for a symbol of one letter. Bits ascend as their symbols do.
    #[inline]
    pub(crate) fn letter_bit(&self) -> Option<u64> {
        Some(self.0.symbols).filter(|&bit| self.as_symbol().is_some() && bit != LONG_NAME)
    }

    #[inline]
    pub fn int(value: i64) -> Expr {
        Rational::from(value).into()
    }

    pub fn ratio(numerator: i64, denominator: i64) -> Expr {
        Rational::new(numerator, denominator).into()
    }

    #[inline]
    pub fn zero() -> Expr {
        Expr::int(0)
    }

    #[inline]
    pub fn one() -> Expr {
        Expr::int(1)
    }

    pub fn i() -> Expr {
        Constant::I.into()
    }

    pub fn pi() -> Expr {
        Constant::Pi.into()
    }

    #[inline]
    pub fn node(&self) -> &Node {
        &self.0.node
    }

    /// The size of the tree, in which a fraction and `I` count three, as in Wolfram's `LeafCount`.
    #[inline]
    pub fn leaf_count(&self) -> u32 {
        self.0.leaves
    }

    #[inline]
    pub fn as_number(&self) -> Option<&Rational> {
        if let Node::Number(number) = self.node() { Some(number) } else { None }
    }

    #[inline]
    pub fn as_integer(&self) -> Option<i64> {
        self.as_number()?.to_integer()
    }

    pub fn as_symbol(&self) -> Option<&str> {
        if let Node::Symbol(name) = self.node() { Some(name) } else { None }
    }

    /// The function and its argument, if this is a call with one argument.
    #[inline]
    pub fn as_unary(&self) -> Option<(Func, &Expr)> {
        match self.node() {
            Node::Call(func, arguments) if arguments.len() == 1 => Some((*func, &arguments[0])),
            _ => None,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_number().is_some_and(Rational::is_zero)
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        self.as_number().is_some_and(Rational::is_one)
    }

    #[inline]
    pub fn is_constant(&self, constant: Constant) -> bool {
        matches!(self.node(), Node::Constant(own) if *own == constant)
    }

    /// The terms of a sum, or the expression itself.
    #[inline]
    pub fn terms(&self) -> &[Expr] {
        if let Node::Sum(terms) = self.node() { terms } else { std::slice::from_ref(self) }
    }

    /// The factors of a product, or the expression itself.
    #[inline]
    pub fn factors(&self) -> &[Expr] {
        if let Node::Product(factors) = self.node() { factors } else { std::slice::from_ref(self) }
    }

    /// The base of a power, or the expression itself.
    #[inline]
    pub fn base(&self) -> &Expr {
        if let Node::Power(base, _) = self.node() { base } else { self }
    }

    /// The exponent of a power, or 1.
    #[inline]
    pub fn exponent(&self) -> &Expr {
        static ONE: LazyLock<Expr> = LazyLock::new(Expr::one);
        if let Node::Power(_, exponent) = self.node() { exponent } else { &ONE }
    }

    /// The numeric factor and the other factors.
    #[inline]
    pub fn split_number(&self) -> (Rational, &[Expr]) {
        let factors = self.factors();
        match factors[0].as_number() {
            Some(number) => (number.clone(), &factors[1..]),
            None => (Rational::ONE, factors),
        }
    }

    /// Whether this is written with a leading minus: a negative number, or a product with one.
    #[inline]
    pub fn has_minus(&self) -> bool {
        self.factors()[0].as_number().is_some_and(Rational::is_negative)
    }

    #[inline]
    pub fn children(&self) -> impl Iterator<Item = &Expr> {
        self.node().children()
    }

    /// Whether the predicate holds for this expression or any part of it.
    pub fn any(&self, predicate: &mut impl FnMut(&Expr) -> bool) -> bool {
        predicate(self) || self.children().any(|child| child.any(predicate))
    }

    /// Visits every part, parents first.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Expr)) {
        visitor(self);
        self.children().for_each(|child| child.visit(visitor));
    }

    /// Whether `part` is this expression or one of its subtrees.
    pub fn contains(&self, part: &Expr) -> bool {
        if self.0.symbols & part.0.symbols != part.0.symbols || self.0.leaves < part.0.leaves {
            return false;
        }
        part.letter_bit().is_some() || self == part || self.children().any(|child| child.contains(part))
    }

    /// Whether the function is called anywhere in this expression.
    pub fn calls(&self, func: Func) -> bool {
        self.0.functions.contains(func)
    }

    /// The distinct functions that are called anywhere in this expression.
    pub fn functions(&self) -> impl Iterator<Item = Func> {
        self.0.functions.iter()
    }

    /// The hardest class among its functions.
    pub fn class(&self) -> FunctionClass {
        self.functions().map(Func::class).max().unwrap_or_default()
    }

    pub fn holds_i(&self) -> bool {
        self.0.holds_i
    }

    #[inline]
    pub fn is_free_of(&self, part: &Expr) -> bool {
        !self.contains(part)
    }

    pub fn has_symbols(&self) -> bool {
        self.0.symbols != 0
    }

    /// The distinct symbols, in order, including those bound by `Function`.
    pub fn symbols(&self) -> Vec<Expr> {
        let mut found: Vec<Expr> = Vec::new();
        self.visit(&mut |part| {
            if part.as_symbol().is_some() && !found.contains(part) {
                found.push(part.clone());
            }
        });
        found.order();
        found
    }

    /// The product of the factors that are free of `var`, and the product of the others.
    pub fn split_constant(&self, var: &Expr) -> (Expr, Expr) {
        if self.factors().iter().all(|factor| factor.contains(var)) {
            return (Expr::one(), self.clone());
        }
        self.partition_factors(|factor| factor.is_free_of(var))
    }

    /// The product of the factors that pass a test, and the product of the others.
    pub fn partition_factors(&self, test: impl Fn(&Expr) -> bool) -> (Expr, Expr) {
        let (passed, failed): (Vec<_>, Vec<_>) = self.factors().iter().cloned().partition(test);
        let product = |part: Vec<Expr>| {
            if part.len() == self.factors().len() { self.clone() } else { Expr::sorted_product(part) }
        };
        (product(passed), product(failed))
    }
}

impl From<Rational> for Expr {
    fn from(number: Rational) -> Expr {
        // Exponents and signs are made all the time.
        static HALVES: LazyLock<[Expr; 65]> = LazyLock::new(|| {
            std::array::from_fn(|index| Expr::raw(Node::Number(Rational::new(index as i64 - 32, 2))))
        });
        match number.to_small() {
            Some((n @ -16..=16, 1)) => HALVES[(2 * n + 32) as usize].clone(),
            Some((n @ -32..=32, 2)) => HALVES[(n + 32) as usize].clone(),
            _ => Expr::raw(Node::Number(number)),
        }
    }
}

impl From<Constant> for Expr {
    fn from(constant: Constant) -> Expr {
        Expr::raw(Node::Constant(constant))
    }
}

impl PartialEq for Expr {
    #[inline]
    fn eq(&self, other: &Expr) -> bool {
        #[inline(never)]
        fn has_equal_nodes(a: &Expr, b: &Expr) -> bool {
            a.node() == b.node()
        }
        self.0.hash == other.0.hash && (std::ptr::eq(&*self.0, &*other.0) || has_equal_nodes(self, other))
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

/// The whole tree, as in `Plus[a, Power[x, 2]]`. Text for people comes from the syntax crate.
impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.node() {
            Node::Number(number) => return write!(f, "{number}"),
            Node::Constant(constant) => return write!(f, "{constant:?}"),
            Node::Symbol(name) => return f.write_str(name),
            Node::Sum(_) => "Plus",
            Node::Product(_) => "Times",
            Node::Power(..) => "Power",
            Node::Call(func, _) => func.name(),
        })?;
        f.debug_list().entries(self.children()).finish()
    }
}
