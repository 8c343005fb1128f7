//! The colour of a pixel in another program's picture, as a user names it.

use color::{Srgb, parse_color};

use super::refusal::cannot_read;
use crate::error::Result;

/// Red, green, blue and opacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Paint(pub [u8; 4]);

impl Paint {
    pub const BLACK: Paint = Paint([0, 0, 0, 255]);
    pub const WHITE: Paint = Paint([255; 4]);
    pub const TRANSPARENT: Paint = Paint([0; 4]);

    /// Only the very ends of a channel become 0 and 255, so a dark gray is never black.
    pub fn of_16_bits(channels: [u16; 4]) -> Paint {
        let narrow = |channel: u16| match channel {
            0 => 0,
            u16::MAX => u8::MAX,
            _ => ((u32::from(channel) + 128) / 257).clamp(1, 254) as u8,
        };
        if channels[3] == 0 { Paint::TRANSPARENT } else { Paint(channels.map(narrow)) }
    }

    /// The gray of a whole number from 0 to 255.
    pub fn of_label(value: f64) -> Option<Paint> {
        let gray = value as u8;
        (f64::from(gray) == value).then_some(Paint([gray, gray, gray, u8::MAX]))
    }

    pub fn is_opaque(self) -> bool {
        self.0[3] == u8::MAX
    }

    /// The largest difference in any channel.
    pub fn distance(self, other: Paint) -> u8 {
        self.0.into_iter().zip(other.0).map(|(a, b)| a.abs_diff(b)).fold(0, u8::max)
    }

    /// How far it is from being a gray.
    pub fn tint(self) -> u8 {
        let [r, g, b, _] = self.0;
        r.max(g).max(b) - r.min(g).min(b)
    }

    /// As a word for a shell, where a bare # begins a comment.
    pub fn quoted(self) -> String {
        let name = self.to_string();
        if name.starts_with('#') { format!("'{name}'") } else { name }
    }
}

impl std::fmt::Display for Paint {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let [r, g, b, opacity] = self.0;
        match *self {
            Paint::BLACK => write!(out, "black"),
            Paint::WHITE => write!(out, "white"),
            Paint::TRANSPARENT => write!(out, "transparent"),
            _ if self.is_opaque() => write!(out, "#{r:02x}{g:02x}{b:02x}"),
            _ => write!(out, "#{r:02x}{g:02x}{b:02x}{opacity:02x}"),
        }
    }
}

/// A colour of CSS, such as `#ff8000` or `navy`, or `ff8000`, or `255,128,0`.
pub fn colour(text: &str) -> Result<Paint> {
    const FORMS: &str = "write '#rrggbb', R,G,B from 0 to 255, or a name such as black or navy";
    let word = text.trim().to_lowercase();
    let listed: Option<Vec<u8>> = word.split(',').map(|part| part.trim().parse().ok()).collect();
    let css = match listed.as_deref() {
        Some(&[r, g, b]) => return Ok(Paint([r, g, b, u8::MAX])),
        _ => match word.trim_start_matches("0x") {
            hex if hex.len() == 6 && hex.bytes().all(|x| x.is_ascii_hexdigit()) => {
                format!("#{hex}")
            }
            _ => word,
        },
    };
    let parsed = css.is_ascii().then(|| parse_color(&css).ok()).flatten();
    let parsed = parsed.ok_or_else(|| cannot_read(text, "a colour", FORMS))?;
    let channels = parsed.to_alpha_color::<Srgb>().to_rgba8().to_u8_array();
    Ok(if channels[3] == 0 { Paint::TRANSPARENT } else { Paint(channels) })
}
