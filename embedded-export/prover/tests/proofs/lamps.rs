//! A clear aspect is proved against the signal that the rails really lead to.

use pointwork_layout::{ObjectKind, SignalKind};
use pointwork_prover::{Proof, PropertyKind, Verdict};
use pointwork_test_projects::layout;
use pointwork_vital::logic::Role;

use crate::support::{Station, violations};

/// The distant signal v stands before facing points, which lead to B or to C.
fn forking() -> Station {
    let mut project = layout(
        "T1 W P1.toe 5000: A> 2000, D1 2000, v> 4000, D2 4500
         T2 P1.left E1 3000: D3 100, B> 1000, D4 1000, D5 1300
         T3 P1.right E2 3000: D6 100, C> 1000, D7 1000, D8 1300",
    );
    let objects = project.objects.iter().cloned().map(|mut object| {
        if let ("v", ObjectKind::Signal(signal)) = (&*object.id, &mut object.kind) {
            signal.kind = SignalKind::Distant;
        }
        object
    });
    project.objects = objects.collect();
    Station::new(project)
}

fn subjects(proof: &Proof, result: Verdict) -> Vec<&str> {
    let of_lamps = proof.properties.iter().filter(|found| found.name == PropertyKind::SafeClear);
    of_lamps.filter(|found| found.result == result).map(|found| &*found.subject).collect()
}

#[test]
fn the_clear_aspects_of_main_and_distant_signals_are_proved() {
    let proof = forking().prove();
    assert_eq!(proof.result, Verdict::Proved);
    assert_eq!(subjects(&proof, Verdict::Proved), ["A", "B", "C", "v"]);
}

#[test]
fn a_clear_aspect_that_lacks_a_condition_is_caught() {
    for (read, equation) in [
        (Role::ShowsProceed, Role::ShowsClear),
        (Role::Open, Role::ShowsClear),
        (Role::ShowsProceed, Role::DistantShowsClear),
        (Role::Secured, Role::DistantShowsClear),
    ] {
        let proof = forking().with(read, equation, true).prove();
        let signal = if equation == Role::ShowsClear { "A" } else { "v" };
        assert_eq!(subjects(&proof, Verdict::Violated), [signal], "{read:?} in {equation:?}");
    }
    // The detection alone is a cycle late.
    let proof = forking().with(Role::Driven, Role::ShowsProceed, true).prove();
    assert_ne!(subjects(&proof, Verdict::Violated), [""; 0]);
}

#[test]
fn a_caution_lamp_that_is_lit_at_stop_is_caught() {
    let proof = forking().with(Role::Driven, Role::ShowsCaution, true).prove();
    assert_eq!(
        violations(&proof),
        ["A", "B", "C"].map(|signal| (PropertyKind::SafeProceed, signal))
    );
}
