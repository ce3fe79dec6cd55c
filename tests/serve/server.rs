//! A scratch site, and the program serving it.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

use crate::client::{self, Events, Response};

/// Only a test that fails waits this long.
pub const PATIENCE: Duration = Duration::from_secs(60);

const LAYOUT: &str =
    "<!doctype html><html><head><title>{{ page.title }}</title></head><body>{{ page.content }}</body></html>";

/// The site lies in a folder of its own, so that tests can put files outside it.
pub struct Site(TempDir);

impl Site {
    /// With no theme, one plain layout and a home page, unless `files` say otherwise.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let basics =
            [("marquetry.yaml", "theme: none"), ("layouts/page.html", LAYOUT), ("content/index.md", "Home")];
        Self::bare(&[&basics, files].concat())
    }

    pub fn bare(files: &[(&str, &str)]) -> Self {
        let site = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| site.write(name, text));
        site
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("site").join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn rename(&self, from: &str, to: &str) {
        fs::rename(self.path(from), self.path(to)).unwrap();
    }

    pub fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, name: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_marquetry"));
        command.arg(name).arg(self.path("")).stdin(Stdio::null());
        command
    }

    /// Serves on any free port, and waits for the first build.
    pub fn serve(&self, arguments: &[&str]) -> Server {
        Server::start(self.command("serve").args(["--port", "0"]).args(arguments))
    }
}

pub struct Server {
    pub process: Child,
    pub address: String,
    pub port: u16,
    pub editor_port: u16,
    pub token: String,
    log: tempfile::NamedTempFile,
}

impl Server {
    pub fn start(command: &mut Command) -> Self {
        let log = tempfile::NamedTempFile::new().unwrap();
        let has_editor = command.get_args().any(|argument| argument == "--edit");
        let mut process = command.stdout(Stdio::piped()).stderr(log.reopen().unwrap()).spawn().unwrap();
        let mut lines = BufReader::new(process.stdout.take().unwrap()).lines();
        let mut next_address = || {
            let line =
                lines.next().unwrap_or_else(|| panic!("{:?}", fs::read_to_string(log.path()))).unwrap();
            let address = line.rsplit(' ').next().unwrap().to_owned();
            (address.split([':', '/']).nth(4).unwrap().parse().unwrap(), address)
        };
        let (port, address) = next_address();
        let (editor_port, editor) = if has_editor { next_address() } else { Default::default() };
        let token = editor.rsplit('=').next().unwrap().to_owned();
        let server = Self { process, address, port, editor_port, token, log };
        server.get("/");
        server
    }

    pub fn get(&self, target: &str) -> Response {
        client::send(self.port, &format!("GET {target}"), &[], "")
    }

    /// A request of the editor's, such as `PUT page`.
    pub fn call(&self, line: &str, body: Value) -> Response {
        self.call_with_bytes(line, body.to_string().as_bytes())
    }

    pub fn call_with_bytes(&self, line: &str, body: &[u8]) -> Response {
        let (line, token) = (line.replacen(' ', " /__edit/api/", 1), format!("Bearer {}", self.token));
        client::send(self.editor_port, &line, &[("authorization", &token)], body)
    }

    pub fn events(&self) -> Events {
        Events::open(self.port, "")
    }

    pub fn version(&self) -> String {
        self.events().first()["version"].as_str().unwrap().to_owned()
    }

    #[track_caller]
    pub fn wait_for_text(&self, target: &str, text: &str) {
        self.wait_until(|| self.get(target).text().contains(text));
    }

    #[track_caller]
    pub fn wait_for_status(&self, target: &str, status: u16) {
        self.wait_until(|| self.get(target).status == status);
    }

    #[track_caller]
    pub fn wait_until(&self, is_so: impl Fn() -> bool) {
        let deadline = Instant::now() + PATIENCE;
        while !is_so() {
            assert!(Instant::now() < deadline, "it did not happen; the server said:\n{}", self.log());
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.log.path()).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
