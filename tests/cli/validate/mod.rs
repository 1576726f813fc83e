mod inputs;
mod reports;
mod selection;
mod terminal;
