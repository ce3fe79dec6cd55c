//! `dates: git` and `hold_future`, which look at more than the site's files.

use std::path::Path;
use std::process::Command;

use crate::site::{PROGRAM, Run, Site};

fn git(folder: &Path, arguments: &[&str], date: &str) {
    let mut git = Command::new("git");
    git.args(["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]);
    Run::of(git.args(arguments).env("GIT_AUTHOR_DATE", date).current_dir(folder)).succeeds();
}

fn commit(site: &Site, date: &str) {
    git(&site.path(""), &["add", "content", "more", "layouts", "marquetry.yaml"], date);
    git(&site.path(""), &["commit", "-m", "Change"], date);
}

fn committed_site() -> Site {
    let site = Site::new("dates: git\nmounts: [{path: more, url: /m/}]");
    site.write("layouts/page.html", "[{{ page.updated }}]");
    site.write("content/Größe a.md", "");
    site.write("content/own.md", "---\nupdated: 2020-01-01\n---\n");
    site.write("more/b.md", "one");
    git(&site.path(""), &["init"], "");
    commit(&site, "2024-01-02T23:00:00-05:00");
    site.write("more/b.md", "two");
    commit(&site, "2025-03-04T10:00:00+00:00");
    site
}

#[test]
fn a_page_is_as_new_as_its_last_commit() {
    let site = committed_site();
    site.write("content/fresh.md", "");
    site.run("build --strict").succeeds();
    let date =
        |page: &str| site.read(&format!("_site/{page}/index.html")).chars().take(11).collect::<String>();
    assert_eq!(
        ["größe-a", "m/b", "own", "fresh"].map(date),
        ["[2024-01-02", "[2025-03-04", "[2020-01-01", "[]"]
    );

    // No file changes, and yet a stored job is stale.
    commit(&site, "2026-05-06T10:00:00+00:00");
    site.run("build --strict").succeeds();
    assert_eq!(date("fresh"), "[2026-05-06");
}

#[test]
fn a_date_is_what_git_log_says_in_merges_and_submodules() {
    let site = committed_site();
    let run = |arguments: &str, year: &str| {
        let arguments: Vec<&str> = arguments.split(' ').collect();
        git(&site.path(""), &arguments, &format!("{year}-01-02T00:00:00+00:00"));
    };
    site.write("content/kept.md", "kept");
    commit(&site, "2026-01-02T00:00:00+00:00");
    run("checkout -b side", "2000");
    site.write("content/kept.md", "thrown away");
    site.write("content/side.md", "");
    commit(&site, "2027-01-02T00:00:00+00:00");
    run("checkout -", "2000");
    run("merge --no-ff --no-commit side", "2000");
    site.write("content/kept.md", "kept");
    site.write("more/b.md", "changed in the merge");
    commit(&site, "2028-01-02T00:00:00+00:00");

    site.write("../part/c.md", "");
    for arguments in ["-C ../part init", "-C ../part add .", "-C ../part commit -m Start"] {
        run(arguments, "2019");
    }
    run("-c protocol.file.allow=always submodule add ../part content/part", "2000");
    run("commit -m Add", "2029");

    site.run("build --strict").succeeds();
    let year = |page: &str| site.read(&format!("_site/{page}/index.html"))[1..5].to_owned();
    assert_eq!(["kept", "side", "m/b", "part/c"].map(year), ["2026", "2027", "2028", "2019"]);
    site.run("build --strict --set content=content/part").succeeds();
    assert_eq!(year("c"), "2019");
}

#[test]
fn a_missing_history_is_one_warning() {
    let warning = |run: Run| {
        let stderr = run.succeeds().stderr;
        assert_eq!(stderr.matches("pages get no dates from git").count(), 1, "{stderr}");
        stderr
    };
    assert!(warning(Site::new("dates: git").run("check")).contains("in no git repository"));

    let site = committed_site();
    assert!(warning(Run::of(site.command("check").env("PATH", ""))).contains("`git` cannot be run"));

    git(&site.path(".."), &["clone", "--depth=1", "--no-local", "site", "shallow"], "");
    let shallow = Run::of(Command::new(PROGRAM).arg("check").arg(site.path("../shallow")));
    assert!(warning(shallow).contains("the clone is shallow"));
}

#[test]
fn a_page_comes_out_when_its_time_has_come() {
    let site = Site::new("hold_future: true");
    site.write("content/2030-01-01-a.md", "");
    for (now, is_out) in [("1893455999", false), ("1893456000", true), ("0", false)] {
        Run::of(site.command("build").env("SOURCE_DATE_EPOCH", now)).succeeds();
        assert_eq!(site.path("_site/a/index.html").exists(), is_out, "{now}");
    }
    Run::of(site.command("build").env("SOURCE_DATE_EPOCH", "2030-01-01")).fails_with("no number of seconds");
}
