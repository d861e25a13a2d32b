//! A telegram as a bit map, with its fields in a table.

use leptos::prelude::*;
use pointwork_reports::interfaces::{Dissection, FieldRole, FieldRow};

/// Shows a dissected telegram. With `has_verdict`, it also says so if there is no fault.
pub fn dissection(found: &Dissection, has_verdict: bool) -> AnyView {
    let map = found.bit_map();
    let (size, has_values) = (map.size, found.fields.iter().any(|field| field.value.is_some()));
    let row = |field: &FieldRow| {
        view! {
            <tr class:error=field.is_faulty class:packet=field.role == FieldRole::PacketStart>
                <td class="code">{field.name.clone()}</td>
                <td class="number">{field.first_bit}</td>
                <td class="number">{field.bits}</td>
                {has_values.then(|| view! { <td class="number">{field.value}</td> })}
                <td>{field.meaning.clone()}</td>
            </tr>
        }
    };
    let notes = [("error", &found.faults), ("warning", &found.doubts)]
        .into_iter()
        .flat_map(|(class, all)| all.iter().map(move |text| (class, text.clone())));
    let verdict =
        (has_verdict && found.faults.is_empty()).then(|| ("", "No fault was found.".to_owned()));
    let notes = verdict
        .into_iter()
        .chain(notes)
        .map(|(class, text)| view! { <p class=format!("verdict {class}")>{text}</p> });
    let fields = || {
        view! {
            <svg class="figure bit-map" role="img" aria-label="Bit map" style:max-width=format!("{}px", size.x)
                viewBox=format!("0 0 {} {}", size.x, size.y) inner_html=map.into_markup()></svg>
            <table class="fields" aria-label="Fields">
                <thead>
                    <tr>
                        <th scope="col">"Field"</th><th scope="col" class="number">"First bit"</th><th scope="col" class="number">"Bits"</th>
                        {has_values.then(|| view! { <th scope="col" class="number">"Value"</th> })}
                        <th scope="col">"Meaning"</th>
                    </tr>
                </thead>
                <tbody>{found.fields.iter().map(row).collect_view()}</tbody>
            </table>
        }
    };
    view! { <div role="status">{notes.collect_view()}</div> {(!found.fields.is_empty()).then(fields)} }.into_any()
}
