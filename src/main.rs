//! The `marquetry` program.

/// A build makes millions of small allocations on every thread, which the system's allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    marquetry::run_command_line()
}
