//! The parameters of each entity's Part 21 record.

use super::Resolver;
use crate::*;
use std::collections::HashMap;

impl Resolver<'_> {
    pub(super) fn lay_out_slots(&mut self) {
        let mut total = 0;
        for id in self.schema.entities.ids() {
            let lineage = self.schema.entities[id].lineage.iter().map(|it| &self.schema.entities[*it]);
            total += lineage.map(|it| it.attributes.len() + it.redeclarations.len()).sum::<usize>();
            if total > limits::FLATTENED {
                let span = self.ident(Named::Entity(id)).span;
                return self.report(limits::exceeded(span, limits::FLATTENED, "inherited attributes"));
            }
            self.schema.entities[id].slots = self.slots(id);
        }
    }

    /// The explicit attributes that `entity` introduces.
    pub fn explicit_attributes(&self, entity: EntityId) -> impl Iterator<Item = AttributeId> {
        let attributes = self.schema.entities[entity].attributes.iter();
        let explicit = attributes.take_while(|it| matches!(it.kind, AttributeKind::Explicit { .. }));
        (0..explicit.count()).map(move |index| AttributeId { entity, index })
    }

    fn slots(&self, id: EntityId) -> Vec<Slot> {
        let lineage = &self.schema.entities[id].lineage;
        let mut versions: HashMap<AttributeId, Vec<&Attribute>> = HashMap::new();
        for redeclaration in lineage.iter().flat_map(|it| &self.schema.entities[*it].redeclarations) {
            versions.entry(redeclaration.original).or_default().push(&redeclaration.attribute);
        }
        let slot = |attribute: AttributeId| {
            let original = self.schema.attribute(attribute);
            let versions = versions.get(&attribute).map_or(&[][..], Vec::as_slice);
            let is_optional = |it: &Attribute| !matches!(it.kind, AttributeKind::Explicit { optional: false });
            let is_renamed = |it: &&Attribute| !it.declaration.name.eq_ignore_ascii_case(&original.declaration.name);
            let narrowest = if versions.is_empty() { original } else { self.attribute_in(id, attribute) };
            Slot {
                attribute,
                name: versions.iter().copied().rfind(is_renamed).unwrap_or(original).declaration.name.clone(),
                ty: narrowest.ty.clone(),
                optional: is_optional(original) && versions.iter().all(|it| is_optional(it)),
                derived: versions.iter().any(|it| matches!(it.kind, AttributeKind::Derived(_))),
            }
        };
        lineage.iter().flat_map(|it| self.explicit_attributes(*it)).map(slot).collect()
    }
}
