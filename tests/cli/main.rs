//! Tests that drive the `cek` binary as a user would. They share one executable, to link once.

mod check;
mod conformance;
mod errors;
mod gallery;
mod languages;
mod limits;
mod manual;
mod support;
mod text_trace;
