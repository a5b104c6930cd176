//! Where a program's output goes, and where its input comes from.

use std::io::{BufRead, Write};

use crate::limits::{Limit, MAX_OUTPUT_BYTES};
use crate::primitive::Fault;

pub enum Console {
    /// Output is kept, up to a limit for each phrase, and there is no input.
    Captured(Vec<u8>),
    Streams {
        input: Box<dyn BufRead + Send>,
        output: Box<dyn Write + Send>,
    },
}

impl Default for Console {
    fn default() -> Console {
        Console::Captured(Vec::new())
    }
}

impl Console {
    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        match self {
            Console::Captured(kept) => {
                let room = MAX_OUTPUT_BYTES - kept.len();
                kept.extend_from_slice(&bytes[..bytes.len().min(room)]);
                if bytes.len() > room { Err(Fault::Limit(Limit::Output)) } else { Ok(()) }
            }
            // Nobody reads the output any more, as after `| head`, so there is no reason to go on.
            Console::Streams { output, .. } => {
                output.write_all(bytes).map_err(|_| Fault::Interrupted)
            }
        }
    }

    /// Standard error, which is captured along with the output.
    pub(crate) fn write_error(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        match self {
            Console::Captured(_) => self.write(bytes),
            Console::Streams { .. } => {
                self.flush();
                std::io::stderr().write_all(bytes).map_err(|_| Fault::Interrupted)
            }
        }
    }

    /// A failure here recurs at the next write.
    pub(crate) fn flush(&mut self) {
        if let Console::Streams { output, .. } = self {
            _ = output.flush();
        }
    }

    /// The next line without its ending, or none at the end of the input.
    pub(crate) fn read_line(&mut self) -> Option<Vec<u8>> {
        // The prompt must show before the program waits.
        self.flush();
        let Console::Streams { input, .. } = self else { return None };
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|length| *length > 0)?;
        line.pop_if(|last| *last == b'\n');
        Some(line)
    }

    /// What was captured since the last call. Streams are flushed instead.
    pub fn take_output(&mut self) -> String {
        match self {
            Console::Captured(kept) => String::from_utf8_lossy(&std::mem::take(kept)).into_owned(),
            Console::Streams { output, .. } => {
                _ = output.flush();
                String::new()
            }
        }
    }
}
