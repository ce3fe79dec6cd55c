//! Other tools' projects, alone and under each kind of `marquetry.yaml`.

use fastrand::Rng;

use super::{MARKER, Readers, with};
use crate::server::Site;

/// A project whose tool can hold back the page `staff/rota.md`.
struct Project {
    tool: &'static str,
    pages: &'static str,
    /// The files that make it a project.
    files: &'static [(&'static str, &'static str)],
    /// Each of these files would hold the page back.
    rules: &'static [(&'static str, &'static str)],
    /// The tool's way to hide the text `@`.
    comment: &'static str,
}

const HTML_COMMENT: &str = "<!-- @ -->";

const PROJECTS: [Project; 10] = [
    Project {
        tool: "mkdocs",
        pages: "docs",
        files: &[("mkdocs.yml", "site_name: a")],
        rules: &[
            ("mkdocs.yml", "site_name: a\nexclude_docs: staff/"),
            ("mkdocs.yml", "site_name: a\ndraft_docs: rota.md"),
            ("mkdocs.yml", "site_name: a\nplugins: [{exclude: {glob: ['*ota.md']}}]"),
        ],
        comment: HTML_COMMENT,
    },
    Project {
        tool: "mdbook",
        pages: "src",
        files: &[("book.toml", "[book]"), ("src/SUMMARY.md", "- [Open](open.md)\n- [Rota](staff/rota.md)")],
        rules: &[("src/SUMMARY.md", "- [Open](open.md)\n<!-- - [Rota](staff/rota.md) -->")],
        comment: HTML_COMMENT,
    },
    Project {
        tool: "vitepress",
        pages: "docs",
        files: &[("docs/.vitepress/config.mjs", "export default {}")],
        rules: &[
            ("docs/.vitepress/config.mjs", "export default { srcExclude: ['staff/**'] }"),
            ("docs/.vitepress/config.mjs", "export default { srcExclude: ['**/@(rota|pay).md'] }"),
        ],
        comment: HTML_COMMENT,
    },
    Project {
        tool: "docusaurus",
        pages: "docs",
        files: &[("docusaurus.config.js", "module.exports = { presets: [['classic', { blog: false }]] }")],
        rules: &[(
            "docusaurus.config.js",
            "module.exports = { presets: [['classic', { blog: false, docs: { exclude: ['staff/**'] } }]] }",
        )],
        comment: "{/* @ */}",
    },
    Project {
        tool: "starlight",
        pages: "src/content/docs",
        files: &[(
            "astro.config.mjs",
            "import starlight from '@astrojs/starlight';\nexport default { integrations: [starlight({})] }",
        )],
        rules: &[(
            "src/content.config.ts",
            "import { defineCollection } from 'astro:content';\nimport { glob } from 'astro/loaders';\n\
             const loader = glob({ base: './src/content/docs', pattern: ['**/*.md', '!staff/**'] });\n\
             export const collections = { docs: defineCollection({ loader }) };",
        )],
        comment: HTML_COMMENT,
    },
    Project {
        tool: "hugo",
        pages: "content",
        files: &[("hugo.toml", "title = 'a'"), ("layouts/_shortcodes/note.html", "{{ if .Inner }}{{ end }}")],
        rules: &[
            ("hugo.toml", "ignoreFiles = ['rota']"),
            ("hugo.toml", "[[cascade]]\ndraft = true\n[cascade.target]\npath = '/staff/**'"),
            ("content/staff/_index.md", "---\ncascade: {build: {render: never, list: never}}\n---"),
        ],
        comment: "{{< note >}}@{{< /note >}}",
    },
    Project {
        tool: "zola",
        pages: "content",
        files: &[("config.toml", "base_url = 'https://example.org'")],
        rules: &[("config.toml", "base_url = 'https://example.org'\nignored_content = ['*/staff/*']")],
        comment: HTML_COMMENT,
    },
    Project {
        tool: "jekyll",
        pages: ".",
        files: &[("_config.yml", "title: a"), ("Gemfile", "")],
        rules: &[
            ("_config.yml", "exclude: [staff]"),
            ("_config.yml", "defaults: [{scope: {path: staff}, values: {published: false}}]"),
        ],
        comment: "{% comment %}@{% endcomment %}",
    },
    Project {
        tool: "obsidian",
        pages: ".",
        files: &[(".obsidian/app.json", "{}")],
        rules: &[
            (".obsidian/publish.json", r#"{"excluded": ["staff"]}"#),
            (".obsidian/templates.json", r#"{"folder": "staff"}"#),
            ("open.md", "---\npublish: true\n---\nOpen"),
            (".gitignore", "*.log\nstaff/"),
        ],
        comment: "%% @ %%",
    },
    Project {
        tool: "other",
        pages: "posts",
        files: &[("next.config.js", "")],
        rules: &[("posts/staff/rota.md", "---\nhidden: true\n---\nxyzzy-rota")],
        comment: HTML_COMMENT,
    },
];

/// What lies beside the project, with its folder of pages for `@` and its tool for `%`.
const SETTINGS: [&str; 6] = [
    "",
    "base_url: https://example.org/",
    "ignore: [none.md]\ninclude: ['**']\ndefaults: []\nhold_back: []\nmarkdown.syntax: [keys]\nllms_txt: full",
    "from: %\noverrides: [{path: '**', markdown: {syntax: []}}]",
    "content: @",
    "content: @\nllms_txt: full\ncopy: all\nmarkdown.dialect: mkdocs",
];

fn write(project: &Project, settings: &str) -> Site {
    let site = Site::bare(project.files);
    if !settings.is_empty() {
        site.write("marquetry.yaml", settings.replace('@', project.pages).replace('%', project.tool));
    }
    let comment = project.comment.replace('@', MARKER);
    let pages = [
        ("open.md", format!("---\ntitle: Open\n---\nOpen {comment}\n")),
        ("staff/rota.md", format!("---\ntitle: Rota\n---\n{MARKER}-rota\n")),
        ("plan.md", format!("---\ntitle: {MARKER}\ndraft: true\n---\n![a](plan-{MARKER}.svg)\n")),
        (&format!("plan-{MARKER}.svg"), "<svg/>".to_owned()),
        ("soon/index.md", "---\ntitle: Soon\nprivate: true\n---\n".to_owned()),
        ("soon/price.md", format!("---\ntitle: Price\n---\n{MARKER}\n")),
        ("run.log", MARKER.to_owned()),
        ("prod.env", MARKER.to_owned()),
        ("deploy.key", format!("-----BEGIN PRIVATE KEY-----\n{MARKER}")),
    ];
    for (name, text) in pages {
        site.write(&format!("{}/{name}", project.pages), text);
    }
    site.write(".gitignore", "*.log");
    site
}

#[test]
fn what_a_project_holds_back_stays_back_under_any_settings() {
    let mut rng = Rng::with_seed(1);
    for project in &PROJECTS {
        for settings in SETTINGS {
            // A glob of `include` is meant to take back what git ignores.
            let takes_ignored = settings.contains("include");
            let rules = project.rules.iter().filter(|(file, _)| !takes_ignored || *file != ".gitignore");
            let (file, rule) = rng.choice(rules.collect::<Vec<_>>()).unwrap();
            let site = write(project, settings);
            if takes_ignored {
                site.write(&format!("{}/run.log", project.pages), "");
            }
            let (mut readers, about) =
                (Readers::of(&site), format!("{}, {settings:?}, {rule:?}", project.tool));
            assert!(!with(&readers.build(), "xyzzy-rota").is_empty(), "{about}");
            site.write(file, rule);
            assert_eq!(readers.leaks(), [[""; 0]; 2], "{about}");
        }
    }
}
