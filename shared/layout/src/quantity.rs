//! Quantities as whole numbers of a small unit, so that every machine computes the same bytes.

use std::borrow::Cow;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Neg, Sub};

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Writes `units / 10^places` without trailing zeros.
fn write_decimal(f: &mut fmt::Formatter<'_>, units: i64, places: u32) -> fmt::Result {
    let (scale, size) = (10u64.pow(places), units.unsigned_abs());
    let sign = if units < 0 { "-" } else { "" };
    let text = format!("{sign}{}.{:02$}", size / scale, size % scale, places as usize);
    f.write_str(text.trim_end_matches('0').trim_end_matches('.'))
}

/// Writes the number and its unit. The alternate form `{:#}` writes the number alone, as waivers
/// store it.
fn write_quantity(f: &mut fmt::Formatter<'_>, units: i64, places: u32, unit: &str) -> fmt::Result {
    write_decimal(f, units, places)?;
    if f.alternate() || unit.is_empty() { Ok(()) } else { write!(f, " {unit}") }
}

/// A length or an offset, in millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Length(i64);

impl Length {
    pub const ZERO: Self = Self(0);
    /// The longest length that a file may state: 100,000 km. So no sum over a layout can overflow.
    const LIMIT_MM: i64 = 100_000_000_000;

    pub const fn from_mm(mm: i64) -> Self {
        Self(mm)
    }

    pub const fn from_whole_metres(metres: i32) -> Self {
        Self(metres as i64 * 1000)
    }

    /// Rounds to the nearest millimetre. Returns `None` for NaN, and beyond 100,000 km either way.
    pub fn from_metres(metres: f64) -> Option<Self> {
        let mm = (metres * 1000.0).round();
        (mm.abs() <= Self::LIMIT_MM as f64).then_some(Self(mm as i64))
    }

    pub const fn mm(self) -> i64 {
        self.0
    }

    pub fn metres(self) -> f64 {
        self.0 as f64 / 1000.0
    }

    pub const fn abs(self) -> Self {
        Self(self.0.abs())
    }

    /// This length times `share`, to the nearest millimetre.
    pub fn scaled(self, share: f64) -> Self {
        Self((self.0 as f64 * share).round() as i64)
    }

    /// The share of `whole` that this is, from 0 to 1. It is 0.5 if `whole` has no length.
    pub fn share_of(self, whole: Self) -> f64 {
        if whole.0 > 0 { (self.0 as f64 / whole.0 as f64).clamp(0.0, 1.0) } else { 0.5 }
    }
}

impl Add for Length {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Length {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Neg for Length {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Sum for Length {
    fn sum<I: Iterator<Item = Self>>(lengths: I) -> Self {
        lengths.fold(Self::ZERO, Add::add)
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_quantity(f, self.0, 3, "m")
    }
}

impl<'de> Deserialize<'de> for Length {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mm = f64::deserialize(deserializer)?;
        let whole = Self::from_metres(mm / 1000.0).filter(|length| length.0 as f64 == mm);
        whole.ok_or_else(|| {
            D::Error::custom(format!("{mm} is not a whole number of millimetres up to 100,000 km"))
        })
    }
}

impl JsonSchema for Length {
    fn schema_name() -> Cow<'static, str> {
        "Millimetres".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": "integer", "minimum": -Self::LIMIT_MM, "maximum": Self::LIMIT_MM})
    }
}

/// Defines a quantity that is a decimal number with a fixed number of `places`. It is stored as a
/// whole number of its last place: a speed with 3 places counts thousandths of a km/h.
///
/// `limit` is the largest size that a file may state. Choose it so that a value has at most 15
/// digits, since such a value passes through a JSON number unchanged.
macro_rules! decimal {
    ($(#[$doc:meta])* $name:ident, $unit:literal, places $places:literal, limit $limit:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(i64);

        impl $name {
            pub const ZERO: Self = Self(0);
            /// How many stored units make one whole unit of the quantity.
            pub const SCALE: i64 = 10i64.pow($places);

            /// A whole number of the quantity's unit, such as 40 km/h.
            pub const fn whole(value: i32) -> Self {
                Self(value as i64 * Self::SCALE)
            }

            /// Takes a number of stored units. See [`SCALE`](Self::SCALE).
            pub const fn from_units(units: i64) -> Self {
                Self(units)
            }

            /// Rounds to the nearest stored unit. Returns `None` for NaN, and for a value that is
            /// larger than a file may state.
            pub fn new(value: f64) -> Option<Self> {
                (value.abs() <= $limit).then(|| Self((value * Self::SCALE as f64).round() as i64))
            }

            /// The number of stored units. See [`SCALE`](Self::SCALE).
            pub const fn units(self) -> i64 {
                self.0
            }

            /// The value in the quantity's unit, such as km/h.
            pub fn value(self) -> f64 {
                self.0 as f64 / Self::SCALE as f64
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write_quantity(f, self.0, $places, $unit)
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                match self.0 % Self::SCALE {
                    0 => serializer.serialize_i64(self.0 / Self::SCALE),
                    _ => serializer.serialize_f64(self.value()),
                }
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let value = f64::deserialize(deserializer)?;
                let too_large = || D::Error::custom(format!("{value} is beyond ±{}", $limit));
                Self::new(value).ok_or_else(too_large)
            }
        }

        impl JsonSchema for $name {
            fn schema_name() -> Cow<'static, str> {
                stringify!($name).into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!({"type": "number", "minimum": -$limit, "maximum": $limit})
            }
        }
    };
}

decimal!(
    /// A speed in km/h.
    Speed, "km/h", places 3, limit 1e4
);
decimal!(
    /// A gradient in per mille. Uphill is positive.
    Gradient, "‰", places 3, limit 1e3
);
decimal!(
    /// A deceleration in m/s². Slowing down is positive.
    Deceleration, "m/s²", places 6, limit 1e2
);
decimal!(
    /// A plain number, such as a correction factor or a percentage.
    Factor, "", places 6, limit 1e3
);
decimal!(
    /// An error rate in FIT: errors in 10⁹ hours.
    ErrorRate, "FIT", places 3, limit 1e11
);
decimal!(
    /// A bearing in degrees, clockwise from grid north.
    Bearing, "°", places 8, limit 720.0
);
decimal!(
    /// A duration in seconds.
    Seconds, "s", places 3, limit 1e5
);
decimal!(
    /// A length that the file states in metres, as the standard's train data does.
    Metres, "m", places 3, limit 1e6
);
decimal!(
    /// One axis of a surveyed position, in the unit of its coordinate system.
    Ordinate, "", places 7, limit 9e7
);

impl Neg for Gradient {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl From<Metres> for Length {
    fn from(metres: Metres) -> Self {
        Self(metres.0)
    }
}
