//! The interlocking of another release, wired to this station's trackside by ids.

use pointwork_builder::{ExportError, Image, PrivateKey, SignError, manifest_for};
use pointwork_image::{Content, DeviceKind, Payload, Trust};
use pointwork_layout::lab::Machine;
use pointwork_layout::{Id, RouteKey};
use pointwork_units::{Flash, Request};
use pointwork_vital::index::{DeviceIndex, SectionIndex};
use pointwork_vital::interlocking::{Command, Drive, State};
use thiserror::Error;

use crate::LabStation;

#[derive(Debug, Error)]
pub enum GuestError {
    #[error("the image is not an interlocking's, or cannot be read")]
    NoInterlocking,
    #[error("the interlocking's image has no control table")]
    NoControlTable,
    #[error(transparent)]
    Manifest(#[from] ExportError),
    #[error("the lab cannot add its signature: {0}")]
    Sign(#[from] SignError),
    #[error("the lab's monitor cannot read the rails: {0}")]
    Rails(String),
}

pub struct Guest {
    image: Image,
    manifest: Image,
    /// What each of the image's sections and devices is wired to, if anything.
    sections: Vec<Option<SectionIndex>>,
    devices: Vec<Option<DeviceIndex>>,
    routes: Vec<RouteKey>,
    /// The ids of the image's endpoints, by their numbers.
    pub endpoints: Vec<Id>,
    /// Whether the image was made for another layout.
    pub is_foreign: bool,
}

impl Guest {
    /// The image's device that is wired to this one of the station.
    pub fn wired_to(&self, device: DeviceIndex) -> Option<DeviceIndex> {
        self.devices.iter().position(|&wired| wired == Some(device)).map(DeviceIndex::new)
    }

    pub fn new(station: &LabStation, image: &Image, key: &PrivateKey) -> Result<Self, GuestError> {
        let Ok((payload, Content::Interlocking(tables))) = Payload::open(image.container().payload)
        else {
            return Err(GuestError::NoInterlocking);
        };
        let table = tables.control.ok_or(GuestError::NoControlTable)?;

        let text = |slice| payload.text(slice).unwrap_or_default();
        let sections = Vec::from_iter(table.sections.iter().map(|section| {
            let id = text(section.id);
            station.find_section(id).ok().filter(|&found| station.section(found).id == id)
        }));
        let devices = Vec::from_iter(table.devices.iter().map(|device| {
            match device.kind().ok()? {
                DeviceKind::Signal => station.find_signal(text(device.id)).ok(),
                kind => station
                    .find_machine(&Machine { id: text(device.id).into(), blades: kind.slip_end() })
                    .ok(),
            }
        }));
        let end_of = |number| payload.endpoint(number).map_or("", |endpoint| text(endpoint.id));
        let train = payload.routes.iter().map(|route| (end_of(route.end.get()), route.positions));
        let shunting = table.shunting_routes.iter().map(|route| (text(route.end), route.positions));
        let routes = train.chain(shunting).zip(table.entries).map(|((end, positions), entry)| {
            let start = text(table.devices[entry.signal_index().get()].id).into();
            RouteKey { start, end: end.into(), positions: text(positions).into() }
        });
        let routes = Vec::from_iter(routes);

        let endpoints = payload.endpoints.iter().map(|endpoint| text(endpoint.id).into()).collect();

        let compilation = &station.compilation;
        let all_sections = (0..compilation.control.sections.len()).map(SectionIndex::new);
        let is_native = *payload.layout_fingerprint == compilation.graph.fingerprint()
            && sections.iter().copied().eq(all_sections.map(Some))
            && devices.iter().copied().eq(station.rails.devices.indexes().map(Some))
            && routes.iter().cloned().eq(compilation.all_routes().map(|route| route.key()));
        let (mut image, mut manifest) =
            (image.clone(), manifest_for(&station.project, compilation, image)?);
        image.sign(key)?;
        manifest.sign(key)?;
        Ok(Self { image, manifest, sections, devices, routes, endpoints, is_foreign: !is_native })
    }

    pub fn flash<'a>(&'a self, trust: Trust<'a>) -> Flash<'a> {
        let (manifest, image) = (self.manifest.bytes(), self.image.bytes());
        Flash { unit_id: self.image.unit_id(), trust, manifest, image }
    }

    /// Puts the trackside's states in the image's order. An input that is wired to nothing reads as
    /// a broken cable does.
    pub fn inputs(
        &self,
        occupied: &[bool],
        detected: &[Option<State>],
    ) -> (Vec<bool>, Vec<Option<State>>) {
        let sections = self.sections.iter().map(|wired| wired.is_none_or(|at| occupied[at.get()]));
        let devices = self.devices.iter().map(|wired| detected[wired.as_ref()?.get()]);
        (sections.collect(), devices.collect())
    }

    /// Puts the image's drives in the order of the trackside's devices.
    pub fn outputs(&self, drives: &[Drive], device_count: usize) -> Vec<Drive> {
        let mut outputs = vec![Drive::default(); device_count];
        for (wired, &drive) in self.devices.iter().zip(drives) {
            if let Some(device) = wired {
                outputs[device.get()] = drive;
            }
        }
        outputs
    }

    pub fn set(&self, key: &RouteKey) -> Result<Command, String> {
        let RouteKey { start, end, positions } = key;
        let route = self.routes.iter().position(|route| route == key).map(Command::Set);
        route.ok_or_else(|| {
            format!("the interlocking has no route from {start} to {end} by “{positions}”")
        })
    }

    /// Puts the image's number in the place of the trackside's, in an order for a device.
    pub fn rewire(&self, station: &LabStation, request: Request) -> Result<Request, String> {
        let number = |device: usize| {
            let device = DeviceIndex::new(device);
            let number = self.devices.iter().position(|&wired| wired == Some(device));
            number.ok_or_else(|| {
                format!("the interlocking does not know {}", station.device_name(device))
            })
        };
        Ok(match request {
            Request::Work(Command::Cancel(signal)) => {
                Request::Work(Command::Cancel(number(signal)?))
            }
            Request::Work(Command::Throw(machine, state)) => {
                Request::Work(Command::Throw(number(machine)?, state))
            }
            Request::Work(Command::Set(_)) | Request::Take | Request::Give => request,
        })
    }
}
