//! Runs a command within limits of time and output, and then ends all that it has started.

use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use crate::cli::{interrupt, process_group};

/// How much of the end of standard error is kept.
const KEPT_ERROR_BYTES: usize = 16 << 10;

const CHUNK_BYTES: usize = 64 << 10;

/// How often to ask whether the command has exited, while its pipes are open and after.
const SLOW_POLL: Duration = Duration::from_millis(20);
const QUICK_POLL: Duration = Duration::from_micros(500);

/// How long to wait for the pipes to close. A child that has left the group may hold them for ever.
const LAST_WAIT: Duration = Duration::from_secs(1);

#[derive(Clone, Copy)]
pub struct Limits {
    pub time: Duration,
    /// For each of the two streams.
    pub bytes: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Exited(ExitStatus),
    TimedOut,
    Flooded(Stream),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stream {
    Output,
    Error,
}

/// What a command has written.
#[derive(Default)]
pub struct Written {
    pub stdout: Vec<u8>,
    /// Only the end of it.
    pub stderr: Vec<u8>,
    stderr_bytes: u64,
}

type Chunk = (Stream, Vec<u8>);

/// A running command. Dropping it ends its whole group.
struct Group(Child);

/// An error means that the command could not be started.
pub fn run(mut command: Command, limits: Limits) -> io::Result<(Ending, Written)> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut group = Group::start(&mut command)?;
    let (sender, chunks) = mpsc::sync_channel(4);
    forward(group.0.stdout.take(), Stream::Output, sender.clone())?;
    forward(group.0.stderr.take(), Stream::Error, sender)?;

    let start = Instant::now();
    let mut written = Written::default();
    while !process_group::has_exited(&mut group.0) {
        if start.elapsed() >= limits.time {
            return Ok((Ending::TimedOut, written));
        }
        match chunks.recv_timeout(SLOW_POLL) {
            Ok(chunk) => written.add(chunk),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => thread::sleep(QUICK_POLL),
        }
        if let Some(stream) = written.flooded(limits) {
            return Ok((Ending::Flooded(stream), written));
        }
    }
    let status = group.end()?;
    written.add_the_rest(&chunks, limits);
    Ok((written.flooded(limits).map_or(Ending::Exited(status), Ending::Flooded), written))
}

/// Starts a thread that sends on what comes down a pipe, until either end is closed.
fn forward(
    pipe: Option<impl Read + Send + 'static>,
    stream: Stream,
    sender: SyncSender<Chunk>,
) -> io::Result<()> {
    let Some(mut pipe) = pipe else { return Ok(()) };
    let copy = move || {
        let mut buffer = vec![0; CHUNK_BYTES];
        loop {
            match pipe.read(&mut buffer) {
                Ok(count @ 1..) if sender.send((stream, buffer[..count].to_vec())).is_ok() => {}
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => return,
            }
        }
    };
    thread::Builder::new().stack_size(4 * CHUNK_BYTES).spawn(copy).map(drop)
}

impl Written {
    fn add(&mut self, (stream, bytes): Chunk) {
        match stream {
            Stream::Output => self.stdout.extend(bytes),
            Stream::Error => {
                self.stderr_bytes += bytes.len() as u64;
                self.stderr.extend(bytes);
                self.stderr.drain(..self.stderr.len().saturating_sub(KEPT_ERROR_BYTES));
            }
        }
    }

    fn add_the_rest(&mut self, chunks: &Receiver<Chunk>, limits: Limits) {
        let start = Instant::now();
        while self.flooded(limits).is_none()
            && let Some(left) = LAST_WAIT.checked_sub(start.elapsed())
            && let Ok(chunk) = chunks.recv_timeout(left)
        {
            self.add(chunk);
        }
    }

    fn flooded(&self, limits: Limits) -> Option<Stream> {
        let sizes =
            [(Stream::Output, self.stdout.len() as u64), (Stream::Error, self.stderr_bytes)];
        sizes.into_iter().find(|&(_, size)| size > limits.bytes).map(|(stream, _)| stream)
    }
}

impl Group {
    fn start(command: &mut Command) -> io::Result<Group> {
        // A signal waits while `cleanup` is held, so it cannot miss the new group.
        let mut cleanup = interrupt::cleanup();
        let child = process_group::start(command)?;
        cleanup.process_groups.push(child.id());
        Ok(Group(child))
    }

    /// Ends the group before its leader is waited for, since after that the id could be reused.
    fn end(&mut self) -> io::Result<ExitStatus> {
        let leader = self.0.id();
        for group in interrupt::cleanup().process_groups.extract_if(.., |&mut it| it == leader) {
            process_group::end(group);
        }
        // The leader itself may have moved to another group.
        let _ = self.0.kill();
        self.0.wait()
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        let _ = self.end();
    }
}
