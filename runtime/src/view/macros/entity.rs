//! The glue of an ENTITY.

/// Joins an entity's struct and view: its supertypes, the wrapped one first, and the fields of its struct.
#[doc(hidden)]
#[macro_export]
macro_rules! entity {
    ($name:ident, $view:ident, [], $fields:tt) => {
        $crate::entity!(@all $name, $view($crate::Instance<'m>, ::core::convert::identity), [], $fields);
    };
    ($name:ident, $view:ident, [$first:ident $(, $rest:ident)*], $fields:tt) => {
        $crate::entity!(
            @all $name,
            $view(<$first as $crate::Entity>::View<'m>, <$first as $crate::Entity>::wrap),
            [$first $(, $rest)*],
            $fields
        );
    };
    (@all $name:ident, $view:ident($parent:ty, $wrap:expr), [$($supertype:ident),*], [$($field:ident),*]) => {
        impl $crate::Entity for $name {
            type Bindings = Schema;
            type View<'m> = $view<'m>;

            const TYPE_ID: $crate::__private::table::TypeId = ty::$name;

            #[inline]
            fn wrap(instance: $crate::Instance<'_>) -> $view<'_> {
                $view($wrap(instance))
            }

            #[inline]
            #[allow(irrefutable_let_patterns)]
            fn read(_reader: &mut $crate::__private::Reader<'_>) -> Option<Self> {
                // One test for all fields compiles much faster than a `?` after each.
                $(let $field = _reader.field();)*
                let ($(Some($field),)*) = ($($field,)*) else { return None };
                Some(Self { $($field),* })
            }

            #[inline]
            fn write(&self, writer: &$crate::__private::Writer<'_>) -> Vec<$crate::__private::eval::Value> {
                writer.fields(&[$(&self.$field),*])
            }
        }

        // In a block, since clippy searches all items of the module for each attribute that a rule reads.
        const _: () = {
            impl $crate::Is<$name> for $name {}
            $(impl $crate::Is<$supertype> for $name {})*

            impl<'m> $crate::View<'m> for $view<'m> {
                type Id = $crate::Id<$name>;

                #[inline]
                fn instance(self) -> $crate::Instance<'m> {
                    self.0.instance()
                }
            }

            impl<'m, V: $crate::View<'m>> PartialEq<V> for $view<'m> {
                #[inline]
                fn eq(&self, other: &V) -> bool {
                    self.instance() == other.instance()
                }
            }

            impl Eq for $view<'_> {}

            impl ::core::hash::Hash for $view<'_> {
                #[inline]
                fn hash<H: ::core::hash::Hasher>(&self, state: &mut H) {
                    ::core::hash::Hash::hash(&self.instance(), state);
                }
            }
        };

        impl<'m> $view<'m> {
            /// The id of the instance. If a derived attribute has constructed it, no model has that
            /// id, and `View::stored_id` gives `None`.
            #[inline]
            pub fn id(self) -> $crate::Id<$name> {
                $crate::Id::new(self.instance().own_number())
            }

            /// The instance, untyped.
            #[inline]
            pub fn instance(self) -> $crate::Instance<'m> {
                self.0.instance()
            }

            /// The view of one of its supertypes.
            #[inline]
            pub fn upcast<Super: $crate::Entity>(self) -> Super::View<'m>
            where
                $name: $crate::Is<Super>,
            {
                Super::wrap(self.instance())
            }

            /// Its view as another entity, if it is one.
            #[inline]
            pub fn downcast<T: $crate::Entity>(self) -> Option<T::View<'m>> {
                self.instance().downcast::<T>()
            }

            /// A copy of its explicit attributes.
            ///
            /// # Errors
            ///
            /// If one is missing or not of its type.
            #[inline]
            pub fn to_struct(self) -> Result<$name, $crate::EditError> {
                self.instance().to_struct()
            }
        }

        impl<'m> ::core::ops::Deref for $view<'m> {
            type Target = $parent;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl ::core::fmt::Debug for $view<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.instance(), f)
            }
        }
    };
}

/// Gives an entity the constants of the attributes that it inherits, and after `=` the name
/// that one has in its own entity, if that differs.
#[doc(hidden)]
#[macro_export]
macro_rules! inherit {
    (@first $owner:ident $constant:ident $($_alias:ident)?) => {
        $owner::$constant
    };
    ($name:ident, $($owner:ident [$($constant:ident: $ty:ty $(= $original:ident)?),*]),*) => {
        impl $name {$($(
            /// An inherited attribute.
            pub const $constant: $crate::Attribute<$owner, $ty> = $crate::inherit!(@first $owner $($original)? $constant);
        )*)*}
    };
}
