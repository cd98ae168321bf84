//! `ssexp`: prints, checks, formats and draws Scheme text. It is a thin shell over the library.

mod arguments;
mod check;
mod format;
mod help;
mod replace;
mod report;
mod rules;
mod run;
mod streams;
mod system;

use std::io::{self, Write as _};
use std::process::ExitCode;

use arguments::{Command, Request};

const USAGE_ERROR: u8 = 2;

fn main() -> ExitCode {
    let succeeded = match arguments::parse(std::env::args_os().skip(1)) {
        Ok(Request::Run(job)) => match job.command {
            Command::Print | Command::Graph => run::run(&job),
            Command::Check => check::run(&job),
            Command::Format => format::run(&job),
        },
        Ok(Request::Help) => say(&help::text()),
        Ok(Request::Version) => say(concat!("ssexp ", env!("CARGO_PKG_VERSION"), "\n")),
        Err(mistake) => {
            report::general(format_args!("{mistake}\nTry 'ssexp --help' for usage."));
            return ExitCode::from(USAGE_ERROR);
        }
    };
    if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn say(text: &str) -> bool {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            report::general(format_args!("cannot write: {}", report::reason(&error)));
            false
        }
        _ => true,
    }
}
