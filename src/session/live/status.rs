//! What the session tells about itself: the status panel, the mode line and lasting notices.

use super::Live;
use crate::session::console::Console;
use crate::session::taps::{Log, Record};
use crate::settings::{GRAPHICS, name_of};

use crate::vt::{Encoding, Mode};

impl Live<'_> {
    pub(super) fn show_status(&mut self, console: &Console) {
        let (screen, reception) = (self.terminal.screen(), &self.relay.inbound.reception);
        let switch = |is_on| if is_on { "on" } else { "off" };
        let (size, mode) = (
            self.terminal.text_size(),
            if self.terminal.is_in_tek_mode() { "Tek" } else { "text" },
        );
        let printing =
            |printer| format!("{printer}, printing {}", switch(screen.is_autoprinting()));
        let sources: Vec<_> =
            self.settings.sources.iter().map(|path| path.display().to_string()).collect();
        let facts = [
            ("Line", Some(self.relay.line.name())),
            ("", self.relay.line.details()),
            ("Bytes", Some(format!("{} received, {} sent", self.relay.received, self.relay.sent))),
            (
                "Terminal",
                Some(format!(
                    "{}, {}x{}, in {mode} mode",
                    self.terminal.emulation().name(),
                    size.cols,
                    size.rows
                )),
            ),
            (
                "Characters",
                Some(format!(
                    "{}, {} bits",
                    name_of(Encoding::NAMED, screen.encoding()),
                    8 - u8::from(reception.is_7_bit)
                )),
            ),
            ("Local echo", Some(switch(!screen.is_set(Mode::NoLocalEcho)).to_owned())),
            ("Debug display", Some(switch(reception.debug).to_owned())),
            ("Pictures", Some(name_of(GRAPHICS, Some(console.host.graphics())).to_owned())),
            ("Log", Some(self.taps.log.as_ref().map_or("none".to_owned(), Log::describe))),
            ("Printer", Some(self.settings.printer.as_ref().map_or("none".to_owned(), printing))),
            (
                "Recording",
                self.taps
                    .record
                    .as_ref()
                    .and_then(Record::path)
                    .map(|path| path.display().to_string()),
            ),
            (
                "Shared",
                console
                    .share
                    .as_ref()
                    .map(|share| format!("{}; {} watching", share.invitation(), share.audience())),
            ),
            ("Dump file", Some(self.settings.dump_file.display().to_string())),
            (
                "Settings",
                Some(if sources.is_empty() {
                    "the defaults".to_owned()
                } else {
                    sources.join(", ")
                }),
            ),
        ];
        self.ui.show_facts(
            "Status",
            facts.into_iter().filter_map(|(subject, fact)| Some((subject, fact?))).collect(),
        );
    }

    pub(super) fn update_indicators(&mut self, console: &Console) {
        let sending =
            self.upload.as_ref().map(|upload| format!("Sending {}; Esc stops", upload.progress()));
        self.ui.show_condition(
            self.relay.outage.clone().or(sending).or_else(|| self.describe_transfer()),
        );
        let flags = [
            self.relay.outage.as_ref().map(|_| "offline"),
            self.relay.inbound.reception.debug.then_some("debug"),
            self.throttle.baud.map(|_| "slow"),
            self.taps.log.as_ref().map(|log| if log.is_paused() { "log paused" } else { "log" }),
            self.taps.record.as_ref().and_then(Record::path).map(|_| "rec"),
            console.share.as_ref().map(|_| "shared"),
        ];
        self.ui.show_flags(flags.into_iter().flatten().map(str::to_owned).collect());
    }
}
