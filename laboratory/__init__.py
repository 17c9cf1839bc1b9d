"""This app holds what all others need: users, settings, jobs, numbers, and shared page and API parts."""
