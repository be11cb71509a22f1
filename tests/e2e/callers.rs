//! What tekwrap inherits when a service, a container or `nohup` starts it.

use std::os::unix::process::CommandExt;

use crate::support::eventually;
use crate::support::process::Process;
use crate::support::sandbox::Sandbox;

#[test]
#[ignore = "needs unshare, and the right to make namespaces"]
fn it_runs_in_a_container_whose_session_began_outside() {
    let as_root = if rustix::process::geteuid().is_root() { "" } else { "--map-root-user" };
    let line = format!("unshare {as_root} --pid --fork tekwrap sh -c 'echo inside; exit 7'");
    let outcome = Sandbox::new().run(&line);
    assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (7, "inside\n", ""));
}

#[test]
fn the_childs_end_is_noticed_though_the_caller_blocked_every_signal() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("tekwrap");
    // The child ends only after tekwrap has begun to wait, which the log shows.
    let script = "echo ready; until [ -s log ]; do sleep 0.05; done; exit 7";
    command.args(["--log", "log", "sh", "-c", script]).stdout(sandbox.create("out"));
    // SAFETY: between fork and exec this fills a set on the stack and makes one system call.
    unsafe {
        command.pre_exec(|| {
            let mut all = std::mem::zeroed();
            libc::sigfillset(&mut all);
            libc::sigprocmask(libc::SIG_SETMASK, &all, std::ptr::null_mut());
            Ok(())
        });
    }
    let mut process = Process::spawn(&mut command);
    assert_eq!(eventually(|| process.status().ok_or("it is still running".into())).code(), Some(7));
}

#[test]
fn a_signal_that_the_caller_ignores_is_ignored_but_not_by_the_child() {
    for (signal, status) in [("HUP", 129), ("INT", 130), ("QUIT", 131)] {
        let sandbox = Sandbox::new();
        let wait = "echo ready; until [ -s log ]; do sleep 0.05; done";
        sandbox
            .write("child.sh", format!("kill -{signal} $PPID; {wait}; echo on; kill -{signal} $$"));
        let outcome = sandbox.run(&format!("trap '' {signal}; tekwrap --log log sh child.sh"));
        assert_eq!((outcome.status, &*outcome.stdout), (status, "ready\non\n"), "{signal}");
    }
}
