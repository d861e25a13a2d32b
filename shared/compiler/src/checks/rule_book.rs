//! The rule book, and what nodes and signals state for it.

use pointwork_layout::{
    Code, Diagnostic, Identified, Length, Node, NodeKind, ObjectKind, Port, Project, Rules,
    SignalKind, Speed, capitalised,
};

pub fn check(project: &Project, diagnostics: &mut Vec<Diagnostic>) {
    let rules = &project.settings.rules;
    diagnostics
        .extend(rules.fault().map(|fault| invalid(format!("The rule book is unusable: {fault}."))));
    for node in &project.nodes {
        let faults = fouling_point_fault(node).into_iter().chain(turnout_fault(node, rules));
        let found = faults.chain(contradictions_of_type(node, rules));
        diagnostics.extend(found.map(|diagnostic| diagnostic.at(&node.id)));
    }
    for object in &project.objects {
        if let ObjectKind::Signal(signal) = object.kind
            && signal.calls_on
            && signal.kind != SignalKind::Shunting
        {
            let (noun, label) = (capitalised(signal.kind.noun()), object.label());
            let message = format!("{noun} {label} calls on, which only a shunting signal can do.");
            let hint = "Put a shunting signal at the same place, and let that one call on.";
            diagnostics.push(invalid(message).at(&object.id).hint(hint));
        }
        if let ObjectKind::Signal(signal) = object.kind
            && let Some(speed) = signal.overlap_choice.filter(|&speed| speed <= Speed::ZERO)
        {
            let message = format!("Signal {} offers overlaps from {speed}.", object.label());
            diagnostics.push(invalid(message).at(&object.id).hint("Enter a speed above 0 km/h."));
        }
    }
}

fn invalid(message: String) -> Diagnostic {
    Diagnostic::error(Code::InvalidValue, message)
}

fn subject(node: &Node) -> String {
    format!("{} {}", node.kind.noun(), node.label())
}

fn fouling_point_fault(node: &Node) -> Option<Diagnostic> {
    let stated = [node.fouling_point, node.fouling_point_a];
    let nearest = stated.into_iter().flatten().min()?;
    let problem = if !node.kind.is_junction() {
        "is stated, but only points, crossings and slips have one".into()
    } else if node.fouling_point_a.is_some() && !node.kind.ports().contains(&Port::ALeft) {
        "is stated for end a, which only crossings and slips have".into()
    } else if nearest <= Length::ZERO {
        format!("is at {nearest}; it must be above zero")
    } else {
        return None;
    };
    Some(invalid(format!("A fouling point of {} {problem}.", subject(node))))
}

fn turnout_fault(node: &Node, rules: &Rules) -> Option<Diagnostic> {
    if node.turnout_type.is_empty() || node.turnout(rules).is_some() {
        return None;
    }
    let start = format!("The turnout type “{}” of {}", node.turnout_type, subject(node));
    Some(if matches!(node.kind, NodeKind::Points(_)) {
        invalid(format!("{start} is not in the rule book."))
            .hint("Choose one of the rule book's types, or add this one to it.")
    } else {
        invalid(format!("{start} is stated, but only points have one."))
    })
}

/// What points state, where that is less safe than their type allows.
fn contradictions_of_type(node: &Node, rules: &Rules) -> Vec<Diagnostic> {
    let (NodeKind::Points(points), Some(turnout)) = (node.kind, node.turnout(rules)) else {
        return Vec::new();
    };
    // If it is not known which leg diverges, the speeds are wrong only if both are too high.
    let speed = match points.diverging {
        Some(side) => points.speed(side),
        None => points.left_speed.min(points.right_speed),
    };
    let warning = |stated: String, of_type: String| {
        let message = format!(
            "{} have {stated}, but their type {} has {of_type}.",
            capitalised(&subject(node)),
            turnout.name
        );
        Diagnostic::warning(Code::TurnoutContradicted, message)
            .hint("Correct the figure or the type.")
    };
    let too_fast = speed.filter(|&speed| speed > turnout.speed).map(|speed| {
        warning(format!("a diverging speed of {speed}"), turnout.speed.to_string())
            .fact("speed_kmh", speed)
            .fact("type_kmh", turnout.speed)
    });
    // The type's figure has been rounded up to a whole metre.
    let of_type = turnout.fouling_point(&rules.fouling);
    let is_too_near = |&stated: &Length| stated + Length::from_whole_metres(1) < of_type;
    let too_near = node.fouling_point.filter(is_too_near).map(|stated| {
        warning(format!("their fouling point at {stated}"), format!("it at {of_type}"))
            .fact("fouling_point_m", stated)
            .fact("type_m", of_type)
    });
    too_fast.into_iter().chain(too_near).collect()
}
