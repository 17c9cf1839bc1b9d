"""Force standard machines: EURAMET cg-4, sections 4 and 5."""
