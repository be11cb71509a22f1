//! Reports of settings and of whole states, and restoring those.

use super::Screen;
use crate::vt::charset::{Charset, SetName, Slot};
use crate::vt::{Attributes, Col, Color, Mode, Row, Underline};

/// The bits of DECCIR's rendition character, lowest first.
const REPORTED: [Attributes; 5] = [
    Attributes::BOLD,
    Attributes::UNDERLINE,
    Attributes::BLINK,
    Attributes::INVERSE,
    Attributes::HIDDEN,
];
/// The modes that a terminal state report carries.
const SAVED_MODES: [Mode; 12] = [
    Mode::Insert,
    Mode::NewLine,
    Mode::NoLocalEcho,
    Mode::CursorKeys,
    Mode::SmoothScroll,
    Mode::ReverseScreen,
    Mode::AutoWrap,
    Mode::CursorVisible,
    Mode::NationalSets,
    Mode::Keypad,
    Mode::BackspaceSendsBs,
    Mode::SideMargins,
];

impl Screen {
    /// DECRQSS: the sequence, without CSI, that would set `name` as it is.
    pub(super) fn setting(&self, name: &[u8]) -> Option<String> {
        let margins = self.margins;
        let (value, name) = match name {
            b"m" => (self.rendition_setting(), "m"),
            b"r" => (format!("{};{}", margins.top.0 + 1, margins.bottom.0 + 1), "r"),
            b"s" => (format!("{};{}", margins.left.0 + 1, margins.right.0 + 1), "s"),
            b"t" => (self.size.rows.to_string(), "t"),
            b"*|" => (self.size.rows.to_string(), "*|"),
            b"$|" => (self.size.cols.to_string(), "$|"),
            b"\"p" => {
                (format!("{};{}", 60 + self.level, u8::from(!self.sends_8_bit_controls)), "\"p")
            }
            b"\"q" => (
                u8::from(self.cursor.style.attributes.contains(Attributes::PROTECTED)).to_string(),
                "\"q",
            ),
            b" q" => (self.cursor_shape.to_string(), " q"),
            b"*x" => (self.change_extent.to_string(), "*x"),
            b"$}" => (u8::from(self.status.is_active).to_string(), "$}"),
            b"$~" => (self.status.kind.to_string(), "$~"),
            _ => return None,
        };
        Some(value + name)
    }

    fn rendition_setting(&self) -> String {
        let style = self.cursor.style;
        let mut codes = vec!["0".to_owned()];
        let set = Attributes::SGR_CODES
            .iter()
            .filter(|(attribute, _)| style.attributes.contains(*attribute));
        codes.extend(set.map(|(_, code)| code.to_string()));
        let underline = match style.attributes.underline() {
            Underline::None => None,
            Underline::Single => Some("4".to_owned()),
            styled => Some(format!("4:{}", styled as u8)),
        };
        let position = codes
            .iter()
            .position(|code| code.parse::<u8>().is_ok_and(|code| code > 4))
            .unwrap_or(codes.len());
        codes.splice(position..position, underline);
        let color = |base: u8, color: Color| match (color.index(), color.rgb()) {
            (Some(index @ ..8), _) if base != 50 => Some((base + index).to_string()),
            (Some(index @ ..16), _) if base != 50 => Some((base + 52 + index).to_string()),
            (Some(index), _) => Some(format!("{}:5:{index}", base + 8)),
            (_, rgb) => rgb.map(|rgb| format!("{}:2::{}:{}:{}", base + 8, rgb.0, rgb.1, rgb.2)),
        };
        let colors = [
            (30, style.foreground),
            (40, style.background),
            (50, self.symbols.extras(style.extras).underline_color),
        ];
        codes.extend(colors.into_iter().filter_map(|(base, value)| color(base, value)));
        codes.join(";")
    }

    /// DECCIR.
    pub(super) fn cursor_state(&self) -> String {
        let (cursor, sets) = (self.cursor, self.cursor.charsets);
        let flags = |bits: &[bool]| {
            char::from(bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit)) | b'@')
        };
        let has = |attribute| cursor.style.attributes.intersects(attribute);
        let state = [
            self.is_set(Mode::Origin),
            sets.single_shift == Some(Slot(2)),
            sets.single_shift == Some(Slot(3)),
            cursor.pending_wrap,
        ];
        let slots = sets.slots.map(|set| set.or(self.preferred_charset));
        format!(
            "{};{};{};{};{};{};{};{};{};{}",
            cursor.at.row.0 + 1,
            cursor.at.col.0 + 1,
            self.pages.with_cursor + 1,
            flags(&REPORTED.map(has)),
            flags(&[has(Attributes::PROTECTED)]),
            flags(&state),
            sets.left.0,
            sets.right.0,
            flags(&slots.map(Charset::has_96)),
            sets.slots.map(Charset::name).concat(),
        )
    }

    /// DECRSPS 1. A report that is not whole restores nothing.
    pub(super) fn restore_cursor_state(&mut self, report: &[u8]) -> Option<()> {
        let fields: Vec<_> = report.splitn(10, |&byte| byte == b';').collect();
        let [row, col, _, rendition, protection, state, left, right, sizes, names] = fields[..]
        else {
            return None;
        };
        let [row, col, left, right] = [number(row)?, number(col)?, number(left)?, number(right)?];
        let bit =
            |field: &[u8], index: usize| field.first().is_some_and(|byte| byte >> index & 1 == 1);

        self.modes.set(Mode::Origin, bit(state, 0));
        self.place_cursor(Row(row) - 1, Col(col) - 1);
        self.cursor.pending_wrap = bit(state, 3) && self.cursor.at.col == self.right_limit();
        let (attributes, sets) = (&mut self.cursor.style.attributes, &mut self.cursor.charsets);
        REPORTED
            .iter()
            .enumerate()
            .for_each(|(index, &attribute)| attributes.set(attribute, bit(rendition, index)));
        attributes.set_underline(if bit(rendition, 1) {
            Underline::Single
        } else {
            Underline::None
        });
        attributes.set(Attributes::PROTECTED, bit(protection, 0));
        sets.left = Slot(left % 4);
        sets.right = Slot(right % 4);
        sets.single_shift = [2, 3].into_iter().find(|slot| bit(state, slot - 1)).map(Slot);
        for (index, name) in names.split_inclusive(|&byte| byte >= b'0').take(4).enumerate() {
            if let Some(set) =
                SetName::new(name, bit(sizes, index)).and_then(|name| self.charset_named(name))
            {
                self.cursor.charsets.slots[index] = self.setup.model.version_of(set);
            }
        }
        Some(())
    }

    /// DECTABSR.
    pub(super) fn tab_stop_state(&self) -> String {
        self.tab_stops
            .within(Col(0), Col(self.size.cols))
            .map(|col| (col.0 + 1).to_string())
            .collect::<Vec<_>>()
            .join("/")
    }

    /// DECRSPS 2.
    pub(super) fn restore_tab_stops(&mut self, report: &[u8]) {
        self.tab_stops.clear();
        let cols = report
            .split(|&byte| byte == b'/')
            .filter_map(number)
            .filter(|col| (1..=self.size.cols).contains(col));
        cols.for_each(|col| self.tab_stops.set(Col(col - 1), true));
    }

    /// DECTSR, whose form is each terminal's own: our modes, margins, tab stops and cursor state.
    pub(super) fn terminal_state(&self) -> String {
        let modes: String =
            SAVED_MODES.iter().map(|&mode| if self.is_set(mode) { '1' } else { '0' }).collect();
        let margins = self.margins;
        let edges = [margins.top.0, margins.bottom.0, margins.left.0, margins.right.0]
            .map(|edge| edge.to_string());
        format!("{modes},{},{},{}", edges.join("/"), self.tab_stop_state(), self.cursor_state())
    }

    /// DECRSTS 1.
    pub(super) fn restore_terminal_state(&mut self, report: &[u8]) -> Option<()> {
        let fields: Vec<_> = report.splitn(4, |&byte| byte == b',').collect();
        let [modes, edges, tab_stops, cursor] = fields[..] else { return None };
        let edges: Vec<_> = edges.split(|&byte| byte == b'/').map(number).collect::<Option<_>>()?;
        let [top, bottom, left, right] = edges[..] else { return None };
        SAVED_MODES
            .iter()
            .zip(modes)
            .for_each(|(&mode, &state)| self.set_mode(mode, state == b'1'));
        self.set_top_and_bottom(Row(top), Some(Row(bottom)));
        if self.is_set(Mode::SideMargins) {
            self.set_left_and_right(Col(left), Some(Col(right)));
        }
        self.restore_tab_stops(tab_stops);
        self.restore_cursor_state(cursor)
    }
}

fn number(digits: &[u8]) -> Option<usize> {
    std::str::from_utf8(digits).ok()?.parse::<u16>().ok().map(usize::from)
}
