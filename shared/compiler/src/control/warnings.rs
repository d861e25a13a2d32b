//! What a control table lacks. Many routes may share one cause, which is reported once.

use std::collections::BTreeSet;

use pointwork_layout::{Code, Diagnostic, Id, Identified, NodeKind, ObjectKind, Project};

use super::flank::MAX_PIECES;
use super::{ControlContext, Entry, Flank, Guard, Overlap, Overlaps};
use crate::overrun::MAX_OVERLAPS;
use crate::{Route, Site};

/// `routes` are the train routes.
pub(super) fn report(
    context: ControlContext<'_>,
    routes: &[Route],
    entries: &[Entry],
    diagnostics: &mut Vec<Diagnostic>,
) {
    missing_detectors(context, diagnostics);
    let project = context.project;
    let (mut short, mut unprotected, mut contested) =
        (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    for (route, entry) in routes.iter().zip(entries) {
        if entry.is_forbidden {
            continue;
        }
        if let Some((overlaps, overlap)) = entry.overlaps.as_ref().zip(entry.overlap())
            && (overlap.path.length < overlaps.required
                || overlap.obstacle.is_some()
                || overlaps.has_more)
            && short.insert((
                entry.end_signal,
                overlaps.speed,
                overlap.path.length,
                overlap.obstacle.and_then(|site| site.id(project)),
            ))
        {
            diagnostics.extend(overlap_faults(project, &route.end.id, overlaps, overlap));
        }
        let beyond =
            entry.overlaps.iter().flat_map(|all| &all.variants).flat_map(|overlap| &overlap.flanks);
        for flank in entry.flanks.iter().chain(beyond) {
            if !flank.is_protected() && unprotected.insert((flank.node, flank.leg)) {
                diagnostics.push(open_flank(project, route, flank));
            }
        }
        for flank in &entry.flanks {
            for setting in flank.contested.iter().filter(|setting| setting.device.node().is_some())
            {
                if contested.insert(setting.device) {
                    let id = setting.device.id(project);
                    let message = format!(
                        "Points {} are asked for in both positions: {} to protect the flank of route {}, and \
                         the other way by the same route or one that joins it.",
                        project.label(id),
                        setting.state.word(),
                        route.id(),
                    );
                    let hint = "That flank takes its protection from beyond them. A signal or derailer nearer to it would end the contest.";
                    diagnostics.push(
                        Diagnostic::warning(Code::FlankContested, message)
                            .on_blades(setting.device.slip_end())
                            .at(id)
                            .hint(hint),
                    );
                }
            }
        }
    }
}

fn missing_detectors(
    ControlContext { project, network, sections, .. }: ControlContext<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut warn = |id: &Id, message: String| {
        let hint = "Each stretch between signals is assumed to be one section, which no two routes may share. Place detectors.";
        diagnostics
            .push(Diagnostic::warning(Code::DetectorMissing, message).keyed().at(id).hint(hint));
    };
    for (number, signal) in project.objects.iter().enumerate() {
        if network.beyond(number).is_some() && !sections.has_detector(number) {
            let message = format!(
                "Signal {} has no detector, so a section is assumed to end there.",
                signal.label()
            );
            warn(&signal.id, message);
        }
    }
    for section in
        sections.list.iter().filter(|section| section.is_assumed || !section.has_detector)
    {
        for node in section.junctions.iter().filter_map(|id| project.nodes.get(id)) {
            let message = format!(
                "Detectors are missing around {} {}, so the stretch between the signals is assumed to be one section.",
                node.kind.noun(),
                node.label()
            );
            warn(&node.id, message);
        }
    }
}

fn overlap_faults(
    project: &Project,
    signal: &Id,
    overlaps: &Overlaps,
    overlap: &Overlap,
) -> Vec<Diagnostic> {
    let (label, length, mut faults) = (project.label(signal), overlap.path.length, Vec::new());
    let obstacle = match overlap.obstacle {
        Some(Site::Node(node)) => Some(&project.nodes[node]),
        Some(Site::Signal(_) | Site::Bypass(_) | Site::Missing) | None => None,
    };
    let stated = project.objects.get(signal).and_then(|object| match object.kind {
        ObjectKind::Signal(signal) => signal.danger_point,
        ObjectKind::Detector
        | ObjectKind::BaliseGroup(_)
        | ObjectKind::Derailer(_)
        | ObjectKind::ReferencePoint(_) => None,
    });
    if let Some((stated, stop)) =
        stated.zip(obstacle.filter(|node| node.kind == NodeKind::BufferStop))
    {
        let message = format!(
            "The danger point of signal {label} is {stated} beyond it, but buffer stop {} is only {length}.",
            stop.label()
        );
        faults.push(Diagnostic::error(Code::InvalidValue, message));
    }
    if length < overlaps.required {
        let end = obstacle.map(|node| format!(", up to {} {}", node.kind.noun(), node.label()));
        let end = overlap.closure.map(|closure| format!(", as {}", closure.cause(project))).or(end);
        let satisfied =
            overlaps.by_speed(&project.settings).take_while(|&(_, needed)| needed <= length);
        let allowed = match satisfied.last() {
            Some((speed, _)) => format!("It would allow {speed}"),
            None => "It is too short for any speed in the rules".into(),
        };
        let message = format!(
            "The overlap beyond signal {label} is {length}{}, and {} needs {}. {allowed}.",
            end.unwrap_or_default(),
            overlaps.speed,
            overlaps.required,
        );
        let hint =
            "Lower the speed on the approach, move the signal back, or choose another overlap.";
        let warning = Diagnostic::warning(Code::OverlapShort, message)
            .involving(obstacle.map(|node| &node.id));
        let warning = warning.fact("length_m", length).fact("required_m", overlaps.required);
        faults.push(warning.fact("speed_kmh", overlaps.speed).hint(hint));
    }
    if overlaps.has_more {
        let message = format!(
            "Signal {label} has more than {MAX_OVERLAPS} overlaps. The others are not listed, and cannot be chosen."
        );
        faults.push(Diagnostic::warning(Code::TooManyOverlaps, message).keyed());
    }
    faults.into_iter().map(|fault| fault.at(signal)).collect()
}

fn open_flank(project: &Project, route: &Route, flank: &Flank) -> Diagnostic {
    let junction = &project.nodes[flank.node];
    let open_end = flank.guards.iter().find_map(|&(guard, _)| match guard {
        Guard::OpenEnd(node) => Some(&project.nodes[node]),
        Guard::Set(_) | Guard::BufferStop(_) | Guard::Unknown => None,
    });
    let gap = open_end.map(|node| format!("Vehicles can come in from {}", node.label()));
    let message = format!(
        "The flank of route {} is unprotected at leg {} of {} {}. {}.",
        route.id(),
        flank.leg,
        junction.kind.noun(),
        junction.label(),
        gap.unwrap_or_else(|| format!(
            "The track is broken, or has no protection within {MAX_PIECES} pieces"
        )),
    );
    let hint = "Add a signal, a derailer or trap points on that leg.";
    let warning = Diagnostic::warning(Code::FlankUnprotected, message).on_leg(flank.leg);
    warning.involving(open_end.map(|node| &node.id)).at(&junction.id).hint(hint)
}
