//! Random sites under random edits, built in every way that reuses something, beside a clean build to disk.

use std::collections::BTreeSet;
use std::fs;

use marquetry::Code;
use marquetry::probe::{Build, Files, KindOfRead, Options, Preview};

use crate::author::Author;
use crate::scratch::{Scratch, files_under, shown};

const SEEDS: u64 = 8;
const STEPS: usize = 30;

/// What the states were like, so that the test can tell that it has met enough.
#[derive(Default)]
struct Tally {
    states: usize,
    sound: usize,
    jobs: usize,
    reused_in_memory: usize,
    reused_from_disk: usize,
    early_pages: usize,
    /// Those of the signs below that some output had.
    signs: BTreeSet<&'static str>,
}

const SIGNS: [&str; 12] = [
    "<li class=\"more\">",
    "mq-sidebar",
    "mq-preview",
    "hreflang=\"de\"",
    " srcset=",
    ">One ",
    ">Named<",
    "id=\"g",
    "mq-versions",
    "nicht übersetzt",
    "/teas/",
    "mq-copy-page",
];

fn jobs_run(build: &Build) -> usize {
    let (bodies, layouts) = build.rendered();
    bodies + layouts
}

/// The error says how `build`, with `files`, differs from the clean one.
fn compare(
    side: &str,
    build: &Build,
    files: impl FnOnce() -> Files,
    clean: &(Build, Files),
) -> Result<(), String> {
    let (found, expected) = (shown(build), shown(&clean.0));
    if found != expected {
        let only = |these: &[String], those: &[String]| {
            these.iter().filter(|one| !those.contains(one)).cloned().collect::<Vec<_>>().join("\n")
        };
        return Err(format!(
            "{side} says\n{}\nand not\n{}",
            only(&found, &expected),
            only(&expected, &found)
        ));
    }
    if build.has_errors() {
        return Ok(());
    }
    let (files, expected) = (files(), &clean.1);
    let mut paths = files.keys().chain(expected.keys());
    match paths.find(|path| files.get(*path) != expected.get(*path)) {
        Some(path) => Err(format!("{side} differs in {path}")),
        None => Ok(()),
    }
}

/// Builds as the preview does. It asks for pages early, and is sometimes cut short once.
fn in_preview(
    author: &mut Author,
    preview: &mut Preview,
    clean: &(Build, Files),
    tally: &mut Tally,
) -> Result<Build, String> {
    if author.rng.u8(0..6) == 0 {
        let mut build = preview.read(author.site.take_changes());
        preview.render_bodies(&mut build);
        let asked = std::sync::atomic::AtomicUsize::new(0);
        preview.finish(&mut build, &|| asked.fetch_add(1, std::sync::atomic::Ordering::Relaxed) > 10);
    }
    let mut build = preview.read(author.site.take_changes());
    let mut ask_early = |build: &Build| {
        let routes = build.routes();
        if routes.is_empty() || clean.0.has_errors() {
            return Ok(());
        }
        for _ in 0..4 {
            let Some(files) = build.early_page(author.rng.choice(&routes).unwrap()) else { continue };
            tally.early_pages += 1;
            for (path, bytes) in files.unwrap() {
                if clean.1.get(&path) != Some(&bytes) {
                    return Err(format!("the early {path} differs"));
                }
            }
        }
        Ok(())
    };
    ask_early(&build)?;
    preview.render_bodies(&mut build);
    ask_early(&build)?;
    preview.finish(&mut build, &|| false);
    Ok(build)
}

/// Removes or changes a file of the output or of the cache, now and then.
fn meddle(author: &mut Author) {
    let Some(folder) = ["_site", "_site", ".marquetry"].get(author.rng.usize(0..8)) else { return };
    let top = author.site.root.join(folder);
    let mut files = files_under(&top);
    files.retain(|name, bytes| !name.starts_with('.') && !bytes.is_empty());
    let Some((name, bytes)) = author.rng.choice(&files) else { return };
    fs::remove_file(top.join(name)).unwrap();
    if author.rng.bool() {
        let mut changed = bytes.clone();
        changed[author.rng.usize(..bytes.len())] ^= 1;
        fs::write(top.join(name), changed).unwrap();
    }
}

fn follow(seed: u64, steps: usize, options: &Options) -> Result<Tally, String> {
    let (mut author, mut tally) = (Author::new(seed), Tally::default());
    let mut preview = Preview::new(author.site.with_options(options.clone()));
    for step in 0..steps {
        let clean = author.site.publish_clean();
        let mut check = || {
            let in_memory = in_preview(&mut author, &mut preview, &clean, &mut tally)?;
            let with_list = || {
                let list = clean
                    .1
                    .get_key_value(".marquetry-files.json")
                    .map(|(name, list)| (name.clone(), list.clone()));
                in_memory.files().unwrap().into_iter().chain(list).collect()
            };
            compare("the preview", &in_memory, with_list, &clean)?;
            meddle(&mut author);
            let on_disk = author.site.publish(options.clone());
            compare("the second build", &on_disk, || author.site.output(), &clean)?;
            if step % 10 == 9 {
                let copy: Scratch = author.site.checked_out_again();
                compare("the fresh checkout", &copy.publish(options.clone()), || copy.output(), &clean)?;
            }
            tally.reused_in_memory += jobs_run(&clean.0) - jobs_run(&in_memory);
            tally.reused_from_disk += jobs_run(&clean.0) - jobs_run(&on_disk);
            Ok(())
        };
        check().map_err(|reason: String| format!("seed {seed}, step {step}: {reason}"))?;
        tally.states += 1;
        tally.sound += usize::from(!clean.0.has_errors());
        tally.jobs += jobs_run(&clean.0);
        for bytes in clean.1.values() {
            tally
                .signs
                .extend(SIGNS.iter().filter(|sign| memchr::memmem::find(bytes, sign.as_bytes()).is_some()));
        }
        author.work();
    }
    Ok(tally)
}

/// `MARQUETRY_SEEDS` asks for a longer search.
#[test]
fn an_incremental_build_equals_a_clean_one() {
    let seeds = std::env::var("MARQUETRY_SEEDS").map_or(SEEDS, |count| count.parse().unwrap());
    // The checking mode takes no shortcuts, so only half of the sites use it.
    let run = |seed| follow(seed, STEPS, &Options { checks_reuse: seed % 8 >= 4, ..Options::default() });
    let tallies: Vec<Tally> =
        (0..seeds).map(|seed| run(seed).unwrap_or_else(|reason| panic!("{reason}"))).collect();
    let sum = |part: fn(&Tally) -> usize| tallies.iter().map(part).sum::<usize>();
    let (states, sound, jobs) =
        (sum(|tally| tally.states), sum(|tally| tally.sound), sum(|tally| tally.jobs));
    assert!(sound * 4 > states * 3, "most states must build, not {sound} of {states}");
    assert!(sum(|tally| tally.early_pages) > states);
    for reused in [sum(|tally| tally.reused_in_memory), sum(|tally| tally.reused_from_disk)] {
        assert!(reused * 2 > jobs, "most jobs must be reused, not {reused} of {jobs}");
    }
    let met: BTreeSet<_> = tallies.iter().flat_map(|tally| tally.signs.clone()).collect();
    assert_eq!(met, BTreeSet::from(SIGNS));
}

fn forgetting(lost: KindOfRead) -> Options {
    Options { forgets: Some(lost), ..Options::default() }
}

#[test]
fn the_comparison_fails_when_a_read_is_left_out() {
    let options = forgetting(KindOfRead::all().find(|kind| kind.name() == "Link").unwrap());
    let failure = (0..SEEDS).find_map(|seed| follow(seed, STEPS, &options).err());
    assert!(failure.is_some_and(|reason| reason.contains("the preview")));
}

#[test]
fn the_checking_mode_misses_no_kind_of_read() {
    let is_noticed = |lost: KindOfRead| {
        (0..4 * SEEDS).any(|seed| {
            let mut author = Author::new(seed * 2 + 1);
            let options = author.site.with_options(Options { checks_reuse: true, ..forgetting(lost) });
            let mut preview = Preview::new(options);
            (0..STEPS).any(|_| {
                let build = author.site.rebuild(&mut preview);
                author.work();
                build
                    .diagnostics()
                    .iter()
                    .any(|found| found.code() == Code::Internal && found.message().ends_with("is stale"))
            })
        })
    };
    // No edit reaches a time limit or makes a plugin fail. `stored` has a test for that.
    let kinds: Vec<_> = KindOfRead::all().filter(|kind| kind.name() != "Unknowable").collect();
    assert!(kinds.len() > 25);
    let missed: Vec<_> = kinds.into_iter().filter(|&kind| !is_noticed(kind)).map(KindOfRead::name).collect();
    assert_eq!(missed, [""; 0]);
}
