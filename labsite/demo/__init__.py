"""A laboratory with worked examples, made through the same services as a real one."""

from labsite.demo.examples import fill
from labsite.demo.laboratory import ACCOUNTS, NAME

__all__ = ["ACCOUNTS", "NAME", "fill"]
