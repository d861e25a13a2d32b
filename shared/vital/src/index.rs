//! Positions in the lists of sections, devices, routes and nodes.
//!
//! Each list has a type of its own, so that a section's number cannot be passed for a device's.
//! All of them count from 0. An index is not proof that its list is long enough.

use core::num::TryFromIntError;

// An image stores an index in 32 bits, and every such number must fit.
const _: () = assert!(usize::BITS >= u32::BITS);

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(usize);

        impl $name {
            pub const fn new(position: usize) -> Self {
                Self(position)
            }

            /// The position in the list.
            pub const fn get(self) -> usize {
                self.0
            }
        }

        impl From<usize> for $name {
            fn from(position: usize) -> Self {
                Self(position)
            }
        }

        impl From<u32> for $name {
            fn from(position: u32) -> Self {
                Self(position as usize)
            }
        }

        impl From<$name> for usize {
            fn from(index: $name) -> Self {
                index.0
            }
        }

        impl TryFrom<$name> for u32 {
            type Error = TryFromIntError;

            fn try_from(index: $name) -> Result<Self, Self::Error> {
                index.0.try_into()
            }
        }
    };
}

index_type! {
    /// A position in the list of train detection sections.
    SectionIndex
}

index_type! {
    /// A position in an interlocking's list of devices: its points, derailers and signals.
    DeviceIndex
}

index_type! {
    /// A position in a list of routes, or of the control table's entries.
    ///
    /// This is not the `index` of `<start, end, index>`, which [`search`](crate::search) counts
    /// from 1 among the routes that have the same ends.
    RouteIndex
}

index_type! {
    /// A position in the project's list of nodes.
    NodeIndex
}
