//! The units whose tables come in several parts.

use crate::payload::is_within;
use crate::records::{Control, Signal, Type1Link, Type2Link};
use crate::{ControlTable, Payload, PayloadError, StoredGraph, StoredLogic, Type1, Type2};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Interlocking<'a> {
    pub network: StoredGraph<'a>,
    pub signals: &'a [Signal],
    /// The control table. Without it, a unit must set no route.
    pub control: Option<ControlTable<'a>>,
    /// The equations that work the station. An image of release 1 has none.
    pub logic: Option<StoredLogic<'a>>,
    /// The Type I link, if the project lists an ATC.
    pub type_1: Option<Type1<'a>>,
    /// The Type II link, if the project lists a CTC or a remote station.
    pub type_2: Option<Type2<'a>>,
}

/// The ground ATC. The control table gives it each route's speed and sections.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Atc<'a> {
    pub control: ControlTable<'a>,
    pub link: Type1<'a>,
}

/// The computer at an unstaffed station, which must judge the commands that it is sent.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RemoteStation<'a> {
    pub control: ControlTable<'a>,
    pub link: Type2<'a>,
}

impl<'a> Interlocking<'a> {
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        let network = StoredGraph::read(payload)?;
        let control = payload.if_there::<Control, _>(ControlTable::read)?;
        Ok(Self {
            network,
            logic: StoredLogic::read(payload, control.as_ref())?,
            signals: payload.require::<Signal>(|signal| {
                payload.are_texts([signal.id, signal.name])
                    && is_within(signal.track, network.tracks)
            })?,
            control,
            type_1: payload.if_there::<Type1Link, _>(Type1::read)?,
            type_2: payload.if_there::<Type2Link, _>(Type2::read)?,
        })
    }
}

impl<'a> Atc<'a> {
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        Ok(Self { control: ControlTable::read(payload)?, link: Type1::read(payload)? })
    }
}

impl<'a> RemoteStation<'a> {
    pub(crate) fn read(payload: &Payload<'a>) -> Result<Self, PayloadError> {
        Ok(Self { control: ControlTable::read(payload)?, link: Type2::read(payload)? })
    }
}
