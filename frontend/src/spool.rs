//! Gathers a long file in blobs, outside the module's memory, which never shrinks.

use std::io::{self, Write};

use js_sys::Array;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, File};

const PART_BYTES: usize = 4 << 20;

#[derive(Default)]
pub struct Spool {
    parts: Array,
    rest: Vec<u8>,
}

impl Spool {
    /// Posts the file from a worker to the page, which downloads any file that a worker posts.
    pub fn send_to_page(mut self, name: &str) -> Result<(), String> {
        self.end_part();
        let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
        File::new_with_blob_sequence(&self.parts, name)
            .and_then(|file| scope.post_message(&file))
            .map_err(|_| format!("{name} was not made: the browser has no room for it."))
    }

    fn end_part(&mut self) {
        self.parts.push(gloo_file::Blob::new(&self.rest[..]).as_ref());
        self.rest.clear();
    }
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.rest.extend_from_slice(bytes);
        if self.rest.len() >= PART_BYTES {
            self.end_part();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
