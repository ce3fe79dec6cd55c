//! Who gets into the editor, and which files it can reach.

use serde_json::json;

use crate::client::send;
use crate::server::Site;

const ACTIONS: [&str; 8] = [
    "GET pages",
    "GET page?name=content/index.md",
    "GET events",
    "PUT page",
    "POST preview",
    "POST page",
    "POST image?page=content/index.md",
    "GET anchors?name=content/index.md",
];

#[test]
fn every_action_needs_this_runs_token() {
    let site = Site::new(&[]);
    let (earlier, server) = (site.serve(&["--edit"]).token.clone(), site.serve(&["--edit"]));
    assert!(server.token.len() == 32 && server.token != earlier);
    let wrong = ["", "Bearer ", &format!("Bearer {earlier}"), &format!("Bearer {}", &server.token[..31])];
    for line in ACTIONS.map(|action| action.replacen(' ', " /__edit/api/", 1)) {
        assert_eq!(send(server.editor_port, &line, &[], "").status, 401, "{line}");
        for token in wrong {
            assert_eq!(
                send(server.editor_port, &line, &[("authorization", token)], "").status,
                401,
                "{line}"
            );
        }
    }
}

#[test]
fn the_token_is_no_use_from_another_origin_or_under_another_name() {
    let site = Site::new(&[]);
    let server = site.serve(&["--edit"]);
    let token = format!("Bearer {}", server.token);
    let status = |header| {
        send(server.editor_port, "GET /__edit/api/pages", &[("authorization", &token), header], "").status
    };
    let [own, preview] = [server.editor_port, server.port].map(|port| format!("http://127.0.0.1:{port}"));
    assert_eq!(status(("origin", &own)), 200);
    for header in [
        ("origin", preview.as_str()),
        ("origin", "null"),
        ("origin", "https://example.org"),
        ("host", "example.org"),
    ] {
        assert_eq!(status(header), 403, "{header:?}");
    }
}

#[test]
fn the_editor_and_the_site_share_no_origin() {
    let site = Site::new(&[("static/a.html", "<script></script>")]);
    let server = site.serve(&["--edit"]);
    let way_in = server.get("/__edit/");
    assert_eq!(way_in.header("location"), format!("http://127.0.0.1:{}/__edit/", server.editor_port));
    assert_eq!(server.get("/__edit/api/pages").status, 404);
    assert_eq!(send(server.editor_port, "GET /a.html", &[], "").header("location"), "/__edit/");

    let editor = send(server.editor_port, "GET /__edit/", &[], "");
    assert!(editor.header("content-security-policy").contains("frame-ancestors 'none'"));
    assert!([editor, way_in, server.get("/")].iter().all(|reply| !reply.text().contains(&server.token)));
}

#[test]
fn only_pages_of_the_site_can_be_read_or_written() {
    let others = ["content/.secret.md", "content/_part.md", "content/data.txt", "README.md", "../outside.md"];
    let site = Site::new(&others.map(|name| (name, "secret")));
    let server = site.serve(&["--edit"]);
    let absolute = site.path("README.md").to_string_lossy().into_owned();
    let odd = [
        "marquetry.yaml",
        "layouts/page.html",
        "content/../README.md",
        "content/new.md",
        "content",
        "",
        &absolute,
    ];
    for name in others.into_iter().chain(odd) {
        let body = json!({"name": name, "text": "overwritten", "version": "", "prefer": "editor"});
        for line in [&format!("GET page?name={name}"), "PUT page", "POST preview"] {
            assert_eq!(server.call(line, body.clone()).status, 404, "{line} {name}");
        }
    }
    assert!(others.iter().all(|name| site.read(name) == b"secret") && !site.path("content/new.md").exists());
}

#[cfg(unix)]
#[test]
fn a_page_whose_folder_becomes_a_link_out_of_the_site_is_refused() {
    let site = Site::new(&[("content/guide/a.md", "mine"), ("../outside/a.md", "secret")]);
    let server = site.serve(&["--edit"]);
    assert_eq!(server.call("GET page?name=content/guide/a.md", json!(null)).json()["text"], "mine");
    site.rename("content/guide", "../gone");
    std::os::unix::fs::symlink(site.path("../outside"), site.path("content/guide")).unwrap();
    let body =
        json!({"name": "content/guide/a.md", "text": "overwritten", "version": "", "prefer": "editor"});
    assert_eq!(server.call("GET page?name=content/guide/a.md", json!(null)).status, 404);
    assert_eq!(server.call("PUT page", body).status, 404);
    assert_eq!(site.read("../outside/a.md"), b"secret");
}

#[test]
fn a_malformed_request_is_refused() {
    let site = Site::new(&[]);
    let server = site.serve(&["--edit"]);
    for body in [json!(null), json!({"name": "content/index.md"}), json!({"name": 1, "text": []})] {
        assert_eq!(server.call("PUT page", body.clone()).status, 400);
        assert_eq!(server.call("POST preview", body).status, 400);
    }
    assert_eq!(server.call("DELETE page?name=content/index.md", json!(null)).status, 404);
}
