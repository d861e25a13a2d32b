//! Which part of the drawing is in view.

use leptos::html::Div;
use leptos::prelude::*;
use pointwork_drawing::{Rect, Window};
use pointwork_layout::Vector;
use web_sys::WheelEvent;

use crate::browser::{pixel_of, watch_size};

const MAX_ZOOM: f64 = 5.0;
const MIN_ZOOM: f64 = 1e-4;
/// The pixels kept free when fitting: at the sides for labels, above and below for the toolbars.
const MARGIN: Vector = Vector::new(84.0, 60.0);

/// The view follows the size of the canvas until someone moves it.
#[derive(Clone, Copy)]
enum Framing {
    Fit(Option<Rect>),
    At { centre: Vector, zoom: f64 },
}

#[derive(Clone, Copy)]
pub struct Viewport {
    size: RwSignal<Vector>,
    visible: Memo<Window>,
    drawn: Memo<Window>,
    /// The bounds of all that there is to draw.
    content: Memo<Option<Rect>>,
    framing: RwSignal<Framing>,
}

impl Viewport {
    pub(super) fn new(content: Memo<Option<Rect>>) -> Self {
        let (size, framing) =
            (RwSignal::new(Vector::new(900.0, 400.0)), RwSignal::new(Framing::Fit(None)));
        let visible = Memo::new(move |_| {
            let size: Vector = size.get();
            let (centre, zoom) = match framing.get() {
                Framing::At { centre, zoom } => (centre, zoom),
                Framing::Fit(None) => (size * 0.5, 1.0),
                Framing::Fit(Some(area)) => {
                    let (room, needed) = (size - MARGIN * 2.0, area.size());
                    (
                        area.centre(),
                        (room.x / needed.x.max(1.0))
                            .min(room.y.max(40.0) / needed.y.max(1.0))
                            .clamp(MIN_ZOOM, 1.25),
                    )
                }
            };
            Window { area: Rect { min: centre, max: centre }.grown(size * (0.5 / zoom)), zoom }
        });
        let drawn = Memo::new(move |before: Option<&Window>| {
            let Window { area, zoom } = visible.get();
            let needed = area.grown(area.size() * 0.1);
            let all = content.get().map(|all| all.grown(MARGIN * (1.0 / zoom)));
            let still_serves = |window: &&Window| {
                window.zoom == zoom
                    && [Some(needed), all].iter().flatten().any(|part| window.area.encloses(part))
            };
            before
                .filter(still_serves)
                .copied()
                .unwrap_or(Window { area: area.grown(area.size() * 0.5), zoom })
        });
        Self { size, visible, drawn, content, framing }
    }

    /// The size of the canvas, in pixels.
    pub fn size(self) -> Vector {
        self.size.get()
    }

    pub fn visible(self) -> Window {
        self.visible.get()
    }

    /// The window that is drawn. It is wider than what is visible, so that most panning only moves
    /// what is already drawn.
    pub fn drawn(self) -> Window {
        self.drawn.get()
    }

    pub fn zoom_untracked(self) -> f64 {
        self.visible.get_untracked().zoom
    }

    pub fn point(self, pixel: Vector) -> Vector {
        self.visible.get_untracked().point(pixel)
    }

    pub fn follow_size_of(self, canvas: NodeRef<Div>) {
        watch_size(canvas, self.size);
    }

    pub(super) fn fit_content(self) {
        self.fit(self.content.get_untracked());
    }

    pub fn fit(self, area: Option<Rect>) {
        self.framing.set(Framing::Fit(area));
    }

    pub fn pan(self, pixels: Vector) {
        let Window { area, zoom } = self.visible.get_untracked();
        self.framing.set(Framing::At { centre: area.centre() - pixels * (1.0 / zoom), zoom });
    }

    /// Zooms so that the point under `pixel` stays there.
    pub fn zoom_at(self, pixel: Vector, factor: f64) {
        let window = self.visible.get_untracked();
        let (fixed, zoom) = (window.point(pixel), (window.zoom * factor).clamp(MIN_ZOOM, MAX_ZOOM));
        self.framing.set(Framing::At {
            centre: fixed + (window.area.centre() - fixed) * (window.zoom / zoom),
            zoom,
        });
    }

    pub fn zoom_at_centre(self, factor: f64) {
        self.zoom_at(self.size() * 0.5, factor);
    }

    pub fn on_wheel(self, event: &WheelEvent) {
        event.prevent_default();
        let pixels = event.delta_y()
            * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
        self.zoom_at(pixel_of(event), 1.0015f64.powf(-pixels));
    }

    /// The SVG transform that puts what is drawn where it is now to be seen.
    pub fn shift(self) -> String {
        let corner = self.visible.get().pixel(self.drawn.get().area.min);
        format!("translate({:.2} {:.2})", corner.x, corner.y)
    }

    /// Moves the view only if `wanted` is outside it, or too small to make out.
    pub fn reveal(self, wanted: Rect) {
        let Window { area, zoom } = self.visible.get_untracked();
        let inner = area.grown(Vector::new(20.0, 40.0) * (-1.0 / zoom));
        if zoom < 0.15 || wanted.size().x > inner.size().x || wanted.size().y > inner.size().y {
            self.fit(Some(wanted.grown(Vector::new(200.0, 80.0))));
        } else if !inner.encloses(&wanted) {
            self.framing.set(Framing::At { centre: wanted.centre(), zoom });
        }
    }
}
