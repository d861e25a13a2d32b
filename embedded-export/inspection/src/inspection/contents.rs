//! The tables of each kind of payload.

use pointwork_image::container::KeyId;
use pointwork_image::records::{Code, Signal};
use pointwork_image::{Balises, Content, Manifest, StoredGraph, Trust, Type1, Type2};
use pointwork_reports::ColumnSpec::{Number, Text};
use pointwork_reports::interfaces::Hex;
use pointwork_reports::{Row, Sheet, hex, yes_if};
use pointwork_vital::link::Framing;

use super::{Decoder, facts, logic, metres, word};

impl Decoder<'_> {
    pub(super) fn sheets(self, content: Content<'_>) -> Vec<Sheet> {
        let parts = match content {
            Content::Interlocking(interlocking) => vec![
                self.network(&interlocking.network),
                vec![self.signals(interlocking.signals, &interlocking.network)],
                interlocking.control.map(|table| self.control(&table)).unwrap_or_default(),
                vec![logic::summary(interlocking.logic)],
                interlocking.type_1.map(|link| self.type_1(&link)).unwrap_or_default(),
                interlocking.type_2.map(|link| self.type_2(&link)).unwrap_or_default(),
            ],
            Content::Rbc(network) => vec![self.network(&network)],
            Content::Atc(atc) => vec![self.control(&atc.control), self.type_1(&atc.link)],
            Content::Ctc(link) => vec![self.type_2(&link)],
            Content::RemoteStation(station) => {
                vec![self.control(&station.control), self.type_2(&station.link)]
            }
            Content::Onboard(unit) => vec![self.onboard(&unit)],
            Content::Balises(balises) => return self.balises(&balises),
            Content::Manifest(manifest) => return self.manifest(&manifest),
            Content::TrustStore(store) => return trust(store),
            _ => Vec::new(),
        };
        self.routes().into_iter().chain(parts.into_iter().flatten()).collect()
    }

    fn routes(self) -> [Sheet; 2] {
        let routes = self.0.routes.iter().enumerate().map(|(place, route)| {
            let forbidden = yes_if(route.forbidden != 0);
            Row::from([
                self.route(place),
                self.text(route.positions),
                metres(route.length_mm),
                forbidden,
            ])
        });
        let endpoints = self.0.endpoints.iter().zip(1u32..).map(|(endpoint, number)| {
            Row::from([
                number.to_string(),
                self.text(endpoint.id),
                self.text(endpoint.name),
                endpoint.vertex.to_string(),
            ])
        });
        [
            Sheet::new(
                "Routes",
                &[Text("Route"), Text("Positions"), Number("Length (m)"), Text("Forbidden")],
                routes,
            ),
            Sheet::new(
                "Endpoints",
                &[Number("Number"), Text("Id"), Text("Name"), Number("Vertex")],
                endpoints,
            ),
        ]
    }

    fn network(self, network: &StoredGraph<'_>) -> Vec<Sheet> {
        let edge = |number: u32| {
            let Some(edge) = network.edges.get(number as usize) else { return String::new() };
            let on_track = network.tracks.get(edge.track.get() as usize).map(|track| {
                format!(
                    " by {}, {} to {} m",
                    self.text(track.id),
                    metres(edge.entry_mm),
                    metres(edge.exit_mm)
                )
            });
            format!("{}{}", edge.to, on_track.unwrap_or_default())
        };
        let vertices = network.vertices.iter().enumerate().map(|(at, vertex)| {
            let (site, ends) = (self.text(network.pairs[at / 2].id), yes_if(vertex.endpoint != 0));
            Row::from([
                at.to_string(),
                site,
                ends,
                edge(vertex.left.get()),
                edge(vertex.right.get()),
            ])
        });
        let (layout, link) = (network.telegram, network.link);
        let telegram = [("Slots", layout.slots.to_string()), ("Bytes", layout.bytes().to_string())];
        let link = link.into_iter().flat_map(|link| {
            [
                ("Sender", link.sender.to_string()),
                ("Receiver", link.receiver.to_string()),
                ("Period", format!("{} ms", link.period_ms)),
                ("Time-out", format!("{} ms", link.timeout_ms)),
            ]
        });
        vec![
            Sheet::new(
                "Graph",
                &[
                    Number("Vertex"),
                    Text("At"),
                    Text("Ends routes"),
                    Text("Left or only way"),
                    Text("Right way"),
                ],
                vertices,
            ),
            facts("Route state link", telegram.into_iter().chain(link)),
        ]
    }

    fn signals(self, signals: &[Signal], network: &StoredGraph<'_>) -> Sheet {
        let rows = signals.iter().map(|signal| {
            Row::from([
                self.text(signal.id),
                self.text(signal.name),
                word(&["main", "marker board", "distant", "shunting", "sign"], signal.kind),
                self.text(network.tracks[signal.track.get() as usize].id),
                metres(signal.offset_mm),
                if signal.direction == 0 { "forward" } else { "backward" }.into(),
            ])
        });
        Sheet::new(
            "Signals",
            &[
                Text("Id"),
                Text("Name"),
                Text("Kind"),
                Text("Track"),
                Number("Offset (m)"),
                Text("Direction"),
            ],
            rows,
        )
    }

    fn type_1(self, link: &Type1<'_>) -> Vec<Sheet> {
        let (frame_format, timing) = (link.framing, link.timing);
        let settings = [
            ("CRC in ASCII", yes_or_no(frame_format.is_crc_ascii)),
            (
                "ETX, ACK, NAK",
                format!(
                    "{:#04X}, {:#04X}, {:#04X}",
                    frame_format.etx, frame_format.ack, frame_format.nak
                ),
            ),
            ("Rate", format!("{} bit/s", link.rate_bps)),
            ("Sender timer", format!("{} ms", timing.sender_ms)),
            ("Receiver timer", format!("{} ms", timing.receiver_ms)),
            ("Poll period", format!("{} ms", timing.poll_ms)),
            ("Sends in all", timing.sends.to_string()),
        ];
        vec![
            facts("Type I link", framing(frame_format).chain(settings)),
            self.codes("Type I codes", link.codes),
        ]
    }

    fn type_2(self, link: &Type2<'_>) -> Vec<Sheet> {
        let settings = [
            ("One-byte length", yes_or_no(link.framing.has_short_length)),
            ("Interlocking listens", yes_or_no(link.interlocking_listens)),
        ];
        vec![
            facts("Type II link", framing(link.framing).chain(settings)),
            self.codes("Type II indications", link.indications),
            self.codes("Type II commands", link.commands),
        ]
    }

    fn codes(self, title: &str, codes: &[Code]) -> Sheet {
        let rows = codes.iter().map(|code| {
            let [function, subject, detail] =
                [code.function, code.subject, code.detail].map(|slice| self.text(slice));
            Row::from([code.number.to_string(), function, subject, detail])
        });
        Sheet::new(
            title,
            &[Number("Code"), Text("Function"), Text("Subject"), Text("Detail")],
            rows,
        )
    }

    fn balises(self, Balises { group, telegrams, .. }: &Balises<'_>) -> Vec<Sheet> {
        let about = [
            ("Id", self.text(group.id)),
            ("Name", self.text(group.name)),
            ("Signal", self.text(group.signal)),
            ("NID_C", group.nid_c.to_string()),
            ("NID_BG", group.nid_bg.to_string()),
            ("Balises", group.balises.to_string()),
        ];
        let rows = telegrams.iter().map(|telegram| {
            let route = (telegram.start != 0)
                .then(|| format!("{}, {}, {}", telegram.start, telegram.end, telegram.index));
            let message = word(&["fixed", "stop", "default", "route"], telegram.aspect);
            Row::from([
                message,
                route.unwrap_or_default(),
                telegram.place.to_string(),
                Hex::spell(&telegram.shaped),
            ])
        });
        vec![
            facts("Balise group", about),
            Sheet::new(
                "Telegrams",
                &[Text("Message"), Text("Start, end, index"), Number("N_PIG"), Text("Shaped")],
                rows,
            ),
        ]
    }

    fn manifest(self, Manifest { origin, images, carried, .. }: &Manifest<'_>) -> Vec<Sheet> {
        let about = [
            ("Project", self.text(origin.project)),
            ("Project fingerprint", hex(&origin.project_fingerprint)),
            ("Compiler version", self.text(origin.compiler_version)),
        ];
        let rows = images.iter().map(|image| {
            Row::from([
                self.text(image.unit_id),
                image.security_counter.to_string(),
                hex(&image.digest),
            ])
        });
        let mut sheets = vec![
            facts("Origin", about),
            Sheet::new("Images", &[Text("Unit"), Number("Security counter"), Text("Digest")], rows),
        ];
        if !carried.is_empty() {
            let rows = carried
                .iter()
                .map(|image| Row::from([self.text(image.unit_id), hex(&image.release_id)]));
            sheets.push(Sheet::new("Carried images", &[Text("Unit"), Text("From release")], rows));
        }
        sheets
    }
}

fn trust(trust: Trust<'_>) -> Vec<Sheet> {
    let keys = [(trust.keys, "trusted"), (trust.revoked, "revoked")].into_iter().flat_map(
        |(keys, status)| {
            keys.iter()
                .map(move |key| Row::from([KeyId::of(key).to_string(), status.into(), hex(key)]))
        },
    );
    vec![
        facts("Trust", [("Threshold", trust.threshold.to_string())]),
        Sheet::new("Keys", &[Text("Key"), Text("Standing"), Text("Public key")], keys),
    ]
}

fn framing(format: Framing) -> impl Iterator<Item = (&'static str, String)> {
    [
        ("STX", format!("{:#04X}", format.stx)),
        ("Low byte first", yes_or_no(format.is_low_byte_first)),
        ("CRC-16", format.checksum.name().into()),
        ("CRC low byte first", yes_or_no(format.is_crc_low_byte_first)),
    ]
    .into_iter()
}

fn yes_or_no(holds: bool) -> String {
    if holds { "yes" } else { "no" }.into()
}
