//! Program text, and the core tree that every language is lowered to.

mod decode;
mod expr;
mod functions;
mod resolve;
mod source;
mod stack;
mod structs;
mod tree;

pub use decode::{decode, unmarked_utf16};
pub use expr::{
    Clause, Connective, Constant, Expr, Field, Fits, Lambda, Reach, Shape, Test, Variable,
};
pub use functions::Function;
pub use resolve::resolve;
pub use source::{MAX_SOURCE_BYTES, Position, Source, Span, plain};
pub use stack::{can_allocate_stack, on_stack};
pub use structs::{Role, StructId, StructType, Structs};
pub use tree::{Binder, BinderId, Binders, ExprId, Exprs, Spelling, Symbol, Tree, TreeSize};
