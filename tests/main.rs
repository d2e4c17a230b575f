//! The tests are one program, since each further one would take as long to build as all take to run.

mod algebraic;
mod bounds;
mod calculus;
mod cli;
mod common;
mod complex;
mod definite;
mod experiment;
mod explain;
mod files;
mod generated;
mod guest;
mod identities;
mod laboratory;
mod limits;
mod manual;
mod numbers;
mod plane;
mod powers;
mod quadrature;
mod real;
mod risch;
mod rules;
mod snapshots;
mod special;
mod thresholds;
