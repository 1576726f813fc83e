//! Finds a stored attribute in one step. The way through the shape takes five, each waiting for the last.

use super::KindInfo;
use crate::schema::{Schema, Source};
use crate::table::{AttributeId, Type};

const SIZE: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct Shortcut {
    id: AttributeId,
    /// Among the parameters of the record.
    pub position: u32,
    pub ty: &'static Type,
}

/// For one kind of record: explicit attributes that are read as they stand. Of two that hash alike, it has one.
pub(crate) struct Shortcuts([Option<Shortcut>; SIZE]);

#[inline(always)]
fn place(id: AttributeId) -> usize {
    (5 * id.entity.index() + usize::from(id.index)) % SIZE
}

impl Shortcuts {
    pub fn of(schema: &Schema, kind: &KindInfo) -> Option<Box<Self>> {
        let (shape, mut all) = (kind.shape.as_deref()?, Box::new(Self([None; SIZE])));
        for (number, slot) in shape.slots.iter().enumerate().filter(|(_, slot)| !slot.has_computed_start) {
            let source = shape.member(schema, slot.id).map(|member| &member.source);
            if let Some(position) =
                kind.position(number).filter(|_| matches!(source, Some(&Source::Slot(it)) if it == number))
            {
                all.0[place(slot.id)] = Some(Shortcut { id: slot.id, position: position as u32, ty: slot.ty });
            }
        }
        Some(all)
    }

    #[inline(always)]
    pub fn get(&self, id: AttributeId) -> Option<Shortcut> {
        self.0[place(id)].filter(|shortcut| shortcut.id == id)
    }
}
