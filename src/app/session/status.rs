//! What the session tells about itself: the status panel, the mode line and lasting notices.

use super::Session;
use crate::app::log::Log;
use crate::app::record::Record;
use crate::app::settings::{GRAPHICS, name_of};
use crate::line::Connection;
use crate::vt::{Encoding, Mode};

impl Session {
    pub(super) fn show_status(&mut self, connection: &dyn Connection) {
        let (screen, steps) = (self.screen(), &self.relay.inbound.steps);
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
            ("Line", Some(connection.name())),
            ("", connection.details()),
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
                    8 - u8::from(steps.is_7_bit)
                )),
            ),
            ("Local echo", Some(switch(!screen.is_set(Mode::NoLocalEcho)).to_owned())),
            ("Debug display", Some(switch(steps.debug).to_owned())),
            ("Pictures", Some(name_of(GRAPHICS, Some(self.graphics())).to_owned())),
            ("Log", Some(self.log.as_ref().map_or("none".to_owned(), Log::describe))),
            ("Printer", Some(self.settings.printer.as_ref().map_or("none".to_owned(), printing))),
            (
                "Recording",
                self.record.as_ref().and_then(Record::path).map(|path| path.display().to_string()),
            ),
            (
                "Shared",
                self.share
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

    pub(super) fn update_indicators(&mut self) {
        let sending =
            self.upload.as_ref().map(|upload| format!("Sending {}; Esc stops", upload.progress()));
        self.ui.show_condition(self.outage.clone().or(sending));
        let flags = [
            self.outage.as_ref().map(|_| "offline"),
            self.relay.inbound.steps.debug.then_some("debug"),
            self.log.as_ref().map(|log| if log.is_paused { "log paused" } else { "log" }),
            self.record.as_ref().and_then(Record::path).map(|_| "rec"),
            self.share.as_ref().map(|_| "shared"),
        ];
        self.ui.show_flags(flags.into_iter().flatten().map(str::to_owned).collect());
    }
}
