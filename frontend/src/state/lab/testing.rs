//! Scenarios and tests.

use leptos::prelude::*;
use pointwork_editor::adding::add_scenario;
use pointwork_editor::lab::{Answer, Panel, Request, Test};
use pointwork_layout::Project;
use pointwork_layout::lab::Script;

use crate::browser::random_bytes;
use crate::state::App;
use crate::worker::LAB;

impl App {
    pub fn keep_scenario(self, script: Script) {
        self.change(|change| add_scenario(change, script));
    }

    /// Runs a test beside the run, on the project as it is now.
    pub fn test_in_lab(self, activity: &str, test: Test) {
        let project = self.with_project(Project::clone);
        let request = match random_bytes() {
            Ok(seed) => Request::Test(project.clone().into(), test, seed),
            Err(cause) => return self.notices.fail(cause),
        };
        self.lab.last_test.set(None);
        self.lab.open_panel(Panel::Tests);
        self.run_job(activity.into(), LAB, request, move |answer| {
            if let Answer::Tested(tested) = answer {
                self.lab.last_test.set(Some((*tested, project.clone())));
            }
            Ok(())
        });
    }
}
