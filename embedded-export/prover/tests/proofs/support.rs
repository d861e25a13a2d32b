//! Builds a station's logic, alters it where it lies in the payload, and proves it.

use std::ops::Range;
use std::process::Command;

use pointwork_builder::payload_to_prove;
use pointwork_compiler::{Compilation, compile};
use pointwork_image::{Content, Payload, records};
use pointwork_layout::Project;
use pointwork_prover::{Excuses, Proof, ProofError, PropertyKind, Prover, Verdict};
use pointwork_vital::logic::{Kind, Label, Literal, Role, Variable};

pub fn example(name: &str) -> Project {
    read(&format!("../../examples/{name}.json"))
}

pub fn case(name: &str) -> Project {
    read(&format!("tests/proofs/{name}.json"))
}

pub fn read(path: &str) -> Project {
    let bytes = std::fs::read(path).unwrap_or_else(|cause| panic!("{path}: {cause}"));
    pointwork_formats::read_project(&bytes, path).unwrap()
}

/// Some rails, and the logic that is held against them.
#[derive(Clone)]
pub struct Station {
    pub project: Project,
    pub excuses: Excuses,
    payload: Vec<u8>,
}

/// One literal of the logic.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub equation: Label,
    pub read: Label,
    /// The equation's number, and the literal's place in it and in its term.
    pub variable: usize,
    pub place: usize,
    pub place_in_term: usize,
    number: usize,
    ends_term: bool,
}

impl Station {
    pub fn new(project: Project) -> Self {
        Self::miscompiled(project, |_| {})
    }

    /// As if the compiler had a wrong rule.
    pub fn miscompiled(project: Project, plant: impl FnOnce(&mut Compilation)) -> Self {
        let mut compilation = compile(&project);
        plant(&mut compilation);
        let payload = payload_to_prove(&project, &compilation).unwrap();
        Self { project, excuses: Excuses::new(&compilation.diagnostics), payload }
    }

    pub fn prover(&self) -> Prover<'_> {
        self.try_prover().unwrap()
    }

    pub fn try_prover(&self) -> Result<Prover<'_>, ProofError> {
        Prover::new(&self.project, &self.payload, self.excuses.clone())
    }

    pub fn prove(&self) -> Proof {
        self.prover().prove(&mut |_| {})
    }

    /// Our verdict, and that of ABC on our AIGER file.
    pub fn both_verdicts(&self) -> [Verdict; 2] {
        let mut prover = self.prover();
        [prover.prove(&mut |_| {}).result, abc(&prover.aiger())]
    }

    pub fn readings(&self) -> Vec<Reading> {
        let (_, Content::Interlocking(tables)) = Payload::open(&self.payload).unwrap() else {
            panic!("it is an interlocking's payload")
        };
        let logic = tables.logic.unwrap().equations;
        let mut readings = Vec::new();
        for (number, variable) in logic.variables().enumerate() {
            let literals = logic.terms(number).flat_map(Iterator::enumerate);
            for (place, (place_in_term, literal)) in literals.enumerate() {
                readings.push(Reading {
                    equation: variable.label,
                    read: logic.variable(literal.variable).unwrap().label,
                    variable: number,
                    place,
                    place_in_term,
                    number: readings.len(),
                    ends_term: literal.ends_term,
                });
            }
        }
        readings
    }

    /// Makes literals true, which removes their conditions, or false, which removes their terms.
    pub fn forced(&self, readings: impl IntoIterator<Item = Reading>, value: bool) -> Self {
        let mut mutant = self.clone();
        let start = self.section(records::LOGIC_LITERALS).start;
        for Reading { number, ends_term, .. } in readings {
            // Variable 0 is never true.
            let literal = Literal { variable: 0, is_negated: value, is_previous: false, ends_term };
            mutant.write(start + 4 * number, &literal.to_bytes().unwrap());
        }
        assert_ne!(mutant.payload, self.payload, "nothing was altered");
        mutant
    }

    /// Forces every reading of one role in the equations of another.
    pub fn with(&self, read: Role, equation: Role, value: bool) -> Self {
        let is_meant =
            |reading: &Reading| (reading.equation.role, reading.read.role) == (equation, read);
        self.forced(self.readings().into_iter().filter(is_meant), value)
    }

    /// Gives every variable of a role another kind, such as a timer with another delay.
    pub fn with_kind(&self, role: Role, kind: Kind) -> Self {
        let mut mutant = self.clone();
        for start in self.section(records::LOGIC_VARIABLES).step_by(20) {
            let word = |place: usize| {
                u32::from_le_bytes(self.payload[start + 4 * place..][..4].try_into().unwrap())
            };
            if self.payload[start + 3] == role as u8 {
                let label = Label { role, subject: word(1), detail: word(2) };
                mutant.write(start, &Variable { label, kind }.to_bytes(word(4)));
            }
        }
        assert_ne!(mutant.payload, self.payload, "nothing was altered");
        mutant
    }

    fn section(&self, tag: [u8; 4]) -> Range<usize> {
        let sections = Payload::read(&self.payload).unwrap().sections;
        let section = sections.iter().find(|section| section.tag == tag).unwrap();
        let start = section.offset.get() as usize;
        start..start + section.size.get() as usize
    }

    fn write(&mut self, start: usize, bytes: &[u8]) {
        let half = self.payload.len() / 2;
        for (at, &byte) in (start..).zip(bytes) {
            (self.payload[at], self.payload[half + at]) = (byte, !byte);
        }
    }
}

/// The logic of one project, held against the rails of another.
pub fn held_against(logic: Project, rails: Project) -> Station {
    let mut station = Station::new(logic);
    station.project = rails;
    station
}

/// The properties that are violated, each with its subject.
pub fn violations(proof: &Proof) -> Vec<(PropertyKind, &str)> {
    assert_eq!(proof.result == Verdict::Violated, proof.counterexample.is_some());
    let violated = proof.properties.iter().filter(|property| property.result == Verdict::Violated);
    violated.map(|property| (property.name, &*property.subject)).collect()
}

pub fn abc(aiger: &[u8]) -> Verdict {
    // The time limit only turns a hang into a failure.
    let said = run_abc(aiger, "pdr -T 600");
    match (said.contains("Property proved"), said.contains("was asserted in frame")) {
        (true, false) => Verdict::Proved,
        (false, true) => Verdict::Violated,
        _ => Verdict::Undecided,
    }
}

/// Whether ABC finds no bad state at all, reachable or not. That is a proof, and takes one question
/// to a SAT solver. It succeeds where the lemmas in the file are enough.
pub fn abc_finds_no_bad_state(aiger: &[u8]) -> bool {
    // `scleanup` folds the constant latches, and `comb` makes inputs of the others.
    let said = run_abc(aiger, "scleanup; comb; cone -O 0; &get; &glucose -C 5000000");
    said.lines().any(|line| line.starts_with("UNSATISFIABLE"))
}

pub fn run_abc(aiger: &[u8], commands: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("model.aig"), aiger).unwrap();
    let script = format!("read_aiger model.aig; strash; {commands}");
    let mut abc = Command::new("berkeley-abc");
    let output = abc.current_dir(&folder).args(["-c", &script]).output().expect("ABC is installed");
    String::from_utf8_lossy(&output.stdout).into_owned()
}
