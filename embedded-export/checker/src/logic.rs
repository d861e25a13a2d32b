//! Runs an interlocking's logic in the C library's evaluator.

use std::ffi::c_void;
use std::marker::PhantomData;
use std::ptr;

pub use crate::header::Variable;
use crate::header::{self, Place};
use crate::{Checked, Objection, outcome, with_memory};

/// A payload that has passed every check.
#[derive(Clone, Copy, Debug)]
pub struct CheckedPayload<'a> {
    payload: header::Payload,
    /// The library's structure points into the payload's bytes.
    bytes: PhantomData<&'a [u8]>,
}

impl<'a> CheckedPayload<'a> {
    /// Checks a bare payload, as [`check_payload`](crate::check_payload) does.
    pub fn check(bytes: &'a [u8]) -> Result<Self, Objection> {
        let mut payload = header::Payload::default();
        with_memory(|work, words, place| {
            // SAFETY: each pointer comes with the length of its slice, which outlives the call.
            unsafe {
                header::pw_check_payload(
                    bytes.as_ptr(),
                    bytes.len(),
                    work,
                    words,
                    &mut payload,
                    place,
                )
            }
        })?;
        Ok(Self { payload, bytes: PhantomData })
    }

    pub fn of(image: &Checked<'a>) -> Self {
        Self { payload: image.image.payload, bytes: PhantomData }
    }

    pub fn bytes(&self) -> &'a [u8] {
        let header::Bytes { data, size } = self.payload.bytes;
        // SAFETY: the library gives a run of the bytes that it has checked, which are still borrowed.
        unsafe { std::slice::from_raw_parts(data, size) }
    }

    /// The bytes of memory that the logic needs. `None` if the payload has no logic.
    pub fn memory_size(&self) -> Option<usize> {
        let mut needs = header::LogicNeeds::default();
        // SAFETY: the library filled in the payload, and its bytes are still borrowed.
        let has_logic = unsafe { header::pw_get_logic_needs(&self.payload, &mut needs) };
        has_logic.then_some(needs.memory_size as usize)
    }

    /// The number of the first variable with this role, subject and detail.
    pub fn find(&self, role: u32, subject: u32, detail: u32) -> Option<u32> {
        // SAFETY: the library filled in the payload, and its bytes are still borrowed.
        let number = unsafe { header::pw_find_variable(&self.payload, role, subject, detail) };
        (number != header::NONE).then_some(number)
    }
}

#[derive(Debug)]
pub struct Evaluator<'a> {
    payload: CheckedPayload<'a>,
    logic: header::Logic,
    /// The library keeps a pointer to these bytes, so they are never resized.
    memory: Vec<u8>,
}

impl<'a> Evaluator<'a> {
    /// Starts the logic cold, in `memory_size` bytes.
    pub fn start(payload: CheckedPayload<'a>, memory_size: usize) -> Result<Self, Objection> {
        let mut evaluator =
            Self { payload, logic: header::Logic::default(), memory: vec![0; memory_size] };
        evaluator.set_running(header::pw_logic_start)?;
        Ok(evaluator)
    }

    pub fn restart(&mut self) -> Result<(), Objection> {
        self.set_running(header::pw_logic_restart)
    }

    fn set_running(&mut self, start: header::StartLogic) -> Result<(), Objection> {
        let (memory, size) = (self.memory.as_mut_ptr(), self.memory.len());
        // SAFETY: the memory comes with its size. It and the payload's bytes last as long as `logic`.
        let status = unsafe { start(&mut self.logic, &self.payload.payload, memory, size) };
        outcome(status, Place::default())
    }

    /// Runs one cycle, `elapsed_ms` after the previous one. `order` is the number of a variable.
    pub fn cycle<F: FnMut(&Variable) -> bool>(
        &mut self,
        elapsed_ms: u32,
        order: Option<u32>,
        mut read_input: F,
    ) -> Result<(), Objection> {
        let (order, context) =
            (order.unwrap_or(header::NONE), ptr::from_mut(&mut read_input).cast());
        // SAFETY: what `logic` points to is alive, and `context` is the `F` that the callback expects.
        let status = unsafe {
            header::pw_logic_cycle(&mut self.logic, elapsed_ms, order, call::<F>, context)
        };
        outcome(status, Place::default())
    }

    /// A variable's value in the last cycle. It is false if there is no such variable or cycle.
    pub fn value(&self, number: u32) -> bool {
        // SAFETY: the memory that `logic` points to is alive.
        unsafe { header::pw_logic_value(&self.logic, number) }
    }
}

unsafe extern "C" fn call<F: FnMut(&Variable) -> bool>(
    context: *mut c_void,
    input: &Variable,
) -> bool {
    // SAFETY: the library passes back the context of `Evaluator::cycle`, during that call.
    let read_input = unsafe { &mut *context.cast::<F>() };
    read_input(input)
}
