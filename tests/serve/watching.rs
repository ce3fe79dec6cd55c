//! Every way of changing a site shows in the preview, and nothing else starts a build.

use std::fs;
use std::process::Command;
use std::time::Duration;

use serde_json::json;

use crate::client::Events;
use crate::server::{Server, Site};

#[test]
fn saves_in_place_and_by_rename_all_show() {
    let site = Site::new(&[("content/a.md", "first")]);
    let server = site.serve(&[]);
    for round in 0..3 {
        site.write("content/a.md", format!("in place {round}"));
        server.wait_for_text("/a/", &format!("in place {round}"));

        site.write("content/a.md.tmp", format!("renamed over {round}"));
        site.rename("content/a.md.tmp", "content/a.md");
        server.wait_for_text("/a/", &format!("renamed over {round}"));

        site.rename("content/a.md", "content/a.md~");
        site.write("content/a.md", format!("moved away {round}"));
        fs::remove_file(site.path("content/a.md~")).unwrap();
        server.wait_for_text("/a/", &format!("moved away {round}"));
    }
    assert_eq!(server.get("/a.md.tmp").status, 404);
}

fn folders_come_move_and_go(site: &Site, server: &Server) {
    site.write("content/new/deep/a.md", "born");
    server.wait_for_text("/new/deep/a/", "born");
    site.rename("content/new", "content/moved");
    server.wait_for_status("/new/deep/a/", 404);
    site.write("content/moved/deep/a.md", "edited after the move");
    server.wait_for_text("/moved/deep/a/", "edited after the move");

    fs::remove_dir_all(site.path("content/moved")).unwrap();
    site.write("content/moved/deep/a.md", "made again");
    server.wait_for_text("/moved/deep/a/", "made again");
    site.write("content/moved/deep/a.md", "and edited");
    server.wait_for_text("/moved/deep/a/", "and edited");
    fs::remove_dir_all(site.path("content/moved")).unwrap();
    server.wait_for_status("/moved/deep/a/", 404);
}

#[test]
fn folders_are_followed_by_events() {
    let site = Site::new(&[]);
    folders_come_move_and_go(&site, &site.serve(&[]));
}

#[test]
fn folders_are_followed_by_polling() {
    let site = Site::new(&[]);
    let server = site.serve(&["--poll"]);
    folders_come_move_and_go(&site, &server);
    assert!(server.log().contains("Looking for changes"));
}

#[test]
fn the_whole_site_can_be_replaced() {
    let site = Site::new(&[("../next/index.md", "The next site")]);
    let server = site.serve(&[]);
    fs::rename(site.path(""), site.path("").with_file_name("old")).unwrap();
    fs::rename(site.path("").with_file_name("next"), site.path("")).unwrap();
    server.wait_for_text("/", "The next site");
    site.write("index.md", "Edited there");
    server.wait_for_text("/", "Edited there");
}

#[test]
fn templates_data_and_settings_show_even_from_folders_that_did_not_exist() {
    let site = Site::new(&[("content/a.md", "<Wood />")]);
    let server = site.serve(&[]);
    site.write("components/Wood.html", "wood: {{ site.data.shop.wood if site.data.shop }} {{ site.title }}");
    server.wait_for_text("/a/", "wood:");
    site.write("data/shop.yaml", "wood: maple");
    server.wait_for_text("/a/", "wood: maple");
    site.write("marquetry.yaml", "theme: mine\ntitle: Shop");
    site.write("themes/mine/theme.yaml", "");
    server.wait_for_text("/a/", "wood: maple Shop");
    site.write("themes/mine/static/.well-known/a.txt", "known");
    server.wait_for_text("/.well-known/a.txt", "known");
}

#[test]
fn includes_are_watched_wherever_they_lie() {
    let includes = ["_parts/a.md", "../.hidden/b.md", "../../common/c.md", "../../common/later/d.md"];
    let page = includes.map(|path| format!("<Include src=\"{path}\" />\n\n")).concat();
    let site = Site::new(&[("marquetry.yaml", "theme: none\ninclude_roots: [.hidden, ../common]")]);
    includes[..3].iter().for_each(|path| site.write(&format!("content/{path}"), "old"));
    let server = site.serve(&[]);
    site.write("content/a.md", page);
    server.wait_for_text("/a/", "old");
    for round in 0..2 {
        for (index, path) in includes.iter().enumerate() {
            site.write(&format!("content/{path}"), format!("part {index} round {round}"));
            server.wait_for_text("/a/", &format!("part {index} round {round}"));
        }
    }
}

#[cfg(unix)]
#[test]
fn a_linked_folder_is_watched_at_its_real_place() {
    let site = Site::new(&[("elsewhere/a.md", "old")]);
    std::os::unix::fs::symlink("../elsewhere", site.path("content/linked")).unwrap();
    let server = site.serve(&[]);
    site.write("elsewhere/b.md", "added");
    server.wait_for_text("/linked/b/", "added");
    fs::remove_file(site.path("content/linked")).unwrap();
    server.wait_for_status("/linked/a/", 404);
}

#[test]
fn another_tools_settings_above_the_folder_are_watched() {
    let site = Site::bare(&[("index.md", "Home"), ("../mkdocs.yml", "site_name: Before\ndocs_dir: site")]);
    let server = site.serve(&[]);
    site.write("../mkdocs.yml", "site_name: Afterwards\ndocs_dir: site");
    server.wait_for_text("/", "Afterwards");
}

#[test]
fn a_git_checkout_shows_whole() {
    let site = Site::new(&[]);
    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        // A hook that runs the tests has variables that point at its own repository.
        git.env_clear()
            .envs(std::env::vars_os().filter(|(name, _)| !name.to_string_lossy().starts_with("GIT_")));
        git.current_dir(site.path("")).args([
            "-c",
            "user.name=A",
            "-c",
            "user.email=a@example.org",
            "-c",
            "commit.gpgsign=false",
        ]);
        assert!(git.args(arguments).output().unwrap().status.success(), "git {arguments:?}");
    };
    git(&["init"]);
    for branch in ["one", "two"] {
        git(&["checkout", "-b", branch]);
        let _ = fs::remove_dir_all(site.path("content/one"));
        for page in 0..40 {
            site.write(&format!("content/{branch}/{page}.md"), "only here");
            site.write(&format!("content/{page}.md"), format!("on branch {branch}"));
        }
        git(&["add", "."]);
        git(&["commit", "-m", branch]);
    }
    let server = site.serve(&[]);
    for (branch, other) in [("one", "two"), ("two", "one")] {
        git(&["checkout", branch]);
        for page in 0..40 {
            server.wait_for_text(&format!("/{page}/"), &format!("on branch {branch}"));
            server.wait_for_status(&format!("/{branch}/{page}/"), 200);
            server.wait_for_status(&format!("/{other}/{page}/"), 404);
        }
    }
}

#[test]
fn during_a_burst_every_request_gets_a_whole_page_and_the_last_save_wins() {
    let page = |number| format!("start {number}\n\n{}end {number}.", "Filler.\n\n".repeat(50));
    let site = Site::new(&[("content/a.md", &page(0))]);
    let server = site.serve(&[]);
    let mut last_seen = 0;
    for number in 1..=200 {
        site.write("content/.next", page(number));
        site.rename("content/.next", "content/a.md");
        let text = server.get("/a/").text();
        let seen: usize = text.split("start ").nth(1).unwrap().split('<').next().unwrap().parse().unwrap();
        assert!(text.contains(&format!("end {seen}.")) && seen >= last_seen);
        last_seen = seen;
    }
    server.wait_for_text("/a/", "end 200.");
}

#[test]
fn reading_swap_files_and_the_output_start_no_build() {
    let site = Site::bare(&[("index.md", "Home"), (".git/HEAD", ""), ("node_modules/a/index.md", "")]);
    let server = site.serve(&[]);
    let number = || server.version().rsplit('-').next().unwrap().parse::<u32>().unwrap();
    site.read("index.md");
    for name in [
        ".index.md.swp",
        "index.md~",
        "#index.md#",
        ".#index.md",
        "4913",
        ".git/HEAD",
        "node_modules/a/index.md",
    ] {
        site.write(name, "noise");
    }
    assert!(site.command("build").arg("--quiet").status().unwrap().success());
    // A wrong build would be merged with the next one if that came at once. Waiting less only weakens the test.
    std::thread::sleep(Duration::from_millis(300));
    site.write(".next", "The one real change");
    site.rename(".next", "index.md");
    server.wait_for_text("/", "The one real change");
    assert_eq!(number(), 2);
}

#[test]
fn an_edit_renders_one_page_and_repeats_no_warning() {
    let site = Site::new(&[("content/a.md", "[x](nowhere.md)"), ("content/b.md", "B")]);
    let server = site.serve(&[]);
    site.write("content/.next", "Above.\n\n[x](nowhere.md)");
    site.rename("content/.next", "content/a.md");
    server.wait_until(|| server.log().contains("Updated 1 page in"));
    assert_eq!(server.log().matches("warning[broken-link]").count(), 1);
}

#[test]
fn a_listing_is_rendered_only_when_a_summary_or_a_reading_time_changes() {
    let listing = "{% for post in page.pages %}{{ post.summary }}{{ post.reading_time }} min{% endfor %}";
    let site = Site::new(&[("content/a.md", "Opening"), ("layouts/section.html", listing)]);
    let server = site.serve(&[]);
    site.write("content/.next", "Opening\n\nMore");
    site.rename("content/.next", "content/a.md");
    server.wait_until(|| server.log().contains("Updated 1 page in"));
    site.write("content/a.md", format!("Opening\n\n{}", "word ".repeat(300)));
    server.wait_for_text("/", "2 min");
    site.write("content/a.md", format!("Another\n\n{}", "word ".repeat(300)));
    server.wait_for_text("/", "Another");
}

#[test]
fn an_error_keeps_the_last_good_site_until_it_is_mended() {
    let site = Site::new(&[("content/a.md", "good"), ("components/Note.html", "{{ children }}")]);
    let server = site.serve(&[]);
    for (name, broken, mended) in
        [("content/a.md", "<Note>\n\nopen", "good"), ("marquetry.yaml", "paginate: [1]", "theme: none")]
    {
        site.write("../next", broken);
        site.rename("../next", name);
        let event = server.events().until(|event| event["errorCount"] == 1);
        let error = event["errors"][0].as_str().unwrap();
        assert!(
            error.contains(&format!("{name}:1:")) && error.contains(broken.lines().next().unwrap()),
            "{error}"
        );
        assert!(server.get("/a/").text().contains("good"));
        site.write("../next", mended);
        site.rename("../next", name);
        server.events().until(|event| event["errorCount"] == 0);
    }
}

#[test]
fn the_server_outlives_sass_that_calls_itself() {
    let site = Site::new(&[("static/a.scss", "a { order: 1 }")]);
    let server = site.serve(&[]);
    server.wait_for_text("/a.css", "order: 1");
    site.write("static/a.scss", "@mixin a { @include a; } b { @include a; }");
    let event = server.events().until(|event| event["errorCount"] == 1);
    assert!(event["errors"][0].as_str().unwrap().contains("static/a.scss:1:1"));
    site.write("static/a.scss", "a { order: 2 }");
    server.wait_for_text("/a.css", "order: 2");
}

#[test]
fn a_site_that_is_broken_at_the_start_is_served_once_it_is_mended() {
    let site = Site::new(&[("marquetry.yaml", "theme: [")]);
    let server = site.serve(&[]);
    let waiting = server.get("/");
    assert!(waiting.status == 500 && waiting.text().contains("/__marquetry/live.js"));
    site.write("marquetry.yaml", "theme: none");
    server.wait_for_text("/", "Home");
    site.write("content/index.md", "Edited");
    server.wait_for_text("/", "Edited");
}

#[test]
fn a_page_hears_which_files_changed_while_it_was_away() {
    let site = Site::new(&[("static/a.css", "a{}"), ("static/b.scss", "b{c:d}"), ("static/same.js", "")]);
    let server = site.serve(&[]);
    let before = server.version();
    site.write("static/a.css", "a{b:c}");
    site.write("static/b.scss", "b{c:changed}");
    server.wait_for_text("/b.css", "changed");
    assert_eq!(Events::open(server.port, &before).first()["touched"], json!(["/a.css", "/b.css"]));
}

#[test]
fn mounts_versions_and_the_data_of_pages_are_followed() {
    let settings = "theme: none\nmounts: [{path: more, url: /docs/}]\nstatic: [public]\n\
        versions: [{name: b}, {name: a, content: old}]\ngenerate: [{data: teas, page: _tea.md}]";
    let site = Site::new(&[
        ("marquetry.yaml", settings),
        ("more/a.md", "one"),
        ("old/a.md", "one"),
        ("public/a.txt", "one"),
        ("data/teas.yaml", "green: one"),
        ("content/_tea.md", "{{ item }}"),
    ]);
    let server = site.serve(&[]);
    for (file, text, address, shown) in [
        ("more/a.md", "two", "/docs/a/", "two"),
        ("more/new/b.md", "born", "/docs/new/b/", "born"),
        ("old/a.md", "two", "/a/a/", "two"),
        ("public/a.txt", "two", "/a.txt", "two"),
        ("data/teas.yaml", "black: two", "/black/", "two"),
        ("content/_tea.md", "{{ key }} is {{ item }}", "/black/", "black is two"),
    ] {
        site.write(file, text);
        server.wait_for_text(address, shown);
    }
    assert_eq!(server.get("/green/").status, 404);
}

#[test]
fn a_file_that_a_project_only_looked_for_is_followed() {
    let material = "site_name: a\ntheme: {name: material}\nplugins: [meta]";
    let site = Site::bare(&[("mkdocs.yml", material), ("docs/index.md", "Home"), ("docs/deep/a.md", "A")]);
    let server = site.serve(&[]);
    site.write("docs/deep/.meta.yml", "description: From the folder");
    server.wait_for_text("/deep/a/", "From the folder");

    let site = Site::bare(&[("hugo.toml", "title = 'First'"), ("content/a.md", "A")]);
    let server = site.serve(&[]);
    site.write("config/production/hugo.toml", "title = 'Second'");
    server.wait_for_text("/a/", "Second");

    let config = "module.exports = { presets: [['classic', { blog: false }]] }";
    let old = "versioned_docs/version-1/a.md";
    let site = Site::bare(&[("docusaurus.config.js", config), ("docs/a.md", "New"), (old, "Old")]);
    let server = site.serve(&[]);
    site.write("versions.json", "[\"1\"]");
    server.wait_for_text("/docs/next/a/", "New");
}

#[test]
fn a_new_project_and_a_new_gitignore_hold_pages_back() {
    let site = Site::bare(&[("docs/index.md", "Home"), ("docs/a.md", "A"), ("docs/b.md", "B")]);
    let server = site.serve(&[]);
    for (file, page) in [(".gitignore", "a"), ("docs/.gitignore", "b")] {
        assert_eq!(server.get(&format!("/docs/{page}/")).status, 200);
        site.write(file, format!("{page}.md"));
        server.wait_for_status(&format!("/docs/{page}/"), 404);
    }
    site.write("mkdocs.yml", "site_name: a");
    server.wait_for_status("/a/", 200);
}

#[test]
fn a_commit_gives_a_page_its_date() {
    let layout = "[{{ page.updated }}]";
    let site = Site::new(&[("marquetry.yaml", "theme: none\ndates: git"), ("layouts/page.html", layout)]);
    let git = |arguments: &str, year: &str| {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]);
        git.args(arguments.split(' ')).env("GIT_AUTHOR_DATE", format!("{year}-01-02T00:00:00Z"));
        assert!(git.current_dir(site.path("")).output().unwrap().status.success());
    };
    ["init", "add .", "commit -m One"].into_iter().for_each(|arguments| git(arguments, "2020"));
    let server = site.serve(&[]);
    site.write("content/index.md", "Edited");
    server.wait_for_text("/", "[2020");
    git("commit -am Two", "2021");
    server.wait_for_text("/", "[2021");
}

#[cfg(unix)]
fn point(site: &Site, link: &str, target: &str) {
    let next = site.path(link).with_extension("next");
    fs::create_dir_all(next.parent().unwrap()).unwrap();
    std::os::unix::fs::symlink(target, &next).unwrap();
    fs::rename(next, site.path(link)).unwrap();
}

#[cfg(unix)]
#[test]
fn a_link_that_is_pointed_elsewhere_is_followed() {
    let site = Site::new(&[
        ("marquetry.yaml", "theme: none\nmounts: [{path: links/more, url: /m/}]"),
        ("layouts/page.html", "{{ page.content }}{{ asset('a.js') }}"),
        ("package.json", "{}"),
        ("assets/a.js", "import word from 'word'; console.log(word);"),
        ("one/a.md", "One"),
        ("two/a.md", "Two"),
        ("one/index.js", "export default 'one'"),
        ("two/index.js", "export default 'two'"),
    ]);
    point(&site, "links/more", "../one");
    point(&site, "node_modules/word", "../one");
    let server = site.serve(&[]);
    point(&site, "links/more", "../two");
    server.wait_for_text("/m/a/", "Two");
    let before = server.get("/").text();
    point(&site, "node_modules/word", "../two");
    let script = |page: &str| page.split("/assets/a.").nth(1).map(|rest| rest[..10].to_owned());
    assert!(script(&before).is_some());
    server.wait_until(|| script(&server.get("/").text()) != script(&before));
}

#[cfg(unix)]
#[test]
fn the_site_is_followed_by_its_name_from_inside_and_through_a_link() {
    let site = Site::new(&[("../next/index.md", "Next"), ("../last/index.md", "Last")]);
    let beside = |name: &str| site.path("").with_file_name(name);
    let serve = |folder: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_marquetry"));
        Server::start(command.args(["serve", "--port", "0", folder]).current_dir(site.path("")))
    };
    point(&site, "../current", "site");
    let (inside, linked) = (serve("."), serve(beside("current").to_str().unwrap()));
    point(&site, "../current", "last");
    linked.wait_for_text("/", "Last");
    fs::write(beside("last/index.md"), "Edited there").unwrap();
    linked.wait_for_text("/", "Edited there");
    fs::rename(site.path(""), beside("old")).unwrap();
    fs::rename(beside("next"), site.path("")).unwrap();
    inside.wait_for_text("/", "Next");
}

#[test]
fn an_edit_to_front_matter_that_an_importer_reads_is_followed() {
    let site = Site::bare(&[(".obsidian/app.json", "{}"), ("a.md", "First"), ("b.md", "Diary")]);
    let server = site.serve(&["--host", "0.0.0.0"]);
    site.write("a.md", "Second");
    server.wait_for_text("/a/", "Second");
    assert_eq!(server.get("/b/").status, 200);
    site.write("a.md", "---\npublish: true\n---\nThird");
    server.wait_for_status("/b/", 404);
}
