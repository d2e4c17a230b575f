//! Expressions, the rational functions in them, and what is known of their signs.
//!
//! These are one recursive unit. The generators of a polynomial (`poly`) are expressions (`expr`), and
//! a coefficient (`coef`) is a quotient of polynomials. It inverts a radical modulo that radical's minimal
//! polynomial, a `upoly` over the coefficients. In turn an expression such as |1 - sqrt(2)| is simplified as it
//! is built, by a sign that `assumptions` may have to factor a coefficient to find.

pub mod assumptions;
pub mod coef;
pub mod expr;
pub mod poly;
pub mod upoly;
