//! `tekwrap serial` and `tekwrap connect`: a line to another machine.

use std::io::IsTerminal;
use std::net::Ipv6Addr;

use crate::failure::{Failure, notify};
use crate::files;
use crate::line::{Address, Remote, serial};
use crate::session::Session;
use crate::settings::Settings;

#[derive(clap::Args)]
pub struct SerialArguments {
    /// Such as /dev/ttyUSB0
    device: Option<String>,

    /// Bits per second [default: 9600]
    #[arg(short, long, value_name = "N")]
    baud: Option<String>,

    /// Data bits (5-8), parity (N, O, E, M, S) and stop bits (1, 2) [default: 8N1]
    #[arg(long, value_name = "8N1")]
    framing: Option<String>,

    /// Flow control: none, xonxoff, rtscts or both [default: none]
    #[arg(long, value_name = "HOW")]
    flow: Option<String>,

    /// List the serial ports
    #[arg(long)]
    list: bool,
}

#[derive(clap::Args)]
pub struct ConnectArguments {
    /// telnet://HOST[:PORT] or tcp://HOST:PORT, with an IPv6 address in brackets
    url: Option<String>,

    /// The port, if it is not in the URL
    port: Option<u16>,
}

pub fn run_serial(arguments: &SerialArguments, mut settings: Settings) -> Result<u8, Failure> {
    if arguments.list {
        return list_ports();
    }
    let flags = [
        ("serial.baud", &arguments.baud),
        ("serial.framing", &arguments.framing),
        ("serial.flow", &arguments.flow),
    ];
    settings.set_flags(&flags).map_err(Failure::usage)?;
    let device =
        arguments.device.as_ref().or(settings.address.as_ref().filter(|address| !is_url(address)));
    let device = device.ok_or(Failure::usage(
        "name a device, as in: tekwrap serial /dev/ttyUSB0; --list shows them",
    ))?;
    if is_url(device) {
        return Err(Failure::usage(format!(
            "{device} is no device; run: tekwrap connect {device}"
        )));
    }
    run(Address::Serial(settings.port.at(device)), &settings)
}

pub fn run_network(arguments: &ConnectArguments, settings: &Settings) -> Result<u8, Failure> {
    let url =
        arguments.url.as_ref().or(settings.address.as_ref().filter(|address| is_url(address)));
    let url =
        url.ok_or(Failure::usage("name a host, as in: tekwrap connect telnet://localhost:2323"))?;
    let Some(port) = arguments.port else { return run(parse_url(url)?, settings) };
    let url = if url.parse::<Ipv6Addr>().is_ok() { format!("[{url}]") } else { url.clone() };
    let address = parse_url(&format!("{}:{port}", url.trim_end_matches('/')))?;
    run(address, settings)
}

/// For the setting `address`.
pub fn run_address(address: &str, settings: &Settings) -> Result<u8, Failure> {
    run(
        if is_url(address) {
            parse_url(address)?
        } else {
            Address::Serial(settings.port.at(address))
        },
        settings,
    )
}

fn is_url(address: &str) -> bool {
    address.contains("://")
}

fn parse_url(url: &str) -> Result<Address, Failure> {
    Address::parse_url(url)
        .map_err(|cure| Failure::usage(format!("cannot connect to {url}: {cure}")))
}

/// Dialling comes first, while Ctrl-C still works as ever.
fn run(address: Address, settings: &Settings) -> Result<u8, Failure> {
    // The address may have brought a speed and a framing of its own.
    let mut settings = settings.clone();
    if let Address::Serial(port) = &address {
        settings.port = port.clone();
    }
    let greeting = format!("connected to {address}");
    let mut line =
        Remote::dial(address, settings.term(), settings.reconnects).map_err(Failure::new)?;
    notify(greeting);
    if std::io::stdout().is_terminal() {
        let key = crate::ui::key_name(settings.escape_key);
        notify(format!("{key} opens the menu, {key} x exits"));
    }
    let status = Session::open_for_talking(&settings)?.run(&mut line)?;
    if let Some(ending) = line.ending() {
        notify(&ending.message);
    }
    Ok(status)
}

fn list_ports() -> Result<u8, Failure> {
    let ports =
        serial::list().map_err(|error| Failure::io("cannot list the serial ports", &error))?;
    if ports.is_empty() {
        notify("no serial port was found; is the adapter plugged in?");
    }
    // A USB device chooses its own description.
    let row = |(device, what): &(String, String)| {
        format!("{device:16} {}", what.replace(char::is_control, " ")).trim_end().to_owned() + "\n"
    };
    files::print(ports.iter().map(row).collect::<String>().as_bytes())
}
