//! Every setting by name. The file, the flags and `--set` all go through here.

use super::Settings;
use super::error::{Expected, SettingError};
use super::values::*;
use crate::kermit;
use crate::line::Address;
use crate::line::serial::{Flow, Framing};
use crate::picture::Theme;
use crate::plots::Plots;
use crate::terminal::Emulation;
use crate::ui::{Bindings, Speed};
use crate::vt::Encoding;

type Apply = fn(&mut Settings, &str) -> Result<(), Expected>;

pub const TABLE: &[(&str, Apply)] = &[
    ("graphics", |settings, value| choose(&mut settings.graphics, GRAPHICS, value)),
    ("plots", |settings, value| choose(&mut settings.plots, Plots::NAMED, value)),
    ("theme", |settings, value| {
        choose(&mut settings.theme, THEMES, value)?;
        settings.terminal.glows = settings.theme.is_some_and(Theme::is_tube);
        Ok(())
    }),
    ("emulate", |settings, value| {
        choose(&mut settings.terminal.emulation, Emulation::NAMED, value)
    }),
    ("view", |settings, value| choose(&mut settings.terminal.view, VIEWS, value)),
    ("cells", |settings, value| {
        settings.cells = if is_auto(value) { None } else { Some(cells(value)?) };
        Ok(())
    }),
    ("colors", |settings, value| choose(&mut settings.depth, DEPTHS, value)),
    ("term", |settings, value| {
        settings.term = Some(value.to_owned()).filter(|value| !is_auto(value));
        Ok(())
    }),
    ("encoding", |settings, value| {
        choose(&mut settings.terminal.setup.encoding, Encoding::NAMED, value)
    }),
    ("mode-line", |settings, value| choose(&mut settings.mode_line, SWITCH, value)),
    ("local-echo", |settings, value| {
        choose(&mut settings.terminal.setup.local_echo, SWITCH, value)
    }),
    ("printer", |settings, value| {
        settings.printer = printer(value);
        Ok(())
    }),
    ("keyboard.layout", |settings, value| {
        choose(&mut settings.terminal.setup.layout, LAYOUTS, value)
    }),
    ("keyboard.enter", |settings, value| choose(&mut settings.terminal.setup.enter, ENTERS, value)),
    ("keyboard.backspace", |settings, value| {
        choose(&mut settings.terminal.setup.backspace, BACKSPACES, value)
    }),
    ("keyboard.user-keys", |settings, value| {
        choose(&mut settings.terminal.setup.user_keys, AUTO_SWITCH, value)
    }),
    ("escape-key", |settings, value| control_key(value).map(|key| settings.escape_key = key)),
    ("escape-key-always", |settings, value| {
        choose(&mut settings.always_takes_escape_key, SWITCH, value)
    }),
    ("shell", |settings, value| {
        settings.shell = (!value.is_empty()).then(|| path(value));
        Ok(())
    }),
    ("shell-integration", |settings, value| {
        choose(&mut settings.loads_shell_integration, SWITCH, value)
    }),
    ("images.accept", |settings, value| {
        let mut accepts = true;
        choose(&mut accepts, SWITCH, value)
            .map(|()| settings.terminal.setup.refuses_images = !accepts)
    }),
    ("images.files", |settings, value| {
        choose(&mut settings.terminal.reads_image_files, SWITCH, value)
    }),
    ("regis.report-text", |settings, value| {
        choose(&mut settings.terminal.regis_tells_text, SWITCH, value)
    }),
    ("sixel.square-pixels", |settings, value| {
        choose(&mut settings.terminal.square_pixels, AUTO_SWITCH, value)
    }),
    ("tek.colors", |settings, value| tek_colors(&mut settings.terminal, value)),
    ("tek.cursor", |settings, value| {
        choose(&mut settings.terminal.shows_tek_cursor, SWITCH, value)
    }),
    ("tek.text", |settings, value| choose(&mut settings.terminal.opaque_text, TEXT_STYLES, value)),
    ("tek.terminator", |settings, value| {
        choose(&mut settings.terminal.terminator, TERMINATORS, value)
    }),
    ("tek.high-bit", |settings, value| choose(&mut settings.terminal.high_bit, HIGH_BITS, value)),
    ("tek.entry", |settings, value| choose(&mut settings.terminal.enters_tek, SWITCH, value)),
    ("address", |settings, value| {
        settings.address = Some(value.to_owned()).filter(|value| !value.is_empty());
        if value.contains("://") {
            Address::parse_url(value).map(drop).map_err(Expected::from)
        } else {
            Ok(())
        }
    }),
    ("log", |settings, value| {
        settings.log = (!value.is_empty()).then(|| path(value));
        Ok(())
    }),
    ("save-pictures", |settings, value| {
        settings.save_pictures = (!value.is_empty()).then(|| path(value));
        Ok(())
    }),
    ("dump-file", |settings, value| {
        (!value.is_empty())
            .then(|| settings.dump_file = path(value))
            .ok_or(Expected::Form("a file's name"))
    }),
    ("history", |settings, value| {
        number(value, 0..=100_000).map(|lines| settings.history = lines as usize)
    }),
    ("line.display-bits", |settings, value| choose(&mut settings.reception.is_7_bit, BITS, value)),
    ("line.newline", |settings, value| choose(&mut settings.reception.newline, NEWLINES, value)),
    ("line.speed", |settings, value| {
        Speed::parse(value)
            .map(|Speed(baud)| settings.line_speed = baud)
            .ok_or(Expected::Form("a number of baud, or full"))
    }),
    ("line.debug", |settings, value| choose(&mut settings.reception.debug, SWITCH, value)),
    ("line.reconnect", |settings, value| choose(&mut settings.reconnects, AUTO_SWITCH, value)),
    ("serial.baud", |settings, value| {
        number(value, 1..=100_000_000).map(|baud| settings.port.baud = baud)
    }),
    ("serial.framing", |settings, value| {
        let expected = "data bits (5 to 8), parity (N, O, E, M or S) and stop bits (1 or 2), such as 8N1 or 7E1";
        Framing::parse(value)
            .map(|framing| settings.port.framing = framing)
            .ok_or(Expected::Form(expected))
    }),
    ("serial.flow", |settings, value| choose(&mut settings.port.flow, Flow::NAMED, value)),
    ("share.input", |settings, value| choose(&mut settings.sharing.takes_input, SWITCH, value)),
    ("share.telnet", |settings, value| choose(&mut settings.sharing.telnet, AUTO_SWITCH, value)),
    ("share.graphics", |settings, value| {
        choose(&mut settings.sharing.graphics, SHARED_GRAPHICS, value)
    }),
    ("ansi.cr", |settings, value| choose(&mut settings.terminal.setup.dos.cr, LINE_ENDS, value)),
    ("ansi.lf", |settings, value| choose(&mut settings.terminal.setup.dos.lf, LINE_ENDS, value)),
    ("ansi.print-backspace", |settings, value| {
        choose(&mut settings.terminal.setup.dos.prints_backspace, SWITCH, value)
    }),
    ("ansi.print-tab", |settings, value| {
        choose(&mut settings.terminal.setup.dos.prints_tab, SWITCH, value)
    }),
    ("ansi.colors", |settings, value| {
        choose(&mut settings.terminal.setup.dos.has_colors, SWITCH, value)
    }),
    ("ansi.bright-bold", |settings, value| {
        choose(&mut settings.terminal.setup.dos.bold_is_bright, SWITCH, value)
    }),
    ("ansi.bright-blink", |settings, value| {
        choose(&mut settings.terminal.setup.dos.blink_is_bright, AUTO_SWITCH, value)
    }),
    ("ansi.reverse", |settings, value| {
        choose(&mut settings.terminal.setup.dos.reverse, REVERSES, value)
    }),
    ("ansi.conceal", |settings, value| {
        choose(&mut settings.terminal.setup.dos.conceals, SWITCH, value)
    }),
    ("kermit.packet-length", |settings, value| {
        let length = (!is_auto(value))
            .then(|| number(value, kermit::Options::PACKET_LENGTHS))
            .transpose()?;
        settings.kermit.packet_length = length.map(|length| length as usize);
        Ok(())
    }),
    ("kermit.streaming", |settings, value| {
        choose(&mut settings.kermit.streams, AUTO_SWITCH, value)
    }),
    ("kermit.text", |settings, value| choose(&mut settings.kermit.is_text, SWITCH, value)),
    ("send.char-delay", |settings, value| {
        milliseconds(value).map(|delay| settings.typing.char_delay = delay)
    }),
    ("send.line-delay", |settings, value| {
        milliseconds(value).map(|delay| settings.typing.line_delay = delay)
    }),
    ("send.newline", |settings, value| {
        choose(&mut settings.typing.keeps_newlines, SENT_NEWLINES, value)
    }),
];

/// The settings in whose values every space and control character counts.
pub const VERBATIM: &[(&str, Apply)] = &[
    ("answerback", |settings, value| {
        settings.terminal.setup.answerback = value.to_owned();
        Ok(())
    }),
    ("macros.terminal-s", |settings, value| {
        binding(value).map(|binding| settings.terminal_s = binding)
    }),
    ("macros.terminal-r", |settings, value| {
        binding(value).map(|binding| settings.terminal_r = binding)
    }),
];

impl Settings {
    /// Sets those that were given.
    pub fn set_flags(&mut self, flags: &[(&str, &Option<String>)]) -> Result<(), SettingError> {
        flags.iter().try_for_each(|(name, value)| {
            value.as_ref().map_or(Ok(()), |value| self.override_with(name, value))
        })
    }

    /// Sets what the command line names.
    pub fn override_with(&mut self, name: &str, value: &str) -> Result<(), SettingError> {
        self.overridden.push(name.trim().to_owned());
        self.set(name, value)?;
        self.file_newline = self.is_overridden("line.newline").then_some(self.reception.newline);
        Ok(())
    }

    pub(super) fn is_overridden(&self, name: &str) -> bool {
        self.overridden.iter().any(|overridden| overridden.eq_ignore_ascii_case(name))
    }

    pub fn set(&mut self, name: &str, value: &str) -> Result<(), SettingError> {
        let name = name.trim();
        let wrong_value = |expected| SettingError::WrongValue {
            name: name.to_owned(),
            value: value.to_owned(),
            expected,
        };
        let wrong_name = |expected| SettingError::WrongMember { name: name.to_owned(), expected };
        let (group, member) = name.split_once('.').unwrap_or_default();
        if group.eq_ignore_ascii_case("keys") {
            let key = Bindings::parse_key(member).map_err(|error| wrong_name(error.into()))?;
            return binding(value)
                .map(|binding| self.bindings.bind(key, binding))
                .map_err(wrong_value);
        } else if group.eq_ignore_ascii_case("translate") {
            let from = byte(member).map_err(wrong_name)?;
            return byte(value)
                .map(|to| _ = self.reception.translation.insert(from, to))
                .map_err(wrong_value);
        }
        let is_it =
            |(known, _): &&(&str, Apply)| known.eq_ignore_ascii_case(&name.replace('_', "-"));
        match (TABLE.iter().find(is_it), VERBATIM.iter().find(is_it)) {
            (Some((_, apply)), _) => apply(self, value.trim()).map_err(wrong_value),
            (_, Some((_, apply))) => apply(self, value).map_err(wrong_value),
            _ => Err(SettingError::UnknownName {
                name: name.to_owned(),
                alternatives: alternatives(name),
            }),
        }
    }
}

pub fn names() -> impl Iterator<Item = &'static str> {
    TABLE.iter().chain(VERBATIM).map(|&(name, _)| name)
}

/// The settings that may have been meant: those of the same last part, or else of the same group.
fn alternatives(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let parts = |name: &str| {
        name.rsplit_once('.').map_or((String::new(), name.to_owned()), |(group, member)| {
            (group.to_owned(), member.to_owned())
        })
    };
    let (group, member) = parts(&name);
    let misplaced = list(names().filter(|known| parts(known).1 == member));
    let siblings = list(names().filter(|known| parts(known).0 == group));
    match (misplaced.is_empty(), siblings.is_empty()) {
        (false, _) => format!("there is {misplaced}"),
        (_, false) => format!("there are {siblings}"),
        _ => "tekwrap config lists them all".to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::{Ink, Rgb};
    use crate::terminal::Terminator;

    #[test]
    fn the_manuals_example_is_bright_white_on_blue() {
        let mut settings = Settings::default();
        settings.set("tek.colors", "1, 37, 44").unwrap();
        assert_eq!(settings.terminal.ink, Ink::Rgb(Rgb::WHITE));
        assert_eq!(settings.terminal.background, Some(Ink::Rgb(Rgb(0, 0, 0xaa))));
    }

    #[test]
    fn letter_case_does_not_matter() {
        let mut settings = Settings::default();
        settings.set("Tek.Terminator", "CR-EOT").unwrap();
        settings.set("escape-key", "Ctrl-t").unwrap();
        assert_eq!((settings.terminal.terminator, settings.escape_key), (Terminator::CrEot, 0x14));
    }

    #[test]
    fn a_wrong_name_or_value_is_answered_with_the_right_ones() {
        let error = |name, value| Settings::default().set(name, value).unwrap_err().to_string();
        assert_eq!(
            error("tek.text", "solid"),
            "tek.text cannot be 'solid'; it takes transparent, opaque"
        );
        assert!(error("tek.txt", "opaque").contains("tek.text"));
    }
}
