//! A reference field unit, apart from its board. [`run`] verifies the image where it lies in
//! [`flash`], and then serves over a [`Port`] as the interlocking's peer or as an on-board unit.
//! `docs/field-units.md` has the memory map and the console's commands.

#![no_std]
#![forbid(unsafe_code)]
#![deny(clippy::arithmetic_side_effects, clippy::expect_used)]
#![deny(clippy::indexing_slicing, clippy::panic, clippy::unwrap_used)]
#![deny(clippy::wildcard_enum_match_arm)]

mod console;
pub mod flash;
mod onboard;
mod peer;

use core::num::NonZeroUsize;

use pointwork_image::container::Label;
use pointwork_image::slots::SlotError;
use pointwork_image::{Content, Refusal};
use pointwork_vital::inverted::{Copies, CopiesDiffer, Patrol};
use pointwork_vital::vote::Disagreement;
use thiserror::Error;

pub use console::Port;
use console::{Console, Words};

/// The arguments for `qemu-system-arm`. The console is QEMU's standard input and output, and `quit`
/// ends QEMU.
pub const QEMU_ARGUMENTS: &str =
    "-M mps2-an386 -display none -monitor none -nic none -serial stdio -no-reboot";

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
    #[error("the image has changed: {0}")]
    Changed(#[from] CopiesDiffer),
    #[error("the graph and the route table disagree")]
    Disagreement(#[from] Disagreement),
}

/// Runs the unit, and returns only when the console says `quit`. `flash` starts at [`flash::BASE`].
pub fn run(flash: &[u8], port: impl Port) {
    let mut console = Console::new(port);
    if let Err(fault) = operate(flash, &mut console) {
        console.say(format_args!("safe state: {fault}"));
        while console.poll(|_, port| port.say(format_args!("safe state: {fault}"))).is_continue() {}
    }
}

fn operate<P: Port>(flash: &[u8], console: &mut Console<P>) -> Result<(), Fault> {
    let image = flash::boot(flash)?;
    let (payload, content) = image.open().map_err(SlotError::from)?;
    let copies = payload.copies().ok_or(Fault::Lacking("the inverted copy"))?;
    let mut unit = Unit { console, copies, label: image.label };
    match content {
        Content::Interlocking(interlocking) => {
            peer::serve(&mut unit, &payload, &interlocking.network)
        }
        Content::Rbc(network) => peer::serve(&mut unit, &payload, &network),
        Content::Onboard(train) => onboard::serve(&mut unit, &payload, &train),
        Content::Balises(_)
        | Content::Atc(_)
        | Content::Ctc(_)
        | Content::RemoteStation(_)
        | Content::Manifest(_)
        | Content::TrustStore(_) => Err(Fault::OtherKind),
        // The reader may know more kinds than this firmware.
        _ => Err(Fault::OtherKind),
    }
}

/// A unit whose image has been accepted.
struct Unit<'a, P> {
    console: &'a mut Console<P>,
    copies: Copies<'a>,
    label: Label<'a>,
}

impl<P: Port> Unit<'_, P> {
    /// Each cycle checks a slice of the image, and gives a finished line to `answer`.
    fn cycle(
        &mut self,
        mut answer: impl FnMut(Words<'_>, &mut P) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (unit, counter) = (self.label.unit_id, self.label.security_counter);
        self.console.say(format_args!("running: {unit}, security counter {counter}"));
        let (mut patrol, mut outcome) = (Patrol::within(CYCLES_PER_ROUND, self.copies), Ok(()));
        while outcome.is_ok() {
            patrol.step(self.copies)?;
            if self.console.poll(|words, port| outcome = answer(words, port)).is_break() {
                break;
            }
        }
        outcome
    }
}
