//! Runs `print` or `graph` over its files, one datum at a time.

use std::cell::Cell;
use std::path::Path;

use ssexp::{Error, ErrorKind, Graphviz, Input, Next, Node, Output, Reader, Result, Store, Writer};

use crate::arguments::{Command, Job};
use crate::report;
use crate::streams::{Destination, Source};

enum Failure {
    /// The rest of this file is skipped.
    Input(Error),
    /// Nothing more can be done.
    Output(Error),
}

struct Run<'a> {
    job: &'a Job,
    store: Store,
    writer: Writer<'a>,
    picture: Graphviz,
    all_well: bool,
}

/// Whether all went well. Whatever did not has been reported.
pub fn run(job: &Job) -> bool {
    let abandoned = Cell::new(false);
    let output = Destination::open(&abandoned).map_err(|error| report::reason(&error));
    let output = output.and_then(|to| Output::from_writer(to).map_err(|error| error.to_string()));
    let Ok(output) = output.map_err(report::general) else { return false };

    let mut run = Run {
        job,
        store: job.store(),
        writer: Writer::new(output),
        picture: Graphviz::new(),
        all_well: true,
    };
    match job.files.iter().try_for_each(|file| run.file(file)).and_then(|()| run.finish()) {
        Err(error) if !abandoned.get() => {
            report::general(error);
            false
        }
        _ => run.all_well,
    }
}

impl Run<'_> {
    /// Reports what is wrong with the file. An error is a failure of the output.
    fn file(&mut self, file: &Path) -> Result<()> {
        let outcome = Source::open(file).map(|source| self.data(source.announcing()));
        // What came before an error is written before it is reported.
        let flushed = self.writer.output().flush();
        match outcome {
            Ok(Ok(())) => return flushed,
            Ok(Err(Failure::Output(error))) => return Err(error),
            Ok(Err(Failure::Input(error))) => report::in_file(file, &error),
            Err(error) => report::cannot("open", file, &error),
        }
        self.all_well = false;
        flushed
    }

    /// Ends the one picture of all the files, so that `dot` can show what came before an error.
    fn finish(&mut self) -> Result<()> {
        if self.job.command == Command::Graph {
            std::mem::take(&mut self.picture).finish(self.writer.output())?;
        }
        self.writer.output().flush()
    }

    fn data(&mut self, source: Source) -> Result<(), Failure> {
        let input = Input::from_reader(source).and_then(|input| self.job.prepare(input));
        let mut reader = Reader::new(input.map_err(Failure::Input)?);
        loop {
            match reader.read(&mut self.store, &self.job.reading).map_err(Failure::Input)? {
                Next::Item(datum) => {
                    let outcome = self.datum(datum);
                    self.store.reset();
                    outcome.map_err(|error| match error.kind() {
                        ErrorKind::Io => Failure::Output(error),
                        _ => Failure::Input(reader.input().blame(error)),
                    })?;
                }
                Next::NeedInput => self.writer.output().flush().map_err(Failure::Output)?,
                _ => return Ok(()),
            }
        }
    }

    fn datum(&mut self, datum: Node) -> Result<()> {
        if self.job.command == Command::Graph {
            return self.picture.draw(&self.store, datum, &self.job.writing, self.writer.output());
        }
        self.writer.write(&self.store, datum, &self.job.writing)?;
        self.writer.output().write_str("\n")
    }
}
