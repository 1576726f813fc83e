//! Finds the groups that are members of themselves. A walk from each group would be quadratic in their depth.

use express_runtime::Batch;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::rules::{GROUPS_ACYCLIC, finding};
use crate::read::node::Node;

pub fn check(batch: &mut Batch<'_>) {
    let mut members = DiGraphMap::<u64, ()>::new();
    for link in batch.instances_of("IfcRelAssignsToGroup").map(Node) {
        for group in link.follow("RelatingGroup") {
            let inner = link.follow("RelatedObjects").into_iter().filter(|member| member.is("IfcGroup"));
            members.extend(inner.map(|member| (group.0.own_number(), member.0.own_number())));
        }
    }
    for circle in kosaraju_scc(&members).iter().filter(|it| it.len() > 1 || members.contains_edge(it[0], it[0])) {
        let message = match circle.len() {
            1 => "it is its own member".to_owned(),
            count => format!("it is one of {count} groups that are members of each other"),
        };
        for &group in circle {
            batch.report(batch.model().instance(group), finding(GROUPS_ACYCLIC, message.clone()));
        }
    }
}
