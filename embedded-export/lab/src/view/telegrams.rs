//! The telegrams that have crossed the links, decoded by the project's own code lists.

use std::collections::BTreeMap;

use pointwork_compiler::codes::List;
use pointwork_compiler::telegram::framing;
use pointwork_layout::lab::GroundLink;
use pointwork_reports::{Sheet, hex};
use pointwork_vital::link::{COMMANDS, Framing, INDICATIONS, Kind};
use pointwork_vital::telegram::route_state::RouteState;

use super::tables::link_title;
use crate::lab::records::Telegram;
use crate::{End, Lab, LabStation, clock};

/// Of the changes in one frame.
const MAX_SHOWN: usize = 8;

impl Lab<'_> {
    /// The latest first.
    pub fn telegrams(&self) -> Sheet {
        let rows = self.records.telegrams.iter().rev().map(|telegram| {
            let Telegram { at_ms, link, to, bytes } = telegram;
            let way = format!(
                "{} {}",
                if *to == End::Far { "to" } else { "from" },
                link.far_end().noun()
            );
            let content =
                decode(self.bench, telegram).unwrap_or_else(|cause| format!("Rejected: {cause}"));
            [clock(*at_ms), link_title(*link).into(), way, content, hex(bytes)].into()
        });
        Sheet::new("Telegrams", &["#Time", "Link", "Way", "Content", "Bytes"], rows)
    }
}

fn decode(
    bench: &LabStation,
    Telegram { link, to, bytes, .. }: &Telegram,
) -> Result<String, String> {
    let (kind, list) = match (link, to) {
        (GroundLink::Atc, _) => (Kind::Type1, List::Type1),
        (GroundLink::Ctc, End::Far) => (Kind::Type2, List::Indications),
        (GroundLink::Ctc, End::Interlocking) => (Kind::Type2, List::Commands),
        (GroundLink::Rbc, _) => return route_state(bench, bytes),
    };
    frame(framing(&bench.project.settings, kind), &bench.mnemonics()[list as usize], bytes)
}

fn frame(
    framing: Framing,
    mnemonics: &BTreeMap<u16, String>,
    bytes: &[u8],
) -> Result<String, String> {
    let (frame, _) = framing.decode(bytes).map_err(|own| own.to_string())?;
    let content = match frame.op_code {
        INDICATIONS | COMMANDS => {
            let changes =
                Vec::from_iter(framing.changes(frame.data).ok_or("its data ends within a change")?);
            let shown = changes.iter().take(MAX_SHOWN).map(|own| match mnemonics.get(&own.code) {
                Some(mnemonic) => format!("{mnemonic} = {}", own.state),
                None => format!("{} = {}", own.code, own.state),
            });
            let more = (changes.len() > MAX_SHOWN)
                .then(|| format!("and {} more", changes.len() - MAX_SHOWN));
            Vec::from_iter(shown.chain(more)).join(", ")
        }
        own if own == u16::from(framing.ack) => "ACK".into(),
        own if own == u16::from(framing.nak) => "NAK".into(),
        other => format!("op code {other}"),
    };
    Ok(format!("No. {}: {content}", frame.sequence))
}

fn route_state(bench: &LabStation, bytes: &[u8]) -> Result<String, String> {
    let (header, routes) =
        bench.compilation.telegram.decode(bytes).map_err(|own| own.to_string())?;
    let name =
        |number: u32| bench.name(&bench.compilation.graph.endpoints()[number as usize - 1].id);
    let word = |RouteState { start, end, index, state }| {
        format!("{}/{}/{index} {}", name(start), name(end), state.word())
    };
    let routes = Vec::from_iter(routes.map(word)).join(", ");
    Ok(format!("No. {}: {}", header.sequence, if routes.is_empty() { "all free" } else { &routes }))
}
