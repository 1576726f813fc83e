mod inputs;
mod lookup;
mod reports;
mod selection;
mod terminal;
