//! Tells whether a rule can meet an ill-typed value in certain attributes.

use std::sync::OnceLock;

use crate::eval::state::scope::{is_tainted, with_stack};
use crate::eval::values::load;
use crate::eval::{Sequence, ViewCache};
use crate::model::AnyModel;
use crate::store::Cell;
use crate::table::{AttributeId, Type};

/// Whether all the values of an attribute are of its type, as far as that has been asked.
#[derive(Default)]
pub(crate) struct Soundness {
    of_each: OnceLock<Vec<OnceLock<bool>>>,
    of_all: OnceLock<bool>,
}

/// Whether the rule's verdict is the same with and without reading these attributes, or any attributes for `None`.
pub(super) fn can_skip(model: &AnyModel, attributes: Option<&[AttributeId]>) -> bool {
    let (schema, known) = (model.schema(), &ViewCache::of(model).soundness);
    let each = known.of_each.get_or_init(|| vec![OnceLock::new(); schema.attribute_count().into()]);
    let is_sound = |id| *each[usize::from(schema.number(id))].get_or_init(|| has_sound_values(model, id));
    let are_all_sound = || (0..schema.attribute_count()).all(|number| is_sound(schema.numbered(number)));
    is_tainted()
        || !model.is_partial
            && attributes
                .map_or_else(|| *known.of_all.get_or_init(are_all_sound), |it| it.iter().copied().all(is_sound))
}

fn has_sound_values(model: &AnyModel, attribute: AttributeId) -> bool {
    model.population(attribute.entity).all(|index| {
        let mut slots = model.shape(index).into_iter().flat_map(|shape| shape.slots.iter().enumerate());
        slots.find(|(_, slot)| slot.id == attribute && !slot.is_derived).is_none_or(|(position, slot)| {
            model.cell(index, position).is_some_and(|cell| is_of_type(model, cell, slot.ty, true))
        })
    })
}

fn is_of_type(model: &AnyModel, cell: Cell, ty: &'static Type, can_be_unset: bool) -> bool {
    load::decode(model, cell, ty).is_some_and(|value| match value.members(model).map(|it| it.sequence) {
        Some(Sequence::Cells(cells, ty)) => {
            with_stack(|| cells.iter().all(|&cell| is_of_type(model, cell, ty.element, ty.optional)))
        }
        _ => can_be_unset || !value.is_unset(),
    })
}
