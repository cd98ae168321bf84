//! The store, through the Rust API.

mod graphs;
mod history;
mod memory;
mod nodes;
#[path = "../support/mod.rs"]
mod support;
