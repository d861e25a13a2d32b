//! Between longitude and latitude and a UTM grid, by Krüger's series to the fourth order.

use libm::{asin, atan2, atanh, cos, cosh, sin, sinh};

use crate::Vector;

/// The flattening of WGS 84. ETRS89 differs by less than a metre, and is taken as the same.
const FLATTENING: f64 = 1.0 / 298.257_223_563;
const N: f64 = FLATTENING / (2.0 - FLATTENING);
/// The rectifying radius, at UTM's scale.
const RADIUS: f64 = 0.9996 * 6_378_137.0 / (1.0 + N) * (1.0 + N * N / 4.0 + N * N * N * N / 64.0);

/// Each row has the factors of n to n⁴ for one term.
type Series = [[f64; 4]; 4];
const TO_GRID: Series = [
    [1.0 / 2.0, -2.0 / 3.0, 5.0 / 16.0, 41.0 / 180.0],
    [0.0, 13.0 / 48.0, -3.0 / 5.0, 557.0 / 1440.0],
    [0.0, 0.0, 61.0 / 240.0, -103.0 / 140.0],
    [0.0, 0.0, 0.0, 49_561.0 / 161_280.0],
];
const FROM_GRID: Series = [
    [-1.0 / 2.0, 2.0 / 3.0, -37.0 / 96.0, 1.0 / 360.0],
    [0.0, -1.0 / 48.0, -1.0 / 15.0, 437.0 / 1440.0],
    [0.0, 0.0, -17.0 / 480.0, 37.0 / 840.0],
    [0.0, 0.0, 0.0, -4397.0 / 161_280.0],
];
const FROM_CONFORMAL: Series = [
    [2.0, -2.0 / 3.0, -2.0, 116.0 / 45.0],
    [0.0, 7.0 / 3.0, -8.0 / 5.0, -227.0 / 45.0],
    [0.0, 0.0, 56.0 / 15.0, -136.0 / 35.0],
    [0.0, 0.0, 0.0, 4279.0 / 630.0],
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Degrees {
    pub longitude: f64,
    pub latitude: f64,
}

/// A UTM zone: the only kind of coordinate system that Pointwork can convert.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grid {
    zone: u32,
    is_south: bool,
}

impl Grid {
    pub fn around(place: Degrees) -> Self {
        let zone = ((place.longitude + 180.0).rem_euclid(360.0) / 6.0) as u32 % 60 + 1;
        Self { zone, is_south: place.latitude < 0.0 }
    }

    /// The grid whose EPSG code ends this name, as in `EPSG:25832` or a URN.
    pub fn named(name: &str) -> Option<Self> {
        let code: u32 = name.trim().rsplit([':', '/', ' ']).next()?.parse().ok()?;
        matches!(code, 25828..=25838 | 32601..=32660 | 32701..=32760)
            .then_some(Self { zone: code % 100, is_south: code / 100 == 327 })
    }

    /// The EPSG name of this zone on WGS 84.
    pub fn name(self) -> String {
        format!("EPSG:{}{:02}", if self.is_south { 327 } else { 326 }, self.zone)
    }

    pub fn project(self, place: Degrees) -> Vector {
        let (longitude, sine) =
            ((place.longitude - self.meridian()).to_radians(), sin(place.latitude.to_radians()));
        let eccentricity = (FLATTENING * (2.0 - FLATTENING)).sqrt();
        let tangent = sinh(atanh(sine) - eccentricity * atanh(eccentricity * sine));
        let sphere = Vector::new(
            atanh(sin(longitude) / (1.0 + tangent * tangent).sqrt()),
            atan2(tangent, cos(longitude)),
        );
        self.origin() + corrected(sphere, TO_GRID) * RADIUS
    }

    pub fn unproject(self, point: Vector) -> Degrees {
        let sphere = corrected((point - self.origin()) * (1.0 / RADIUS), FROM_GRID);
        let conformal = asin(sin(sphere.y) / cosh(sphere.x));
        let longitude = self.meridian() + atan2(sinh(sphere.x), cos(sphere.y)).to_degrees();
        Degrees {
            longitude: libm::remainder(longitude, 360.0),
            latitude: corrected(Vector::new(0.0, conformal), FROM_CONFORMAL).y.to_degrees(),
        }
    }

    fn meridian(self) -> f64 {
        f64::from(self.zone) * 6.0 - 183.0
    }

    fn origin(self) -> Vector {
        Vector::new(500_000.0, if self.is_south { 10_000_000.0 } else { 0.0 })
    }
}

fn corrected(point: Vector, series: Series) -> Vector {
    series.into_iter().zip([2.0, 4.0, 6.0, 8.0]).fold(point, |sum, (factors, multiple)| {
        let (factor, at) = (
            factors.into_iter().rfold(0.0, |higher, coefficient| (higher + coefficient) * N),
            point * multiple,
        );
        sum + Vector::new(cos(at.y) * sinh(at.x), sin(at.y) * cosh(at.x)) * factor
    })
}
