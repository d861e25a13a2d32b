//! One straight track as a scenario, as a route, and as an image.

use pointwork_builder::{PrivateKey, export};
use pointwork_compiler::{NamedCurve, Profile, compile};
use pointwork_image::{Content, Payload, Trust, verify};
use pointwork_layout::{Project, Scenario};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

/// The bound that `docs/braking.md` states, in metres. A millisecond on T_be, T_bs and T_indication
/// (0.8) is 0.125 m at 160 km/h, and a millionth of m/s² is below 0.025 m on these curves.
const ROUNDING: f64 = 0.15;
const SPEEDS: [f64; 5] = [10.0, 40.0, 80.0, 120.0, 160.0];

#[derive(Clone, Debug)]
struct Case {
    is_lambda: bool,
    /// The lambda percentage, or for a gamma train the deceleration in hundredths of m/s².
    brake: u32,
    length: u32,
    /// The gradient of each kilometre, in per mille.
    gradients: Vec<i32>,
}

fn cases() -> impl Strategy<Value = Case> {
    (any::<bool>(), 80..200u32, 50..900u32, vec(-10..20, 12)).prop_map(
        |(is_lambda, brake, length, gradients)| Case { is_lambda, brake, length, gradients },
    )
}

impl Case {
    fn train(&self) -> Value {
        let mut train = json!({"id": "t", "model": "lambda", "brake_position": "passenger_P", "length_m": self.length,
            "v_max_kmh": 160, "t_traction_cut_off_s": 1.5, "service_brake_command": true});
        let brake = f64::from(self.brake) / 100.0;
        let brake_fields = if self.is_lambda {
            json!({"lambda": self.brake})
        } else {
            json!({"model": "gamma", "a_brake_emergency": [[0, brake], [70.5, brake * 0.83]], "kdry_rst": [[0, 0.877]],
                "kwet_rst": [[0, 0.931], [110, 0.9]], "a_brake_service": [[0, brake * 0.7]], "t_brake_emergency_s": 3, "t_brake_service_s": 4})
        };
        train.as_object_mut().unwrap().extend(brake_fields.as_object().unwrap().clone());
        train
    }

    fn exact(&self) -> Vec<NamedCurve> {
        let gradients = Vec::from_iter(
            self.gradients.iter().zip(0..).map(|(gradient, km)| json!([km * 1000, gradient])),
        );
        let scenario = json!({"train": self.train(), "track": {"gradients": gradients}, "target": {"type": "eoa_svl", "location_m": 12_000}});
        let profile =
            Profile::of_scenario(&Scenario::from_json(&scenario.to_string()).unwrap().0).unwrap();
        profile.named_curves(profile.targets[0], &SPEEDS).unwrap()
    }

    fn project(&self) -> Project {
        let range = |(gradient, km): (&i32, i64)| json!({"id": format!("g{km}"), "track": "t", "from_mm": km * 1_000_000, "to_mm": (km + 1) * 1_000_000, "kind": {"gradient_per_mille": gradient}});
        let project = json!({"format": "pointwork-project", "version": 1, "settings": {"line_speed_kmh": 160},
            "nodes": [{"id": "w", "kind": "open_end"}, {"id": "e", "kind": "buffer_stop"}],
            "tracks": [{"id": "t", "start": {"node": "w", "port": "a"}, "end": {"node": "e", "port": "a"}, "length_mm": 12_000_000}],
            "objects": [{"id": "A", "track": "t", "offset_mm": 0, "kind": {"signal": {"type": "main", "direction": "forward"}}}],
            "ranges": Vec::from_iter(self.gradients.iter().zip(0..).map(range)), "trains": [self.train()]});
        Project::from_json(&project.to_string()).unwrap()
    }
}

/// For each curve and speed, how much further in rear of the target `a` lies than `b`.
fn leads(a: &[NamedCurve], b: &[NamedCurve]) -> Vec<f64> {
    assert_eq!((a.len(), b.len()), (14, 14));
    a.iter()
        .zip(b)
        .flat_map(|(a, b)| a.rows.iter().zip(&b.rows).map(|(a, b)| a[1] - b[1]))
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), cases: 200, ..Default::default() })]

    #[test]
    fn an_image_gives_the_previews_curves_and_those_are_never_above_the_exact_ones(case in cases()) {
        let (project, key) = (case.project(), PrivateKey::from_seed(&[7; 32]));
        let compilation = compile(&project);
        let preview = compilation.braking[0].profiles[0].as_ref().unwrap();
        let rounded = preview.named_curves(preview.targets[0], &SPEEDS).unwrap();
        for lead in leads(&rounded, &case.exact()) {
            prop_assert!((-1e-6..ROUNDING).contains(&lead), "{lead}");
        }

        let images = export(&project, &compilation, std::slice::from_ref(&key)).unwrap().images;
        let verified = verify(images[1].bytes(), Trust::new(&[key.public().to_bytes()], 1)).unwrap();
        let Content::Onboard(unit) = Payload::read(verified.payload).unwrap().content().unwrap() else { panic!("not on-board") };
        let (flashed, mut buffers) = (unit.profile(0).unwrap(), [preview.buffer(), preview.buffer()]);
        let [ours, theirs] = &mut buffers;
        let (shown, run) = (preview.curves(preview.targets[0], ours).unwrap(), flashed.model.curves((&flashed.targets[0]).into(), theirs).unwrap());
        prop_assert_eq!(shown.ebd.arcs(), run.ebd.arcs());
        prop_assert_eq!(shown.sbd.unwrap().arcs(), run.sbd.unwrap().arcs());
        prop_assert!(run.ebd.arcs().len() <= unit.buffers.arcs.get() as usize);
    }

    #[test]
    fn a_worse_brake_or_gradient_never_raises_a_curve(case in cases(), km in 6..12usize, loss in 1..8u32) {
        let (mut steeper, mut weaker) = (case.clone(), case.clone());
        steeper.gradients[km] -= loss as i32;
        weaker.brake -= loss;
        for worse in [steeper, weaker] {
            prop_assert!(leads(&worse.exact(), &case.exact()).iter().all(|&lead| lead >= -1e-9));
        }
    }
}
