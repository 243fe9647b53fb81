"""What someone needs to build a layout: sheets, diagrams, parts lists and netlists."""
