//! Each server is started on loopback, in a folder of its own, and ends when it is dropped.

use std::fs::{self, File};
use std::net::TcpListener;
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use tempfile::{NamedTempFile, TempDir};

use crate::find;

/// The user that servers run as in place of root, which PostgreSQL refuses.
const NOBODY: u32 = 65_534;

/// A server's folder and port.
struct Home {
    folder: TempDir,
    port: u16,
    is_root: bool,
}

impl Home {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let is_root = folder.path().metadata().unwrap().uid() == 0;
        if is_root {
            chown(&folder, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        Self { folder, port, is_root }
    }

    /// A command with none of the user's settings, which might name another server.
    fn command(&self, program: &str, arguments: &str) -> Command {
        let path = find(program).unwrap_or_else(|| panic!("{program} is not installed"));
        let mut command = Command::new(path);
        command.env_clear().env("PATH", "/usr/bin:/bin:/usr/sbin").current_dir(&self.folder);
        let folder = self.folder.path().to_str().unwrap();
        let filled = |argument: &str| {
            argument.replace("PORT", &self.port.to_string()).replace("HOME", folder)
        };
        command.args(arguments.split_whitespace().map(filled));
        if self.is_root {
            command.uid(NOBODY).gid(NOBODY);
        }
        command
    }
}

fn run(command: &mut Command) -> Result<String, String> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into());
    if output.status.success() { Ok(out) } else { Err(errors) }
}

pub struct Server {
    process: Child,
    /// The signal that ends the server and its children at once.
    signal: &'static str,
    /// Makes the client's command for a database.
    client: fn(&Home, &str) -> Command,
    home: Home,
}

impl Drop for Server {
    fn drop(&mut self) {
        let kill = format!("kill -s {} {}", self.signal, self.process.id());
        if run(Command::new("sh").args(["-c", &kill])).is_err() {
            _ = self.process.kill();
        }
        _ = self.process.wait();
    }
}

impl Server {
    pub fn mariadb() -> Self {
        let home = Home::new();
        let data = "--no-defaults --datadir=HOME/data --tmpdir=HOME --innodb-log-file-size=8M";
        let install = format!("{data} --auth-root-authentication-method=normal --skip-test-db");
        run(&mut home.command("mariadb-install-db", &install)).unwrap();
        let listen = format!("{data} --bind-address=127.0.0.1 --port=PORT --socket=HOME/socket");
        let server = home.command("mariadbd", &listen);
        // Latin-1 is the least favourable character set that a client starts with.
        let client = |home: &Home, database: &str| {
            let options = "--no-defaults --protocol=tcp -h 127.0.0.1 -P PORT -u root -N -B";
            home.command("mariadb", &format!("{options} --default-character-set=latin1 {database}"))
        };
        Self::start(home, server, "KILL", client).wait("mysql")
    }

    pub fn postgresql() -> Self {
        let home = Home::new();
        let install = "-D HOME/data -U tester -A trust -E UTF8 --no-locale --no-sync";
        run(&mut home.command("initdb", install)).unwrap();
        // Neither the server's string rules nor the client's encoding is what the script needs.
        let listen = "-D HOME/data -h 127.0.0.1 -p PORT -k HOME -c standard_conforming_strings=off";
        let server = home.command("postgres", listen);
        let client = |home: &Home, database: &str| {
            let options =
                format!("-X -q -A -t -v ON_ERROR_STOP=1 -h 127.0.0.1 -p PORT -U tester {database}");
            let mut command = home.command("psql", &options);
            command.env("PGCLIENTENCODING", "LATIN1");
            command
        };
        Self::start(home, server, "QUIT", client).wait("postgres")
    }

    /// The URL of PostgreSQL's first database.
    pub fn url(&self) -> String {
        format!("postgres://tester@127.0.0.1:{}/postgres", self.home.port)
    }

    fn start(
        home: Home,
        mut server: Command,
        signal: &'static str,
        client: fn(&Home, &str) -> Command,
    ) -> Self {
        let log = File::create(home.folder.path().join("log")).unwrap();
        let process = server.stdout(Stdio::null()).stderr(log).spawn().unwrap();
        Self { process, signal, client, home }
    }

    pub fn send(&self, database: &str, script: &str) -> Result<String, String> {
        // Each call has its file, so that several can run at once.
        let file = NamedTempFile::new_in(&self.home.folder).unwrap();
        fs::write(&file, script).unwrap();
        run((self.client)(&self.home, database).stdin(File::open(&file).unwrap()))
    }

    fn wait(mut self, database: &str) -> Self {
        for _ in 0..600 {
            if self.process.try_wait().unwrap().is_some() {
                break;
            }
            if self.send(database, "SELECT 1;").is_ok() {
                return self;
            }
            sleep(Duration::from_millis(100));
        }
        panic!("no answer:\n{}", fs::read_to_string(self.home.folder.path().join("log")).unwrap());
    }
}
