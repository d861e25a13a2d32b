//! The board: Arm's MPS2 with the AN386 image, as QEMU emulates it. Another board needs its own
//! serial port, clock, `memory.x` and flash addresses, and nothing else.

#![no_std]
#![no_main]
#![deny(clippy::wildcard_enum_match_arm)]

use core::fmt::{self, Write};
use core::panic::PanicInfo;
use core::{ptr, slice};

use cortex_m::peripheral::SCB;
use cortex_m_rt::{ExceptionFrame, STACK_PAINT_VALUE, entry, exception};
use pointwork_firmware::{Clock, Port, flash};

const CLOCK_HZ: u32 = 25_000_000;

#[entry]
fn main() -> ! {
    // SAFETY: the board has memory there, and this program never writes to it.
    let data = unsafe {
        slice::from_raw_parts(ptr::with_exposed_provenance(flash::BASE as usize), flash::BYTES)
    };
    let times = pointwork_firmware::run(data, Timer::start(), Uart::open());
    Uart.say(format_args!("used: {} bytes of flash, {} bytes of RAM", flash_used(), ram_used()));
    if !times.is_empty() {
        Uart.say(format_args!("{times}"));
    }
    SCB::sys_reset()
}

#[panic_handler]
fn on_panic(_: &PanicInfo<'_>) -> ! {
    halt()
}

#[exception]
unsafe fn HardFault(_: &ExceptionFrame) -> ! {
    halt()
}

fn halt() -> ! {
    Uart.say(format_args!("safe state: the program has failed"));
    loop {
        cortex_m::asm::wfi();
    }
}

/// The first CMSDK UART.
struct Uart;

impl Uart {
    const DATA: usize = 0x4000_4000;
    const STATE: usize = 0x4000_4004;
    const CONTROL: usize = 0x4000_4008;
    const BAUD_DIVIDER: usize = 0x4000_4010;
    /// Bits of the state and of the control register.
    const SEND: u32 = 1;
    const RECEIVE: u32 = 2;
    /// A byte that cannot be sent within this many tries is dropped, so that no wait is endless.
    const MAX_SEND_TRIES: u32 = 50_000_000;

    fn open() -> Self {
        set(Self::BAUD_DIVIDER, CLOCK_HZ / 115_200);
        set(Self::CONTROL, Self::SEND | Self::RECEIVE);
        // QEMU 7 notices that the receiver is on only once its data register has been read.
        if get(Self::STATE) & Self::RECEIVE == 0 {
            get(Self::DATA);
        }
        Self
    }
}

impl Write for Uart {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().try_for_each(|byte| {
            (0..Self::MAX_SEND_TRIES)
                .find(|_| get(Self::STATE) & Self::SEND == 0)
                .ok_or(fmt::Error)?;
            set(Self::DATA, byte.into());
            Ok(())
        })
    }
}

impl Port for Uart {
    fn receive(&mut self) -> Option<u8> {
        (get(Self::STATE) & Self::RECEIVE != 0).then(|| get(Self::DATA) as u8)
    }
}

/// The first CMSDK timer, which counts down at the processor's clock rate.
struct Timer;

impl Timer {
    const CONTROL: usize = 0x4000_0000;
    const VALUE: usize = 0x4000_0004;
    const RELOAD: usize = 0x4000_0008;
    const ENABLE: u32 = 1;

    fn start() -> Clock {
        set(Self::RELOAD, u32::MAX);
        set(Self::VALUE, u32::MAX);
        set(Self::CONTROL, Self::ENABLE);
        Clock { ticks_per_ms: CLOCK_HZ / 1000, now: || !get(Self::VALUE) }
    }
}

fn get(register: usize) -> u32 {
    // SAFETY: `register` is one of the UART's or the timer's registers.
    unsafe { ptr::with_exposed_provenance::<u32>(register).read_volatile() }
}

fn set(register: usize, value: u32) {
    // SAFETY: `register` is one of the UART's or the timer's registers.
    unsafe { ptr::with_exposed_provenance_mut::<u32>(register).write_volatile(value) }
}

// Symbols that the linker script defines.
unsafe extern "C" {
    static __sidata: u32;
    static __sdata: u32;
    static __edata: u32;
    static _stack_end: u32;
    static _stack_start: u32;
}

fn flash_used() -> usize {
    (&raw const __sidata).addr() + (&raw const __edata).addr() - (&raw const __sdata).addr()
}

/// The bytes of RAM that have been used. The stack was painted at the start, so a word that still
/// holds the paint has never been reached.
fn ram_used() -> usize {
    let (bottom, top) = ((&raw const _stack_end).addr(), (&raw const _stack_start).addr());
    // SAFETY: these words are RAM, and the search ends at the first that the program has used.
    let is_paint = |&at: &usize| unsafe { ptr::with_exposed_provenance::<u32>(at).read_volatile() } == STACK_PAINT_VALUE;
    let unused = (bottom..top).step_by(4).take_while(is_paint).count() * 4;
    top - (&raw const __sdata).addr() - unused
}
