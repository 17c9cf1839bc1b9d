"""The uncertainty and the machine time of DKD-R 3-3's sequences, before they are measured."""
