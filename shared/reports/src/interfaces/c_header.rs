//! Offsets and codes for a supplier's C. A user's text gets in only as capitals, digits and
//! underscores.

use std::fmt::{Display, Write};

use pointwork_compiler::codes::{List, mnemonics};
use pointwork_compiler::project_fingerprint;
use pointwork_compiler::telegram::{framing, route_state_link, timing};
use pointwork_layout::Diagnostic;
use pointwork_vital::link::Kind;
use pointwork_vital::telegram::route_state::State;

use super::{Dissection, FieldRole, Interface, frame};
use crate::{Labels, hex};

struct Header(String);

impl Header {
    fn part(&mut self, comment: &str) {
        let _ = writeln!(self.0, "\n/* {comment} */");
    }

    fn define(&mut self, prefix: &str, name: &str, value: impl Display) {
        let _ = writeln!(
            self.0,
            "#define PW_{prefix}_{} {value}u",
            name.to_ascii_uppercase().replace(' ', "_")
        );
    }

    fn fields(&mut self, prefix: &str, layout: &Dissection) {
        for field in layout.fields.iter().filter(|field| field.role != FieldRole::FurtherSlots) {
            self.define(prefix, &format!("{}_BIT", field.name), field.first_bit);
            self.define(prefix, &format!("{}_WIDTH", field.name), field.bits);
        }
    }

    fn named<'n>(&mut self, prefix: &str, word: &str, items: impl Iterator<Item = (&'n str, u32)>) {
        let items = Vec::from_iter(items.map(|(name, number)| (word, name, number)));
        for (name, &(_, _, number)) in mnemonics(&items).iter().zip(&items) {
            self.define(prefix, name, number);
        }
    }
}

pub fn c_header(labels: &Labels<'_>) -> Result<String, Diagnostic> {
    let Labels { project, compilation, .. } = *labels;
    let mut header = Header(format!(
        "/* Made by Pointwork, which is not certified for safety use, from the project\n * {}.\n\
         \x20* A _BIT is where a field starts, from the high bit of the first byte. A _WIDTH is in bits. */\n\n\
         #ifndef POINTWORK_INTERFACES_H\n#define POINTWORK_INTERFACES_H\n",
        hex(&project_fingerprint(project))
    ));
    if compilation.errors().next().is_some() {
        header.0 += "\n#error \"The project has errors, so these numbers may be wrong.\"\n";
    }

    let (layout, link) = (compilation.telegram, route_state_link(&project.settings));
    header.part("The route state telegram. Slot k is k times SLOT_WIDTH after the first, whose fields are given.");
    let _ = writeln!(header.0, "#define PW_RS_FINGERPRINT {:#018x}ull", layout.fingerprint);
    let figures = [
        ("SENDER", link.sender.into()),
        ("RECEIVER", link.receiver.into()),
        ("PERIOD_MS", link.period_ms.get().into()),
        ("TIMEOUT_MS", link.timeout_ms.into()),
        ("BYTES", layout.bits() / 8),
        ("SLOTS", layout.slots.into()),
        ("SLOT_WIDTH", layout.slot_bits()),
    ];
    for (name, value) in figures {
        header.define("RS", name, value);
    }
    header.fields("RS", &Interface::RouteState.layout(labels));
    for state in State::ALL {
        header.define("RS", state.word(), state as u8);
    }
    header.named(
        "RS",
        "ENDPOINT",
        compilation
            .graph
            .endpoints()
            .iter()
            .map(|endpoint| (labels.element(&endpoint.id), endpoint.number)),
    );

    for (prefix, interface, kind) in
        [("T1", Interface::Type1, Kind::Type1), ("T2", Interface::Type2, Kind::Type2)]
    {
        let framing = framing(&project.settings, kind);
        header.part(&format!(
            "{} frames, with one change. Each further change moves what follows by 24 bits.",
            interface.title()
        ));
        header.fields(prefix, &interface.layout(labels));
        header.define(prefix, "STX", framing.stx);
        header.define(prefix, "MAX_CHANGES", framing.most_changes());
        header.define(prefix, "LOW_BYTE_FIRST", u8::from(framing.is_low_byte_first));
        header.define(prefix, "CRC_LOW_BYTE_FIRST", u8::from(framing.is_crc_low_byte_first));
        for (code, title) in frame::op_codes(&framing) {
            header.define(prefix, &format!("OP_{title}"), code);
        }
    }
    let (timing, etx) = (timing(&project.settings), project.settings.links.type_1.etx);
    header.part("Type I's end byte and timers.");
    let figures = [
        ("ETX", etx.into()),
        ("SENDER_MS", timing.sender_ms),
        ("RECEIVER_MS", timing.receiver_ms),
        ("POLL_MS", timing.poll_ms),
        ("SENDS", timing.sends.into()),
    ];
    for (name, value) in figures {
        header.define("T1", name, value);
    }

    for (prefix, list) in ["T1_ID", "T2_ID", "T2_COMMAND"].into_iter().zip(List::ALL) {
        header.part(&format!("{}.", list.title()));
        for code in list.codes(project, compilation)? {
            header.define(prefix, &code.mnemonic, code.number);
        }
    }

    header.part("A long balise telegram's user data, and each group's NID_BG.");
    header.fields("BALISE", &Interface::Balise.layout(labels));
    header.define("BALISE", "NID_C", project.settings.links.nid_c);
    header.named(
        "BALISE",
        "GROUP",
        compilation
            .balises
            .iter()
            .map(|group| (labels.element(&project.objects[group.object].id), group.number.into())),
    );
    Ok(header.0 + "\n#endif\n")
}
