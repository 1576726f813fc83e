//! Reads and writes dates, times and durations in the forms of ISO 8601 that IFC uses.

use std::fmt;

/// A date, a time of day, or both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    /// The year, the month and the day.
    pub date: Option<[i32; 3]>,
    pub time: Option<(i32, i32, f64)>,
    /// How many minutes the time is ahead of UTC.
    pub zone: Option<i32>,
}

impl Moment {
    pub fn parse(text: &str) -> Option<Self> {
        let (date, time) = text.split_once('T').unwrap_or(if text.contains(':') { ("", text) } else { (text, "") });
        let (time, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
        let number = |digits: &str| digits.parse::<u16>().ok().map(i32::from);
        let date = match date.split('-').collect::<Vec<_>>()[..] {
            [year, month, day] => Some([number(year)?, number(month)?, number(day)?]),
            [""] => None,
            _ => return None,
        };
        let time = match time.split(':').collect::<Vec<_>>()[..] {
            [hour, minute, second] => Some((number(hour)?, number(minute)?, second.parse().ok()?)),
            [hour, minute] => Some((number(hour)?, number(minute)?, 0.0)),
            [""] if date.is_some() && zone.is_empty() => None,
            _ => return None,
        };
        let zone = match zone.replace(':', "").as_str() {
            "" => None,
            "Z" => Some(0),
            digits => {
                let minutes = 60 * number(digits.get(1..3)?)?
                    + digits.get(3..).filter(|it| !it.is_empty()).map_or(Some(0), number)?;
                Some(if digits.starts_with('-') { -minutes } else { minutes })
            }
        };
        Some(Self { date, time, zone })
    }

    /// The start of the day, if this is a date alone.
    pub fn at_midnight(self) -> Option<Self> {
        self.time.is_none().then_some(Self { time: Some((0, 0, 0.0)), ..self })
    }

    /// The date alone, if this is the start of its day.
    pub fn as_date(self) -> Option<Self> {
        (self.date.is_some() && self.time == Some((0, 0, 0.0))).then_some(Self { time: None, zone: None, ..self })
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.date.map_or(Ok(()), |[year, month, day]| write!(f, "{year:04}-{month:02}-{day:02}"))?;
        let Some((hour, minute, second)) = self.time else { return Ok(()) };
        let [mark, pad] = [(self.date.is_some(), "T"), (second < 10.0, "0")].map(|(is, it)| if is { it } else { "" });
        write!(f, "{mark}{hour:02}:{minute:02}:{pad}{second}")?;
        let Some((sign, minutes)) = self.zone.map(|it| (if it < 0 { '-' } else { '+' }, it.unsigned_abs())) else {
            return Ok(());
        };
        write!(f, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
    }
}

const DAY: f64 = 86400.0;

pub fn duration_from_seconds(seconds: f64) -> String {
    let (sign, rest) = (if seconds < 0.0 { "-" } else { "" }, seconds.abs());
    let part = |amount: f64, letter| if amount > 0.0 { format!("{amount}{letter}") } else { String::new() };
    let days = part((rest / DAY).floor(), 'D');
    let time =
        part((rest % DAY / 3600.0).floor(), 'H') + &part((rest % 3600.0 / 60.0).floor(), 'M') + &part(rest % 60.0, 'S');
    match (days.is_empty(), time.is_empty()) {
        (true, true) => "PT0S".to_owned(),
        (false, true) => format!("{sign}P{days}"),
        _ => format!("{sign}P{days}T{time}"),
    }
}

/// The length of a duration, or `None` if it has years or months, which have no fixed length.
pub fn seconds_in_duration(text: &str) -> Option<f64> {
    let (sign, text) = text.strip_prefix('-').map_or((1.0, text), |text| (-1.0, text));
    let (mut sum, mut is_time) = (0.0, false);
    for part in text.strip_prefix('P')?.split_inclusive(|it: char| it.is_ascii_alphabetic()) {
        let (amount, letter) = part.split_at_checked(part.len() - 1)?;
        let size = match (letter, is_time) {
            ("T", false) if amount.is_empty() => {
                is_time = true;
                continue;
            }
            ("Y" | "M", false) if amount.parse() == Ok(0.0) => 0.0,
            ("W", false) => 7.0 * DAY,
            ("D", false) => DAY,
            ("H", true) => 3600.0,
            ("M", true) => 60.0,
            ("S", true) => 1.0,
            _ => return None,
        };
        sum += size * amount.parse::<f64>().ok()?;
    }
    Some(sign * sum)
}
