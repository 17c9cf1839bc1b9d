"""This app evaluates runs: it freezes their input, and shows the result as tables and charts."""
