//! A target's curves as rows of numbers, for charts and tables.

use pointwork_layout::Speed;
use pointwork_vital::braking::{Chain, CurveError, KMH_PER_MPS, Limits, Motion};

use super::{Profile, Target};

/// A curve or limit under the standard's name. Rows are km/h, and metres in rear of the target.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedCurve {
    pub name: &'static str,
    pub rows: Vec<[f64; 2]>,
}

impl NamedCurve {
    /// One curve's distance at one of the speeds that it was asked for.
    pub fn at(curves: &[Self], name: &str, speed_kmh: f64) -> Option<f64> {
        let curve = curves.iter().find(|curve| curve.name == name)?;
        curve.rows.iter().find(|[speed, _]| *speed == speed_kmh).map(|&[_, distance]| distance)
    }
}

impl Profile {
    /// The speeds to tabulate, in km/h: the target's, each multiple of 5 above that, and the
    /// highest of the MRSP.
    pub fn round_speeds(&self, target: Target) -> Vec<f64> {
        let (low, high) =
            (target.speed, self.mrsp.iter().map(|step| step.value).fold(target.speed, Speed::max));
        let between = (1..)
            .map(|step| Speed::whole(5 * step))
            .take_while(|&speed| speed < high)
            .filter(|&speed| speed > low);
        [low]
            .into_iter()
            .chain(between)
            .chain((high > low).then_some(high))
            .map(Speed::value)
            .collect()
    }

    /// Every curve and limit that a target has, at each of these speeds that it reaches.
    pub fn named_curves(
        &self,
        target: Target,
        speeds_kmh: &[f64],
    ) -> Result<Vec<NamedCurve>, CurveError> {
        let mut buffer = self.buffer();
        let curves = self.curves(target, &mut buffer)?;
        let (acceleration, error) = self.motion;
        let limits = |speed| {
            curves.limits(Motion {
                speed,
                acceleration,
                speed_error: error.unwrap_or(Motion::planned(speed).speed_error),
            })
        };
        let is_stop = target.supervised.is_some();
        let of_supervised = |limits: Limits| is_stop.then_some(limits.emergency);
        let guidance = |speed| {
            [curves.gui, curves.gui_to_end]
                .into_iter()
                .filter_map(|curve| curve?.location_at(speed))
                .reduce(f64::min)
        };

        let mut named = Vec::new();
        let mut add = |name, speeds: &[f64], location: &dyn Fn(f64) -> Option<f64>| {
            let row = |&kmh: &f64| {
                Some([
                    kmh,
                    target.location.metres()
                        - location(kmh / KMH_PER_MPS).filter(|at| at.is_finite())?,
                ])
            };
            let rows = Vec::from_iter(speeds.iter().filter_map(row));
            if !rows.is_empty() {
                named.push(NamedCurve { name, rows });
            }
        };
        add("EBD", speeds_kmh, &|speed| curves.ebd.location_at(speed));
        add("SBD", speeds_kmh, &|speed| curves.sbd?.location_at(speed));
        add("GUI", speeds_kmh, &guidance);
        add("EBI", speeds_kmh, &|speed| Some(limits(speed).ebi));
        add("SBI1", speeds_kmh, &|speed| Some(limits(speed).service?.sbi));
        add("SBI2", speeds_kmh, &|speed| Some(limits(speed).emergency.sbi));
        let chains: [(_, &dyn Fn(Limits) -> Option<Chain>); 3] = [
            (["W", "P", "I"], &|limits| Some(limits.governing())),
            (["W_EOA", "P_EOA", "I_EOA"], &|limits| limits.service),
            (["W_SVL", "P_SVL", "I_SVL"], &of_supervised),
        ];
        for ([warning, permitted, indication], chain) in chains {
            add(warning, speeds_kmh, &|speed| Some(chain(limits(speed))?.warning));
            add(permitted, speeds_kmh, &|speed| Some(chain(limits(speed))?.permitted));
            add(indication, speeds_kmh, &|speed| Some(chain(limits(speed))?.indication));
        }
        add("RSM_START", &[self.release_speed.value()], &|speed| {
            (is_stop && speed > 0.0).then(|| curves.release_start(speed))
        });
        Ok(named)
    }
}
