//! Tests that drive the `cek` binary as a user would. They share one executable, to link once.

mod bad_input;
mod check;
mod conformance;
mod contrast;
mod errors;
mod exports;
mod gallery;
mod grading;
mod interactive;
mod languages;
mod layout;
mod limits;
mod limits_everywhere;
mod manual;
mod pages;
mod parsing;
mod primitives;
mod processes;
mod repl;
mod stepper;
mod support;
mod terminal;
mod text_trace;
mod theory;
mod writing;
