//! Puts like functions of a WebAssembly module side by side, so that it compresses better.
//!
//! Much of a module is copies of generic functions, which differ only in their constants and calls.
//! gzip looks back 32 kB, and wasm-bindgen's order by size leaves most copies further apart than that.

mod chain;

use std::convert::Infallible;

use anyhow::{Context, Result};
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{
    CodeSectionReader, FunctionBody, FunctionSectionReader, Parser, Payload, TypeRef,
};

/// The same module, with each function after one that is like it.
pub fn sorted(wasm: &[u8]) -> Result<Vec<u8>> {
    let (mut imported, mut keys) = (0, Vec::new());
    for payload in Parser::new(0).parse_all(wasm) {
        match payload? {
            Payload::ImportSection(imports) => {
                for import in imports.into_imports() {
                    imported += u32::from(matches!(import?.ty, TypeRef::Func(_)));
                }
            }
            Payload::CodeSectionEntry(body) => keys.push((opcodes(wasm, &body)?, body.as_bytes())),
            _ => {}
        }
    }
    let mut order = Vec::from_iter(0..keys.len());
    // The opcodes place the functions that are too short or too common for the chain to tell.
    order.sort_by_key(|&function| &keys[function]);
    let bodies = Vec::from_iter(order.iter().map(|&function| keys[function].1));
    let order = Vec::from_iter(chain::by_likeness(&bodies).into_iter().map(|place| order[place]));
    let mut new_indexes = Vec::from_iter(0..imported + u32::try_from(order.len())?);
    for (&function, index) in order.iter().zip(imported..) {
        new_indexes[imported as usize + function] = index;
    }

    let mut module = Module::new();
    let outcome =
        Reordering { order, new_indexes }.parse_core_module(&mut module, Parser::new(0), wasm);
    outcome.context("cannot put the module's functions in order")?;
    Ok(module.finish())
}

/// The first byte of each instruction.
fn opcodes(wasm: &[u8], body: &FunctionBody<'_>) -> Result<Vec<u8>> {
    let instructions = body.get_operators_reader()?.into_iter_with_offsets();
    instructions.map(|instruction| Ok(wasm[instruction?.1])).collect()
}

struct Reordering {
    /// The places that the module's own functions had, in their new order.
    order: Vec<usize>,
    /// The new index of each function, by its old one. Imported functions come first, and keep theirs.
    new_indexes: Vec<u32>,
}

impl Reencode for Reordering {
    type Error = Infallible;

    fn function_index(&mut self, old: u32) -> Result<u32, Error> {
        Ok(self.new_indexes[old as usize])
    }

    fn parse_function_section(
        &mut self,
        functions: &mut FunctionSection,
        section: FunctionSectionReader<'_>,
    ) -> Result<(), Error> {
        let types = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for &function in &self.order {
            functions.function(types[function]);
        }
        Ok(())
    }

    fn parse_code_section(
        &mut self,
        code: &mut CodeSection,
        section: CodeSectionReader<'_>,
    ) -> Result<(), Error> {
        let bodies = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for function in self.order.clone() {
            self.parse_function_body(code, bodies[function].clone())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use wasm_encoder::{
        EntityType, ExportKind, ExportSection, Function, ImportSection, Instruction, TypeSection,
        ValType,
    };

    use super::*;

    /// A module with one import, and functions that each have a type and one instruction.
    fn module(functions: [(u32, Instruction<'_>); 3], exported: u32) -> Vec<u8> {
        let (mut types, mut imports) = (TypeSection::new(), ImportSection::new());
        types.ty().function([], []);
        types.ty().function([], [ValType::I32]);
        imports.import("host", "tell", EntityType::Function(0));
        let (mut signatures, mut code) = (FunctionSection::new(), CodeSection::new());
        for (signature, instruction) in functions {
            signatures.function(signature);
            code.function(
                Function::new([]).instruction(&instruction).instruction(&Instruction::End),
            );
        }
        let mut exports = ExportSection::new();
        exports.export("main", ExportKind::Func, exported);
        let mut module = Module::new();
        module
            .section(&types)
            .section(&imports)
            .section(&signatures)
            .section(&exports)
            .section(&code);
        module.finish()
    }

    #[test]
    fn calls_types_and_exports_follow_their_functions() {
        use Instruction::{Call, I32Const};
        let before = module([(1, Call(2)), (1, I32Const(7)), (0, Call(0))], 1);
        let after = module([(0, Call(0)), (1, Call(3)), (1, I32Const(7))], 2);
        wasmparser::validate(&after).unwrap();
        assert_eq!(sorted(&before).unwrap(), after);
    }
}
