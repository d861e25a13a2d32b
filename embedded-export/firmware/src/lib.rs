//! A reference field unit, apart from its board. [`run`] verifies the image where it lies in
//! [`flash`], and then serves over a [`Port`] as an interlocking, as its peer or as an on-board
//! unit. `docs/field-units.md` has the memory map and the console's commands.

#![no_std]
#![forbid(unsafe_code)]
#![deny(clippy::arithmetic_side_effects, clippy::expect_used, clippy::panic)]
#![cfg_attr(not(test), deny(clippy::indexing_slicing, clippy::unwrap_used))]
#![deny(clippy::wildcard_enum_match_arm)]

mod clock;
mod console;
pub mod flash;
mod interlocking;
mod onboard;
mod peer;

use core::num::NonZeroUsize;

use pointwork_image::container::Label;
use pointwork_image::slots::SlotError;
use pointwork_image::{Content, Interlocking, Refusal};
use pointwork_vital::inverted::{Copies, CopiesDiffer, Patrol};
use pointwork_vital::vote::Disagreement;
use thiserror::Error;

pub use clock::{Clock, CycleTimes};
use console::Console;
pub use console::Port;

/// The arguments for `qemu-system-arm`. The console is QEMU's standard input and output, and `quit`
/// ends QEMU. With `-icount`, each instruction takes 1 ns of the board's time, whatever the host.
pub const QEMU_ARGUMENTS: &str =
    "-M mps2-an386 -display none -monitor none -nic none -serial stdio -no-reboot -icount shift=0";

/// The whole image is compared with its inverted copy once in this many cycles.
const CYCLES_PER_ROUND: NonZeroUsize = NonZeroUsize::MIN.saturating_add(999);

/// Why the unit is in the safe state, which only a restart leaves.
#[derive(Clone, Copy, Debug, Error)]
enum Fault {
    #[error("the unit has no identity")]
    NoIdentity,
    #[error("the trust store is refused: {0}")]
    TrustStore(Refusal),
    #[error("the image is refused: {0}")]
    Image(#[from] SlotError),
    #[error("the image lacks {0}")]
    Lacking(&'static str),
    #[error("the image is for neither an interlocking, an RBC nor a train")]
    OtherKind,
    #[error("the image needs room for {needed} {what}, and this unit has {room}")]
    TooLarge { what: &'static str, needed: usize, room: usize },
    #[error("the logic needs {steps} steps in {cycle_ms} ms, and this unit can do {max_steps}")]
    TooSlow { steps: u32, cycle_ms: u32, max_steps: u32 },
    #[error("the two channels of the logic disagree")]
    ChannelsDiffer,
    #[error("the image has changed: {0}")]
    Changed(#[from] CopiesDiffer),
    #[error("the graph and the route table disagree")]
    Disagreement(#[from] Disagreement),
}

impl Fault {
    fn check_room(what: &'static str, needed: usize, room: usize) -> Result<(), Self> {
        if needed <= room { Ok(()) } else { Err(Self::TooLarge { what, needed, room }) }
    }
}

/// Runs the unit, and returns only when the console says `quit`. `flash` starts at [`flash::BASE`].
pub fn run(flash: &[u8], clock: Clock, port: impl Port) -> CycleTimes {
    let mut console = Console::new(port);
    operate(flash, clock, &mut console).unwrap_or_else(|fault| {
        console.say(format_args!("safe state: {fault}"));
        while console.poll(|_, port| port.say(format_args!("safe state: {fault}"))).is_continue() {}
        CycleTimes::NONE
    })
}

fn operate<P: Port>(
    flash: &[u8],
    clock: Clock,
    console: &mut Console<P>,
) -> Result<CycleTimes, Fault> {
    let image = flash::boot(flash)?;
    let (payload, content) = image.open().map_err(SlotError::from)?;
    let copies = payload.copies().ok_or(Fault::Lacking("the inverted copy"))?;
    let mut unit = Unit { console, copies, label: image.label, clock, times: CycleTimes::NONE };
    match &content {
        Content::Interlocking(Interlocking {
            network,
            control: Some(control),
            logic: Some(logic),
            ..
        }) => interlocking::serve(&mut unit, &payload, network, control, *logic),
        Content::Interlocking(Interlocking { network, .. }) | Content::Rbc(network) => {
            peer::serve(&mut unit, &payload, network)
        }
        Content::Onboard(train) => onboard::serve(&mut unit, &payload, train),
        Content::Balises(_)
        | Content::Atc(_)
        | Content::Ctc(_)
        | Content::RemoteStation(_)
        | Content::Manifest(_)
        | Content::TrustStore(_) => Err(Fault::OtherKind),
        // The reader may know more kinds than this firmware.
        _ => Err(Fault::OtherKind),
    }?;
    Ok(unit.times)
}

/// A unit whose image has been accepted.
struct Unit<'a, P> {
    console: &'a mut Console<P>,
    copies: Copies<'a>,
    label: Label<'a>,
    clock: Clock,
    times: CycleTimes,
}

impl<P: Port> Unit<'_, P> {
    /// Gives each finished line to `answer`, and checks slices of the image while it waits.
    fn serve(
        &mut self,
        mut answer: impl FnMut(&str, &mut P) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (unit, counter) = (self.label.unit_id, self.label.security_counter);
        self.console.say(format_args!("running: {unit}, security counter {counter}"));
        let (mut patrol, mut outcome) = (Patrol::within(CYCLES_PER_ROUND, self.copies), Ok(()));
        while outcome.is_ok() {
            patrol.step(self.copies)?;
            if self.console.poll(|line, port| outcome = answer(line, port)).is_break() {
                break;
            }
        }
        outcome
    }
}
