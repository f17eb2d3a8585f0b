"""What the pages share: parameters, controls, charts, tables and the look. It knows no model."""
