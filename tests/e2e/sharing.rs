//! `--share`, watched by clients on loopback.

use std::io::{ErrorKind, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};

use crate::support::ensure;
use crate::support::host::{Host, MENU_KEY};
use crate::support::profile::Profile;
use crate::support::samples::{LABEL, tek_plot};

struct Client {
    stream: TcpStream,
    received: Vec<u8>,
    is_closed: bool,
}

/// The port, and the secret if there is one.
fn invitation(host: &mut Host) -> (u16, String) {
    host.wait_until(|display| {
        let raw = String::from_utf8_lossy(display.raw());
        let (_, rest) = raw.split_once("telnet 127.0.0.1 ").ok_or("no invitation on loopback")?;
        let (line, _) = rest.split_once('\n').ok_or("half an invitation")?;
        let words: Vec<_> = line.split([' ', ',']).collect();
        Ok((words[0].parse().unwrap(), words.get(3).copied().unwrap_or_default().to_owned()))
    })
}

impl Client {
    fn join(port: u16, first_words: impl AsRef<[u8]>) -> Self {
        let mut stream = TcpStream::connect(("127.0.0.1", port)).unwrap();
        stream.write_all(first_words.as_ref()).unwrap();
        stream.set_nonblocking(true).unwrap();
        Self { stream, received: Vec::new(), is_closed: false }
    }

    fn receive(&mut self) {
        let result = self.stream.read_to_end(&mut self.received);
        self.is_closed = !result.is_err_and(|error| error.kind() == ErrorKind::WouldBlock);
    }

    /// As a terminal of another size would show it.
    fn screen(&self) -> String {
        let mut terminal = avt::Terminal::with_scrollback(100, 40, None).unwrap();
        terminal.feed(String::from_utf8_lossy(&self.received).as_ref());
        terminal.screen().all_rows().map(|line| line.text().trim_end().to_owned() + "\n").collect()
    }

    #[track_caller]
    fn wait_for(&mut self, host: &mut Host, text: &str) -> &mut Self {
        host.wait_until(|_| {
            self.receive();
            ensure(
                self.screen().contains(text),
                format!("a viewer lacks {text:?}:\n{}", self.screen()),
            )
        });
        self
    }

    #[track_caller]
    fn wait_for_close(&mut self, host: &mut Host) {
        host.wait_until(|_| {
            self.receive();
            ensure(self.is_closed, "a viewer stays connected")
        });
    }

    fn has_received(&self, bytes: &[u8]) -> bool {
        self.received.windows(bytes.len()).any(|window| window == bytes)
    }

    fn send(&mut self, keys: &str) -> &mut Self {
        self.stream.write_all(keys.as_bytes()).unwrap();
        self
    }
}

#[test]
fn late_joiners_get_the_screen_and_its_plot_and_then_follow_it() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("plot", tek_plot() + "\x18");
    host.wrap_with(
        "--share 0",
        "echo before; cat plot; echo drawn; read line; echo got $line; read line",
    );
    let (port, secret) = invitation(host.wait_for("drawn"));
    let mut raw = Client::join(port, format!("{secret}\n"));
    let mut telnet = Client::join(port, [b"\xff\xfd\x03", secret.as_bytes(), b"\r\0"].concat());
    for client in [&mut raw, &mut telnet] {
        let screen = client
            .wait_for(&mut host, "before")
            .wait_for(&mut host, LABEL)
            .wait_for(&mut host, "drawn")
            .screen();
        assert!(
            screen.contains(|character| ('\u{2801}'..='\u{28ff}').contains(&character)),
            "{screen}"
        );
    }
    assert_eq!([&telnet, &raw].map(|client| client.has_received(b"\xff\xfb\x01")), [true, false]);

    // The viewer's leaving shows that its line before was read, and dropped.
    telnet.send("evil\rq").wait_for_close(&mut host);
    raw.wait_for(host.send("mine\r"), "got mine\n");
    assert_eq!(host.send("\r").finish(), 0);
    raw.wait_for_close(&mut host);
    assert!(raw.received.ends_with(b"\x1b[?1049l"));
}

#[test]
fn without_the_secret_nothing_is_shown_or_typed() {
    let mut host = Host::new(Profile::KITTY);
    host.listen_after("--share 0 --set share.input=on", "private");
    let (port, secret) = invitation(&mut host);
    assert_eq!(secret.len(), 16);
    for wrong in ["\n".to_owned(), format!("{}\nls\n", &secret[1..]), format!("{secret}x\n")] {
        let mut client = Client::join(port, wrong);
        client.wait_for_close(&mut host);
        assert!(client.screen().contains("not the secret") && !client.screen().contains("private"));
    }
    assert_eq!(host.heard(), "");
}

#[test]
fn a_viewer_that_may_type_reaches_the_child_but_not_the_menu() {
    let mut host = Host::new(Profile::KITTY);
    host.listen_after("--share 0 --set share.input=on", "");
    let (port, secret) = invitation(&mut host);
    Client::join(port, format!("{secret}\n"))
        .wait_for(&mut host, "listening")
        .send(&format!("ab{MENU_KEY}x\n"));
    assert_eq!(host.finish(), 0);
    assert_eq!(host.sandbox.text("heard"), format!("ab{MENU_KEY}x\n"));
}

#[test]
fn a_viewer_that_stops_reading_is_dropped_while_the_others_go_on() {
    let mut host = Host::new(Profile::KITTY);
    let colorful = r#"awk 'BEGIN { srand(); for (i = 0; i < 1800; i++) printf "\033[38;5;%d;48;5;%dmx", rand() * 256, rand() * 256 }'"#;
    host.sandbox.output(&format!("{colorful} >a; tr x y <a >b"));
    host.wrap_with("--share 0", r"until [ -e stop ]; do for f in a b; do printf '\033[H'; cat $f; sleep 0.05; done; done; echo over; read line");
    let (port, secret) = invitation(&mut host);
    let (stalled, mut lively) =
        (Client::join(port, format!("{secret}\n")), Client::join(port, format!("{secret}\n")));
    rustix::net::sockopt::set_socket_recv_buffer_size(&stalled.stream, 4096).unwrap();
    host.wait_for("2 viewers").wait_until(|display| {
        lively.receive();
        lively.received.clear();
        ensure(display.line_of("with 1 viewer").is_some(), "the stalled viewer stays")
    });
    host.sandbox.write("stop", "");
    lively.wait_for(&mut host, "over");
}

#[test]
fn a_playback_needs_no_secret() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("film", "\x1b[1mthe end");
    host.start("exec tekwrap play --share 0 film");
    let (port, _) = invitation(&mut host);
    assert!(!Client::join(port, "").wait_for(&mut host, "the end").screen().contains("baud"));
}

#[test]
fn a_port_that_is_taken_is_named() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let outcome = Host::new(Profile::KITTY)
        .sandbox
        .run(&format!("tekwrap --share {} true", taken.local_addr().unwrap().port()));
    assert!(outcome.status == 1 && outcome.stderr.contains("choose another port"), "{outcome:?}");
}

#[test]
fn a_client_that_waits_is_offered_telnet_which_leaves_no_trace_on_a_raw_one() {
    const WILL_SUPPRESS_GO_AHEAD: &[u8] = b"\xff\xfb\x03";
    for (options, is_offered) in [("", true), ("--set share.telnet=off", false)] {
        let mut host = Host::new(Profile::KITTY);
        host.listen_after(&format!("--share 0 {options}"), "");
        let mut client = Client::join(invitation(&mut host).0, "");
        assert_eq!(client.wait_for(&mut host, "Secret:").screen().trim_end(), "Secret:");
        assert_eq!(client.has_received(WILL_SUPPRESS_GO_AHEAD), is_offered);
    }
}

#[test]
fn a_viewer_that_leaves_a_still_screen_is_missed_but_one_that_only_falls_silent_stays() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap_with("--share 0", "echo still; read line; echo got $line; read line");
    let (port, secret) = invitation(host.wait_for("still"));
    let [mut silent, mut leaving] = [(); 2].map(|()| Client::join(port, format!("{secret}\n")));
    silent.wait_for(&mut host, "still").stream.shutdown(Shutdown::Write).unwrap();
    leaving.wait_for(host.wait_for("2 viewers"), "still");
    drop(leaving);
    silent.wait_for(host.wait_for("with 1 viewer").send("more\r"), "got more");
}

#[test]
fn a_viewer_too_many_is_told_so() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("film", "\x1b[1mthe end");
    let (port, _) = invitation(host.start("exec tekwrap play --share 0 film"));
    let _audience = [(); 32].map(|()| Client::join(port, ""));
    Client::join(port, "").wait_for(&mut host, "no room").wait_for_close(&mut host);
}

#[test]
fn the_arrows_of_a_viewer_that_may_type_follow_the_childs_mode() {
    let mut host = Host::new(Profile::KITTY);
    host.wrap_with(
        "--share 0 --set share.input=on",
        r"printf '\033[?1hfirst'; read line; printf '\033[?1lsecond'; read line",
    );
    let (port, secret) = invitation(host.wait_for("first"));
    let mut client = Client::join(port, format!("{secret}\n"));
    assert!(client.wait_for(&mut host, "first").has_received(b"\x1b[?1h"));
    assert!(client.send("\n").wait_for(&mut host, "second").has_received(b"\x1b[?1l"));
}

#[test]
fn the_last_viewers_leaving_is_announced_though_nothing_else_happens() {
    let mut host = Host::new(Profile::KITTY);
    host.listen_after("--share 0", "");
    let (port, secret) = invitation(&mut host);
    let mut client = Client::join(port, format!("{secret}\n"));
    host.wait_for("1 viewer").wait_for_no("1 viewer");
    client.send("q");
    host.wait_for("0 viewers");
}
