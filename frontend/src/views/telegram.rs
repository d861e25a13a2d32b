//! The layout of the route state telegram, and the capacity that it needs.

use std::num::NonZeroU32;

use leptos::prelude::*;
use pointwork_editor::entry;
use pointwork_vital::telegram::route_state::{Field, HEADER_FIELDS, Layout};

use super::widgets::{entry, fact};
use crate::state::app;

#[component]
pub fn Telegram() -> impl IntoView {
    let app = app();
    let layout = Memo::new(move |_| app.compiling.results.read().telegram());
    let period =
        Memo::new(move |_| app.with_project(|project| project.settings.telegram_period_ms));
    let set_period = move |text: &str| {
        let period = NonZeroU32::new(entry::whole(text, "ms")?).unwrap_or(NonZeroU32::MIN);
        app.edit_settings(|own| own.telegram_period_ms = period);
        Ok(())
    };
    view! {
        <div class="column telegram" tabindex="0" role="group" aria-label="Route state telegram">{move || parts(layout.get())}</div>
        <div class="detail">
            <h2>"Capacity: c = f(h + nr)"</h2>
            {entry("Period", "ms", &[], move || period.get().to_string(), set_period)}
            {fact("f, rate", move || format!("{:.3} per second", 1000.0 / f64::from(period.get().get())))}
            {fact("h, overhead", move || format!("{} bits", layout.get().overhead_bits()))}
            {fact("n, slots", move || format!("{}, one for each start signal", layout.get().slots))}
            {fact("r, slot", move || format!("{} bits", layout.get().slot_bits()))}
            {fact("Telegram", move || format!("{} bytes", layout.get().bytes()))}
            {fact("c, capacity", move || format!("{} bit/s", layout.get().capacity(period.get())))}
        </div>
    }
}

fn parts(layout: Layout) -> impl IntoView {
    let header_bits: u64 = HEADER_FIELDS.iter().map(|field| u64::from(field.bits)).sum();
    let note = move |field: &Field| match field.name {
        "fingerprint" => format!("{:016x}", layout.fingerprint),
        "start" => format!("1 to {}; 0 is an empty slot", layout.highest_start),
        "end" => format!("1 to {}", layout.highest_end),
        "index" => format!("1 to {}", layout.highest_index),
        "state" => "1 setting to 5 releasing".into(),
        "time stamp" => "ms".into(),
        "safety code" => "CRC-32C".into(),
        _ => String::new(),
    };
    let part = move |title: String, first_bit: u64, fields: &[Field]| {
        let cells = fields.iter().filter(|field| field.bits > 0).scan(first_bit, |bit, field| {
            let from = std::mem::replace(bit, *bit + u64::from(field.bits));
            Some(view! {
                <li style:flex-grow=field.bits.to_string()>
                    <strong>{field.name}</strong>
                    <span>{format!("{} {} from bit {from}", field.bits, if field.bits == 1 { "bit" } else { "bits" })}</span>
                    <span class="quiet">{note(field)}</span>
                </li>
            })
        });
        view! { <div class="part"><h2>{title}</h2><ol>{cells.collect_view()}</ol></div> }
    };
    [
        part("Header".into(), 0, &HEADER_FIELDS),
        part(format!("Slot, {} times", layout.slots), header_bits, &layout.slot_fields()),
        part(
            "Trailer".into(),
            header_bits + layout.slot_bits() * u64::from(layout.slots),
            &layout.trailer_fields(),
        ),
    ]
}
