//! The diagram for Graphviz.

use super::diagram::{Diagram, Link};

pub fn write(diagram: &Diagram) -> String {
    let mut text = format!("digraph \"{}\" {{\n", diagram.nodes[0].name);
    text += "  node [shape=record, fontname=\"Helvetica\", fontsize=11];\n";
    text += "  edge [fontname=\"Helvetica\", fontsize=10];\n";
    for (number, node) in diagram.nodes.iter().enumerate() {
        let sort = node.sort.map(|sort| format!("«{sort}»\\n")).unwrap_or_default();
        let lines: String = node.lines.iter().map(|line| format!("{line}\\l")).collect();
        let divider = if lines.is_empty() { "" } else { "|" };
        let style = match number {
            0 => ", style=\"filled,bold\", fillcolor=\"#fff2cc\"",
            _ if node.is_entity => "",
            _ => ", style=dashed",
        };
        text += &format!("  n{number} [label=\"{{{sort}{}{divider}{lines}}}\"{style}];\n", node.name);
    }
    for edge in &diagram.edges {
        let style = match edge.link {
            Link::Subtype => "dir=back, arrowtail=empty, penwidth=2, weight=10".to_owned(),
            Link::Explicit(name) => format!("label=\"{name}\", arrowhead=vee"),
            Link::Computed(name) => format!("label=\"{name}\", arrowhead=vee, style=dashed"),
        };
        text += &format!("  n{} -> n{} [{style}];\n", edge.from, edge.to);
    }
    text + "}\n"
}
