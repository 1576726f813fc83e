//! A short way to write shapes in Part 21.
//!
//! `<1 2>` is a point and `<^1 0>` a direction. `[IFCPLANE(#905)]` is any record, written where it is used. `~1e-5` is
//! a real. Equal records become one instance, so faces share their points and edges.

use std::collections::HashMap;

pub fn expand(text: &str) -> String {
    let (mut open, mut records, mut numbers) = (vec![String::new()], String::new(), HashMap::new());
    for letter in text.chars() {
        let record = match letter {
            '[' | '<' => {
                open.push(String::new());
                continue;
            }
            ']' => open.pop().unwrap(),
            '>' => {
                let inner = open.pop().unwrap();
                let (entity, values) =
                    inner.strip_prefix('^').map_or(("CARTESIANPOINT", &*inner), |it| ("DIRECTION", it));
                format!("IFC{entity}((~{}))", values.replace(' ', ",~"))
            }
            _ => {
                open.last_mut().unwrap().push(letter);
                continue;
            }
        };
        let next = 1000 + numbers.len();
        let number = *numbers.entry(record).or_insert_with_key(|record| {
            records += &format!("#{next}={record};");
            next
        });
        *open.last_mut().unwrap() += &format!("#{number}");
    }
    // A record in brackets can also stand alone, and then nothing needs its number.
    let own = open.concat();
    let all = own[..own.rfind(';').map_or(0, |end| end + 1)].to_owned() + &records;
    let mut parts = all.split('~');
    let real = |part: &str| {
        let (value, rest) = part.split_at(part.find([',', ')']).unwrap());
        format!("{:.17E}{rest}", value.parse::<f64>().unwrap())
    };
    parts.next().unwrap().to_owned() + &parts.map(real).collect::<String>()
}

/// The points of a text such as `0 0, 1 0`, as a list.
pub fn points(text: &str) -> String {
    format!("(<{}>)", text.replace(", ", ">,<"))
}

pub fn polyline(text: &str) -> String {
    format!("[IFCPOLYLINE({})]", points(text))
}

pub fn circle(x: f64, y: f64, radius: f64) -> String {
    format!("[IFCCIRCLE([IFCAXIS2PLACEMENT2D(<{x} {y}>,$)],~{radius})]")
}

pub fn trimmed(basis: &str, from: f64, to: f64) -> String {
    format!("[IFCTRIMMEDCURVE({basis},(IFCPARAMETERVALUE(~{from})),(IFCPARAMETERVALUE(~{to})),.T.,.PARAMETER.)]")
}

pub fn profile(outer: &str) -> String {
    format!("[IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{outer})]")
}
