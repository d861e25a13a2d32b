//! Gives a layout what its few lines of text cannot say.

use pointwork_layout::{
    Edit, Gradient, Length, NodeKind, ObjectKind, Points, Project, Range, RangeKind, Signal, Speed,
    SpeedLimit, Train,
};

pub fn metres(metres: i32) -> Length {
    Length::from_whole_metres(metres)
}

pub fn edit_points(project: &mut Project, id: &str, edit: impl FnOnce(&mut Points)) {
    let mut node = project.nodes.get(id).unwrap().clone();
    let NodeKind::Points(points) = &mut node.kind else { panic!("{id} is no points") };
    edit(points);
    project.apply(Edit::Replace(node.into()));
}

pub fn edit_signal(project: &mut Project, id: &str, edit: impl FnOnce(&mut Signal)) {
    let mut object = project.objects.get(id).unwrap().clone();
    let ObjectKind::Signal(signal) = &mut object.kind else { panic!("{id} is no signal") };
    edit(signal);
    project.apply(Edit::Replace(object.into()));
}

pub fn close(project: &mut Project, id: &str) {
    let mut track = project.tracks.get(id).unwrap().clone();
    track.out_of_use = true;
    project.apply(Edit::Replace(track.into()));
}

pub fn add_range(project: &mut Project, track: &str, [from, to]: [i32; 2], kind: RangeKind) {
    let id = format!("R{}", project.ranges.len());
    project.apply(Edit::Insert(Range::new(id, track, metres(from)..metres(to), kind).into()));
}

pub fn line_speed(kmh: i32) -> RangeKind {
    RangeKind::Speed(SpeedLimit::new(Speed::whole(kmh), None))
}

pub fn restriction(kmh: i32) -> RangeKind {
    RangeKind::SpeedRestriction(SpeedLimit::new(Speed::whole(kmh), None))
}

pub fn rise(per_mille: i32) -> RangeKind {
    RangeKind::Gradient(Gradient::whole(per_mille))
}

pub fn example_train(name: &str) -> Train {
    let text = std::fs::read_to_string(format!("../../examples/trains/{name}.json")).unwrap();
    Train::from_json(&text).unwrap()
}
