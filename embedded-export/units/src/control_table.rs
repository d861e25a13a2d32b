//! An image's control table, with the ids and names of what it lists.

use pointwork_image::records::{Device, Slice};
use pointwork_image::{ControlTable, DeviceKind, Payload};
use pointwork_vital::index::{DeviceIndex, RouteIndex, SectionIndex};
use pointwork_vital::route_name;

use crate::Subject;

/// A control table with the texts of its image.
#[derive(Clone, Copy, Debug)]
pub struct NamedControlTable<'a> {
    pub payload: Payload<'a>,
    pub table: ControlTable<'a>,
}

impl<'a> NamedControlTable<'a> {
    pub fn text(&self, slice: Slice) -> &'a str {
        self.payload.text(slice).unwrap_or_default()
    }

    pub fn sections(&self) -> impl Iterator<Item = (SectionIndex, Subject<'a>)> {
        numbered(self.table.sections.iter().map(|section| Subject::Section(self.text(section.id))))
    }

    pub fn devices(&self) -> impl Iterator<Item = (DeviceIndex, Subject<'a>)> {
        let devices = self.table.devices.iter();
        numbered(devices.map(|device| Subject::Device(self.text(device.id), slip_end(device))))
    }

    /// The route of each entry: first the train routes, and then the shunting routes.
    pub fn routes(&self) -> impl Iterator<Item = (RouteIndex, Subject<'a>)> {
        let id_of =
            |number| self.payload.endpoint(number).map_or("", |endpoint| self.text(endpoint.id));
        let train =
            self.payload.routes.iter().map(move |route| (id_of(route.end.get()), route.index));
        let shunting =
            self.table.shunting_routes.iter().map(|route| (self.text(route.end), route.index));
        numbered(train.chain(shunting).zip(self.table.entries).map(|((end, index), entry)| {
            let start = self.text(self.table.devices[entry.signal_index().get()].id);
            Subject::Route { start, end, index: index.get() }
        }))
    }

    pub fn start_signal(&self, route: RouteIndex) -> DeviceIndex {
        self.table.entries[route.get()].signal_index()
    }

    pub fn section_name(&self, section: SectionIndex) -> &'a str {
        self.table.sections.get(section.get()).map_or("?", |record| self.text(record.name))
    }

    pub fn device_name(&self, device: DeviceIndex) -> String {
        let Some(record) = self.table.devices.get(device.get()) else { return "?".into() };
        let end = slip_end(record).map(|end| format!(".{end}")).unwrap_or_default();
        format!("{}{end}", self.text(record.name))
    }

    pub fn route_name(&self, route: RouteIndex) -> String {
        let (end, index) = match route.get().checked_sub(self.payload.routes.len()) {
            None => {
                let record = &self.payload.routes[route.get()];
                let end = self.payload.endpoint(record.end.get());
                (end.map_or("", |end| self.text(end.name)), record.index.get())
            }
            Some(place) => {
                let Some(record) = self.table.shunting_routes.get(place) else { return "?".into() };
                (self.name_of_end(self.text(record.end)), record.index.get())
            }
        };
        route_name(self.device_name(self.start_signal(route)), end, index).to_string()
    }

    /// The name of a shunting route's end, or its id if the image has no name for it.
    fn name_of_end(&self, end_id: &'a str) -> &'a str {
        let endpoints = self.payload.endpoints.iter().map(|endpoint| (endpoint.id, endpoint.name));
        let mut named =
            endpoints.chain(self.table.devices.iter().map(|device| (device.id, device.name)));
        named.find(|&(id, _)| self.text(id) == end_id).map_or(end_id, |(_, name)| self.text(name))
    }
}

/// Pairs each item with its position, as an index of the type that the caller asks for.
fn numbered<I: From<usize>, T>(items: impl Iterator<Item = T>) -> impl Iterator<Item = (I, T)> {
    items.enumerate().map(|(position, item)| (position.into(), item))
}

fn slip_end(device: &Device) -> Option<char> {
    device.kind().ok().and_then(DeviceKind::slip_end)
}
