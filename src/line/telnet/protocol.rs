//! Telnet (RFC 854) with the options binary, echo, suppress go-ahead, terminal type and window
//! size. It has no IO of its own.

pub const IAC: u8 = 255;
const DONT: u8 = 254;
const DO: u8 = 253;
const WONT: u8 = 252;
const WILL: u8 = 251;
const SB: u8 = 250;
const BRK: u8 = 243;
const SE: u8 = 240;

const BINARY: u8 = 0;
const ECHO: u8 = 1;
const SUPPRESS_GO_AHEAD: u8 = 3;
const TERMINAL_TYPE: u8 = 24;
const WINDOW_SIZE: u8 = 31;
const IS: u8 = 0;
const SEND: u8 = 1;

/// Longer than any subnegotiation that is understood.
const MAX_SUBNEGOTIATION: usize = 64;
/// A peer that asks and never listens gets no more answers than this.
const MAX_ANSWERS: usize = 1 << 21;

pub enum Role {
    Client { term: String },
    Server,
}

impl Role {
    /// The options that this end will do, and those that it wants of the other.
    fn options(&self) -> (&'static [u8], &'static [u8]) {
        match self {
            Self::Client { .. } => (
                &[BINARY, SUPPRESS_GO_AHEAD, TERMINAL_TYPE, WINDOW_SIZE],
                &[BINARY, SUPPRESS_GO_AHEAD, ECHO],
            ),
            Self::Server => (&[BINARY, SUPPRESS_GO_AHEAD, ECHO], &[BINARY, SUPPRESS_GO_AHEAD]),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Agreement {
    No,
    Proposed,
    Yes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Data,
    AfterCr,
    Command,
    Negotiation(u8),
    Subnegotiation,
    SubnegotiationCommand,
}

pub struct Protocol {
    role: Role,
    state: State,
    ours: [Agreement; 256],
    theirs: [Agreement; 256],
    has_negotiated: bool,
    subnegotiation: Vec<u8>,
    window: [u16; 2],
    /// What is to be written to the peer.
    pub outgoing: Vec<u8>,
}

impl Protocol {
    pub fn new(role: Role) -> Self {
        let (offers, wishes) = role.options();
        let mut protocol = Self {
            role,
            state: State::Data,
            ours: [Agreement::No; 256],
            theirs: [Agreement::No; 256],
            has_negotiated: false,
            subnegotiation: Vec::new(),
            window: [0; 2],
            outgoing: Vec::new(),
        };
        for &option in offers {
            protocol.ours[usize::from(option)] = Agreement::Proposed;
            protocol.outgoing.extend([IAC, WILL, option]);
        }
        // Whether to echo is for the server to say.
        for &option in wishes.iter().filter(|&&option| option != ECHO) {
            protocol.theirs[usize::from(option)] = Agreement::Proposed;
            protocol.outgoing.extend([IAC, DO, option]);
        }
        protocol
    }

    /// Moves the data in `bytes` to their front, and returns how much there is.
    pub fn receive(&mut self, bytes: &mut [u8]) -> usize {
        let mut count = 0;
        for index in 0..bytes.len() {
            if let Some(data) = self.step(bytes[index]) {
                bytes[count] = data;
                count += 1;
            }
        }
        count
    }

    pub fn send(&mut self, data: &[u8]) {
        let is_binary = self.we_do(BINARY);
        for (index, &byte) in data.iter().enumerate() {
            match byte {
                IAC => self.outgoing.extend([IAC, IAC]),
                b'\r' if !is_binary && data.get(index + 1) != Some(&b'\n') => {
                    self.outgoing.extend(b"\r\0")
                }
                _ => self.outgoing.push(byte),
            }
        }
    }

    pub fn send_break(&mut self) {
        self.outgoing.extend([IAC, BRK]);
    }

    pub fn resize(&mut self, cols: u16, rows: u16) {
        self.window = [cols, rows];
        if self.we_do(WINDOW_SIZE) {
            self.subnegotiate(WINDOW_SIZE, self.window.map(u16::to_be_bytes).as_flattened());
        }
    }

    /// A peer that has never negotiated may be no telnet server, and may echo unannounced.
    pub fn leaves_echo_to_us(&self) -> bool {
        self.has_negotiated && !self.they_do(ECHO)
    }

    pub fn describe(&self) -> String {
        let mode = if self.they_do(BINARY) { "binary" } else { "text" };
        format!(
            "telnet in {mode} mode, {} echo",
            if self.they_do(ECHO) { "remote" } else { "no remote" }
        )
    }

    fn we_do(&self, option: u8) -> bool {
        self.ours[usize::from(option)] == Agreement::Yes
    }

    fn they_do(&self, option: u8) -> bool {
        self.theirs[usize::from(option)] == Agreement::Yes
    }

    #[inline]
    fn step(&mut self, byte: u8) -> Option<u8> {
        match (std::mem::replace(&mut self.state, State::Data), byte) {
            (State::Data | State::AfterCr, IAC) => self.state = State::Command,
            (State::AfterCr, 0) => {}
            (State::Data | State::AfterCr, _) | (State::Command, IAC) => {
                if byte == b'\r' && !self.they_do(BINARY) {
                    self.state = State::AfterCr;
                }
                return Some(byte);
            }
            (State::Command, WILL..=DONT) => self.state = State::Negotiation(byte),
            (State::Command, SB) => {
                self.subnegotiation.clear();
                self.state = State::Subnegotiation;
            }
            (State::Command, _) => {}
            (State::Negotiation(verb), option) => self.negotiate(verb, option),
            (State::Subnegotiation, IAC) => self.state = State::SubnegotiationCommand,
            (State::Subnegotiation, _) | (State::SubnegotiationCommand, IAC) => {
                if self.subnegotiation.len() < MAX_SUBNEGOTIATION {
                    self.subnegotiation.push(byte);
                }
                self.state = State::Subnegotiation;
            }
            (State::SubnegotiationCommand, SE) => self.answer_subnegotiation(),
            // The subnegotiation was never ended, and this is the next command.
            (State::SubnegotiationCommand, _) => {
                self.state = State::Command;
                return self.step(byte);
            }
        }
        None
    }

    /// Only a change is ever answered, and never an answer, so that there can be no loop.
    fn negotiate(&mut self, verb: u8, option: u8) {
        self.has_negotiated = true;
        let (offers, wishes) = self.role.options();
        let (agreement, known, yes, no) = match verb {
            DO | DONT => (&mut self.ours[usize::from(option)], offers, WILL, WONT),
            _ => (&mut self.theirs[usize::from(option)], wishes, DO, DONT),
        };
        let (is_asked_for, before) = (matches!(verb, DO | WILL), *agreement);
        let is_on = is_asked_for && known.contains(&option);
        *agreement = if is_on { Agreement::Yes } else { Agreement::No };
        let is_request = before == if is_asked_for { Agreement::No } else { Agreement::Yes };
        if is_request && self.outgoing.len() < MAX_ANSWERS {
            self.outgoing.extend([IAC, if is_on { yes } else { no }, option]);
        }
        if (verb, option) == (DO, WINDOW_SIZE) && before != Agreement::Yes {
            self.resize(self.window[0], self.window[1]);
        }
    }

    fn answer_subnegotiation(&mut self) {
        if let Role::Client { term } = &self.role
            && self.subnegotiation == [TERMINAL_TYPE, SEND]
            && self.we_do(TERMINAL_TYPE)
        {
            self.subnegotiate(TERMINAL_TYPE, &[&[IS], term.as_bytes()].concat());
        }
    }

    fn subnegotiate(&mut self, option: u8, body: &[u8]) {
        if self.outgoing.len() < MAX_ANSWERS {
            self.outgoing.extend([IAC, SB, option]);
            self.outgoing.extend(
                body.iter()
                    .flat_map(|&byte| std::iter::repeat_n(byte, 1 + usize::from(byte == IAC))),
            );
            self.outgoing.extend([IAC, SE]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn client() -> Protocol {
        let mut client = Protocol::new(Role::Client { term: "vt320".to_owned() });
        client.outgoing.clear();
        client
    }

    /// The data, and the answer. Each byte arrives by itself.
    fn hear(protocol: &mut Protocol, bytes: &[u8]) -> (Vec<u8>, Vec<u8>) {
        let data = bytes.iter().filter_map(|&byte| protocol.step(byte)).collect();
        (data, std::mem::take(&mut protocol.outgoing))
    }

    #[test]
    fn commands_cost_no_data() {
        let (data, _) =
            hear(&mut client(), b"ab\xff\xffcd\xff\xf2e\r\0f\xff\xfa\x63x\xff\xffy\xff\xf0g");
        assert_eq!(data, b"ab\xffcde\rfg");
    }

    #[test]
    fn binary_mode_keeps_the_nul_after_a_cr_and_adds_none() {
        let mut client = client();
        client.send(b"\r\xff\r\n");
        assert_eq!(hear(&mut client, &[IAC, WILL, BINARY, IAC, DO, BINARY]).1, b"\r\0\xff\xff\r\n");
        client.send(b"\r");
        assert_eq!(hear(&mut client, b"\r\0"), (b"\r\0".to_vec(), b"\r".to_vec()));
    }

    #[test]
    fn the_window_size_follows_its_agreement_with_255_doubled() {
        let mut client = client();
        client.resize(255, 24);
        assert_eq!(
            hear(&mut client, &[IAC, DO, WINDOW_SIZE]).1,
            [IAC, SB, WINDOW_SIZE, 0, 255, 255, 0, 24, IAC, SE]
        );
    }

    #[test]
    fn the_terminal_type_is_told_on_request() {
        let request = [IAC, DO, TERMINAL_TYPE, IAC, SB, TERMINAL_TYPE, SEND, IAC, SE];
        assert_eq!(hear(&mut client(), &request).1, b"\xff\xfa\x18\0vt320\xff\xf0");
    }

    #[test]
    fn a_peer_that_acknowledges_everything_is_not_answered_for_ever() {
        for (option, verb) in
            (0..=255).flat_map(|option| [WILL, WONT, DO, DONT].map(|verb| (option, verb)))
        {
            let (mut client, mut said) = (client(), vec![IAC, verb, option]);
            for _ in 0..2 {
                let answer = hear(&mut client, &said).1;
                let acknowledged = |verb| if verb <= WONT { verb + 2 } else { verb - 2 };
                said = match answer[..] {
                    [IAC, verb @ WILL..=DONT, option, ..] => vec![IAC, acknowledged(verb), option],
                    _ => Vec::new(),
                };
            }
            assert!(said.is_empty(), "{verb} {option}");
        }
    }

    #[test]
    fn echo_is_ours_only_while_a_telnet_server_declines_it() {
        let mut client = client();
        let mut after = |bytes: &[u8]| {
            hear(&mut client, bytes);
            client.leaves_echo_to_us()
        };
        assert_eq!(
            [after(b"login:"), after(&[IAC, WILL, ECHO]), after(&[IAC, WONT, ECHO])],
            [false, false, true]
        );
    }
}
