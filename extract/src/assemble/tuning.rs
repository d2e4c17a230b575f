//! The numbers that tune the assembly. None affects whether an answer is right.
//!
//! Raising a limit on work or length buys smaller answers to large problems with time. The others trade
//! leaves against how an answer reads, and say so.

use super::term::{Exponent, WHOLE};

// The table of atoms

/// The work that expanding a sum may take. Beyond it the terms stay apart.
pub const EXPANSION_WORK: u64 = 6_000;
pub const EXPANSION_WORK_PER_TERM: u64 = 8;
/// The most factors that are multiplied to reach a common denominator.
pub const MAX_DENOMINATORS: i64 = 40;
/// The longest and the highest polynomial in which a power of a linear one is sought.
pub const MAX_SHIFTED_TERMS: usize = 24;
pub const MAX_SHIFTED_DEGREE: Exponent = 12 * WHOLE;
/// The terms plus the degree below which such a shift cannot save a leaf.
pub const MIN_SHIFTED_SIZE: i32 = 6;
/// The size of the numbers of a shift. Larger ones seldom cancel, and grow.
pub const MAX_SHIFT_BITS: u64 = 4;
/// Factors are sought only in sums of this length and degree, and with this much work.
pub const MAX_FACTORED_TERMS: usize = 60;
pub const MAX_FACTORED_DEGREE: Exponent = 64 * WHOLE;
pub const FACTORING_WORK: u64 = 20_000;
/// A sum in the variable that is this short is likely a product of bases, and is always tried.
pub const MAX_BASE_TERMS: usize = 5;
/// The longest complex sum whose norm, of up to the square of its length, is factorised.
pub const MAX_GAUSSIAN_TERMS: usize = 20;
/// The most pairs of terms that are multiplied to see whether a product of two sums is short.
pub const MAX_RELATED_PRODUCT: usize = 12;
/// Polynomials in a sine and a cosine of a higher degree are left in the form they have.
pub const MAX_DEGREE: Exponent = 24 * WHOLE;

// Pricing

/// What an avoidable `I` costs, in leaves.
pub const IMAGINARY_PENALTY: i32 = 1000;
/// An expression this small has no smaller form, and is cheap enough to repeat.
pub const SMALL_LEAVES: u32 = 5;
/// The longest sum under a root that is tried with its cofactors multiplied in.
pub const MAX_OPENED_RADICAND: usize = 3;
/// The longest sum whose subsets are searched. A longer one is first split by the powers of one atom.
pub const MAX_SEARCHED: usize = 20;
/// More terms than this give up their common factor without being priced both ways.
pub const MAX_PRICED_CLASS: usize = 3;
/// The longest chain of identities. Savings are estimates, so a chain might go round in a circle.
pub const MAX_STEPS: usize = 8;
/// The highest power of an identity with a number in it. Beyond, that number outgrows any saving.
pub const MAX_IDENTITY_POWER: i32 = 16;
/// The search for a common form is quadratic, and a sum with more identities has none to find.
pub const MAX_REBASED_IDENTITIES: usize = 64;
/// How often one prime may go under a root.
pub const MAX_PRIME_COUNT: i32 = 12;
/// The highest root under which a prime is repeated. 432^(5/6) has fewer leaves than 2^(1/3) √3, but no
/// reader knows it.
pub const MAX_INDEX_WITH_REPEATS: i32 = 4;

// The simplifier

/// Numbers under a root are split into primes up to this one.
pub const LARGEST_TRIAL_PRIME: i64 = 200;
/// A sum that grows more than this by expansion is not factorised again in the hope of a saving.
pub const MAX_EXPANSION_RATIO: usize = 4;
/// The highest multiple of an angle that is written through that angle.
pub const MAX_MULTIPLE: i64 = 8;
/// Below this estimate, a leaf matters and writing is cheap, so close rivals are written out too.
pub const SMALL_ESTIMATE: i32 = 40;
/// How many forms are written out then, and by how many leaves their estimates may trail.
pub const MAX_RIVAL_FORMS: usize = 3;
pub const RIVAL_MARGIN: i32 = 4;
/// The highest power of 1 + cos u whose conjugate is multiplied into the numerator.
pub const MAX_RATIONALISED_POWER: Exponent = 6 * WHOLE;
/// The highest power of a denominator, and the work, with which a constant is added to cancel a term.
pub const MAX_CONSTANT_POWER: Exponent = 8 * WHOLE;
pub const CONSTANT_WORK: u64 = 400;
/// How many sums such as a + b log x are multiplied out before they are all kept as factors.
pub const OPENINGS: usize = 64;
pub const OPENINGS_PER_TERM: usize = 4;
/// Terms in x itself are written out apart if their estimate trails by at most a third. There the
/// coefficients decide, and they are hard to foresee.
pub const APART_MARGIN_DIVISOR: i32 = 3;
/// A collected form is written out if its estimate trails by at most a sixteenth and two leaves.
pub const COLLECTED_MARGIN_DIVISOR: i32 = 16;
pub const COLLECTED_MARGIN: i32 = 2;
/// The most denominators whose products are tried in pairs.
pub const MAX_RELATED_DENOMINATORS: usize = 4;
/// A longer numerator is only ever written by powers of the variable.
pub const MAX_REGROUPED_TERMS: usize = 8;

// The composer

/// A longer polynomial is nested once, on its own, and takes no part in further algebra.
pub const MAX_OPEN_TERMS: usize = 120;
/// A factor of such a polynomial with more leaves is not read again.
pub const MAX_REREAD_LEAVES: u32 = 100;
/// A numerator this short may be smaller expanded, so both forms are kept.
pub const MAX_REFACTORED_TERMS: usize = 6;
/// The longest coefficient whose rationalised radicals are put back.
pub const MAX_RESTORED_TERMS: usize = 60;
/// No more logarithms than this are compared in pairs, and only pairs with so many terms in all.
pub const MAX_PAIRED: usize = 10;
pub const MAX_PAIRED_TERMS: usize = 8;
/// The highest power inside a merged logarithm. Higher ones save leaves, but read badly.
pub const MAX_MERGED_POWER: i64 = 4;
/// The leaves that moving a sign factor out of an arctangent may cost. Outside, other terms often share it.
pub const SIGN_FACTOR_ALLOWANCE: i32 = 8;

/// The leaves that are worth spending to avoid one division by something that vanishes where the
/// integrand has a value.
pub const FALSE_POLE_PRICE: i32 = 12;

/// The leaves that must be saved to rearrange the argument of an inverse tangent, whose denominator is
/// written so that it is plainly positive.
pub const REARRANGEMENT_SAVING: u32 = 4;
