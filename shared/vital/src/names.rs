//! How things are written for people, on a screen or on a unit's console.

use core::fmt::{self, Display};

/// A route's name, `start/end/index`. The caller chooses whether the ends go by their ids or by
/// their names.
///
/// Never take such a name apart, since an end may hold a slash too.
pub fn route_name(start: impl Display, end: impl Display, index: impl Display) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{start}/{end}/{index}"))
}
