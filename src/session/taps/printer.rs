//! Where the child's printing goes: the end of a file, or a command that is run for each job.

use std::fs::OpenOptions;
use std::io::{self, Write};
use std::path::Path;
use std::process::Stdio;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::JoinHandle;

use crate::failure::cause;
use crate::files;
use crate::settings::Destination;
use crate::sys::process::shell_command;
use crate::vt::PrintOrder;

/// A slow printer holds the child up after this many pieces, as a real one would.
const QUEUE_LENGTH: usize = 256;

pub struct Printer {
    orders: Option<SyncSender<PrintOrder>>,
    errors: Receiver<String>,
    worker: Option<JoinHandle<()>>,
}

impl Printer {
    pub fn start(destination: Destination) -> io::Result<Self> {
        let ((orders, queue), (report, errors)) =
            (mpsc::sync_channel(QUEUE_LENGTH), mpsc::sync_channel(1));
        let work = move || {
            let mut orders = queue.into_iter().peekable();
            while orders.peek().is_some() {
                let mut job = orders
                    .by_ref()
                    .map_while(
                        |order| if let PrintOrder::Data(data) = order { Some(data) } else { None },
                    )
                    .fuse();
                if let Err(error) = print(&destination, &mut job) {
                    let _ = report
                        .try_send(format!("cannot print to {destination}: {}", cause(&error)));
                    job.for_each(drop);
                }
            }
        };
        let worker = std::thread::Builder::new().name("printer".into()).spawn(work)?;
        Ok(Self { orders: Some(orders), errors, worker: Some(worker) })
    }

    pub fn order(&self, order: PrintOrder) {
        let _ = self.orders.as_ref().map(|orders| orders.send(order));
    }

    pub fn take_error(&self) -> Option<String> {
        self.errors.try_recv().ok()
    }

    /// Waits for the last job, and returns what went wrong with it.
    pub fn finish(&mut self) -> Option<String> {
        self.orders = None;
        let _ = self.worker.take().map(JoinHandle::join);
        self.take_error()
    }
}

fn print(destination: &Destination, job: &mut impl Iterator<Item = Vec<u8>>) -> io::Result<()> {
    let Some(first) = job.next() else { return Ok(()) };
    let mut pieces = std::iter::once(first).chain(job);
    match destination {
        Destination::File(path) => {
            let mut file =
                OpenOptions::new().append(true).create(true).open(files::as_at_start(path))?;
            pieces.try_for_each(|piece| file.write_all(&piece))
        }
        Destination::Command(command) => {
            let mut child = shell_command(command)
                .current_dir(files::as_at_start(Path::new(".")))
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()?;
            let written = child
                .stdin
                .take()
                .map_or(Ok(()), |mut input| pieces.try_for_each(|piece| input.write_all(&piece)));
            let status = child.wait()?;
            if status.success() {
                written
            } else {
                Err(io::Error::other(format!("it ended with {status}")))
            }
        }
    }
}
