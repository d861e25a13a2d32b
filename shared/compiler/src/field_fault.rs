//! A fault in one value, which a form can show at that value's field.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub struct FieldFault {
    /// The value's key in the file, such as `kv_int_passenger.a_nvp12` or `combinations[0].in_use`.
    pub key: String,
    /// The rest of a sentence that begins with the value's name, such as "is missing".
    pub complaint: String,
}

impl fmt::Display for FieldFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}.", self.key, self.complaint)
    }
}
