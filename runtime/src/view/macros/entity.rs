//! The macros that implement this crate's traits for the struct and the view of an ENTITY.

/// Implements the traits of an entity's struct and view. The arguments are the struct, the view, the supertypes and the
/// fields of the struct. The supertype whose view this view wraps comes first.
///
/// Fields in round brackets are read as one tuple, and the macro then also implements `Debug` for the struct. That form
/// compiles faster, but takes at most 16 fields. The bodies here call functions by path rather than as methods, because
/// that compiles faster too.
#[doc(hidden)]
#[macro_export]
macro_rules! entity {
    ($name:ident, $view:ident, [], $fields:tt) => {
        $crate::entity!(@all $name, $view($crate::Instance<'m>, $crate::Instance::instance), [], $fields);
    };
    ($name:ident, $view:ident, [$first:ident $(, $rest:ident)*], $fields:tt) => {
        $crate::entity!(
            @all $name,
            $view(<$first as $crate::Entity>::View<'m>, <$first as $crate::Entity>::wrap),
            [$first $(, $rest)*],
            $fields
        );
    };
    ($name:ident, $view:ident($parent:ident), [$first:ident $(, $rest:ident)*], $fields:tt) => {
        $crate::entity!(@all $name, $view($parent<'m>, <$first as $crate::Entity>::wrap), [$first $(, $rest)*], $fields);
    };
    (@fields [$($field:ident),*]) => {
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
    };
    (@fields ($($field:ident),*)) => {
        #[inline]
        fn read(reader: &mut $crate::__private::Reader<'_>) -> Option<Self> {
            $crate::__private::read_fields(reader, |($($field,)*)| Self { $($field),* })
        }

        #[inline]
        fn visit(&self, visitor: &mut $crate::__private::Visitor<'_>) {
            visitor(&[$(&self.$field),*])
        }
    };
    (@debug $name:ident [$($field:ident),*]) => {};
    (@debug $name:ident ($($field:ident),*)) => {
        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug_struct(self, ::core::stringify!($name $($field)*), f)
            }
        }
    };
    (@all $name:ident, $view:ident($parent:ty, $wrap:expr), [$($supertype:ident),*], $fields:tt) => {
        impl $crate::Entity for $name {
            type Bindings = Schema;
            type View<'m> = $view<'m>;

            const TYPE_ID: $crate::__private::table::TypeId = ty::$name;

            #[inline]
            fn wrap(instance: $crate::Instance<'_>) -> $view<'_> {
                $view($wrap(instance))
            }

            $crate::entity!(@fields $fields);
        }

        $crate::entity!(@debug $name $fields);

        impl $crate::Is<$name> for $name {}
        $(impl $crate::Is<$supertype> for $name {})*

        impl<'m> $crate::View<'m> for $view<'m> {
            type Id = $crate::Id<$name>;

            #[inline]
            fn instance(self) -> $crate::Instance<'m> {
                Self::instance(self)
            }
        }

        impl<'m, V: $crate::View<'m>> PartialEq<V> for $view<'m> {
            #[inline]
            fn eq(&self, other: &V) -> bool {
                $crate::__private::is_same_instance(self, other)
            }
        }

        impl Eq for $view<'_> {}

        impl ::core::hash::Hash for $view<'_> {
            #[inline]
            fn hash<H: ::core::hash::Hasher>(&self, state: &mut H) {
                $crate::__private::hash_instance(Self::instance(*self), state)
            }
        }

        impl<'m> $view<'m> {
            /// Returns the id of the instance. If a derived attribute has constructed the instance, no model has that
            /// id, and `View::stored_id` returns `None`. An attribute that is named `id` is read by `id_()`.
            #[inline]
            pub fn id(self) -> $crate::Id<$name> {
                $crate::Instance::own_id(Self::instance(self))
            }

            /// Returns the instance as an untyped `Instance`.
            #[inline]
            pub fn instance(self) -> $crate::Instance<'m> {
                <$parent>::instance(self.0)
            }

            /// Returns the view of the instance as one of its supertypes.
            #[inline]
            pub fn upcast<Super: $crate::Entity>(self) -> Super::View<'m>
            where
                $name: $crate::Is<Super>,
            {
                Super::wrap(Self::instance(self))
            }

            /// Returns the view of the instance as the entity `T`, or `None` if it is not a `T`.
            #[inline]
            pub fn downcast<T: $crate::Entity>(self) -> Option<T::View<'m>> {
                $crate::Instance::downcast::<T>(Self::instance(self))
            }

            /// Copies the explicit attributes of the instance into the entity's struct.
            ///
            /// # Errors
            ///
            /// If an attribute is missing or not of its type.
            #[inline]
            pub fn to_struct(self) -> Result<$name, $crate::EditError> {
                $crate::Instance::to_struct(Self::instance(self))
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
                $crate::__private::debug_instance(Self::instance(*self), f)
            }
        }
    };
}

/// Declares the constants of the attributes that an entity inherits. Each constant is given with the position of the
/// attribute in the entity that declares it.
#[doc(hidden)]
#[macro_export]
macro_rules! inherit {
    ($name:ident, $($owner:ident [$($constant:ident: $ty:ty = $index:literal),*]),*) => {
        impl $name {$($(
            /// An inherited attribute.
            pub const $constant: $crate::Attribute<$owner, $ty> = $crate::attribute(ty::$owner, $index);
        )*)*}
    };
}
