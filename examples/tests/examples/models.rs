//! Small models of IFC, with the official schemas loaded at run time.

use express_ifc::runtime::{AnyModel, Instance};

/// Reads records of one version. `@` stands for a GlobalId and an owner history, which the model gets as #9001 to
/// #9005.
pub fn model(version: &str, records: &str) -> AnyModel {
    let mut parts = records.split('@');
    let mut data = parts.next().unwrap().to_owned();
    for (serial, part) in parts.enumerate() {
        data += &format!("'{serial:022}',#9005{part}");
    }
    let text = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{version}'));ENDSEC;DATA;{data}#9001=IFCPERSON($,'a',$,$,$,$,$,$);\
         #9002=IFCORGANIZATION($,'b',$,$,$);#9003=IFCPERSONANDORGANIZATION(#9001,#9002,$);\
         #9004=IFCAPPLICATION(#9002,'1','c','d');#9005=IFCOWNERHISTORY(#9003,#9004,$,.NOCHANGE.,$,$,$,0);\
         ENDSEC;END-ISO-10303-21;"
    );
    let model = AnyModel::from_reader_strict(express_interpreter::find_schema(version).unwrap(), text.as_bytes());
    model.inspect(assert_valid).unwrap()
}

#[track_caller]
pub fn assert_valid(model: &AnyModel) {
    assert_eq!(Vec::from_iter(model.validate().findings.iter().map(ToString::to_string)), [""; 0]);
}

pub fn at(model: &AnyModel, number: u64) -> Instance<'_> {
    model.instance(number).unwrap()
}

pub fn text(model: &AnyModel) -> String {
    let mut bytes = Vec::new();
    model.write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}
