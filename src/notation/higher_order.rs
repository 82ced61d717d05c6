//! How the frame of a call of `map` or its like is written: as what is left of that call.

use crate::machine::HigherOrderCall::{self, *};

#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    /// Words and brackets, as they stand.
    Text(&'static str),
    /// The hole, or the call that is about to fill it.
    Plug,
    Function,
    /// The result so far, as one value.
    SoFar,
    /// The results so far, oldest first.
    Results,
    /// Likewise, for results that shortening may drop.
    Kept,
    /// The current item of each list.
    Items,
    /// What follows that item in each list.
    Rests,
    /// Each list, whole.
    Lists,
}

/// The pieces of a frame of this `kind`, which may or may not have results yet.
pub fn slots(kind: HigherOrderCall, has_results: bool) -> impl Iterator<Item = Slot> {
    template(kind, has_results).split(['{', '}']).map(|piece| match piece {
        "□" => Slot::Plug,
        "f" => Slot::Function,
        "so far" => Slot::SoFar,
        "results" => Slot::Results,
        "kept" => Slot::Kept,
        "items" => Slot::Items,
        "rests" => Slot::Rests,
        "lists" => Slot::Lists,
        text => Slot::Text(text),
    })
}

/// These texts are part of the trace format.
fn template(kind: HigherOrderCall, has_results: bool) -> &'static str {
    match (kind, has_results) {
        (Map, false) => "(cons {□} (map {f} {rests}))",
        (Map, true) => "(cons* {results} {□} (map {f} {rests}))",
        (VectorMap, false) => "(list->vector (cons {□} (map {f} {rests})))",
        (VectorMap, true) => "(list->vector (cons* {results} {□} (map {f} {rests})))",
        (AppendMap, false) => "(append {□} (append-map {f} {rests}))",
        (AppendMap, true) => "(append {results} {□} (append-map {f} {rests}))",
        (Filter, false) => "(append (if {□} (list {items}) '()) (filter {f} {rests}))",
        (Filter, true) => "(append (list {kept}) (if {□} (list {items}) '()) (filter {f} {rests}))",
        (Reject, false) => "(append (if {□} '() (list {items})) (filter-not {f} {rests}))",
        (Reject, true) => {
            "(append (list {kept}) (if {□} '() (list {items})) (filter-not {f} {rests}))"
        }
        (ForEach, _) => "(begin {□} (for-each {f} {rests}))",
        (Fold, _) => "(foldl {f} {□} {rests})",
        (FoldItems, _) => "(fold-left {f} {□} {rests})",
        (All, _) => "(and {□} (andmap {f} {rests}))",
        (Any, _) => "(or {□} (ormap {f} {rests}))",
        (Find, _) => "(if {□} {items} (findf {f} {rests}))",
        (Count, _) => "(+ {so far} (if {□} 1 0) (count {f} {rests}))",
        (Least, _) => "(least {so far} (cons {□} {items}) (argmin {f} {rests}))",
        (Greatest, _) => "(greatest {so far} (cons {□} {items}) (argmax {f} {rests}))",
        (Sort, _) => "(merge-sort {f} {so far} {□} {lists})",
        (WithEntry, _) => "(updating {so far} {rests} {□})",
        (WriteEntry, _) => "(updating! {so far} {rests} {□})",
        (Check, _) => "(check-that {items} {□})",
    }
}
