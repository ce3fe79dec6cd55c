//! Makes a random site, and does to it what an author might.

use std::fs;

use fastrand::Rng;

use crate::material::{
    BLOCKS, FAULTS, FILES, FIXED, HEADS, PAGES, PROBES, REACT, REWRITTEN, SCRIPTED, SETTINGS, THEMES,
};
use crate::scratch::Scratch;

/// With the other pages, more than a sidebar shows whole.
const MANY_PAGES: usize = 90;
/// Without one of these nothing would build.
const NEEDED: [&str; 3] = ["layouts/page.html", "data/teas.yaml", "content/rows.csv"];

pub struct Author {
    pub rng: Rng,
    pub site: Scratch,
    /// A file that has been given a fault, and what it held before.
    faulty: Option<(&'static str, Option<String>)>,
    /// Keeps the addresses that pages ask for apart.
    addresses: usize,
    has_scripts: bool,
    /// How often it has worked. A day has a few turns.
    turns: usize,
}

impl Author {
    pub fn new(seed: u64) -> Self {
        let mut author = Self {
            rng: Rng::with_seed(seed),
            site: Scratch::new(FIXED),
            faulty: None,
            addresses: 0,
            has_scripts: seed % 8 == 3,
            turns: 0,
        };
        if author.has_scripts {
            REACT.iter().for_each(|(name, text)| author.write(name, text));
            SCRIPTED.iter().for_each(|(name, texts)| author.write(name, texts[0]));
        }
        for (name, texts) in FILES {
            // A site has either its own layouts and sidebar, or its theme's.
            let is_optional =
                name.starts_with("layouts/") || name.ends_with("SUMMARY.md") || name.ends_with("index.html");
            if !is_optional || seed % 2 == 1 {
                author.write(name, texts[0]);
            }
        }
        for (name, text, layout) in PROBES {
            author.write(
                &format!("content/probes/{name}.md"),
                &format!("---\nlayout: probes/{name}\n---\n{text}"),
            );
            author.write(&format!("layouts/probes/{name}.html"), layout);
        }
        if seed % 4 == 2 {
            (0..MANY_PAGES).for_each(|number| author.write(&format!("content/guide/{number}.md"), "Filler"));
        }
        for page in PAGES {
            author.write_page(&format!("content/{page}.md"));
        }
        author.write("content/a-moved.md", "---\nurl: /moved/\n---\n");
        author.write_settings(THEMES[(seed as usize + 3) % THEMES.len()]);
        author.write_photo();
        author
    }

    /// One or two edits. What cannot be done, such as removing what is not there, is passed over.
    pub fn work(&mut self) {
        match self.faulty.take() {
            Some((name, Some(text))) => self.site.write(name, text),
            Some((name, None)) => self.remove(name),
            None => {}
        }
        for _ in 0..1 + usize::from(self.rng.u8(0..5) == 0) {
            self.edit();
        }
        if self.has_scripts && self.rng.bool() {
            self.edit_script();
        }
        self.turns += 1;
        if self.turns.is_multiple_of(4) {
            self.site.wait_a_day();
        }
        if self.rng.u8(0..12) == 0 {
            let (name, text) = self.pick(FAULTS);
            self.faulty = Some((name, self.site.read(name)));
            self.site.write(name, text);
        }
    }

    fn edit(&mut self) {
        // The probes look at the first three.
        let favourites = if self.rng.bool() { &PAGES[..3] } else { &PAGES };
        let page = format!("content/{}.md", self.pick(favourites));
        let (file, texts) = self.pick(FILES);
        let old = self.site.read(&page).unwrap_or_default();
        let (head, body) = old.split_at(old.find("\n---\n").map_or(0, |at| at + 5));
        match self.rng.u8(0..32) {
            0..=6 => {
                let body = self.body();
                self.write(&page, &format!("{head}{body}"));
            }
            7..=12 => {
                let head = self.head();
                self.write(&page, &format!("{head}{body}"));
            }
            13..=20 => {
                let text = self.pick(texts);
                self.write(file, text);
            }
            21 | 22 => {
                let (name, text) = self.pick(REWRITTEN);
                self.write(name, text);
            }
            23 => self.remove(&page),
            24 | 25 if !NEEDED.contains(&file) => self.remove(file),
            26 => {
                let other = format!("content/{}.md", self.pick(&PAGES));
                self.rename(&page, &other);
            }
            27 if self.site.read("content/a-moved.md").is_some() => {
                self.rename("content/a-moved.md", "content/z.md")
            }
            27 => self.rename("content/z.md", "content/a-moved.md"),
            28 if self.rng.bool() => self.rename("content/guide", "content/posts/moved"),
            28 => _ = fs::remove_dir_all(self.site.touch("content/posts")),
            29 => self.write_photo(),
            _ => {
                let has_layout = self.site.read("layouts/page.html").is_some();
                let theme = self.pick(&THEMES[usize::from(!has_layout)..]);
                self.write_settings(theme);
            }
        }
    }

    fn edit_script(&mut self) {
        match self.pick(SCRIPTED) {
            // It hides `word.js` while it is there.
            (name @ "lib/word.ts", _) if self.site.read(name).is_some() => self.remove(name),
            (name, texts) => {
                let text = self.pick(texts);
                self.write(name, text);
            }
        }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *self.rng.choice(choices).unwrap()
    }

    fn write(&mut self, name: &str, text: &str) {
        let text = text.replace('§', &self.rng.u8(1..4).to_string());
        self.site.write(name, text);
    }

    fn remove(&mut self, name: &str) {
        let _ = fs::remove_file(self.site.touch(name));
    }

    fn rename(&mut self, from: &str, to: &str) {
        let _ = fs::rename(self.site.touch(from), self.site.touch(to));
    }

    fn head(&mut self) -> String {
        self.addresses += 1;
        match self.pick(HEADS) {
            "" => String::new(),
            keys => format!("---\n{}\n---\n", keys.replace('@', &format!("at-{}", self.addresses))),
        }
    }

    fn body(&mut self) -> String {
        (0..self.rng.usize(0..5)).map(|_| self.pick(BLOCKS)).collect::<Vec<_>>().join("\n\n")
    }

    fn write_page(&mut self, name: &str) {
        let text = self.head() + &self.body();
        self.write(name, &text);
    }

    fn write_settings(&mut self, theme: &str) {
        let mut lines = vec![theme];
        for group in SETTINGS {
            if self.rng.bool() {
                lines.push(self.pick(group));
            }
        }
        self.write("marquetry.yaml", &lines.join("\n"));
    }

    fn write_photo(&mut self) {
        // Without noise, no copy would be lighter than it.
        let mut noise = Rng::with_seed(self.rng.u64(0..4));
        let photo = image::RgbImage::from_fn(24, 12, |_, _| image::Rgb([noise.u8(..), 0, 0]));
        photo.save(self.site.touch("content/photo.png")).unwrap();
    }
}
