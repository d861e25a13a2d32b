//! Proves a station, and turns a violation into a scenario for the lab.

use std::borrow::Cow;

use pointwork_builder::{ExportError, Image, payload_to_prove};
use pointwork_compiler::Compilation;
use pointwork_layout::Project;
use pointwork_prover::{Excuses, Proof, ProofError, Prover};
use thiserror::Error;

use crate::scenario::Breach;
use crate::{LabStation, Scenario};

#[derive(Debug, Error)]
pub enum ProveError {
    #[error(transparent)]
    Export(#[from] ExportError),
    #[error(transparent)]
    Proof(#[from] ProofError),
    #[error("the release has no image for an interlocking")]
    NoInterlocking,
}

/// An interlocking's logic, and the rails that it is to be held against.
pub struct ProofTask<'a> {
    project: &'a Project,
    excuses: Excuses,
    image: Option<&'a Image>,
    payload: Cow<'a, [u8]>,
}

pub struct Proved<'a> {
    pub proof: Proof,
    /// There is one exactly if the result is "violated".
    pub scenario: Option<Scenario>,
    prover: Prover<'a>,
}

impl<'a> ProofTask<'a> {
    /// The logic is the project's, or else that of the interlocking among `images`. `compilation`
    /// must be that of `project`.
    pub fn new(
        project: &'a Project,
        compilation: &Compilation,
        images: Option<&'a [Image]>,
    ) -> Result<Self, ProveError> {
        let image = images.map(interlocking_among).transpose()?;
        let payload = match image {
            Some(image) => image.container().payload.into(),
            None => payload_to_prove(project, compilation)?.into(),
        };
        Ok(Self { project, excuses: Excuses::new(&compilation.diagnostics), image, payload })
    }

    /// As [`new`](Self::new) with no images, for a caller that has built the project's own payload.
    pub fn of_payload(project: &'a Project, compilation: &Compilation, payload: Vec<u8>) -> Self {
        let excuses = Excuses::new(&compilation.diagnostics);
        Self { project, excuses, image: None, payload: payload.into() }
    }

    /// `progress` is told a share from 0 to 1, which never falls.
    pub fn prove(&self, progress: &mut dyn FnMut(f64)) -> Result<Proved<'_>, ProveError> {
        let mut prover = Prover::new(self.project, &self.payload, self.excuses.clone())?;
        let proof = prover.prove(progress);
        let scenario = proof.counterexample.as_ref().map(|counterexample| {
            let breach = Breach {
                project: self.project,
                rails: prover.rails(),
                cycles: &counterexample.steps,
                property: &proof.properties[counterexample.property],
            };
            match self.lab_station() {
                Ok(station) => Scenario::in_lab(&station, breach),
                Err(cause) => Scenario::without_lab(breach, &cause.to_string()),
            }
        });
        Ok(Proved { proof, scenario, prover })
    }

    /// The very station that a user would play the scenario on. It has the sample trains if the
    /// project has none, and its timers are then not those that were proved.
    fn lab_station(&self) -> Result<LabStation, Box<dyn std::error::Error>> {
        let mut station = LabStation::new(self.project.clone(), &[0; 32])?;
        if let Some(image) = self.image {
            station.flash_interlocking(image)?;
        }
        Ok(station)
    }
}

impl Proved<'_> {
    /// The whole problem as binary AIGER, for a second solver.
    pub fn aiger(&self) -> Vec<u8> {
        self.prover.aiger()
    }
}

fn interlocking_among(images: &[Image]) -> Result<&Image, ProveError> {
    images.iter().find(|image| image.may_be_interlocking()).ok_or(ProveError::NoInterlocking)
}
