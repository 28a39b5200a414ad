//! Programs written against each release, which must keep working in every later one.
//!
//! These files are added to and never edited. They share no helper with the other tests, so that no
//! change there can hide a break here. Each binding has its own, beside its other tests.

mod command;
mod library;
mod vm;
