//! Arguments and the terminal.

mod arguments;
mod build;
mod components;
mod create;
mod eject;
mod import;
mod new;
mod render;
mod schema;
mod serve;
mod terminal;
mod yaml;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};
use self::terminal::Terminal;
use crate::assets::sass;
use crate::limits;

/// Runs the program with this process's arguments. It is public only so that the binary can call it.
pub fn main() -> ExitCode {
    let Arguments { command, shared } = Arguments::parse();
    shared.refuse_unfit_origin(&command);
    let terminal = Terminal::new(shared.quiet);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(shared.jobs.map_or(0, Into::into))
        .stack_size(limits::THREAD_STACK_BYTES);
    // If threads cannot be had, rayon works on this one.
    let _ = pool.build_global();
    crate::contained::use_own_program();
    let succeeded = match command {
        Command::New { folder, theme } => terminal.outcome(new::run(&folder, theme, &terminal)),
        // On a thread of the pool, the serial steps between the stages wake no other thread.
        Command::Build(arguments) => rayon::scope(|_| build::build(&arguments, &shared, &terminal)),
        Command::Import { folder } => import::run(shared.request(folder), &terminal),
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
        Command::Schema { folder } => terminal.print(&schema::of_site(&shared.request(folder))),
        Command::CompileSass => sass::process::answer(),
        Command::BundleScripts => crate::script::answer(),
    };
    if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
