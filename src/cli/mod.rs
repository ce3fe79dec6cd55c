//! Arguments and the terminal.

mod arguments;
mod build;
mod components;
mod eject;
mod new;
mod render;
mod serve;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use self::terminal::Terminal;
use crate::config::Settings;
use crate::diagnostic::Diagnostic;

/// Runs the program with this process's arguments. It is public only so that the binary can call it.
pub fn main() -> ExitCode {
    let Arguments { command, shared } = Arguments::parse();
    let terminal = Terminal::new(shared.quiet);
    // Rendering recurses as deep as the limits allow. Stack that is never touched costs nothing.
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(shared.jobs.map_or(0, Into::into)).stack_size(16 << 20);
    // If threads cannot be had, rayon works on this one.
    let _ = pool.build_global();
    let succeeded = match command {
        Command::New { folder, theme } => terminal.outcome(new::run(&folder, theme, &terminal)),
        // On a thread of the pool, the serial steps between the stages wake no other thread.
        Command::Build(arguments) => rayon::scope(|_| build::build(&arguments, &shared, &terminal)),
        Command::Serve(arguments) => terminal.outcome(serve::run(arguments, &shared)),
        Command::Check(arguments) => rayon::scope(|_| build::check(&arguments, &shared, &terminal)),
        Command::Render(arguments) => render::run(&arguments, &shared, &terminal),
        Command::Components { folder } => components::run(shared.request(folder), &terminal),
        Command::Eject { name, folder } => {
            terminal.outcome(eject::run(&name, shared.request(folder), &terminal))
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "marquetry", &mut script);
            terminal.print(&String::from_utf8_lossy(&script))
        }
        Command::Schema => terminal.print(&schema()),
    };
    if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// The JSON Schema of `marquetry.yaml`.
fn schema() -> String {
    let generator = schemars::generate::SchemaSettings::draft07().into_generator();
    let mut schema = generator.into_root_schema_for::<Settings>().to_value();
    forbid_unknown_keys(&mut schema);
    format!("{schema:#}\n")
}

/// A build only warns of an unknown key, but an editor should mark it.
fn forbid_unknown_keys(schema: &mut serde_json::Value) {
    if let Some(map) = schema.as_object_mut() {
        map.values_mut().for_each(forbid_unknown_keys);
        if map.contains_key("properties") {
            map.insert("additionalProperties".into(), false.into());
        }
    }
}

/// Writes a new file of a site. One that exists is never overwritten.
fn create_file(path: &std::path::Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    use std::io::Write;
    let created = path
        .parent()
        .map_or(Ok(()), std::fs::create_dir_all)
        .and_then(|()| std::fs::File::create_new(path)?.write_all(bytes));
    created.map_err(|error| {
        Diagnostic::error(crate::Code::Io, format!("cannot create `{}`: {error}", path.display()))
            .with_hint("check the folder's permissions")
    })
}
