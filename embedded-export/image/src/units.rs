//! The units whose tables come in several parts.

use crate::payload::is_within;
use crate::records::{Control, Signal, Type1Link, Type2Link};
use crate::{ControlTable, Payload, PayloadError, StoredGraph, Type1, Type2};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Interlocking<'a> {
    pub network: StoredGraph<'a>,
    pub signals: &'a [Signal],
    /// A unit must set no route without it.
    pub control: Option<ControlTable<'a>>,
    /// If the project lists an ATC.
    pub type_1: Option<Type1<'a>>,
    /// If the project lists a CTC or a remote station.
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
        Ok(Self {
            network,
            signals: payload.require::<Signal>(|own| {
                payload.are_texts([own.id, own.name]) && is_within(own.track, network.tracks)
            })?,
            control: payload.if_there::<Control, _>(ControlTable::read)?,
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
