"""This app works out an instrument's uncertainty in use, and checks budgets by Monte Carlo."""
