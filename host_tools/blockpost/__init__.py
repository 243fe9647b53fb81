"""Host tools: check, simulate and build blockpost layouts."""
