//! Starting and stopping.

use std::net::TcpListener;

use crate::client::Events;
use crate::server::{Server, Site};

fn failure(site: &Site, arguments: &[&str]) -> String {
    let output = site.command("serve").args(arguments).output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_second_preview_takes_another_port() {
    let sites = ["First", "Second"].map(|text| Site::new(&[("content/index.md", text)]));
    let [first, second] = sites.each_ref().map(|site| Server::start(&mut site.command("serve")));
    assert_ne!(first.port, second.port);
    assert!(first.get("/").text().contains("First") && second.get("/").text().contains("Second"));
}

#[test]
fn a_busy_port_that_was_asked_for_is_an_error() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    assert!(failure(&Site::new(&[]), &["--port", &port]).contains(&format!("port {port} is in use")));
}

#[test]
fn a_missing_folder_is_an_error() {
    assert!(failure(&Site::bare(&[]), &["--port", "0"]).contains("cannot open the site"));
}

#[test]
fn the_editor_is_refused_beyond_loopback() {
    assert!(
        failure(&Site::new(&[]), &["--port", "0", "--host", "0.0.0.0", "--edit"])
            .contains("only be served on loopback")
    );
}

#[test]
fn a_page_from_an_earlier_run_is_told_so() {
    let site = Site::new(&[]);
    let earlier = site.serve(&[]).version();
    let server = site.serve(&[]);
    assert_eq!(Events::open(server.port, &earlier).first()["hasRestarted"], true);
    assert_eq!(Events::open(server.port, &server.version()).first()["hasRestarted"], false);
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_it_cleanly_while_a_page_is_open() {
    let site = Site::new(&[]);
    let mut server = site.serve(&["--edit"]);
    let mut open_page = server.events();
    open_page.until(|_| true);
    let signal = std::process::Command::new("kill").args(["-INT", &server.process.id().to_string()]).status();
    assert!(signal.unwrap().success());
    assert_eq!(server.process.wait().unwrap().code(), Some(0));
    assert!(!server.log().contains("panicked"));
}

#[cfg(target_os = "linux")]
#[test]
fn open_hands_the_address_to_the_browser() {
    use std::os::unix::fs::PermissionsExt;
    let site = Site::new(&[("../bin/xdg-open", "#!/bin/sh\nprintf %s \"$1\" > \"$0.address\"")]);
    std::fs::set_permissions(site.path("../bin/xdg-open"), PermissionsExt::from_mode(0o755)).unwrap();
    let server =
        Server::start(site.command("serve").args(["--port", "0", "--open"]).env("PATH", site.path("../bin")));
    let opened = || std::fs::read_to_string(site.path("../bin/xdg-open.address"));
    server.wait_until(|| opened().is_ok_and(|address| address == server.address));
}
