//! Derives the route state telegram, and turns the links' settings into what the codecs take.

use pointwork_layout::{Code, Crc16, Diagnostic, Project, Settings};
use pointwork_vital::link::{
    COMMANDS, Checksum, Framing, INDICATIONS, Kind, MAX_BYTES, POLL, Timing,
};
use pointwork_vital::telegram::receiver::LinkSettings;
use pointwork_vital::telegram::route_state::Layout;

use crate::control::ControlTable;
use crate::{Graph, Route};

pub(crate) fn route_state(graph: &Graph, routes: &[Route], control: &ControlTable) -> Layout {
    let highest_index = routes.iter().map(|route| route.index).max().unwrap_or(0);
    Layout {
        fingerprint: graph.fingerprint()[..8]
            .iter()
            .fold(0, |high, &low| high << 8 | u64::from(low)),
        highest_start: graph.signals().len() as u32,
        highest_end: graph.endpoints().len() as u32,
        highest_index: highest_index.try_into().unwrap_or(u32::MAX),
        slots: control.exclusive_groups().len() as u32,
    }
}

pub fn route_state_link(settings: &Settings) -> LinkSettings {
    let (link, period_ms) = (&settings.links.route_state, settings.telegram_period_ms);
    let timeout_ms = link.timeout_ms.map_or(period_ms.get().saturating_mul(3), Into::into);
    LinkSettings { sender: link.sender, receiver: link.receiver, period_ms, timeout_ms }
}

pub fn framing(settings: &Settings, kind: Kind) -> Framing {
    let (mut framing, serial, tcp) =
        (Framing::new(kind), &settings.links.type_1, &settings.links.type_2);
    let crc;
    (crc, framing.stx, framing.is_low_byte_first, framing.is_crc_low_byte_first) = match kind {
        Kind::Type1 => (serial.crc, serial.stx, serial.low_byte_first, serial.crc_low_byte_first),
        Kind::Type2 => (tcp.crc, tcp.stx, tcp.low_byte_first, tcp.crc_low_byte_first),
    };
    if kind == Kind::Type1 {
        (framing.etx, framing.ack, framing.nak) = (serial.etx, serial.ack, serial.nak);
        framing.is_crc_ascii = serial.crc_in_ascii;
    } else {
        framing.has_short_length = tcp.short_length;
    }
    framing.checksum = match crc {
        Crc16::Arc => Checksum::Arc,
        Crc16::Modbus => Checksum::Modbus,
        Crc16::Umts => Checksum::Umts,
    };
    framing
}

/// The timers of the Type I link.
pub fn timing(settings: &Settings) -> Timing {
    let (mut timing, serial) = (Timing::default(), &settings.links.type_1);
    (timing.sender_ms, timing.receiver_ms) =
        (serial.sender_timer_ms.get(), serial.receiver_timer_ms.get());
    (timing.poll_ms, timing.sends) = (serial.poll_period_ms.get(), serial.sends.get());
    timing
}

pub(crate) fn check(project: &Project, layout: Layout, diagnostics: &mut Vec<Diagnostic>) {
    let (settings, serial) = (&project.settings, &project.settings.links.type_1);
    let mut refuse = |code, message: String| diagnostics.push(Diagnostic::error(code, message));
    let (link, needed) = (route_state_link(settings), layout.capacity(settings.telegram_period_ms));
    if let Some(rate) =
        settings.links.route_state.rate_bps.filter(|rate| u64::from(rate.get()) < needed)
    {
        let shortest = (layout.bits() * 1000).div_ceil(rate.get().into());
        let message = format!(
            "The route state link has {rate} bit/s, and needs {needed}. At that rate the period must be {shortest} ms or more."
        );
        refuse(Code::LinkTooSlow, message);
    }
    if link.timeout_ms <= link.period_ms.get() {
        refuse(
            Code::InvalidValue,
            format!(
                "The route state link's time-out, {} ms, must be longer than its period.",
                link.timeout_ms
            ),
        );
    }

    // A byte takes ten bits on the line. An answer may have to wait behind a whole frame.
    let frame_ms = (MAX_BYTES as u32 * 10_000).div_ceil(serial.rate_bps.get());
    for (timer, stated, min_ms) in [
        ("receiver", serial.receiver_timer_ms, frame_ms),
        ("sender", serial.sender_timer_ms, 3 * frame_ms),
    ] {
        if stated.get() < min_ms {
            let message = format!(
                "At {} bit/s, the Type I {timer} timer must be {min_ms} ms or more, and it is {stated}.",
                serial.rate_bps
            );
            refuse(Code::LinkTooSlow, message);
        }
    }
    let op_codes = [serial.ack.into(), serial.nak.into(), POLL, INDICATIONS, COMMANDS];
    if (1..op_codes.len()).any(|at| op_codes[..at].contains(&op_codes[at])) {
        let message = format!(
            "Type I's ACK and NAK must differ, from each other and from the op codes {POLL}, {INDICATIONS} and {COMMANDS}."
        );
        refuse(Code::InvalidValue, message);
    }
}
