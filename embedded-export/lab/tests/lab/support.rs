use pointwork_lab::commission::{Case, Verdict, commission};
use pointwork_lab::view::{Aspect, CabView, LabSnapshot, Viewpoint};
use pointwork_lab::{Lab, LabStation, STEP_MS};
use pointwork_layout::lab::{Action, Control, Fault, Lie, Machine, Order, Placing, Voting};
use pointwork_layout::{Project, RouteKey};

pub fn read(path: &str) -> Project {
    pointwork_formats::read_project(&std::fs::read(path).unwrap(), path).unwrap()
}

pub fn example(name: &str) -> Project {
    read(&format!("{}/../../examples/{name}.json", env!("CARGO_MANIFEST_DIR")))
}

/// One of the small layouts under `tests/cases`.
pub fn sample(name: &str) -> Project {
    read(&format!("{}/tests/cases/{name}.json", env!("CARGO_MANIFEST_DIR")))
}

/// Commissions a project, requires that no test fails, and gives the tests that were skipped.
#[track_caller]
pub fn skipped_tests(project: Project) -> Vec<String> {
    let name = project.name.clone();
    let (mut failed, mut skipped) = (Vec::new(), Vec::new());
    for Case { subject, test, verdict } in commission(&station_of(project), &drop) {
        match verdict {
            Verdict::Passed => {}
            Verdict::Failed(cause) => failed.push(format!("{subject}: {test}: {cause}")),
            Verdict::Skipped(cause) => skipped.push(format!("{subject}: {test}: {cause}")),
        }
    }
    assert_eq!(failed, [""; 0], "{name}");
    skipped
}

pub fn station_of(project: Project) -> LabStation {
    LabStation::new(project, &[7; 32]).unwrap()
}

pub fn machine(id: &str) -> Machine {
    Machine { id: id.into(), blades: None }
}

/// A lab whose links are up.
pub struct Run {
    pub lab: Lab<'static>,
    station: &'static LabStation,
}

impl Run {
    /// A run on the passing loop.
    pub fn new() -> Self {
        Self::of(example("passing-loop"), Voting::TwoOfTwo)
    }

    pub fn of(project: Project, voting: Voting) -> Self {
        Self::on(station_of(project), voting)
    }

    pub fn on(station: LabStation, voting: Voting) -> Self {
        let station = Box::leak(station.into());
        let mut run = Self { lab: Lab::new(station, voting), station };
        run.wait(5);
        run
    }

    pub fn wait(&mut self, seconds: u32) -> &mut Self {
        for _ in 0..seconds * 1000 / STEP_MS {
            self.lab.step();
        }
        self
    }

    #[track_caller]
    pub fn until(&mut self, has_come: impl Fn(&Self) -> bool) -> &mut Self {
        for _ in 0..900 {
            if has_come(self) {
                return self;
            }
            self.wait(1);
        }
        panic!("it never came: {:#?}\n{}", self.at_station().trains, self.log());
    }

    #[track_caller]
    pub fn act(&mut self, action: Action) -> &mut Self {
        self.lab.act(action).unwrap();
        self.wait(1)
    }

    /// Gives an order at the centre, and confirms it.
    pub fn order(&mut self, order: Order) -> &mut Self {
        self.lab.act(Action::Centre(order)).unwrap();
        self.act(Action::Confirm)
    }

    pub fn key(&self, id: &str) -> RouteKey {
        self.station.compilation.all_routes().find(|route| route.id() == id).unwrap().key()
    }

    /// Sets a route, and waits for its points.
    pub fn set(&mut self, route: &str) -> &mut Self {
        self.order(Order::Set(self.key(route))).wait(5)
    }

    pub fn cancel(&mut self, signal: &str) -> &mut Self {
        self.order(Order::Cancel(signal.into()))
    }

    pub fn throw(&mut self, points: &str, lie: Lie) -> &mut Self {
        self.order(Order::Throw(machine(points), lie)).wait(5)
    }

    pub fn fail(&mut self, fault: Fault) -> &mut Self {
        self.act(Action::Break(fault))
    }

    pub fn repair(&mut self, fault: Fault) -> &mut Self {
        self.act(Action::Repair(fault))
    }

    /// Puts a passenger train down at a signal.
    #[track_caller]
    pub fn place(&mut self, number: u32, signal: &str, control: Control) -> &mut Self {
        let (train, signal) = ("passenger".into(), signal.into());
        self.act(Action::Place(Placing { number, train, signal, control, length_m: None }))
    }

    pub fn at_station(&self) -> LabSnapshot {
        self.lab.snapshot(Viewpoint::Station)
    }

    pub fn at_centre(&self) -> LabSnapshot {
        self.lab.snapshot(Viewpoint::Centre)
    }

    pub fn aspect(&self, signal: &str) -> Aspect {
        self.at_station().signals.iter().find(|view| &*view.id == signal).unwrap().aspect
    }

    pub fn lie(&self, points: &str) -> Option<Lie> {
        self.at_station().machines.iter().find(|view| view.machine == machine(points)).unwrap().lie
    }

    /// The routes that are held, each with its state.
    pub fn routes(&self) -> Vec<String> {
        self.at_station()
            .routes
            .iter()
            .map(|route| format!("{} {}", route.name, route.state))
            .collect()
    }

    #[track_caller]
    pub fn cab(&self, number: u32) -> CabView {
        self.at_station().trains.into_iter().find(|cab| cab.number == number).unwrap()
    }

    /// Waits until the train has moved and is at rest again.
    pub fn run_out(&mut self, train: u32) -> CabView {
        self.until(|run| run.cab(train).speed > 0.0).until(|run| run.cab(train).speed == 0.0);
        self.cab(train)
    }

    pub fn log(&self) -> String {
        self.lab.log().rows.iter().rev().map(|row| row.cells[1..].join(": ") + "\n").collect()
    }

    #[track_caller]
    pub fn assert_logged(&self, words: &str) {
        assert!(self.log().contains(words), "{words}\nis not in\n{}", self.log());
    }

    /// A cell of the table of units and links.
    pub fn counter(&self, receiver: &str, link: &str, column: &str) -> String {
        let sheet = self.lab.counters();
        let row = sheet.rows.iter().find(|row| row.cells[0] == receiver && row.cells[2] == link);
        let column = sheet.columns.iter().position(|candidate| candidate.title == column);
        row.unwrap().cells[column.unwrap()].clone()
    }

    #[track_caller]
    pub fn assert_safe(&self) {
        assert_eq!(self.lab.violations(), []);
    }
}
