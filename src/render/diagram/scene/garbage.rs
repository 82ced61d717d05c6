//! Adds what the run can no longer reach.

use super::scopes::Scope;
use super::survey::Survey;
use super::{Key, Status};
use crate::machine::RecordKind;
use crate::state::{Garbage, Value};

/// How many of the latest things of each kind are looked at.
const MOST_OF_A_KIND: usize = 20_000;

impl Survey<'_> {
    /// The latest comes first, for as long as there is room. Nothing is added to a picture that is cut,
    /// since what the garbage points at might be live and yet not drawn.
    pub fn add_garbage(&mut self) -> Option<()> {
        (!self.is_cut).then_some(())?;
        self.status = Status::Garbage;
        let watch = self.watch;
        let mut garbage = Garbage::of(watch.run.machine(), &watch.made_before, MOST_OF_A_KIND);
        garbage.objects.retain(|object| !self.pass_over_table(object));

        let calls = watch.scopes.empty_calls.iter().enumerate().rev();
        let calls = calls.map(|(index, it)| Scope { env: it.parent.env, empty_call: Some(index) });
        for scope in garbage.environments.into_iter().map(Scope::of).chain(calls) {
            self.find_frame(scope);
            self.search()?;
        }
        for object in garbage.objects {
            self.content(&object, None);
            self.search()?;
        }
        for cell in garbage.cells {
            if !self.in_place.contains(&cell.name) && !self.is_cut {
                self.content(&Value::Place(cell), None);
                self.search()?;
            }
        }
        Some(())
    }

    /// Each change to a hash table leaves its earlier entries behind, as a record and some pairs. If
    /// `object` is such a record, this notes that its pairs are to have no boxes, and returns true.
    fn pass_over_table(&mut self, object: &Value) -> bool {
        let Value::Record(record) = *object else { return false };
        let record = self.state.record(record);
        let Some(table) = record.filter(|it| matches!(it.kind, RecordKind::Table { .. })) else {
            return false;
        };
        let mut rest = table.values.into_iter().next();
        while let Some(Value::Pair(link)) = rest.take()
            && let Some(link) = self.state.pair(link)
            && self.seen.insert(Key::Pair(link.number))
        {
            if let Value::Pair(entry) = link.head {
                self.seen.insert(Key::Pair(entry.number));
            }
            rest = Some(link.tail);
        }
        true
    }
}
