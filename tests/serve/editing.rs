//! The editor's reading, previewing and saving.

use serde_json::{Value, json};

use crate::client::Response;
use crate::server::{Server, Site};

const PAGE: &str = "content/a.md";

fn open(server: &Server) -> Value {
    server.call(&format!("GET page?name={PAGE}"), json!(null)).json()
}

/// Saves `text` over the version that was `opened`, with any further `choices`.
fn save(server: &Server, opened: &Value, text: &str, mut choices: Value) -> Response {
    (choices["name"], choices["text"], choices["version"]) =
        (PAGE.into(), text.into(), opened["version"].clone());
    server.call("PUT page", choices)
}

fn preview(server: &Server, name: &str, text: &str) -> Value {
    server.call("POST preview", json!({"name": name, "text": text})).json()
}

#[test]
fn the_list_has_every_page_also_a_broken_one() {
    let site =
        Site::new(&[(PAGE, "# Oak <b>"), ("content/b.md", "---\ntitle: [\n---"), ("content/c.png", "")]);
    let list = site.serve(&["--edit"]).call("GET pages", json!(null)).json();
    let names: Vec<_> = list["pages"].as_array().unwrap().iter().map(|page| &page["name"]).collect();
    assert_eq!(names, [PAGE, "content/b.md", "content/index.md"]);
    assert_eq!(list["pages"][0]["url"], "/a/");
}

#[test]
fn unsaved_text_and_positions_stay_out_of_the_plain_preview() {
    let site = Site::new(&[
        ("marquetry.yaml", "theme: none\nbase_url: https://example.org/"),
        (PAGE, "saved"),
        ("components/Box.html", "<div>{{ children }}</div>"),
        ("components/Box.css", "div{color:red}"),
    ]);
    let server = site.serve(&["--edit"]);
    let draft = preview(&server, PAGE, "---\nslug: moved\n---\nunsaved\n\n<Box>x</Box>");
    let html = draft["html"].as_str().unwrap();
    assert!(html.contains("<p data-sourcepos=\"4:1-4:8\">unsaved</p>"), "{html}");
    let stylesheet = html.split("href=\"").nth(1).unwrap().split('"').next().unwrap();
    assert_eq!(server.get(stylesheet).text(), "div{color:red}");

    assert!(server.get("/a/").text().contains("<p>saved</p>"));
    assert_eq!(server.get("/moved/").status, 404);
    assert!(!server.get("/llms.txt").text().contains("moved"));
    assert_eq!(site.read(PAGE), b"saved");
}

#[test]
fn a_listing_has_only_its_own_positions() {
    let layout = "{{ page.content }}{% for post in page.pages %}{{ post.summary }}{% endfor %}";
    let site = Site::new(&[(PAGE, "Summary"), ("layouts/section.html", layout)]);
    let draft = preview(&site.serve(&["--edit"]), "content/index.md", "Own");
    assert_eq!(
        draft["html"].as_str().unwrap().replace('\n', ""),
        "<p data-sourcepos=\"1:1-1:4\">Own</p><p>Summary</p>"
    );
}

#[test]
fn the_preview_follows_templates_on_disk() {
    let site = Site::new(&[(PAGE, "saved")]);
    let server = site.serve(&["--edit"]);
    assert!(preview(&server, PAGE, "typed")["html"].is_string());
    site.write("layouts/page.html", "New layout {{ page.content }}");
    server.wait_for_text("/a/", "New layout");
    assert!(preview(&server, PAGE, "typed")["html"].as_str().unwrap().starts_with("New layout"));
}

#[test]
fn a_fault_in_a_template_is_placed_at_the_line_that_called_it() {
    let site =
        Site::new(&[(PAGE, ""), ("components/Bad.html", "{{ 1 // 0 }}"), ("content/b.md", "[x](lost.md)")]);
    let draft = preview(&site.serve(&["--edit"]), PAGE, "[x](nowhere.md)\n\n<Bad />");
    let found = draft["diagnostics"].as_array().unwrap().iter();
    let places: Vec<_> =
        found.map(|found| json!([found["severity"], found["file"], found["ownLine"]])).collect();
    assert_eq!(places, [json!(["error", "components/Bad.html", 3]), json!(["warning", PAGE, 1])]);
    assert!(draft["html"].is_null());
}

#[test]
fn a_save_keeps_the_encoding_and_the_line_ends() {
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let cases = [
        ("\u{feff}café\r\n".into(), "\u{feff}café\r\nthé\r\n".into()),
        (b"caf\xe9\r".to_vec(), b"caf\xe9\rth\xe9\r".to_vec()),
        (wide("\u{feff}café\r\n"), wide("\u{feff}café\r\nthé\r\n")),
    ];
    let site = Site::new(&[(PAGE, "")]);
    let server = site.serve(&["--edit"]);
    for (before, after) in cases {
        site.write(PAGE, before);
        let opened = open(&server);
        assert_eq!(opened["text"], "café\n");
        assert_eq!(save(&server, &opened, "café\nthé\n", json!({})).status, 200);
        assert_eq!(site.read(PAGE), after);
    }
    server.wait_for_text("/a/", "thé");
    assert_eq!(site.names_in("content"), ["a.md", "index.md"]);
}

#[test]
fn a_character_that_the_encoding_lacks_is_saved_only_as_utf8() {
    let site = Site::new(&[]);
    site.write(PAGE, b"caf\xe9");
    let server = site.serve(&["--edit"]);
    let opened = open(&server);
    assert_eq!(save(&server, &opened, "café 日", json!({})).json()["kind"], "encoding");
    assert_eq!(site.read(PAGE), b"caf\xe9");
    assert_eq!(save(&server, &opened, "café 日", json!({"asUtf8": true})).status, 200);
    assert_eq!(site.read(PAGE), "café 日".as_bytes());
}

#[test]
fn after_a_change_on_disk_neither_version_is_lost() {
    let site = Site::new(&[(PAGE, "first")]);
    let server = site.serve(&["--edit"]);
    let opened = open(&server);
    site.write(PAGE, "theirs");
    assert_eq!(save(&server, &opened, "mine", json!({})).status, 409);
    assert_eq!(site.read(PAGE), b"theirs");

    for (side, in_page, in_copy) in [("disk", "theirs", "mine"), ("editor", "mine", "theirs")] {
        let saved = save(&server, &opened, "mine", json!({"prefer": side})).json();
        assert_eq!(saved["text"], in_page);
        assert_eq!(site.read(PAGE), in_page.as_bytes());
        assert_eq!(site.read(&format!("content/{}", saved["copy"].as_str().unwrap())), in_copy.as_bytes());
    }
    server.wait_for_text("/a/", "mine");
    assert_eq!(site.names_in("content"), ["_conflict-1.a.md", "_conflict-2.a.md", "a.md", "index.md"]);
    assert_eq!(server.call("GET pages", json!(null)).json()["pages"].as_array().unwrap().len(), 2);
}

#[test]
fn a_page_that_was_deleted_meanwhile_can_be_saved_again() {
    let site = Site::new(&[(PAGE, "first")]);
    let server = site.serve(&["--edit"]);
    let opened = open(&server);
    std::fs::remove_file(site.path(PAGE)).unwrap();
    server.wait_for_status("/a/", 404);
    assert!(open(&server)["text"].is_null());
    assert_eq!(save(&server, &opened, "mine", json!({})).status, 200);
    server.wait_for_text("/a/", "mine");
}

#[cfg(unix)]
#[test]
fn a_save_replaces_the_file_whole_and_keeps_its_link_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let site = Site::new(&[("real.md", "first")]);
    let permit =
        |mode| std::fs::set_permissions(site.path("real.md"), PermissionsExt::from_mode(mode)).unwrap();
    symlink("../real.md", site.path(PAGE)).unwrap();
    permit(0o640);
    let server = site.serve(&["--edit"]);
    let reader = std::fs::File::open(site.path(PAGE)).unwrap();
    assert_eq!(save(&server, &open(&server), "second", json!({})).status, 200);
    assert_eq!(std::io::read_to_string(reader).unwrap(), "first");
    assert!(site.path(PAGE).is_symlink() && site.read("real.md") == b"second");
    assert_eq!(site.path("real.md").metadata().unwrap().permissions().mode() & 0o777, 0o640);

    permit(0o440);
    assert!(save(&server, &open(&server), "third", json!({})).text().contains("read-only"));
    assert_eq!(site.read("real.md"), b"second");
}

#[test]
fn the_catalogue_has_what_a_page_can_name() {
    let site = Site::new(&[
        (PAGE, "# Title\n\n## Two words"),
        ("content/a.png", ""),
        ("components/Box.html", "---\nprops:\n  size: {values: [s, 2], required: true}\n---\n{{ size }}"),
        ("components/_part.html", ""),
        ("components/_fallback.html", ""),
        ("elements/hr.html", "<hr>"),
    ]);
    let server = site.serve(&["--edit"]);
    let catalogue = server.call("GET pages", json!(null)).json();
    let [component] = catalogue["components"].as_array().unwrap().as_slice() else { panic!("{catalogue}") };
    assert_eq!([&component["name"], &component["props"][0]["values"]], [&json!("Box"), &json!(["s", 2])]);
    assert_eq!(catalogue["images"], json!(["content/a.png"]));
    let anchors = |name: &str| server.call(&format!("GET anchors?name={name}"), json!(null)).json();
    assert_eq!(anchors(PAGE), json!([{"id": "two-words", "title": "Two words"}]));
    assert_eq!(anchors("marquetry.yaml"), json!([]));
    assert_eq!(preview(&server, PAGE, "## New")["anchors"][0]["id"], "new");
}
