//! Makes one graph of an expression and the library entries that it uses.

mod contents;
mod gather;
mod lower;
mod parsed;

pub use gather::gather;
pub use lower::{References, lower};
pub use parsed::{Gathered, Parsed};
