//! The lab's states on the plan.

use pointwork_drawing::Overlay;
use pointwork_editor::lab::{Aspect, MenuItem, MenuSubject, TurnResult};

use crate::state::App;

fn overlay(app: App, draw: impl FnOnce(&TurnResult, &mut Overlay<'_>)) -> String {
    let (station, frame) = (app.lab.shown_station(), app.plan.frame());
    let Some(station) = &*station else { return String::new() };
    let mut overlay = Overlay::new(&station.scene, &station.project, &frame);
    draw(&app.lab.turn_result(), &mut overlay);
    overlay.into_markup()
}

pub fn under(app: App) -> String {
    overlay(app, |TurnResult { snapshot, menu, view_options, why, .. }, overlay| {
        for train in &snapshot.trains {
            overlay.stretches("train", train.stretches.iter().copied());
        }
        overlay.stretches("local-area", snapshot.works.local_track.iter().copied());
        overlay.stretches("blocked-track", snapshot.works.blocked_track.iter().copied());
        let lost = snapshot.machines.iter().filter(|drive| drive.lie.is_none());
        overlay.elements("indicated", lost.map(|drive| &drive.machine.id));
        overlay.named_stretches("concerned halo", &why.concerned.stretches);
        overlay.elements("concerned", &why.concerned.elements);
        if let Some(menu) = menu {
            overlay.stretches("selected halo", menu.stretches.iter().copied());
            overlay.elements("hovered", menu.items.iter().filter_map(MenuItem::end));
        }
        if let Some(MenuSubject::Element(id)) = &view_options.subject {
            overlay.elements("selected", [id]);
        }
    })
}

pub fn over(app: App) -> String {
    overlay(app, |TurnResult { snapshot, why, .. }, overlay| {
        let routes =
            |is_setting| snapshot.routes.iter().filter(move |route| route.is_setting == is_setting);
        overlay
            .stretches("overlap", snapshot.routes.iter().flat_map(|route| route.overlap.clone()));
        overlay.stretches("route path dashed", routes(true).flat_map(|route| route.path.clone()));
        overlay.stretches("route path", routes(false).flat_map(|route| route.path.clone()));
        for (class, is_unknown) in [("occupied", false), ("unknown", true)] {
            let sections =
                snapshot.sections.iter().filter(|section| section.is_unknown == is_unknown);
            overlay.stretches(class, sections.flat_map(|section| section.stretches.clone()));
        }
        overlay.stretches(
            "route passing path",
            app.lab.hovered_item().iter().flat_map(|item| item.path.clone()),
        );
        overlay.blades(snapshot.machines.iter().filter_map(|drive| drive.leg));
        let at_caution =
            |id: &str| snapshot.lamps.iter().any(|lamp| &*lamp.id == id && !lamp.is_clear);
        overlay.lamps(snapshot.lamps.iter().filter(|lamp| lamp.is_distant).map(|lamp| {
            let (class, letter) =
                if lamp.is_clear { ("lamp at-clear", "✓") } else { ("lamp at-caution", "!") };
            (&lamp.id, class, letter)
        }));
        overlay.lamps(snapshot.signals.iter().map(|signal| {
            let (class, letter) = match signal.aspect {
                Aspect::Stop => ("lamp at-stop", ""),
                Aspect::Proceed if at_caution(&signal.id) => ("lamp at-proceed at-caution", "!"),
                Aspect::Proceed => ("lamp at-proceed", "✓"),
                Aspect::MarkerLight => ("lamp", "○"),
                Aspect::Dark => ("lamp dark", "×"),
                Aspect::Unknown => ("lamp not-known", "?"),
            };
            (&signal.id, class, letter)
        }));
        overlay.indications(snapshot.lamps.iter().map(|lamp| (&lamp.id, &*lamp.indications)));
        overlay.signs("blocked", "B", 7.0, &snapshot.works.blocked_elements, &[]);
        overlay.signs("cause", "!", 7.0, &why.concerned.elements, &why.concerned.spots);
        for train in &snapshot.trains {
            if let Some((track, at)) = train.front {
                overlay.badge(track, at, &train.number.to_string());
            }
        }
    })
}
