//! EXPRESS names in Rust's letter cases.

/// `cartesian_point` and `CARTESIAN_POINT` become `CartesianPoint`, and `IfcSIUnit` stays.
pub fn pascal(name: &str) -> String {
    let mut pascal = String::with_capacity(name.len());
    for word in name.split('_') {
        let is_mixed = word.contains(|c: char| c.is_ascii_lowercase());
        for (position, c) in word.chars().enumerate() {
            pascal.push(match position {
                0 => c.to_ascii_uppercase(),
                _ if is_mixed => c,
                _ => c.to_ascii_lowercase(),
            });
        }
    }
    pascal
}

/// `UUpper` becomes `u_upper`, and `IfcAxis2Placement3D` becomes `ifc_axis2_placement3d`.
pub fn snake(name: &str) -> String {
    let mut snake = String::with_capacity(name.len() + 4);
    for word in name.split('_').map(str::as_bytes) {
        for (position, byte) in word.iter().enumerate() {
            let follows_lower = position > 0 && word[position - 1].is_ascii_lowercase();
            let starts_word = byte.is_ascii_uppercase()
                && (follows_lower || word.get(position + 1).is_some_and(u8::is_ascii_lowercase));
            if !snake.is_empty() && (position == 0 || starts_word) {
                snake.push('_');
            }
            snake.push(char::from(byte.to_ascii_lowercase()));
        }
    }
    snake
}

/// `UUpper` becomes `U_UPPER`.
pub fn screaming(name: &str) -> String {
    snake(name).to_ascii_uppercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn recases() {
        for (name, as_pascal, as_snake) in [
            ("IfcSIUnit", "IfcSIUnit", "ifc_si_unit"),
            ("IfcAxis2Placement3D", "IfcAxis2Placement3D", "ifc_axis2_placement3d"),
            ("axis2_placement_3d", "Axis2Placement3d", "axis2_placement_3d"),
            ("U1AndU2Different", "U1AndU2Different", "u1_and_u2_different"),
            ("USER_DEFINED", "UserDefined", "user_defined"),
            ("WR21", "Wr21", "wr21"),
            ("a__b_", "AB", "a_b"),
        ] {
            assert_eq!((pascal(name).as_str(), snake(name).as_str()), (as_pascal, as_snake));
        }
    }
}
