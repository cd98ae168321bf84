//! The tool's files and standard streams, without the standard library's buffering.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::thread::sleep;
use std::time::Duration;

use crate::system::{standard_input, standard_output};

/// A file, or for `-`, standard input.
pub struct Source {
    file: Box<dyn Read>,
    /// Whether the next read has been announced, if reads are to be.
    announced: Option<bool>,
}

impl Source {
    pub fn open(path: &Path) -> io::Result<Self> {
        let file =
            if path.as_os_str() == "-" { standard_input()? } else { Box::new(File::open(path)?) };
        Ok(Self { file, announced: None })
    }

    /// Has it say `WouldBlock` once before each read, which may wait. The reader then asks for input,
    /// and that is the moment to flush the output.
    pub fn announcing(self) -> Self {
        Self { announced: Some(false), ..self }
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.announced = self.announced.map(|announced| !announced);
        if self.announced == Some(true) {
            return Err(ErrorKind::WouldBlock.into());
        }
        blocking(|| self.file.read(buffer))
    }
}

/// Standard output. It notes when its reader has gone away, which is no failure.
pub struct Destination<'a> {
    file: Box<dyn Write>,
    abandoned: &'a Cell<bool>,
}

impl<'a> Destination<'a> {
    pub fn open(abandoned: &'a Cell<bool>) -> io::Result<Self> {
        Ok(Self { file: standard_output()?, abandoned })
    }

    fn note(&self, error: &io::Error) {
        self.abandoned.set(error.kind() == ErrorKind::BrokenPipe);
    }
}

impl Write for Destination<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        blocking(|| self.file.write(bytes)).inspect_err(|error| self.note(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush().inspect_err(|error| self.note(error))
    }
}

/// Waits for a standard stream that another program has left non-blocking.
fn blocking(mut call: impl FnMut() -> io::Result<usize>) -> io::Result<usize> {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => sleep(Duration::from_millis(2)),
            result => return result,
        }
    }
}
