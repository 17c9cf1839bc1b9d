"""The planner, which predicts W and machine time of each sequence before anything is measured."""
