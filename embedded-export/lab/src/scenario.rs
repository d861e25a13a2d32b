//! Turns the prover's counterexample into a scenario that plays in the lab.
//!
//! The prover knows trains only by their sections, and has no clock. So `staging` acts the events
//! out in a lab, `trimming` drops what is not needed, and `story` tells what is left. A route that
//! does not work breaks no rule, so `letdown` ends its script with an outcome that does not come.

mod account;
mod letdown;
mod staging;
mod story;
mod trimming;

use pointwork_layout::Project;
use pointwork_layout::lab::Script;
use pointwork_prover::rails::Rails;
use pointwork_prover::{Event, Place, Property};

use crate::{LabStation, Rule, replay};
use staging::{Stage, Style};

/// A violation, as something to watch.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub script: Script,
    /// The run in plain sentences, in order. Whoever shows them numbers them.
    pub story: Vec<String>,
    /// What a replay of the script in the lab finds. There is nothing if the lab does not show the
    /// violation, which stands all the same.
    pub findings: Vec<String>,
    /// Whether the monitor trips. A route that does not work fails only by the script's outcome.
    pub trips_monitor: bool,
}

/// The run that the prover has found, and the property that it breaks.
#[derive(Clone, Copy)]
pub(crate) struct Breach<'a> {
    pub project: &'a Project,
    pub rails: &'a Rails,
    pub cycles: &'a [Vec<Event>],
    pub property: &'a Property,
}

impl Scenario {
    pub(crate) fn in_lab(station: &LabStation, breach: Breach<'_>) -> Self {
        let mut script = match &breach.property.place {
            Place::Route(route) => {
                letdown::script(Stage::play(station, breach, Style::EXACT), route)
            }
            Place::Section(_) | Place::Element(_) => tripping_script(station, breach),
        };
        script.name = breach.title();
        let replay = replay(station, &script);
        let (findings, trips_monitor) =
            (Vec::from_iter(replay.findings()), !replay.violations.is_empty());
        let story = if findings.is_empty() {
            account::tell(
                breach,
                "The lab's run of this does not trip its monitor. The violation stands.",
            )
        } else {
            let last_words = breach.property.message.iter().filter(|_| !trips_monitor);
            story::tell(station, &script).into_iter().chain(last_words.cloned()).collect()
        };
        Self { script, story, findings, trips_monitor }
    }

    /// For a station that the lab cannot run. The script has no steps.
    pub(crate) fn without_lab(breach: Breach<'_>, cause: &str) -> Self {
        let mut script = Script::default();
        script.name = breach.title();
        let story = account::tell(
            breach,
            &format!("The lab cannot play this: {}.", cause.trim_end_matches('.')),
        );
        Self { script, story, findings: Vec::new(), trips_monitor: false }
    }
}

impl Breach<'_> {
    fn title(self) -> String {
        format!("Violation of {} at {}", self.property.name, self.property.subject)
    }
}

/// The script of the first style that trips the monitor, or else of the most exact one. It records
/// no outcome, so it passes once the fault is mended.
fn tripping_script(station: &LabStation, breach: Breach<'_>) -> Script {
    let mut last = Script::default();
    for style in Style::ALL {
        match Stage::play(station, breach, style).finish() {
            // No train of the prover's does this, so the lab's run has strayed from the events.
            (_, Some(violation)) if violation.rule == Rule::BeyondSupervisedLocation => {}
            (script, Some(violation)) => {
                return station.follow(trimming::trim(station, script, &violation));
            }
            (script, None) => last = script,
        }
    }
    last
}
