//! The test is the real equipment. Its frames are written out from the manual and the passing loop's
//! code lists, with no help from the codecs.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, ChildStdout, Stdio};

use super::station;
use crate::support::Sandbox;

const SET_A_N2: &str = "02 0007 01 21 a33f01 1659";
const SET_F_L2: &str = "02 0007 02 21 070901 041a";
const CANCEL_A: &str = "02 0007 03 21 90a401 f4a6";
/// A code and its state, within a frame.
const A_AT_PROCEED: &str = "b09601";
const A_AT_STOP: &str = "b09600";

fn bytes(hex: &str) -> Vec<u8> {
    let digits = hex.replace(' ', "");
    (0..digits.len())
        .step_by(2)
        .map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap())
        .collect()
}

fn send(line: &mut impl Write, hex: &str) {
    line.write_all(&bytes(hex)).unwrap();
}

/// Reads until these bytes have come. It fails once the lab has run out its time.
#[track_caller]
fn expect(line: &mut impl Read, hex: &str) {
    let (wanted, mut heard) = (bytes(hex), Vec::new());
    while !heard.ends_with(&wanted) {
        let mut byte = [0];
        assert!(line.read_exact(&mut byte).is_ok(), "{hex} is not in {heard:02x?}");
        heard.extend(byte);
    }
}

struct Lab {
    process: Child,
    output: BufReader<ChildStdout>,
}

impl Lab {
    fn start(sandbox: &Sandbox, options: &[&str]) -> Self {
        let mut command = sandbox.command();
        command.args(["lab", &station(), "--seconds", "120"]).args(options);
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        Self { output: BufReader::new(process.stdout.take().unwrap()), process }
    }

    /// What follows the words, in the next line that has them.
    #[track_caller]
    fn says(&mut self, words: &str) -> String {
        let mut lines = (&mut self.output).lines().map(Result::unwrap);
        lines.find_map(|line| Some(line.split_once(words)?.1.to_owned())).expect(words)
    }

    fn connect(&mut self, unit: &str) -> TcpStream {
        let port = self.says(&format!("The link to the {unit} listens on 127.0.0.1:"));
        TcpStream::connect(("127.0.0.1", port.parse().unwrap())).unwrap()
    }
}

impl Drop for Lab {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

#[test]
fn a_centre_works_the_interlocking_over_tcp() {
    let sandbox = Sandbox::new();
    let mut lab = Lab::start(&sandbox, &["--ctc", "0", "--rbc", "0"]);
    let (mut centre, mut rbc) = (lab.connect("CTC"), lab.connect("RBC"));
    // Noise, a command with a wrong CRC, and then a good one in two parts.
    send(&mut centre, "ff00 02 0007 01 21 070901 0000");
    send(&mut centre, &SET_A_N2[..10]);
    send(&mut centre, &SET_A_N2[10..]);
    assert_eq!(lab.says("Interlocking: Set route "), "A/N2/1: accepted.");
    expect(&mut centre, A_AT_PROCEED);
    // The first slot: start 1 in three bits, end 6 in four, index 1 in one, and state 3 in three.
    expect(&mut rbc, "2d60");

    send(&mut centre, SET_F_L2);
    assert_eq!(lab.says("Set route F/L2/1: "), "refused, as it conflicts with route A/N2/1.");
    send(&mut centre, CANCEL_A);
    expect(&mut centre, A_AT_STOP);
    lab.says("Route A/N2/1 is free.");
}

#[cfg(unix)]
#[test]
fn an_atc_works_the_interlocking_over_a_pseudo_terminal() {
    use serialport::SerialPort;

    const POLL: &str = "02 0002 00 0005 0100 37333130 03";
    const POLL_ANSWERED: &str = "02 0002 00 0006 0101 42333231 03";
    const LOOP_OCCUPIED: &str = "02 0003 01 0020 ed1801 45343632 03";
    const FIRST_ACKNOWLEDGED: &str = "02 0000 01 0006 43324431 03";

    let (sandbox, (mut atc, far_end)) = (Sandbox::new(), serialport::TTYPort::pair().unwrap());
    atc.set_timeout(std::time::Duration::from_secs(120)).unwrap();
    let mut lab = Lab::start(&sandbox, &["--serial", &far_end.name().unwrap(), "--ctc", "0"]);
    let mut centre = lab.connect("CTC");
    send(&mut centre, SET_A_N2);
    expect(&mut centre, A_AT_PROCEED);

    expect(&mut atc, POLL);
    send(&mut atc, POLL);
    expect(&mut atc, POLL_ANSWERED);
    send(&mut atc, LOOP_OCCUPIED);
    expect(&mut atc, FIRST_ACKNOWLEDGED);
    expect(&mut centre, A_AT_STOP);

    // Once the interlocking's poll is answered, it reports all 14 of its states in message 1.
    send(&mut atc, POLL_ANSWERED);
    expect(&mut atc, "02 002a 01 0020");
    expect(&mut atc, A_AT_STOP);
}

#[test]
fn the_labs_centre_calls_a_real_interlocking() {
    let (sandbox, listener) = (Sandbox::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    let port = listener.local_addr().unwrap().port().to_string();
    let mut lab = Lab::start(&sandbox, &["--real-interlocking", "--ctc", &port]);
    assert_eq!(lab.says("The link to the CTC calls 127.0.0.1:"), port);
    let mut centre = listener.accept().unwrap().0;
    // A poll with no data, whatever its number.
    expect(&mut centre, "02 0004");
    let mut rest = [0; 2];
    centre.read_exact(&mut rest).unwrap();
    assert_eq!(rest[1], 0x05);
    send(&mut centre, "02 0007 01 20 57d001 1a67");
    lab.says("CTC: The link is up.");
}
