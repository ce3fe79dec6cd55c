//! The commands and their flags. The comments here are the text of `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use serde_json::Value;

use crate::build::Request;
use crate::import::Tool;
use crate::source::data::yaml_value;

/// Turns a folder of markdown into a static site, through template components.
#[derive(Debug, Parser)]
#[command(
    name = "marquetry",
    version,
    after_help = "\
Examples:
  marquetry new my-site --theme blog    Start a blog
  marquetry serve my-site --open        Preview it as you write
  marquetry build my-site               Write it to my-site/_site
  marquetry serve docs                  Any folder of markdown works as it is"
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Options for every command")]
pub(super) struct Shared {
    /// Override a setting, with a dotted key and a YAML value; can be repeated
    #[arg(long = "set", global = true, value_name = "KEY=VALUE", value_parser = parse_set)]
    pub sets: Vec<(String, Value)>,
    /// Let the commands in the setting `plugins` run
    #[arg(long, global = true)]
    pub allow_plugins: bool,
    /// The generator whose project is meant: mkdocs, mdbook, vitepress, docusaurus, starlight, hugo, zola, jekyll,
    /// obsidian or other. For `render`, also what the document is: markdown, html or tree
    #[arg(long, global = true, value_name = "TOOL", value_parser = parse_origin)]
    pub from: Option<Origin>,
    /// How many threads to use [default: one for each core]
    #[arg(long, short, global = true, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Print only diagnostics
    #[arg(long, short, global = true)]
    pub quiet: bool,
    /// Print the time of each stage and of the slowest templates
    #[arg(long, global = true)]
    pub timings: bool,
}

impl Shared {
    /// Exits as the parser does, which cannot tell the two kinds of `--from` apart.
    pub fn refuse_unfit_origin(&self, command: &Command) {
        let (kind, reason) = match (self.from, command) {
            (Some(_), Command::Render(render)) if render.preset.is_some() => {
                (ErrorKind::ArgumentConflict, "`--preset` cannot be used with `--from`")
            }
            (_, Command::Render(_)) | (None | Some(Origin::Tool(_)), _) => return,
            (Some(Origin::Document(_)), _) => (ErrorKind::InvalidValue, "here `--from` takes a generator"),
        };
        Arguments::command().error(kind, reason).exit()
    }

    pub fn request(&self, folder: PathBuf) -> Request {
        Request {
            folder,
            sets: self.sets.clone(),
            from: if let Some(Origin::Tool(tool)) = self.from { Some(tool) } else { None },
            allows_plugins: self.allow_plugins,
            times_templates: self.timings,
            checks_reuse: std::env::var_os("MARQUETRY_CHECK_REUSE").is_some_and(|value| !value.is_empty()),
            ..Request::default()
        }
    }
}

/// What `--from` names.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    Tool(Tool),
    Document(Source),
}

fn parse_origin(argument: &str) -> Result<Origin, String> {
    let found = Tool::from_str(argument, true)
        .map(Origin::Tool)
        .or(Source::from_str(argument, false).map(Origin::Document));
    found.map_err(|_| {
        let tools: Vec<String> = Tool::value_variants().iter().map(|tool| tool.flag()).collect();
        format!("it takes one of {}; and for `render`, markdown, html or tree", tools.join(", "))
    })
}

fn parse_set(argument: &str) -> Result<(String, Value), String> {
    let (key, typed) = argument
        .split_once('=')
        .filter(|(key, _)| !key.is_empty())
        .ok_or("write it as KEY=VALUE, like `markdown.html=allow`")?;
    let is_text = matches!(key, "title" | "description" | "author");
    let value = yaml_value(typed).filter(|value| !is_text || value.is_string() || typed.is_empty());
    Ok((key.to_owned(), value.unwrap_or_else(|| typed.into())))
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Start a site in a new or empty folder
    #[command(after_help = "Example:\n  marquetry new my-blog --theme blog")]
    New {
        /// The folder to create
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// The kind of site
        #[arg(long, value_enum, default_value_t)]
        theme: Starter,
    },
    /// Write the settings of another generator's project to marquetry.yaml
    #[command(after_help = "Examples:\n  marquetry import\n  marquetry import my-repository --from mkdocs")]
    Import {
        /// The repository, or the project's folder
        #[arg(value_name = "DIR", default_value = ".")]
        folder: PathBuf,
    },
    /// Write the site to its output folder
    #[command(
        after_help = "Examples:\n  marquetry build\n  marquetry build docs --out public --base-url https://example.org/docs/ --strict"
    )]
    Build(BuildArguments),
    /// Preview the site, with drafts, and update open pages on every save
    #[command(after_help = "\
Examples:
  marquetry serve --open              Preview the site in this folder
  marquetry serve docs --edit --open  Write in the browser, beside the preview
  marquetry serve --host 0.0.0.0      Let a phone on this network see it")]
    Serve(ServeArguments),
    /// Build in memory and report every problem; write nothing
    #[command(after_help = "Example:\n  marquetry check --strict --format json")]
    Check(CheckArguments),
    /// Print one document's body
    #[command(
        after_help = "Examples:\n  echo '# Hi' | marquetry render\n  marquetry render content/a.md --site .\n  marquetry render a.md --to tree"
    )]
    Render(RenderArguments),
    /// List the components with their props, slots, origin and number of uses
    Components {
        /// The site's folder
        #[arg(value_name = "DIR", default_value = ".")]
        folder: PathBuf,
    },
    /// Copy a theme's template into the site, to change it there
    #[command(after_help = "Examples:\n  marquetry eject Callout\n  marquetry eject layouts/page.html")]
    Eject {
        /// A component, an element, a layout, or a path in the theme
        name: String,
        /// The site's folder
        #[arg(value_name = "DIR", default_value = ".")]
        folder: PathBuf,
    },
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  marquetry completions fish > ~/.config/fish/completions/marquetry.fish"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the JSON Schema of marquetry.yaml, with its theme's settings, for editors
    #[command(after_help = "Example:\n  marquetry schema > marquetry.schema.json")]
    Schema {
        /// The site's folder
        #[arg(value_name = "DIR", default_value = ".")]
        folder: PathBuf,
    },
    /// A build starts this for each stylesheet.
    #[command(name = crate::assets::sass::process::CONTAINER.command, hide = true)]
    CompileSass,
    #[command(name = crate::script::CONTAINER.command, hide = true)]
    BundleScripts,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub(super) enum Starter {
    Blog,
    #[default]
    Docs,
}

#[derive(Debug, Args)]
pub(super) struct BuildArguments {
    /// The site's folder
    #[arg(value_name = "DIR", default_value = ".")]
    pub folder: PathBuf,
    /// The folder to write [default: _site in the site's folder]
    #[arg(long, short, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Where the site is published, in the place of the setting `base_url`
    #[arg(long, value_name = "URL")]
    pub base_url: Option<String>,
    /// Publish drafts too
    #[arg(long)]
    pub drafts: bool,
    /// Turn warnings into errors
    #[arg(long)]
    pub strict: bool,
    /// Neither read nor write the cache in .marquetry
    #[arg(long)]
    pub no_cache: bool,
}

#[derive(Debug, Args)]
pub(super) struct ServeArguments {
    /// The site's folder
    #[arg(value_name = "DIR", default_value = ".")]
    pub folder: PathBuf,
    /// The port to listen on, or 0 for any [default: the first free one from 4800]
    #[arg(long, short, value_name = "N")]
    pub port: Option<u16>,
    /// Show drafts also with a `--host` that other devices can reach
    #[arg(long)]
    pub drafts: bool,
    /// The address to listen on
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    pub host: String,
    /// Open the preview, or the editor, in a browser
    #[arg(long)]
    pub open: bool,
    /// Serve an editor too, at /__edit/
    #[arg(long)]
    pub edit: bool,
    /// Look for changes at intervals, for a folder that does not report them
    #[arg(long)]
    pub poll: bool,
}

#[derive(Debug, Args)]
pub(super) struct CheckArguments {
    /// The site's folder
    #[arg(value_name = "DIR", default_value = ".")]
    pub folder: PathBuf,
    /// Where the site is published, in the place of the setting `base_url`
    #[arg(long, value_name = "URL")]
    pub base_url: Option<String>,
    /// Check drafts too
    #[arg(long)]
    pub drafts: bool,
    /// Turn warnings into errors
    #[arg(long)]
    pub strict: bool,
    /// `json` prints every diagnostic on standard output, as one array
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    #[default]
    Human,
    Json,
}

#[derive(Debug, Args)]
pub(super) struct RenderArguments {
    /// The document, or `-` for standard input
    #[arg(default_value = "-")]
    pub file: PathBuf,
    /// Use this site's settings, components and pages
    #[arg(long, value_name = "DIR")]
    pub site: Option<PathBuf>,
    /// Give exactly a spec's HTML, with raw HTML unsanitised
    #[arg(long, value_enum, conflicts_with = "site")]
    pub preset: Option<Preset>,
    /// What to print; a tree is hast JSON
    #[arg(long, value_enum, default_value_t)]
    pub to: Output,
    /// Turn warnings into errors
    #[arg(long)]
    pub strict: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Preset {
    Commonmark,
    Gfm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Source {
    Markdown,
    Html,
    Tree,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Output {
    #[default]
    Html,
    Tree,
}
