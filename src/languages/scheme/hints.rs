//! Advice on the names that people expect Scheme to have.

use crate::languages::homework::run_together_difference;
use crate::machine::Tree;

/// Why `name` is unbound, if that can be told from how it is spelled.
pub fn name_hint(tree: &Tree, name: &str) -> Option<String> {
    let is_struct_function =
        |name: &str| tree.symbol(name).is_some_and(|it| tree.structs.function_named(it).is_some());
    let accessor = name.strip_prefix("set-").and_then(|rest| rest.strip_suffix('!'));
    if accessor.is_some_and(is_struct_function) {
        return Some(
            "that field cannot change unless its struct is declared `#:mutable`".to_owned(),
        );
    }
    let (left, right) = run_together_difference(tree, name)?;
    Some(format!("`{name}` is one name: to subtract, write `(- {left} {right})`"))
}
