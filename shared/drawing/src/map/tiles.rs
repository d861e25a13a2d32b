//! Which web map tiles lie under a window, and where.

use std::f64::consts::PI;

use pointwork_layout::Vector;
use pointwork_layout::map::{Degrees, Grid};

use super::flipped;
use crate::scene::{Rect, Window};

const EQUATOR_M: f64 = 40_075_016.7;
const TILE_PIXELS: f64 = 256.0;
const MAX_LEVEL: f64 = 19.0;
const MAX_TILES: f64 = 200.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Tile {
    pub address: String,
    /// The transform from a square of side 1 to pixels, as SVG's `matrix` takes it.
    pub matrix: [f64; 6],
}

/// `template` has `{z}`, `{x}` and `{y}` in it. Each tile is turned to fit the grid.
pub fn tiles(template: &str, grid: Grid, window: Window) -> Vec<Tile> {
    let Rect { min, max } = window.area;
    let latitude = grid.unproject(flipped(window.area.centre())).latitude.to_radians();
    let level = (window.zoom * EQUATOR_M * latitude.cos() / TILE_PIXELS)
        .log2()
        .round()
        .clamp(0.0, MAX_LEVEL);
    let across = level.exp2();
    let corners = [min, max, Vector::new(min.x, max.y), Vector::new(max.x, min.y)].map(|corner| {
        let Degrees { longitude, latitude } = grid.unproject(flipped(corner));
        Vector::new(longitude / 360.0 + 0.5, 0.5 - latitude.to_radians().tan().asinh() / (2.0 * PI))
            * across
    });
    let has_few_tiles = |area: &Rect| (area.size().x + 1.0) * (area.size().y + 1.0) <= MAX_TILES;
    let Some(Rect { min, max }) = Rect::around(corners).filter(has_few_tiles) else {
        return Vec::new();
    };

    let pixel = |x: u32, y: u32| {
        let latitude = (PI * (1.0 - 2.0 * f64::from(y) / across)).sinh().atan().to_degrees();
        window.pixel(flipped(
            grid.project(Degrees { longitude: 360.0 * (f64::from(x) / across - 0.5), latitude }),
        ))
    };
    let numbers = |from: f64, to: f64| from as u32..=to.min(across - 1.0) as u32;
    let places = numbers(min.y, max.y).flat_map(|y| numbers(min.x, max.x).map(move |x| (x, y)));
    let tile = |(x, y): (u32, u32)| {
        let (origin, right, down) =
            (pixel(x, y), pixel(x + 1, y) - pixel(x, y), pixel(x, y + 1) - pixel(x, y));
        let address = template.replace("{z}", &level.to_string()).replace("{x}", &x.to_string());
        Tile {
            address: address.replace("{y}", &y.to_string()),
            matrix: [right.x, right.y, down.x, down.y, origin.x, origin.y],
        }
    };
    places.map(tile).collect()
}
