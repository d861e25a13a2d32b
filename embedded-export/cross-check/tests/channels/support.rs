use std::collections::BTreeMap;
use std::fs;

use pointwork_builder::Release;
use pointwork_compiler::compile;
use pointwork_image::{Content, Payload};
use pointwork_layout::Project;
use pointwork_vital::logic::{Logic, Role, Variable};

// The offsets of the fields of an `LVAR` record.
pub const KIND: usize = 0;
pub const COLD: usize = 1;
pub const RESTART: usize = 2;
pub const ROLE: usize = 3;
pub const SUBJECT: usize = 4;
pub const DETAIL: usize = 8;
pub const DELAY: usize = 12;
pub const END: usize = 16;

// The bits of a literal.
pub const PREVIOUS: u32 = 2;
pub const ENDS_TERM: u32 = 4;

pub fn read(path: &str) -> Project {
    pointwork_formats::read_project(&fs::read(path).unwrap(), path).unwrap()
}

pub fn example(name: &str) -> Project {
    read(&format!("../../examples/{name}.json"))
}

fn find_payload(project: &Project, is_wanted: impl Fn(Content<'_>) -> bool) -> Vec<u8> {
    let release = Release::build(project, &compile(project)).unwrap();
    let mut payloads = release.images.iter().map(|image| image.container().payload);
    payloads.find(|payload| is_wanted(Payload::open(payload).unwrap().1)).unwrap().to_vec()
}

pub fn interlocking_of(project: &Project) -> Vec<u8> {
    find_payload(project, |content| matches!(content, Content::Interlocking(_)))
}

pub fn rbc() -> Vec<u8> {
    find_payload(&example("junction"), |content| matches!(content, Content::Rbc(_)))
}

pub fn passing_loop() -> Vec<u8> {
    interlocking_of(&example("passing-loop"))
}

pub fn logic_of(payload: &[u8]) -> Logic<'_> {
    let Content::Interlocking(interlocking) = Payload::open(payload).unwrap().1 else {
        panic!("the payload is not an interlocking's");
    };
    interlocking.logic.unwrap().equations
}

pub fn first_where(payload: &[u8], is_wanted: impl Fn(Variable) -> bool) -> usize {
    logic_of(payload).variables().position(is_wanted).unwrap()
}

pub fn first_with(payload: &[u8], role: Role) -> usize {
    first_where(payload, |variable| variable.label.role == role)
}

/// A payload taken apart, so that it can be altered and put together with a true inverted copy.
#[derive(Clone)]
pub struct Parts {
    pub head: [u8; 40],
    pub sections: BTreeMap<[u8; 4], Vec<u8>>,
}

impl Parts {
    pub fn of(payload: &[u8]) -> Self {
        let sections = Payload::read(payload).unwrap().sections.iter();
        let sections = sections.filter(|section| &section.tag != b"~INV").map(|section| {
            let bytes = &payload[section.offset.get() as usize..][..section.size.get() as usize];
            (section.tag, bytes.to_vec())
        });
        Self { head: payload[..40].try_into().unwrap(), sections: sections.collect() }
    }

    pub fn section(&mut self, tag: &[u8; 4]) -> &mut Vec<u8> {
        self.sections.get_mut(tag).unwrap()
    }

    pub fn word(&self, tag: &[u8; 4], offset: usize) -> u32 {
        u32::from_le_bytes(self.sections[tag][offset..][..4].try_into().unwrap())
    }

    pub fn set_word(&mut self, tag: &[u8; 4], offset: usize, value: u32) {
        self.section(tag)[offset..][..4].copy_from_slice(&value.to_le_bytes());
    }

    pub fn field(&self, variable: usize, field: usize) -> u32 {
        self.word(b"LVAR", variable * 20 + field)
    }

    pub fn set_field(&mut self, variable: usize, field: usize, value: u32) {
        let offset = variable * 20 + field;
        if field < SUBJECT {
            self.section(b"LVAR")[offset] = value.try_into().unwrap();
        } else {
            self.set_word(b"LVAR", offset, value);
        }
    }

    /// Changes the last literal of a variable's equation.
    pub fn change_literal(&mut self, variable: usize, change: impl FnOnce(u32) -> u32) {
        let offset = (self.field(variable, END) as usize - 1) * 4;
        self.set_word(b"LLIT", offset, change(self.word(b"LLIT", offset)));
    }

    pub fn payload(&self) -> Vec<u8> {
        let word = |number: usize| u32::try_from(number).unwrap().to_le_bytes();
        let count = self.sections.len() + 1;
        let (mut payload, mut offset) = ([&self.head[..], &word(count)].concat(), 44 + count * 12);
        for (&tag, bytes) in &self.sections {
            payload.extend([tag, word(offset), word(bytes.len())].concat());
            offset += bytes.len();
        }
        payload.extend([*b"~INV", word(offset), word(offset)].concat());
        payload.extend(self.sections.values().flatten());
        payload.extend(Vec::from_iter(payload.iter().map(|byte| !byte)));
        payload
    }
}

pub fn altered(payload: &[u8], alter: impl FnOnce(&mut Parts)) -> Vec<u8> {
    let mut parts = Parts::of(payload);
    alter(&mut parts);
    parts.payload()
}

pub fn with_field(payload: &[u8], variable: usize, field: usize, value: u32) -> Vec<u8> {
    altered(payload, |parts| parts.set_field(variable, field, value))
}
