//! Files as people have them.

mod date_lists;
mod harness;
mod json;
mod logs;
mod packed;
mod quick;
mod streams;
mod tables;
mod times;
