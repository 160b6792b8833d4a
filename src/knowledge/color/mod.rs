//! Colors: reading every notation, and converting between color spaces.

mod channel;
mod mix;
mod parse;
mod space;

pub(crate) use parse::is_color_function;
pub(crate) use space::Space;

/// A color that depends on no element: not `currentcolor`, a system color or `light-dark()`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Color {
    pub space: Space,
    /// In the units of the space's own function, with RGB from 0 to 1. `None` is the keyword `none`.
    pub channels: [Option<f64>; 3],
    /// From 0 to 1.
    pub alpha: Option<f64>,
    /// A name, a hex color, or a plain `rgb()`, `hsl()` or `hwb()`. Browsers round these to 8 bits,
    /// and blend two of them in sRGB where they blend any others in Oklab.
    pub is_legacy: bool,
    /// Browsers differ on it by a part of an 8-bit step or more, as on a mix of colors that some round.
    pub is_approximate: bool,
}

impl Color {
    pub fn from_rgba8([red, green, blue, alpha]: [u8; 4]) -> Color {
        let share = |byte: u8| Some(f64::from(byte) / 255.0);
        Color {
            space: Space::Srgb,
            channels: [red, green, blue].map(share),
            alpha: share(alpha),
            is_legacy: true,
            is_approximate: false,
        }
    }

    pub fn has_missing_channel(&self) -> bool {
        self.alpha.is_none() || self.channels.contains(&None)
    }

    /// Its channels in another space. A missing channel counts as zero.
    pub fn channels_in(&self, space: Space) -> [f64; 3] {
        self.space.convert(self.channels.map(|channel| channel.unwrap_or(0.0)), space)
    }

    /// Red, green, blue and alpha in sRGB, from 0 to 255, neither rounded nor clipped.
    pub fn to_rgba(self) -> [f64; 4] {
        let [red, green, blue] = self.channels_in(Space::Srgb);
        [red, green, blue, self.alpha.unwrap_or(0.0)].map(|share| share * 255.0)
    }

    /// The nearest 8-bit sRGB color, or `None` if it is outside that gamut.
    pub fn to_rgba8(self) -> Option<[u8; 4]> {
        let rgba = self.to_rgba();
        // A half that arithmetic left a hair short still rounds up.
        let round = |channel: f64| (channel + 1e-9).round() as u8;
        rgba.iter().all(|channel| (-0.4..=255.4).contains(channel)).then(|| rgba.map(round))
    }

    /// The 8-bit sRGB color that CSS Color 4 maps it to: with its lightness and hue, and with its
    /// chroma reduced until clipping the channels changes no more than one can just notice.
    pub fn mapped_into_srgb(self) -> [u8; 4] {
        const JUST_NOTICEABLE: f64 = 0.02;
        let [lightness, chroma, hue] = self.channels_in(Space::Oklch);
        let clipped = |chroma| {
            Space::Oklch.convert([lightness, chroma, hue], Space::Srgb).map(|it| it.clamp(0.0, 1.0))
        };
        let is_close = |chroma| {
            let wanted = Space::Oklch.convert([lightness, chroma, hue], Space::Oklab);
            let shown = Space::Srgb.convert(clipped(chroma), Space::Oklab);
            wanted.iter().zip(shown).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
                < JUST_NOTICEABLE
        };
        let (mut low, mut high) = (if is_close(chroma) { chroma } else { 0.0 }, chroma);
        for _ in 0..32 {
            let middle = (low + high) / 2.0;
            *(if is_close(middle) { &mut low } else { &mut high }) = middle;
        }
        let [red, green, blue] =
            if lightness > 0.0 && lightness < 1.0 { clipped(low) } else { [lightness; 3] };
        [red, green, blue, self.alpha.unwrap_or(0.0)].map(|share| (share * 255.0).round() as u8)
    }

    /// Whether 8-bit sRGB holds it without rounding.
    pub fn is_exactly_rgba8(&self) -> bool {
        let is_byte = |it: &f64| (it - it.round().clamp(0.0, 255.0)).abs() < 1e-6;
        !self.has_missing_channel() && self.to_rgba().iter().all(is_byte)
    }

    /// Whether it is black, white or a gray, whose hue means nothing.
    pub fn is_achromatic(&self) -> bool {
        let [red, green, blue] = self.channels_in(Space::Srgb);
        (red - green).abs() < 1e-4 && (red - blue).abs() < 1e-4
    }

    /// Whether browsers start from different numbers when they derive another color from it.
    fn is_unsure_origin(&self) -> bool {
        let rounded = Color { channels: self.channels.map(|it| it.or(Some(0.0))), ..*self };
        self.is_approximate || (self.is_legacy && !rounded.is_exactly_rgba8())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::tokenize;

    fn parse(text: &str) -> Option<Color> {
        Color::parse(&tokenize(text)[0])
    }

    #[track_caller]
    fn assert_rgba(text: &str, expected: [u8; 4]) {
        assert_eq!(parse(text).and_then(Color::to_rgba8), Some(expected), "{text}");
    }

    #[test]
    fn reads_the_legacy_notations() {
        assert_rgba("Teal", [0, 128, 128, 255]);
        assert_rgba("#1238", [0x11, 0x22, 0x33, 0x88]);
        assert_rgba("RGBA(100%, 50%, 0%, .7)", [255, 128, 0, 179]);
        assert_rgba("rgb(300 none -4 / 20%)", [255, 0, 0, 51]);
        assert_rgba("hsl(.5turn 100 25)", [0, 128, 128, 255]);
        assert_rgba("hwb(-120 20% 40%)", [51, 51, 153, 255]);
    }

    #[test]
    fn finds_red_in_every_space() {
        for red in [
            "lab(54.29 80.8 69.89)",
            "lch(54.29% 106.84 40.86)",
            "oklab(.62796 .22486 .12585)",
            "oklch(62.796% .25768 29.234deg)",
            "color(srgb-linear 1 0 0)",
            "color(display-p3 .91749 .20029 .13856)",
            "color(a98-rgb .85859 0 0)",
            "color(prophoto-rgb .70225 .27572 .10355)",
            "color(rec2020 .79198 .23098 .07376)",
            "color(xyz .41239 .21264 .01933)",
            "color(xyz-d50 .43607 .22249 .01392)",
        ] {
            assert_rgba(red, [255, 0, 0, 255]);
        }
        assert_eq!(parse("color(display-p3 1 0 0)").unwrap().to_rgba8(), None);
    }

    #[test]
    fn mixes_and_derives() {
        assert_rgba("color-mix(in srgb, red 30%, blue 30%)", [128, 0, 128, 153]);
        assert_rgba("color-mix(in oklab, 60% #202020, transparent)", [32, 32, 32, 153]);
        assert_rgba("color-mix(in hsl longer hue, red, blue)", [0, 255, 0, 255]);
        assert_rgba("color-mix(in hsl, white, blue)", [159, 159, 223, 255]);
        assert_rgba("color-mix(in srgb, rgb(none 0 0), rgb(200 0 0))", [200, 0, 0, 255]);
        assert_rgba("rgb(from #20406000 b g r)", [0x60, 0x40, 0x20, 0]);
        assert_rgba("hsl(from red calc(h + 60 * 2) s l / calc(alpha / 5))", [0, 255, 0, 51]);
    }

    #[test]
    fn refuses_what_browsers_refuse_or_an_element_decides() {
        for text in [
            "#12345",
            "rgb(1,2 3)",
            "rgb(1,2%,3)",
            "rgb(none,2,3)",
            "rgb(1 2 3 4)",
            "rgb(1px 2 3)",
            "hsl(1,2,3)",
            "hwb(1,2%,3%)",
            "color(hsl 1 2 3)",
            "rgb(calc(1+ 2) 0 0)",
            "rgb(calc(1% + 2) 0 0)",
            "color-mix(in srgb, red 120%, blue)",
            "color-mix(in srgb longer hue, red, blue)",
            "currentcolor",
            "rgb(var(--a))",
        ] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
