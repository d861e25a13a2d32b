//! The second channel numbers routes by listing and sorting them, and the compiler by counting.
//! They must agree on any layout.

#[path = "../../../shared/compiler/tests/support/mod.rs"]
mod support;

use pointwork_builder::Release;
use pointwork_compiler::compile;
use pointwork_layout::{ObjectKind, Project, SignalKind, Train, Unit, UnitKind};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn equipped(mut project: Project, shunting: u8) -> Project {
    let objects = project.objects.iter().cloned().enumerate().map(|(at, mut object)| {
        if let ObjectKind::Signal(signal) = &mut object.kind
            && shunting >> at & 1 == 1
        {
            signal.kind = SignalKind::Shunting;
        }
        object
    });
    project.objects = objects.collect();
    let train = Train::from_json(include_str!("../../../examples/trains/freight.json"));
    project.trains = train.into_iter().collect();
    project.units = [UnitKind::Rbc, UnitKind::Atc, UnitKind::Ctc, UnitKind::RemoteStation]
        .map(|kind| Unit::new(kind.noun(), kind, None))
        .into();
    project
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), cases: 300, ..Default::default() })]

    #[test]
    fn the_second_channel_accepts_every_image(project in support::tangles(), shunting in any::<(u8, u8)>()) {
        let project = equipped(project, shunting.0 & shunting.1);
        let compilation = compile(&project);
        prop_assume!(compilation.errors().next().is_none());
        let release = Release::build(&project, &compilation).unwrap();
        prop_assert_eq!(release.images.len(), 6);
        for image in release.images.iter().chain([&release.manifest]) {
            let verdict = pointwork_checker::check_payload(image.container().payload);
            prop_assert_eq!(verdict.map_err(|objection| objection.to_string()), Ok(()), "{}", image.name());
        }
    }
}
