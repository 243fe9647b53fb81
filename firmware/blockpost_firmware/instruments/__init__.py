"""One module for each type of instrument: logic only, with no pins and no clock."""
