//! The faults of the layout that `check` has reported, and that the proof lists by name.

use std::collections::{BTreeMap, BTreeSet};

use pointwork_layout::{Code, Diagnostic, Id, Port};

use crate::exceptions::DOUBTS;
use crate::rails::Leg;

/// A warning counts whether or not it is waived. None excuses a collision or a derailment.
#[derive(Clone, Debug, Default)]
pub struct Excuses {
    /// The legs at which the flank is open.
    pub(crate) open_flanks: BTreeSet<(Id, Port)>,
    /// The signals at which a route cannot be set for a waiting train, or never clears.
    pub(crate) unworkable: BTreeMap<Id, Vec<(Code, String)>>,
    pub(crate) short_overlaps: Vec<(Id, String)>,
    /// What the layout only assumes, and where a train may not stop. These change no property.
    pub(crate) doubts: Vec<(Code, Id)>,
}

impl Excuses {
    pub fn new(diagnostics: &[Diagnostic]) -> Self {
        let mut excuses = Self::default();
        for diagnostic in diagnostics.iter().filter(|diagnostic| !diagnostic.is_from_import) {
            let Some(element) = diagnostic.element.clone() else { continue };
            let (code, message) = (diagnostic.code, diagnostic.message.clone());
            if code == Code::FlankUnprotected
                && let Some(leg) = diagnostic.key.as_ref().and_then(|key| key.leg)
            {
                excuses.open_flanks.insert((element, leg));
            } else if [Code::ApproachNeededClear, Code::RouteWithoutSection].contains(&code) {
                excuses.unworkable.entry(element).or_default().push((code, message));
            } else if code == Code::OverlapShort {
                excuses.short_overlaps.push((element, message));
            } else if DOUBTS.iter().any(|doubt| doubt.0 == code) {
                excuses.doubts.push((code, element));
            }
        }
        excuses
    }

    /// Whether vehicles may come in from an open end toward this leg.
    pub fn is_open(&self, leg: &Leg) -> bool {
        self.open_flanks.contains(&(leg.junction.clone(), leg.port))
    }

    pub(crate) fn has(&self, signal: &Id, code: Code) -> bool {
        self.unworkable
            .get(signal)
            .is_some_and(|warnings| warnings.iter().any(|warning| warning.0 == code))
    }
}
