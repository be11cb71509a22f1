//! A throwaway ssh server on loopback, with its own keys and settings.

use std::net::{Ipv4Addr, TcpListener};
use std::os::fd::OwnedFd;

use super::eventually;
use super::process::Process;
use super::sandbox::Sandbox;

const SSHD: &str = "/usr/sbin/sshd";

/// The test listens and hands the connection to `sshd -i`, so that no port has to be guessed.
pub struct Sshd {
    listener: TcpListener,
    connection: Option<Process>,
    sandbox: Sandbox,
}

impl Sshd {
    /// The command that logs in from the sandbox.
    pub const SSH: &str = "ssh -F ssh_config far";

    pub fn listen(sandbox: &Sandbox) -> Self {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
        listener.set_nonblocking(true).unwrap();
        for key in ["host_key", "user_key"] {
            sandbox.output(&format!("ssh-keygen -q -t ed25519 -N '' -f {key}"));
        }
        let server = [
            &format!("HostKey {}", sandbox.path("host_key").display()),
            &format!("AuthorizedKeysFile {}", sandbox.path("user_key.pub").display()),
            &format!("SetEnv HOME={}", sandbox.path("").display()),
            "AuthenticationMethods publickey",
            "DisableForwarding yes",
            "PermitUserRC no",
            // The folder of temporary files is writable by all.
            "StrictModes no",
        ];
        let client = [
            &format!("Port {}", listener.local_addr().unwrap().port()),
            "HostName 127.0.0.1",
            "HostKeyAlias far",
            "UserKnownHostsFile known_hosts",
            "IdentityFile user_key",
            "IdentitiesOnly yes",
            "BatchMode yes",
            "RequestTTY yes",
        ];
        sandbox.write("sshd_config", server.join("\n")).write("ssh_config", client.join("\n"));
        sandbox.write("known_hosts", format!("far {}", sandbox.text("host_key.pub")));
        sandbox.output(&format!("{SSHD} -t -f sshd_config"));
        Self { listener, connection: None, sandbox: sandbox.clone() }
    }

    /// Waits for one client and serves it in the background.
    pub fn accept(&mut self) {
        let (stream, _) = eventually(|| self.listener.accept().map_err(|_| "no client".into()));
        stream.set_nonblocking(false).unwrap();
        let stream = OwnedFd::from(stream);
        let mut command = self.sandbox.command(SSHD);
        command.args(["-i", "-E", "sshd.log", "-f"]).arg(self.sandbox.path("sshd_config"));
        command.stdin(stream.try_clone().unwrap()).stdout(stream);
        self.connection = Some(Process::spawn(&mut command));
    }
}
