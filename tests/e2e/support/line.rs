//! tekwrap in a scripted host, with the test or a script at the far end of its line.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::net::{IpAddr, Ipv4Addr, TcpListener};
use std::os::fd::OwnedFd;

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::pty;

use super::host::{Host, MENU_KEY};
use super::process::Process;
use super::profile::Profile;
use super::sandbox::Sandbox;
use super::{ensure, eventually};

pub const LOOPBACK: IpAddr = IpAddr::V4(Ipv4Addr::LOCALHOST);

pub struct Line {
    pub host: Host,
    /// A pty's master or a socket. `None` once the test has cut the line.
    far: Option<File>,
    listener: Option<TcpListener>,
}

impl Line {
    /// Returns once the session is running and shows `ready`.
    pub fn serial(options: &str) -> Self {
        Self::serial_in(Host::new(Profile::KITTY), options)
    }

    pub fn serial_in(host: Host, options: &str) -> Self {
        let mut line = Self { far: Some(plug_in(&host.sandbox)), host, listener: None };
        line.host.start(&format!("exec tekwrap serial ./port {options}")).wait_for("connected");
        line.show("ready\r\n", "ready");
        line
    }

    pub fn tcp(options: &str) -> Self {
        Self::network(Host::new(Profile::KITTY), "tcp", LOOPBACK, options)
    }

    pub fn network(mut host: Host, scheme: &str, address: IpAddr, options: &str) -> Self {
        let listener = TcpListener::bind((address, 0)).unwrap();
        listener.set_nonblocking(true).unwrap();
        let endpoint = listener.local_addr().unwrap();
        host.start(&format!("exec tekwrap connect '{scheme}://{endpoint}' {options}"));
        let mut line = Self { host, far: None, listener: Some(listener) };
        line.restore().show("ready\r\n", "ready");
        line
    }

    /// Unplugs the port or closes the connection.
    pub fn cut(&mut self) -> &mut Self {
        let _ = fs::remove_file(self.host.sandbox.path("port"));
        self.far = None;
        self
    }

    /// Plugs the port in again, or waits for the next connection.
    pub fn restore(&mut self) -> &mut Self {
        self.far = Some(match &self.listener {
            None => plug_in(&self.host.sandbox),
            Some(listener) => {
                let (stream, _) =
                    self.host.wait_until(|_| listener.accept().map_err(|_| "no client".into()));
                stream.set_nonblocking(false).unwrap();
                OwnedFd::from(stream).into()
            }
        });
        self
    }

    pub fn far(&self) -> &File {
        self.far.as_ref().expect("a line")
    }

    pub fn say(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        self.far().write_all(bytes.as_ref()).unwrap();
        self
    }

    /// Says `bytes`, and waits for the host to show `text`.
    #[track_caller]
    pub fn show(&mut self, bytes: impl AsRef<[u8]>, text: &str) -> &mut Self {
        self.say(bytes).shows(text)
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.host.wait_for(text);
        self
    }

    pub fn press(&mut self, keys: impl AsRef<[u8]>) -> &mut Self {
        self.host.send(keys);
        self
    }

    /// Opens the menu and types `keys`.
    pub fn choose(&mut self, keys: &str) -> &mut Self {
        self.press(MENU_KEY).press(keys)
    }

    /// The next bytes to arrive at the far end must be these.
    #[track_caller]
    pub fn hears(&mut self, expected: impl AsRef<[u8]>) -> &mut Self {
        let expected = expected.as_ref();
        let heard = self.listen(|heard| heard == expected || !expected.starts_with(heard));
        assert_eq!(heard.escape_ascii().to_string(), expected.escape_ascii().to_string());
        self
    }

    /// Returns what arrives at the far end up to and including `end`.
    #[track_caller]
    pub fn hears_up_to(&mut self, end: impl AsRef<[u8]>) -> Vec<u8> {
        self.listen(|heard| heard.ends_with(end.as_ref()))
    }

    pub fn has_unheard(&self) -> bool {
        is_readable(self.far())
    }

    /// Gives the far end to a shell command line.
    pub fn run_at_far_end(&self, line: &str) -> Process {
        let [input, output] = [(); 2].map(|()| self.far().try_clone().unwrap());
        Process::spawn(self.host.sandbox.shell(line).stdin(input).stdout(output))
    }

    #[track_caller]
    fn listen(&mut self, is_complete: impl Fn(&[u8]) -> bool) -> Vec<u8> {
        let (mut far, mut heard, mut byte) = (self.far.as_ref().expect("a line"), Vec::new(), [0]);
        self.host.wait_until(|_| {
            while !is_complete(&heard) && is_readable(far) && far.read_exact(&mut byte).is_ok() {
                heard.extend(byte);
            }
            ensure(is_complete(&heard), format!("the far end heard '{}'", heard.escape_ascii()))
        });
        heard
    }
}

fn is_readable(file: &File) -> bool {
    let mut entry = [PollFd::new(file, PollFlags::IN)];
    rustix::event::poll(&mut entry, Some(&Timespec::default())) == Ok(1)
}

/// Makes `port` a link to a new pty, as udev names an adapter, and returns the master.
pub fn plug_in(sandbox: &Sandbox) -> File {
    let master = super::host::open_pty_master();
    let name = pty::ptsname(&master, Vec::new()).unwrap().into_string().unwrap();
    std::os::unix::fs::symlink(name, sandbox.path("port")).unwrap();
    master
}

/// Debian's telnet server behind socat, which runs `script` in the sandbox in place of a login.
/// Returns it with its URL.
pub fn telnetd(sandbox: &Sandbox, script: &str) -> (Process, String) {
    const TELNETD: &str = "/usr/sbin/telnetd";
    sandbox.require("socat");
    sandbox.require(TELNETD);
    let (folder, path) = (sandbox.path(""), std::env::var("PATH").unwrap());
    sandbox.write("login.sh", format!("cd '{}'; PATH='{path}'; {script}", folder.display()));
    sandbox.write("serve.sh", format!("exec {TELNETD} -h -E \"/bin/sh $PWD/login.sh\""));
    let mut socat = sandbox.command("socat");
    socat.args(["-d", "-d", "TCP4-LISTEN:0,bind=127.0.0.1", "EXEC:sh serve.sh,nofork"]);
    let process = Process::spawn(socat.stderr(sandbox.create("socat.log")));
    let endpoint = eventually(|| {
        let log = sandbox.text("socat.log");
        let line = log.split_inclusive('\n').find(|line| line.contains("listening on"));
        let word = line.and_then(|line| line.strip_suffix('\n')?.rsplit(' ').next());
        word.map(str::to_owned).ok_or(log.clone())
    });
    (process, format!("telnet://{endpoint}"))
}
