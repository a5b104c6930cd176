//! Standard output, for a running program to write to.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A run only stops when a write fails, so a clone stays with the command to tell it why.
#[derive(Clone, Default)]
pub struct Output(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    is_line_open: bool,
    failure: Option<io::Error>,
}

impl Output {
    /// What the program is given. A terminal shows each line at once.
    pub fn stream(&self) -> Box<dyn Write + Send> {
        match io::stdout().is_terminal() {
            true => Box::new(self.clone()),
            false => Box::new(BufWriter::new(self.clone())),
        }
    }

    /// Fails as the first write that failed did.
    pub fn check(&self) -> io::Result<()> {
        self.state().failure.take().map_or(Ok(()), Err)
    }

    /// Why a run stopped that nobody interrupted. If not for this stream, then for standard error.
    pub fn failure(&self) -> io::Error {
        self.check().err().unwrap_or(io::ErrorKind::BrokenPipe.into())
    }

    /// Ends the line that the program has left open, if there is one.
    pub fn end_line(&self) -> io::Result<()> {
        let is_open = std::mem::take(&mut self.state().is_line_open);
        if is_open { writeln!(io::stdout()) } else { Ok(()) }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn keep(&self, error: io::Error) -> io::Error {
        let kind = error.kind();
        self.state().failure.get_or_insert(error);
        kind.into()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write_all(bytes).map_err(|error| self.keep(error))?;
        if let Some(last) = bytes.last() {
            self.state().is_line_open = *last != b'\n';
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush().map_err(|error| self.keep(error))
    }
}
