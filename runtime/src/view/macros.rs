//! The glue between generated types and this crate, which is the same for each type.
//!
//! The macros expect the generated module `ty` in scope, which has a constant for each type's id.

/// Declares the ids of a schema's entities and types, in order.
#[doc(hidden)]
#[macro_export]
macro_rules! type_ids {
    ($($name:ident),* $(,)?) => {
        #[allow(non_camel_case_types)]
        enum __Order { $($name),* }
        $(
            #[allow(non_upper_case_globals)]
            pub const $name: $crate::__private::table::TypeId = $crate::__private::table::TypeId(__Order::$name as u16);
        )*
    };
}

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
        };

        impl<'m> $view<'m> {
            /// The id of the instance.
            #[inline]
            pub fn id(self) -> $crate::Id<$name> {
                $crate::Id::new(self.instance().number())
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

/// Joins a newtype to what it wraps. It is its own view (`copy`) or has that of its content.
#[doc(hidden)]
#[macro_export]
macro_rules! newtype {
    ($name:ident($inner:ty), copy) => {
        $crate::newtype!(@common $name($inner), <$inner as $crate::Data>::Operand, Self, |field| Self::read(field));
    };
    ($name:ident($inner:ty), borrowed) => {
        $crate::newtype!(@borrowed $name($inner), <$inner as $crate::Data>::Operand);
    };
    ($name:ident($inner:ty), recursive) => {
        $crate::newtype!(@borrowed $name($inner), $crate::__private::eval::Value);
    };
    ($name:ident($inner:ty), text) => {
        $crate::newtype!($name($inner), borrowed);

        impl From<&str> for $name {
            #[inline]
            fn from(text: &str) -> Self {
                Self(text.into())
            }
        }
    };
    (@borrowed $name:ident($inner:ty), $operand:ty) => {
        $crate::newtype!(@common $name($inner), $operand, <$inner as $crate::Data>::View<'m>, |field| <$inner as $crate::Data>::view(field));
    };
    (@common $name:ident($inner:ty), $operand:ty, $view:ty, |$field:ident| $read:expr) => {
        impl $crate::Data for $name {
            type View<'m> = $view;
            type Operand = $operand;

            #[inline]
            fn view($field: $crate::Field<'_>) -> Option<Self::View<'_>> {
                $read
            }

            #[inline]
            fn read(field: $crate::Field<'_>) -> Option<Self> {
                <$inner as $crate::Data>::read(field).map(Self)
            }

            #[inline]
            fn write(&self, writer: &$crate::__private::Writer<'_>) -> $crate::__private::eval::Value {
                writer.typed($crate::Data::write(&self.0, writer), ty::$name)
            }
        }

        impl From<$inner> for $name {
            #[inline]
            fn from(value: $inner) -> Self {
                Self(value)
            }
        }

        impl From<$name> for $inner {
            #[inline]
            fn from(value: $name) -> Self {
                value.0
            }
        }

        impl ::core::ops::Deref for $name {
            type Target = $inner;

            #[inline]
            fn deref(&self) -> &$inner {
                &self.0
            }
        }
    };
}

/// Joins an enum to the items of its enumeration.
#[doc(hidden)]
#[macro_export]
macro_rules! enumeration {
    ($name:ident, [$($variant:ident = $item:literal),*]) => {
        impl $name {
            /// Every item, in order.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The item as the schema spells it.
            #[inline]
            pub const fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $item),* }
            }
        }

        impl $crate::Data for $name {
            type View<'m> = Self;
            type Operand = $crate::__private::eval::Item;

            #[inline]
            fn view(field: $crate::Field<'_>) -> Option<Self> {
                Self::ALL.get(field.position_among(&[$($item),*])?).copied()
            }

            #[inline]
            fn read(field: $crate::Field<'_>) -> Option<Self> {
                Self::view(field)
            }

            #[inline]
            fn write(&self, _: &$crate::__private::Writer<'_>) -> $crate::__private::eval::Value {
                (*self).into()
            }
        }

        impl From<$name> for $crate::__private::eval::Value {
            #[inline]
            fn from(item: $name) -> Self {
                Self::item(ty::$name, item.as_str())
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }
    };
}

/// Joins the owned enum and the view enum of a SELECT to its entities and types, which name the variants.
#[doc(hidden)]
#[macro_export]
macro_rules! select {
    ($name:ident, copy, [], [$($defined:ident),*]) => {
        $crate::select!(@all $name, $name, Self, Value, [$($defined($defined)),*]);
    };
    ($name:ident, $view:ident, [$($entity:ident),*], []) => {
        $crate::select!(@all $name, $view, $view<'m>, Entity, [$($entity($crate::Id<$entity>)),*]);
    };
    ($name:ident, $view:ident, [$($entity:ident),*], [$($defined:ident),*]) => {
        $crate::select!(@all $name, $view, $view<'m>, Value, [$($entity($crate::Id<$entity>),)* $($defined($defined)),*]);
    };
    (@all $name:ident, $view:ident, $view_type:ty, $operand:ident, [$($member:ident($inner:ty)),*]) => {
        impl $crate::Data for $name {
            type View<'m> = $view_type;
            type Operand = $crate::__private::eval::$operand;

            #[inline]
            fn view(field: $crate::Field<'_>) -> Option<<Self as $crate::Data>::View<'_>> {
                match field.choose(&[$(ty::$member),*])? {
                    $(ty::$member => Some($view::$member(<$inner as $crate::Data>::view(field)?)),)*
                    _ => None,
                }
            }

            #[inline]
            fn read(field: $crate::Field<'_>) -> Option<Self> {
                match field.choose(&[$(ty::$member),*])? {
                    $(ty::$member => Some(Self::$member($crate::Data::read(field)?)),)*
                    _ => None,
                }
            }

            #[inline]
            fn write(&self, _writer: &$crate::__private::Writer<'_>) -> $crate::__private::eval::Value {
                match *self { $(Self::$member(ref value) => $crate::Data::write(value, _writer)),* }
            }
        }

        const _: () = {
            $(impl From<$inner> for $name {
                #[inline]
                fn from(value: $inner) -> Self {
                    Self::$member(value)
                }
            })*
        };
    };
}

/// Stops the build if generated code was made for another version of what it calls here.
#[doc(hidden)]
#[macro_export]
macro_rules! require_interface {
    (1) => {};
    ($other:tt) => {
        ::core::compile_error!(::core::concat!(
            "these bindings need interface ",
            ::core::stringify!($other),
            " of express-runtime, and this express-runtime has interface 1: ",
            "generate them again with the express-gen that belongs to it"
        ));
    };
}
