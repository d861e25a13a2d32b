//! The telegrams that have crossed the links, decoded by the project's own code lists.

use std::collections::BTreeMap;

use pointwork_compiler::codes::List;
use pointwork_compiler::telegram::framing;
use pointwork_layout::lab::GroundLink;
use pointwork_reports::ColumnSpec::{Number, Text};
use pointwork_reports::{Sheet, hex};
use pointwork_vital::link::{COMMANDS, Framing, INDICATIONS, Kind};
use pointwork_vital::route_name;
use pointwork_vital::telegram::route_state::RouteState;

use super::tables::link_title;
use crate::lab::records::Telegram;
use crate::{End, Lab, LabStation, clock};

/// At most this many of a frame's changes are shown.
const MAX_SHOWN: usize = 8;

impl Lab<'_> {
    /// The telegram log, with the latest telegram first.
    pub fn telegrams(&self) -> Sheet {
        let rows = self.records.telegrams.iter().rev().map(|telegram| {
            let Telegram { at_ms, link, to, bytes } = telegram;
            let way = format!(
                "{} {}",
                if *to == End::Far { "to" } else { "from" },
                link.far_end().noun()
            );
            let content =
                decode(self.station, telegram).unwrap_or_else(|cause| format!("Rejected: {cause}"));
            [clock(*at_ms), link_title(*link).into(), way, content, hex(bytes)].into()
        });
        Sheet::new(
            "Telegrams",
            &[Number("Time"), Text("Link"), Text("Way"), Text("Content"), Text("Bytes")],
            rows,
        )
    }
}

fn decode(
    station: &LabStation,
    Telegram { link, to, bytes, .. }: &Telegram,
) -> Result<String, String> {
    let (kind, list) = match (link, to) {
        (GroundLink::Atc, _) => (Kind::Type1, List::Type1),
        (GroundLink::Ctc, End::Far) => (Kind::Type2, List::Indications),
        (GroundLink::Ctc, End::Interlocking) => (Kind::Type2, List::Commands),
        (GroundLink::Rbc, _) => return route_state(station, bytes),
    };
    frame(framing(&station.project.settings, kind), &station.mnemonics()[list as usize], bytes)
}

fn frame(
    framing: Framing,
    mnemonics: &BTreeMap<u16, String>,
    bytes: &[u8],
) -> Result<String, String> {
    let (frame, _) = framing.decode(bytes).map_err(|error| error.to_string())?;
    let content = match frame.op_code {
        INDICATIONS | COMMANDS => {
            let changes =
                Vec::from_iter(framing.changes(frame.data).ok_or("its data ends within a change")?);
            let shown =
                changes.iter().take(MAX_SHOWN).map(|change| match mnemonics.get(&change.code) {
                    Some(mnemonic) => format!("{mnemonic} = {}", change.state),
                    None => format!("{} = {}", change.code, change.state),
                });
            let more = (changes.len() > MAX_SHOWN)
                .then(|| format!("and {} more", changes.len() - MAX_SHOWN));
            Vec::from_iter(shown.chain(more)).join(", ")
        }
        op_code if op_code == u16::from(framing.ack) => "ACK".into(),
        op_code if op_code == u16::from(framing.nak) => "NAK".into(),
        other => format!("op code {other}"),
    };
    Ok(format!("No. {}: {content}", frame.sequence))
}

fn route_state(station: &LabStation, bytes: &[u8]) -> Result<String, String> {
    let (header, routes) =
        station.compilation.telegram.decode(bytes).map_err(|error| error.to_string())?;
    let name =
        |number: u32| station.name(&station.compilation.graph.endpoints()[number as usize - 1].id);
    let word = |RouteState { start, end, index, state }| {
        format!("{} {}", route_name(name(start), name(end), index), state.word())
    };
    let routes = Vec::from_iter(routes.map(word)).join(", ");
    Ok(format!("No. {}: {}", header.sequence, if routes.is_empty() { "all free" } else { &routes }))
}
